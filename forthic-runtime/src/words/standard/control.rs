//! Words that choose code, name values, and put work off.

use crate::machine::LateCode;
use crate::machine::builtin::Role;
use crate::words::common::updates::append_to;
use crate::{Dialect, Error, Result, Value, Vm};

/// The two parts of a case, or of a deferred action.
fn pair_of<'a>(item: &'a Value, wanted: &str) -> Result<(&'a Value, &'a Value)> {
    match item.as_array() {
        Some([first, code]) => Ok((first, code)),
        _ => Err(Error::expected(wanted, item)),
    }
}

/// The code of each case of a `SWITCH`.
pub fn codes_of(cases: &Value) -> Result<Vec<&Value>> {
    cases.expect_items()?.iter().map(|case| Ok(pair_of(case, "a [value code] pair")?.1)).collect()
}

words!(
    /// Runs the code of the first `[value code]` pair whose value equals this one, or else the last
    /// code.
    #[word(
        "SWITCH",
        "( value cases:array|null otherwise:code -- ? )",
        example("5 'b' [['a' '1 +'] ['b' '2 *']] '' SWITCH", "[10]"),
        role(Role::Switch(&case_for::WORD))
    )]
    pub fn switch(
        vm: &mut Vm,
        value: &Value,
        cases: &Value,
        otherwise: &Value,
        dialect: Dialect,
    ) -> Result<()> {
        LateCode::new(otherwise)?;
        vm.interpret(&case_for(value, cases, otherwise, dialect)?)
    }

    /// The code that `SWITCH` runs.
    #[word("SWITCH", "( value cases:array|null otherwise -- code )", internal())]
    #[inline]
    pub fn case_for(
        value: &Value,
        cases: &Value,
        otherwise: &Value,
        dialect: Dialect,
    ) -> Result<Value> {
        for case in cases.expect_items()? {
            let (own, code) = pair_of(case, "a [value code] pair")?;
            if dialect.equal(own, value) {
                return Ok(code.clone());
            }
        }
        Ok(otherwise.clone())
    }

    /// Defines a word that pushes the value.
    #[word(
        "CONSTANT",
        "( value name:string -- )",
        example("6 7 * 'ANSWER' CONSTANT  ANSWER", "[42]"),
        role(Role::Constant),
        impure()
    )]
    pub fn constant(vm: &mut Vm, value: Value, name: &Value) -> Result<()> {
        let name = name.expect_str()?.into();
        let cell = vm.change_dictionary(|dictionary| dictionary.add_constant(&name));
        *vm.cell_mut(cell) = value;
        Ok(())
    }

    /// Moves a value from the stack into each named variable, the top one into the last, and runs
    /// the code. Then the variables get their earlier values back, also after an error, so a
    /// recursive word has its own.
    #[word(
        "LET",
        "( names:array|null body:code -- ? )",
        example("1 .a !  7 2 ['a' 'b'] '.a @ .b @ -' LET  .a @", "[5,1]"),
        role(Role::Let)
    )]
    pub fn with_variables(vm: &mut Vm, names: &Value, body: &Value) -> Result<()> {
        LateCode::new(body)?;
        let variables = names
            .expect_names()?
            .into_iter()
            .map(|name| vm.variable_of(&name.into()))
            .collect::<Result<Vec<_>>>()?;
        for (&variable, value) in variables.iter().zip(vm.take_many(variables.len())?) {
            vm.bind_variable(variable, value);
        }
        vm.interpret(body)?;
        vm.unbind(variables.len());
        Ok(())
    }

    /// Adds an action and its arguments to a list, for `RUN-DEFERRED`.
    #[word(
        "DEFER",
        "( actions:array|null arguments:array action:code -- actions:array )",
        example("[] [2 3] '*' DEFER", r#"[[[[2,3],"*"]]]"#),
        role(Role::Defer)
    )]
    pub fn defer(actions: &mut Value, arguments: Value, action: &Value) -> Result<()> {
        actions.expect_items().and(LateCode::new(action))?;
        if !arguments.is_array() {
            return Err(Error::expected("an array of arguments", &arguments));
        }
        append_to(actions, vec![arguments, action.clone()].into())
    }

    /// Pushes the arguments of each action and runs it, oldest first. `REVERSE` the list for the
    /// other order.
    #[word(
        "RUN-DEFERRED",
        "( actions:array|null -- ? )",
        example("[] [2 3] '*' DEFER [] '1 +' DEFER RUN-DEFERRED", "[7]"),
        role(Role::Dynamic)
    )]
    pub fn run_deferred(vm: &mut Vm, actions: &Value) -> Result<()> {
        let mut run = |action| {
            let (arguments, code) = pair_of(action, "an action from `DEFER`")?;
            arguments.expect_items()?.iter().for_each(|argument| vm.push(argument.clone()));
            vm.interpret(code)
        };
        let mut actions = actions.expect_items()?.iter().enumerate();
        actions.try_for_each(|(index, action)| run(action).map_err(|error| error.on_index(index)))
    }
);
