//! The language server. It compiles scripts to check them, and never runs one.

mod colors;
mod completion;
mod context;
mod diagnostics;
mod document;
mod hover;
mod transport;

use std::collections::{BTreeSet, HashMap};
use std::io;
use std::panic::{self, AssertUnwindSafe};

use lsp_server::{ErrorCode, Message, Notification, Request, Response};
use lsp_types::notification::{
    DidChangeTextDocument, DidCloseTextDocument, DidOpenTextDocument, Exit, LogMessage,
    Notification as _, PublishDiagnostics,
};
use lsp_types::request::{self, Request as _};
use lsp_types::{PublishDiagnosticsParams, TextDocumentPositionParams, Uri};
use serde_json::{Value, json};

use crate::base::parallel::with_deep_stack;
use document::Document;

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

#[derive(Default)]
struct Server {
    phase: Phase,
    documents: HashMap<String, Document>,
    /// The documents that have changed since their diagnostics were sent.
    unchecked: BTreeSet<String>,
}

type Answer = Result<Value, (ErrorCode, String)>;

/// Serves one editor on standard input and output, until it leaves.
pub(crate) fn serve() -> io::Result<Ending> {
    let inbox = transport::listen()?;
    with_deep_stack(move || {
        let mut server = Server::default();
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

    fn answer(&mut self, method: &str, params: Value) -> Answer {
        use request::{
            CodeActionRequest, ColorPresentationRequest, Completion, DocumentColor, Formatting,
            GotoDefinition, HoverRequest, Initialize, Shutdown,
        };
        let refuse = |code, message: &str| Err((code, message.to_owned()));
        match (self.phase, method) {
            (Phase::Starting, Initialize::METHOD) => {
                self.phase = Phase::Serving;
                Ok(introduction())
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
            (_, Completion::METHOD) => self.at_cursor::<Completion>(params, completion::complete),
            (_, HoverRequest::METHOD) => self.at_cursor::<HoverRequest>(params, hover::hover),
            (_, GotoDefinition::METHOD) => {
                self.at_cursor::<GotoDefinition>(params, hover::definition)
            }
            (_, CodeActionRequest::METHOD) => self
                .in_document::<CodeActionRequest>(params, |document, params| {
                    Some(diagnostics::quick_fixes(document, params.range))
                }),
            (_, DocumentColor::METHOD) => {
                self.in_document::<DocumentColor>(params, |document, _| colors::swatches(document))
            }
            (_, ColorPresentationRequest::METHOD) => {
                self.in_document::<ColorPresentationRequest>(params, colors::presentations)
            }
            (_, Formatting::METHOD) => {
                self.in_document::<Formatting>(params, |document, _| document.formatting())
            }
            _ => refuse(ErrorCode::MethodNotFound, &format!("this server has no `{method}`")),
        }
    }

    fn document(&self, params: &Value) -> Result<&Document, (ErrorCode, String)> {
        let uri = params["textDocument"]["uri"].as_str();
        let document = uri.and_then(|uri| self.documents.get(uri));
        document.ok_or_else(|| invalid("`textDocument.uri` names no open document"))
    }

    fn in_document<R: request::Request>(
        &self,
        params: Value,
        answer: impl FnOnce(&Document, R::Params) -> R::Result,
    ) -> Answer {
        let document = self.document(&params)?;
        Ok(json!(answer(document, serde_json::from_value(params).map_err(invalid)?)))
    }

    fn at_cursor<R: request::Request>(
        &self,
        params: Value,
        answer: impl FnOnce(&Document, usize) -> R::Result,
    ) -> Answer {
        let document = self.document(&params)?;
        let cursor: TextDocumentPositionParams = serde_json::from_value(params).map_err(invalid)?;
        Ok(json!(answer(document, document.offset(cursor.position))))
    }

    fn take_note(&mut self, Notification { method, params }: Notification) -> io::Result<()> {
        let outcome = match method.as_str() {
            _ if self.phase != Phase::Serving => return Ok(()),
            DidOpenTextDocument::METHOD => serde_json::from_value(params).map(|it| self.open(it)),
            DidChangeTextDocument::METHOD => {
                serde_json::from_value(params).map(|it| self.change(it))
            }
            DidCloseTextDocument::METHOD => match serde_json::from_value(params) {
                Ok(params) => return self.close(params),
                Err(error) => Err(error),
            },
            _ => return Ok(()),
        };
        // A notification cannot be answered, so the complaint goes to the editor's log.
        outcome.or_else(|error| log(format!("`{method}` was ignored: {error}")))
    }

    fn open(&mut self, params: lsp_types::DidOpenTextDocumentParams) {
        let lsp_types::TextDocumentItem { uri, version, text, .. } = params.text_document;
        self.keep(Document::new(uri, version, text));
    }

    fn change(&mut self, params: lsp_types::DidChangeTextDocumentParams) {
        let lsp_types::VersionedTextDocumentIdentifier { uri, version } = params.text_document;
        if let Some(document) = self.documents.remove(uri.as_str()) {
            let changes = params.content_changes.into_iter();
            self.keep(changes.fold(document, |document, change| document.changed(version, change)));
        }
    }

    fn keep(&mut self, document: Document) {
        self.unchecked.insert(document.uri.as_str().to_owned());
        self.documents.insert(document.uri.as_str().to_owned(), document);
    }

    fn close(&mut self, params: lsp_types::DidCloseTextDocumentParams) -> io::Result<()> {
        self.documents.remove(params.text_document.uri.as_str());
        publish(params.text_document.uri, Vec::new(), None)
    }

    fn publish_diagnostics(&mut self) -> io::Result<()> {
        let unchecked = std::mem::take(&mut self.unchecked);
        for document in unchecked.iter().filter_map(|uri| self.documents.get(uri)) {
            match survive(|| diagnostics::all(document)) {
                Some(found) => publish(document.uri.clone(), found, Some(document.version))?,
                None => log(FAULT.to_owned())?,
            }
        }
        Ok(())
    }
}

fn introduction() -> Value {
    json!({
        "serverInfo": { "name": "scan", "version": env!("CARGO_PKG_VERSION") },
        "capabilities": {
            "textDocumentSync": { "openClose": true, "change": lsp_types::TextDocumentSyncKind::FULL },
            "completionProvider": { "triggerCharacters": ["."] },
            "codeActionProvider": { "codeActionKinds": [lsp_types::CodeActionKind::QUICKFIX] },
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

fn invalid(reason: impl ToString) -> (ErrorCode, String) {
    (ErrorCode::InvalidParams, reason.to_string())
}

fn publish(
    uri: Uri,
    diagnostics: Vec<lsp_types::Diagnostic>,
    version: Option<i32>,
) -> io::Result<()> {
    let params = PublishDiagnosticsParams { uri, diagnostics, version };
    transport::send(Notification::new(PublishDiagnostics::METHOD.to_owned(), params))
}

fn log(message: String) -> io::Result<()> {
    let params = lsp_types::LogMessageParams { typ: lsp_types::MessageType::ERROR, message };
    transport::send(Notification::new(LogMessage::METHOD.to_owned(), params))
}
