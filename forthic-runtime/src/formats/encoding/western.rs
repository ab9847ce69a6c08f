//! Whether a word that was read as Windows-1252 looks like one of a Western language.

/// The letters beyond ASCII that can be in one word.
const ALPHABETS: [&str; 9] = [
    "àâæçèéêëîïôœùûüÿ", // French
    "äéöüß",            // German
    "áçéíñóúü",         // Spanish
    "àáâãçéêíóôõúü",    // Portuguese
    "àçèéìíïòóùúü",     // Italian and Catalan
    "åæéø",             // Danish and Norwegian
    "äåéöšž",           // Swedish and Finnish
    "áéèëíïóöúü",       // Dutch
    ICELANDIC,
];
const ICELANDIC: &str = "áæðéíóöøúýþ";

/// Signs that may stand between letters, and those that may only come before or after them.
const JOINERS: &str = "\u{a0}\u{ad}’‘´–—·…•×°";
const OPENERS: &str = "«»‹›„“”‚¿¡µ©€§";
const CLOSERS: &str = "«»‹›“”®™©€²†ª";

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Spelling {
    Usual,
    /// The letters are of one language, which would not put them there, or are a list like `àéîõü`.
    Odd,
    Foreign,
}

impl Spelling {
    pub fn of(word: &str) -> Self {
        let characters: Vec<char> = word.chars().collect();
        let runs: Vec<&[char]> =
            characters.chunk_by(|&left, &right| is_letter(left) == is_letter(right)).collect();
        let of_run = |index: usize| match runs[index] {
            ['£'] if index == 0 && runs.get(1).is_some_and(|unit| is_magnitude(unit)) => {
                Self::Usual
            }
            run if is_letter(run[0]) => Self::of_letters(run),
            run if signs_fit(runs[..index].last().copied(), run, index + 1 < runs.len()) => {
                Self::Usual
            }
            _ => Self::Foreign,
        };
        (0..runs.len()).map(of_run).max().unwrap_or(Self::Usual)
    }

    fn of_letters(letters: &[char]) -> Self {
        let lower: Vec<char> = letters.iter().flat_map(|letter| letter.to_lowercase()).collect();
        let accented = || lower.iter().filter(|letter| !letter.is_ascii());
        if !ALPHABETS.iter().any(|alphabet| accented().all(|&letter| alphabet.contains(letter))) {
            let is_list = accented().count() == lower.len() && lower.len() > 3 && lower.is_sorted();
            return if is_list { Self::Odd } else { Self::Foreign };
        }
        let has_inner_capital = letters
            .windows(2)
            .any(|pair| pair[0].is_lowercase() && pair[1].is_uppercase() && !pair[1].is_ascii());
        let has_only_accents = lower.len() > 2 && accented().count() == lower.len();
        if has_inner_capital || has_only_accents || (0..lower.len()).any(|at| is_astray(&lower, at))
        {
            Self::Odd
        } else {
            Self::Usual
        }
    }
}

/// Whether `text` has letters that only Icelandic and Faroese have together, and no others.
pub(super) fn is_icelandic(text: &str) -> bool {
    let lower = text.to_lowercase();
    lower.contains(['ð', 'þ'])
        && lower.contains(['í', 'ó', 'ú'])
        && lower.chars().all(|own| own.is_ascii() || !is_letter(own) || ICELANDIC.contains(own))
}

/// What follows the sign in the heading `£m`, which would otherwise be a Polish `Ł`.
fn is_magnitude(letters: &[char]) -> bool {
    let word = String::from_iter(letters).to_lowercase();
    ["k", "m", "bn"].contains(&&*word) || word.contains("illion")
}

fn is_letter(character: char) -> bool {
    character.is_alphabetic() && !"ªºµƒˆ".contains(character)
}

/// Whether a letter stands as it would if it were that of another code page, like the `ń` in `Gdañsk`.
fn is_astray(word: &[char], at: usize) -> bool {
    let (before, after) = (word[..at].last(), word.get(at + 1));
    let is_in = |letter: Option<&char>, set: &str| letter.is_some_and(|&own| set.contains(own));
    let is_vowel = |letter| is_in(letter, "aeiouyáéíóúý");
    let has = |set: &str| word.iter().any(|&letter| set.contains(letter));
    match word[at] {
        'è' | 'ê' | 'ì' | 'ò' | 'ù' | 'û' | 'ã' | 'õ' if has("kw") => true,
        'ñ' => !is_vowel(after),
        'õ' => after != Some(&'e'),
        'ã' => before.is_none() || !(after.is_none() || is_in(after, "eios")),
        'ì' | 'ù' => after.is_some(),
        'è' => is_vowel(after) || is_in(before, "aeý") || (before.is_none() && word.len() > 4),
        'ê' => has("zj"),
        'æ' => is_vowel(before) || is_in(after, "aiou"),
        'ø' => (is_vowel(before) && after.is_some()) || has("áíý"),
        'œ' => !is_in(after, "uibd"),
        'ÿ' => !is_vowel(before),
        'š' | 'ž' => before.is_some(),
        // Turkish has `ğ`, `ı` and `ş` here, and none of these vowels.
        'ð' | 'ý' | 'þ' => !has("áæéíóú"),
        _ => false,
    }
}

/// Whether `signs`, which are no letters, may follow these `letters` and come before more.
fn signs_fit(letters: Option<&[char]>, signs: &[char], has_letters_after: bool) -> bool {
    let is_neutral = |sign: char| sign.is_ascii() || JOINERS.contains(sign);
    let closes = |sign| match (letters, sign) {
        (Some([.., 'm']), '³') | (Some([_]), 'º' | '³') => true,
        _ => CLOSERS.contains(sign),
    };
    let (first, last) = (signs[0], signs[signs.len() - 1]);
    let mut kinds: Vec<char> = signs.iter().copied().filter(|&sign| !is_neutral(sign)).collect();
    kinds.dedup();
    let is_enclosed = letters.is_some() && has_letters_after && signs.len() == 1;
    kinds.len() <= 3
        && !kinds.iter().any(|&sign| sign.is_control() || "¤¦¨¸¯ˆ˜ƒ".contains(sign))
        && (is_neutral(first) || letters.is_none() || (closes(first) && !is_enclosed))
        && (is_neutral(last) || !has_letters_after || OPENERS.contains(last))
}
