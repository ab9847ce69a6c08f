//! Words that set options for the next word that reads them.

use crate::machine::builtin::Role;
use crate::words::common::control::options_of;
use crate::{Result, Value, Vm};

fn raise(vm: &mut Vm, flag: &str) -> Result<()> {
    vm.set_flag(flag, true.into());
    Ok(())
}

words!(
    /// Makes options from names and values, for the word that follows.
    #[word(
        "~>",
        "( pairs:array -- options:options )",
        example("[5 6] '+' [.with_key TRUE] ~> MAP", "[[5,7]]"),
        role(Role::Options)
    )]
    pub fn options(pairs: &Value) -> Result<Value> {
        options_of(pairs)
    }

    /// Sets `with_key`: code gets each item's index or key below the item.
    #[word(
        "!WITH-KEY",
        "( -- )",
        example("[5 6] '*' !WITH-KEY MAP", "[[0,6]]"),
        role(Role::Flag("with_key")),
        impure()
    )]
    pub fn with_key(vm: &mut Vm) -> Result<()> {
        raise(vm, "with_key")
    }

    /// Sets `push_error`: the word carries on after its code fails, and also gives an array that
    /// holds NULL or an error record for each item.
    #[word(
        "!PUSH-ERROR",
        "( -- )",
        example(
            r#"['1' 'x'] '>INT' !PUSH-ERROR MAP  "'error_type' REC@" MAP"#,
            r#"[[1,null],[null,"Invalid"]]"#
        ),
        role(Role::Flag("push_error")),
        impure()
    )]
    pub fn push_error(vm: &mut Vm) -> Result<()> {
        raise(vm, "push_error")
    }

    /// Sets `push_rest`: `TAKE` also gives what it did not take.
    #[word(
        "!PUSH-REST",
        "( -- )",
        example("[7 8 9] 2 !PUSH-REST TAKE", "[[7,8],[9]]"),
        role(Role::Flag("push_rest")),
        impure()
    )]
    pub fn push_rest(vm: &mut Vm) -> Result<()> {
        raise(vm, "push_rest")
    }

    /// Sets `depth`: how many levels down `MAP` or `FLATTEN` works.
    #[word(
        "!DEPTH",
        "( levels -- )",
        example("[[1 2] [3]] '2 *' 1 !DEPTH MAP", "[[[2,4],[6]]]"),
        role(Role::Flag("depth")),
        impure()
    )]
    pub fn depth(vm: &mut Vm, levels: Value) -> Result<()> {
        vm.set_flag("depth", levels);
        Ok(())
    }

    /// Sets `comparator`: the code or key function that gives `SORT` each item's key.
    #[word(
        "!COMPARATOR",
        "( key -- )",
        example("['ccc' 'a' 'bb'] 'LENGTH' !COMPARATOR SORT", r#"[["a","bb","ccc"]]"#),
        role(Role::Flag("comparator")),
        impure()
    )]
    pub fn comparator(vm: &mut Vm, key: Value) -> Result<()> {
        vm.set_flag("comparator", key);
        Ok(())
    }
);
