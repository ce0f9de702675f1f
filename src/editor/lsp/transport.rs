//! Messages on standard input and output.
//!
//! `lsp_server::Connection` stops reading for good at the first malformed message, so the reading
//! is done here.

use std::io::{self, BufRead, Read, Write};
use std::sync::mpsc::{self, Receiver};
use std::thread;

use lsp_server::{ErrorCode, Message};
use serde_json::{Value, json};

use crate::base::limits;

/// Room for the largest script, with JSON's escapes.
const MESSAGE_BYTES: u64 = 4 * limits::SCRIPT_BYTES as u64;

/// What arrived in the place of a message.
pub(super) struct Malformed {
    /// Null where none could be read.
    id: Value,
    code: ErrorCode,
    reason: String,
}

impl Malformed {
    fn unreadable(reason: impl ToString) -> Self {
        Self { id: Value::Null, code: ErrorCode::ParseError, reason: reason.to_string() }
    }

    /// `lsp_server::Response` cannot have a null id.
    pub fn refuse(self) -> io::Result<()> {
        let error = json!({ "code": self.code as i32, "message": self.reason });
        let body = json!({ "jsonrpc": "2.0", "id": self.id, "error": error }).to_string();
        write!(io::stdout(), "Content-Length: {}\r\n\r\n{body}", body.len())?;
        io::stdout().flush()
    }
}

pub(super) fn send(message: impl Into<Message>) -> io::Result<()> {
    message.into().write(&mut io::stdout().lock())
}

/// Reads on a thread of its own, until the input ends.
pub(super) fn listen() -> io::Result<Receiver<Result<Message, Malformed>>> {
    let (sender, receiver) = mpsc::sync_channel(64);
    thread::Builder::new().spawn(move || {
        let mut input = io::stdin().lock();
        std::iter::from_fn(|| read(&mut input)).try_for_each(|message| sender.send(message))
    })?;
    Ok(receiver)
}

fn read(input: &mut impl BufRead) -> Option<Result<Message, Malformed>> {
    let Some(length) = read_headers(input)? else {
        return Some(Err(Malformed::unreadable("a message needs a `Content-Length` header")));
    };
    let (mut rest, mut body) = (input.take(length), Vec::new());
    if length > MESSAGE_BYTES {
        io::copy(&mut rest, &mut io::sink()).ok()?;
        return Some(Err(Malformed::unreadable("this message is too long")));
    }
    rest.read_to_end(&mut body).ok()?;
    Some(serde_json::from_slice(&body).map_err(Malformed::unreadable).and_then(message))
}

/// The length of the body, if the headers give one. `None` at the end of the input.
fn read_headers(input: &mut impl BufRead) -> Option<Option<u64>> {
    let (mut length, mut has_headers) = (None, false);
    loop {
        let mut line = Vec::new();
        input.take(MESSAGE_BYTES).read_until(b'\n', &mut line).ok().filter(|&read| read > 0)?;
        let line = String::from_utf8_lossy(&line).trim().to_ascii_lowercase();
        if line.is_empty() && has_headers {
            return Some(length);
        }
        has_headers |= !line.is_empty();
        // The rest of a message whose length was wrong may come first on the line.
        if let Some((_, value)) = line.rsplit_once("content-length:") {
            length = value.trim().parse().ok();
        }
    }
}

fn message(json: Value) -> Result<Message, Malformed> {
    let id = json.get("id").cloned();
    let is_reply = json.get("result").or(json.get("error")).is_some();
    match serde_json::from_value(json) {
        // With an id that cannot be used, a request would pass for a notification.
        Ok(message) if id.is_none() || !matches!(message, Message::Notification(_)) => Ok(message),
        _ => Err(Malformed {
            id: id.filter(|id| !is_reply && (id.is_number() || id.is_string())).unwrap_or_default(),
            code: ErrorCode::InvalidRequest,
            reason: "a request needs a `method`, and a whole number or string as its `id`"
                .to_owned(),
        }),
    }
}
