//! The `words!` macro.

/// Declares a family of words, and lists them in a constant `WORDS`.
///
/// ```text
/// words!(
///     /// Adds an item at the end.
///     #[word("APPEND", "( items:array item -- items:array )", example("[1] 2 APPEND", "[[1,2]]"))]
///     pub fn append(items: &mut Value, item: Value) -> Result<()> { … }
/// );
/// ```
///
/// The attribute holds the name, the [`StackEffect`](super::StackEffect), and calls to the settings of
/// [`Word`](super::Word). The function may start with `vm: &Vm` or `vm: &mut Vm`. The types of its
/// other parameters say how they are passed: see [`PassMode`](super::PassMode).
///
/// It returns a `Result` of `()` for no output, `[Value; N]` for several, and `Value` for one,
/// except that an output declared as just `bool`, `int` or `float` is a `bool`, `i64` or `f64`.
///
/// The declaration is `append::WORD`. Before or after any word, `shared: [common::dup::WORD];` lists
/// words that are declared elsewhere.
macro_rules! words {
    ($(shared: [$($leading:expr),* $(,)?];)? $(
        $(#[doc = $doc:literal])+
        #[word($name:literal, $effect:literal $(, $setting:ident($($argument:expr),* $(,)?))* $(,)?)]
        $(#[inline$(($inline:ident))?])?
        pub fn $function:ident $parameters:tt -> $result:ty $body:block
        $(shared: [$($shared:expr),* $(,)?];)?
    )*) => {
        pub(crate) const WORDS: &[$crate::machine::builtin::Word] =
            &[$($($leading,)*)? $($function::WORD, $($($shared,)*)?)*];
        $(
            $(#[doc = $doc])+
            $(#[inline$(($inline))?])?
            pub fn $function $parameters -> $result $body

            #[allow(non_camel_case_types)]
            #[doc(hidden)]
            pub struct $function {}

            impl $function {
                pub const WORD: $crate::machine::builtin::Word = $crate::machine::builtin::Word::new(
                    $name,
                    $effect,
                    {
                        static PARSED: $crate::machine::builtin::ParsedEffect =
                            $crate::machine::builtin::ParsedEffect::new();
                        &PARSED
                    },
                    concat!($($doc),+),
                    word_function!($function $parameters),
                )$(.$setting($($argument),*))*;
            }
        )*
    };
}

/// The [`Function`](super::Function) for one signature.
macro_rules! word_function {
    ($function:ident(vm: &mut Vm $(, $($rest:tt)*)?)) => {
        word_function!(@ $function Exclusive vm [vm,] $($($rest)*)?)
    };
    ($function:ident(vm: &Vm $(, $($rest:tt)*)?)) => {
        word_function!(@ $function Shared vm [vm,] $($($rest)*)?)
    };
    ($function:ident($($rest:tt)*)) => {
        word_function!(@ $function None vm [] $($rest)*)
    };
    (@ $function:ident $access:ident $vm:ident [$($lead:tt)*] $($name:ident: $type:ty),* $(,)?) => {{
        #[allow(unused_imports)]
        use $crate::machine::builtin::{Arguments, Function, Output, Parameter, PassMode, VmAccess, stack_arguments};

        const PARAMETERS: &[PassMode] = &[$(<$type as Parameter>::MODE),*];

        // With no table to name it, it is then compiled only into a program that does.
        #[cfg_attr(not(feature = "complete"), inline)]
        #[allow(unused_mut, unused_variables)]
        fn on_stack($vm: &mut $crate::Vm) -> $crate::Result<()> {
            const COUNT: usize = stack_arguments(PARAMETERS);
            let mut arguments = Arguments::<COUNT>::take($vm, &$function::WORD)?;
            $(let mut $name = <$type as Parameter>::slot(&mut arguments)?;)*
            let result = self::$function($($lead)* $(<$type as Parameter>::lend(&mut $name)),*);
            $(<$type as Parameter>::give_back($name, $vm);)*
            result?.push_onto($vm);
            Ok(())
        }

        let (module, name) = (module_path!(), stringify!($function));
        Function { module, name, vm: VmAccess::$access, parameters: PARAMETERS, on_stack }
    }};
}
