//! Definitions, variables and settings.

use std::rc::Rc;

use forthic_guest::{Name, Symbol, words};
use forthic_runtime::{Error, Result};

use crate::machine::{Machine, Meaning};
use crate::value::{Array, Value};

fn getter_ahead(machine: &mut Machine) -> Result<Name> {
    Ok([":", &machine.name_ahead()?.name].concat().as_str().into())
}

words!(
    /// Defines a word as an array, or as whatever another name will mean.
    #[word("to", "( -- ) name definition", "to twice [ 2 * ] 4 twice", "[8]")]
    #[word("alias", "( -- ) name definition", "alias when if 0 when 4 5", "[5]")]
    pub fn define_ahead(machine: &mut Machine) -> Result<()> {
        let (name, body) = (machine.name_ahead()?, machine.ahead()?);
        define(machine, name, body)
    }

    /// Does as `to`, with values from the stack.
    #[word("]define[", "( symbol code -- )", "' four ' [ 4 ] ]define[ four", "[4]")]
    pub fn define(machine: &mut Machine, name: Rc<Symbol>, body: Value) -> Result<()> {
        if !matches!(body, Value::Array(_) | Value::Symbol(_) | Value::Native(_)) {
            return Err(body.refused("an array or a name as the definition"));
        }
        machine.dictionary.define(&name.name, Meaning::Code(body));
        Ok(())
    }

    /// Takes back the latest definition of a name.
    #[word("forget", "( -- ) name", "to n [ 4 ] to n [ 5 ] forget n n", "[4]")]
    pub fn forget(machine: &mut Machine) -> Result<()> {
        let name = &machine.name_ahead()?.name;
        machine.dictionary.forget(name).ok_or_else(|| {
            Error::invalid(format!("finds no `{name}` that the program has defined"))
        })
    }

    /// Gives the definition of a name.
    #[word("resolve", "( symbol -- code )", "to n [ 4 ] ' n resolve", "[[4]]")]
    pub fn resolve(machine: &mut Machine, symbol: Rc<Symbol>) -> Result<Value> {
        Ok(
            match machine
                .dictionary
                .find(&symbol.name)
                .map_or_else(|| machine.dictionary.unknown(&symbol.name), Ok)?
            {
                Meaning::Code(code) => code,
                Meaning::Variable(value) => {
                    Array::from_iter([machine.dictionary.built_in("'"), value]).into()
                }
            },
        )
    }

    /// Runs the next item, and then forgets what that has defined.
    #[word("in_scope", "( -- ? ) body", "to n [ 4 ] in_scope [ to n [ 5 ] n ] n", "[5, 4]")]
    pub fn in_scope(machine: &mut Machine) -> Result<()> {
        let body = machine.ahead()?;
        machine.dictionary.open_scope();
        let outcome = machine.run(&body);
        machine.dictionary.close_scope();
        outcome
    }

    /// Gives the names of all words.
    #[word("dir", "( -- array )", "to mine [ ] dir copy", r#"["mine"]"#)]
    pub fn names(machine: &mut Machine) -> Array {
        machine.dictionary.names().map(Value::from).collect()
    }

    /// Makes a variable, which its name after a colon reads.
    #[word("var", "( -- ) name", "var n :n", "[undefined]")]
    pub fn declare(machine: &mut Machine) -> Result<()> {
        declare_with(machine, Value::Undefined)
    }

    /// Makes a variable that holds a value.
    #[word("var,", "( a -- ) name", "4 var, m 5 var, n :m", "[4]")]
    pub fn declare_with(machine: &mut Machine, value: Value) -> Result<()> {
        let getter = getter_ahead(machine)?;
        machine.dictionary.define(&getter, Meaning::Variable(value));
        Ok(())
    }

    /// Sets a variable.
    #[word("is", "( a -- ) variable", "var n 4 is n :n", "[4]")]
    pub fn set(machine: &mut Machine, value: Value) -> Result<()> {
        let getter = getter_ahead(machine)?;
        let variable = machine.dictionary.variable(&getter);
        *variable
            .ok_or_else(|| Error::invalid(format!("finds no variable `{}`", &getter[1..])))? =
            value;
        Ok(())
    }

    /// Changes a setting. With `strictMode` false, an unknown word gives `undefined`.
    #[word("#pragma", "( -- ) name value", "#pragma strictMode false nothing", "[undefined]")]
    pub fn pragma(machine: &mut Machine) -> Result<()> {
        let (setting, value) = (machine.name_ahead()?, machine.ahead()?);
        if &*setting.name != "strictMode" {
            return Err(Error::invalid(format!(
                "has no setting `{}`, but only `strictMode`",
                setting.name
            )));
        }
        machine.dictionary.is_lenient = !value.is_true();
        Ok(())
    }

    /// While the text is read, `const` and `now!` run the item before them, and `const` puts its result in that place. `//` starts a comment.
    #[word("const", "( -- a )", "to n [ [ 4 5 * ] const ] ' n resolve", "[[20]]")]
    #[word("now!", "( -- )", "4 [ 5 ] now!", "[5, 4]")]
    #[word("//", "( -- )", "4 // 5", "[4]")]
    pub fn syntax() -> Result<()> {
        Err(Error::invalid("works only in a program's text"))
    }
);
