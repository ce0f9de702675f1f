//! Plans how to paint a batch, from an estimate of its cost: the bands, the threads and the paint
//! order.

use super::primitive::Primitive;
use crate::base::geometry::{Pixel, PixelRect};
use crate::render::shape::{CanvasSpec, Dash, Geometry, Shape};

/// The band size for fills, which are fastest within the nearest cache. Other shapes get larger
/// bands, and outlines the largest, because they repeat work in each band that they cross.
const BAND_PIXELS_FOR_SPANS: usize = 1 << 17;
const BAND_PIXELS_FOR_SHAPES: usize = 1 << 18;
const BAND_PIXELS_FOR_OUTLINES: usize = 1 << 19;
/// The least cost per thread at which threads save more time than they take.
const MIN_COST_PER_THREAD: i64 = 1 << 16;
/// The cost, about a tenth of a second, at which a batch is painted before the script continues, so
/// that a timeout is reported at the statement and call that is slow.
const MAX_QUEUED_COST: i64 = 1 << 26;
/// The most points of shapes in progress on all threads, since each thread needs memory for every
/// point of its shape.
const MAX_POINTS_AT_ONCE: usize = 1 << 20;
/// A span paints about this many pixels in the time that a primitive's outline paints one.
const SPAN_SPEED: i64 = 8;
/// Any other shape's outline takes about this many times as long as a primitive's.
const SHAPE_COST: i64 = 8;
/// One piece of a shape's path takes as long as this many of its pixels.
const PIECE_COST: i64 = 16;
/// Following a whole curve takes this many times as long as following a line across its bounds.
const CURVE_COST: i64 = 8;

#[derive(Clone, Debug)]
pub(super) struct Plan {
    /// The rows in each band, from the top. None is 0.
    pub heights: Vec<usize>,
    pub threads: usize,
    /// The index from which the items are opaque primitives, to be painted front to back.
    pub front_to_back_from: usize,
    /// Whether so much of each band is painted that it should be loaded into the cache first.
    pub prefetches: bool,
}

/// An estimate of the time that a batch will take, in units of one pixel of a primitive's outline.
#[derive(Clone, Copy, Default)]
pub(super) struct Cost {
    /// The pixels in the primitives' outlines.
    outlines: i64,
    /// The pixels in the primitives' fills.
    interiors: i64,
    /// The cost of the shapes that are not primitives.
    others: i64,
    /// The part of `others` for shapes that cost more than their area, such as thin outlines.
    sparse: i64,
    /// The cost that each band repeats for each such shape that crosses it, times the shape's
    /// height.
    repeated: i64,
    /// The bounding rectangle of the shapes that are not primitives.
    extent: Option<PixelRect>,
    max_points: usize,
    /// The index from which all the items are opaque primitives.
    opaque_tail_start: usize,
    /// The pixels in the fills of those primitives.
    opaque_tail_pixels: i64,
}

impl Cost {
    /// Adds a primitive's cost. `count` is the number of items so far, with this one.
    #[inline]
    pub fn add_primitive(
        &mut self,
        primitive: &Primitive,
        (width, height): (i64, i64),
        count: usize,
    ) {
        let interior = primitive.interior_color().map_or(0, |_| width * height / 2);
        self.outlines += width + height;
        self.interiors += interior;
        self.opaque_tail_pixels += interior;
        if !primitive.is_opaque() {
            (self.opaque_tail_start, self.opaque_tail_pixels) = (count, 0);
        }
    }

    /// Adds a shape's cost. `visible` is the part of `bounds` that will be painted.
    pub fn add_shape(
        &mut self,
        shape: &Shape,
        bounds: PixelRect,
        visible: PixelRect,
        count: usize,
    ) {
        let Shape { geometry, style, .. } = shape;
        let Pixel { x: width, y: height } = visible.max.minus(visible.min).plus(Pixel::new(1, 1));
        let mut pieces = pieces_of(geometry);
        let mut area = width * height;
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
        let steps = if style.dash != Dash::Solid || geometry.names_a_method() {
            let is_straight = matches!(
                geometry,
                Geometry::Line { .. }
                    | Geometry::Polyline { .. }
                    | Geometry::Rect { .. }
                    | Geometry::Polygon { .. }
            );
            bounds.min.chebyshev_distance(bounds.max).min(1 << 32)
                * if is_straight { 1 } else { CURVE_COST }
        } else {
            0
        };
        let cost = SHAPE_COST * (PIECE_COST * pieces + width + height) + area / SPAN_SPEED;
        self.others += cost;
        if area < cost && !matches!(geometry, Geometry::Text(_)) {
            self.sparse += cost;
        }
        let repeated = SHAPE_COST * (PIECE_COST * pieces + steps) * height;
        self.repeated = self.repeated.saturating_add(repeated);
        self.extent = Some(self.extent.map_or(visible, |extent| extent.union(visible)));
        self.max_points = self.max_points.max(geometry.point_count());
        (self.opaque_tail_start, self.opaque_tail_pixels) = (count, 0);
    }

    fn total(&self) -> i64 {
        self.outlines + self.interiors / SPAN_SPEED + self.others
    }

    /// Returns whether the batch is too cheap to be worth cutting into bands.
    pub fn is_small(&self) -> bool {
        self.total() < 2 * MIN_COST_PER_THREAD
    }

    pub fn is_long(&self) -> bool {
        self.others >= MAX_QUEUED_COST
    }

    /// Returns whether the trailing opaque primitives mostly hide each other.
    pub fn has_heavy_overdraw(&self, spec: &CanvasSpec) -> bool {
        self.opaque_tail_pixels > 4 * self.outlines
            && self.opaque_tail_pixels > 2 * i64::from(spec.width) * i64::from(spec.height)
    }

    /// Chooses the bands, threads and paint order. `rows` has the lowest and highest y of each
    /// item.
    pub fn plan(&self, spec: &CanvasSpec, rows: &[(i16, i16)], cores: usize) -> Plan {
        let threads = (self.total() / MIN_COST_PER_THREAD).min(cores as i64) as usize;
        let threads = threads.min(MAX_POINTS_AT_ONCE / self.max_points.max(1)).max(1);
        let band_pixels = if 2 * self.sparse > self.total() {
            BAND_PIXELS_FOR_OUTLINES
        } else if 2 * self.others > self.total() {
            BAND_PIXELS_FOR_SHAPES
        } else if self.interiors > 4 * self.outlines {
            BAND_PIXELS_FOR_SPANS
        } else {
            BAND_PIXELS_FOR_OUTLINES
        };
        // Beyond one for each thread, bands must not repeat more work than there was to begin with.
        let for_each_band = self.extent.map_or(0, |it| self.repeated / (it.max.y - it.min.y + 1));
        let affordable = (self.total() / for_each_band.max(1)).max(1);
        let pixels = spec.width as usize * spec.height as usize;
        let bands = pixels.div_ceil(band_pixels);
        let bands = (affordable.min(bands as i64) as usize).next_multiple_of(threads);
        let front_to_back_from =
            if self.has_heavy_overdraw(spec) { self.opaque_tail_start } else { rows.len() };
        let prefetches = self.others > pixels as i64 && pixels <= bands * band_pixels;
        Plan { heights: even_bands(spec, rows, bands), threads, front_to_back_from, prefetches }
    }
}

/// Estimates the cost of walking a shape's whole path, as a number of straight pieces.
fn pieces_of(geometry: &Geometry) -> i64 {
    // Halving a curve takes time with the square of its degree.
    let curved = |degree: usize| geometry.point_count() as i64 * (1 + degree as i64 / 16);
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

/// Returns the heights of up to `count` bands, which are crossed by about equal numbers of shapes.
fn even_bands(spec: &CanvasSpec, rows: &[(i16, i16)], count: usize) -> Vec<usize> {
    const MIN_ROWS: usize = 16;
    let (mut changes, mut total) = (vec![0_i64; spec.height as usize + 1], 0);
    for &(low, high) in rows {
        let [a, b] = [low, high].map(|y| spec.cell_of(Pixel::new(0, y.into())).1 as usize);
        changes[a.min(b)] += 1;
        changes[a.max(b) + 1] -= 1;
        total += a.abs_diff(b) as i64 + 1;
    }
    let mut heights = Vec::new();
    let mut height = 0;
    let mut crossing = 0;
    let mut so_far = 0;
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

    /// Returns the cost of some copies of an outline on a large canvas, and their bands and
    /// threads.
    fn planned(geometry: Geometry, dash: Dash, copies: usize, cores: usize) -> (Cost, [usize; 2]) {
        let spec = CanvasSpec { width: 4096, height: 4096, ..CanvasSpec::default() };
        let shape = shape(geometry, Some(Color::BLACK), None, Style { dash, ..Style::default() });
        let (bounds, mut cost) = (rasterizer::bounds(&shape, &spec).unwrap(), Cost::default());
        let visible = bounds.intersection(spec.window());
        (1..=copies).for_each(|count| cost.add_shape(&shape, bounds, visible, count));
        let rows = vec![(visible.min.y as i16, visible.max.y as i16); copies];
        let Plan { heights, threads, .. } = cost.plan(&spec, &rows, cores);
        (cost, [heights.len(), threads])
    }

    fn curve_to(end: Point) -> Geometry {
        Geometry::Bezier { points: vec![Point::default(), Point::new(9.0, 0.0), end], using: None }
    }

    fn koch(to: Point, depth: u32) -> Geometry {
        let (kind, from) = (FractalKind::Koch, Point::default());
        Geometry::Fractal(FractalCurve { kind, from, to, depth, using: None })
    }

    #[test]
    fn one_outline_is_cheap_however_much_it_spans() {
        assert!(planned(curve_to(FAR_CORNER), Dash::Solid, 1, 2).0.is_small());
    }

    #[test]
    fn bands_are_few_if_each_must_follow_a_long_path() {
        assert_eq!(planned(curve_to(FAR_CORNER), Dash::Solid, 9, 2).1, [32, 2]);
        assert_eq!(planned(curve_to(FAR_CORNER * 1e5), Dash::Dashed, 9, 2).1, [2, 2]);
        assert_eq!(planned(koch(FAR_CORNER, 9), Dash::Dashed, 1, 2).1, [2, 2]);
    }

    #[test]
    fn a_batch_uses_as_many_threads_as_its_cost_and_memory_allow() {
        let threads = |geometry, copies| planned(geometry, Dash::Solid, copies, 64).1[1];
        assert_eq!([3, 100].map(|copies| threads(curve_to(FAR_CORNER), copies)), [3, 64]);
        let points = [Point::default(), FAR_CORNER].repeat(1 << 18);
        assert_eq!(threads(Geometry::Polyline { points, using: None }, 1), 2);
    }

    #[test]
    fn a_deep_fractal_is_costly_unless_it_is_tiny() {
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
