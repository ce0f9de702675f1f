//! Swatches beside colours, and the ways to write one that was picked.

use lsp_types::{ColorInformation, ColorPresentation, ColorPresentationParams, TextEdit};

use super::document::{Document, semantic_index};
use crate::base::color::Color;
use crate::base::span::Span;
use crate::lang::syntax::tree::{self, Rule};

/// How many swatches to send, which is more than an editor shows. A generated script may hold a
/// million colours.
const MAX_SWATCHES: usize = 2000;

pub(super) fn swatches(document: &Document) -> Vec<ColorInformation> {
    let swatch = |(&span, color): (&_, &Color)| {
        let [red, green, blue, alpha] = color.channels().map(|channel| f32::from(channel) / 255.0);
        let color = lsp_types::Color { red, green, blue, alpha };
        ColorInformation { range: document.range(span), color }
    };
    document
        .index()
        .colors
        .range(..Span::new(document.text().len(), 0))
        .take(MAX_SWATCHES)
        .map(swatch)
        .collect()
}

pub(super) fn presentations(
    document: &Document,
    ColorPresentationParams { color: picked, range, .. }: ColorPresentationParams,
) -> Vec<ColorPresentation> {
    let channels = [picked.red, picked.green, picked.blue, picked.alpha];
    let [red, green, blue, alpha] = channels.map(|channel| (channel * 255.0).round() as u8);
    let color = Color::rgba(red, green, blue, alpha);
    let call = if color.is_opaque() {
        format!("rgb({red}, {green}, {blue})")
    } else {
        // Three decimals tell all 256 opacities apart.
        let opacity = (f64::from(alpha) / 0.255).round() / 1000.0;
        format!("rgba({red}, {green}, {blue}, {opacity})")
    };

    let script = document.linked();
    let bytes = document.span(range).range();
    let visible = semantic_index(script, Some(bytes.start)).visible;
    let declared: Vec<_> = visible.iter().map(|symbol| script.slice(symbol.name)).collect();
    let is_word_part = |character| tree::is(Rule::word_part, character);
    let is_free = |label: &String| !declared.contains(&label.split('(').next().unwrap_or(label));
    // `color#f00` must not become `colorred`.
    let space = |is_needed: bool| if is_needed { " " } else { "" };
    let before = space(document.text()[..bytes.start].ends_with(is_word_part));
    let after = space(document.text()[bytes.end..].starts_with(is_word_part));
    let labels = color.name().map(String::from).into_iter().chain([color.to_string(), call]);
    let presentation = |label| ColorPresentation {
        text_edit: Some(TextEdit::new(range, format!("{before}{label}{after}"))),
        label,
        additional_text_edits: None,
    };
    labels.filter(is_free).map(presentation).collect()
}
