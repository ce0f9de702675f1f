//! A quick pass before parsing: it matches brackets, measures nesting, and finds where a long
//! script can be cut into batches.

use super::tokens::{Kind, Token, tokens, tokens_in};
use crate::base::limits;
use crate::base::span::Span;
use crate::lang::diagnostic::Diagnostic;

/// About two hundred lines.
const BATCH_BYTES: u32 = 8 << 10;

/// A run of whole statements.
#[derive(Clone, Copy)]
pub(super) struct Batch {
    pub span: Span,
    /// It has only plain lines, so it defines no function and can be read when its turn comes.
    pub is_plain: bool,
}

#[derive(Default)]
pub(super) struct Survey {
    /// None if the script nests too deeply to parse.
    pub batches: Vec<Batch>,
    pub faults: Vec<Diagnostic>,
    /// The brackets without a partner, other than `{`.
    pub strays: Vec<Span>,
    /// The lines that hold those, where any other complaint would be the same mistake again.
    stray_lines: Vec<Span>,
}

impl Survey {
    /// Whether a mistake at this span has been reported as an unmatched bracket.
    pub fn covers(&self, at: Span) -> bool {
        self.stray_lines.iter().any(|line| (line.start..=line.end).contains(&at.start))
    }
}

struct Surveyor<'a> {
    text: &'a str,
    found: Survey,
    brackets: Vec<Token<'a>>,
    braces: Vec<Token<'a>>,
    /// Each `{` that was closed by a `}` further to the left, which was probably meant for an outer one.
    suspects: Vec<Token<'a>>,
}

pub(super) fn survey(text: &str) -> Survey {
    let (brackets, braces, suspects) = (Vec::new(), Vec::new(), Vec::new());
    let mut surveyor = Surveyor { text, found: Survey::default(), brackets, braces, suspects };
    let (mut batch_start, mut after_line_end) = (0, false);
    let mut tokens = tokens(text);
    while let Some(token) = tokens.next() {
        match token.kind {
            Kind::Word if after_line_end && token.span.start - batch_start >= BATCH_BYTES => {
                // `else`, and the `if` after one, may start a line in the middle of a statement.
                let before = || text[..token.span.range().start].trim_end().bytes().next_back();
                if !token.is("else") && (!token.is("if") || before() == Some(b'}')) {
                    let span = Span { start: batch_start, end: token.span.start };
                    surveyor.found.batches.push(Batch { span, is_plain: false });
                    batch_start = surveyor.pass_plain_batches(token.span.start);
                    tokens = tokens_in(text, Span::new(batch_start as usize, text.len()));
                }
            }
            Kind::Open => surveyor.open(token),
            Kind::Close => surveyor.close(token),
            Kind::UnclosedComment => surveyor.found.faults.push(
                Diagnostic::error("this comment is never closed")
                    .at(Span { end: token.span.start + 2, ..token.span }, "opened here")
                    .with_hint("end it with `*/`"),
            ),
            // The string has swallowed the closing brackets, and is the mistake to report.
            Kind::UnclosedString => surveyor.unclosed_string(token),
            _ => {}
        }
        let too_deep = surveyor.brackets.len().max(surveyor.braces.len()) > limits::NESTING;
        if too_deep {
            let what = if token.is("{") { "blocks" } else { "brackets" };
            surveyor.found.faults.push(super::mistakes::nested_too_deeply(what, token.span));
        }
        if too_deep || surveyor.found.faults.len() > limits::DIAGNOSTICS {
            return Survey { faults: surveyor.found.faults, ..Survey::default() };
        }
        after_line_end = matches!(token.kind, Kind::LineEnd | Kind::Semicolon)
            && surveyor.braces.is_empty()
            && surveyor.brackets.is_empty();
    }
    surveyor.abandon_brackets();
    surveyor.abandon_braces();
    let span = Span::new(batch_start as usize, text.len());
    surveyor.found.batches.push(Batch { span, is_plain: false });
    surveyor.found
}

impl<'a> Surveyor<'a> {
    /// Takes as many batches of plain lines as follow `start`, and says where they end.
    fn pass_plain_batches(&mut self, mut start: u32) -> u32 {
        let mut end = start;
        while let Some(length) = plain_line_length(&self.text.as_bytes()[end as usize..]) {
            // A plain line starts a statement, so there can be a cut before it.
            if end - start >= BATCH_BYTES {
                self.found.batches.push(Batch { span: Span { start, end }, is_plain: true });
                start = end;
            }
            end += length as u32;
        }
        start
    }

    fn open(&mut self, token: Token<'a>) {
        if token.is("{") {
            self.abandon_brackets();
            self.braces.push(token);
        } else {
            self.brackets.push(token);
        }
    }

    fn close(&mut self, token: Token<'a>) {
        let opener = if token.is("}") {
            self.abandon_brackets();
            self.braces.pop()
        } else {
            self.brackets.pop()
        };
        match opener {
            None => {
                let fault = Diagnostic::error(format!("this `{}` closes nothing", token.text))
                    .at(token.span, "one too many")
                    .with_hint(format!(
                        "remove it, or add the `{}` that it belongs to",
                        partner(token)
                    ));
                self.stray(token, Some(fault));
            }
            Some(opener) if !token.is(partner(opener)) => {
                let fault = Diagnostic::error(format!(
                    "this `{}` is closed by `{}`",
                    opener.text, token.text
                ))
                .at(opener.span, "opened here")
                .at(token.span, format!("`{}` was expected", partner(opener)))
                .with_hint("points and calls go in `( )`, and lists in `[ ]`");
                self.stray(opener, Some(fault));
                self.stray(token, None);
            }
            Some(opener) if token.is("}") && !self.braces.is_empty() => {
                if self
                    .indent(token)
                    .zip(self.indent(opener))
                    .is_some_and(|(close, open)| close < open)
                {
                    self.suspects.push(opener);
                }
            }
            Some(_) if token.is("}") => self.suspects.clear(),
            Some(_) => {}
        }
    }

    fn unclosed_string(&mut self, token: Token<'a>) {
        let quote = token.text.chars().next().map_or(1, char::len_utf8);
        let fault = Diagnostic::error("this string is never closed")
            .at(
                Span::new(token.span.range().start, token.span.range().start + quote),
                "opened here",
            )
            .with_hint(
                "end it with `\"` on the same line; inside a string, `\\n` starts a new line",
            );
        self.found.faults.push(fault);
        let line = self.line(token.span);
        self.found.stray_lines.push(line);
        while let Some(opener) = self.brackets.pop_if(|opener| opener.span.start >= line.start) {
            self.stray(opener, None);
        }
    }

    /// No bracket can stay open across a brace or the end of the script.
    fn abandon_brackets(&mut self) {
        for opener in std::mem::take(&mut self.brackets) {
            let reported = self.found.covers(opener.span);
            self.stray(opener, (!reported).then(|| never_closed(opener)));
        }
    }

    fn abandon_braces(&mut self) {
        let unclosed = self.braces.len();
        let blamed = self.suspects.iter().chain(self.braces.iter().rev()).take(unclosed);
        self.found.faults.extend(blamed.map(|&opener| never_closed(opener)));
    }

    fn stray(&mut self, token: Token<'a>, fault: Option<Diagnostic>) {
        self.found.faults.extend(fault);
        self.found.strays.push(token.span);
        if !self.found.covers(token.span) {
            self.found.stray_lines.push(self.line(token.span));
        }
    }

    fn line(&self, within: Span) -> Span {
        let (before, after) = self.text.split_at(within.range().start);
        let start = before.rfind(['\n', '\r']).map_or(0, |at| at + 1);
        Span::new(start, before.len() + after.find(['\n', '\r']).unwrap_or(after.len()))
    }

    /// The indentation of a token's line, unless the line is too long to have been typed.
    fn indent(&self, token: Token<'a>) -> Option<usize> {
        let before = &self.text.as_bytes()[..token.span.range().start];
        let length =
            before.iter().rev().take(200).position(|&byte| byte == b'\n' || byte == b'\r')?;
        Some(
            before[before.len() - length..]
                .iter()
                .take_while(|byte| byte.is_ascii_whitespace())
                .count(),
        )
    }
}

/// The length of the line at the start of `text`, if it is like those of a generated script: one
/// drawing statement, with nothing that could open a block, string or comment, or carry it on to the
/// next line. That is far quicker to see than its tokens are.
fn plain_line_length(text: &[u8]) -> Option<usize> {
    const IS_ORDINARY: [bool; 256] = {
        let (mut table, mut byte) = ([false; 256], 0_u8);
        while byte < 128 {
            table[byte as usize] =
                byte.is_ascii_alphanumeric() || matches!(byte, b' ' | b',' | b'-' | b'.');
            byte += 1;
        }
        table
    };
    let starts = ["line ", "circle ", "triangle ", "point ", "rect ", "poly", "ellipse "];
    starts.iter().find(|word| text.starts_with(word.as_bytes()))?;
    // A `#` may start a colour or a comment, which comes to the same if no bracket follows.
    let (mut end, mut is_open, mut has_hash) = (0, false, false);
    let line_end = loop {
        end += text[end..].iter().position(|&byte| !IS_ORDINARY[usize::from(byte)])?;
        match text[end..] {
            [b'(', ..] if !is_open && !has_hash => is_open = true,
            [b')', ..] if is_open => is_open = false,
            [b'#', next, ..] if !is_open && next.is_ascii_alphanumeric() => has_hash = true,
            [b'\n', ..] if !is_open => break 1,
            [b'\r', b'\n', ..] if !is_open => break 2,
            _ => return None,
        }
        end += 1;
    };
    let goes_on = [" ", ",", "-", "and", "or", "not"].iter().any(|sign| {
        text[end.saturating_sub(sign.len())..end].eq_ignore_ascii_case(sign.as_bytes())
    });
    (!goes_on).then_some(end + line_end)
}

fn never_closed(opener: Token<'_>) -> Diagnostic {
    Diagnostic::error(format!("this `{}` is never closed", opener.text))
        .at(opener.span, "opened here")
        .with_hint(format!("add the `{}` that ends it", partner(opener)))
}

fn partner(bracket: Token<'_>) -> &'static str {
    match bracket.text {
        "(" => ")",
        "[" => "]",
        "{" => "}",
        ")" => "(",
        "]" => "[",
        _ => "{",
    }
}
