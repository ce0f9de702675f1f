//! Draws the status bar.

use crate::base::color::Color;
use crate::base::picture::Picture;
use crate::diagram::{Area, DrawTarget};
use crate::lang::source::FileLine;
use crate::preview::Session;
use crate::preview::layout::Layout;
use crate::preview::text::Line;
use crate::preview::theme::{ACCENT, BRIGHT, CHANGED, CHROME, DIM, HIGHLIGHT};
use crate::render::shape::Origin;

/// The most characters that are read of a line of the script, which is more than any window shows.
const SOURCE_CHARACTERS: usize = 300;
/// How many characters of the left side are kept before the right side is dropped.
const MIN_SUMMARY_COLUMNS: usize = 48;

pub(in crate::preview) fn draw(screen: &mut Picture, layout: &Layout, session: &Session) {
    let bar = layout.status;
    let font = layout.font;
    screen.fill(bar, CHROME);
    screen.fill(Area { bottom: bar.top + 1, ..bar }, HIGHLIGHT);
    let margin = font.width();
    let mut area = Area { left: margin, right: bar.right - margin, ..bar };
    if session.reads_input() {
        let mode = key_mode(session);
        mode.draw(screen, area, font);
        area.left += (mode.columns() as i64 + 2) * margin;
    }
    if let Some(color) = hovered_color(session).filter(|_| session.notice.is_none()) {
        let side = font.height() * 3 / 4;
        let swatch = Area::new(area.left, bar.top + (bar.height() - side) / 2, side, side);
        screen.fill(swatch, color.over(Color::WHITE));
        screen.border(swatch.grown(1), 1, DIM);
        area.left = swatch.right + margin;
    }
    let summary = summary(session);
    let needed = summary.columns().min(if session.notice.is_some() {
        usize::MAX
    } else if session.reads_input() && session.is_playing() {
        // The rest is only a hint, and matters less than the frame and whether it is a replay.
        MIN_SUMMARY_COLUMNS / 2
    } else {
        MIN_SUMMARY_COLUMNS
    });
    let hint = |line: Line| line.append("?", ACCENT).append(" keys", DIM);
    let width = |line: &Line| (line.columns() as i64 + 2) * margin;
    let fits = |line: &Line| width(line) + needed as i64 * margin <= area.width();
    if let Some(right) =
        [hint(playback_and_zoom(session)), hint(Line::default())].into_iter().find(fits)
    {
        right.draw(screen, Area { left: area.right - width(&right) + 2 * margin, ..area }, font);
        area.right -= width(&right);
    }
    summary.draw(screen, area, font);
}

/// Returns the words that say where the keys go, for a script that reads input.
pub(crate) fn key_mode(session: &Session) -> Line {
    let (mode, switch) = if session.driver.takes_input() {
        (Line::new("Keys: script ", CHANGED), " debug")
    } else {
        (Line::new("Keys: debugger ", BRIGHT), " play")
    };
    mode.append("F2", ACCENT).append(switch, DIM)
}

fn hovered_color(session: &Session) -> Option<Color> {
    let (column, row) = session.hovered_pixel()?;
    session.picture()?.get(column, row)
}

/// Returns the left side: a notice, or else the pixel under the pointer, or else the size of the
/// canvas.
pub(crate) fn summary(session: &Session) -> Line {
    if let Some((notice, _)) = &session.notice {
        return Line::new(notice, BRIGHT);
    }
    let Some(snapshot) = session.driver.shown() else { return Line::new("No picture yet", DIM) };
    let Some(((column, row), color)) = session.hovered_pixel().zip(hovered_color(session)) else {
        let origin = match snapshot.spec.origin {
            Origin::TopLeft => "topleft",
            Origin::BottomLeft => "bottomleft",
            Origin::Center => "center",
        };
        let canvas = format!("{} × {}, origin {origin}", snapshot.spec.width, snapshot.spec.height);
        let line = Line::new(canvas, DIM);
        if snapshot.moment.is_some() || session.driver.takes_input() {
            return line;
        }
        return line
            .append(" · ", DIM)
            .append("N", ACCENT)
            .append(" or a click steps through it", DIM);
    };
    let pixel = snapshot.spec.pixel_at(column.into(), row.into());
    let name = color.name().map_or_else(String::new, |name| format!(" {name}"));
    let line = Line::new(format!("{pixel}  {color}{name}  "), BRIGHT);
    match session.painter(column, row) {
        None if session.is_playing() => line.append("pause to see what painted it", DIM),
        None => line,
        Some(None) => line.append("background", DIM),
        Some(Some(painter)) => {
            let source = snapshot.script.source();
            let file_line = FileLine { file: painter.file, line: painter.line };
            let text = source.slice(source.line_span(file_line)).trim_start();
            line.append(
                format!("line {}, {}  ", source.cite_briefly(file_line), painter.algorithm),
                ACCENT,
            )
            .append(text.chars().take(SOURCE_CHARACTERS).collect::<String>(), DIM)
        }
    }
}

/// Returns the right side: what is running or playing, and the zoom.
fn playback_and_zoom(session: &Session) -> Line {
    let mut parts = Vec::new();
    if session.driver.shown().is_some_and(|snapshot| snapshot.error.is_some()) {
        parts.push("stopped by an error".to_owned());
    }
    if session.is_slow {
        parts.push("working...".to_owned());
    }
    if let Some(snapshot) = session.driver.latest() {
        if let Some(animation) = snapshot.animation {
            let last = (animation.frames - 1).to_string();
            parts.push(format!("frame {:>1$} of 0-{last}", snapshot.frame, last.len()));
        }
        if session.reads_input()
            && snapshot.is_playing()
            && !snapshot.takes_input()
            && snapshot.moment.is_none()
        {
            parts.push("replaying".to_owned());
        } else if snapshot.state.is_playing_steps {
            parts.push("playing".to_owned());
        } else if snapshot.animation.is_some() && !snapshot.is_playing() {
            parts.push("paused".to_owned());
        }
    }
    if session.speed > 1.0 {
        parts.push(format!("speed ×{}", session.speed));
    } else if session.speed < 1.0 {
        parts.push(format!("speed ÷{}", 1.0 / session.speed));
    }
    parts.extend(session.viewport().map(|viewport| format!("{:.0}%", viewport.scale * 100.0)));
    Line::new(parts.into_iter().map(|part| part + " · ").collect::<String>(), DIM)
}
