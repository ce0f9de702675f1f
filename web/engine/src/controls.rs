//! What the user does to parameters, and what their controls then show.

use scanlang::{Controls, Parameter, ParameterValue, Script, Slider};
use serde::Deserialize;
use serde_json::{Value, json};

use crate::scene::{Literal, Setting, pair, point};

/// A handle is known by its place in `Controls::handles`.
#[derive(Deserialize)]
#[serde(tag = "kind", rename_all = "camelCase")]
pub enum Change {
    Set { parameter: usize, value: Literal },
    Slide { parameter: usize, share: f64 },
    Nudge { parameter: usize, steps: i32 },
    Drag { handle: usize, from: [f64; 2], to: [f64; 2] },
    Add { at: [f64; 2] },
    Remove { handle: usize },
    Reset,
}

pub fn after(script: Script, change: Option<Change>) -> Value {
    let mut controls = Controls::new(script);
    change.and_then(|change| make(change, &mut controls));
    let changed = controls.values().filter(|(parameter, value)| parameter.default != **value);
    let setting = |(parameter, value): (&Parameter, &ParameterValue)| Setting {
        statement: parameter.text.clone(),
        value: value.into(),
    };
    let handles = controls.handles().map(|handle| {
        json!({ "parameter": handle.parameter, "index": handle.index, "at": pair(handle.at) })
    });
    json!({
        "settings": Vec::from_iter(changed.map(setting)),
        "parameters": Value::from_iter(controls.values().map(control)),
        "handles": Value::from_iter(handles),
        "hasList": controls.has_list(),
        "flags": controls.flags(),
    })
}

fn control((parameter, value): (&Parameter, &ParameterValue)) -> Value {
    json!({
        "name": parameter.name,
        "value": Literal::from(value),
        "choices": Vec::from_iter(parameter.choices.iter().map(Literal::from)),
        "share": slider(parameter, value).map(|(slider, number)| slider.share_of(number)),
    })
}

fn slider(parameter: &Parameter, value: &ParameterValue) -> Option<(Slider, f64)> {
    let &ParameterValue::Number(number) = value else { return None };
    Some((Slider::of(parameter)?, number))
}

/// `None` if the script no longer has what was changed.
fn make(change: Change, controls: &mut Controls) -> Option<bool> {
    let slider_at = |at| controls.values().nth(at).and_then(|(it, value)| slider(it, value));
    let handle_at = |at| controls.handles().nth(at);
    Some(match change {
        Change::Set { parameter, value } => controls.set(parameter, value.into()),
        Change::Slide { parameter, share } => {
            let value = slider_at(parameter)?.0.value_at(share);
            controls.set(parameter, ParameterValue::Number(value))
        }
        Change::Nudge { parameter, steps } => {
            let (slider, number) = slider_at(parameter)?;
            controls.set(parameter, ParameterValue::Number(slider.nudged(number, steps)))
        }
        Change::Drag { handle, from, to } => {
            controls.drag(handle_at(handle)?, point(from), point(to))
        }
        Change::Add { at } => controls.add_point(point(at)).is_some(),
        Change::Remove { handle } => controls.remove_point(handle_at(handle)?),
        Change::Reset => controls.reset(),
    })
}
