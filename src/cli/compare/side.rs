//! One side of a comparison: the frames of a script or of a file, one at a time.

use std::collections::BTreeSet;
use std::io::{self, Read};
use std::path::{Path, PathBuf};

use super::subject::Subject;
use crate::base::color::Color;
use crate::base::geometry::Pixel;
use crate::base::picture::Picture;
use crate::cli::Failure;
use crate::cli::runner::Runner;
use crate::grading::compare::drawing::{Drawing, Making};
use crate::import::{self, Frames};
use crate::lang::script::{Frame, Script};
use crate::render::shape::{CanvasSpec, Origin};

/// Two lists get a canvas of at most this side. What lies beyond is compared all the same.
const LIST_SIDE: i64 = 4096;

pub(in crate::cli) struct Side<'a> {
    contents: Contents<'a>,
    /// Of the script or the file, from 0.
    frame: u32,
    /// How many frames it has given, counting repeats.
    given: u32,
}

enum Contents<'a> {
    Script(&'a mut Runner, Frame),
    File(Box<File>),
    /// Its picture is empty until `lay_out`.
    List(Vec<Pixel>, CanvasSpec, Picture),
}

struct File {
    path: PathBuf,
    frames: Frames,
    /// The rate at which merged frames are taken apart.
    fps: Option<f64>,
    /// How often the latest frame has been given again.
    repeats: u32,
    has_failed: bool,
}

impl<'a> Side<'a> {
    /// `start` makes the runner for a script, and `runner` is where that is kept.
    pub fn of(
        subject: Subject,
        path: &Path,
        runner: &'a mut Option<Runner>,
        start: impl FnOnce(Script) -> Runner,
    ) -> Result<Self, Failure> {
        match subject {
            Subject::Script(script) => Self::of_script(runner.insert(start(script))),
            Subject::Picture(frames) => Ok(Self::of_file(path, *frames)),
            Subject::List(pixels) => {
                let empty = Picture::from_pixels(0, 0, Vec::new());
                Ok(Self::new(Contents::List(pixels, CanvasSpec::default(), empty)))
            }
        }
    }

    pub fn of_script(runner: &'a mut Runner) -> Result<Self, Failure> {
        let first = runner.render(0)?;
        Ok(Self::new(Contents::Script(runner, first)))
    }

    pub fn of_png(path: &Path, file: impl Read + 'static) -> Result<Self, Failure> {
        let frames = import::read_png(file).map_err(|error| Failure::reading(path, &error))?;
        Ok(Self::of_file(path, frames))
    }

    fn of_file(path: &Path, frames: Frames) -> Self {
        let file = File { path: path.to_owned(), frames, fps: None, repeats: 0, has_failed: false };
        Self::new(Contents::File(Box::new(file)))
    }

    fn new(contents: Contents<'a>) -> Self {
        Self { contents, frame: 0, given: 1 }
    }

    pub fn picture(&self) -> &Picture {
        match &self.contents {
            Contents::Script(_, rendered) => &rendered.picture,
            Contents::File(file) => file.frames.picture(),
            Contents::List(.., picture) => picture,
        }
    }

    pub(super) fn drawing(&self) -> Drawing<'_> {
        let making = match &self.contents {
            Contents::Script(runner, _) => Making::Script(runner.replay(self.frame)),
            Contents::File(file) => Making::File(file.frames.background),
            Contents::List(pixels, ..) => Making::List(pixels),
        };
        let picture = self.picture();
        let plain =
            CanvasSpec { width: picture.width(), height: picture.height(), ..Default::default() };
        Drawing { picture, spec: self.spec().unwrap_or(plain), making }
    }

    /// Whether this is a file with a later frame that could not be read.
    pub fn is_unreadable(&self) -> bool {
        matches!(&self.contents, Contents::File(file) if file.has_failed)
    }

    pub(super) fn spec(&self) -> Option<CanvasSpec> {
        match &self.contents {
            Contents::Script(_, rendered) => Some(rendered.spec),
            Contents::File(_) => None,
            Contents::List(_, spec, _) => Some(*spec),
        }
    }

    /// The script, and the frame of it that `picture` is.
    pub fn script(&self) -> Option<(&Runner, u32)> {
        match &self.contents {
            Contents::Script(runner, _) => Some((runner, self.frame)),
            Contents::File(_) | Contents::List(..) => None,
        }
    }

    pub(super) fn list(&self) -> Option<&[Pixel]> {
        if let Contents::List(pixels, ..) = &self.contents { Some(pixels) } else { None }
    }

    /// A canvas with room for the pixels of two lists.
    pub(super) fn canvas_for(lists: [&[Pixel]; 2]) -> CanvasSpec {
        let pixels = || lists.into_iter().flatten();
        let is_centered = pixels().any(|pixel| pixel.x.min(pixel.y) < 0);
        let side = |coordinate: fn(&Pixel) -> i64| {
            let reach = pixels().map(|pixel| coordinate(pixel).abs()).max().unwrap_or(0);
            ((reach << u8::from(is_centered)) + 1).min(LIST_SIDE) as u32
        };
        let origin = if is_centered { Origin::Center } else { Origin::TopLeft };
        CanvasSpec { width: side(|it| it.x), height: side(|it| it.y), origin, ..Default::default() }
    }

    /// Draws a list on a canvas like this one, and gives the pixels that fall off it.
    pub(super) fn lay_out(&mut self, canvas: CanvasSpec) -> io::Result<BTreeSet<Pixel>> {
        let Contents::List(pixels, spec, picture) = &mut self.contents else {
            return Ok(BTreeSet::new());
        };
        *spec = CanvasSpec { background: Color::WHITE, ..canvas };
        *picture = Picture::filled(spec.width, spec.height, spec.background)
            .ok_or(io::ErrorKind::OutOfMemory)?;
        let (window, mut outside) = (spec.window(), BTreeSet::new());
        for &pixel in &*pixels {
            let (column, row) = spec.cell_of(pixel);
            if window.contains(pixel) {
                picture.pixels_mut()[(row * i64::from(spec.width) + column) as usize] =
                    Color::BLACK;
            } else {
                outside.insert(pixel);
            }
        }
        Ok(outside)
    }

    pub fn stored_frames(&self) -> u32 {
        match &self.contents {
            Contents::Script(runner, _) => runner.frame_count(),
            Contents::File(file) => file.frames.count(),
            Contents::List(..) => 1,
        }
    }

    /// The frames given so far and those still stored.
    pub(super) fn length(&self) -> u32 {
        self.given + self.stored_frames() - 1 - self.frame
    }

    pub(super) fn fps(&self) -> Option<f64> {
        match &self.contents {
            Contents::Script(runner, _) => runner.animation.map(|animation| animation.fps),
            Contents::File(file) => Some(1.0 / file.frames.seconds()).filter(|fps| fps.is_finite()),
            Contents::List(..) => None,
        }
    }

    /// Optimisers merge equal frames into one that lasts longer. From now on such a frame is
    /// given as often as it fits this rate.
    pub(super) fn unmerge(&mut self, fps: Option<f64>) {
        if let Contents::File(file) = &mut self.contents {
            file.fps = fps;
        }
    }

    /// Moves to the next frame, if there is one.
    pub(super) fn advance(&mut self) -> Result<bool, Failure> {
        let is_last = self.frame + 1 >= self.stored_frames();
        match &mut self.contents {
            Contents::List(..) => return Ok(false),
            Contents::File(file) if file.lasts_longer() => file.repeats += 1,
            _ if is_last => return Ok(false),
            Contents::File(file) => {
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
