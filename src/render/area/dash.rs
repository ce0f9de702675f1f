//! Which stretches of a path a dashed pen draws.
//!
//! Dashes count pixels. The first pixel of a path has its centre at distance 0, so a dash of n
//! pixels from distance d covers d − ½ to d + n − ½ with butt caps. With other caps it is the
//! line from d to d + n − 1, capped like any line of n pixels.

use crate::render::shape::{Cap, Dash};

#[derive(Clone, Debug)]
pub(super) struct Dashes {
    /// Where each dash of the first round starts and ends, in order.
    round: Vec<(f64, f64)>,
    pub period: f64,
}

impl Dashes {
    /// `None` for a solid pen.
    pub fn new(dash: &Dash, width: f64, cap: Cap) -> Option<Self> {
        let lengths = dash.lengths(width.max(1.0))?;
        let (mut round, mut period) = (Vec::new(), 0.0);
        for pair in lengths.chunks_exact(2) {
            let (on, off) = (pair[0], pair[1]);
            if cap != Cap::Butt {
                round.push((period, period + (on - 1.0).max(0.0)));
            } else if on > 0.0 {
                round.push((period - 0.5, period + on - 0.5));
            }
            period += on + off;
        }
        Some(Self { round, period })
    }

    /// The start and end of each dash that touches the distances from `near` to `far`.
    pub fn between(&self, near: f64, far: f64) -> impl Iterator<Item = (f64, f64)> {
        let first = ((near / self.period) as i64 - 1).max(0);
        let last = if self.round.is_empty() { -1 } else { ((far + 0.5) / self.period) as i64 };
        (first..=last).flat_map(move |turn| {
            let offset = turn as f64 * self.period;
            let passed = self.round.partition_point(|&(_, end)| offset + end < near);
            self.round[passed..]
                .iter()
                .map(move |&(start, end)| (offset + start, offset + end))
                .take_while(move |&(start, _)| start <= far)
        })
    }

    /// Whether a dash runs through this distance, and does not just start or end there.
    pub fn run_through(&self, distance: f64) -> bool {
        self.between(distance, distance).any(|(start, end)| start < distance && distance < end)
    }
}
