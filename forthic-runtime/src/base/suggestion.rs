//! "Did you mean".

/// What follows the prefix of an imported name.
fn unprefixed(name: &str) -> Option<&str> {
    let (prefix, rest) = name.split_once('.')?;
    (!prefix.is_empty() && !rest.is_empty()).then_some(rest)
}

/// Whether two names differ at most in the prefix that an import gives.
pub fn is_same_word(a: &str, b: &str) -> bool {
    let spellings = |name| [name, unprefixed(name).unwrap_or(name)];
    spellings(a).iter().any(|spelling| spellings(b).contains(spelling))
}

/// How a candidate differs from a name, the likeliest mistake first.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
enum Difference {
    Prefix,
    Spelling { edits: usize, lacks_prefix: bool },
}

/// The candidate that `name` is most likely a mistake for. Their order does not matter.
pub fn closest<'a>(name: &str, candidates: impl Iterator<Item = &'a str>) -> Option<String> {
    let wanted = name.to_uppercase();
    let length = wanted.chars().count();
    let allowed = if length < 2 { 0 } else { (length / 3).max(1) };
    let spelling = |candidate: &str, lacks_prefix| {
        let is_near = candidate.chars().count().abs_diff(length) <= allowed;
        let edits = is_near.then(|| strsim::osa_distance(&wanted, &candidate.to_uppercase()))?;
        (edits <= allowed).then_some(Difference::Spelling { edits, lacks_prefix })
    };
    let differences = |candidate: &'a str| {
        let prefix = is_same_word(name, candidate).then_some(Difference::Prefix);
        let both = unprefixed(candidate).and_then(|rest| spelling(rest, true));
        [prefix, spelling(candidate, false), both].into_iter().flatten().zip([candidate; 3])
    };
    let others = candidates.filter(|candidate| *candidate != name);
    others.flat_map(differences).min().map(|(_, candidate)| candidate.to_owned())
}

pub fn did_you_mean(name: &str) -> String {
    format!("did you mean `{name}`?")
}

/// "`a`, `b` and `c`", cut short if there are many.
pub fn listed<'a>(mut names: impl Iterator<Item = &'a str>) -> String {
    const MOST_LISTED: usize = 30;
    let quoted = |name: &str| format!("`{}`", name.escape_debug());
    let mut shown: Vec<String> = names.by_ref().take(MOST_LISTED).map(quoted).collect();
    shown.extend(Some(names.count()).filter(|&rest| rest > 0).map(|rest| format!("{rest} more")));
    let last = shown.pop().unwrap_or_default();
    if shown.is_empty() { last } else { format!("{} and {last}", shown.join(", ")) }
}
