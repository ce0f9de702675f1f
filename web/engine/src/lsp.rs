//! An in-process client of the language server, with one open document.

use scanlang::LanguageServer;
use serde_json::{Value, json};

use crate::platform::Platform;
use crate::protocol::Reply;

const URI: &str = "untitled:script";

/// A language server, with the text and diagnostics of the document that it has open.
pub struct LspClient {
    server: LanguageServer,
    text: Option<String>,
    diagnostics: Value,
}

impl LspClient {
    pub fn new(platform: &Platform) -> Self {
        let server = LanguageServer::new(platform.files.clone());
        let mut client = Self { server, text: None, diagnostics: json!([]) };
        client.send(&json!({ "id": 0, "method": "initialize", "params": {} }));
        client
    }

    /// Sends a request about the document, after reopening it if `text` has changed.
    pub fn request(&mut self, text: String, method: &str, mut params: Value) -> Reply {
        if self.text.as_ref() != Some(&text) {
            let document = json!({ "uri": URI, "languageId": "scan", "version": 0, "text": text });
            let params = json!({ "textDocument": document });
            let mut published =
                self.send(&json!({ "method": "textDocument/didOpen", "params": params }));
            self.diagnostics = published["params"]["diagnostics"].take();
            self.text = Some(text);
        }
        params["textDocument"] = json!({ "uri": URI });
        let mut response = self.send(&json!({ "id": 0, "method": method, "params": params }));
        Reply::Lsp { result: response["result"].take(), diagnostics: self.diagnostics.clone() }
    }

    /// Sends a JSON-RPC message, and returns the one message that the server sends back.
    fn send(&mut self, message: &Value) -> Value {
        let reply = self.server.receive(&message.to_string()).pop().unwrap_or_default();
        serde_json::from_str(&reply).unwrap_or_default()
    }
}
