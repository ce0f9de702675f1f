//! Arguments, help and completions.

use super::{Folder, run};

#[test]
fn a_misspelt_subcommand_is_not_taken_for_a_file() {
    run(&["rendr", "a.scan"]).fails(2, "'render'");
    run(&["trcae"]).fails(2, "'trace'");
    #[cfg(feature = "window")]
    run(&["missing.scan"]).fails(1, "missing.scan");
}

#[test]
fn wrong_usage_exits_with_2() {
    for (args, words) in [
        (&[][..], "Usage"),
        (&["render"], "PATH"),
        (&["render", "a.scan", "-e", "point (1, 1)"], "cannot be used with"),
        (&["render", "a.scan", "--zoom", "0"], "from 1 up"),
        (&["render", "a.scan", "--timeout", "-1"], "number of seconds"),
        (&["render", "a.scan", "--timeout", "nan"], "number of seconds"),
        (&["render", "a.scan", "-o", "a.jpg"], "`.jpg`"),
        (&["render", "a.scan", "--steps", "-o", "a.bmp"], "GIF or a PNG"),
        (&["render", "a.scan", "b.scan", "-o", "c.png"], "a folder"),
        (&["trace", "a.scan", "--line", "0"], "first line is 1"),
        (&["diff", "a.scan"], "two things"),
        (&["a.scan", "-o", "a.png"], "'-o' is an option of 'scan render', 'scan trace'"),
        (&["render", "a.scan", "--line", "2"], "'--line' is an option of 'scan trace'"),
    ] {
        run(args).fails(2, words);
    }
}

#[test]
fn help_has_examples() {
    run(&["--help"]).succeeds().prints("Examples:");
    for name in "watch render trace test diff check fmt lsp doc new completions".split(' ') {
        run(&[name, "--help"]).succeeds().prints(&format!("\n  scan {name} "));
    }
}

#[test]
fn shell_completions_include_the_flags() {
    for shell in ["bash", "zsh", "fish", "powershell"] {
        run(&["completions", shell]).succeeds().prints("zoom");
    }
}

#[test]
fn no_control_character_reaches_the_terminal() {
    let script = "print \"a\x1b[2Jb\\nc\td\"; text (0, 0), \"\x1b\u{9b}\"; cirlce\x07";
    let runs = "print \"a\x1b[2Jb\\nc\td\"; text (0, 0), \"\x1b\u{9b}\"";
    let folder = Folder::with(&[]);
    for args in [
        &["render", "-e", script][..],
        &["render", "-e", runs],
        &["render", "\x1b[2J.scan"],
        &["render", "--\x1b[2J"],
        &["render", "a.scan", "--format", "\x1b[2J"],
        &["\x1b2J"],
        &["check", "--format", "json", "\x1b\u{9b}.scan"],
        &["test", "\x1b[2J"],
        &["trace", "-e", runs],
        &["trace", "-e", runs, "--format", "json"],
        &["trace", "-e", runs, "--format", "csv"],
        &["diff", "-e", runs, "-e", ""],
    ] {
        let ran = folder.scan(args);
        let all = ran.out + &ran.err;
        assert!(!all.is_empty() && !all.contains(['\x1b', '\x07', '\u{9b}']), "{args:?}: {all:?}");
    }
    assert_eq!(folder.scan(&["check", "-e", runs]).out, "a␛[2Jb\nc\td\n");
}

#[test]
fn wildcards_are_expanded_in_the_files_that_are_read_and_nowhere_else() {
    let names = ["b.scan", "a.scan", "-c.scan", ".hidden.scan", "lab [1]/é.scan", "ab.txt"];
    let scripts = names.map(|name| format!("print \"{name}\""));
    let folder =
        Folder::with(&Vec::from_iter(names.into_iter().zip(scripts.iter().map(|it| &**it))));
    let printed = |args: &[&str]| folder.scan(args).succeeds().out;
    assert_eq!(printed(&["check", "*.scan"]), "-c.scan\na.scan\nb.scan\n");
    assert_eq!(printed(&["check", "--timeout", "9", "lab [1]/?.sc**"]), "lab [1]/é.scan\n");
    assert_eq!(printed(&["check", "*/*.scan", "a?.*"]), "lab [1]/é.scan\nab.txt\n");
    folder.scan(&["diff", "--shape", "?.scan"]).succeeds();
    folder.scan(&["test", "--update", "l*"]).succeeds().prints("1 created");
    folder.scan(&["check", "z*.scan"]).fails(1, "z*.scan");
    folder.scan(&["check", "-e", "a*"]).fails(1, "a*");
    folder.scan(&["doc", "*"]).succeeds().prints("A * B");
}

#[test]
fn the_single_quotes_that_cmd_passes_on_are_explained() {
    let typed = |line: &str| run(&line.split(' ').collect::<Vec<_>>()).fails(2, "cmd.exe");
    typed("trace -e 'line (1,1) to (8,5)' --format csv").fails(2, "\"line (1,1) to (8,5)\"");
    typed("render 'my house.scan'").fails(2, "\"my house.scan\"");
    run(&["check", "-e", "'point(1,1)'"]).fails(1, "\"point(1,1)\"");
    Folder::with(&[("'a", ""), ("b'", "")]).scan(&["check", "'a", "b'"]).succeeds();
}
