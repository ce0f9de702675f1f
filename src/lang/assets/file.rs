//! Reads and decodes a file for a running script.

use std::any::Any;
use std::sync::Arc;

use crate::base::span::Span;
use crate::lang::diagnostic::{DiagnosticKind, shortened};
use crate::lang::fault::Fault;
use crate::lang::hint::Hint;
use crate::lang::source::Source;

/// Reads and decodes the file that the script calls `name` at `site`. For one `Script`, a file is
/// read once, and decoded once for each `T`.
pub(in crate::lang) fn decoded<T: Any + Send + Sync>(
    source: &Source,
    site: Span,
    name: &str,
    decode: impl FnOnce(Arc<[u8]>) -> Result<T, Fault>,
) -> Result<Arc<T>, Fault> {
    let path = path(source, site, name)?;
    source.store().decoded(&path, || decode(bytes(source, site, name)?))
}

/// Returns the contents of the file that the script calls `name` at `site`.
pub(super) fn bytes(source: &Source, site: Span, name: &str) -> Result<Arc<[u8]>, Fault> {
    let bytes = source.store().bytes(&path(source, site, name)?);
    bytes.map_err(|error| unreadable(name, &error.reason, error.hint))
}

fn path(source: &Source, site: Span, name: &str) -> Result<String, Fault> {
    source.path_named(name, site).map_err(|error| unreadable(name, &error.reason, error.hint))
}

/// Returns the fault for a file that is missing, forbidden or damaged. `reason` ends a sentence.
pub(in crate::lang) fn unreadable(name: &str, reason: &str, hint: impl Into<Hint>) -> Fault {
    Fault::new(format!("cannot read `{}`: {reason}", shortened(name, 80)), "this file", hint)
        .with_kind(DiagnosticKind::File)
}
