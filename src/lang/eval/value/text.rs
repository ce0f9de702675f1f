//! Strings whose memory is counted.

use std::rc::Rc;

use super::memory::{MemoryReservation, overhead};
use crate::lang::eval::fault::Fault;

#[derive(Debug)]
pub(in crate::lang::eval) struct Text {
    text: String,
    reservation: MemoryReservation,
}

impl Text {
    pub fn new() -> Result<Self, Fault> {
        Ok(Self { text: String::new(), reservation: MemoryReservation::of(overhead::<Self>())? })
    }

    pub fn as_str(&self) -> &str {
        &self.text
    }

    pub fn push(&mut self, more: &str) -> Result<(), Fault> {
        let Self { text, reservation } = self;
        let length = text.len();
        reservation.grow::<u8>(text.capacity(), length + more.len(), |target| {
            text.try_reserve_exact(target - length)
        })?;
        text.push_str(more);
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
