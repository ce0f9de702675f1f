//! A virtual screen with `scan watch` on it, and the means to type at it and look at it.

use std::fs::{self, File};
use std::io::{self, BufRead, BufReader, ErrorKind, Write};
use std::ops::Range;
use std::path::PathBuf;
use std::process::{Child, Command, ExitStatus, Stdio};
use std::time::{Duration, Instant};
use std::{env, thread};

use tempfile::TempDir;

/// Only a failing test waits this long.
const DEADLINE: Duration = Duration::from_secs(60);
/// The row at which it starts, in a window that has not been resized.
const STATUS_BAR: usize = 670;

pub struct Desktop {
    // Dropped in this order.
    scan: Option<Process>,
    _server: Server,
    folder: TempDir,
    display: String,
}

/// Ends a process when a test is over, whether or not it passed.
struct Process(Child);

/// Asked to end and not killed, Xvfb removes its socket.
struct Server(Child);

/// The dots of one colour.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Patch {
    pub dots: usize,
    pub left: usize,
    pub top: usize,
    pub width: usize,
    pub height: usize,
}

impl Desktop {
    /// `None`, after saying that the test is skipped, if the tools are not installed.
    pub fn start() -> Option<Self> {
        if let Some(tool) = ["Xvfb", "xdotool"].into_iter().find(|tool| is_missing(tool)) {
            let required = env::var_os("SCAN_REQUIRE_WINDOW_TESTS").is_some();
            assert!(!required, "{tool} is not installed, and SCAN_REQUIRE_WINDOW_TESTS is set");
            // Unlike `eprintln!`, this is not captured by the test harness.
            let test = thread::current().name().unwrap_or("a window test").to_owned();
            let notice = format!("SKIPPED {test}: {tool} is not installed\n");
            io::stderr().write_all(notice.as_bytes()).unwrap();
            return None;
        }
        let folder = tempfile::tempdir().unwrap();
        let mut server = Command::new("Xvfb");
        server
            .args("-displayfd 1 -screen 0 1280x800x24 -nolisten tcp -noreset -nocursor".split(' '));
        server.arg("-fbdir").arg(folder.path()).stdout(Stdio::piped()).stderr(Stdio::null());
        let (mut server, mut number) = (Server(server.spawn().unwrap()), String::new());
        BufReader::new(server.0.stdout.take().unwrap()).read_line(&mut number).unwrap();
        assert!(!number.is_empty(), "Xvfb did not start");
        Some(Self { scan: None, _server: server, folder, display: format!(":{}", number.trim()) })
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.folder.path().join(name)
    }

    /// Writes `picture.scan` in place.
    pub fn save(&self, script: &str) {
        fs::write(self.path("picture.scan"), script).unwrap();
    }

    /// Saves a script and opens its window.
    pub fn watch(&mut self, script: &str) {
        self.save(script);
        self.launch(&["watch", "picture.scan"], "");
    }

    /// Starts `scan`, and waits until its window takes the keys.
    pub fn launch(&mut self, arguments: &[&str], input: &str) {
        // A background job ignores Ctrl-C, and `scan` would inherit that.
        let mut scan = Command::new("env");
        scan.args(["--default-signal", env!("CARGO_BIN_EXE_scan")]);
        scan.args(arguments).current_dir(self.folder.path()).stdin(Stdio::piped());
        scan.env("DISPLAY", &self.display).env_remove("WAYLAND_DISPLAY").env("NO_COLOR", "1");
        let log = |name| File::create(self.path(name)).unwrap();
        let mut scan = Process(scan.stdout(log("stdout")).stderr(log("stderr")).spawn().unwrap());
        scan.0.stdin.take().unwrap().write_all(input.as_bytes()).unwrap();
        self.scan = Some(scan);
        self.wait("a window", || self.window());
        // With no window manager, the keys go to the window under the pointer.
        self.on_window("windowmove", "0 0");
        self.xdotool("mousemove 2 2");
    }

    fn window(&self) -> Option<String> {
        let found = self.xdotool("search --onlyvisible --name Scan$");
        found.lines().next().map(str::to_owned)
    }

    pub fn on_window(&self, command: &str, arguments: &str) -> String {
        self.xdotool(&format!("{command} {} {arguments}", self.window().unwrap()))
    }

    pub fn xdotool(&self, arguments: &str) -> String {
        let mut xdotool = Command::new("xdotool");
        let output =
            xdotool.env("DISPLAY", &self.display).args(arguments.split_whitespace()).output();
        String::from_utf8(output.unwrap().stdout).unwrap()
    }

    /// What `scan` has written so far to `stdout` or `stderr`.
    pub fn log(&self, stream: &str) -> String {
        fs::read_to_string(self.path(stream)).unwrap()
    }

    /// The dots of a colour above the status bar.
    pub fn patch(&self, color: u32) -> Patch {
        self.patch_in(0..STATUS_BAR, color)
    }

    /// Presses `P`, and gives the line that it prints.
    pub fn flags(&self) -> String {
        let before = self.log("stdout").len();
        self.xdotool("key p");
        self.wait("the flags", || Some(self.log("stdout")[before..].strip_suffix('\n')?.to_owned()))
    }

    /// Puts the pointer on a dot, and waits until the status bar shows that dot's colour.
    pub fn point_at(&self, (x, y): (usize, usize), color: u32) {
        self.xdotool(&format!("mousemove {x} {y}"));
        self.wait("a swatch", || {
            (self.patch_in(STATUS_BAR..usize::MAX, color).dots > 0).then_some(())
        });
    }

    /// Reads the screen from Xvfb's file, which is in the format of `xwd`.
    fn patch_in(&self, rows: Range<usize>, color: u32) -> Patch {
        let file = fs::read(self.path("Xvfb_screen0")).unwrap();
        let field = |n: usize| u32::from_be_bytes(file[4 * n..][..4].try_into().unwrap()) as usize;
        let (header, is_big_endian, row_bytes, colors) =
            (field(0), field(7) == 1, field(12), field(19));
        let read = if is_big_endian { u32::from_be_bytes } else { u32::from_le_bytes };
        let (mut dots, mut min, mut max) = (0, (usize::MAX, usize::MAX), (0, 0));
        for (y, row) in
            rows.clone().zip(file[header + 12 * colors..].chunks(row_bytes).skip(rows.start))
        {
            for (x, dot) in row.chunks_exact(4).enumerate() {
                if read([dot[0], dot[1], dot[2], dot[3]]) & 0xff_ffff == color {
                    (min, max) = ((min.0.min(x), min.1.min(y)), (max.0.max(x), y));
                    dots += 1;
                }
            }
        }
        if dots == 0 {
            return Patch::default();
        }
        Patch { dots, left: min.0, top: min.1, width: max.0 + 1 - min.0, height: max.1 + 1 - min.1 }
    }

    /// Waits until the dots of a colour meet a condition.
    #[track_caller]
    pub fn see(&self, color: u32, condition: impl Fn(Patch) -> bool) -> Patch {
        // A picture that is half way to the screen differs from one look to the next.
        let steady = |&patch: &Patch| condition(patch) && self.patch(color) == patch;
        self.wait(&format!("a change in #{color:06x}"), || Some(self.patch(color)).filter(steady))
    }

    #[track_caller]
    pub fn wait<T>(&self, what: &str, mut look: impl FnMut() -> Option<T>) -> T {
        let start = Instant::now();
        loop {
            if let Some(found) = look() {
                return found;
            }
            assert!(start.elapsed() < DEADLINE, "no sign of {what}\n{}", self.log("stderr"));
            thread::sleep(Duration::from_millis(15));
        }
    }

    /// Presses Escape, and waits for `scan` to end.
    pub fn close(&mut self) -> ExitStatus {
        self.xdotool("key Escape");
        self.wait_for_exit()
    }

    /// Sends `scan` the signal of Ctrl-C, and waits for it to end.
    pub fn interrupt(&mut self) -> ExitStatus {
        let kill = format!("kill -INT {}", self.scan.as_ref().unwrap().0.id());
        assert!(Command::new("sh").args(["-c", &kill]).status().unwrap().success());
        self.wait_for_exit()
    }

    fn wait_for_exit(&mut self) -> ExitStatus {
        let mut scan = self.scan.take().unwrap();
        self.wait("the end of the program", || scan.0.try_wait().unwrap())
    }
}

fn is_missing(tool: &str) -> bool {
    Command::new(tool).arg("-help").output().is_err_and(|error| error.kind() == ErrorKind::NotFound)
}

impl Drop for Process {
    fn drop(&mut self) {
        let _ = self.0.kill().and_then(|()| self.0.wait());
    }
}

impl Drop for Server {
    fn drop(&mut self) {
        let asked = Command::new("sh").args(["-c", &format!("kill {}", self.0.id())]).status();
        if !asked.is_ok_and(|status| status.success()) {
            let _ = self.0.kill();
        }
        let _ = self.0.wait();
    }
}
