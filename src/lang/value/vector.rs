//! Vector arithmetic that is shared by 2D and 3D points.

use std::fmt;

use super::Value;
use super::memory::Counted;
use crate::base::geometry::Point;
use crate::base::number::Number;
use crate::lang::fault::Fault;

/// The hint for a 3D point where only a 2D one will do.
pub(in crate::lang) const HINT_NEEDS_2D: &str =
    "the canvas is flat: use `(p.x, p.y)`, perhaps after `p = perspective(500) * p`";

#[derive(Clone, Copy, Debug, PartialEq)]
pub(in crate::lang) struct Vector {
    /// The x, y and z. A 2D point has 0 for z.
    components: [f64; 3],
    pub size: usize,
}

impl Vector {
    #[inline]
    pub fn from_fn(size: usize, mut get: impl FnMut(usize) -> f64) -> Self {
        Self { components: [get(0), get(1), if size == 3 { get(2) } else { 0.0 }], size }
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
        self.zip(other, |a, b| a * b).components.iter().sum()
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
            [x, y, 0.0] => Point::new(x, y).length(),
            // Unlike nested `hypot`s, one square root gives exactly 7 for (2, 3, 6).
            _ if self.dot(self).is_normal() => self.dot(self).sqrt(),
            [x, y, z] => libm::hypot(libm::hypot(x, y), z),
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

    #[inline]
    pub fn value(self) -> Result<Value, Fault> {
        Ok(match *self.components() {
            [x, y] => Value::Point(Point::new(x, y)),
            _ => Value::Point3(Counted::new(self)?),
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
            Self::Point(point) => Some(Vector { components: [point.x, point.y, 0.0], size: 2 }),
            Self::Point3(point) => Some(point.value),
            _ => None,
        }
    }

    pub fn point3(coordinates: [&Self; 3]) -> Result<Self, Fault> {
        let mut components = [0.0; 3];
        for (component, coordinate) in components.iter_mut().zip(coordinates) {
            let Self::Number(number) = coordinate else {
                return Err(Fault::new(
                    "a 3D point is made of three numbers",
                    format!("this holds {}", coordinate.described()),
                    "a 3D point is written `(1, 2, 3)`, and a list of other values `[a, b, c]`",
                ));
            };
            *component = *number;
        }
        Vector { components, size: 3 }.value()
    }
}
