//! The three classic ways to make a character: a matrix of dots, strokes of a pen, and a
//! starburst of fixed segments. Fonts of outlines are read by `render/typeface/`.

pub(crate) mod bitmap;
pub(crate) mod starburst;
pub(crate) mod stroke;

/// A corner of a stroke, in a font's own units: rightwards and downwards from the cell's top left.
pub(crate) type Vertex = (i8, i8);

/// A character that a pen draws.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Strokes {
    /// How far the next character starts to the right.
    pub advance: u8,
    /// The polylines, each of two vertices or more. One that ends where it starts is closed.
    pub strokes: Vec<Vec<Vertex>>,
}

impl Strokes {
    fn new(advance: u8, strokes: &[&[Vertex]]) -> Self {
        Self { advance, strokes: strokes.iter().map(|stroke| stroke.to_vec()).collect() }
    }

    /// Adds another character's strokes, and keeps this one's advance.
    fn with(mut self, other: Self) -> Self {
        self.strokes.extend(other.strokes);
        self
    }

    fn mapped(mut self, change: impl Fn(Vertex) -> Vertex) -> Self {
        self.strokes.iter_mut().flatten().for_each(|vertex| *vertex = change(*vertex));
        self
    }

    fn moved(self, right: i8, down: i8) -> Self {
        self.mapped(|(x, y)| (x + right, y + down))
    }

    fn mirrored(self) -> Self {
        let advance = self.advance as i8;
        self.mapped(|(x, y)| (advance - x, y))
    }

    /// Links strokes that meet end to end, so that a wide pen makes a join there and not a notch.
    /// Those that meet at less than a right angle stay apart, since a miter would be a spike.
    fn linked(advance: u8, mut loose: Vec<Vec<Vertex>>) -> Self {
        let mut strokes = Vec::new();
        while !loose.is_empty() {
            let mut stroke = loose.remove(0);
            for _each_end in 0..2 {
                while let Some(next) = take_continuation(&stroke, &mut loose) {
                    stroke.extend(&next[1..]);
                }
                stroke.reverse();
            }
            strokes.push(stroke);
        }
        Self { advance, strokes }
    }
}

/// Removes a stroke that carries on from the end of `stroke`, turned round if need be.
fn take_continuation(stroke: &[Vertex], loose: &mut Vec<Vec<Vertex>>) -> Option<Vec<Vertex>> {
    let &[.., before, end] = stroke else { return None };
    let carries_on = |start: Vertex, next: Vertex| {
        let product = |a: i8, b: i8| i32::from(a) * i32::from(b);
        let onwards = product(end.0 - before.0, next.0 - end.0);
        start == end && onwards + product(end.1 - before.1, next.1 - end.1) >= 0
    };
    if let Some(index) = loose.iter().position(|other| carries_on(other[0], other[1])) {
        return Some(loose.remove(index));
    }
    let index =
        loose.iter().position(|other| matches!(other[..], [.., b, a] if carries_on(a, b)))?;
    Some(loose.remove(index).into_iter().rev().collect())
}
