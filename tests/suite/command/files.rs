//! Files, pipes and signals that go wrong.

use std::io::Read;
use std::process::Stdio;

use super::Folder;

const DOT: &str = "canvas 2, 2; point (0, 0)";

#[test]
fn an_input_that_is_not_a_script_gets_an_error_that_says_what_it_is() {
    let folder = Folder::with(&[("house.scan", DOT), ("lab/a.scan", DOT), ("notes.scan.txt", DOT)]);
    folder.scan(&["render", "lab"]).fails(1, "`lab` is a folder");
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
        &["render", "-e", "while true { print 1 }", "-o", "a.png"],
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
