//! Tells from a table's first lines what separates its cells, and where its header is.

use super::{Rows, Separated, lines_of};
use crate::{Error, Result};

/// The delimiter in a first line such as `sep=;`.
pub(super) fn stated_delimiter(line: &str) -> Option<u8> {
    let line = line.trim_end_matches(['\r', '\n']);
    let (name, rest) = line.split_at_checked("sep=".len())?;
    let (&delimiter, padding) = rest.as_bytes().split_first()?;
    let is_usable = (delimiter.is_ascii_punctuation() && delimiter != b'"')
        || matches!(delimiter, b'\t' | b' ');
    (name.eq_ignore_ascii_case("sep=")
        && is_usable
        && padding.iter().all(|&byte| byte == delimiter))
    .then_some(delimiter)
}

/// What counts about a row that has text.
struct Outline {
    width: usize,
    /// Up to the last cell with text.
    filled: usize,
    follows_gap: bool,
}

pub(super) struct Layout {
    pub delimiter: u8,
    /// How many rows with text stand above the header.
    pub titles: usize,
    /// How many rows are as wide as the header, or 0 if that has a single column.
    fitting: usize,
}

impl Layout {
    /// The layout whose delimiter makes the most regular table of `sample`.
    pub fn of(sample: &str, separated: Separated) -> Result<Self> {
        let bare = without_quoted_text(sample);
        let others = match separated {
            Separated::Commas => ";\t",
            Separated::Tabs if bare.contains('\t') => "",
            Separated::Tabs => ";,",
        };
        let others = others
            .bytes()
            .filter(|&other| bare.contains(char::from(other)))
            .map(|other| Self::with(other, &bare));
        // One column of a TSV may well hold them below its header.
        let mut layouts: Vec<Self> =
            others.filter(|other| separated == Separated::Commas || other.titles == 0).collect();
        if layouts.is_empty() {
            return Ok(Self::with(separated.delimiter(), sample));
        }
        layouts.insert(0, Self::with(separated.delimiter(), &bare));
        layouts.sort_by_key(|layout| std::cmp::Reverse(layout.fitting));
        match &layouts[..] {
            [one, other, ..] if one.fitting > 0 && one.fitting == other.fitting => {
                let [one, other] =
                    [one, other].map(|layout| char::from(layout.delimiter).escape_default());
                Err(Error::invalid(format!(
                    "cannot tell whether `{one}` or `{other}` separates the cells from line 1 on: \
                     add a first line such as `sep={one}`"
                )))
            }
            _ => Ok(Self::with(layouts[0].delimiter, sample)),
        }
    }

    pub fn with(delimiter: u8, sample: &str) -> Self {
        let rows = outlines(delimiter, sample);
        let titles =
            (1..rows.len()).find(|&count| are_titles(&rows[..count], &rows[count..])).unwrap_or(0);
        let width = rows.get(titles).map(|header| header.width).filter(|&width| width > 1);
        Self {
            delimiter,
            titles,
            fitting: rows[titles..].iter().filter(|row| Some(row.width) == width).count(),
        }
    }
}

/// A wrong delimiter would not see the quotes, and would find cells inside them.
fn without_quoted_text(sample: &str) -> String {
    let (mut bare, mut is_inside) = (String::new(), false);
    let mut characters = sample.chars().peekable();
    while let Some(character) = characters.next() {
        match (character, is_inside) {
            ('"', true) => is_inside = characters.next_if_eq(&'"').is_some(),
            ('"', false) if bare.is_empty() || bare.ends_with([',', ';', '\t', '\r', '\n']) => {
                is_inside = true;
                bare.push('x');
            }
            (_, true) => {}
            (_, false) => bare.push(character),
        }
    }
    bare
}

fn outlines(delimiter: u8, sample: &str) -> Vec<Outline> {
    let (mut rows, mut outlines, mut follows_gap) =
        (Rows::split_at(delimiter, lines_of(sample)), Vec::new(), false);
    while let Some(Ok(row)) = rows.next_row() {
        if !row.is_empty() {
            let filled =
                row.cells.len() - row.cells.iter().rev().take_while(|cell| cell.is_empty()).count();
            outlines.push(Outline { width: row.cells.len(), filled, follows_gap });
        }
        follows_gap = row.is_empty();
    }
    outlines
}

/// A title is one cell above a header that has data below it, or is any row that is narrower than
/// the header and set off from it.
fn are_titles(above: &[Outline], table: &[Outline]) -> bool {
    let [header, data @ ..] = table else { return false };
    let has_data = data.first().is_some_and(|row| row.width == header.width);
    let widest = above.iter().map(|row| row.filled).max().unwrap_or(0);
    match widest {
        _ if header.filled <= widest.max(1) => false,
        0 | 1 => has_data || header.follows_gap,
        _ => has_data && header.follows_gap,
    }
}
