//! Each place in the files where a symbol is named.

use foldhash::HashMap;
use forthic_runtime::Span;
use forthic_runtime::machine::dictionary::VariableId;

use super::homes::Homes;
use super::name_of;
use crate::tree::trace::{Event, Spot, Symbol};
use crate::tree::{Program, Reason, SourceSpan, TextId};

pub(super) struct Occurrence {
    /// The name, without a module's prefix or a memo's `!`.
    pub at: SourceSpan,
    pub symbol: Symbol,
    pub is_declaration: bool,
}

/// Why the occurrences of a symbol may not be all, or not all its own.
pub(super) enum Obscurity {
    /// Its name is in a string that is put together, or that any of several literals may be.
    Untraced(Symbol),
    Dynamic(Reason),
}

#[derive(Default)]
pub(super) struct Occurrences {
    /// In the order of the files and their text.
    pub all: Vec<Occurrence>,
    pub obscurities: Vec<(SourceSpan, Obscurity)>,
}

struct Collector<'a> {
    program: &'a Program,
    homes: &'a Homes,
    /// Each instance has its own cell for a local. One of those stands for all.
    locals: HashMap<VariableId, VariableId>,
    /// Whether each variable has been declared.
    is_declared: Vec<bool>,
    found: Occurrences,
}

impl Occurrences {
    pub fn new(program: &Program, homes: &Homes) -> Self {
        let (mut firsts, mut locals) = (HashMap::default(), HashMap::default());
        for instance in &program.instances {
            for &cell in &instance.locals {
                let name = &program.variables[cell.index()].name;
                locals.insert(cell, *firsts.entry((instance.definition, name)).or_insert(cell));
            }
        }
        let is_declared = vec![false; program.variables.len()];
        let mut collector =
            Collector { program, homes, locals, is_declared, found: Self::default() };
        program.trace.events.iter().for_each(|(spot, event)| collector.event(*spot, event));

        let mut this = collector.found;
        this.all.sort_by_key(|it| (it.at.text.0, it.at.span, !it.is_declaration));
        this.all.dedup_by(|a, b| (a.at, &a.symbol) == (b.at, &b.symbol));
        this
    }

    /// Those of the program's own file that touch `span`.
    pub fn touching(&self, span: Span) -> impl Iterator<Item = &Occurrence> {
        let is_own = |it: &Occurrence| it.at.text == TextId::default();
        let first = self.all.partition_point(|it| is_own(it) && it.at.span.end < span.start);
        self.all[first..].iter().take_while(move |it| is_own(it) && it.at.span.start <= span.end)
    }

    pub fn within(&self, span: Span) -> impl Iterator<Item = &Occurrence> {
        self.touching(span)
            .filter(move |it| span.start <= it.at.span.start && it.at.span.end <= span.end)
    }
}

impl Collector<'_> {
    fn event(&mut self, spot: Spot, event: &Event) {
        match event {
            Event::Is(symbol) => self.token(spot, symbol),
            Event::IsGiven(name, symbol) => {
                let declares = match symbol {
                    Symbol::Variable(id) => !std::mem::replace(
                        &mut self.is_declared[self.locals.get(id).unwrap_or(id).index()],
                        true,
                    ),
                    Symbol::Definition(_) | Symbol::Constant(_) => true,
                    Symbol::Module(_) | Symbol::Builtin(_) | Symbol::Host(_) => false,
                };
                self.string(spot, name, symbol, declares)
            }
            Event::Exports(name, module) => {
                if let Some(symbol) =
                    self.program.dictionary.word_in(*module, name).and_then(Symbol::of)
                {
                    self.string(spot, name, &symbol, false);
                }
            }
            Event::Fills(name, variable) => {
                let templates =
                    self.homes.near(self.program, spot, &|text| holes(text, name).next().is_some());
                let places = templates
                    .iter()
                    .flat_map(|(text, home)| holes(text, name).map(|hole| home.place(hole)));
                self.add(spot, places.collect(), &Symbol::Variable(*variable), false)
            }
            Event::Dynamic(reason) => self.obscure(spot, Obscurity::Dynamic(*reason)),
        }
    }

    fn token(&mut self, spot: Spot, symbol: &Symbol) {
        let token = self.program.text(self.program.trace.runs[spot.run.0].text).slice(spot.span);
        let name = name_of(symbol, self.program);
        // A built-in word may go by an alias.
        let part = token.rfind(name.as_str()).filter(|_| !matches!(symbol, Symbol::Builtin(_)));
        let span = part.map_or(spot.span, |start| {
            Span::new(start, start + name.len()).shifted(spot.span.start)
        });
        let declares = match symbol {
            Symbol::Definition(id) => self.program.trace.definitions[id.index()] == spot,
            Symbol::Module(_) => true,
            Symbol::Variable(_) | Symbol::Constant(_) | Symbol::Builtin(_) | Symbol::Host(_) => {
                false
            }
        };
        self.add(spot, self.homes.places(Spot { span, ..spot }).collect(), symbol, declares);
    }

    fn string(&mut self, user: Spot, name: &str, symbol: &Symbol, declares: bool) {
        let found = self.homes.find(self.program, user, name);
        if found.is_passed && found.homes.len() > 1 {
            self.obscure(user, Obscurity::Untraced(self.canonical(symbol)));
        }
        self.add(
            user,
            found.homes.iter().map(|home| home.place(Span::new(0, name.len()))).collect(),
            symbol,
            declares,
        );
    }

    fn add(&mut self, spot: Spot, places: Vec<SourceSpan>, symbol: &Symbol, is_declaration: bool) {
        let symbol = self.canonical(symbol);
        if places.is_empty() {
            self.obscure(spot, Obscurity::Untraced(symbol.clone()));
        }
        self.found.all.extend(places.into_iter().map(|at| Occurrence {
            at,
            symbol: symbol.clone(),
            is_declaration,
        }));
    }

    fn canonical(&self, symbol: &Symbol) -> Symbol {
        let Symbol::Variable(id) = symbol else { return symbol.clone() };
        Symbol::Variable(*self.locals.get(id).unwrap_or(id))
    }

    fn obscure(&mut self, spot: Spot, obscurity: Obscurity) {
        self.found.obscurities.push((self.homes.nearest_place(self.program, spot), obscurity));
    }
}

/// Where `template` has `name` after a dot or a `${`.
fn holes(template: &str, name: &str) -> impl Iterator<Item = Span> {
    let is_hole = |&(start, name): &(usize, &str)| {
        let (before, after) = (&template[..start], &template[start + name.len()..]);
        let is_dotted = before
            .strip_suffix('.')
            .is_some_and(|it| it.chars().next_back().is_none_or(char::is_whitespace));
        let is_braced = before
            .trim_end_matches(['.', ' '])
            .strip_suffix("${")
            .is_some_and(|it| !it.ends_with('\\'));
        let has_braces = template.contains("${");
        (if has_braces { is_braced } else { is_dotted })
            && !after.starts_with(|it: char| it.is_alphanumeric() || "_-".contains(it))
    };
    template
        .match_indices(name)
        .filter(is_hole)
        .map(|(start, name)| Span::new(start, start + name.len()))
}
