//! Draws the parameters' controls.

use super::shapes::{self, middle_rows};
use crate::base::color::Color;
use crate::base::geometry::Point;
use crate::base::picture::Picture;
use crate::debug::controls::Controls;
use crate::diagram::{Area, DrawTarget, Font};
use crate::lang::parameter::ParameterValue;
use crate::preview::Session;
use crate::preview::layout::Layout;
use crate::preview::text::{self, Line};
use crate::preview::theme::{ACCENT, BRIGHT, CHANGED, CHROME, DIM, FAINT, HIGHLIGHT};
use crate::preview::view::middle_of;
use crate::preview::widgets::{Row, Widget, label};

pub(super) fn draw(screen: &mut Picture, layout: &Layout, session: &Session) {
    let (Some(controls), Some(control_panel)) =
        (session.driver.controls(), session.control_panel())
    else {
        return;
    };
    let panel = layout.controls;
    let font = layout.font;
    if session.moment().is_none() {
        screen.fill(layout.panel, CHROME);
        let inside = layout.panel.grown(-font.width());
        text::draw_lines(screen, inside, font, &hints(controls, session.driver.takes_input()));
    }
    screen.fill(panel, CHROME);
    screen.fill(Area { top: panel.bottom - 1, ..panel }.intersection(panel), HIGHLIGHT);
    let active = session.active_handle().map(|handle| handle.parameter);
    for row in control_panel.rows() {
        let color = if active == Some(row.index) { BRIGHT } else { ACCENT };
        Line::new(&row.parameter.name, color).draw(screen, row.name, font);
        draw_widget(screen, &row, font);
    }
    for (area, color) in [(control_panel.scroll_bar, HIGHLIGHT), (control_panel.thumb(), DIM)] {
        let area = Area { left: area.left + font.width() / 2, ..area };
        shapes::rounded_rect(screen, area, font.width() / 4, color);
    }
}

fn draw_widget(screen: &mut Picture, row: &Row<'_>, font: Font) {
    let field = row.field;
    let height = font.height();
    let text = label(row.value);
    let text_color = if *row.value == row.parameter.default { BRIGHT } else { CHANGED };
    let button = |area: Area| middle_rows(Area { right: area.right - 1, ..area }, height * 6 / 5);
    match &row.widget {
        &Widget::Slider { slider, track, number } => {
            let &ParameterValue::Number(value) = row.value else { return };
            shapes::slider(screen, track, slider.share_of(value));
            let text = fit_number(value, text, text::columns_in(number, font));
            let left = number.left.max(number.right - font.measure(&text));
            Line::new(text, text_color).draw(screen, Area { left, ..number }, font);
        }
        Widget::Switch => {
            let is_on = *row.value == ParameterValue::Boolean(true);
            let slot = middle_rows(Area { right: field.left + height * 9 / 5, ..field }, height);
            shapes::rounded_rect(screen, slot, height / 2, if is_on { ACCENT } else { HIGHLIGHT });
            let x = if is_on { slot.right - height / 2 } else { slot.left + height / 2 };
            let knob = Point::new(x as f64, middle_of(slot).y);
            let color = if is_on { CHROME } else { DIM };
            shapes::disc(screen, knob, height as f64 * 0.35, color);
            let rest = Area { left: slot.right + font.width(), ..field };
            Line::new(text, text_color).draw(screen, rest, font);
        }
        Widget::Buttons(buttons) => {
            for (&area, choice) in buttons.iter().zip(&row.parameter.choices) {
                let (background, text_color) =
                    if choice == row.value { (ACCENT, CHROME) } else { (HIGHLIGHT, DIM) };
                shapes::rounded_rect(screen, button(area), height / 5, background);
                draw_centered(screen, area, &label(choice), font, text_color);
            }
        }
        &Widget::Arrows { previous, next } => {
            shapes::rounded_rect(screen, button(field), height / 5, HIGHLIGHT);
            shapes::arrowhead(screen, previous, -height as f64 / 4.0, ACCENT);
            shapes::arrowhead(screen, next, height as f64 / 4.0, ACCENT);
            let between = Area { left: previous.right, right: next.left, ..field };
            draw_centered(screen, between, &text, font, text_color);
        }
        Widget::Readout => Line::new(text, text_color).draw(screen, field, font),
    }
}

fn draw_centered(screen: &mut Picture, area: Area, text: &str, font: Font, text_color: Color) {
    let left = area.left + (area.width() - font.measure(text)).max(0) / 2;
    Line::new(text, text_color).draw(screen, Area { left, ..area }, font);
}

/// Returns a number's text, rounded if it is too long. Truncating it would give another number.
fn fit_number(value: f64, text: String, columns: usize) -> String {
    let fixed = (0..columns).rev().map(|places| format!("{value:.places$}"));
    let scientific = (0..columns).rev().map(|places| format!("{value:.places$e}"));
    let mut all = [text].into_iter().chain(fixed.filter(|_| value.abs() >= 0.01)).chain(scientific);
    all.find(|text| text.len() <= columns).unwrap_or_default()
}

/// Returns the hints that stand under the controls until the user steps. In live play, the script
/// takes the keys and any click that misses a ring.
fn hints(controls: &Controls, is_live: bool) -> Vec<Line> {
    let has_handles = controls.handles().next().is_some();
    let has_list = controls.has_list();
    let all = [
        (has_handles, "drag", "a ring to move its point"),
        (has_list && !is_live, "double click", "add a point"),
        (has_list, "right click", "remove a point"),
        (!is_live, "T", "the last shape's table"),
        (!is_live, "R", "reset the values"),
        (!is_live, "P", "print them as --set flags"),
    ];
    let hints = all.into_iter().filter(|&(applies, ..)| applies);
    let width = hints.clone().map(|(_, keys, _)| keys.len()).max().unwrap_or(0);
    let line =
        |(_, keys, action)| Line::new(format!("{keys:<width$}  "), DIM).append(action, FAINT);
    hints.map(line).collect()
}

#[cfg(test)]
mod tests {
    #[test]
    fn a_long_number_is_rounded_to_fit() {
        let fitted = |value: f64| super::fit_number(value, value.to_string(), 7);
        let texts = [0.25, -1.0 / 3.0, 123_456_789.0, 0.000_012_345].map(fitted);
        assert_eq!(texts, ["0.25", "-0.3333", "1.235e8", "1.23e-5"]);
    }
}
