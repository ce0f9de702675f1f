//! Recognizes statements that are written as in C, Python or mathematics.

use super::{ErrorContext, outer_commas, span_of};
use crate::base::color::Color;
use crate::base::span::Span;
use crate::lang::diagnostic::{Diagnostic, brief};
use crate::lang::syntax::literal::with_plain_minus;
use crate::lang::syntax::tree::{Rule, Token, TokenKind};
use crate::lang::vocabulary;

pub(super) const TYPES: &[&str] = &[
    "int", "float", "double", "long", "short", "char", "bool", "unsigned", "void", "auto", "const",
    "var", "string", "static", "GLint", "GLfloat", "GLdouble", "GLubyte",
];

/// Operators of other languages, the longer first, each with its equivalent in Scan.
const FOREIGN_OPERATORS: &[(&str, &str)] = &[
    ("===", "=="),
    ("!==", "!="),
    ("=>", ">="),
    ("=<", "<="),
    ("<>", "!="),
    ("~=", "!="),
    (":=", "="),
    ("&&", " and "),
    ("||", " or "),
    ("!", "not "),
    ("**", "^"),
    ("..", " to "),
    ("×", "*"),
    ("·", "*"),
    ("÷", "/"),
    ("—", "-"),
    ("≤", "<="),
    ("≥", ">="),
    ("≠", "!="),
    ("²", "^2"),
    ("³", "^3"),
    ("，", ","),
];

/// Returns the statement that another language's word stands for.
pub(crate) fn synonym(lexeme: &str) -> Option<&'static str> {
    Some(match lexeme.to_ascii_lowercase().as_str() {
        "function" | "func" | "fn" | "procedure" => "def",
        "elif" | "elseif" | "elsif" => "else if",
        "plot" | "dot" | "setpixel" | "pset" => "point",
        "box" | "square" => "rect",
        "oval" => "ellipse",
        "echo" | "puts" | "println" | "cout" => "print",
        "stroke" | "pen" => "color",
        "thickness" | "linewidth" => "width",
        "flood" => "fill",
        "translation" => "translate",
        "rotation" => "rotate",
        "scaling" => "scale",
        "sierpinski" => "gasket",
        _ => return None,
    })
}

pub(super) fn recognize(context: &ErrorContext<'_>) -> Option<Diagnostic> {
    let rules = [
        loop_header,
        declaration,
        several_parameters,
        python_block,
        bare_body,
        increment,
        stream,
        foreign_operator,
        single_equals,
    ];
    rules.iter().find_map(|rule| rule(context))
}

/// Recognizes `for (i = 0; i < 10; i++)`, `for i = 0 to 9` and `for i in range(10)`.
fn loop_header(context: &ErrorContext<'_>) -> Option<Diagnostic> {
    let [word, rest @ ..] = &context.tokens[..] else { return None };
    if ["do", "repeat"].iter().any(|other| word.is(other)) && context.has_block {
        let hint = "the loops are `for` and `while`; to test at the end, write `while true { …; if done { break } }`";
        return Some(
            Diagnostic::error(format!("Scan has no `{}`", word.text))
                .at(word.span, "from another language")
                .with_hint(hint),
        );
    }
    if !word.is("for") {
        return None;
    }
    let error = Diagnostic::error("a `for` loop is written `for NAME in FIRST to LAST`");
    match rest {
        [name, equals, ..]
            if name.kind == TokenKind::Word
                && equals.is("=")
                && rest.iter().any(|token| token.is("to")) =>
        {
            Some(context.correct(error.at(equals.span, "`in` goes here"), equals.span, " in "))
        }
        [open, inside @ .., _] if open.is("(") => {
            let error = error.at(span_of(rest), "this is how C writes it");
            Some(match counting_loop(context, inside) {
                Some(header) => error
                    .with_hint(format!("write it as in `{header} {{ … }}`"))
                    .with_correction(context.span(), header),
                None => error
                    .with_hint("write it as in `for i in 0 to 10 step 2 { … }`, or use `while`"),
            })
        }
        _ => None,
    }
}

/// Translates the header of a C loop that counts by a constant.
fn counting_loop(context: &ErrorContext<'_>, inside: &[Token<'_>]) -> Option<String> {
    let parts: Vec<_> = inside.split(|token| token.is(";")).collect();
    let [start, [tested, test, limit @ ..], change] = parts[..] else { return None };
    let equals = start.iter().position(|token| token.is("="))?;
    let name = start[..equals].last()?.text;
    let first = context.source(&start[equals + 1..]);
    let step: i32 = match change.iter().map(|it| it.text).collect::<Vec<_>>()[..] {
        [it, "++"] | ["++", it] if it == name => 1,
        [it, "-", "-"] | ["-", "-", it] if it == name => -1,
        [it, "+=", step] if it == name => step.parse().ok()?,
        [it, "=", same, "+", step] if it == name && same == name => step.parse().ok()?,
        [it, "-=", step] if it == name => -step.parse::<i32>().ok()?,
        _ => return None,
    };
    let is_loose =
        |it: &Token<'_>| ["and", "or", "&", "|", "?", "<<", ">>"].iter().any(|sign| it.is(sign));
    let is_one_test = !limit.iter().any(|it| it.kind == TokenKind::Stray || is_loose(it));
    let limit = context.source(limit);
    let last = match (test.text, step, limit.parse::<i32>()) {
        ("<=", 1.., _) | (">=", ..0, _) => limit.to_owned(),
        ("<", 1.., Ok(limit)) | (">", ..0, Ok(limit)) => {
            (i64::from(limit) - i64::from(step.signum())).to_string()
        }
        // Between fractions, the last value is not one short of the limit.
        _ if [first, limit]
            .iter()
            .any(|it| it.parse::<f64>().is_ok_and(|it| it.fract() != 0.0)) =>
        {
            return None;
        }
        ("<", 1.., Err(_)) => format!("{limit} - 1"),
        (">", ..0, Err(_)) => format!("{limit} + 1"),
        _ => return None,
    };
    let step = if step == 1 { String::new() } else { format!(" step {step}") };
    (is_one_test && tested.text == name && outer_commas(start).is_empty())
        .then(|| format!("for {name} in {first} to {last}{step}"))
}

/// Recognizes `int x = 3`, and `void draw(int n) { … }`.
pub(super) fn declaration(context: &ErrorContext<'_>) -> Option<Diagnostic> {
    let is_type = |token: &Token<'_>| TYPES.iter().any(|name| token.is(name));
    let tokens = &context.tokens;
    if let [word, _, open, parameters @ ..] = &tokens[..]
        && word.is("def")
        && open.is("(")
    {
        let annotated = parameters
            .windows(2)
            .filter(|pair| is_type(&pair[0]) && pair[1].kind == TokenKind::Word);
        let types: Vec<_> =
            annotated.map(|pair| Span { end: pair[1].span.start, ..pair[0].span }).collect();
        let first = parameters
            .iter()
            .find(|it| types.first().is_some_and(|first| first.start == it.span.start))?;
        let error =
            Diagnostic::error("parameters have no types in Scan").at(first.span, "leave this out");
        return Some(context.correct_all(error, types.into_iter().map(|span| (span, ""))));
    }
    let count = tokens.iter().take_while(|token| is_type(token)).count();
    let types = span_of(&tokens[..count]);
    let name = tokens.get(count)?;
    if count == 0 || name.kind != TokenKind::Word {
        return None;
    }
    Some(if name.is("main") {
        Diagnostic::error("a script needs no `main`")
            .at(types.to(name.span), "this is C")
            .with_hint("statements run from the top: remove this line and its closing `}`")
    } else if tokens.get(count + 1).is_some_and(|it| it.is("[")) {
        let name = brief(name.text);
        Diagnostic::error("an array is a list, and has no type").at(types, "this is C").with_hint(
            format!("write it as in `let {name} = [1, 2, 3]`, or `let {name} = [0] * 8`"),
        )
    } else if context.has_block {
        let untyped = tokens
            .iter()
            .filter(|token| !is_type(token))
            .map(|token| if token.is(",") { ", " } else { token.text });
        Diagnostic::error("a function is defined with `def`, and has no types")
            .at(types, "this is C")
            .with_hint("write it as in `def twice(x) { return 2 * x }`")
            .with_correction(context.span(), format!("def {}", untyped.collect::<String>()))
    } else if tokens.get(count + 1).is_some_and(|it| it.is("(")) {
        Diagnostic::error("a function needs no prototype")
            .at(types.to(name.span), "this is C")
            .with_hint("leave this line out: a function can be called from above its `def`")
    } else {
        let error = Diagnostic::error("a variable is made with `let`, and has no type")
            .at(types, "`let` goes here")
            .with_hint("write it as in `let x = 1.5`");
        let is_set = |name: &Token<'_>| {
            let next = tokens.partition_point(|it| it.span.start <= name.span.start);
            tokens.get(next).is_some_and(|it| it.is("="))
        };
        let each_has_a_value = outer_commas(tokens).iter().all(|three| is_set(&three[2]));
        match tokens.get(count + 1) {
            Some(equals) if equals.is("=") && each_has_a_value => {
                context.correct(error, types, "let")
            }
            _ => error.with_hint(format!(
                "give each one a first value, as in `let {} = 0`",
                brief(name.text)
            )),
        }
    })
}

/// Recognizes `param a = 1, b = 2` and `param a, b = 1, 2`.
fn several_parameters(context: &ErrorContext<'_>) -> Option<Diagnostic> {
    context.tokens.first().filter(|word| word.is("param"))?;
    let mut commas = outer_commas(&context.tokens);
    commas.retain(|three| three[2].kind == TokenKind::Word);
    let error = Diagnostic::error("each `param` makes one variable")
        .at(commas.first()?[1].span, "a new statement should start here")
        .with_hint("write it as in `param a = 1; param b = 2`");
    Some(context.correct_all(error, commas.iter().map(|three| (three[1].span, "; param "))))
}

/// Recognizes `i++` and `--i`.
pub(super) fn increment(context: &ErrorContext<'_>) -> Option<Diagnostic> {
    let minus = |token: &Token<'_>| with_plain_minus(token.text) == "-";
    // After `i--`, the grammar looks for a value on the next line.
    let line = context.source(&context.tokens).lines().next().unwrap_or_default();
    let end = context.span().start + line.len() as u32;
    let tokens = &context.tokens[..context.tokens.partition_point(|token| token.span.start < end)];
    let (target, sign) = match tokens {
        [target @ .., sign] | [sign, target @ ..] if sign.is("++") => (target, "+"),
        [target @ .., a, b] | [a, b, target @ ..] if minus(a) && minus(b) => (target, "-"),
        _ => return None,
    };
    let span = span_of(tokens);
    let error = Diagnostic::error(format!("Scan has no `{sign}{sign}`")).at(span, "this is C");
    Some(match target {
        [name] | [name, Token { text: "[" | ".", .. }, ..] if name.kind == TokenKind::Word => {
            error.with_correction(span, format!("{} {sign}= 1", context.source(target)))
        }
        _ => error.with_hint(format!("count in a statement of its own, as in `i {sign}= 1`")),
    })
}

fn python_block(context: &ErrorContext<'_>) -> Option<Diagnostic> {
    let [word, .., last] = &context.tokens[..] else { return None };
    // The body may follow on the same line, as in `if x > 3: print(x)`.
    let error_node = context
        .first_error()
        .filter(|_| ["if", "for", "while", "def"].iter().any(|it| word.is(it)));
    let colon = error_node
        .filter(|it| it.rule() == Rule::no_block)
        .and_then(|it| context.tokens.get(context.position(it)));
    let last = colon.filter(|it| it.is(":")).unwrap_or(last);
    (!context.has_block && [":", "then", "do"].iter().any(|opener| last.is(opener))).then(|| {
        Diagnostic::error("a block goes between `{` and `}`")
            .at(last.span, "`{` goes here")
            .with_hint("write it as in `if x > 3 { … }`; indentation means nothing to Scan")
    })
}

/// Recognizes `if (a > 0) a = 2`.
fn bare_body(context: &ErrorContext<'_>) -> Option<Diagnostic> {
    let error_node = context.first_error().filter(|it| it.rule() == Rule::no_block)?;
    let body = &context.tokens[context.position(error_node)..];
    let first = body.first().filter(|it| it.kind == TokenKind::Word && !context.has_block)?;
    let is_statement = vocabulary::statement(first.text).is_some()
        || ["return", "break", "continue"].iter().any(|word| first.is(word))
        || body.get(1).is_some_and(|it| {
            matches!(it.kind, TokenKind::Operator | TokenKind::Open | TokenKind::Dot)
        });
    is_statement.then(|| {
        let error =
            Diagnostic::error("a block goes between `{` and `}`, even if it is one statement")
                .with_hint("write it as in `if a > 0 { a = 2 } else { a = 3 }`");
        let statement = context.span();
        let header = context.text[statement.range().start..first.span.range().start].trim_end();
        // A `;` after the new block would cut it off from its `else`.
        let semicolon = context.text[statement.range().end..].strip_prefix(';');
        let has_else = semicolon.is_some_and(|rest| rest.trim_start().starts_with("else"));
        error.at(span_of(body), "this needs braces").with_correction(
            Span { end: statement.end + u32::from(has_else), ..statement },
            format!("{header} {{ {} }}", context.source(body)),
        )
    })
}

/// Recognizes `cout << x` and `cin >> x`.
fn stream(context: &ErrorContext<'_>) -> Option<Diagnostic> {
    let word = context.tokens.iter().take(4).find(|it| it.is("cout") || it.is("cin"))?;
    let advice = vocabulary::hint_for_foreign_word(word.text)
        .unwrap_or("write it as in `print \"x is\", x`");
    Some(super::foreign_word_error(word.text, word.span, advice))
}

/// Recognizes Python's `//`, where the comment that it starts has taken the end of the statement.
pub(super) fn floor_division(context: &ErrorContext<'_>) -> Option<Diagnostic> {
    let ends_value =
        |it: &&Token<'_>| matches!(it.kind, TokenKind::Word | TokenKind::Number | TokenKind::Close);
    let mut depth = 0;
    context.tokens.iter().find_map(|token| {
        depth += token.depth_change();
        let token = Some(token).filter(ends_value)?;
        let after = context.text[token.span.range().end..].trim_start_matches(' ');
        let comment = after.strip_prefix("//")?.split(['\n', '\r']).next()?;
        let count = |signs: [char; 2]| comment.matches(signs).count();
        let is_code = (depth > 0 && count([')', ']']) > count(['(', '[']))
            || (comment.contains('{') && !context.has_block)
            || (comment.starts_with('=') && !comment.starts_with("=="));
        let start = context.text.len() - after.len();
        is_code.then(|| {
            Diagnostic::error("`//` starts a comment, and does not divide")
                .at(Span::new(start, start + 2), "the rest of the line is left out")
                .with_hint("to divide and round down, write `floor(a / b)`")
        })
    })
}

fn foreign_operator(context: &ErrorContext<'_>) -> Option<Diagnostic> {
    let mut found: Vec<(Span, &str)> = Vec::new();
    for token in &context.tokens {
        let start = token.span.range().start;
        let starts_here = |sign: &str| {
            sign.len() >= token.text.len()
                && context.text[start..context.span().range().end].starts_with(sign)
        };
        match FOREIGN_OPERATORS.iter().find(|(sign, _)| starts_here(sign)) {
            _ if found.last().is_some_and(|(span, _)| token.span.start < span.end) => {}
            Some((lexeme, equivalent)) => {
                found.push((Span::new(start, start + lexeme.len()), equivalent));
            }
            _ if token.kind == TokenKind::Stray && found.is_empty() => return Some(stray(*token)),
            _ => {}
        }
    }
    let &(span, equivalent) = found.first()?;
    if equivalent == ">="
        && context.tokens[0].is("let")
        && context.text[..span.range().start].trim_end().ends_with(')')
    {
        return Some(super::foreign_word_error(
            "=>",
            span,
            "a function is made with `def`, as in `def twice(x) { return 2 * x }`",
        ));
    }
    let message =
        format!("Scan writes `{}` as `{}`", &context.text[span.range()], equivalent.trim());
    Some(context.correct_all(Diagnostic::error(message).at(span, "not a sign of Scan"), found))
}

fn stray(token: Token<'_>) -> Diagnostic {
    let hint = match token.text {
        "'" | "‘" | "’" | "`" => "strings go in double quotes, as in `\"Hello\"`",
        "°" => "angles are degrees already: write the number alone",
        "?" => "`?` follows a condition on the same line, as in `dx > 0 ? 1 : -1`",
        ":" => {
            "a clause is a word and a value with a space between, as in `radius 5`; \
                `:` belongs in a record, `(x: 1)`, and in `c ? a : b`"
        }
        "\\" => "a statement goes on by itself after a comma or an operator, and inside brackets",
        _ => "remove it, or put it in a string or a comment",
    };
    let code = token.text.chars().find(|sign| !sign.is_ascii_graphic()).map(u32::from);
    let label =
        code.map_or_else(|| "unexpected".to_owned(), |code| format!("the character U+{code:04X}"));
    Diagnostic::error(format!("`{}` has no meaning here", token.text))
        .at(token.span, label)
        .with_hint(hint)
}

/// Recognizes `if x = 3`.
fn single_equals(context: &ErrorContext<'_>) -> Option<Diagnostic> {
    let [word, rest @ ..] = &context.tokens[..] else { return None };
    let equals = rest.iter().skip(1).find(|token| token.is("="))?;
    ["if", "while", "assert"].iter().any(|test| word.is(test)).then(|| {
        let error = Diagnostic::error("`=` changes a variable, and does not compare");
        context.correct(error.at(equals.span, "a condition needs `==`"), equals.span, "==")
    })
}

/// Recognizes `line from A to B`, and `circle center C radius R`.
pub(super) fn filler_word(context: &ErrorContext<'_>) -> Option<Diagnostic> {
    let [word, filler, next, ..] = context.tokens[..] else { return None };
    let spec = vocabulary::statement(word.text)?;
    let value_follows =
        next.is("(") || (next.kind == TokenKind::Word && spec.clause(next.text).is_none());
    (value_follows && ["from", "at", "center", "centre"].iter().any(|other| filler.is(other))).then(
        || {
            let error = Diagnostic::error(format!("`{}` is written `{}`", spec.name, spec.form));
            context.correct(error.at(filler.span, "leave this out"), filler.span, " ")
        },
    )
}

/// Recognizes `color (255, 0, 0)`, `color 255, 0, 0` and `color light blue`.
pub(super) fn bare_color(context: &ErrorContext<'_>) -> Option<Diagnostic> {
    let tokens = &context.tokens;
    let takes_color = |word: &Token<'_>| {
        ["color", "fill", "background", "boundary", "clear"]
            .iter()
            .any(|name| vocabulary::spells(word.text, name))
    };
    let channels = |five: &[Token<'_>]| {
        let numbers: Vec<_> = five
            .iter()
            .step_by(2)
            .filter(|token| token.kind == TokenKind::Number)
            .map(|token| token.text)
            .collect();
        (numbers.len() == 3 && five[1].is(",") && five[3].is(","))
            .then(|| format!("rgb({})", numbers.join(", ")))
    };
    // The `COLOR` in `setcolor(COLOR(255, 0, 0))` is a call.
    let is_argument = |word: usize| word > 0 && matches!(tokens[word - 1].text, "(" | ",");
    let mut starts =
        (1..tokens.len()).filter(|&it| takes_color(&tokens[it - 1]) && !is_argument(it - 1));
    starts.find_map(|start| {
        let (length, color) = match &tokens[start..] {
            [a, b, ..] if b.kind == TokenKind::Word && a.kind == TokenKind::Word => {
                (2, Some([a.text, b.text].concat()).filter(|name| Color::named(name).is_some())?)
            }
            [open, inside @ ..] if open.is("(") && inside.get(5)?.is(")") => {
                (7, channels(&inside[..5])?)
            }
            rest => (5, channels(rest.get(..5)?)?),
        };
        let span = span_of(&tokens[start..start + length]);
        if start == 1 && tokens[0].is("fill") && length == tokens.len() - 1 {
            let error = Diagnostic::error("`fill` is not a style").at(span, "this is a colour");
            return Some(error.with_hint(format!(
                "give it to each shape, as in `circle (50, 50) radius 20 fill {color}`"
            )));
        }
        if start == 1 && tokens[0].is("background") {
            return None;
        }
        let error = Diagnostic::error("a colour is one value")
            .at(span, "this reads as several")
            .with_hint(format!("this one is written `{color}`"));
        Some(context.correct(error, span, &color))
    })
}
