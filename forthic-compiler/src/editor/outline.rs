//! What a program and its imports declare.

use forthic_runtime::Span;
use forthic_runtime::syntax::TokenKind;

use super::{Class, Index, Location, name_of};
use crate::tree::trace::{Spot, Symbol};
use crate::tree::{SourceSpan, TextId};

pub struct Declaration {
    pub name: String,
    pub class: Class,
    /// Of the name.
    pub location: Location,
    /// With the body, if it has one.
    pub extent: Span,
    pub effect: Option<String>,
}

impl Index {
    /// In the order of the files, the program's own first, and of their text.
    pub fn declarations(&self) -> Vec<Declaration> {
        let program = self.program();
        let declared = self
            .occurrences
            .all
            .iter()
            .filter(|it| it.is_declaration && it.at.span.start < it.at.span.end);
        let mut declarations = Vec::new();
        for it in declared {
            let (mut extent, mut effect) = (it.at.span, None);
            if let Symbol::Definition(id) = it.symbol {
                let header = program.trace.definitions[id.index()];
                let end = program.definitions[id.index()].end.max(header.span.end);
                let mut places =
                    self.homes.places(Spot { span: Span { end, ..header.span }, ..header });
                let holds_name = |at: &SourceSpan| {
                    at.text == it.at.text
                        && at.span.start <= extent.start
                        && extent.end <= at.span.end
                };
                extent = places.find(holds_name).map_or(extent, |at| at.span);
                effect = Some(self.analysis.effects()[id.index()].effect.clone());
            } else if let Symbol::Module(_) = it.symbol {
                extent.end = self.end_of_module(it.at.text, extent).unwrap_or(extent.end);
            }
            let (name, class) = (name_of(&it.symbol, program).to_string(), Class::of(&it.symbol));
            declarations.push(Declaration {
                name,
                class,
                location: self.location(it.at.text, it.at.span),
                extent,
                effect,
            });
        }
        declarations.dedup_by(|a, b| a.location == b.location);
        declarations
    }

    /// `None` if its `name` is inside a string, or if it is never closed.
    fn end_of_module(&self, file: TextId, name: Span) -> Option<usize> {
        let tokens = &self.homes.tokens[file.0];
        let opening = tokens.binary_search_by_key(&name.end, |token| token.span.end).ok()?;
        let mut depth = 0;
        let closing = tokens[opening..].iter().find(|token| {
            depth += match token.kind {
                TokenKind::OpenModule { .. } | TokenKind::OpenRecord => 1,
                TokenKind::CloseBrace => -1,
                _ => 0,
            };
            depth == 0
        });
        closing.map(|token| token.span.end)
    }

    /// Where the name at `offset` is declared. A string may bind it differently for each caller.
    pub fn definitions(&self, offset: usize) -> Vec<Location> {
        let symbols = self.symbols_at(offset);
        let files = self
            .program()
            .files
            .iter()
            .filter(|(name, _)| symbols.contains(&&Symbol::Module(name.clone())));
        let declared = self
            .occurrences
            .all
            .iter()
            .filter(|it| it.is_declaration && symbols.contains(&&it.symbol));
        let places = files
            .map(|&(_, file)| (file, Span::default()))
            .chain(declared.map(|it| (it.at.text, it.at.span)));
        let mut locations: Vec<_> = places.map(|(file, span)| self.location(file, span)).collect();
        locations.dedup();
        locations
    }

    /// The place of the name at `offset`, or in the token there.
    pub fn name_at(&self, offset: usize) -> Option<Span> {
        let in_token = || {
            self.occurrences
                .within(self.token_at(offset).filter(|it| it.class != Class::Data)?.span)
                .next()
        };
        self.occurrences
            .touching(Span::new(offset, offset))
            .last()
            .or_else(in_token)
            .map(|it| it.at.span)
    }

    pub(super) fn symbols_at(&self, offset: usize) -> Vec<&Symbol> {
        self.name_at(offset)
            .into_iter()
            .flat_map(|name| self.occurrences.within(name))
            .map(|it| &it.symbol)
            .collect()
    }
}
