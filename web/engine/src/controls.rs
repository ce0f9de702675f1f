//! Applies the user's changes to a script's parameters, and describes the controls that show them.

use scanlang::{Controls, Parameter, ParameterValue, Script, Slider};
use serde::{Deserialize, Serialize};

use crate::protocol::Point;
use crate::script_input::{Literal, ParameterOverride};

/// An action on a control. `parameter` and `handle` are indices into the lists of `ControlsState`.
#[derive(Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(tag = "kind", rename_all = "camelCase")]
pub enum ParameterChange {
    Set { parameter: usize, value: Literal },
    Slide { parameter: usize, fraction: f64 },
    Nudge { parameter: usize, increments: i32 },
    Drag { handle: usize, from: Point, to: Point },
    Add { at: Point },
    Remove { handle: usize },
    Reset,
}

/// Everything that the page needs to draw the controls of a script's parameters.
#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(rename_all = "camelCase")]
pub struct ControlsState {
    /// The values that differ from their defaults.
    overrides: Vec<ParameterOverride>,
    parameters: Vec<ParameterState>,
    handles: Vec<Handle>,
    /// Whether some parameter is a list of points, to which a point can be added.
    has_list: bool,
    /// The `--set` flags that give the command the same values.
    flags: String,
}

/// A parameter with its current value.
#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
struct ParameterState {
    name: String,
    value: Literal,
    choices: Vec<Literal>,
    /// The position of the parameter's slider from 0 to 1, or null if it has no slider.
    fraction: Option<f64>,
}

/// A point of a parameter that can be dragged on the picture.
#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
struct Handle {
    parameter: usize,
    /// The point's index, if the parameter is a list.
    index: Option<usize>,
    at: Point,
}

/// Returns the state of a script's controls after a change, if there is one.
pub fn state_after(script: Script, change: Option<ParameterChange>) -> ControlsState {
    let mut controls = Controls::new(script);
    if let Some(change) = change {
        apply(change, &mut controls);
    }
    let changed = controls.values().filter(|(parameter, value)| parameter.default != **value);
    let overrides = changed.map(|(parameter, value)| ParameterOverride {
        statement: parameter.text.clone(),
        value: value.into(),
    });
    let parameters = controls.values().map(|(parameter, value)| ParameterState {
        name: parameter.name.clone(),
        value: value.into(),
        choices: parameter.choices.iter().map(Literal::from).collect(),
        fraction: slider(parameter, value).map(|(slider, number)| slider.share_of(number)),
    });
    let handles = controls.handles().map(|handle| Handle {
        parameter: handle.parameter,
        index: handle.index,
        at: handle.at.into(),
    });
    ControlsState {
        overrides: overrides.collect(),
        parameters: parameters.collect(),
        handles: handles.collect(),
        has_list: controls.has_list(),
        flags: controls.flags(),
    }
}

/// Returns a parameter's slider and its number, if it has a slider.
fn slider(parameter: &Parameter, value: &ParameterValue) -> Option<(Slider, f64)> {
    let &ParameterValue::Number(number) = value else { return None };
    Some((Slider::of(parameter)?, number))
}

/// Applies a change, and returns whether a value changed, or `None` if its slider or handle is gone.
fn apply(change: ParameterChange, controls: &mut Controls) -> Option<bool> {
    let slider_at = |index| controls.values().nth(index).and_then(|(it, value)| slider(it, value));
    let handle_at = |index| controls.handles().nth(index);
    Some(match change {
        ParameterChange::Set { parameter, value } => controls.set(parameter, value.into()),
        ParameterChange::Slide { parameter, fraction } => {
            let value = slider_at(parameter)?.0.value_at(fraction);
            controls.set(parameter, ParameterValue::Number(value))
        }
        ParameterChange::Nudge { parameter, increments } => {
            let (slider, number) = slider_at(parameter)?;
            controls.set(parameter, ParameterValue::Number(slider.nudged(number, increments)))
        }
        ParameterChange::Drag { handle, from, to } => {
            controls.drag(handle_at(handle)?, from.into(), to.into())
        }
        ParameterChange::Add { at } => controls.add_point(at.into()).is_some(),
        ParameterChange::Remove { handle } => controls.remove_point(handle_at(handle)?),
        ParameterChange::Reset => controls.reset(),
    })
}
