//! Eight-way and four-way symmetry: the mirror images of a pixel about a centre.
//!
//! An offset (x, y) on an ellipse gives (±x, ±y), and on a circle (±y, ±x) too.

use super::field::AnswerForm;
use super::{Cell, Field, Sink, answer};
use crate::base::geometry::{Pixel, Radius};

/// A symmetry about the origin. The axes are swapped before the signs are applied.
#[derive(Clone, Copy)]
struct Symmetry {
    swaps_axes: bool,
    x_sign: i64,
    y_sign: i64,
}

/// The symmetries of a circle. The first four, which swap nothing, are those of an ellipse.
const SYMMETRIES: [Symmetry; 8] = [
    Symmetry { swaps_axes: false, x_sign: 1, y_sign: 1 },
    Symmetry { swaps_axes: false, x_sign: -1, y_sign: 1 },
    Symmetry { swaps_axes: false, x_sign: -1, y_sign: -1 },
    Symmetry { swaps_axes: false, x_sign: 1, y_sign: -1 },
    Symmetry { swaps_axes: true, x_sign: 1, y_sign: 1 },
    Symmetry { swaps_axes: true, x_sign: -1, y_sign: 1 },
    Symmetry { swaps_axes: true, x_sign: -1, y_sign: -1 },
    Symmetry { swaps_axes: true, x_sign: 1, y_sign: -1 },
];

pub(super) const FOUR_MIRRORS: Field = answer("mirrors")
    .optional()
    .written_as(AnswerForm::Set)
    .rule("Add each of (±{x}, ±{y}) to the centre, {center}. List each pixel once.");

pub(super) const EIGHT_MIRRORS: Field = FOUR_MIRRORS.rule(
    "Add each of (±{x}, ±{y}) and (±{y}, ±{x}) to the centre, {center}. List each pixel once.",
);

/// The column of a method that draws both circles and ellipses.
pub(super) const MIRRORS: Field = FOUR_MIRRORS
    .rule("Add each mirror image of ({x}, {y}) to the centre, {center}. List each pixel once.");

/// Reflects offsets about the centre of a circle or an ellipse.
pub(crate) struct Mirror<'a> {
    pub center: Pixel,
    /// Says which pixels an arc or a dashed outline keeps, by their offset from the centre.
    pub filter: Option<&'a dyn Fn(Pixel) -> bool>,
}

/// The distinct mirror images of one offset that are kept, in the script's coordinates.
pub(crate) struct MirrorImages {
    pixels: [Pixel; 8],
    count: usize,
    center: Pixel,
    /// The reflection that made the first image.
    symmetry: Symmetry,
}

impl Mirror<'_> {
    #[inline]
    pub fn unreflected(&self, x: i64, y: i64) -> MirrorImages {
        self.images(x, y, &SYMMETRIES[..1])
    }

    #[inline]
    pub fn four_way(&self, x: i64, y: i64) -> MirrorImages {
        self.images(x, y, &SYMMETRIES[..4])
    }

    #[inline]
    pub fn eight_way(&self, x: i64, y: i64) -> MirrorImages {
        self.images(x, y, &SYMMETRIES[..if x == y { 4 } else { 8 }])
    }

    /// Returns eight images for a circle, and four for an ellipse.
    #[inline]
    pub fn all(&self, radius: Radius, x: i64, y: i64) -> MirrorImages {
        match radius {
            Radius::Circle(_) => self.eight_way(x, y),
            Radius::Ellipse(..) => self.four_way(x, y),
        }
    }

    #[inline(always)]
    fn images(&self, x: i64, y: i64, symmetries: &[Symmetry]) -> MirrorImages {
        let center = self.center;
        let mut images =
            MirrorImages { pixels: [center; 8], count: 0, center, symmetry: SYMMETRIES[0] };
        for &symmetry in symmetries {
            let offset = apply(symmetry, x, y);
            let is_duplicate =
                (offset.x == 0 && symmetry.x_sign < 0) || (offset.y == 0 && symmetry.y_sign < 0);
            if !is_duplicate && self.filter.is_none_or(|filter| filter(offset)) {
                if images.count == 0 {
                    images.symmetry = symmetry;
                }
                images.pixels[images.count] = center.plus(offset);
                images.count += 1;
            }
        }
        images
    }
}

impl MirrorImages {
    pub fn first(&self) -> Option<Pixel> {
        (self.count > 0).then_some(self.pixels[0])
    }

    /// Returns another offset, mirrored as the first image was.
    #[inline]
    pub fn reflect_like_first(&self, x: i64, y: i64) -> Option<Pixel> {
        (self.count > 0).then(|| self.center.plus(apply(self.symmetry, x, y)))
    }

    #[inline]
    pub fn plot(&self, sink: &mut impl Sink) {
        self.pixels[..self.count].iter().for_each(|&pixel| sink.plot(pixel));
    }
}

impl<'a> From<&'a MirrorImages> for Cell<'a> {
    fn from(images: &'a MirrorImages) -> Self {
        Self::Pixels(&images.pixels[..images.count])
    }
}

#[inline]
fn apply(Symmetry { swaps_axes, x_sign, y_sign }: Symmetry, x: i64, y: i64) -> Pixel {
    if swaps_axes { Pixel::new(x_sign * y, y_sign * x) } else { Pixel::new(x_sign * x, y_sign * y) }
}
