//! The concrete syntax tree: what pest matched, with every token, comment and syntax error.

use pest::Parser;

use crate::base::span::Span;
use grammar::Grammar;
pub(crate) use grammar::Rule;

mod grammar {
    #[derive(pest_derive::Parser)]
    #[grammar = "grammar/scan.pest"]
    pub(super) struct Grammar;
}

/// A parse tree, stored as one list in pre-order, which is far quicker than pest's pairs.
pub(crate) struct Tree<'a> {
    text: &'a str,
    entries: Vec<Entry>,
}

struct Entry {
    rule: Rule,
    span: Span,
    parent: u32,
    /// The index after the node's last descendant.
    end: u32,
}

impl<'a> Tree<'a> {
    /// Parses a part of `text` that begins with a statement, down to its single tokens.
    pub fn of(text: &'a str, part: Span) -> Self {
        let mut tree = Self { text, entries: Vec::new() };
        tree.add(Rule::script, part, 0, true);
        tree
    }

    /// Parses a part of `text`, but does not split what the grammar's `plain_` rules matched into
    /// tokens.
    pub(super) fn with_fast_paths(text: &'a str, part: Span) -> Self {
        let mut tree = Self { text, entries: Vec::with_capacity(part.range().len() / 4) };
        tree.add(Rule::script, part, 0, false);
        tree
    }

    pub fn root(&self) -> Node<'_> {
        Node { tree: self, index: 0 }
    }

    /// Returns the tokens, without comments and line ends.
    pub(super) fn code(&self) -> Vec<Token<'a>> {
        let code = self.root().tokens().filter(|(node, _)| !node.is_trivia()).map(|it| it.1);
        let of_text =
            |Token { kind, span, .. }| Token { kind, span, text: &self.text[span.range()] };
        code.map(of_text).collect()
    }

    fn add(&mut self, rule: Rule, part: Span, mut open: u32, in_full: bool) {
        let Ok(pairs) = Grammar::parse(rule, &self.text[part.range()]) else {
            // The rules match any text, so pest has run short of stack.
            let end = self.entries.len() as u32 + 1;
            return self.entries.push(Entry {
                rule: Rule::too_deep,
                span: part,
                parent: open,
                end,
            });
        };
        for token in pairs.tokens() {
            let next = self.entries.len() as u32;
            match token {
                pest::Token::Start { rule, pos } => {
                    let span = Span { start: part.start + pos.pos() as u32, end: 0 };
                    self.entries.push(Entry { rule, span, parent: open, end: 0 });
                    open = next;
                }
                pest::Token::End { rule, pos } => {
                    let index = open as usize;
                    let entry = &mut self.entries[open as usize];
                    entry.span.end = part.start + pos.pos() as u32;
                    entry.end = next;
                    open = entry.parent;
                    let general = match rule {
                        Rule::plain_line if in_full => Rule::statement,
                        Rule::plain_point if in_full => Rule::brackets,
                        _ => continue,
                    };
                    let span = entry.span;
                    self.entries.truncate(index);
                    self.add(general, span, open, true);
                }
            }
        }
    }
}

#[derive(Clone, Copy)]
pub(crate) struct Node<'a> {
    tree: &'a Tree<'a>,
    index: u32,
}

impl<'a> Node<'a> {
    fn entry(self) -> &'a Entry {
        &self.tree.entries[self.index as usize]
    }

    fn with_index(self, index: u32) -> Self {
        Self { index, ..self }
    }

    pub fn rule(self) -> Rule {
        self.entry().rule
    }

    pub fn span(self) -> Span {
        self.entry().span
    }

    pub fn text(self) -> &'a str {
        &self.tree.text[self.span().range()]
    }

    /// Returns the node's parent. The root is its own parent.
    pub fn parent(self) -> Self {
        self.with_index(self.entry().parent)
    }

    /// Returns the nodes that hold this one, from its parent outwards.
    pub fn ancestors(self) -> impl Iterator<Item = Self> {
        std::iter::successors(Some(self), |node| (node.index > 0).then(|| node.parent())).skip(1)
    }

    pub fn children(self) -> impl Iterator<Item = Self> + Clone {
        self.walk(|_| false)
    }

    pub fn descendants(self) -> impl ExactSizeIterator<Item = Self> + DoubleEndedIterator + Clone {
        (self.index + 1..self.entry().end).map(move |index| self.with_index(index))
    }

    /// Returns the descendants, without what is inside any block.
    pub fn outside_blocks(self) -> impl Iterator<Item = Self> + Clone {
        self.walk(|node| node.rule() != Rule::block)
    }

    fn walk(self, enters: impl Fn(Self) -> bool + Clone) -> impl Iterator<Item = Self> + Clone {
        let mut next = self.index + 1;
        let end = self.entry().end;
        std::iter::from_fn(move || {
            let node = (next < end).then(|| self.with_index(next))?;
            next = if enters(node) { next + 1 } else { node.entry().end };
            Some(node)
        })
    }

    /// Returns the first error node of a statement, where the grammar expected something else.
    pub fn first_error(self) -> Option<Self> {
        self.outside_blocks().find(|node| node.expected().is_some())
    }

    /// Returns what should have stood here, if this is an error node.
    pub(super) fn expected(self) -> Option<&'static str> {
        Some(match self.rule() {
            Rule::no_value | Rule::braced_record => "a value",
            Rule::no_name => "a name",
            Rule::no_field => "the name of a field",
            Rule::no_equals => "`=`",
            Rule::no_colon => "`:`",
            Rule::no_in => "`in`",
            Rule::no_parameters => "`(`",
            Rule::no_if => "`if`",
            Rule::touching => "an operator",
            Rule::no_comma => "a comma",
            Rule::no_close => "`]`",
            Rule::no_block => "`{`",
            Rule::no_statement => "a statement",
            Rule::leftover => "the end of the statement",
            Rule::unclosed_string => "`\"`",
            _ => return None,
        })
    }

    pub(super) fn is_statement(self) -> bool {
        matches!(self.rule(), Rule::statement | Rule::plain_line | Rule::unopened)
    }

    /// Returns whether the node is a comment or a line end.
    pub fn is_trivia(self) -> bool {
        use Rule::{block_comment, line_comment, line_end, unclosed_comment};
        matches!(self.rule(), line_end | line_comment | block_comment | unclosed_comment)
    }

    /// Returns this node as a token, unless it has children or is empty.
    pub fn token(self) -> Option<Token<'a>> {
        let text = self.text();
        let first = text.chars().next().filter(|_| self.entry().end == self.index + 1)?;
        let kind = match self.rule() {
            Rule::number => TokenKind::Number,
            Rule::string | Rule::unclosed_string => TokenKind::String,
            Rule::hex_color => TokenKind::Color,
            Rule::line_comment | Rule::block_comment | Rule::unclosed_comment => TokenKind::Comment,
            Rule::line_end => TokenKind::LineEnd,
            Rule::open_round | Rule::open_square | Rule::open_brace => TokenKind::Open,
            Rule::close_round | Rule::close_square | Rule::close_brace => TokenKind::Close,
            Rule::comma => TokenKind::Comma,
            Rule::semicolon => TokenKind::Semicolon,
            Rule::dot => TokenKind::Dot,
            Rule::stray | Rule::braced_record | Rule::too_deep => TokenKind::Stray,
            Rule::word => TokenKind::Word,
            _ if first.is_ascii_alphabetic() => TokenKind::Word,
            Rule::script => return None,
            _ => TokenKind::Operator,
        };
        Some(Token { kind, text, span: self.span() })
    }

    /// Returns the tokens inside this node, each with its own node.
    pub fn tokens(self) -> impl Iterator<Item = (Self, Token<'a>)> + Clone {
        self.descendants().filter_map(|node| Some((node, node.token()?)))
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Token<'a> {
    pub kind: TokenKind,
    pub text: &'a str,
    pub span: Span,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum TokenKind {
    /// A name, a keyword, or an operator such as `and`.
    Word,
    Number,
    String,
    Color,
    Comment,
    LineEnd,
    /// One of `(`, `[` and `{`.
    Open,
    /// One of `)`, `]` and `}`.
    Close,
    Comma,
    Semicolon,
    Dot,
    /// An operator that is not a word, `=` and `+=` included.
    Operator,
    /// A character that has no use in Scan.
    Stray,
}

impl Token<'_> {
    /// Returns whether the token is a given symbol, or a given word in any letter case.
    pub fn is(&self, text: &str) -> bool {
        self.text.eq_ignore_ascii_case(text)
    }

    /// Returns 1 for an opening bracket, -1 for a closing one, and otherwise 0.
    pub(super) fn depth_change(&self) -> i32 {
        i32::from(self.kind == TokenKind::Open) - i32::from(self.kind == TokenKind::Close)
    }
}

/// Returns the tokens of a part of `text`, without comments and line ends.
pub(crate) fn tokens_in(text: &str, part: Span) -> Vec<Token<'_>> {
    Tree::of(text, part).code()
}

/// Returns whether one of the grammar's rules, such as `quote` or `word_part`, matches a character.
pub(crate) fn is(rule: Rule, character: char) -> bool {
    Grammar::parse(rule, character.encode_utf8(&mut [0; 4])).is_ok()
}
