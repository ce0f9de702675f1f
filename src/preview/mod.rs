//! The live window of `scan watch`.
//!
//! `Session` is all of its state, `driver` runs the debugger on another thread, and `draw` paints a
//! session. Only `window` needs a display. A *dot* is a pixel of the screen, and a *pixel* is
//! always one of the script's canvas.

mod action;
mod banner;
mod buttons;
mod draw;
mod driver;
mod error_summary;
mod keys;
mod layout;
mod messages;
mod session;
mod task;
#[cfg(test)]
mod tests;
mod text;
mod theme;
mod view;
mod widgets;
#[cfg(windows)]
mod win32;
mod window;
#[cfg(target_os = "linux")]
mod x11;

use std::path::PathBuf;
use std::sync::{Arc, Mutex};
use std::time::Duration;

use crate::base::picture::Picture;
use crate::debug::controls::Controls;
use crate::debug::debugger::FirstRun;
use crate::lang::input::Recording;
use crate::lang::script::Script;

pub(crate) use error_summary::ErrorSummary;
pub(crate) use session::Session;
use task::CancelFlag;
pub(crate) use window::Window;

/// A version of the script that has compiled.
pub(crate) struct LoadedScript {
    pub script: Script,
    /// Runs each frame the first time, and reports its output and errors to the terminal.
    pub first_run: FirstRun,
    pub time_limit: Option<Duration>,
}

/// A job that compiles a version of the script, and carries over the values of the last that
/// compiled, if any did. The flag is set once there is a newer version.
pub(crate) type Loader =
    Box<dyn FnOnce(Option<Controls>, &CancelFlag) -> Result<LoadedScript, ErrorSummary> + Send>;

/// The input so far, for other threads. It is `None` until a script that reads input has run.
pub(crate) type SharedRecording = Arc<Mutex<Option<Recording>>>;

/// A function that writes a line to the terminal, without waiting for it.
pub(crate) type LinePrinter = Box<dyn Fn(String)>;

/// A function that writes a picture to a new file, and returns its path.
pub(crate) type Saver = Arc<dyn Fn(&Picture) -> Result<PathBuf, ErrorSummary> + Send + Sync>;
