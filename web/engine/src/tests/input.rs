//! Scripts that read input, and the page's copy of their recording.

use serde_json::{Value, json};

use super::{TestPage, show_query};

const COUNTER: &str =
    "canvas 8, 8\nkeep n = 0\nif pressed(\"a\") { n += 1 }\nprint n\npoint (n, 0)";

/// Returns the reply to a query. An empty `recording` stands for the one that the engine has.
fn run(page: &mut TestPage, text: &str, recording: &str, query: Value) -> Value {
    let input = json!({ "text": text, "overrides": [] });
    let request = json!({ "kind": "run", "input": input, "query": query });
    page.request_with(request, recording.as_bytes())
}

fn tick() -> Value {
    json!({ "tick": { "milliseconds": 33 } })
}

fn paused_at(frame: u32) -> Value {
    json!({ "frame": frame, "isLive": true, "isAnimationPaused": true })
}

#[test]
fn a_tap_reaches_the_next_frame_and_only_the_new_frames_are_sent_back() {
    for last in [5, 2000] {
        let state = json!({ "frame": last, "isLive": true });
        let tap = json!([{ "input": { "down": "a" } }, { "input": { "up": "a" } }, tick()]);
        let recording = format!("1 down a\n2 up a\n{last} end");
        let reply = run(&mut TestPage::new(), COUNTER, &recording, show_query(state, tap));
        assert_eq!(reply["outcome"]["prints"], json!(["2"]));
        assert_eq!(reply["outcome"]["playback"]["takesInput"], true);
        let (down, up) = (last + 1, last + 2);
        let lines = json!([[down, format!("{down} down a\n")], [up, format!("{up} up a\n")]]);
        let expected = json!({ "keptFrames": down, "lines": lines, "frames": up + 1 });
        assert_eq!(reply["recorded"], expected);
    }
}

#[test]
fn playing_on_from_an_earlier_frame_cuts_the_recording() {
    let mut page = TestPage::new();
    let back = show_query(paused_at(9), json!([{ "goToFrame": 3 }]));
    assert_eq!(run(&mut page, COUNTER, "5 down a\n9 end", back)["recorded"], Value::Null);
    let reply = run(&mut page, COUNTER, "", show_query(paused_at(3), json!(["toggleInput"])));
    assert_eq!(reply["recorded"], json!({ "keptFrames": 4, "lines": [], "frames": 4 }));
}

#[test]
fn the_recording_outlives_an_edit_a_mistake_and_a_change_of_files() {
    let mut page = TestPage::new();
    let edited = || show_query(paused_at(1), json!(["scriptEdited"]));
    let press = json!([{ "input": { "down": "a" } }, { "input": { "down": "f13" } }, tick()]);
    run(&mut page, COUNTER, "", show_query(json!({}), press));
    assert_eq!(run(&mut page, "point (", "", edited())["outcome"]["playback"], Value::Null);
    page.put_file("other.scan", "");
    let reply = run(&mut page, &COUNTER.replace("+= 1", "+= 7"), "", edited());
    assert_eq!(reply["outcome"]["prints"], json!(["7"]));
}

#[test]
fn the_painters_of_a_frame_follow_its_new_input() {
    let mut page = TestPage::new();
    let script = "canvas 8, 8\npoint mouse";
    for column in [2, 5] {
        let moved = json!({ "input": { "move": [column, 0] } });
        let commands = json!(["toggleInput", moved, tick(), "toggleInput"]);
        run(&mut page, script, "", show_query(paused_at(0), commands));
        let among = json!({ "first": { "frame": 1 } });
        let query = json!({ "kind": "painter", "column": column, "row": 0, "among": among });
        let reply = page.query(script, query);
        assert!(reply["painter"].as_str().unwrap().starts_with("line 2"));
    }
}

#[test]
fn the_page_is_told_which_keys_a_script_reads() {
    let keys = |text| TestPage::new().show(text)["playback"]["keys"].take();
    assert_eq!(keys("let mouse = (1, 1); point mouse"), Value::Null);
    assert_eq!(keys("point mouse; print \"a\""), json!([]));
    assert_eq!(keys("print held(\"W\"), pressed(\"left\"), held(\"w\")"), json!(["left", "w"]));
    assert_eq!(keys("for k in [\"a\", \"b\"] { print held(k) }").as_array().unwrap().len(), 43);
}

#[test]
fn a_recordings_file_is_read_as_people_save_it_or_gets_an_error_at_its_line() {
    let read = |text: &str| {
        let request = json!({ "kind": "readRecording" });
        TestPage::new().request_with(request, text.as_bytes())["change"].take()
    };
    let lines = json!([[2, "2 move 1 3\n2 down a\n"]]);
    assert_eq!(
        read("\u{feff}2 MOVE 1 3\r\n\r\n2 down A\r\n6 end\r\n")["Ok"],
        json!({ "keptFrames": 0, "lines": lines, "frames": 7 })
    );
    let error = &read("0 down a\n\n4 up shift\n")["Err"][0];
    assert_eq!(error["location"]["label"], "line 3");
    assert_eq!(error["message"], "there is no key `shift`");
}
