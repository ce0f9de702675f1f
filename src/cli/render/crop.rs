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
    /// To what was drawn.
    Auto,
    /// In the script's coordinates, with both corners.
    To(PixelRect),
}

impl FromStr for Crop {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        let corner = |text: &str| {
            let (x, y) =
                text.trim().trim_start_matches('(').trim_end_matches(')').split_once(',')?;
            let whole = |text: &str| text.trim().parse::<i32>().ok().map(i64::from);
            Some(Pixel::new(whole(x)?, whole(y)?))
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
    /// The columns and rows to keep of `shown`, which is the frame with this number.
    pub fn area(
        self,
        runner: &Runner,
        (number, shown): (u32, &Frame),
        timeout: Timeout,
        notes: &mut Vec<String>,
    ) -> Result<Area, Failure> {
        let (name, whole) = (runner.source().name(), Area::of(&shown.picture));
        let Self::To(window) = self else {
            let drawn = drawn(runner, number, &shown.picture, timeout);
            let drawn =
                drawn.map(|drawn| drawn.intersection(whole)).filter(|drawn| !drawn.is_empty());
            notes.extend(drawn.is_none().then(|| format!("`{name}` shows nothing to crop to")));
            return Ok(drawn.unwrap_or(whole));
        };
        let wanted = Area::of_window(&shown.spec, window);
        let kept = wanted.intersection(whole);
        let PixelRect { min, max } = shown.spec.window();
        if kept.is_empty() {
            return Err(Failure::new(format!("`--crop` lies off the canvas of `{name}`"))
                .with_hint(format!("its pixels run from {min} to {max}")));
        }
        if kept != wanted {
            let PixelRect { min, max } = kept.window(&shown.spec);
            notes.push(format!(
                "`--crop` reaches off the canvas of `{name}`, so it is {min} to {max}"
            ));
        }
        Ok(kept)
    }
}

/// Over all frames, so that they line up. A frame that fails is reported when it is written.
fn drawn(runner: &Runner, number: u32, shown: &Picture, timeout: Timeout) -> Option<Area> {
    let ink = |frame, picture: &Picture| {
        Some(Area::of_foreground(picture, background(&runner.replay(frame)).ok()?))
    };
    let others = (0..runner.frame_count()).filter(|&frame| frame != number).map_while(|frame| {
        ink(frame, &runner.script.render(&timeout.options(frame), |_| {}).ok()?.picture)
    });
    others.chain(ink(number, shown)).flatten().reduce(Area::union)
}
