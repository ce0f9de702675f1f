//! Scripts that use other files.

use std::fs;
use std::io::{BufRead, BufReader, Write};
use std::process::{Command, Stdio};
use std::sync::mpsc;
use std::time::Duration;

use serde_json::{Value, json};

use super::{Session, range};

const LIBRARY: &str = "// Draws a dot.\ndef plot(x) { point (x, 0) color red }\n";

struct Project {
    folder: tempfile::TempDir,
    session: Session,
}

impl Project {
    fn new() -> Self {
        let folder = tempfile::tempdir().unwrap();
        fs::create_dir(folder.path().join("my lab")).unwrap();
        for name in ["my lab/lines.scan", "outside.scan"] {
            fs::write(folder.path().join(name), LIBRARY).unwrap();
        }
        Self { folder, session: Session::start() }
    }

    fn uri(&self, name: &str) -> String {
        let folder = self.folder.path().display().to_string().replace('\\', "/");
        format!("file:///{}/my%20lab/{name}", folder.trim_start_matches('/'))
    }

    fn open(&mut self, name: &str, text: &str) {
        let document =
            json!({ "uri": self.uri(name), "languageId": "scan", "version": 1, "text": text });
        self.session.notify("textDocument/didOpen", json!({ "textDocument": document }));
    }

    fn ask(&mut self, method: &str, line: u32, character: u32) {
        let position = json!({ "line": line, "character": character });
        let params =
            json!({ "textDocument": { "uri": self.uri("main.scan") }, "position": position });
        self.session.request(&format!("textDocument/{method}"), params);
    }

    /// Each list that was sent for `main.scan`.
    fn diagnostics(self) -> Vec<Value> {
        let uri = self.uri("main.scan");
        let own = self.session.finish().into_iter().filter(|it| it["params"]["uri"] == *uri);
        own.map(|it| it["params"]["diagnostics"].clone()).collect()
    }
}

#[test]
fn an_imported_function_is_completed_described_and_found() {
    let mut project = Project::new();
    project.open("main.scan", "use \"lines.scan\"\nplot(1)\n");
    project.ask("definition", 1, 1);
    project.ask("definition", 0, 7);
    project.ask("hover", 1, 1);
    project.ask("completion", 2, 0);
    project.ask("documentColor", 0, 0);
    let uri = project.uri("lines.scan");
    let results = project.session.results();
    assert_eq!(results[0], json!({ "uri": uri, "range": range(1, 4, 8) }));
    assert_eq!(results[1], json!({ "uri": uri, "range": range(0, 0, 0) }));
    let hover = results[2]["contents"]["value"].as_str().unwrap();
    assert!(
        ["def plot(x)", "lines.scan", "Draws a dot."].iter().all(|it| hover.contains(it)),
        "{hover}"
    );
    let items = results[3].as_array().unwrap();
    assert!(items.iter().any(|it| it["label"] == "plot" && it["detail"] == "def plot(x)"));
    assert_eq!(results[4], json!([]));
}

#[test]
fn an_unsaved_mistake_in_an_imported_file_shows_at_the_use() {
    let mut project = Project::new();
    project.open("main.scan", "use \"lines.scan\"\nplot(1)\n");
    project.open("lines.scan", "\n\ndef plot(x) { print y }");
    let uri = project.uri("lines.scan");
    project.session.notify("textDocument/didClose", json!({ "textDocument": { "uri": uri } }));
    let sent = project.diagnostics();
    assert_eq!((sent.len(), &sent[0], &sent[2]), (3, &json!([]), &json!([])));
    let error = &sent[1][0];
    assert_eq!(error["range"], range(0, 4, 16));
    assert!(error["message"].as_str().unwrap().starts_with("on line 3 of lines.scan: "));
    assert_eq!(
        error["relatedInformation"][0]["location"],
        json!({ "uri": uri, "range": range(2, 20, 21) })
    );
}

#[test]
fn a_file_outside_the_folder_is_refused_even_if_it_is_open() {
    let mut project = Project::new();
    project.open("../outside.scan", LIBRARY);
    project.open("main.scan", "use \"../outside.scan\"\nplot(1)\n");
    let sent = project.diagnostics();
    assert_eq!(sent[0].as_array().unwrap().len(), 1);
    assert!(sent[0][0]["message"].as_str().unwrap().contains("outside the script's folder"));
}

#[test]
fn a_library_that_changes_on_disk_is_noticed_without_a_message() {
    let mut project = Project::new();
    let uri = project.uri("main.scan").replace("file://", "file://localhost");
    let text = "use \"new.scan\"\nplot(1)\n";
    let document = json!({ "uri": uri, "languageId": "scan", "version": 1, "text": text });
    project.session.notify("textDocument/didOpen", json!({ "textDocument": document }));

    let mut command = Command::new(env!("CARGO_BIN_EXE_scan"));
    let mut server =
        command.arg("lsp").stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
    server.stdin.as_mut().unwrap().write_all(&project.session.input).unwrap();
    let output = BufReader::new(server.stdout.take().unwrap());
    let (sender, received) = mpsc::channel();
    std::thread::spawn(move || output.split(b'}').flatten().try_for_each(|it| sender.send(it)));
    let wait_for = |words: &str| {
        let next = || received.recv_timeout(Duration::from_secs(60)).expect(words);
        while !String::from_utf8_lossy(&next()).contains(words) {}
    };
    let library = project.folder.path().join("my lab/new.scan");
    wait_for("no such file");
    fs::write(&library, LIBRARY).unwrap();
    wait_for("\"diagnostics\":[]");
    fs::write(&library, "def plot(x) { print y }").unwrap();
    wait_for("on line 1 of new.scan");
    drop(server.stdin.take());
    server.wait().unwrap();
}
