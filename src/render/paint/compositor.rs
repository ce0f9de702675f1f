//! Paints the spans of a shape that has a paint, is an image, or is drawn in `mode xor`.

use super::blend::{self, FULL_COVERAGE};
use super::coverage_buffer::Coverages;
use super::shader::Shader;
use crate::base::color::Color;
use crate::base::geometry::Pixel;
use crate::raster::{Coverage, CoveredSpan};
use crate::render::shape::{Mode, Shape};

pub(super) struct Compositor<'a> {
    /// The shaders of the outline and of the inside.
    shaders: [Shader<'a>; 2],
    mode: Mode,
    buffers: [Buffer; 2],
    on_black: Vec<Color>,
}

impl<'a> Compositor<'a> {
    #[inline(never)]
    pub fn new(shape: &'a Shape, y_sign: i64) -> Box<Self> {
        let shaders = Shader::for_shape(shape, y_sign);
        let mode = shape.style.mode;
        Box::new(Self { shaders, mode, buffers: Default::default(), on_black: Vec::new() })
    }

    /// Overwrites the pixels from `start` on with the outline's colours, without blending.
    pub fn replace(&self, pixels: &mut [Color], start: Pixel) {
        self.shaders[0].shade(start, pixels);
    }

    /// Paints the pixels from `start` on, which all have the same coverage.
    pub fn paint(&mut self, pixels: &mut [Color], start: Pixel, coverages: Coverages) {
        let Some(part) = coverages.iter().position(|&coverage| coverage == FULL_COVERAGE) else {
            return self.blend_partial(pixels, start, coverages.map(|it| it > 0), |_| coverages);
        };
        let shader = &self.shaders[part];
        match (self.mode, shader.solid_color()) {
            (Mode::Normal, Some(color)) => blend::paint(pixels, color),
            (Mode::Normal, None) if shader.is_opaque() => match shader.source_row(start.y) {
                Some(_) => pixels.copy_from_slice(shaded(
                    shader,
                    start,
                    pixels.len(),
                    &mut self.buffers[part],
                )),
                None => shader.shade(start, pixels),
            },
            (Mode::Normal, None) => {
                blend::paint_each(
                    pixels,
                    shaded(shader, start, pixels.len(), &mut self.buffers[part]),
                );
            }
            (Mode::Xor, Some(color)) => {
                let color = color.over(Color::BLACK);
                pixels.iter_mut().for_each(|pixel| blend::xor(pixel, color));
            }
            (Mode::Xor, None) => {
                let (colors, on_black) = (&mut self.buffers[part], &mut self.on_black);
                on_black.clear();
                on_black.resize(pixels.len(), Color::BLACK);
                blend::paint_each(on_black, shaded(shader, start, pixels.len(), colors));
                pixels
                    .iter_mut()
                    .zip(on_black)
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
            [it.outline, it.inside].map(|part| u16::from(part) * (FULL_COVERAGE / 255))
        };
        let uneven = coverages.iter().rposition(|&it| it != coverages[3]).map_or(0, |at| at + 1);
        let (edge, rest) = pixels.split_at_mut(uneven.min(pixels.len()));
        if !edge.is_empty() {
            self.blend_partial(edge, Pixel::new(first, y), [true; 2], |at| scaled(coverages[at]));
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
        coverages: Coverages,
        mut visit: impl FnMut(i64, i64),
    ) {
        let [outline, inside] = self.colors(start, count, coverages.map(|it| it > 0));
        let shows = |at: usize| {
            [outline, inside].iter().any(|it| it.get(at).is_some_and(|it| it.alpha() > 0))
        };
        let mut at = 0;
        while let Some(first) = (at..count).find(|&at| shows(at)) {
            at = (first..count).find(|&at| !shows(at)).unwrap_or(count);
            visit(start.x + first as i64, start.x + at as i64 - 1);
        }
    }

    fn blend_partial(
        &mut self,
        pixels: &mut [Color],
        start: Pixel,
        wanted: [bool; 2],
        coverages_at: impl Fn(usize) -> Coverages,
    ) {
        let mode = self.mode;
        let colors = self.colors(start, pixels.len(), wanted);
        for (at, pixel) in pixels.chunks_mut(1).enumerate() {
            let color = |part: usize| colors[part].get(at).copied().unwrap_or(Color::TRANSPARENT);
            let [outline, inside] = coverages_at(at);
            let parts = [(color(0), outline), (color(1), inside)];
            match mode {
                Mode::Normal => blend::paint_covered(pixel, parts),
                Mode::Xor => blend::xor(&mut pixel[0], blend::on_black(parts)),
            }
        }
    }

    /// Shades a span for the outline and for the inside. One that is not wanted gets an empty
    /// slice.
    fn colors(&mut self, start: Pixel, count: usize, wanted: [bool; 2]) -> [&[Color]; 2] {
        let [outline, inside] = &mut self.buffers;
        [(0, outline), (1, inside)].map(|(part, buffer)| match wanted[part] {
            true => shaded(&self.shaders[part], start, count, buffer),
            false => &[],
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

fn shaded<'b>(
    shader: &Shader<'_>,
    start: Pixel,
    count: usize,
    buffer: &'b mut Buffer,
) -> &'b [Color] {
    if buffer.colors.len() < count {
        buffer.colors.resize(count.next_multiple_of(64), Color::TRANSPARENT);
    }
    let span = shader.source_row(start.y).map(|row| (row, start.x, count));
    if std::mem::replace(&mut buffer.span, span) != span || span.is_none() {
        shader.shade(start, &mut buffer.colors[..count]);
    }
    &buffer.colors[..count]
}
