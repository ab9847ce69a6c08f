//! Strings that are cut out of a longer one.

use std::ops::Range;

use super::{Inline, Length, Repr, Text};

/// For each length that is inline, so many bytes of ones.
static MASKS: [u128; Text::INLINE + 1] = {
    let (mut masks, mut length) = ([0; _], 1);
    while length < masks.len() {
        masks[length] = masks[length - 1] << 8 | 0xff;
        length += 1;
    }
    masks
};

impl Text {
    /// `text[range]`. A short part is read with what follows it, and masked, because a branch on
    /// the lengths of words or cells is mispredicted about every other time.
    #[inline(always)]
    pub(crate) fn within(text: &str, range: Range<usize>) -> Self {
        let (start, part) = (range.start, &text[range]);
        match (text.as_bytes()[start..].first_chunk(), MASKS.get(part.len())) {
            (Some(&wide), Some(mask)) => {
                let [bytes @ .., _, _, _, _] = (u128::from_le_bytes(wide) & mask).to_le_bytes();
                Self(Repr::Inline(Inline { len: Length::of(part.len()), bytes }))
            }
            _ => part.into(),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::Text;

    #[test]
    fn a_part_equals_the_text_that_is_made_of_it() {
        let text = "Twenty-six bytes, or so: é";
        for (start, end) in (0..25).flat_map(|start| (start..25).map(move |end| (start, end))) {
            assert_eq!(Text::within(text, start..end), Text::from(&text[start..end]));
        }
    }
}
