//! Writes the pages of words from their declarations, and fails when one is stale.

use std::fmt::{self, Write};

use expect_test::expect_file;
use forthic_runtime::machine::builtin::Word;
use forthic_runtime::value::Zone;
use forthic_runtime::words::typescript::FS;
use forthic_runtime::words::{self, Family};
use forthic_runtime::{Dialect, Value, Vm, json};

const NOTICE: &str =
    "<!-- Generated. To rewrite: UPDATE_EXPECT=1 cargo test --test word_reference -->";

const DEFAULT: &str = "\
An effect such as `( items:array count:int -- taken:array )` lists what a word takes from the stack
and what it leaves, with the top on the right. An operand without a type is any value, and a `?` is
any change to the stack. A `container` is an array, a record or NULL, `plain` is any value but an
array, and `code` is a string that the word runs. A word with two entries uses the second when the
top of the stack is an array.

Each example shows the final stack as JSON, bottom first, and runs as a test.";

const MODERN: &str = "\
These are all the words of the [modern dialect](dialects.md), in the notation of the
[default words](words.md). The examples run in that dialect, with the time zone set to UTC.";

const TYPESCRIPT: &str = "\
These are the words of the [TypeScript dialect](dialects.md#the-typescript-dialect), in the notation
of the [default words](words.md). The examples run in that dialect, with the time zone set to UTC.";

const STANDARD: &str = "\
These are the words of the [standard modules](modules.md), in the notation of the
[default words](words.md). Each example runs in the default dialect, after `['module'] USE_MODULES`.";

const BORROWED: &str = "\
The default dialect [borrows these](dialects.md#modern-words-in-the-default-dialect) from the modern one.";

/// Words under one heading.
struct Section {
    title: String,
    introduction: Option<String>,
    words: Vec<&'static Word>,
}

impl Section {
    fn of(family: &Family) -> Self {
        let introduction =
            (!family.module.is_empty()).then(|| format!("In the module `{}`.", family.module));
        Self { title: family.title.to_owned(), introduction, words: family.words().collect() }
    }
}

/// The page of the words that need no import.
fn page_of(dialect: Dialect) -> String {
    let (title, introduction) = match dialect {
        Dialect::Default => ("Words", DEFAULT),
        Dialect::Modern => ("Modern words", MODERN),
        _ => ("TypeScript words", TYPESCRIPT),
    };
    let borrowed = words::borrowed(dialect).map(|(family, words)| Section {
        title: format!("{}, borrowed", family.title),
        introduction: (dialect == Dialect::Default).then(|| BORROWED.to_owned()),
        words,
    });
    let files = dialect.rules().gated_modules.contains(&FS.module).then_some(&FS);
    page(
        title,
        introduction,
        words::families(dialect).iter().chain(files).map(Section::of).chain(borrowed),
    )
    .unwrap()
}

#[test]
fn the_default_words_are_current() {
    expect_file!["../docs/words.md"].assert_eq(&page_of(Dialect::Default));
}

#[test]
fn the_modern_words_are_current() {
    expect_file!["../docs/modern-words.md"].assert_eq(&page_of(Dialect::Modern));
}

#[test]
fn the_typescript_words_are_current() {
    expect_file!["../docs/typescript-words.md"].assert_eq(&page_of(Dialect::TypeScript));
}

#[test]
fn the_standard_words_are_current() {
    let sections = words::standard::modules().map(Section::of);
    expect_file!["../docs/module-words.md"]
        .assert_eq(&page("Words of the standard modules", STANDARD, sections).unwrap());
}

#[test]
fn every_name_that_binds_has_the_entry_of_its_word() {
    for dialect in Dialect::ALL {
        let page = page_of(dialect);
        for name in words::all().flat_map(|(_, word)| word.names()) {
            let Some(word) = words::find(name, dialect) else { continue };
            let mut entry = String::new();
            write_word(&mut entry, word).unwrap();
            let is_listed = page.contains(&entry) && entry.contains(&format!("`{name}`"));
            assert!(is_listed, "`{name}` in the {dialect} dialect");
        }
    }
}

/// The suite runs an example only in the dialect that it was written for.
#[test]
fn the_examples_of_borrowed_words_hold_in_the_default_dialect() {
    let mut wrong = Vec::new();
    for word in words::borrowed(Dialect::Default).flat_map(|(_, words)| words) {
        let mut vm = Vm::new();
        vm.set_time_zone(Zone::UTC);
        let stack = vm
            .run(word.example.source)
            .and_then(|()| json::to_string(&Value::from(vm.take_stack())));
        if stack.as_deref().ok() != word.example.stack {
            wrong.push(format!("{} gives {stack:?}", word.example.source));
        }
    }
    assert!(wrong.is_empty(), "{wrong:#?}");
}

fn page(
    title: &str,
    introduction: &str,
    sections: impl Iterator<Item = Section>,
) -> Result<String, fmt::Error> {
    let sections: Vec<_> = sections.collect();
    let mut page =
        format!("# {title}\n\n{NOTICE}\n\n{introduction}\n\n| family | words |\n| --- | --- |\n");
    for Section { title, words, .. } in &sections {
        let anchor = title.to_lowercase().replace(',', "").replace(' ', "-");
        let names = words.iter().filter(|word| !word.is_array_form).map(|word| word.name);
        writeln!(page, "| [{title}](#{anchor}) | {} |", as_code(names, " ").replace('|', r"\|"))?;
    }
    for Section { title, introduction, words } in &sections {
        writeln!(page, "\n## {title}")?;
        introduction.iter().try_for_each(|text| writeln!(page, "\n{text}"))?;
        words.iter().try_for_each(|word| write_word(&mut page, word))?;
    }
    Ok(page)
}

fn write_word(page: &mut String, word: &Word) -> fmt::Result {
    let Word { name, effect, doc, example, .. } = word;
    write!(page, "\n### `{name}`\n\n`{effect}`\n\n{doc}")?;
    let options = if word.reads_flags { "Options or flags" } else { "Options" };
    for (label, names) in [(options, word.options), ("Also named", word.aliases)] {
        if !names.is_empty() {
            write!(page, " {label}: {}.", as_code(names.iter().copied(), ", "))?;
        }
    }
    writeln!(page, "\n\n```forthic\n{}", example.source)?;
    example.stdout.lines().try_for_each(|line| writeln!(page, "# prints: {line}"))?;
    match example.stack {
        Some(stack) => writeln!(page, "# stack: {stack}\n```"),
        None => writeln!(page, "# stops the program\n```"),
    }
}

fn as_code<'a>(names: impl Iterator<Item = &'a str>, separator: &str) -> String {
    names.map(|name| format!("`{name}`")).collect::<Vec<_>>().join(separator)
}
