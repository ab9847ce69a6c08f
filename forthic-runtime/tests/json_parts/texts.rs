//! Random JSON, and ways to damage it.

use fastrand::Rng;

const KEYS: &[&str] =
    &["a", "b", "c", "rows", "", "é", r#"q\"\\"#, "a key that is longer than the head of a step"];

#[rustfmt::skip]
const SCALARS: &[&str] = &[
    "0", "-0", "7", "-12", "12345678", "123456789012345678", "9223372036854775808", "1.5", "-0.0",
    "0.30000000000000004", "2e3", "1E-400", "NaN", "-Infinity", "true", "false", "null", r#""""#,
    r#""a""#, r#""é😀""#, r#""],[{,:}""#, r#""\"],""#, r#""\\""#, r#""\\\\\\\"\\""#,
    r#""\u00e9\ud83d\ude00\n""#, r#""a string, with [brackets], that is longer than two vectors of bytes""#,
];

#[rustfmt::skip]
const DAMAGE: &[&[u8]] = &[
    b"", b",", b":", b"[", b"]", b"{", b"}", b"\"", b"\\", b"0", b"-", b".", b"e999", b"\n", b"\r",
    b"\t", b"\x0c", b"\0", b"\xe9", b"\xef\xbb\xbf", br"\ud83d", b"[]", br#","a":1"#, br#""\u0062":1,"#,
];

pub struct Writer<'a> {
    rng: &'a mut Rng,
    /// What follows a bracket or a comma.
    space: &'static str,
}

impl<'a> Writer<'a> {
    pub fn new(rng: &'a mut Rng) -> Self {
        Self { space: rng.choice(["", " ", "\n  ", "\r\n\t"]).unwrap(), rng }
    }

    pub fn value(&mut self, depth: usize) -> String {
        match self.rng.usize(depth..7) {
            0 | 3 => self.array(depth),
            1 | 2 | 4 => self.object(depth),
            _ => self.rng.choice(SCALARS).unwrap().to_string(),
        }
    }

    pub fn array(&mut self, depth: usize) -> String {
        let count = self.rng.usize(..if depth == 0 { 24 } else { 5 });
        let items = (0..count).map(|_| self.value(depth + 1)).collect();
        format!("[{}]", self.list(items))
    }

    /// Mostly a ragged row, and sometimes a map.
    fn object(&mut self, depth: usize) -> String {
        let mut keys: Vec<_> = KEYS.iter().map(|key| key.to_string()).collect();
        keys.retain(|_| self.rng.bool());
        if self.rng.u8(..4) == 0 {
            keys.push(format!("k{}", self.rng.u16(..)));
            self.rng.shuffle(&mut keys);
        }
        let colon = if self.space.is_empty() { ":" } else { " : " };
        let members =
            keys.iter().map(|key| format!("\"{key}\"{colon}{}", self.value(depth + 2))).collect();
        format!("{{{}}}", self.list(members))
    }

    fn list(&self, entries: Vec<String>) -> String {
        format!("{0}{1}{0}", self.space, entries.join(&format!(",{}", self.space)))
    }

    pub fn stream(&mut self) -> String {
        let ends = ["\n", "\n", "\r\n", "\n\n", " "];
        (0..self.rng.usize(..24)).map(|_| self.value(1) + self.rng.choice(ends).unwrap()).collect()
    }
}

pub fn damage(rng: &mut Rng, text: &mut Vec<u8>) {
    let at = rng.usize(..=text.len());
    // Most faults of cutting would be at the punctuation.
    let mark = text[at..].iter().position(|byte| b",[]{}".contains(byte));
    let at = at + mark.filter(|_| rng.bool()).unwrap_or(0);
    let end = if rng.u8(..16) == 0 { text.len() } else { text.len().min(at + rng.usize(..2)) };
    text.splice(at..end, rng.choice(DAMAGE).unwrap().iter().copied());
}
