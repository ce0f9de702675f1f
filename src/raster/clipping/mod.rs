//! The clipping module.
