//! One side of a comparison, which gives a drawing's frames one at a time.

use std::collections::BTreeSet;

use super::frame::{FrameSource, FrameView};
use super::off_canvas;
use crate::base::color::Color;
use crate::base::geometry::Pixel;
use crate::base::picture::{Animation, Picture};
use crate::debug::replay::Replay;
use crate::grading::drawing::Kind;
use crate::grading::{Drawing, Error};
use crate::import::Frames;
use crate::lang::options::RenderOptions;
use crate::lang::script::{Frame, Script};
use crate::render::shape::{CanvasSpec, Origin};

/// The largest width and height of the canvas for two lists. Pixels beyond it are still compared.
const MAX_LIST_SIDE: i64 = 4096;

/// A drawing that is being compared, at its current frame.
pub(crate) struct Side {
    contents: Contents,
    /// The index of the current frame in the script or the file.
    frame: u32,
    /// The number of frames given so far, including the repeats of merged frames.
    frames_given: u32,
}

enum Contents {
    Script {
        script: Script,
        /// The options that rendered `current`.
        options: RenderOptions,
        /// The animation that frame 0 declared.
        animation: Option<Animation>,
        current: Frame,
    },
    File(PictureFile),
    /// A list of pixels, whose picture is empty until `Side::draw_list`.
    List {
        pixels: Vec<Pixel>,
        spec: CanvasSpec,
        picture: Picture,
    },
}

struct PictureFile {
    name: String,
    frames: Box<Frames>,
    /// The frame rate at which merged frames are split.
    fps: Option<f64>,
    /// The number of times that the current frame has been repeated.
    repeats: u32,
    has_failed: bool,
}

impl Side {
    /// Opens a drawing at its first frame. If it is a script, `render` renders that frame.
    pub fn open<E: From<Error>>(
        drawing: Drawing,
        options: &RenderOptions,
        render: impl FnOnce(&Script, &RenderOptions) -> Result<Frame, E>,
    ) -> Result<Self, E> {
        let contents = match drawing.0 {
            Kind::Script(script) => {
                let options = RenderOptions { frame: 0, ..options.clone() };
                let current = render(&script, &options)?;
                Contents::Script { script, options, animation: current.animation, current }
            }
            Kind::Picture { name, frames } => Contents::File(PictureFile {
                name,
                frames,
                fps: None,
                repeats: 0,
                has_failed: false,
            }),
            Kind::List(pixels) => {
                let is_far = |it: &&Pixel| i32::try_from(it.x).and(i32::try_from(it.y)).is_err();
                if let Some(pixel) = pixels.iter().find(is_far) {
                    return Err(
                        Error::new(format!("the listed pixel {pixel} is out of range")).into()
                    );
                }
                let picture = Picture::from_pixels(0, 0, Vec::new());
                Contents::List { pixels, spec: CanvasSpec::default(), picture }
            }
        };
        Ok(Self { contents, frame: 0, frames_given: 1 })
    }

    pub fn picture(&self) -> &Picture {
        match &self.contents {
            Contents::Script { current, .. } => &current.picture,
            Contents::File(file) => file.frames.picture(),
            Contents::List { picture, .. } => picture,
        }
    }

    /// Returns the current frame, with what is known of how it was made.
    pub(super) fn view(&self) -> FrameView<'_> {
        let source = match &self.contents {
            Contents::Script { script, options, .. } => {
                FrameSource::Script(Replay::new(script, options))
            }
            Contents::File(file) => FrameSource::File(file.frames.background),
            Contents::List { pixels, .. } => FrameSource::List(pixels),
        };
        let picture = self.picture();
        let default_spec =
            CanvasSpec { width: picture.width(), height: picture.height(), ..Default::default() };
        FrameView { picture, spec: self.spec().unwrap_or(default_spec), source }
    }

    /// Returns whether the side is a file with a later frame that could not be read.
    pub fn is_unreadable(&self) -> bool {
        matches!(&self.contents, Contents::File(file) if file.has_failed)
    }

    /// Returns the canvas's size and coordinates. A picture file has no coordinates of its own.
    pub(super) fn spec(&self) -> Option<CanvasSpec> {
        match &self.contents {
            Contents::Script { current, .. } => Some(current.spec),
            Contents::File(_) => None,
            Contents::List { spec, .. } => Some(*spec),
        }
    }

    /// Returns the side's script, if it is one, and the options that rendered the current frame.
    pub(super) fn script(&self) -> Option<(&Script, &RenderOptions)> {
        match &self.contents {
            Contents::Script { script, options, .. } => Some((script, options)),
            Contents::File(_) | Contents::List { .. } => None,
        }
    }

    pub fn list(&self) -> Option<&[Pixel]> {
        if let Contents::List { pixels, .. } = &self.contents { Some(pixels) } else { None }
    }

    /// Returns a note if this script draws off its canvas, and a mistake of `other` may hide there.
    /// Between two scripts, a `canvas` statement is taken to choose what matters.
    pub fn off_canvas_note(&self, other: &Self) -> Option<String> {
        let (script, options) = self.script()?;
        let has_default_canvas = self.spec()?.window() == CanvasSpec::default().window();
        if other.list().is_none() && !(has_default_canvas && other.script().is_some()) {
            return None;
        }
        let predicate = off_canvas::describe(&Replay::new(script, options))?;
        Some(format!("`{}` {predicate}", script.source().name()))
    }

    /// Returns a canvas that is large enough for the pixels of two lists.
    pub(super) fn canvas_for(lists: [&[Pixel]; 2]) -> CanvasSpec {
        let pixels = || lists.into_iter().flatten();
        let is_centered = pixels().any(|pixel| pixel.x.min(pixel.y) < 0);
        let side = |coordinate: fn(&Pixel) -> i64| {
            let extent = pixels().map(|pixel| coordinate(pixel).abs()).max().unwrap_or(0);
            ((extent << u8::from(is_centered)) + 1).min(MAX_LIST_SIDE) as u32
        };
        let origin = if is_centered { Origin::Center } else { Origin::TopLeft };
        CanvasSpec { width: side(|it| it.x), height: side(|it| it.y), origin, ..Default::default() }
    }

    /// Draws the side's list, if it is one, in black on a white canvas like `canvas`. Returns the
    /// pixels that fall off the canvas, or `None` if memory runs out.
    pub(super) fn draw_list(&mut self, canvas: CanvasSpec) -> Option<BTreeSet<Pixel>> {
        let mut off_canvas = BTreeSet::new();
        let Contents::List { pixels, spec, picture } = &mut self.contents else {
            return Some(off_canvas);
        };
        *spec = CanvasSpec { background: Color::WHITE, ..canvas };
        *picture = Picture::filled(spec.width, spec.height, spec.background)?;
        let window = spec.window();
        for &pixel in &*pixels {
            let (column, row) = spec.cell_of(pixel);
            if window.contains(pixel) {
                picture.pixels_mut()[(row * i64::from(spec.width) + column) as usize] =
                    Color::BLACK;
            } else {
                off_canvas.insert(pixel);
            }
        }
        Some(off_canvas)
    }

    /// Returns the number of frames in the script or the file, where a merged frame counts once.
    pub fn stored_frames(&self) -> u32 {
        match &self.contents {
            Contents::Script { animation, .. } => animation.map_or(1, |it| it.frames),
            Contents::File(file) => file.frames.count(),
            Contents::List { .. } => 1,
        }
    }

    /// Returns the number of frames given so far, plus those still stored.
    pub(super) fn frame_count(&self) -> u32 {
        self.frames_given + self.stored_frames() - 1 - self.frame
    }

    pub(super) fn fps(&self) -> Option<f64> {
        match &self.contents {
            Contents::Script { animation, .. } => animation.map(|animation| animation.fps),
            Contents::File(file) => Some(1.0 / file.frames.seconds()).filter(|fps| fps.is_finite()),
            Contents::List { .. } => None,
        }
    }

    /// Makes a file repeat each frame as often as its duration fits this frame rate, since
    /// optimisers merge equal frames into one that lasts longer.
    pub(super) fn split_merged_frames(&mut self, fps: Option<f64>) {
        if let Contents::File(file) = &mut self.contents {
            file.fps = fps;
        }
    }

    /// Moves to the next frame, and returns whether there was one.
    pub(super) fn advance<E: From<Error>>(
        &mut self,
        render: impl FnOnce(&Script, &RenderOptions) -> Result<Frame, E>,
    ) -> Result<bool, E> {
        let is_last = self.frame + 1 >= self.stored_frames();
        match &mut self.contents {
            Contents::List { .. } => return Ok(false),
            Contents::File(file) if file.repeats_frame() => file.repeats += 1,
            _ if is_last => return Ok(false),
            Contents::File(file) => {
                let advanced = file.frames.advance();
                file.has_failed = advanced.is_err();
                advanced.map_err(|error| Error::reading(&file.name, &error))?;
                file.repeats = 0;
                self.frame += 1;
            }
            Contents::Script { script, options, current, .. } => {
                self.frame += 1;
                options.frame = self.frame;
                *current = render(script, options)?;
            }
        }
        self.frames_given += 1;
        Ok(true)
    }
}

impl PictureFile {
    /// Returns whether the current frame lasts long enough to be given once more.
    fn repeats_frame(&self) -> bool {
        self.fps.is_some_and(|fps| self.frames.seconds() * fps > f64::from(self.repeats) + 1.5)
    }
}
