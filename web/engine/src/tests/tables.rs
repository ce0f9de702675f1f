//! Holds the tables in the engine's replies to those that the command prints.

#[path = "../../../../tests/tables/mod.rs"]
mod expected;

use serde_json::{Value, json};

use super::{TestPage, show_query};
use expected::Line;

fn trace(script: &str) -> Value {
    TestPage::new().query(script, json!({ "kind": "trace", "frame": 0 }))["blocks"].take()
}

fn lines_of(blocks: &Value) -> Vec<Line> {
    let text = |value: &Value| value.as_str().unwrap().to_owned();
    let texts = |list: &Value| list.as_array().unwrap().iter().map(text).collect::<Vec<_>>();
    let mut lines = Vec::new();
    for block in blocks.as_array().unwrap() {
        match block["kind"].as_str().unwrap() {
            "statement" => {
                let line = text(&block["location"]["label"]).replace("line ", "");
                lines.push(Line::Statement { line, text: text(&block["text"]) });
            }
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
        assert_eq!(lines_of(&trace(case.script)), case.lines, "{}", case.title);
    }
}

#[test]
fn stepping_to_a_scripts_last_step_shows_the_last_table_that_the_command_prints() {
    let is_heading = |line: &Line| matches!(line, Line::Algorithm(_));
    let last_run = |lines: &[Line]| lines.iter().rposition(is_heading).unwrap();
    for case in expected::cases().iter().filter(|case| case.is_stepped) {
        let commands = json!([{ "move": { "share": 1 } }]);
        let reply = TestPage::new().query(case.script, show_query(json!({}), commands));
        let lines = lines_of(&reply["outcome"]["view"]["moment"]["working"]);
        let expected = &case.lines[last_run(&case.lines)..];
        assert!(
            lines.windows(expected.len()).any(|it| it == expected),
            "{}: {lines:?}",
            case.title
        );
    }
}

#[test]
fn a_long_trace_reply_is_cut_short_and_says_so() {
    let lines = lines_of(&trace("line (0, 0) to (1e9, 1)"));
    let rows = lines.iter().filter(|line| matches!(line, Line::Row(_))).count();
    assert!((900..=1000).contains(&rows), "{rows}");
    assert!(matches!(lines.last(), Some(Line::Text(text)) if text.contains("left out")));
}
