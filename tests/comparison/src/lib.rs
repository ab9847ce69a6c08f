//! Random programs that call each word of a dialect.

use fastrand::Rng;
use forthic_runtime::machine::builtin::{Format, Operand, PassMode, Word};
use forthic_runtime::value::{Types, Zone};
use forthic_runtime::{Dialect, Result, Value, Vm, words};

/// Not UTC, so that a mistake about zones shows.
pub const ZONE: &str = "Asia/Tokyo";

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

/// These read the clock, print, import, or draw lots.
const SKIPPED: [&str; 13] = [
    "NOW",
    "TODAY",
    "PRINT",
    "PEEK!",
    "STACK!",
    "USE-MODULES",
    "EXPORT",
    "SHUFFLE",
    "UNIFORM-RANDOM",
    "PROFILE-START",
    "PROFILE-TIMESTAMP",
    "PROFILE-END",
    "PROFILE-DATA",
];

pub fn list(items: impl Iterator<Item = String>) -> String {
    items.collect::<Vec<_>>().join(" ")
}

/// The command's argument at `position`.
pub fn number_at(position: usize, default: u64) -> u64 {
    std::env::args().nth(position).map_or(default, |text| text.parse().expect("a whole number"))
}

/// The stack that `program` leaves.
pub fn run_here(program: &str, dialect: Dialect) -> Result<Vec<Value>> {
    let mut vm = Vm::new();
    vm.set_dialect(dialect);
    vm.set_time_zone(ZONE.parse::<Zone>()?);
    vm.run(program).map(|()| vm.take_stack())
}

pub struct Generator {
    dialect: Dialect,
    rng: Rng,
    /// Whether each operand is of a kind that the word's example gives it.
    pub is_typed: bool,
}

impl Generator {
    pub fn new(dialect: Dialect, rng: Rng) -> Self {
        Self { dialect, rng, is_typed: false }
    }

    pub fn words(&self) -> Vec<&'static Word> {
        let own = words::families(self.dialect).iter().flat_map(|family| family.words());
        let borrowed = words::borrowed(self.dialect).flat_map(|(_, words)| words);
        own.chain(borrowed).filter(|word| !SKIPPED.contains(&word.name)).collect()
    }

    /// A call of `word`, some of whose arguments come from other calls.
    pub fn program(&mut self, word: &Word) -> String {
        let mut call = self.call(word, u32::from(!self.is_typed));
        // The error's type counts too, but not its message.
        if self.rng.u8(..3) == 0 {
            let (open, close) =
                if self.dialect.rules().has_escapes { ("\"\"\" ", " \"\"\"") } else { ("^", "^") };
            call = format!("{open}{call}{close} TRY DUP ERROR? '\"error.error_type\" JQ@' WHEN");
        }
        if self.dialect.rules().has_one_number_type {
            // Beyond this, digits spell no number there. A count so large would fill the memory.
            call = call.replace("9007199254740993", "123456").replace("1.0e21", "1000.5");
        }
        format!(": F 1 + ; {} .x ! 8 9 {call}", pick(&mut self.rng, VALUES[5]))
    }

    fn call(&mut self, word: &Word, depth: u32) -> String {
        let mut modes = word.function.parameters.iter().filter(|mode| mode.is_on_stack());
        let operands = &word.stack_effect().inputs;
        let usual = self.usual_operands(word);
        let mut parts: Vec<_> = (operands.iter().zip(usual))
            .map(|(operand, usual)| self.argument(operand, modes.next(), usual, depth))
            .collect();
        let rng = &mut self.rng;
        // A large count would take for ever.
        if matches!(word.name, "TIMES-RUN" | "<REPEAT") {
            let count = if word.name == "TIMES-RUN" { 0 } else { parts.len() - 1 };
            parts[count] = pick(rng, &[VALUES[0], VALUES[1], &["2.5", "'2'"]].concat()).to_owned();
        }
        if let Some(name) = rng.choice(word.options).filter(|_| rng.bool()) {
            parts.push(format!(
                "[.{name} {}] ~>",
                pick(rng, if self.is_typed { &OPTIONS[..3] } else { OPTIONS })
            ));
        }
        format!("{} {}", parts.join(" "), word.name)
    }

    /// The types that each operand may have.
    fn usual_operands(&self, word: &Word) -> Vec<Types> {
        let count = word.stack_effect().inputs.len();
        let source = word.example.source;
        let before = source.find(&format!(" {}", word.name)).map(|end| &source[..end]);
        let stack =
            before.filter(|_| self.is_typed).and_then(|before| run_here(before, self.dialect).ok());
        let given = stack.as_deref().and_then(|stack| stack.get(stack.len().checked_sub(count)?..));
        given.map_or(vec![Types::ANY; count], |given| given.iter().map(Value::type_of).collect())
    }

    fn argument(
        &mut self,
        operand: &Operand,
        mode: Option<&PassMode>,
        usual: Types,
        depth: u32,
    ) -> String {
        let rng = &mut self.rng;
        let mut mostly = || rng.u8(..4) > 0 || self.is_typed;
        let choices = match (operand.format, mode) {
            (_, Some(&PassMode::Code { inputs, outputs })) => code(inputs, outputs),
            (_, Some(PassMode::Peek)) => code(1, 1),
            (Some(Format::Code), _) => code(0, 0),

            _ if operand.name.as_str() == "count" && mostly() => VALUES[1],
            (Some(Format::Path), _) if mostly() => PATHS,
            (Some(Format::Regex), _) if mostly() => PATTERNS,
            (Some(Format::Template), _) if mostly() => TEMPLATES,
            _ if depth > 0 && rng.u8(..5) == 0 => {
                let gives_one =
                    |word: &&Word| word.stack_effect().outputs.len() == 1 && word.name != "~>";
                let candidates: Vec<_> = self.words().into_iter().filter(gives_one).collect();
                let inner = self.rng.choice(candidates).expect("some words give a value");
                return self.call(inner, depth - 1);
            }
            _ => {
                let is_usual = |value: &&str| {
                    usual == Types::ANY
                        || run_here(value, self.dialect)
                            .is_ok_and(|stack| usual.contains(stack[0].type_of()))
                };
                let drawn = std::iter::repeat_with(|| value(rng)).take(200).find(is_usual);
                return drawn.unwrap_or("NULL").to_owned();
            }
        };
        pick(&mut self.rng, choices).to_owned()
    }
}

fn value(rng: &mut Rng) -> &'static str {
    let kind = VALUES[rng.usize(..VALUES.len())];
    pick(rng, kind)
}

fn pick(rng: &mut Rng, choices: &[&'static str]) -> &'static str {
    choices[rng.usize(..choices.len())]
}
