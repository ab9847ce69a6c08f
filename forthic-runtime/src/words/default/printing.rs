//! Words that fill in templates, print, and show the stack.

use super::template::{Part, parts};
use crate::machine::builtin::Options;
use crate::words::common;
use crate::words::common::printing::{EMPTY_STACK, STYLE_OPTIONS, print_and_stop};
use crate::words::common::strings::text_or_empty;
use crate::{Error, Result, Value, Vm, json, limits};

/// How values are shown.
struct Style<'a> {
    separator: &'a str,
    null_text: &'a str,
    is_json: bool,
}

impl<'a> Style<'a> {
    fn of(options: &'a Options) -> Result<Self> {
        let text = |name, default| {
            let Some(value) = options.get(name) else { return Ok(default) };
            value.as_str().ok_or_else(|| Error::expected(&format!("a string for `.{name}`"), value))
        };
        Ok(Self {
            separator: text("separator", ", ")?,
            null_text: text("null_text", "null")?,
            is_json: options.is_set("json"),
        })
    }

    fn show(&self, out: &mut String, value: &Value) -> Result<()> {
        let items = match value {
            Value::Array(items) if !self.is_json => items,
            single => std::slice::from_ref(single),
        };
        for (index, item) in items.iter().enumerate() {
            if index > 0 {
                out.push_str(self.separator);
            }
            match item {
                Value::Null => out.push_str(self.null_text),
                _ if self.is_json => json::write(out, item)?,
                _ => item.write_text(out)?,
            }
        }
        Ok(())
    }

    fn fill(&self, vm: &Vm, template: &str) -> Result<String> {
        let mut out = String::with_capacity(2 * template.len());
        for part in parts(template) {
            match part {
                Part::Text(text) => out.push_str(text),
                Part::Variable(name) => {
                    self.show(&mut out, vm.value_of_name(name).unwrap_or(&Value::Null))?;
                    limits::bytes(out.len())?;
                }
            }
        }
        Ok(out)
    }
}

words!(
    /// Replaces each `.name` at the start of the string or after white space with that variable of
    /// the current module. `\.` stands for a dot. An array shows its items with `separator` between
    /// them, NULL and an unknown name show as `null_text`, and `json` shows values as JSON.
    #[word(
        "INTERPOLATE",
        "( template:template|null -- text:string )",
        example("[1 2] .ids !  'Open: .ids' [.separator '+'] ~> INTERPOLATE", r#"["Open: 1+2"]"#),
        options(STYLE_OPTIONS),
        impure()
    )]
    pub fn interpolate(vm: &Vm, template: &Value, options: &Options) -> Result<Value> {
        Style::of(options)?.fill(vm, text_or_empty(template)?).map(Value::from)
    }

    /// Prints a line: a string after `INTERPOLATE`, or another value as that word shows it.
    #[word(
        "PRINT",
        "( value:template|any -- )",
        example("3 .n !  'Found .n' PRINT  [1 2] PRINT", "[]"),
        prints("Found 3\n1, 2\n"),
        options(STYLE_OPTIONS),
        impure()
    )]
    pub fn print(vm: &mut Vm, value: &Value, options: &Options) -> Result<()> {
        let style = Style::of(options)?;
        let mut line = String::new();
        match value {
            Value::Text(template) => line = style.fill(vm, template)?,
            other => style.show(&mut line, other)?,
        }
        vm.print_line(&line)
    }

    /// Prints the top of the stack, and stops the program.
    #[word("PEEK!", "( -- ? )", stopping_example("1 2 PEEK!"), prints("2\n"), impure())]
    pub fn peek(vm: &mut Vm) -> Result<()> {
        let top = vm.stack().last().map_or_else(|| EMPTY_STACK.to_owned(), Value::to_string);
        print_and_stop(vm, &top)
    }

    shared: [common::dump_stack::WORD];

    /// Prints each value on the stack with its height, top first, and stops the program.
    #[word(".s", "( -- ? )", stopping_example("1 'a' .s"), prints("[1]: a\n[0]: 1\n"), impure())]
    pub fn list_stack(vm: &mut Vm) -> Result<()> {
        let line = |(height, value)| format!("[{height}]: {value}");
        let lines: Vec<String> = vm.stack().iter().enumerate().rev().map(line).collect();
        let text = if lines.is_empty() { EMPTY_STACK.to_owned() } else { lines.join("\n") };
        print_and_stop(vm, &text)
    }
);
