//! Times the debugger's moves in a script of a million steps, with no window:
//! `cargo bench --bench steps`, or with `-- FILE` for another script.

use std::error::Error;
use std::time::{Duration, Instant};

use scanlang::inspect::{Move, Stepper};
use scanlang::{RenderOptions, Script, Source};

/// Each move counts with its best time in so many walks, which leaves out a busy machine's pauses.
const WALKS: usize = 3;
const PLACES: u32 = 40;
const MOVES: [Move; 7] = [
    Move::PreviousLine,
    Move::NextLine,
    Move::PreviousStep,
    Move::NextStep,
    Move::OutOfCall,
    Move::PreviousLineOverCalls,
    Move::NextLineOverCalls,
];

fn main() -> Result<(), Box<dyn Error>> {
    let file = std::env::args().skip(1).find(|argument| !argument.starts_with("--"));
    let text = file.map_or(Ok(include_str!("own-lines.scan").into()), std::fs::read_to_string)?;
    let script = Script::compile(Source::new("bench", text))?;
    let mut best = walk(&script)?;
    for _ in 1..WALKS {
        for (best, (_, time)) in best.iter_mut().zip(walk(&script)?) {
            best.1 = best.1.min(time);
        }
    }
    for kind in [Move::End].into_iter().chain(MOVES) {
        let mut times: Vec<_> = best.iter().filter(|it| it.0 == kind).map(|it| it.1).collect();
        times.sort();
        let (median, slowest) = (times[times.len() / 2], times[times.len() - 1]);
        println!("{:<24} median {median:>8.1?}   slowest {slowest:>8.1?}", format!("{kind:?}"));
    }
    Ok(())
}

/// Times moves at places all over the run. The first, `End`, includes making the stepper.
fn walk(script: &Script) -> Result<Vec<(Move, Duration)>, Box<dyn Error>> {
    let start = Instant::now();
    let mut stepper = Stepper::new(script, &RenderOptions::default())?;
    let picture = stepper.go(&[Move::End])?.ok_or("there is no moment")?.picture;
    let mut times = vec![(Move::End, start.elapsed())];
    for place in (PLACES..2 * PLACES).rev() {
        stepper.go(&[Move::Pixel(picture.width() / 2, picture.height() * place / (2 * PLACES))])?;
        for next in MOVES {
            for _ in 0..if next == Move::OutOfCall { 1 } else { 5 } {
                let start = Instant::now();
                stepper.go(&[next])?;
                times.push((next, start.elapsed()));
            }
        }
    }
    Ok(times)
}
