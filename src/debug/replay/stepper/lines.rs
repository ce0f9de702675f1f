//! The moves of a debugger: by the script's statements, and to the painting of a pixel.

use super::{Place, Stepper};
use crate::debug::replay::ReplayError;
use crate::debug::replay::state::Phase;
use crate::debug::replay::timeline::Stop;

impl Stepper {
    /// Goes to the first step from `from` on that is at most `depth` calls deep, or to the end.
    pub(super) fn go_to_step(&mut self, from: u64, depth: usize) -> Result<(), ReplayError> {
        let stop = self.timeline.step(from, depth)?;
        let step = if stop.state.phase == Phase::Before {
            stop.state.step - 1
        } else {
            self.timeline.steps
        };
        self.place = Place { shapes: stop.shapes, steps: 0, line: Some(step) };
        self.stop = Some((step, stop));
        Ok(())
    }

    /// Where the script stands at this place.
    pub(super) fn stop(&mut self) -> Result<Stop, ReplayError> {
        let (line, shape) = (self.place.line, self.place.latest_shape());
        if let (None, Some(index)) = (line, shape) {
            return Ok(self.current(index)?.stop.clone());
        }
        let step = line.unwrap_or(0);
        let known = self.stop.take().filter(|(own, _)| *own == step).map(|(_, stop)| stop);
        let stop = known.map_or_else(|| self.timeline.step(step, usize::MAX), Ok)?;
        Ok(self.stop.insert((step, stop)).1.clone())
    }

    /// `calls_to_leave` is `None` to enter calls, 0 to pass over them, and 1 to leave this one.
    pub(super) fn next_line(&mut self, calls_to_leave: Option<usize>) -> Result<(), ReplayError> {
        let Stop { state, depth, .. } = self.stop()?;
        match calls_to_leave.map_or(Some(usize::MAX), |calls| depth.checked_sub(calls)) {
            Some(depth) => self.go_to_step(state.step.min(self.timeline.steps), depth),
            None => self.go_to_step(self.timeline.steps, usize::MAX),
        }
    }

    pub(super) fn previous_line(&mut self, enters_calls: bool) -> Result<(), ReplayError> {
        let Stop { state, own_steps: [latest, before], calling_step, .. } = self.stop()?;
        let step = match self.place.line {
            Some(step) if enters_calls => step.checked_sub(1),
            // A run that was cut off ends before a step, as if it had gone there.
            Some(step) if state.phase == Phase::Before || latest == Some(step) => {
                before.or(calling_step)
            }
            _ => latest,
        };
        step.map_or(Ok(()), |step| self.go_to_step(step, usize::MAX))
    }

    pub(super) fn go_to_pixel(&mut self, column: u32, row: u32) -> Result<(), ReplayError> {
        let Place { shapes, steps, .. } = self.place;
        let pixel = self.timeline.spec.pixel_at(column.into(), row.into());
        let is_fresh = steps > 0
            && self.current(shapes)?.order.appears.at(column, row).is_some_and(|it| it <= steps);
        let mut painter =
            if is_fresh { Some(shapes) } else { self.timeline.painter(pixel, shapes)? };
        if painter.is_none() && shapes < self.timeline.shapes {
            painter = self.timeline.painter(pixel, self.timeline.shapes)?;
        }
        if let Some(index) = painter {
            let step = self.current(index)?.order.appears.at(column, row);
            self.finish(index);
            self.advance(step.unwrap_or(1))?;
        }
        Ok(())
    }
}
