//! Draws an ellipse at any slant, from its parametric form C + U cos θ + V sin θ.
//!
//! It has no mirror lines along the axes, so it is cut into chords like any other curve. Over an
//! angle of Δ radians it deviates from its chord by at most R·Δ²/8, where R is its larger radius.

use super::Ends;
use crate::base::geometry::{Pixel, PixelRect, Point, Snap};
use crate::raster::curve::{ChordSink, TOLERANCE};
use crate::raster::{Sink, answer, argument, begin, step};
use crate::render::hairline::chain::{Chain, ChainPixel, are_diagonal};
use crate::render::hairline::dash::DashPattern;
use crate::render::hairline::sinks::Unobserved;
use crate::render::shape::Sweep;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Parametric {
    pub center: Pixel,
    pub u: Point,
    pub v: Point,
    /// The angles of an arc, or `None` for the whole outline.
    pub sweep: Option<Sweep>,
}

/// The largest radius for which a trace shows the hidden steps too. They are all held in memory.
const MAX_FULLY_TRACED_RADIUS: f64 = 1e5;

impl Parametric {
    pub fn offset(&self, angle: f64) -> Point {
        Point::on_ellipse([self.u, self.v], angle)
    }

    /// Returns an upper bound on the larger radius.
    pub fn max_radius(&self) -> f64 {
        (self.u.dot(self.u) + self.v.dot(self.v)).sqrt()
    }

    /// Starts the trace's table. An arc of a path may have its centre between pixels, so the caller
    /// passes it.
    pub fn report_start(&self, center: Point, sink: &mut dyn Sink) {
        let Self { u, v, .. } = *self;
        let columns = const {
            &[
                answer("k"),
                answer("angle"),
                answer("real_x"),
                answer("real_y"),
                answer("x"),
                answer("y"),
            ]
        };
        begin!(
            sink,
            "parametric",
            [(argument("center"), "", center), (answer("u"), "", u), (answer("v"), "", v)],
            columns
        );
    }

    pub fn draw(&self, dashes: Option<&DashPattern>, sink: &mut dyn Sink) -> Option<Ends> {
        let center = self.center;
        self.report_start(center.into(), sink);
        let pixels = if self.max_radius() <= MAX_FULLY_TRACED_RADIUS {
            self.pixels(dashes.is_some(), sink)
        } else {
            self.pixels(dashes.is_some(), &mut Unobserved::new(sink))
        };
        for &ChainPixel { pixel, t, position } in &pixels {
            if sink.is_cancelled() {
                break;
            }
            let Pixel { x, y } = pixel.minus(center);
            step!(sink, [position, t, self.offset(t).x, self.offset(t).y, x, y], pixel);
            if dashes.is_none_or(|dashes| dashes.is_in_dash(position)) {
                sink.plot(pixel);
            }
        }
        let (first, last) = (pixels.first()?, pixels.last()?);
        self.sweep.map(|_| Ends { first: first.pixel, last: last.pixel, steps: last.position })
    }

    /// The outline as a polygon that is exact within the sink's window.
    pub fn vertices(&self, sink: &mut dyn Sink) -> Vec<Pixel> {
        self.pixels(false, &mut Unobserved::new(sink)).iter().map(|step| step.pixel).collect()
    }

    /// Returns the chain's pixels that lie in the sweep, with positions counted from its start.
    fn pixels(&self, counts_hidden_pixels: bool, sink: &mut dyn Sink) -> Vec<ChainPixel> {
        let whole_chain = self.whole_chain(counts_hidden_pixels, sink);
        let (Some(&first), Some(&last)) = (whole_chain.first(), whole_chain.last()) else {
            return whole_chain;
        };
        let circumference =
            (last.position - first.position + last.pixel.chebyshev_distance(first.pixel)).max(1);
        let (start, extent) = self.sweep.map_or((0.0, 360.0), |s| (s.start(), s.extent()));
        let past_start = |step: &ChainPixel| match step.t - start + 1e-9 {
            angle @ 0.0..360.0 => angle,
            angle => angle.rem_euclid(360.0),
        };

        let mut pixels: Vec<_> =
            whole_chain.iter().filter(|step| past_start(step) <= extent + 2e-9).copied().collect();
        pixels.sort_by(|a, b| past_start(a).total_cmp(&past_start(b)));
        if pixels.is_empty() {
            let miss =
                |step: &ChainPixel| (past_start(step) - extent).min(360.0 - past_start(step));
            pixels.extend(whole_chain.iter().min_by(|a, b| miss(a).total_cmp(&miss(b))));
        }
        let zero = pixels[0].position;
        pixels
            .iter_mut()
            .for_each(|step| step.position = (step.position - zero).rem_euclid(circumference));
        pixels
    }

    fn whole_chain(&self, counts_hidden_pixels: bool, sink: &mut dyn Sink) -> Vec<ChainPixel> {
        let mut needed = vec![sink.cull_rect()];
        // Even out of sight, the ends place a sector's sides, and the seam at 0° moves the dashes.
        for angle in self.sweep.iter().flat_map(|sweep| [sweep.from, sweep.to]).chain([0.0]) {
            let end = Snap::Round.pixel(Point::from(self.center) + self.offset(angle));
            needed.push(PixelRect::at(end).grown(4));
        }
        let mut pixels: Vec<ChainPixel> = Vec::new();
        let mut collect = |steps: &[ChainPixel], _: &mut dyn Sink| {
            for &step in steps {
                if let [_, .., before, latest] = pixels[..] {
                    let bounds = PixelRect::between(before.pixel, step.pixel)
                        .union(PixelRect::at(latest.pixel))
                        .grown(2);
                    if !needed.iter().any(|window| window.intersects(bounds)) {
                        pixels.pop();
                    }
                }
                pixels.push(step);
            }
        };
        let mut chain = Chain::new(self.center, Snap::Round, sink, &mut collect);
        chain.counts_hidden_pixels = counts_hidden_pixels;
        needed[1..].iter().for_each(|&window| chain.add_window(window));
        for angle in [0.0, 90.0, 180.0, 270.0] {
            let end = |angle| (self.offset(angle), angle);
            self.flatten(Point::default(), end(angle), end(angle + 90.0), &mut chain);
        }
        chain.finish();
        close(&mut pixels);
        pixels
    }

    /// Makes chords between two points with their angles, at most 90° apart. All are measured from
    /// the chain's origin.
    pub fn flatten(
        &self,
        center: Point,
        from: (Point, f64),
        to: (Point, f64),
        chain: &mut Chain<'_>,
    ) {
        let delta = (to.1 - from.1).to_radians();
        let deviation = self.max_radius() * delta * delta / 8.0;
        if deviation <= TOLERANCE || !chain.needs_detail(&[from.0, to.0], deviation) {
            chain.chord(from, to);
        } else if !chain.is_cancelled() {
            let angle = (from.1 + to.1) / 2.0;
            let middle = (center + self.offset(angle), angle);
            self.flatten(center, from, middle, chain);
            self.flatten(center, middle, to, chain);
        }
    }
}

/// Removes the redundant pixels where a closed chain meets its own start.
fn close(pixels: &mut Vec<ChainPixel>) {
    if pixels.len() > 1 {
        pixels.pop();
    }
    if let [_, second, _, .., last] = pixels[..]
        && are_diagonal(last.pixel, second.pixel)
    {
        pixels.remove(0);
    }
}
