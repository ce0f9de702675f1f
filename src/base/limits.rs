//! The limits that keep any script from exhausting the machine.

use std::time::Duration;

/// The largest size of a script, together with the files that it imports.
pub(crate) const SCRIPT_BYTES: usize = 64 << 20;
/// The most tokens in one statement with its blocks, or on one line. The parser holds them all at
/// once, at about 150 bytes each. A list of a million points has six million.
pub(crate) const STATEMENT_TOKENS: usize = 8_000_000;
/// The most tokens in a script that is formatted, or that `scan mark` takes. A token can take 250
/// bytes there, and to run out of memory would end the editor's server or the whole marking.
pub(crate) const WHOLE_SCRIPT_TOKENS: usize = 4_000_000;
/// The largest size of one file that a script reads.
pub(crate) const FILE_BYTES: usize = 64 << 20;
/// The largest total size of the files that a script reads.
pub(crate) const ALL_FILE_BYTES: usize = 256 << 20;
/// The most files that one script may read.
pub(crate) const FILES: usize = 1000;
/// The most files and folders in one ZIP file of submissions.
pub(crate) const ZIP_FILES: usize = 50_000;
/// The largest total size of the files in one ZIP file, without those past `FILE_BYTES`.
pub(crate) const ZIP_BYTES: u64 = 4 << 30;
/// The deepest nesting of ZIP files, counting the outermost.
pub(crate) const ZIP_NESTING: usize = 4;
/// The largest size of a lesson's Markdown, its most lines, and its most blocks of Scan.
pub(crate) const LESSON_BYTES: usize = 1 << 20;
pub(crate) const LESSON_LINES: usize = 10_000;
pub(crate) const LESSON_BLOCKS: usize = 100;
/// The deepest nesting of a lesson's lists, quotes and emphasis.
pub(crate) const LESSON_NESTING: usize = 32;
/// The most scripts that one script may `use`, directly or not.
pub(crate) const USED_FILES: usize = 100;
/// The most pixels in all the pictures that one script loads.
pub(crate) const LOADED_PIXELS: usize = 100_000_000;
pub(crate) const GRADIENT_COLORS: usize = 1000;
/// The deepest nesting of blocks, brackets, operators, lists and records.
pub(crate) const NESTING: usize = 200;
/// The deepest nesting of calls: enough for a student's own recursive flood fill.
pub(crate) const CALL_DEPTH: usize = 100_000;
/// The longest side of a canvas or an enlarged picture, in pixels.
pub(crate) const PICTURE_SIDE: u32 = 16_384;
/// The largest coordinate, radius, width or size, before and after transforms.
pub(crate) const MAGNITUDE: f64 = 1e9;
/// The largest operand of a bit operator. Above it, an `f64` cannot hold every integer.
pub(crate) const EXACT_INTEGER: u64 = 1 << 53;
/// The most digits that `fixed` writes after the point.
pub(crate) const DECIMAL_PLACES: usize = 100;
pub(crate) const KOCH_DEPTH: u32 = 12;
pub(crate) const GASKET_DEPTH: u32 = 15;
pub(crate) const CCURVE_DEPTH: u32 = 24;
/// The most frames that `animate` may ask for.
pub(crate) const FRAMES: u32 = 10_000;
/// The most frames in a recording, and so in a picture file that Scan writes or reads.
pub(crate) const RECORDED_FRAMES: u32 = 216_000;
pub(crate) const VALUE_BYTES: usize = 1 << 30;
/// The most errors or warnings that are shown for one script. More would bury the first.
pub(crate) const DIAGNOSTICS: usize = 20;
/// The default time limit for each frame.
pub(crate) const RUNNING_TIME: Duration = Duration::from_secs(10);
/// The most memory that `keep` variables may hold between frames, counted as if nothing were
/// shared.
pub(crate) const KEPT_BYTES: usize = 64 << 20;
/// The most lines, curves and arcs in one `path`.
pub(crate) const PATH_PIECES: usize = 1_000_000;
/// The most points in one glyph of an outline font; for CFF, the most operands and operators.
pub(crate) const GLYPH_POINTS: usize = 50_000;
/// The most glyph points in one text. Each character counts as at least 20.
pub(crate) const TEXT_POINTS: usize = 2_000_000;
/// The most glyph points in all the distinct characters that are used from one font.
pub(crate) const FONT_POINTS: usize = 3_000_000;
