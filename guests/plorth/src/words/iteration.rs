//! The words of arrays that run a quote.

use forthic_guest::{Give, words};
use forthic_runtime::Result;

use crate::machine::{Machine, out_of_range};
use crate::value::{Array, Quote, Value};

fn pairs<'a>(a: &'a Array, b: &'a Array) -> impl Iterator<Item = (Value, Value)> {
    a.iter().cloned().zip(b.iter().cloned())
}

/// The first index for which `test` gives `wanted`. The array is back on the stack while that runs.
fn search(
    machine: &mut Machine,
    test: &Quote,
    array: &Array,
    wanted: bool,
) -> Result<Option<usize>> {
    machine.push(array.clone());
    for (index, item) in array.iter().enumerate() {
        if machine.apply::<bool>(test, item.clone())? == wanted {
            return Ok(Some(index));
        }
    }
    Ok(None)
}

words!(
    /// Runs a quote on each item.
    #[word("for-each", "( body array -- ? )", "(2 *) [4, 5] for-each", "[8, 10]")]
    pub fn for_each(machine: &mut Machine, body: Quote, array: Array) -> Result<()> {
        array
            .iter()
            .try_for_each(|item| item.clone().give(machine).and_then(|()| machine.run(&body)))
    }

    /// Runs a quote on the items at each index that two arrays have.
    #[word("2for-each", "( body a b -- ? )", "(-) [4, 5] [1] 2for-each", "[3]")]
    pub fn for_each_pair(machine: &mut Machine, body: Quote, a: Array, b: Array) -> Result<()> {
        pairs(&a, &b).try_for_each(|pair| pair.give(machine).and_then(|()| machine.run(&body)))
    }

    /// Gathers what a quote makes of each item.
    #[word("map", "( body array -- array )", "(2 *) [4, 5] map", "[[8, 10]]")]
    pub fn map(machine: &mut Machine, body: Quote, array: Array) -> Result<Array> {
        array.iter().map(|item| machine.apply::<Value>(&body, item.clone())).collect()
    }

    /// Gathers what a quote makes of the items at each index that two arrays have.
    #[word("2map", "( body a b -- array )", "(-) [4, 5] [1, 3] 2map", "[[3, 2]]")]
    pub fn map_pairs(machine: &mut Machine, body: Quote, a: Array, b: Array) -> Result<Array> {
        pairs(&a, &b).map(|pair| machine.apply::<Value>(&body, pair)).collect()
    }

    /// Keeps the items that pass a test.
    #[word("filter", "( test array -- array )", "(4 >) [4, 5] filter", "[[5]]")]
    pub fn filter(machine: &mut Machine, test: Quote, array: Array) -> Result<Array> {
        let kept = |item: &Value| {
            machine
                .apply(&test, item.clone())
                .map(|passes: bool| passes.then(|| item.clone()))
                .transpose()
        };
        array.iter().filter_map(kept).collect()
    }

    /// Combines the items from the left. An empty array is a range error.
    #[word("reduce", "( body array -- result )", "(-) [9, 4, 1] reduce", "[4]")]
    pub fn reduce(machine: &mut Machine, body: Quote, array: Array) -> Result<Value> {
        let (first, rest) =
            array.split_first().ok_or_else(|| out_of_range("has no item to start from"))?;
        rest.iter()
            .try_fold(first.clone(), |so_far, item| machine.apply(&body, (so_far, item.clone())))
    }

    /// Gives the first item that passes a test.
    #[word("find", "( test array -- array item|null )", "(4 >) [4, 5] find nip", "[5]")]
    pub fn find(machine: &mut Machine, test: Quote, array: Array) -> Result<Value> {
        Ok(search(machine, &test, &array, true)?.map(|index| array[index].clone()).into())
    }

    /// Gives the index of the first item that passes a test.
    #[word(
        "find-index",
        "( test array -- array index|null )",
        "(4 >) [4, 5] find-index nip",
        "[1]"
    )]
    pub fn find_index(machine: &mut Machine, test: Quote, array: Array) -> Result<Option<usize>> {
        search(machine, &test, &array, true)
    }

    /// Tells whether all items pass a test.
    #[word("every?", "( test array -- array boolean )", "(4 >) [4, 5] every? nip", "[false]")]
    pub fn every(machine: &mut Machine, test: Quote, array: Array) -> Result<bool> {
        Ok(search(machine, &test, &array, false)?.is_none())
    }

    /// Tells whether any item passes a test.
    #[word("some?", "( test array -- array boolean )", "(4 >) [4, 5] some? nip", "[true]")]
    pub fn some(machine: &mut Machine, test: Quote, array: Array) -> Result<bool> {
        Ok(search(machine, &test, &array, true)?.is_some())
    }
);
