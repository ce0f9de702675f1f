//! Points of two or three coordinates, for the work that is the same on both.

use std::fmt;

use super::Value;
use super::memory::Counted;
use crate::base::geometry::Point;
use crate::base::number::Number;
use crate::lang::fault::Fault;

/// The hint for a 3D point where only a 2D one will do.
pub(in crate::lang) const FLATTEN: &str =
    "the canvas is flat: use `(p.x, p.y)`, perhaps after `p = perspective(500) * p`";

#[derive(Clone, Copy, Debug, PartialEq)]
pub(in crate::lang) struct Vector {
    /// A 2D point has 0 for the last.
    parts: [f64; 3],
    pub size: usize,
}

impl Vector {
    #[inline]
    pub fn from_fn(size: usize, mut part: impl FnMut(usize) -> f64) -> Self {
        Self { parts: [part(0), part(1), if size == 3 { part(2) } else { 0.0 }], size }
    }

    pub fn parts(&self) -> &[f64] {
        &self.parts[..self.size]
    }

    #[inline(always)]
    pub fn part(&self, axis: usize) -> Option<f64> {
        self.parts.get(axis).copied().filter(|_| axis < self.size)
    }

    pub fn map(self, change: impl Fn(f64) -> f64) -> Self {
        Self::from_fn(self.size, |at| change(self.parts[at]))
    }

    pub fn zip(self, other: Self, join: impl Fn(f64, f64) -> f64) -> Self {
        Self::from_fn(self.size, |at| join(self.parts[at], other.parts[at]))
    }

    pub fn dot(self, other: Self) -> f64 {
        self.zip(other, |a, b| a * b).parts.iter().sum()
    }

    /// Always 3D, so that of 2D points lies along z.
    pub fn cross(self, other: Self) -> Self {
        Self::from_fn(3, |at| {
            let (i, j) = ((at + 1) % 3, (at + 2) % 3);
            self.parts[i] * other.parts[j] - self.parts[j] * other.parts[i]
        })
    }

    pub fn length(self) -> f64 {
        match self.parts {
            [x, y, 0.0] => Point::new(x, y).length(),
            // One root keeps whole lengths whole, as for (2, 3, 6).
            _ if self.dot(self).is_normal() => self.dot(self).sqrt(),
            [x, y, z] => libm::hypot(libm::hypot(x, y), z),
        }
    }

    /// The vector of length 1 in the same direction, if there is a direction.
    pub fn normalized(self) -> Option<Self> {
        let largest = self.parts.iter().fold(0.0, |most, part| part.abs().max(most));
        let scaled = if self.length().is_normal() { self } else { self.map(|part| part / largest) };
        let length = scaled.length();
        (largest > 0.0).then(|| scaled.map(|part| part / length))
    }

    #[inline]
    pub fn value(self) -> Result<Value, Fault> {
        Ok(match *self.parts() {
            [x, y] => Value::Point(Point::new(x, y)),
            _ => Value::Point3(Counted::new(self)?),
        })
    }
}

impl fmt::Display for Vector {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        for (at, &part) in self.parts().iter().enumerate() {
            write!(f, "{}{}", if at == 0 { "(" } else { ", " }, Number(part))?;
        }
        f.write_str(")")
    }
}

impl Value {
    #[inline]
    pub fn vector(&self) -> Option<Vector> {
        match self {
            Self::Point(point) => Some(Vector { parts: [point.x, point.y, 0.0], size: 2 }),
            Self::Point3(point) => Some(point.value),
            _ => None,
        }
    }

    pub fn point3(coordinates: [&Self; 3]) -> Result<Self, Fault> {
        let mut parts = [0.0; 3];
        for (part, coordinate) in parts.iter_mut().zip(coordinates) {
            let Self::Number(number) = coordinate else {
                return Err(Fault::new(
                    "a 3D point is made of three numbers",
                    format!("this holds {}", coordinate.described()),
                    "a 3D point is written `(1, 2, 3)`, and a list of other values `[a, b, c]`",
                ));
            };
            *part = *number;
        }
        Vector { parts, size: 3 }.value()
    }
}
