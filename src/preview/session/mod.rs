//! The window's state, and the update that takes in finished work and starts more.

mod input;
mod pointer;
mod script_input;

use std::mem;
use std::path::PathBuf;
use std::sync::{Arc, Mutex, PoisonError};
use std::thread::{self, Thread};
use std::time::{Duration, Instant};

use super::action::Action;
use super::driver::{Change, Driver};
use super::layout::Layout;
use super::task::{BackgroundCache, Task, replay_options};
use super::view::View;
use super::{ErrorSummary, LinePrinter, Loader, Saver, SharedRecording, banner};
use crate::base::picture::Picture;
use crate::debug::replay::Replay;
use crate::diagram::{Overlay, Viewport};
use crate::inspect::{Moment, Painter, Painters, Snapshot, StepError};
use pointer::{Click, Drag};

const NOTICE_TIME: Duration = Duration::from_secs(5);
/// Work that takes longer than this is mentioned in the status bar.
const SLOW_THRESHOLD: Duration = Duration::from_millis(300);

/// The window's whole state, which needs no display.
pub(crate) struct Session {
    pub(super) driver: Driver,
    pub(super) view: View,
    pub(super) size: (u32, u32),
    pub(super) speed: f64,
    pub(super) shows_help: bool,
    pub(super) is_closed: bool,
    /// Whether work has been going on for long enough to mention.
    pub(super) is_slow: bool,
    /// A message for the status bar, and when it was given.
    pub(super) notice: Option<(String, Instant)>,
    pointer: Option<(i64, i64)>,
    drag: Drag,
    click: Option<Click>,
    /// When a key that was meant for the script last went down or repeated.
    last_game_key: Option<Instant>,
    /// Whether the pointer last moved while the script took no input.
    has_unsent_move: bool,
    /// The parameter that the panel is scrolled to.
    first_control: usize,
    /// Who painted each pixel, keyed by frame and number of shapes.
    painters: BackgroundCache<(u32, u64), Painters>,
    /// The ideal shapes, keyed by frame, number of shapes and viewport.
    overlay: BackgroundCache<(u32, u64, Viewport), Overlay>,
    print_line: LinePrinter,
    saver: Saver,
    exports: Vec<Task<Result<PathBuf, ErrorSummary>>>,
    pub reloads: Reloads,
    pub recording: SharedRecording,
    busy_since: Option<Instant>,
    /// Actions that wait until the picture that they apply to is ready.
    deferred: Vec<Action>,
    needs_redraw: bool,
    has_pointer_moved: bool,
}

/// The part of the window that has to be drawn again.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Redraw {
    StatusBar,
    Everything,
}

/// Passes new versions of the script to a session, from any thread. Only the latest is kept.
#[derive(Clone)]
pub(crate) struct Reloads {
    latest: Arc<Mutex<Option<Loader>>>,
    window_thread: Thread,
}

impl Reloads {
    pub fn send(&self, loader: Loader) {
        self.replace(Some(loader));
        self.window_thread.unpark();
    }

    fn replace(&self, loader: Option<Loader>) -> Option<Loader> {
        mem::replace(&mut self.latest.lock().unwrap_or_else(PoisonError::into_inner), loader)
    }
}

impl Session {
    /// Creates a session, on the thread that is to show it.
    pub fn new(saver: Saver, print_line: LinePrinter) -> Self {
        Self {
            driver: Driver::new(Instant::now()),
            view: View::default(),
            size: (1, 1),
            speed: 1.0,
            shows_help: false,
            is_closed: false,
            is_slow: false,
            notice: None,
            pointer: None,
            drag: Drag::Idle,
            click: None,
            last_game_key: None,
            has_unsent_move: false,
            first_control: 0,
            painters: BackgroundCache::new(),
            overlay: BackgroundCache::new(),
            print_line,
            saver,
            exports: Vec::new(),
            reloads: Reloads { latest: Arc::default(), window_thread: thread::current() },
            recording: Arc::default(),
            busy_since: None,
            deferred: Vec::new(),
            needs_redraw: true,
            has_pointer_moved: false,
        }
    }

    pub(super) fn layout(&self) -> Layout {
        if let Drag::Handle { layout, .. } = self.drag {
            return layout;
        }
        let parameters = self.driver.controls().map_or(0, |controls| controls.values().len());
        let layout = Layout::new(self.size, self.moment().is_some(), parameters);
        let error = self.driver.blocking_error();
        let banner_lines =
            error.map_or(0, |error| banner::lines(&error, layout.banner_columns()).len());
        layout.with_lines(banner_lines, self.driver.message_lines)
    }

    pub(super) fn viewport(&self) -> Option<Viewport> {
        Some(self.view.viewport(self.driver.shown()?.spec, &self.layout()))
    }

    pub(super) fn moment(&self) -> Option<&Moment> {
        self.driver.shown()?.moment.as_ref()
    }

    /// Returns the canvas as far as it has been drawn.
    pub(super) fn picture(&self) -> Option<&Arc<Picture>> {
        self.driver.shown()?.picture.as_ref()
    }

    pub(super) fn overlay(&self) -> Option<&Overlay> {
        self.overlay.latest().map(|(_, overlay)| overlay)
    }

    /// Returns the column and row under the pointer.
    pub(super) fn hovered_pixel(&self) -> Option<(u32, u32)> {
        let ((x, y), viewport) = self.pointer.zip(self.viewport())?;
        let cell = || (viewport.columns(x, x + 1).start, viewport.rows(y, y + 1).start);
        viewport.shown().contains(x, y).then(cell)
    }

    /// Returns who last painted a column and row, if anyone did, or `None` while that is being
    /// worked out.
    pub(super) fn painter(&self, column: u32, row: u32) -> Option<Option<Painter>> {
        if let Some(progress) = self.moment().and_then(|moment| moment.progress.as_ref())
            && let Some(painter) = progress.painter_at(column, row)
        {
            return Some(Some(painter));
        }
        let (key, painters) = self.painters.latest()?;
        (key == painters_key(self.driver.shown()?)).then(|| painters.at(column, row))
    }

    /// Takes in finished work, starts more, and returns what has to be drawn again.
    pub(super) fn update(&mut self, now: Instant) -> Option<Redraw> {
        if let Some(loader) = self.reloads.replace(None) {
            self.driver.load(loader);
        }
        let canvas_size =
            |driver: &Driver| driver.shown().map(|it| (it.spec.width, it.spec.height));
        let size_before = canvas_size(&self.driver);
        self.finish_click(now);
        let change = self.driver.update(now, self.speed);
        if canvas_size(&self.driver) != size_before {
            self.view.fit();
        }
        match change {
            Some(Change::Controls) => self.cancel_control_drag(),
            Some(Change::Script) => {
                self.painters.clear();
                self.overlay.clear();
            }
            Some(Change::Snapshot) | None => {}
        }
        if let Some(error) = self.driver.take_step_error() {
            self.show_notice(explain(&error), now);
        }
        if change.is_some() {
            self.follow_recording();
            mem::take(&mut self.deferred).into_iter().for_each(|action| self.perform(action, now));
        }
        self.needs_redraw |= change.is_some() | self.painters.update() | self.overlay.update();
        self.request_overlays();
        self.update_notices(now);
        let has_pointer_moved = mem::take(&mut self.has_pointer_moved);
        // In a small window the list of keys lies over the status bar.
        if mem::take(&mut self.needs_redraw) || (has_pointer_moved && self.shows_help) {
            return Some(Redraw::Everything);
        }
        has_pointer_moved.then_some(Redraw::StatusBar)
    }

    /// Requests the ideal shapes and the painters in the background, so that they never delay the
    /// picture.
    fn request_overlays(&mut self) {
        let (Some(snapshot), Some(viewport)) = (self.driver.shown(), self.viewport()) else {
            return;
        };
        let script = snapshot.script.clone();
        let frame = snapshot.frame;
        // Both jobs run the script at least to its first shape, which an endless loop may prevent.
        if snapshot.error.is_some() && self.moment().is_none_or(|moment| moment.shapes == 0) {
            return;
        }
        if self.view.shows_ideal {
            let script = script.clone();
            let shapes = snapshot.shapes_begun();
            self.overlay.request((frame, shapes, viewport), move |cancel| {
                let replay = Replay::new(&script, &replay_options(frame, cancel));
                Overlay::new(&replay, shapes, viewport).ok()
            });
        }
        if self.hovered_pixel().is_some() && !self.is_playing() && !self.is_dragging_control() {
            let (_, shapes) = painters_key(snapshot);
            self.painters.request((frame, shapes), move |cancel| {
                script.painters_after(&replay_options(frame, cancel), shapes).ok()
            });
        }
    }

    fn update_notices(&mut self, now: Instant) {
        for saved in self.exports.iter_mut().filter_map(Task::take_result).collect::<Vec<_>>() {
            let notice = saved.map(|path| format!("Saved {}", path.display()));
            self.show_notice(notice.unwrap_or_else(|error| error.message), now);
        }
        self.exports.retain(Task::is_running);
        self.needs_redraw |=
            self.notice.take_if(|(_, given)| now >= *given + NOTICE_TIME).is_some();

        let is_waiting = self.driver.is_loading() || (self.is_busy() && !self.is_playing());
        self.busy_since = is_waiting.then(|| self.busy_since.unwrap_or(now));
        let is_slow = self.busy_since.is_some_and(|since| now >= since + SLOW_THRESHOLD);
        self.needs_redraw |= is_slow != mem::replace(&mut self.is_slow, is_slow);
    }

    /// Whether an animation or the steps are playing.
    pub(super) fn is_playing(&self) -> bool {
        self.driver.latest().is_some_and(Snapshot::is_playing)
    }

    /// Returns the animation's last frame, if the timeline goes through frames and not through steps.
    pub(super) fn last_timeline_frame(&self) -> Option<u32> {
        let snapshot = self.driver.latest().filter(|snapshot| snapshot.timeline_has_frames())?;
        Some(snapshot.animation?.frames - 1)
    }

    /// Whether any work is under way.
    pub(super) fn is_busy(&self) -> bool {
        self.driver.is_busy()
            || self.painters.is_running()
            || self.overlay.is_running()
            || self.is_saving()
    }

    pub(super) fn is_saving(&self) -> bool {
        !self.exports.is_empty()
    }

    /// Updates until the result of a drag has come, so that the control and the picture are drawn
    /// together.
    pub(super) fn wait_for_drag(&mut self, timeout: Duration) -> Option<Redraw> {
        let start = Instant::now();
        let mut redraw = None;
        while let Some(remaining) = timeout.checked_sub(start.elapsed())
            && self.is_dragging_control()
            && self.driver.is_busy()
        {
            thread::park_timeout(remaining);
            redraw = redraw.max(self.update(Instant::now()));
        }
        redraw
    }

    /// Waits briefly for the ideal shapes, which mostly take no time and would flicker if they came
    /// after the picture.
    pub(super) fn wait_for_overlay(&mut self, timeout: Duration) {
        let start = Instant::now();
        while let Some(remaining) = timeout.checked_sub(start.elapsed())
            && self.overlay.is_running()
        {
            thread::park_timeout(remaining);
            self.overlay.update();
        }
    }

    /// Sleeps until a job ends, a tick is due, or `timeout` has passed.
    pub(super) fn sleep(&self, timeout: Duration) {
        let time_until = |due: Instant| due.saturating_duration_since(Instant::now());
        let tick = self.driver.next_tick(self.speed).filter(|_| !self.driver.is_busy());
        thread::park_timeout(tick.map_or(timeout, time_until).min(timeout));
    }
}

fn explain(error: &StepError) -> String {
    match error {
        StepError::CanvasTooLarge => {
            "Stepping needs a canvas of at most 8,192 by 8,192 pixels.".into()
        }
        StepError::Failed(report) => {
            format!("Cannot step: {}.", ErrorSummary::from(report).message)
        }
    }
}

/// Returns the frame, and how many shapes come before the one that is being stepped through.
fn painters_key(snapshot: &Snapshot) -> (u32, u64) {
    (snapshot.frame, snapshot.shapes_begun().saturating_sub(1))
}
