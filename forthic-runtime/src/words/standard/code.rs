//! Words that put code together and look into the dictionary. Code is a string.

use super::to_source;
use crate::machine::builtin::Role;
use crate::machine::dictionary::Action;
use crate::syntax::{ItemKind, parse};
use crate::words::common::dictionary::define_from_string;
use crate::words::common::strings::{joined, text_or_empty};
use crate::{Dialect, Error, Result, Source, Text, Value, Vm, words};

/// What `name` means now.
fn meaning(vm: &mut Vm, name: &Value) -> Result<Action> {
    let name = name.expect_str()?;
    Ok(vm.change_dictionary(|dictionary| dictionary.bind_name(name)))
}

fn sorted(mut names: Vec<Text>) -> Value {
    names.sort_unstable();
    names.dedup();
    names.into_iter().map(Value::Text).collect()
}

words!(
    /// Gives code that runs one piece and then the other.
    #[word(
        "COMPOSE",
        "( first:string|null second:string|null -- both:string )",
        example("3 '1 +' '2 *' COMPOSE RUN", "[8]")
    )]
    pub fn compose(first: &Value, second: &Value) -> Result<Value> {
        let parts = [text_or_empty(first)?, text_or_empty(second)?];
        // A comment ends only with its line.
        joined(
            &parts.map(Value::from),
            if parts[0].contains('#') { "\n" } else { " " },
            Dialect::Default,
        )
    }

    /// Gives code that pushes the value and then runs the body. The value stays data, whatever it
    /// holds.
    #[word(
        "CURRY",
        "( value body:string|null -- curried:string )",
        example("[1 2] 10 '*' CURRY MAP", "[[10,20]]")
    )]
    pub fn curry(value: &Value, body: &Value, dialect: Dialect) -> Result<Value> {
        compose(&to_source(value, dialect)?, body)
    }

    /// Gives code that runs the test and turns its result round.
    #[word(
        "NEGATE",
        "( test:string|null -- opposite:string )",
        example("[1 5] '2 >' NEGATE FILTER", "[[1]]")
    )]
    pub fn negate(test: &Value) -> Result<Value> {
        compose(test, &"NOT".into())
    }

    /// Fails if a string, a definition or a record in the text is not well formed. It runs nothing.
    #[word(
        "CHECK-SYNTAX",
        "( text:string -- code:string )",
        example("'2 3 *' CHECK-SYNTAX RUN", "[6]")
    )]
    pub fn check_syntax(text: &Value, dialect: Dialect) -> Result<Value> {
        let items = parse(&Source::string(text.expect_str()?).or_in(dialect));
        let inner = items.iter().flat_map(|item| match &item.kind {
            ItemKind::Define(definition) => &definition.body[..],
            _ => std::slice::from_ref(item),
        });
        match inner.into_iter().find_map(|item| {
            if let ItemKind::Fault(fault) = item.kind { Some(fault) } else { None }
        }) {
            Some(fault) => Err(Error::from(fault)),
            None => Ok(text.clone()),
        }
    }

    /// Defines a word that runs the code. As in any string, its names are looked up when it runs.
    #[word(
        "DEFINE",
        "( name:string body:code -- )",
        example("'TRIPLE' '3 *' DEFINE  5 TRIPLE", "[15]"),
        role(Role::Define { is_memo: false }),
        impure()
    )]
    pub fn define(vm: &mut Vm, name: &Value, body: &Value) -> Result<()> {
        define_from_string(vm, name, body, false)
    }

    /// Tells whether a name is a word or a variable here.
    #[word(
        "DEFINED?",
        "( name:string -- is_defined:bool )",
        example("'DUP' DEFINED?  'DUPP' DEFINED?", "[true,false]"),
        role(Role::Dynamic),
        impure()
    )]
    pub fn is_defined(vm: &mut Vm, name: &Value) -> Result<bool> {
        Ok(match meaning(vm, name)? {
            Action::Push(value) => matches!(value, Value::Variable(_)),
            action => !matches!(action, Action::Fail(_) | Action::LocalLiteral(_)),
        })
    }

    /// Gives the code of a definition, or NULL for any other name.
    #[word(
        "SOURCE-OF",
        "( name:string -- body:string|null )",
        example(": TRIPLE 3 * ;  'TRIPLE' SOURCE-OF", r#"["3 *"]"#),
        role(Role::Dynamic),
        impure()
    )]
    pub fn source_of(vm: &mut Vm, name: &Value) -> Result<Value> {
        let action = meaning(vm, name)?;
        Ok(vm.change_dictionary(|dictionary| dictionary.source_of(&action)).into())
    }

    /// Lists every word and variable that can be used here, in order.
    #[word(
        "WORDS",
        "( -- names:array )",
        example("WORDS 'SWAP' CONTAINS?", "[true]"),
        role(Role::Dynamic),
        impure()
    )]
    pub fn all_words(vm: &mut Vm) -> Result<Value> {
        Ok(sorted(
            words::names(vm.any_dialect()).map(Text::from).chain(vm.own_names().cloned()).collect(),
        ))
    }

    /// Lists those of them that are not built in: the program's definitions and variables, and the
    /// host's words.
    #[word(
        "OWN-WORDS",
        "( -- names:array )",
        example(": B ; : A ;  OWN-WORDS", r#"[["A","B"]]"#),
        role(Role::Dynamic),
        impure()
    )]
    pub fn own_words(vm: &mut Vm) -> Result<Value> {
        let mut names: Vec<Text> = vm.own_names().cloned().collect();
        vm.change_dictionary(|dictionary| {
            names.retain(|name| !matches!(dictionary.find(name), Some(Action::Builtin(_))))
        });
        Ok(sorted(names))
    }

    /// Gives the version of this implementation.
    #[word("VERSION", "( -- version:string )", example("VERSION '.' SPLIT LENGTH", "[3]"))]
    pub fn version() -> Result<Value> {
        Ok(env!("CARGO_PKG_VERSION").into())
    }
);
