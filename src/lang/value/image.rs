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
    /// The images that are counted now. Each counts once, however often it is loaded or restored.
    static COUNTED: RefCell<HashMap<*const Image, Weak<CountedImage>>> = RefCell::default();
}

#[derive(Debug)]
pub(in crate::lang) struct CountedImage {
    pub image: Arc<Image>,
    _reservation: MemoryReservation,
}

#[derive(Debug)]
pub(in crate::lang) struct CountedPaint {
    pub paint: Arc<Paint>,
    _image: Option<Rc<CountedImage>>,
    _reservation: MemoryReservation,
}

impl CountedImage {
    fn new(image: &Arc<Image>) -> Result<Rc<Self>, Fault> {
        let key = Arc::as_ptr(image);
        if let Some(counted) = COUNTED.with_borrow(|all| all.get(&key)?.upgrade()) {
            return Ok(counted);
        }
        let reservation = MemoryReservation::of(overhead::<Self>() + image.bytes())?;
        let counted = Rc::new(Self { image: image.clone(), _reservation: reservation });
        COUNTED.with_borrow_mut(|all| all.insert(key, Rc::downgrade(&counted)));
        Ok(counted)
    }
}

impl Drop for CountedImage {
    fn drop(&mut self) {
        // When a thread ends, the table may go before the images that its last run kept.
        let _ = COUNTED.try_with(|all| all.borrow_mut().remove(&Arc::as_ptr(&self.image)));
    }
}

impl Value {
    pub fn image(image: &Arc<Image>) -> Result<Self, Fault> {
        CountedImage::new(image).map(Self::Image)
    }

    pub fn paint(paint: Arc<Paint>) -> Result<Self, Fault> {
        Ok(Self::Paint(Rc::new(CountedPaint {
            _image: paint.image().map(CountedImage::new).transpose()?,
            _reservation: MemoryReservation::of(overhead::<CountedPaint>() + paint.bytes())?,
            paint,
        })))
    }

    /// Returns the image that this value is or, for a pattern, repeats.
    pub fn image_data(&self) -> Option<&Arc<Image>> {
        match self {
            Self::Image(counted) => Some(&counted.image),
            Self::Paint(counted) => counted.paint.image(),
            _ => None,
        }
    }
}
