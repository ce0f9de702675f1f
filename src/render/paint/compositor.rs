//! Paints the spans of a shape that has a paint, is an image, or is drawn in `mode xor`.

use super::blend::{self, FULL_COVERAGE};
use super::coverage_buffer::{INTERIOR, LayerCoverages, OUTLINE};
use super::shader::Shader;
use crate::base::color::Color;
use crate::base::geometry::Pixel;
use crate::raster::{Coverage, CoveredSpan};
use crate::render::shape::{Mode, Shape};

pub(super) struct Compositor<'a> {
    /// The shaders of the outline and of the interior.
    shaders: [Shader<'a>; 2],
    mode: Mode,
    buffers: [Buffer; 2],
    over_black: Vec<Color>,
}

impl<'a> Compositor<'a> {
    #[inline(never)]
    pub fn new(shape: &'a Shape, y_sign: i64) -> Box<Self> {
        let shaders = Shader::for_shape(shape, y_sign);
        let mode = shape.style.mode;
        Box::new(Self { shaders, mode, buffers: Default::default(), over_black: Vec::new() })
    }

    /// Overwrites the pixels from `start` on with the outline's colours, without blending.
    pub fn replace(&self, pixels: &mut [Color], start: Pixel) {
        self.shaders[OUTLINE].shade(start, pixels);
    }

    /// Paints the pixels from `start` on, which all have the same coverage.
    pub fn paint(&mut self, pixels: &mut [Color], start: Pixel, coverages: LayerCoverages) {
        let Some(layer) = coverages.iter().position(|&coverage| coverage == FULL_COVERAGE) else {
            return self.blend_partial(pixels, start, coverages.map(|it| it > 0), |_| coverages);
        };
        let shader = &self.shaders[layer];
        match (self.mode, shader.solid_color()) {
            (Mode::Normal, Some(color)) => blend::paint(pixels, color),
            (Mode::Normal, None) if shader.is_opaque() => match shader.source_row(start.y) {
                Some(_) => pixels.copy_from_slice(shade_cached(
                    shader,
                    start,
                    pixels.len(),
                    &mut self.buffers[layer],
                )),
                None => shader.shade(start, pixels),
            },
            (Mode::Normal, None) => {
                blend::paint_each(
                    pixels,
                    shade_cached(shader, start, pixels.len(), &mut self.buffers[layer]),
                );
            }
            (Mode::Xor, Some(color)) => {
                let color = color.over(Color::BLACK);
                pixels.iter_mut().for_each(|pixel| blend::xor(pixel, color));
            }
            (Mode::Xor, None) => {
                let (colors, over_black) = (&mut self.buffers[layer], &mut self.over_black);
                over_black.clear();
                over_black.resize(pixels.len(), Color::BLACK);
                blend::paint_each(over_black, shade_cached(shader, start, pixels.len(), colors));
                pixels
                    .iter_mut()
                    .zip(over_black)
                    .for_each(|(pixel, color)| blend::xor(pixel, *color));
            }
        }
    }

    pub fn paint_span(
        &mut self,
        pixels: &mut [Color],
        &CoveredSpan { y, first, coverages, .. }: &CoveredSpan,
    ) {
        let scaled = |it: Coverage| {
            [it.outline, it.interior].map(|layer| u16::from(layer) * (FULL_COVERAGE / 255))
        };
        let uneven =
            coverages.iter().rposition(|&it| it != coverages[3]).map_or(0, |offset| offset + 1);
        let (edge, rest) = pixels.split_at_mut(uneven.min(pixels.len()));
        if !edge.is_empty() {
            self.blend_partial(edge, Pixel::new(first, y), [true; 2], |offset| {
                scaled(coverages[offset])
            });
        }
        if !rest.is_empty() && coverages[3] != Coverage::default() {
            self.paint(rest, Pixel::new(first + edge.len() as i64, y), scaled(coverages[3]));
        }
    }

    /// Visits the first and last x of each part of a span that is not wholly transparent.
    pub fn for_each_visible_span(
        &mut self,
        start: Pixel,
        count: usize,
        coverages: LayerCoverages,
        mut visit: impl FnMut(i64, i64),
    ) {
        let [outline, interior] = self.colors(start, count, coverages.map(|it| it > 0));
        let shows = |offset: usize| {
            [outline, interior].iter().any(|it| it.get(offset).is_some_and(|it| it.alpha() > 0))
        };
        let mut offset = 0;
        while let Some(first) = (offset..count).find(|&offset| shows(offset)) {
            offset = (first..count).find(|&offset| !shows(offset)).unwrap_or(count);
            visit(start.x + first as i64, start.x + offset as i64 - 1);
        }
    }

    fn blend_partial(
        &mut self,
        pixels: &mut [Color],
        start: Pixel,
        wanted: [bool; 2],
        coverages_at: impl Fn(usize) -> LayerCoverages,
    ) {
        let mode = self.mode;
        let colors = self.colors(start, pixels.len(), wanted);
        for (offset, pixel) in pixels.chunks_mut(1).enumerate() {
            let color =
                |layer: usize| colors[layer].get(offset).copied().unwrap_or(Color::TRANSPARENT);
            let [outline, interior] = coverages_at(offset);
            let layers = [(color(OUTLINE), outline), (color(INTERIOR), interior)];
            match mode {
                Mode::Normal => blend::paint_covered(pixel, layers),
                Mode::Xor => blend::xor(&mut pixel[0], blend::over_black(layers)),
            }
        }
    }

    /// Shades a span for the outline and for the interior. One that is not wanted gets an empty
    /// slice.
    fn colors(&mut self, start: Pixel, count: usize, wanted: [bool; 2]) -> [&[Color]; 2] {
        let [outline, interior] = &mut self.buffers;
        [(OUTLINE, outline), (INTERIOR, interior)].map(|(layer, buffer)| {
            if wanted[layer] {
                shade_cached(&self.shaders[layer], start, count, buffer)
            } else {
                &[]
            }
        })
    }
}

/// A shader's most recent output.
#[derive(Default)]
struct Buffer {
    colors: Vec<Color>,
    /// The source row, first x and length of `colors`, so that a magnified row is shaded only once.
    span: Option<(f64, i64, usize)>,
}

fn shade_cached<'b>(
    shader: &'b Shader<'_>,
    start: Pixel,
    count: usize,
    buffer: &'b mut Buffer,
) -> &'b [Color] {
    if let Some(texels) = shader.texels(start, count) {
        return texels;
    }
    if buffer.colors.len() < count {
        buffer.colors.resize(count.next_multiple_of(64), Color::TRANSPARENT);
    }
    let span = shader.source_row(start.y).map(|row| (row, start.x, count));
    if std::mem::replace(&mut buffer.span, span) != span || span.is_none() {
        shader.shade(start, &mut buffer.colors[..count]);
    }
    &buffer.colors[..count]
}
