//! Writes `docs/words.md` from the word declarations, and fails when that page is stale.

use std::fmt::{self, Write};

use expect_test::expect_file;
use forthic_runtime::word::Word;
use forthic_runtime::words::{FAMILIES, Family};

const INTRODUCTION: &str = "\
# Words

<!-- Generated. To rewrite: UPDATE_EXPECT=1 cargo test --test word_reference -->

An effect such as `( items:array count:int -- taken:array )` lists what a word takes from the stack
and what it leaves, with the top on the right. An operand without a type is any value, and a `?` is
any change to the stack. A `container` is an array, a record or NULL, and `code` is a string that
the word runs. A word with two entries uses the second when the top of the stack is an array.
Each example shows the final stack as JSON, bottom first, and runs as a test.
";

#[test]
fn the_word_reference_is_current() {
    let mut page = String::new();
    write_page(&mut page).unwrap();
    expect_file!["../docs/words.md"].assert_eq(&page);
}

fn write_page(page: &mut String) -> fmt::Result {
    writeln!(page, "{INTRODUCTION}\n| family | words |\n| --- | --- |")?;
    for Family { title, words } in FAMILIES {
        let anchor = title.to_lowercase().replace(',', "").replace(' ', "-");
        let names = words.iter().filter(|word| !word.is_array_form).map(|word| word.name);
        writeln!(page, "| [{title}](#{anchor}) | {} |", as_code(names, " ").replace('|', r"\|"))?;
    }
    for Family { title, words } in FAMILIES {
        writeln!(page, "\n## {title}")?;
        words.iter().try_for_each(|word| write_word(page, word))?;
    }
    Ok(())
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
