//! The older names that forthic-ts keeps, and words that only it has.

use super::coercion::{DIALECT, number, to_number};
use super::{numbers, records};
use crate::machine::builtin::{Arithmetic, Role};
use crate::words::common::lenient::{items_of, whole};
use crate::{Error, Record, Result, Value, Vm, words};

words!(
    shared: [
        words::pop::WORD.example("1 2 POP", "[1]"),
        words::nop::WORD.named("IDENTITY").example("1 IDENTITY", "[1]"),
        words::interpret::WORD.example("2 '3 *' INTERPRET", "[6]"),
        words::default_from_code::WORD,
        words::export::WORD.example("{m : A 1 ; ['A'] EXPORT }  ['m'] USE-MODULES A", "[1]"),
        words::filter::WORD.named("SELECT").example("[4 2] '3 >' SELECT", "[[4]]"),
        words::repeat::WORD,
        words::remove::WORD.named("<DEL").example("[7 8] 0 <DEL", "[[8]]"),
        words::rotate::WORD.example("[1 2 3] ROTATE", "[[3,1,2]]"),
        words::shuffle::WORD.example("[1 2 3] SHUFFLE LENGTH", "[3]"),
        words::days_between::WORD.named("SUBTRACT-DATES").example("2021-03-01 2021-02-27 SUBTRACT-DATES", "[2]"),
        numbers::format_fixed::WORD.named(">FIXED").example("0.5 2 >FIXED", r#"["0.50"]"#),
        numbers::subtract::WORD.named("SUBTRACT").example("5 3 SUBTRACT", "[2]"),
        numbers::divide::WORD.named("DIVIDE").example("6 3 DIVIDE", "[2]"),
        words::start_profile::WORD.example("PROFILE-START PROFILE-DATA 'timestamps' REC@ LENGTH", "[1]"),
        words::profile_timestamp::WORD,
        words::end_profile::WORD.example("PROFILE-START PROFILE-END PROFILE-DATA 'timestamps' REC@ LENGTH", "[2]"),
    ];

    /// Adds two values, as `+` does.
    #[word("ADD", "( a:plain b:plain -- sum:number|string )", example("2 3 ADD", "[5]"), role(Role::Arithmetic(Arithmetic::Add)), or_on_array(&add_all::WORD))]
    pub fn add_two(a: &Value, b: &Value) -> Result<Value> {
        numbers::add(a, b)
    }

    /// Adds up an array, as `SUM` does.
    #[word("ADD", "( numbers:array -- sum )", example("[2 3] ADD", "[5]"), array_form())]
    pub fn add_all(numbers: &Value) -> Result<Value> {
        words::sum(numbers, DIALECT)
    }

    /// Multiplies two values, as `*` does.
    #[word("MULTIPLY", "( a:plain b:plain -- product:number|null )", example("2 3 MULTIPLY", "[6]"), role(Role::Arithmetic(Arithmetic::Multiply)), or_on_array(&multiply_all::WORD))]
    pub fn multiply_two(a: &Value, b: &Value) -> Result<Value> {
        numbers::multiply(a, b)
    }

    /// Multiplies an array, as `PRODUCT` does.
    #[word("MULTIPLY", "( numbers:array -- product:number|null )", example("[2 3] MULTIPLY", "[6]"), array_form())]
    pub fn multiply_all(numbers: &Value) -> Result<Value> {
        words::product(numbers, DIALECT)
    }

    /// Tells whether an array holds an item.
    #[word("IN", "( item items -- found:bool )", example("2 [1 2] IN", "[true]"))]
    pub fn is_in(item: &Value, items: &Value) -> Result<bool> {
        words::contains(items, item, DIALECT)
    }

    /// Gives the number above all others.
    #[word("INFINITY", "( -- infinity:float )", example("INFINITY 9 >", "[true]"))]
    pub fn infinity() -> Result<f64> {
        Ok(f64::INFINITY)
    }

    /// Draws a number from `low` up to `high`.
    #[word("UNIFORM-RANDOM", "( low high -- drawn:number )", example("3 3 UNIFORM-RANDOM", "[3]"), impure())]
    pub fn uniform_random(low: &Value, high: &Value) -> Result<Value> {
        let (low, high) = (to_number(low)?, to_number(high)?);
        Ok(number(fastrand::f64() * (high - low) + low))
    }

    /// Gives a group of what `RE-MATCH` has found, or NULL.
    #[word("RE-MATCH-GROUP", "( groups number -- text )", example("['ab' 'a'] 1 RE-MATCH-GROUP", r#"["a"]"#))]
    pub fn group(groups: &Value, number: &Value) -> Result<Value> {
        Ok(groups.property(number).clone())
    }

    /// Sets each field of these `[key value]` pairs that is missing, NULL or the empty string.
    #[word("REC-DEFAULTS", "( record:record defaults:array -- record:record )", example("[['a' 1] ['b' '']] REC [['a' 5] ['b' 6]] REC-DEFAULTS", r#"[{"a":1,"b":6}]"#))]
    pub fn with_defaults(record: &Value, defaults: &Value) -> Result<Value> {
        let (Value::Record(_), Value::Array(defaults)) = (record, defaults) else {
            return Err(Error::expected("a record and an array", if defaults.is_array() { record } else { defaults }));
        };
        let mut record = record.clone();
        for pair in defaults.iter() {
            let [key, value] = [0, 1].map(|index| pair.property(&index.into()));
            if record.property(key).is_null() || record.property(key).as_str() == Some("") {
                records::set_field(&mut record, value.clone(), key)?;
            }
        }
        Ok(record)
    }

    /// Keeps only the entries at the old keys, and gives them the new ones. An array goes in the order of those.
    #[word("RELABEL", "( items old new -- relabelled )", example("[['a' 1] ['b' 2]] REC ['b'] ['z'] RELABEL", r#"[{"z":2}]"#))]
    pub fn relabel(items: &Value, old: &Value, new: &Value) -> Result<Value> {
        if !DIALECT.is_true(items) {
            return Ok(items.clone());
        } else if old.expect_items()?.len() != new.expect_items()?.len() {
            return Err(Error::invalid("needs as many new keys as old ones"));
        }
        let entry = |(old, new)| Ok((DIALECT.key(new)?, items.property(old).clone()));
        let renamed: Record = items_of(old).iter().zip(items_of(new)).map(entry).collect::<Result<_>>()?;
        if !items.is_array() {
            return Ok(DIALECT.ordered(renamed.into()));
        }
        let mut entries: Vec<_> = renamed.iter().collect();
        entries.sort_by_key(|(key, _)| key.as_str());
        Ok(entries.into_iter().map(|(_, item)| item.clone()).collect())
    }

    /// Swaps the outer and inner keys of a record of records.
    #[word("INVERT-KEYS", "( table:array|record -- inverted:record )", example("[['ann' [['q1' 3]] REC]] REC INVERT-KEYS", r#"[{"q1":{"ann":3}}]"#))]
    pub fn invert_keys(table: &Value) -> Result<Value> {
        let mut inverted = Value::from(Record::new());
        let rows = table.as_values().filter(|_| !table.is_null()).ok_or_else(|| table.not_a_container())?;
        for (outer, row) in rows.iter().enumerate() {
            for (inner, value) in row.as_values().unwrap_or_default().iter().enumerate() {
                records::set_field(&mut inverted, value.clone(), &vec![row.key_at(inner), table.key_at(outer)].into())?;
            }
        }
        Ok(inverted)
    }

    /// Gives the count of each word, the commonest first, and the timestamps in milliseconds.
    #[word("PROFILE-DATA", "( -- profile:record )", example("PROFILE-START NOP NOP PROFILE-DATA ['word_counts' 0] REC@", r#"[{"word":"NOP","count":2}]"#), impure())]
    pub fn profile_data(vm: &Vm) -> Result<Value> {
        let data = words::profile_data(vm)?;
        let [counts, stamps] = ["word_counts", "timestamps"].map(|name| data.property(&name.into()));
        let mut counts: Vec<_> = words::common::records::entries_of(counts).collect();
        counts.sort_by_key(|(_, count)| std::cmp::Reverse(whole(count)));
        let count = |(word, count): (&Value, &Value)| Record::of([("word", word.clone()), ("count", count.clone())]).into();
        let stamp = |stamp: &Value| {
            let [label, time, delta] = ["label", "time", "delta"].map(|name| stamp.property(&name.into()));
            let [time, delta] = [time, delta].map(|seconds| number((to_number(seconds).unwrap_or(0.0) * 1e3).round()));
            Record::of([("label", label.clone()), ("time_ms", time), ("delta", delta)]).into()
        };
        Ok(Record::of([("word_counts", counts.into_iter().map(count).collect()), ("timestamps", items_of(stamps).iter().map(stamp).collect())]).into())
    }
);
