//! Tests of the engine through the JSON that the page sends and receives.

mod input;
mod lessons;
mod question;
mod requests;
mod tables;
mod typescript;

use std::collections::BTreeMap;
use std::sync::{Arc, Mutex};

use scanlang::{FileError, Files, Host};
use serde_json::{Value, json};

use crate::Engine;
use crate::platform::Platform;

#[derive(Default)]
struct MemoryFiles(Mutex<BTreeMap<String, Vec<u8>>>);

impl Files for MemoryFiles {
    fn read(&self, path: &str, _limit: usize) -> Result<Vec<u8>, FileError> {
        self.0.lock().unwrap().get(path).cloned().ok_or(FileError::NotFound)
    }
}

struct SystemClock;

impl Host for SystemClock {}

/// An engine with files in memory, which is used as the page uses a worker.
struct TestPage {
    engine: Engine,
    files: Arc<MemoryFiles>,
    /// The binary data of the latest response.
    bytes: Vec<u8>,
}

/// Returns a query that carries out commands from a debugger's state.
fn show_query(state: Value, commands: Value) -> Value {
    json!({ "kind": "show", "state": state, "commands": commands, "speed": 1 })
}

impl TestPage {
    fn new() -> Self {
        let files = Arc::new(MemoryFiles::default());
        let clock = Arc::new(SystemClock);
        let platform = Platform { files: files.clone(), clock, report_progress: |_| {} };
        Self { engine: Engine::new(platform), files, bytes: Vec::new() }
    }

    fn put_file(&mut self, name: &str, contents: &str) {
        self.files.0.lock().unwrap().insert(name.to_owned(), contents.into());
        self.request(json!({ "kind": "filesChanged" }));
    }

    fn request(&mut self, request: Value) -> Value {
        self.request_with(request, &[])
    }

    /// Returns the reply, after checking that it has the kind for which the page is typed.
    fn request_with(&mut self, request: Value, attachment: &[u8]) -> Value {
        let kind = request.get("query").unwrap_or(&request)["kind"].clone();
        let request = serde_json::from_value(request).unwrap();
        let response = self.engine.handle(request, attachment.to_vec());
        self.bytes = response.bytes;
        let reply = serde_json::to_value(response.reply).unwrap();
        assert_eq!(reply["kind"], kind);
        reply
    }

    /// Returns the reply to a query about a script.
    fn query(&mut self, text: &str, query: Value) -> Value {
        let input = json!({ "text": text, "overrides": [] });
        self.request(json!({ "kind": "run", "input": input, "query": query }))
    }

    /// Returns the outcome of rendering a script's whole picture.
    fn show(&mut self, text: &str) -> Value {
        self.query(text, show_query(json!({}), json!([])))["outcome"].take()
    }
}
