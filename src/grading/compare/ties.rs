//! Finds ties, where a line passes exactly between two pixels. Either pixel is right, but not both
//! or neither.
//!
//! Lines may share pixels with each other and with other shapes, so the question is whether some
//! choice at every tie gives the other picture.

use std::collections::{BTreeMap, BTreeSet};
use std::ops::RangeInclusive;

use crate::base::color::Color;
use crate::base::geometry::{Pixel, PixelRect, Point, rect_corners};
use crate::raster::fractal::{self, Segment};
use crate::raster::line::{Direction, NormalizedLine};
use crate::raster::{FillRule, FnSink, polygon};
use crate::render::Rasterizer;
use crate::render::shape::{FractalCurve, LineMethod, Shape};

/// The most ties that are recorded, which bounds the memory. Any more are not accepted.
const MAX_TIES: usize = 1 << 20;
/// The most pixels in a line that is recognised among single points.
pub(super) const MAX_CHAIN: usize = 1 << 16;
/// The most lines in a fractal whose ties are found. The lines of a deeper one are mostly too short
/// to have any.
const MAX_FRACTAL_LINES: i64 = 1 << 14;

/// The two pixels between which a line passes, and the shapes that drew the line.
struct Tie {
    /// The pixels, with `None` for one that is off the canvas or clipped.
    pair: [Option<Pixel>; 2],
    /// The indices, in the order of drawing, of the shapes that make the line.
    shapes: RangeInclusive<u64>,
    color: Color,
    /// Whether the line paints either pixel, which it does not in the gap of a dash.
    is_drawn: bool,
}

/// A pixel of one or more ties.
#[derive(Default)]
struct Candidate {
    ties: Vec<usize>,
    /// The last shape to paint the pixel other than by a tie, and the colour that it left.
    other_paint: Option<(u64, Color)>,
}

/// The ties of one frame.
///
/// They are found in two passes over its shapes. The first calls `add_shape` for each and then
/// `end_chain`, and the second calls `record_paint` and `record_fill` as each is painted.
pub(crate) struct Ties {
    window: PixelRect,
    ties: Vec<Tie>,
    /// The pixels of the ties, by y and then x, so that a run of pixels is a range.
    candidates: BTreeMap<(i64, i64), Candidate>,
    /// The latest points, each adjacent to the one before, which may be a line drawn point by
    /// point.
    chain: Vec<Pixel>,
    /// The shape index and the colour of the chain's first point.
    chain_start: (u64, Color),
    has_line_statements: bool,
}

impl Ties {
    pub fn new(window: PixelRect) -> Self {
        Self {
            window,
            ties: Vec::new(),
            candidates: BTreeMap::new(),
            chain: Vec::new(),
            chain_start: (0, Color::BLACK),
            has_line_statements: false,
        }
    }

    /// Returns the ties of pixels that were painted one by one, in this order.
    pub fn of_points(window: PixelRect, pixels: &[Pixel], color: Color) -> Self {
        let mut ties = Self::new(window);
        (0..).zip(pixels).for_each(|(index, &pixel)| ties.add_point(index, pixel, color));
        ties.end_chain();
        (0..).zip(pixels).for_each(|(index, &pixel)| ties.record_paint(index, pixel, color, false));
        ties.use_single_line(pixels, color);
        ties
    }

    /// Returns whether a statement drew a line, as opposed to lines being recognised among points.
    pub fn has_line_statements(&self) -> bool {
        self.has_line_statements
    }

    pub fn pixels(&self) -> impl Iterator<Item = Pixel> {
        self.candidates.keys().map(|&(y, x)| Pixel::new(x, y))
    }

    pub fn contains(&self, pixel: Pixel) -> bool {
        self.candidates.contains_key(&(pixel.y, pixel.x))
    }

    /// Returns the pixels of ties in the run from `first` to `last` of row `y`.
    pub fn pixels_in(&self, y: i64, first: i64, last: i64) -> impl Iterator<Item = Pixel> {
        self.candidates.range((y, first)..=(y, last)).map(|(&(y, x), _)| Pixel::new(x, y))
    }

    /// Adds the ties of the shape with this index in the order of drawing.
    pub fn add_shape(&mut self, index: u64, shape: &Shape) {
        let Some([Some(color), _]) = shape.solid_colors() else { return self.end_chain() };
        if let Rasterizer::Point(at) = Rasterizer::of(shape) {
            return self.add_point(index, shape.style.pixel_of(at), color);
        }
        self.end_chain();
        let visible = self.window.intersection(shape.style.clip.window());
        for ends in sides(shape).into_iter().chain(Rasterizer::of(shape).lines_of_path(shape)) {
            self.has_line_statements = true;
            self.add_line(
                NormalizedLine::new(ends[0], ends[1], Direction::Ascending),
                visible,
                index..=index,
                color,
            );
        }
    }

    fn add_point(&mut self, index: u64, pixel: Pixel, color: Color) {
        let continues = self.chain.last().is_some_and(|last| last.chebyshev_distance(pixel) == 1);
        if !continues || self.chain.len() == MAX_CHAIN {
            self.end_chain();
            self.chain_start = (index, color);
        }
        self.chain.push(pixel);
    }

    /// Ends the current chain of points, and adds its ties if it is a line.
    pub fn end_chain(&mut self) {
        let (first, color) = self.chain_start;
        if let Some(line) = as_line(&self.chain) {
            self.add_line(line, self.window, first..=first + self.chain.len() as u64 - 1, color);
        }
        self.chain.clear();
    }

    /// Replaces the ties with those of one line, if `pixels` make one in any order, and returns
    /// whether they do. No second pass is needed then.
    pub fn use_single_line(&mut self, pixels: &[Pixel], color: Color) -> bool {
        let Some(line) = as_line(pixels) else { return false };
        *self = Self::new(self.window);
        self.add_line(line, self.window, 0..=u64::MAX, color);
        self.ties.iter_mut().for_each(|tie| tie.is_drawn = true);
        true
    }

    fn add_line(
        &mut self,
        line: NormalizedLine,
        visible: PixelRect,
        shapes: RangeInclusive<u64>,
        color: Color,
    ) {
        // The fractional part of x·dy/dx repeats with this period. It reaches 1/2 only if the
        // period is even, and then in the middle of each.
        let period = line.dx / gcd(line.dx, line.dy).max(1);
        if period == 0 || period % 2 == 1 {
            return;
        }
        let (low, high) = major_range(&line, visible).into_inner();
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

    /// Records that a shape painted a pixel, which now has this colour. `is_forced` says whether
    /// the pixel is among the shape's `forced_pixels`.
    pub fn record_paint(&mut self, index: u64, pixel: Pixel, color: Color, is_forced: bool) {
        let Some(candidate) = self.candidates.get_mut(&(pixel.y, pixel.x)) else { return };
        // Ties are in the order of their shapes, and a crowd of lines may share a pixel.
        let earlier = candidate.ties.partition_point(|&tie| *self.ties[tie].shapes.end() < index);
        let own = candidate.ties[earlier..]
            .partition_point(|&tie| *self.ties[tie].shapes.start() <= index);
        candidate.ties[earlier..][..own].iter().for_each(|&tie| self.ties[tie].is_drawn = true);
        if own == 0 || is_forced {
            candidate.other_paint = Some((index, color));
        }
    }

    /// Records the pixels that a polygon's fill paints. The fill reaches under the border, where
    /// `record_paint` cannot tell the two apart.
    pub fn record_fill(&mut self, index: u64, shape: &Shape) {
        let Some([color, fill]) = shape.solid_colors().filter(|_| !self.ties.is_empty()) else {
            return;
        };
        let is_gasket = matches!(Rasterizer::of(shape), Rasterizer::Gasket(..));
        let Some(fill) = (if is_gasket { color } else { fill }) else { return };
        let rule = if let Rasterizer::Polygon(_, rule, ..) = Rasterizer::of(shape) {
            rule
        } else {
            FillRule::NonZero
        };
        for corners in polylines(shape).iter().filter(|corners| corners.len() > 2) {
            let visit = |y: i64, first: i64, last: i64| {
                for (_, candidate) in self.candidates.range_mut((y, first)..=(y, last)) {
                    candidate.other_paint = Some((index, fill));
                }
            };
            polygon::fill(corners, rule, &mut FnSink { window: self.window, visit });
        }
    }

    /// Returns the pixels of ties that another edge of the same shape paints with no choice.
    pub fn forced_pixels(&self, shape: &Shape) -> BTreeSet<Pixel> {
        let mut forced = BTreeSet::new();
        let sides = if self.ties.is_empty() { Vec::new() } else { sides(shape) };
        for ends in sides.iter().filter(|_| sides.len() > 1) {
            let line = NormalizedLine::new(ends[0], ends[1], Direction::Ascending);
            let (dx, dy) = (i128::from(line.dx.max(1)), i128::from(line.dy));
            for x in major_range(&line, self.window) {
                let doubled = 2 * i128::from(x) * dy + dx;
                let pixel = line.pixel(x, (doubled / (2 * dx)) as i64);
                if doubled % (2 * dx) != 0 && self.contains(pixel) {
                    forced.insert(pixel);
                }
            }
        }
        forced
    }

    /// Returns the pixels of ties at which another picture makes a valid choice.
    ///
    /// `shows` says whether that picture has a given paint at a pixel: `Some` colour, or `None` for
    /// the unpainted canvas.
    pub fn accepted(
        &self,
        background: Color,
        shows: impl Fn(Pixel, Option<Color>) -> bool,
    ) -> BTreeSet<Pixel> {
        // Whether the picture is as a tie would leave it, had the tie chosen this pixel.
        let explains = |tie: &Tie, pixel| {
            let below = self.candidate(pixel).other_paint.map_or(background, |(_, color)| color);
            tie.is_drawn
                && !self.is_covered(tie, pixel)
                && shows(pixel, Some(tie.color.over(below)))
        };
        let needs_tie = |&pixel: &Pixel| {
            !shows(pixel, self.candidate(pixel).other_paint.map(|(_, color)| color))
        };
        let mut rejected = self.pixels_of_absent_ties(&explains);
        rejected
            .extend(self.unexplained_pixels(self.pixels().filter(needs_tie).collect(), &explains));
        self.pixels().filter(|pixel| !rejected.contains(pixel)).collect()
    }

    /// Returns the pixels of each tie for which the picture has neither choice. A choice is also
    /// possible where later paint would hide it.
    fn pixels_of_absent_ties(&self, explains: &impl Fn(&Tie, Pixel) -> bool) -> BTreeSet<Pixel> {
        let mut absent = BTreeSet::new();
        for (index, tie) in self.ties.iter().enumerate().filter(|(_, tie)| tie.is_drawn) {
            let is_possible = |pixel| {
                let mut this_and_later =
                    self.ties_at(pixel).rev().take_while(|&(it, _)| it >= index);
                self.is_covered(tie, pixel)
                    || explains(tie, pixel)
                    || this_and_later.any(|(_, later)| explains(later, pixel))
            };
            if !tie.pair.iter().any(|pixel| pixel.is_none_or(is_possible)) {
                absent.extend(tie.pair.iter().flatten());
            }
        }
        absent
    }

    /// Returns those of the pixels that need a tie for which there are too few ties.
    ///
    /// A tie explains only one of its two pixels. So a connected group of pixels is explained
    /// exactly if it has at least as many ties as pixels.
    fn unexplained_pixels(
        &self,
        mut unvisited: BTreeSet<Pixel>,
        explains: &impl Fn(&Tie, Pixel) -> bool,
    ) -> Vec<Pixel> {
        let mut unexplained = Vec::new();
        while let Some(start) = unvisited.pop_first() {
            let mut group = vec![start];
            let mut ties = BTreeSet::new();
            let mut next = 0;
            while let Some(&pixel) = group.get(next) {
                for (index, tie) in self.ties_at(pixel).filter(|(_, tie)| explains(tie, pixel)) {
                    ties.insert(index);
                    let pair = tie.pair.into_iter().flatten();
                    group.extend(pair.filter(|&it| explains(tie, it) && unvisited.remove(&it)));
                }
                next += 1;
            }
            if ties.len() < group.len() {
                unexplained.append(&mut group);
            }
        }
        unexplained
    }

    fn candidate(&self, pixel: Pixel) -> &Candidate {
        &self.candidates[&(pixel.y, pixel.x)]
    }

    /// Returns the ties that have a pixel, with their indices.
    fn ties_at(&self, pixel: Pixel) -> impl DoubleEndedIterator<Item = (usize, &Tie)> {
        self.candidate(pixel).ties.iter().map(|&index| (index, &self.ties[index]))
    }

    /// Returns whether a later shape paints over a pixel of a tie.
    fn is_covered(&self, tie: &Tie, pixel: Pixel) -> bool {
        self.candidate(pixel).other_paint.is_some_and(|(index, _)| index > *tie.shapes.end())
    }
}

/// Returns the offsets along a line's major axis that lie within a window's extent on that axis.
fn major_range(line: &NormalizedLine, window: PixelRect) -> RangeInclusive<i64> {
    let [low, high] =
        [window.min, window.max].map(|end| end.transposed_if(line.steep).x - line.start.x);
    low.max(0)..=high.min(line.dx)
}

/// Returns the ends of each of a shape's straight, aliased hairlines.
fn sides(shape: &Shape) -> Vec<[Pixel; 2]> {
    polylines(shape).iter().flat_map(|it| it.windows(2)).map(|ends| [ends[0], ends[1]]).collect()
}

/// Returns those lines as lists of vertices, each joined to the next.
fn polylines(shape: &Shape) -> Vec<Vec<Pixel>> {
    let fractal_pixel =
        |point: Point| shape.style.snap.biased_pixel(shape.style.transform.apply(point));
    let is_aliased = |method: LineMethod| !method.is_antialiased();
    let (mut points, is_closed) = match Rasterizer::of(shape) {
        Rasterizer::Line(from, to, method) if is_aliased(method) => (vec![from, to], false),
        Rasterizer::Polyline(points, method) if is_aliased(method) => (points.to_vec(), false),
        Rasterizer::Polygon(points, _, Some(method)) if is_aliased(method) => {
            (points.to_vec(), true)
        }
        Rasterizer::Rect(from, to) => (rect_corners(from, to).to_vec(), true),
        Rasterizer::Fractal(&FractalCurve { kind, from, to, depth, using })
            if using.is_none_or(is_aliased) && kind.segments(depth) <= MAX_FRACTAL_LINES =>
        {
            let mut vertices = vec![fractal_pixel(from)];
            kind.generate(Segment { from, to, depth }, &mut |segment| {
                vertices.extend((segment.depth == 0).then(|| fractal_pixel(segment.to)));
                true
            });
            return vec![vertices];
        }
        Rasterizer::Gasket(corners, depth) if 3_i64.pow(depth + 1) <= MAX_FRACTAL_LINES => {
            let mut triangles = Vec::new();
            fractal::gasket(corners, depth, &mut |[a, b, c], depth| {
                triangles.extend((depth == 0).then(|| [a, b, c, a].map(fractal_pixel).to_vec()));
                true
            });
            return triangles;
        }
        _ => return Vec::new(),
    };
    if is_closed && let Some(&first) = points.first() {
        points.push(first);
    }
    vec![points.into_iter().map(|point| shape.style.pixel_of(point)).collect()]
}

/// Returns the line between the outermost of these pixels, if they are a valid rasterisation of it.
fn as_line(pixels: &[Pixel]) -> Option<NormalizedLine> {
    let bounds = pixels.iter().map(|&pixel| PixelRect::at(pixel)).reduce(PixelRect::union)?;
    let size = bounds.max.minus(bounds.min);
    let steep = size.y > size.x;
    if !(2..pixels.len() as i64).contains(&size.x.max(size.y)) || pixels.len() > MAX_CHAIN {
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
