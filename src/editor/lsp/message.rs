//! Reads and writes JSON-RPC messages.

use lsp_server::{ErrorCode, Message};
use serde_json::{Value, json};

/// Input that is not a valid JSON-RPC message.
pub(super) struct Malformed {
    /// The request's id, or null if none could be read.
    id: Value,
    code: ErrorCode,
    reason: String,
}

impl Malformed {
    pub fn unreadable(reason: impl ToString) -> Self {
        Self { id: Value::Null, code: ErrorCode::ParseError, reason: reason.to_string() }
    }

    /// Returns the error response as JSON. `lsp_server::Response` cannot have a null id.
    pub fn into_response(self) -> String {
        let error = json!({ "code": self.code as i32, "message": self.reason });
        json!({ "jsonrpc": "2.0", "id": self.id, "error": error }).to_string()
    }
}

pub(super) fn write(message: Message) -> String {
    let mut json = json!(message);
    json["jsonrpc"] = "2.0".into();
    json.to_string()
}

pub(super) fn read(body: &[u8]) -> Result<Message, Malformed> {
    let json: Value = serde_json::from_slice(body).map_err(Malformed::unreadable)?;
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
