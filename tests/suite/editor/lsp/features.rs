//! Diagnostics, quick fixes, hover, definitions, colours, tokens, the reference and formatting.

use serde_json::{Value, json};

use super::{Session, URI, at_cursors, position_after, range};
use crate::support::render;

#[test]
fn a_script_of_over_4_million_tokens_gets_a_warning_and_no_hover() {
    let mut session = Session::start();
    session.open(&format!("seed 1\n#x{}", "x".repeat(4_000_000)));
    session.ask("hover", json!({ "position": position_after("se") }));
    let messages = session.finish();
    let warning = &messages[0]["params"]["diagnostics"][0]["message"];
    assert!(warning.as_str().unwrap().contains("too long for completion"));
    assert_eq!(messages[1]["result"], Value::Null);
}

#[test]
fn a_mistake_is_placed_in_utf16_under_every_line_end_and_has_a_fix() {
    for end in ["\n", "\r\n", "\r"] {
        let mut session = Session::start();
        session.open(&format!("// é{end}{end}text (0, 0), \"π😀\" color gren{end}"));
        for line in [2, 0] {
            session.ask(
                "codeAction",
                json!({ "range": range(line, 0, 0), "context": { "diagnostics": [] } }),
            );
        }
        let messages = session.finish();
        let diagnostic = &messages[0]["params"]["diagnostics"][0];
        assert_eq!((&diagnostic["range"], &diagnostic["severity"]), (&range(2, 25, 29), &json!(1)));
        assert!(diagnostic["message"].as_str().unwrap().contains("did you mean `green`?"));
        let action = &messages[1]["result"][0];
        assert_eq!(action["title"], "Change to `green`");
        let edits = json!([{ "range": range(2, 25, 29), "newText": "green" }]);
        assert_eq!(action["edit"]["changes"][URI], edits);
        assert_eq!(messages[2]["result"], json!([]));
    }
}

#[test]
fn an_unmatched_symbol_has_a_fix() {
    for (script, title, edit) in [
        ("point (1, 2", "Insert `)`", json!({ "range": range(0, 11, 11), "newText": ")" })),
        (
            "group {\n  clear red",
            "Insert `}`",
            json!({ "range": range(1, 11, 11), "newText": "\n}" }),
        ),
        ("print [1]]", "Remove `]`", json!({ "range": range(0, 9, 10), "newText": "" })),
    ] {
        let mut session = Session::start();
        session.open(script);
        session.ask(
            "codeAction",
            json!({ "range": range(0, 0, 0), "context": { "diagnostics": [] } }),
        );
        let action = &session.results()[0][0];
        assert_eq!(action["title"], title);
        assert_eq!(action["edit"]["changes"][URI], json!([edit]));
    }
}

#[test]
fn only_the_commands_own_server_names_commands_and_flags() {
    struct NoFiles;
    impl scanlang::Files for NoFiles {
        fn read(&self, _: &str, _: usize) -> Result<Vec<u8>, scanlang::FileError> {
            Err(scanlang::FileError::NotFound)
        }
    }
    let names_the_command = |text: &str| text.contains("`--") || text.contains("`scan ");
    let mut server = scanlang::LanguageServer::new(std::sync::Arc::new(NoFiles));
    let mut ask = |message: Value| server.receive(&message.to_string()).concat();
    ask(json!({ "id": 1, "method": "initialize", "params": {} }));
    let reference = ask(json!({ "id": 2, "method": "scan/reference" }));
    assert!(reference.contains("param NAME") && !names_the_command(&reference));
    for script in ["banana 1, 2", "use \"lib.scan\"", "use \"../lib.scan\"", "print qqqq(1)"] {
        let document = json!({ "uri": URI, "languageId": "scan", "version": 1, "text": script });
        let params = json!({ "textDocument": document });
        let reply = ask(json!({ "method": "textDocument/didOpen", "params": params }));
        assert!(reply.contains("help: ") && !names_the_command(&reply), "{reply}");
    }
    let mut session = Session::start();
    session.open("banana 1, 2");
    assert!(names_the_command(&session.finish()[0].to_string()));
}

#[test]
fn diagnostics_follow_changes_and_the_script_never_runs() {
    let mut session = Session::start();
    session.open("print nope");
    let changes = [
        json!({ "text": "print \"😀\"; assert false\nwhile true { }" }),
        json!({ "range": range(0, 12, 24), "text": "for i in 2 to 1 { }" }),
    ];
    for (version, change) in (2..).zip(changes) {
        session.ask("documentColor", json!({}));
        let document = json!({ "uri": URI, "version": version });
        session.notify(
            "textDocument/didChange",
            json!({ "textDocument": document, "contentChanges": [change] }),
        );
    }
    session.notify("textDocument/didClose", json!({ "textDocument": { "uri": URI } }));
    let messages = session.finish();
    let published = messages.iter().filter_map(|message| message.get("params")).map(|params| {
        let severities = params["diagnostics"].as_array().unwrap().iter().map(|it| &it["severity"]);
        json!([params["version"], severities.collect::<Vec<_>>()])
    });
    assert_eq!(Value::from_iter(published), json!([[1, [1]], [2, []], [3, [2]], [null, []]]));
}

#[test]
fn hover_explains_a_word_by_its_place() {
    let cases = [
        ("cir|cle (1, 2) radius 3", "circle C radius R\n```\n\nDraws a circle"),
        ("circle (1, 2) radius 3 fi|ll red", "The colour or paint of the inside"),
        ("fi|ll (1, 2)", "Floods"),
        ("cap ro|und", "cap round\n"),
        ("print ro|und(1)", "round(x)\n"),
        ("print t|an", "`#d2b48c`"),
        ("print canvas.wi|dth", "number of columns"),
        ("for i in 1 t|o 2 { }", "counts from"),
        ("if true { } el|se { }", "if no condition before"),
        ("ellipse (1, 2) rad|ius", "radius (RX, RY)"),
        ("let a = 1; print a|&a", "set in both"),
        ("print true |? 1 : 2", "Only that side"),
        ("print 0x|FF", "hexadecimal"),
        ("print red.|g", "A channel"),
        ("print (1, 2, 3).|z", "3D point"),
        ("transform rota|tion(30)", "right-handed"),
        ("let ball = (speed: 2)\nprint ball.sp|eed", "(speed: 2)\n```\n\nA field"),
        ("let x|, y = 1, 2", "unpacks"),
        ("ke|ep y = 0", "the frame before left"),
        ("keep y = 0\nprint |y", "keep y = 0\n"),
        ("par|am n = 3", "can give another value"),
        ("param n = 3 from 0 t|o 6", "can give another value"),
        ("param n = 3 from 0 to 6\nprint |n", "param n = 3 from 0 to 6\n"),
        ("let keep = 1\nke|ep += 1", "let keep = 1\n"),
        ("putpixel|(1, 2, 3)", "point (x, y) color c"),
        ("let radius = 5\ncircle (1, 2) radius |radius", "let radius = 5\n"),
        ("// Grows\r\n// a tree.\r\ndef tree(n) { }\r\ntr|ee(1)", "// Grows\n// a tree.\n"),
    ];
    for ((script, part), hover) in cases.iter().zip(at_cursors("hover", cases.map(|case| case.0))) {
        let text = hover["contents"]["value"].as_str().unwrap_or_default();
        assert!(text.contains(part), "{script}\n{text}");
    }
    let silent = ["// li|ne", "print \"li|ne\"", "print no|pe", "let x = 1; print (1, 2).|x", "|"];
    assert_eq!(at_cursors("hover", silent), [(); 5].map(|()| Value::Null));
}

/// `@` marks the definition of the name at `|`.
#[test]
fn definitions_follow_the_rules_of_scope() {
    let cases = [
        "let @a = 1\nif true { let a = 2 }\nprint |a",
        "let a = 1\nif true { let @a = 2; print a| }",
        "let @a = 1\nif true { let a = |a }",
        "let a = 1\ndef f(b, @a) { return |a }",
        "def f() { |late += 1 }\nlet @late = 1",
        "let @i = 1\nfor i in 1 to |i { }",
        "let i = 1\rfor @i in [1] { print \"😀\", |i }",
        "let f = 1\nprint |f(f)\ndef @f(x) { return x }",
        "def @koch(a, b, n) { }\nko|ch(1, 2, 3)",
        "let @é = 1; let É = 2\nprint |e\u{301}",
        "def f(@size) {\n  text (1, si|ze",
    ];
    let scripts = cases.map(|case| case.replace('@', ""));
    let results = at_cursors("definition", scripts.iter().map(String::as_str));
    for (case, location) in cases.iter().zip(results) {
        let before = case.split_once('@').unwrap().0.replace('|', "");
        assert_eq!(location["range"]["start"], position_after(&before), "{case}");
    }
    let built_in =
        ["def koch(a, b, n) { }\nko|ch (0, 0) to (9, 9) depth 1", "group { let a = 1 }; print |a"];
    assert_eq!(at_cursors("definition", built_in), [Value::Null, Value::Null]);
}

#[test]
fn a_swatch_has_the_colour_that_is_drawn() {
    let colors =
        ["Tomato", "#f80", "#fade", "rgb(1, 2.5, 300)", "rgba(9, 8, 7, 0.5)", "hsl(392, 80, 40)"];
    let mut session = Session::start();
    let lines = colors.map(|color| format!("clear {color}\n")).concat();
    session.open(&format!("{lines}let red = 1 #fade\nprint red, \"blue\", tan(1), rgb(red, 0, 0)"));
    session.ask("documentColor", json!({}));
    let swatches = session.results().remove(0);
    assert_eq!(swatches.as_array().unwrap().len(), colors.len());
    for (line, color) in colors.into_iter().enumerate() {
        assert_eq!(swatches[line]["range"], range(line as u32, 6, 6 + color.len() as u32));
        let channel =
            |name| (swatches[line]["color"][name].as_f64().unwrap() * 255.0).round() as u8;
        let drawn = render(&format!("canvas 1, 1; clear {color}")).pixels()[0];
        assert_eq!(["red", "green", "blue", "alpha"].map(channel), drawn.channels(), "{color}");
    }
}

#[test]
fn a_picked_colour_is_written_in_every_way_that_would_work() {
    let mut session = Session::start();
    session.open("let blue = 1\ncolor#000");
    for [red, blue, alpha] in [[1.0, 0.0, 1.0], [0.0, 1.0, 1.0], [1.0, 0.0, 0.5]] {
        let color = json!({ "red": red, "green": 0, "blue": blue, "alpha": alpha });
        session.ask("colorPresentation", json!({ "color": color, "range": range(1, 5, 9) }));
    }
    let written = session.results().into_iter().map(|ways| {
        Value::from_iter(
            ways.as_array().unwrap().iter().map(|way| way["textEdit"]["newText"].clone()),
        )
    });
    let expected = json!([
        [" red", " #ff0000", " rgb(255, 0, 0)"],
        [" #0000ff", " rgb(0, 0, 255)"],
        [" #ff000080", " rgba(255, 0, 0, 0.502)"]
    ]);
    assert_eq!(Value::from_iter(written), expected);
}

#[test]
fn formatting_edits_only_an_untidy_script_without_errors() {
    let mut session = Session::start();
    for script in ["print  1\r\nprint \"😀\"", "print 1\n", "print  nope"] {
        session.open(script);
        session.ask("formatting", json!({ "options": { "tabSize": 8, "insertSpaces": false } }));
    }
    let whole = json!({ "start": position_after(""), "end": { "line": 1, "character": 10 } });
    let edit = json!([{ "range": whole, "newText": "print 1\r\nprint \"😀\"\r\n" }]);
    assert_eq!(session.results(), [edit, json!([]), Value::Null]);
}

#[test]
fn a_token_is_typed_by_its_place_and_stays_on_its_line() {
    let mut session = Session::start();
    session.open("let fill = 2 /* 😀\r\n*/\ncircle (fill, 1) radius 3 fill red");
    session.ask("semanticTokens/full", json!({}));
    session.request("shutdown", Value::Null);
    session.notify("exit", Value::Null);
    let messages = session.run(0);
    let legend = &messages[0]["result"]["capabilities"]["semanticTokensProvider"]["legend"];
    let data: Vec<usize> = serde_json::from_value(messages[2]["result"]["data"].clone()).unwrap();
    let tokens = data.chunks(5).map(|it| {
        format!("{} {} {} {}", it[0], it[1], it[2], legend["tokenTypes"][it[3]].as_str().unwrap())
    });
    let expected = "0 0 3 keyword, 0 4 4 variable, 0 7 1 number, 0 2 5 comment, 1 0 2 comment, \
        1 0 6 function, 0 8 4 variable, 0 6 1 number, 0 3 6 property, 0 7 1 number, \
        0 2 4 property, 0 5 3 enumMember";
    assert_eq!(tokens.collect::<Vec<_>>().join(", "), expected);
}

#[test]
fn the_reference_has_every_meaning_of_a_word() {
    let mut session = Session::start();
    session.request("scan/reference", Value::Null);
    let [Value::Array(entries)] = &session.results()[..] else { panic!("it is not a list") };
    let fills = entries.iter().filter(|entry| entry["name"] == "fill");
    let texts: Vec<_> = fills.map(|entry| entry["markdown"].as_str().unwrap()).collect();
    // The statement, the clause, and a triangle's clause.
    assert_eq!(texts.len(), 3);
    assert!(texts[0].starts_with("Floods") && texts[1].contains("or paint of the inside"));
}
