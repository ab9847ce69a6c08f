//! Holds each declared flow, and the analysis, to what the interpreter does.
//!
//! Random programs run on an input, and on the least of it that their projection
//! allows. They must leave the same stack, or report the same error.

use fastrand::Rng;
use forthic_runtime::embed::Driver;
use forthic_runtime::machine::builtin::{Format, Word};
use forthic_runtime::value::Types;
use forthic_runtime::{Dialect, Record, Value, Vm, words};

use super::analysed;
use crate::ir::{ProjectionId, Projections};

const PROGRAMS_FOR_EACH_WORD: usize = 24;
const INPUTS_FOR_EACH_PROGRAM: usize = 12;

/// What may stand for a value. `IN` gives the input.
const VALUES: &[&str] = &[
    "IN",
    "IN 'x' REC@",
    "IN 'x' REC@",
    "IN 'y' REC@",
    "IN 'y' REC@",
    "[IN 'x' REC@ IN 'y' REC@]",
    "[['x' IN 'y' REC@]] REC",
    "[['x' IN] ['y' 1]]",
    "[IN 'x' REC@ VALUES]",
    "[]",
    "NULL",
];
const KEYS: &[&str] = &["'x'", "'x'", "'y'", "0", "1", "-1", "['x']", "['x' 'y']", "[0 'x']"];
const PATHS: &[&str] = &["'.x[0]'", "'[].x'", "'[][].y'", "'.y[-1].x'", "'.x.y'", "[]"];
/// Each takes one value and gives one.
const USES: &[&str] = &[
    "",
    "'x' REC@",
    "'y' REC@",
    "['x' 'y'] REC@",
    "['x' 'x' 'y'] REC@",
    "LENGTH",
    "NOT",
    "NULL ==",
    "ARRAY?",
    "KEYS",
    "1 NTH 'x' REC@",
    "LAST 'y' REC@",
    "'[].x' JQ@",
    "'[][].y' JQ@",
    "'[][1].x' JQ@",
    "IN 'z' REC@ SWAP REC@ NULL ==",
    "IN 'z' REC@ SWAP + SWAP POP ",
    "[ SWAP UNPACK ] LENGTH",
];

fn pick(rng: &mut Rng, choices: &[&'static str]) -> &'static str {
    choices[rng.usize(..choices.len())]
}

fn value(rng: &mut Rng, depth: usize) -> Value {
    match rng.u8(..if depth == 0 { 4 } else { 16 }) {
        0 => Value::Null,
        1 | 2 => rng.i64(0..3).into(),
        3 => pick(rng, &["x", "y", ""]).into(),
        4..9 => (0..rng.usize(..4)).map(|_| value(rng, depth - 1)).collect(),
        _ => {
            let mut keys = ["x", "y", "z", "w"];
            rng.shuffle(&mut keys);
            let keys = &keys[..[0, 1, 3, 4, 4][rng.usize(..5)]];
            keys.iter().map(|&key| (key.into(), value(rng, depth - 1))).collect::<Record>().into()
        }
    }
}

fn least(projections: &Projections, id: ProjectionId, value: &Value) -> Value {
    let projection = projections.get(id);
    if let Some(record) = value.as_record() {
        let entry = |(key, value): (&Value, &Value)| {
            let named = projection.fields.iter().find(|(name, _)| key.as_str() == Some(name));
            let id = named.map(|(_, id)| *id).or(projection.others)?;
            Some((key.clone(), least(projections, id, value)))
        };
        return record.iter().filter_map(entry).collect::<Record>().into();
    }
    let Some(items) = value.as_array() else { return value.clone() };
    items.iter().filter_map(|item| Some(least(projections, projection.items?, item))).collect()
}

/// The word with its arguments.
fn call(rng: &mut Rng, word: &Word) -> String {
    let mut text = String::new();
    for (index, input) in word.stack_effect().inputs.iter().enumerate() {
        let name = input.name.as_str();
        let is_key = index > 0
            && !["value", "item", "b", "right", "overrides", "initial"].contains(&name)
            && rng.u8(..8) > 0;
        text += &match input.format {
            Some(Format::Code) if ["combine", "before"].contains(&name) => {
                let first = pick(rng, &["SWAP POP", "POP", "APPEND", "NULL == POP"]);
                format!("\"{first} {}\" ", pick(rng, USES))
            }
            Some(Format::Code) if name == "fallback" => format!("\"{}\" ", pick(rng, VALUES)),
            Some(Format::Code) => format!("\"{}\" ", pick(rng, USES)),
            _ if name == "steps" => format!("{} ", pick(rng, PATHS)),
            _ if is_key && !input.types.contains(Types::STRING) && name != "header" => {
                format!("{} ", rng.i8(-1..3))
            }
            _ if is_key => format!("{} ", pick(rng, KEYS)),
            _ => format!("{} ", pick(rng, VALUES)),
        };
    }
    match word.name {
        "PUSH-TO" => format!("{text} SWAP .s ! .s PUSH-TO .s @"),
        "POP-FROM" => format!("{text} .s ! .s POP-FROM .s @"),
        "SORT" if rng.bool() => format!("{text} ['comparator' \"{}\"] ~> SORT", pick(rng, USES)),
        // The order is random.
        "SHUFFLE" => format!("{text} SHUFFLE \"{} >JSON\" MAP SORT", pick(rng, USES)),
        name if word.is_internal && name.starts_with("GROUP") => {
            format!("{text}{name} 'LENGTH' MAP")
        }
        name => text + name,
    }
}

fn import(word: &Word, dialect: Dialect) -> String {
    let module = words::standard::modules().find(|module| module.words().any(|own| own == word));
    let import = dialect.rules().import_word;
    module.map(|family| format!("['{}'] {import}", family.module)).unwrap_or_default()
}

fn outcome(forthic: &str, dialect: Dialect, input: Value) -> String {
    let mut vm = Vm::new();
    vm.set_dialect(dialect);
    vm.set_step_budget(Some(2_000));
    vm.push(input);
    match vm.run(forthic) {
        Ok(()) => format!("{:?}", vm.stack()),
        Err(error) => error.render(false),
    }
}

#[test]
fn what_a_flow_leaves_out_changes_nothing() {
    let mut rng = Rng::with_seed(1);
    let mut faults = Vec::new();
    let shared = words::all().filter(|(_, word)| word.function.path().count() == 1);
    let in_both = words::all().chain(shared.map(|(_, word)| (Dialect::Default, word)));
    let mut tried = Vec::new();
    for (dialect, word) in in_both.filter(|(_, word)| word.parsed_flow().is_some()) {
        if tried.contains(&(dialect, word)) {
            continue;
        }
        tried.push((dialect, word));
        let mut has_run = false;
        for count in 0..10 * PROGRAMS_FOR_EACH_WORD {
            if has_run && count >= PROGRAMS_FOR_EACH_WORD {
                break;
            }
            let (call, after) = (call(&mut rng, word), pick(&mut rng, USES));
            let forthic = format!("{} .in ! : IN .in @ ; {call} {after}", import(word, dialect));
            let forthic = forthic.replace(" POP ", &format!(" {} ", dialect.rules().discard_word));
            let projections = analysed(&forthic, dialect).projections;
            for _ in 0..INPUTS_FOR_EACH_PROGRAM {
                let input = value(&mut rng, 4);
                let loaded = least(&projections, projections.of_top_input(), &input);
                if loaded == input || forthic.contains("SHUFFLE \"IN") {
                    continue;
                }
                let [whole, part] =
                    [&input, &loaded].map(|it| outcome(&forthic, dialect, it.clone()));
                has_run |= whole.starts_with('[');
                if whole != part && (word.is_pure || whole.starts_with('[')) {
                    faults.push(format!("{forthic}\n{input} gave {whole}\n{loaded} gave {part}"));
                    break;
                }
            }
        }
        faults.extend((!has_run).then(|| format!("`{}` never ran on part of an input", word.name)));
    }
    assert!(faults.is_empty(), "{} faults:\n{}", faults.len(), faults.join("\n\n"));
}

/// Words in any order, most of which move values about.
fn jumble(rng: &mut Rng, quotes: &[char]) -> String {
    const PLAIN: &str = "DUP DUP DUP SWAP SWAP OVER ROT POP POP .x~REC@ .x~REC@ .y~REC@ .y~REC@ + AND \
        CONCAT LENGTH NULL~== UNPACK a~! a~@ b~! b~@ 1 NULL DEFAULT F M .x~<REC! APPEND ZIP VALUES \
        .x~GROUP-BY-FIELD FLATTEN LAST REC@ 2~PACK [~SWAP~] DUP~.y~REC@~SWAP";
    const WITH_CODE: &str = "$~MAP $~MAP $~SELECT $~FOREACH $~REDUCE $~WHEN $~$~IF-RUN $~$~CATCH \
        $~DIP 2~$~TIMES-RUN $~UNTIL $~!WITH-KEY~MAP $~TRY [.a]~$~LET";
    let plain: Vec<_> = PLAIN.split_whitespace().collect();
    let with_code: Vec<_> = WITH_CODE.split_whitespace().collect();
    let mut text = String::new();
    for _ in 0..rng.usize(1..3 + quotes.len()) {
        let phrase = match (rng.u8(..12), quotes) {
            (0, [_, inner @ ..]) => format!("[ {} ]", jumble(rng, inner)),
            (1..4, [quote, inner @ ..]) => {
                let mut parts = pick(rng, &with_code).split('$');
                let first = parts.next().unwrap().to_owned();
                parts.fold(first, |all, part| {
                    format!("{all}{quote}{} {quote}{part}", jumble(rng, inner))
                })
            }
            _ => pick(rng, &plain).to_owned(),
        };
        text += &format!(" {} ", phrase.replace('~', " "));
    }
    text
}

#[test]
fn what_is_left_out_changes_no_round_of_any_program() {
    const PROGRAMS: usize = 800;
    let mut rng = Rng::with_seed(2);
    let (mut faults, mut trimmed) = (Vec::new(), 0);
    for _ in 0..PROGRAMS {
        let [f, m, main] = [(); 3].map(|()| jumble(&mut rng, &['"', '^']));
        let forthic = format!(
            "['control' 'errors' 'stack'] USE_MODULES ['a' 'b'] VARIABLES \
             : F {f} ; @: M a @ {m} ; {main} {}",
            pick(&mut rng, &USES[..12])
        );
        let projections = analysed(&forthic, Dialect::Default).projections;
        if projections.inputs.is_empty() {
            continue;
        }
        trimmed += 1;
        let mut machines = [(); 2].map(|()| Vm::new());
        for _ in 0..INPUTS_FOR_EACH_PROGRAM {
            let inputs = [(); 3].map(|()| value(&mut rng, 4));
            let load = |(depth, input)| {
                let id = projections.inputs.get(depth).copied();
                least(&projections, id.unwrap_or(ProjectionId::WHOLE), input)
            };
            let loaded = inputs.iter().enumerate().map(load).collect();
            let mut stacks = [inputs.to_vec(), loaded].into_iter();
            let [whole, part] = machines.each_mut().map(|vm| {
                vm.set_step_budget(Some(300));
                let stack = stacks.next().unwrap().into_iter().rev();
                vm.round(stack, |vm| vm.run(&forthic)).map_err(|it| it.render(false))
            });
            if format!("{whole:?}") != format!("{part:?}") {
                faults.push(format!("{forthic}\n{inputs:?}\ngave {whole:?}\nand {part:?}"));
                break;
            }
        }
    }
    assert!(faults.is_empty(), "{} faults:\n{}", faults.len(), faults.join("\n\n"));
    assert!(trimmed > PROGRAMS / 5, "only {trimmed} programs load less than all");
}
