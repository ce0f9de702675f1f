//! Scan-converts the glyphs of one face at one size and slant, and keeps the small ones.

use std::collections::HashMap;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::sync::{Arc, LazyLock, Mutex, PoisonError, RwLock};

use super::layout::TextLayout;
use super::mask::{CoverageMask, MaskSink};
use crate::base::geometry::{Bounds, Pixel, Point, Snap};
use crate::render::area::{Area, Curve, Flattening, MIRROR_TIES, Path, Pen, Region, Stroker};
use crate::render::area::{Sampling, TOLERANCE};
use crate::render::shape::{FillRule, Join, Style};
use crate::render::stroke::{quantized, sampling};
use crate::render::typeface::{Glyph, Typeface};

/// A glyph can start at this many places across a pixel, and as many down it.
pub(super) const PHASES: f64 = 4.0;
/// Takes every level edge off the sample lines, up the screen, so that ties fall alike under every
/// origin. It is finer than the grid of `quantized`.
const RISE: f64 = 1.0 / (1 << 22) as f64;
/// The thinnest stroke of an ordinary face, as a part of the size.
const THINNEST_STROKE: f64 = 1.0 / 16.0;
/// A glyph that is wider or taller, in pixels, is scan-converted each time.
const LARGEST_KEPT: f64 = 256.0;
/// All masks are forgotten when they come to this.
const MAX_BYTES: usize = 32 << 20;

/// By character, and by where it starts within a pixel.
type Masks = RwLock<HashMap<u32, CoverageMask>>;

/// By all that a `Strike` is made of. A mask is the same whether it is kept or made afresh.
static STRIKES: LazyLock<Mutex<HashMap<[u64; 8], Arc<Masks>>>> = LazyLock::new(Mutex::default);
static BYTES: AtomicUsize = AtomicUsize::new(0);

/// A glyph in its place.
pub(super) struct Placed<'a> {
    pub character: char,
    pub glyph: &'a Glyph,
    /// On the baseline, measured from the text's anchor.
    pub start: Point,
    pub bounds: Bounds,
}

pub(super) struct Strike {
    face: u64,
    /// What one of the font's units along the baseline, and one up from it, come to.
    right: Point,
    up: Point,
    y_sign: i64,
    pub sampling: Sampling,
    /// Aliased strokes thinner than a pixel could miss every centre, so a pen this wide makes up
    /// the rest.
    thickening: f64,
}

impl Strike {
    pub fn new(face: &Typeface, layout: &TextLayout<'_>) -> Self {
        let (style, mut thickening) = (layout.style, 0.0);
        if !style.antialias.samples_coverage() {
            let stretch = layout.right.length().min(layout.down.length());
            thickening = (1.0 - THINNEST_STROKE * style.size * stretch).max(0.0);
        }
        Self {
            face: face.serial,
            right: layout.right * layout.scale,
            up: layout.down * -layout.scale,
            y_sign: layout.y_sign,
            sampling: sampling(style, 1.0),
            thickening,
        }
    }

    /// Holds all that a glyph covers if it starts at (0, 0).
    #[inline]
    pub fn bounds_of(&self, glyph: &Glyph) -> Bounds {
        let corners = glyph.bounds.corners().map(|p| self.right * p.x + self.up * p.y);
        Bounds::around(corners).grown(self.thickening / 2.0 + TOLERANCE)
    }

    /// Adds glyphs to a mask. Each must start on a multiple of 1 / `PHASES`, measured from `anchor`.
    pub fn add_all<'a>(
        &self,
        glyphs: impl Iterator<Item = &'a Placed<'a>>,
        anchor: Pixel,
        sum: &mut CoverageMask,
        halted: &dyn Fn() -> bool,
    ) {
        let masks = self.masks();
        let read = || masks.read().unwrap_or_else(PoisonError::into_inner);
        let mut kept = read();
        for placed in glyphs.take_while(|_| !halted()) {
            let (glyph, corner) = (placed.glyph, Snap::Floor.pixel(placed.start));
            let (phase, origin) = (placed.start - corner.into(), corner.plus(anchor));
            let key = u32::from(placed.character) << 8
                | ((phase.x * PHASES) as u32) << 4
                | (phase.y * PHASES) as u32;
            if let Some(mask) = kept.get(&key) {
                sum.add(mask, origin);
                continue;
            }
            drop(kept);
            let bounds = self.bounds_of(glyph).moved(phase);
            if bounds.longer_side() > LARGEST_KEPT {
                self.scan(glyph, phase, origin, &mut MaskSink { mask: sum, halted });
            } else {
                let mut mask = CoverageMask::new(bounds.window());
                self.scan(
                    glyph,
                    phase,
                    Pixel::default(),
                    &mut MaskSink { mask: &mut mask, halted },
                );
                sum.add(&mask, origin);
                if !halted() && BYTES.fetch_add(mask.bytes(), Relaxed) < MAX_BYTES {
                    masks.write().unwrap_or_else(PoisonError::into_inner).insert(key, mask);
                }
            }
            kept = read();
        }
    }

    fn masks(&self) -> Arc<Masks> {
        let Self { face, right, up, y_sign, sampling, thickening } = *self;
        let is_aliased = f64::from(u8::from(sampling == Sampling::Centres));
        let key =
            [face as f64, right.x, right.y, up.x, up.y, y_sign as f64, is_aliased, thickening];
        let mut strikes = STRIKES.lock().unwrap_or_else(PoisonError::into_inner);
        if BYTES.load(Relaxed) >= MAX_BYTES {
            strikes.clear();
            BYTES.store(0, Relaxed);
        }
        let new = || {
            BYTES.fetch_add(size_of::<Self>() + 2 * size_of::<Masks>(), Relaxed);
            Arc::default()
        };
        Arc::clone(strikes.entry(key.map(f64::to_bits)).or_insert_with(new))
    }

    fn scan(&self, glyph: &Glyph, start: Point, anchor: Pixel, sink: &mut MaskSink<'_>) {
        let build = |region: &mut Region<'_>| {
            region.set_fill_rule(FillRule::NonZero);
            let flattening = Flattening::of_edge(region.view());
            self.trace(glyph, start, &mut Path::new(region, flattening));
            if self.thickening > 0.0 {
                let style = Style { width: self.thickening, join: Join::Round, ..Style::default() };
                let start = if self.y_sign < 0 { start + MIRROR_TIES } else { start };
                Stroker::new(&Pen::new(&style), region).follow(|it| self.trace(glyph, start, it));
            }
        };
        let bounds = self.bounds_of(glyph).moved(start);
        Area { anchor, bounds, sampling: self.sampling, footprint: true, build: &build }
            .scan(&[], sink);
    }

    /// Sends a glyph's contours along a path.
    pub fn trace(&self, glyph: &Glyph, start: Point, path: &mut Path<'_>) {
        let start = start - Point::new(0.0, RISE * self.y_sign as f64);
        let place = |point: Point| start + quantized(self.right * point.x + self.up * point.y);
        for contour in &glyph.contours {
            path.move_to(place(contour.start));
            for (from, piece) in contour.walk() {
                if path.is_stopped() {
                    return;
                }
                path.corner();
                match *piece.points() {
                    [to] => path.line_to(place(to)),
                    ref points => {
                        let control = [from].into_iter().chain(points.iter().copied());
                        path.curve(Curve::bezier(control.map(place)));
                    }
                }
            }
            path.close();
        }
    }
}
