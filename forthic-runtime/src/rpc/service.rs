//! The methods of the protocol, from the text of a request to that of its answer.

use std::sync::Mutex;
use std::time::Duration;

use super::wire::{self, field, object, text};
use crate::base::parallel::lock;
use crate::embed::Driver;
use crate::{Error, ErrorKind, Result, Source, Text, Value, Vm, json};

/// What errors say of where they arose.
const RUNTIME: &str = "forthic-aot";

#[derive(Clone, Copy)]
pub(super) enum Code {
    Parse = -32700,
    InvalidRequest = -32600,
    MethodNotFound = -32601,
    InvalidParams = -32602,
    Internal = -32603,
    Runtime = -32000,
    ModuleNotFound = -32001,
}

pub(super) struct Refusal {
    code: Code,
    message: String,
    data: Option<Value>,
}

impl Code {
    pub fn because(self, message: impl Into<String>) -> Refusal {
        Refusal { code: self, message: message.into(), data: None }
    }
}

impl Refusal {
    pub fn answering(self, id: &Value) -> String {
        let mut error =
            object([("code", (self.code as i64).into()), ("message", self.message.into())]);
        if let (Value::Record(error), Some(data)) = (&mut error, self.data) {
            error.insert("data".into(), data);
        }
        answer(id, "error", &text_of(&error))
    }
}

fn text_of(shallow: &Value) -> String {
    json::to_string(shallow).expect("it is small and shallow")
}

fn answer(id: &Value, outcome: &str, content: &str) -> String {
    format!(r#"{{"jsonrpc":"2.0","id":{},"{outcome}":{content}}}"#, text_of(id))
}

/// A word that clients may call.
pub struct Export {
    pub name: Text,
    pub effect: Text,
    pub description: Text,
    /// Without it, the word is interpreted.
    pub entry: Option<fn(&mut Vm) -> Result<()>>,
}

/// A program whose top level has run. Each call gets a copy of its machine.
pub struct Service {
    pub module: Text,
    pub description: Text,
    pub exports: Vec<Export>,
    pub machine: Mutex<Vm>,
    /// Whether a name that is not exported is run as code.
    pub allows_code: bool,
    pub memory_budget: usize,
    pub time_budget: Duration,
}

impl Service {
    pub(super) fn answer(&self, body: &[u8]) -> String {
        let parsed = str::from_utf8(body).map_err(|cause| cause.to_string());
        let request =
            match parsed.and_then(|text| json::parse(text).map_err(|error| error.message())) {
                Ok(request) => request,
                Err(cause) => {
                    return Code::Parse
                        .because(format!("the request is not JSON: {cause}"))
                        .answering(&Value::Null);
                }
            };
        let id = field(&request, "id").filter(|id| !id.nests());
        let result = match (id, text(&request, "jsonrpc"), text(&request, "method")) {
            (Some(_), Some("2.0"), Some(method)) => {
                self.result(method, field(&request, "params").unwrap_or(&Value::Null))
            }
            _ => Err(Code::InvalidRequest.because(
                r#"a request is one object, with "jsonrpc": "2.0", an "id" and a "method""#,
            )),
        };
        let id = id.unwrap_or(&Value::Null);
        result.map_or_else(|refusal| refusal.answering(id), |result| answer(id, "result", &result))
    }

    fn result(&self, method: &str, parameters: &Value) -> Result<String, Refusal> {
        let missing = |name, kind| {
            Code::InvalidParams.because(format!("`{method}` needs `{name}`, which is {kind}"))
        };
        let string = |name| text(parameters, name).ok_or_else(|| missing(name, "a string"));
        let array = |name| {
            field(parameters, name)
                .and_then(Value::as_array)
                .ok_or_else(|| missing(name, "an array"))
        };
        match method {
            "executeWord" => self.execute(&[string("word_name")?], "word_name", array("stack")?),
            "executeSequence" => {
                let names: Option<Vec<_>> =
                    array("word_names")?.iter().map(Value::as_str).collect();
                let names = names.ok_or_else(|| missing("word_names", "an array of strings"))?;
                self.execute(&names, "word_sequence", array("stack")?)
            }
            "listModules" => Ok(text_of(&object([("modules", vec![self.summary()].into())]))),
            "getModuleInfo" => match string("module_name")? {
                name if name == self.module.as_str() => Ok(text_of(&self.information())),
                name => Err(Code::ModuleNotFound.because(format!(
                    "Module '{name}' not found: this server has '{}'",
                    self.module
                ))),
            },
            _ => Err(Code::MethodNotFound.because(format!("there is no method `{method}`"))),
        }
    }

    fn summary(&self) -> Value {
        object([
            ("name", self.module.clone().into()),
            ("description", self.description.clone().into()),
            ("word_count", self.exports.len().into()),
            ("runtime_specific", true.into()),
        ])
    }

    fn information(&self) -> Value {
        let word = |export: &Export| {
            let fields = [
                ("name", &export.name),
                ("stack_effect", &export.effect),
                ("description", &export.description),
            ];
            object(fields.map(|(name, text)| (name, text.clone().into())))
        };
        object([
            ("name", self.module.clone().into()),
            ("description", self.description.clone().into()),
            ("words", self.exports.iter().map(word).collect()),
        ])
    }

    fn execute(&self, names: &[&str], label: &str, stack: &[Value]) -> Result<String, Refusal> {
        let mut vm = lock(&self.machine).successor();
        let dialect = vm.any_dialect();
        let arguments = wire::read_stack(stack, dialect)
            .map_err(|error| Code::InvalidParams.because(error.message()))?;
        let failure = |error: Error| {
            let data = object([
                ("message", error.message().into()),
                ("runtime", RUNTIME.into()),
                ("stack_trace", Vec::<Value>::new().into()),
                ("error_type", error.type_name(dialect).into()),
                ("context", object([(label, names.join(", ").into())])),
            ]);
            Refusal { code: Code::Runtime, message: error.message(), data: Some(data) }
        };
        // No word of a sequence runs if one is refused.
        let exports: Vec<_> =
            names.iter().map(|name| self.export(name)).collect::<Result<_>>().map_err(failure)?;
        vm.set_memory_budget(self.memory_budget);
        vm.set_time_budget(self.time_budget);
        let run = |vm: &mut Vm| {
            names.iter().zip(exports).try_for_each(|(code, export)| match export {
                Some(Export { entry: Some(entry), .. }) => entry(vm),
                _ => vm.run_source(Source::file(
                    "<request>",
                    export.map_or(*code, |export| export.name.as_str()),
                )),
            })
        };
        let left = vm.metered(|vm| vm.on_own_stack(arguments, run));
        let left = vm.flush_output().and(left).map_err(failure)?;
        let mut result = String::from(r#"{"result_stack":"#);
        wire::write_stack(&mut result, &left).map_err(failure)?;
        Ok(result + "}")
    }

    /// `None` if `name` is code.
    fn export(&self, name: &str) -> Result<Option<&Export>> {
        let plain = name.strip_prefix(self.module.as_str()).and_then(|rest| rest.strip_prefix('.'));
        let named = |name: &str| self.exports.iter().find(|export| export.name.as_str() == name);
        match named(name).or_else(|| named(plain?)) {
            None if !self.allows_code => {
                let message = format!(
                    "`{name}` is not a word that `{}` exports, and this server runs no other code",
                    self.module
                );
                Err(Error::new(ErrorKind::UnknownWord, message))
            }
            export => Ok(export),
        }
    }
}
