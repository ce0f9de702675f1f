//! The properties of a key's cases, such as that a line is steep, by which feedback groups them.

use std::collections::HashMap;
use std::sync::OnceLock;

use super::cases::{Case, Cases, as_point, as_polygon};
use crate::base::geometry::{Bounds, Point, sides};
use crate::base::sort;
use crate::lang::value::{ValueRef, View};
use crate::raster::clipping::ConvexWindow;

/// A statement about a case, of the form "`subject` is `predicate`" or its negation. A
/// predicate that starts with "has" needs no "is".
pub(super) struct Property {
    pub subject: String,
    pub predicate: String,
    pub is_negated: bool,
    /// Whether the statement is true of each case. Where it does not apply, neither it nor its
    /// negation is.
    pub holds: Vec<bool>,
}

/// The properties of one key's cases, which are found when a submission first needs them.
#[derive(Default)]
pub(super) struct Properties(OnceLock<Vec<Property>>);

impl Properties {
    pub fn of(&self, cases: &Cases) -> &[Property] {
        self.0.get_or_init(|| find(cases))
    }
}

type NamedPoint = (String, Point);

/// Receives a subject, and whether each of some predicates is true of it.
type AddFacts<'a> = &'a mut dyn FnMut(&str, &[(&str, bool)]);

/// Returns every property that some case has, with the negated ones last.
fn find(cases: &Cases) -> Vec<Property> {
    let mut properties = Vec::new();
    let mut indices = HashMap::new();
    for (case_index, case) in cases.all.iter().enumerate() {
        describe_case(case, &cases.parameters, &mut |subject, predicates| {
            for &(predicate, is_true) in predicates {
                let key = (subject.to_owned(), predicate.to_owned(), !is_true);
                let index = *indices.entry(key).or_insert_with_key(|key| {
                    let (subject, predicate, is_negated) = key.clone();
                    let holds = vec![false; cases.all.len()];
                    properties.push(Property { subject, predicate, is_negated, holds });
                    properties.len() - 1
                });
                properties[index].holds[case_index] = true;
            }
        });
    }
    sort::by_key(&mut properties, |property| property.is_negated);
    properties
}

/// Returns a case's arguments that are points, by name. Numbers such as `x1, y1` make one too.
pub(super) fn points(case: &Case, parameters: &[String]) -> Vec<NamedPoint> {
    let numbers = numbers(case, parameters);
    let pairs = numbers.windows(2).filter_map(|pair| {
        let [(x_name, x), (y_name, y)] = *pair else { return None };
        let is_pair = x_name.strip_prefix('x')? == y_name.strip_prefix('y')?;
        is_pair.then(|| (format!("({x_name}, {y_name})"), Point::new(x, y)))
    });
    let arguments = parameters.iter().zip(&case.call.arguments);
    let points = arguments.filter_map(|(name, it)| Some((name.clone(), it.read(as_point)?)));
    points.chain(pairs).collect()
}

fn numbers<'a>(case: &Case, parameters: &'a [String]) -> Vec<(&'a str, f64)> {
    let as_number = |it: ValueRef<'_>| if let View::Number(n) = it.view() { Some(n) } else { None };
    let arguments = parameters.iter().zip(&case.call.arguments);
    arguments.filter_map(|(name, it)| Some((name.as_str(), it.read(as_number)?))).collect()
}

/// Adds the facts about one case. Of two that explain failures equally well, the earlier is used.
fn describe_case(case: &Case, parameters: &[String], add: AddFacts<'_>) {
    if let Some(returned) = &case.returned {
        let is_empty = returned.read(|value| matches!(value.view(), View::List(0)));
        add("the right answer", &[("an empty list", is_empty)]);
    }
    let arguments = parameters.iter().zip(&case.call.arguments);
    let polygons: Vec<_> =
        arguments.filter_map(|(name, it)| Some((name, it.read(as_polygon)?))).collect();
    polygons.iter().for_each(|(name, vertices)| describe_polygon(name, vertices, add));
    let points = points(case, parameters);
    // Two points that give a third, such as a point and a pivot, are not the ends of a line.
    let returns_point = case.returned.as_ref().is_some_and(|it| it.read(as_point).is_some());
    match &points[..] {
        [from, to] if polygons.is_empty() && !returns_point => describe_line(from, to, add),
        // These are the arguments of a line clipper.
        [from, to, (low, min), (high, max)] if case.returned.is_some() => {
            describe_line(from, to, add);
            let window = Bounds::around([*min, *max]);
            let outside = format!("outside the rectangle from {low} to {high}");
            for (name, end) in [from, to] {
                add(name, &[(&outside, window.clamp(*end) != *end)]);
            }
        }
        _ => {}
    }
    let numbers = numbers(case, parameters);
    for (index, &(name, number)) in numbers.iter().enumerate() {
        add(name, &[("0", number == 0.0), ("negative", number < 0.0), ("positive", number > 0.0)]);
        add(name, &[("a whole number", number.fract() == 0.0), ("odd", number.abs() % 2.0 == 1.0)]);
        if let Some(&(other, next)) = numbers.get(index + 1) {
            for (relation, is_true) in [
                ("equal to", number == next),
                ("less than", number < next),
                ("greater than", number > next),
            ] {
                add(name, &[(&format!("{relation} {other}"), is_true)]);
            }
        }
    }
    for (name, point) in &points {
        let is_whole = point.x.fract() == 0.0 && point.y.fract() == 0.0;
        add(
            name,
            &[("(0, 0)", *point == Point::default()), ("a point with whole coordinates", is_whole)],
        );
    }
}

fn describe_line((from, a): &NamedPoint, (to, b): &NamedPoint, add: AddFacts<'_>) {
    let Point { x: dx, y: dy } = *b - *a;
    let is_steep = dy.abs() > dx.abs();
    let predicates = [
        ("a single point", dx == 0.0 && dy == 0.0),
        ("horizontal", dx != 0.0 && dy == 0.0),
        ("vertical", dx == 0.0 && dy != 0.0),
        ("diagonal", dx != 0.0 && dx.abs() == dy.abs()),
        ("steep", is_steep),
        ("shallow", dy.abs() < dx.abs()),
        ("horizontal, vertical or a single point", dx == 0.0 || dy == 0.0),
        ("diagonal or a single point", dx.abs() == dy.abs()),
        ("has a negative slope", dx * dy < 0.0),
        ("has a positive slope", dx * dy > 0.0),
        ("drawn towards smaller x", dx < 0.0),
        ("drawn towards smaller y", dy < 0.0),
        ("drawn backwards along its longer axis", if is_steep { dy < 0.0 } else { dx < 0.0 }),
        ("drawn towards larger x", dx > 0.0),
        ("drawn towards larger y", dy > 0.0),
    ];
    add(&format!("the line from {from} to {to}"), &predicates);
}

fn describe_polygon(subject: &str, vertices: &[Point], add: AddFacts<'_>) {
    let doubled_area: f64 = sides(vertices).map(|(a, b)| a.cross(b)).sum();
    let predicates = [
        ("a list of 3 points", vertices.len() == 3),
        ("a list of 4 points", vertices.len() == 4),
        ("a convex polygon", ConvexWindow::new(vertices).is_ok()),
        ("clockwise (with y upwards)", doubled_area < 0.0),
        ("has a horizontal edge", sides(vertices).any(|(a, b)| a.y == b.y && a != b)),
        ("has a vertical edge", sides(vertices).any(|(a, b)| a.x == b.x && a != b)),
    ];
    add(subject, &predicates);
}
