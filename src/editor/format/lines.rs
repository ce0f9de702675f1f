//! Puts tokens on lines: where to break, how far to indent, and where a comment goes.

use unicode_width::UnicodeWidthStr;

use super::spacing::SpacedToken;
use crate::lang::syntax::tree::TokenKind;

const INDENT: &str = "  ";
/// A line with more columns of code than this is broken, if it holds a `;` or a block.
const MAX_WIDTH: usize = 100;

struct Line {
    code: String,
    /// A `//` or `#` comment that follows code.
    trailing_comment: Option<String>,
}

/// Returns the formatted text, with `\n` after each line.
pub(super) fn lay_out(tokens: &[SpacedToken<'_>]) -> String {
    let mut lines = Vec::<Line>::new();
    let mut nesting = Nesting::default();
    for input_line in tokens.split(|token| token.kind == TokenKind::LineEnd) {
        let mut waiting = vec![input_line];
        while let Some(line) = waiting.pop() {
            let indent = nesting.indent(line);
            let parts = parts(line, indent);
            if parts.len() > 1 {
                waiting.extend(parts.into_iter().rev());
            } else if !line.is_empty() || lines.last().is_some_and(|last| !last.code.is_empty()) {
                nesting.advance(line, indent);
                lines.push(Line::new(line, indent));
            }
        }
    }
    lines.pop_if(|last| last.code.is_empty());

    let mut text = String::new();
    // Comments on neighbouring lines start in one column.
    for run in lines.chunk_by(|a, b| a.trailing_comment.is_some() && b.trailing_comment.is_some()) {
        let column = run.iter().map(Line::width).max().unwrap_or(0) + 1;
        for line in run {
            text += &line.code;
            if let Some(trailing_comment) = &line.trailing_comment {
                text += &" ".repeat(column - line.width());
                text += trailing_comment;
            }
            text.push('\n');
        }
    }
    text
}

impl Line {
    fn new(mut tokens: &[SpacedToken<'_>], indent: usize) -> Self {
        let mut trailing_comment = None;
        if let [code @ .., last] = tokens
            && !code.is_empty()
            && last.is_comment()
            && !last.text.starts_with("/*")
        {
            tokens = code;
            trailing_comment = Some(last.text.to_string());
        }
        let mut code = String::new();
        for (index, token) in tokens.iter().enumerate() {
            if index == 0 {
                code += &INDENT.repeat(indent);
            } else if token.has_space_before {
                code.push(' ');
            }
            code += &token.text;
        }
        Self { code, trailing_comment }
    }

    /// Returns the width of the code's last line, since a `/* */` comment may span several.
    fn width(&self) -> usize {
        self.code.rsplit('\n').next().map_or(0, str::width)
    }
}

/// The blocks and brackets that are open at the start of a line.
#[derive(Default)]
struct Nesting {
    blocks: usize,
    /// For each `(` and `[`, the indent of its line.
    brackets: Vec<usize>,
    /// Whether the code so far ends with a comma or an operator.
    continues_statement: bool,
}

impl Nesting {
    fn indent(&self, line: &[SpacedToken<'_>]) -> usize {
        let closes = line.first().is_some_and(|first| first.kind == TokenKind::Close);
        match self.brackets.last() {
            Some(opener) => opener + usize::from(!closes),
            None if closes => self.blocks.saturating_sub(1),
            None => self.blocks + usize::from(self.continues_statement),
        }
    }

    fn advance(&mut self, line: &[SpacedToken<'_>], indent: usize) {
        for token in line.iter().filter(|token| !token.is_comment()) {
            match &*token.text {
                "{" => self.blocks += 1,
                "}" => self.blocks = self.blocks.saturating_sub(1),
                "(" | "[" => self.brackets.push(indent),
                ")" | "]" => drop(self.brackets.pop()),
                _ => {}
            }
            self.continues_statement = token.continues_statement;
        }
    }
}

/// Splits a line that needs breaking. Each part may need breaking again.
fn parts<'l, 'a>(line: &'l [SpacedToken<'a>], indent: usize) -> Vec<&'l [SpacedToken<'a>]> {
    let code = line.iter().filter(|token| !token.is_comment());
    let width: usize = code.map(|it| it.text.width() + usize::from(it.has_space_before)).sum();
    let first_space = line.first().map_or(0, |it| usize::from(it.has_space_before));
    let is_long = indent * INDENT.len() + width > MAX_WIDTH + first_space;
    let code_after = |index: usize| (index + 1..line.len()).find(|&next| !line[next].is_comment());

    // A cut ends one part and starts the next, leaving out what lies between.
    let mut at_lone_braces = vec![];
    let mut at_semicolons = vec![];
    let mut at_blocks = vec![];
    let mut open = Vec::new();
    for (index, token) in line.iter().enumerate() {
        match &*token.text {
            "{" => open.push(index),
            "}" => match open.pop().map(code_after) {
                None if index > 0 => at_lone_braces.push(index..index),
                Some(Some(first)) if open.is_empty() && first < index => {
                    at_blocks.extend([first..first, index..index]);
                }
                _ => {}
            },
            ";" if open.is_empty() && code_after(index).is_some() => {
                at_semicolons.push(index..index + 1)
            }
            _ => {}
        }
    }
    // A block that spans lines has its braces apart from its statements.
    at_lone_braces.extend(open.into_iter().filter_map(code_after).map(|first| first..first));
    let cuts = if !at_lone_braces.is_empty() || !is_long {
        at_lone_braces
    } else if !at_semicolons.is_empty() {
        at_semicolons
    } else {
        at_blocks
    };
    let starts = [0].into_iter().chain(cuts.iter().map(|cut| cut.end));
    let ends = cuts.iter().map(|cut| cut.start).chain([line.len()]);
    starts.zip(ends).map(|(start, end)| &line[start..end]).collect()
}
