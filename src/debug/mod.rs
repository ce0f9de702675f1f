//! Debugging a script: stepping by replay, who painted a pixel, and the controls of parameters.

pub(crate) mod controls;
pub(crate) mod replay;
pub(crate) mod timelapse;
