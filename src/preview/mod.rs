//! The live window: a microscope for a script's pixels.
//!
//! `Session` is all of its state, and `draw` turns that into dots. Only `window` needs a display.

mod action;
mod draw;
mod keys;
mod layout;
mod messages;
mod player;
mod problem;
mod session;
mod stepping;
#[cfg(target_os = "linux")]
mod taps;
mod task;
#[cfg(test)]
mod tests;
mod view;
#[cfg(windows)]
mod win32;
mod window;

use std::path::PathBuf;
use std::sync::Arc;

use crate::base::picture::Picture;
use crate::lang::script::{Frame, Script};

pub(crate) use problem::Problem;
pub(crate) use session::Session;
pub(crate) use task::Cancel;
pub(crate) use window::Window;

/// Runs a frame for the first time, when its output and errors go to the terminal. What a cancelled
/// run gives is thrown away. The function hears what it prints.
pub(crate) type FirstRun =
    Box<dyn FnMut(u32, &Cancel, &mut dyn FnMut(&str)) -> Result<Frame, Problem> + Send>;

/// Compiles a version of the script. The `Cancel` is set once there is a newer one.
pub(crate) type Opener = Box<dyn FnOnce(&Cancel) -> Result<(Script, FirstRun), Problem> + Send>;

/// Writes a picture to a new file.
pub(crate) type Saver = Arc<dyn Fn(&Picture) -> Result<PathBuf, Problem> + Send + Sync>;
