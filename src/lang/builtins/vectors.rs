//! The built-in functions on vectors and matrices.

use super::Call;
use crate::lang::fault::Fault;
use crate::lang::value::{Axis, Field, Matrix, Value, Vector};

impl<'a> Call<'a> {
    pub(super) fn vector(self, index: usize) -> Result<Vector, Fault> {
        let value = &self.values[index];
        value.vector().ok_or_else(|| self.type_error("a point", value))
    }

    /// Returns an argument that is a 2D or 3D point, and not a homogeneous one.
    pub(super) fn cartesian(self, index: usize) -> Result<Vector, Fault> {
        match self.vector(index)? {
            Vector { size: 4, .. } => {
                Err(self.type_error("a point with no w", &self.values[index]).with_hint(
                    "leave w out, as in `(p.x, p.y, p.z)`, and for a position divide by `p.w`",
                ))
            }
            vector => Ok(vector),
        }
    }

    /// Returns the first two arguments, which must have the same number of coordinates.
    pub(super) fn vectors(self) -> Result<(Vector, Vector), Fault> {
        match (self.vector(0)?, self.vector(1)?) {
            (a, b) if a.size == b.size => Ok((a, b)),
            (a, b) if a.size.max(b.size) == 4 => {
                Err(self.fault("both points must have a w, or neither"))
            }
            _ => Err(self.fault("both points must be 2D, or both 3D, as is `(p.x, p.y, 0)`")),
        }
    }

    pub(super) fn matrix(self) -> Result<&'a Matrix, Fault> {
        match &self.values[0] {
            Value::Matrix(matrix) => Ok(&matrix.value),
            other => Err(self.type_error("a matrix", other)),
        }
    }

    pub(super) fn cross(self) -> Result<Value, Fault> {
        self.cartesian(0)?;
        let (a, b) = self.vectors()?;
        if a.size == 2 { Ok(Value::Number(a.cross(b).components()[2])) } else { a.cross(b).value() }
    }

    pub(super) fn length(self) -> Result<f64, Fault> {
        self.vector(0).map(Vector::length).map_err(|fault| match self.values[0] {
            Value::List(_) | Value::Text(_) => fault.with_hint("`len` counts items and characters"),
            _ => fault,
        })
    }

    pub(super) fn direction(self, index: usize) -> Result<Vector, Fault> {
        let direction = self.vector(index)?.normalized();
        direction.ok_or_else(|| self.fault("a vector of length 0 has no direction"))
    }

    pub(super) fn inverse(self) -> Result<Matrix, Fault> {
        self.matrix()?.inverse().ok_or_else(|| {
            Fault::new(
                "this matrix is singular, so it has no inverse",
                "its determinant is 0",
                "a projection, or a scale of 0, sends many points to one, and cannot be undone",
            )
        })
    }

    pub(super) fn scaling(self) -> Result<Matrix, Fault> {
        Ok(Matrix::scaling(match self.values[0] {
            Value::Number(factor) => Vector::from_fn(2, |_| factor),
            _ => self.cartesian(0)?,
        }))
    }

    pub(super) fn rotation(self) -> Result<Matrix, Fault> {
        const AXES: &str =
            "an axis is `\"x\"`, `\"y\"`, `\"z\"`, or a 3D point such as `(1, 1, 0)`";
        let along = |axis: usize| Vector::from_fn(3, |index| f64::from(u8::from(index == axis)));
        let angle = self.number(0)?;
        let axis = match self.values.get(1) {
            None => return Ok(Matrix::rotation(2, angle, along(2))),
            Some(Value::Vector(axis)) if axis.value.size == 3 => self.direction(1)?,
            Some(Value::Text(name)) => {
                let axis = Field::named(name.as_str()).axis.filter(|&axis| axis != Axis::W);
                along(axis.ok_or_else(|| self.fault(AXES))? as usize)
            }
            Some(Value::Point(_)) => {
                let hint = "turn about a 2D point with `translation(p) * rotation(angle) * translation(-p)`";
                return Err(self.fault(hint));
            }
            Some(_) => return Err(self.fault(AXES)),
        };
        Ok(Matrix::rotation(3, angle, axis))
    }

    pub(super) fn perspective(self) -> Result<Matrix, Fault> {
        match self.number(0)? {
            0.0 => Err(self.fault("the eye must not be in the plane z = 0")),
            eye => Ok(Matrix::perspective(eye)),
        }
    }
}
