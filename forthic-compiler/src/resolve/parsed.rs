//! Literal paths and templates, which are parsed here and not each time they are used.

use forthic_runtime::machine::builtin::{Options, Word};
use forthic_runtime::words::modern;
use forthic_runtime::{Value, words};

use super::walk::Walk;
use crate::constant::weight;
use crate::tree::trace::Event;
use crate::tree::{Abstract, StepKind};

impl Walk<'_> {
    /// Calls `parsed` in place of `word` if the last argument is a literal path.
    pub(super) fn path(
        &mut self,
        word: &'static Word,
        parsed: &'static Word,
        mut arguments: Vec<Abstract>,
    ) {
        let (dialect, last) = (self.resolver.dialect(), arguments.len() - 1);
        let steps =
            arguments[last].own_constant().and_then(|path| words::parse_path(path, dialect).ok());
        let Some(steps) = steps.filter(|steps| weight(steps).is_some()) else {
            return self.function(word, &arguments, &Options::NONE);
        };
        if word.updates()
            && let Err(error) = words::single_place(&steps)
        {
            self.report_failure(&error, false);
        }
        // `REC@` does the same for fields, and copies nothing.
        let field = if dialect.rules().reads_fields_by_number {
            &words::typescript::field::WORD
        } else if dialect.rules().reads_fields_of_anything {
            &modern::field::WORD
        } else {
            &words::field::WORD
        };
        let (word, steps) = match steps.as_array().unwrap_or_default() {
            keys if word.updates()
                || keys.is_empty()
                || keys.iter().any(|key| key.as_str().is_none()) =>
            {
                (parsed, steps)
            }
            [key] => (field, key.clone()),
            _ => (field, steps),
        };
        self.discard(1);
        self.step(StepKind::Push(steps.clone()));
        arguments[last] = Abstract::constant(steps);
        self.function(word, &arguments, &Options::NONE);
    }

    /// Gives `filled` the texts and values of a template, if it is a literal whose variables are known.
    pub(super) fn fill_template(
        &mut self,
        filled: &'static Word,
        template: &Abstract,
        options: &Options,
    ) -> bool {
        let literal = template.own_constant().and_then(Value::as_str);
        let Some(Ok(parts)) = literal.map(modern::parse_template) else { return false };
        let names = parts.iter().skip(1).step_by(2);
        let Some(variables) =
            names.clone().map(|name| self.visible_variable(name)).collect::<Option<Vec<_>>>()
        else {
            return false;
        };
        for (name, &variable) in names.zip(&variables) {
            self.resolver.trace.note(|| Some(Event::Fills(name.clone(), variable)));
        }
        self.discard(1);
        self.push_constant(Value::Mark);
        for (index, text) in parts.into_iter().step_by(2).enumerate() {
            self.push_constant(text.into());
            variables.get(index).into_iter().for_each(|&variable| self.look_up_or_null(variable));
        }
        self.close_array();
        let parts = self.take(1);
        self.function(filled, &parts, options);
        true
    }
}
