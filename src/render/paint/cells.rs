//! Shades spans from an image, each of whose pixels is a cell on the canvas.

use fearless_simd::f64x8;
use fearless_simd::prelude::*;

use super::lanes::{in_eights, low_halves, nearest, undoing};
use crate::base::color::Color;
use crate::base::geometry::{Pixel, Point, Transform};
use crate::base::simd::vectorised;
use crate::render::shape::{Image, Style};

/// Settles which cell a pixel's centre is in when it lies between two, as for the dots of text.
const NUDGE: Point = Point::new(2e-6, 1.236_068e-6);
/// Where an anti-aliased pixel is sampled, along each axis.
const SAMPLES: [f64; 4] = [-0.375, -0.125, 0.125, 0.375];

/// Takes a place on the canvas to (u, v) in the image, where a cell is one unit square.
pub(in crate::render) struct Cells<'a> {
    image: &'a Image,
    corner: Point,
    /// What a step in x, and one in y, adds to u; and likewise to v.
    rows: [Point; 2],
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
    let place = match style.antialias.samples_coverage() {
        true => style.transform.apply(at),
        false => style.pixel_of(at).into(),
    };
    // The cells start at the corner of the pixel at that place, however enlarged.
    let unit = |axis: Point| axis / axis.dot(axis).sqrt().max(1e-100);
    Transform { x_axis, y_axis, origin: place - (unit(x_axis) + unit(y_axis)) / 2.0 }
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
        Some(Self { image, corner: placement.origin - NUDGE, rows: undoing(placement)?, reading })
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
            vectorised!(_simd => self.average(start, out));
        } else if self.is_upright() && self.rows[0].x == 1.0 {
            self.copy(start, out);
        } else if is_tiled {
            vectorised!(simd => self.pick::<true, _>(start, out, simd));
        } else {
            vectorised!(simd => self.pick::<false, _>(start, out, simd));
        }
    }

    /// For cells that are a pixel wide.
    fn copy(&self, start: Pixel, out: &mut [Color]) {
        let (picture, Point { x: u, y: v }) =
            (self.image.picture(), self.place_of(Pixel::new(0, start.y)));
        let (width, height) = (picture.width() as usize, picture.height().into());
        let row = (v.floor() as i64).rem_euclid(height) as usize;
        repeat(
            &picture.pixels()[row * width..][..width],
            (u.floor() as i64).saturating_add(start.x),
            out,
        );
    }

    #[inline(always)]
    fn pick<const TILED: bool, S: Simd>(&self, start: Pixel, out: &mut [Color], simd: S) {
        let (pixels, size, [u, v]) = (self.image.picture().pixels(), self.image.size(), self.rows);
        let (left, dy) = (self.corner.x, start.y as f64 - self.corner.y);
        in_eights(
            out,
            start.x,
            simd,
            #[inline(always)]
            |x| {
                let column = cell::<TILED, S>((x - left) * u.x + dy * u.y, size.x);
                let row = cell::<TILED, S>((x - left) * v.x + dy * v.y, size.y);
                let mut colors = [Color::TRANSPARENT; 8];
                for (color, index) in
                    colors.iter_mut().zip(low_halves(nearest(row * size.x + column)).to_array())
                {
                    *color = pixels[index as usize];
                }
                colors
            },
        );
    }

    #[inline(always)]
    fn average(&self, start: Pixel, out: &mut [Color]) {
        let ([u, v], spread) = (self.rows, self.spread());
        for (x, color) in (start.x..).zip(out) {
            let center = self.place_of(Pixel::new(x, start.y));
            let (low, high) = (center - spread, center + spread);
            if low.x.floor() == high.x.floor() && low.y.floor() == high.y.floor() {
                *color = self.color_at(center);
                continue;
            }
            let mut sum = [0_u32; 4];
            for dy in SAMPLES {
                for dx in SAMPLES {
                    let offset = Point::new(dx, dy);
                    let [red, green, blue, alpha] = self
                        .color_at(center + Point::new(offset.dot(u), offset.dot(v)))
                        .channels()
                        .map(u32::from);
                    sum = [
                        sum[0] + red * alpha,
                        sum[1] + green * alpha,
                        sum[2] + blue * alpha,
                        sum[3] + alpha,
                    ];
                }
            }
            let mean = |channel: usize| ((sum[channel] + sum[3] / 2) / sum[3].max(1)) as u8;
            *color = Color::rgba(mean(0), mean(1), mean(2), ((sum[3] + 8) / 16) as u8);
        }
    }

    #[inline(always)]
    fn color_at(&self, Point { x: u, y: v }: Point) -> Color {
        let color = self.image.picture().get(u as u32, v as u32).filter(|_| u >= 0.0 && v >= 0.0);
        color.unwrap_or(Color::TRANSPARENT)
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
