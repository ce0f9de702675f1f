//! Connects the window to files and to the terminal.

use std::collections::HashMap;
use std::io::ErrorKind;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::thread;
use std::time::Instant;

use super::files::Watchlist;
use super::poll::{self, Poller};
use super::recorder::Recorder;
use crate::base::cancel::Host;
use crate::base::picture::Picture;
use crate::cli::input::Input;
use crate::cli::options::{Overrides, Timeout};
use crate::cli::printer::Stream;
use crate::cli::runner::Runner;
use crate::cli::{Failure, atomic, console};
use crate::export::Format;
use crate::lang::diagnostic::{Diagnostic, Report, printable};
use crate::lang::options::RenderOptions;
use crate::lang::script::Script;
use crate::preview::{ErrorSummary, LoadedScript, Loader, Session, Window};

pub(super) fn show(
    input: Input,
    overrides: Overrides,
    timeout: Timeout,
    record: Option<PathBuf>,
) -> Result<(), Failure> {
    let bytes = input.read_bytes()?;
    // A wrong `--input` or `--set` ends the command, since no save could correct it.
    overrides.recording()?;
    if overrides.sets_any()
        && let Ok(script) = compile(&input, bytes.clone(), &Watchlist::default(), &overrides)
    {
        overrides.apply(script)?;
    }
    let file = input.file().map(Path::to_owned);
    let name = input.name();
    let short_name = Path::new(&name).file_name().unwrap_or_default().to_string_lossy();
    let recorder = record.map(Recorder::new).transpose()?;
    let window = Window::open(&format!("{} - Scan", printable(&short_name))).map_err(no_window)?;

    let script_path = file.clone().unwrap_or_else(|| "scan".into());
    let mut session =
        Session::new(Arc::new(move |picture| save(picture, &script_path)), Box::new(print));
    if let Some(recorder) = &recorder {
        session.recording = recorder.start()?;
    }
    let reloads = session.reloads.clone();
    let mut poller = file.map(|file| Poller::for_script(file, bytes.clone(), Instant::now()));
    let reload = move |contents| {
        let files = Watchlist::default();
        reloads.send(loader(input.clone(), contents, files.clone(), overrides.clone(), timeout));
        files
    };
    let mut files = reload(Ok(bytes.clone()));
    let mut latest = bytes;
    let watch = move || {
        loop {
            thread::sleep(poll::INTERVAL);
            if let Some(contents) = poller.as_mut().and_then(|it| it.poll(Instant::now())) {
                latest = contents.as_ref().map_or(latest, Vec::clone);
                files = reload(contents);
            } else if files.has_changed(Instant::now()) {
                files = reload(Ok(latest.clone()));
            }
        }
    };
    let started = thread::Builder::new().spawn(watch);
    started.map_err(|error| Failure::new(format!("cannot watch the script: {error}")))?;
    let shown = window.show(session);
    recorder.map_or(Ok(()), |recorder| recorder.finish())?;
    shown.map_err(|reason| Failure::new(format!("cannot draw the window: {reason}")))
}

fn no_window(reason: String) -> Failure {
    let reason = if reason.contains("XOpenDisplay") {
        "there is no display"
    } else if reason.contains("failed to load") {
        "the libraries libX11 and libXcursor are not both installed"
    } else {
        &reason
    };
    Failure::new(format!("cannot open a window: {reason}")).with_hint(
        "`scan render FILE` writes a PNG, and `scan render FILE --format term` draws in the terminal",
    )
}

fn loader(
    input: Input,
    contents: Result<Vec<u8>, Failure>,
    watchlist: Watchlist,
    overrides: Overrides,
    timeout: Timeout,
) -> Loader {
    Box::new(move |earlier, cancel| {
        let script = contents.and_then(|bytes| compile(&input, bytes, &watchlist, &overrides));
        let script = script.and_then(|script| match earlier {
            Some(earlier) => Ok(earlier.carry_over(script)),
            None => overrides.apply(script),
        });
        let script = script.map_err(|failure| show_failure(&failure, cancel.is_cancelled()))?;
        let mut runner = Runner::from_script(script.clone(), timeout, Stream::Stdout);
        let mut print_counts: HashMap<u32, u64> = HashMap::new();
        let first_run =
            move |script: &Script, options: &RenderOptions, echo: &mut dyn FnMut(&str)| {
                if script.reads_input() {
                    // Its recording has changed, and with that perhaps its number of frames.
                    runner.script = script.clone();
                    runner.animation = None;
                }
                // A frame that was cancelled runs again, and must not repeat what it has printed.
                let printed_before = print_counts.remove(&options.frame).unwrap_or(0);
                let mut count = 0;
                let rendered =
                    runner.render_with_host(options.frame, options.host.clone(), &mut |text| {
                        echo(text);
                        count += 1;
                        count > printed_before
                    });
                let is_stale = options.host.as_ref().is_some_and(|host| host.is_cancelled());
                // With input, a frame that has ended can run again and print something else.
                if is_stale || !script.reads_input() {
                    print_counts.insert(options.frame, count.max(printed_before));
                }
                if rendered.is_ok() && !is_stale {
                    runner.show_warnings();
                }
                rendered.map_err(|failure| {
                    let message = show_failure(&failure, is_stale).message;
                    match failure {
                        Failure::Script(report) => report,
                        _ => Report::new(runner.source().clone(), vec![Diagnostic::error(message)]),
                    }
                })
            };
        Ok(LoadedScript { script, first_run: Box::new(first_run), time_limit: timeout.limit() })
    })
}

fn compile(
    input: &Input,
    bytes: Vec<u8>,
    watchlist: &Watchlist,
    overrides: &Overrides,
) -> Result<Script, Failure> {
    Ok(Script::compile(watchlist.follow(&input.decode(bytes, &overrides.access)?))?)
}

/// Prints a line from a thread of its own, since a pipe may be full.
fn print(line: String) {
    let _ = thread::Builder::new().spawn(move || console::write_stdout(&(line + "\n")).is_ok());
}

/// Shows a failure in the terminal, unless a newer save has made it stale, and returns its summary.
fn show_failure(failure: &Failure, is_stale: bool) -> ErrorSummary {
    if !is_stale {
        failure.show();
    }
    match failure {
        Failure::Script(report) => report.into(),
        Failure::Message { message, .. } => ErrorSummary::new(message),
        Failure::Reported(_) | Failure::ClosedPipe => {
            ErrorSummary::new("`print` has nowhere to write")
        }
    }
}

/// Writes `NAME-1.png` beside the script, or the first such name that is free. `NAME.png` is left
/// to `scan render`, which would overwrite it.
fn save(picture: &Picture, script: &Path) -> Result<PathBuf, ErrorSummary> {
    let mut number = 0_u64;
    loop {
        number += 1;
        let mut name = script.file_stem().unwrap_or_default().to_owned();
        name.push(format!("-{number}.png"));
        let path = script.with_file_name(name);
        if path.symlink_metadata().is_ok() {
            continue;
        }
        match atomic::write_new(&path, |file| picture.encode(Format::Png, file)) {
            Ok(()) => {
                console::write_stderr(&format!("Saved {}\n", printable(&path.to_string_lossy())));
                return Ok(path);
            }
            Err(error) if error.kind() == ErrorKind::AlreadyExists => {}
            Err(error) => {
                return Err(show_failure(&Failure::writing(&path, &error), false));
            }
        }
    }
}

#[cfg(all(test, unix))]
mod tests {
    use super::*;
    use crate::base::color::Color;

    #[test]
    fn saving_passes_over_a_name_that_is_a_link() {
        let folder = tempfile::tempdir().unwrap();
        let path = |name| folder.path().join(name);
        std::os::unix::fs::symlink(path("marks.csv"), path("a-1.png")).unwrap();
        let saved = save(&Picture::from_pixels(1, 1, vec![Color::BLACK]), &path("a.scan"));
        assert_eq!(saved.ok(), Some(path("a-2.png")));
        assert!(!path("marks.csv").exists());
    }
}
