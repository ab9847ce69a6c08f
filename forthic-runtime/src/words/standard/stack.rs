//! Words that rearrange the stack.

use crate::machine::builtin::Role;
use crate::{Error, Result, Value, Vm};

words!(
    /// Copies the second value to the top.
    #[word(
        "OVER",
        "( a b -- a b a )",
        example("1 2 OVER", "[1,2,1]"),
        role(Role::Shuffle(&[0, 1, 0]))
    )]
    pub fn over(vm: &mut Vm) -> Result<[Value; 3]> {
        vm.take_to_shuffle().map(|[a, b]| [a.clone(), b, a])
    }

    /// Moves the third value to the top.
    #[word(
        "ROT",
        "( a b c -- b c a )",
        example("1 2 3 ROT", "[2,3,1]"),
        role(Role::Shuffle(&[1, 2, 0]))
    )]
    pub fn rot(vm: &mut Vm) -> Result<[Value; 3]> {
        vm.take_to_shuffle().map(|[a, b, c]| [b, c, a])
    }

    /// Moves the top value to third place.
    #[word(
        "UNROT",
        "( a b c -- c a b )",
        example("1 2 3 UNROT", "[3,1,2]"),
        role(Role::Shuffle(&[2, 0, 1]))
    )]
    pub fn unrot(vm: &mut Vm) -> Result<[Value; 3]> {
        vm.take_to_shuffle().map(|[a, b, c]| [c, a, b])
    }

    /// Throws away the second value.
    #[word("NIP", "( a b -- b )", example("1 2 NIP", "[2]"), role(Role::Shuffle(&[1])))]
    pub fn nip(vm: &mut Vm) -> Result<[Value; 1]> {
        vm.take_to_shuffle().map(|[_, b]| [b])
    }

    /// Copies the top value to below the second.
    #[word(
        "TUCK",
        "( a b -- b a b )",
        example("1 2 TUCK", "[2,1,2]"),
        role(Role::Shuffle(&[1, 0, 1]))
    )]
    pub fn tuck(vm: &mut Vm) -> Result<[Value; 3]> {
        vm.take_to_shuffle().map(|[a, b]| [b.clone(), a, b])
    }

    /// Copies the top two values.
    #[word(
        "2DUP",
        "( a b -- a b a b )",
        example("1 2 2DUP", "[1,2,1,2]"),
        role(Role::Shuffle(&[0, 1, 0, 1]))
    )]
    pub fn dup_pair(vm: &mut Vm) -> Result<[Value; 4]> {
        vm.take_to_shuffle().map(|[a, b]| [a.clone(), b.clone(), a, b])
    }

    /// Throws away the top two values.
    #[word("2DROP", "( a b -- )", example("1 2 3 2DROP", "[1]"), role(Role::Shuffle(&[])))]
    pub fn drop_pair(vm: &mut Vm) -> Result<()> {
        vm.take_to_shuffle().map(|[_, _]| ())
    }

    /// Exchanges the top two pairs.
    #[word(
        "2SWAP",
        "( a b c d -- c d a b )",
        example("1 2 3 4 2SWAP", "[3,4,1,2]"),
        role(Role::Shuffle(&[2, 3, 0, 1]))
    )]
    pub fn swap_pairs(vm: &mut Vm) -> Result<[Value; 4]> {
        vm.take_to_shuffle().map(|[a, b, c, d]| [c, d, a, b])
    }

    /// Copies the second pair to the top.
    #[word(
        "2OVER",
        "( a b c d -- a b c d a b )",
        example("1 2 3 4 2OVER", "[1,2,3,4,1,2]"),
        role(Role::Shuffle(&[0, 1, 2, 3, 0, 1]))
    )]
    pub fn over_pair(vm: &mut Vm) -> Result<[Value; 6]> {
        vm.take_to_shuffle().map(|[a, b, c, d]| [a.clone(), b.clone(), c, d, a, b])
    }

    /// Counts the values on the stack, or those since an open `[`.
    #[word("DEPTH", "( -- ? depth:int )", example("7 8 DEPTH", "[7,8,2]"), impure())]
    pub fn depth(vm: &mut Vm) -> Result<i64> {
        Ok(vm.depth() as i64)
    }

    /// Throws away the values that `DEPTH` counts.
    #[word("CLEAR", "( -- ? )", example("7 8 CLEAR", "[]"), impure())]
    pub fn clear(vm: &mut Vm) -> Result<()> {
        vm.take_many(vm.depth()).map(drop)
    }

    /// Gathers that many values from the stack into an array. `UNPACK` undoes it.
    #[word(
        "PACK",
        "( count:int -- ? items:array )",
        example("7 8 9 2 PACK", "[7,[8,9]]"),
        role(Role::Pack),
        impure()
    )]
    pub fn pack(vm: &mut Vm, count: &Value) -> Result<Value> {
        let count = usize::try_from(count.expect_int()?)
            .map_err(|_| Error::invalid(format!("cannot pack {count} values")))?;
        vm.take_many(count).map(Value::from)
    }

    /// Runs the code below the top value.
    #[word("DIP", "( a body:code -- ? a )", example("1 2 '10 *' DIP", "[10,2]"), role(Role::Dip))]
    pub fn dip(vm: &mut Vm, a: Value, body: &Value) -> Result<Value> {
        vm.interpret(body).map(|()| a)
    }

    /// Runs the code below the top two values.
    #[word(
        "2DIP",
        "( a b body:code -- ? a b )",
        example("1 2 3 '10 *' 2DIP", "[10,2,3]"),
        role(Role::Dip)
    )]
    pub fn dip_pair(vm: &mut Vm, a: Value, b: Value, body: &Value) -> Result<[Value; 2]> {
        vm.interpret(body).map(|()| [a, b])
    }
);
