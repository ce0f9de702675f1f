//! Debugging a script: the session that the front ends share, stepping by replay, who painted a pixel, and the controls of parameters.

pub(crate) mod controls;
pub(crate) mod debugger;
pub(crate) mod replay;
pub(crate) mod timelapse;
