//! Files, pipes and signals that go wrong.

use std::io::Read;
use std::process::Stdio;

use super::Folder;

const DOT: &str = "canvas 2, 2; point (0, 0)";

#[test]
fn an_input_that_is_not_a_script_gets_an_error_that_says_what_it_is() {
    let folder = Folder::with(&[("house.scan", DOT), ("lab/a.scan", DOT), ("notes.scan.txt", DOT)]);
    folder.scan(&["trace", "lab"]).fails(1, "`lab` is a folder");
    folder.scan(&["render", "huose.scan"]).fails(1, "did you mean `house.scan`");
    folder.scan(&["render", "house"]).fails(1, "did you mean `house.scan`");
    folder.scan(&["render", "notes.scan"]).fails(1, "did you mean `notes.scan.txt`");
    folder.scan(&["trace", "line (1,1) to (8,5)"]).fails(1, "`-e`");
    folder.scan(&["render", "house.scan"]).succeeds();
    folder.scan(&["render", "house.png"]).fails(1, "a PNG picture");
}

#[test]
fn a_script_is_never_overwritten() {
    let folder = Folder::with(&[("a.scan", DOT), ("b.scan", DOT), ("c.txt", DOT)]);
    folder.scan(&["render", "a.scan", "-o", "./a.scan"]).fails(1, "will not overwrite");
    folder.scan(&["render", "a.scan", "-o", "b.scan", "--format", "png"]).fails(1, "a script");
    folder.scan(&["render", "c.txt", "--format", "txt"]).fails(1, "will not overwrite");
    assert_eq!(["a.scan", "b.scan", "c.txt"].map(|name| folder.read(name)), [DOT.as_bytes(); 3]);
}

#[test]
fn a_failure_in_a_late_frame_leaves_the_old_file() {
    let script = "canvas 2, 2; animate 5; point (0, 0); assert frame < 4, \"too late\"";
    let folder = Folder::with(&[("a.scan", script), ("a.png", "old")]);
    folder.scan(&["render", "a.scan"]).fails(1, "too late");
    assert_eq!(folder.read("a.png"), b"old");
    assert_eq!(folder.names(), ["a.png", "a.scan"]);
}

#[test]
fn the_error_for_a_missing_output_folder_names_it() {
    let folder = Folder::with(&[]);
    folder.scan(&["render", "-e", DOT, "-o", "no/a.png"]).fails(1, "folder `no` does not exist");
    assert!(folder.names().is_empty());
}

#[test]
fn a_closed_pipe_ends_the_command_quietly() {
    let endless = "line (0, 0) to (1000000000, 7)";
    for args in [
        &["trace", "-e", endless][..],
        &["trace", "-e", endless, "--format", "csv"],
        &["trace", "-e", "while true { let c = liang_barsky((0, 0), (9, 9), (1, 1), (5, 5)) }"],
        &["render", "-e", "canvas 900, 900", "--format", "ppm", "-o", "-"],
    ] {
        let folder = Folder::with(&[]);
        let mut child =
            folder.command(args).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
        child.stdout.take().unwrap().read_exact(&mut [0; 10]).unwrap();
        let output = child.wait_with_output().unwrap();
        let said = String::from_utf8_lossy(&output.stderr);
        assert_eq!((output.status.code(), &*said), (Some(0), ""), "{args:?}");
    }
}

#[test]
fn a_closed_pipe_hides_neither_a_verdict_nor_a_missing_file() {
    let folder = Folder::with(&[("a.png", "old"), ("dot.scan", DOT)]);
    let run = |args: &[&str]| {
        let mut command = folder.command(args);
        let mut child = command.stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
        drop(child.stdout.take());
        super::Output::from(child.wait_with_output().unwrap())
    };
    let endless = "while true { print 1 }";
    run(&["render", "-e", endless, "-o", "a.png"]).fails(0, "`a.png` was not written");
    assert_eq!(folder.read("a.png"), b"old");
    run(&["diff", "-e", endless, "dot.scan", "--timeout", "2"]).fails(1, "time limit");
    run(&["check", "-e", endless, "--timeout", "2"]).fails(1, "time limit");
}

#[test]
fn check_fmt_and_render_search_a_folder_as_test_does() {
    let folder = Folder::with(&[("lab/a.scan", "POINT(1,1)"), ("lab/deep/b.SCAN", "POINT(1,1)")]);
    for name in [".c", "target/c", "old/c", "c"] {
        folder.write(&format!("lab/{name}.scan"), "wrong");
    }
    folder.write("lab/old/.scanignore", "other.scan");
    folder.write("lab/c.scanignore", "");
    folder.write("empty/notes.txt", "");

    folder.scan(&["check", "lab"]).succeeds();
    folder.scan(&["check", "lab", "lab/c.scan"]).fails(1, "wrong");
    let listed = folder.scan(&["fmt", "--check", "lab", "./lab/a.scan"]).fails(1, "").out;
    let listed = listed.replace('\\', "/");
    assert_eq!(listed, "lab/a.scan:1: not formatted\nlab/deep/b.SCAN:1: not formatted\n");
    folder.scan(&["fmt", "lab"]).succeeds();
    assert_eq!(folder.read("lab/deep/b.SCAN"), b"point (1, 1)\n");
    folder.scan(&["render", "empty", "lab"]).fails(1, "there is no script in `empty`");
    assert_eq!(folder.read("lab/a.png"), folder.read("lab/deep/b.png"));
    let json = folder.scan(&["check", "empty", "--format", "json"]).fails(1, "").json();
    assert_eq!(json[0]["file"], "empty");
}

#[cfg(target_os = "linux")]
mod linux {
    use std::fs::{self, File, Permissions};
    use std::os::unix::fs::{PermissionsExt, symlink};
    use std::process::Command;
    use std::time::Duration;

    use super::super::decode_png;
    use super::*;

    /// `script` gives the command a terminal, which stalls while nobody reads what it copies out.
    #[test]
    fn the_time_limit_excludes_waiting_for_a_pager_but_not_for_a_terminal() {
        let folder = Folder::with(&[("a.scan", "for i in 1 to 4000 { print pad(i, 200) }")]);
        let line = format!("'{}' check a.scan --timeout 2", env!("CARGO_BIN_EXE_scan"));
        let start = |program: &str, args: &[&str]| {
            let mut command = Command::new(program);
            command.args(args).current_dir(&folder.0).stdin(std::process::Stdio::null());
            let mut child = command.stdout(std::process::Stdio::piped()).spawn().unwrap();
            child.stdout.as_mut().unwrap().read_exact(&mut [0; 10]).unwrap();
            child
        };
        let readers = [start("sh", &["-c", &line]), start("script", &["-qec", &line, "/dev/null"])];
        std::thread::sleep(Duration::from_secs(3));
        let [pager, terminal] = readers.map(|child| child.wait_with_output().unwrap());
        assert!(pager.status.success());
        assert!(String::from_utf8_lossy(&terminal.stdout).contains("time limit"));
    }

    #[test]
    fn a_full_disk_is_an_error() {
        let folder = Folder::with(&[]);
        for format in ["png", "gif", "svg"] {
            let args = ["render", "-e", DOT, "-o", "/dev/full", "--format", format];
            folder.scan(&args).fails(1, "the disk is full");
        }
        for args in [
            &["trace", "-e", "line (1, 1) to (8, 5)"][..],
            &["render", "-e", DOT, "-o", "-"],
            &["check", "-e", "print 1"],
            &["completions", "bash"],
            &["--help"],
        ] {
            let full = File::create("/dev/full").unwrap();
            let output = folder.command(args).stdout(full).output().unwrap();
            assert_eq!(output.status.code(), Some(1), "{args:?}");
            assert!(String::from_utf8_lossy(&output.stderr).contains("the disk is full"));
        }
    }

    #[test]
    fn running_out_of_memory_while_writing_leaves_no_file() {
        // There is room for one copy of this canvas, and an animation needs two.
        let script = "canvas 9000, 9000; animate 2; point (frame, 0)";
        let folder = Folder::with(&[("a.scan", script)]);
        let output = Command::new("sh")
            .args([
                "-c",
                r#"ulimit -v 600000; exec "$0" render a.scan"#,
                env!("CARGO_BIN_EXE_scan"),
            ])
            .current_dir(folder.path(""))
            .output()
            .unwrap();
        assert!(String::from_utf8_lossy(&output.stderr).contains("memory"));
        assert_eq!((output.status.code(), folder.names()), (Some(1), vec!["a.scan".to_owned()]));
    }

    #[test]
    fn a_script_from_an_open_file_is_treated_as_standard_input() {
        let folder = Folder::with(&[("a.scan", "POINT(0,0)")]);
        for name in ["/dev/stdin", "/dev/fd/0"] {
            let run = |command| {
                let script = File::open(folder.path("a.scan")).unwrap();
                folder.command(&[command, name]).stdin(script).output().unwrap()
            };
            assert_eq!(run("fmt").stdout, b"point (0, 0)\n");
            assert_eq!(folder.read("a.scan"), b"POINT(0,0)");
            assert!(run("render").status.success());
            assert_eq!(folder.names(), ["a.scan", "out.png"]);
            let piped = folder.scan_with_input(&["fmt", name], "POINT(0,0)");
            piped.succeeds().prints("point (0, 0)");
        }
    }

    #[test]
    fn endless_input_ends_at_the_size_limit() {
        Folder::with(&[]).scan(&["check", "/dev/zero"]).fails(1, "64 MiB");
    }

    #[test]
    fn writing_a_picture_follows_links_and_keeps_permissions() {
        let folder = Folder::with(&[("a.scan", DOT), ("real/a.png", "old"), ("plain", "")]);
        let mode = |name| fs::metadata(folder.path(name)).unwrap().permissions().mode() & 0o777;
        fs::set_permissions(folder.path("real/a.png"), Permissions::from_mode(0o640)).unwrap();
        symlink("real/a.png", folder.path("a.png")).unwrap();
        symlink("real/new.png", folder.path("dangling.png")).unwrap();
        symlink("a.scan", folder.path("trap.png")).unwrap();

        folder.scan(&["render", "a.scan"]).succeeds();
        folder.scan(&["render", "a.scan", "-o", "dangling.png"]).succeeds();
        folder.scan(&["render", "a.scan", "-o", "trap.png"]).fails(1, "will not overwrite");
        assert!(folder.path("a.png").is_symlink());
        assert_eq!(decode_png(&folder.read("real/a.png")).0, (2, 2));
        assert_eq!([mode("real/a.png"), mode("real/new.png")], [0o640, mode("plain")]);
        let piped = folder.scan(&["render", "a.scan", "-o", "/dev/stdout"]).succeeds();
        assert_eq!(piped.bytes, folder.read("real/new.png"));
    }

    #[test]
    fn a_name_that_scan_chose_follows_no_link_out_of_its_folder() {
        let marks = "POINT(0,0)";
        for (link, target, command) in [
            ("ada/lab.png", "../kept/lab.png", "render ada/lab.scan"),
            ("ada/lab.gif", "../kept/new.gif", "render ada --format gif"),
            ("ada/lab.png", "up/lab.png", "render ada"),
            ("ada/key.png", "../kept/lab.png", "render key.scan -o ada"),
            ("out.png", "/dev/stdout", "render -e point(0,0)"),
            ("ada/expected/lab.png", "../../kept/lab.png", "test --update ada"),
            ("ada/expected", "../kept", "test --update ada"),
            ("ada/more.scan", "../kept/lab.png", "fmt ada"),
            ("ada/lab.diff.png", "../kept/lab.png", "mark key.scan ada/lab.scan -o ada"),
        ] {
            let folder = Folder::with(&[("ada/lab.scan", DOT), ("kept/lab.png", marks)]);
            folder.write("key.scan", "canvas 2, 2; point (1, 1)");
            folder.write("kept/lab.diff.png", marks);
            fs::create_dir_all(folder.path(link).parent().unwrap()).unwrap();
            symlink("../kept", folder.path("ada/up")).unwrap();
            symlink(target, folder.path(link)).unwrap();
            let ran = folder.scan(&Vec::from_iter(command.split(' '))).fails(1, "");
            assert!((ran.out + &ran.err).contains("a link out of its folder"), "{command}");
            assert_eq!(folder.read("kept/lab.png"), marks.as_bytes(), "{command}");
            assert_eq!(fs::read_dir(folder.path("kept")).unwrap().count(), 2, "{command}");
        }
    }

    #[test]
    fn a_linked_folder_of_expected_pictures_is_read_but_not_changed() {
        let folder = Folder::with(&[("ada/lab.scan", DOT), ("kept/lab.diff.png", "mine")]);
        symlink("../kept", folder.path("ada/expected")).unwrap();
        symlink("../kept/lab.png", folder.path("ada/typed.png")).unwrap();
        folder.scan(&["render", "ada/lab.scan", "-o", "ada/typed.png"]).succeeds();
        folder.scan(&["test", "ada"]).succeeds();
        folder.write("ada/lab.scan", "canvas 2, 2; point (1, 1)");
        folder.scan(&["test", "ada"]).fails(1, "a link out").prints("2 pixels differ");
        assert_eq!(folder.read("kept/lab.diff.png"), b"mine");
    }

    /// Sends a signal to a render that is half written and then stuck. `inherited` is the option
    /// of `env` that sets which signals it starts out ignoring.
    fn signalled(signal: &str, inherited: &str, timeout: &str) -> Option<i32> {
        let script = "canvas 2, 2; animate 2; point (0, 0); while frame == 1 { }";
        let folder = Folder::with(&[("a.scan", script), ("a.png", "old")]);
        let mut child = Command::new("env")
            .args([inherited, env!("CARGO_BIN_EXE_scan"), "render", "a.scan", "--timeout", timeout])
            .current_dir(folder.path(""))
            .stderr(Stdio::null())
            .spawn()
            .unwrap();
        while folder.names().len() < 3 {
            assert!(child.try_wait().unwrap().is_none(), "it never started to write");
            std::thread::sleep(Duration::from_millis(2));
        }
        let kill = format!("kill -{signal} {}", child.id());
        Command::new("sh").args(["-c", &kill]).status().unwrap();
        let status = child.wait().unwrap().code();
        assert_eq!(folder.read("a.png"), b"old");
        assert_eq!(folder.names(), ["a.png", "a.scan"]);
        status
    }

    #[test]
    fn a_signal_while_writing_leaves_the_old_file_and_no_temporary_one() {
        for signal in ["INT", "TERM", "HUP"] {
            assert_eq!(signalled(signal, "--default-signal", "10"), Some(130), "{signal}");
        }
    }

    #[test]
    fn a_signal_that_is_ignored_stays_ignored() {
        for signal in ["INT", "HUP"] {
            let ignored = format!("--ignore-signal={signal}");
            assert_eq!(signalled(signal, &ignored, "0.7"), Some(1), "{signal}");
        }
    }
}
