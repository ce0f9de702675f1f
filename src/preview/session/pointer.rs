//! Applies the pointer, its buttons and its wheel to a session.

use std::time::{Duration, Instant};

use super::Session;
use crate::base::geometry::Point;
use crate::debug::controls::{Handle, Slider};
use crate::inspect::{Command, Move};
use crate::lang::input::{InputEvent, Key};
use crate::lang::parameter::ParameterValue;
use crate::preview::action::Action;
use crate::preview::layout::Layout;
use crate::preview::view::point_at;
use crate::preview::widgets::{ControlPanel, TimelineBar, Track, Widget, knob_radius};

/// The pointer may move by this many dots during a click.
const CLICK_TOLERANCE: i64 = 3;
/// The longest that a double click takes from its first release to its second press.
const DOUBLE_CLICK: Duration = Duration::from_millis(400);

type Dot = (i64, i64);

/// What the left button is dragging.
#[derive(Clone, Copy)]
#[expect(clippy::large_enum_variant, reason = "a session holds only one")]
pub(super) enum Drag {
    /// The button is up.
    Idle,
    /// The button went down on the canvas at this dot, and the pointer has stayed near it.
    Click(Dot),
    Pan,
    /// A point's handle. The layout is frozen, or a new warning would move the canvas from under
    /// the pointer.
    Handle {
        handle: Handle,
        from: Point,
        layout: Layout,
    },
    Slider {
        index: usize,
        slider: Slider,
        track: Track,
    },
    /// The press went to the script, and so does the rest of the drag.
    Script,
    ScrollBar,
    Frames,
    Steps,
    /// The press has had its whole effect, so the rest of the drag does nothing.
    Ignored,
}

/// A click that may yet be the first half of a double click.
#[derive(Clone, Copy)]
pub(super) struct Click {
    dot: Dot,
    pixel: Option<(u32, u32)>,
    due: Instant,
}

impl Session {
    /// Moves the pointer to a dot, perhaps outside the window. The middle button pans wherever it
    /// is.
    pub(in crate::preview) fn move_pointer(
        &mut self,
        dot: Option<Dot>,
        is_middle_down: bool,
        now: Instant,
    ) {
        if dot == self.pointer {
            return;
        }
        let mut from = self.pointer;
        let hovered_pixel = self.hovered_pixel();
        let handle = self.active_handle();
        self.pointer = dot;
        if let Some(to) = dot {
            if let Drag::Click(start) = self.drag
                && is_far(start, to)
            {
                self.drag = Drag::Pan;
                from = Some(start);
            }
            if let (Some(from), Some(snapshot)) = (from, self.driver.shown())
                && (is_middle_down || matches!(self.drag, Drag::Pan))
            {
                self.view.pan((to.0 - from.0, to.1 - from.1), &snapshot.spec, &self.layout());
                self.needs_redraw = true;
            }
            self.drag_to(to, now);
            self.send_pointer();
        }
        self.has_pointer_moved |= self.hovered_pixel() != hovered_pixel;
        self.needs_redraw |= self.active_handle() != handle;
    }

    /// Presses or releases the left button.
    pub(in crate::preview) fn set_left_button(&mut self, is_down: bool, now: Instant) {
        match (self.drag, is_down) {
            (Drag::Idle, true) => {
                self.drag = self.pointer.map_or(Drag::Ignored, |dot| self.begin_drag(dot, now));
            }
            (_, true) | (Drag::Idle, false) => return,
            (Drag::Click(dot), false) if !self.shows_help => {
                let may_be_double = self.driver.controls().is_some_and(|it| it.has_list());
                let due = if may_be_double { now + DOUBLE_CLICK } else { now };
                self.click = Some(Click { dot, pixel: self.hovered_pixel(), due });
                self.drag = Drag::Idle;
                self.finish_click(now);
            }
            (Drag::Script, false) => {
                self.send_input(InputEvent::Up(Key::MOUSE));
                self.drag = Drag::Idle;
            }
            (_, false) => self.drag = Drag::Idle,
        }
        self.needs_redraw |= !matches!(self.drag, Drag::Click(_));
    }

    pub(in crate::preview) fn right_click(&mut self) {
        if let (Drag::Idle, Some(handle)) = (self.drag, self.active_handle()) {
            self.change_values(|controls| controls.remove_point(handle));
        }
    }

    /// Turns the wheel by one notch. That zooms, or in the controls changes a value. If the
    /// controls scroll, only a slider's number takes the wheel.
    pub(in crate::preview) fn turn_wheel(&mut self, is_up: bool, now: Instant) {
        let in_panel = self.pointer.filter(|&(x, y)| self.layout().controls.contains(x, y));
        let (Some((x, y)), Some(control_panel)) = (in_panel, self.control_panel()) else {
            return self.perform(if is_up { Action::ZoomIn } else { Action::ZoomOut }, now);
        };
        let by = if is_up { 1 } else { -1 };
        let row = control_panel.row_at((x, y));
        let is_on_number = row.as_ref().is_some_and(
            |row| matches!(row.widget, Widget::Slider { number, .. } if number.contains(x, y)),
        );
        if !control_panel.scroll_bar.is_empty() && !is_on_number {
            self.first_control = control_panel.shown.start.saturating_add_signed(-by as isize);
            self.needs_redraw = true;
        } else if let Some((index, value)) =
            row.and_then(|it| Some((it.index, it.value_after_nudge(by)?)))
        {
            self.change_values(|controls| controls.set(index, value));
        }
    }

    /// Goes to the step that painted a clicked pixel, once the click is known to be a single one.
    pub(super) fn finish_click(&mut self, now: Instant) {
        let click = self.click.take_if(|click| now >= click.due);
        if let Some((column, row)) = click.and_then(|click| click.pixel) {
            self.perform(Action::step(Move::Pixel(column, row)), now);
        }
    }

    /// Ends any drag of a handle or slider, for when the layout or the parameters have changed.
    pub(super) fn cancel_control_drag(&mut self) {
        if matches!(self.drag, Drag::Handle { .. } | Drag::Slider { .. }) {
            self.drag = Drag::Ignored;
        }
    }

    /// Whether a control or the timeline is being dragged.
    pub(in crate::preview) fn is_dragging_control(&self) -> bool {
        matches!(self.drag, Drag::Handle { .. } | Drag::Slider { .. } | Drag::Frames | Drag::Steps)
    }

    pub(in crate::preview) fn control_panel(&self) -> Option<ControlPanel<'_>> {
        Some(ControlPanel::new(self.driver.controls()?, &self.layout(), self.first_control))
    }

    /// Returns the handle that is being dragged, or that a press would start to drag.
    pub(in crate::preview) fn active_handle(&self) -> Option<Handle> {
        let controls = self.driver.controls()?;
        let viewport = self.viewport()?;
        let layout = self.layout();
        match self.drag {
            Drag::Handle { handle: held, .. } => controls
                .handles()
                .find(|it| (it.parameter, it.index) == (held.parameter, held.index)),
            Drag::Idle if !self.shows_help => {
                let dot = self.pointer.filter(|&(x, y)| layout.canvas_area.contains(x, y))?;
                let dots = (knob_radius(layout.font) * 3 / 2) as f64;
                controls.handle_near(point_at(&viewport, dot), (dots / viewport.scale).max(0.5))
            }
            _ => None,
        }
    }

    fn begin_drag(&mut self, dot: Dot, now: Instant) -> Drag {
        let layout = self.layout();
        let (x, y) = dot;
        let is_double = self.click.take().is_some_and(|first| !is_far(first.dot, dot));
        if self.shows_help {
            return Drag::Click(dot);
        }
        if layout.timeline.contains(x, y) {
            return self.press_timeline(dot, now);
        }
        if layout.controls.contains(x, y) {
            return self.press_control(dot);
        }
        let on_canvas = self.viewport().filter(|_| layout.canvas_area.contains(x, y));
        let Some(from) = on_canvas.map(|viewport| point_at(&viewport, dot)) else {
            return Drag::Ignored;
        };
        let mut handle = self.active_handle();
        if self.driver.takes_input() && handle.is_none() {
            if self.hovered_pixel().is_none() {
                return Drag::Click(dot);
            }
            self.send_pointer();
            self.send_input(InputEvent::Down(Key::MOUSE));
            return Drag::Script;
        }
        if is_double && handle.is_none() {
            self.change_values(|controls| {
                handle = controls.add_point(from);
                handle.is_some()
            });
        }
        handle.map_or(Drag::Click(dot), |handle| Drag::Handle { handle, from, layout })
    }

    fn press_timeline(&mut self, (x, y): Dot, now: Instant) -> Drag {
        let TimelineBar { button, track, .. } = TimelineBar::new(&self.layout());
        if button.contains(x, y) {
            self.perform(Action::Debug(Command::TogglePlay), now);
        }
        if !track.area.contains(x, y) {
            return Drag::Ignored;
        }
        self.drag = if self.last_timeline_frame().is_some() { Drag::Frames } else { Drag::Steps };
        self.drag_to((x, y), now);
        self.drag
    }

    fn press_control(&mut self, (x, y): Dot) -> Drag {
        let Some(control_panel) = self.control_panel() else { return Drag::Ignored };
        if control_panel.scroll_bar.contains(x, y) {
            self.first_control = control_panel.first_control_at(y);
            return Drag::ScrollBar;
        }
        let Some(row) = control_panel.row_at((x, y)) else { return Drag::Ignored };
        let index = row.index;
        let (value, drag) = match (&row.widget, row.value) {
            (&Widget::Slider { slider, track, .. }, &ParameterValue::Number(number))
                if track.area.contains(x, y) =>
            {
                let is_on_knob =
                    (x - track.x_at(slider.share_of(number))).abs() <= track.knob_radius;
                let value = ParameterValue::Number(slider.value_at(track.fraction_at(x)));
                ((!is_on_knob).then_some(value), Drag::Slider { index, slider, track })
            }
            _ => (row.value_after_click((x, y)), Drag::Ignored),
        };
        self.change_values(|controls| value.is_some_and(|value| controls.set(index, value)));
        drag
    }

    fn drag_to(&mut self, (x, y): Dot, now: Instant) {
        let fraction = TimelineBar::new(&self.layout()).track.fraction_at(x);
        match self.drag {
            Drag::Handle { handle, from, .. } => {
                let Some(viewport) = self.viewport() else { return };
                // The handle snaps to the centre of a pixel, which must stay visible.
                let area = self.layout().canvas_area.grown(-(viewport.scale / 2.0).ceil() as i64);
                let dot =
                    (x.min(area.right - 1).max(area.left), y.min(area.bottom - 1).max(area.top));
                self.change_values(|controls| {
                    controls.drag(handle, from, point_at(&viewport, dot))
                });
            }
            Drag::Slider { index, slider, track } => {
                let value = ParameterValue::Number(slider.value_at(track.fraction_at(x)));
                self.change_values(|controls| controls.set(index, value));
            }
            Drag::ScrollBar => {
                self.first_control =
                    self.control_panel().map_or(0, |panel| panel.first_control_at(y));
                self.needs_redraw = true;
            }
            Drag::Frames => {
                let last = self.last_timeline_frame().unwrap_or(0);
                let frame = (fraction * f64::from(last)).round() as u32;
                if self.driver.pending_frame() != Some(frame) {
                    self.driver.send(Command::GoToFrame(frame));
                    self.needs_redraw = true;
                }
            }
            Drag::Steps => self.perform(Action::step(Move::Share(fraction)), now),
            Drag::Idle | Drag::Click(_) | Drag::Pan | Drag::Script | Drag::Ignored => {}
        }
    }
}

fn is_far(from: Dot, to: Dot) -> bool {
    (to.0 - from.0).abs().max((to.1 - from.1).abs()) > CLICK_TOLERANCE
}
