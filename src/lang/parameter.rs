//! A script's parameters, and the values that they may be given.

use super::fault::Fault;
use super::value::Value;
use crate::base::geometry::Point;
use crate::base::parallel;
use crate::lang::diagnostic::{Diagnostic, DiagnosticKind, brief, shortened};
use crate::lang::syntax;
use crate::lang::syntax::ast::{Expr, ExprKind, Statement, StatementKind};

/// What one `param` statement says. The variant of its default is its kind.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Parameter {
    /// The name of the parameter's variable.
    pub name: String,
    /// The value that the script gives it.
    pub default: ParameterValue,
    /// The least that a number may be.
    pub from: Option<f64>,
    /// The most that a number may be.
    pub to: Option<f64>,
    /// How far a control should move a number at a time. Values in between are allowed.
    pub step: Option<f64>,
    /// The only values allowed, unless this is empty.
    pub choices: Vec<ParameterValue>,
    /// The statement as it is written.
    pub text: String,
}

/// A value for a [`Parameter`].
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum ParameterValue {
    /// A number, such as `3`.
    Number(f64),
    /// A point, such as `(1, 1)`.
    Point(Point),
    /// A list of points of any length, such as `[(2, 3), (7, 1)]`.
    Points(Vec<Point>),
    /// `true` or `false`.
    Boolean(bool),
    /// A string, such as `"Ada"`.
    Text(String),
}

impl Parameter {
    /// Returns why the parameter cannot have a value, in words that follow its name.
    pub(crate) fn why_invalid(&self, value: &ParameterValue) -> Option<String> {
        if value.kind() != self.default.kind() {
            return Some(format!("must be {}", self.default.kind()));
        }
        if !self.choices.is_empty() && !self.choices.contains(value) {
            let choices: Vec<_> = self.choices.iter().map(ParameterValue::quoted).collect();
            return Some(format!("must be one of {}", shortened(&choices.join(", "), 200)));
        }
        let is_finite = |point: &Point| point.x.is_finite() && point.y.is_finite();
        let bound = |words: &str, bound: f64| Some(format!("must be {words} {bound}"));
        match (value, self.from, self.to) {
            (&ParameterValue::Number(number), Some(from), _) if number < from => {
                bound("at least", from)
            }
            (&ParameterValue::Number(number), _, Some(to)) if number > to => bound("at most", to),
            (ParameterValue::Number(number), ..) if number.is_finite() => None,
            (ParameterValue::Point(point), ..) if is_finite(point) => None,
            (ParameterValue::Points(points), ..) if points.iter().all(is_finite) => None,
            (ParameterValue::Boolean(_) | ParameterValue::Text(_), ..) => None,
            _ => Some("must be finite".to_owned()),
        }
    }

    /// Reads a literal. Shells eat quotes and brackets, so a string and a point need none, and
    /// anything that is not a literal is taken for a string. In that, `\u{24}` is a character's code.
    pub fn read(&self, text: &str) -> ParameterValue {
        let has_right_type = |value: &ParameterValue| value.kind() == self.default.kind();
        let normalised = match self.default {
            ParameterValue::Number(_) => text.trim_start().strip_prefix('+').map(str::to_owned),
            ParameterValue::Point(_) => Some(format!("({text})")),
            ParameterValue::Points(_) | ParameterValue::Boolean(_) | ParameterValue::Text(_) => {
                None
            }
        };
        let read =
            |text: &str| parallel::with_deep_stack(|| parse_literal(text)).filter(has_right_type);
        read(text)
            .or_else(|| read(&normalised?))
            .unwrap_or_else(|| ParameterValue::Text(unescape_code_points(text)))
    }
}

/// Replaces each `\u{…}` with its character. No way of quoting `$`, `%` or `"` suits every shell.
fn unescape_code_points(text: &str) -> String {
    let decoded = |piece: &str| {
        let (code, rest) = piece.split_once('}')?;
        Some(format!("{}{rest}", char::from_u32(u32::from_str_radix(code, 16).ok()?)?))
    };
    let mut pieces = text.split("\\u{");
    let start = pieces.next().unwrap_or_default().to_owned();
    pieces.fold(start, |all, it| all + &decoded(it).unwrap_or_else(|| format!("\\u{{{it}")))
}

/// Returns the error for a name that none of these parameters has.
pub(crate) fn unknown(name: &str, parameters: &[Parameter]) -> Diagnostic {
    error(format!("there is no parameter `{}`", brief(name)), parameters)
        .with_kind(DiagnosticKind::UnknownName)
}

/// Returns an error whose hint lists the parameters.
pub(crate) fn error(message: String, parameters: &[Parameter]) -> Diagnostic {
    let line = |it: &Parameter| {
        let words: Vec<_> = it.text["param".len()..].split_whitespace().collect();
        format!("`{}`", shortened(&words.join(" "), 80))
    };
    let lines: Vec<_> = parameters.iter().map(line).collect();
    Diagnostic::error(message).with_hint(if lines.is_empty() {
        "there are no parameters; a script makes one as in `param depth = 3`".to_owned()
    } else {
        format!("the parameters are {}", shortened(&lines.join(", "), 2000))
    })
}

impl ParameterValue {
    pub(super) fn of(value: &Value) -> Option<Self> {
        let point = |item: &Value| if let Value::Point(point) = item { Some(*point) } else { None };
        Some(match value {
            Value::Number(number) => Self::Number(*number),
            Value::Point(point) => Self::Point(*point),
            Value::List(list) => {
                Self::Points(list.items().iter().map(point).collect::<Option<_>>()?)
            }
            Value::Boolean(boolean) => Self::Boolean(*boolean),
            Value::Text(text) => Self::Text(text.as_str().to_owned()),
            _ => return None,
        })
    }

    pub(super) fn value(&self) -> Result<Value, Fault> {
        match self {
            Self::Number(number) => Ok(Value::Number(*number)),
            Self::Point(point) => Ok(Value::Point(*point)),
            Self::Points(points) => Value::list(points.iter().copied().map(Value::Point)),
            Self::Boolean(boolean) => Ok(Value::Boolean(*boolean)),
            Self::Text(text) => Value::text(text),
        }
    }

    pub(super) fn kind(&self) -> &'static str {
        match self {
            Self::Number(_) => "a number",
            Self::Point(_) => "a point",
            Self::Points(_) => "a list of points",
            Self::Boolean(_) => "`true` or `false`",
            Self::Text(_) => "a string",
        }
    }

    fn quoted(&self) -> String {
        self.value().map(|value| value.quoted()).unwrap_or_default()
    }

    /// Returns the value as a script would write it, cut short after `max_characters`.
    pub(crate) fn quoted_within(&self, max_characters: usize) -> String {
        self.value().map(|value| value.quoted_within(max_characters)).unwrap_or_default()
    }
}

fn parse_literal(text: &str) -> Option<ParameterValue> {
    let script = format!("let value = {text}");
    let mut statements = Vec::new();
    let errors = syntax::parse(&script, 0, |mut more| statements.append(&mut more));
    match (&statements[..], &errors[..]) {
        ([Statement { kind: StatementKind::Let(bindings), .. }], []) if bindings.len() == 1 => {
            literal_value(&bindings[0].value, &script)
        }
        _ => None,
    }
}

fn literal_value(expr: &Expr, script: &str) -> Option<ParameterValue> {
    use ParameterValue::{Boolean, Number, Points, Text};
    let number =
        |expr| if let Some(Number(it)) = literal_value(expr, script) { Some(it) } else { None };
    let point = |expr| match literal_value(expr, script) {
        Some(ParameterValue::Point(it)) => Some(it),
        _ => None,
    };
    Some(match &expr.kind {
        ExprKind::Number(number) => Number(*number),
        ExprKind::Negate(inner) => Number(-number(inner)?),
        ExprKind::Point(point) => ParameterValue::Point(*point),
        ExprKind::Brackets(items) if items.len() == 2 => {
            ParameterValue::Point(Point::new(number(&items[0])?, number(&items[1])?))
        }
        ExprKind::List(items) => Points(items.iter().map(point).collect::<Option<_>>()?),
        ExprKind::String(text) => Text(text.to_string()),
        ExprKind::Name => Boolean(script[expr.span.range()].to_ascii_lowercase().parse().ok()?),
        _ => return None,
    })
}
