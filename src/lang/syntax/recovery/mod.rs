//! Explains a statement that does not fit the grammar, in the terms of whoever typed it.

mod brackets;
mod expected;
mod habits;
mod rewrite;
mod values;

use super::tree::{Kind, Node, Rule, Token, Tree, tokens_in};
use crate::base::span::Span;
use crate::lang::diagnostic::{Diagnostic, DiagnosticKind, brief};
use crate::lang::hint::Hint;
use crate::lang::vocabulary::{self, Effect, KEYWORDS, Parameter, STATEMENTS};

pub(super) use brackets::{excess_nesting, left_open, nested_too_deeply};
pub(crate) use habits::synonym;
pub(crate) use rewrite::{foreign_call, from_elsewhere, misshapen};
pub(super) use values::is_foreign_block;

/// A faulty statement, up to any block.
struct Attempt<'a> {
    text: &'a str,
    tree: Tree<'a>,
    tokens: Vec<Token<'a>>,
    has_block: bool,
}

impl<'a> Attempt<'a> {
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

    fn fault(&self) -> Option<Node<'_>> {
        self.statement()?.fault()
    }

    /// The index of the first token that is in a node or after it.
    fn position(&self, node: Node<'_>) -> usize {
        self.tokens.partition_point(|token| token.span.start < node.span().start)
    }

    fn span(&self) -> Span {
        span_of(&self.tokens)
    }

    /// Offers the whole statement, with one part of it replaced.
    fn correct(&self, mistake: Diagnostic, part: Span, replacement: &str) -> Diagnostic {
        self.correct_all(mistake, [(part, replacement)])
    }

    /// The parts are in order, and apart.
    fn correct_all<'r>(
        &self,
        mistake: Diagnostic,
        parts: impl IntoIterator<Item = (Span, &'r str)>,
    ) -> Diagnostic {
        let (mut corrected, mut rest) = (String::new(), self.span());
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
        mistake.offering(self.span(), corrected)
    }

    fn source(&self, tokens: &[Token<'_>]) -> &'a str {
        &self.text[span_of(tokens).range()]
    }
}

fn span_of(tokens: &[Token<'_>]) -> Span {
    tokens.iter().map(|token| token.span).reduce(Span::to).unwrap_or_default()
}

/// For a statement whose first fault is at `fault`.
pub(super) fn explain(text: &str, statement: Node<'_>, fault: Node<'_>) -> Diagnostic {
    let header = header_at(statement, fault);
    let attempt = Attempt::new(text, header);
    if let Some(mistake) = habits::floor_division(&attempt)
        .or_else(|| brackets::unmatched(statement))
        .or_else(|| values::braced_list(&attempt, statement))
    {
        return mistake;
    }
    let Some(&first) = attempt.tokens.first() else {
        return Diagnostic::error("this block belongs to no statement")
            .at(header, "nothing leads to it")
            .with_hint(
                "a block follows `if`, `for`, `while` or `def`; on its own it is `group { … }`",
            );
    };
    // A script that was typed by hand may define a function of that name itself.
    let is_call = attempt.tokens.get(1).is_some_and(|next| next.is("("))
        && vocabulary::statement(first.text).is_none()
        && !(text.len() < 1 << 16 && text.contains(&format!("def {}(", first.text)));
    (is_call.then(|| foreign_call(text, header)).flatten())
        .or_else(|| habits::filler_word(&attempt))
        .or_else(|| values::recognise(&attempt))
        .or_else(|| misshapen(text, header))
        .or_else(|| habits::recognise(&attempt))
        .or_else(|| underlying_slip(text, header))
        .or_else(|| decimal_comma(text, header))
        .or_else(|| expected::first_fault(&attempt))
        .unwrap_or_else(|| {
            Diagnostic::error("this is not a statement")
                .at(attempt.span(), "cannot be read")
                .with_hint(Hint::citing_reference(|reference| {
                    format!("{reference} lists the statements and their forms")
                }))
        })
}

/// The part of a statement that has its fault: from the end of one block to the `{` of the next.
fn header_at(statement: Node<'_>, fault: Node<'_>) -> Span {
    // The mark of an `else` without an `if` comes after its blocks.
    let at = if fault.rule() == Rule::no_if { statement } else { fault }.span().start;
    let mut header = statement.span();
    for block in statement.outside_blocks().filter(|node| node.rule() == Rule::block) {
        if block.span().start >= at {
            return Span { end: block.span().start + 1, ..header };
        }
        header.start = block.span().end;
    }
    header
}

/// For a faulty statement: a slip that may well parse, and is the cause of whatever else is wrong.
pub(crate) fn underlying_slip(text: &str, statement: Span) -> Option<Diagnostic> {
    let attempt = Attempt::new(text, statement);
    use habits::{bare_color, declaration, filler_word, floor_division, increment};
    [floor_division, increment, carried_on, filler_word, bare_color, declaration]
        .iter()
        .find_map(|rule| rule(&attempt))
}

/// A trailing comma or operator has dragged the next statement into this one.
fn carried_on(attempt: &Attempt<'_>) -> Option<Diagnostic> {
    let starts_statement = |word: &Token<'_>| {
        vocabulary::statement(word.text).is_some()
            || ["let", "if", "for", "while", "def"].iter().any(|other| word.is(other))
    };
    let pair = attempt.tokens.windows(2).find(|pair| {
        matches!(pair[0].kind, Kind::Comma | Kind::Sign)
            && attempt.text[pair[0].span.range().end..pair[1].span.range().start]
                .contains(['\n', '\r'])
            && starts_statement(&pair[1])
    })?;
    Some(
        Diagnostic::error(format!("a value is missing after `{}`", pair[0].text))
            .at(pair[0].span, "this carries the statement on to the next line")
            .with_hint("add the value, or remove this sign"),
    )
}

/// For `radius 2,5`: a lone comma between digits, outside brackets.
pub(crate) fn decimal_comma(text: &str, statement: Span) -> Option<Diagnostic> {
    let attempt = Attempt::new(text, statement);
    let [only] = outer_commas(&attempt.tokens)[..] else { return None };
    // The `1,2` in C's `{1,2}` is no statement, and no decimal.
    if attempt.tokens[0].kind != Kind::Word || !is_decimal_comma(only) {
        return None;
    }
    let error = Diagnostic::error("decimals take a point, not a comma")
        .at(span_of(only), "this reads as two numbers");
    Some(attempt.correct(error, only[1].span, "."))
}

/// Each comma outside brackets, with the tokens before and after it.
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
    let typed = &text[span.range()];
    let mut corrected = typed.to_owned();
    for three in tokens_in(text, span).windows(3).filter(|three| is_decimal_comma(three)) {
        let at = (three[1].span.start - span.start) as usize;
        corrected.replace_range(at..=at, ".");
    }
    (corrected.matches(',').count() == 1 && corrected != typed).then_some(corrected)
}

/// Whether three tokens are like `2,5`.
fn is_decimal_comma(three: &[Token<'_>]) -> bool {
    let is_whole = |token: &Token<'_>| token.text.bytes().all(|digit| digit.is_ascii_digit());
    matches!(three, [whole, comma, fraction]
        if is_whole(whole) && comma.is(",") && is_whole(fraction) && whole.span.end + 1 == fraction.span.start)
}

/// For a word that starts a new statement in the middle of another.
fn run_together(typed: &str, word: Span) -> Option<Diagnostic> {
    let is_clause_too = STATEMENTS.iter().any(|known| known.clause(typed).is_some());
    let starts_one = vocabulary::statement(typed).is_some() || vocabulary::keyword(typed).is_some();
    (starts_one && !is_clause_too).then(|| {
        Diagnostic::error("two statements have run together")
            .at(word, "the second starts here")
            .with_hint("start it on a new line, or put a `;` before it")
            .with_fix(Span { end: word.start, ..word }, "; ")
    })
}

/// The statement or keyword that a word was probably meant to be.
pub(crate) fn intended_statement(typed: &str) -> Option<&'static str> {
    let known =
        STATEMENTS.iter().map(|known| known.name).chain(KEYWORDS.iter().map(|known| known.name));
    habits::synonym(typed).or_else(|| vocabulary::closest(typed, known))
}

/// For a word that starts a statement and is not one.
pub(crate) fn unknown_statement(text: &str, word: Span, statement: Span) -> Diagnostic {
    if let Some(mistake) = foreign_call(text, statement) {
        return mistake;
    }
    let typed = &text[word.range()];
    if typed.eq_ignore_ascii_case("use") {
        return unquoted_use(statement);
    }
    let error = if ["keep", "param"].iter().any(|it| typed.eq_ignore_ascii_case(it)) {
        Diagnostic::error(format!("a name is missing after `{typed}`"))
            .at(word, "a name should follow")
    } else {
        Diagnostic::error(format!("there is no statement `{}`", brief(typed)))
            .with_kind(DiagnosticKind::UnknownName)
            .at(word, "unknown statement")
    };
    if [" import ", "using namespace"].iter().any(|it| text[statement.range()].contains(it)) {
        return from_elsewhere(
            if typed == "using" { "using namespace" } else { "import" },
            statement,
            vocabulary::advice_on_word("import").unwrap_or_default(),
        );
    }
    if typed == "function"
        && let Some(name @ ("setup" | "draw")) =
            text[word.range().end..statement.range().end].split('(').next().map(str::trim)
    {
        let advice = "statements run from the top, so leave out this line and its `}`; after `animate 60`, they run again for each `frame`";
        return from_elsewhere(name, statement, advice);
    }
    let owners: Vec<_> =
        STATEMENTS.iter().filter_map(|known| Some((known, known.clause(typed)?))).collect();
    if let [(owner, clause)] = owners[..] {
        let Parameter { name, sample, .. } = clause;
        error.with_hint(format!(
            "`{name}` is a clause, and goes on its statement's line: `{} {name} {sample}`",
            owner.form
        ))
    } else if !owners.is_empty() {
        error.with_hint(format!(
            "`{typed}` is a clause: put it on the same line as the statement that it belongs to"
        ))
    } else if let Some(meant) = intended_statement(typed) {
        error.suggesting(word, meant)
    } else if let Some(function) = vocabulary::function(typed) {
        error.with_hint(format!("`{}` is a function: {}", function.name, function.usage()))
    } else {
        error.with_hint(Hint::citing_reference(|reference| {
            format!(
                "{reference} lists the statements; a function of your own is called as `name(…)`"
            )
        }))
    }
}

/// For `use lines` or `use("lines.scan")`.
pub(crate) fn unquoted_use(statement: Span) -> Diagnostic {
    Diagnostic::error("`use` takes the name of one file, written out in quotes")
        .at(statement, "not of that form")
        .with_hint("write it as in `use \"lines.scan\"`, with no brackets")
}

/// For a word in the place of a clause that `known` does not take.
pub(crate) fn unknown_clause(
    known: &vocabulary::StatementSpec,
    typed: &str,
    word: Span,
) -> Diagnostic {
    if let Some(transform) =
        vocabulary::statement(typed).filter(|it| it.verb.effect() == Effect::Transform)
        && known.verb.effect() == Effect::Drawing
    {
        return Diagnostic::error(format!("`{typed}` is a statement, and not a clause"))
            .at(word, "it affects only what is drawn after it")
            .with_hint(format!(
                "put it first, in a group: `group {{ {}; {} … }}`",
                transform.example, known.name
            ));
    }
    if typed == "in" {
        let error =
            Diagnostic::error("`in` does not search a list").at(word, "this belongs to `for`");
        return error
            .with_hint("go through the list with `for item in xs { … }`, and compare each");
    }
    if let Some(mistake) = run_together(typed, word) {
        return mistake;
    }
    let own = known.clauses().map(|clause| clause.name);
    let takes = match own.clone().next() {
        Some(_) => format!("`{}` takes {}", known.name, vocabulary::list_of(own.clone(), "and")),
        None => format!("`{}` takes no clauses: {}", known.name, known.usage()),
    };
    if STATEMENTS.iter().any(|other| other.clause(typed).is_some()) {
        let hint = match (known.name, typed.to_ascii_lowercase().as_str()) {
            ("fill", "fill") => "the `fill` statement paints in `color`".to_owned(),
            ("text", "fill") => "text is painted in `color`".to_owned(),
            ("polyline", "fill") => "a polyline has no inside: `polygon` has one".to_owned(),
            ("image", "to" | "width" | "size") => {
                "`scale` sets an image's size, as in `group { scale 4; image … }`".to_owned()
            }
            (_, "fill") if known.verb == vocabulary::Verb::Style => {
                "`fill` is not a style: give it to each shape, as in `circle C radius R fill red`"
                    .to_owned()
            }
            _ => takes,
        };
        return Diagnostic::error(format!("`{typed}` cannot affect `{}`", known.name))
            .at(word, "does not apply here")
            .with_hint(hint);
    }
    let error = Diagnostic::error(format!("`{}` has no clause `{}`", known.name, brief(typed)))
        .at(word, "unknown clause");
    if ["gradient", "radial", "pattern", "hatch"].contains(&typed)
        && let Some(clause) = known.clause("fill").or(known.clause("color"))
    {
        return error.with_hint(format!("a paint goes in a clause: `{} {typed}(…)`", clause.name));
    }
    let synonym = habits::synonym(typed).filter(|meant| known.clause(meant).is_some());
    match synonym.or_else(|| vocabulary::closest(typed, own)) {
        Some(meant) => error.suggesting(word, meant),
        None => error.with_hint(takes),
    }
}
