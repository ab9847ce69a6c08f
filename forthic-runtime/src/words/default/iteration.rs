//! Words that run code on each item of an array or each value of a record.
//!
//! They are inlined, which turns a compiled call and its closure into one plain loop.

use super::with_key;
use crate::machine::builtin::{Code, Options, Peek, Role, Word};
use crate::words::common::iteration::{
    Visitor, map_each, map_nested, reduced, selected, visit_each,
};
use crate::{Dialect, Result, Value, Vm};

fn map_with_options(
    vm: &mut Vm,
    mut items: Value,
    body: Code<'_, 1, 1>,
    options: &Options,
) -> Result<Value> {
    let (mut visitor, depth) = (Visitor::catching(options), options.depth()?.unwrap_or(0));
    map_nested(&mut items, 0, &|_, level| level < depth, &mut |key, item| {
        visitor.visit(vm, key, |vm| body(vm, [item])).map(|[result]| result)
    })?;
    let Some(errors) = visitor.into_errors() else { return Ok(items) };
    vm.push(items);
    Ok(errors.into())
}

pub(super) fn perform_phrase(vm: &mut Vm, phrase: &Word) -> Result<()> {
    let Role::Phrase(words) = phrase.role else { unreachable!("declared as a phrase") };
    words.iter().try_for_each(|word| vm.perform(word))
}

words!(
    /// Replaces each item with what the code makes of it. In an async call from Rust,
    /// `interps` lets that many items wait for the host at once. Otherwise it changes nothing.
    #[word(
        "MAP",
        "( items:container body:code -- results:container )",
        example("[1 2 3] '10 *' MAP", "[[10,20,30]]"),
        flags(&["with_key", "push_error", "depth", "interps"]),
        role(Role::Map),
        flow("items[] -> body; body -> results[]; items -> like results")
    )]
    #[inline(always)]
    pub fn map(
        vm: &mut Vm,
        items: Value,
        body: Code<'_, 1, 1>,
        options: &Options,
    ) -> Result<Value> {
        if options.is_empty() {
            map_each(vm, items, body)
        } else {
            map_with_options(vm, items, body, options)
        }
    }

    /// Runs the code on each item, and leaves on the stack whatever the code does.
    #[word(
        "FOREACH",
        "( items:container body:code -- )",
        example("0 [1 2 3] '+' FOREACH", "[6]"),
        flags(&["with_key", "push_error"]),
        role(Role::Foreach),
        flow("items[] -> body")
    )]
    #[inline(always)]
    pub fn foreach(
        vm: &mut Vm,
        items: &Value,
        body: Code<'_, 1, 0>,
        options: &Options,
    ) -> Result<()> {
        let mut visitor = Visitor::catching(options);
        visit_each(vm, items, body, &mut visitor)?;
        visitor.into_errors().into_iter().for_each(|errors| vm.push(errors));
        Ok(())
    }

    /// Keeps the items for which the code gives a true value.
    #[word(
        "SELECT",
        "( items:container test:code -- kept:container )",
        example("[4 9 2] '3 >' SELECT", "[[4,9]]"),
        flags(&["with_key"]),
        role(Role::Select),
        flow("items[] -> test; test -> truth; items -> some kept")
    )]
    #[inline(always)]
    pub fn select(
        vm: &mut Vm,
        items: &Value,
        test: Peek<'_>,
        options: &Options,
        dialect: Dialect,
    ) -> Result<Value> {
        selected(vm, items, test, options, dialect)
    }

    /// Combines the items into one value. The code gets the result so far and the next item.
    #[word(
        "REDUCE",
        "( items:container initial combine:code -- result )",
        example("[2 3 4] 1 '*' REDUCE", "[24]"),
        role(Role::Reduce),
        flow("initial, combine -> combine, result; items[] -> combine.1")
    )]
    #[inline(always)]
    pub fn reduce(
        vm: &mut Vm,
        items: &Value,
        initial: Value,
        combine: Code<'_, 2, 1>,
    ) -> Result<Value> {
        reduced(vm, items, initial, combine)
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
