//! The boundary with `web/src/worker.ts`, which is all the unsafe code.

use std::cell::RefCell;
use std::sync::Arc;
use std::time::Duration;

use scanlang::{FileError, Files, Host, RenderOptions};

use crate::Engine;

/// The worker holds some bytes ready when it calls `answer`, and again after each of the first three.
/// Those give their length, or -1 if there are none.
mod worker {
    #[link(wasm_import_module = "worker")]
    unsafe extern "C" {
        pub safe fn find_attachment() -> isize;
        pub safe fn find_file_names() -> isize;
        pub fn find_file(name: *const u8, length: usize) -> isize;
        /// Copies them out.
        pub fn take(start: *mut u8);
        pub fn reply(json: *const u8, length: usize, bytes: *const u8, byte_count: usize);
        pub fn panicked(text: *const u8, length: usize);
        pub safe fn milliseconds() -> f64;
    }
}

thread_local! {
    static ENGINE: RefCell<Engine> = RefCell::default();
}

// SAFETY: nothing else has this name.
#[unsafe(no_mangle)]
extern "C" fn answer(length: usize) {
    std::panic::set_hook(Box::new(|panic| {
        let text = panic.to_string();
        // SAFETY: the worker only reads the text.
        unsafe { worker::panicked(text.as_ptr(), text.len()) }
    }));
    let request = serde_json::from_slice(&take(length)).expect("the page keeps to the protocol");
    let (json, bytes) = ENGINE.with_borrow_mut(|engine| engine.answer(request));
    let json = json.to_string();
    // SAFETY: the worker only reads both.
    unsafe { worker::reply(json.as_ptr(), json.len(), bytes.as_ptr(), bytes.len()) }
}

fn take(length: usize) -> Vec<u8> {
    let mut bytes = vec![0; length];
    // SAFETY: the worker writes as many bytes as it has just said that it holds.
    unsafe { worker::take(bytes.as_mut_ptr()) };
    bytes
}

/// The bytes that came with the request.
pub fn attachment() -> Vec<u8> {
    usize::try_from(worker::find_attachment()).map(take).unwrap_or_default()
}

/// The user's files, and the browser's clock.
pub struct Page;

impl Files for Page {
    fn read(&self, path: &str, limit: usize) -> Result<Vec<u8>, FileError> {
        // SAFETY: the worker only reads the path.
        match usize::try_from(unsafe { worker::find_file(path.as_ptr(), path.len()) }) {
            Ok(length) if length > limit => Err(FileError::TooLarge),
            Ok(length) => Ok(take(length)),
            Err(_) => Err(FileError::NotFound),
        }
    }

    fn list(&self, _folder: &str) -> Vec<String> {
        let json = usize::try_from(worker::find_file_names()).map(take).unwrap_or_default();
        serde_json::from_slice(&json).unwrap_or_default()
    }
}

impl Host for Page {
    fn now(&self) -> Option<Duration> {
        Some(now())
    }
}

pub fn now() -> Duration {
    Duration::from_secs_f64(worker::milliseconds() / 1000.0)
}

/// With the usual time limit.
pub fn options(frame: u32) -> RenderOptions {
    let mut options = RenderOptions::default();
    options.frame = frame;
    options.host = Some(Arc::new(Page));
    options
}
