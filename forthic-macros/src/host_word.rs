//! One function of a `#[module]`: its stack effect, and the code that calls it.

use forthic_runtime::syntax::{Lexer, TokenKind};
use proc_macro2::{Ident, Span, TokenStream};
use quote::{format_ident, quote, quote_spanned};
use syn::ext::IdentExt;
use syn::spanned::Spanned;
use syn::{
    Attribute, Error, FnArg, GenericArgument, ItemFn, LitStr, Pat, PathArguments, Result,
    ReturnType, Type,
};

pub struct HostWord {
    pub name: String,
    /// Empty if they are not known.
    pub option_names: Vec<String>,
    function: Ident,
    is_async: bool,
    parameters: Vec<Parameter>,
    can_fail: bool,
    /// A tuple is several.
    results: Vec<Type>,
    gives_tuple: bool,
}

struct Parameter {
    name: String,
    kind: Kind,
    /// Without its reference, if it has one.
    rust_type: Type,
    borrow: Option<TokenStream>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Kind {
    Value,
    Code,
    Options,
    State { changes: bool },
}

/// The last name in the type's path, and its first type argument.
pub fn named(rust_type: &Type) -> (String, Option<&Type>) {
    let segment = match rust_type {
        Type::Group(group) => return named(&group.elem),
        Type::Reference(reference) => return named(&reference.elem),
        Type::Slice(slice) => return ("Vec".to_owned(), Some(&slice.elem)),
        Type::Path(path) => path.path.segments.last(),
        _ => None,
    };
    let argument = segment.and_then(|segment| match &segment.arguments {
        PathArguments::AngleBracketed(arguments)
            if let Some(GenericArgument::Type(first)) = arguments.args.first() =>
        {
            Some(first)
        }
        _ => None,
    });
    (segment.map(|segment| segment.ident.to_string()).unwrap_or_default(), argument)
}

/// The Forthic types that convert to the Rust type, or if not `is_input`, that it converts to.
fn forthic_types(rust_type: &Type, is_input: bool) -> String {
    let (name, argument) = named(rust_type);
    let types = match (name.as_str(), argument) {
        ("Option", Some(inner)) => return format!("{}|null", forthic_types(inner, is_input)),
        ("bool", _) => "bool",
        ("i8" | "i16" | "i32" | "i64" | "isize" | "u8" | "u16" | "u32" | "u64" | "usize", _) => {
            "int"
        }
        ("f32" | "f64", _) => "number",
        ("String" | "str", _) if is_input => "string|date|time|datetime",
        ("String" | "str", _) => "string",
        ("Vec", _) => "array",
        _ => "any",
    };
    types.to_owned()
}

fn take_attribute(attributes: &mut Vec<Attribute>, name: &str) -> Option<Attribute> {
    attributes
        .iter()
        .position(|attribute| attribute.path().is_ident(name))
        .map(|index| attributes.remove(index))
}

/// The text of `literal`, if Forthic would read it as one name, and it has none of `forbidden`.
pub fn expect_plain_name(literal: &LitStr, forbidden: &[char]) -> Result<String> {
    let name = literal.value();
    let is_one_name = Lexer::new(&name, 0).next().is_some_and(|token| {
        token.kind == TokenKind::Name && token.span.range() == (0..name.len())
    });
    let is_plain =
        !name.contains(|it: char| it.is_whitespace() || it == '#' || forbidden.contains(&it));
    if is_one_name && is_plain {
        Ok(name)
    } else {
        Err(Error::new_spanned(literal, "Forthic would not read this as one name"))
    }
}

impl Parameter {
    fn read(argument: &mut FnArg) -> Result<Self> {
        let FnArg::Typed(typed) = argument else {
            return Err(Error::new_spanned(argument, "a word cannot take `self`"));
        };
        let is_state = take_attribute(&mut typed.attrs, "state").is_some();
        let name = if let Pat::Ident(pattern) = &*typed.pat {
            pattern.ident.unraw().to_string()
        } else {
            "value".to_owned()
        };
        let (rust_type, is_mutable) = match &*typed.ty {
            Type::Reference(reference) => {
                ((*reference.elem).clone(), Some(reference.mutability.is_some()))
            }
            owned => (owned.clone(), None),
        };
        let kind = match (is_state, is_mutable, named(&rust_type)) {
            (true, Some(changes), _) => Kind::State { changes },
            (true, None, _) => {
                return Err(Error::new_spanned(
                    &typed.ty,
                    "a word borrows its state: write `&` or `&mut`",
                ));
            }
            (_, Some(true), _) => {
                return Err(Error::new_spanned(
                    &typed.ty,
                    "values never alias: return the changed value, or mark this `#[state]`",
                ));
            }
            (_, _, (name, None)) if name == "Code" => Kind::Code,
            (_, _, (name, Some(_))) if name == "Options" => Kind::Options,
            _ => Kind::Value,
        };
        Ok(Self { name, kind, rust_type, borrow: is_mutable.map(|_| quote!(&)) })
    }

    /// The type that owns what the parameter borrows.
    fn owner(&self) -> TokenStream {
        match &self.rust_type {
            Type::Slice(syn::TypeSlice { elem, .. }) => quote!(::std::vec::Vec<#elem>),
            text if named(text).0 == "str" => quote!(::std::string::String),
            other => quote!(#other),
        }
    }
}

impl HostWord {
    /// Takes its own attributes off `function`.
    pub fn read(function: &mut ItemFn) -> Result<Self> {
        let given = take_attribute(&mut function.attrs, "word");
        let signature = &mut function.sig;
        let parameters: Vec<Result<Parameter>> =
            signature.inputs.iter_mut().map(Parameter::read).collect();
        let parameters: Vec<Parameter> = parameters.into_iter().collect::<Result<_>>()?;
        let count = |is_kind: fn(Kind) -> bool| {
            parameters.iter().filter(|parameter| is_kind(parameter.kind)).count()
        };
        let is_async = signature.asyncness.is_some();
        if signature.generics.type_params().next().is_some() {
            return Err(Error::new_spanned(&signature.ident, "a word cannot be generic"));
        } else if is_async
            && count(|it| matches!(it, Kind::Code | Kind::State { changes: true })) > 0
        {
            return Err(Error::new_spanned(
                &signature.inputs,
                "an async word can take neither `Code` nor `&mut` state: put a lock or an atomic in the state",
            ));
        } else if count(|it| it == Kind::Code)
            .max(count(|it| it == Kind::Options))
            .max(count(|it| matches!(it, Kind::State { .. })))
            > 1
        {
            return Err(Error::new_spanned(
                &signature.inputs,
                "a word takes at most one each of code, options and state",
            ));
        }
        let name = match given {
            Some(attribute) => expect_plain_name(&attribute.parse_args()?, &[])?,
            None => signature.ident.unraw().to_string().to_uppercase().replace('_', "-"),
        };
        let returned = if let ReturnType::Type(_, returned) = &signature.output {
            Some(&**returned)
        } else {
            None
        };
        let can_fail = returned.is_some_and(|returned| named(returned).0.ends_with("Result"));
        let given = if can_fail { returned.and_then(|result| named(result).1) } else { returned };
        let (results, gives_tuple) = match given {
            Some(Type::Tuple(tuple)) => (tuple.elems.iter().cloned().collect(), true),
            Some(single) => (vec![single.clone()], false),
            None => (Vec::new(), true),
        };
        Ok(Self {
            name,
            option_names: Vec::new(),
            function: signature.ident.clone(),
            is_async,
            parameters,
            can_fail,
            results,
            gives_tuple,
        })
    }

    /// The name of the `T` in its `Options<T>`, if that is written with no path.
    pub fn options_type(&self) -> Option<String> {
        let options = self.parameters.iter().find(|parameter| parameter.kind == Kind::Options)?;
        let Type::Path(inner) = named(&options.rust_type).1? else { return None };
        let mut names = inner.path.segments.iter().map(|segment| segment.ident.to_string());
        names.find(|name| name != "super").filter(|_| names.next().is_none())
    }

    /// The rest of its line in a `--host` file.
    pub fn effect(&self) -> String {
        let input = |parameter: &Parameter| match parameter.kind {
            Kind::Value => {
                Some(format!(" {}:{}", parameter.name, forthic_types(&parameter.rust_type, true)))
            }
            Kind::Code => Some(format!(" {}:code", parameter.name)),
            Kind::Options | Kind::State { .. } => None,
        };
        let inputs: String = self.parameters.iter().filter_map(input).collect();
        let options = if self.parameters.iter().any(|parameter| parameter.kind == Kind::Options) {
            " options:options"
        } else {
            ""
        };
        let outputs: String = self
            .results
            .iter()
            .map(|result| format!(" result:{}", forthic_types(result, false)))
            .collect();
        let is_plain =
            |name: &String| !name.contains(|it: char| it.is_whitespace() || "#()".contains(it));
        let listed = self.option_names.iter().filter(|_| self.option_names.iter().all(is_plain));
        let names: String = listed.map(|name| format!(" .{name}")).collect();
        let waits = if self.is_async { " async" } else { "" };
        format!("({inputs}{options} --{outputs} ){waits}{names}")
    }

    pub fn to_rust(&self, facade: &TokenStream) -> TokenStream {
        let local =
            |name: &str, index: usize| format_ident!("{name}_{index}", span = Span::mixed_site());
        let call = local("call", 0);
        let (mut options, mut popped, mut conversions, mut arguments, mut changed) =
            (None, Vec::new(), Vec::new(), Vec::new(), None);
        for (index, parameter) in self.parameters.iter().enumerate() {
            let (local, name, owner, borrow) =
                (local("argument", index), &parameter.name, parameter.owner(), &parameter.borrow);
            popped
                .extend(matches!(parameter.kind, Kind::Value | Kind::Code).then(|| local.clone()));
            let mut argument = quote!(#borrow #local);
            match parameter.kind {
                Kind::Value => conversions.push(quote_spanned! {parameter.rust_type.span()=>
                    let #local: #owner = #call.convert(#name, #local)?;
                }),
                Kind::Code => argument = quote!(#call.code(#local)?),
                Kind::Options => options = Some(quote!(let #local = #call.options()?;)),
                Kind::State { changes: false } => {
                    conversions.push(quote!(let #local = #call.state::<#owner>()?;))
                }
                Kind::State { changes: true } => {
                    (changed, argument) = (Some(quote!(#local: &mut #owner)), quote!(#local))
                }
            }
            arguments.push(argument);
        }
        let (name, function) = (&self.name, &self.function);
        let results: Vec<_> = (0..self.results.len()).map(|index| local("result", index)).collect();
        let pattern = if self.gives_tuple { quote!((#(#results,)*)) } else { quote!(#(#results)*) };
        let check = self.can_fail.then(|| quote!(.map_err(#facade::Call::failure)?));
        let mut outcome = quote!(self::#function(#(#arguments),*));
        if self.is_async {
            outcome = quote_spanned!(function.span()=> #call.wait(async move { #outcome.await })?);
        }
        let mut body = quote! {
            let #pattern = #outcome #check;
            #(#call.push(&#results)?;)*
            ::core::result::Result::Ok(())
        };
        if let Some(state) = changed {
            body = quote!(#call.with_state(|#[allow(unused_variables)] #call, #state| { #body }));
        }
        let (effect, waiting) = (self.effect(), self.is_async.then(|| quote!(.waiting())));
        quote!(#facade::HostWord::new(#name, |mut #call| {
            #options
            let [#(#popped),*] = #call.arguments()?;
            #(#conversions)*
            #body
        }).with_effect(#effect) #waiting)
    }
}
