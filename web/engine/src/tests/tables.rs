//! Holds the tables in the engine's replies to those that the command prints.

#[path = "../../../../tests/tables/mod.rs"]
mod expected;

use serde_json::{Value, json};

use super::{TestPage, show_query};
use expected::Line;

fn trace(script: &str, filter: &Value, max_rows: usize) -> Value {
    let query = json!({ "kind": "trace", "frame": 0, "filter": filter, "maxRows": max_rows });
    TestPage::new().query(script, query)["trace"].take()
}

fn trace_after_move(script: &str, next: Value) -> Value {
    let mut reply = TestPage::new().query(script, show_query(json!({}), json!([{ "move": next }])));
    reply["outcome"]["view"]["moment"]["trace"].take()
}

/// Counts the rows of all tables, with their headings.
fn row_count(trace: &Value) -> usize {
    lines_of(trace).iter().filter(|line| matches!(line, Line::Row(_))).count()
}

fn lines_of(trace: &Value) -> Vec<Line> {
    trace["sections"].as_array().unwrap().iter().flat_map(section_lines).collect()
}

fn section_lines(section: &Value) -> Vec<Line> {
    let text = |value: &Value| value.as_str().unwrap().to_owned();
    let texts = |list: &Value| list.as_array().unwrap().iter().map(text).collect::<Vec<_>>();
    let line = text(&section["location"]["label"]).replace("line ", "");
    let mut lines = vec![Line::Statement { line, text: text(&section["statement"]) }];
    for block in section["blocks"].as_array().unwrap() {
        match block["kind"].as_str().unwrap() {
            "algorithm" => {
                lines.push(Line::Algorithm(text(&block["name"])));
                lines.extend(texts(&block["setup"]).into_iter().map(Line::Text));
            }
            "sentence" => lines.push(Line::Text(text(&block["text"]))),
            _ => {
                if let Some(caption) = block["caption"].as_str() {
                    lines.push(Line::Text(format!("{caption}:")));
                }
                let rows =
                    [&block["headings"]].into_iter().chain(block["rows"].as_array().unwrap());
                lines.extend(rows.map(texts).filter(|cells| !cells.is_empty()).map(Line::Row));
            }
        }
    }
    lines
}

#[test]
fn a_trace_reply_has_the_tables_that_the_command_prints() {
    for case in expected::cases() {
        assert_eq!(lines_of(&trace(case.script, &json!({}), 1000)), case.lines, "{}", case.title);
    }
}

#[test]
fn stepping_to_a_scripts_last_step_shows_the_last_table_that_the_command_prints() {
    let is_heading = |line: &Line| matches!(line, Line::Algorithm(_));
    let last_run = |lines: &[Line]| lines.iter().rposition(is_heading).unwrap();
    for case in expected::cases().iter().filter(|case| case.is_stepped) {
        let lines = lines_of(&trace_after_move(case.script, json!({ "share": 1 })));
        let expected = &case.lines[last_run(&case.lines)..];
        assert!(
            lines.windows(expected.len()).any(|it| it == expected),
            "{}: {lines:?}",
            case.title
        );
    }
}

#[test]
fn a_trace_says_so_if_and_only_if_it_is_cut_short() {
    let all = json!({});
    let long = trace("line (0, 0) to (1e9, 1)", &all, 2000);
    assert!((1900..=2000).contains(&row_count(&long)), "{}", row_count(&long));
    assert!(long["omission"].as_str().unwrap().contains("left out"));
    assert!(trace("line (0, 0) to (9, 1)", &all, 10)["omission"].is_null());
    let failed = trace("line (0, 0) to (9, 1); assert false, \"no\"", &all, 2000);
    assert!(failed["omission"].as_str().unwrap().starts_with("An error ended"));
}

#[test]
fn a_sections_filter_selects_all_its_rows_and_no_others() {
    let script = "for x in [3, 1250, 5] { line (0, 0) to (x, 1) }";
    let shown = trace(script, &json!({}), 100);
    let whole = trace(script, &shown["sections"][1]["filter"], 5000);
    assert_eq!((row_count(&whole), &whole["omission"]), (1 + 1251, &Value::Null));
}

#[test]
fn a_stepped_table_says_when_it_omits_rows_and_its_filter_selects_them() {
    for (script, early, late) in [
        ("line (0, 0) to (399, 9)", [1, 41], [1, 390]),
        ("for x in 0 to 399 { point (x, 1) }", [3, 1], [390, 1]),
    ] {
        assert!(trace_after_move(script, json!({ "shape": early }))["omission"].is_null());
        let shown = trace_after_move(script, json!({ "shape": late }));
        assert!(shown["omission"].is_string(), "{script}");
        assert_eq!(row_count(&trace(script, &shown["sections"][0]["filter"], 5000)), 1 + 400);
    }
}
