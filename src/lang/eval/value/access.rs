//! Reading and changing the parts of lists and points.

use super::{List, Value};
use crate::base::number::Number;
use crate::lang::eval::fault::Fault;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::lang::eval) enum Axis {
    X,
    Y,
}

/// One step into a value.
#[derive(Debug)]
pub(in crate::lang::eval) enum Key {
    Index(Value),
    Axis(Axis),
}

impl Value {
    #[inline]
    pub fn item(&self, index: &Self) -> Result<Self, Fault> {
        match self {
            Self::List(list) => Ok(list.items()[position(list, index)?].clone()),
            _ => Err(self.has_no_items()),
        }
    }

    #[inline]
    pub fn coordinate(&self, axis: Axis) -> Result<f64, Fault> {
        match (self, axis) {
            (Self::Point(point), Axis::X) => Ok(point.x),
            (Self::Point(point), Axis::Y) => Ok(point.y),
            _ => Err(Fault::new(
                "only a point has `.x` and `.y`",
                format!("this asks it of {}", self.described()),
                "a point is written `(10, 20)`; the items of a list are `xs[0]`, `xs[1]` and so on",
            )),
        }
    }

    /// Changes the part of this value that `path` leads to.
    pub fn change<T>(
        &mut self,
        path: &[Key],
        change: impl FnOnce(&mut Self) -> Result<T, Fault>,
    ) -> Result<T, Fault> {
        match (path, self) {
            ([], whole) => change(whole),
            ([Key::Index(index), rest @ ..], Self::List(list)) => {
                let position = position(list, index)?;
                List::own(list)?.change(position, |item| item.change(rest, change))
            }
            ([Key::Index(_), ..], other) => Err(other.has_no_items()),
            ([Key::Axis(axis), rest @ ..], point) => {
                let mut pair = [
                    Self::Number(point.coordinate(Axis::X)?),
                    Self::Number(point.coordinate(Axis::Y)?),
                ];
                let result = pair[*axis as usize].change(rest, change)?;
                *point = Self::point(&pair[0], &pair[1])?;
                Ok(result)
            }
        }
    }

    pub fn pop(&mut self) -> Result<Self, Fault> {
        let Self::List(list) = self else {
            return Err(self.is_not(
                "a list",
                "what `pop` is given",
                "a list is written `[1, 2, 3]`",
            ));
        };
        List::own(list)?.pop().ok_or_else(|| {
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
            _ => "a list is written `[1, 2, 3]`",
        };
        Fault::new(
            "only a list has items to pick with `[ ]`",
            format!("this asks it of {}", self.described()),
            hint,
        )
    }
}

#[inline]
fn position(list: &List, index: &Value) -> Result<usize, Fault> {
    match *index {
        Value::Number(number)
            if (number as usize) < list.items().len() && (number as usize) as f64 == number =>
        {
            Ok(number as usize)
        }
        _ => Err(bad_index(list.items().len(), index)),
    }
}

#[cold]
fn bad_index(length: usize, index: &Value) -> Fault {
    let label = format!("the index is {}", index.quoted());
    match *index {
        Value::Number(number) if number.fract() == 0.0 => {
            let hint = match length {
                0 => "it is empty: add an item with `xs += [item]`".to_owned(),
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
            "`floor` and `round` give whole numbers",
        ),
    }
}
