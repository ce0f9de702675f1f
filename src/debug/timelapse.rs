//! Makes a short animation of a picture being drawn.

use super::replay::paint_order::{PaintOrder, observe};
use super::replay::{Replay, ReplayError};
use crate::base::cancel::CancelToken;
use crate::base::picture::{Animation, Picture};
use crate::raster::{Observer, Run, Step};
use crate::render::Canvas;
use crate::render::shape::{Shape, Stopped, Surface};

/// The most frames in which the drawing advances. A scene with no more steps gets one for each.
const MAX_FRAMES: u32 = 125;
/// The frame rates to choose from. Each divides 100, as a GIF's delays are hundredths of a second.
const FRAME_RATES: [u32; 6] = [2, 4, 5, 10, 20, 25];
const TARGET_SECONDS: u32 = 5;

/// An animation of the empty canvas, the drawing in the algorithms' own order, and then a second of
/// the whole picture.
pub(crate) struct Timelapse {
    replay: Replay,
    keyframes: Vec<Keyframe>,
    fps: u32,
}

/// A frame that shows the shapes before `shape`, and the fraction `done / total` of that one.
#[derive(Clone, Copy)]
struct Keyframe {
    shape: u64,
    done: u64,
    total: u64,
}

impl Timelapse {
    pub fn plan(replay: Replay) -> Result<Self, ReplayError> {
        let mut keyframes = match keyframe_for_each_step(&replay)? {
            Some(keyframes) => keyframes,
            None => spread_keyframes(&replay)?,
        };
        if !keyframes.is_empty() {
            keyframes.insert(0, Keyframe { shape: 0, done: 0, total: 1 });
            // The last keyframe is the finished picture, which `play` adds itself.
            keyframes.pop();
        }
        let fast_enough =
            FRAME_RATES.into_iter().find(|fps| fps * TARGET_SECONDS >= keyframes.len() as u32);
        Ok(Self { replay, keyframes, fps: fast_enough.unwrap_or(MAX_FRAMES / TARGET_SECONDS) })
    }

    /// Returns the number of frames that `play` gives, and their rate.
    pub fn animation(&self) -> Animation {
        Animation { frames: self.keyframes.len() as u32 + self.fps, fps: self.fps.into() }
    }

    /// Gives each frame to `show`, and stops at its first error.
    pub fn play<E: From<ReplayError>>(
        &self,
        mut show: impl FnMut(&Picture) -> Result<(), E>,
    ) -> Result<(), E> {
        let mut keyframes = self.keyframes.as_slice();
        let mut index = 0;
        let mut result = Ok(());
        let mut canvas = self.replay.run(&mut |canvas, shape| {
            let due;
            (due, keyframes) =
                keyframes.split_at(keyframes.iter().take_while(|s| s.shape == index).count());
            index += 1;
            paint_and_show(canvas, shape, due, &self.replay.cancel, &mut |picture| {
                result = show(picture);
                if result.is_ok() { Ok(()) } else { Err(Stopped::EarlyExit) }
            })
        })?;
        result?;
        let finished = canvas.picture().map_err(ReplayError::from)?;
        (0..self.fps).try_for_each(|_| show(finished))
    }
}

/// Paints a shape, and shows the keyframes that fall within it. Showing them does not count towards
/// the time limit.
fn paint_and_show(
    canvas: &mut Canvas,
    shape: Shape,
    keyframes: &[Keyframe],
    cancel: &CancelToken,
    show: &mut dyn FnMut(&Picture) -> Result<(), Stopped>,
) -> Result<(), Stopped> {
    if keyframes.iter().all(|keyframe| keyframe.done == keyframe.total) {
        canvas.draw(shape)?;
        return keyframes.iter().try_for_each(|_| {
            let picture = canvas.picture()?;
            cancel.with_timer_paused(|| show(picture))
        });
    }
    let before = canvas.picture()?.clone();
    let order = PaintOrder::paint(canvas, &shape)?;
    let after = canvas.picture()?;
    let painting = order.step_at.entries.iter().filter(|&&step| step != 0);
    let (first, last) =
        painting.fold((order.steps, 0), |(first, last), &step| (first.min(step), last.max(step)));
    let hidden_steps = first - 1;
    let visible_steps = u64::from(last.saturating_sub(first) + 1);
    keyframes.iter().try_for_each(|keyframe| {
        // Where a keyframe is planned for each step, it is that step, whether or not it shows.
        let step = if keyframe.total == u64::from(order.steps) {
            keyframe.done as u32
        } else {
            hidden_steps + (visible_steps * keyframe.done).div_ceil(keyframe.total) as u32
        };
        cancel.with_timer_paused(|| show(&order.picture_at(step, &before, after)))
    })
}

/// Returns one keyframe for each step, or `None` if the steps are too many.
fn keyframe_for_each_step(replay: &Replay) -> Result<Option<Vec<Keyframe>>, ReplayError> {
    let mut keyframes = Vec::new();
    let mut index = 0;
    replay.run(&mut |canvas, shape| {
        let mut counter = StepCounter(0);
        observe(canvas, &shape, &mut counter)?;
        let total = u64::from(counter.0.max(1));
        keyframes.extend((1..=total).map(|done| Keyframe { shape: index, done, total }));
        index += 1;
        if keyframes.len() > MAX_FRAMES as usize { Err(Stopped::EarlyExit) } else { Ok(()) }
    })?;
    Ok((keyframes.len() <= MAX_FRAMES as usize).then_some(keyframes))
}

/// Shares the frames out among the shapes by their weights.
fn spread_keyframes(replay: &Replay) -> Result<Vec<Keyframe>, ReplayError> {
    let mut total_weight = 0;
    weigh_shapes(replay, &mut |weight| total_weight += weight)?;
    let frames = u64::from(MAX_FRAMES);
    let mut keyframes = Vec::new();
    let mut index = 0;
    let mut weight_before = 0;
    weigh_shapes(replay, &mut |weight| {
        // Frame n is due when n / frames of the total weight is done.
        let start = weight_before * frames;
        let total = weight * frames;
        let due = (keyframes.len() as u64 + 1..).map(|frame| frame * total_weight - start);
        keyframes.extend(due.take_while(|&done| total > 0 && done <= total).map(|done| Keyframe {
            shape: index,
            done,
            total,
        }));
        index += 1;
        weight_before += weight;
    })?;
    Ok(keyframes)
}

/// Calls `weigh` with each shape's weight: the square root of its pixel count, so that a large fill
/// leaves time for the outlines.
fn weigh_shapes(replay: &Replay, weigh: &mut dyn FnMut(u64)) -> Result<(), ReplayError> {
    replay.run(&mut |canvas, shape| {
        let mut pixels = 0;
        canvas.paint_reporting_spans(&shape, &mut |_, first, last| {
            pixels += last.abs_diff(first) + 1
        })?;
        weigh(pixels.isqrt());
        Ok(())
    })?;
    Ok(())
}

struct StepCounter(u32);

impl Observer for StepCounter {
    fn begin(&mut self, _run: &Run<'_>) {}

    fn step(&mut self, _step: &Step<'_>) {
        self.0 += 1;
    }

    fn is_done(&self) -> bool {
        self.0 > MAX_FRAMES
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::debug::replay::tests::{painted_pixels, render, replay};

    /// Returns every frame, after checking what holds for any timelapse.
    fn frames(text: &str) -> Vec<Picture> {
        let timelapse = Timelapse::plan(replay(text)).unwrap();
        let mut frames = Vec::new();
        let keep = |picture: &Picture| {
            frames.push(picture.clone());
            Ok::<_, ReplayError>(())
        };
        timelapse.play(keep).unwrap();
        let animation = timelapse.animation();
        assert_eq!(frames.len(), animation.frames as usize);
        assert!(f64::from(animation.frames) / animation.fps <= 6.0);
        assert_eq!(frames.last(), Some(&render(text)));
        assert_eq!(painted_pixels(&frames[0]), []);
        frames
    }

    #[test]
    fn a_short_line_gains_a_pixel_in_each_timelapse_frame() {
        let line = [(1, 1), (2, 2), (3, 2), (4, 3), (5, 3), (6, 4), (7, 4), (8, 5)];
        let frames = frames("canvas 10, 7; line (8, 5) to (1, 1)");
        for (count, frame) in frames.iter().enumerate() {
            assert_eq!(painted_pixels(frame), line[..count.min(8)]);
        }
    }

    #[test]
    fn many_shapes_share_the_frames_evenly() {
        let frames =
            frames("canvas 100, 50; for i in 0 to 4999 { point (i % 100, floor(i / 100)) }");
        for (index, frame) in frames.iter().enumerate() {
            assert_eq!(painted_pixels(frame).len(), (index * 40).min(5000));
        }
    }

    #[test]
    fn a_line_of_two_billion_steps_still_grows_in_a_timelapse() {
        let frames = frames("canvas 250, 50; line (-1000000000, -5) to (1000000000, 40)");
        assert!((60..190).contains(&painted_pixels(&frames[63]).len()));
    }

    #[test]
    fn scenes_with_nothing_to_show_still_make_a_timelapse() {
        frames("canvas 4, 4");
        frames("canvas 4, 4; line (9, 9) to (900, 9)");
    }

    #[test]
    fn the_first_error_ends_the_timelapse() {
        let replay = replay("canvas 9, 9; line (0, 0) to (8, 8); point (1, 5)");
        let mut calls = 0;
        let result = Timelapse::plan(replay).unwrap().play(|_| {
            calls += 1;
            Err(std::io::Error::other("full"))
        });
        assert_eq!((result.unwrap_err().to_string().as_str(), calls), ("full", 1));
    }
}
