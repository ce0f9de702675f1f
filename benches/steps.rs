//! Times the debugger's moves in a script of a million steps, with no window:
//! `cargo bench --bench steps`, or with `-- FILE` for another script. With `-- --clicks`, it
//! times clicks on the pixels of a hand-written renderer.

use std::error::Error;
use std::time::{Duration, Instant};

use scanlang::inspect::{Command, Debugger, Move};
use scanlang::{RenderOptions, Script, Source};

/// Each move counts with its best time in so many walks, which leaves out a busy machine's pauses.
const WALKS: usize = 3;
const PLACES: u32 = 40;
const MOVES: [(Move, &str); 7] = [
    (Move::PreviousLine, "a line on or back"),
    (Move::NextLine, "a line on or back"),
    (Move::PreviousStep, "a step on or back"),
    (Move::NextStep, "a step on or back"),
    (Move::OutOfCall, "out of a call"),
    (Move::PreviousLineOverCalls, "a line on or back, over calls"),
    (Move::NextLineOverCalls, "a line on or back, over calls"),
];

/// The time that each action took, with the title of its row.
type Times = Vec<(&'static str, Duration)>;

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
    let walk = if times_clicks { click } else { step };
    let mut best = walk(&script)?;
    for _ in 1..WALKS {
        for (best, (_, time)) in best.iter_mut().zip(walk(&script)?) {
            best.1 = best.1.min(time);
        }
    }
    println!("| The library | Median | Slowest |\n|---|--:|--:|");
    while let Some(&(title, _)) = best.first() {
        let row = best.extract_if(.., |it| it.0 == title);
        let mut times: Vec<_> = row.map(|it| it.1.as_secs_f64() * 1000.0).collect();
        times.sort_by(f64::total_cmp);
        let (median, slowest) = (times[times.len() / 2], times[times.len() - 1]);
        println!("| {title} | {median:.1} ms | {slowest:.1} ms |");
    }
    Ok(())
}

/// Returns a debugger that has run the script once, and the picture's width and height.
fn start(script: &Script, times: &mut Times) -> Result<(Debugger, u32, u32), Box<dyn Error>> {
    let mut debugger = Debugger::new(script.clone(), &RenderOptions::default());
    let start = Instant::now();
    let picture = debugger.execute(&[]).and_then(|it| it.picture).ok_or("there is no picture")?;
    times.push(("a plain run", start.elapsed()));
    Ok((debugger, picture.width(), picture.height()))
}

fn time_move(debugger: &mut Debugger, next: Move) -> Duration {
    let start = Instant::now();
    debugger.execute(&[Command::Move(next)]);
    start.elapsed()
}

/// Times clicks all over the picture.
fn click(script: &Script) -> Result<Times, Box<dyn Error>> {
    let mut times = Times::new();
    let (mut debugger, width, height) = start(script, &mut times)?;
    for place in 0..PLACES {
        let column = width * ((place * 17 + 20) % PLACES) / PLACES;
        let row = height * ((place * 7 + 20) % PLACES) / PLACES;
        let title = if place == 0 { "the first click" } else { "a later click" };
        times.push((title, time_move(&mut debugger, Move::Pixel(column, row))));
    }
    Ok(times)
}

/// Times moves at places all over the run.
fn step(script: &Script) -> Result<Times, Box<dyn Error>> {
    let mut times = Times::new();
    let (mut debugger, width, height) = start(script, &mut times)?;
    times.push(("the first step", time_move(&mut debugger, Move::End)));
    for place in (PLACES..2 * PLACES).rev() {
        time_move(&mut debugger, Move::Pixel(width / 2, height * place / (2 * PLACES)));
        for (next, title) in MOVES {
            for _ in 0..if next == Move::OutOfCall { 1 } else { 5 } {
                times.push((title, time_move(&mut debugger, next)));
            }
        }
    }
    Ok(times)
}
