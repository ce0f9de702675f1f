//! `--crop`: which part of the canvas is written.

use std::str::FromStr;

use crate::base::geometry::{Pixel, PixelRect};
use crate::base::picture::Picture;
use crate::cli::Failure;
use crate::cli::options::Timeout;
use crate::cli::runner::Runner;
use crate::diagram::Area;
use crate::grading::compare::frame::background;
use crate::lang::script::Frame;

#[derive(Clone, Copy)]
pub(super) enum Crop {
    /// Crops to what was drawn.
    Auto,
    /// Crops to a rectangle in the script's coordinates, including both corners.
    To(PixelRect),
}

impl FromStr for Crop {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        let corner = |text: &str| {
            let (x, y) =
                text.trim().trim_start_matches('(').trim_end_matches(')').split_once(',')?;
            let integer = |text: &str| text.trim().parse::<i32>().ok().map(i64::from);
            Some(Pixel::new(integer(x)?, integer(y)?))
        };
        match text.trim().to_lowercase().as_str() {
            "auto" => Some(Self::Auto),
            text => text
                .split_once("to")
                .and_then(|(a, b)| Some(Self::To(PixelRect::between(corner(a)?, corner(b)?)))),
        }
        .ok_or("give `auto`, or two whole corners in quotes, such as \"(20, 10) to (30, 18)\"")
    }
}

impl Crop {
    /// Returns the columns and rows to keep, given one rendered frame and its number.
    pub fn area(
        self,
        runner: &Runner,
        (number, frame): (u32, &Frame),
        timeout: Timeout,
        notes: &mut Vec<String>,
    ) -> Result<Area, Failure> {
        let name = runner.source().name();
        let canvas = Area::of(&frame.picture);
        let Self::To(window) = self else {
            let drawn = drawn_area(runner, number, &frame.picture, timeout);
            let drawn =
                drawn.map(|drawn| drawn.intersection(canvas)).filter(|drawn| !drawn.is_empty());
            if drawn.is_none() {
                notes.push(format!("`{name}` shows nothing to crop to"));
            }
            return Ok(drawn.unwrap_or(canvas));
        };
        let wanted = Area::of_window(&frame.spec, window);
        let kept = wanted.intersection(canvas);
        let PixelRect { min, max } = frame.spec.window();
        if kept.is_empty() {
            return Err(Failure::new(format!("`--crop` lies off the canvas of `{name}`"))
                .with_hint(format!("its pixels run from {min} to {max}")));
        }
        if kept != wanted {
            let PixelRect { min, max } = kept.window(&frame.spec);
            notes.push(format!(
                "`--crop` reaches off the canvas of `{name}`, so it is {min} to {max}"
            ));
        }
        Ok(kept)
    }
}

/// Returns the area that is drawn in any frame, so that the cropped frames line up. `rendered` is
/// the frame with this number. A frame that fails is reported later, when it is written.
fn drawn_area(runner: &Runner, number: u32, rendered: &Picture, timeout: Timeout) -> Option<Area> {
    let foreground = |frame, picture: &Picture| {
        Some(Area::of_foreground(picture, background(&runner.replay(frame)).ok()?))
    };
    let others = (0..runner.frame_count()).filter(|&frame| frame != number).map_while(|frame| {
        foreground(frame, &runner.script.render(&timeout.options(frame), |_| {}).ok()?.picture)
    });
    others.chain(foreground(number, rendered)).flatten().reduce(Area::union)
}
