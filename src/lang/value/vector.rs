//! Vector arithmetic that is shared by 2D, 3D and homogeneous points.

use std::fmt;

use super::Value;
use super::memory::Counted;
use crate::base::geometry::Point;
use crate::base::number::Number;
use crate::lang::fault::Fault;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(in crate::lang) struct Vector {
    /// The x, y, z and w, with 0 past `size`.
    components: [f64; 4],
    pub size: usize,
}

impl Vector {
    #[inline]
    pub fn from_fn(size: usize, mut get: impl FnMut(usize) -> f64) -> Self {
        let (x, y) = (get(0), get(1));
        let z = if size > 2 { get(2) } else { 0.0 };
        let w = if size > 3 { get(3) } else { 0.0 };
        Self { components: [x, y, z, w], size }
    }

    pub fn components(&self) -> &[f64] {
        &self.components[..self.size]
    }

    #[inline(always)]
    pub fn component(&self, axis: usize) -> Option<f64> {
        self.components.get(axis).copied().filter(|_| axis < self.size)
    }

    pub fn map(self, change: impl Fn(f64) -> f64) -> Self {
        Self::from_fn(self.size, |axis| change(self.components[axis]))
    }

    pub fn zip(self, other: Self, join: impl Fn(f64, f64) -> f64) -> Self {
        Self::from_fn(self.size, |axis| join(self.components[axis], other.components[axis]))
    }

    pub fn dot(self, other: Self) -> f64 {
        let [x, y, z, w] = self.zip(other, |a, b| a * b).components;
        if self.size == 4 { x + y + z + w } else { x + y + z }
    }

    /// Returns the cross product. The result is always 3D, and lies along z for 2D operands.
    pub fn cross(self, other: Self) -> Self {
        Self::from_fn(3, |axis| {
            let (i, j) = ((axis + 1) % 3, (axis + 2) % 3);
            self.components[i] * other.components[j] - self.components[j] * other.components[i]
        })
    }

    pub fn length(self) -> f64 {
        match self.components {
            [x, y, 0.0, 0.0] => Point::new(x, y).length(),
            // Unlike nested `hypot`s, one square root gives exactly 7 for (2, 3, 6).
            _ if self.dot(self).is_normal() => self.dot(self).sqrt(),
            [x, y, z, w] => libm::hypot(libm::hypot(libm::hypot(x, y), z), w),
        }
    }

    /// Returns the unit vector in the same direction, or `None` for the zero vector.
    pub fn normalized(self) -> Option<Self> {
        let largest = self.components.iter().fold(0.0, |max, it| it.abs().max(max));
        // Rescale first if the length overflows or underflows.
        let scaled = if self.length().is_normal() { self } else { self.map(|it| it / largest) };
        let length = scaled.length();
        (largest > 0.0).then(|| scaled.map(|it| it / length))
    }

    /// Returns the hint for using this where only a 2D point will do.
    pub fn hint_needs_2d(self) -> &'static str {
        if self.size == 4 {
            "the canvas is flat: divide by w, as in `(p.x, p.y) / p.w`"
        } else {
            "the canvas is flat: use `(p.x, p.y)`, perhaps after `p = perspective(500) * p`"
        }
    }

    #[inline]
    pub fn value(self) -> Result<Value, Fault> {
        Ok(match *self.components() {
            [x, y] => Value::Point(Point::new(x, y)),
            _ => Value::Vector(Counted::new(self)?),
        })
    }
}

impl fmt::Display for Vector {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        for (axis, &component) in self.components().iter().enumerate() {
            write!(f, "{}{}", if axis == 0 { "(" } else { ", " }, Number(component))?;
        }
        f.write_str(")")
    }
}

impl Value {
    #[inline]
    pub fn vector(&self) -> Option<Vector> {
        match self {
            Self::Point(point) => {
                Some(Vector { components: [point.x, point.y, 0.0, 0.0], size: 2 })
            }
            Self::Vector(point) => Some(point.value),
            _ => None,
        }
    }

    /// Makes a 3D or homogeneous point of three or four values.
    #[inline]
    pub fn vector_of<'v>(
        coordinates: impl ExactSizeIterator<Item = &'v Self>,
    ) -> Result<Self, Fault> {
        let mut vector = Vector { components: [0.0; 4], size: coordinates.len() };
        for (component, coordinate) in vector.components.iter_mut().zip(coordinates) {
            *component =
                coordinate.number().ok_or_else(|| coordinate.bad_coordinate(vector.size))?;
        }
        vector.value()
    }

    #[cold]
    fn bad_coordinate(&self, size: usize) -> Fault {
        let (message, hint) = match size {
            3 => (
                "a 3D point is made of three numbers",
                "a 3D point is written `(1, 2, 3)`, and a list of other values `[a, b, c]`",
            ),
            _ => (
                "a homogeneous point is made of four numbers",
                "one is written `(p.x, p.y, p.z, 1)`, and a list of other values `[a, b, c, d]`",
            ),
        };
        Fault::new(
            message,
            format!("this holds {}", self.described()),
            self.hint_needs_number(hint),
        )
    }
}
