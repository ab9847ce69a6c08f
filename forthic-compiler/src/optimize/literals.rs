//! Does without the arrays of `[a b] CONCAT` and of `[["a" x] ["b" y]] REC`, whose records then
//! share one list of keys.

use std::collections::HashMap;

use forthic_runtime::word::Role;
use forthic_runtime::words;

use crate::ir::{Argument, Block, Function, Local, Operand, Operation};
use crate::lower::constant_keys;

pub(super) fn build_directly(function: &mut Function) {
    let mut uses = vec![0; function.locals.len()];
    function.body.all_operands().flat_map(Operand::locals).for_each(|local| uses[local.0] += 1);
    rewrite(&mut function.body, &uses);
}

fn rewrite(block: &mut Block, uses: &[usize]) {
    // The statement that makes each array with a single use.
    let mut arrays: HashMap<Local, usize> = HashMap::new();
    for index in 0..block.statements.len() {
        let statement = &mut block.statements[index];
        statement.operation.parts_mut().blocks.into_iter().for_each(|inner| rewrite(inner, uses));
        match (&statement.operation, &statement.defines[..]) {
            (Operation::Array(_), &[local]) if uses[local.0] == 1 => {
                _ = arrays.insert(local, index)
            }
            (&Operation::Word(word, ref arguments), _) if word.role == Role::Record => {
                if let [Argument::Read(Operand::Local(pairs), _)] = arguments[..]
                    && rebuild(block, pairs, &arrays, *word == words::record::WORD).is_some()
                {
                    block.statements[index].operation = Operation::Copy(Operand::Local(pairs));
                }
            }
            (Operation::Word(word, arguments), _) if word.role == Role::Concat => {
                if let [Argument::Read(Operand::Local(parts), _)] = arguments[..]
                    && arrays.get(&parts).is_some_and(|made| made + 1 == index)
                    && let [.., array, concat] = &mut block.statements[..=index]
                    && let Operation::Array(items) = &mut array.operation
                {
                    array.operation = Operation::Concat(std::mem::take(items));
                    array.site.clone_from(&concat.site);
                    concat.operation = Operation::Copy(Operand::Local(parts));
                }
            }
            _ => {}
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
    let items = |array: &Operand| match array {
        Operand::Local(local) => match &block.statements[*arrays.get(local)?].operation {
            Operation::Array(items) => Some(items.clone()),
            _ => None,
        },
        other => {
            Some(other.as_constant()?.as_array()?.iter().cloned().map(Operand::constant).collect())
        }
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
