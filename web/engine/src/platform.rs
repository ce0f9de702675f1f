//! What the engine needs from its surroundings: a worker in the browser, or a test.

use std::sync::Arc;

use scanlang::{Files, Host, RenderOptions};

/// The files that scripts may read, the clock, and a way to report on long work.
#[derive(Clone)]
pub struct Platform {
    pub files: Arc<dyn Files>,
    pub clock: Arc<dyn Host>,
    /// Tells the page how much of the current request is done, from 0 to 1.
    pub report_progress: fn(f64),
}

impl Platform {
    /// Returns the options for rendering a frame under the default time limit.
    pub fn render_options(&self, frame: u32) -> RenderOptions {
        let mut options = RenderOptions::default();
        options.frame = frame;
        options.host = Some(self.clock.clone());
        options
    }
}
