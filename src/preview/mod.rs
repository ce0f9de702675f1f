//! The live window: a microscope for a script's pixels.
//!
//! `Session` is all of its state, and `draw` turns that into dots. Only `window` needs a display.

mod action;
mod buttons;
mod draw;
mod driver;
mod error_summary;
mod keys;
mod layout;
mod messages;
mod session;
#[cfg(target_os = "linux")]
mod taps;
mod task;
#[cfg(test)]
mod tests;
mod view;
mod widgets;
#[cfg(windows)]
mod win32;
mod window;

use std::path::PathBuf;
use std::sync::Arc;
use std::time::Duration;

use crate::base::picture::Picture;
use crate::debug::controls::Controls;
use crate::debug::debugger::FirstRun;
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

/// Compiles a version of the script, and carries over the values of the last that compiled, if any
/// did. The flag is set once there is a newer version.
pub(crate) type Loader =
    Box<dyn FnOnce(Option<Controls>, &CancelFlag) -> Result<LoadedScript, ErrorSummary> + Send>;

/// Writes a line to the terminal, without waiting for it.
pub(crate) type LinePrinter = Box<dyn Fn(String)>;

/// Writes a picture to a new file.
pub(crate) type Saver = Arc<dyn Fn(&Picture) -> Result<PathBuf, ErrorSummary> + Send + Sync>;
