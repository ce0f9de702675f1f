//! The font module.
