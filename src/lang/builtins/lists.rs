//! The built-in functions on lists, some of which take strings too.

use std::rc::Rc;

use super::Call;
use crate::lang::fault::Fault;
use crate::lang::syntax::ast::{Arithmetic, Comparison};
use crate::lang::value::memory::MemoryReservation;
use crate::lang::value::{Field, List, Text, Value};

impl<'a> Call<'a> {
    fn items(self) -> Result<&'a [Value], Fault> {
        match &self.values[0] {
            Value::List(list) => Ok(list.items()),
            other => Err(self.type_error("a list", other)),
        }
    }

    /// Checks that all the items have one type, which `fits` accepts.
    fn check_same_type(
        self,
        items: &[Value],
        fits: fn(&Value) -> bool,
        wanted: &str,
        hint: &str,
    ) -> Result<(), Fault> {
        let is_mismatch = |item: &Value| !fits(item) || item.kind() != items[0].kind();
        let Some(index) = items.iter().position(is_mismatch) else { return Ok(()) };
        let message = format!("`{}` needs {wanted}", self.function.name);
        let mut label = format!("item {index} gives it {}", items[index].described());
        if index > 0 {
            label += &format!(", after {}", items[index - 1].described());
        }
        Err(Fault::new(message, label, hint))
    }

    pub(super) fn sort(self) -> Result<Value, Fault> {
        let items = self.items()?;
        let mut fields = List::new()?;
        let keys = if self.values.len() == 2 {
            let field = Field::named(self.text(1)?.as_str());
            for item in items {
                Fault::if_cancelled(self.cancel)?;
                fields.extend([item.field(&field)?].into_iter())?;
            }
            fields.items()
        } else {
            items
        };
        self.check_same_type(
            keys,
            |key| matches!(key, Value::Number(_) | Value::Text(_)),
            "only numbers, or only strings",
            "records and points are sorted by a field, as in `sort(points, \"y\")`",
        )?;
        Value::list(
            self.sorted_indexes(keys)?.into_iter().map(|index| items[index as usize].clone()),
        )
    }

    /// Returns the keys' indexes in sorted order, by a stable merge sort. The standard library's
    /// sort cannot be stopped when time is up.
    fn sorted_indexes(self, keys: &[Value]) -> Result<Vec<u32>, Fault> {
        let _reservation = MemoryReservation::of(2 * keys.len() * size_of::<u32>())?;
        let mut order: Vec<u32> = (0..keys.len() as u32).collect();
        let mut merged = Vec::with_capacity(order.len());
        let mut run = 1;
        while run < order.len() {
            for pair in order.chunks(2 * run) {
                let (mut left, mut right) = pair.split_at(run.min(pair.len()));
                while let (Some(&a), Some(&b)) = (left.first(), right.first()) {
                    Fault::if_cancelled(self.cancel)?;
                    let is_less = keys[b as usize].compare(
                        Comparison::Less,
                        &keys[a as usize],
                        self.cancel,
                    )?;
                    merged.extend(if is_less { &mut right } else { &mut left }.split_off_first());
                }
                merged.extend(left.iter().chain(right));
            }
            std::mem::swap(&mut order, &mut merged);
            merged.clear();
            run *= 2;
        }
        Ok(order)
    }

    pub(super) fn reverse(self) -> Result<Value, Fault> {
        match &self.values[0] {
            Value::List(list) => Value::list(list.items().iter().rev().cloned()),
            Value::Text(text) => {
                let mut reversed = Text::with_capacity(text.as_str().len())?;
                for character in text.as_str().chars().rev() {
                    Fault::if_cancelled(self.cancel)?;
                    reversed.push(character.encode_utf8(&mut [0; 4]))?;
                }
                Ok(Value::Text(Rc::new(reversed)))
            }
            other => Err(self.type_error("a list or a string", other)),
        }
    }

    pub(super) fn sum(self) -> Result<Value, Fault> {
        let items = self.items()?;
        self.check_same_type(
            items,
            |item| matches!(item, Value::Number(_) | Value::Point(_) | Value::Vector(_)),
            "only numbers, or only points",
            "to join other values, use `+=` in a loop",
        )?;
        let mut total = items.first().cloned().unwrap_or(Value::Number(0.0));
        for item in items.iter().skip(1) {
            Fault::if_cancelled(self.cancel)?;
            total.apply(Arithmetic::Add, item, self.cancel)?;
        }
        Ok(total)
    }

    pub(super) fn slice(self) -> Result<Value, Fault> {
        let sliced = &self.values[0];
        let length =
            sliced.len().ok_or_else(|| self.type_error("a list, a string or an image", sliced))?;
        let (first, last) = (self.number(1)?, self.number(2)?);
        if first.fract() != 0.0 || last.fract() != 0.0 {
            return Err(self.fault("its ends are whole numbers, such as `int` and `floor` give"));
        }
        // Python's `-1` for the last item must not pass for an empty slice.
        let min_last = if first == 0.0 { -1.0 } else { 0.0 };
        if !(0.0..=length as f64).contains(&first) || !(min_last..length as f64).contains(&last) {
            return Err(self.fault(&match length {
                0 => "there is nothing to take a part of: the length is 0".to_owned(),
                _ => {
                    format!("both ends are included, and the indexes run from 0 to {}", length - 1)
                }
            }));
        }
        let (first, end) = (first as usize, (last + 1.0).max(first) as usize);
        match &self.values[0] {
            Value::Text(text) => Value::text(text.substring(first, end)),
            _ => Value::list(self.items()?[first..end].iter().cloned()),
        }
    }
}
