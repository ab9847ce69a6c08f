//! The types that words take and give.

use std::collections::HashMap;

use forthic_runtime::machine::builtin::{
    Arithmetic, Format, Operand, Options, Role, StackEffect, Word,
};
use forthic_runtime::value::{Types, Zone};
use forthic_runtime::{Dialect, Value, Vm, words};

use super::closures::Closure;
use super::walk::Walk;
use crate::tree::{Abstract, Filled, Gap, Known, Problem};

/// What the operators give for each pair of types, learnt by running them on a sample of each.
#[derive(Default)]
pub(super) struct Tables {
    samples: Vec<Value>,
    results: HashMap<(&'static str, Types, Types), Types>,
}

impl Tables {
    const SAMPLES: &str = "NULL TRUE 1 1.5 '9223372036854775808' JSON> 0 * 1 + 'a' [] [] REC \
        2000-01-01 09:00 2000-01-01 09:00 DATE-TIME>DATETIME .v @ POP v [] ~> 0 FIELD-KEY-FUNC";

    fn operator(&mut self, word: &Word, a: Types, b: Types, dialect: Dialect) -> Types {
        if self.samples.is_empty() {
            let mut vm = Vm::new();
            vm.run(Self::SAMPLES).expect("the samples are valid Forthic");
            self.samples = vm.take_stack();
        }
        *self.results.entry((word.name, a, b)).or_insert_with(|| {
            let samples = |types: Types| {
                self.samples.iter().filter(move |sample| types.contains(sample.type_of()))
            };
            let result = |(a, b): (&Value, &Value)| {
                let mut vm = Vm::new();
                vm.push(a.clone());
                vm.push(b.clone());
                (word.function.on_stack)(&mut vm).ok().and(vm.pop()).map(|result| result.type_of())
            };
            let types: Types = samples(a)
                .flat_map(|a| samples(b).map(move |b| (a, b)))
                .filter_map(result)
                .collect();
            // There the value decides whether a result is an integer.
            let types = if dialect.rules().computes_in_doubles && types.intersects(Types::NUMBER) {
                types | Types::INT | Types::FLOAT
            } else {
                types
            };
            let may_divide_by_zero =
                word.role == Role::Arithmetic(Arithmetic::Divide) && !types.is_empty();
            if may_divide_by_zero { types | Types::NULL } else { types }
        })
    }
}

fn is_operator(word: &Word) -> bool {
    matches!(word.role, Role::Arithmetic(_) | Role::Comparison(_))
}

impl Walk<'_> {
    /// Reports arguments that are certain to make `word` fail, and tells whether their types fit.
    pub(super) fn check_arguments(&mut self, word: &Word, arguments: &[Abstract]) -> bool {
        let effect = word.stack_effect();
        if arguments.iter().any(|argument| argument.types.is_empty()) {
            return true;
        }
        if let Some(input) = self.check_types(effect, arguments) {
            // With options already taken, only the ordinary call fails in the same way.
            return !word.options.is_empty() && input.format != Some(Format::Code);
        }
        if let [a, b] = arguments
            && is_operator(word)
            && self.result_types(word, arguments).is_empty()
        {
            self.report(Problem::WrongPair {
                got: [a.describe(), b.describe()],
                is_outer: a.is_outer || b.is_outer,
            });
            return false;
        }
        true
    }

    /// Reports the first argument that cannot be what its input takes, and gives that input.
    pub(super) fn check_types<'e>(
        &mut self,
        effect: &'e StackEffect,
        arguments: &[Abstract],
    ) -> Option<&'e Operand> {
        for (argument, input) in arguments.iter().zip(&effect.inputs) {
            if !argument.types.is_empty() && !argument.types.intersects(input.types) {
                let is_code = input.format == Some(Format::Code);
                self.report(Problem::WrongType {
                    effect: effect.to_string(),
                    input: input.name.to_string(),
                    wanted: if is_code {
                        "a string of code".to_owned()
                    } else {
                        input.types.in_words()
                    },
                    got: argument.describe(),
                    is_outer: argument.is_outer,
                });
                return Some(input);
            }
            self.check_format(input.format, argument);
        }
        None
    }

    pub(super) fn check_order_of_path(&mut self, text: &Abstract, path: &Abstract) {
        let [text, path] = [text, path].map(|it| it.any_constant().and_then(Value::as_str));
        let is_like_path = |text: &str| {
            let extension = text.rsplit_once('.').map_or("", |(_, extension)| extension);
            let is_extension = extension.starts_with(char::is_alphabetic)
                && extension.chars().all(char::is_alphanumeric);
            !text.contains(char::is_whitespace) && (is_extension || text.starts_with('/'))
        };
        if (text.is_some_and(is_like_path) && !path.is_some_and(is_like_path))
            || path.is_some_and(|path| path.contains('\n'))
        {
            self.report(Problem::PathBeforeText);
        }
    }

    fn check_format(&mut self, format: Option<Format>, argument: &Abstract) {
        let dialect = self.resolver.dialect();
        let checked = match (format, argument.any_constant().and_then(Value::as_str)) {
            (Some(Format::Regex), Some(pattern)) => words::check_regex(pattern, dialect),
            (Some(Format::Path), Some(path)) => words::parse_path(&path.into(), dialect).map(drop),
            (Some(Format::Template), Some(text)) if dialect.rules().templates_have_braces => {
                words::modern::parse_template(text).map(drop)
            }
            (Some(Format::DatePattern), Some(pattern)) => {
                words::standard::check_date_pattern(pattern)
            }
            (Some(Format::TimeZone), Some(name)) => name.parse::<Zone>().map(drop),
            _ => Ok(()),
        };
        if let Err(error) = checked {
            self.report_failure(&error, argument.parameter.is_some());
        }
    }

    /// The types of the one result of `word`.
    pub(super) fn result_types(&mut self, word: &Word, arguments: &[Abstract]) -> Types {
        match arguments {
            [a, b] if is_operator(word) => self.resolver.typing.operator(
                word,
                a.types,
                b.types,
                self.resolver.dictionary.dialect(),
            ),
            _ => word.stack_effect().outputs[0].types,
        }
    }

    pub(super) fn push_results(
        &mut self,
        word: &Word,
        arguments: &[Abstract],
        options: &Options,
        closures: &[Closure],
    ) {
        let effect = word.stack_effect();
        let container =
            |items| Abstract { items, ..Abstract::of(arguments[0].types & effect.inputs[0].types) };
        let refined = match (word.role, closures) {
            (Role::Unpack, _) => {
                let passed = if self.resolver.dialect().rules().unpack_passes_scalars {
                    arguments[0].types - Types::ARRAY - Types::RECORD
                } else {
                    Types::empty()
                };
                return self
                    .state
                    .stack
                    .push_gap(Gap { most: Gap::UNBOUNDED, types: arguments[0].items | passed });
            }
            (Role::Arithmetic(_) | Role::Comparison(_), _) => {
                Some(Abstract::of(self.result_types(word, arguments)))
            }
            (Role::Field, _) => self.table_entry(&arguments[0], &arguments[1]),
            (Role::Raise, _) => return self.state.stack.end(),
            (Role::Choose, _) => Some(arguments[1].join(&arguments[2])),
            (Role::Default, _) => Some(present(&arguments[0]).join(&arguments[1])),
            (Role::OrElse, [closure]) => Some(present(&arguments[0]).join(&closure.results[0])),
            (Role::Reduce | Role::ReduceRight | Role::Repeat, [closure]) => {
                Some(closure.results[0].clone())
            }
            (Role::Map, [closure]) if options.is_empty() => {
                let items = closure.results[0].types - Types::MARK;
                let filled = if arguments[0].may_be_empty() {
                    Filled::Perhaps
                } else {
                    Filled::holding(closure.results[0].filled)
                };
                Some(Abstract { filled, ..container(items) })
            }
            (Role::Map, _) => Some(container(Types::ANY)),
            (Role::Select, _) => Some(container(arguments[0].items)),
            _ => None,
        };
        if effect.is_open {
            self.state.stack.forget();
        }
        match refined {
            Some(result) => self.state.stack.push(Abstract {
                types: result.types - Types::MARK,
                is_outer: true,
                ..result
            }),
            None => effect
                .outputs
                .iter()
                .for_each(|output| self.state.stack.push(Abstract::of(output.types))),
        }
    }

    /// What `REC@` may find in a constant record that holds no containers: a case table.
    fn table_entry(&mut self, table: &Abstract, key: &Abstract) -> Option<Abstract> {
        if table.types != Types::RECORD || table.items.intersects(Types::ARRAY | Types::RECORD) {
            return None;
        }
        let table =
            if table.items.contains(Types::STRING) { self.demand(table) } else { table.clone() };
        let record = table
            .own_constant()
            .filter(|&table| self.resolver.fuel.pay_for([table]))?
            .as_record()?;
        let spells_keys = self.resolver.dialect().rules().reads_fields_by_number;
        let can_match = |candidate: &Value| {
            let types = candidate.type_of();
            key.types.intersects(
                Types::ARRAY | if Types::NUMBER.contains(types) { Types::NUMBER } else { types },
            ) || spells_keys
        };
        let entries: Vec<&Value> =
            record.iter().filter(|(key, _)| can_match(key)).map(|(_, value)| value).collect();
        let mut types: Types = entries.iter().map(|value| value.type_of()).collect();
        types.set(
            Types::NULL,
            types.contains(Types::NULL)
                || key.types != Types::BOOL
                || entries.len() < 2
                || spells_keys,
        );
        // The empty path leads to the record itself.
        types.set(Types::RECORD, key.types.contains(Types::ARRAY));
        let texts = entries
            .iter()
            .filter_map(|value| if let Value::Text(text) = value { Some(text) } else { None });
        Some(Abstract::of(types).knowing(Known::strings(texts)))
    }
}

/// `value`, where it is known not to be NULL.
fn present(value: &Abstract) -> Abstract {
    let value = value.clone().detached();
    let known = value.strings().map_or(Known::Nothing, Known::strings);
    Abstract { types: value.types - Types::NULL, known, ..value }
}
