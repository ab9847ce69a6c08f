//! Breaks programs that take input, and counts the mistakes that the checker flags from a sample.

use std::cell::RefCell;
use std::fs;
use std::io::{self, Cursor, Write};
use std::path::{Path, PathBuf};
use std::rc::Rc;
use std::sync::{Arc, Mutex};

use fastrand::Rng;
use forthic_compiler::{Diagnostic, Settings, analyze};
use forthic_runtime::embed::Driver;
use forthic_runtime::formats::{Sample, SampleOptions};
use forthic_runtime::syntax::{Lexer, Sequel, Token, TokenKind};
use forthic_runtime::{Io, Source, Span, Value, Vm};

use crate::files_in;

/// The words that take the name of a field to read.
const READERS: [&str; 6] = ["REC@", "JQ@", "GROUP-BY-FIELD", "BY-FIELD", "PICK", "OMIT"];

struct Program {
    path: PathBuf,
    text: String,
    settings: Settings,
    samples: Vec<Sample>,
}

impl Program {
    /// With the samples that its comments name, or else with `sample`.
    fn read(path: PathBuf, sample: Option<PathBuf>) -> Self {
        let by_lines = sample.as_ref().is_some_and(|it| it.extension().unwrap() == "jsonl");
        let options = SampleOptions { by_lines, ..SampleOptions::default() };
        let given = sample.map(|file| Sample::read(&file, options).unwrap());
        let named = Rc::new(RefCell::new(Vec::new()));
        let mut settings = Settings::default();
        (settings.inputs, settings.is_standalone) = (1, true);
        settings.samples.extend(given.clone());
        let seen = named.clone();
        settings.sample_reader = Some(Rc::new(move |file, program, options| {
            let sample = Sample::read(&Path::new(program.unwrap()).with_file_name(file), options)?;
            seen.borrow_mut().push(sample.clone());
            Ok(sample)
        }));
        let mut program =
            Self { text: fs::read_to_string(&path).unwrap(), path, settings, samples: Vec::new() };
        let said = program.diagnostics(&program.text);
        assert!(said.is_empty(), "{}", program.report(&program.text, &said));
        program.samples = given.into_iter().chain(named.take()).collect();
        program
    }

    fn source(&self, text: &str) -> Source {
        Source::file(self.path.display().to_string(), text).or_in(Default::default())
    }

    fn diagnostics(&self, text: &str) -> Vec<Diagnostic> {
        analyze(self.source(text), &self.settings).diagnostics().to_vec()
    }

    fn report(&self, text: &str, said: &[Diagnostic]) -> String {
        said.iter().map(|it| it.render(&self.source(text), false) + "\n").collect()
    }

    /// What it prints and leaves for each value of its samples, unless it fails.
    fn answers(&self, text: &str) -> Option<Vec<String>> {
        let answer = |round: usize| {
            let (mut vm, printed) = (Vm::new(), Printed::default());
            vm.set_output(printed.clone());
            vm.prepare_io(
                Io::new().with_input(Cursor::new("one two\nthree\n")).with_errors(io::sink()),
            );
            vm.set_step_budget(300_000);
            vm.set_size_budget(100_000);
            self.samples.iter().for_each(|sample| vm.push(sample.values[round].clone()));
            let program = vm.prepare_standalone(self.source(text));
            vm.call_in(|vm| vm.run_parsed(&program)).ok()?;
            Some(format!("{:?} {:?}", printed.0.lock().unwrap(), Value::from(vm.take_stack())))
        };
        (0..self.samples.first().map_or(1, |it| it.values.len())).map(answer).collect()
    }
}

#[derive(Clone, Default)]
struct Printed(Arc<Mutex<Vec<u8>>>);

impl Write for Printed {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.0.lock().unwrap().write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

fn programs() -> Vec<Program> {
    let sample_of = |path: &Path, folder: &Path| {
        let stem = folder.join(path.file_stem().unwrap());
        ["json", "jsonl", "csv"]
            .into_iter()
            .map(|it| stem.with_extension(it))
            .find(|it| it.exists())
    };
    let own = files_in("tests/everyday", "forthic");
    let samples = own[0].with_file_name("jobs");
    let jobs =
        files_in("../benches/jobs", "forthic").into_iter().map(|it| (sample_of(&it, &samples), it));
    let examples = files_in("../examples", "forthic")
        .into_iter()
        .map(|it| (sample_of(&it, it.parent().unwrap()), it));
    let all = jobs.chain(examples).chain(own.iter().map(|path| (None, path.clone())));
    all.map(|(sample, path)| Program::read(path, sample)).collect()
}

/// Each token of `text` and of the strings in it, with the tokens after it in the same text.
fn visit(text: &str, start: usize, found: &mut impl FnMut(&str, usize, &[Token])) {
    let tokens: Vec<Token> = Lexer::new(text, 0).collect();
    for (index, token) in tokens.iter().enumerate() {
        found(text, start, &tokens[index..]);
        if let TokenKind::Text { content } = token.kind
            && !text[token.span.range()].starts_with('.')
        {
            visit(&text[content.range()], start + content.start, found);
        }
    }
}

/// The names, numbers and dot symbols of a program. One inside a string counts if dropping it gives
/// an unknown word or changes nothing else about the string, which tells code from text.
fn words(program: &Program) -> Vec<Span> {
    let mut spans = Vec::new();
    visit(&program.text, 0, &mut |text, start, tokens| {
        let Token { kind, span } = tokens[0];
        if kind == TokenKind::Name || text[span.range()].starts_with('.') {
            spans.push((span.shifted(start), start == 0));
        }
    });
    let is_code = |span: Span| {
        let said = program.diagnostics(&replaced(&program.text, span, "NO-SUCH-WORD"));
        said.iter().any(|it| it.code == "unknown-word")
    };
    spans
        .into_iter()
        .filter(|&(span, is_outside)| is_outside || is_code(span))
        .map(|it| it.0)
        .collect()
}

/// The names of the fields that a program reads, apart from those that it has a fallback for.
fn fields(program: &str) -> Vec<Span> {
    let mut spans = Vec::new();
    visit(program, 0, &mut |text, start, tokens| {
        let TokenKind::Text { content } = tokens[0].kind else { return };
        let is_in_path = |it: &&Token| matches!(it.kind, TokenKind::Text { .. });
        let rest = &tokens[1 + tokens[1..].iter().take_while(is_in_path).count()..];
        let reader = match rest {
            [close, reader, ..] if close.kind == TokenKind::CloseArray => reader,
            _ => match tokens.get(1) {
                Some(next) => next,
                None => return,
            },
        };
        let has_fallback = Sequel::at(&Source::string(text), reader.span.end) == Sequel::Fallback;
        if READERS.contains(&&text[reader.span.range()]) && !has_fallback {
            let path = &text[content.range()];
            let names =
                path.split(['.', '[', ']']).filter(|it| it.starts_with(char::is_alphabetic));
            spans.extend(names.map(|name| {
                let offset = start + name.as_ptr().addr() - text.as_ptr().addr();
                Span::new(offset, offset + name.len())
            }));
        }
    });
    spans
}

fn replaced(text: &str, span: Span, new: &str) -> String {
    format!("{}{new}{}", &text[..span.start], &text[span.end..])
}

fn misspelt(name: &str, rng: &mut Rng) -> String {
    let mut letters: Vec<char> = name.chars().collect();
    let place = rng.usize(1..letters.len());
    match rng.u8(..3) {
        0 if letters[place - 1] != letters[place] => letters.swap(place - 1, place),
        1 if letters.len() > 2 => _ = letters.remove(place),
        _ => letters.insert(place, rng.lowercase()),
    }
    String::from_iter(letters)
}

#[derive(Default)]
struct Tally {
    flagged: usize,
    /// Of those, how many got more than one message.
    repeated: usize,
    missed: Vec<String>,
}

impl Tally {
    fn add(&mut self, program: &Program, mutant: &str, change: Span) {
        let codes: Vec<_> = program.diagnostics(mutant).iter().map(|it| it.code).collect();
        let (line, column) = program.source(&program.text).line_and_column(change.start);
        let place =
            format!("{}:{line}:{column} {}", program.path.display(), &program.text[change.range()]);
        self.flagged += usize::from(!codes.is_empty());
        // Each use of a name that has lost its declaration is an error of its own.
        if codes.len() > 1
            && !codes.iter().any(|code| matches!(*code, "unknown-word" | "unknown-variable"))
        {
            self.repeated += 1;
            println!("{place} {codes:?}");
        }
        self.missed.extend(codes.is_empty().then_some(place));
    }

    fn expect(&self, what: &str, percent: usize, at_least: usize) {
        let all = self.flagged + self.missed.len();
        let summary = format!(
            "{what}: flagged {} of {all}, {} of them more than once",
            self.flagged, self.repeated
        );
        println!("{}\n{summary}", self.missed.join("\n"));
        assert!(all >= at_least && self.flagged * 100 >= all * percent, "{summary}");
        assert!(self.repeated * 4 <= self.flagged, "{summary}");
    }
}

#[test]
fn most_dropped_words_are_flagged() {
    let (mut failing, mut wrong) = (Tally::default(), Tally::default());
    for program in programs() {
        let right =
            program.answers(&program.text).unwrap_or_else(|| panic!("{:?} fails", program.path));
        for word in words(&program) {
            let mutant = replaced(&program.text, word, " ");
            match program.answers(&mutant) {
                None => failing.add(&program, &mutant, word),
                Some(answers) if answers != right => wrong.add(&program, &mutant, word),
                Some(_) => {}
            }
        }
    }
    wrong.expect("dropped words that make a program's answer wrong", 55, 200);
    failing.expect("dropped words that make it fail", 90, 500);
}

#[test]
fn nearly_every_misspelt_field_is_flagged() {
    let (mut rng, mut tally) = (Rng::with_seed(1), Tally::default());
    for program in programs() {
        for field in fields(&program.text) {
            let name = misspelt(&program.text[field.range()], &mut rng);
            tally.add(&program, &replaced(&program.text, field, &name), field);
        }
    }
    tally.expect("misspelt fields", 95, 80);
}
