//! `forthic lsp`: the protocol's side of [`forthic_compiler::editor`].

mod diagnostics;
mod insight;
mod navigation;
mod positions;
mod transport;
mod uris;
mod workspace;

use std::io;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::process::ExitCode;

use lsp_server::{ErrorCode, Message, Notification, Request, Response};
use lsp_types::notification::{self as notifications, Notification as _};
use serde::de::DeserializeOwned;
use serde_json::{Value, json};

use self::transport::Inbox;
use self::workspace::Workspace;
use crate::config::Config;
use crate::failure::{Failure, Result};

/// A request's result, or why there is none.
type Answer<T> = std::result::Result<T, (ErrorCode, String)>;

#[derive(PartialEq)]
enum Phase {
    Starting,
    Running,
    ShutDown,
}

struct Server {
    workspace: Workspace,
    phase: Phase,
}

pub fn serve(given: Config) -> Result<()> {
    let mut server = Server { workspace: Workspace::new(given), phase: Phase::Starting };
    server
        .run(&Inbox::of_standard_input())
        .map_err(|cause| Failure::new(format!("cannot answer the editor: {cause}")))?;
    if server.phase == Phase::ShutDown { Ok(()) } else { Err(Failure::Reported(ExitCode::FAILURE)) }
}

impl Server {
    /// Until the editor says `exit`, or goes away.
    fn run(&mut self, inbox: &Inbox) -> io::Result<()> {
        loop {
            // Of edits that come faster than they are checked, only the last is.
            let waiting = inbox.waiting();
            if !matches!(&waiting, Some(Ok(Message::Notification(it))) if it.method != notifications::Exit::METHOD)
            {
                self.publish()?;
            }
            match waiting.or_else(|| inbox.next()) {
                None => return Ok(()),
                Some(Ok(Message::Notification(it))) if it.method == notifications::Exit::METHOD => {
                    return Ok(());
                }
                Some(Ok(Message::Notification(notification))) => {
                    if let Err((_, message)) = survive(|| self.notice(notification)) {
                        transport::notify(
                            notifications::LogMessage::METHOD,
                            json!({ "type": 1, "message": message }),
                        )?;
                    }
                }
                Some(Ok(Message::Request(request))) => {
                    let id = request.id.clone();
                    transport::send(match survive(|| self.answer(request)) {
                        Ok(result) => Response::new_ok(id, result),
                        Err((code, message)) => Response::new_err(id, code as i32, message),
                    })?
                }
                Some(Ok(Message::Response(_))) => {}
                Some(Err(cause)) => transport::refuse_unreadable(&cause)?,
            }
        }
    }

    fn publish(&mut self) -> io::Result<()> {
        while let Some(name) = self.workspace.take_stale() {
            let found = survive(|| Ok(diagnostics::of(&self.workspace, &name)));
            let found = found.unwrap_or_else(|(_, message)| vec![diagnostics::about_file(message)]);
            let version = self.workspace.document(&name).map(|document| document.version);
            let parameters = json!({ "uri": self.workspace.uri(&name), "version": version, "diagnostics": found });
            transport::notify(notifications::PublishDiagnostics::METHOD, parameters)?;
        }
        Ok(())
    }

    fn notice(&mut self, Notification { method, params }: Notification) -> Answer<()> {
        use notifications::*;
        match method.as_str() {
            DidOpenTextDocument::METHOD => self.workspace.open(read(params)?),
            DidChangeTextDocument::METHOD => self.workspace.change(read(params)?),
            DidCloseTextDocument::METHOD => self.workspace.close(read(params)?),
            DidSaveTextDocument::METHOD | DidChangeWatchedFiles::METHOD => {
                self.workspace.forget_files()
            }
            _ => {}
        }
        Ok(())
    }

    fn answer(&mut self, Request { method, params, .. }: Request) -> Answer<Value> {
        use lsp_types::request::*;
        let workspace = &self.workspace;
        match (method.as_str(), &self.phase) {
            (Initialize::METHOD, Phase::Starting) => {
                self.phase = Phase::Running;
                let folders = params["workspaceFolders"]
                    .as_array()
                    .into_iter()
                    .flatten()
                    .map(|folder| &folder["uri"]);
                self.workspace.roots = folders
                    .chain([&params["rootUri"]])
                    .filter_map(|uri| uris::path_of(uri.as_str()?))
                    .collect();
                Ok(capabilities())
            }
            (_, Phase::Starting) => {
                Err((ErrorCode::ServerNotInitialized, "`initialize` comes first".to_owned()))
            }
            (_, Phase::ShutDown) => {
                Err((ErrorCode::InvalidRequest, "only `exit` may follow `shutdown`".to_owned()))
            }
            (Shutdown::METHOD, _) => {
                self.phase = Phase::ShutDown;
                Ok(Value::Null)
            }
            (CodeActionRequest::METHOD, _) => call(workspace, params, diagnostics::fixes),
            (HoverRequest::METHOD, _) => call(workspace, params, insight::hover),
            (InlayHintRequest::METHOD, _) => call(workspace, params, insight::effects),
            (Completion::METHOD, _) => call(workspace, params, insight::completions),
            (SemanticTokensFullRequest::METHOD, _) => call(workspace, params, insight::tokens),
            (GotoDefinition::METHOD, _) => call(workspace, params, navigation::definitions),
            (References::METHOD, _) => call(workspace, params, navigation::references),
            (PrepareRenameRequest::METHOD, _) => {
                call(workspace, params, navigation::prepare_rename)
            }
            (Rename::METHOD, _) => call(workspace, params, navigation::rename),
            (DocumentSymbolRequest::METHOD, _) => call(workspace, params, navigation::outline),
            (WorkspaceSymbolRequest::METHOD, _) => call(workspace, params, navigation::search),
            _ => {
                Err((ErrorCode::MethodNotFound, format!("this server does not answer `{method}`")))
            }
        }
    }
}

fn capabilities() -> Value {
    json!({
        "serverInfo": { "name": "forthic", "version": env!("CARGO_PKG_VERSION") },
        "capabilities": {
            "positionEncoding": "utf-16",
            "textDocumentSync": { "openClose": true, "change": lsp_types::TextDocumentSyncKind::INCREMENTAL, "save": true },
            "codeActionProvider": { "codeActionKinds": [lsp_types::CodeActionKind::QUICKFIX] },
            "hoverProvider": true,
            "inlayHintProvider": true,
            "completionProvider": { "triggerCharacters": [".", "'", "\""] },
            "semanticTokensProvider": { "full": true, "legend": { "tokenTypes": insight::TOKEN_TYPES, "tokenModifiers": insight::TOKEN_MODIFIERS } },
            "definitionProvider": true,
            "referencesProvider": true,
            "renameProvider": { "prepareProvider": true },
            "documentSymbolProvider": true,
            "workspaceSymbolProvider": true,
        },
    })
}

fn read<T: DeserializeOwned>(parameters: Value) -> Answer<T> {
    serde_json::from_value(parameters)
        .map_err(|cause| (ErrorCode::InvalidParams, cause.to_string()))
}

fn call<P: DeserializeOwned, R: serde::Serialize>(
    workspace: &Workspace,
    parameters: Value,
    handler: fn(&Workspace, P) -> Answer<R>,
) -> Answer<Value> {
    Ok(json!(handler(workspace, read(parameters)?)?))
}

/// A defect in the compiler costs one answer, and not the editor's session.
fn survive<T>(work: impl FnOnce() -> Answer<T>) -> Answer<T> {
    let message = "the Forthic server has a defect, which its log describes";
    catch_unwind(AssertUnwindSafe(work))
        .unwrap_or_else(|_| Err((ErrorCode::InternalError, message.to_owned())))
}
