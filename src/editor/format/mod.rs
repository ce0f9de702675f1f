//! The formatter. It rewrites tokens and the spaces between them, so no comment can be lost.

mod encoding;
mod lines;
mod pieces;

use super::outline::Outline;
use crate::lang::diagnostic::Report;
use crate::lang::script::Script;
use crate::lang::source::Source;
pub(crate) use encoding::encode_like;

/// A script in the standard style, unless it has errors. Call it inside `parallel::with_deep_stack`.
pub(crate) fn format(source: &Source) -> Result<String, Report> {
    Script::compile(source.clone())?;
    let text = source.text();
    let outline = Outline::of(text);
    let mut formatted = String::from(if text.starts_with('\u{feff}') { "\u{feff}" } else { "" });
    formatted += &lines::lay_out(&pieces::pieces(text, &outline));
    Ok(match first_line_end(text) {
        "\n" => formatted,
        other => formatted.replace('\n', other),
    })
}

fn first_line_end(text: &str) -> &'static str {
    let rest = text.trim_start_matches(|character| character != '\n' && character != '\r');
    ["\r\n", "\r"].into_iter().find(|end| rest.starts_with(end)).unwrap_or("\n")
}
