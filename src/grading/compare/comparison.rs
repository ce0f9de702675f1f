//! The result of a comparison, and its description in words.

use std::collections::BTreeSet;

use crate::base::color::Color;
use crate::base::geometry::{Pixel, PixelRect};
use crate::base::picture::Picture;
use crate::lang::diagnostic::{counted, printable};

/// The result of [`compare`](super::compare()): whether two drawings differ, where, and why.
// Each array has the first drawing's value, and then the second's.
#[derive(Clone, Debug, Default)]
pub struct Comparison {
    pub(crate) names: [String; 2],
    pub(crate) frame_counts: [u32; 2],
    /// The width and height of the first frame that differs, or else of the last frame.
    pub(crate) sizes: [(u32, u32); 2],
    pub(crate) compared_frames: u32,
    pub(crate) differing_frames: u32,
    pub(crate) first_differing_frame: u32,
    /// How the first differing frame differs, unless it is in size.
    pub(crate) pixels: Option<PixelDifference>,
    /// The pixels of a list that lie off the canvas, where the other side does not draw them.
    pub(crate) off_canvas: [BTreeSet<Pixel>; 2],
    /// Whether a pixel differs that no tie accounts for.
    pub(crate) differs_beyond_ties: bool,
    /// The number of pixels that differ at ties, and were accepted.
    pub(crate) accepted_at_ties: u64,
    pub(crate) panels: Option<Picture>,
}

/// The pixels that differ in one frame, in the script's coordinates.
#[derive(Clone, Debug)]
pub(crate) struct PixelDifference {
    pub count: u64,
    pub bounds: PixelRect,
    /// The first differing pixel in reading order.
    pub first: Pixel,
    pub is_upside_down: bool,
    /// Each side's colour at `first`.
    pub colors: [Color; 2],
    /// Whether each side has its background at `first`. It is known if only shape counts.
    pub is_unpainted: [bool; 2],
    pub painted_in_first: Option<PaintedCount>,
    pub blames: [Blame; 2],
}

/// How many pixels one side paints, and at how many of those the other side is right.
#[derive(Clone, Copy, Debug)]
pub(crate) struct PaintedCount {
    pub all: u64,
    pub matched: u64,
}

/// What is known of how one side came to have its differing pixels.
#[derive(Clone, Debug)]
pub(crate) enum Blame {
    /// The side is a picture, so nothing is known.
    Picture,
    /// The side is a list, which may or may not hold the first differing pixel.
    List { has_first: bool },
    /// The side is a script. The first differing pixel that it paints may not be the first of all.
    Script(Option<Painter>),
    /// The side is a script whose replay failed, for this reason.
    Unknown(String),
}

/// A differing pixel, and the last statement to paint it.
#[derive(Clone, Debug)]
pub(crate) struct Painter {
    pub pixel: Pixel,
    pub line: usize,
    pub file: String,
    /// The line as a message gives it, with the file's name if the script reached it by `use`.
    pub citation: String,
    pub statement: String,
    /// The shape's index in the order of drawing.
    pub shape: u64,
}

impl Comparison {
    /// Returns whether the drawings are the same under the options of the comparison.
    pub fn is_same(&self) -> bool {
        self.differing_frames == 0 && self.is_same_but_for_pixels()
    }

    /// Returns whether the drawings differ, but would be the same if ties were accepted.
    pub fn differs_only_at_ties(&self) -> bool {
        self.differing_frames > 0 && !self.differs_beyond_ties && self.is_same_but_for_pixels()
    }

    fn is_same_but_for_pixels(&self) -> bool {
        self.frame_counts[0] == self.frame_counts[1]
            && self.off_canvas.iter().all(BTreeSet::is_empty)
    }

    /// Returns how many pixels differ in the first frame that differs, or 0 if no frame does.
    /// Returns `None` if that frame has two sizes.
    pub fn differing_pixels(&self) -> Option<u64> {
        (self.sizes[0] == self.sizes[1]).then(|| self.pixels.as_ref().map_or(0, |it| it.count))
    }

    /// Returns the first differing pixel in reading order, in the script's coordinates.
    pub fn first_pixel(&self) -> Option<Pixel> {
        self.pixels.as_ref().map(|pixels| pixels.first)
    }

    /// Returns one picture of the first frame that differs: each drawing, and between them the
    /// difference. It is drawn only if [`CompareOptions::panels`](super::CompareOptions) is set.
    pub fn panels(&self) -> Option<&Picture> {
        self.panels.as_ref()
    }

    /// Returns the lines that `scan diff` prints. They hold no control characters.
    pub fn describe(&self) -> Vec<String> {
        if self.is_same() {
            return vec![self.describe_match()];
        }
        let names = self.names.each_ref().map(String::as_str);
        let mut lines = self.describe_frames(names);
        if let Some(pixels) = &self.pixels {
            lines.extend(pixels.describe(names));
        }
        lines.iter().map(|line| printable(line).into_owned()).collect()
    }

    fn describe_match(&self) -> String {
        let (width, height) = self.sizes[0];
        let frames = match self.frame_counts[0] {
            1 => String::new(),
            frames => format!("{} of ", counted(frames, "frame")),
        };
        let ties = match self.accepted_at_ties {
            0 => String::new(),
            pixels => format!(", but for {} at ties", counted(pixels, "pixel")),
        };
        format!("no difference in {frames}{width} by {height} pixels{ties}")
    }

    /// Describes all that differs besides the pixels on the canvas: the number and size of the
    /// frames, and pixels off the canvas.
    pub(crate) fn describe_frames(&self, names: [&str; 2]) -> Vec<String> {
        let Self { frame_counts, sizes, compared_frames, differing_frames, .. } = *self;
        let [a, b] = names;
        let mut lines = Vec::new();
        if frame_counts[0] != frame_counts[1] {
            let frames = counted(frame_counts[0], "frame");
            lines.push(format!("{a} has {frames}, but {b} has {}", frame_counts[1]));
        }
        for (name, off_canvas) in names.iter().zip(&self.off_canvas) {
            if let Some(first) = off_canvas.first() {
                let count = counted(off_canvas.len() as u64, "extra pixel");
                lines.push(format!("{name} has {count} off the canvas; the first is {first}"));
            }
        }
        if differing_frames > 0 && compared_frames > 1 {
            let verb = if differing_frames == 1 { "differs" } else { "differ" };
            lines.push(format!(
                "{differing_frames} of {compared_frames} frames {verb}; in frame {}:",
                self.first_differing_frame
            ));
        }
        if sizes[0] != sizes[1] {
            let [first, second] = sizes.map(|(width, height)| format!("{width} by {height}"));
            lines.push(format!("{a} is {first} pixels, but {b} is {second}"));
        }
        lines
    }
}

impl PixelDifference {
    fn describe(&self, names: [&str; 2]) -> Vec<String> {
        let Self { count, bounds: PixelRect { min, max }, first, .. } = *self;
        let verb = if count == 1 { "differs" } else { "differ" };
        let count = counted(count, "pixel");
        let mut lines = vec![
            format!("{count} {verb}, within {min} to {max}"),
            format!("the first is {first}:"),
        ];
        let mut notes = Vec::new();
        let width = names.iter().map(|name| name.chars().count()).max().unwrap_or(0);
        for (side, name) in names.into_iter().enumerate() {
            let color = self.colors[side].name_or_hex();
            let text = match &self.blames[side] {
                Blame::Picture if self.is_unpainted[side] => format!("{color}, the background"),
                Blame::Picture => color,
                Blame::List { has_first: true } => "listed".to_owned(),
                Blame::List { has_first: false } => "not listed".to_owned(),
                Blame::Unknown(reason) => format!("{color}, painter unknown: {reason}"),
                Blame::Script(None) => format!("{color}, the background"),
                Blame::Script(Some(Painter { pixel, citation, statement, .. })) => {
                    let by_line = format!("by line {citation}: {statement}");
                    if *pixel == first {
                        format!("{color}, painted {by_line}")
                    } else {
                        notes.push(format!("the first that {name} paints is {pixel}, {by_line}"));
                        format!("{color}, the background")
                    }
                }
            };
            lines.push(format!("  {name:width$}  {text}"));
        }
        lines.append(&mut notes);
        lines
    }
}
