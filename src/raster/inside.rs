//! The inside test.
