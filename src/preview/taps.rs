//! Notices a click that is over within one update of the window.
//!
//! minifb tells only whether a button is down now, so it loses a tap on a touch screen, and any
//! click that is made while the window is drawing. Xlib lets us count releases as they arrive.

#![expect(unsafe_code, reason = "minifb has no events for the mouse's buttons")]

use std::ffi::c_int;
use std::sync::OnceLock;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use raw_window_handle::{HasDisplayHandle, RawDisplayHandle};
use x11_dl::xlib::{Button1, ButtonRelease, Display, XEvent, Xlib, xEvent};

type Decoder = unsafe extern "C" fn(*mut Display, *mut XEvent, *mut xEvent) -> c_int;

static XLIB_DECODER: OnceLock<Option<Decoder>> = OnceLock::new();
static WAS_RELEASED: AtomicBool = AtomicBool::new(false);

/// Does nothing under Wayland. Call it once.
pub(super) fn listen(window: &minifb::Window) {
    if let Ok(RawDisplayHandle::Xlib(handle)) = window.display_handle().map(|it| it.as_raw())
        && let (Some(display), Ok(xlib)) = (handle.display, Xlib::open())
    {
        // SAFETY: the window keeps its display open, and only this thread uses it. So no event
        // is decoded before `XLIB_DECODER` is set. minifb keeps the library loaded.
        let install = || unsafe {
            (xlib.XESetWireToEvent)(display.as_ptr().cast(), ButtonRelease, Some(decode))
        };
        XLIB_DECODER.get_or_init(install);
    }
}

/// Whether the left button has been let go since the last call.
pub(super) fn take_release() -> bool {
    WAS_RELEASED.swap(false, Relaxed)
}

/// # Safety
/// Only Xlib may call it, as the decoder of `ButtonRelease`.
unsafe extern "C" fn decode(display: *mut Display, event: *mut XEvent, wire: *mut xEvent) -> c_int {
    let Some(Some(decode)) = XLIB_DECODER.get() else { return 0 };
    // SAFETY: these are Xlib's own arguments for its own decoder, which fills in a button's event.
    unsafe {
        let is_decoded = decode(display, event, wire);
        WAS_RELEASED.fetch_or(is_decoded != 0 && (*event).button.button == Button1, Relaxed);
        is_decoded
    }
}
