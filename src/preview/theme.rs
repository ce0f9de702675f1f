//! The colours of the window.

use crate::base::color::Color;

pub(super) const BACKDROP: Color = Color::rgb(44, 48, 56);
pub(super) const CHROME: Color = Color::rgb(24, 26, 31);
pub(super) const HIGHLIGHT: Color = Color::rgb(52, 62, 84);
pub(super) const BRIGHT: Color = Color::rgb(240, 242, 246);
pub(super) const DIM: Color = Color::rgb(165, 173, 188);
pub(super) const FAINT: Color = Color::rgb(118, 126, 142);
pub(super) const CHANGED: Color = Color::rgb(255, 208, 90);
pub(super) const ERROR: Color = Color::rgb(140, 24, 32);
pub(super) const ACCENT: Color = Color::rgb(125, 195, 255);
/// The colours of the chosen and the rejected pixel. They differ in lightness and shape as well as
/// in hue.
pub(super) const CHOSEN: Color = Color::rgb(0, 205, 110);
pub(super) const REJECTED: Color = Color::rgb(255, 130, 20);
