//! Adds what minifb lacks on Windows: DPI awareness, mouse button events, pointer capture and
//! Alt+F4.

#![expect(unsafe_code, reason = "minifb offers none of this")]

use std::mem::transmute;
use std::sync::OnceLock;

use windows_sys::Win32::Foundation::{HWND, LPARAM, LRESULT, RECT, WPARAM};
use windows_sys::Win32::Graphics::Gdi::{
    GetMonitorInfoW, MONITOR_DEFAULTTONEAREST, MONITORINFO, MonitorFromWindow,
};
use windows_sys::Win32::UI::HiDpi::{
    DPI_AWARENESS_CONTEXT_PER_MONITOR_AWARE_V2, GetDpiForWindow, SetProcessDpiAwarenessContext,
};
use windows_sys::Win32::UI::Input::KeyboardAndMouse::{ReleaseCapture, SetCapture, VK_F4};
use windows_sys::Win32::UI::WindowsAndMessaging::{
    CallWindowProcW, DefWindowProcW, GWLP_WNDPROC, GetClientRect, GetWindowRect, SWP_NOZORDER,
    SetWindowLongPtrW, SetWindowPos, USER_DEFAULT_SCREEN_DPI, WM_CAPTURECHANGED, WM_LBUTTONDOWN,
    WM_LBUTTONUP, WM_MBUTTONDOWN, WM_MBUTTONUP, WM_MOUSEMOVE, WM_RBUTTONDOWN, WM_SYSKEYDOWN,
    WNDPROC,
};

use super::buttons::{self, Button, ButtonEvent};

static MINIFB_PROCEDURE: OnceLock<WNDPROC> = OnceLock::new();

/// Stops Windows from stretching, and so blurring, the window on a scaled screen. Call it first.
pub(super) fn enable_dpi_awareness() {
    // SAFETY: it takes no pointer, and failing is harmless.
    unsafe { SetProcessDpiAwarenessContext(DPI_AWARENESS_CONTEXT_PER_MONITOR_AWARE_V2) };
}

/// Enlarges the window by the screen's scale, as far as the screen has room, and centres it.
pub(super) fn fit_to_screen(window: &mut minifb::Window) {
    // Until its first update, minifb does not hear of a new size.
    window.update();
    let handle = window.get_window_handle();
    let mut outer = RECT::default();
    let mut inner = RECT::default();
    let mut screen = MONITORINFO { cbSize: size_of::<MONITORINFO>() as u32, ..Default::default() };
    // SAFETY: the window is open, and each pointer is to a local of the type that is asked for.
    unsafe {
        if GetWindowRect(handle, &mut outer) == 0
            || GetClientRect(handle, &mut inner) == 0
            || GetMonitorInfoW(MonitorFromWindow(handle, MONITOR_DEFAULTTONEAREST), &mut screen)
                == 0
        {
            return;
        }
        let dpi = GetDpiForWindow(handle).max(USER_DEFAULT_SCREEN_DPI);
        let work_area = screen.rcWork;
        let fit = |inner: i32, outer: i32, start: i32, end: i32| {
            let scaled = inner * dpi as i32 / USER_DEFAULT_SCREEN_DPI as i32;
            let length = (scaled + outer - inner).min(end - start);
            ((start + end - length) / 2, length)
        };
        let (left, width) =
            fit(inner.right, outer.right - outer.left, work_area.left, work_area.right);
        let (top, height) =
            fit(inner.bottom, outer.bottom - outer.top, work_area.top, work_area.bottom);
        SetWindowPos(handle, std::ptr::null_mut(), left, top, width, height, SWP_NOZORDER);
    }
}

/// Installs `procedure` in front of minifb's, and returns true, as button events will be queued.
/// Call it once.
pub(super) fn listen(window: &minifb::Window) -> bool {
    // SAFETY: the window is open and this thread's. What comes back is a procedure, or null.
    MINIFB_PROCEDURE.get_or_init(|| unsafe {
        let ours = procedure as *const () as isize;
        let theirs = SetWindowLongPtrW(window.get_window_handle(), GWLP_WNDPROC, ours as _);
        transmute::<usize, WNDPROC>(theirs as usize)
    });
    true
}

unsafe extern "system" fn procedure(window: HWND, message: u32, w: WPARAM, l: LPARAM) -> LRESULT {
    let minifb = MINIFB_PROCEDURE.get().copied().flatten();
    let dot = Some((i64::from(l as i16), i64::from((l >> 16) as i16)));
    let report = |button, is_down, dot| buttons::report(ButtonEvent { button, is_down, dot });
    match message {
        WM_LBUTTONDOWN | WM_LBUTTONUP => report(Button::Left, message == WM_LBUTTONDOWN, dot),
        WM_RBUTTONDOWN => report(Button::Right, true, dot),
        WM_CAPTURECHANGED if l != window as LPARAM => report(Button::Left, false, None),
        _ => {}
    }
    // SAFETY: Windows called this with a live window, whose messages both procedures expect.
    unsafe {
        match message {
            // minifb swallows every key that is pressed with Alt.
            WM_SYSKEYDOWN if w == usize::from(VK_F4) => {
                return DefWindowProcW(window, message, w, l);
            }
            // Only a window that has captured the pointer hears of a release outside it.
            WM_LBUTTONDOWN | WM_MBUTTONDOWN => _ = SetCapture(window),
            WM_LBUTTONUP | WM_MBUTTONUP => _ = ReleaseCapture(),
            // Alt+Tab ends a drag too. minifb reads the buttons from a move, here as all up.
            WM_CAPTURECHANGED if l != window as LPARAM => {
                CallWindowProcW(minifb, window, WM_MOUSEMOVE, 0, 0);
            }
            _ => {}
        }
        CallWindowProcW(minifb, window, message, w, l)
    }
}
