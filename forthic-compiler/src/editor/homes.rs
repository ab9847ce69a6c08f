//! Finds the literal that each string of code, and each name in a string, is written in.
//!
//! A value does not remember where it was written. So a word's string is taken to be the nearest
//! equal literal before that word. If there is none, the string has been *passed* from elsewhere, and
//! is any equal literal that has no other use.

use std::rc::Rc;

use foldhash::{HashMap, HashSet};
use forthic_runtime::machine::builtin::Role;
use forthic_runtime::syntax::{Token, TokenKind, characters_of, string_of};
use forthic_runtime::{Source, Span, Text, words};

use crate::tree::trace::{Event, Spot};
use crate::tree::{Program, SourceSpan, TextId};

/// A literal that lies more words before its user than this counts as passed.
const MOST_WORDS_BETWEEN: usize = 16;

/// Where a text stands in a file.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) struct Home {
    pub file: TextId,
    /// For each offset in a string, its end included, that in the file.
    offsets: Option<Rc<[usize]>>,
}

impl Home {
    pub fn place(&self, span: Span) -> SourceSpan {
        let span = self.offsets.as_ref().map_or(span, |it| Span::new(it[span.start], it[span.end]));
        SourceSpan { text: self.file, span }
    }

    /// That of the string which `token`, of the text at this home, pushes.
    fn of_literal(&self, source: &Source, token: Span, content: Span) -> Self {
        let bytes = characters_of(source, token, content)
            .flat_map(|(offset, it)| std::iter::repeat_n(offset, it.len_utf8()));
        let in_file = |offset| self.place(Span::new(offset, offset)).span.start;
        Self { file: self.file, offsets: Some(bytes.chain([content.end]).map(in_file).collect()) }
    }
}

/// A string or a dot symbol in a text.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Literal {
    token: SourceSpan,
    content: Span,
}

pub(super) struct Found {
    pub homes: Vec<Home>,
    pub is_passed: bool,
}

#[derive(Default)]
pub(super) struct Homes {
    /// Indexed by [`TextId`].
    pub tokens: Vec<Vec<Token>>,
    /// For each run. A string that was put together has none.
    of_runs: Vec<Vec<Home>>,
    /// Each text that is written somewhere, with that place.
    pub written: Vec<(TextId, Home)>,
    /// The literals that a passed string may come from.
    unclaimed: HashMap<Text, Vec<Home>>,
}

impl Homes {
    pub fn new(program: &Program) -> Self {
        let tokens = program
            .texts
            .iter()
            .map(|text| text.tokens(0).filter(|it| it.kind != TokenKind::UnclosedText).collect());
        let mut this = Self { tokens: tokens.collect(), ..Self::default() };
        let trace = &program.trace;
        let run =
            trace.runs.iter().filter_map(|run| Some((run.runner?, program.text(run.text).text())));
        let named = trace.events.iter().filter_map(|(spot, event)| match event {
            Event::IsGiven(name, _) | Event::Exports(name, _) => Some((*spot, name.as_str())),
            Event::Is(_) | Event::Fills(..) | Event::Dynamic(_) => None,
        });
        let uses: HashSet<_> = run.chain(named).collect();
        let claimed: HashSet<Literal> = uses
            .into_iter()
            .flat_map(|(user, text)| this.literals_before(program, user, &|it| it == text))
            .collect();

        let mut seen = HashSet::default();
        for run in &trace.runs {
            let homes = match run.runner {
                None => vec![Home { file: run.text, offsets: None }],
                Some(runner) => this.find(program, runner, program.text(run.text).text()).homes,
            };
            for home in homes.iter().filter(|&home| seen.insert((run.text, home.clone()))) {
                this.add_text(program, run.text, home, &claimed);
            }
            this.of_runs.push(homes);
        }
        this
    }

    fn add_text(
        &mut self,
        program: &Program,
        text: TextId,
        home: &Home,
        claimed: &HashSet<Literal>,
    ) {
        let (source, tokens) = (program.text(text), &self.tokens[text.0]);
        let takes_data = |next: &Token| {
            let word = words::find(source.slice(next.span), program.dialect());
            word.is_some_and(|word| {
                let passes_on =
                    matches!(word.role, Role::Shuffle(_) | Role::Phrase(_) | Role::SetScreen)
                        || word.updates();
                !(word.runs_code || passes_on || matches!(word.name, "DEFAULT" | "IF"))
            })
        };
        for (index, token) in tokens.iter().enumerate() {
            let TokenKind::Text { content } = token.kind else { continue };
            let literal = Literal { token: SourceSpan { text, span: token.span }, content };
            if !claimed.contains(&literal) && !tokens.get(index + 1).is_some_and(takes_data) {
                let string = Text::from(&*string_of(source, token.span, content));
                self.unclaimed
                    .entry(string)
                    .or_default()
                    .push(home.of_literal(source, token.span, content));
            }
        }
        self.written.push((text, home.clone()));
    }

    /// The nearest literal before `user` that `fits`, and the others with no word between.
    fn literals_before(
        &self,
        program: &Program,
        user: Spot,
        fits: &dyn Fn(&str) -> bool,
    ) -> Vec<Literal> {
        let text = program.trace.runs[user.run.0].text;
        let (source, tokens) = (program.text(text), &self.tokens[text.0]);
        let (mut found, mut words) = (Vec::new(), 0);
        for token in
            tokens[..tokens.partition_point(|it| it.span.start < user.span.start)].iter().rev()
        {
            match token.kind {
                TokenKind::Text { content } if fits(&string_of(source, token.span, content)) => {
                    found.push(Literal { token: SourceSpan { text, span: token.span }, content })
                }
                TokenKind::Name if found.is_empty() && words < MOST_WORDS_BETWEEN => words += 1,
                TokenKind::Name | TokenKind::Define { .. } | TokenKind::Semicolon => break,
                _ => {}
            }
        }
        found
    }

    /// The homes of the nearest literals before `user` that `fit`.
    pub fn near(
        &self,
        program: &Program,
        user: Spot,
        fits: &dyn Fn(&str) -> bool,
    ) -> Vec<(Text, Home)> {
        let at_each_home = |Literal { token, content }| {
            let source = program.text(token.text);
            let string = Text::from(&*string_of(source, token.span, content));
            self.of_runs[user.run.0]
                .iter()
                .map(move |home| (string.clone(), home.of_literal(source, token.span, content)))
        };
        self.literals_before(program, user, fits).into_iter().flat_map(at_each_home).collect()
    }

    /// Where the `string` that `user` is given may be written.
    pub fn find(&self, program: &Program, user: Spot, string: &str) -> Found {
        let near: Vec<_> = self
            .near(program, user, &|it| it == string)
            .into_iter()
            .map(|(_, home)| home)
            .collect();
        let is_passed = near.is_empty();
        let homes = if is_passed {
            self.unclaimed.get(&Text::from(string)).cloned().unwrap_or_default()
        } else {
            near
        };
        Found { homes, is_passed }
    }

    pub fn places(&self, spot: Spot) -> impl Iterator<Item = SourceSpan> {
        self.of_runs[spot.run.0].iter().map(move |home| home.place(spot.span))
    }

    /// The place of `spot`, or else that of the word which runs it.
    pub fn nearest_place(&self, program: &Program, spot: Spot) -> SourceSpan {
        let mut outwards =
            std::iter::successors(Some(spot), |spot| program.trace.runs[spot.run.0].runner);
        outwards.find_map(|spot| self.places(spot).next()).unwrap_or_default()
    }
}
