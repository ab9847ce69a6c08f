//! The words of a module on another runtime's server.

use std::fmt;
use std::sync::Arc;
use std::time::Duration;

use ureq::Agent;
use ureq::http::Uri;

use super::wire::{self, field, object, text};
use crate::base::watch;
use crate::machine::builtin::{StackEffect, operands_in};
use crate::{Error, ErrorKind, Result, Value, Vm, json};

/// The effect of a word that is sent the whole stack.
const ANY_EFFECT: &str = "( -- ? )";

/// A module on a server that speaks Forthic's JSON-RPC. Clones share their connections.
#[derive(Clone)]
pub struct Remote {
    module: String,
    url: Uri,
    token: Option<String>,
    timeout: Duration,
    words: Option<Vec<(String, String)>>,
    agent: Agent,
}

/// It leaves out the token.
impl fmt::Debug for Remote {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter
            .debug_struct("Remote")
            .field("module", &self.module)
            .field("url", &self.url)
            .finish_non_exhaustive()
    }
}

impl Remote {
    /// `url` is `http://host:port/path`, where the scheme and the path `/rpc` may be left out.
    pub fn new(module: &str, url: &str) -> Result<Self> {
        let refusal = |cause: &str| {
            Error::new(ErrorKind::Invalid, format!("cannot use the URL `{url}`: {cause}"))
        };
        let rest = url.strip_prefix("http://").unwrap_or(url).trim_end_matches('/');
        if rest.contains("://") {
            return Err(refusal("the protocol is plain HTTP, which a local proxy can encrypt"));
        }
        let whole = format!("http://{rest}{}", if rest.contains('/') { "" } else { "/rpc" });
        let url = whole.parse::<Uri>().map_err(|cause| refusal(&cause.to_string()))?;
        // Each call goes to that URL, once. A server may be about to close an older connection.
        let config = Agent::config_builder()
            .http_status_as_error(false)
            .max_redirects(0)
            .proxy(None)
            .max_idle_age(Duration::from_secs(2));
        Ok(Self {
            module: module.to_owned(),
            url,
            token: None,
            timeout: Duration::from_secs(30),
            words: None,
            agent: config.build().into(),
        })
    }

    #[must_use]
    pub fn with_token(self, token: impl Into<String>) -> Self {
        Self { token: Some(token.into()), ..self }
    }

    /// Bounds each call, in place of 30 seconds.
    #[must_use]
    pub fn with_timeout(self, timeout: Duration) -> Self {
        Self { timeout, ..self }
    }

    /// Names each word and its stack effect, so that the server is not asked for them.
    #[must_use]
    pub fn with_words<T: Into<String>>(self, words: impl IntoIterator<Item = (T, T)>) -> Self {
        Self {
            words: Some(
                words.into_iter().map(|(name, effect)| (name.into(), effect.into())).collect(),
            ),
            ..self
        }
    }

    /// Each word's name and stack effect.
    pub fn words(&self) -> Result<Vec<(String, String)>> {
        if let Some(words) = &self.words {
            return Ok(words.clone());
        }
        let word = |word: &Value| {
            Some((
                text(word, "name")?.to_owned(),
                counted(text(word, "stack_effect").unwrap_or_default()),
            ))
        };
        let ask = || {
            let information = self.request(
                "getModuleInfo",
                &json::to_string(&object([("module_name", self.module.as_str().into())]))?,
            )?;
            let words = field(&information, "words").and_then(Value::as_array);
            words
                .and_then(|words| words.iter().map(word).collect())
                .ok_or_else(|| self.failure("its answer lists no words"))
        };
        ask().map_err(|error| error.within(&format!("cannot list the words of `{}`", self.module)))
    }

    fn failure(&self, cause: impl fmt::Display) -> Error {
        Error::of_word(ErrorKind::Io, format!("got no result from {}: {cause}", self.url))
    }

    fn request(&self, method: &str, parameters: &str) -> Result<Value> {
        let limit = watch::time_left().map_or(self.timeout, |left| left.min(self.timeout));
        let mut request = self
            .agent
            .post(&self.url)
            .config()
            .timeout_global(Some(limit))
            .build()
            .content_type("application/json");
        if let Some(token) = &self.token {
            request = request.header("authorization", format!("Bearer {token}"));
        }
        let body =
            format!(r#"{{"jsonrpc":"2.0","id":1,"method":"{method}","params":{parameters}}}"#);
        let answer = request.send(body).and_then(|mut answer| {
            Ok((
                answer.status(),
                answer.body_mut().with_config().limit(wire::MOST_BYTES as u64).read_to_string()?,
            ))
        });
        watch::check(0)?;
        let (status, body) = answer.map_err(|cause| match cause {
            ureq::Error::Timeout(_) => self.failure(format_args!(
                "it took more than {:?}, and the call may still run there",
                self.timeout
            )),
            other => self.failure(other),
        })?;
        let answer = json::parse(&body).unwrap_or_default();
        match (field(&answer, "error").filter(|error| !error.is_null()), field(&answer, "result")) {
            (Some(error), _) => {
                let of_data = |name| text(field(error, "data")?, name);
                let message =
                    of_data("message").or(text(error, "message")).unwrap_or("it gives no reason");
                Err(of_data("error_type")
                    .map_or_else(|| self.failure(message), |name| Error::raised(name, message)))
            }
            (None, Some(result)) => Ok(result.clone()),
            (None, None) => {
                Err(self
                    .failure(format_args!("its answer, with the status {status}, is not JSON-RPC")))
            }
        }
    }

    fn call(&self, vm: &mut Vm, name: &str, effect: &StackEffect) -> Result<()> {
        let above_bracket =
            || vm.stack().iter().rev().take_while(|value| !matches!(value, Value::Mark)).count();
        let arguments = vm.take_many(if effect.is_open {
            above_bracket().max(effect.inputs.len())
        } else {
            effect.inputs.len()
        })?;
        let mut parameters =
            format!(r#"{{"word_name":{},"stack":"#, json::to_string(&name.into())?);
        wire::write_stack(&mut parameters, &arguments)?;
        let result = self.request("executeWord", &(parameters + "}"))?;
        let stack = field(&result, "result_stack")
            .and_then(Value::as_array)
            .ok_or_else(|| self.failure("its answer has no stack"))?;
        let results = wire::read_stack(stack, vm.any_dialect())?;
        // Compiled code relies on the effect.
        let has_count = if effect.is_open {
            results.len() >= effect.outputs.len()
        } else {
            results.len() == effect.outputs.len()
        };
        let mut pairs = results.iter().rev().zip(effect.outputs.iter().rev());
        if !(has_count && pairs.all(|(result, output)| output.types.contains(result.type_of()))) {
            let message = format!(
                "is `{effect}`, but {} gave {}",
                self.url,
                json::abridged(&results.into(), 80)
            );
            return Err(Error::of_word(ErrorKind::Host, message));
        }
        results.into_iter().for_each(|result| vm.push(result));
        Ok(())
    }
}

/// What can be relied on in an effect that was written for people: its counts, if it plainly has any.
fn counted(stated: &str) -> String {
    let names = |side: &str| {
        let required =
            operands_in(side).into_iter().filter(|operand| !operand.starts_with("[options"));
        let name = |operand: &str| {
            let name = operand.split(':').next().unwrap_or_default();
            let is_optional = name.starts_with('[')
                && operand.contains(':')
                && operand.ends_with(']')
                && !operand.contains('{');
            let is_vague = operand.ends_with('?')
                || name.ends_with('?')
                || ["..", "…", "(", "--"].iter().any(|mark| operand.contains(mark));
            let is_plain =
                name.chars().all(|character| character.is_alphanumeric() || character == '_');
            (!is_optional && !is_vague)
                .then(|| format!("{} ", if is_plain && !name.is_empty() { name } else { "value" }))
        };
        required.map(name).collect::<Option<String>>()
    };
    let sides =
        stated.trim().strip_prefix('(').and_then(|rest| rest.strip_suffix(')')?.split_once("--"));
    match sides.and_then(|(inputs, outputs)| names(inputs).zip(names(outputs))) {
        // Servers give an empty effect for one that they do not know.
        Some((inputs, outputs)) if inputs.len() + outputs.len() > 0 => {
            format!("( {inputs}-- {outputs})")
        }
        _ => ANY_EFFECT.to_owned(),
    }
}

impl Vm {
    /// Lets programs import the module of `remote`. It needs the feature `remote`.
    pub fn add_remote(&mut self, remote: &Remote) -> Result<()> {
        let shared = Arc::new(remote.clone());
        for (name, notation) in remote.words()? {
            let unreadable =
                |cause| Error::new(ErrorKind::Invalid, format!("the effect of `{name}` {cause}"));
            let (effect, remote) =
                (StackEffect::parse(&notation).map_err(unreadable)?, Arc::clone(&shared));
            let heading = [remote.module.clone(), name.clone(), notation];
            self.add_made_word(heading, Arc::new(move |vm| remote.call(vm, &name, &effect)));
        }
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use super::{ANY_EFFECT, counted};

    #[test]
    fn only_plain_counts_are_relied_on() {
        assert_eq!(
            counted("( rows:any[] n:number [options:WordOptions] -- top:any[] )"),
            "( rows n -- top )"
        );
        assert_eq!(counted("( {count, cents} [number] -- number )"), "( value value -- number )");
        for vague in [
            "",
            "( -- )",
            "( ? )",
            "( a -- b? c )",
            "( a -- items... )",
            "( a [b:int] -- c )",
            "( a -- b ) OR ( a b -- c )",
        ] {
            assert_eq!(counted(vague), ANY_EFFECT, "{vague}");
        }
    }
}
