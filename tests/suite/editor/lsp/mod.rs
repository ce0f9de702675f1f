//! `scan lsp`, through its standard input and output.

mod clients;
mod completion;
mod features;
mod protocol;
mod uses;

use serde_json::{Value, json};

use crate::support::scan;

const URI: &str = "file:///test.scan";

/// Everything that an editor says, sent in one go.
#[derive(Default)]
struct Session {
    input: Vec<u8>,
    requests: u32,
}

impl Session {
    fn start() -> Self {
        Self::with_capabilities(json!({}))
    }

    fn with_capabilities(capabilities: Value) -> Self {
        let mut session = Self::default();
        session.request("initialize", json!({ "capabilities": capabilities }));
        session.notify("initialized", json!({}));
        session
    }

    fn send(&mut self, body: &[u8]) {
        self.input.extend(format!("Content-Length: {}\r\n\r\n", body.len()).bytes());
        self.input.extend(body);
    }

    fn notify(&mut self, method: &str, params: Value) {
        let message = json!({ "jsonrpc": "2.0", "method": method, "params": params });
        self.send(message.to_string().as_bytes());
    }

    fn request(&mut self, method: &str, params: Value) {
        self.requests += 1;
        let id = self.requests;
        let message = json!({ "jsonrpc": "2.0", "id": id, "method": method, "params": params });
        self.send(message.to_string().as_bytes());
    }

    fn open(&mut self, text: &str) {
        let document = json!({ "uri": URI, "languageId": "scan", "version": 1, "text": text });
        self.notify("textDocument/didOpen", json!({ "textDocument": document }));
    }

    fn ask(&mut self, method: &str, mut params: Value) {
        params["textDocument"] = json!({ "uri": URI });
        self.request(&format!("textDocument/{method}"), params);
    }

    /// Shuts the server down, and gives what it sent between starting and that.
    fn finish(mut self) -> Vec<Value> {
        self.request("shutdown", Value::Null);
        self.notify("exit", Value::Null);
        let messages = self.run(0);
        messages[1..messages.len() - 1].to_vec()
    }

    fn run(self, status: i32) -> Vec<Value> {
        let run = scan().arg("lsp").write_stdin(self.input).assert().stderr("").code(status);
        let mut rest = std::str::from_utf8(&run.get_output().stdout).unwrap();
        let mut messages = Vec::new();
        while !rest.is_empty() {
            let (header, after) = rest.split_once("\r\n\r\n").unwrap();
            let length = header.strip_prefix("Content-Length: ").unwrap().parse().unwrap();
            messages.push(serde_json::from_str(&after[..length]).unwrap());
            rest = &after[length..];
        }
        messages
    }

    /// The result of each request, none of which may fail.
    fn results(self) -> Vec<Value> {
        let responses = self.finish().into_iter().filter(|message| message.get("id").is_some());
        responses.map(|it| it.get("result").unwrap_or_else(|| panic!("{it}")).clone()).collect()
    }
}

/// The place at the end of some text.
fn position_after(text: &str) -> Value {
    let text = text.replace("\r\n", "\n");
    let lines: Vec<_> = text.split(['\n', '\r']).collect();
    json!({ "line": lines.len() - 1, "character": lines[lines.len() - 1].encode_utf16().count() })
}

/// Asks about each script at its `|`.
fn at_cursors<'a>(method: &str, scripts: impl IntoIterator<Item = &'a str>) -> Vec<Value> {
    let mut session = Session::start();
    for script in scripts {
        let (before, after) = script.split_once('|').unwrap();
        session.open(&[before, after].concat());
        session.ask(method, json!({ "position": position_after(before) }));
    }
    session.results()
}

fn range(line: u32, start: u32, end: u32) -> Value {
    json!({ "start": { "line": line, "character": start }, "end": { "line": line, "character": end } })
}
