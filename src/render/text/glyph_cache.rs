//! Scan-converts the glyphs of an outline font, and caches the coverage masks of small ones.

use std::collections::HashMap;
use std::hash::{BuildHasherDefault, Hasher};
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::sync::{Arc, LazyLock, Mutex, PoisonError, RwLock};

use super::layout::TextLayout;
use super::mask::{CoverageMask, MaskSink};
use crate::base::geometry::{Bounds, Pixel, Point, Snap};
use crate::render::area::{Area, Curve, Flattening, MIRROR_TIES, Path, Pen, Region, Stroker};
use crate::render::area::{Sampling, TOLERANCE};
use crate::render::shape::{FillRule, Join, Style};
use crate::render::stroke::{quantize, sampling};
use crate::render::typeface::{Glyph, Typeface};

/// The number of subpixel positions at which a glyph can start, along each axis.
pub(super) const SUBPIXEL_POSITIONS: f64 = 4.0;
/// Moves horizontal edges up the screen, off the sample lines, so that ties fall alike under every
/// origin. It is finer than the grid of `quantize`.
const BASELINE_BIAS: f64 = 1.0 / (1 << 22) as f64;
/// The thinnest stem of an ordinary typeface, as a fraction of the size.
const THINNEST_STEM: f64 = 1.0 / 16.0;
/// A glyph that is wider or taller than this, in pixels, is not cached.
const MAX_CACHED_SIZE: f64 = 256.0;
/// The cache is emptied when its masks reach this size.
const MAX_CACHE_BYTES: usize = 32 << 20;

/// The cached masks of one scaler, keyed by character and subpixel position.
type Masks = RwLock<HashMap<u32, CoverageMask, BuildHasherDefault<KeyHasher>>>;

/// A multiplicative hash. The default one is slow for a look-up of every glyph.
#[derive(Default)]
struct KeyHasher(u64);

impl Hasher for KeyHasher {
    fn write(&mut self, bytes: &[u8]) {
        self.0 = bytes.iter().fold(self.0, |key, &byte| key << 8 | u64::from(byte));
    }

    fn finish(&self) -> u64 {
        self.0.wrapping_mul(0x9e37_79b9_7f4a_7c15).swap_bytes()
    }
}

/// The glyph cache, keyed by every field of a `GlyphScaler`. A cached mask equals a fresh one.
static GLYPH_CACHE: LazyLock<Mutex<HashMap<[u64; 8], Arc<Masks>>>> = LazyLock::new(Mutex::default);
static CACHE_BYTES: AtomicUsize = AtomicUsize::new(0);

/// A glyph at its position in a text.
pub(super) struct PlacedGlyph<'a> {
    pub character: char,
    pub glyph: &'a Glyph,
    /// The glyph's origin on the baseline, measured from the text's anchor.
    pub start: Point,
    pub bounds: Bounds,
}

/// Scan-converts the glyphs of one typeface at one size and transform.
pub(super) struct GlyphScaler {
    face: u64,
    /// One font unit along the baseline, in pixels.
    right: Point,
    /// One font unit up from the baseline, in pixels.
    up: Point,
    y_sign: i64,
    pub sampling: Sampling,
    /// The width of a pen that emboldens aliased glyphs, whose stems could otherwise miss every
    /// pixel centre.
    embolden: f64,
}

impl GlyphScaler {
    pub fn new(face: &Typeface, layout: &TextLayout<'_>) -> Self {
        let style = layout.style;
        let mut embolden = 0.0;
        if !style.antialias.samples_coverage() {
            let scale_factor = layout.right.length().min(layout.down.length());
            embolden = (1.0 - THINNEST_STEM * style.size * scale_factor).max(0.0);
        }
        Self {
            face: face.id,
            right: layout.right * layout.scale,
            up: layout.down * -layout.scale,
            y_sign: layout.y_sign,
            sampling: sampling(style, 1.0),
            embolden,
        }
    }

    /// Converts the bounding box of a glyph whose origin is at (0, 0) from font units to pixels.
    #[inline]
    pub fn bounds_of(&self, glyph: Bounds) -> Bounds {
        let corners = glyph.corners().map(|p| self.right * p.x + self.up * p.y);
        Bounds::around(corners).grown(self.embolden / 2.0 + TOLERANCE)
    }

    /// Adds glyphs to a mask. Each must start on a multiple of 1 / `SUBPIXEL_POSITIONS`, measured
    /// from `anchor`.
    pub fn add_all<'a>(
        &self,
        glyphs: impl Iterator<Item = &'a PlacedGlyph<'a>>,
        anchor: Pixel,
        sum: &mut CoverageMask,
        is_cancelled: &dyn Fn() -> bool,
    ) {
        let masks = self.masks();
        let read = || masks.read().unwrap_or_else(PoisonError::into_inner);
        let mut cached = read();
        for placed in glyphs.take_while(|_| !is_cancelled()) {
            let glyph = placed.glyph;
            let corner = Snap::Floor.pixel(placed.start);
            let (subpixel, origin) = (placed.start - corner.into(), corner.plus(anchor));
            let key = u32::from(placed.character) << 8
                | ((subpixel.x * SUBPIXEL_POSITIONS) as u32) << 4
                | (subpixel.y * SUBPIXEL_POSITIONS) as u32;
            if let Some(mask) = cached.get(&key) {
                sum.add(mask, origin);
                continue;
            }
            drop(cached);
            let bounds = self.bounds_of(glyph.bounds).moved(subpixel);
            if bounds.longer_side() > MAX_CACHED_SIZE {
                self.scan(glyph, subpixel, origin, &mut MaskSink { mask: sum, is_cancelled });
            } else {
                let mut mask = CoverageMask::new(bounds.window());
                self.scan(
                    glyph,
                    subpixel,
                    Pixel::default(),
                    &mut MaskSink { mask: &mut mask, is_cancelled },
                );
                sum.add(&mask, origin);
                if !is_cancelled() && CACHE_BYTES.fetch_add(mask.bytes(), Relaxed) < MAX_CACHE_BYTES
                {
                    masks.write().unwrap_or_else(PoisonError::into_inner).insert(key, mask);
                }
            }
            cached = read();
        }
    }

    fn masks(&self) -> Arc<Masks> {
        let Self { face, right, up, y_sign, sampling, embolden } = *self;
        let is_aliased = f64::from(u8::from(sampling == Sampling::Centres));
        let key = [face as f64, right.x, right.y, up.x, up.y, y_sign as f64, is_aliased, embolden];
        let mut cache = GLYPH_CACHE.lock().unwrap_or_else(PoisonError::into_inner);
        if CACHE_BYTES.load(Relaxed) >= MAX_CACHE_BYTES {
            cache.clear();
            CACHE_BYTES.store(0, Relaxed);
        }
        let new = || {
            CACHE_BYTES.fetch_add(size_of::<Self>() + 2 * size_of::<Masks>(), Relaxed);
            Arc::default()
        };
        Arc::clone(cache.entry(key.map(f64::to_bits)).or_insert_with(new))
    }

    /// Adds a glyph whose origin is at `start`, measured from `anchor`, without the cache.
    pub fn scan(&self, glyph: &Glyph, start: Point, anchor: Pixel, sink: &mut MaskSink<'_>) {
        let build = |region: &mut Region<'_>| {
            region.set_fill_rule(FillRule::NonZero);
            let flattening = Flattening::for_fill(region.view());
            self.build_path(glyph, start, &mut Path::new(region, flattening));
            if self.embolden > 0.0 {
                let style = Style { width: self.embolden, join: Join::Round, ..Style::default() };
                let start = if self.y_sign < 0 { start + MIRROR_TIES } else { start };
                Stroker::new(&Pen::new(&style), region)
                    .stroke(|it| self.build_path(glyph, start, it));
            }
        };
        let bounds = self.bounds_of(glyph.bounds).moved(start);
        Area { anchor, bounds, sampling: self.sampling, stroke_is_fill: true, build: &build }
            .scan(&[], sink);
    }

    /// Sends a glyph's contours to a path builder.
    pub fn build_path(&self, glyph: &Glyph, start: Point, path: &mut Path<'_>) {
        let start = start - Point::new(0.0, BASELINE_BIAS * self.y_sign as f64);
        let place = |point: Point| start + quantize(self.right * point.x + self.up * point.y);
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
