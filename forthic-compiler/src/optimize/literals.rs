//! Does without the arrays of `[a b] CONCAT` and of `[["a" x] ["b" y]] REC`, whose records then
//! share one list of keys.

use std::collections::HashMap;

use forthic_runtime::machine::builtin::Role;
use forthic_runtime::words;

use crate::ir::{Argument, Block, Function, Local, Operand, Operation};
use crate::lower::constant_keys;

pub(super) fn build_directly(function: &mut Function) {
    let uses = function.use_counts();
    rewrite(&mut function.body, &uses);
}

fn rewrite(block: &mut Block, uses: &[usize]) {
    // The statement that makes each array with a single use.
    let mut arrays: HashMap<Local, usize> = HashMap::new();
    for index in 0..block.statements.len() {
        let statement = &mut block.statements[index];
        statement.operation.parts_mut().blocks.into_iter().for_each(|inner| rewrite(inner, uses));
        if let (Operation::Array(_), &[local]) = (&statement.operation, &statement.defines[..])
            && uses[local.0] == 1
        {
            arrays.insert(local, index);
        }
        let Operation::Word(word, ref arguments) = statement.operation else { continue };
        let [Argument::Read(Operand::Local(array), _)] = arguments[..] else { continue };
        if word.role == Role::Record
            && rebuild(block, array, &arrays, *word == words::record::WORD).is_some()
        {
            block.statements[index].operation = Operation::Copy(Operand::Local(array));
        } else if word.role == Role::Concat
            && arrays.get(&array).is_some_and(|made| made + 1 == index)
            && let [.., parts, concat] = &mut block.statements[..=index]
            && let Operation::Array(items) = &mut parts.operation
        {
            parts.operation = Operation::Concat(std::mem::take(items));
            parts.site.clone_from(&concat.site);
            concat.operation = Operation::Copy(Operand::Local(array));
        }
    }
}

/// Makes each pair's statement give just its value, and that of `pairs` the record.
fn rebuild(
    block: &mut Block,
    pairs: Local,
    arrays: &HashMap<Local, usize>,
    takes_any_key: bool,
) -> Option<()> {
    let items = |array: &Operand| {
        let Operand::Local(local) = array else {
            let items = array.as_constant()?.as_array()?;
            return Some(items.iter().cloned().map(Operand::constant).collect());
        };
        let made = &block.statements[*arrays.get(local)?].operation;
        if let Operation::Array(items) = made { Some(items.clone()) } else { None }
    };
    let operands = items(&Operand::Local(pairs))?;
    let entries: Vec<[Operand; 2]> =
        operands.iter().map(|pair| items(pair)?.try_into().ok()).collect::<Option<_>>()?;
    let keys = constant_keys(entries.iter().map(|[key, _]| key))?;
    if !takes_any_key && keys.as_array()?.iter().any(|key| key.as_str().is_none()) {
        return None;
    }
    let value = |(pair, [_, value]): (Operand, [Operand; 2])| {
        let Operand::Local(local) = pair else { return value };
        block.statements[arrays[&local]].operation = Operation::Copy(value);
        pair
    };
    let values = operands.into_iter().zip(entries).map(value).collect();
    block.statements[arrays[&pairs]].operation = Operation::Record(keys, values);
    Some(())
}
