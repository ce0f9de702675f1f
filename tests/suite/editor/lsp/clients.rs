//! Editors differ in what they send, and in what they can show.

use serde_json::{Value, json};

use super::{Session, range};
use crate::support::scan;

/// Its first error has a fix, and its second points at two places.
const SCRIPT: &str = "let a = 1; print a, pi; cirlce (1, 1) radius 2\ndef f() {}\ndef f() {}";

fn at(character: u32) -> Value {
    json!({ "position": { "line": 0, "character": character } })
}

fn fixes(only: Value) -> Value {
    json!({ "range": range(0, 0, 0), "context": { "diagnostics": [], "only": only } })
}

#[test]
fn a_uri_comes_back_just_as_it_was_sent() {
    for uri in ["file:///lab[1]/a|b.scan", "file:///C:/my é/%5b.scan", "untitled:{1}^%"] {
        let mut session = Session::start();
        let document = json!({ "uri": uri, "languageId": "scan", "version": 1, "text": SCRIPT });
        let about = |mut params: Value| {
            params["textDocument"] = document.clone();
            params
        };
        let mut asked = fixes(Value::Null);
        let related =
            json!([{ "location": { "uri": uri, "range": range(0, 0, 0) }, "message": "" }]);
        asked["context"]["diagnostics"] =
            json!([{ "range": range(0, 0, 0), "message": "", "relatedInformation": related }]);
        session.notify("textDocument/didOpen", about(json!({})));
        session.request("textDocument/definition", about(at(17)));
        session.request("textDocument/codeAction", about(asked));
        session.notify("textDocument/didClose", about(json!({})));
        let [opened, definition, actions, closed] = &session.finish()[..] else { panic!("{uri}") };
        assert_eq!(opened["params"]["uri"], uri);
        assert!(opened.to_string().contains("relatedInformation"), "{opened}");
        assert_eq!(definition["result"]["uri"], uri);
        assert_eq!(actions["result"][0]["edit"]["changes"][uri][0]["newText"], "circle");
        assert_eq!(closed["params"], json!({ "uri": uri, "diagnostics": [] }));
    }
}

#[test]
fn a_client_is_sent_only_what_it_can_show() {
    let messages_for = |capabilities: Value| {
        let mut session = Session::with_capabilities(json!({ "textDocument": capabilities }));
        session.open(SCRIPT);
        session.ask("hover", at(13));
        session.ask("completion", at(20));
        session.ask("codeAction", fixes(Value::Null));
        json!(session.finish()).to_string()
    };
    let plain = messages_for(json!({ "hover": { "contentFormat": ["plaintext"] } }));
    let rich = messages_for(json!({
        "hover": { "contentFormat": ["markdown", "plaintext"] },
        "completion": {
            "completionItem": { "documentationFormat": ["markdown"] },
            "completionItemKind": { "valueSet": [21] },
        },
        "codeAction": { "codeActionLiteralSupport": {}, "isPreferredSupport": true },
        "publishDiagnostics": { "relatedInformation": true, "versionSupport": true },
    }));
    for extra in
        ["markdown", "```", "\"kind\":21", "quickfix", "isPreferred", "relatedInfo", "\"version\""]
    {
        assert!(rich.contains(extra) && !plain.contains(extra), "{extra}");
    }
    assert!(plain.contains("plaintext") && plain.contains("documentation"));
}

#[test]
fn fixes_come_only_when_their_kind_is_asked_for() {
    let mut session = Session::start();
    session.open(SCRIPT);
    for only in [json!(["source.fixAll"]), json!(["quickfix.x"]), json!(["refactor", "quickfix"])] {
        session.ask("codeAction", fixes(only));
    }
    let counts = session.results().into_iter().map(|it| it.as_array().unwrap().len());
    assert_eq!(counts.collect::<Vec<_>>(), [0, 0, 1]);
}

#[test]
fn the_flags_that_editors_pass_are_accepted() {
    for flags in [&["--stdio", "--clientProcessId=5"][..], &["--clientProcessId", "5"]] {
        let mut session = Session::start();
        session.request("shutdown", Value::Null);
        scan().arg("lsp").args(flags).write_stdin(session.input).assert().success();
    }
}
