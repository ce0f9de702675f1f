//! Explains a statement that does not fit the grammar, and offers a correction where it can.
//!
//! Each recognizer looks for one common mistake, and returns its error or `None`.

mod brackets;
mod expected;
mod foreign_expressions;
mod foreign_statements;
pub(crate) mod repair;
mod rewrite;
mod translate;

use super::tree::{Node, Rule, Token, TokenKind, Tree, tokens_in};
use crate::base::span::Span;
use crate::lang::diagnostic::{Diagnostic, DiagnosticKind, brief};
use crate::lang::hint::Hint;
use crate::lang::vocabulary::{self, Effect, KEYWORDS, Parameter, STATEMENTS};

pub(super) use brackets::{broken_path_data, excess_nesting, nested_too_deeply, unclosed_at_end};
pub(super) use expected::is_else_of_invalid_if;
pub(super) use foreign_expressions::is_foreign_block;
pub(crate) use foreign_statements::synonym;
pub(crate) use rewrite::{foreign_call, foreign_word_error, wrong_argument_form};

/// The tokens and parse tree of an invalid statement, up to any block.
struct ErrorContext<'a> {
    text: &'a str,
    tree: Tree<'a>,
    tokens: Vec<Token<'a>>,
    has_block: bool,
}

impl<'a> ErrorContext<'a> {
    /// Parses the statement again, since the compiler keeps no tokens.
    fn new(text: &'a str, statement: Span) -> Self {
        let tree = Tree::of(text, statement);
        let mut tokens = tree.code();
        let block = tokens.iter().position(|token| token.is("{"));
        tokens.truncate(block.unwrap_or(tokens.len()));
        // If the rest is sound, then it is the `else` that is out of place.
        if matches!(tokens[..], [first, second, ..] if first.is("else") && second.is("if")) {
            tokens.remove(0);
        }
        Self { text, tree, tokens, has_block: block.is_some() }
    }

    fn statement(&self) -> Option<Node<'_>> {
        self.tree.root().children().find(|node| node.rule() == Rule::statement)
    }

    fn first_error(&self) -> Option<Node<'_>> {
        self.statement()?.first_error()
    }

    /// Returns the index of the first token that is in a node or after it.
    fn position(&self, node: Node<'_>) -> usize {
        self.tokens.partition_point(|token| token.span.start < node.span().start)
    }

    fn span(&self) -> Span {
        span_of(&self.tokens)
    }

    /// Adds a fix that is the whole statement with one part replaced.
    fn correct(&self, error: Diagnostic, part: Span, replacement: &str) -> Diagnostic {
        self.correct_all(error, [(part, replacement)])
    }

    /// Adds a fix that is the whole statement with several parts replaced. The parts must be in
    /// order, and must not overlap.
    fn correct_all<'r>(
        &self,
        error: Diagnostic,
        parts: impl IntoIterator<Item = (Span, &'r str)>,
    ) -> Diagnostic {
        let mut corrected = String::new();
        let mut rest = self.span();
        let mut push = |piece: &str, is_replacement: bool| {
            if is_replacement
                && corrected.ends_with(char::is_alphanumeric)
                && piece.starts_with(char::is_alphabetic)
            {
                corrected.push(' ');
            }
            if is_replacement && piece.starts_with(' ') {
                corrected.truncate(corrected.trim_end().len());
            }
            corrected += if !is_replacement && corrected.ends_with(' ') {
                piece.trim_start()
            } else {
                piece
            };
        };
        for (part, replacement) in parts {
            push(&self.text[rest.range().start..part.range().start], false);
            push(replacement, true);
            rest.start = part.end;
        }
        push(&self.text[rest.range()], false);
        error.with_correction(self.span(), corrected)
    }

    fn source(&self, tokens: &[Token<'_>]) -> &'a str {
        &self.text[span_of(tokens).range()]
    }
}

fn span_of(tokens: &[Token<'_>]) -> Span {
    tokens.iter().map(|token| token.span).reduce(Span::to).unwrap_or_default()
}

/// Returns the error for a statement whose first error node is `error_node`.
pub(super) fn explain(text: &str, statement: Node<'_>, error_node: Node<'_>) -> Diagnostic {
    let header = header_at(statement, error_node);
    let context = ErrorContext::new(text, header);
    if let Some(error) = foreign_statements::floor_division(&context)
        .or_else(|| brackets::unmatched(statement))
        .or_else(|| foreign_expressions::braced_list(&context, statement))
    {
        return error;
    }
    let Some(&first) = context.tokens.first() else {
        return Diagnostic::error("this block belongs to no statement")
            .at(header, "nothing leads to it")
            .with_hint(
                "a block follows `if`, `for`, `while` or `def`; on its own it is `group { … }`",
            );
    };
    // A script that was typed by hand may define a function of that name itself.
    let is_call = context.tokens.get(1).is_some_and(|next| next.is("("))
        && vocabulary::statement(first.text).is_none()
        && !(text.len() < 1 << 16 && text.contains(&format!("def {}(", first.text)));
    if is_call && let Some(error) = foreign_call(text, header) {
        return error;
    }
    foreign_statements::filler_word(&context)
        .or_else(|| foreign_expressions::recognize(&context))
        .or_else(|| wrong_argument_form(text, header))
        .or_else(|| foreign_statements::recognize(&context))
        .or_else(|| root_cause(text, header))
        .or_else(|| decimal_comma(text, header))
        .or_else(|| expected::first_error(&context))
        .unwrap_or_else(|| {
            Diagnostic::error("this is not a statement")
                .at(context.span(), "cannot be read")
                .with_hint(Hint::citing_reference(|reference| {
                    format!("{reference} lists the statements and their forms")
                }))
        })
}

/// Returns the part of a statement that has the error: from the end of one block to the next `{`.
fn header_at(statement: Node<'_>, error_node: Node<'_>) -> Span {
    // The error node of an `else` without an `if` comes after its blocks.
    let offset = if error_node.rule() == Rule::no_if { statement } else { error_node }.span().start;
    let mut header = statement.span();
    for block in statement.outside_blocks().filter(|node| node.rule() == Rule::block) {
        if block.span().start >= offset {
            return Span { end: block.span().start + 1, ..header };
        }
        header.start = block.span().end;
    }
    header
}

/// Looks for a mistake that may well parse, but causes whatever else is wrong with a statement.
pub(crate) fn root_cause(text: &str, statement: Span) -> Option<Diagnostic> {
    let context = ErrorContext::new(text, statement);
    use foreign_statements::{bare_color, declaration, filler_word, floor_division, increment};
    [floor_division, increment, trailing_operator, filler_word, bare_color, declaration]
        .iter()
        .find_map(|rule| rule(&context))
}

/// Recognizes a trailing comma or operator that has joined the next statement to this one.
fn trailing_operator(context: &ErrorContext<'_>) -> Option<Diagnostic> {
    let starts_statement = |word: &Token<'_>| {
        vocabulary::statement(word.text).is_some()
            || ["let", "if", "for", "while", "def"].iter().any(|other| word.is(other))
    };
    let pair = context.tokens.windows(2).find(|pair| {
        matches!(pair[0].kind, TokenKind::Comma | TokenKind::Operator)
            && context.text[pair[0].span.range().end..pair[1].span.range().start]
                .contains(['\n', '\r'])
            && starts_statement(&pair[1])
    })?;
    Some(
        Diagnostic::error(format!("a value is missing after `{}`", pair[0].text))
            .at(pair[0].span, "this carries the statement on to the next line")
            .with_hint("add the value, or remove this sign"),
    )
}

/// Recognizes `radius 2,5`: a lone comma between digits, outside brackets.
pub(crate) fn decimal_comma(text: &str, statement: Span) -> Option<Diagnostic> {
    let context = ErrorContext::new(text, statement);
    let [only] = outer_commas(&context.tokens)[..] else { return None };
    // The `1,2` in C's `{1,2}` is no statement, and no decimal.
    if context.tokens[0].kind != TokenKind::Word || !is_decimal_comma(only) {
        return None;
    }
    let error = Diagnostic::error("decimals take a point, not a comma")
        .at(span_of(only), "this reads as two numbers");
    Some(context.correct(error, only[1].span, "."))
}

/// Returns each comma outside brackets, with the tokens before and after it.
fn outer_commas<'t, 'a>(tokens: &'t [Token<'a>]) -> Vec<&'t [Token<'a>]> {
    let mut depth = 0;
    let commas = tokens.windows(3).filter(|three| {
        depth += three[0].depth_change();
        depth == 0 && three[1].is(",")
    });
    commas.collect()
}

/// Returns `(1,5, 2,5)` as `(1.5, 2.5)`, if that leaves two coordinates.
pub(crate) fn with_decimal_points(text: &str, span: Span) -> Option<String> {
    let lexeme = &text[span.range()];
    let mut corrected = lexeme.to_owned();
    for three in tokens_in(text, span).windows(3).filter(|three| is_decimal_comma(three)) {
        let offset = (three[1].span.start - span.start) as usize;
        corrected.replace_range(offset..=offset, ".");
    }
    (corrected.matches(',').count() == 1 && corrected != lexeme).then_some(corrected)
}

/// Returns whether three tokens are like `2,5`.
fn is_decimal_comma(three: &[Token<'_>]) -> bool {
    let is_digits = |token: &Token<'_>| token.text.bytes().all(|digit| digit.is_ascii_digit());
    matches!(three, [whole, comma, fraction]
        if is_digits(whole) && comma.is(",") && is_digits(fraction) && whole.span.end + 1 == fraction.span.start)
}

/// Recognizes a word that starts a new statement in the middle of another.
fn missing_separator(lexeme: &str, word: Span) -> Option<Diagnostic> {
    let is_clause_too = STATEMENTS.iter().any(|spec| spec.clause(lexeme).is_some());
    let starts_one =
        vocabulary::statement(lexeme).is_some() || vocabulary::keyword(lexeme).is_some();
    (starts_one && !is_clause_too).then(|| {
        Diagnostic::error("two statements have run together")
            .at(word, "the second starts here")
            .with_hint("start it on a new line, or put a `;` before it")
            .with_fix(Span { end: word.start, ..word }, "; ")
    })
}

/// Returns the statement or keyword that a word was probably meant to be.
pub(crate) fn intended_statement(lexeme: &str) -> Option<&'static str> {
    let names = STATEMENTS.iter().map(|it| it.name).chain(KEYWORDS.iter().map(|it| it.name));
    foreign_statements::synonym(lexeme).or_else(|| vocabulary::closest(lexeme, names))
}

/// Returns the error for a statement that starts with an unknown word.
pub(crate) fn unknown_statement(text: &str, word: Span, statement: Span) -> Diagnostic {
    if let Some(error) = foreign_call(text, statement) {
        return error;
    }
    let lexeme = &text[word.range()];
    if lexeme.eq_ignore_ascii_case("use") {
        return unquoted_use(statement);
    }
    let error = if ["keep", "param"].iter().any(|it| lexeme.eq_ignore_ascii_case(it)) {
        Diagnostic::error(format!("a name is missing after `{lexeme}`"))
            .at(word, "a name should follow")
    } else {
        Diagnostic::error(format!("there is no statement `{}`", brief(lexeme)))
            .with_kind(DiagnosticKind::UnknownName)
            .at(word, "unknown statement")
    };
    if [" import ", "using namespace"].iter().any(|it| text[statement.range()].contains(it)) {
        return foreign_word_error(
            if lexeme == "using" { "using namespace" } else { "import" },
            statement,
            vocabulary::hint_for_foreign_word("import").unwrap_or_default(),
        );
    }
    if lexeme == "function"
        && let Some(name @ ("setup" | "draw")) =
            text[word.range().end..statement.range().end].split('(').next().map(str::trim)
    {
        let advice = "statements run from the top, so leave out this line and its `}`; after `animate 60`, they run again for each `frame`";
        return foreign_word_error(name, statement, advice);
    }
    let owners: Vec<_> =
        STATEMENTS.iter().filter_map(|spec| Some((spec, spec.clause(lexeme)?))).collect();
    if let [(owner, clause)] = owners[..] {
        let Parameter { name, sample, .. } = clause;
        error.with_hint(format!(
            "`{name}` is a clause, and goes on its statement's line: `{} {name} {sample}`",
            owner.form
        ))
    } else if !owners.is_empty() {
        error.with_hint(format!(
            "`{lexeme}` is a clause: put it on the same line as the statement that it belongs to"
        ))
    } else if let Some(meant) = intended_statement(lexeme) {
        error.with_suggestion(word, meant)
    } else if let Some(function) = vocabulary::function(lexeme) {
        error.with_hint(format!("`{}` is a function: {}", function.name, function.usage()))
    } else {
        error.with_hint(Hint::citing_reference(|reference| {
            format!(
                "{reference} lists the statements; a function of your own is called as `name(…)`"
            )
        }))
    }
}

/// Returns the error for `use lines` or `use("lines.scan")`.
pub(crate) fn unquoted_use(statement: Span) -> Diagnostic {
    Diagnostic::error("`use` takes the name of one file, written out in quotes")
        .at(statement, "not of that form")
        .with_hint("write it as in `use \"lines.scan\"`, with no brackets")
}

/// Returns the error for a clause that a statement does not take.
pub(crate) fn unknown_clause(
    spec: &vocabulary::StatementSpec,
    lexeme: &str,
    word: Span,
) -> Diagnostic {
    if let Some(transform) =
        vocabulary::statement(lexeme).filter(|it| it.verb.effect() == Effect::Transform)
        && spec.verb.effect() == Effect::Drawing
    {
        return Diagnostic::error(format!("`{lexeme}` is a statement, and not a clause"))
            .at(word, "it affects only what is drawn after it")
            .with_hint(format!(
                "put it first, in a group: `group {{ {}; {} … }}`",
                transform.example, spec.name
            ));
    }
    if lexeme == "in" {
        let error =
            Diagnostic::error("`in` does not search a list").at(word, "this belongs to `for`");
        return error
            .with_hint("go through the list with `for item in xs { … }`, and compare each");
    }
    if let Some(error) = missing_separator(lexeme, word) {
        return error;
    }
    let clause_names = spec.clauses().map(|clause| clause.name);
    let takes = match clause_names.clone().next() {
        Some(_) => {
            format!("`{}` takes {}", spec.name, vocabulary::list_of(clause_names.clone(), "and"))
        }
        None => format!("`{}` takes no clauses: {}", spec.name, spec.usage()),
    };
    if STATEMENTS.iter().any(|other| other.clause(lexeme).is_some()) {
        let hint = match (spec.name, lexeme.to_ascii_lowercase().as_str()) {
            ("fill", "fill") => "the `fill` statement paints in `color`".to_owned(),
            ("text", "fill") => "text is painted in `color`".to_owned(),
            ("polyline", "fill") => "a polyline has no inside: `polygon` has one".to_owned(),
            ("image", "to" | "width" | "size") => {
                "`scale` sets an image's size, as in `group { scale 4; image … }`".to_owned()
            }
            (_, "fill") if spec.verb == vocabulary::Verb::Style => {
                "`fill` is not a style: give it to each shape, as in `circle C radius R fill red`"
                    .to_owned()
            }
            _ => takes,
        };
        return Diagnostic::error(format!("`{lexeme}` cannot affect `{}`", spec.name))
            .at(word, "does not apply here")
            .with_hint(hint);
    }
    let error = Diagnostic::error(format!("`{}` has no clause `{}`", spec.name, brief(lexeme)))
        .at(word, "unknown clause");
    if ["gradient", "radial", "pattern", "hatch"].contains(&lexeme)
        && let Some(clause) = spec.clause("fill").or(spec.clause("color"))
    {
        return error.with_hint(format!("a paint goes in a clause: `{} {lexeme}(…)`", clause.name));
    }
    let synonym = foreign_statements::synonym(lexeme).filter(|meant| spec.clause(meant).is_some());
    match synonym.or_else(|| vocabulary::closest(lexeme, clause_names)) {
        Some(meant) => error.with_suggestion(word, meant),
        None => error.with_hint(takes),
    }
}
