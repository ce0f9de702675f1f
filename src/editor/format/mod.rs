//! The formatter. It rewrites the tree's tokens and the spaces between them, so it can lose no
//! comment.

pub(crate) mod encoding;
mod lines;
mod spacing;

use crate::base::parallel;
use crate::base::span::Span;
use crate::lang::diagnostic::Report;
use crate::lang::script::Script;
use crate::lang::source::Source;
use crate::lang::syntax::tree::Tree;
use crate::lang::{compile, syntax};

/// Returns a script's text in the style of `scan fmt`, with the kind of line end that it had.
///
/// ```
/// let source = scanlang::Source::new("untidy.scan", "LINE(1,1)to(8,5) // up");
/// assert_eq!(scanlang::format(&source)?, "line (1, 1) to (8, 5) // up\n");
/// # Ok::<(), scanlang::Report>(())
/// ```
///
/// # Errors
/// Those of [`Script::compile`]: a script with mistakes is left alone. So is one of more than 4
/// million tokens.
pub fn format(source: &Source) -> Result<String, Report> {
    if let Some(error) = syntax::oversized_script(source.text(), "a script to be formatted") {
        return Err(Report::new(source.clone(), vec![error]));
    }
    let compiled = Script::compile(source.clone())?;
    let script = source.text();
    let mut formatted = String::from(if script.starts_with('\u{feff}') { "\u{feff}" } else { "" });
    formatted += &parallel::with_deep_stack(|| {
        let text = syntax::rejoin_words(script);
        let tree = Tree::of(&text, Span::new(0, text.len()));
        let index = compile::semantic_index(compiled.source(), None);
        lines::lay_out(&spacing::spaced_tokens(script, &tree, &index))
    });
    Ok(match first_line_end(script) {
        "\n" => formatted,
        other => formatted.replace('\n', other),
    })
}

fn first_line_end(text: &str) -> &'static str {
    let rest = text.trim_start_matches(|character| character != '\n' && character != '\r');
    ["\r\n", "\r"].into_iter().find(|end| rest.starts_with(end)).unwrap_or("\n")
}
