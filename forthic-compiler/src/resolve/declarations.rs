//! Definitions, imports and screens: what changes the dictionary.

use forthic_runtime::embed::hints::{closest, is_same_word};
use forthic_runtime::machine::builtin::{Role, Word};
use forthic_runtime::machine::dictionary::{
    Action, Definition, DefinitionId, Op, ScopeId, imports,
};
use forthic_runtime::{Error, ErrorKind, Result, SourceRef, Text, Value, syntax, words};

use super::state::Context;
use super::walk::Walk;
use crate::tree::trace::{Event, Symbol};
use crate::tree::{
    Abstract, Declaration, DefinitionInfo, Problem, Reason, SourceSpan, Step, StepKind, TextId,
};

impl Walk<'_> {
    /// Remembers that `op` was bound now, and reports it if it could not be.
    pub(super) fn note_binding(&mut self, op: &Op, is_late: bool) {
        let at = SourceSpan { span: op.span, ..self.at };
        self.resolver.note_capture(&op.action, at);
        let token = self.resolver.texts[at.text.0].slice(op.span);
        let name =
            Text::from(if let Action::OpenModule(_) = op.action { &token[1..] } else { token });
        self.resolver.trace.move_to(at);
        self.resolver.trace.note(|| match op.action {
            Action::OpenModule(_) | Action::OpenNewModule => {
                Some(Event::Is(Symbol::Module(name.clone())))
            }
            _ => Symbol::of(&op.action).map(Event::Is),
        });
        match &op.action {
            Action::Fail(error) if self.is_trusted(at, error) => {
                let is_bare = self.resolver.trusted_prefixes.iter().any(|prefix| prefix.is_empty());
                let similar = is_bare.then(|| self.similar_name(&name)).flatten();
                if let Some(similar) = similar.filter(|it| !is_same_word(it, &name)) {
                    self.report_at(at, Problem::NearKnownWord { similar });
                }
            }
            Action::Fail(error) if error.kind() == ErrorKind::UnknownWord => {
                let similar = self.similar_name(&name);
                self.report_at(at, Problem::UnknownWord { similar });
            }
            Action::OpenModule(_) => drop(self.resolver.watched.insert(name.clone())),
            _ if op.is_name => drop(self.resolver.watched.insert(name.clone())),
            _ => return,
        }
        if is_late && !self.is_top_level {
            self.resolver.consulted.insert(name);
        }
    }

    fn similar_name(&mut self, name: &str) -> Option<String> {
        /// A file with more unknown names than this is not helped by searching for each.
        const MOST_SEARCHES: usize = 200;
        self.resolver.searches += 1;
        if self.resolver.searches > MOST_SEARCHES {
            return None;
        }
        let built_in = words::names(self.resolver.dialect()).map(|name| name as &str);
        closest(name, self.dictionary().visible_names().map(|name| name.as_str()).chain(built_in))
    }

    pub(super) fn define(&mut self, source: &SourceRef, syntax: &syntax::Definition) {
        let header = self.at;
        let definition = self.dictionary().bind_definition(source, syntax);
        definition.ops.iter().for_each(|op| self.note_use_of_preset(&op.action));
        self.take_snapshots(&definition);
        let (mut may_fail, scope) = (false, self.state.context.scope);
        for op in &definition.ops {
            self.note_binding(op, false);
            self.follow_braces(&op.action);
            match &op.action {
                Action::Fail(error) if error.kind() != ErrorKind::UnknownWord => {
                    let problem = Problem::Fails {
                        kind: error.kind(),
                        message: error.message(),
                        is_outer: false,
                    };
                    self.report_at(SourceSpan { span: op.span, ..header }, problem);
                    may_fail = true;
                }
                action => may_fail |= self.is_left_to_interpreter(action),
            }
        }
        self.state.context.scope = scope;
        // Only the Vm's own dictionary can tell whether such a definition is made.
        self.side_effects.is_dynamic |= may_fail;
        self.step(StepKind::Declare(Declaration::Define));
        self.resolver.trace.move_to(header);
        let id = self.add_definition(definition, header.text, syntax.end);
        self.resolver.trace.note(|| Some(Event::Is(Symbol::Definition(id))));
    }

    /// Opens or closes a module as binding a definition does.
    fn follow_braces(&mut self, action: &Action) {
        let dictionary = self.dictionary();
        match action {
            Action::OpenModule(module) => dictionary.open(*module),
            Action::CloseModule => dictionary.close().unwrap_or_default(),
            _ => return,
        }
        self.state.context.scope = self.resolver.dictionary.scope();
    }

    fn add_definition(&mut self, definition: Definition, text: TextId, end: usize) -> DefinitionId {
        if let Some(cell) = definition.cell {
            self.resolver.describe_cell(definition.name.clone(), self.at);
            self.step(StepKind::Declare(Declaration::Memo(cell)));
        }
        self.resolver.trace.definitions.push(self.resolver.trace.at);
        let scope = self.state.context.scope;
        self.resolver.definitions.push(DefinitionInfo {
            at: self.at,
            end,
            text,
            scope,
            sample: None,
        });
        self.dictionary().add(definition)
    }

    /// Ends an item of the top level. If it rebound a name that a string uses, every instance is stale.
    pub(super) fn end_item(&mut self) {
        let resolver = &mut *self.resolver;
        resolver.declared.extend(std::mem::take(&mut self.state.declared).iter());
        if resolver
            .dictionary
            .take_changed_names()
            .iter()
            .any(|name| resolver.consulted.contains(name))
        {
            resolver.consulted.clear();
            resolver.instances.forget_variants();
            if std::mem::take(&mut resolver.linked) > 0 {
                self.step(StepKind::Declare(Declaration::Unlink));
            }
        }
    }

    /// Compiles the definitions so far for the dynamic code that starts at `first_step`.
    pub(super) fn link_definitions(&mut self, first_step: usize, scope: ScopeId) {
        // A string that ran in place has linked them itself, when it came to its dynamic code.
        if self.steps[first_step..].iter().any(|step| matches!(step.kind, StepKind::Inline(_))) {
            return;
        }
        let count = self.resolver.definitions.len();
        let unlinked = std::mem::replace(&mut self.resolver.linked, count)..count;
        let context = Context { scope, ..Context::default() };
        let instances: Vec<_> = unlinked
            .filter_map(|index| self.resolver.native(DefinitionId::from_index(index), &context))
            .collect();
        if !instances.is_empty() {
            self.steps.insert(
                first_step,
                Step { kind: StepKind::Declare(Declaration::Link(instances)), at: self.at },
            );
        }
    }

    /// `EXPORT`, the two imports, `MEMO`, `DEFINE` and `SCREEN!`.
    pub(super) fn declare(&mut self, word: &'static Word, arguments: &[Abstract]) {
        let constants: Option<Vec<&Value>> = arguments.iter().map(Abstract::own_constant).collect();
        let Some(constants) = constants.filter(|_| self.is_top_level) else {
            let reason =
                if self.is_top_level { Reason::UnknownNames } else { Reason::NestedDeclaration };
            return self.dynamic(Some(word), reason);
        };
        if matches!(word.role, Role::Import { .. }) {
            // A file runs without the argument on the stack.
            self.discard(1);
            if let Err(error) = self.load_modules(constants[0]) {
                return self.fail(&error);
            }
            self.step(StepKind::Push(constants[0].clone()));
        }
        let first_step = self.steps.len();
        self.step(StepKind::Declare(Declaration::Word { word, inputs: arguments.len() }));
        if let Err(error) = self.apply_declaration(word, &constants) {
            self.steps.truncate(first_step);
            self.report_failed_declaration(word, &error, constants[0]);
            self.dynamic(Some(word), Reason::Fails);
        }
    }

    fn apply_declaration(&mut self, word: &Word, arguments: &[&Value]) -> Result<()> {
        match (word.role, arguments) {
            (Role::Export, [names]) => {
                self.dictionary().export(names)?;
                let module = self.dictionary().current_module();
                for name in names.expect_names()? {
                    self.resolver.trace.note(|| Some(Event::Exports(name.clone(), module)));
                    self.resolver.unwatched_exports.push(name);
                }
            }
            (Role::Import { prefixed }, [modules]) => {
                let names: Vec<Text> =
                    imports(modules, prefixed).map(|(name, _)| name.clone()).collect();
                names.iter().for_each(|name| {
                    self.resolver.trace.note_name(name, Symbol::Module(name.clone()))
                });
                self.resolver.watched.extend(names);
                let trusted = imports(modules, prefixed).filter(|(name, _)| {
                    self.resolver.hosts.trusted.iter().any(|own| own == name.as_str())
                });
                for (module, prefix) in trusted.collect::<Vec<_>>() {
                    if prefix.is_empty() && !self.resolver.trusted_prefixes.contains(&prefix) {
                        self.report(Problem::TrustsEveryName { module: module.clone() });
                    }
                    self.resolver.trusted_prefixes.push(prefix);
                }
                // One at a time, so that an unknown module does not hide the words of the others.
                let entries = modules.as_array().map_or_else(
                    || vec![(*modules).clone()],
                    |entries| entries.chunks(1).map(|entry| entry.to_vec().into()).collect(),
                );
                let outcomes: Vec<_> =
                    entries.iter().map(|entry| self.dictionary().import(entry, prefixed)).collect();
                outcomes.into_iter().collect::<Result<()>>()?;
                // The Vm may find more to import, if a string has added to the module.
                self.resolver.watched.extend(self.resolver.unwatched_exports.drain(..));
            }
            (Role::SetScreen, [Value::Text(content), Value::Text(name)]) => {
                self.dictionary().set_screen(name, content)
            }
            (
                Role::Define { is_memo },
                [Value::Text(name), code @ (Value::Text(_) | Value::Null)],
            ) => {
                let definition = self.dictionary().definition_of_string(name, code, is_memo);
                self.resolver.texts.push(definition.source.clone());
                let id = self.add_definition(
                    definition,
                    TextId(self.resolver.texts.len() - 1),
                    self.at.span.end,
                );
                self.resolver.trace.note_name(name, Symbol::Definition(id));
            }
            _ => return Err(Error::of_word(ErrorKind::Type, "expected strings")),
        }
        Ok(())
    }

    fn report_failed_declaration(&mut self, word: &Word, error: &Error, argument: &Value) {
        if error.kind() != ErrorKind::UnknownModule {
            return self.report_failure(error, false);
        }
        for (name, prefix) in imports(argument, word.role == Role::Import { prefixed: true }) {
            let dictionary = self.dictionary();
            if !dictionary.can_import(name) {
                let standard = words::module_names(dictionary.dialect()).map(|name| name as &str);
                let similar = closest(
                    name,
                    dictionary.visible_modules().map(|name| name.as_str()).chain(standard),
                );
                self.report(Problem::UnknownModule { name: name.clone(), prefix, similar });
            }
        }
    }

    /// The name and content of a screen, if both are known.
    fn known_screen(&mut self, name: &Abstract) -> Option<(Text, Text)> {
        let Value::Text(name) = self.demand(name).any_constant()?.clone() else { return None };
        self.resolver.consulted.extend((!self.is_top_level).then(|| name.clone()));
        let content = self.dictionary().screen(&name)?.clone();
        self.resolver.watched.insert(name.clone());
        Some((name, content))
    }

    pub(super) fn screen(&mut self, word: &'static Word, name: &Abstract) {
        if let Some((_, content)) = self.known_screen(name) {
            self.discard(1);
            return self.push_constant(content.into());
        }
        self.dynamic(Some(word), Reason::UnknownScreen);
        self.state.stack.push(Abstract::of(forthic_runtime::value::Types::STRING));
    }

    pub(super) fn load_screen(&mut self, word: &'static Word, name: &Abstract) {
        let Some((name, content)) = self.known_screen(name) else {
            return self.leave_to_interpreter(Some(word), Reason::UnknownCode);
        };
        if self.resolver.loading_screens.contains(&name) {
            // Another caller of this instance may find the screen free, so the Vm decides.
            self.report_failure(&Error::screen_loop(&name), false);
            return self.leave_to_interpreter(Some(word), Reason::Fails);
        }
        let text = match self.admit(&content, self.is_top_level) {
            Ok(text) => text,
            Err(reason) => return self.leave_to_interpreter(Some(word), reason),
        };
        self.discard(1);
        self.step(StepKind::Declare(Declaration::EnterScreen(name.clone())));
        self.resolver.loading_screens.push(name);
        let body = self.in_place(text, self.is_top_level);
        self.resolver.loading_screens.pop();
        self.step(StepKind::Inline(Box::new(body)));
        self.step(StepKind::Declare(Declaration::LeaveScreen));
    }
}
