//! Times one library drawing one scene onto a new white picture, and prints the time in ms.

use std::time::{Duration, Instant};
use std::{env, fs};

use image::{Rgba, RgbaImage};
use imageproc::drawing;
use imageproc::point::Point;
use scanlang::{RenderOptions, Script, Source};
use tiny_skia::{FillRule, Paint, PathBuilder, Pixmap, Stroke, Transform};

const WIDTH: u32 = 1920;
const HEIGHT: u32 = 1080;

fn main() {
    let arguments: Vec<String> = env::args().skip(1).collect();
    let [library, kind, script, shapes, picture] = &arguments[..] else {
        panic!("usage: libraries LIBRARY KIND SCRIPT SHAPES PICTURE");
    };
    // Each line is red, green, blue, and then the shape's numbers.
    let numbers = |line: &str| line.split(' ').map(|number| number.parse().unwrap()).collect();
    let shapes: Vec<Vec<i32>> = fs::read_to_string(shapes).unwrap().lines().map(numbers).collect();
    let script = Script::compile(Source::new("", fs::read_to_string(script).unwrap())).unwrap();
    let draw = || match library.as_str() {
        "scan" => {
            let (frame, time) = timed(|| script.render(&RenderOptions::default(), |_| {}).unwrap());
            (frame.picture.as_rgba().to_vec(), time)
        }
        "imageproc" => timed(|| with_imageproc(kind, &shapes)),
        _ => timed(|| with_tiny_skia(kind, &shapes)),
    };

    // The first run warms up, and gives the picture.
    let mut ppm = format!("P6 {WIDTH} {HEIGHT} 255\n").into_bytes();
    ppm.extend(draw().0.chunks(4).flat_map(|rgba| &rgba[..3]));
    fs::write(picture, ppm).unwrap();
    println!("{}", draw().1.as_secs_f64() * 1000.0);
}

fn timed<T>(work: impl FnOnce() -> T) -> (T, Duration) {
    let start = Instant::now();
    (std::hint::black_box(work()), start.elapsed())
}

fn with_imageproc(kind: &str, shapes: &[Vec<i32>]) -> Vec<u8> {
    let mut image = RgbaImage::from_pixel(WIDTH, HEIGHT, Rgba([255; 4]));
    for shape in shapes {
        let color = Rgba([shape[0] as u8, shape[1] as u8, shape[2] as u8, 255]);
        match (kind, &shape[3..]) {
            ("line", &[x0, y0, x1, y1]) => {
                drawing::draw_line_segment_mut(
                    &mut image,
                    (x0 as f32, y0 as f32),
                    (x1 as f32, y1 as f32),
                    color,
                );
            }
            ("circle", &[x, y, radius]) => {
                drawing::draw_hollow_circle_mut(&mut image, (x, y), radius, color)
            }
            ("disc", &[x, y, radius]) => {
                drawing::draw_filled_circle_mut(&mut image, (x, y), radius, color)
            }
            (_, corners) => {
                let corners = [0, 2, 4].map(|at| Point::new(corners[at], corners[at + 1]));
                // imageproc refuses a polygon whose ends meet.
                if corners[0] != corners[2] {
                    drawing::draw_polygon_mut(&mut image, &corners, color);
                }
            }
        }
    }
    image.into_raw()
}

fn with_tiny_skia(kind: &str, shapes: &[Vec<i32>]) -> Vec<u8> {
    let mut pixmap = Pixmap::new(WIDTH, HEIGHT).unwrap();
    pixmap.fill(tiny_skia::Color::WHITE);
    let mut paint = Paint { anti_alias: false, ..Paint::default() };
    let hairline = Stroke { width: 0.0, ..Stroke::default() };
    for shape in shapes {
        paint.set_color_rgba8(shape[0] as u8, shape[1] as u8, shape[2] as u8, 255);
        // tiny-skia's pixel centres lie on the halves.
        let at = |index: usize| shape[3 + index] as f32 + 0.5;
        let mut path = PathBuilder::new();
        if let [_, _, radius] = shape[3..] {
            path.push_circle(at(0), at(1), radius as f32);
        } else {
            path.move_to(at(0), at(1));
            (2..shape.len() - 3)
                .step_by(2)
                .for_each(|index| path.line_to(at(index), at(index + 1)));
        }
        match (kind, path.finish()) {
            ("line" | "circle", Some(path)) => {
                pixmap.stroke_path(&path, &paint, &hairline, Transform::identity(), None)
            }
            (_, Some(path)) => {
                pixmap.fill_path(&path, &paint, FillRule::Winding, Transform::identity(), None)
            }
            (_, None) => {}
        }
    }
    pixmap.take()
}
