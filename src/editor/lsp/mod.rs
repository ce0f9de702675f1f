//! The language server. It compiles scripts to check them, and never runs one.

mod client;
mod colors;
mod completion;
mod context;
mod diagnostics;
mod document;
mod hover;
mod message;
mod reference;
mod tokens;
#[cfg(feature = "lsp")]
pub(crate) mod transport;
mod workspace;

use std::collections::{BTreeSet, HashMap};
use std::mem;
use std::panic::{self, AssertUnwindSafe};
use std::sync::Arc;

use lsp_server::{ErrorCode, Message, Notification, Request, Response};
use lsp_types::notification::{
    DidChangeTextDocument, DidChangeWatchedFiles, DidCloseTextDocument, DidOpenTextDocument,
    DidSaveTextDocument, LogMessage, Notification as _, PublishDiagnostics,
};
use lsp_types::request::{self, Request as _};
use serde_json::{Value, json};

use crate::base::parallel::with_deep_stack;
use crate::lang::files::Files;
use client::Client;
use document::Document;
use workspace::{FilePolicy, Workspace};

#[derive(Clone, Copy, PartialEq, Eq)]
enum Phase {
    Starting,
    Serving,
    ShutDown,
}

/// The server of `scan lsp`, for a program that passes it the Language Server Protocol's messages.
///
/// ```
/// # struct NoFiles;
/// # impl scanlang::Files for NoFiles {
/// #     fn read(&self, _: &str, _: usize) -> Result<Vec<u8>, scanlang::FileError> {
/// #         Err(scanlang::FileError::NotFound)
/// #     }
/// # }
/// let mut server = scanlang::LanguageServer::new(std::sync::Arc::new(NoFiles));
/// server.receive(r#"{"id": 1, "method": "initialize", "params": {}}"#);
/// let replies = server.receive(r#"{"method": "textDocument/didOpen", "params": {"textDocument":
///     {"uri": "untitled:1", "languageId": "scan", "version": 1, "text": "color gren"}}}"#);
/// assert!(replies[0].contains("did you mean `green`?"));
/// ```
pub struct LanguageServer {
    file_policy: FilePolicy,
    workspace: Workspace,
    phase: Phase,
    client: Client,
    documents: HashMap<String, Document>,
    /// The documents that have changed since their diagnostics were sent.
    unchecked: BTreeSet<String>,
    /// The messages that have yet to be sent, as JSON.
    outbox: Vec<String>,
}

type RequestError = (ErrorCode, String);

impl LanguageServer {
    /// Makes a server whose scripts may all read `files`. Its hints are the
    /// [portable](crate::Diagnostic::portable_hint) ones.
    pub fn new(files: Arc<dyn Files>) -> Self {
        Self::with_file_policy(Box::new(move |source, _| source.with_files(files.clone(), "")))
    }

    /// Takes one JSON-RPC message without headers, and returns those that the server then sends.
    pub fn receive(&mut self, message: &str) -> Vec<String> {
        with_deep_stack(|| {
            self.handle(message::read(message.as_bytes()));
            self.publish_diagnostics();
            mem::take(&mut self.outbox)
        })
    }

    fn with_file_policy(file_policy: FilePolicy) -> Self {
        Self {
            file_policy,
            workspace: Workspace::default(),
            phase: Phase::Starting,
            client: Client::default(),
            documents: HashMap::new(),
            unchecked: BTreeSet::new(),
            outbox: Vec::new(),
        }
    }

    fn handle(&mut self, message: Result<Message, message::Malformed>) {
        match message {
            Ok(Message::Notification(notification)) => self.handle_notification(notification),
            Ok(Message::Request(request)) => self.respond(request),
            Ok(Message::Response(_)) => {}
            Err(malformed) => self.outbox.push(malformed.into_response()),
        }
    }

    fn respond(&mut self, Request { id, method, params }: Request) {
        let answer = catch_panic(|| self.dispatch(&method, params));
        self.send(
            match answer.unwrap_or(Err((ErrorCode::InternalError, INTERNAL_ERROR.to_owned()))) {
                Ok(result) => Response::new_ok(id, result),
                Err((code, message)) => Response::new_err(id, code as i32, message),
            },
        );
    }

    fn dispatch(&mut self, method: &str, params: Value) -> Result<Value, RequestError> {
        use request::{
            CodeActionRequest, ColorPresentationRequest, Completion, DocumentColor, Formatting,
            GotoDefinition, HoverRequest, Initialize, SemanticTokensFullRequest, Shutdown,
        };
        let refuse = |code, message: &str| Err((code, message.to_owned()));
        match (self.phase, method) {
            (Phase::Starting, Initialize::METHOD) => {
                self.phase = Phase::Serving;
                self.client.capabilities = params["capabilities"]["textDocument"].clone();
                Ok(initialize_result(&self.client))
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
            (_, SemanticTokensFullRequest::METHOD) => {
                let document = self.read::<SemanticTokensFullRequest>(params)?.0;
                Ok(json!({ "data": tokens::all(document) }))
            }
            (_, reference::METHOD) => Ok(reference::entries()),
            _ => refuse(ErrorCode::MethodNotFound, &format!("this server has no `{method}`")),
        }
    }

    /// Returns the document that a request is about, and the request's parameters.
    fn read<R: request::Request>(
        &self,
        mut params: Value,
    ) -> Result<(&Document, R::Params), RequestError> {
        let document = take_uri(&mut params).and_then(|uri| self.documents.get(&uri));
        let document =
            document.ok_or_else(|| invalid("`textDocument.uri` names no open document"))?;
        Ok((document, serde_json::from_value(params).map_err(invalid)?))
    }

    fn cursor(&self, params: Value) -> Result<(&Document, usize), RequestError> {
        // Every request about a place has the parameters of a hover.
        let (document, params) = self.read::<request::HoverRequest>(params)?;
        Ok((document, document.offset(params.text_document_position_params.position)))
    }

    fn handle_notification(&mut self, Notification { method, mut params }: Notification) {
        let uri = take_uri(&mut params).unwrap_or_default();
        let outcome = match method.as_str() {
            _ if self.phase != Phase::Serving => return,
            DidOpenTextDocument::METHOD => {
                serde_json::from_value(params).map(|it| self.open(uri, it))
            }
            DidChangeTextDocument::METHOD => {
                serde_json::from_value(params).map(|it| self.change(&uri, it))
            }
            DidCloseTextDocument::METHOD if self.documents.remove(&uri).is_some() => {
                self.workspace.set_open_text(&uri, None);
                self.recheck_importers();
                return self.publish(&uri, Vec::new(), None);
            }
            DidSaveTextDocument::METHOD | DidChangeWatchedFiles::METHOD => {
                self.recheck_importers();
                Ok(())
            }
            _ => return,
        };
        // A notification cannot be answered, so the complaint goes to the editor's log.
        outcome.unwrap_or_else(|error| self.log(format!("`{method}` was ignored: {error}")));
    }

    fn open(&mut self, uri: String, params: lsp_types::DidOpenTextDocumentParams) {
        let source = self.workspace.source(&uri, params.text_document.text, &self.file_policy);
        self.store(Document::new(source, params.text_document.version, self.workspace.clone()));
    }

    fn change(&mut self, uri: &str, params: lsp_types::DidChangeTextDocumentParams) {
        if let Some(document) = self.documents.remove(uri) {
            let version = params.text_document.version;
            let changes = params.content_changes.into_iter();
            self.store(
                changes.fold(document, |document, change| document.changed(version, change)),
            );
        }
    }

    fn store(&mut self, document: Document) {
        self.workspace.set_open_text(&document.uri, Some(document.text()));
        self.recheck_importers();
        self.unchecked.insert(document.uri.clone());
        self.documents.insert(document.uri.clone(), document);
    }

    /// Queues every script with a `use` to be checked again, since some file has changed.
    fn recheck_importers(&mut self) {
        for document in self.documents.values_mut().filter(|it| it.has_imports()) {
            document.invalidate();
            self.unchecked.insert(document.uri.clone());
        }
    }

    fn publish_diagnostics(&mut self) {
        let has_versions = self.client.has("/publishDiagnostics/versionSupport");
        for uri in mem::take(&mut self.unchecked) {
            let Some(document) = self.documents.get(&uri) else { continue };
            match catch_panic(|| diagnostics::all(document, &self.client)) {
                Some(found) => self.publish(&uri, found, has_versions.then_some(document.version)),
                None => self.log(INTERNAL_ERROR.to_owned()),
            }
        }
    }

    fn publish(&mut self, uri: &str, diagnostics: Vec<Value>, version: Option<i32>) {
        let mut params = json!({ "uri": uri, "diagnostics": diagnostics });
        if let Some(version) = version {
            params["version"] = version.into();
        }
        self.send(Notification::new(PublishDiagnostics::METHOD.to_owned(), params));
    }

    fn log(&mut self, message: String) {
        let params = lsp_types::LogMessageParams { typ: lsp_types::MessageType::ERROR, message };
        self.send(Notification::new(LogMessage::METHOD.to_owned(), params));
    }

    fn send(&mut self, message: impl Into<Message>) {
        self.outbox.push(message::write(message.into()));
    }
}

/// Takes out the document's URI, and leaves one that `lsp_types` can parse. The diagnostics that
/// come back with a request for fixes may hold it too, and are not needed.
fn take_uri(params: &mut Value) -> Option<String> {
    if let Some(diagnostics) = params.pointer_mut("/context/diagnostics") {
        *diagnostics = json!([]);
    }
    let Value::String(uri) = params.pointer_mut("/textDocument/uri")? else { return None };
    Some(mem::replace(uri, "file:///".to_owned()))
}

fn initialize_result(client: &Client) -> Value {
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
            "semanticTokensProvider": {
                "legend": { "tokenTypes": tokens::TYPES, "tokenModifiers": [] },
                "full": true,
            },
        },
    })
}

const INTERNAL_ERROR: &str = "this met a bug in Scan; the server's standard error has the details";

/// Runs `work`, and returns `None` if it panics. A bug met in one script must not end the server.
fn catch_panic<T>(work: impl FnOnce() -> T) -> Option<T> {
    panic::catch_unwind(AssertUnwindSafe(work)).ok()
}

fn invalid(reason: impl ToString) -> RequestError {
    (ErrorCode::InvalidParams, reason.to_string())
}
