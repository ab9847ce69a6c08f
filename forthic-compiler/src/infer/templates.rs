//! Templates that are written as if for another language.

use forthic_runtime::machine::builtin::{Format, Word};
use forthic_runtime::value::Types;
use forthic_runtime::{Text, words};

use super::{DoubtKind, Inference};
use crate::sketch::Sketch;

fn leading_name(text: &str) -> &str {
    let end = text.find(|next: char| !next.is_alphanumeric() && !"_-".contains(next));
    &text[..end.unwrap_or(text.len())]
}

impl Inference<'_> {
    pub(super) fn check_templates(&mut self, word: &Word, arguments: &[Sketch]) {
        if self.program.dialect().rules().templates_have_braces {
            return;
        }
        let inputs = arguments.iter().zip(&word.stack_effect().inputs);
        let templates = inputs.filter(|(_, input)| input.format == Some(Format::Template));
        for template in templates.filter_map(|(argument, _)| argument.text()) {
            let doubt = braced_hole(template).or_else(|| self.field_in(template));
            doubt.into_iter().for_each(|doubt| self.doubt(doubt));
        }
    }

    fn field_in(&mut self, template: &str) -> Option<DoubtKind> {
        words::template_variables(template).into_iter().find_map(|name| {
            let end = name.as_ptr().addr() - template.as_ptr().addr() + name.len();
            let field = leading_name(template[end..].strip_prefix('.')?).to_owned();
            let variable = Text::from(name);
            let record = self.fetch(self.program.dictionary.find_variable(&variable)?);
            (record.is(Types::RECORD) && !field.is_empty()).then_some(DoubtKind::FieldInTemplate {
                variable,
                field,
                record,
            })
        })
    }
}

fn braced_hole(template: &str) -> Option<DoubtKind> {
    template.split("${").skip(1).find_map(|after| {
        let name = after.split_once('}')?.0.trim().trim_start_matches('.');
        let is_name = name.starts_with(char::is_alphabetic) && leading_name(name) == name;
        is_name.then(|| DoubtKind::BracedHole { name: name.into() })
    })
}
