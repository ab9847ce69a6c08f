//! Runs the program abstractly, to learn what each name and string will mean.
//!
//! The top level is followed in order with a real [`Dictionary`]. A definition is followed where it
//! is called, once for each kind of caller, and a literal string where a word runs it. What cannot
//! be known becomes a [`StepKind::Dynamic`].

mod assumptions;
mod branches;
mod builtins;
mod calls;
mod catching;
mod closures;
mod declarations;
mod embedding;
mod files;
mod folding;
mod hosts;
mod instances;
mod literals;
mod locals;
mod lookup;
mod loops;
mod memos;
mod options;
mod parsed;
mod presets;
mod repetition;
mod scopes;
mod state;
mod summary;
mod typing;
mod underflow;
mod variables;
mod walk;

use std::collections::{BTreeSet, HashMap, HashSet};
use std::rc::Rc;

use forthic_runtime::embed::BUILT_IN;
use forthic_runtime::machine::dictionary::{DefinitionId, Dictionary, VariableId};
use forthic_runtime::syntax::imports_io;
use forthic_runtime::{Dialect, Source, SourceRef, Text, words};

use self::assumptions::Assumptions;
use self::folding::Fuel;
use self::state::{Context, Flags, State};
use self::walk::{Walk, Walked};
use crate::hosts::Hosts;
use crate::settings::{ModuleFinder, Settings};
use crate::tree::trace::Trace;
use crate::tree::{
    Abstract, DefinitionInfo, Entry, Origin, Presets, Problem, Program, SourceSpan, Stack, TextId,
    VariableInfo,
};

/// What the walks over all bodies share.
#[derive(Default)]
struct Resolver {
    dictionary: Dictionary,
    texts: Vec<SourceRef>,
    strings: HashMap<Text, TextId>,
    definitions: Vec<DefinitionInfo>,
    variables: Vec<VariableInfo>,
    hosts: Rc<Hosts>,
    is_async: Option<bool>,
    /// What trusted modules have been imported as.
    trusted_prefixes: Vec<Text>,
    modules: Option<ModuleFinder>,
    files: Vec<(Text, TextId)>,
    /// The modules whose files are being walked, outermost first.
    loading_files: Vec<(Text, TextId)>,
    /// Whether `$name` stands for a Rust variable.
    may_capture: bool,
    captures: Vec<(VariableId, SourceSpan)>,
    presets: Presets,
    instances: instances::Instances,
    typing: typing::Tables,

    watched: BTreeSet<Text>,
    /// The names that have been exported since the last import.
    unwatched_exports: Vec<Text>,
    /// The names that the strings in cached instances have looked up.
    consulted: HashSet<Text>,
    /// The variables that the top level has made for certain.
    declared: HashSet<VariableId>,
    /// The app module's variables that something reads, and that nothing has made so far.
    awaited: HashMap<Text, VariableId>,
    locals: locals::Locals,
    local_names: BTreeSet<Text>,
    /// What is known about the value of each constant.
    constants: HashMap<VariableId, Abstract>,
    /// The types of each memo that has been used.
    memos: HashMap<VariableId, Abstract>,
    /// The variables that were taken to hide a name without harm, as nothing looks it up.
    hiding: BTreeSet<Text>,
    fuel: Fuel,
    loading_screens: Vec<Text>,
    /// How many definitions have been offered to dynamic code.
    linked: usize,
    string_depth: usize,
    /// Whether the outermost string has turned out to run itself.
    is_runaway: bool,
    /// How many unknown names have had a similar one looked for.
    searches: usize,

    trace: Trace,
    assumed: Assumptions,
}

impl Resolver {
    fn dialect(&self) -> Dialect {
        self.dictionary.dialect()
    }

    /// Records the cell that the dictionary has just made, which is no variable.
    fn describe_cell(&mut self, name: Text, declared_at: SourceSpan) {
        self.variables.push(VariableInfo { name, declared_at, is_variable: false });
    }

    fn text_of_string(&mut self, code: &Text) -> TextId {
        *self.strings.entry(code.clone()).or_insert_with(|| {
            self.texts.push(Source::string(code.as_str()).or_in(self.dictionary.dialect()).into());
            TextId(self.texts.len() - 1)
        })
    }
}

/// `inputs` is how many values the program may find on the stack.
pub fn resolve(source: Source, settings: &Settings, inputs: usize) -> Program {
    let source = SourceRef::from(source.or_in(settings.dialect));
    // The host of a machine that lives on may refresh a memo from anywhere.
    let mut assumed = Assumptions::default();
    assumed.memos_vary = settings.shares_vm || settings.has_entries;
    loop {
        match resolve_assuming(&source, settings, inputs, assumed.clone()) {
            (program, found) if found == assumed => return program,
            (_, found) => assumed = found,
        }
    }
}

fn resolve_assuming(
    source: &SourceRef,
    settings: &Settings,
    inputs: usize,
    assumed: Assumptions,
) -> (Program, Assumptions) {
    let hosts = settings.machine.as_ref().map_or_else(|| settings.hosts.clone(), Hosts::of_machine);
    let mut resolver = Resolver {
        dictionary: Dictionary::new(source.dialect(), BUILT_IN),
        texts: vec![source.clone()],
        hosts: hosts.into(),
        modules: settings.modules.clone(),
        is_async: settings.is_async,
        assumed,
        fuel: Fuel::new(),
        may_capture: settings.captures,
        trace: Trace { is_on: settings.is_traced, ..Trace::default() },
        ..Resolver::default()
    };
    resolver.fuel.add_for(source.text());
    match &settings.machine {
        Some(machine) => resolver.start_from(machine),
        None => resolver.add_hosts(),
    }
    resolver.expect_presets(&settings.presets);
    let find =
        |name: &str, importer: Option<&str>| settings.modules.as_ref()?(name, importer).ok()?;
    let enables_io = settings.is_standalone && imports_io(source, &find);
    // Only running can tell whether the host of a machine has added it.
    if enables_io || settings.shares_vm || settings.has_entries {
        resolver.dictionary.set_io_words(words::GATED);
    }
    let start = State::new(Stack::at_start(inputs), Context::default());
    let mut walk = Walk::new(&mut resolver, start, true);
    if settings.shares_vm {
        walk.inherit();
    }
    walk.text(TextId::default());
    walk.check_ending();
    let entries = if settings.has_entries { walk.entry_points() } else { Vec::new() };
    let Walked { body: main, state: end, .. } = walk.finish(Origin::Text(TextId::default()));

    if settings.is_standalone {
        resolver.list_presettable();
    }
    let (mut found, watched) = (resolver.assumed.clone(), resolver.watched.clone());
    let looked_up =
        if source.dialect().rules().has_locals { &resolver.local_names } else { &watched };
    found.note_looked_up(resolver.hiding.intersection(looked_up));
    // Dynamic code may refresh a memo where its strings mean something else.
    found.memos_vary |=
        main.side_effects.is_dynamic && resolver.memos.values().any(Abstract::is_typed);
    let presets = resolver.presets.clone();
    for index in 0..resolver.definitions.len() {
        resolver.sample(DefinitionId::from_index(index));
    }
    let program = Program {
        main,
        stack: end.stack,
        inherited_variables: settings.machine.as_ref().map_or(0, |it| it.variables.len()),
        instances: resolver.instances.into_finished(&resolver.locals),
        local_names: resolver.local_names,
        texts: resolver.texts,
        dictionary: resolver.dictionary,
        definitions: resolver.definitions,
        variables: resolver.variables,
        watched,
        counts_words: found.counts_words,
        shares_vm: settings.shares_vm,
        is_standalone: settings.is_standalone,
        enables_io,
        files: resolver.files,
        captures: resolver.captures,
        presets,
        entries,
        hosts: resolver.hosts,
        trace: resolver.trace,
    };
    (program, found)
}

impl Walk<'_> {
    fn check_ending(&mut self) {
        if let Flags::Known(flags) = self.state.context.flags.clone() {
            flags
                .into_iter()
                .for_each(|flag| self.report_at(flag.at, Problem::UnreadFlag { reader: None }));
        }
        if self.state.stack.entries.iter().filter_map(Entry::value).any(Abstract::is_mark) {
            self.report(Problem::UnclosedArray);
        }
        if self.state.context.scope != Context::default().scope {
            self.report(Problem::UnclosedModule);
        }
    }
}
