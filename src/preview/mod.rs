//! The live window: a microscope for a script's pixels.
//!
//! `Session` is all of its state, and `draw` turns that into dots. Only `window` needs a display.

mod action;
mod buttons;
mod draw;
mod keys;
mod layout;
mod messages;
mod player;
mod problem;
mod revision;
mod session;
mod stepping;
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
use crate::lang::script::{Frame, Script};

pub(crate) use problem::Problem;
pub(crate) use session::Session;
pub(crate) use task::Cancel;
pub(crate) use window::Window;

/// Runs a frame for the first time, when its output and errors go to the terminal. What a cancelled
/// run gives is thrown away. The function hears what it prints.
pub(crate) type FirstRun =
    Box<dyn FnMut(u32, &Cancel, &mut dyn FnMut(&str)) -> Result<Frame, Problem> + Send>;

/// A version of the script that has compiled.
pub(crate) struct Opened {
    pub script: Script,
    pub first_run: FirstRun,
    /// For the runs with other values.
    pub time_limit: Option<Duration>,
}

/// Compiles a version of the script, with the values of the last that compiled, if any did. The
/// `Cancel` is set once there is a newer one.
pub(crate) type Opener =
    Box<dyn FnOnce(Option<Controls>, &Cancel) -> Result<Opened, Problem> + Send>;

/// Writes a line to the terminal, without waiting for it.
pub(crate) type Announcer = Box<dyn Fn(String)>;

/// Writes a picture to a new file.
pub(crate) type Saver = Arc<dyn Fn(&Picture) -> Result<PathBuf, Problem> + Send + Sync>;
