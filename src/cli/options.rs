//! The options that several subcommands have.

use std::time::Duration;

use crate::base::limits;
use crate::lang::options::RenderOptions;

/// The `--timeout` option of every subcommand that runs a script.
#[derive(clap::Args, Clone, Copy)]
pub(super) struct Timeout {
    /// How long one frame may run; 0 lifts the limit [default: 10]
    #[arg(long, value_name = "SECONDS", value_parser = seconds, allow_negative_numbers = true)]
    timeout: Option<Duration>,
}

impl Timeout {
    pub fn limit(self) -> Option<Duration> {
        Some(self.timeout.unwrap_or(limits::RUNNING_TIME)).filter(|limit| !limit.is_zero())
    }

    pub fn options(self, frame: u32) -> RenderOptions {
        RenderOptions { frame, time_limit: self.limit(), host: None }
    }
}

fn seconds(text: &str) -> Result<Duration, &'static str> {
    const YEAR: f64 = 365.0 * 24.0 * 3600.0;
    match text.parse::<f64>() {
        Ok(0.0) => Ok(Duration::ZERO),
        Ok(seconds) if seconds > 0.0 => Ok(Duration::from_secs_f64(seconds.clamp(1e-9, YEAR))),
        _ => Err("give a number of seconds, such as 30 or 0.5, or 0 for no limit"),
    }
}

/// Reads the value of `--frame`.
pub(super) fn frame_number(text: &str) -> Result<u32, &'static str> {
    text.parse().map_err(|_| "give a frame's number; the first frame is 0")
}
