//! Words that run code on each item of an array or each value of a record.
//!
//! They are inlined, which turns a compiled call and its closure into one plain loop.

use super::with_key;
use crate::limits::descend;
use crate::word::{Code, Options, Peek, Role, Word};
use crate::{Dialect, Record, Result, Value, Vm};

/// Applies the options `with_key` and `push_error` to each run of a word's code.
pub(super) struct Visitor {
    with_key: bool,
    errors: Option<Vec<Value>>,
}

impl Visitor {
    /// For a word that knows only `with_key`.
    #[inline(always)]
    pub fn keyed(options: &Options) -> Self {
        Self { with_key: options.is_set("with_key"), errors: None }
    }

    #[inline(always)]
    fn catching(options: &Options) -> Self {
        Self { errors: options.is_set("push_error").then(Vec::new), ..Self::keyed(options) }
    }

    /// Runs `code` for one item. A failure that is caught gives the default result.
    #[inline(always)]
    pub fn visit<T: Default>(
        &mut self,
        vm: &mut Vm,
        key: impl FnOnce() -> Value,
        code: impl FnOnce(&mut Vm) -> Result<T>,
    ) -> Result<T> {
        let run = |vm: &mut Vm| {
            if self.with_key {
                vm.push(key());
            }
            code(vm)
        };
        let Some(errors) = &mut self.errors else { return run(vm) };
        let outcome = vm.catch(run)?;
        errors.push(outcome.as_ref().err().cloned().into());
        Ok(outcome.unwrap_or_default())
    }
}

/// The values of a container for writing, and a way to get the key at each index.
pub(super) fn open(
    container: &mut Value,
) -> Result<(&mut [Value], impl Fn(usize) -> Value + use<>)> {
    let shape = container.as_record().map(|record| record.shape().clone());
    let key_at = move |index: usize| {
        shape.as_ref().and_then(|shape| shape.key(index).cloned()).unwrap_or(index.into())
    };
    match container {
        Value::Array(items) => Ok((items.make_mut(), key_at)),
        Value::Record(record) => Ok((record.values_mut(), key_at)),
        Value::Null => Ok((&mut [], key_at)),
        other => Err(other.not_a_container()),
    }
}

struct Mapper<'a> {
    visitor: Visitor,
    body: Code<'a, 1, 1>,
    depth: usize,
}

impl Mapper<'_> {
    fn map(&mut self, vm: &mut Vm, container: &mut Value, level: usize) -> Result<()> {
        let (items, key_at) = open(container)?;
        for (index, item) in items.iter_mut().enumerate() {
            if level < self.depth {
                descend(level, || self.map(vm, item, level + 1))?;
            } else {
                let input = std::mem::take(item);
                [*item] =
                    self.visitor.visit(vm, || key_at(index), |vm| (self.body)(vm, [input]))?;
            }
        }
        Ok(())
    }
}

fn map_with_options(
    vm: &mut Vm,
    mut items: Value,
    body: Code<'_, 1, 1>,
    options: &Options,
) -> Result<Value> {
    let mut mapper =
        Mapper { visitor: Visitor::catching(options), body, depth: options.depth()?.unwrap_or(0) };
    mapper.map(vm, &mut items, 0)?;
    let Some(errors) = mapper.visitor.errors else { return Ok(items) };
    vm.push(items);
    Ok(errors.into())
}

pub(super) fn perform_phrase(vm: &mut Vm, phrase: &Word) -> Result<()> {
    let Role::Phrase(words) = phrase.role else { unreachable!("declared as a phrase") };
    words.iter().try_for_each(|word| vm.perform(word))
}

words!(
    /// Replaces each item with what the code makes of it. `interps` is accepted and changes nothing.
    #[word(
        "MAP",
        "( items:container body:code -- results:container )",
        example("[1 2 3] '10 *' MAP", "[[10,20,30]]"),
        flags(&["with_key", "push_error", "depth", "interps"]),
        role(Role::Map)
    )]
    #[inline(always)]
    pub fn map(
        vm: &mut Vm,
        items: Value,
        body: Code<'_, 1, 1>,
        options: &Options,
    ) -> Result<Value> {
        let mut items = items;
        if !options.is_empty() {
            return map_with_options(vm, items, body, options);
        }
        for item in open(&mut items)?.0 {
            let [result] = body(vm, [std::mem::take(item)])?;
            item.assign(result);
        }
        Ok(items)
    }

    /// Runs the code on each item, and leaves on the stack whatever the code does.
    #[word(
        "FOREACH",
        "( items:container body:code -- )",
        example("0 [1 2 3] '+' FOREACH", "[6]"),
        flags(&["with_key", "push_error"]),
        role(Role::Foreach)
    )]
    #[inline(always)]
    pub fn foreach(
        vm: &mut Vm,
        items: &Value,
        body: Code<'_, 1, 0>,
        options: &Options,
    ) -> Result<()> {
        let mut visitor = Visitor::catching(options);
        for (index, item) in items.expect_values()?.iter().enumerate() {
            let [] = visitor.visit(vm, || items.key_at(index), |vm| body(vm, [item.clone()]))?;
        }
        visitor.errors.into_iter().for_each(|errors| vm.push(errors));
        Ok(())
    }

    /// Keeps the items for which the code gives a true value.
    #[word(
        "SELECT",
        "( items:container test:code -- kept:container )",
        example("[4 9 2] '3 >' SELECT", "[[4,9]]"),
        flags(&["with_key"]),
        role(Role::Select)
    )]
    #[inline(always)]
    pub fn select(
        vm: &mut Vm,
        items: &Value,
        test: Peek<'_>,
        options: &Options,
        dialect: Dialect,
    ) -> Result<Value> {
        let mut visitor = Visitor::keyed(options);
        let (mut keys, mut kept) = (Vec::new(), Vec::new());
        for (index, item) in items.expect_values()?.iter().enumerate() {
            if dialect.is_true(&visitor.visit(vm, || items.key_at(index), |vm| test(vm, item))?) {
                keys.extend(items.as_record().map(|_| items.key_at(index)));
                kept.push(item.clone());
            }
        }
        Ok(match items {
            Value::Null => Value::Null,
            Value::Record(_) => keys.into_iter().zip(kept).collect::<Record>().into(),
            _ => kept.into(),
        })
    }

    /// Combines the items into one value. The code gets the result so far and the next item.
    #[word(
        "REDUCE",
        "( items:container initial combine:code -- result )",
        example("[2 3 4] 1 '*' REDUCE", "[24]"),
        role(Role::Reduce)
    )]
    #[inline(always)]
    pub fn reduce(
        vm: &mut Vm,
        items: &Value,
        initial: Value,
        combine: Code<'_, 2, 1>,
    ) -> Result<Value> {
        let step = |so_far, item: &Value| combine(vm, [so_far, item.clone()]).map(|[next]| next);
        items.expect_values()?.iter().try_fold(initial, step)
    }

    /// Stands for `!WITH-KEY MAP`.
    #[word(
        "MAP-w/KEY",
        "( items:container body:code -- results:container )",
        example("[10 20] '+' MAP-w/KEY", "[[10,21]]"),
        role(Role::Phrase(&[&with_key::WORD, &map::WORD]))
    )]
    pub fn map_with_key(vm: &mut Vm) -> Result<()> {
        perform_phrase(vm, &map_with_key::WORD)
    }

    /// Stands for `!WITH-KEY FOREACH`.
    #[word(
        "FOREACH-w/KEY",
        "( items:container body:code -- )",
        example("['a' 'b'] '' FOREACH-w/KEY", r#"[0,"a",1,"b"]"#),
        role(Role::Phrase(&[&with_key::WORD, &foreach::WORD]))
    )]
    pub fn foreach_with_key(vm: &mut Vm) -> Result<()> {
        perform_phrase(vm, &foreach_with_key::WORD)
    }

    /// Stands for `!WITH-KEY SELECT`.
    #[word(
        "SELECT-w/KEY",
        "( items:container test:code -- kept:container )",
        example("['a' 'b' 'c'] 'POP 0 >' SELECT-w/KEY", r#"[["b","c"]]"#),
        role(Role::Phrase(&[&with_key::WORD, &select::WORD]))
    )]
    pub fn select_with_key(vm: &mut Vm) -> Result<()> {
        perform_phrase(vm, &select_with_key::WORD)
    }
);
