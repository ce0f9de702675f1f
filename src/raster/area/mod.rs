//! The area module.
