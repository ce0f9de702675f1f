//! Reading and changing the parts of values.

use std::rc::Rc;

use super::bits::exact_i32;
use super::memory::Counted;
use super::{Field, List, Matrix, Value};
use crate::base::number::Number;
use crate::lang::fault::Fault;

/// One evaluated segment of an access path such as `xs[i].speed`.
#[derive(Debug)]
pub(in crate::lang) enum Key<'a> {
    Index(Value),
    Field(&'a Field),
}

impl Value {
    #[inline]
    pub fn item(&self, index: &Self) -> Result<Self, Fault> {
        match self {
            Self::List(list) => {
                Ok(list.items()[position(list.items().len(), index, false)?].clone())
            }
            Self::Text(text) => text.character(position(text.characters(), index, true)?),
            Self::Matrix(matrix) => matrix.value.row(row_position(&matrix.value, index)?),
            _ => Err(self.has_no_items()),
        }
    }

    /// Puts the items of a list, or the coordinates of a point, into as many places.
    pub fn unpack(&self, places: &mut [Self]) -> Result<(), Fault> {
        match (self, places) {
            (Self::List(list), places) if list.items().len() == places.len() => {
                places.clone_from_slice(list.items())
            }
            (Self::Point(point), [x, y]) => {
                (*x, *y) = (Self::Number(point.x), Self::Number(point.y))
            }
            (Self::Vector(point), places) if point.value.size == places.len() => {
                for (place, &part) in places.iter_mut().zip(point.value.components()) {
                    *place = Self::Number(part);
                }
            }
            (_, places) => return Err(self.cannot_unpack(places.len())),
        }
        Ok(())
    }

    #[cold]
    fn cannot_unpack(&self, names: usize) -> Fault {
        let label = format!("this unpacks {}", self.described());
        let hint = match self {
            Self::List(list) if list.items().is_empty() => {
                let hint =
                    "a clipping function gives `[]` if nothing is left: test `len(…) > 0` first";
                return Fault::unpack_mismatch(names, 0, label).with_hint(hint);
            }
            Self::List(list) => return Fault::unpack_mismatch(names, list.items().len(), label),
            Self::Point(_) => return Fault::unpack_mismatch(names, 2, label),
            Self::Vector(point) => return Fault::unpack_mismatch(names, point.value.size, label),
            Self::Record(_) => "read the fields of a record by name, as in `r.speed`",
            _ => "give each name its own value, as in `let x = 0, y = 0` or `x, y = 0, 0`",
        };
        Fault::new(format!("only a list or a point unpacks into {names} names"), label, hint)
    }

    /// Changes the part of this value that `path` leads to.
    pub fn change<T>(
        &mut self,
        path: &[Key<'_>],
        change: impl FnOnce(&mut Self) -> Result<T, Fault>,
    ) -> Result<T, Fault> {
        match (path, self) {
            ([], whole) => change(whole),
            ([Key::Index(index), rest @ ..], Self::List(list)) => {
                let position = position(list.items().len(), index, false)?;
                List::make_mut(list)?.change(position, |item| item.change(rest, change))
            }
            ([Key::Index(index), ..], Self::Matrix(shared)) => {
                let matrix = &shared.value;
                row_position(matrix, index)?;
                let rows: Result<Vec<_>, _> = (0..matrix.size).map(|row| matrix.row(row)).collect();
                let mut rows = Self::list(rows?.into_iter())?;
                let result = rows.change(path, change)?;
                *shared = Counted::new(Matrix::of(&rows)?)?;
                Ok(result)
            }
            ([Key::Index(_), ..], text @ Self::Text(_)) => Err(Fault::new(
                "the characters of a string cannot be changed",
                format!("this changes {}", text.described()),
                "make a new string with `slice`, `replace` and `+`",
            )),
            ([Key::Index(_), ..], other) => Err(other.has_no_items()),
            ([Key::Field(field), rest @ ..], owner) => {
                owner.change_field(field, |part| part.change(rest, change))
            }
        }
    }

    /// Returns an item or a field, if it exists and can be changed without copying this value.
    pub fn unshared_part(&mut self, key: &Key<'_>) -> Option<&mut Self> {
        let (position, list) = match (self, key) {
            (Self::List(list), Key::Index(index)) => (index_of(index.number()?)?, list),
            (Self::Record(record), Key::Field(field)) => (record.position_of_field(field)?, record),
            _ => return None,
        };
        Rc::get_mut(list)?.item_mut(position, 0)
    }

    pub fn pop(&mut self) -> Result<Self, Fault> {
        let Self::List(list) = self else {
            return Err(self.is_not(
                "a list",
                "what `pop` is given",
                "a list is written `[1, 2, 3]`",
            ));
        };
        List::make_mut(list)?.pop().ok_or_else(|| {
            Fault::new(
                "there is nothing to `pop`",
                "the list is empty",
                "check first that `len(…) > 0`",
            )
        })
    }

    fn has_no_items(&self) -> Fault {
        let hint = match self {
            Self::Point(_) => "the coordinates of a point are `p.x` and `p.y`",
            Self::Vector(point) if point.value.size == 3 => {
                "the coordinates of a 3D point are `p.x`, `p.y` and `p.z`"
            }
            Self::Vector(_) => "its coordinates are `p.x`, `p.y`, `p.z` and `p.w`",
            Self::Record(_) => "the fields of a record are read by name, as in `r.speed`",
            Self::Image(_) => "`pixel(image, (x, y))` reads the colour at a column and row",
            _ => "a list is written `[1, 2, 3]`",
        };
        Fault::new(
            "only a list or a string has items to pick with `[ ]`",
            format!("this asks it of {}", self.described()),
            hint,
        )
    }
}

/// Converts an integer to an index. A negative number gives one that no list has.
#[inline(always)]
pub(in crate::lang) fn index_of(number: f64) -> Option<usize> {
    exact_i32(number).map(|index| index as usize)
}

/// Checks an index into a list or string of this length.
#[inline]
fn position(length: usize, index: &Value, is_text: bool) -> Result<usize, Fault> {
    let position = index.number().and_then(index_of).filter(|&position| position < length);
    position.ok_or_else(|| bad_index(length, index, is_text))
}

fn row_position(matrix: &Matrix, index: &Value) -> Result<usize, Fault> {
    position(matrix.size, index, false).map_err(|_| {
        Fault::new(
            format!("a {0}×{0} matrix has no such row", matrix.size),
            format!("the index is {}", index.quoted_exactly()),
            format!("in `m[row][column]`, both run from 0 to {}", matrix.size - 1),
        )
    })
}

#[cold]
fn bad_index(length: usize, index: &Value, is_text: bool) -> Fault {
    let label = format!("the index is {}", index.quoted_exactly());
    match *index {
        Value::Number(number) if number.fract() == 0.0 && is_text => Fault::new(
            format!("a string of length {length} has no character {}", Number(number)),
            label,
            "the first character is `s[0]`, and the last is `s[len(s) - 1]`",
        ),
        Value::Number(number) if number.fract() == 0.0 => {
            let hint = match length {
                0 => "it is empty: test `len(xs) > 0` first, or add an item with `xs += [item]`"
                    .to_owned(),
                _ => format!(
                    "its indexes run from 0 to {}; the last item is `xs[len(xs) - 1]`",
                    length - 1
                ),
            };
            Fault::new(
                format!("a list of length {length} has no item {}", Number(number)),
                label,
                hint,
            )
        }
        _ => Fault::new(
            "an index must be a whole number",
            label,
            index.hint_needs_number("`floor` and `round` give whole numbers"),
        ),
    }
}
