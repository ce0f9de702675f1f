//! Reads outline fonts from files, and words their errors and warnings.

use std::sync::Arc;

use super::file;
use crate::base::limits;
use crate::base::span::Span;
use crate::lang::diagnostic::Diagnostic;
use crate::lang::fault::Fault;
use crate::lang::source::Source;
use crate::lang::value::Value;
use crate::render::shape::Style;
use crate::render::typeface::{GlyphError, Typeface};

/// Reads the font of `font file(name)`.
pub(in crate::lang) fn read(
    source: &Source,
    site: Span,
    name: &Value,
) -> Result<Arc<Typeface>, Fault> {
    let Value::Text(name) = name else {
        let hint = "write it as in `font file(\"name.ttf\")`";
        return Err(name.is_not("a string", "the font's file", hint));
    };
    file::decoded(source, site, name.as_str(), |bytes| {
        Typeface::parse(bytes.to_vec()).map_err(|reason| {
            let hint = "use a `.ttf` or `.otf` file, or the built-in `font outline`";
            file::unreadable(name.as_str(), reason, hint)
        })
    })
}

/// Checks that a text can be drawn or measured in the style's font.
pub(in crate::lang) fn check(text: &str, style: &Style) -> Result<(), Fault> {
    let Some(face) = style.typeface() else { return Ok(()) };
    face.check(text).map_err(|reason| match reason {
        GlyphError::Damaged(character) => Fault::new(
            format!("the font's outline of U+{:04X} cannot be read", u32::from(character)),
            "this text needs it",
            format!(
                "it is damaged, or has over {} points; try another file, or `font outline`",
                limits::GLYPH_POINTS
            ),
        ),
        GlyphError::TooMany => Fault::new(
            format!("the font's outlines are past the limit of {} points", limits::FONT_POINTS),
            "too many different characters",
            "use fewer of them, or a simpler font",
        ),
        GlyphError::TooLong => Fault::new(
            format!("this text's outlines are past the limit of {} points", limits::TEXT_POINTS),
            "too many characters",
            "that is about 50000 characters; draw it in parts, which `slice` and `split` make",
        ),
    })
}

/// Returns a warning if the typeface draws a text blank, or so thin that it is hard to see.
pub(in crate::lang) fn warning(face: &Typeface, text: &str, site: Span) -> Option<Diagnostic> {
    if let Some(blank) = text.chars().find(|&character| face.draws_blank(character)) {
        let message = format!("the font has no outline for {blank} (U+{:04X})", u32::from(blank));
        let hint = "Scan draws only outlines, and not a font's bitmaps or coloured pictures; \
                    try another file, or `font outline`";
        return Some(Diagnostic::warning(message).at(site, "left blank").with_hint(hint));
    }
    let weight = face.thin_default_weight()?;
    let message = format!("the font's default weight is {weight}, so its letters are very thin");
    let hint = "Scan draws only the default of a variable font or a collection; use the file of \
                one weight, which often has `Regular` in its name";
    Some(Diagnostic::warning(message).at(site, "the normal weight is 400").with_hint(hint))
}
