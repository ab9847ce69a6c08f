//! "Did you mean".

/// The candidate that `name` is most likely a misspelling of.
pub fn closest<'a>(name: &str, candidates: impl Iterator<Item = &'a str>) -> Option<String> {
    let wanted = name.to_uppercase();
    let allowed = match wanted.chars().count() {
        0 | 1 => 0,
        length => (length / 3).max(1),
    };
    let near = candidates.filter(|candidate| {
        candidate.len().abs_diff(wanted.len()) <= 4 * allowed && *candidate != name
    });
    let scored =
        near.map(|candidate| (strsim::osa_distance(&wanted, &candidate.to_uppercase()), candidate));
    scored
        .filter(|&(distance, _)| distance <= allowed)
        .min()
        .map(|(_, candidate)| candidate.to_owned())
}
