//! Draws the warnings and `print` output under the canvas.

use super::text::{self, Line};
use super::{BRIGHT, CHANGED, CHROME};
use crate::base::picture::Picture;
use crate::diagram::DrawTarget;
use crate::preview::layout::Layout;
use crate::preview::messages::Messages;

pub(super) fn draw(screen: &mut Picture, layout: &Layout, messages: &Messages) {
    let warnings = messages.warnings.iter().map(|line| Line::new(line, CHANGED));
    let lines: Vec<_> =
        warnings.chain(messages.output.iter().map(|it| Line::new(it, BRIGHT))).collect();
    screen.fill(layout.messages, CHROME);
    let inside = layout.messages.grown(-layout.font.width());
    text::draw_lines(screen, inside, layout.font, &lines);
}
