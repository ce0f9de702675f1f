//! The picture as it was before any one shape.

use std::collections::VecDeque;

use super::{Abandoned, Replay};
use crate::render::Canvas;
use crate::render::shape::{CanvasSpec, Geometry, Shape, Stopped, Surface};

/// The shapes that are kept behind the one that was asked for, to make going back quick.
const BEHIND: u64 = 512;
/// Roughly the most memory that the kept shapes take.
const BUDGET: usize = 16 << 20;

/// A canvas with the first `shapes` shapes on it.
#[derive(Clone)]
struct Painting {
    canvas: Canvas,
    shapes: u64,
}

impl Painting {
    fn blank(replay: &Replay, spec: CanvasSpec) -> Result<Self, Stopped> {
        let mut canvas = Canvas::new(replay.halt.clone());
        canvas.open(spec)?;
        Ok(Self { canvas, shapes: 0 })
    }

    fn paint(&mut self, shape: Shape) -> Result<(), Stopped> {
        self.shapes += 1;
        self.canvas.draw(shape)
    }
}

/// Keeps one stretch of a frame's shapes, and runs the script again for any other.
pub(super) struct History {
    /// Has every shape before those that are kept.
    base: Painting,
    kept: VecDeque<Shape>,
    bytes: usize,
    /// The last answer, from which going forward is quick.
    latest: Option<Painting>,
}

impl History {
    pub fn new(replay: &Replay, spec: CanvasSpec) -> Result<Self, Abandoned> {
        let base = Painting::blank(replay, spec)?;
        Ok(Self { base, kept: VecDeque::new(), bytes: 0, latest: None })
    }

    /// The shape with this index, which must exist, and what lies beneath it.
    pub fn seek(
        &mut self,
        replay: &Replay,
        index: u64,
    ) -> Result<(&mut Canvas, &Shape), Abandoned> {
        if index < self.base.shapes {
            *self = Self::new(replay, self.base.canvas.spec())?;
        }
        if index >= self.end() {
            self.read_on(replay, index)?;
        }
        self.retire(index)?;
        // What a canvas holds back would be painted again in every copy of it.
        self.base.canvas.picture()?;
        let first = self.base.shapes;
        self.latest.take_if(|latest| !(first..=index).contains(&latest.shapes));
        let latest = self.latest.get_or_insert_with(|| self.base.clone());
        let index = (index - first) as usize;
        for shape in self.kept.range((latest.shapes - first) as usize..index) {
            latest.paint(shape.clone())?;
        }
        latest.canvas.picture()?;
        Ok((&mut latest.canvas, &self.kept[index]))
    }

    fn end(&self) -> u64 {
        self.base.shapes + self.kept.len() as u64
    }

    /// Takes in shapes up to `index`, and beyond it while the budget lasts.
    fn read_on(&mut self, replay: &Replay, index: u64) -> Result<(), Abandoned> {
        let (mut seen, mut retired) = (0, Ok(()));
        replay.shapes(&mut |_, shape| {
            seen += 1;
            if seen > self.end() {
                self.bytes += bytes(shape);
                self.kept.push_back(shape.clone());
                if seen <= index {
                    retired = self.retire(seen);
                }
            }
            retired.is_ok() && (seen <= index || self.bytes < BUDGET)
        })?;
        Ok(retired?)
    }

    /// Paints onto the base the shapes that are too far behind `index` to keep.
    fn retire(&mut self, index: u64) -> Result<(), Stopped> {
        let is_full = |history: &Self| index == history.end() && history.bytes > BUDGET / 2;
        while (index - self.base.shapes > BEHIND || is_full(self))
            && let Some(shape) = self.kept.pop_front()
        {
            self.bytes -= bytes(&shape);
            self.base.paint(shape)?;
        }
        Ok(())
    }
}

/// An estimate, which takes it that no part of a shape is shared.
fn bytes(shape: &Shape) -> usize {
    let own = match &shape.geometry {
        Geometry::Polyline { points, .. }
        | Geometry::Polygon { points, .. }
        | Geometry::Bezier { points, .. }
        | Geometry::BSpline { points, .. } => size_of_val(points.as_slice()),
        Geometry::Text(text) => text.text.len(),
        Geometry::Clear
        | Geometry::Point(_)
        | Geometry::Line { .. }
        | Geometry::Rect { .. }
        | Geometry::Oval(_)
        | Geometry::Fill(_)
        | Geometry::Fractal(_)
        | Geometry::Gasket { .. } => 0,
    };
    let clip = &shape.style.clip;
    let rows =
        if clip.is_slanted() { clip.window().max.y.abs_diff(clip.window().min.y) } else { 0 };
    size_of_val(shape) + size_of_val(&*shape.style) + own + rows as usize * size_of::<(i64, i64)>()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::inspect::replay::tests::{ink, replay};

    #[test]
    fn any_shape_can_be_reached_in_any_order_within_the_budget() {
        let replay = replay(
            "canvas 500, 300
             for y in 0 to 299 { for x in 0 to 499 { point (x, y) } }",
        );
        let mut history = History::new(&replay, replay.spec().unwrap()).unwrap();
        for index in [0, 1, 700, 699, 3, 149_999, 149_990, 70_000, 70_001] {
            let (before, shape) = history.seek(&replay, index).unwrap();
            assert_eq!(ink(before.picture().unwrap()).len() as u64, index);
            let at = crate::base::geometry::Point::new((index % 500) as f64, (index / 500) as f64);
            assert_eq!(shape.geometry, Geometry::Point(at));
            assert!(history.kept.len() * size_of::<Shape>() <= BUDGET);
        }
    }
}
