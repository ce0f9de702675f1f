//! How to go about a batch: which bands, on how many threads, and in which direction.

use super::primitive::Primitive;
use crate::base::geometry::{Pixel, PixelRect};
use crate::render::shape::{CanvasSpec, Dash, Geometry, Shape};

/// Spans are quickest in the nearest cache. An outline pays for each band that it crosses.
const BAND_PIXELS_FOR_SPANS: usize = 1 << 17;
const BAND_PIXELS_FOR_SHAPES: usize = 1 << 18;
const BAND_PIXELS_FOR_OUTLINES: usize = 1 << 19;
/// With less work than this for each, threads cost more than they save.
const WORK_FOR_A_THREAD: i64 = 1 << 16;
/// Shapes that take about a tenth of a second are painted before the script goes on, so that the
/// time limit finds it still at the statement, and in the call, that is slow.
const LONG_WORK: i64 = 1 << 26;
/// Each thread needs memory for every part of the shape that it paints.
const MAX_PARTS_AT_ONCE: usize = 1 << 20;
/// A span paints about this many pixels in the time that a primitive's outline paints one.
const SPAN_SPEED: i64 = 8;
/// Any other shape's outline takes about this many times as long as a primitive's.
const SHAPE_COST: i64 = 8;
/// A piece of its path takes as long as this many of its pixels.
const PIECE_COST: i64 = 16;

#[derive(Clone, Debug)]
pub(super) struct Plan {
    /// The rows in each band, from the top. None is 0.
    pub heights: Vec<usize>,
    pub threads: usize,
    /// The items from this one on are opaque primitives, to be painted from the last to the first.
    pub backwards_from: usize,
}

/// Rough measures of the time that a batch will take.
#[derive(Clone, Copy, Default)]
pub(super) struct Work {
    /// The pixels of the primitives.
    outlines: i64,
    insides: i64,
    /// Of the shapes that are no primitives, in the time of an outline's pixel.
    others: i64,
    /// What a band does afresh for each of those that it crosses, times the shape's height.
    repeated: i64,
    /// Holds those shapes.
    extent: Option<PixelRect>,
    most_parts: usize,
    /// The last items, if they are all opaque primitives: the first of them, and their insides.
    pile_start: usize,
    pile: i64,
}

impl Work {
    /// `count` is the number of items so far, with this one.
    #[inline]
    pub fn add_primitive(
        &mut self,
        primitive: &Primitive,
        (width, height): (i64, i64),
        count: usize,
    ) {
        let inside = primitive.inside_color().map_or(0, |_| width * height / 2);
        self.outlines += width + height;
        self.insides += inside;
        self.pile += inside;
        if !primitive.is_opaque() {
            (self.pile_start, self.pile) = (count, 0);
        }
    }

    /// `visible` is the part of `bounds` that will be painted.
    pub fn add_shape(
        &mut self,
        shape: &Shape,
        bounds: PixelRect,
        visible: PixelRect,
        count: usize,
    ) {
        let Shape { geometry, style, .. } = shape;
        let Pixel { x: width, y: height } = visible.max.minus(visible.min).plus(Pixel::new(1, 1));
        let (mut pieces, mut area) = (pieces_of(geometry), width * height);
        if style.dash == Dash::Solid
            && matches!(geometry, Geometry::Fractal(_) | Geometry::Gasket { .. })
        {
            // Pieces that are hidden, or far smaller than a pixel, are left out.
            pieces = pieces.min(64 * area);
        }
        if shape.fill.is_none() && !matches!(geometry, Geometry::Clear | Geometry::Image(_)) {
            area = area.min((width + height) * style.width as i64);
        }
        // Dashes are counted from the start of the path, and the naive methods take every step.
        let steps = match style.dash != Dash::Solid || geometry.names_a_method() {
            true => bounds.min.chebyshev_distance(bounds.max).min(1 << 32),
            false => 0,
        };
        self.others += SHAPE_COST * (PIECE_COST * pieces + width + height) + area / SPAN_SPEED;
        let repeated = SHAPE_COST * (PIECE_COST * pieces + steps) * height;
        self.repeated = self.repeated.saturating_add(repeated);
        self.extent = Some(self.extent.map_or(visible, |extent| extent.union(visible)));
        self.most_parts = self.most_parts.max(geometry.parts());
        (self.pile_start, self.pile) = (count, 0);
    }

    fn total(&self) -> i64 {
        self.outlines + self.insides / SPAN_SPEED + self.others
    }

    /// Whether it is not worth cutting the canvas into bands.
    pub fn is_small(&self) -> bool {
        self.total() < 2 * WORK_FOR_A_THREAD
    }

    pub fn is_long(&self) -> bool {
        self.others >= LONG_WORK
    }

    /// Whether the last items mostly hide each other.
    pub fn piles_up(&self, spec: &CanvasSpec) -> bool {
        self.pile > 4 * self.outlines
            && self.pile > 2 * i64::from(spec.width) * i64::from(spec.height)
    }

    /// `rows` has the lowest and highest y of each item.
    pub fn plan(&self, spec: &CanvasSpec, rows: &[(i16, i16)], cores: usize) -> Plan {
        let threads = (self.total() / WORK_FOR_A_THREAD).min(cores as i64) as usize;
        let threads = threads.min(MAX_PARTS_AT_ONCE / self.most_parts.max(1)).max(1);
        let band_pixels = if 2 * self.others > self.total() {
            BAND_PIXELS_FOR_SHAPES
        } else if self.insides > 4 * self.outlines {
            BAND_PIXELS_FOR_SPANS
        } else {
            BAND_PIXELS_FOR_OUTLINES
        };
        // Beyond one for each thread, bands must not repeat more work than there was to begin with.
        let for_each_band = self.extent.map_or(0, |it| self.repeated / (it.max.y - it.min.y + 1));
        let affordable = (self.total() / for_each_band.max(1)).max(1);
        let bands = (spec.width as usize * spec.height as usize).div_ceil(band_pixels);
        let bands = (affordable.min(bands as i64) as usize).next_multiple_of(threads);
        let backwards_from = if self.piles_up(spec) { self.pile_start } else { rows.len() };
        Plan { heights: even_bands(spec, rows, bands), threads, backwards_from }
    }
}

/// Roughly how many straight pieces take as long as going along a shape's whole path.
fn pieces_of(geometry: &Geometry) -> i64 {
    // Halving a curve takes time with the square of its degree.
    let curved = |degree: usize| geometry.parts() as i64 * (1 + degree as i64 / 16);
    let pieces = if let Geometry::Fractal(curve) = geometry {
        curve.kind.segments(curve.depth)
    } else if let Geometry::Gasket { depth, .. } = geometry {
        3_i64.pow(depth + 1)
    } else if let Geometry::Bezier { points, .. } = geometry {
        curved(points.len() - 1)
    } else if let Geometry::BSpline { degree, .. } = geometry {
        curved(*degree)
    } else {
        curved(1)
    };
    pieces.min(1 << 32)
}

/// The heights of up to `count` bands that have about as much of the shapes as each other.
fn even_bands(spec: &CanvasSpec, rows: &[(i16, i16)], count: usize) -> Vec<usize> {
    const MIN_ROWS: usize = 16;
    let (mut changes, mut total) = (vec![0_i64; spec.height as usize + 1], 0);
    for &(low, high) in rows {
        let [a, b] = [low, high].map(|y| spec.cell_of(Pixel::new(0, y.into())).1 as usize);
        changes[a.min(b)] += 1;
        changes[a.max(b) + 1] -= 1;
        total += a.abs_diff(b) as i64 + 1;
    }
    let (mut heights, mut height, mut crossing, mut so_far) = (Vec::new(), 0, 0, 0);
    for change in &changes[..spec.height as usize] {
        let has_its_share = so_far * count as i64 >= total * (heights.len() as i64 + 1);
        if height >= MIN_ROWS && has_its_share && heights.len() + 1 < count {
            heights.push(std::mem::take(&mut height));
        }
        crossing += change;
        (so_far, height) = (so_far + crossing, height + 1);
    }
    heights.push(height);
    heights
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::base::color::Color;
    use crate::base::geometry::Point;
    use crate::render::rasterizer;
    use crate::render::shape::{FractalCurve, FractalKind, Style};
    use crate::render::tests::shapes::shape;

    const FAR_CORNER: Point = Point::new(4095.0, 4095.0);

    /// The work of some copies of an outline on a large canvas, and their bands and threads.
    fn planned(geometry: Geometry, dash: Dash, copies: usize, cores: usize) -> (Work, [usize; 2]) {
        let spec = CanvasSpec { width: 4096, height: 4096, ..CanvasSpec::default() };
        let shape = shape(geometry, Some(Color::BLACK), None, Style { dash, ..Style::default() });
        let (bounds, mut work) = (rasterizer::bounds(&shape, &spec).unwrap(), Work::default());
        let visible = bounds.intersection(spec.window());
        (1..=copies).for_each(|count| work.add_shape(&shape, bounds, visible, count));
        let rows = vec![(visible.min.y as i16, visible.max.y as i16); copies];
        let Plan { heights, threads, .. } = work.plan(&spec, &rows, cores);
        (work, [heights.len(), threads])
    }

    fn curve_to(end: Point) -> Geometry {
        Geometry::Bezier { points: vec![Point::default(), Point::new(9.0, 0.0), end], using: None }
    }

    fn koch(to: Point, depth: u32) -> Geometry {
        let (kind, from) = (FractalKind::Koch, Point::default());
        Geometry::Fractal(FractalCurve { kind, from, to, depth, using: None })
    }

    #[test]
    fn an_outline_is_small_work_however_much_it_spans() {
        assert!(planned(curve_to(FAR_CORNER), Dash::Solid, 1, 2).0.is_small());
    }

    #[test]
    fn bands_are_few_if_each_must_follow_a_long_path() {
        assert_eq!(planned(curve_to(FAR_CORNER), Dash::Solid, 9, 2).1, [64, 2]);
        assert_eq!(planned(curve_to(FAR_CORNER * 1e5), Dash::Dashed, 9, 2).1, [2, 2]);
        assert_eq!(planned(koch(FAR_CORNER, 9), Dash::Dashed, 1, 2).1, [2, 2]);
    }

    #[test]
    fn threads_are_as_many_as_the_work_and_the_memory_allow() {
        let threads = |geometry, copies| planned(geometry, Dash::Solid, copies, 64).1[1];
        assert_eq!([3, 100].map(|copies| threads(curve_to(FAR_CORNER), copies)), [3, 64]);
        let points = [Point::default(), FAR_CORNER].repeat(1 << 18);
        assert_eq!(threads(Geometry::Polyline { points, using: None }, 1), 2);
    }

    #[test]
    fn a_deep_fractal_is_long_work_unless_it_is_tiny() {
        let is_long = |to| planned(koch(to, 12), Dash::Solid, 1, 2).0.is_long();
        assert_eq!([FAR_CORNER, Point::new(8.0, 8.0)].map(is_long), [true, false]);
    }

    #[test]
    fn bands_are_thinner_where_the_shapes_are() {
        let spec = CanvasSpec { width: 10, height: 400, ..CanvasSpec::default() };
        assert_eq!(even_bands(&spec, &[(0, 399)], 4), [100; 4]);
        assert_eq!(even_bands(&spec, &[(0, 99), (0, 99), (200, 399)], 4), [50, 50, 200, 100]);
        assert_eq!(even_bands(&spec, &[(399, 399)], 4), [400]);
    }
}
