//! Times the debugger's moves in a script of a million steps, with no window:
//! `cargo bench --bench steps`, or with `-- FILE` for another script. With `-- --clicks`, it
//! times clicks on the pixels of a hand-written renderer.

use std::error::Error;
use std::time::{Duration, Instant};

use scanlang::inspect::{Command, Debugger, Move, Stepper};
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
    let times_clicks = std::env::args().any(|argument| argument == "--clicks");
    let default = if times_clicks {
        include_str!("own-renderer.scan")
    } else {
        include_str!("own-lines.scan")
    };
    let text = file.map_or(Ok(default.into()), std::fs::read_to_string)?;
    let script = Script::compile(Source::new("bench", text))?;
    if times_clicks {
        return click(&script);
    }
    let mut best = walk(&script)?;
    for _ in 1..WALKS {
        for (best, (_, time)) in best.iter_mut().zip(walk(&script)?) {
            best.1 = best.1.min(time);
        }
    }
    for kind in [Move::End].into_iter().chain(MOVES) {
        report(
            &format!("{kind:?}"),
            best.iter().filter(|it| it.0 == kind).map(|it| it.1).collect(),
        );
    }
    Ok(())
}

fn report(what: &str, mut times: Vec<Duration>) {
    times.sort();
    let (median, slowest) = (times[times.len() / 2], times[times.len() - 1]);
    println!("{what:<24} median {median:>8.1?}   slowest {slowest:>8.1?}");
}

/// Times a plain run, the run that finds the painters, and clicks all over the picture.
fn click(script: &Script) -> Result<(), Box<dyn Error>> {
    let options = RenderOptions::default();
    let [mut plain, mut painters, mut first, mut later] = [const { Vec::new() }; 4];
    for _ in 0..WALKS {
        let mut debugger = Debugger::new(script.clone(), &options);
        let snapshot = timed(&mut plain, || debugger.execute(&[]));
        let picture = snapshot.and_then(|it| it.picture).ok_or("there is no picture")?;
        timed(&mut painters, || script.painters(&options))?;
        for place in 0..PLACES {
            let column = picture.width() * ((place * 17 + 20) % PLACES) / PLACES;
            let row = picture.height() * ((place * 7 + 20) % PLACES) / PLACES;
            let times = if place == 0 { &mut first } else { &mut later };
            timed(times, || debugger.execute(&[Command::Move(Move::Pixel(column, row))]));
        }
    }
    report("a plain run", plain);
    report("the painters", painters);
    report("the first click", first);
    report("a later click", later);
    Ok(())
}

fn timed<T>(times: &mut Vec<Duration>, work: impl FnOnce() -> T) -> T {
    let start = Instant::now();
    let result = work();
    times.push(start.elapsed());
    result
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
