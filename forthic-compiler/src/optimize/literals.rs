//! Does without the array of a literal that only a word reads: `[a b] CONCAT`, `[a b c] MIN`, a
//! path, and `[["a" x] ["b" y]] REC`, whose records then share one list of keys.

use std::collections::HashMap;

use forthic_runtime::machine::builtin::{Logic, Role, Word};
use forthic_runtime::{Dialect, Value, words};

use crate::ir::{
    Argument, Block, Function, Local, LocalInfo, Operand, Operation, Repr, Statement, View,
};
use crate::lower::{arguments, constant_keys};

/// A longer literal stays an array.
const MOST_ITEMS: usize = 16;

pub(super) fn build_directly(function: &mut Function, dialect: Dialect) {
    let uses = function.use_counts();
    let Function { body, locals, .. } = function;
    body.each_block_mut(&mut |block| {
        build_records(block, &uses, dialect);
        dissolve_arrays(block, &uses, locals, dialect);
    });
}

fn build_records(block: &mut Block, uses: &[usize], dialect: Dialect) {
    // The statement that makes each array with a single use.
    let mut arrays: HashMap<Local, usize> = HashMap::new();
    for index in 0..block.statements.len() {
        let statement = &block.statements[index];
        if let (Operation::Array(_), &[local]) = (&statement.operation, &statement.defines[..])
            && uses[local.0] == 1
        {
            arrays.insert(local, index);
        }
        let Operation::Word(word, ref arguments) = statement.operation else { continue };
        let [Argument::Read(Operand::Local(array), _)] = arguments[..] else { continue };
        let stays_as_written = |key: &Value| {
            let is_moved = dialect.rules().indices_come_first && key.as_index_key().is_some();
            *word == words::record::WORD || (key.as_str().is_some() && !is_moved)
        };
        if word.role == Role::Record && rebuild(block, array, &arrays, stays_as_written).is_some() {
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
    stays_as_written: impl Fn(&Value) -> bool,
) -> Option<()> {
    let items = |array: &Operand| {
        let Operand::Local(local) = array else { return constant_items(array) };
        let made = &block.statements[*arrays.get(local)?].operation;
        if let Operation::Array(items) = made { Some(items.clone()) } else { None }
    };
    let operands = items(&Operand::Local(pairs))?;
    let entries: Vec<[Operand; 2]> =
        operands.iter().map(|pair| items(pair)?.try_into().ok()).collect::<Option<_>>()?;
    let keys = constant_keys(entries.iter().map(|[key, _]| key))?;
    if !keys.as_array()?.iter().all(stays_as_written) {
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

fn constant_items(array: &Operand) -> Option<Vec<Operand>> {
    Some(array.as_constant()?.as_array()?.iter().cloned().map(Operand::constant).collect())
}

/// Gives the items of each short literal to the words that read it, and drops the literal if that
/// leaves it unused.
fn dissolve_arrays(
    block: &mut Block,
    uses: &[usize],
    locals: &mut Vec<LocalInfo>,
    dialect: Dialect,
) {
    let mut dissolver = Dissolver { dialect, literals: HashMap::new() };
    let mut statements = Vec::new();
    for mut statement in std::mem::take(&mut block.statements) {
        dissolver.statement(&mut statement);
        if let Operation::Array(items) = &mut statement.operation
            && (1..=MOST_ITEMS).contains(&items.len())
        {
            // A variable may have changed by the time that the items are used.
            for item in items.iter_mut().filter(|item| !item.is_fixed()) {
                let copy = LocalInfo { repr: Repr::Value, hint: "item" }.add_to(locals);
                let original = std::mem::replace(item, Operand::Local(copy));
                statements.push(Statement::new(vec![copy], Operation::Copy(original)));
            }
            let array = statement.defines[0];
            dissolver.literals.insert(array, (items.clone(), uses[array.0]));
        }
        if let Operation::OnItems(Word { role: Role::Sum(add), .. }, items) = &statement.operation {
            statements.extend(additions(
                add.unwrap_or(&words::add::WORD),
                items,
                &statement,
                locals,
            ));
        } else {
            statements.push(statement);
        }
    }
    block.results.iter_mut().for_each(|result| dissolver.views(result));
    let is_unused =
        |local: &Local| dissolver.literals.get(local).is_some_and(|(_, uses)| *uses == 0);
    statements.retain(|statement| !statement.defines.first().is_some_and(is_unused));
    block.statements = statements;
}

/// What replaces `sum`, which adds up `items`.
fn additions(
    add: &'static Word,
    items: &[Operand],
    sum: &Statement,
    locals: &mut Vec<LocalInfo>,
) -> Vec<Statement> {
    let mut so_far = Operand::constant(0_i64);
    let addition = |item: &Operand| {
        let next = LocalInfo { repr: Repr::Value, hint: "sum" }.add_to(locals);
        let operands = vec![std::mem::replace(&mut so_far, Operand::Local(next)), item.clone()];
        let operation = Operation::Word(add, arguments(add, operands, Vec::new(), None));
        Statement { defines: vec![next], operation, site: sum.site.clone() }
    };
    let mut statements: Vec<_> = items.iter().map(addition).collect();
    statements.push(Statement::new(sum.defines.clone(), Operation::Copy(so_far)));
    statements
}

struct Dissolver {
    dialect: Dialect,
    /// The items of each literal, and how many uses it still has.
    literals: HashMap<Local, (Vec<Operand>, usize)>,
}

impl Dissolver {
    /// The items of `array`, whose use is given up for them.
    fn items(&mut self, array: &Operand) -> Option<Vec<Operand>> {
        let (items, uses) = self.literals.get_mut(&array.as_local()?)?;
        *uses -= 1;
        Some(items.clone())
    }

    fn statement(&mut self, statement: &mut Statement) {
        let operation = &mut statement.operation;
        operation.parts_mut().operands.into_iter().for_each(|operand| self.views(operand));
        if let Operation::Word(word, arguments) | Operation::Update(_, word, arguments) = operation
            && word.role == Role::SetField
            && let Some(keys) = arguments[2].operand().and_then(|path| self.items(path))
        {
            arguments[2] = Argument::Path(keys);
        } else if let Operation::Word(word, arguments) = operation
            && **word == words::check_field::WORD
            && let Some(keys) = arguments[1].operand().and_then(|path| self.items(path))
        {
            arguments[1] = Argument::Path(keys);
        } else if let Operation::Word(word, arguments) = operation
            && reads_items(word, arguments)
            && let Some(items) = arguments[0].operand().and_then(|array| self.items(array))
        {
            *operation = Operation::OnItems(word, items);
        } else if let Operation::Word(word, arguments) = operation
            && let Some(logic) = logic_on_items(word)
            && let Some(items) = arguments[0].operand().and_then(|array| self.items(array))
        {
            *operation = Operation::Logic(logic, items);
        }
    }

    /// Makes a view through a literal path one view for each key.
    fn views(&mut self, operand: &mut Operand) {
        let Operand::View(view, parts) = operand else { return };
        parts.iter_mut().for_each(|part| self.views(part));
        let is_short = |keys: &Vec<Operand>| (1..=MOST_ITEMS).contains(&keys.len());
        if *view == View::Field
            && !self.dialect.rules().reads_fields_of_anything
            && let Some(keys) =
                constant_items(&parts[1]).filter(is_short).or_else(|| self.items(&parts[1]))
        {
            *operand = keys
                .into_iter()
                .fold(parts[0].clone(), |so_far, key| so_far.view(View::Child, key));
        }
    }
}

fn reads_items(word: &Word, arguments: &[Argument]) -> bool {
    matches!(word.role, Role::Extreme(_) | Role::Sum(_))
        || (*word == words::modern::filled::WORD && arguments[1] == Argument::Options(None))
}

/// How `word` combines the truths of an array's items, if that is what it does.
pub(super) fn logic_on_items(word: &Word) -> Option<Logic> {
    if [words::and_all::WORD, words::all_true::WORD].contains(word) {
        Some(Logic::And)
    } else {
        [words::or_all::WORD, words::any_true::WORD].contains(word).then_some(Logic::Or)
    }
}
