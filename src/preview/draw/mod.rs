//! Draws a session.

mod controls;
mod handles;
mod help;
mod highlights;
mod panel;
mod shapes;
mod source;
mod status;
mod table;
mod timeline;
mod variables;

use super::theme::{BACKDROP, CHANGED, DIM};
use super::{Session, banner, messages};
use crate::base::picture::Picture;
use crate::diagram::{self, DrawTarget};
use crate::inspect::Phase;

pub(super) use status::draw as status_bar;
#[cfg(test)]
pub(super) use {
    panel::PanelContent, panel::lines as panel_lines, status::key_mode,
    status::summary as status_summary,
};

/// Draws the whole window on a screen of the session's size.
pub(super) fn window(screen: &mut Picture, session: &Session) {
    let layout = session.layout();
    screen.fill(layout.canvas_area, BACKDROP);
    if let (Some(picture), Some(viewport)) = (session.picture(), session.viewport()) {
        diagram::draw_pixels(screen, &viewport, picture);
        if session.view.shows_grid {
            diagram::draw_grid(screen, &viewport, layout.font, DIM);
        }
        if let Some(overlay) = session.overlay() {
            overlay.draw(screen, &viewport);
        }
        // Between statements, the last step stays highlighted only if it was a `point`.
        let progress = session.moment().and_then(|moment| {
            moment
                .progress
                .as_ref()
                .filter(|it| moment.state.phase == Phase::Drawing || it.pixel.is_some())
        });
        if let Some(progress) = progress {
            highlights::draw(screen, &viewport, progress);
        }
        let cross = progress.and_then(|progress| highlights::rejected_cell(&viewport, progress));
        handles::draw(screen, &layout, &viewport, session, cross.unwrap_or_default());
    }
    if session.driver.takes_input() {
        screen.border(layout.canvas_area, 2, CHANGED);
    }
    if let Some(snapshot) = session.driver.shown() {
        messages::draw(screen, &layout, snapshot);
    }
    panel::draw(screen, &layout, session);
    controls::draw(screen, &layout, session);
    timeline::draw(screen, &layout, session);
    status::draw(screen, &layout, session);
    if let Some(error) = session.driver.blocking_error() {
        banner::draw(screen, &layout, &error);
    }
    if session.shows_help {
        help::draw(screen, &layout);
    }
}
