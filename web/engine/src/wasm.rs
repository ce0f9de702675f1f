//! The WebAssembly module's imports and its one export. `web/src/worker.ts` is the other side.
//!
//! All the engine's unsafe code is in this file.

use std::cell::RefCell;
use std::sync::Arc;
use std::time::Duration;

use scanlang::{FileError, Files, Host};

use crate::Engine;
use crate::platform::Platform;

/// The functions that the worker provides.
///
/// Data comes in through the worker's inbox. The worker puts the request there before it calls
/// `handle_request`. Each `load_` function replaces the inbox's contents and returns their length,
/// or returns -1 if there is nothing to load.
mod imports {
    #[link(wasm_import_module = "worker")]
    unsafe extern "C" {
        pub safe fn load_attachment() -> isize;
        pub safe fn load_file_names() -> isize;
        pub fn load_file(name: *const u8, length: usize) -> isize;
        /// Copies the inbox to `start`. It throws, and writes nothing, unless the inbox holds
        /// exactly `length` bytes.
        pub fn read_inbox(start: *mut u8, length: usize);
        pub fn send_response(json: *const u8, length: usize, bytes: *const u8, byte_count: usize);
        pub fn report_panic(text: *const u8, length: usize);
        pub safe fn report_progress(fraction: f64);
        pub safe fn now_milliseconds() -> f64;
    }
}

thread_local! {
    static ENGINE: RefCell<Engine> = RefCell::new(Engine::new(Platform {
        files: Arc::new(Browser),
        clock: Arc::new(Browser),
        report_progress: |fraction| imports::report_progress(fraction),
    }));
}

/// Answers the request in the inbox, which is `length` bytes of JSON.
// SAFETY: no other symbol in the module has this name.
#[unsafe(no_mangle)]
extern "C" fn handle_request(length: usize) {
    std::panic::set_hook(Box::new(|panic| {
        let text = panic.to_string();
        // SAFETY: the pointer and length are those of `text`, which is only read during the call.
        unsafe { imports::report_panic(text.as_ptr(), text.len()) }
    }));
    let request = serde_json::from_slice(&read_inbox(length)).expect("the request is well formed");
    let attachment = read_loaded(imports::load_attachment());
    let response = ENGINE.with_borrow_mut(|engine| engine.handle(request, attachment));
    let json = serde_json::to_vec(&response.reply).expect("every reply can be written as JSON");
    let bytes = response.bytes;
    // SAFETY: the pointers and lengths are those of two vectors, which are only read during the call.
    unsafe { imports::send_response(json.as_ptr(), json.len(), bytes.as_ptr(), bytes.len()) }
}

fn read_inbox(length: usize) -> Vec<u8> {
    let mut bytes = vec![0; length];
    // SAFETY: the pointer and length are those of `bytes`, and the worker writes only within them.
    unsafe { imports::read_inbox(bytes.as_mut_ptr(), bytes.len()) };
    bytes
}

/// Reads the inbox, given what a `load_` function returned. The result is empty if that was -1.
fn read_loaded(length: isize) -> Vec<u8> {
    usize::try_from(length).map(read_inbox).unwrap_or_default()
}

/// The user's files and the browser's clock, reached through the worker.
struct Browser;

impl Files for Browser {
    fn read(&self, path: &str, limit: usize) -> Result<Vec<u8>, FileError> {
        // SAFETY: the pointer and length are those of `path`, which is only read during the call.
        match usize::try_from(unsafe { imports::load_file(path.as_ptr(), path.len()) }) {
            Ok(length) if length > limit => Err(FileError::TooLarge),
            Ok(length) => Ok(read_inbox(length)),
            Err(_) => Err(FileError::NotFound),
        }
    }

    fn list(&self, _folder: &str) -> Vec<String> {
        serde_json::from_slice(&read_loaded(imports::load_file_names())).unwrap_or_default()
    }
}

impl Host for Browser {
    fn now(&self) -> Option<Duration> {
        Some(Duration::from_secs_f64(imports::now_milliseconds() / 1000.0))
    }
}
