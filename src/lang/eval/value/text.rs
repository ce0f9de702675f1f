//! Strings whose memory is counted.

use std::cell::RefCell;
use std::rc::Rc;

use super::memory::{MemoryReservation, overhead};
use crate::lang::eval::fault::Fault;

/// How many characters lie between two marks.
const STRIDE: usize = 32;

#[derive(Debug)]
pub(in crate::lang::eval) struct Text {
    text: String,
    characters: usize,
    /// Where every `STRIDE`th character starts, as far as any has been looked for, so that `s[i]`
    /// takes constant time in any alphabet.
    marks: RefCell<Vec<u32>>,
    reservation: MemoryReservation,
}

impl Text {
    pub fn new() -> Result<Self, Fault> {
        Ok(Self {
            text: String::new(),
            characters: 0,
            marks: RefCell::default(),
            reservation: MemoryReservation::of(overhead::<Self>())?,
        })
    }

    pub fn as_str(&self) -> &str {
        &self.text
    }

    pub fn characters(&self) -> usize {
        self.characters
    }

    /// The characters from `first` up to `end`, which are in range.
    pub fn part(&self, first: usize, end: usize) -> &str {
        &self.text[self.offset(first)..self.offset(end)]
    }

    fn offset(&self, character: usize) -> usize {
        if self.characters == self.text.len() {
            return character;
        }
        let after = |start: usize, count: usize| {
            self.text[start..]
                .char_indices()
                .nth(count)
                .map_or(self.text.len(), |(at, _)| start + at)
        };
        let mut marks = self.marks.borrow_mut();
        while marks.len() <= character / STRIDE {
            let next = marks.last().map_or(0, |&last| after(last as usize, STRIDE));
            marks.push(next as u32);
        }
        after(marks[character / STRIDE] as usize, character % STRIDE)
    }

    /// Pays for a length in bytes at once, so that too much fails before any work is done.
    pub fn with_capacity(bytes: usize) -> Result<Self, Fault> {
        let mut own = Self::new()?;
        own.reservation.grow::<u8>(0, bytes, |target| own.text.try_reserve_exact(target))?;
        Ok(own)
    }

    pub fn push(&mut self, more: &str) -> Result<(), Fault> {
        let Self { text, reservation, .. } = self;
        let length = text.len();
        reservation.grow::<u8>(text.capacity(), length + more.len(), |target| {
            text.try_reserve_exact(target - length)
        })?;
        text.push_str(more);
        self.characters += more.chars().count();
        Ok(())
    }

    /// The string to change, copied first if anything else holds it.
    pub fn own(shared: &mut Rc<Self>) -> Result<&mut Self, Fault> {
        if Rc::strong_count(shared) > 1 {
            let mut copy = Self::new()?;
            copy.push(shared.as_str())?;
            *shared = Rc::new(copy);
        }
        Ok(Rc::get_mut(shared).expect("it has one holder"))
    }
}
