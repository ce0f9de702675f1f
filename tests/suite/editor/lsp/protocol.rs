//! The server outlives whatever it is sent.

use proptest::prelude::*;
use proptest::sample::select;
use serde_json::{Value, json};

use super::{Session, range};
use crate::support::seeded;

fn ids_and_codes(messages: &[Value]) -> Value {
    let responses = messages.iter().filter(|message| message.get("id").is_some());
    responses.map(|message| json!([message["id"], message["error"]["code"]])).collect()
}

#[test]
fn a_malformed_message_gets_an_error_and_the_next_is_served() {
    let mut session = Session::start();
    session.send(b"{not json");
    session.send(b"\"\xff\"");
    session.send(br#"[1]"#);
    session.send(br#"{"id": "no method"}"#);
    session.send(br#"{"id": 1.5, "method": "shutdown"}"#);
    session.input.extend(b"Content-Length: many\r\n\r\n{}");
    session.request("no/such", json!({}));
    session.ask("hover", json!({ "position": { "line": 0, "character": 0 } }));
    session.open("print 1");
    session.notify("textDocument/didChange", json!(7));
    session.ask("hover", json!({ "position": { "line": -1 } }));
    session.request("textDocument/hover", json!("text"));
    session.ask("hover", json!({ "position": { "line": u32::MAX, "character": u32::MAX } }));
    let expected = json!([
        [null, -32700],
        [null, -32700],
        [null, -32600],
        ["no method", -32600],
        [1.5, -32600],
        [null, -32700],
        [2, -32601],
        [3, -32602],
        [4, -32602],
        [5, -32602],
        [6, null]
    ]);
    assert_eq!(ids_and_codes(&session.finish()), expected);
}

#[test]
fn requests_are_served_only_between_initialize_and_shutdown() {
    let mut session = Session::default();
    for method in ["shutdown", "initialize", "initialize", "shutdown", "shutdown"] {
        session.request(method, json!({}));
    }
    let expected = json!([[1, -32002], [2, null], [3, -32600], [4, null], [5, -32600]]);
    assert_eq!(ids_and_codes(&session.run(0)), expected);
}

#[test]
fn the_server_ends_with_status_1_when_its_editor_vanishes() {
    let mut session = Session::start();
    session.input.extend(b"Content-Length: 99999999999999\r\n\r\n{");
    assert_eq!(session.run(1)[0]["result"]["serverInfo"]["name"], "scan");
}

const FRAGMENTS: &[&str] = &[
    "let ",
    "def ",
    "for ",
    " in ",
    " to ",
    "if ",
    "else ",
    "circle ",
    " radius ",
    "color ",
    "a",
    "é",
    "😀",
    "red",
    "rgb(1,2,3)",
    "#f80",
    "#",
    "//",
    "/*",
    "*/",
    "\"",
    "“",
    "(",
    ")",
    "[",
    "]",
    "{",
    "}",
    ",",
    ";",
    ".",
    " = ",
    "−",
    "1",
    " ",
    "\n",
    "\r\n",
    "\r",
    "\u{200b}",
    "\u{ad}",
    "canvas",
    "let a = 1\n",
    "def a(é) {",
];

proptest! {
    #![proptest_config(seeded(6))]

    #[test]
    fn any_text_and_any_place_get_an_answer(
        cases in prop::collection::vec(
            (prop::collection::vec(select(FRAGMENTS), 0..20), 0..2_u32, 0..24_u32, 0..24_u32),
            1..100,
        )
    ) {
        let mut session = Session::start();
        for (fragments, line, start, end) in &cases {
            session.open(&fragments.concat());
            let range = range(*line, *start, *end);
            let params = json!({
                "position": range["start"],
                "range": range,
                "context": { "diagnostics": [] },
                "color": { "red": 2, "green": -1, "blue": 0.5, "alpha": 1 },
                "options": { "tabSize": 2, "insertSpaces": true },
            });
            let methods = "completion hover definition codeAction documentColor colorPresentation formatting";
            methods.split(' ').for_each(|method| session.ask(method, params.clone()));
        }
        prop_assert_eq!(session.results().len(), 7 * cases.len());
    }
}
