//! The built-in functions that run an algorithm of `raster`, and so have a trace.

use super::Call;
use crate::base::geometry::{Bounds, Point};
use crate::lang::draw::argument;
use crate::lang::fault::Fault;
use crate::lang::value::Value;
use crate::lang::vocabulary::{Choice, clauses};
use crate::raster::clipping::{self, ConvexWindow, NotConvex};
use crate::raster::curve::bezier_point::bezier_at;
use crate::raster::curve::bspline::{BSpline, Knots};
use crate::raster::curve::bspline_point::bspline_at;
use crate::raster::inside::inside;
use crate::raster::{FillRule, Observer};

type OptionalObserver<'a> = Option<&'a mut dyn Observer>;

impl Call<'_> {
    pub(super) fn inside(self, observer: OptionalObserver<'_>) -> Result<Value, Fault> {
        let choice = self.values.get(2).map(|rule| argument::choice(&clauses::RULE, rule));
        let rule = match choice.transpose()? {
            Some(Choice::Rule(rule)) => rule,
            _ => FillRule::default(),
        };
        Ok(Value::Boolean(inside(self.vertex(0)?, &self.polygon(1)?, rule, observer)))
    }

    pub(super) fn clip_to_rectangle(
        self,
        clip: fn(Point, Point, Bounds, OptionalObserver<'_>) -> Option<[Point; 2]>,
        observer: OptionalObserver<'_>,
    ) -> Result<Value, Fault> {
        segment(clip(self.vertex(0)?, self.vertex(1)?, self.rectangle(2)?, observer))
    }

    pub(super) fn cyrus_beck(self, observer: OptionalObserver<'_>) -> Result<Value, Fault> {
        segment(clipping::cyrus_beck(self.vertex(0)?, self.vertex(1)?, &self.window(2)?, observer))
    }

    pub(super) fn sutherland_hodgman(self, observer: OptionalObserver<'_>) -> Result<Value, Fault> {
        let polygon = self.polygon(0)?;
        list(if self.values.len() == 3 {
            clipping::sutherland_hodgman(polygon, self.rectangle(1)?, observer)
        } else {
            let window = self.window(1)?;
            let is_cancelled = || self.cancel.is_cancelled();
            clipping::sutherland_hodgman_convex(polygon, &window, &is_cancelled, observer)
                .ok_or_else(Fault::cancelled)?
        })
    }

    pub(super) fn bezier_at(self, observer: OptionalObserver<'_>) -> Result<Value, Fault> {
        let (points, t) = self.curve()?;
        bezier_at(points, t, &|| self.cancel.is_cancelled(), observer)
            .map(Value::Point)
            .ok_or_else(Fault::cancelled)
    }

    pub(super) fn bspline_at(self, observer: OptionalObserver<'_>) -> Result<Value, Fault> {
        let (points, t) = self.curve()?;
        let degree = BSpline::default_degree(points.len());
        Ok(Value::Point(bspline_at(
            BSpline { points: &points, degree, knots: Knots::default() },
            t,
            observer,
        )))
    }

    /// Returns an argument that is a point within the limit on coordinates.
    fn vertex(self, index: usize) -> Result<Point, Fault> {
        argument::check_in_range(self.point(index)?)
    }

    fn rectangle(self, index: usize) -> Result<Bounds, Fault> {
        Ok(Bounds::around([self.vertex(index)?, self.vertex(index + 1)?]))
    }

    fn polygon(self, index: usize) -> Result<Vec<Point>, Fault> {
        argument::points("a polygon, as a list of points,", &self.values[index])
    }

    fn window(self, index: usize) -> Result<ConvexWindow, Fault> {
        if let Value::Point(_) = self.values[index] {
            return Err(self.type_error("a list of the window's corners", &self.values[index]));
        }
        ConvexWindow::new(&self.polygon(index)?).map_err(|error| {
            let (label, hint) = match error {
                NotConvex::NoArea => (
                    "this window has no area".into(),
                    "give at least three corners that are not in one line",
                ),
                NotConvex::Dent(vertex) => (
                    format!("this window turns back at {vertex}"),
                    "cut it into convex parts, and clip to each",
                ),
                NotConvex::CrossesItself => (
                    "this window crosses itself".into(),
                    "list its corners in order, once round in either direction",
                ),
            };
            Fault::new(format!("`{}` needs a convex window", self.function.name), label, hint)
        })
    }

    /// Returns a curve's control points and its parameter t.
    fn curve(self) -> Result<(Vec<Point>, f64), Fault> {
        let points = argument::points("a list of control points", &self.values[0])?;
        match self.number(1)? {
            _ if points.is_empty() => Err(self.fault("the list of control points is empty")),
            // A sum such as 0.1 + 0.1 + … can miss the end by a rounding error.
            t if (t - 0.5).abs() <= 0.5 + 1e-9 => Ok((points, t.clamp(0.0, 1.0))),
            _ => Err(self.fault("t runs from 0 at the curve's start to 1 at its end")),
        }
    }
}

fn segment(ends: Option<[Point; 2]>) -> Result<Value, Fault> {
    list(ends.map(Vec::from).unwrap_or_default())
}

fn list(points: Vec<Point>) -> Result<Value, Fault> {
    Value::list(points.into_iter().map(Value::Point))
}
