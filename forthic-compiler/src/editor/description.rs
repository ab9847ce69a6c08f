//! What there is to say about a token.

use forthic_runtime::Span;
use forthic_runtime::machine::builtin::Word;

use super::{Class, Index, name_of};
use crate::infer::snapshots::Moment;
use crate::tree::trace::Symbol;

#[derive(Default)]
pub struct Description {
    pub span: Span,
    /// A name with its effect, or with what it is.
    pub heading: Option<String>,
    /// The comment above a definition.
    pub comment: String,
    /// Its declaration, if it is a built-in word.
    pub word: Option<&'static Word>,
    /// The shapes on the stack before and after it, deepest first.
    pub stacks: Option<[Vec<String>; 2]>,
}

impl Index {
    pub fn describe(&self, offset: usize) -> Option<Description> {
        let token = self
            .token_at(offset)
            .filter(|token| !matches!(token.class, Class::Comment | Class::Keyword))?;
        let is_here = |span: Span| token.class != Class::Data || span.range().contains(&offset);
        let named = self.occurrences.within(token.span).find(|it| is_here(it.at.span));
        let shapes = |moment| self.snapshot(token, moment).map(|it| it.shapes());
        let is_header = token.is_declaration && token.content.is_none();
        let stacks = shapes(Moment::Before)
            .zip(shapes(Moment::After))
            .filter(|_| !is_header)
            .map(Into::into);
        let about = named.map(|it| self.describe_symbol(&it.symbol));
        (about.is_some() || stacks.is_some()).then(|| Description {
            span: token.span,
            stacks,
            ..about.unwrap_or_default()
        })
    }

    pub(super) fn describe_symbol(&self, symbol: &Symbol) -> Description {
        let (name, mut description) = (name_of(symbol, self.program()), Description::default());
        description.heading = Some(match symbol {
            Symbol::Definition(id) => {
                let header = self
                    .homes
                    .nearest_place(self.program(), self.program().trace.definitions[id.index()]);
                description.comment =
                    self.program().text(header.text).comment_above(header.span.start);
                format!("{name} {}", self.analysis.effects()[id.index()].effect)
            }
            Symbol::Builtin(word) => {
                description.word = Some(word);
                format!("{name} {}", word.effect)
            }
            Symbol::Host(id) => format!("{name} {}", self.program().hosts.words[id.index()].effect),
            Symbol::Variable(_) => format!("variable {name}"),
            Symbol::Constant(_) => format!("constant {name}"),
            Symbol::Module(_) => format!("module {name}"),
        });
        description
    }
}
