//! The dash pattern of a stroke, as intervals of distance along the path.
//!
//! Dashes count pixels. The first pixel of a path has its centre at distance 0, so a dash of n
//! pixels from distance d covers d − ½ to d + n − ½ with butt caps. With other caps it is the
//! line from d to d + n − 1, capped like any line of n pixels.

use crate::render::shape::{Cap, Dash};

#[derive(Clone, Debug)]
pub(super) struct DashIntervals {
    /// The start and end of each dash in the first period, in order.
    intervals: Vec<(f64, f64)>,
    pub period: f64,
}

impl DashIntervals {
    /// Creates the pattern, or returns `None` for a solid pen.
    pub fn new(dash: &Dash, width: f64, cap: Cap) -> Option<Self> {
        let lengths = dash.lengths(width.max(1.0))?;
        let mut intervals = Vec::new();
        let mut period = 0.0;
        for pair in lengths.chunks_exact(2) {
            let (on, off) = (pair[0], pair[1]);
            if cap != Cap::Butt {
                intervals.push((period, period + (on - 1.0).max(0.0)));
            } else if on > 0.0 {
                intervals.push((period - 0.5, period + on - 0.5));
            }
            period += on + off;
        }
        Some(Self { intervals, period })
    }

    /// The start and end of each dash that touches the distances from `from` to `to`.
    pub fn between(&self, from: f64, to: f64) -> impl Iterator<Item = (f64, f64)> {
        let first = ((from / self.period) as i64 - 1).max(0);
        let last = if self.intervals.is_empty() { -1 } else { ((to + 0.5) / self.period) as i64 };
        (first..=last).flat_map(move |cycle| {
            let offset = cycle as f64 * self.period;
            let passed = self.intervals.partition_point(|&(_, end)| offset + end < from);
            self.intervals[passed..]
                .iter()
                .map(move |&(start, end)| (offset + start, offset + end))
                .take_while(move |&(start, _)| start <= to)
        })
    }

    /// Returns whether a distance is strictly inside a dash.
    pub fn contains(&self, distance: f64) -> bool {
        self.between(distance, distance).any(|(start, end)| start < distance && distance < end)
    }
}
