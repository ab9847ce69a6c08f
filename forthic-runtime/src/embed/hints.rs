//! Advice for a word that is misspelt, of another dialect, or of a module that is not imported.

use super::BUILT_IN;
use crate::base::hints::{for_character, in_place_of};
pub use crate::base::hints::{for_misuse, for_module};
pub use crate::base::suggestion::{closest, did_you_mean, is_same_word, listed};
use crate::machine::dictionary::Action;
use crate::{Dialect, words};

/// Words of the default dialect, each with what does its job in the modern one.
const COUNTERPARTS: &[(&str, &str)] = &[
    ("POP", "DROP"),
    ("IDENTITY", "NOP"),
    ("INTERPRET", "RUN"),
    ("*DEFAULT", "DEFAULT-RUN"),
    ("<REPEAT", "TIMES-RUN"),
    ("SELECT", "FILTER"),
    ("IN", "SWAP CONTAINS?"),
    ("<DEL", "DELETE"),
    (">FIXED", "FORMAT-FIXED"),
    ("<!", "!@"),
    ("USE_MODULES", "USE-MODULES"),
    ("MEMO", "@: NAME … ;"),
    (".s", "STACK!"),
    ("|LOWER", "LOWERCASE"),
    ("|UPPER", "UPPERCASE"),
    ("|ASCII", "ASCII"),
    ("RE-MATCH-GROUP", "NTH"),
    ("+DAYS", "ADD-DAYS"),
    ("SUBTRACT-DATES", "DAYS-BETWEEN"),
    ("DATE-TIME>DATETIME", "AT"),
    ("STR>DATETIME", ">DATETIME"),
    ("STR>TIMESTAMP", ">DATETIME >TIMESTAMP"),
    ("DATETIME>TIMESTAMP", ">TIMESTAMP"),
    ("!WITH-KEY", "[.with_key TRUE] ~>"),
    ("!PUSH-ERROR", "[.outcomes TRUE] ~>"),
    ("!PUSH-REST", "[.push_rest TRUE] ~>"),
    ("!DEPTH", "[.depth n] ~>"),
    ("!COMPARATOR", "[.comparator code] ~>"),
    ("MAP-w/KEY", "[.with_key TRUE] ~> MAP"),
    ("FOREACH-w/KEY", "[.with_key TRUE] ~> FOREACH"),
    ("SELECT-w/KEY", "[.with_key TRUE] ~> FILTER"),
    ("GROUP-BY-w/KEY", "[.with_key TRUE] ~> GROUP-BY"),
    ("SORT-w/FORTHIC", "SORT-BY"),
    ("SORT-w/KEY-FUNC", "SORT-BY"),
    ("FIELD-KEY-FUNC", "SORT-BY"),
];

/// For a name that means nothing in `dialect`. `similar` is the [`closest`] one that does.
pub fn for_unknown(name: &str, similar: Option<&str>, dialect: Dialect) -> Option<String> {
    if let Some(advice) = name.chars().find_map(for_character) {
        return Some(advice.to_owned());
    }
    let imported =
        similar.filter(|own| is_same_word(name, own) && words::find(own, dialect).is_none());
    imported
        .map(did_you_mean)
        .or_else(|| where_to_find(name, dialect))
        .or(similar.map(did_you_mean))
}

/// The standard module or the other dialect that has `name`.
fn where_to_find(name: &str, dialect: Dialect) -> Option<String> {
    let (prefix, bare) = name.split_once('.').unwrap_or(("", name));
    if let Some(module) =
        words::standard::module_of(bare).filter(|&module| prefix.is_empty() || prefix == module)
    {
        let rules = dialect.rules();
        let import = if prefix.is_empty() { rules.import_word } else { rules.prefixed_import };
        return Some(format!("import it with `['{module}'] {import}`"));
    }
    let knows = |other: &Dialect| {
        *other != dialect && !matches!(BUILT_IN.meaning(name, *other), None | Some(Action::Fail(_)))
    };
    let other = Dialect::ALL.into_iter().find(knows)?;
    let counterpart = COUNTERPARTS.iter().find(|(own, _)| *own == name);
    let advice =
        counterpart.map(|(_, modern)| format!("write `{modern}` here: ")).unwrap_or_default();
    Some(format!("{advice}`{name}` belongs to {}", in_place_of(dialect, other)))
}
