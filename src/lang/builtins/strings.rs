//! The built-in functions that make strings, or take them apart.

use std::rc::Rc;

use super::Call;
use crate::base::limits;
use crate::base::span::Span;
use crate::lang::assets;
use crate::lang::diagnostic::Diagnostic;
use crate::lang::fault::Fault;
use crate::lang::source::Source;
use crate::lang::syntax::literal;
use crate::lang::value::memory::{MemoryReservation, overhead};
use crate::lang::value::{List, Text, Value};
use crate::lang::vocabulary::Builtin;

/// The memory that each string from `split` takes, besides its characters.
const PIECE_BYTES: usize = size_of::<Value>() + overhead::<Text>();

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
            Builtin::Split => self.count_pieces(self.pieces()?)?.saturating_mul(PIECE_BYTES),
            _ => self.padding().map(|(width, filler)| width.saturating_mul(filler.len()))?,
        };
        MemoryReservation::of(bytes).map(|_| bytes).map_err(|fault| fault.with_label(self.label()))
    }

    fn count_pieces(self, mut pieces: impl Iterator<Item = &'a str>) -> Result<usize, Fault> {
        pieces.try_fold(0, |count, _| Fault::if_cancelled(self.cancel).map(|()| count + 1))
    }

    fn replaced_bytes(self) -> Result<usize, Fault> {
        let (text, old, new) =
            (self.text(0)?.as_str(), self.text(1)?.as_str(), self.text(2)?.as_str());
        if old.is_empty() {
            return Err(self.fault("the string to look for must not be empty"));
        }
        let count = self.count_pieces(text.matches(old))?;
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

    /// Returns the strings that `split` gives.
    fn pieces(self) -> Result<Box<dyn Iterator<Item = &'a str> + 'a>, Fault> {
        let text = self.text(0)?.as_str();
        if self.values.len() == 1 {
            return Ok(Box::new(text.split_whitespace()));
        }
        let separator = self.text(1)?.as_str();
        Ok(match *separator.as_bytes() {
            [] => Box::new(text.split_inclusive(|_| true)),
            // The search for a string takes longer to set up than a short line takes to split.
            [ascii] => Box::new(text.split(char::from(ascii))),
            _ => Box::new(text.split(separator)),
        })
    }

    pub(super) fn split(self) -> Result<Value, Fault> {
        let mut list = List::with_capacity(self.check_result_size()? / PIECE_BYTES)?;
        for piece in self.pieces()? {
            Fault::if_cancelled(self.cancel)?;
            list.extend([Value::text(piece)?].into_iter())?;
        }
        Ok(Value::List(Rc::new(list)))
    }

    /// Runs `number(s)`, which takes what a script could write, with a sign and surrounding spaces.
    pub(super) fn parse_number(self) -> Result<f64, Fault> {
        let text = self.text(0)?.as_str().trim();
        let text = if text.is_ascii() { text } else { &text.replace(['−', '–'], "-") };
        let (sign, digits) = match text.strip_prefix('-') {
            Some(digits) => (-1.0, digits),
            None => (1.0, text.strip_prefix('+').unwrap_or(text)),
        };
        let is_numeral =
            digits.is_ascii() && digits.starts_with(|it: char| it.is_ascii_digit() || it == '.');
        if is_numeral && let Ok(number) = literal::number(digits, Span::default()) {
            return Ok(sign * number);
        }
        let hint = if text.is_empty() {
            "`split` gives `\"\"` where two separators meet, and after a last one: test `s != \"\"` first"
        } else if digits.parse::<f64>().is_ok_and(|it| !it.is_finite()) {
            "every number is finite, and they reach about 1e308"
        } else if text.starts_with('"') {
            "a spreadsheet may put quotes around a cell: `replace(s, \"\\\"\", \"\")` removes them"
        } else if is_numeral && digits.contains(',') {
            "decimals take a point, and thousands no comma; `split(s, \",\")` separates several numbers"
        } else if is_numeral && digits.contains([' ', '\t', '\n', '/', ';']) {
            "separate several numbers first, as with `split(s)` or `split(s, \"/\")`"
        } else {
            "a number is written as in `3`, `-2.5` or `1e-3`, with nothing else in the string"
        };
        let shown = self.values[0].quoted();
        Err(Fault::new(format!("{shown} is not a number"), self.label(), hint))
    }

    /// Runs `read(name)`, for the call at `site`. It may also give a warning.
    pub fn read(self, source: &Source, site: Span) -> Result<(Value, Option<Diagnostic>), Fault> {
        assets::text::read(source, site, self.text(0)?.as_str())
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
