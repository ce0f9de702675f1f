//! Finds, moves, adds and removes the handles of point parameters, in the script's coordinates.

use super::{Controls, round_as_shown};
use crate::base::geometry::Point;
use crate::lang::parameter::ParameterValue;

/// A point that can be dragged.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Handle {
    /// The number of the handle's parameter.
    pub parameter: usize,
    /// The point's index, if the parameter is a list.
    pub index: Option<usize>,
    /// The point's position when the handle was found.
    pub at: Point,
}

impl Controls {
    /// Returns a handle for each point, except in parameters with choices. Later ones lie on top.
    pub fn handles(&self) -> impl Iterator<Item = Handle> {
        self.without_choices().flat_map(|(parameter, value)| {
            let (points, is_list) = match value {
                ParameterValue::Point(point) => (std::slice::from_ref(point), false),
                ParameterValue::Points(points) => (&points[..], true),
                ParameterValue::Number(_)
                | ParameterValue::Boolean(_)
                | ParameterValue::Text(_) => (&[][..], false),
            };
            let handle =
                move |(index, &at)| Handle { parameter, index: is_list.then_some(index), at };
            points.iter().enumerate().map(handle)
        })
    }

    /// Returns the nearest handle within `radius` pixels of a position.
    pub fn handle_near(&self, position: Point, radius: f64) -> Option<Handle> {
        let distance = |handle: &Handle| (handle.at - position).length();
        let candidates = self.handles().filter(|handle| distance(handle) <= radius);
        candidates
            .reduce(|under, over| if distance(&over) <= distance(&under) { over } else { under })
    }

    /// Moves a handle by whole pixels, for a drag that began at `from` and has reached `to`.
    pub fn drag(&mut self, handle: Handle, from: Point, to: Point) -> bool {
        let moved = handle.at + nearest_pixel(to - handle.at) - nearest_pixel(from - handle.at);
        let moved = Point::new(round_as_shown(moved.x), round_as_shown(moved.y));
        match handle.index {
            None => self.set(handle.parameter, ParameterValue::Point(moved)),
            Some(index) => self.edit(handle.parameter, |points| {
                points.get_mut(index).into_iter().for_each(|point| *point = moved);
            }),
        }
    }

    /// Whether there is a list that [`add_point`](Self::add_point) could add to.
    pub fn has_list(&self) -> bool {
        self.lists().next().is_some()
    }

    /// Adds the pixel at a position to the nearest list, between the ends of its nearest edge or
    /// else at its nearer end. An empty list is preferred to any other.
    pub fn add_point(&mut self, position: Point) -> Option<Handle> {
        let at = nearest_pixel(position);
        let gaps = self.lists().flat_map(|(parameter, points)| {
            (0..=points.len())
                .map(move |index| (insertion_cost(points, index, at), parameter, index))
        });
        let (_, parameter, index) =
            gaps.reduce(|best, it| if it.0 < best.0 { it } else { best })?;
        let handle = Handle { parameter, index: Some(index), at };
        self.edit(parameter, |points| points.insert(index, at)).then_some(handle)
    }

    /// Removes a handle's point from its list, if it is in one.
    pub fn remove_point(&mut self, handle: Handle) -> bool {
        self.edit(handle.parameter, |points| {
            if let Some(index) = handle.index.filter(|&index| index < points.len()) {
                points.remove(index);
            }
        })
    }

    fn without_choices(&self) -> impl Iterator<Item = (usize, &ParameterValue)> {
        let all = self.values().enumerate();
        all.filter_map(|(index, (parameter, value))| {
            parameter.choices.is_empty().then_some((index, value))
        })
    }

    fn lists(&self) -> impl Iterator<Item = (usize, &[Point])> {
        self.without_choices().filter_map(|(index, value)| {
            if let ParameterValue::Points(points) = value {
                Some((index, &points[..]))
            } else {
                None
            }
        })
    }

    fn edit(&mut self, parameter: usize, change: impl FnOnce(&mut Vec<Point>)) -> bool {
        let list = self.lists().find(|&(index, _)| index == parameter);
        let Some(mut points) = list.map(|(_, points)| points.to_vec()) else { return false };
        change(&mut points);
        self.set(parameter, ParameterValue::Points(points))
    }
}

fn nearest_pixel(point: Point) -> Point {
    Point::new((point.x + 0.5).floor(), (point.y + 0.5).floor())
}

/// The cost of inserting a point into a list. The fields are compared in order.
#[derive(PartialEq, PartialOrd)]
struct InsertionCost {
    /// The point's distance from the edge or the end at which it would go.
    distance: f64,
    added_length: f64,
}

fn insertion_cost(points: &[Point], index: usize, point: Point) -> InsertionCost {
    let distance_to = |other: Point| (other - point).length();
    let (first, last) = match *points {
        [] => return InsertionCost { distance: f64::NEG_INFINITY, added_length: 0.0 },
        // The second point always goes after the first.
        [only] if index == 0 => {
            return InsertionCost { distance: distance_to(only), added_length: f64::INFINITY };
        }
        [first, ..] => (first, points[points.len() - 1]),
    };
    if (1..points.len()).contains(&index) {
        let (a, b) = (points[index - 1], points[index]);
        let added_length = distance_to(a) + distance_to(b) - (b - a).length();
        return InsertionCost { distance: distance_to_segment(point, a, b), added_length };
    }
    let added_length = distance_to(if index == 0 { first } else { last });
    let mut distance = added_length;
    if points.len() > 2 {
        // The list may not be a polygon, so its closing edge counts as twice as far off.
        distance = distance.min(2.0 * distance_to_segment(point, last, first));
    }
    InsertionCost { distance, added_length }
}

fn distance_to_segment(point: Point, a: Point, b: Point) -> f64 {
    let fraction = (point - a).dot(b - a) / (b - a).dot(b - a);
    if fraction > 0.0 && fraction < 1.0 {
        (a + (b - a) * fraction - point).length()
    } else {
        (a - point).length().min((b - point).length())
    }
}

#[cfg(test)]
mod tests {
    use super::super::tests::controls;
    use super::*;

    #[test]
    fn the_nearest_handle_within_the_radius_is_found_and_the_later_one_wins_a_tie() {
        let controls = controls(
            "param a = (1, 1); param ps = [(4, 1), (1, 1)]; param fixed = (9, 9) in [(9, 9)]",
        );
        let found = |x, y| controls.handle_near(Point::new(x, y), 2.0).map(|it| it.index);
        assert_eq!([found(2.6, 1.0), found(2.4, 1.0)], [Some(Some(0)), Some(Some(1))]);
        assert_eq!([found(1.0, 3.1), found(9.0, 9.0)], [None, None]);
    }

    #[test]
    fn a_handle_moves_by_whole_pixels_and_does_not_jump_to_the_pointer() {
        let mut controls = controls("param a = (0.1, 5)");
        let handle = controls.handles().next().unwrap();
        let from = Point::new(3.2, 4.8);
        assert!(!controls.drag(handle, from, Point::new(3.4, 5.3)));
        assert!(controls.drag(handle, from, Point::new(7.0, -2.4)));
        assert_eq!(controls.handles().next().unwrap().at, Point::new(4.1, -2.0));
        assert!(controls.drag(handle, from, from) && !controls.reset());
    }

    #[test]
    fn a_new_point_is_inserted_at_the_nearest_edge_or_end() {
        let roof = "(0, 0), (50, 20), (100, 0)";
        let row = "(0, 0), (10, 0), (20, 0)";
        for (points, (x, y), index) in [
            ("", (5.0, 5.0), 0),
            ("(0, 0)", (5.0, 5.0), 1),
            ("(0, 0), (10, 0)", (2.0, 5.0), 1),
            ("(0, 0), (10, 0)", (-2.0, 1.0), 0),
            (roof, (25.0, 12.0), 1),
            (roof, (52.0, 40.0), 2),
            (roof, (110.0, -3.0), 3),
            (roof, (60.0, 0.0), 3),
            (roof, (40.0, -2.0), 0),
            (row, (4.0, 0.0), 1),
            (row, (16.0, 1.0), 2),
            ("(0, 0), (0, 0)", (3.0, 0.0), 0),
        ] {
            let mut controls = controls(&format!("param ps = [{points}]"));
            let handle = controls.add_point(Point::new(x + 0.3, y - 0.3)).unwrap();
            assert_eq!((handle.index, handle.at), (Some(index), Point::new(x, y)), "{points}");
            assert_eq!(controls.handles().nth(index), Some(handle));
            assert!(controls.remove_point(handle) && !controls.reset());
        }
    }

    #[test]
    fn points_are_added_to_the_nearest_list_and_removed_only_from_lists() {
        let mut lists = controls("param a = (9, 9); param ps = [(0, 0)]; param qs = [(9, 0)]");
        assert_eq!(lists.add_point(Point::new(9.0, 8.0)).unwrap().parameter, 2);
        let single = lists.handles().next().unwrap();
        assert!(!lists.remove_point(single));
        assert_eq!(controls("param a = (9, 9)").add_point(Point::default()), None);
    }
}
