//! The image shader: samples an image or a tiled pattern, by nearest neighbour or by supersampling.

use fearless_simd::prelude::*;
use fearless_simd::{f64x8, u32x8};

use super::blend;
use super::simd::{inverse_rows, round_to_u32, shade_in_batches, to_colors};
use crate::base::color::Color;
use crate::base::geometry::{Pixel, Point, SAMPLE_BIAS, Snap, Transform};
use crate::base::simd::vectorised;
use crate::render::shape::{Image, Style, sample_offset};

/// The offsets at which an anti-aliased pixel is sampled, along each axis.
const SAMPLES: [f64; 4] = [-0.375, -0.125, 0.125, 0.375];

/// Samples an image. It maps canvas positions to (u, v), in which a texel is one unit square.
pub(in crate::render) struct ImageSampler<'a> {
    image: &'a Image,
    corner: Point,
    /// The x of the first pixel to the right of `corner`.
    first_x: i64,
    /// The rows of the canvas-to-image matrix: (du/dx, du/dy) and (dv/dx, dv/dy).
    rows: [Point; 2],
    /// The width of a texel in pixels, if the image is axis-aligned and that is an integer.
    texel_width: Option<i32>,
    filter: Filter,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Filter {
    /// The texel at the pixel's centre, which must be within the image.
    Nearest,
    /// The texel at the pixel's centre, with the image repeated over the plane.
    Tiled,
    /// The mean of the texels at the pixel's samples, which may be outside the image.
    Supersampled,
}

/// Returns the transform from (u, v) to the canvas, for an image that is drawn at `at`.
/// `y_sign` is the change in y for one row down the screen.
pub(in crate::render) fn placement(
    image: &Image,
    at: Point,
    style: &Style,
    y_sign: i64,
) -> Transform {
    let (x_axis, y_axis) = (style.transform.x_axis, style.transform.y_axis * y_sign as f64);
    if style.is_exact {
        // The image is upright in the rectangle from `at` to `at` + its size.
        let top = if y_sign < 0 { at.y + image.size().y } else { at.y };
        return Transform { x_axis, y_axis, origin: style.transform.apply(Point::new(at.x, top)) };
    }
    // At any scale, the first texel starts at the corner of the pixel at `at`.
    let unit = |axis: Point| axis / axis.dot(axis).sqrt().max(1e-100);
    Transform {
        x_axis,
        y_axis,
        origin: style.position_of(at) - (unit(x_axis) + unit(y_axis)) / 2.0,
    }
}

impl<'a> ImageSampler<'a> {
    /// Creates a sampler for the `image` statement, or returns `None` if the transform is singular.
    pub fn placed(image: &'a Image, at: Point, style: &Style, y_sign: i64) -> Option<Self> {
        let placement @ Transform { x_axis, y_axis, origin } = placement(image, at, style, y_sign);
        let is_integer = |point: Point| point.x.fract() == 0.0 && point.y.fract() == 0.0;
        let splits_pixels = || {
            !(placement.preserves_axis_alignment()
                && [x_axis, y_axis, origin + Point::new(0.5, 0.5)].into_iter().all(is_integer))
        };
        let is_supersampled = style.antialias.samples_coverage() && splits_pixels();
        Self::new(
            image,
            &placement,
            style,
            if is_supersampled { Filter::Supersampled } else { Filter::Nearest },
        )
    }

    pub fn tiled(image: &'a Image, style: &Style, y_sign: i64) -> Option<Self> {
        Self::new(image, &placement(image, Point::default(), style, y_sign), style, Filter::Tiled)
    }

    fn new(image: &'a Image, placement: &Transform, style: &Style, filter: Filter) -> Option<Self> {
        let Transform { x_axis, y_axis, origin } = *placement;
        let texel_width = Some(x_axis.x as i32)
            .filter(|&it| it > 0 && x_axis == Point::new(it.into(), 0.0) && y_axis.x == 0.0);
        let bias = if style.is_exact { sample_offset([x_axis, y_axis]) } else { SAMPLE_BIAS };
        Some(Self {
            image,
            corner: origin - bias,
            first_x: (origin - bias).x.ceil() as i64,
            rows: inverse_rows(placement)?,
            texel_width,
            filter,
        })
    }

    pub fn is_opaque(&self) -> bool {
        self.image.is_opaque() && self.filter != Filter::Supersampled
    }

    /// Returns whether u depends on x alone, and v on y alone.
    pub fn is_axis_aligned(&self) -> bool {
        self.rows[0].y == 0.0 && self.rows[1].x == 0.0
    }

    /// The u and v of a pixel's centre.
    #[inline(always)]
    pub fn uv_of(&self, pixel: Pixel) -> Point {
        let offset = Point::from(pixel) - self.corner;
        Point::new(offset.dot(self.rows[0]), offset.dot(self.rows[1]))
    }

    /// How far in u and v a pixel's samples lie from its centre.
    #[inline(always)]
    pub fn sample_radius(&self) -> Point {
        let offset = if self.filter == Filter::Supersampled { SAMPLES[3] } else { 0.0 };
        let [u, v] = self.rows;
        Point::new(u.x.abs() + u.y.abs(), v.x.abs() + v.y.abs()) * offset
    }

    pub fn shade(&self, start: Pixel, out: &mut [Color]) {
        let is_tiled = self.filter == Filter::Tiled;
        if self.filter == Filter::Supersampled {
            vectorised!(simd => self.supersample(start, out, simd));
        } else if let Some(texel_width) = self.texel_width {
            self.copy_row(texel_width.into(), start, out);
        } else if is_tiled {
            vectorised!(simd => self.sample_nearest::<true, _>(start, out, simd));
        } else {
            vectorised!(simd => self.sample_nearest::<false, _>(start, out, simd));
        }
    }

    /// Returns the image's row for scanline `y`, if the image is magnified so that scanlines
    /// repeat.
    #[inline]
    pub fn source_row(&self, y: i64) -> Option<f64> {
        let is_shared = self.is_axis_aligned()
            && self.filter != Filter::Supersampled
            && self.rows[1].y.abs() < 1.0;
        is_shared.then(|| self.uv_of(Pixel::new(0, y)).y.floor())
    }

    /// Returns a span's colours with no copy, if they lie side by side in the image.
    #[inline]
    pub fn texels(&self, start: Pixel, count: usize) -> Option<&'a [Color]> {
        if self.texel_width != Some(1) || self.filter == Filter::Supersampled {
            return None;
        }
        let (row, offset) = self.row_at(start);
        row.get(usize::try_from(offset).ok()?..)?.get(..count)
    }

    /// Returns the row of an axis-aligned image at a pixel, and how many pixels are to the left.
    #[inline]
    fn row_at(&self, pixel: Pixel) -> (&'a [Color], i64) {
        let picture = self.image.picture();
        let (width, height) = (picture.width() as usize, picture.height().into());
        let v = Snap::Floor.coordinate(self.uv_of(pixel).y);
        let v = if (0..height).contains(&v) { v } else { v.rem_euclid(height) };
        (&picture.pixels()[v as usize * width..][..width], pixel.x.saturating_sub(self.first_x))
    }

    /// The fast path for an axis-aligned image whose texels are `texel_width` pixels wide.
    fn copy_row(&self, texel_width: i64, start: Pixel, out: &mut [Color]) {
        let (row, offset) = self.row_at(start);
        let width = row.len();
        if texel_width == 1 {
            return repeat(row, offset, out);
        }
        let mut column = offset.div_euclid(texel_width).rem_euclid(width as i64) as usize;
        let (first, rest) = out
            .split_at_mut(out.len().min((texel_width - offset.rem_euclid(texel_width)) as usize));
        first.fill(row[column]);
        for run in rest.chunks_mut(texel_width as usize) {
            column = if column + 1 == width { 0 } else { column + 1 };
            blend::fill(run, row[column]);
        }
    }

    #[inline(always)]
    fn sample_nearest<const TILED: bool, S: Simd>(&self, start: Pixel, out: &mut [Color], simd: S) {
        let size = self.image.size();
        shade_in_batches(
            out,
            start.x,
            simd,
            #[inline(always)]
            |x| {
                let (u, v) = self.uvs_of(x, start.y);
                self.colors_at(texel::<TILED, S>(u, size.x), texel::<TILED, S>(v, size.y))
            },
        );
    }

    #[inline(always)]
    fn supersample<S: Simd>(&self, start: Pixel, out: &mut [Color], simd: S) {
        let size = self.image.size();
        let sample_radius = self.sample_radius();
        shade_in_batches(
            out,
            start.x,
            simd,
            #[inline(always)]
            |x| {
                let (u, v) = self.uvs_of(x, start.y);
                let straddles =
                    (u - sample_radius.x).floor().simd_ne((u + sample_radius.x).floor())
                        | (v - sample_radius.y).floor().simd_ne((v + sample_radius.y).floor());
                // Where all of a pixel's samples are in one texel, one will do.
                let samples: &[f64] = if straddles.any_true() { &SAMPLES } else { &[0.0] };
                let mut sum = [u32x8::splat(simd, 0); 4];
                for &dy in samples {
                    for &dx in samples {
                        let offset = Point::new(dx, dy);
                        let (u, v) = (u + offset.dot(self.rows[0]), v + offset.dot(self.rows[1]));
                        let (column, row) =
                            (texel::<false, S>(u, size.x), texel::<false, S>(v, size.y));
                        let is_within = column.simd_eq(u.floor()) & row.simd_eq(v.floor());
                        let alpha_mask =
                            is_within.select(f64x8::splat(simd, 255.0), f64x8::splat(simd, 0.0));
                        let bits =
                            u32x8::load_array(simd, bytemuck::cast(self.colors_at(column, row)));
                        let alpha = (bits >> 24) & round_to_u32(alpha_mask);
                        for channel in 0..3 {
                            sum[channel as usize] += ((bits >> (8 * channel)) & 255) * alpha;
                        }
                        sum[3] += alpha;
                    }
                }
                let mut mean = [f64x8::splat(simd, 0.0); 4];
                for (mean, sum) in mean.iter_mut().zip(sum) {
                    *mean = f64x8::from_fn(simd, |lane| (sum[lane] as i32).into())
                        / samples.len().pow(2) as f64;
                }
                to_colors::<false, S>(mean)
            },
        );
    }

    /// Returns the u and v of eight pixels of a row.
    #[inline(always)]
    fn uvs_of<S: Simd>(&self, x: f64x8<S>, y: i64) -> (f64x8<S>, f64x8<S>) {
        let dx = x - self.corner.x;
        let dy = y as f64 - self.corner.y;
        let [u, v] = self.rows;
        (dx * u.x + dy * u.y, dx * v.x + dy * v.y)
    }

    #[inline(always)]
    fn colors_at<S: Simd>(&self, column: f64x8<S>, row: f64x8<S>) -> [Color; 8] {
        let (picture, mut colors) = (self.image.picture(), [Color::TRANSPARENT; 8]);
        let indexes = round_to_u32(row * f64::from(picture.width()) + column);
        for (color, index) in colors.iter_mut().zip(indexes.to_array()) {
            *color = picture.pixels()[index as usize];
        }
        colors
    }
}

/// Returns the index of the texel, out of `count` columns or rows, at each coordinate.
#[inline(always)]
fn texel<const TILED: bool, S: Simd>(coordinate: f64x8<S>, count: f64) -> f64x8<S> {
    let mut texel = coordinate.floor();
    if TILED {
        texel -= ((texel + 0.5) * count.recip()).floor() * count;
    }
    texel.max(0.0).min(count - 1.0)
}

/// Fills `out` from a row that repeats without end, starting at its pixel `first`.
pub(super) fn repeat(row: &[Color], first: i64, out: &mut [Color]) {
    let (before, after) = row.split_at(first.rem_euclid(row.len() as i64) as usize);
    let mut done = 0;
    for part in [after, before] {
        let count = part.len().min(out.len() - done);
        out[done..][..count].copy_from_slice(&part[..count]);
        done += count;
        if done == out.len() {
            return;
        }
    }
    while done < out.len() {
        let count = done.min(out.len() - done);
        out.copy_within(..count, done);
        done += count;
    }
}
