//! Shades spans from an image, each of whose pixels is a cell on the canvas.

use fearless_simd::prelude::*;
use fearless_simd::{f64x8, u32x8};

use super::blend;
use super::lanes::{in_eights, low_halves, nearest, rounded, undoing};
use crate::base::color::Color;
use crate::base::geometry::{NUDGE, Pixel, Point, Transform};
use crate::base::simd::vectorised;
use crate::render::shape::{Image, Style};

/// Where an anti-aliased pixel is sampled, along each axis.
const SAMPLES: [f64; 4] = [-0.375, -0.125, 0.125, 0.375];

/// Takes a place on the canvas to (u, v) in the image, where a cell is one unit square.
pub(in crate::render) struct Cells<'a> {
    image: &'a Image,
    corner: Point,
    /// What a step in x, and one in y, adds to u; and likewise to v.
    rows: [Point; 2],
    /// The width of a cell, if it is upright and that is a whole number of pixels.
    block: Option<i32>,
    reading: Reading,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Reading {
    /// The cell at the pixel's centre, which is within the image.
    Once,
    /// The same, with the image repeated over the plane.
    Tiled,
    /// The mean of the cells at the pixel's samples, which may be outside.
    Averaged,
}

/// Takes (u, v) to the canvas, for an image whose top left pixel is at `at`. `y_sign` is what a
/// row down the screen adds to y.
pub(in crate::render) fn placement(at: Point, style: &Style, y_sign: i64) -> Transform {
    let (x_axis, y_axis) = (style.transform.x_axis, style.transform.y_axis * y_sign as f64);
    // The cells start at the corner of the pixel at `at`, however enlarged.
    let unit = |axis: Point| axis / axis.dot(axis).sqrt().max(1e-100);
    Transform { x_axis, y_axis, origin: style.place_of(at) - (unit(x_axis) + unit(y_axis)) / 2.0 }
}

impl<'a> Cells<'a> {
    /// `None` if the transform collapses the plane, as for `tiled`.
    pub fn placed(image: &'a Image, at: Point, style: &Style, y_sign: i64) -> Option<Self> {
        let placement @ Transform { x_axis, y_axis, origin } = placement(at, style, y_sign);
        let is_whole = |point: Point| point.x.fract() == 0.0 && point.y.fract() == 0.0;
        let splits_pixels = || {
            !(placement.keeps_axes()
                && [x_axis, y_axis, origin + Point::new(0.5, 0.5)].into_iter().all(is_whole))
        };
        let is_averaged = style.antialias.samples_coverage() && splits_pixels();
        Self::new(image, &placement, if is_averaged { Reading::Averaged } else { Reading::Once })
    }

    pub fn tiled(image: &'a Image, style: &Style, y_sign: i64) -> Option<Self> {
        Self::new(image, &placement(Point::default(), style, y_sign), Reading::Tiled)
    }

    fn new(image: &'a Image, placement: &Transform, reading: Reading) -> Option<Self> {
        let Transform { x_axis, y_axis, origin } = *placement;
        let block = Some(x_axis.x as i32)
            .filter(|&it| it > 0 && x_axis == Point::new(it.into(), 0.0) && y_axis.x == 0.0);
        Some(Self { image, corner: origin - NUDGE, rows: undoing(placement)?, block, reading })
    }

    pub fn is_opaque(&self) -> bool {
        self.image.is_opaque() && self.reading != Reading::Averaged
    }

    /// Whether u depends on x alone, and v on y.
    pub fn is_upright(&self) -> bool {
        self.rows[0].y == 0.0 && self.rows[1].x == 0.0
    }

    /// The u and v of a pixel's centre.
    #[inline(always)]
    pub fn place_of(&self, pixel: Pixel) -> Point {
        let offset = Point::from(pixel) - self.corner;
        Point::new(offset.dot(self.rows[0]), offset.dot(self.rows[1]))
    }

    /// How far in u and v a pixel's samples lie from its centre.
    #[inline(always)]
    pub fn spread(&self) -> Point {
        let reach = if self.reading == Reading::Averaged { SAMPLES[3] } else { 0.0 };
        let [u, v] = self.rows;
        Point::new(u.x.abs() + u.y.abs(), v.x.abs() + v.y.abs()) * reach
    }

    pub fn shade(&self, start: Pixel, out: &mut [Color]) {
        let is_tiled = self.reading == Reading::Tiled;
        if self.reading == Reading::Averaged {
            vectorised!(simd => self.average(start, out, simd));
        } else if let Some(block) = self.block {
            self.copy(block.into(), start, out);
        } else if is_tiled {
            vectorised!(simd => self.pick::<true, _>(start, out, simd));
        } else {
            vectorised!(simd => self.pick::<false, _>(start, out, simd));
        }
    }

    /// The image's row, if several rows of the canvas have the colours of just that one.
    #[inline]
    pub fn shared_row(&self, y: i64) -> Option<f64> {
        let is_shared =
            self.is_upright() && self.reading != Reading::Averaged && self.rows[1].y.abs() < 1.0;
        is_shared.then(|| self.place_of(Pixel::new(0, y)).y.floor())
    }

    /// For upright cells that are `block` pixels wide.
    fn copy(&self, block: i64, start: Pixel, out: &mut [Color]) {
        let (picture, v) = (self.image.picture(), self.place_of(start).y);
        let (width, height) = (picture.width() as usize, picture.height().into());
        let row =
            &picture.pixels()[(v.floor() as i64).rem_euclid(height) as usize * width..][..width];
        let offset = start.x.saturating_sub(self.corner.x.ceil() as i64);
        if block == 1 {
            return repeat(row, offset, out);
        }
        let mut column = offset.div_euclid(block).rem_euclid(width as i64) as usize;
        let (first, rest) =
            out.split_at_mut(out.len().min((block - offset.rem_euclid(block)) as usize));
        first.fill(row[column]);
        for run in rest.chunks_mut(block as usize) {
            column = if column + 1 == width { 0 } else { column + 1 };
            blend::fill(run, row[column]);
        }
    }

    #[inline(always)]
    fn pick<const TILED: bool, S: Simd>(&self, start: Pixel, out: &mut [Color], simd: S) {
        let size = self.image.size();
        in_eights(
            out,
            start.x,
            simd,
            #[inline(always)]
            |x| {
                let (u, v) = self.places_of(x, start.y);
                self.colors_at(cell::<TILED, S>(u, size.x), cell::<TILED, S>(v, size.y))
            },
        );
    }

    #[inline(always)]
    fn average<S: Simd>(&self, start: Pixel, out: &mut [Color], simd: S) {
        let (size, spread) = (self.image.size(), self.spread());
        in_eights(
            out,
            start.x,
            simd,
            #[inline(always)]
            |x| {
                let (u, v) = self.places_of(x, start.y);
                let straddles = (u - spread.x).floor().simd_ne((u + spread.x).floor())
                    | (v - spread.y).floor().simd_ne((v + spread.y).floor());
                // Where all of a pixel's samples are in one cell, one will do.
                let samples: &[f64] = if straddles.any_true() { &SAMPLES } else { &[0.0] };
                let mut sum = [u32x8::splat(simd, 0); 4];
                for &dy in samples {
                    for &dx in samples {
                        let offset = Point::new(dx, dy);
                        let (u, v) = (u + offset.dot(self.rows[0]), v + offset.dot(self.rows[1]));
                        let (column, row) =
                            (cell::<false, S>(u, size.x), cell::<false, S>(v, size.y));
                        let is_within = column.simd_eq(u.floor()) & row.simd_eq(v.floor());
                        let kept =
                            is_within.select(f64x8::splat(simd, 255.0), f64x8::splat(simd, 0.0));
                        let bits =
                            u32x8::load_array(simd, bytemuck::cast(self.colors_at(column, row)));
                        let alpha = (bits >> 24) & low_halves(nearest(kept));
                        for channel in 0..3 {
                            sum[channel as usize] += ((bits >> (8 * channel)) & 255) * alpha;
                        }
                        sum[3] += alpha;
                    }
                }
                let mut mean = [x; 4];
                for (mean, sum) in mean.iter_mut().zip(sum) {
                    *mean = f64x8::from_fn(simd, |lane| (sum[lane] as i32).into())
                        / samples.len().pow(2) as f64;
                }
                rounded::<false, S>(mean)
            },
        );
    }

    /// `place_of`, for eight pixels of a row.
    #[inline(always)]
    fn places_of<S: Simd>(&self, x: f64x8<S>, y: i64) -> (f64x8<S>, f64x8<S>) {
        let (dx, dy, [u, v]) = (x - self.corner.x, y as f64 - self.corner.y, self.rows);
        (dx * u.x + dy * u.y, dx * v.x + dy * v.y)
    }

    #[inline(always)]
    fn colors_at<S: Simd>(&self, column: f64x8<S>, row: f64x8<S>) -> [Color; 8] {
        let (picture, mut colors) = (self.image.picture(), [Color::TRANSPARENT; 8]);
        let indexes = low_halves(nearest(row * f64::from(picture.width()) + column));
        for (color, index) in colors.iter_mut().zip(indexes.to_array()) {
            *color = picture.pixels()[index as usize];
        }
        colors
    }
}

/// Which of `count` columns or rows each place is in.
#[inline(always)]
fn cell<const TILED: bool, S: Simd>(place: f64x8<S>, count: f64) -> f64x8<S> {
    let mut cell = place.floor();
    if TILED {
        cell -= ((cell + 0.5) * count.recip()).floor() * count;
    }
    cell.max(0.0).min(count - 1.0)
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
