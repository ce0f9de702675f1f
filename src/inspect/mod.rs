//! Explains a picture: the working of each algorithm, and who painted what, in which order.

pub(crate) mod diagram;
pub(crate) mod replay;
pub(crate) mod trace;
