//! The fast paths that paint and read one pixel.

use crate::base::color::Color;
use crate::lang::value::Value;
use crate::lang::vm::threaded::cpu::{ANY, Cpu, Flow, Mode};
use crate::render::shape::ColorSource;

// Where `plot` gets its colour: from the graphics state, the immediate, or operand 2.
pub const CURRENT_COLOR: u8 = 0;
pub const CONSTANT_COLOR: u8 = 1;
pub const OPERAND_COLOR: u8 = 2;

/// `Op::Command` for `point`, in a solid colour.
#[inline(always)]
pub fn plot<const COLOR: u8, const _TO: Mode, const POINT: Mode>(cpu: &mut Cpu) -> Option<Flow> {
    let Value::Point(point) = *cpu.get::<POINT>(1) else { return None };
    let [red, green, blue, alpha] = cpu.op().immediate.to_le_bytes();
    let color = match (COLOR, cpu.get::<ANY>(2)) {
        (CURRENT_COLOR, _) => match cpu.context().graphics.color {
            Some(ColorSource::Color(color)) => color,
            _ => return None,
        },
        (CONSTANT_COLOR, _) => Color::rgba(red, green, blue, alpha),
        (_, &Value::Color(color)) => color?,
        _ => return None,
    };
    let span = *cpu.program().spans.get(cpu.op().index as usize)?;
    cpu.context().plot(point, color, span).then_some(Flow::Next)
}

/// `Op::Builtin` for `pixel`, on the canvas.
#[inline(always)]
pub fn pixel<const _TO: Mode, const POINT: Mode>(cpu: &mut Cpu) -> Option<Flow> {
    let Value::Point(point) = *cpu.get::<POINT>(1) else { return None };
    let color = cpu.read_pixel(point)?;
    cpu.put_scalar(Value::Color(color))
}
