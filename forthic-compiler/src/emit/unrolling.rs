//! Inlines a small recursion on scalars into itself, which rustc never does. Such a function spends
//! most of its time on being called.

use proc_macro2::{Ident, TokenStream};
use quote::quote;

use super::names::Names;
use super::{Emitter, Writer};
use crate::ir::{FunctionId, FunctionKind};

/// With two calls in a body, that makes seven bodies.
const LEVELS: usize = 2;
const LARGEST: usize = 16;

#[derive(Default)]
pub(super) struct Unrolling {
    /// What the function calls in place of itself.
    pub callee: Option<Ident>,
    /// A copy counts its depth, and leaves the stack and the steps to the function that it lies in.
    pub is_copy: bool,
}

impl Emitter<'_> {
    /// Also gives the copies, of which the last calls the function itself.
    pub(super) fn unroll(&mut self, id: FunctionId, name: &Ident) -> (Unrolling, TokenStream) {
        let function = self.module.function(id);
        let gains =
            matches!(function.kind, FunctionKind::Whole { counts_depth: true, memo: None, .. })
                && function.body.size() <= LARGEST
                && function.body.callees().eq([id, id])
                && !function.parameters.is_empty()
                && function.locals.iter().all(|local| local.repr.is_bare());
        let (mut callee, mut copies) = (None, TokenStream::new());
        for _ in 0..if gains { LEVELS } else { 0 } {
            let own = self.names.snake(&format!("{name} inlined"), &Names::default());
            let unrolling = Unrolling { callee: callee.replace(own.clone()), is_copy: true };
            let copy = Writer { unrolling, ..Writer::new(self, function) }.function(&own);
            copies.extend(quote!(#[inline(always)] #copy));
        }
        (Unrolling { callee, is_copy: false }, copies)
    }
}
