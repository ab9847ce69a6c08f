//! Words that fill in `${name}` templates, and print.

use crate::machine::builtin::{Options, Role};
use crate::words::common;
use crate::words::common::lenient::items_of;
use crate::words::common::printing::{EMPTY_STACK, STYLE_OPTIONS, leading_name, print_and_stop};
use crate::{Dialect, Error, Result, Text, Value, Vm, json, limits};

/// The texts of `template` and the names between them, in turn. It starts and ends with a text.
pub fn parse_template(template: &str) -> Result<Vec<Text>> {
    let (mut parts, mut text, mut rest) = (Vec::new(), Text::default(), template);
    while let Some((before, after)) = around_opening(rest) {
        let end = after.find(['{', '}']).filter(|&end| after[end..].starts_with('}'));
        match (before.strip_suffix('\\'), end) {
            (None, Some(end)) => {
                text.push_str(before);
                parts.extend([std::mem::take(&mut text), name_in(&after[..end])?]);
                rest = &after[end + 1..];
            }
            (unescaped, _) => {
                text.push_str(unescaped.unwrap_or(before));
                text.push_str("${");
                rest = after;
            }
        }
    }
    text.push_str(rest);
    parts.push(text);
    Ok(parts)
}

/// What is before and after the first `${`. Looking for one character needs no preparation.
fn around_opening(text: &str) -> Option<(&str, &str)> {
    let around = |(dollar, _)| Some((&text[..dollar], text[dollar + 1..].strip_prefix('{')?));
    text.match_indices('$').find_map(around)
}

fn name_in(hole: &str) -> Result<Text> {
    let name = hole.trim().strip_prefix('.').unwrap_or(hole.trim());
    if leading_name(name) != Some(name) {
        let remedy = r"write a variable's name there, or `\${` for the text itself";
        return Err(Error::invalid(format!("cannot fill in `${{{hole}}}`: {remedy}")));
    }
    Dialect::Modern.check_variable_name(name).map(|()| name.into())
}

fn show(out: &mut String, value: &Value, options: &Options, dialect: Dialect) -> Result<()> {
    let text = |name, default| options.get(name).and_then(Value::as_str).unwrap_or(default);
    if options.is_set("json") && !value.is_null() {
        json::write_in(dialect, out, value)
    } else {
        dialect.write_joined(out, value, text("separator", ", "), text("null_text", ""))
    }
}

/// What [`filled`] makes of an array's items.
pub fn filled_from(parts: &[Value], options: &Options, dialect: Dialect) -> Result<Value> {
    const TYPICAL_VALUE: usize = 8;
    let width = |part: &Value| part.as_str().map_or(TYPICAL_VALUE, str::len);
    let mut out = String::with_capacity(parts.iter().map(width).sum::<usize>().min(limits::BYTES));
    for (index, part) in parts.iter().enumerate() {
        match part {
            _ if index % 2 == 0 => part.write_text(&mut out)?,
            Value::Text(_) | Value::Int(_) if options.is_empty() => {
                part.write_text(&mut out)?;
                limits::bytes(out.len())?;
            }
            _ => show(&mut out, part, options, dialect)?,
        }
    }
    limits::made_text(out)
}

words!(
    shared: [common::dump_stack::WORD];

    /// Replaces each `${name}` with that variable's value, and `\${` with `${`. An array shows its
    /// items with `separator` between them, NULL and an unknown name show as `null_text`, and
    /// `json` shows values as JSON.
    #[word(
        "INTERPOLATE",
        "( template:template|any -- text:string|null )",
        example("[1 2] .ids !  'Open: ${ids}' [.separator '+'] ~> INTERPOLATE", r#"["Open: 1+2"]"#),
        options(STYLE_OPTIONS),
        role(Role::Template(&filled::WORD)),
        impure()
    )]
    pub fn interpolate(vm: &Vm, template: &Value, options: &Options, dialect: Dialect) -> Result<Value> {
        if template.is_null() {
            return Ok(Value::Null);
        }
        let parts = parse_template(&dialect.text_of(template)?)?.into_iter().enumerate();
        let value = |(index, part): (usize, Text)| {
            if index % 2 == 0 { part.into() } else { vm.visible_value(&part).cloned().into() }
        };
        filled_from(&parts.map(value).collect::<Vec<_>>(), options, dialect)
    }

    /// Prints a line: a string after `INTERPOLATE`, or another value as that word shows it.
    #[word(
        "PRINT",
        "( value:template|any -- )",
        example("3 .n !  'Found ${n}' PRINT  [1 2] PRINT", "[]"),
        prints("Found 3\n1, 2\n"),
        options(STYLE_OPTIONS),
        role(Role::Template(&print_filled::WORD)),
        impure()
    )]
    pub fn print(vm: &mut Vm, value: &Value, options: &Options, dialect: Dialect) -> Result<()> {
        let mut line = String::new();
        match value {
            Value::Text(_) => interpolate(vm, value, options, dialect)?.write_text(&mut line)?,
            other => show(&mut line, other, options, dialect)?,
        }
        vm.print_line(&line)
    }

    /// Prints the top of the stack as JSON, and stops the program.
    #[word("PEEK!", "( -- ? )", stopping_example("1 'a' PEEK!"), prints("\"a\"\n"), impure())]
    pub fn peek(vm: &mut Vm, dialect: Dialect) -> Result<()> {
        let top = vm.stack().last().map(|top| dialect.json_of(top)).transpose()?;
        print_and_stop(vm, top.as_deref().unwrap_or(EMPTY_STACK))
    }

    /// Joins the texts of a template and the values between them.
    #[word("INTERPOLATE", "( parts:array -- text:string )", options(STYLE_OPTIONS), internal())]
    pub fn filled(parts: &Value, options: &Options, dialect: Dialect) -> Result<Value> {
        filled_from(items_of(parts), options, dialect)
    }

    /// Prints what [`filled`] gives.
    #[word("PRINT", "( parts:array -- )", options(STYLE_OPTIONS), impure(), internal())]
    pub fn print_filled(vm: &mut Vm, parts: &Value, options: &Options, dialect: Dialect) -> Result<()> {
        vm.print_line(filled(parts, options, dialect)?.expect_str()?)
    }
);
