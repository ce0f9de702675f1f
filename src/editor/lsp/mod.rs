//! The language server. It compiles scripts to check them, and never runs one.

mod client;
mod colors;
mod completion;
mod context;
mod diagnostics;
mod document;
mod hover;
mod transport;
mod workspace;

use std::collections::{BTreeSet, HashMap};
use std::io;
use std::panic::{self, AssertUnwindSafe};

use lsp_server::{ErrorCode, Message, Notification, Request, Response};
use lsp_types::notification::{
    DidChangeTextDocument, DidChangeWatchedFiles, DidCloseTextDocument, DidOpenTextDocument,
    DidSaveTextDocument, Exit, LogMessage, Notification as _, PublishDiagnostics,
};
use lsp_types::request::{self, Request as _};
use serde_json::{Value, json};

use crate::base::parallel::with_deep_stack;
use client::Client;
use document::Document;
use workspace::{Fence, Workspace};

pub(crate) enum Ending {
    AfterShutdown,
    /// The editor left without asking for a shutdown.
    Abrupt,
}

#[derive(Clone, Copy, Default, PartialEq, Eq)]
enum Phase {
    #[default]
    Starting,
    Serving,
    ShutDown,
}

struct Server {
    fence: Fence,
    workspace: Workspace,
    phase: Phase,
    client: Client,
    documents: HashMap<String, Document>,
    /// The documents that have changed since their diagnostics were sent.
    unchecked: BTreeSet<String>,
}

type Refusal = (ErrorCode, String);

/// Serves one editor on standard input and output, until it leaves.
pub(crate) fn serve(fence: Fence) -> io::Result<Ending> {
    let inbox = transport::listen()?;
    with_deep_stack(move || {
        let mut server = Server {
            fence,
            workspace: Workspace::default(),
            phase: Phase::default(),
            client: Client::default(),
            documents: HashMap::new(),
            unchecked: BTreeSet::new(),
        };
        loop {
            // Of several changes that are waiting, only the last is worth checking.
            let waiting = inbox.try_recv().ok();
            if !waiting.iter().flatten().any(is_change) {
                server.publish_diagnostics()?;
            }
            match waiting.or_else(|| inbox.recv().ok()) {
                Some(Ok(Message::Notification(it))) if it.method == Exit::METHOD => break,
                Some(Ok(Message::Notification(notification))) => server.take_note(notification)?,
                Some(Ok(Message::Request(request))) => server.respond(request)?,
                Some(Ok(Message::Response(_))) => {}
                Some(Err(malformed)) => malformed.refuse()?,
                None => break,
            }
        }
        Ok(if server.phase == Phase::ShutDown { Ending::AfterShutdown } else { Ending::Abrupt })
    })
}

fn is_change(message: &Message) -> bool {
    matches!(message, Message::Notification(it) if it.method == DidChangeTextDocument::METHOD)
}

impl Server {
    fn respond(&mut self, Request { id, method, params }: Request) -> io::Result<()> {
        let answer = survive(|| self.answer(&method, params));
        transport::send(match answer.unwrap_or(Err((ErrorCode::InternalError, FAULT.to_owned()))) {
            Ok(result) => Response::new_ok(id, result),
            Err((code, message)) => Response::new_err(id, code as i32, message),
        })
    }

    fn answer(&mut self, method: &str, params: Value) -> Result<Value, Refusal> {
        use request::{
            CodeActionRequest, ColorPresentationRequest, Completion, DocumentColor, Formatting,
            GotoDefinition, HoverRequest, Initialize, Shutdown,
        };
        let refuse = |code, message: &str| Err((code, message.to_owned()));
        match (self.phase, method) {
            (Phase::Starting, Initialize::METHOD) => {
                (self.phase, self.client) = (Phase::Serving, Client::of(&params));
                Ok(introduction(&self.client))
            }
            (Phase::Starting, _) => {
                refuse(ErrorCode::ServerNotInitialized, "`initialize` comes first")
            }
            (Phase::ShutDown, _) => refuse(ErrorCode::InvalidRequest, "the server has shut down"),
            (_, Initialize::METHOD) => refuse(ErrorCode::InvalidRequest, "`initialize` comes once"),
            (_, Shutdown::METHOD) => {
                self.phase = Phase::ShutDown;
                Ok(Value::Null)
            }
            (_, Completion::METHOD) => {
                let (document, offset) = self.cursor(params)?;
                Ok(json!(completion::complete(document, offset, &self.client)))
            }
            (_, HoverRequest::METHOD) => {
                let (document, offset) = self.cursor(params)?;
                Ok(json!(hover::hover(document, offset, &self.client)))
            }
            (_, GotoDefinition::METHOD) => {
                let (document, offset) = self.cursor(params)?;
                Ok(json!(hover::definition(document, offset)))
            }
            (_, CodeActionRequest::METHOD) => {
                let (document, params) = self.read::<CodeActionRequest>(params)?;
                Ok(json!(diagnostics::quick_fixes(document, params, &self.client)))
            }
            (_, DocumentColor::METHOD) => {
                Ok(json!(colors::swatches(self.read::<DocumentColor>(params)?.0)))
            }
            (_, ColorPresentationRequest::METHOD) => {
                let (document, params) = self.read::<ColorPresentationRequest>(params)?;
                Ok(json!(colors::presentations(document, params)))
            }
            (_, Formatting::METHOD) => Ok(json!(self.read::<Formatting>(params)?.0.formatting())),
            _ => refuse(ErrorCode::MethodNotFound, &format!("this server has no `{method}`")),
        }
    }

    /// The document that a request is about, and its parameters.
    fn read<R: request::Request>(
        &self,
        mut params: Value,
    ) -> Result<(&Document, R::Params), Refusal> {
        let document = take_uri(&mut params).and_then(|uri| self.documents.get(&uri));
        let document =
            document.ok_or_else(|| invalid("`textDocument.uri` names no open document"))?;
        Ok((document, serde_json::from_value(params).map_err(invalid)?))
    }

    fn cursor(&self, params: Value) -> Result<(&Document, usize), Refusal> {
        // Every request about a place has the parameters of a hover.
        let (document, params) = self.read::<request::HoverRequest>(params)?;
        Ok((document, document.offset(params.text_document_position_params.position)))
    }

    fn take_note(&mut self, Notification { method, mut params }: Notification) -> io::Result<()> {
        let uri = take_uri(&mut params).unwrap_or_default();
        let outcome = match method.as_str() {
            _ if self.phase != Phase::Serving => return Ok(()),
            DidOpenTextDocument::METHOD => {
                serde_json::from_value(params).map(|it| self.open(uri, it))
            }
            DidChangeTextDocument::METHOD => {
                serde_json::from_value(params).map(|it| self.change(&uri, it))
            }
            DidCloseTextDocument::METHOD if self.documents.remove(&uri).is_some() => {
                self.workspace.note(&uri, None);
                self.recheck_users();
                return publish(&uri, Vec::new(), None);
            }
            DidSaveTextDocument::METHOD | DidChangeWatchedFiles::METHOD => {
                self.recheck_users();
                Ok(())
            }
            _ => return Ok(()),
        };
        // A notification cannot be answered, so the complaint goes to the editor's log.
        outcome.or_else(|error| log(format!("`{method}` was ignored: {error}")))
    }

    fn open(&mut self, uri: String, params: lsp_types::DidOpenTextDocumentParams) {
        let source = self.workspace.source(&uri, params.text_document.text, &self.fence);
        self.keep(Document::new(source, params.text_document.version, self.workspace.clone()));
    }

    fn change(&mut self, uri: &str, params: lsp_types::DidChangeTextDocumentParams) {
        if let Some(document) = self.documents.remove(uri) {
            let (version, changes) =
                (params.text_document.version, params.content_changes.into_iter());
            self.keep(changes.fold(document, |document, change| document.changed(version, change)));
        }
    }

    fn keep(&mut self, document: Document) {
        self.workspace.note(&document.uri, Some(document.text()));
        self.recheck_users();
        self.unchecked.insert(document.uri.clone());
        self.documents.insert(document.uri.clone(), document);
    }

    /// Some file has changed, and any script with a `use` may depend on it.
    fn recheck_users(&mut self) {
        for document in self.documents.values_mut().filter(|it| it.has_used_files()) {
            document.forget();
            self.unchecked.insert(document.uri.clone());
        }
    }

    fn publish_diagnostics(&mut self) -> io::Result<()> {
        let unchecked = std::mem::take(&mut self.unchecked);
        let has_versions = self.client.has("/publishDiagnostics/versionSupport");
        for document in unchecked.iter().filter_map(|uri| self.documents.get(uri)) {
            match survive(|| diagnostics::all(document, &self.client)) {
                Some(found) => {
                    publish(&document.uri, found, has_versions.then_some(document.version))?
                }
                None => log(FAULT.to_owned())?,
            }
        }
        Ok(())
    }
}

/// Takes out the document's URI, and leaves one that `lsp_types` can parse. The diagnostics that
/// come back with a request for fixes may hold it too, and are not needed.
fn take_uri(params: &mut Value) -> Option<String> {
    if let Some(diagnostics) = params.pointer_mut("/context/diagnostics") {
        *diagnostics = json!([]);
    }
    let Value::String(uri) = params.pointer_mut("/textDocument/uri")? else { return None };
    Some(std::mem::replace(uri, "file:///".to_owned()))
}

fn introduction(client: &Client) -> Value {
    let fixes = json!({ "codeActionKinds": [lsp_types::CodeActionKind::QUICKFIX] });
    json!({
        "serverInfo": { "name": "scan", "version": env!("CARGO_PKG_VERSION") },
        "capabilities": {
            "textDocumentSync": { "openClose": true, "change": lsp_types::TextDocumentSyncKind::FULL, "save": true },
            "completionProvider": { "triggerCharacters": ["."] },
            "codeActionProvider": if client.takes_quick_fixes() { fixes } else { false.into() },
            "hoverProvider": true,
            "definitionProvider": true,
            "colorProvider": true,
            "documentFormattingProvider": true,
        },
    })
}

const FAULT: &str = "this met a bug in Scan; the server's standard error has the details";

/// A bug met in one script must not take the editor's help away from every other.
fn survive<T>(work: impl FnOnce() -> T) -> Option<T> {
    panic::catch_unwind(AssertUnwindSafe(work)).ok()
}

fn invalid(reason: impl ToString) -> Refusal {
    (ErrorCode::InvalidParams, reason.to_string())
}

fn publish(uri: &str, diagnostics: Vec<Value>, version: Option<i32>) -> io::Result<()> {
    let mut params = json!({ "uri": uri, "diagnostics": diagnostics });
    if let Some(version) = version {
        params["version"] = version.into();
    }
    transport::send(Notification::new(PublishDiagnostics::METHOD.to_owned(), params))
}

fn log(message: String) -> io::Result<()> {
    let params = lsp_types::LogMessageParams { typ: lsp_types::MessageType::ERROR, message };
    transport::send(Notification::new(LogMessage::METHOD.to_owned(), params))
}
