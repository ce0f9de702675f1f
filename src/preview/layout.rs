//! Divides the window between the canvas, the panels, the timeline and the status bar.

use crate::diagram::{Area, Font};

/// The width in characters of a panel beside the canvas. With more, the default canvas would no
/// longer fit in a new window.
const PANEL_COLUMNS: i64 = 46;
/// The least height in lines of a panel under the canvas, where the window is too narrow for one
/// beside it.
const PANEL_LINES: i64 = 9;

#[derive(Clone, Copy)]
pub(super) struct Layout {
    /// The size of text, which grows with the window, since a large one is probably being
    /// projected.
    pub font: Font,
    /// Where the canvas and its labels go.
    pub canvas_area: Area,
    /// The parameters' controls. Empty unless the script has parameters.
    pub controls: Area,
    /// The debugger's panel. Empty unless the user is stepping, or the controls leave space below
    /// them.
    pub panel: Area,
    /// The play button and the timeline. Empty in a very low window.
    pub timeline: Area,
    pub status: Area,
    /// The strip above the canvas for an error. Often empty.
    pub banner: Area,
    /// The strip under the canvas for warnings and output. Often empty.
    pub messages: Area,
}

impl Layout {
    pub fn new((width, height): (u32, u32), is_stepping: bool, parameters: usize) -> Self {
        let (width, height) = (i64::from(width), i64::from(height));
        let font = Font::of_height((height / 32).min(width / 48));
        let window = Area::new(0, 0, width, height);
        let row = row_height(font);
        let (above, status) = split(window, row.min(height));
        let (above, timeline) = split(above, if height >= 6 * row { row } else { 0 });
        // It does not depend on stepping, which an error starts, or a dragged slider would move.
        let controls_height =
            |available: i64| controls_height(parameters, available, font).min(above.height());
        let panel_width = PANEL_COLUMNS * font.width();
        let (canvas_area, controls, panel) = if !is_stepping && parameters == 0 {
            (above, Area::default(), Area::default())
        } else if width >= 2 * panel_width && width > height {
            let side = Area { left: width - panel_width, ..above };
            let (controls, panel) = split(side, side.height() - controls_height(side.height() / 2));
            (Area { right: side.left, ..above }, controls, panel)
        } else {
            let (above, controls) = split(above, controls_height(above.height() / 3));
            let lines = (PANEL_LINES * font.height()).max(above.height() * 2 / 5);
            let (canvas_area, panel) =
                split(above, if is_stepping { lines.min(above.height() / 2) } else { 0 });
            (canvas_area, controls, panel)
        };
        Self {
            font,
            canvas_area,
            controls,
            panel,
            timeline,
            status,
            banner: Area::default(),
            messages: Area::default(),
        }
    }

    /// Returns the banner's width in characters.
    pub fn banner_columns(&self) -> usize {
        (self.canvas_area.width() / self.font.width() - 2).max(1) as usize
    }

    /// Takes space for the lines of the banner and the messages from the canvas area, but at most
    /// two fifths of it for each.
    pub fn with_lines(self, banner: usize, messages: usize) -> Self {
        let area = self.canvas_area;
        let font = self.font;
        let height = |lines: usize| match lines as i64 {
            0 => 0,
            lines => (lines * line_height(font) + 2 * font.width()).min(area.height() * 2 / 5),
        };
        let (top, bottom) = (area.top + height(banner), area.bottom - height(messages));
        Self {
            banner: Area { bottom: top, ..area },
            canvas_area: Area { top, bottom, ..area },
            messages: Area { top: bottom, ..area },
            ..self
        }
    }
}

/// Returns the height of as many controls as fit in `available` dots, but of at least one if there
/// are any.
fn controls_height(count: usize, available: i64, font: Font) -> i64 {
    if count == 0 {
        return 0;
    }
    let padding = font.width();
    let rows = ((available - padding) / row_height(font)).clamp(1, count as i64);
    rows * row_height(font) + padding
}

/// Returns the distance from one line of text to the next.
pub(super) fn line_height(font: Font) -> i64 {
    font.height() * 9 / 8
}

/// Returns the height of a control or a bar.
pub(super) fn row_height(font: Font) -> i64 {
    font.height() * 3 / 2
}

/// Splits an area into its upper part and its lowest `height` rows of dots.
fn split(area: Area, height: i64) -> (Area, Area) {
    let edge = area.bottom - height;
    (Area { bottom: edge, ..area }, Area { top: edge, ..area })
}
