//! The numbered constants of `graphics.h`, and what they become in Scan.

/// The names of a set of constants in the order of their numbers, each with its form in Scan.
pub(crate) struct Enumeration(&'static [(&'static str, &'static str)]);

impl Enumeration {
    /// Returns the Scan form of a constant, which is given by its name or its number.
    pub fn translate(&self, lexeme: &str) -> Option<&'static str> {
        let by_name = || self.0.iter().find(|(name, _)| *name == lexeme);
        lexeme.parse().map_or_else(|_| by_name(), |number: usize| self.0.get(number)).map(|it| it.1)
    }
}

/// The 16 colours, as a VGA card shows them.
pub(crate) const PALETTE: Enumeration = Enumeration(&[
    ("BLACK", "black"),
    ("BLUE", "#0000aa"),
    ("GREEN", "#00aa00"),
    ("CYAN", "#00aaaa"),
    ("RED", "#aa0000"),
    ("MAGENTA", "#aa00aa"),
    ("BROWN", "#aa5500"),
    ("LIGHTGRAY", "#aaaaaa"),
    ("DARKGRAY", "#555555"),
    ("LIGHTBLUE", "#5555ff"),
    ("LIGHTGREEN", "#55ff55"),
    ("LIGHTCYAN", "#55ffff"),
    ("LIGHTRED", "#ff5555"),
    ("LIGHTMAGENTA", "#ff55ff"),
    ("YELLOW", "#ffff55"),
    ("WHITE", "white"),
]);

pub(crate) const PALETTE_NOTE: &str = "that is its colour in the palette of `graphics.h`";

const FILL_STYLES: Enumeration = Enumeration(&[
    ("EMPTY_FILL", "BACKGROUND"),
    ("SOLID_FILL", "c"),
    ("LINE_FILL", "hatch(\"horizontal\", c, BACKGROUND)"),
    ("LTSLASH_FILL", "hatch(\"diagonal\", c, BACKGROUND)"),
    ("SLASH_FILL", "hatch(\"thickdiagonal\", c, BACKGROUND)"),
    ("BKSLASH_FILL", "hatch(\"thickbackdiagonal\", c, BACKGROUND)"),
    ("LTBKSLASH_FILL", "hatch(\"backdiagonal\", c, BACKGROUND)"),
    ("HATCH_FILL", "hatch(\"cross\", c, BACKGROUND)"),
    ("XHATCH_FILL", "hatch(\"diagonalcross\", c, BACKGROUND)"),
    ("INTERLEAVE_FILL", "hatch(\"checker\", c, BACKGROUND)"),
    ("WIDE_DOT_FILL", "hatch(\"dots\", c, BACKGROUND)"),
    ("CLOSE_DOT_FILL", "hatch(\"densedots\", c, BACKGROUND)"),
]);

const LINE_STYLES: Enumeration = Enumeration(&[
    ("SOLID_LINE", "solid"),
    ("DOTTED_LINE", "dotted"),
    ("CENTER_LINE", "[6, 3, 4, 3]"),
    ("DASHED_LINE", "dashed"),
]);

const WRITE_MODES: Enumeration = Enumeration(&[("COPY_PUT", "normal"), ("XOR_PUT", "xor")]);

/// Returns the constants that a parameter of a `graphics.h` call must be one of.
pub(crate) fn enumeration(parameter: &str) -> Option<Enumeration> {
    match parameter {
        "tile" => Some(FILL_STYLES),
        "style" => Some(LINE_STYLES),
        "op" => Some(WRITE_MODES),
        _ => None,
    }
}
