//! Lays out the controls and the timeline, for both drawing and hit testing.

use std::ops::Range;

use super::layout::{Layout, row_height};
use crate::base::number::Number;
use crate::debug::controls::{Controls, Slider};
use crate::diagram::{Area, Font};
use crate::lang::diagnostic::{printable, shortened};
use crate::lang::parameter::{Parameter, ParameterValue};

/// The width in characters of a slider's number.
const NUMBER_COLUMNS: i64 = 7;

/// One parameter's line of the panel.
pub(super) struct Row<'a> {
    pub index: usize,
    pub parameter: &'a Parameter,
    pub value: &'a ParameterValue,
    pub name: Area,
    /// The area to the right of the name.
    pub field: Area,
    pub widget: Widget,
}

pub(super) enum Widget {
    Slider {
        slider: Slider,
        track: Track,
        number: Area,
    },
    Switch,
    /// A button for each choice.
    Buttons(Vec<Area>),
    /// The chosen value between two arrows, when the choices are too many for buttons.
    Arrows {
        previous: Area,
        next: Area,
    },
    /// A value that is only displayed: points are dragged on the canvas, and text is set by a flag.
    Readout,
}

/// A slider's track: the dots that its knob can cover. The knob's middle stops half a knob short of
/// each end.
#[derive(Clone, Copy)]
pub(super) struct Track {
    pub area: Area,
    pub knob_radius: i64,
}

impl Track {
    fn new(area: Area, font: Font) -> Self {
        Self { area, knob_radius: knob_radius(font) }
    }

    pub fn x_at(self, fraction: f64) -> i64 {
        self.area.left + self.knob_radius + (fraction * self.length()).round() as i64
    }

    pub fn fraction_at(self, x: i64) -> f64 {
        ((x - self.x_at(0.0)) as f64 / self.length()).clamp(0.0, 1.0)
    }

    fn length(self) -> f64 {
        (self.area.width() - 2 * self.knob_radius).max(1) as f64
    }
}

/// Returns the radius of a slider's knob and of a point's handle.
pub(super) fn knob_radius(font: Font) -> i64 {
    font.height() * 2 / 5
}

/// The areas of the play button, the timeline and its label.
pub(super) struct TimelineBar {
    pub button: Area,
    pub track: Track,
    pub label: Area,
}

impl TimelineBar {
    pub fn new(&Layout { timeline, font, .. }: &Layout) -> Self {
        let button = Area { right: timeline.left + 3 * font.width(), ..timeline };
        let label = Area { left: timeline.right - 7 * font.width(), ..timeline };
        let track = Area { left: button.right, right: label.left - font.width(), ..timeline };
        Self { button, track: Track::new(track, font), label }
    }
}

/// The panel of controls, scrolled to some row.
pub(super) struct ControlPanel<'a> {
    controls: &'a Controls,
    font: Font,
    inside: Area,
    /// The rows that are visible.
    pub shown: Range<usize>,
    /// The scroll bar's area, which is empty if every row is visible.
    pub scroll_bar: Area,
}

impl<'a> ControlPanel<'a> {
    pub fn new(controls: &'a Controls, layout: &Layout, first: usize) -> Self {
        let font = layout.font;
        let count = controls.values().len();
        let inside = layout.controls.grown(-font.width() / 2);
        let inside = Area { left: inside.left + font.width() / 2, ..inside };
        let fitting = count.min((inside.height() / row_height(font)) as usize);
        let first = first.min(count - fitting);
        let bar = Area { left: inside.right - font.width(), ..inside };
        let (scroll_bar, right) = if fitting < count {
            (bar, bar.left)
        } else {
            (Area::default(), inside.right - font.width() / 2)
        };
        let inside = Area { right, ..inside };
        let shown = first..first + fitting;
        Self { controls, font, inside, shown, scroll_bar }
    }

    pub fn rows(&self) -> impl Iterator<Item = Row<'a>> {
        let font = self.font;
        let height = row_height(self.font);
        let longest = self.controls.values().map(|(it, _)| font.measure(&it.name)).max();
        let edge = self.inside.left + longest.unwrap_or(0).min(self.inside.width() * 2 / 5);
        let all = self.controls.values().enumerate().take(self.shown.end).skip(self.shown.start);
        all.zip(0..).map(move |((index, (parameter, value)), position)| {
            let top = self.inside.top + position * height;
            let area = Area { top, bottom: top + height, ..self.inside };
            let field = Area { left: edge + 2 * font.width(), ..area };
            let widget = Widget::new(parameter, field, font);
            Row { index, parameter, value, name: Area { right: edge, ..area }, field, widget }
        })
    }

    pub fn row_at(&self, (x, y): (i64, i64)) -> Option<Row<'a>> {
        self.rows().find(|row| Area { left: row.name.left, ..row.field }.contains(x, y))
    }

    /// Returns the part of the scroll bar that stands for the visible rows.
    pub fn thumb(&self) -> Area {
        let bar = self.scroll_bar;
        let count = self.controls.values().len().max(1) as i64;
        let y = |row: usize| bar.top + bar.height() * row as i64 / count;
        Area { top: y(self.shown.start), bottom: y(self.shown.end) + 1, ..bar }
    }

    /// Returns the first visible row when the middle of the thumb is at a height.
    pub fn first_control_at(&self, y: i64) -> usize {
        let fraction = (y - self.scroll_bar.top) as f64 / self.scroll_bar.height().max(1) as f64;
        (fraction * self.controls.values().len() as f64 - self.shown.len() as f64 / 2.0).round()
            as usize
    }
}

impl Widget {
    fn new(parameter: &Parameter, field: Area, font: Font) -> Self {
        let width = font.width();
        if let Some(slider) = Slider::of(parameter) {
            let left = field.right - (NUMBER_COLUMNS * width).min(field.width() / 2);
            let track = Track::new(Area { right: left, ..field }, font);
            return Self::Slider { slider, track, number: Area { left, ..field } };
        }
        if parameter.choices.is_empty() {
            let is_switch = matches!(parameter.default, ParameterValue::Boolean(_));
            return if is_switch { Self::Switch } else { Self::Readout };
        }
        let mut right = field.left;
        let buttons = parameter.choices.iter().map(|choice| {
            let left = right;
            right += font.measure(&label(choice)) + width;
            (right <= field.right).then_some(Area { left, right, ..field })
        });
        let arrows = Self::Arrows {
            previous: Area { right: field.left + 3 * width, ..field },
            next: Area { left: field.right - 3 * width, ..field },
        };
        buttons.collect::<Option<_>>().map_or(arrows, Self::Buttons)
    }
}

impl Row<'_> {
    /// Returns the value after a click on a dot of the row. A slider is dragged instead.
    pub fn value_after_click(&self, (x, y): (i64, i64)) -> Option<ParameterValue> {
        match &self.widget {
            Widget::Switch => {
                Some(ParameterValue::Boolean(*self.value == ParameterValue::Boolean(false)))
            }
            Widget::Buttons(buttons) => {
                let chosen = buttons.iter().position(|button| button.contains(x, y));
                Some(self.parameter.choices[chosen?].clone())
            }
            Widget::Arrows { previous, .. } if self.field.contains(x, y) => {
                self.value_after_nudge(if previous.contains(x, y) { -1 } else { 1 })
            }
            Widget::Arrows { .. } | Widget::Slider { .. } | Widget::Readout => None,
        }
    }

    /// Returns the value that lies `by` slider stops or choices on.
    pub fn value_after_nudge(&self, by: i32) -> Option<ParameterValue> {
        if let (Widget::Slider { slider, .. }, &ParameterValue::Number(number)) =
            (&self.widget, self.value)
        {
            return Some(ParameterValue::Number(slider.nudged(number, by)));
        }
        let choices = &self.parameter.choices;
        let current = choices.iter().position(|choice| choice == self.value)? as i64;
        Some(choices[(current + i64::from(by)).rem_euclid(choices.len() as i64) as usize].clone())
    }
}

/// Writes a value on one short line.
pub(super) fn label(value: &ParameterValue) -> String {
    match value {
        ParameterValue::Number(number) => Number(*number).to_string(),
        ParameterValue::Point(point) => point.to_string(),
        ParameterValue::Points(points) if points.len() == 1 => "1 point".to_owned(),
        ParameterValue::Points(points) => format!("{} points", points.len()),
        ParameterValue::Boolean(value) => value.to_string(),
        ParameterValue::Text(text) => printable(&shortened(text, 200)).into_owned(),
    }
}
