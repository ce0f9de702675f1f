//! Compares pictures, and marks submissions against a key.

pub(crate) mod compare;
pub(crate) mod mark;
