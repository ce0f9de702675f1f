//! Writes a trace as one HTML page for printing. It has no script, and loads no other file.

use std::fmt::Write;

use super::document::{Column, Markup};
use super::listing::changed_parameters;
use crate::base::color::Color;
use crate::base::geometry::{Pixel, PixelRect};
use crate::base::number::widest_integer;
use crate::lang::diagnostic::{printable, shortened};
use crate::lang::script::Script;
use crate::trace::layout::{GAP, PixelGrid};

const GAP_ELEMENT: &str = r#"<span class="gap"></span>"#;

/// The width of the text, and the greatest height of a grid, in millimetres. They fit both A4 and
/// US Letter paper.
const PAGE_WIDTH: f64 = 180.0;
const MAX_GRID_HEIGHT: f64 = 190.0;
const MAX_PIXEL_SIDE: f64 = 4.5;
const LABEL_HEIGHT: f64 = 2.6;
/// The width of a handwritten character, in millimetres.
const HANDWRITING_WIDTH: f64 = 2.2;

/// The usual size of a table's type in points, and the width of a character at a size of one point
/// in millimetres.
const TABLE_FONT_SIZE: f64 = 10.0;
const CHARACTER_WIDTH: f64 = 0.215;
/// A column of text that has more characters than this wraps.
const MAX_UNWRAPPED_WIDTH: usize = 24;
/// A table with more rows than this may be split between pages.
const MAX_UNSPLIT_ROWS: usize = 16;

pub(crate) struct Html {
    /// The script's name and the parameters that were set, which tell one sheet from another.
    title: String,
    is_worksheet: bool,
    /// The start tag of a cell in each column of the latest table.
    cell_tags: Vec<&'static str>,
}

impl Html {
    pub fn new(script: &Script, is_worksheet: bool) -> Self {
        let name = script.source().name();
        // A name such as `<stdin>` is not that of a file.
        let file_name = name.rsplit(['/', '\\']).next().filter(|name| !name.starts_with('<'));
        let mut title = if is_worksheet { "Worksheet" } else { "Trace" }.to_owned();
        if let Some(file_name) = file_name {
            title.extend([": ", file_name]);
        }
        for (_, assignment) in changed_parameters(script) {
            title.extend([", ", &shortened(&assignment, 60)]);
        }
        Self { title: escape(&printable(&title)), is_worksheet, cell_tags: Vec::new() }
    }

    /// Escapes a line of prose, and draws a worksheet's gaps as rules.
    fn prose(&self, text: &str) -> String {
        if self.is_worksheet { escape(text).replace(GAP, GAP_ELEMENT) } else { escape(text) }
    }
}

impl Markup for Html {
    fn opening(&self) -> String {
        let title = &self.title;
        let style = include_str!("html.css");
        let body = match self.is_worksheet {
            true => {
                format!("<body class=\"worksheet\">\n<p class=\"name\">Name: {GAP_ELEMENT}</p>")
            }
            false => "<body>".to_owned(),
        };
        format!(
            "<!DOCTYPE html>\n<html lang=\"en\">\n<head>\n<meta charset=\"utf-8\">\n\
             <meta name=\"viewport\" content=\"width=device-width\">\n<title>{title}</title>\n\
             <style>\n{style}</style>\n</head>\n{body}\n<section>\n<h1>{title}</h1>\n"
        )
    }

    fn closing(&self) -> &'static str {
        "</section>\n</body>\n</html>\n"
    }

    fn statement(&self, line: &str, text: &str) -> String {
        format!(
            "</section>\n<section>\n<h2>Line {}: <code>{}</code></h2>\n",
            escape(line),
            escape(text)
        )
    }

    fn listing(&self, lines: &[String]) -> String {
        format!("<pre>{}</pre>\n", escape(&lines.join("\n")))
    }

    fn algorithm(&self, name: &str, setup: &[String]) -> String {
        let lines: String =
            setup.iter().map(|line| format!("<br>\n{}", self.prose(line))).collect();
        format!("<p>Algorithm: <b>{name}</b>{lines}</p>\n")
    }

    fn sentence(&self, text: String) -> String {
        format!("<p>{}</p>\n", self.prose(&text))
    }

    fn matrix(&self, rows: &[Vec<String>]) -> String {
        let cell = |text: &String| format!("<td>{}</td>", self.prose(text));
        let row =
            |row: &Vec<String>| format!("<tr>{}</tr>\n", String::from_iter(row.iter().map(cell)));
        format!("<table class=\"matrix\">\n{}</table>\n", String::from_iter(rows.iter().map(row)))
    }

    fn table_start(&mut self, columns: &[Column], headings: &[String], row_count: usize) -> String {
        let cell_tag = |column: &Column| match column.has_text {
            true if column.width() > MAX_UNWRAPPED_WIDTH => r#"<td class="text long">"#,
            true => r#"<td class="text">"#,
            false => "<td>",
        };
        self.cell_tags = columns.iter().map(cell_tag).collect();
        let total_width: usize = columns.iter().map(Column::width).sum();
        // Two characters stand for a cell's padding.
        let least_width = |(column, heading): (&Column, &String)| match self.is_worksheet {
            true => heading.trim().chars().count() + 2,
            false => column.width().min(MAX_UNWRAPPED_WIDTH) + 2,
        };
        let least_width: usize = columns.iter().zip(headings).map(least_width).sum();
        let fitting_size = PAGE_WIDTH / (CHARACTER_WIDTH * least_width as f64);
        let mut style = format!("font-size: {:.1}pt", fitting_size.min(TABLE_FONT_SIZE));
        if self.is_worksheet {
            let share = HANDWRITING_WIDTH * total_width as f64 / PAGE_WIDTH;
            style += &format!("; width: {:.0}%", 100.0 * share.min(1.0));
        }
        let class = if row_count <= MAX_UNSPLIT_ROWS { "short" } else { "tall" };
        let mut html = format!("<table class=\"{class}\" style=\"{style}\">\n<thead><tr>");
        for (column, heading) in columns.iter().zip(headings) {
            let attribute = if self.is_worksheet {
                let percent = 100.0 * column.width() as f64 / total_width as f64;
                format!(r#" class="text" style="width: {percent:.1}%""#)
            } else if column.has_text {
                r#" class="text""#.to_owned()
            } else {
                String::new()
            };
            html += &format!("<th{attribute}>{}</th>", escape(heading.trim()));
        }
        html + "</tr></thead>\n<tbody>\n"
    }

    fn row(&self, cells: &[String]) -> String {
        let mut html = "<tr>".to_owned();
        for (tag, cell) in self.cell_tags.iter().zip(cells) {
            // The spaces after a number align its decimal point.
            let text = if *tag == "<td>" { cell.trim_start() } else { cell.trim() };
            html.extend([tag, &*with_unbroken_points(text), "</td>"]);
        }
        html + "</tr>\n"
    }

    fn table_end(&self) -> &'static str {
        "</tbody>\n</table>\n"
    }

    fn pixels(&self, grid: &PixelGrid) -> String {
        grid_html(grid)
    }
}

/// Returns a grid as an `<svg>`, or a `<div>` that says why there is none. It may be empty.
pub(crate) fn grid_html(grid: &PixelGrid) -> String {
    match grid.rounded_bounds() {
        Some(bounds) => svg_grid(grid, bounds),
        None if grid.is_too_large => "<div>This shape is too large for a grid.</div>\n".to_owned(),
        None => String::new(),
    }
}

/// Draws a grid with labelled axes, in a coordinate system whose unit is one pixel.
fn svg_grid(grid: &PixelGrid, PixelRect { min, max }: PixelRect) -> String {
    let (columns, rows) = (max.x - min.x + 1, max.y - min.y + 1);
    let margin = LABEL_HEIGHT * (0.6 * widest_integer(min.y, max.y) as f64 + 2.0);
    let side = ((PAGE_WIDTH - 2.0 * margin) / columns as f64).min(MAX_GRID_HEIGHT / rows as f64);
    let side = side.min(MAX_PIXEL_SIDE);
    let (margin, label) = (margin / side, LABEL_HEIGHT / side);
    let (width, height) = (columns as f64 + 2.0 * margin, rows as f64 + 4.0 * label);
    let mut svg = format!(
        "<svg role=\"img\" aria-label=\"Grid of pixels\" style=\"width: {:.1}mm\" \
         viewBox=\"{:.2} {:.2} {width:.2} {height:.2}\" font-size=\"{label:.2}\">\n",
        width * side,
        -margin,
        -2.0 * label,
    );

    let row_of = |y: i64| if grid.y_grows_upwards { max.y - y } else { y - min.y };
    let has_companions = grid.has_companions();
    let mut square = |x: i64, y: i64, fill: &dyn std::fmt::Display| {
        let (column, row) = (x - min.x, row_of(y));
        _ = writeln!(svg, r#"<rect x="{column}" y="{row}" width="1" height="1" fill="{fill}"/>"#);
    };
    for (pixel, color) in grid.backdrop.iter().filter(|(_, color)| *color != Color::WHITE) {
        square(pixel.x, pixel.y, color);
    }
    // A backdrop's lines are usually black.
    let chosen = if grid.backdrop.is_empty() { "#222" } else { "#7fb0ff" };
    for (x, y) in (min.y..=max.y).flat_map(|y| (min.x..=max.x).map(move |x| (x, y))) {
        let Some(is_chosen) = grid.is_chosen(Pixel::new(x, y)) else { continue };
        square(x, y, &if is_chosen || !has_companions { chosen } else { "#aaa" });
    }
    let verticals = (0..=columns).map(|column| format!("M{column} 0v{rows}"));
    let horizontals = (0..=rows).map(|row| format!("M0 {row}h{columns}"));
    let lines: String = verticals.chain(horizontals).collect();
    _ = writeln!(svg, r##"<path d="{lines}" stroke="#777" stroke-width="{:.3}"/>"##, 0.15 / side);

    let mut text = |x: f64, y: f64, anchor: &str, text: &dyn std::fmt::Display| {
        _ = writeln!(svg, r#"<text x="{x:.2}" y="{y:.2}" text-anchor="{anchor}">{text}</text>"#);
    };
    let interval =
        |extent: f64| [1, 5, 10].into_iter().find(|&it| it as f64 >= extent).unwrap_or(20);
    let x_interval = interval(label * (0.6 * widest_integer(min.x, max.x) as f64 + 0.3));
    let (above, below) = (-label, rows as f64 + label);
    let (x_labels, y_name) = if grid.y_grows_upwards { (below, above) } else { (above, below) };
    for x in (min.x..=max.x).filter(|x| x % x_interval == 0) {
        text((x - min.x) as f64 + 0.5, x_labels, "middle", &x);
    }
    for y in (min.y..=max.y).filter(|y| y % interval(1.1 * label) == 0) {
        text(-0.5 * label, row_of(y) as f64 + 0.5, "end", &y);
    }
    text(columns as f64 + margin, x_labels, "end", &"x");
    text(-0.5 * label, y_name, "end", &"y");
    svg += "</svg>\n";
    if has_companions {
        svg +=
            "<div>The table chooses the black pixels. The grey ones are drawn with them.</div>\n";
    }
    svg
}

/// Escapes a cell, and keeps a list of points from wrapping inside a point.
fn with_unbroken_points(text: &str) -> String {
    if !(text.starts_with('(') && text.contains(") (")) {
        return escape(text);
    }
    let span = |item: &str| format!("<span>{}</span>", escape(item.trim_end()));
    text.split_inclusive(") ").map(span).collect::<Vec<_>>().join(" ")
}

/// Escapes text for use between tags.
pub(crate) fn escape(text: &str) -> String {
    text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;")
}
