//! The program's plan, and the projections in it.

use forthic_runtime::Text;
use proc_macro2::TokenStream;
use quote::quote;

use super::Emitter;
use crate::ir::{Projection, ProjectionId};

impl Emitter<'_> {
    /// Only a process of its own reads inputs. Its `main` may be one that asks for no plan.
    pub(super) fn plan(&mut self) -> Option<TokenStream> {
        self.program.is_standalone.then(|| {
            let (streams, is_independent) = (self.module.streams(), self.module.rounds_are_independent);
            let inputs = self.module.projections.inputs.iter().map(|&id| self.projection(id));
            quote! {
                #[allow(dead_code)]
                pub static PLAN: Plan = Plan { inputs: &[#(#inputs),*], streams: #streams, rounds_are_independent: #is_independent };
            }
        })
    }

    /// What the program can observe of each Rust variable.
    pub(super) fn captured(&mut self) -> Option<TokenStream> {
        let (count, inputs) = (self.program.captures.len(), &self.module.projections.inputs);
        let ids = (0..count).rev().map(|depth| inputs.get(depth).copied());
        let each: Vec<_> =
            ids.map(|id| self.projection(id.unwrap_or(ProjectionId::WHOLE))).collect();
        (count > 0).then(|| quote!(pub static CAPTURED: [&Projection; #count] = [#(#each),*];))
    }

    /// A `&'static Projection`.
    pub(super) fn projection(&mut self, id: ProjectionId) -> TokenStream {
        if id == ProjectionId::WHOLE {
            return quote!(&Projection::Whole);
        } else if let Some(name) = self.tables.projections.get(&id) {
            return quote!(&#name);
        }
        // It has its name first, since it may lead back to itself.
        let name = self.names.upper("loaded");
        self.tables.projections.insert(id, name.clone());
        let Projection { items, fields, others } = self.module.projections.get(id);
        let mut projection = self.parts(fields, *others);
        if items.is_some() && items != others {
            let array = self.parts(&[], *items);
            projection = quote!(Projection::ByKind { array: &#array, record: &#projection });
        }
        self.tables.items.extend(quote!(static #name: Projection = #projection;));
        quote!(&#name)
    }

    fn parts(
        &mut self,
        fields: &[(Text, ProjectionId)],
        others: Option<ProjectionId>,
    ) -> TokenStream {
        let others = match others {
            Some(ProjectionId::WHOLE) if fields.is_empty() => return quote!(Projection::Whole),
            Some(id) => {
                let others = self.projection(id);
                quote!(Some(#others))
            }
            None => quote!(None),
        };
        let fields = fields.iter().map(|(name, id)| {
            let (name, field) = (name.as_str(), self.projection(*id));
            quote!((#name, #field))
        });
        quote!(Projection::Parts { fields: &[#(#fields),*], others: #others })
    }
}
