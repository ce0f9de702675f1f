//! Ties: where a line passes exactly between two pixels. Either is right, but not both or neither.
//!
//! Lines may share pixels with each other and with other shapes, so the question is whether some
//! choice at every tie gives the other picture.

use std::collections::{BTreeMap, BTreeSet};
use std::ops::RangeInclusive;

use crate::base::color::Color;
use crate::base::geometry::{Pixel, PixelRect, rect_corners};
use crate::raster::line::{Direction, NormalizedLine};
use crate::raster::{FillRule, FnSink, polygon};
use crate::render::Route;
use crate::render::shape::{LineMethod, Shape};

/// Any more are not excused, which bounds the memory.
const MAX_TIES: usize = 1 << 20;
/// Of a line that is painted point by point.
pub(super) const LONGEST_STROKE: usize = 1 << 16;

struct Tie {
    /// `None` for a pixel that is off the canvas or clipped.
    pair: [Option<Pixel>; 2],
    /// The shapes that make the line, by their places in the order of drawing.
    shapes: RangeInclusive<u64>,
    color: Color,
    /// False in the gap of a dashed line.
    is_drawn: bool,
}

/// A pixel of one or more ties.
#[derive(Default)]
struct Candidate {
    ties: Vec<usize>,
    /// The last shape to paint it but by a tie, and the colour that this left.
    otherwise: Option<(u64, Color)>,
}

/// Goes through a drawing twice: `find` for each shape and then `end_stroke`, and then `painted`.
pub(crate) struct Ties {
    window: PixelRect,
    ties: Vec<Tie>,
    /// By y and then x, so that a run of pixels is a range.
    candidates: BTreeMap<(i64, i64), Candidate>,
    /// The latest points, each beside the one before, which may be a line drawn by hand.
    stroke: Vec<Pixel>,
    stroke_start: (u64, Color),
    are_stated: bool,
}

impl Ties {
    pub fn new(window: PixelRect) -> Self {
        let (ties, candidates, stroke) = Default::default();
        Self {
            window,
            ties,
            candidates,
            stroke,
            stroke_start: (0, Color::BLACK),
            are_stated: false,
        }
    }

    /// The ties of pixels that were painted one by one, in this order.
    pub fn of_points(window: PixelRect, pixels: &[Pixel], color: Color) -> Self {
        let mut ties = Self::new(window);
        (0..).zip(pixels).for_each(|(index, &pixel)| ties.point(index, pixel, color));
        ties.end_stroke();
        (0..).zip(pixels).for_each(|(index, &pixel)| ties.painted(index, pixel, color, false));
        ties.or_one_line(pixels, color);
        ties
    }

    /// Whether the drawing has lines that a statement drew, and not only ones made of points.
    pub fn are_stated(&self) -> bool {
        self.are_stated
    }

    pub fn pixels(&self) -> impl Iterator<Item = Pixel> {
        self.candidates.keys().map(|&(y, x)| Pixel::new(x, y))
    }

    pub fn pixels_in(&self, y: i64, first: i64, last: i64) -> impl Iterator<Item = Pixel> {
        self.candidates.range((y, first)..=(y, last)).map(|(&(y, x), _)| Pixel::new(x, y))
    }

    pub fn find(&mut self, index: u64, shape: &Shape) {
        let Some([Some(color), _]) = shape.plain_colors() else { return self.end_stroke() };
        if let Route::Point(at) = Route::of(shape) {
            return self.point(index, shape.style.pixel_of(at), color);
        }
        self.end_stroke();
        let visible = self.window.intersection(shape.style.clip.window());
        let corners = vertices(shape);
        let sides = corners.windows(2).map(|ends| [ends[0], ends[1]]);
        for ends in sides.chain(Route::of(shape).lines_of_path(shape)) {
            self.are_stated = true;
            self.line(
                NormalizedLine::new(ends[0], ends[1], Direction::Ascending),
                visible,
                index..=index,
                color,
            );
        }
    }

    fn point(&mut self, index: u64, pixel: Pixel, color: Color) {
        let goes_on = self.stroke.last().is_some_and(|last| last.steps_to(pixel) == 1);
        if !goes_on || self.stroke.len() == LONGEST_STROKE {
            self.end_stroke();
            self.stroke_start = (index, color);
        }
        self.stroke.push(pixel);
    }

    pub fn end_stroke(&mut self) {
        let (first, color) = self.stroke_start;
        if let Some(line) = as_line(&self.stroke) {
            self.line(line, self.window, first..=first + self.stroke.len() as u64 - 1, color);
        }
        self.stroke.clear();
    }

    /// If all that was painted makes one line, in whatever order, that line's are the ties, and
    /// there is no more to be told.
    pub fn or_one_line(&mut self, pixels: &[Pixel], color: Color) -> bool {
        let Some(line) = as_line(pixels) else { return false };
        *self = Self::new(self.window);
        self.line(line, self.window, 0..=u64::MAX, color);
        self.ties.iter_mut().for_each(|tie| tie.is_drawn = true);
        true
    }

    fn line(
        &mut self,
        line: NormalizedLine,
        visible: PixelRect,
        shapes: RangeInclusive<u64>,
        color: Color,
    ) {
        // The height x·dy/dx is a whole number and a half in the middle of each period, if that is even.
        let period = line.dx / gcd(line.dx, line.dy).max(1);
        if period == 0 || period % 2 == 1 {
            return;
        }
        let (low, high) = columns(&line, visible).into_inner();
        let first = low + (period / 2 - low).rem_euclid(period);
        for x in (first..=high).step_by(period as usize) {
            let y = (i128::from(x) * i128::from(line.dy) / i128::from(line.dx)) as i64;
            let pair =
                [y, y + 1].map(|y| Some(line.pixel(x, y)).filter(|&pixel| visible.contains(pixel)));
            if pair == [None; 2] || self.ties.len() == MAX_TIES {
                continue;
            }
            for pixel in pair.into_iter().flatten() {
                self.candidates.entry((pixel.y, pixel.x)).or_default().ties.push(self.ties.len());
            }
            self.ties.push(Tie {
                pair,
                shapes: shapes.clone(),
                color,
                is_drawn: pair.contains(&None),
            });
        }
    }

    /// A shape has painted a pixel, which now has this colour, and may be among its `crossed`.
    pub fn painted(&mut self, index: u64, pixel: Pixel, color: Color, is_crossed: bool) {
        let Some(candidate) = self.candidates.get_mut(&(pixel.y, pixel.x)) else { return };
        // Ties are in the order of their shapes, and a crowd of lines may share a pixel.
        let earlier = candidate.ties.partition_point(|&tie| *self.ties[tie].shapes.end() < index);
        let own = candidate.ties[earlier..]
            .partition_point(|&tie| *self.ties[tie].shapes.start() <= index);
        candidate.ties[earlier..][..own].iter().for_each(|&tie| self.ties[tie].is_drawn = true);
        if own == 0 || is_crossed {
            candidate.otherwise = Some((index, color));
        }
    }

    /// A polygon's inside reaches under its outline, where `painted` cannot tell the two apart.
    pub fn filled(&mut self, index: u64, shape: &Shape) {
        let Some([_, Some(fill)]) = shape.plain_colors().filter(|_| !self.ties.is_empty()) else {
            return;
        };
        let corners @ [_, _, _, ..] = &vertices(shape)[..] else { return };
        let rule = if let Route::Polygon(_, rule, ..) = Route::of(shape) {
            rule
        } else {
            FillRule::NonZero
        };
        let visit = |y: i64, first: i64, last: i64| {
            for (_, candidate) in self.candidates.range_mut((y, first)..=(y, last)) {
                candidate.otherwise = Some((index, fill));
            }
        };
        polygon::fill(corners, rule, &mut FnSink { window: self.window, visit });
    }

    /// The pixels of ties that another edge of the same shape needs, with no choice.
    pub fn crossed(&self, shape: &Shape) -> BTreeSet<Pixel> {
        let mut crossed = BTreeSet::new();
        let corners = if self.ties.is_empty() { Vec::new() } else { vertices(shape) };
        for ends in corners.windows(2).filter(|_| corners.len() > 2) {
            let line = NormalizedLine::new(ends[0], ends[1], Direction::Ascending);
            let (dx, dy) = (i128::from(line.dx.max(1)), i128::from(line.dy));
            for x in columns(&line, self.window) {
                let doubled = 2 * i128::from(x) * dy + dx;
                let pixel = line.pixel(x, (doubled / (2 * dx)) as i64);
                if doubled % (2 * dx) != 0 && self.candidates.contains_key(&(pixel.y, pixel.x)) {
                    crossed.insert(pixel);
                }
            }
        }
        crossed
    }

    /// The pixels of ties that are right in another picture. `shows` says whether that has a
    /// colour at a pixel, where `None` is the bare canvas, and `Some` has been painted on it.
    pub fn excused(
        &self,
        background: Color,
        shows: impl Fn(Pixel, Option<Color>) -> bool,
    ) -> BTreeSet<Pixel> {
        let candidate = |pixel: Pixel| &self.candidates[&(pixel.y, pixel.x)];
        let beneath = |pixel| candidate(pixel).otherwise;
        let is_on_top =
            |tie: &Tie, pixel| beneath(pixel).is_none_or(|(index, _)| index <= *tie.shapes.end());
        let explains = |tie: &Tie, pixel| {
            let color = tie.color.over(beneath(pixel).map_or(background, |(_, below)| below));
            tie.is_drawn && is_on_top(tie, pixel) && shows(pixel, Some(color))
        };
        let ties_at = |pixel| candidate(pixel).ties.iter().map(|&index| (index, &self.ties[index]));
        let needs_a_tie = |pixel| !shows(pixel, beneath(pixel).map(|(_, color)| color));
        let mut excused: BTreeSet<_> = self.pixels().collect();

        // Not neither: each tie needs a pixel that shows it, or where it would be covered.
        for (index, tie) in self.ties.iter().enumerate().filter(|(_, tie)| tie.is_drawn) {
            let is_possible = |pixel| {
                !is_on_top(tie, pixel)
                    || explains(tie, pixel)
                    || ties_at(pixel)
                        .rev()
                        .take_while(|&(other, _)| other >= index)
                        .any(|(_, it)| explains(it, pixel))
            };
            if !tie.pair.iter().any(|pixel| pixel.is_none_or(is_possible)) {
                tie.pair.iter().flatten().for_each(|pixel| _ = excused.remove(pixel));
            }
        }

        // Not both: a tie explains one pixel. Among pixels that are linked by ties, there is one
        // for each just if the ties are no fewer than the pixels.
        let mut waiting: BTreeSet<_> = self.pixels().filter(|&pixel| needs_a_tie(pixel)).collect();
        while let Some(start) = waiting.pop_first() {
            let (mut group, mut ties, mut next) = (vec![start], BTreeSet::new(), 0);
            while let Some(&pixel) = group.get(next) {
                for (index, tie) in ties_at(pixel).filter(|(_, tie)| explains(tie, pixel)) {
                    ties.insert(index);
                    let pair = tie.pair.into_iter().flatten();
                    group.extend(
                        pair.filter(|&other| explains(tie, other) && waiting.remove(&other)),
                    );
                }
                next += 1;
            }
            if ties.len() < group.len() {
                group.iter().for_each(|pixel| _ = excused.remove(pixel));
            }
        }
        excused
    }
}

/// The steps along a line's longer axis that lie within a window's extent on that axis.
fn columns(line: &NormalizedLine, window: PixelRect) -> RangeInclusive<i64> {
    let [low, high] =
        [window.min, window.max].map(|end| end.transposed_if(line.steep).x - line.start.x);
    low.max(0)..=high.min(line.dx)
}

/// The ends of a shape's straight, aliased hairlines, each joined to the next.
fn vertices(shape: &Shape) -> Vec<Pixel> {
    let is_aliased = |method: LineMethod| !method.is_antialiased();
    let (mut points, is_closed) = match Route::of(shape) {
        Route::Line(from, to, method) if is_aliased(method) => (vec![from, to], false),
        Route::Polyline(points, method) if is_aliased(method) => (points.to_vec(), false),
        Route::Polygon(points, _, Some(method)) if is_aliased(method) => (points.to_vec(), true),
        Route::Rect(from, to) => (rect_corners(from, to).to_vec(), true),
        _ => return Vec::new(),
    };
    points.extend(points.first().copied().filter(|_| is_closed));
    points.into_iter().map(|point| shape.style.pixel_of(point)).collect()
}

/// The line between the outermost of these pixels, if they are just the nearest to it.
fn as_line(pixels: &[Pixel]) -> Option<NormalizedLine> {
    let bounds = pixels.iter().map(|&pixel| PixelRect::at(pixel)).reduce(PixelRect::union)?;
    let size = bounds.max.minus(bounds.min);
    let steep = size.y > size.x;
    if !(2..pixels.len() as i64).contains(&size.x.max(size.y)) || pixels.len() > LONGEST_STROKE {
        return None;
    }
    let pixels: BTreeSet<_> = pixels.iter().map(|pixel| pixel.transposed_if(steep)).collect();
    let [from, to] = [pixels.first()?, pixels.last()?].map(|end| end.transposed_if(steep));
    let line = NormalizedLine::new(from, to, Direction::Ascending);
    let is_nearest = |(x, pixel): (i64, &Pixel)| {
        let y = (pixel.y - line.start.y) * line.sy;
        pixel.x == line.start.x + x && (2 * (y * line.dx - x * line.dy)).abs() <= line.dx
    };
    (line.steep == steep && (0..).zip(&pixels).all(is_nearest)).then_some(line)
}

fn gcd(a: i64, b: i64) -> i64 {
    if b == 0 { a } else { gcd(b, a % b) }
}
