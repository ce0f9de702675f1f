//! Compiles the editor's text, and applies the values that the user gave to its parameters.

use std::sync::Arc;

use scanlang::{Files, ParameterValue, Report, Script, Source};
use serde::{Deserialize, Serialize};

use crate::protocol::Point;

/// A script's text, with the values that the user gave to its parameters.
#[derive(Deserialize, PartialEq)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct ScriptInput {
    text: String,
    overrides: Vec<ParameterOverride>,
}

/// A value that replaces a parameter's default, for as long as the script has this `statement`.
#[derive(Deserialize, Serialize, PartialEq)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct ParameterOverride {
    /// The text of the `param` statement.
    pub statement: String,
    pub value: Literal,
}

/// A parameter's value, as plain JSON.
#[derive(Clone, Deserialize, Serialize, PartialEq)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(untagged)]
pub enum Literal {
    Number(f64),
    Boolean(bool),
    Text(String),
    Point(Point),
    Points(Vec<Point>),
}

impl From<Literal> for ParameterValue {
    fn from(literal: Literal) -> Self {
        match literal {
            Literal::Number(number) => Self::Number(number),
            Literal::Boolean(boolean) => Self::Boolean(boolean),
            Literal::Text(text) => Self::Text(text),
            Literal::Point(point) => Self::Point(point.into()),
            Literal::Points(points) => Self::Points(points.into_iter().map(Into::into).collect()),
        }
    }
}

impl From<&ParameterValue> for Literal {
    fn from(value: &ParameterValue) -> Self {
        match value {
            ParameterValue::Number(number) => Self::Number(*number),
            ParameterValue::Boolean(boolean) => Self::Boolean(*boolean),
            ParameterValue::Text(text) => Self::Text(text.clone()),
            ParameterValue::Point(point) => Self::Point((*point).into()),
            ParameterValue::Points(points) => {
                Self::Points(points.iter().copied().map(Point::from).collect())
            }
            _ => Self::Text(format!("{value:?}")),
        }
    }
}

/// The most recently compiled script. A drag changes only its overrides, and so compiles nothing.
pub struct ScriptCache {
    files: Arc<dyn Files>,
    latest: Option<Script>,
}

impl ScriptCache {
    pub fn new(files: Arc<dyn Files>) -> Self {
        Self { files, latest: None }
    }

    /// Returns the compiled script, with each override that still fits one of its parameters.
    pub fn compile(&mut self, input: &ScriptInput) -> Result<Script, Report> {
        let script = match self.latest.take().filter(|it| it.source().text() == input.text) {
            Some(script) => script,
            None => {
                let source = Source::new("script", &input.text);
                Script::compile(source.with_files(self.files.clone(), ""))?
            }
        };
        let mut script = self.latest.insert(script).clone();
        for ParameterOverride { statement, value } in &input.overrides {
            if let Some(parameter) = script.parameters().iter().find(|it| it.text == *statement)
                && let Ok(changed) = script.with(&parameter.name, value.clone().into())
            {
                script = changed;
            }
        }
        Ok(script)
    }
}
