//! What a comparison found, and how that is told to people and to programs.

use std::collections::BTreeSet;

use serde_json::{Value, json};

use crate::base::color::Color;
use crate::base::geometry::{Pixel, PixelRect};
use crate::base::picture::Picture;
use crate::debug::replay::ReplayError;
use crate::lang::diagnostic::counted;
use crate::lang::diagnostic::printable;

/// Each pair has the first side's value, and then the second's.
#[derive(Default)]
pub(in crate::cli) struct Findings {
    /// In frames.
    pub lengths: [u32; 2],
    /// Of the first frame that differs, or else of the last.
    pub sizes: [(u32, u32); 2],
    pub compared: u32,
    pub differing: u32,
    /// The first frame that differs.
    pub frame: u32,
    /// How it does, unless in size.
    pub pixels: Option<Pixels>,
    /// The pixels of a list that lie off the canvas, and that the other side has not there.
    pub outside: [BTreeSet<Pixel>; 2],
    /// Whether a pixel differs that no tie accounts for.
    pub has_more_than_ties: bool,
    /// How many pixels differ at ties that were accepted.
    pub excused: u64,
    /// That frame as each side has it, and between them the difference.
    pub panels: Option<Picture>,
}

/// Pixels go by the names that a script gives them.
pub(in crate::cli) struct Pixels {
    pub count: u64,
    pub bounds: PixelRect,
    pub first: Pixel,
    pub is_upside_down: bool,
    /// What each side has at the first.
    pub colors: [Color; 2],
    pub blames: [Blame; 2],
}

pub(in crate::cli) enum Blame {
    File,
    List {
        has_first: bool,
    },
    /// With the first differing pixel that it paints, which may not be the first of all.
    Script(Option<Painted>),
    Unknown(ReplayError),
}

pub(in crate::cli) struct Painted {
    pub pixel: Pixel,
    pub line: usize,
    pub file: String,
    /// The line for people, with its file if that is a used one.
    pub cited: String,
    pub statement: String,
    /// Its place in the order of drawing.
    pub shape: u64,
}

impl Findings {
    pub fn is_same(&self) -> bool {
        self.differing == 0 && self.is_same_but_for_pixels()
    }

    pub fn has_only_ties(&self) -> bool {
        self.differing > 0 && !self.has_more_than_ties && self.is_same_but_for_pixels()
    }

    fn is_same_but_for_pixels(&self) -> bool {
        self.lengths[0] == self.lengths[1] && self.outside.iter().all(BTreeSet::is_empty)
    }

    /// Safe for a terminal, and empty if the sides are the same. `names` is what to call them.
    pub fn lines(&self, names: [&str; 2]) -> Vec<String> {
        let mut lines = self.outline(names);
        lines.extend(self.pixels.iter().flat_map(|pixels| pixels.lines(names)));
        lines.iter().map(|line| printable(line).into_owned()).collect()
    }

    /// What differs besides the pixels on the canvas.
    pub fn outline(&self, names: [&str; 2]) -> Vec<String> {
        let Self { lengths, sizes, compared, differing, frame, .. } = *self;
        let ([a, b], mut lines) = (names, Vec::new());
        if lengths[0] != lengths[1] {
            lines.push(format!(
                "{a} has {}, but {b} has {}",
                counted(lengths[0], "frame"),
                lengths[1]
            ));
        }
        for (name, outside) in names.iter().zip(&self.outside) {
            lines.extend(outside.first().map(|first| {
                let count = counted(outside.len() as u64, "stray pixel");
                format!("{name} has {count} off the canvas; the first is {first}")
            }));
        }
        if differing > 0 && compared > 1 {
            let verb = if differing == 1 { "differs" } else { "differ" };
            lines.push(format!("{differing} of {compared} frames {verb}; in frame {frame}:"));
        }
        if sizes[0] != sizes[1] {
            let [first, second] = sizes.map(|(width, height)| format!("{width} by {height}"));
            lines.push(format!("{a} is {first} pixels, but {b} is {second}"));
        }
        lines
    }

    pub fn json(&self, names: [&str; 2]) -> Value {
        let (pair, pixels) = (|pixel: Pixel| json!([pixel.x, pixel.y]), self.pixels.as_ref());
        let side = |side: usize| {
            let painted = pixels.and_then(|pixels| match &pixels.blames[side] {
                Blame::Script(painted) => painted.as_ref(),
                _ => None,
            });
            json!({
                "name": names[side],
                "width": self.sizes[side].0,
                "height": self.sizes[side].1,
                "frames": self.lengths[side],
                "off_canvas": self.outside[side].len(),
                "color": pixels.map(|pixels| pixels.colors[side].to_string()),
                "painted": painted.map(|Painted { pixel, line, file, statement, .. }| {
                    json!({"pixel": pair(*pixel), "file": file, "line": line, "statement": statement})
                }),
            })
        };
        json!({
            "same": self.is_same(),
            "only_ties": self.has_only_ties(),
            "accepted_at_ties": self.excused,
            "differing_frames": self.differing,
            "frame": (self.differing > 0).then_some(self.frame),
            "differing_pixels": (self.sizes[0] == self.sizes[1]).then(|| pixels.map_or(0, |it| it.count)),
            "bounds": pixels.map(|pixels| [pixels.bounds.min, pixels.bounds.max].map(pair)),
            "first": pixels.map(|pixels| pair(pixels.first)),
            "a": side(0),
            "b": side(1),
        })
    }
}

impl Pixels {
    fn lines(&self, names: [&str; 2]) -> Vec<String> {
        let Self { count, bounds: PixelRect { min, max }, first, .. } = *self;
        let verb = if count == 1 { "differs" } else { "differ" };
        let count = counted(count, "pixel");
        let mut lines = vec![
            format!("{count} {verb}, within {min} to {max}"),
            format!("the first is {first}:"),
        ];
        let mut afterthoughts = Vec::new();
        let width = names.iter().map(|name| name.chars().count()).max().unwrap_or(0);
        for ((name, color), blame) in
            names.iter().zip(self.colors.map(Color::name_or_hex)).zip(&self.blames)
        {
            let words = match blame {
                Blame::File => color,
                Blame::List { has_first } => {
                    if *has_first { "listed" } else { "not listed" }.to_owned()
                }
                // The difference stands, whoever painted it.
                Blame::Unknown(abandoned) => format!("{color}, painter unknown: {abandoned}"),
                Blame::Script(Some(Painted { pixel, cited, statement, .. })) if *pixel == first => {
                    format!("{color}, painted by line {cited}: {statement}")
                }
                Blame::Script(later) => {
                    afterthoughts
                        .extend(later.iter().map(|Painted { pixel, cited, statement, .. }| {
                        format!(
                            "the first that {name} paints is {pixel}, by line {cited}: {statement}"
                        )
                    }));
                    format!("{color}, the background")
                }
            };
            lines.push(format!("  {name:width$}  {words}"));
        }
        lines.append(&mut afterthoughts);
        lines
    }
}
