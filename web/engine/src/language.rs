//! The language server, with one document that always has the text of the latest request.

use std::sync::Arc;

use scanlang::LanguageServer;
use serde_json::{Value, json};

use crate::host::Page;

const URI: &str = "untitled:script";

pub struct Language {
    server: LanguageServer,
    text: Option<String>,
    diagnostics: Value,
}

impl Language {
    pub fn new() -> Self {
        let server = LanguageServer::new(Arc::new(Page));
        let mut language = Self { server, text: None, diagnostics: json!([]) };
        language.send(&json!({ "id": 0, "method": "initialize", "params": {} }));
        language
    }

    pub fn ask(&mut self, text: String, method: &str, mut params: Value) -> Value {
        if self.text.as_ref() != Some(&text) {
            let document = json!({ "uri": URI, "languageId": "scan", "version": 0, "text": text });
            let params = json!({ "textDocument": document });
            let mut sent =
                self.send(&json!({ "method": "textDocument/didOpen", "params": params }));
            (self.text, self.diagnostics) = (Some(text), sent["params"]["diagnostics"].take());
        }
        params["textDocument"] = json!({ "uri": URI });
        let response = self.send(&json!({ "id": 0, "method": method, "params": params }));
        json!({ "result": response["result"], "diagnostics": self.diagnostics })
    }

    /// Each of these messages gets one back.
    fn send(&mut self, message: &Value) -> Value {
        let reply = self.server.receive(&message.to_string()).pop().unwrap_or_default();
        serde_json::from_str(&reply).unwrap_or_default()
    }
}
