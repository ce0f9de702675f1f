//! Matrices of homogeneous coordinates, which act on column vectors.

use super::memory::Counted;
use super::{List, Text, Value, Vector};
use crate::base::cancel::CancelToken;
use crate::base::geometry::{Point, sin_cos_degrees};
use crate::base::number::Number;
use crate::lang::fault::Fault;

const EXAMPLE: &str = "give its rows, as in `matrix([[1, 0, 5], [0, 1, 5], [0, 0, 1]])`";

/// A 3×3 matrix for 2D points, or a 4×4 one for 3D and homogeneous points.
#[derive(Clone, Copy, Debug)]
pub(in crate::lang) struct Matrix {
    /// The cells by rows, with 0 past `size`.
    cells: [[f64; 4]; 4],
    pub size: usize,
    /// The sign of w in front of the eye, if `perspective` is a factor. The cells do not show it,
    /// and textbooks differ, so it is unknown for a matrix that a script writes out.
    front_sign: Option<f32>,
}

impl PartialEq for Matrix {
    fn eq(&self, other: &Self) -> bool {
        self.size == other.size && self.cells == other.cells
    }
}

/// A sum, and the sum of its terms without their signs, which bounds its rounding error.
#[derive(Clone, Copy)]
struct Sum {
    total: f64,
    magnitude: f64,
}

impl Sum {
    const EMPTY: Self = Self { total: 0.0, magnitude: 0.0 };

    fn of(number: f64) -> Self {
        Self { total: number, magnitude: number.abs() }
    }

    fn plus(self, factor: f64, term: Self) -> Self {
        Self {
            total: self.total + factor * term.total,
            magnitude: self.magnitude + factor.abs() * term.magnitude,
        }
    }

    /// Returns whether the sum is 0 to within its rounding error.
    fn is_zero(self) -> bool {
        self.magnitude.is_finite() && self.total.abs() <= 16.0 * f64::EPSILON * self.magnitude
    }
}

fn identity(row: usize, column: usize) -> f64 {
    f64::from(u8::from(row == column))
}

impl Matrix {
    fn from_fn(size: usize, cell: impl Fn(usize, usize) -> f64) -> Self {
        let cell =
            |row: usize, column| if row.max(column) < size { cell(row, column) } else { 0.0 };
        let row = |row| std::array::from_fn(|column| cell(row, column));
        Self { cells: std::array::from_fn(row), size, front_sign: None }
    }

    /// Makes the homogeneous matrix of a linear map in this many dimensions.
    fn linear(dimensions: usize, cell: impl Fn(usize, usize) -> f64) -> Self {
        Self::from_fn(dimensions + 1, |row, column| {
            if row.max(column) < dimensions { cell(row, column) } else { identity(row, column) }
        })
    }

    pub fn translation(offset: Vector) -> Self {
        Self::from_fn(offset.size + 1, |row, column| match offset.components().get(row) {
            Some(&component) if column == offset.size => component,
            _ => identity(row, column),
        })
    }

    pub fn scaling(factors: Vector) -> Self {
        Self::linear(factors.size, |row, column| identity(row, column) * factors.components()[row])
    }

    /// Makes a rotation about a unit axis by Rodrigues' formula, in an order that is exact for x, y
    /// and z.
    pub fn rotation(dimensions: usize, degrees: f64, axis: Vector) -> Self {
        let (sin, cos) = sin_cos_degrees(degrees);
        Self::linear(dimensions, |row, column| {
            let along = axis.components()[row] * axis.components()[column];
            let across = axis.cross(Vector::from_fn(3, |i| identity(i, column))).components()[row];
            along + cos * (identity(row, column) - along) + sin * across
        })
    }

    /// Makes a perspective projection. It is the textbook's matrix times `eye`, which has the same
    /// effect and needs no inexact 1 / `eye`.
    pub fn perspective(eye: f64) -> Self {
        let matrix = Self::from_fn(4, |row, column| match (row, column) {
            (2, _) => 0.0,
            (3, 2) => -1.0,
            _ => identity(row, column) * eye,
        });
        Self { front_sign: Some(eye.signum() as f32), ..matrix }
    }

    pub fn transposed(&self) -> Self {
        Self::from_fn(self.size, |row, column| self.cells[column][row])
    }

    /// Multiplies two matrices. It adds in the order of `Transform::after`, so both give the same
    /// pixels.
    pub fn times(&self, other: &Self) -> Self {
        let product = Self::from_fn(self.size, |row, column| {
            (0..self.size).map(|k| self.cells[row][k] * other.cells[k][column]).sum()
        });
        Self { front_sign: self.front_sign.or(other.front_sign), ..product }
    }

    /// Inverts the matrix by cofactors, which are exact for integers and keep a last row of 0,
    /// 0, 1.
    pub fn inverse(&self) -> Option<Self> {
        // Rows are brought near 1 by powers of two, which is exact, lest the determinant overflow.
        let shifts = self.cells.map(|row| {
            -libm::frexp(row.iter().fold(0.0, |largest, cell| cell.abs().max(largest))).1
        });
        let scaled = Self::from_fn(self.size, |row, column| {
            libm::ldexp(self.cells[row][column], shifts[row])
        });
        let all = (1 << self.size) - 1;
        let determinant = scaled.minor(all, all);
        let cell = |row: usize, column: usize| {
            let sign = if (row + column).is_multiple_of(2) { 1.0 } else { -1.0 };
            let cofactor = sign * scaled.minor(all ^ (1 << column), all ^ (1 << row)).total;
            libm::ldexp(cofactor / determinant.total, shifts[column])
        };
        (!determinant.is_zero()).then(|| Self::from_fn(self.size, cell))
    }

    /// Returns the determinant of the rows and columns whose bits are set, expanded along its last
    /// row.
    fn minor(&self, rows: u8, columns: u8) -> Sum {
        let Some(row) = rows.checked_ilog2() else { return Sum::of(1.0) };
        let remaining = (0..self.size).rev().filter(|column| columns & (1 << column) != 0);
        remaining.zip([1.0, -1.0, 1.0, -1.0]).fold(Sum::EMPTY, |sum, (column, sign)| {
            let rest = self.minor(rows ^ (1 << row), columns ^ (1 << column));
            sum.plus(sign * self.cells[row as usize][column], rest)
        })
    }

    pub fn rows(&self) -> impl ExactSizeIterator<Item = &[f64]> {
        self.cells[..self.size].iter().map(|row| &row[..self.size])
    }

    /// Returns the images of the x axis, the y axis and the origin, if the matrix is 3×3 and
    /// affine.
    pub fn affine_columns(&self) -> Option<[Point; 3]> {
        let [top, middle, bottom, _] = self.cells;
        (self.size == 3 && bottom == [0.0, 0.0, 1.0, 0.0])
            .then(|| std::array::from_fn(|column| Point::new(top[column], middle[column])))
    }

    pub fn value(self) -> Result<Value, Fault> {
        Ok(Value::Matrix(Counted::new(self)?))
    }

    /// Makes a matrix from a list of rows.
    pub fn of(rows: &Value) -> Result<Self, Fault> {
        let wrong = |label| Fault::new("a matrix is 3×3 or 4×4 numbers", label, EXAMPLE);
        let Value::List(rows) = rows else {
            return Err(wrong(format!("this has {} in place of rows", rows.described())));
        };
        let mut matrix = Self { cells: [[0.0; 4]; 4], size: rows.items().len(), front_sign: None };
        if !(3..=4).contains(&matrix.size) {
            let plural = if matrix.size == 1 { "" } else { "s" };
            return Err(wrong(format!("this has {} row{plural}", matrix.size)));
        }
        for (index, (row, cells)) in rows.items().iter().zip(&mut matrix.cells).enumerate() {
            let wrong = || wrong(format!("row {index} of {} is {}", matrix.size, row.described()));
            let items = &mut [const { Value::Unset }; 4][..matrix.size];
            row.unpack(items).map_err(|_| wrong())?;
            for (cell, item) in cells.iter_mut().zip(items) {
                *cell = item.number().ok_or_else(wrong)?;
            }
        }
        Ok(matrix)
    }

    pub(super) fn row(&self, row: usize) -> Result<Value, Fault> {
        Value::list(self.cells[row][..self.size].iter().map(|&cell| Value::Number(cell)))
    }

    /// Returns `self * point`, divided by w unless the point is homogeneous.
    pub(super) fn times_point(&self, point: &Value) -> Result<Value, Fault> {
        let Some(vector) = point.vector().filter(|it| it.size + 1 == self.size) else {
            return self.times_homogeneous(point);
        };
        let product = |row: usize| {
            let terms = self.cells[row].iter().zip(vector.components().iter().chain(&[1.0]));
            terms.fold(Sum::EMPTY, |sum, (&cell, &component)| sum.plus(cell, Sum::of(component)))
        };
        let w = product(vector.size);
        let label = || format!("this transforms {vector}");
        if w.is_zero() {
            let hint = "a point level with the eye has no projection: move the eye or the point";
            return Err(Fault::new("w is 0, so the point goes to infinity", label(), hint));
        }
        let result = Vector::from_fn(vector.size, |row| product(row).total / w.total).value()?;
        if result.is_finite() && w.total.is_finite() {
            Ok(result)
        } else {
            Err(Fault::too_large(label()))
        }
    }

    /// Returns the first 3D point of `points` that is behind the eye, if the eye is known.
    #[inline]
    pub fn point_behind_eye(&self, points: &Value) -> Option<Vector> {
        let sign = f64::from(self.front_sign?);
        let [x, y, z, offset] = self.cells[3].map(|cell| cell * sign);
        let behind = |point: &Value| {
            point.vector().filter(
                |it| matches!(*it.components(), [a, b, c] if x * a + y * b + z * c + offset < 0.0),
            )
        };
        match points {
            Value::List(list) => list.items().iter().find_map(behind),
            point => behind(point),
        }
    }

    fn times_homogeneous(&self, point: &Value) -> Result<Value, Fault> {
        let Some(vector) = point.vector().filter(|it| it.size == 4 && self.size == 4) else {
            return Err(self.dimension_mismatch(point));
        };
        let row = |row: usize| Vector::from_fn(4, |column| self.cells[row][column]);
        let result = Vector::from_fn(4, |index| row(index).dot(vector)).value()?;
        if result.is_finite() {
            Ok(result)
        } else {
            Err(Fault::too_large(format!("this transforms {vector}")))
        }
    }

    pub(super) fn times_each(&self, points: &List, cancel: &CancelToken) -> Result<Value, Fault> {
        let mut results = List::with_capacity(points.items().len())?;
        for point in points.items() {
            Fault::if_cancelled(cancel)?;
            results.extend([self.times_point(point)?].into_iter())?;
        }
        Ok(Value::List(results.into()))
    }

    #[cold]
    fn dimension_mismatch(&self, found: &Value) -> Fault {
        let hint = match found {
            Value::Point(_) => "give the point a z, as in `(p.x, p.y, 0)`",
            Value::Vector(point) if point.value.size == 4 => {
                "for a 4×4 matrix, give 3D values, as in `rotation(30, \"z\")` and `scaling((2, 2, 2))`"
            }
            Value::Vector(_) => {
                "w is added for you. For a 4×4 matrix, give 3D values, as in `rotation(30, \"z\")` \
                 and `scaling((2, 2, 2))`"
            }
            _ => "write each point in round brackets, as in `m * [(1, 2), (3, 4)]`",
        };
        let message = format!("a {0}×{0} matrix transforms {1}D points", self.size, self.size - 1);
        Fault::new(message, format!("this gives it {}", found.described()), hint)
    }

    /// Appends a line for each row, aligned under the first.
    pub(super) fn write(&self, out: &mut Text) -> Result<(), Fault> {
        let shown = self.cells.map(|row| row.map(|cell| Number(cell).to_string()));
        let indent = out.as_str().chars().rev().take_while(|&it| it != '\n').count();
        // After a long line, such as a loop of `+=` makes, the rows start at the margin.
        let line_break = format!("\n{}", " ".repeat(if indent < 80 { indent } else { 0 }));
        let cell = |row: usize, column: usize| {
            let width = shown.iter().map(|row| row[column].len()).max().unwrap_or(0);
            format!("{:>width$}", shown[row][column])
        };
        for row in 0..self.size {
            let cells: Vec<_> = (0..self.size).map(|column| cell(row, column)).collect();
            out.push(if row == 0 { "" } else { &line_break })?;
            out.push(&format!("[{}]", cells.join("  ")))?;
        }
        Ok(())
    }
}
