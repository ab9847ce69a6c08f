//! Advice for a word of the other dialect or of a module that is not imported, and for characters
//! that word processors put in.

use crate::syntax::{is_odd_space, parse_literal, parse_zoned_literal};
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

/// Names that both dialects have: in which one it is used, what it does in the other, and what
/// does that job here.
const FALSE_FRIENDS: &[(&str, Dialect, &str, &str)] = &[
    ("DROP", Dialect::Default, "throws away the top value", "POP"),
    ("RANGE", Dialect::Default, "counts from one number to another", "1 numbers.INTEGERS"),
    ("CONCAT", Dialect::Modern, "also joins two strings", "[a b] CONCAT"),
    ("+", Dialect::Modern, "also adds up an array", "SUM"),
    ("*", Dialect::Modern, "also multiplies an array", "PRODUCT"),
    ("AND", Dialect::Modern, "also takes an array", "ALL?"),
    ("OR", Dialect::Modern, "also takes an array", "ANY?"),
];

/// The other dialect, and how to choose it.
fn other_than(dialect: Dialect) -> &'static str {
    match dialect {
        Dialect::Default => {
            "the modern dialect (`--dialect modern`, or a first line `# forthic: modern`)"
        }
        Dialect::Modern => {
            "the default dialect (without `--dialect modern` or `# forthic: modern`)"
        }
    }
}

/// For a character that passes for one with a meaning.
pub fn for_character(character: char) -> Option<&'static str> {
    match character {
        '‘' | '’' | '‚' | '“' | '”' | '„' => {
            Some("a curly quote opens or closes no string: replace it with a straight one")
        }
        _ if is_odd_space(character) => {
            Some("this is a no-break or other special space: replace it with an ordinary one")
        }
        _ => None,
    }
}

/// For a name that means nothing in `dialect`.
pub fn for_unknown(name: &str, dialect: Dialect) -> Option<String> {
    if let Some(advice) = name.chars().find_map(for_character) {
        return Some(advice.to_owned());
    }
    let (prefix, bare) = name.split_once('.').unwrap_or(("", name));
    if let Some(module) =
        words::standard::module_of(bare).filter(|&module| prefix.is_empty() || prefix == module)
    {
        let rules = dialect.rules();
        let import = if prefix.is_empty() { rules.import_word } else { rules.prefixed_import };
        return Some(format!("import it with `['{module}'] {import}`"));
    }
    let is_foreign = match dialect {
        Dialect::Default => parse_zoned_literal(name, None).is_some(),
        Dialect::Modern => {
            words::find(name, Dialect::Default).is_some()
                || matches!(parse_literal(name), Some(Ok(_)))
        }
    };
    let counterpart = COUNTERPARTS.iter().find(|(own, _)| *own == name);
    let advice =
        counterpart.map(|(_, modern)| format!("write `{modern}` here: ")).unwrap_or_default();
    is_foreign.then(|| format!("{advice}`{name}` belongs to {}", other_than(dialect)))
}

/// For a word that was given the wrong arguments in `dialect`.
pub fn for_misuse(name: &str, dialect: Dialect) -> Option<String> {
    let (.., meaning, counterpart) =
        FALSE_FRIENDS.iter().find(|friend| (friend.0, friend.1) == (name, dialect))?;
    Some(format!("`{name}` {meaning} in {}; here that is `{counterpart}`", other_than(dialect)))
}

/// For a module that does not exist.
pub fn for_module(name: &str) -> Option<String> {
    let advice =
        "a command has `io` if its own source imports it by name, and a `Vm` after `Vm::add_io`";
    (name == "io").then(|| advice.to_owned())
}
