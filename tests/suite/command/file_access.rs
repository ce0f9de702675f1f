//! Which files a script may read.

use std::fs::File;

use super::{Folder, Output};

const LIBRARY: &str = "def f() { print \"read\" }";

/// A script's folder `lab`, with things beside it that the script must learn nothing of.
fn lab() -> Folder {
    Folder::with(&[
        ("lab/lib/a.scan", LIBRARY),
        ("private.scan", "classified words"),
        ("lab-other/private.scan", "classified words"),
    ])
}

fn using(folder: &Folder, name: &str) -> Output {
    folder.write("lab/main.scan", format!("use \"{name}\"; f()"));
    let ran = folder.scan(&["check", "lab/main.scan"]);
    assert!(!ran.err.contains("classified"), "{}", ran.err);
    ran
}

#[test]
fn no_spelling_of_a_path_escapes_the_scripts_folder() {
    let folder = lab();
    for name in ["lib/a.scan", r"lib\a.scan", r".\lib\\a.scan", "lib/../lib/a.scan"] {
        using(&folder, name).succeeds().prints("read");
    }
    let inside = folder.path("lab/lib/a.scan").display().to_string();
    for (name, words) in [
        ("../private.scan", "outside the script's folder"),
        (r"lib\..\..\private.scan", "outside the script's folder"),
        ("../lab-other/private.scan", "outside the script's folder"),
        ("../lab/lib/a.scan", "outside the script's folder"),
        (&inside, "not relative"),
        (r"C:\lab\a.scan", "not relative"),
        ("lib/nul.scan", "a device"),
        ("lib", "it is a folder"),
        (".", "it is a folder"),
        ("", "empty"),
        ("libs/a.scan", "did you mean `lib`?"),
        ("lib/a.scan/b.scan", "no such file"),
    ] {
        using(&folder, name).fails(1, words);
    }
    let [real, absent] = ["../private.scan", "../privaXe.scan"].map(|it| using(&folder, it).err);
    assert_eq!(real, absent.replace('X', "t"));
}

#[cfg(unix)]
#[test]
fn links_are_followed_only_within_the_scripts_folder() {
    let folder = lab();
    let link = |target: &std::path::Path| {
        let _ = std::fs::remove_file(folder.path("lab/link"));
        std::os::unix::fs::symlink(target, folder.path("lab/link")).unwrap();
    };
    for (target, name) in [
        ("lib/a.scan".into(), "link"),
        ("lib".into(), "link/a.scan"),
        ("../lab/lib".into(), "link/a.scan"),
        (folder.path("lab").canonicalize().unwrap(), "link/lib/a.scan"),
    ] {
        link(&target);
        using(&folder, name).succeeds().prints("read");
    }
    // The message is the same whether or not anything is there.
    link("../private.scan".as_ref());
    let refusal = using(&folder, "link").fails(1, "outside").err;
    let targets = [
        "../absent",
        "..",
        "../lab-other",
        "../absent/../lab/lib/a.scan",
        "../lab-other/../lab/lib/a.scan",
    ];
    for target in targets.map(Into::into).into_iter().chain([folder.path("private.scan")]) {
        link(&target);
        assert_eq!(using(&folder, "link").err, refusal, "{}", target.display());
    }
    link("..".as_ref());
    for name in ["link/private.scan", "link/privat.scan"] {
        assert!(!using(&folder, name).fails(1, "outside").err.contains("did you mean"));
    }
    for (target, words) in [("link", "in a circle"), ("absent", "no such file")] {
        link(target.as_ref());
        using(&folder, "link").fails(1, words);
    }
}

#[cfg(unix)]
#[test]
fn use_refuses_a_pipe_without_waiting_for_it() {
    let folder = lab();
    let made = std::process::Command::new("mkfifo").arg(folder.path("lab/pipe")).status();
    assert!(made.unwrap().success());
    using(&folder, "pipe").fails(1, "not a regular file");
}

#[test]
fn the_size_and_number_of_used_files_are_limited() {
    let folder = lab();
    File::create(folder.path("lab/huge")).unwrap().set_len((64 << 20) + 1).unwrap();
    using(&folder, "huge").fails(1, "limit of 64 MiB");
    folder.write("lab/picture", b"\x89PNG\r\n");
    using(&folder, "picture").fails(1, "it is a PNG picture, not a script");
    (0..100)
        .for_each(|n| folder.write(&format!("lab/{n}"), format!("use \"{}\"; {LIBRARY}", n + 1)));
    folder.write("lab/100", "");
    using(&folder, "1").succeeds();
    using(&folder, "0").fails(1, "at most 100");
    // Each level doubles the ways to the last, which is still read once.
    for (n, side) in (0..40).flat_map(|n| [(n, 'a'), (n, 'b')]) {
        let uses =
            if n < 39 { format!("use \"a{0}\"; use \"b{0}\"", n + 1) } else { String::new() };
        folder.write(&format!("lab/{side}{n}"), format!("{uses}\n{LIBRARY}"));
    }
    using(&folder, "a0").succeeds().prints("read");
}

#[test]
fn every_command_takes_root_and_no_files() {
    let script = "use \"../lib/a.scan\"\ncanvas 2, 2\nf()\npoint (0, 0)\n";
    let folder = Folder::with(&[("lab/main.scan", script), ("lib/a.scan", LIBRARY)]);
    folder.write("right.txt", "#.\n..\n");
    for command in [
        &["render", "lab/main.scan"][..],
        &["check", "lab/main.scan"],
        &["trace", "lab/main.scan"],
        &["fmt", "lab/main.scan"],
        &["test", "--update", "lab"],
        &["diff", "lab/main.scan", "right.txt"],
        &["mark", "lab/main.scan", "right.txt"],
    ] {
        folder.scan(command).fails(1, "outside");
        folder.scan(&[command, &["--root", "."]].concat()).succeeds();
        folder
            .scan(&[command, &["--root", ".", "--no-files"]].concat())
            .fails(1, "may read no files");
        folder.scan(&[command, &["--root", "right.txt"]].concat()).fails(2, "no such folder");
    }
}

#[test]
fn a_script_that_is_not_a_file_reads_no_files_without_root() {
    let (folder, script) = (Folder::with(&[("a.scan", LIBRARY)]), "use \"a.scan\"; f()");
    folder.scan(&["check", "-e", script]).fails(1, "has no folder");
    folder.scan_with_input(&["check", "-"], script).fails(1, "has no folder");
    folder.scan(&["check", "-e", "use \"../a.scan\""]).fails(1, "has no folder");
    folder.scan(&["check", "-e", script, "--root", "."]).succeeds().prints("read");
    folder.scan_with_input(&["check", "-", "--root", "."], script).succeeds().prints("read");
}

#[test]
fn the_key_reads_files_and_a_submission_never_does() {
    let key = "use \"answer.scan\"; canvas 3, 3; plot(1); plot(2)";
    let folder = Folder::with(&[
        ("key.scan", key),
        ("answer.scan", "def plot(x) { point (x, x) }"),
        ("honest.scan", "def plot(x) { point (x, x) }; canvas 3, 3; plot(1); plot(2)"),
        ("copy.scan", key),
    ]);
    for more in [&["--root", "."][..], &["--function", "plot"]] {
        folder.scan(&[&["mark", "key.scan", "honest.scan"], more].concat()).succeeds();
        let ran = folder.scan(&[&["mark", "key.scan", "copy.scan"], more].concat());
        ran.fails(1, "").prints("may read no files");
    }
}

#[test]
fn files_that_the_key_reads_are_not_marked_as_submissions() {
    let folder = Folder::with(&[
        ("key.scan", "use \"answer.scan\"; canvas 3, 3; plot(1)"),
        ("answer.scan", "use \"older.scan\"; def plot(x) { point (x, x) }"),
        ("older.scan", "def plot(x, y) { }"),
        ("ada.scan", "def plot(x) { point (x, x) }"),
    ]);
    let mark = || folder.scan(&["mark", "key.scan", ".", "--function", "plot"]);
    mark().succeeds().prints("1 passed, 0 failed");
    #[cfg(unix)]
    {
        std::os::unix::fs::symlink("answer.scan", folder.path("link.scan")).unwrap();
        mark().fails(1, "").prints("it is a link to the key");
    }
}

#[test]
fn no_picture_replaces_a_file_that_the_script_read() {
    let folder = Folder::with(&[("main.scan", "use \"a.txt\"; canvas 2, 2"), ("a.txt", LIBRARY)]);
    for command in [&["render", "main.scan"][..], &["diff", "main.scan", "main.scan"]] {
        folder.scan(&[command, &["-o", "a.txt"]].concat()).fails(1, "will not overwrite");
        assert_eq!(folder.read("a.txt"), LIBRARY.as_bytes());
    }
}
