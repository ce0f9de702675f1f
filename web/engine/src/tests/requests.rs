//! The requests, in the cases that the tests of the whole page do not reach.

use serde_json::json;

use super::{TestPage, show_query};

const LINE: &str = "canvas 4, 2\nline (0, 0) to (3, 0) color red\n";

#[test]
fn show_returns_the_pixels_and_the_printed_lines() {
    let mut page = TestPage::new();
    let outcome = page.show(&format!("{LINE}print 6 * 7"));
    assert_eq!(outcome["problems"], json!([]));
    assert_eq!(outcome["prints"], json!(["42"]));
    assert_eq!([&outcome["view"]["width"], &outcome["view"]["height"]], [4, 2]);
    assert_eq!(page.bytes, [[255, 0, 0, 255].repeat(4), [255; 4].repeat(4)].concat());
}

#[test]
fn a_new_engine_resumes_in_an_earlier_frame_that_failed() {
    let text = "animate 50; keep n = 3; point (n, 6 / n); n -= 1";
    let show = |state, commands| TestPage::new().query(text, show_query(state, commands));
    let stopped = &show(json!({}), json!([{ "goToFrame": 30 }]))["outcome"];
    assert_eq!(stopped["view"]["frame"], 3);
    assert_eq!(stopped["view"]["moment"]["variables"][0]["value"], "0");
    let back = json!([{ "move": "previousLine" }]);
    let once = &show(stopped["playback"]["state"].clone(), back.clone())["outcome"];
    let twice = &show(once["playback"]["state"].clone(), back)["outcome"];
    assert_eq!(once["view"]["moment"]["summary"], "Before statement 3 of 3");
    assert_eq!(twice["view"]["moment"]["summary"], "Before statement 2 of 3");
}

#[test]
fn a_compile_error_has_its_range_in_utf16_units() {
    let outcome = TestPage::new().show("// 😀\nprint missing");
    assert!(outcome["view"].is_null());
    assert_eq!(outcome["problems"][0]["severity"], "error");
    let location = json!({ "label": "line 2", "range": { "from": 12, "to": 19 } });
    assert_eq!(outcome["problems"][0]["location"], location);
}

#[test]
fn an_error_in_an_imported_file_names_the_file_and_has_no_range() {
    let mut page = TestPage::new();
    page.put_file("lib.scan", "\ndef f() { return missing }");
    let location = json!({ "label": "line 2 of lib.scan", "range": null });
    assert_eq!(page.show("use \"lib.scan\"\nprint f()")["problems"][0]["location"], location);
}

#[test]
fn files_changed_makes_the_same_script_read_an_imported_file_again() {
    let mut page = TestPage::new();
    for number in ["1", "2"] {
        page.put_file("lib.scan", &format!("def f() {{ return {number} }}"));
        assert_eq!(page.show("use \"lib.scan\"\nprint f()")["prints"], json!([number]));
    }
}

#[test]
fn every_query_about_a_script_that_does_not_compile_gets_an_empty_reply() {
    let mut page = TestPage::new();
    let mut query = |query| page.query("print missing", query);
    let painter = json!({ "kind": "painter", "column": 0, "row": 0, "among": "latest" });
    assert!(query(painter)["painter"].is_null());
    assert!(
        query(json!({ "kind": "trace", "frame": 0, "filter": {}, "maxRows": 9 }))["trace"]
            .is_null()
    );
    let reply = query(json!({ "kind": "encode", "format": "png" }));
    assert!(reply["error"].as_str().unwrap().contains("`missing`"), "{reply}");
    query(json!({ "kind": "ideal", "corners": [[0, 0], [3, 1]], "tolerance": 0.1 }));
    assert!(page.bytes.is_empty());
}

#[test]
fn painter_names_the_line_and_algorithm_that_painted_a_pixel() {
    let mut page = TestPage::new();
    let mut painter = |row, count: Option<u64>| {
        let among = json!({ "first": { "frame": 0, "count": count } });
        let query = json!({ "kind": "painter", "column": 1, "row": row, "among": among });
        page.query(LINE, query)["painter"].take()
    };
    assert_eq!(painter(0, None), "line 2, bresenham");
    assert!(painter(1, None).is_null());
    assert!(painter(0, Some(0)).is_null());
}

#[test]
fn ideal_returns_five_doubles_for_a_segment() {
    let mut page = TestPage::new();
    page.show(LINE);
    page.query(LINE, json!({ "kind": "ideal", "corners": [[-1, -1], [4, 2]], "tolerance": 0.1 }));
    let doubles = page.bytes.chunks(8).map(|bytes| f64::from_ne_bytes(bytes.try_into().unwrap()));
    assert_eq!(doubles.take(5).collect::<Vec<_>>(), [0.0, 0.0, 0.0, 3.0, 0.0]);
}

#[test]
fn encode_gives_the_picture_of_a_failed_run_only_for_the_debuggers_state() {
    let text = format!("{LINE}assert false");
    let encode = |state| {
        TestPage::new().query(&text, json!({ "kind": "encode", "state": state, "format": "png" }))
    };
    assert!(encode(json!(null))["error"].is_string());
    assert!(encode(json!({}))["error"].is_null());
}

#[test]
fn the_variables_that_a_loop_changes_come_first_and_omitted_calls_are_counted() {
    let text = "let size = 9, y = 0
        def f(n) { if n > 0 { return f(n - 1) }; for x in 1 to size { y += 1; point (x, y) } }
        f(39)";
    let commands = json!([{ "move": { "shape": [3, 1] } }]);
    let reply = TestPage::new().query(text, show_query(json!({}), commands));
    let moment = &reply["outcome"]["view"]["moment"];
    let names = moment["variables"].as_array().unwrap().iter().map(|it| it["name"].clone());
    assert_eq!(names.collect::<Vec<_>>(), ["y", "x", "size", "n"]);
    assert_eq!(moment["calls"][31], "… 8 more calls …");
}

#[test]
fn variables_past_the_limit_are_counted() {
    let declarations = (0..203).map(|index| format!("let v{index} = {index}\n"));
    let text = declarations.collect::<String>() + "point (1, 1)";
    let commands = json!([{ "move": { "shape": [1, 1] } }]);
    let reply = TestPage::new().query(&text, show_query(json!({}), commands));
    let moment = &reply["outcome"]["view"]["moment"];
    assert_eq!(moment["variables"].as_array().unwrap().len(), 200);
    assert_eq!(moment["omittedVariables"], 3);
}

#[test]
fn a_slider_change_gives_overrides_that_the_next_run_uses() {
    let mut page = TestPage::new();
    let mut input = json!({ "text": "param r = 2 from 0 to 10\nprint r", "overrides": [] });
    let change = json!({ "kind": "slide", "parameter": 0, "fraction": 0.7 });
    let mut reply = page.request(json!({ "kind": "controls", "input": input, "change": change }));
    assert_eq!(reply["controls"]["flags"], "--set r=7");
    input["overrides"] = reply["controls"]["overrides"].take();
    let query = show_query(json!({}), json!([]));
    let reply = page.request(json!({ "kind": "run", "input": input, "query": query }));
    assert_eq!(reply["outcome"]["prints"], json!(["7"]));
}

#[test]
fn write_values_returns_the_text_with_the_overrides_as_defaults() {
    let mut page = TestPage::new();
    let mut write = |text| {
        let overrides = json!([{ "statement": "param a = (1, 2)", "value": [3, 4] }]);
        let input = json!({ "text": text, "overrides": overrides });
        page.request(json!({ "kind": "writeValues", "input": input }))["text"].take()
    };
    assert_eq!(write("param a = (1, 2)\npoint a"), "param a = (3, 4)\npoint a");
    assert!(write("param a = (1, 2)\npoint missing").is_null());
}

#[test]
fn lsp_replies_follow_the_text_of_each_request() {
    let mut page = TestPage::new();
    let mut format = |text| {
        let params = json!({ "options": { "tabSize": 2, "insertSpaces": true } });
        let method = "textDocument/formatting";
        page.request(json!({ "kind": "lsp", "text": text, "method": method, "params": params }))
    };
    assert_eq!(format("print missing")["diagnostics"].as_array().unwrap().len(), 1);
    let reply = format("print   1");
    assert_eq!(reply["diagnostics"], json!([]));
    assert!(reply["result"][0]["newText"].is_string(), "{reply}");
}

#[test]
fn show_gives_no_outcome_at_its_timeout_but_reports_any_other_error() {
    let mut page = TestPage::new();
    let mut show = |text, milliseconds| {
        let mut query = show_query(json!({}), json!([]));
        query["timeout"] = json!(milliseconds);
        page.query(text, query)["outcome"].take()
    };
    assert!(show("while true {}", 1).is_null());
    assert_eq!(show("assert false", 60_000)["problems"][0]["severity"], "error");
}
