//! The progress bar, which appears on a terminal once work has gone on for a while.

use std::io::{self, IsTerminal};
use std::sync::OnceLock;
use std::sync::mpsc::{self, RecvTimeoutError, Sender};
use std::thread::{self, JoinHandle};
use std::time::Duration;

use indicatif::{ProgressBar, ProgressDrawTarget, ProgressStyle};

const DELAY: Duration = Duration::from_millis(400);
const TICK: Duration = Duration::from_millis(100);

static BAR: OnceLock<ProgressBar> = OnceLock::new();

/// A guard that removes the progress bar when it is dropped.
pub(super) struct ProgressGuard(Option<(Sender<()>, JoinHandle<()>)>);

/// Starts counting towards a number of scripts, to which their frames will be added.
pub(super) fn start(scripts: usize) -> ProgressGuard {
    if !io::stderr().is_terminal() {
        return ProgressGuard(None);
    }
    let bar = BAR.get_or_init(ProgressBar::hidden);
    bar.set_length(scripts as u64);
    let (alive, dropped) = mpsc::channel();
    let keep_drawing = move || {
        let is_running_after = |wait| dropped.recv_timeout(wait) == Err(RecvTimeoutError::Timeout);
        if is_running_after(DELAY) {
            let style = ProgressStyle::with_template("{spinner} [{bar:30}] {pos}/{len} {elapsed}");
            let style = style.unwrap_or_else(|_| ProgressStyle::default_bar());
            bar.set_style(style.progress_chars("=> "));
            bar.set_draw_target(ProgressDrawTarget::stderr());
            while is_running_after(TICK) {
                bar.tick();
            }
            bar.finish_and_clear();
        }
    };
    ProgressGuard(thread::Builder::new().spawn(keep_drawing).ok().map(|thread| (alive, thread)))
}

/// Adds an animation's frames to the bar's total.
pub(super) fn add_work(frames: u32) {
    if let Some(bar) = BAR.get() {
        bar.inc_length(frames.into());
    }
}

/// Counts one script or frame as done.
pub(super) fn advance() {
    if let Some(bar) = BAR.get() {
        bar.inc(1);
    }
}

/// Hides the bar while `write` uses the terminal.
pub(super) fn suspend<T>(write: impl FnOnce() -> T) -> T {
    match BAR.get() {
        Some(bar) => bar.suspend(write),
        None => write(),
    }
}

impl Drop for ProgressGuard {
    fn drop(&mut self) {
        if let Some((alive, thread)) = self.0.take() {
            drop(alive);
            let _ = thread.join();
        }
    }
}
