//! A short film of a picture being drawn.

use super::growth::{Growth, observe};
use super::{Abandoned, Replay};
use crate::base::halt::Halt;
use crate::base::picture::Picture;
use crate::lang::script::Animation;
use crate::raster::{Observer, Run, Step};
use crate::render::Canvas;
use crate::render::shape::{Shape, Stopped, Surface};

/// The frames in which the drawing moves on. A scene with no more steps gets one for each.
const MOST_FRAMES: u32 = 125;
/// Each divides 100, as a GIF's delays are hundredths of a second.
const RATES: [u32; 6] = [2, 4, 5, 10, 20, 25];
const SECONDS: u32 = 5;

/// The empty canvas, the drawing in the algorithms' own order, then a second of the whole picture.
pub(crate) struct Film<'a> {
    replay: Replay<'a>,
    shots: Vec<Shot>,
    fps: u32,
}

/// A frame that shows the shapes before `shape`, and `done` parts in `of` of that one.
#[derive(Clone, Copy)]
struct Shot {
    shape: u64,
    done: u64,
    of: u64,
}

impl<'a> Film<'a> {
    pub fn plan(replay: Replay<'a>) -> Result<Self, Abandoned> {
        let mut shots = match shot_for_each_step(&replay)? {
            Some(shots) => shots,
            None => spread_shots(&replay)?,
        };
        if !shots.is_empty() {
            shots.insert(0, Shot { shape: 0, done: 0, of: 1 });
            // It is the finished picture, which every film ends on.
            shots.pop();
        }
        let fast_enough = RATES.into_iter().find(|fps| fps * SECONDS >= shots.len() as u32);
        Ok(Self { replay, shots, fps: fast_enough.unwrap_or(MOST_FRAMES / SECONDS) })
    }

    /// The number of frames that `play` gives, and their rate.
    pub fn animation(&self) -> Animation {
        Animation { frames: self.shots.len() as u32 + self.fps, fps: self.fps.into() }
    }

    /// Gives each frame to `show`, and stops at its first error.
    pub fn play<E: From<Abandoned>>(
        &self,
        mut show: impl FnMut(&Picture) -> Result<(), E>,
    ) -> Result<(), E> {
        let (mut shots, mut index, mut shown) = (self.shots.as_slice(), 0, Ok(()));
        let mut canvas = self.replay.run(&mut |canvas, shape| {
            let now;
            (now, shots) = shots.split_at(shots.iter().take_while(|s| s.shape == index).count());
            index += 1;
            shoot(canvas, shape, now, self.replay.halt(), &mut |picture| {
                shown = show(picture);
                if shown.is_ok() { Ok(()) } else { Err(Stopped::Satisfied) }
            })
        })?;
        shown?;
        let finished = canvas.picture().map_err(Abandoned::from)?;
        (0..self.fps).try_for_each(|_| show(finished))
    }
}

/// Paints a shape, and shows the shots that fall within it. They are few, and are off the clock.
fn shoot(
    canvas: &mut Canvas,
    shape: Shape,
    shots: &[Shot],
    halt: &Halt,
    show: &mut dyn FnMut(&Picture) -> Result<(), Stopped>,
) -> Result<(), Stopped> {
    if shots.iter().all(|shot| shot.done == shot.of) {
        canvas.draw(shape)?;
        return shots.iter().try_for_each(|_| {
            let picture = canvas.picture()?;
            halt.off_the_clock(|| show(picture))
        });
    }
    let before = canvas.picture()?.clone();
    let growth = Growth::paint(canvas, &shape)?;
    let after = canvas.picture()?;
    let unseen = growth.visible.start() - 1;
    let seen = u64::from(growth.visible.end() - unseen);
    shots.iter().try_for_each(|shot| {
        // Where a shot is planned for each step, it is that step, whether or not it shows.
        let step = if shot.of == u64::from(growth.steps) {
            shot.done as u32
        } else {
            unseen + (seen * shot.done).div_ceil(shot.of) as u32
        };
        halt.off_the_clock(|| show(&growth.picture_at(step, &before, after)))
    })
}

/// `None` if the steps are too many.
fn shot_for_each_step(replay: &Replay<'_>) -> Result<Option<Vec<Shot>>, Abandoned> {
    let (mut shots, mut index) = (Vec::new(), 0);
    replay.run(&mut |canvas, shape| {
        let mut counter = Counter(0);
        observe(canvas, &shape, &mut counter)?;
        let of = u64::from(counter.0.max(1));
        shots.extend((1..=of).map(|done| Shot { shape: index, done, of }));
        index += 1;
        if shots.len() > MOST_FRAMES as usize { Err(Stopped::Satisfied) } else { Ok(()) }
    })?;
    Ok((shots.len() <= MOST_FRAMES as usize).then_some(shots))
}

/// Shares the frames out among the shapes by their weights.
fn spread_shots(replay: &Replay<'_>) -> Result<Vec<Shot>, Abandoned> {
    let mut total = 0;
    weigh_shapes(replay, &mut |weight| total += weight)?;
    let frames = u64::from(MOST_FRAMES);
    let (mut shots, mut index, mut behind) = (Vec::new(), 0, 0);
    weigh_shapes(replay, &mut |weight| {
        // Frame n is due when n / frames of the total weight is done.
        let (start, of) = (behind * frames, weight * frames);
        let due = (shots.len() as u64 + 1..).map(|frame| frame * total - start);
        shots.extend(due.take_while(|&done| of > 0 && done <= of).map(|done| Shot {
            shape: index,
            done,
            of,
        }));
        (index, behind) = (index + 1, behind + weight);
    })?;
    Ok(shots)
}

/// A shape weighs the square root of its pixels, so that a large fill leaves time for the outlines.
fn weigh_shapes(replay: &Replay<'_>, weigh: &mut dyn FnMut(u64)) -> Result<(), Abandoned> {
    replay.run(&mut |canvas, shape| {
        let mut pixels = 0;
        canvas.paint_watched(&shape, &mut |_, first, last| pixels += last.abs_diff(first) + 1)?;
        weigh(pixels.isqrt());
        Ok(())
    })?;
    Ok(())
}

struct Counter(u32);

impl Observer for Counter {
    fn begin(&mut self, _run: &Run<'_>) {}

    fn step(&mut self, _step: &Step<'_>) {
        self.0 += 1;
    }

    fn is_satisfied(&self) -> bool {
        self.0 > MOST_FRAMES
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::inspect::replay::tests::{compile, ink, render};

    /// Every frame, having checked what holds for any film.
    fn frames(text: &str) -> Vec<Picture> {
        let script = compile(text);
        let film = Film::plan(Replay::new(&script, 0)).unwrap();
        let mut frames = Vec::new();
        let keep = |picture: &Picture| {
            frames.push(picture.clone());
            Ok::<_, Abandoned>(())
        };
        film.play(keep).unwrap();
        let animation = film.animation();
        assert_eq!(frames.len(), animation.frames as usize);
        assert!(f64::from(animation.frames) / animation.fps <= 6.0);
        assert_eq!(frames.last(), Some(&render(text)));
        assert_eq!(ink(&frames[0]), []);
        frames
    }

    #[test]
    fn a_short_line_gains_a_pixel_in_each_frame() {
        let line = [(1, 1), (2, 2), (3, 2), (4, 3), (5, 3), (6, 4), (7, 4), (8, 5)];
        let frames = frames("canvas 10, 7; line (8, 5) to (1, 1)");
        for (count, frame) in frames.iter().enumerate() {
            assert_eq!(ink(frame), line[..count.min(8)]);
        }
    }

    #[test]
    fn many_shapes_share_the_frames_evenly() {
        let frames =
            frames("canvas 100, 50; for i in 0 to 4999 { point (i % 100, floor(i / 100)) }");
        for (index, frame) in frames.iter().enumerate() {
            assert_eq!(ink(frame).len(), (index * 40).min(5000));
        }
    }

    #[test]
    fn a_line_of_two_billion_steps_still_grows() {
        let frames = frames("canvas 250, 50; line (-1000000000, -5) to (1000000000, 40)");
        assert!((60..190).contains(&ink(&frames[63]).len()));
    }

    #[test]
    fn scenes_with_nothing_to_show_still_make_a_film() {
        frames("canvas 4, 4");
        frames("canvas 4, 4; line (9, 9) to (900, 9)");
    }

    #[test]
    fn the_first_error_ends_the_film() {
        let script = compile("canvas 9, 9; line (0, 0) to (8, 8); point (1, 5)");
        let mut calls = 0;
        let result = Film::plan(Replay::new(&script, 0)).unwrap().play(|_| {
            calls += 1;
            Err(std::io::Error::other("full"))
        });
        assert_eq!((result.unwrap_err().to_string().as_str(), calls), ("full", 1));
    }
}
