//! Calls of built-in words.

use forthic_runtime::machine::builtin::{Format, Options, Role, Word};
use forthic_runtime::syntax::Sequel;
use forthic_runtime::value::Types;
use forthic_runtime::words;

use super::closures::Closure;
use super::repetition::runs;
use super::walk::Walk;
use crate::tree::{
    Abstract, CATCHING, Declaration, Gap, Problem, Reason, StepKind, WordCall, catches, uses_stack,
};

impl Walk<'_> {
    pub(super) fn builtin(&mut self, word: &'static Word) {
        match word.role {
            Role::Shuffle(order) => return self.shuffle(word, order),
            Role::Phrase(words) => return words.iter().for_each(|word| self.builtin(word)),
            Role::StartProfile => self.resolver.assumed.counts_words = true,
            Role::Options => self.follows_options = true,
            Role::Catch => self.step(StepKind::Declare(Declaration::Catcher)),
            _ => {}
        }
        if let Some(array_form) = word.array_form {
            let top = self.peek_argument(1).types - Types::MARK;
            if top == Types::ARRAY {
                return self.builtin(array_form);
            } else if top.contains(Types::ARRAY) {
                return self.either_form(word, array_form);
            }
        }
        let Some(options) = self.options(word) else { return self.with_unknown_options(word) };
        let count = word.stack_effect().inputs.len();
        let arguments = self.take(count);
        let is_well_typed = self.check_arguments(word, &arguments);
        if let Some(check) = word.field_check {
            self.check_field(check, &arguments);
        }
        if *word == words::standard::write_file::WORD {
            self.check_order_of_path(&arguments[0], &arguments[1]);
        }
        match word.role {
            _ if !is_well_typed => self.ill_typed(word),
            Role::Flag(name) => self.set_flag(word, name, arguments.first()),
            Role::Fetch => self.fetch(word, &arguments[0]),
            Role::Lookup if self.resolver.dialect().rules().has_locals => {
                self.read_variable(word, &arguments[0])
            }
            Role::Lookup => self.look_up(word, &arguments[0]),
            Role::Store { leaves } => self.store(word, &arguments, leaves),
            Role::DeclareVariables => self.declare_variables(word, &arguments[0]),
            Role::Import { .. } if options.is_set("prefixed") => {
                self.declare(&words::import_prefixed::WORD, &arguments)
            }
            Role::Export | Role::Import { .. } | Role::Define { .. } | Role::SetScreen => {
                self.declare(word, &arguments)
            }
            Role::Screen => self.screen(word, &arguments[0]),
            Role::LoadScreen => self.load_screen(word, &arguments[0]),
            Role::Interpret => self.interpret(word, &arguments[0]),
            Role::IfRun | Role::When => self.if_run(word, &arguments),
            Role::Loop(kind) => self.run_loop(word, kind, &arguments),
            Role::Switch(pick) => self.switch(word, pick, &arguments),
            Role::Dip => self.dip(word, &arguments),
            Role::Let => self.with_variables(word, &arguments),
            Role::Pack if self.pack(&arguments[0]) => {}
            Role::Auxiliary(change) => self.change_variable(word, change, &arguments),
            Role::Constant => self.constant(word, &arguments),
            Role::Dynamic => {
                let runs_code = word.stack_effect().is_open;
                self.dynamic(
                    Some(word),
                    if runs_code { Reason::UnknownCode } else { Reason::ReadsDictionary },
                );
                self.push_declared_outputs(word);
            }
            Role::Path(parsed) => self.path(word, parsed, arguments),
            Role::Template(filled) if self.fill_template(filled, &arguments[0], &options) => {}
            _ => self.function(word, &arguments, &options),
        }
    }

    /// What strict mode does before a word reads a field.
    fn check_field(&mut self, check: &'static Word, arguments: &[Abstract]) {
        let source = &self.resolver.texts[self.at.text.0];
        let is_futile = !arguments[0].types.intersects(Types::RECORD | Types::ARRAY)
            || !arguments[1].types.intersects(Types::STRING | Types::ARRAY);
        if !is_futile
            && !Sequel::at(source, self.at.span.end).allows_null()
            && !self.surely_succeeds(check, arguments)
        {
            self.word_step(WordCall::plain(check, arguments.iter().map(|it| it.types).collect()));
        }
    }

    /// The word fails when it runs. Its declared outputs keep later words from being blamed.
    fn ill_typed(&mut self, word: &'static Word) {
        self.step(StepKind::Perform(word));
        self.push_declared_outputs(word);
    }

    pub(super) fn push_declared_outputs(&mut self, word: &Word) {
        let effect = word.stack_effect();
        if effect.is_open {
            self.state.stack.forget();
        }
        effect.outputs.iter().for_each(|output| self.state.stack.push(Abstract::of(output.types)));
    }

    fn shuffle(&mut self, word: &'static Word, order: &[usize]) {
        let inputs = word.stack_effect().inputs.len();
        if order.is_empty() && inputs > 0 {
            self.check_discarded_change();
        }
        self.need(inputs);
        let taken: Vec<Abstract> = (0..inputs).map(|_| self.state.stack.pop()).collect();
        order.iter().for_each(|index| self.state.stack.push(taken[inputs - 1 - index].clone()));
        self.step(StepKind::Shuffle { word, inputs });
    }

    fn check_discarded_change(&mut self) {
        if let Some((at, steps)) = self.last_change
            && self.steps[steps..].iter().all(|step| matches!(step.kind, StepKind::Count))
        {
            self.report_at(at, Problem::DiscardedChange);
        }
    }

    /// `+` on a value that may be an array, which leaves the value below alone.
    fn either_form(&mut self, word: &'static Word, array_form: &'static Word) {
        let top = self.take(1).remove(0);
        let mut types = array_form.stack_effect().outputs[0].types;
        let mut below = Abstract::of(Types::ANY);
        if self.may_hold(1) {
            below = self.state.stack.pop_argument();
            self.state.stack.push_gap(Gap { most: 1, types: below.types });
        }
        // A binary may be given more inputs than it was built for.
        types |= self.result_types(word, &[below.clone(), top.clone()]);
        self.state.stack.push(Abstract { is_outer: true, ..Abstract::of(types) });
        self.word_step(WordCall {
            may_be_array_form: true,
            ..WordCall::plain(word, vec![below.types, top.types])
        });
    }

    fn word_step(&mut self, call: WordCall) {
        self.side_effects.updates |= call.word.updates();
        self.step(StepKind::Word(Box::new(call)));
    }

    /// A word that is simply called, with any code that it takes as closures.
    pub(super) fn function(
        &mut self,
        word: &'static Word,
        arguments: &[Abstract],
        options: &Options,
    ) {
        if self.resolver.is_async == Some(true)
            && word.role == Role::Map
            && options.get("interps").is_some()
            && let Ok(code) = self.known_code(&arguments[1])
        {
            self.check_unreached(&code);
            return self.interpret_code_of(word, options, Reason::Lanes);
        }
        let closures = match self.closures(word, arguments, options) {
            Ok(closures) => closures,
            Err(reason) => return self.interpret_code_of(word, options, reason),
        };
        if !closures.is_empty() || !self.fold(word, arguments, options) {
            self.call_function(word, arguments, options, closures);
        }
        if word.updates() && word.array_form.is_none() {
            self.last_change = Some((self.at, self.steps.len()));
        }
    }

    pub(super) fn call_function(
        &mut self,
        word: &'static Word,
        arguments: &[Abstract],
        options: &Options,
        closures: Vec<Closure>,
    ) {
        let effect = word.stack_effect();
        for (argument, _) in arguments
            .iter()
            .zip(&effect.inputs)
            .filter(|(_, input)| input.format == Some(Format::Template))
        {
            self.read_template(word, argument);
        }
        let is_on = |name| word.options.contains(&name) && options.is_set(name);
        let unread = CATCHING.into_iter().filter(|name| !word.options.contains(name));
        let options_read = unread.fold(options.clone(), Options::without);
        let catches = catches(word, options);
        match word.role {
            Role::Catch => self.catch(&closures),
            Role::Defer if let Ok(code) = self.known_code(&arguments[2]) => {
                self.check_unreached(&code)
            }
            _ => closures
                .iter()
                .for_each(|closure| self.run_closure(word, closure, arguments, &options_read)),
        }
        self.push_results(word, arguments, options, &closures);
        let has_extra_result = is_on("push_error") || is_on("push_rest");
        if has_extra_result {
            self.state.stack.push(Abstract::of(if is_on("push_error") {
                Types::ARRAY
            } else {
                effect.outputs[0].types
            }));
        }
        self.word_step(WordCall {
            may_skip_code: !closures.is_empty()
                && runs(word, arguments, &options_read).may_be_zero(),
            is_typed: closures.iter().any(|closure| closure.is_typed),
            options: (!options.is_empty()).then(|| options.to_value()),
            bodies: closures.into_iter().map(|closure| closure.body).collect(),
            pushes: uses_stack(word, options),
            catches,
            ..WordCall::plain(word, arguments.iter().map(|argument| argument.types).collect())
        });
    }

    fn interpret_code_of(&mut self, word: &'static Word, options: &Options, reason: Reason) {
        if !options.is_empty() {
            self.step(StepKind::Push(options.to_value()));
        }
        self.leave_to_interpreter(Some(word), reason);
        if options.is_empty() {
            self.push_declared_outputs(word);
        }
    }
}
