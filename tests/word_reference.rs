//! Writes the pages of words from their declarations, and fails when one is stale.

use std::fmt::{self, Write};

use expect_test::expect_file;
use forthic_runtime::Dialect;
use forthic_runtime::machine::builtin::Word;
use forthic_runtime::words::{self, Family};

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

const STANDARD: &str = "\
These are the words of the [standard modules](modules.md), in the notation of the
[default words](words.md). Each example runs in the default dialect, after `['module'] USE_MODULES`.";

#[test]
fn the_default_words_are_current() {
    let is_gained = |&(name, word): &(&str, &Word)| {
        words::find(name, Dialect::Default).is_some_and(|own| std::ptr::eq(own, word))
    };
    let gained = words::own_names(Dialect::Modern).filter(is_gained).map(|(name, _)| name);
    let introduction = format!(
        "{DEFAULT}\n\nThe default dialect also has these [modern words](modern-words.md): {}.",
        as_code(gained, " ")
    );
    expect_file!["../docs/words.md"]
        .assert_eq(&page("Words", &introduction, words::FAMILIES).unwrap());
}

#[test]
fn the_modern_words_are_current() {
    expect_file!["../docs/modern-words.md"]
        .assert_eq(&page("Modern words", MODERN, words::modern::FAMILIES).unwrap());
}

#[test]
fn the_standard_words_are_current() {
    let families: Vec<_> = words::standard::modules().copied().collect();
    expect_file!["../docs/module-words.md"]
        .assert_eq(&page("Words of the standard modules", STANDARD, &families).unwrap());
}

fn page(title: &str, introduction: &str, families: &[Family]) -> Result<String, fmt::Error> {
    let mut page =
        format!("# {title}\n\n{NOTICE}\n\n{introduction}\n\n| family | words |\n| --- | --- |\n");
    for family @ Family { title, .. } in families {
        let anchor = title.to_lowercase().replace(',', "").replace(' ', "-");
        let names = family.words().filter(|word| !word.is_array_form).map(|word| word.name);
        writeln!(page, "| [{title}](#{anchor}) | {} |", as_code(names, " ").replace('|', r"\|"))?;
    }
    for family in families {
        writeln!(page, "\n## {}", family.title)?;
        if !family.module.is_empty() {
            writeln!(page, "\nIn the module `{}`.", family.module)?;
        }
        family.words().try_for_each(|word| write_word(&mut page, word))?;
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
