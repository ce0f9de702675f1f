//! Messages on standard input and output.
//!
//! `lsp_server::Connection` stops reading for good at the first malformed message, so the reading
//! is done here.

use std::io::{self, BufRead, Read, Write};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError};
use std::thread;
use std::time::Duration;

use lsp_server::Message;
use lsp_types::notification::{DidChangeTextDocument, Exit, Notification as _};

use super::message::{self, Malformed};
use super::workspace::FilePolicy;
use super::{LanguageServer, Phase};
use crate::base::limits;
use crate::base::parallel::with_deep_stack;

/// The longest message, which fits the largest script with JSON's escapes.
const MAX_MESSAGE_BYTES: u64 = 4 * limits::SCRIPT_BYTES as u64;

/// How often an idle server looks for changed files. Many editors report only their own saves.
const POLL_INTERVAL: Duration = Duration::from_millis(500);

pub(crate) enum Ending {
    AfterShutdown,
    /// The editor left without asking for a shutdown.
    Abrupt,
}

/// Serves one editor, until it leaves.
pub(crate) fn serve(file_policy: FilePolicy) -> io::Result<Ending> {
    let inbox = listen()?;
    with_deep_stack(move || {
        let mut server = LanguageServer::with_file_policy(file_policy);
        server.client.has_command = true;
        loop {
            // Of several changes that are waiting, only the last is worth checking.
            let waiting = inbox.try_recv().ok();
            if !waiting.iter().flatten().any(is_change) {
                server.publish_diagnostics();
            }
            server.outbox.drain(..).try_for_each(send)?;
            let received = waiting.map_or_else(|| inbox.recv_timeout(POLL_INTERVAL), Ok);
            if server.workspace.take_disk_change() {
                server.recheck_importers();
            }
            match received {
                Ok(Ok(Message::Notification(it))) if it.method == Exit::METHOD => break,
                Ok(message) => server.handle(message),
                Err(RecvTimeoutError::Timeout) => {}
                Err(RecvTimeoutError::Disconnected) => break,
            }
            server.outbox.drain(..).try_for_each(send)?;
        }
        Ok(if server.phase == Phase::ShutDown { Ending::AfterShutdown } else { Ending::Abrupt })
    })
}

fn is_change(message: &Message) -> bool {
    matches!(message, Message::Notification(it) if it.method == DidChangeTextDocument::METHOD)
}

fn send(body: String) -> io::Result<()> {
    write!(io::stdout(), "Content-Length: {}\r\n\r\n{body}", body.len())?;
    io::stdout().flush()
}

/// Reads on a thread of its own, until the input ends.
fn listen() -> io::Result<Receiver<Result<Message, Malformed>>> {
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
    let mut rest = input.take(length);
    let mut body = Vec::new();
    if length > MAX_MESSAGE_BYTES {
        io::copy(&mut rest, &mut io::sink()).ok()?;
        return Some(Err(Malformed::unreadable("this message is too long")));
    }
    rest.read_to_end(&mut body).ok()?;
    Some(message::read(&body))
}

/// Returns the length of the body, if the headers give one, or `None` at the end of the input.
fn read_headers(input: &mut impl BufRead) -> Option<Option<u64>> {
    let mut length = None;
    let mut has_headers = false;
    loop {
        let mut line = Vec::new();
        input.take(MAX_MESSAGE_BYTES).read_until(b'\n', &mut line).ok().filter(|&read| read > 0)?;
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
