//! `--input`, and the recording beside a tested script.

use super::Folder;

const GAME: &str = "canvas 4, 1\nif held(\"a\") { point mouse }\n";
const PLAY: &str = "1 move 2 0\n2 down a\n";

fn folder() -> Folder {
    Folder::with(&[
        ("game.scan", GAME),
        ("idle.scan", "canvas 4, 1\nif held(\"b\") { point mouse }\n"),
        ("play.input", PLAY),
        ("bad.input", "0 move 1 1\n3 down shift\n"),
    ])
}

#[test]
fn every_command_that_runs_a_script_reads_the_recording() {
    let folder = folder();
    let run = |line: &str| {
        folder.scan(&line.split(' ').chain(["--input", "play.input"]).collect::<Vec<_>>())
    };
    run("render game.scan --frame 2 --format txt -o -").succeeds().prints("..#.");
    run("trace game.scan --frame 2").succeeds().prints("(2, 0)");
    run("diff game.scan idle.scan").fails(1, "").prints("frame 2");
    run("mark game.scan idle.scan").fails(1, "").prints("frame 2");
    folder.write("key.scan", "canvas 4, 1; def f() { if held(\"a\") { point mouse } }; f()");
    folder.write("same.scan", "def f() { if pressed(\"a\") { point (mouse.x, 0) } }");
    run("mark key.scan same.scan --function f").succeeds();
    folder.write("fails.scan", "assert not pressed(\"a\")");
    run("check fails.scan").fails(1, "in frame 2");
    folder.scan(&["check", "fails.scan"]).succeeds();
    folder.scan(&["render", "game.scan", "--frame", "2"]).fails(1, "`--input FILE`");
}

#[test]
fn a_lessons_key_and_its_answers_read_the_recording() {
    let folder = folder();
    let key = GAME.replace("if", "point (0, 0); if");
    // Only the recording tells this starter from the key.
    let starter = key.replace("\"a\"", "\"b\"");
    let blocks = [("starter", &starter), ("key", &key), ("solution", &key)];
    let blocks = blocks.map(|(role, text)| format!("```scan {role}\n{text}```\n")).concat();
    folder.write("lesson.md", format!("# Game\n\n{blocks}"));
    folder.scan(&["check", "lesson.md", "--input", "play.input"]).succeeds();
    folder.scan(&["check", "lesson.md"]).fails(1, "starter");
}

#[test]
fn a_malformed_or_missing_recording_stops_every_command_before_it_writes() {
    let folder = folder();
    let before = folder.names();
    for command in ["render", "trace", "check", "test", "watch"] {
        folder.scan(&[command, "game.scan", "--input", "bad.input"]).fails(1, "bad.input:2:1");
        folder.scan(&[command, "game.scan", "--input", "no.input"]).fails(1, "`no.input`");
    }
    assert_eq!(folder.names(), before);
}

#[test]
fn scan_test_uses_the_recording_beside_the_script_unless_another_is_given() {
    let folder = folder();
    folder.write("game.input", PLAY);
    folder.scan(&["test", "--update", "game.scan"]).succeeds();
    folder.write("game.input", PLAY.replace("move 2", "move 3"));
    folder.scan(&["test", "game.scan"]).fails(1, "").prints("frame 2");
    folder.scan(&["test", "game.scan", "--input", "play.input"]).succeeds();
    folder.write("game.input", "1 mvoe 2 0");
    folder.scan(&["test", "game.scan"]).fails(1, "game.input:1:1");
}

#[test]
fn scan_test_reads_the_picture_of_a_game_with_more_frames_than_animate_allows() {
    let folder = folder();
    folder.write("game.input", "10000 down a");
    folder.scan(&["test", "--update", "game.scan"]).succeeds();
    folder.scan(&["test", "game.scan"]).succeeds();
}

#[test]
fn no_output_replaces_the_recording_that_is_being_read() {
    let folder = folder();
    folder.write("play.txt", PLAY);
    for command in ["render game.scan", "trace game.scan", "diff game.scan idle.scan"] {
        let arguments = command.split(' ').chain(["--input", "play.txt", "-o", "play.txt"]);
        folder.scan(&arguments.collect::<Vec<_>>()).fails(1, "will not overwrite `play.txt`");
    }
}

#[test]
fn a_script_that_reads_input_and_is_given_none_gets_a_note() {
    let folder = folder();
    let note = "`game.scan` reads input, and nothing is pressed";
    for command in ["render", "trace"] {
        folder.scan(&[command, "game.scan", "--frame", "1"]).fails(1, note);
    }
    folder.write("dot.scan", "canvas 4, 1; point (1, 0)");
    for command in ["diff", "mark"] {
        folder.scan(&[command, "game.scan", "dot.scan"]).fails(1, note);
    }
    folder.scan(&["test", "game.scan"]).fails(1, "there is no `game.input`");
}
