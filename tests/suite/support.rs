//! What many tests need: running a script, and reading its pixels.

use std::collections::BTreeSet;

use proptest::test_runner::{Config, RngSeed};
use scanlang::{Color, Frame, Picture, RenderOptions, Report, Script, Source};

/// Runs a script's first frame.
pub fn try_render(script: &str) -> Result<Frame, Report> {
    Script::compile(Source::new("test.scan", script))?.render(&RenderOptions::default(), |_| {})
}

/// The picture of a script that must have no error.
#[track_caller]
pub fn render(script: &str) -> Picture {
    match try_render(script) {
        Ok(frame) => frame.picture,
        Err(report) => panic!("{report}"),
    }
}

/// The column and row of every pixel that is not white.
pub fn ink(picture: &Picture) -> BTreeSet<(i64, i64)> {
    let width = i64::from(picture.width());
    let cells = (0..).zip(picture.pixels()).filter(|&(_, &color)| color != Color::WHITE);
    cells.map(|(index, _)| (index % width, index / width)).collect()
}

/// Rows of `.` for white, `#` for black and `+` for any other colour.
pub fn art(picture: &Picture) -> Vec<String> {
    let sign = |&color: &Color| match color {
        Color::WHITE => '.',
        Color::BLACK => '#',
        _ => '+',
    };
    picture
        .pixels()
        .chunks(picture.width() as usize)
        .map(|row| row.iter().map(sign).collect())
        .collect()
}

/// The settings of a property test: the same cases on every run, and no files left behind.
pub fn seeded(cases: u32) -> Config {
    Config { cases, rng_seed: RngSeed::Fixed(1965), failure_persistence: None, ..Config::default() }
}

/// The `scan` command, without colour.
pub fn scan() -> assert_cmd::Command {
    let mut command = assert_cmd::Command::new(env!("CARGO_BIN_EXE_scan"));
    command.env("NO_COLOR", "1");
    command
}
