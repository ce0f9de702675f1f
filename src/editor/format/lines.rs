//! Puts pieces on lines: where to break, how far to indent, and where a comment goes.

use unicode_width::UnicodeWidthStr;

use super::pieces::Piece;
use crate::lang::syntax::tree::Kind;

const INDENT: &str = "  ";
/// A line with more columns of code than this is broken, if it holds a `;` or a block.
const WIDTH: usize = 100;

struct Line {
    code: String,
    /// A `//` or `#` comment that follows code.
    remark: Option<String>,
}

/// The text, with `\n` after each line.
pub(super) fn lay_out(pieces: &[Piece<'_>]) -> String {
    let (mut lines, mut nesting) = (Vec::<Line>::new(), Nesting::default());
    for typed in pieces.split(|piece| piece.kind == Kind::LineEnd) {
        let mut waiting = vec![typed];
        while let Some(line) = waiting.pop() {
            let indent = nesting.indent(line);
            let parts = parts(line, indent);
            if parts.len() > 1 {
                waiting.extend(parts.into_iter().rev());
            } else if !line.is_empty() || lines.last().is_some_and(|last| !last.code.is_empty()) {
                nesting.pass(line, indent);
                lines.push(Line::new(line, indent));
            }
        }
    }
    lines.pop_if(|last| last.code.is_empty());

    let mut text = String::new();
    // Comments on neighbouring lines start in one column.
    for run in lines.chunk_by(|a, b| a.remark.is_some() && b.remark.is_some()) {
        let column = run.iter().map(Line::width).max().unwrap_or(0) + 1;
        for line in run {
            text += &line.code;
            if let Some(remark) = &line.remark {
                text += &" ".repeat(column - line.width());
                text += remark;
            }
            text.push('\n');
        }
    }
    text
}

impl Line {
    fn new(mut pieces: &[Piece<'_>], indent: usize) -> Self {
        let mut remark = None;
        if let [code @ .., last] = pieces
            && !code.is_empty()
            && last.is_comment()
            && !last.text.starts_with("/*")
        {
            (pieces, remark) = (code, Some(last.text.to_string()));
        }
        let mut code = String::new();
        for (index, piece) in pieces.iter().enumerate() {
            if index == 0 {
                code += &INDENT.repeat(indent);
            } else if piece.has_space_before {
                code.push(' ');
            }
            code += &piece.text;
        }
        Self { code, remark }
    }

    /// A `/* */` comment may have started another line.
    fn width(&self) -> usize {
        self.code.rsplit('\n').next().map_or(0, str::width)
    }
}

/// What is open at the start of a line.
#[derive(Default)]
struct Nesting {
    blocks: usize,
    /// For each `(` and `[`, the indent of its line.
    brackets: Vec<usize>,
    /// Whether the code so far ends with a comma or an operator.
    goes_on: bool,
}

impl Nesting {
    fn indent(&self, line: &[Piece<'_>]) -> usize {
        let closes = line.first().is_some_and(|first| first.kind == Kind::Close);
        match self.brackets.last() {
            Some(opener) => opener + usize::from(!closes),
            None if closes => self.blocks.saturating_sub(1),
            None => self.blocks + usize::from(self.goes_on),
        }
    }

    fn pass(&mut self, line: &[Piece<'_>], indent: usize) {
        for piece in line.iter().filter(|piece| !piece.is_comment()) {
            match &*piece.text {
                "{" => self.blocks += 1,
                "}" => self.blocks = self.blocks.saturating_sub(1),
                "(" | "[" => self.brackets.push(indent),
                ")" | "]" => drop(self.brackets.pop()),
                _ => {}
            }
            self.goes_on = piece.goes_on;
        }
    }
}

/// The lines that one line becomes, each of which may need breaking again.
fn parts<'l, 'a>(line: &'l [Piece<'a>], indent: usize) -> Vec<&'l [Piece<'a>]> {
    let code = line.iter().filter(|piece| !piece.is_comment());
    let width: usize = code.map(|it| it.text.width() + usize::from(it.has_space_before)).sum();
    let first_space = line.first().map_or(0, |it| usize::from(it.has_space_before));
    let is_long = indent * INDENT.len() + width > WIDTH + first_space;
    let code_after = |at: usize| (at + 1..line.len()).find(|&next| !line[next].is_comment());

    // A cut ends one part and starts the next, leaving out what lies between.
    let (mut at_lone_braces, mut at_semicolons, mut at_blocks) = (vec![], vec![], vec![]);
    let mut open = Vec::new();
    for (at, piece) in line.iter().enumerate() {
        match &*piece.text {
            "{" => open.push(at),
            "}" => match open.pop().map(code_after) {
                None if at > 0 => at_lone_braces.push(at..at),
                Some(Some(first)) if open.is_empty() && first < at => {
                    at_blocks.extend([first..first, at..at]);
                }
                _ => {}
            },
            ";" if open.is_empty() && code_after(at).is_some() => at_semicolons.push(at..at + 1),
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
