//! Strings whose memory is counted.

use std::cell::RefCell;
use std::rc::Rc;

use super::Value;
use super::memory::{MemoryReservation, overhead};
use crate::lang::fault::Fault;

/// How many characters lie between two cached offsets.
const STRIDE: usize = 32;

thread_local! {
    /// The interned strings of one ASCII character. They count towards no limit.
    pub(in crate::lang) static ASCII: [Value; 128] = std::array::from_fn(|code| {
        let text = char::from(code as u8).into();
        Value::Text(Rc::new(Text { text, characters: 1, ..Text::default() }))
    });
}

#[derive(Debug, Default)]
pub(in crate::lang) struct Text {
    text: String,
    characters: usize,
    /// The byte offset of every `STRIDE`th character, filled lazily, so that `s[i]` takes constant
    /// time in any alphabet.
    offsets: RefCell<Vec<u32>>,
    reservation: MemoryReservation,
}

impl Text {
    pub fn new() -> Result<Self, Fault> {
        Ok(Self { reservation: MemoryReservation::of(overhead::<Self>())?, ..Self::default() })
    }

    #[inline]
    pub fn as_str(&self) -> &str {
        &self.text
    }

    #[inline]
    pub fn characters(&self) -> usize {
        self.characters
    }

    /// Returns the characters from `first` up to `end`, which must be in range.
    #[inline]
    pub fn substring(&self, first: usize, end: usize) -> &str {
        &self.text[self.offset(first)..self.offset(end)]
    }

    /// Returns the character at an index, which must be in range.
    pub fn character(&self, index: usize) -> Result<Value, Fault> {
        match self.substring(index, index + 1) {
            substring if substring.len() == 1 => {
                Ok(ASCII.with(|all| all[usize::from(substring.as_bytes()[0])].clone_inline()))
            }
            substring => Value::text(substring),
        }
    }

    /// Returns the code of a character, if the whole string is ASCII.
    #[inline(always)]
    pub fn ascii_at(&self, index: usize) -> Option<u8> {
        self.text.as_bytes().get(index).copied().filter(|_| self.characters == self.text.len())
    }

    /// Returns whether the string is short enough to copy or compare with no cancellation check.
    #[inline(always)]
    pub fn is_short(&self) -> bool {
        self.text.len() <= 64
    }

    #[inline]
    fn offset(&self, character: usize) -> usize {
        if self.characters == self.text.len() { character } else { self.search(character) }
    }

    fn search(&self, character: usize) -> usize {
        let after = |start: usize, count: usize| {
            self.text[start..]
                .char_indices()
                .nth(count)
                .map_or(self.text.len(), |(offset, _)| start + offset)
        };
        let mut offsets = self.offsets.borrow_mut();
        while offsets.len() <= character / STRIDE {
            let next = offsets.last().map_or(0, |&last| after(last as usize, STRIDE));
            offsets.push(next as u32);
        }
        after(offsets[character / STRIDE] as usize, character % STRIDE)
    }

    /// Makes an empty string with its bytes reserved, so that too many fail before any work is
    /// done.
    pub fn with_capacity(bytes: usize) -> Result<Self, Fault> {
        let mut new = Self::new()?;
        new.reservation.grow::<u8>(0, bytes, |target| new.text.try_reserve_exact(target))?;
        Ok(new)
    }

    pub fn push(&mut self, more: &str) -> Result<(), Fault> {
        self.push_counted(more, more.chars().count())
    }

    #[inline]
    pub fn append(&mut self, more: &Self) -> Result<(), Fault> {
        self.push_counted(&more.text, more.characters)
    }

    #[inline]
    fn push_counted(&mut self, more: &str, characters: usize) -> Result<(), Fault> {
        let Self { text, reservation, .. } = self;
        let length = text.len();
        reservation.grow::<u8>(text.capacity(), length + more.len(), |target| {
            text.try_reserve_exact(target - length)
        })?;
        text.push_str(more);
        self.characters += characters;
        Ok(())
    }

    /// Returns the string for changing, after copying it if it is shared.
    pub fn make_mut(shared: &mut Rc<Self>) -> Result<&mut Self, Fault> {
        if Rc::strong_count(shared) > 1 {
            let mut copy = Self::new()?;
            copy.push(shared.as_str())?;
            *shared = Rc::new(copy);
        }
        Ok(Rc::get_mut(shared).expect("it has one holder"))
    }
}
