//! The templates of `INTERPOLATE` and `PRINT`.

use crate::words::common::printing::leading_name;

pub(super) enum Part<'a> {
    Text(&'a str),
    Variable(&'a str),
}

/// The names of the variables that `template` reads.
pub fn template_variables(template: &str) -> Vec<&str> {
    let name = |part| if let Part::Variable(name) = part { Some(name) } else { None };
    parts(template).filter_map(name).collect()
}

pub(super) fn parts(template: &str) -> impl Iterator<Item = Part<'_>> {
    // What each special dot replaces, and with what. The end of the template closes the last text.
    let marks = template.match_indices('.').filter_map(|(dot, _)| {
        let (before, after) = (&template[..dot], &template[dot + 1..]);
        if before.ends_with('\\') {
            return Some((dot - 1..dot + 1, Part::Text(".")));
        }
        let starts_word = before.chars().next_back().is_none_or(char::is_whitespace);
        let name = leading_name(after).filter(|_| starts_word)?;
        Some((dot..dot + 1 + name.len(), Part::Variable(name)))
    });
    let mut copied = 0;
    marks.chain([(template.len()..template.len(), Part::Text(""))]).flat_map(move |(span, part)| {
        let text = &template[copied..span.start];
        copied = span.end;
        [Part::Text(text), part]
    })
}
