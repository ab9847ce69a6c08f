//! Calls of the host's words.

use std::rc::Rc;

use forthic_runtime::embed::Outline;
use forthic_runtime::embed::hints::closest;
use forthic_runtime::machine::builtin::{Format, Options};
use forthic_runtime::machine::dictionary::{HostId, VariableId};
use forthic_runtime::value::Types;
use forthic_runtime::{Error, ErrorKind, Value};

use super::Resolver;
use super::options::are_options;
use super::walk::Walk;
use crate::hosts::{HostWord, has_prefix};
use crate::tree::{Abstract, Problem, Reason, SourceSpan, StepKind, VariableInfo};

impl Resolver {
    pub(super) fn add_hosts(&mut self) {
        for (index, word) in self.hosts.words.iter().enumerate() {
            self.dictionary.add_host_word(
                &word.module.as_str().into(),
                word.name.as_str().into(),
                HostId::from_index(index),
            );
        }
        self.unwatched_exports.extend(self.dictionary.exported_names().cloned());
        for module in &self.hosts.trusted {
            self.dictionary.child_module(Default::default(), &module.as_str().into());
        }
    }

    pub(super) fn start_from(&mut self, machine: &Outline) {
        self.dictionary = machine.dictionary.clone();
        for (index, name) in machine.variables.iter().enumerate() {
            let (name, declared_at) = (name.clone(), SourceSpan::default());
            self.variables.push(VariableInfo { name, declared_at, is_variable: true });
            self.declared.insert(VariableId::from_index(index));
        }
    }
}

impl Walk<'_> {
    /// Whether the name `at` this span, which fails to bind, may come from a module that is taken on
    /// trust: one that is open, or has been imported.
    pub(super) fn is_trusted(&self, at: SourceSpan, error: &Error) -> bool {
        let Resolver { dictionary, hosts, texts, trusted_prefixes, .. } = &*self.resolver;
        let name = texts[at.text.0].slice(at.span);
        let is_trusted = |module| match dictionary.module_path(module) {
            [name] => hosts.trusted.iter().any(|own| own == name.as_str()),
            _ => false,
        };
        trusted_prefixes.iter().any(|prefix| has_prefix(name, prefix))
            || (error.kind() == ErrorKind::UnknownWord
                && dictionary.modules_of(self.state.context.scope).any(is_trusted))
    }

    fn check_host_options(&mut self, given: &Abstract, known: &[String]) {
        let Some(given) = given.any_constant().map(Options::of).filter(|_| !known.is_empty())
        else {
            return;
        };
        for name in given.names().filter(|name| known.iter().all(|own| own != name)) {
            self.report(Problem::UnknownOption {
                name: name.to_owned(),
                options: known.to_vec(),
                is_ignored: true,
                similar: closest(name, known.iter().map(String::as_str)),
            });
        }
    }

    pub(super) fn host(&mut self, id: HostId) {
        let hosts = Rc::clone(&self.resolver.hosts);
        let HostWord { effect, is_async, options, .. } = &hosts.words[id.index()];
        if *is_async && self.resolver.is_async == Some(false) {
            self.report(Problem::CannotWait);
        }
        // Options may be left out, as they may for a built-in word.
        let takes_options = effect.inputs.last().is_some_and(|input| input.types == Types::OPTIONS);
        let count = effect.inputs.len() - usize::from(takes_options);
        let mut is_known = !effect.is_open;
        if takes_options {
            match self.peek_argument(count).types {
                Types::OPTIONS => {
                    let given = self.state.stack.pop();
                    self.check_host_options(&given, options);
                }
                types => {
                    is_known &= !are_options(types)
                        && (!types.contains(Types::OPTIONS)
                            || !self.resolver.assumed.options_escape)
                }
            }
        }
        let arguments = self.take(count);
        // Options that it does not ask for are an argument like any other, and may come back.
        self.resolver.assumed.options_escape |=
            arguments.iter().any(|argument| argument.types == Types::OPTIONS);
        self.check_types(effect, &arguments);
        let code = arguments
            .iter()
            .zip(&effect.inputs)
            .filter(|(_, input)| input.format == Some(Format::Code));
        let code: Vec<_> = code.map(|(argument, _)| self.demand(argument)).collect();
        for text in code.iter().filter_map(Abstract::any_constant) {
            if let Value::Text(text) = text {
                self.check_unreached(text);
            }
        }
        if code.is_empty() {
            self.step(StepKind::Host(id));
        } else {
            let is_literal = code.iter().all(|code| code.any_constant().is_some());
            self.dynamic(None, if is_literal { Reason::HostCode } else { Reason::UnknownCode });
        }
        if !is_known {
            self.state.stack.forget();
        }
        effect.outputs.iter().for_each(|output| self.state.stack.push(Abstract::of(output.types)));
    }
}
