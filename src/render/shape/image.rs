//! A picture that a script can draw.

use std::fmt;
use std::hash::{DefaultHasher, Hasher};
use std::sync::{Arc, OnceLock};

use crate::base::geometry::Point;
use crate::base::picture::Picture;

/// A picture as a script's value. It has at least one pixel, and no side past
/// `limits::PICTURE_SIDE`.
#[derive(Debug)]
pub(crate) struct Image {
    picture: Picture,
    is_opaque: bool,
    digest: OnceLock<u64>,
}

/// The `image` statement.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct PlacedImage {
    pub at: Point,
    pub image: Arc<Image>,
}

impl Image {
    pub fn new(picture: Picture) -> Self {
        Self { is_opaque: picture.is_opaque(), picture, digest: OnceLock::new() }
    }

    pub fn picture(&self) -> &Picture {
        &self.picture
    }

    /// The width and the height.
    pub fn size(&self) -> Point {
        Point::new(self.picture.width().into(), self.picture.height().into())
    }

    pub fn is_opaque(&self) -> bool {
        self.is_opaque
    }

    pub fn bytes(&self) -> usize {
        size_of::<Self>() + size_of_val(self.picture.pixels())
    }

    /// Returns a hash of the pixels, which is computed once.
    pub fn digest(&self) -> u64 {
        *self.digest.get_or_init(|| {
            let mut hasher = DefaultHasher::new();
            hasher.write(self.picture.as_rgba());
            hasher.finish()
        })
    }
}

impl PartialEq for Image {
    fn eq(&self, other: &Self) -> bool {
        std::ptr::eq(self, other) || self.picture == other.picture
    }
}

impl fmt::Display for Image {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "image({}×{})", self.picture.width(), self.picture.height())
    }
}
