//! What the caller chooses for a run.

use std::sync::Arc;
use std::time::Duration;

use crate::base::cancel::{CancelToken, Host};
use crate::base::limits;

/// Which frame to render, and for how long to try.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct RenderOptions {
    /// The value of `frame`. The default is 0.
    pub frame: u32,
    /// How long the run may take. The default is ten seconds; `None` lifts the limit.
    pub time_limit: Option<Duration>,
    /// The host, which tells the time and may cancel the run. The default is the system's clock.
    pub host: Option<Arc<dyn Host>>,
}

impl Default for RenderOptions {
    fn default() -> Self {
        Self { frame: 0, time_limit: Some(limits::RUNNING_TIME), host: None }
    }
}

impl RenderOptions {
    pub(crate) fn cancel_token(&self) -> CancelToken {
        CancelToken::new(self.time_limit, self.host.clone())
    }
}

/// Parses a time limit in seconds, where 0 stands for none.
pub(crate) fn parse_seconds(text: &str) -> Result<Duration, &'static str> {
    const YEAR: f64 = 365.0 * 24.0 * 3600.0;
    match text.parse::<f64>() {
        Ok(0.0) => Ok(Duration::ZERO),
        Ok(seconds) if seconds > 0.0 => Ok(Duration::from_secs_f64(seconds.clamp(1e-9, YEAR))),
        _ => Err("give a number of seconds, such as 30 or 0.5, or 0 for no limit"),
    }
}
