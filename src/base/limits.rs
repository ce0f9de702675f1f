//! The limits that keep any script from exhausting the machine.

use std::time::Duration;

/// With the files that it uses.
pub(crate) const SCRIPT_BYTES: usize = 64 << 20;
/// Of each file that a script reads, and of them all.
pub(crate) const FILE_BYTES: usize = 64 << 20;
pub(crate) const ALL_FILE_BYTES: usize = 256 << 20;
/// That one script reads.
pub(crate) const FILES: usize = 1000;
/// That one script uses, directly or not.
pub(crate) const USED_FILES: usize = 100;
/// In all the pictures that one script loads.
pub(crate) const LOADED_PIXELS: usize = 100_000_000;
pub(crate) const GRADIENT_COLORS: usize = 1000;
/// Of blocks, brackets, operators, lists and records.
pub(crate) const NESTING: usize = 200;
/// Deep enough for a student's own recursive flood fill.
pub(crate) const CALL_DEPTH: usize = 100_000;
/// Of a canvas or an enlarged picture, in pixels.
pub(crate) const PICTURE_SIDE: u32 = 16_384;
/// Of coordinates, radii, widths and sizes, before and after transforms.
pub(crate) const MAGNITUDE: f64 = 1e9;
/// Of the whole numbers that bit operators work on. Past it, a float skips some.
pub(crate) const EXACT_INTEGER: u64 = 1 << 53;
/// After the point, in `fixed`.
pub(crate) const DECIMAL_PLACES: usize = 100;
pub(crate) const KOCH_DEPTH: u32 = 12;
pub(crate) const GASKET_DEPTH: u32 = 15;
pub(crate) const CCURVE_DEPTH: u32 = 24;
pub(crate) const FRAMES: u32 = 10_000;
pub(crate) const VALUE_BYTES: usize = 1 << 30;
/// Errors or warnings that are shown for one script. More would bury the first.
pub(crate) const DIAGNOSTICS: usize = 20;
/// For each frame, unless the user chooses another.
pub(crate) const RUNNING_TIME: Duration = Duration::from_secs(10);
/// What the variables of `keep` may hold between frames, with nothing shared.
pub(crate) const KEPT_BYTES: usize = 64 << 20;
/// The lines, curves and arcs of one `path`.
pub(crate) const PATH_PIECES: usize = 1_000_000;
/// The points of one character of an outline font, or in CFF its numbers and operators.
pub(crate) const GLYPH_POINTS: usize = 50_000;
/// Likewise of one text, in which a character counts for at least 20.
pub(crate) const TEXT_POINTS: usize = 2_000_000;
/// Likewise of all the different characters that are used of one font.
pub(crate) const FONT_POINTS: usize = 3_000_000;
