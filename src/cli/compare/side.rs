//! One side of a comparison: the frames of a script or of a PNG file, one at a time.

use std::io::Read;
use std::path::{Path, PathBuf};

use crate::base::picture::Picture;
use crate::cli::Failure;
use crate::cli::runner::Runner;
use crate::export::png_reader::PngFrames;
use crate::lang::script::Frame;
use crate::render::shape::CanvasSpec;

pub(in crate::cli) struct Side<'a> {
    contents: Contents<'a>,
    /// Of the script or the file, from 0.
    frame: u32,
    /// How many frames it has given, counting repeats.
    given: u32,
}

enum Contents<'a> {
    Script(&'a mut Runner, Frame),
    Png(Box<File>),
}

struct File {
    path: PathBuf,
    frames: PngFrames,
    /// The rate at which merged frames are taken apart.
    fps: Option<f64>,
    /// How often the latest frame has been given again.
    repeats: u32,
    has_failed: bool,
}

impl<'a> Side<'a> {
    pub fn of_script(runner: &'a mut Runner) -> Result<Self, Failure> {
        let first = runner.render(0)?;
        Ok(Self { contents: Contents::Script(runner, first), frame: 0, given: 1 })
    }

    pub fn of_png(path: &Path, file: impl Read + 'static) -> Result<Self, Failure> {
        let frames = PngFrames::open(file).and_then(|mut frames| frames.advance().map(|()| frames));
        let frames = frames.map_err(|error| Failure::reading(path, &error))?;
        let file = File { path: path.to_owned(), frames, fps: None, repeats: 0, has_failed: false };
        Ok(Self { contents: Contents::Png(Box::new(file)), frame: 0, given: 1 })
    }

    pub fn picture(&self) -> &Picture {
        match &self.contents {
            Contents::Script(_, rendered) => &rendered.picture,
            Contents::Png(file) => file.frames.picture(),
        }
    }

    /// Whether this is a file with a later frame that could not be read.
    pub fn is_unreadable(&self) -> bool {
        matches!(&self.contents, Contents::Png(file) if file.has_failed)
    }

    pub(super) fn spec(&self) -> Option<CanvasSpec> {
        match &self.contents {
            Contents::Script(_, rendered) => Some(rendered.spec),
            Contents::Png(_) => None,
        }
    }

    /// The script, and the frame of it that `picture` is.
    pub(super) fn script(&self) -> Option<(&Runner, u32)> {
        match &self.contents {
            Contents::Script(runner, _) => Some((runner, self.frame)),
            Contents::Png(_) => None,
        }
    }

    pub(super) fn stored_frames(&self) -> u32 {
        match &self.contents {
            Contents::Script(runner, _) => runner.frame_count(),
            Contents::Png(file) => file.frames.count(),
        }
    }

    /// The frames given so far and those still stored.
    pub fn length(&self) -> u32 {
        self.given + self.stored_frames() - 1 - self.frame
    }

    pub(super) fn fps(&self) -> Option<f64> {
        match &self.contents {
            Contents::Script(runner, _) => runner.animation.map(|animation| animation.fps),
            Contents::Png(file) => Some(1.0 / file.frames.seconds()).filter(|fps| fps.is_finite()),
        }
    }

    /// Optimisers merge equal frames into one that lasts longer. From now on such a frame is
    /// given as often as it fits this rate.
    pub(super) fn unmerge(&mut self, fps: Option<f64>) {
        if let Contents::Png(file) = &mut self.contents {
            file.fps = fps;
        }
    }

    /// Moves to the next frame, if there is one.
    pub(super) fn advance(&mut self) -> Result<bool, Failure> {
        let is_last = self.frame + 1 >= self.stored_frames();
        match &mut self.contents {
            Contents::Png(file) if file.lasts_longer() => file.repeats += 1,
            _ if is_last => return Ok(false),
            Contents::Png(file) => {
                let advanced = file.frames.advance();
                file.has_failed = advanced.is_err();
                advanced.map_err(|error| Failure::reading(&file.path, &error))?;
                (file.repeats, self.frame) = (0, self.frame + 1);
            }
            Contents::Script(runner, rendered) => {
                self.frame += 1;
                *rendered = runner.render(self.frame)?;
            }
        }
        self.given += 1;
        Ok(true)
    }
}

impl File {
    fn lasts_longer(&self) -> bool {
        self.fps.is_some_and(|fps| self.frames.seconds() * fps > f64::from(self.repeats) + 1.5)
    }
}
