//! The statics that functions refer to. Each is written when it is first needed.

use std::collections::HashMap;
use std::hash::Hash;

use forthic_runtime::machine::dictionary::{ModuleId, VariableId};
use forthic_runtime::{Dialect, Value};
use proc_macro2::{Ident, TokenStream};
use quote::quote;

use super::{Emitter, constants, number, variant};
use crate::constant::Constant;
use crate::ir::ProjectionId;
use crate::tree::{SourceSpan, TextId, VariableInfo};

/// The time that rustc takes for a static grows faster than its length.
const SITES_IN_TABLE: usize = 256;

#[derive(PartialEq, Eq, Hash)]
enum Item {
    Source(TextId),
    Slot(VariableId),
    AppVariables,
    Value(Constant),
    KeyList(Constant),
}

#[derive(Default)]
pub(super) struct Tables {
    names: HashMap<Item, Ident>,
    pub items: TokenStream,
    pub projections: HashMap<ProjectionId, Ident>,
    site_numbers: HashMap<Vec<SourceSpan>, usize>,
    /// Each table of sites, with its name.
    sites: Vec<(Ident, Vec<TokenStream>)>,
}

impl Tables {
    pub fn has_slots(&self) -> bool {
        self.names.keys().any(|item| matches!(item, Item::Slot(_)))
    }

    pub fn into_items(mut self) -> TokenStream {
        for (name, sites) in &self.sites {
            let count = number(sites.len());
            self.items.extend(quote!(static #name: [Site; #count] = [#(#sites),*];));
        }
        self.items
    }
}

impl Emitter<'_> {
    fn item(&mut self, item: Item, name: &str, write: impl FnOnce(&Ident) -> TokenStream) -> Ident {
        let name = self.tables.names.entry(item).or_insert_with(|| {
            let name = self.names.upper(name);
            self.tables.items.extend(write(&name));
            name
        });
        name.clone()
    }

    pub(super) fn source(&mut self, id: TextId) -> Ident {
        let source = self.program.text(id);
        let stem = if id == TextId::default() { "source" } else { "code" };
        self.item(Item::Source(id), stem, |name| {
            let (text, line) = (source.text(), number(source.first_line()));
            let mut made = match source.name() {
                Some(file) => quote!(Source::static_file(#file, #line, #text)),
                None => quote!(Source::static_string(#text)),
            };
            if source.dialect() != Dialect::default() {
                let dialect = variant(source.dialect());
                made.extend(quote!(.or_in(Dialect::#dialect)));
            }
            quote!(static #name: Source = #made;)
        })
    }

    pub(super) fn slot(&mut self, variable: VariableId) -> Ident {
        let (index, info) = (number(variable.index()), &self.program.variables[variable.index()]);
        self.item(
            Item::Slot(variable),
            &info.name,
            |name| quote!(const #name: Slot = Slot(#index);),
        )
    }

    /// The slot and name of each variable of the app module, for "did you mean".
    pub(super) fn app_variables(&mut self) -> Ident {
        let program = self.program;
        self.item(Item::AppVariables, "variables", |name| {
            let entry = |(index, info): (usize, &VariableInfo)| {
                let variable = program.dictionary.variable_in(ModuleId::default(), &info.name)?;
                let (slot, name) = (number(index), info.name.as_str());
                (variable.index() == index).then(|| quote!((Slot(#slot), #name)))
            };
            let entries: Vec<_> = program.variables.iter().enumerate().filter_map(entry).collect();
            let count = number(entries.len());
            quote!(static #name: [(Slot, &str); #count] = [#(#entries),*];)
        })
    }

    /// A value that is built on first use.
    pub(super) fn lazy(&mut self, value: &Value) -> Ident {
        self.item(Item::Value(Constant(value.clone())), &value.type_of().to_string(), |name| {
            let value = constants::expression_or_data(value);
            quote!(static #name: LazyLock<Value> = LazyLock::new(|| #value);)
        })
    }

    pub(super) fn key_list(&mut self, keys: &Constant) -> Ident {
        self.item(Item::KeyList(keys.clone()), "keys", |name| {
            let keys = keys.as_array().unwrap_or_default().iter().map(constants::value);
            quote!(static #name: LazyLock<KeyList> = LazyLock::new(|| KeyList::new([#(#keys),*]));)
        })
    }

    pub(super) fn site(&mut self, site: &[SourceSpan]) -> TokenStream {
        if !self.tables.site_numbers.contains_key(site) {
            let frame = |at: &SourceSpan| {
                let (source, offset) = (self.source(at.text), number(at.span.start));
                quote!((&#source, #offset))
            };
            let frames: Vec<_> = site.iter().map(frame).collect();
            let count = self.tables.site_numbers.len();
            if count.is_multiple_of(SITES_IN_TABLE) {
                self.tables.sites.push((self.names.upper("sites"), Vec::new()));
            }
            self.tables.sites[count / SITES_IN_TABLE].1.push(quote!(&[#(#frames),*]));
            self.tables.site_numbers.insert(site.to_vec(), count);
        }
        let index = self.tables.site_numbers[site];
        let (table, index) =
            (&self.tables.sites[index / SITES_IN_TABLE].0, number(index % SITES_IN_TABLE));
        quote!(#table[#index])
    }
}
