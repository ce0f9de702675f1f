//! The slow path of the instructions that have side effects, such as drawing or changing a list.

use super::Machine;
use super::context::Interruption;
use super::loops;
use crate::base::color::Color;
use crate::base::geometry::Point;
use crate::lang::assets::font;
use crate::lang::builtins::Call;
use crate::lang::bytecode::instruction::{Op, Slice};
use crate::lang::bytecode::program::{CommandArgument, PathSegment};
use crate::lang::draw::argument::{self, Argument};
use crate::lang::draw::request::{Clauses, Request};
use crate::lang::fault::Fault;
use crate::lang::syntax::ast::Arithmetic;
use crate::lang::value::{Axis, Key, Text, Value};
use crate::lang::vocabulary::{Builtin, Effect, FUNCTIONS, Role, STATEMENTS};
use crate::render::shape::ValueKind;

impl Machine<'_> {
    /// Runs an instruction that has no result and does not jump.
    #[inline(always)]
    pub(super) fn effect(&mut self, op: Op, pc: usize) -> Result<(), Interruption> {
        let cancel = self.cancel;
        match op {
            Op::Command { statement, arguments } => self.command(statement, arguments, pc)?,
            Op::Store { operator, path, from } => {
                let value = self.registers.take(from);
                self.change(path, |part| match operator {
                    Some(operator) => part.apply(operator, &value, cancel),
                    None => {
                        *part = value;
                        Ok(())
                    }
                })?;
            }
            Op::StoreSum { path, from } => {
                let sum = self.registers.take(from);
                let deferred = self.take_deferred(&sum, from);
                self.change(path, |part| {
                    *part = sum;
                    deferred.map_or(Ok(()), |more| part.apply(Arithmetic::Add, &more, cancel))
                })?;
            }
            Op::Unpack { from, first, count } => {
                self.registers
                    .take(from)
                    .unpack(&mut self.registers.locals(first)[..count as usize])?;
            }
            Op::Fail { fault } => return Err(self.program.faults[fault as usize].clone().into()),
            Op::Release { first, end } => self.registers.release(first, end),
            Op::MoveOut { variable, is_parameter } => self.move_out(variable, &[], is_parameter),
            Op::MoveOutPart { path, is_parameter, .. } => {
                let (variable, segments) = self.program.path(path);
                self.move_out(variable, segments, is_parameter);
            }
            Op::StartRange { state } => loops::start_range(self.registers.locals(state))?,
            Op::StartList { state } => loops::start_list(self.registers.locals(state))?,
            Op::BeginGroup => self.context.begin_group()?,
            Op::EndGroup => self.context.end_group(),
            Op::Hook { hook } => self.hook(hook, pc)?,
            Op::Print { values } => self.print(values)?,
            Op::RequireSet { variable } if matches!(self.registers.get(variable), Value::Unset) => {
                return Err(self.used_too_early(variable, pc).into());
            }
            Op::RequireSet { .. } => {}
            Op::FailAssertion { message, compared } => {
                return Err(self.failed_assertion(message, compared).into());
            }
            _ => unreachable!("{op:?} has a result, or jumps"),
        }
        Ok(())
    }

    #[inline(never)]
    fn command(&mut self, statement: u8, arguments: Slice, pc: usize) -> Result<(), Interruption> {
        self.points.clear();
        let mut request = Request {
            graphics: self.context.graphics.clone(),
            points: &mut self.points,
            clauses: Clauses::default(),
        };
        for given in &self.program.arguments[arguments.range()] {
            match *given {
                CommandArgument::Known(ref argument) => request.add(argument),
                CommandArgument::Computed { parameter, from, span, shadowed_choice } => {
                    let value = self.registers.take(from);
                    if STATEMENTS[usize::from(statement)].verb.effect() == Effect::Transform {
                        let format = &|limit| value.quoted_within(limit);
                        self.context.target.observe_value(
                            ValueKind::TransformArgument,
                            span,
                            format,
                        );
                    }
                    let is_accepted = match &value {
                        Value::Text(text) => {
                            shadowed_choice.is_some() && parameter.choice(text.as_str()).is_some()
                        }
                        Value::List(_) => parameter.role == Role::Dash,
                        _ => false,
                    };
                    let argument = match shadowed_choice {
                        _ if parameter.role == Role::FontFile => {
                            font::read(self.source, span, &value).map(Argument::Typeface)
                        }
                        Some(choice) if !is_accepted => Ok(Argument::Choice(choice)),
                        _ => argument::convert(parameter, &value, self.cancel),
                    };
                    request.add(&argument.map_err(|fault| Interruption::Error(fault.at(span)))?);
                }
            }
        }
        self.context.perform(&STATEMENTS[usize::from(statement)], request, self.program.spans[pc])
    }

    #[inline(never)]
    pub(super) fn builtin(
        &mut self,
        function: u8,
        values: Slice,
        pc: usize,
    ) -> Result<Value, Interruption> {
        self.values.extend(
            self.program.registers[values.range()].iter().map(|&value| self.registers.take(value)),
        );
        let function = &FUNCTIONS[usize::from(function)];
        let span = self.program.spans[pc];
        let call = Call { function, values: &self.values, cancel: self.cancel };
        let result = match function.builtin {
            Builtin::Load => call.load(self.source, span)?,
            Builtin::Read => {
                let (text, warning) = call.read(self.source, span)?;
                if let Some(warning) = warning {
                    self.context.warnings.warn_once(span, warning);
                }
                text
            }
            Builtin::Pixel if call.values.len() == 2 => call.pixel_of_image()?,
            Builtin::Pixel => Value::Color(self.context.read(call.point(0)?, span)?),
            Builtin::Held => Value::Boolean(self.input.is_held(call.key()?)),
            Builtin::Pressed => Value::Boolean(self.input.is_pressed(call.key()?)),
            Builtin::Measure => {
                let text = call.values[0].to_text(self.cancel)?;
                Value::Point(self.context.measure(text.as_str())?)
            }
            Builtin::Random => {
                let (low, high) = (call.number(0)?, call.number(1)?);
                let number =
                    call.finite(Value::Number(low + (high - low) * self.context.random()))?;
                let format = &|limit| number.quoted_within(limit);
                self.context.target.observe_value(ValueKind::RandomNumber, span, format);
                number
            }
            traced if traced.is_traced() => {
                let format = &|limit| {
                    Vec::from_iter(call.values.iter().map(|it| it.quoted_within(limit))).join(", ")
                };
                call.evaluate(self.context.target.observe_call(function.name, span, format))?
            }
            _ => call.evaluate(None)?,
        };
        self.values.clear();
        Ok(result)
    }

    /// Reads a pixel for the handler of instruction `pc`, or records why the surface stopped the run.
    // Inlined, the surface's result would be on the handler's stack, which prevents its tail call.
    #[inline(never)]
    pub(super) fn read_pixel(&mut self, point: Point, pc: usize) -> Option<Option<Color>> {
        self.context
            .read(point, self.program.spans[pc])
            .map_err(|why| self.stopped = Some(why))
            .ok()
    }

    #[inline(never)]
    pub(super) fn record(&mut self, record: u32) -> Result<Value, Fault> {
        let (names, values) = &self.program.records[record as usize];
        let values = self.program.registers[values.range()].iter();
        Value::record(names, values.map(|&value| self.registers.take(value)))
    }

    pub(super) fn canvas_side(&mut self, axis: Axis, pc: usize) -> Result<Value, Interruption> {
        let spec = self.context.spec(self.program.spans[pc])?;
        Ok(Value::Number(if axis == Axis::X { spec.width } else { spec.height }.into()))
    }

    /// Changes a variable, or the part of it that a path leads to.
    pub(super) fn change<T>(
        &mut self,
        path: Slice,
        change: impl FnOnce(&mut Value) -> Result<T, Fault>,
    ) -> Result<T, Fault> {
        let (variable, segments) = self.program.path(path);
        self.keys.clear();
        self.keys.extend(segments.iter().map(|&segment| match segment {
            PathSegment::Register(index) => Key::Index(self.registers.take(index)),
            PathSegment::Field(field) => Key::Field(&self.program.fields[field as usize]),
        }));
        self.registers.get_mut(variable).change(&self.keys, change)
    }

    fn print(&mut self, values: Slice) -> Result<(), Fault> {
        let mut line = Text::new()?;
        for (index, &value) in self.program.registers[values.range()].iter().enumerate() {
            line.push(if index == 0 { "" } else { " " })?;
            self.registers.take(value).write(&mut line, self.cancel)?;
        }
        (self.print)(line.as_str());
        Ok(())
    }
}
