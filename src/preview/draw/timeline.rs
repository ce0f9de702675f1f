//! Draws the play button and the timeline.

use super::shapes::{self, Clipped};
use crate::base::picture::Picture;
use crate::diagram::{Area, DrawTarget};
use crate::inspect::Moment;
use crate::preview::Session;
use crate::preview::layout::Layout;
use crate::preview::text::Line;
use crate::preview::theme::{BRIGHT, CHROME, DIM, HIGHLIGHT};
use crate::preview::view::middle_of;
use crate::preview::widgets::TimelineBar;

pub(super) fn draw(screen: &mut Picture, layout: &Layout, session: &Session) {
    let bar = layout.timeline;
    let font = layout.font;
    if bar.is_empty() {
        return;
    }
    screen.fill(bar, CHROME);
    screen.fill(Area { bottom: bar.top + 1, ..bar }, HIGHLIGHT);
    let TimelineBar { button, track, label } = TimelineBar::new(layout);
    let (unit, fraction) = match (session.last_timeline_frame(), session.driver.latest()) {
        (Some(last), Some(snapshot)) => {
            let frame = session.driver.pending_frame().unwrap_or(snapshot.frame);
            ("frames", f64::from(frame) / f64::from(last.max(1)))
        }
        _ => ("steps", session.moment().map_or(1.0, Moment::share)),
    };
    Line::new(unit, DIM).draw(screen, label, font);
    let mut target = Clipped { screen, bounds: bar };
    let size = track.knob_radius;
    shapes::slider(&mut target, track, fraction);
    if session.is_playing() {
        let middle = middle_of(button).x as i64;
        let rows = shapes::middle_rows(button, 2 * size);
        for left in [middle - size * 3 / 4, middle + size / 4] {
            target.fill(Area { left, right: left + size / 2, ..rows }, BRIGHT);
        }
    } else {
        shapes::arrowhead(&mut target, button, size as f64, BRIGHT);
    }
}
