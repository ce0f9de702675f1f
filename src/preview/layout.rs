//! How the window is shared between the canvas, the panel and the status bar.

use crate::inspect::diagram::{Area, Lettering};

/// The characters across a panel that stands beside the canvas. With more, the default canvas
/// would no longer fit in a new window.
const PANEL_COLUMNS: i64 = 46;
/// The lines of a panel that lies under the canvas, in a window too narrow for the other kind.
const PANEL_LINES: i64 = 9;

#[derive(Clone, Copy)]
pub(super) struct Layout {
    /// Larger in a larger window, which is probably being projected.
    pub lettering: Lettering,
    /// Where the canvas and its labels go.
    pub canvas_area: Area,
    /// Empty unless the user is stepping.
    pub panel: Area,
    pub status: Area,
    /// Above the canvas, for an error, and below it, for warnings and output. Often empty.
    pub banner: Area,
    pub messages: Area,
}

impl Layout {
    pub fn new((width, height): (u32, u32), has_panel: bool) -> Self {
        let (width, height) = (i64::from(width), i64::from(height));
        let lettering = Lettering::of_height((height / 32).min(width / 48));
        let above = Area::new(0, 0, width, (height - lettering.height() * 3 / 2).max(0));
        let status = Area { top: above.bottom, bottom: height, ..above };
        let panel_width = PANEL_COLUMNS * lettering.width();
        let (canvas_area, panel) = if !has_panel {
            (above, Area::default())
        } else if width >= 2 * panel_width && width > height {
            let edge = width - panel_width;
            (Area { right: edge, ..above }, Area { left: edge, ..above })
        } else {
            let lines = (PANEL_LINES * lettering.height()).max(above.bottom * 2 / 5);
            let edge = above.bottom - lines.min(above.bottom / 2);
            (Area { bottom: edge, ..above }, Area { top: edge, ..above })
        };
        Self {
            lettering,
            canvas_area,
            panel,
            status,
            banner: Area::default(),
            messages: Area::default(),
        }
    }

    /// The characters across the banner.
    pub fn columns(&self) -> usize {
        (self.canvas_area.width() / self.lettering.width() - 2).max(1) as usize
    }

    /// Takes room for so many lines from the canvas area, but at most two fifths of it for each.
    pub fn with_lines(self, banner: usize, messages: usize) -> Self {
        let (whole, lettering) = (self.canvas_area, self.lettering);
        let height = |lines: usize| match lines as i64 {
            0 => 0,
            lines => (lines * pitch(lettering) + 2 * lettering.width()).min(whole.height() * 2 / 5),
        };
        let (top, bottom) = (whole.top + height(banner), whole.bottom - height(messages));
        Self {
            banner: Area { bottom: top, ..whole },
            canvas_area: Area { top, bottom, ..whole },
            messages: Area { top: bottom, ..whole },
            ..self
        }
    }
}

/// The distance from one line to the next.
pub(super) fn pitch(lettering: Lettering) -> i64 {
    lettering.height() * 9 / 8
}
