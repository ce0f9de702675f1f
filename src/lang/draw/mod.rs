//! Turns the arguments of a drawing statement into a shape, and warns about how shapes look.

pub(super) mod appearance;
pub(super) mod argument;
pub(super) mod path_data;
pub(super) mod request;
pub(super) mod warnings;
