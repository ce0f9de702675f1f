//! Tests of a lesson's questions.

use serde_json::{Value, json};

use super::TestPage;

fn question(text: &str, variant: u32, answers: &[&str]) -> Value {
    let query = json!({ "kind": "question", "variant": variant, "answers": answers });
    TestPage::new().query(text, query)["question"].take()
}

#[test]
fn a_question_checks_each_answer_in_its_order() {
    let reply = question("line (1, 1) to (6, 3)", 0, &["5", "3", "−1"]);
    let blanks = &reply["Ok"]["blanks"].as_array().unwrap()[..4];
    let found: Vec<_> = blanks.iter().map(|it| &it["correctness"]).collect();
    assert_eq!(found, ["right", "wrong", "right", "missing"]);
    assert_eq!(reply["Ok"]["hasVariants"], false);
}

#[test]
fn variants_stay_within_the_values_of_their_parameter() {
    for (parameter, expected) in
        [("3", [3, 4, 5, 6]), ("3 from 2 to 4", [3, 4, 2, 3]), ("3 in [7, 3, 5]", [3, 5, 7, 3])]
    {
        let text = format!("param variant = {parameter}\nline (0, 0) to (variant, 1)");
        for (variant, dx) in (0..).zip(expected) {
            let reply = question(&text, variant, &[]);
            assert_eq!(reply["Ok"]["blanks"][0]["answer"], dx.to_string(), "{text}: {reply}");
        }
    }
}
