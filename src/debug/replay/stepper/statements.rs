//! The stepper's moves by the script's statements, and to the painting of a pixel.

use super::{Cursor, Stepper};
use crate::debug::replay::ReplayError;
use crate::debug::replay::checkpoints::{ANY_DEPTH, StopPoint};
use crate::debug::replay::state::Phase;

impl Stepper {
    /// Goes to the first statement from number `from` on that is at most `depth` calls deep, or
    /// else to the end.
    pub(super) fn go_to_statement(&mut self, from: u64, depth: usize) -> Result<(), ReplayError> {
        let stop = self.run.statement(from, depth)?;
        let statement = if stop.state.phase == Phase::Before {
            stop.state.step - 1
        } else {
            self.run.statements
        };
        self.cursor = Cursor { shapes: stop.shapes, steps: 0, statement: Some(statement) };
        self.stop = Some((statement, stop));
        Ok(())
    }

    /// Returns where the script stands at the cursor.
    pub(super) fn stop_point(&mut self) -> Result<StopPoint, ReplayError> {
        if let (None, Some(index)) = (self.cursor.statement, self.cursor.latest_shape()) {
            return Ok(self.current(index)?.stop.clone());
        }
        let statement = self.cursor.statement.unwrap_or(0);
        let known =
            self.stop.take().filter(|(number, _)| *number == statement).map(|(_, stop)| stop);
        let stop = known.map_or_else(|| self.run.statement(statement, ANY_DEPTH), Ok)?;
        Ok(self.stop.insert((statement, stop)).1.clone())
    }

    /// Goes to the next statement that is at most `depth` calls deep.
    pub(super) fn next_line(&mut self, depth: usize) -> Result<(), ReplayError> {
        let next = self.stop_point()?.state.step.min(self.run.statements);
        self.go_to_statement(next, depth)
    }

    pub(super) fn go_to_end(&mut self) -> Result<(), ReplayError> {
        self.go_to_statement(self.run.statements, ANY_DEPTH)
    }

    pub(super) fn previous_line(&mut self, enters_calls: bool) -> Result<(), ReplayError> {
        let StopPoint { state, recent_statements: [latest, before], calling_statement, .. } =
            self.stop_point()?;
        let statement = match self.cursor.statement {
            Some(statement) if enters_calls => statement.checked_sub(1),
            // A run that ran out of time stands before a statement, though its phase is `Failed`.
            Some(statement) if state.phase == Phase::Before || latest == Some(statement) => {
                before.or(calling_statement)
            }
            _ => latest,
        };
        statement.map_or(Ok(()), |statement| self.go_to_statement(statement, ANY_DEPTH))
    }

    /// Goes to the step that painted a pixel, as [`Move::Pixel`](super::Move::Pixel) describes.
    pub(super) fn go_to_pixel(&mut self, column: u32, row: u32) -> Result<(), ReplayError> {
        let Cursor { shapes, steps, .. } = self.cursor;
        let pixel = self.run.spec.pixel_at(column.into(), row.into());
        let is_on_top = steps > 0
            && self.current(shapes)?.order.step_at.at(column, row).is_some_and(|it| it <= steps);
        let mut painter = if is_on_top { Some(shapes) } else { self.run.painter(pixel, shapes)? };
        if painter.is_none() && shapes < self.run.shapes {
            painter = self.run.painter(pixel, self.run.shapes)?;
        }
        if let Some(index) = painter {
            let step = self.current(index)?.order.step_at.at(column, row);
            self.go_after_shapes(index);
            self.advance(step.unwrap_or(1))?;
        }
        Ok(())
    }
}
