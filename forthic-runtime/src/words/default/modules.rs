//! Words that add to the dictionary.

use crate::machine::builtin::Role;
use crate::words::common::dictionary::{define_from_string, import_modules};
use crate::{Result, Text, Value, Vm};

fn text_of(value: &Value) -> Result<Text> {
    value.expect_str().map(Text::from)
}

words!(
    /// Lets other modules import these words of the current module.
    #[word(
        "EXPORT",
        "( names:array|null -- )",
        example("{m : ONE 1 ; ['ONE'] EXPORT }  ['m'] USE-MODULES m.ONE", "[1]"),
        role(Role::Export),
        impure()
    )]
    pub fn export(vm: &mut Vm, names: &Value) -> Result<()> {
        vm.diverge();
        vm.change_dictionary(|dictionary| dictionary.export(names))
    }

    /// Imports each module's exported words as `module.WORD`. A `[module prefix]` pair chooses
    /// another prefix, or none with `""`.
    #[word(
        "USE-MODULES",
        "( modules:array|null -- )",
        example("{maths : ONE 1 ; ['ONE'] EXPORT }  [['maths' 'm']] USE-MODULES m.ONE", "[1]"),
        role(Role::Import { prefixed: true }),
        impure()
    )]
    pub fn import_prefixed(vm: &mut Vm, modules: &Value) -> Result<()> {
        import_modules(vm, modules, true)
    }

    /// Imports each module's exported words under their own names. A `[module prefix]` pair adds a
    /// prefix.
    #[word(
        "USE_MODULES",
        "( modules:array|null -- )",
        example("{m : ONE 1 ; ['ONE'] EXPORT }  ['m'] USE_MODULES ONE", "[1]"),
        role(Role::Import { prefixed: false }),
        impure()
    )]
    pub fn import(vm: &mut Vm, modules: &Value) -> Result<()> {
        import_modules(vm, modules, false)
    }

    /// Defines a memo from a string, as `@:` does from words.
    #[word(
        "MEMO",
        "( name:string body:code -- )",
        example("'SIX' '2 3 *' MEMO  SIX", "[6]"),
        role(Role::Define { is_memo: true }),
        impure()
    )]
    pub fn memo(vm: &mut Vm, name: &Value, body: &Value) -> Result<()> {
        define_from_string(vm, name, body, true)
    }

    /// Keeps a piece of code under a name, for `LOAD-SCREEN`.
    #[word(
        "SCREEN!",
        "( content:string name:string -- )",
        example("'1 2 +' 'sum' SCREEN!  'sum' LOAD-SCREEN", "[3]"),
        role(Role::SetScreen),
        impure()
    )]
    pub fn set_screen(vm: &mut Vm, content: &Value, name: &Value) -> Result<()> {
        let (content, name) = (text_of(content)?, text_of(name)?);
        vm.change_dictionary(|dictionary| dictionary.set_screen(&name, &content));
        Ok(())
    }

    /// Gives a screen's code, or an empty string if there is no such screen.
    #[word(
        "SCREEN",
        "( name:string -- content:string )",
        example("'1 2 +' 'sum' SCREEN!  'sum' SCREEN", r#"["1 2 +"]"#),
        role(Role::Screen),
        impure()
    )]
    pub fn screen(vm: &Vm, name: &Value) -> Result<Value> {
        let name = text_of(name)?;
        Ok(vm
            .dictionary()
            .and_then(|dictionary| dictionary.screen(&name))
            .cloned()
            .unwrap_or_default()
            .into())
    }

    /// Runs a screen. It may load others, but not one that is already loading.
    #[word(
        "LOAD-SCREEN",
        "( name:string -- ? )",
        example("': TWO 2 ;' 'words' SCREEN!  'words' LOAD-SCREEN TWO", "[2]"),
        role(Role::LoadScreen),
        impure()
    )]
    pub fn load_screen(vm: &mut Vm, name: &Value) -> Result<()> {
        vm.load_screen(&text_of(name)?)
    }
);
