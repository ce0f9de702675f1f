//! What the pointer, its buttons and its wheel do to a session.

use std::time::{Duration, Instant};

use super::{Claims, Session};
use crate::base::geometry::Point;
use crate::debug::controls::{Handle, Slider};
use crate::inspect::{Command, Move};
use crate::lang::parameter::ParameterValue;
use crate::preview::action::Action;
use crate::preview::view::point_at;
use crate::preview::widgets::{Form, Track, Transport, Widget, knob_radius};

/// A hand moves the pointer by up to this many dots in a click.
const CLICK_SLACK: i64 = 3;
/// The longest that a double click takes from its first release to its second press.
const DOUBLE_CLICK: Duration = Duration::from_millis(400);

type Dot = (i64, i64);

/// What the left button has hold of.
#[derive(Clone, Copy)]
pub(super) enum Grip {
    Up,
    /// The canvas, since the pointer was at this dot. It has not gone far.
    Click(Dot),
    Pan,
    /// The layout is held too, or a new warning would move the canvas from under the pointer.
    Handle {
        handle: Handle,
        from: Point,
        claims: Claims,
    },
    Slider {
        index: usize,
        slider: Slider,
        track: Track,
    },
    ScrollBar,
    Frames,
    Steps,
    /// Something that a press alone works.
    Spent,
}

/// A click that may yet be the first half of a double click.
#[derive(Clone, Copy)]
pub(super) struct Click {
    at: Dot,
    pixel: Option<(u32, u32)>,
    due: Instant,
}

impl Session {
    /// The pointer is at a dot, perhaps outside the window. The middle button pans wherever it is.
    pub(in crate::preview) fn point(
        &mut self,
        at: Option<Dot>,
        is_middle_down: bool,
        now: Instant,
    ) {
        if at == self.pointer {
            return;
        }
        let (mut from, pointed, handle) = (self.pointer, self.pointed(), self.active_handle());
        self.pointer = at;
        if let Some(to) = at {
            if let Grip::Click(start) = self.grip
                && is_far(start, to)
            {
                (self.grip, from) = (Grip::Pan, Some(start));
            }
            if let (Some(from), Some(snapshot)) = (from, self.driver.shown())
                && (is_middle_down || matches!(self.grip, Grip::Pan))
            {
                self.view.pan((to.0 - from.0, to.1 - from.1), &snapshot.spec, &self.layout());
                self.is_stale = true;
            }
            self.drag_to(to, now);
        }
        self.has_pointer_moved |= self.pointed() != pointed;
        self.is_stale |= self.active_handle() != handle;
    }

    /// Whether the left button is down.
    pub(in crate::preview) fn hold_button(&mut self, is_down: bool, now: Instant) {
        match (self.grip, is_down) {
            (Grip::Up, true) => {
                self.grip = self.pointer.map_or(Grip::Spent, |at| self.take_hold(at, now));
            }
            (_, true) | (Grip::Up, false) => return,
            (Grip::Click(at), false) if !self.shows_help => {
                let may_be_double = self.driver.controls().is_some_and(|it| it.has_list());
                let due = if may_be_double { now + DOUBLE_CLICK } else { now };
                (self.click, self.grip) =
                    (Some(Click { at, pixel: self.pointed(), due }), Grip::Up);
                self.finish_click(now);
            }
            (_, false) => self.grip = Grip::Up,
        }
        self.is_stale |= !matches!(self.grip, Grip::Click(_));
    }

    pub(in crate::preview) fn right_click(&mut self) {
        if let (Grip::Up, Some(handle)) = (self.grip, self.active_handle()) {
            self.adjust(|controls| controls.remove_point(handle));
        }
    }

    /// By one notch. In the panel it changes a value, or scrolls unless it is over a slider's number.
    pub(in crate::preview) fn turn_wheel(&mut self, is_up: bool, now: Instant) {
        let in_panel = self.pointer.filter(|&(x, y)| self.layout().controls.contains(x, y));
        let (Some((x, y)), Some(form)) = (in_panel, self.form()) else {
            return self.perform(if is_up { Action::ZoomIn } else { Action::ZoomOut }, now);
        };
        let (by, row) = (if is_up { 1 } else { -1 }, form.row_at((x, y)));
        let is_on_number = row.as_ref().is_some_and(
            |row| matches!(row.widget, Widget::Slider { number, .. } if number.contains(x, y)),
        );
        if !form.scroll_bar.is_empty() && !is_on_number {
            let first = form.shown.start.saturating_add_signed(-by as isize);
            (self.first_row, self.is_stale) = (first, true);
        } else if let Some((index, value)) = row.and_then(|it| Some((it.index, it.nudged(by)?))) {
            self.adjust(|controls| controls.set(index, value));
        }
    }

    /// A click goes to the painting of its pixel, once it is known to be a single one.
    pub(super) fn finish_click(&mut self, now: Instant) {
        let click = self.click.take_if(|click| now >= click.due);
        if let Some((column, row)) = click.and_then(|click| click.pixel) {
            self.perform(Action::step(Move::Pixel(column, row)), now);
        }
    }

    /// Ends a drag of a control that may no longer be where or what it was.
    pub(super) fn let_go(&mut self) {
        if matches!(self.grip, Grip::Handle { .. } | Grip::Slider { .. }) {
            self.grip = Grip::Spent;
        }
    }

    /// Whether a control or the timeline is being dragged.
    pub(in crate::preview) fn is_adjusting(&self) -> bool {
        matches!(self.grip, Grip::Handle { .. } | Grip::Slider { .. } | Grip::Frames | Grip::Steps)
    }

    pub(in crate::preview) fn form(&self) -> Option<Form<'_>> {
        Some(Form::new(self.driver.controls()?, &self.layout(), self.first_row))
    }

    /// The one that is being dragged, or that a press would take hold of.
    pub(in crate::preview) fn active_handle(&self) -> Option<Handle> {
        let (controls, viewport, layout) =
            (self.driver.controls()?, self.viewport()?, self.layout());
        match self.grip {
            Grip::Handle { handle: held, .. } => controls
                .handles()
                .find(|it| (it.parameter, it.index) == (held.parameter, held.index)),
            Grip::Up if !self.shows_help => {
                let at = self.pointer.filter(|&(x, y)| layout.canvas_area.contains(x, y))?;
                let dots = (knob_radius(layout.lettering) * 3 / 2) as f64;
                controls.handle_near(point_at(&viewport, at), (dots / viewport.scale).max(0.5))
            }
            _ => None,
        }
    }

    fn take_hold(&mut self, at: Dot, now: Instant) -> Grip {
        let (layout, (x, y)) = (self.layout(), at);
        let is_double = self.click.take().is_some_and(|first| !is_far(first.at, at));
        if self.shows_help {
            return Grip::Click(at);
        }
        if layout.timeline.contains(x, y) {
            return self.take_timeline(at, now);
        }
        if layout.controls.contains(x, y) {
            return self.take_control(at);
        }
        let on_canvas = self.viewport().filter(|_| layout.canvas_area.contains(x, y));
        let Some(from) = on_canvas.map(|viewport| point_at(&viewport, at)) else {
            return Grip::Spent;
        };
        let mut handle = self.active_handle();
        if is_double && handle.is_none() {
            self.adjust(|controls| {
                handle = controls.add_point(from);
                handle.is_some()
            });
        }
        let claims = self.claims();
        handle.map_or(Grip::Click(at), |handle| Grip::Handle { handle, from, claims })
    }

    fn take_timeline(&mut self, (x, y): Dot, now: Instant) -> Grip {
        let Transport { button, track, .. } = Transport::new(&self.layout());
        if button.contains(x, y) {
            self.perform(Action::Debug(Command::TogglePlay), now);
        }
        if !track.area.contains(x, y) {
            return Grip::Spent;
        }
        self.grip = if self.last_timeline_frame().is_some() { Grip::Frames } else { Grip::Steps };
        self.drag_to((x, y), now);
        self.grip
    }

    fn take_control(&mut self, (x, y): Dot) -> Grip {
        let Some(form) = self.form() else { return Grip::Spent };
        if form.scroll_bar.contains(x, y) {
            self.first_row = form.first_at(y);
            return Grip::ScrollBar;
        }
        let Some(row) = form.row_at((x, y)) else { return Grip::Spent };
        let index = row.index;
        let (value, grip) = match (&row.widget, row.value) {
            (&Widget::Slider { slider, track, .. }, &ParameterValue::Number(number))
                if track.area.contains(x, y) =>
            {
                let is_on_knob =
                    (x - track.x_at(slider.share_of(number))).abs() <= track.knob_radius;
                let value = ParameterValue::Number(slider.value_at(track.share_at(x)));
                ((!is_on_knob).then_some(value), Grip::Slider { index, slider, track })
            }
            _ => (row.clicked((x, y)), Grip::Spent),
        };
        self.adjust(|controls| value.is_some_and(|value| controls.set(index, value)));
        grip
    }

    fn drag_to(&mut self, (x, y): Dot, now: Instant) {
        let along = Transport::new(&self.layout()).track.share_at(x);
        match self.grip {
            Grip::Handle { handle, from, .. } => {
                let Some(viewport) = self.viewport() else { return };
                // A handle that left this area could not be seen, and it is in mid-pixel.
                let area = self.layout().canvas_area.grown(-(viewport.scale / 2.0).ceil() as i64);
                let at =
                    (x.min(area.right - 1).max(area.left), y.min(area.bottom - 1).max(area.top));
                self.adjust(|controls| controls.drag(handle, from, point_at(&viewport, at)));
            }
            Grip::Slider { index, slider, track } => {
                let value = ParameterValue::Number(slider.value_at(track.share_at(x)));
                self.adjust(|controls| controls.set(index, value));
            }
            Grip::ScrollBar => {
                let first = self.form().map_or(0, |form| form.first_at(y));
                (self.first_row, self.is_stale) = (first, true);
            }
            Grip::Frames => {
                let last = self.last_timeline_frame().unwrap_or(0);
                let frame = (along * f64::from(last)).round() as u32;
                if self.driver.pending_frame() != Some(frame) {
                    self.driver.send(Command::GoToFrame(frame));
                    self.is_stale = true;
                }
            }
            Grip::Steps => self.perform(Action::step(Move::Share(along)), now),
            Grip::Up | Grip::Click(_) | Grip::Pan | Grip::Spent => {}
        }
    }
}

fn is_far(from: Dot, to: Dot) -> bool {
    (to.0 - from.0).abs().max((to.1 - from.1).abs()) > CLICK_SLACK
}
