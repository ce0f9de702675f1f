//! Queues the mouse's button events on X11, by hooking Xlib's decoders for them.

#![expect(unsafe_code, reason = "minifb has no events for the mouse's buttons")]

use std::ffi::c_int;
use std::sync::OnceLock;

use raw_window_handle::{HasDisplayHandle, RawDisplayHandle};
use x11_dl::xlib::{Button1, Button3, ButtonPress, ButtonRelease, Display, XEvent, Xlib, xEvent};

use super::buttons::{self, Button, ButtonEvent};

type Decoder = unsafe extern "C" fn(*mut Display, *mut XEvent, *mut xEvent) -> c_int;

/// Xlib's own decoders for a release and for a press.
static XLIB_DECODERS: OnceLock<[Option<Decoder>; 2]> = OnceLock::new();

/// Installs the hooks, and returns whether that worked, which it does not under Wayland. Call it
/// once.
pub(super) fn listen(window: &minifb::Window) -> bool {
    if let Ok(RawDisplayHandle::Xlib(handle)) = window.display_handle().map(|it| it.as_raw())
        && let (Some(display), Ok(xlib)) = (handle.display, Xlib::open())
    {
        // SAFETY: the window keeps its display open, and only this thread uses it. So no event
        // is decoded before `XLIB_DECODERS` is set. minifb keeps the library loaded.
        let install = |kind: c_int, decoder: Decoder| unsafe {
            (xlib.XESetWireToEvent)(display.as_ptr().cast(), kind, Some(decoder))
        };
        XLIB_DECODERS.get_or_init(|| {
            [install(ButtonRelease, decode::<false>), install(ButtonPress, decode::<true>)]
        });
    }
    XLIB_DECODERS.get().is_some()
}

/// # Safety
/// Only Xlib may call it, as the decoder of `ButtonPress` or `ButtonRelease`.
unsafe extern "C" fn decode<const IS_DOWN: bool>(
    display: *mut Display,
    event: *mut XEvent,
    wire: *mut xEvent,
) -> c_int {
    let Some(decode) = XLIB_DECODERS.get().and_then(|it| it[usize::from(IS_DOWN)]) else {
        return 0;
    };
    // SAFETY: these are Xlib's own arguments for its own decoder, which fills in a button's event.
    let Some(event) = (unsafe { (decode(display, event, wire) != 0).then(|| (*event).button) })
    else {
        return 0;
    };
    let known = [(Button1, Button::Left), (Button3, Button::Right)];
    if let Some(&(_, button)) = known.iter().find(|(number, _)| *number == event.button) {
        let dot = Some((event.x.into(), event.y.into()));
        buttons::report(ButtonEvent { button, is_down: IS_DOWN, dot });
    }
    1
}
