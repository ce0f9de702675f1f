//! Reading a lesson, marking an answer to it, and opening a case that fails.

use serde_json::{Value, json};

use super::{TestPage, show_query};

const LESSON: &str = r#"# Rows

```scan starter
use "tools.scan" // not use "other.scan"
print spread("no file"), faces("head.obj"), read("a b.dat")
```

```scan key function=row marks=2
canvas 8, 4 origin bottomleft
def row(n) { line (0, 1) to (n, 1) }
for n in 1 to 4 { row(n) }
```

```scan key function=twice
def twice(n) { return 2 * n }
twice(3)
```
"#;

fn lesson_file() -> Value {
    json!({ "name": "rows.md", "text": LESSON })
}

fn submission(text: &str, scripts: &[&str]) -> Value {
    json!({ "lesson": lesson_file(), "name": "rows.scan", "text": text, "scripts": scripts })
}

/// Returns the moment at which the debugger opens the failing case of a part.
fn moment_of_failure(text: &str, part: usize) -> Value {
    let mut page = TestPage::new();
    let request = json!({ "kind": "reproduce", "submission": submission(text, &[]), "part": part });
    let case = &page.request(request)["case"];
    let query = show_query(json!({}), json!([{ "move": case["stop"] }]));
    page.query(case["text"].as_str().unwrap(), query)["outcome"]["view"]["moment"].take()
}

fn value_of<'a>(moment: &'a Value, name: &str) -> &'a Value {
    let variables = moment["variables"].as_array().unwrap();
    &variables.iter().find(|it| it["name"] == name).unwrap()["value"]
}

#[test]
fn a_lesson_names_its_data_files_and_the_lines_of_its_blocks() {
    let reply = TestPage::new().request(json!({ "kind": "lesson", "file": lesson_file() }));
    let view = &reply["lesson"]["Ok"];
    assert_eq!(view["dataFiles"], json!(["a b.dat", "head.obj", "tools.scan"]));
    assert_eq!(view["blocks"][0]["line"], 4);
}

#[test]
fn an_answer_may_use_only_the_students_own_scripts() {
    let mut page = TestPage::new();
    page.put_file("mine.scan", "def twice(n) { return n + n }");
    for (scripts, score) in [(&["mine.scan"][..], 1.0), (&[], 0.0)] {
        let submission = submission("use \"mine.scan\"", scripts);
        let reply = page.request(json!({ "kind": "mark", "submission": submission }));
        assert_eq!(reply["grade"]["Ok"]["score"], score);
    }
}

#[test]
fn a_failing_case_opens_at_the_first_wrong_pixel() {
    let text = "def row(n) {\n  for x in 0 to n {\n    point (x, x < 3 ? 1 : 2)\n  }\n}";
    let moment = moment_of_failure(text, 0);
    assert_eq!(moment["location"]["label"], "line 3");
    assert_eq!([value_of(&moment, "n"), value_of(&moment, "x")], ["3", "3"]);
}

#[test]
fn a_case_with_a_missing_pixel_opens_at_the_functions_last_statement() {
    let text = "def row(n) {\n  for x in 0 to n - 1 {\n    point (x, 1)\n  }\n}";
    assert_eq!(value_of(&moment_of_failure(text, 0), "n"), "1");
}

#[test]
fn a_case_with_a_wrong_value_opens_at_the_functions_own_return() {
    let text = "def same(n) { return n }\ndef twice(n) {\n  let m = n + 1\n  return same(m)\n}";
    let moment = moment_of_failure(text, 1);
    assert_eq!(moment["location"]["label"], "line 4");
    assert_eq!(value_of(&moment, "m"), "4");
}
