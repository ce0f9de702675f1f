//! A script's text, with the values that its parameters were given.

use std::sync::Arc;

use scanlang::raster::Point;
use scanlang::{ParameterValue, Report, Script, Source};
use serde::{Deserialize, Serialize};

use crate::host::Page;

#[derive(Deserialize, PartialEq)]
pub struct Scene {
    text: String,
    settings: Vec<Setting>,
}

/// It holds for as long as the script has this `param` statement.
#[derive(Deserialize, Serialize, PartialEq)]
pub struct Setting {
    pub statement: String,
    pub value: Literal,
}

#[derive(Clone, Deserialize, Serialize, PartialEq)]
#[serde(untagged)]
pub enum Literal {
    Number(f64),
    Boolean(bool),
    Text(String),
    Point([f64; 2]),
    Points(Vec<[f64; 2]>),
}

pub fn point([x, y]: [f64; 2]) -> Point {
    Point::new(x, y)
}

pub fn pair(point: Point) -> [f64; 2] {
    [point.x, point.y]
}

impl From<Literal> for ParameterValue {
    fn from(literal: Literal) -> Self {
        match literal {
            Literal::Number(number) => Self::Number(number),
            Literal::Boolean(holds) => Self::Boolean(holds),
            Literal::Text(text) => Self::Text(text),
            Literal::Point(at) => Self::Point(point(at)),
            Literal::Points(all) => Self::Points(all.into_iter().map(point).collect()),
        }
    }
}

impl From<&ParameterValue> for Literal {
    fn from(value: &ParameterValue) -> Self {
        match value {
            ParameterValue::Number(number) => Self::Number(*number),
            ParameterValue::Boolean(holds) => Self::Boolean(*holds),
            ParameterValue::Text(text) => Self::Text(text.clone()),
            ParameterValue::Point(at) => Self::Point(pair(*at)),
            ParameterValue::Points(all) => Self::Points(all.iter().copied().map(pair).collect()),
            _ => Self::Text(format!("{value:?}")),
        }
    }
}

/// Keeps the latest script, as a drag changes only its settings.
#[derive(Default)]
pub struct Compiler(Option<Script>);

impl Compiler {
    pub fn script(&mut self, Scene { text, settings }: &Scene) -> Result<Script, Report> {
        let script = match self.0.take().filter(|script| script.source().text() == text) {
            Some(script) => script,
            None => Script::compile(Source::new("script", text).with_files(Arc::new(Page), ""))?,
        };
        Ok(settings.iter().fold(self.0.insert(script).clone(), |script, setting| {
            let parameter = script.parameters().iter().find(|it| it.text == setting.statement);
            let set = parameter.map(|it| script.with(&it.name, setting.value.clone().into()));
            set.and_then(Result::ok).unwrap_or(script)
        }))
    }
}
