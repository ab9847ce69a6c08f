//! Random programs that call each word of the modern dialect.

use fastrand::Rng;
use forthic_runtime::machine::builtin::{Format, Operand, PassMode, Word};
use forthic_runtime::{Dialect, words};

const VALUES: &[&[&str]] = &[
    &["NULL", "TRUE", "FALSE"],
    &["0", "1", "2", "3", "-1", "-4", "7", "12"],
    &["0.0", "1.0", "2.5", "-0.5", "1.005", "1.0e21", "1.0e-7", "9007199254740993"],
    &[
        "''",
        "'a'",
        "'b'",
        "'1'",
        "' Añb c '",
        "'12'",
        "'2.5'",
        "'a,b,,c'",
        "','",
        "'%41%zz+'",
        "'<$1$&$$>'",
    ],
    &[
        "'2021-02-18'",
        "'9:30 PM'",
        "'10:15:30'",
        "'2021-02-18T23:30:00Z'",
        "'Feb 3, 2021'",
        "'[1, {\"a\": 2.0}]'",
    ],
    &[
        "[]",
        "[3 1 2]",
        "[1 1.0 NULL 'a' TRUE]",
        "['b' 'a' 'ab']",
        "['a']",
        "[0]",
        "['a' 'b']",
        "[[1 [2]] [] 3]",
        "[1 0]",
    ],
    &[
        "[['a' 1] ['b' [5 6]]]",
        "[[['a' 1]] REC [['a' 'x'] ['b' 2]] REC]",
        "[[['a' [1 2]]] REC NULL]",
        "[2.5 -1 7]",
    ],
    &[
        "[] REC",
        "[['b' 2] ['a' 1]] REC",
        "[['a' [['b' [1 2]]] REC] ['1' NULL]] REC",
        "[['ok' 1]] REC",
        "[['error' 1]] REC",
    ],
    &[
        "2021-02-18",
        "2020-12-31",
        "9:30",
        "1:05PM",
        "2021-02-18T09:30:00",
        "2021-07-01T23:30:00[America/New_York]",
    ],
    &[".x @", "x", "'x'", "'y'", "'__z'"],
];
const PATHS: &[&str] = &[
    "''",
    "'.a'",
    "'a.b[0]'",
    "'[]'",
    "'[].a'",
    "'[-1]'",
    "'[].a[]'",
    "'[1][2]'",
    "'[\"b\"]'",
    "'[x'",
];
const PATTERNS: &[&str] =
    &["'a'", "'(a)|b'", "'^\\s*'", "'(?<n>\\w)(,)?'", "'x*'", "'('", "'[[:upper:]]'"];
const TEMPLATES: &[&str] = &["'${x}'", "'a ${.x} ${ y } \\${x}'", "'${x +}'", "'${x'"];
const OPTIONS: &[&str] = &["TRUE", "TRUE", "FALSE", "1", "0", "'>STR'", "NULL"];

/// Code by how many values it takes and gives.
fn code(inputs: usize, outputs: usize) -> &'static [&'static str] {
    match (inputs, outputs) {
        (0, _) => {
            &["'1'", "''", "'DROP'", "'1 +'", "'DUP'", "'ALL?'", "'5 .y ! F'", "'NOPE'", "NULL"]
        }
        (1, 0) => &["'DROP'", "''", "'.x !'"],
        (1, _) => &[
            "''",
            "'2 *'",
            "'>STR'",
            "'LENGTH'",
            "'1 >'",
            "'F'",
            "'DUP'",
            "'\"a\" REC@'",
            "'>STR \",\" SPLIT'",
            "NULL",
        ],
        _ => &["'+'", "'DROP'", "'SWAP DROP'", "'=='", "'MAX'"],
    }
}

/// These read the clock, print, or import.
const SKIPPED: [&str; 6] = ["NOW", "TODAY", "PRINT", "PEEK!", "STACK!", "USE-MODULES"];

pub fn words() -> Vec<&'static Word> {
    let words = words::families(Dialect::Modern).iter().flat_map(|family| family.words());
    words.filter(|word| !SKIPPED.contains(&word.name)).collect()
}

/// A call of `word`, some of whose arguments come from other calls.
pub fn program(word: &Word, rng: &mut Rng) -> String {
    let call = call(word, rng, 1);
    // The error's type counts too, but not its message.
    let call = if rng.u8(..3) == 0 {
        format!("^{call}^ TRY DUP ERROR? '\"error.error_type\" JQ@' WHEN")
    } else {
        call
    };
    format!(": F 1 + ; {} .x ! 8 9 {call}", pick(rng, VALUES[5]))
}

fn call(word: &Word, rng: &mut Rng, depth: u32) -> String {
    let mut modes = word.function.parameters.iter().filter(|mode| mode.is_on_stack());
    let operands = &word.stack_effect().inputs;
    let mut parts: Vec<_> =
        operands.iter().map(|operand| argument(operand, modes.next(), rng, depth)).collect();
    // A large count would take for ever.
    if word.name == "TIMES-RUN" {
        parts[0] = pick(rng, &[VALUES[0], VALUES[1], &["2.5", "'2'"]].concat()).to_owned();
    }
    if let Some(name) = rng.choice(word.options).filter(|_| rng.bool()) {
        parts.push(format!("[.{name} {}] ~>", pick(rng, OPTIONS)));
    }
    format!("{} {}", parts.join(" "), word.name)
}

fn argument(operand: &Operand, mode: Option<&PassMode>, rng: &mut Rng, depth: u32) -> String {
    let choices = match (operand.format, mode) {
        (_, Some(&PassMode::Code { inputs, outputs })) => code(inputs, outputs),
        (_, Some(PassMode::Peek)) => code(1, 1),
        (Some(Format::Code), _) => code(0, 0),

        _ if operand.name.as_str() == "count" && rng.u8(..4) > 0 => VALUES[1],
        (Some(Format::Path), _) if rng.u8(..4) > 0 => PATHS,
        (Some(Format::Regex), _) if rng.u8(..4) > 0 => PATTERNS,
        (Some(Format::Template), _) if rng.u8(..4) > 0 => TEMPLATES,
        _ if depth > 0 && rng.u8(..5) == 0 => {
            let gives_one =
                |word: &&Word| word.stack_effect().outputs.len() == 1 && word.name != "~>";
            let inner = rng.choice(words().into_iter().filter(gives_one).collect::<Vec<_>>());
            return call(inner.expect("some words give a value"), rng, depth - 1);
        }
        _ => return value(rng).to_owned(),
    };
    pick(rng, choices).to_owned()
}

fn value(rng: &mut Rng) -> &'static str {
    let kind = VALUES[rng.usize(..VALUES.len())];
    pick(rng, kind)
}

fn pick(rng: &mut Rng, choices: &[&'static str]) -> &'static str {
    choices[rng.usize(..choices.len())]
}
