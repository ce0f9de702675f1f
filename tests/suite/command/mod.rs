//! The `scan` command, run as a user runs it.

mod check;
mod class;
mod crop;
mod diff;
mod examples;
mod file_access;
mod files;
mod formats;
mod input;
mod lessons;
mod load;
mod mark;
mod read;
mod reading;
mod render;
mod solutions;
mod test;
mod ties;
mod trace;
mod usage;
mod uses;
mod variables;
mod verdicts;
mod working;
mod worksheets;

use std::fs;
use std::io::Cursor;
use std::path::PathBuf;

use crate::support::scan;

/// A temporary folder in which to run the command.
struct Folder(tempfile::TempDir);

/// The exit status and output of one run of the command.
#[derive(Debug)]
struct Output {
    status: Option<i32>,
    bytes: Vec<u8>,
    out: String,
    err: String,
}

impl Folder {
    fn with(files: &[(&str, &str)]) -> Self {
        let folder = Self(tempfile::tempdir().unwrap());
        files.iter().for_each(|(name, text)| folder.write(name, text));
        folder
    }

    fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    fn write(&self, name: &str, contents: impl AsRef<[u8]>) {
        fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        fs::write(self.path(name), contents).unwrap();
    }

    fn read(&self, name: &str) -> Vec<u8> {
        fs::read(self.path(name)).unwrap()
    }

    /// Returns the sorted names of what is directly in the folder, including hidden files.
    fn names(&self) -> Vec<String> {
        let entries = fs::read_dir(self.0.path()).unwrap();
        let mut names: Vec<String> =
            entries.map(|entry| entry.unwrap().file_name().into_string().unwrap()).collect();
        names.sort();
        names
    }

    fn scan(&self, args: &[&str]) -> Output {
        self.scan_with_input(args, "")
    }

    fn scan_with_input(&self, args: &[&str], input: impl Into<Vec<u8>>) -> Output {
        scan().current_dir(&self.0).args(args).write_stdin(input).output().unwrap().into()
    }

    /// Builds the command without running it, for a test that needs the running process.
    fn command(&self, args: &[&str]) -> std::process::Command {
        let mut command = std::process::Command::new(env!("CARGO_BIN_EXE_scan"));
        command.current_dir(&self.0).args(args).env("NO_COLOR", "1");
        command
    }
}

impl From<std::process::Output> for Output {
    fn from(output: std::process::Output) -> Self {
        Self {
            status: output.status.code(),
            out: String::from_utf8_lossy(&output.stdout).into_owned(),
            err: String::from_utf8(output.stderr).unwrap(),
            bytes: output.stdout,
        }
    }
}

impl Output {
    #[track_caller]
    fn succeeds(self) -> Self {
        assert_eq!(self.status, Some(0), "{}{}", self.out, self.err);
        self
    }

    /// Asserts the exit status, and that standard error contains `words`.
    #[track_caller]
    fn fails(self, status: i32, words: &str) -> Self {
        assert_eq!(self.status, Some(status), "{}{}", self.out, self.err);
        assert!(self.err.contains(words), "no `{words}` in:\n{}", self.err);
        self
    }

    #[track_caller]
    fn prints(self, words: &str) -> Self {
        assert!(self.out.contains(words), "no `{words}` in:\n{}", self.out);
        self
    }

    fn json(&self) -> serde_json::Value {
        serde_json::from_str(&self.out).unwrap()
    }
}

/// Runs the command in an empty folder.
fn run(args: &[&str]) -> Output {
    Folder::with(&[]).scan(args)
}

/// Returns the size and RGBA bytes of a PNG's first frame, as decoded by the `png` crate.
fn decode_png(bytes: &[u8]) -> ((u32, u32), Vec<u8>) {
    let mut decoder = png::Decoder::new(Cursor::new(bytes));
    decoder.set_transformations(png::Transformations::ALPHA);
    decoder.ignore_checksums(false);
    let mut reader = decoder.read_info().unwrap();
    let mut rgba = vec![0; reader.output_buffer_size().unwrap()];
    reader.next_frame(&mut rgba).unwrap();
    reader.finish().unwrap();
    (reader.info().size(), rgba)
}
