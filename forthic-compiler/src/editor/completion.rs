//! What may be typed at a place.

use std::collections::BTreeSet;

use forthic_runtime::machine::builtin::{Role, Word};
use forthic_runtime::machine::dictionary::{Action, ScopeId};
use forthic_runtime::value::Types;
use forthic_runtime::{Span, Text, words};

use super::{Class, Description, Index, Token};
use crate::infer::snapshots::Moment;
use crate::sketch::Sketch;
use crate::tree::TextId;
use crate::tree::trace::Symbol;

/// How far the brackets around a literal are looked for.
const MOST_NEIGHBOURS: usize = 64;

pub struct Completion {
    pub name: String,
    pub class: Class,
    /// The text that it replaces.
    pub span: Span,
    pub description: Description,
}

/// What the literals in an array are for.
enum Listing {
    Modules,
    /// Of this word, once that is written.
    Options(Option<String>),
    Other,
}

impl Index {
    /// The likeliest kind comes first. `files` are the modules that lie in the program's folders.
    pub fn completions(&self, offset: usize, files: &[String]) -> Vec<Completion> {
        let reached = self.tokens.partition_point(|token| token.span.start < offset);
        let typed = reached.checked_sub(1).filter(|&index| offset <= self.tokens[index].span.end);
        let Some(index) = typed else { return self.words(Span::new(offset, offset)) };
        let token = &self.tokens[index];
        match (token.class, token.content) {
            (Class::Comment, _) => Vec::new(),
            (_, Some(content)) if offset <= content.end => {
                self.in_literal(index, content, offset.max(content.start), files)
            }
            (_, Some(_)) => Vec::new(),
            (Class::Definition, _) if token.is_declaration => Vec::new(),
            (Class::Module, _) => offers(self.module_names(files), Class::Module, token.span),
            (Class::Quote | Class::Bracket | Class::Keyword, _) => {
                self.words(Span::new(offset, offset))
            }
            _ if self.source().slice(token.span) == "." => {
                self.in_literal(index, Span::new(offset, offset), offset, files)
            }
            _ => self.words(token.span),
        }
    }

    fn in_literal(
        &self,
        index: usize,
        content: Span,
        offset: usize,
        files: &[String],
    ) -> Vec<Completion> {
        let (token, typed) =
            (&self.tokens[index], self.source().slice(Span { end: offset, ..content }));
        let after = |marks: &[char]| Span {
            start: content.start + typed.rfind(marks).map_or(0, |mark| mark + 1),
            end: offset,
        };
        let variables = |span| offers(self.variable_names(token.span), Class::Variable, span);
        if typed.rsplit_once("${").is_some_and(|(_, name)| !name.contains('}')) {
            return variables(after(&['{']));
        }
        let listing = self.listing_around(index);
        match &listing {
            Some(Listing::Modules) => {
                return offers(self.module_names(files), Class::Module, content);
            }
            Some(Listing::Options(word)) => {
                return offers(self.option_names(word.as_deref()), Class::Field, content);
            }
            Some(Listing::Other) | None => {}
        }
        // A path for `JQ@` has its fields between dots.
        let path: Vec<_> = typed.split(['.', '[', ']']).collect();
        let name = if path.len() > 1 { after(&['.', '[', ']']) } else { content };
        let fields = offers(self.field_names(token, &path[..path.len() - 1]), Class::Field, name);
        let is_last = self.closed_at == Some(content.end) || self.is_last_on_line(index);
        let mut all = if self.source().slice(token.span).starts_with('.') {
            variables(content)
        } else {
            Vec::new()
        };
        all.extend(fields);
        // Until a word takes it, the string may yet be anything.
        if is_last && listing.is_some() {
            all.extend(offers(self.module_names(files), Class::Module, content));
        } else if is_last {
            all.extend(self.words(after(&[' ', '\n', '[', '"', '\''])));
        }
        all
    }

    fn is_last_on_line(&self, index: usize) -> bool {
        self.tokens.get(index + 1).is_none_or(|next| {
            matches!(next.class, Class::Keyword | Class::Comment)
                || self
                    .source()
                    .slice(Span::new(self.tokens[index].span.end, next.span.start))
                    .contains('\n')
        })
    }

    /// `None` if the token at `index` is in no array.
    fn listing_around(&self, index: usize) -> Option<Listing> {
        let text = |token: &Token| self.source().slice(token.span);
        let is_item = |token: &&Token| {
            token.content.is_some()
                || !matches!(token.class, Class::Bracket | Class::Keyword | Class::Quote)
        };
        self.tokens[..index]
            .iter()
            .rev()
            .take(MOST_NEIGHBOURS)
            .find(|it| !is_item(it))
            .filter(|it| text(it) == "[")?;
        let following = self.tokens[index..].iter().take(MOST_NEIGHBOURS).skip_while(is_item);
        let mut names = following.skip_while(|it| text(it) == "]").map(text);
        Some(
            match names
                .next()
                .and_then(|name| words::find(name, self.program().dialect()))
                .map(|word| word.role)
            {
                Some(Role::Import { .. }) => Listing::Modules,
                Some(Role::Options) => Listing::Options(names.next().map(str::to_owned)),
                _ => Listing::Other,
            },
        )
    }

    fn module_names(&self, files: &[String]) -> BTreeSet<String> {
        let program = self.program();
        let built_in = words::module_names(program.dialect()).map(str::to_owned);
        let own = program
            .dictionary
            .visible_modules()
            .filter(|name| !name.contains(' '))
            .map(Text::to_string);
        built_in.chain(own).chain(files.iter().cloned()).collect()
    }

    fn option_names(&self, word: Option<&str>) -> BTreeSet<String> {
        let (program, dialect) = (self.program(), self.program().dialect());
        let of_built_in = |word: &Word| word.options.iter().map(|&name| name.to_owned());
        match word.map(|name| program.dictionary.bind_name(name)) {
            Some(Action::Builtin(word)) if !word.options.is_empty() => of_built_in(word).collect(),
            Some(Action::Host(id)) => {
                program.hosts.words[id.index()].options.iter().cloned().collect()
            }
            _ => words::names(dialect)
                .filter_map(|name| words::find(name, dialect))
                .flat_map(of_built_in)
                .collect(),
        }
    }

    /// Those that are named anywhere but at `typed`.
    fn variable_names(&self, typed: Span) -> BTreeSet<String> {
        let others = self.occurrences.all.iter().filter(|it| {
            it.at.text != TextId::default() || !typed.range().contains(&it.at.span.start)
        });
        let variables = others.filter(|it| matches!(it.symbol, Symbol::Variable(_)));
        variables.map(|it| self.program().text(it.at.text).slice(it.at.span).to_owned()).collect()
    }

    /// Those of the nearest record on the stack before `token`, or else any that a sample has.
    fn field_names(&self, token: &Token, path: &[&str]) -> Vec<String> {
        let values = self.snapshot(token, Moment::Before).map_or(&[][..], |it| &it.values);
        let keys = values
            .iter()
            .skip_while(|it| it.types != Types::MARK)
            .filter_map(Sketch::text)
            .map(Text::as_str);
        let follow =
            |record: Sketch, key: &str| record.field(key).and_then(record_in).unwrap_or(record);
        if let Some(record) = values.iter().rev().find_map(record_in) {
            return keys
                .chain(path.iter().copied())
                .fold(record, follow)
                .field_names()
                .map(str::to_owned)
                .collect();
        }
        let mut names = BTreeSet::new();
        let mut records: Vec<_> = self
            .analysis
            .samples
            .start
            .samples
            .iter()
            .filter_map(|(_, it)| record_in(it))
            .collect();
        while let Some(record) = records.pop() {
            names.extend(record.field_names().map(str::to_owned));
            records.extend(record.fields.iter().filter_map(|(_, value)| record_in(value)));
        }
        names.into_iter().collect()
    }

    /// The program's own names, and then the built-in words.
    fn words(&self, span: Span) -> Vec<Completion> {
        let mut dictionary = self.program().dictionary.clone();
        dictionary.set_scope(self.scope_at(span.start));
        let own: BTreeSet<&str> = dictionary.visible_names().map(Text::as_str).collect();
        let built_in: BTreeSet<&str> =
            words::names(dictionary.dialect()).filter(|name| !own.contains(name)).collect();
        let offer = |&name: &&str| {
            let symbol = Symbol::of(&dictionary.bind_name(name));
            let description =
                symbol.as_ref().map(|it| self.describe_symbol(it)).unwrap_or_default();
            Completion {
                name: name.to_owned(),
                class: symbol.as_ref().map_or(Class::Builtin, Class::of),
                span,
                description,
            }
        };
        own.iter().chain(&built_in).map(offer).collect()
    }

    /// The modules that are open at `offset`, going by the definitions in the same braces.
    fn scope_at(&self, offset: usize) -> ScopeId {
        let mut modules = self.declarations().into_iter().filter(|it| it.class == Class::Module);
        let is_own =
            |it: &super::Declaration| Some(it.location.file.as_str()) == self.source().name();
        let Some(module) = modules.rfind(|it| is_own(it) && it.extent.range().contains(&offset))
        else {
            return ScopeId::default();
        };
        let mut definitions = self.program().definitions.iter();
        let inside = definitions.find(|it| {
            it.at.text == TextId::default() && module.extent.range().contains(&it.at.span.start)
        });
        inside.map(|it| it.scope).unwrap_or_default()
    }
}

/// The record with fields that `value` is, or that it holds.
fn record_in(value: &Sketch) -> Option<Sketch> {
    let mut inwards =
        std::iter::successors(Some(value.clone()), |it| it.item.clone().or(it.others.clone()));
    inwards.find(|it| !it.fields.is_empty())
}

fn offers(names: impl IntoIterator<Item = String>, class: Class, span: Span) -> Vec<Completion> {
    names
        .into_iter()
        .map(|name| Completion { name, class, span, description: Description::default() })
        .collect()
}
