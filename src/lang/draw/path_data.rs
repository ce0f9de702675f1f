//! Reads the SVG path data of the `path` statement.

use std::sync::Arc;

use svgtypes::{Error, PathParser, PathSegment};

use crate::base::geometry::{Point, Transform};
use crate::base::limits;
use crate::base::number::Number;
use crate::lang::diagnostic::brief;
use crate::lang::fault::Fault;
use crate::render::contour::{Contour, EllipticArc, Piece};

/// Each command, and the numbers that it takes.
const COMMANDS: [(char, &str); 10] = [
    ('M', "x y"),
    ('L', "x y"),
    ('H', "x"),
    ('V', "y"),
    ('C', "x1 y1 x2 y2 x y"),
    ('S', "x2 y2 x y"),
    ('Q', "x1 y1 x y"),
    ('T', "x y"),
    ('A', "rx ry angle large sweep x y"),
    ('Z', ""),
];

/// Parses path data into contours, leaving out subpaths that only move.
pub(in crate::lang) fn parse(data: &str) -> Result<Arc<[Contour]>, Fault> {
    // Slides and word processors have these for minus, and a script's own numbers may too.
    let data = if data.is_ascii() { data } else { &data.replace(['−', '–'], "-") };
    let mut builder = Builder { done: Vec::new(), contour: Contour::new(Point::default()) };
    for (count, segment) in PathParser::from(data).enumerate() {
        if count > limits::PATH_PIECES {
            return Err(Fault::new(
                format!("this path is past the limit of {} pieces", limits::PATH_PIECES),
                "too many commands",
                "draw it as several paths",
            ));
        }
        builder.add(segment.map_err(|error| syntax_error(data, &error))?);
    }
    builder.move_to(Point::default());
    check_in_range(&builder.done, &Transform::IDENTITY)?;
    Ok(builder.done.into())
}

/// Checks that a path's points, and its arcs' centres and radii, are in range after a transform.
pub(in crate::lang) fn check_in_range(
    contours: &[Contour],
    transform: &Transform,
) -> Result<(), Fault> {
    let is_far = |point: &Point| !point.is_in_range();
    let arcs = || contours.iter().flat_map(Contour::arcs);
    let axes = arcs().flat_map(|(_, arc)| arc.axes());
    if let Some(axis) = axes.map(|axis| transform.apply_to_vector(axis)).find(is_far) {
        return Err(match axis.length() {
            length if length.is_finite() => Fault::out_of_range("an arc's radius", Number(length)),
            _ => Fault::out_of_range("an arc's radius", "far beyond that"),
        });
    }
    let points = contours.iter().flat_map(Contour::points).chain(arcs().map(|(center, _)| center));
    match points.map(|point| transform.apply(point)).find(is_far) {
        Some(point) if point.length().is_finite() => {
            Err(Fault::out_of_range("a coordinate", point))
        }
        Some(_) => Err(Fault::out_of_range("a coordinate", "far beyond that")),
        None => Ok(()),
    }
}

struct Builder {
    done: Vec<Contour>,
    contour: Contour,
}

impl Builder {
    fn add(&mut self, segment: PathSegment) {
        let current = self.contour.end();
        let origin = if segment.is_abs() { Point::default() } else { current };
        let point = |x, y| origin + Point::new(x, y);
        // A smooth curve mirrors the last control point of one of its own kind.
        let mirrored = |count: usize| match self.contour.pieces.last().map(Piece::points) {
            Some(points) if points.len() == count => current + (current - points[count - 2]),
            _ => current,
        };
        let piece = match segment {
            PathSegment::MoveTo { x, y, .. } => return self.move_to(point(x, y)),
            PathSegment::ClosePath { .. } => return self.close(),
            PathSegment::LineTo { x, y, .. } => Piece::Line(point(x, y)),
            PathSegment::HorizontalLineTo { x, .. } => {
                Piece::Line(Point::new(origin.x + x, current.y))
            }
            PathSegment::VerticalLineTo { y, .. } => {
                Piece::Line(Point::new(current.x, origin.y + y))
            }
            PathSegment::CurveTo { x1, y1, x2, y2, x, y, .. } => {
                Piece::Cubic([point(x1, y1), point(x2, y2), point(x, y)])
            }
            PathSegment::SmoothCurveTo { x2, y2, x, y, .. } => {
                Piece::Cubic([mirrored(3), point(x2, y2), point(x, y)])
            }
            PathSegment::Quadratic { x1, y1, x, y, .. } => {
                Piece::Quadratic([point(x1, y1), point(x, y)])
            }
            PathSegment::SmoothQuadratic { x, y, .. } => {
                Piece::Quadratic([mirrored(2), point(x, y)])
            }
            PathSegment::EllipticalArc {
                rx, ry, x_axis_rotation, large_arc, sweep, x, y, ..
            } => {
                let (to, radii) = (point(x, y), [rx.abs(), ry.abs()]);
                let arc =
                    EllipticArc::spanning(to - current, radii, x_axis_rotation, large_arc, sweep);
                arc.map_or(Piece::Line(to), |arc| Piece::Arc(Box::new(arc), to))
            }
        };
        self.contour.pieces.push(piece);
    }

    fn move_to(&mut self, start: Point) {
        let contour = std::mem::replace(&mut self.contour, Contour::new(start));
        if !contour.pieces.is_empty() {
            self.done.push(contour);
        }
    }

    fn close(&mut self) {
        let start = self.contour.start;
        if self.contour.pieces.is_empty() {
            // A second `Z` adds nothing, but `M` and `Z` alone make a dot.
            if self.done.last().is_some_and(|last| last.is_closed && last.start == start) {
                return;
            }
            self.contour.pieces.push(Piece::Line(start));
        }
        self.contour.is_closed = true;
        self.move_to(start);
    }
}

fn syntax_error(data: &str, error: &Error) -> Fault {
    let offset = match *error {
        Error::UnexpectedData(position) | Error::InvalidNumber(position) => data
            .char_indices()
            .nth(position.saturating_sub(1))
            .map_or(data.len(), |(offset, _)| offset),
        _ => data.len(),
    };
    let latest =
        data[..offset].chars().rev().find_map(|letter| Some((letter, parameters_of(letter)?)));
    let found = data[offset..].chars().next();
    let may_end = PathParser::from(&data[..offset]).all(|segment| segment.is_ok());
    let (message, hint) = match (latest, found) {
        (_, Some('(' | ')')) => (
            "path data has no brackets".to_owned(),
            "write a point's numbers alone, as in `\"M \" + p.x + \" \" + p.y`".to_owned(),
        ),
        (None, _) => (
            "a path must start with `M`".to_owned(),
            "`M x y` says where it starts, as in `path \"M 10 10 L 90 40\"`".to_owned(),
        ),
        (_, Some(sign)) if may_end && !matches!(sign, '0'..='9' | '.' | '+' | '-' | ',') => (
            format!("a path has no command `{sign}`"),
            "the commands are M, L, H, V, C, S, Q, T, A and Z, and their small letters".to_owned(),
        ),
        (Some((letter, "")), _) => (
            format!("`{letter}` takes no numbers"),
            "go on with another command, such as `M x y`".to_owned(),
        ),
        (Some((letter, _)), _) if starts_name(data, offset) => (
            format!("`{letter}` needs a number here"),
            "a string cannot see variables; join their values on, as in `\"M \" + x + \" \" + y`"
                .to_owned(),
        ),
        (Some((letter, numbers)), _) => {
            let is_flag = matches!(error, Error::UnexpectedData(_)) && numbers.contains("sweep");
            let wanted = if is_flag { "a flag of 0 or 1" } else { "a number" };
            (format!("`{letter}` needs {wanted} here"), format!("its form is `{letter} {numbers}`"))
        }
    };
    let label = match found {
        Some(_) => format!("character {} of the path, at `{}`", offset + 1, brief(&data[offset..])),
        None => {
            let last = data.rfind(|letter| parameters_of(letter).is_some()).unwrap_or(0);
            format!("the path ends too soon, with `{}`", brief(&data[last..]))
        }
    };
    Fault::new(message, label, hint).at_character(offset)
}

fn parameters_of(command: char) -> Option<&'static str> {
    COMMANDS.iter().find(|it| it.0 == command.to_ascii_uppercase()).map(|it| it.1)
}

/// Returns whether a variable seems to be meant, as in `x`, `{x}` or `$x`, and not a command or
/// unit.
fn starts_name(data: &str, offset: usize) -> bool {
    let mut word = data[offset..].chars().take_while(|&it| it.is_alphabetic() || "{$".contains(it));
    word.any(|it| parameters_of(it).is_none())
        && !data[..offset].ends_with(|it: char| it.is_ascii_digit())
}
