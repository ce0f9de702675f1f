//! The preview module.
