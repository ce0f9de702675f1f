//! The built-in functions that make strings, or take them apart.

use std::rc::Rc;

use super::Call;
use crate::base::limits;
use crate::lang::fault::Fault;
use crate::lang::value::memory::{MemoryReservation, overhead};
use crate::lang::value::{List, Text, Value};
use crate::lang::vocabulary::Builtin;

impl<'a> Call<'a> {
    pub(super) fn text(self, index: usize) -> Result<&'a Text, Fault> {
        match &self.values[index] {
            Value::Text(text) => Ok(text),
            other => Err(self.type_error("a string", other)),
        }
    }

    /// Checks the arguments of a function that `has_large_result`, and that there is memory for the
    /// result. Returns its size in bytes.
    pub fn check_result_size(self) -> Result<usize, Fault> {
        let bytes = match self.function.builtin {
            Builtin::Replace => self.replaced_bytes()?,
            Builtin::Sprite => self.sprite_bytes()?,
            Builtin::Split => {
                self.piece_count()?.saturating_mul(size_of::<Value>() + overhead::<Text>())
            }
            _ => self.padding().map(|(width, filler)| width.saturating_mul(filler.len()))?,
        };
        MemoryReservation::of(bytes).map(|_| bytes).map_err(|fault| fault.with_label(self.label()))
    }

    /// Returns how often the second argument occurs in the first.
    fn occurrences(self) -> Result<usize, Fault> {
        let mut found = self.text(0)?.as_str().matches(self.text(1)?.as_str());
        found.try_fold(0, |count, _| Fault::if_cancelled(self.cancel).map(|()| count + 1))
    }

    fn replaced_bytes(self) -> Result<usize, Fault> {
        let (text, old, new) =
            (self.text(0)?.as_str(), self.text(1)?.as_str(), self.text(2)?.as_str());
        if old.is_empty() {
            return Err(self.fault("the string to look for must not be empty"));
        }
        let count = self.occurrences()?;
        Ok((text.len() - count * old.len()).saturating_add(count.saturating_mul(new.len())))
    }

    pub(super) fn replace(self) -> Result<Value, Fault> {
        let mut result = Text::with_capacity(self.check_result_size()?)?;
        let new = self.text(2)?;
        for (index, piece) in self.text(0)?.as_str().split(self.text(1)?.as_str()).enumerate() {
            Fault::if_cancelled(self.cancel)?;
            result.push(if index == 0 { "" } else { new.as_str() })?;
            result.push(piece)?;
        }
        Ok(Value::Text(Rc::new(result)))
    }

    fn piece_count(self) -> Result<usize, Fault> {
        let (text, separator) = (self.text(0)?, self.text(1)?);
        if separator.characters() == 0 {
            Ok(text.characters())
        } else {
            Ok(self.occurrences()? + 1)
        }
    }

    pub(super) fn split(self) -> Result<Value, Fault> {
        self.check_result_size()?;
        let count = self.piece_count()?;
        let separator = self.text(1)?.as_str();
        // Rust also finds an empty separator before the first character, and after the last.
        let pieces = self.text(0)?.as_str().split(separator).skip(separator.is_empty().into());
        let mut list = List::with_capacity(count)?;
        for piece in pieces.take(count) {
            Fault::if_cancelled(self.cancel)?;
            list.extend([Value::text(piece)?].into_iter())?;
        }
        Ok(Value::List(Rc::new(list)))
    }

    pub(super) fn fixed(self) -> Result<Value, Fault> {
        let hint = format!(
            "the places are a whole number from 0 to the limit of {}",
            limits::DECIMAL_PLACES
        );
        let number = self.number(0)?;
        let places = self.count(1, &hint)?;
        if places > limits::DECIMAL_PLACES {
            return Err(self.fault(&hint));
        }
        let text = format!("{number:.places$}");
        let is_zero = text.bytes().all(|digit| b"-0.".contains(&digit));
        Value::text(if is_zero { text.trim_start_matches('-') } else { &text })
    }

    /// Returns the width and the filler that `pad` was given.
    fn padding(self) -> Result<(usize, &'a str), Fault> {
        let width = self.count(1, "the width is a whole number, 0 or more")?;
        match (self.values.len() > 2).then(|| self.text(2)).transpose()? {
            None => Ok((width, " ")),
            Some(filler) if filler.characters() == 1 => Ok((width, filler.as_str())),
            Some(_) => Err(self.fault("the filler is one character, such as `\"0\"`")),
        }
    }

    pub(super) fn pad(self) -> Result<Value, Fault> {
        self.check_result_size()?;
        let (width, filler) = self.padding()?;
        let shown = self.values[0].to_text(self.cancel)?;
        let missing = width.saturating_sub(shown.characters());
        let shown = shown.as_str();
        let mut result =
            Text::with_capacity(missing.saturating_mul(filler.len()).saturating_add(shown.len()))?;
        // Zeros go after a minus sign, as with C's `%03d`.
        let has_sign = filler == "0" && matches!(shown.as_bytes(), [b'-', b'0'..=b'9', ..]);
        let (sign, rest) = shown.split_at(has_sign.into());
        result.push(sign)?;
        for _ in 0..missing {
            Fault::if_cancelled(self.cancel)?;
            result.push(filler)?;
        }
        result.push(rest)?;
        Ok(Value::Text(Rc::new(result)))
    }
}
