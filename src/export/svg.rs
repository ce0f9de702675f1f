//! Writes SVG: the pixels as crisp squares, merged into rectangles, with a path for each colour.

use std::collections::BTreeMap;
use std::io::{self, Write};

use crate::base::color::Color;
use crate::base::picture::Picture;

/// The number of rectangles written at a time. It bounds our memory, and the length of a path,
/// which XML readers limit.
const BATCH: usize = 50_000;

#[derive(Clone, Copy)]
struct Rectangle {
    left: usize,
    top: usize,
    width: usize,
    height: usize,
    color: Color,
}

pub(super) fn write(picture: &Picture, zoom: u32, out: &mut dyn Write) -> io::Result<()> {
    let (width, height) = (picture.width(), picture.height());
    writeln!(
        out,
        r#"<svg xmlns="http://www.w3.org/2000/svg" width="{}" height="{}" viewBox="0 0 {width} {height}">"#,
        width * zoom,
        height * zoom
    )?;
    write_pixels(picture, out)?;
    writeln!(out, "</svg>")
}

/// Writes a group in which a pixel is one unit, and (0, 0) is the picture's top left corner.
pub(crate) fn write_pixels(picture: &Picture, out: &mut dyn Write) -> io::Result<()> {
    writeln!(out, r#"<g shape-rendering="crispEdges">"#)?;
    // One large rectangle can lie behind the rest only if nothing lets it show through.
    let backdrop = if picture.is_opaque() { picture.pixels()[0] } else { Color::TRANSPARENT };
    if backdrop.is_opaque() {
        let (width, height) = (picture.width(), picture.height());
        writeln!(out, r#"<rect width="{width}" height="{height}" fill="{backdrop}"/>"#)?;
    }
    let (mut growing, mut finished) = (Vec::<Rectangle>::new(), Vec::new());
    for (top, row) in picture.rows().enumerate() {
        let mut above = std::mem::take(&mut growing).into_iter().peekable();
        let mut left = 0;
        for run in row.chunk_by(Color::eq) {
            let (color, width) = (run[0], run.len());
            if color != backdrop && color.alpha() > 0 {
                finished.extend(std::iter::from_fn(|| above.next_if(|above| above.left < left)));
                let same = |above: &Rectangle| {
                    (above.left, above.width, above.color) == (left, width, color)
                };
                growing.push(match above.next_if(same) {
                    Some(above) => Rectangle { height: above.height + 1, ..above },
                    None => Rectangle { left, top, width, height: 1, color },
                });
            }
            left += width;
        }
        finished.extend(above);
        if finished.len() >= BATCH {
            write_paths(&std::mem::take(&mut finished), out)?;
        }
    }
    finished.append(&mut growing);
    write_paths(&finished, out)?;
    writeln!(out, "</g>")
}

fn write_paths(rectangles: &[Rectangle], out: &mut dyn Write) -> io::Result<()> {
    let mut by_color: BTreeMap<_, Vec<_>> = BTreeMap::new();
    for rectangle in rectangles {
        by_color.entry(rectangle.color.channels()).or_default().push(rectangle);
    }
    for ([red, green, blue, alpha], rectangles) in by_color {
        write!(out, r#"<path fill="{}""#, Color::rgb(red, green, blue))?;
        if alpha < 255 {
            write!(out, r#" fill-opacity="{:.4}""#, f64::from(alpha) / 255.0)?;
        }
        write!(out, r#" d=""#)?;
        for Rectangle { left, top, width, height, .. } in rectangles {
            write!(out, "M{left} {top}h{width}v{height}h-{width}z")?;
        }
        writeln!(out, r#""/>"#)?;
    }
    Ok(())
}
