//! Images and paints, whose memory is counted.

use std::cell::RefCell;
use std::collections::HashMap;
use std::rc::{Rc, Weak};
use std::sync::Arc;

use super::Value;
use super::memory::{MemoryReservation, overhead};
use crate::lang::fault::Fault;
use crate::render::shape::{Image, Paint};

thread_local! {
    /// An image is counted once, however often it is loaded or comes back from an earlier frame.
    static COUNTED: RefCell<HashMap<*const Image, Weak<HeldImage>>> = RefCell::default();
}

#[derive(Debug)]
pub(in crate::lang) struct HeldImage {
    pub image: Arc<Image>,
    _reservation: MemoryReservation,
}

#[derive(Debug)]
pub(in crate::lang) struct HeldPaint {
    pub paint: Arc<Paint>,
    _image: Option<Rc<HeldImage>>,
    _reservation: MemoryReservation,
}

impl HeldImage {
    fn new(image: &Arc<Image>) -> Result<Rc<Self>, Fault> {
        let key = Arc::as_ptr(image);
        if let Some(held) = COUNTED.with_borrow(|all| all.get(&key)?.upgrade()) {
            return Ok(held);
        }
        let reservation = MemoryReservation::of(overhead::<Self>() + image.bytes())?;
        let held = Rc::new(Self { image: image.clone(), _reservation: reservation });
        COUNTED.with_borrow_mut(|all| all.insert(key, Rc::downgrade(&held)));
        Ok(held)
    }
}

impl Drop for HeldImage {
    fn drop(&mut self) {
        COUNTED.with_borrow_mut(|all| all.remove(&Arc::as_ptr(&self.image)));
    }
}

impl Value {
    pub fn image(image: &Arc<Image>) -> Result<Self, Fault> {
        HeldImage::new(image).map(Self::Image)
    }

    pub fn paint(paint: Arc<Paint>) -> Result<Self, Fault> {
        Ok(Self::Paint(Rc::new(HeldPaint {
            _image: paint.image().map(HeldImage::new).transpose()?,
            _reservation: MemoryReservation::of(overhead::<HeldPaint>() + paint.bytes())?,
            paint,
        })))
    }

    /// The image that it is, or that it repeats.
    pub fn own_image(&self) -> Option<&Arc<Image>> {
        match self {
            Self::Image(held) => Some(&held.image),
            Self::Paint(held) => held.paint.image(),
            _ => None,
        }
    }
}
