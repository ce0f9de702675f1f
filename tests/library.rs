//! The library as another crate sees it. This also runs with `--no-default-features`.

use std::io::{self, Cursor, ErrorKind, Write};
use std::ops::ControlFlow;
use std::panic::{RefUnwindSafe, UnwindSafe};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicU64, Ordering::Relaxed};
use std::time::Duration;

use scanlang::grading::{self, CompareOptions, Drawing, Key, MarkOptions, compare};
use scanlang::inspect::{
    Event, IdealOptions, Mark, Moment, Move, Painters, Row, Stepper, Table, TraceOptions, Value,
};
use scanlang::raster::{Pixel, Point};
use scanlang::{
    AnimationEncoder, Color, DiagnosticKind, Format, Frame, Host, Picture, RenderOptions, Report,
    Script, Source,
};

const LINE: &str = "canvas 10, 7\nline (1, 1) to (8, 5)";
const LINE_PIXELS: [(u32, u32); 8] =
    [(1, 1), (2, 2), (3, 2), (4, 3), (5, 3), (6, 4), (7, 4), (8, 5)];

fn compile(text: &str) -> Script {
    Script::compile(Source::new("test.scan", text)).unwrap()
}

fn render(text: &str, frame: u32) -> Frame {
    let mut options = RenderOptions::default();
    options.frame = frame;
    compile(text).render(&options, |_| {}).unwrap()
}

fn ink(picture: &Picture) -> Vec<(u32, u32)> {
    let cells = (0..picture.width()).flat_map(|x| (0..picture.height()).map(move |y| (x, y)));
    cells.filter(|&(x, y)| picture.get(x, y) != Some(Color::rgb(255, 255, 255))).collect()
}

fn tables(text: &str, line: Option<usize>) -> Vec<(Table, Vec<Row>)> {
    let (mut options, mut tables) = (TraceOptions::default(), Vec::<(_, Vec<_>)>::new());
    options.line = line;
    let keep = |event| {
        match event {
            Event::Table(table) => tables.push((table, Vec::new())),
            Event::Row(row) => tables.last_mut().unwrap().1.push(row),
            _ => {}
        }
        ControlFlow::Continue(())
    };
    compile(text).trace(&options, keep).unwrap();
    tables
}

fn message(report: &Report) -> &str {
    report.diagnostics().last().unwrap().message()
}

/// The errors of rendering, tracing, finding the painters and stepping, each with fresh options.
fn errors(text: &str, options: impl Fn() -> RenderOptions) -> [Report; 4] {
    let (script, mut tracing) = (compile(text), TraceOptions::default());
    [
        script.render(&options(), |_| {}).err(),
        {
            tracing.render = options();
            script.trace(&tracing, |_| ControlFlow::Continue(())).err()
        },
        script.painters(&options()).err(),
        Stepper::new(&script, &options()).err(),
    ]
    .map(Option::unwrap)
}

fn hosted(host: Arc<dyn Host>, time_limit: Option<Duration>) -> RenderOptions {
    let mut options = RenderOptions::default();
    (options.host, options.time_limit) = (Some(host), time_limit);
    options
}

#[test]
fn a_picture_saves_itself() {
    let picture = render("canvas 2, 1; point (1, 0) color red", 0).picture;
    let encoded = |format| {
        let mut file = Vec::new();
        picture.encode(format, &mut file).map(|()| file).unwrap()
    };
    let mut decoder = png::Decoder::new(Cursor::new(encoded(Format::Png)));
    decoder.set_transformations(png::Transformations::ALPHA);
    let mut pixels = [0; 8];
    decoder.read_info().unwrap().next_frame(&mut pixels).unwrap();
    assert_eq!(pixels, [255, 255, 255, 255, 255, 0, 0, 255]);
    assert_eq!(encoded(Format::Ppm), b"P6\n2 1\n255\n\xff\xff\xff\xff\0\0");
    assert!(encoded(Format::Txt).starts_with(b".#\n"));
    assert!(encoded(Format::Gif).starts_with(b"GIF89a\x02\0\x01\0"));
    assert!(picture.encode(Format::Png, &mut [0; 9].as_mut_slice()).is_err());
}

#[test]
fn an_animation_takes_exactly_its_frames() {
    let text = "canvas 3, 1; animate 2; point (frame, 0)";
    let (animation, mut file) = (render(text, 0).animation.unwrap(), Vec::new());
    let refusal = AnimationEncoder::new(Format::Bmp, animation, &mut file).err().unwrap();
    assert_eq!(refusal.kind(), ErrorKind::InvalidInput);
    assert!(AnimationEncoder::new(Format::Gif, animation, &mut file).unwrap().finish().is_err());

    let mut encoder = AnimationEncoder::new(Format::Png, animation, &mut file).unwrap();
    encoder.add(&render(text, 0).picture).unwrap();
    assert!(encoder.add(&render(LINE, 0).picture).is_err());
    encoder.add(&render(text, 1).picture).unwrap();
    assert!(encoder.add(&render(text, 1).picture).is_err());
    encoder.finish().unwrap();
    let reader = png::Decoder::new(Cursor::new(file)).read_info().unwrap();
    assert_eq!(reader.info().animation_control.unwrap().num_frames, 2);
}

/// A disk that is full for one write.
struct FailsOnce(bool);

impl Write for FailsOnce {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        if std::mem::take(&mut self.0) {
            Err(ErrorKind::StorageFull.into())
        } else {
            Ok(bytes.len())
        }
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

#[test]
fn an_animation_that_lost_a_frame_does_not_end_well() {
    let frame = render("canvas 3, 1; animate 2", 0);
    for format in [Format::Png, Format::Gif] {
        let mut disk = FailsOnce(true);
        let mut encoder =
            AnimationEncoder::new(format, frame.animation.unwrap(), &mut disk).unwrap();
        assert_eq!(encoder.add(&frame.picture).unwrap_err().kind(), ErrorKind::StorageFull);
        assert!(encoder.add(&frame.picture).is_err());
        assert!(encoder.finish().is_err());
    }
}

#[test]
fn a_trace_has_the_textbooks_numbers() {
    let [(table, rows)] = &tables(LINE, None)[..] else { panic!() };
    assert_eq!((table.line, &*table.statement, table.algorithm), (2, "line", "bresenham"));
    assert_eq!(&LINE[table.range.clone()], "line (1, 1) to (8, 5)");
    let first = table.setup.iter().find(|given| given.name == "p0").unwrap();
    assert_eq!(first.to_string(), "p₀ = 2dy − dx = 1");
    // dx = 7 and dy = 4, so p gains 8, or -6 after a step in y.
    let p = table.columns.iter().position(|name| name == "p").unwrap();
    let decisions: Vec<_> = rows[1..].iter().map(|row| row.cells[p].clone()).collect();
    assert_eq!(decisions, [1, -5, 3, -3, 5, -1, 7].map(Value::Whole));
    let (chosen, rejected) = (Some(Pixel::new(3, 2)), Some(Pixel::new(3, 3)));
    assert_eq!((rows[2].chosen, rows[2].rejected), (chosen, rejected));
}

#[test]
fn a_trace_can_keep_to_a_line_and_includes_calls() {
    let text = "circle (9, 9) radius 3\nlet l = liang_barsky((0, 0), (9, 9), (1, 1), (5, 5))";
    let words = |line| tables(text, line).into_iter().map(|it| it.0.statement).collect::<Vec<_>>();
    assert_eq!(words(None), ["circle", "liang_barsky"]);
    assert_eq!(words(Some(2)), ["liang_barsky"]);
}

#[test]
fn a_trace_plots_what_is_drawn_and_then_ends_the_statement() {
    let (mut pixels, mut ends) = (Vec::new(), Vec::new());
    let keep = |event| {
        match event {
            Event::Plot { y, xs, .. } => pixels.extend(xs.map(|x| (x as u32, y as u32))),
            Event::End => ends.push(pixels.len()),
            _ => {}
        }
        ControlFlow::Continue(())
    };
    compile(LINE).trace(&TraceOptions::default(), keep).unwrap();
    assert_eq!((pixels, ends), (LINE_PIXELS.into(), vec![8]));
}

#[test]
fn an_endless_trace_ends_when_its_reader_has_seen_enough() {
    for text in [
        "line (-1000000000, 0) to (1000000000, 7)",
        "while true { let l = liang_barsky((0, 0), (9, 9), (1, 1), (5, 5)) }",
    ] {
        let mut seen = 0;
        let count = |_| {
            seen += 1;
            if seen < 50 { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
        };
        compile(text).trace(&TraceOptions::default(), count).unwrap();
        assert_eq!(seen, 50);
    }
}

#[test]
fn stepping_gains_and_loses_a_pixel_at_a_time_with_the_row_of_the_trace() {
    let (table, rows) = tables(LINE, None).remove(0);
    let mut stepper = Stepper::new(&compile(LINE), &RenderOptions::default()).unwrap();
    assert_eq!(ink(&stepper.go(&[Move::Start]).unwrap().unwrap().picture), []);
    let forwards = (1..=8).map(|count| (Move::NextStep, count));
    for (next, count) in forwards.chain((1..8).rev().map(|count| (Move::PreviousStep, count))) {
        let moment = stepper.go(&[next]).unwrap().unwrap();
        assert_eq!(ink(&moment.picture), LINE_PIXELS[..count]);
        assert_eq!(moment.is_last(), count == 8);
        let working = moment.progress.unwrap().working.unwrap();
        assert_eq!((working.table(), working.row()), (&table, &rows[count - 1]));
        assert_eq!(working.neighbors(), (&rows[..count - 1], &rows[count..]));
    }
    assert!(stepper.go(&[Move::Play(f64::NAN), Move::Play(-1.0)]).unwrap().is_none());
    let plays = [Move::NextShape, Move::Play(f64::INFINITY)];
    assert!(stepper.go(&plays).unwrap().unwrap().is_last());
}

#[test]
fn a_pixel_names_its_last_painter_and_its_own_coordinates() {
    let text =
        "canvas 5, 4 origin bottomleft\nline (0, 0) to (4, 0) using dda\nline (2, 0) to (2, 2)";
    let painters = compile(text).painters(&RenderOptions::default()).unwrap();
    let at = |column, row| painters.at(column, row).map(|it| (it.line, it.algorithm));
    assert_eq!([at(1, 3), at(2, 3)], [Some((2, "dda")), Some((3, "bresenham"))]);
    assert_eq!([at(0, 0), at(5, 2), at(u32::MAX, u32::MAX)], [None; 3]);
    assert_eq!(render(text, 0).pixel_at(1, 3), Pixel::new(1, 0));
}

#[test]
fn painters_and_ideal_shapes_can_stop_short_of_an_error() {
    let script =
        compile("canvas 9, 9\npoint (1, 1)\nline (1, 1) to (4, 1)\npoint (9, 9); assert false");
    let options = RenderOptions::default();
    let line_after = |shapes| Some(script.painters_after(&options, shapes).unwrap().at(1, 1)?.line);
    assert_eq!([0, 1, 2].map(line_after), [None, Some(2), Some(3)]);

    let (mut ideal, mut marks) =
        (IdealOptions::between(Pixel::new(0, 0), Pixel::new(8, 8)), vec![]);
    assert!(script.ideal_shapes(&options, ideal, |_| ControlFlow::Continue(())).is_err());
    script.ideal_shapes(&options, ideal, |_| ControlFlow::Break(())).unwrap();
    ideal.shapes = 1;
    let keep = |mark| {
        marks.push(mark);
        ControlFlow::Continue(())
    };
    script.ideal_shapes(&options, ideal, keep).unwrap();
    assert_eq!(marks, [Mark::Dot(Point::new(1.0, 1.0))]);
}

#[test]
fn a_scripts_own_error_comes_through_every_door() {
    for report in errors("point (1, 1); assert false, \"mine\"", RenderOptions::default) {
        assert_eq!(message(&report), "assertion failed: mine");
    }
}

#[test]
fn another_thread_cancels_any_run() {
    let soon_cancelled = || {
        let stop = Arc::new(AtomicBool::new(false));
        let options = hosted(stop.clone(), None);
        std::thread::spawn(move || {
            std::thread::sleep(Duration::from_millis(20));
            stop.store(true, Relaxed);
        });
        options
    };
    for report in errors("while true { point (1, 1) }", soon_cancelled) {
        assert_eq!(message(&report), "the run was cancelled");
    }
}

#[test]
fn a_cancelled_stepper_stays_so() {
    let stop = Arc::new(AtomicBool::new(false));
    let mut stepper = Stepper::new(&compile(LINE), &hosted(stop.clone(), None)).unwrap();
    for is_set in [true, false] {
        stop.store(is_set, Relaxed);
        assert_eq!(message(&stepper.go(&[Move::Start]).unwrap_err()), "the run was cancelled");
    }
}

/// A clock that gains this many seconds whenever it is read.
struct Hasty(u64, AtomicU64);

impl Host for Hasty {
    fn now(&self) -> Option<Duration> {
        Some(Duration::from_secs(self.1.fetch_add(self.0, Relaxed)))
    }
}

#[test]
fn the_time_limit_goes_by_the_hosts_clock() {
    let hasty = || hosted(Arc::new(Hasty(1000, 0.into())), Some(Duration::from_secs(3600)));
    for report in errors("while true { }", hasty) {
        assert_eq!(message(&report), "the script ran past its time limit of 3600 s");
    }
    let stopped = hosted(Arc::new(Hasty(0, 0.into())), Some(Duration::from_nanos(1)));
    assert!(compile("for i in 1 to 1000000 { }").render(&stopped, |_| {}).is_ok());
}

/// A key with three cases, which paint 1, 3 and 6 pixels.
const SPAN_KEY: &str =
    "canvas 9, 3\ndef span(n) { line (0, 1) to (n, 1) }\nspan(5); span(0); span(2)";

fn span_key(render: RenderOptions) -> Key {
    let mut options = MarkOptions::default();
    options.function = Some("span".into());
    options.panels = true;
    options.render = render;
    Key::new(&compile(SPAN_KEY), &options).unwrap()
}

#[test]
fn a_right_function_passes_every_case_on_another_thread() {
    let key = span_key(RenderOptions::default());
    let submission = compile("def span(n) { for x in 0 to n { point (x, 1) } }");
    let verdict = std::thread::scope(|scope| scope.spawn(|| key.mark(submission)).join().unwrap());
    assert_eq!((verdict.passed(), verdict.cases_passed, verdict.cases), (true, 3, 3));
    assert!(verdict.reason.is_empty() && verdict.failed_case.is_none() && verdict.panels.is_none());
}

#[test]
fn a_wrong_function_gets_its_smallest_failing_case_with_a_reason_and_panels() {
    let submission = compile("def span(n) {\n  point (0, 1)\n  point (n, 1)\n}");
    let verdict = span_key(RenderOptions::default()).mark(submission);
    assert_eq!((verdict.passed(), verdict.cases_passed), (false, 1));
    assert_eq!(verdict.failed_case.as_deref(), Some("span(2)"));
    let last_pixel = "its last pixel, (2, 1), is from line 3: point (n, 1)";
    assert_eq!(verdict.reason[..3], ["span(2) misses (1, 1)", last_pixel, "  with n = 2"]);
    let count = "in the cases with wrong pixels, it gets 4 of the 9 expected pixels right";
    assert_eq!(verdict.reason.last().unwrap(), count);
    assert!(verdict.panels.unwrap().as_rgba().chunks(4).any(|it| it == [255, 0, 64, 255]));
}

#[test]
fn a_submission_that_cannot_be_run_fails_every_case_with_the_reason() {
    let key = span_key(RenderOptions::default());
    let verdict = key.reject(Script::compile(Source::new("a", "color gren")).unwrap_err().into());
    assert_eq!((verdict.cases_passed, verdict.cases), (0, 3));
    assert!(verdict.reason[0].starts_with("it has an error on line 1: "));
    assert_eq!(verdict.error.unwrap().portable_hint(), Some("did you mean `green`?"));
    assert_eq!(key.mark(render(LINE, 0).picture).reason, ["it is not a script"]);
}

#[test]
fn marking_obeys_the_hosts_clock_and_its_cancellation() {
    let stop = Arc::new(AtomicBool::new(false));
    let key = span_key(hosted(stop.clone(), None));
    stop.store(true, Relaxed);
    assert_eq!(key.mark(compile("def span(n) { }")).reason, ["the marking was cancelled"]);

    let mut options = MarkOptions::default();
    options.render = hosted(Arc::new(Hasty(1, 0.into())), Some(Duration::from_secs(100)));
    let verdict = Key::new(&compile(LINE), &options).unwrap().mark(compile("while true { }"));
    assert_eq!(
        verdict.reason,
        ["it has an error on line 1: the script ran past its time limit of 100 s"]
    );
    assert_eq!(verdict.error.unwrap().kind(), DiagnosticKind::TimeLimit);
}

#[test]
fn a_whole_picture_is_marked_as_a_picture_a_file_or_a_script() {
    let mut options = MarkOptions::default();
    let key = Key::new(&compile(LINE), &options).unwrap();
    assert!(key.mark(render(LINE, 0).picture).passed());
    let listed = Drawing::read("out.txt", &b"1 1\n2 2\n3 2\n4 3\n5 3\n6 4\n7 4\n"[..]).unwrap();
    let missing = "it misses (8, 5)";
    assert_eq!(key.mark(listed).reason, [missing, "it gets 7 of the 8 expected pixels right"]);
    assert_eq!(key.mark(compile(LINE)).reason, ["it uses `line` on line 2, which is not allowed"]);
    options.allow.push("line".into());
    assert!(Key::new(&compile(LINE), &options).unwrap().mark(compile(LINE)).passed());
}

#[test]
fn a_blank_key_or_an_unknown_allowed_word_is_refused() {
    let mut options = MarkOptions::default();
    let blank = Key::new(&compile("canvas 3, 3"), &options).unwrap_err();
    assert!(matches!(blank, grading::Error::BlankKey(name) if name == "test.scan"));
    options.allow.push("lime".into());
    let unknown = Key::new(&compile(LINE), &options).unwrap_err();
    assert_eq!(unknown.to_string(), "`lime` cannot be allowed");
}

#[test]
fn two_pictures_are_compared_by_colour_or_by_shape() {
    let pictures =
        || [LINE, "canvas 10, 7; line (1, 1) to (8, 5) color red"].map(|it| render(it, 0));
    let mut options = CompareOptions::default();
    let [black, red] = pictures();
    let by_color = compare(black.picture, red.picture, &options).unwrap();
    assert!(!by_color.is_same() && by_color.panels().is_none());
    assert_eq!(by_color.differing_pixels(), Some(8));
    assert_eq!(by_color.first_pixel(), Some(Pixel::new(1, 1)));
    assert_eq!(by_color.describe()[2..], ["  A  black", "  B  red"]);

    options.shape_only = true;
    let [black, red] = pictures();
    let by_shape = compare(black.picture, red.picture, &options).unwrap();
    assert!(by_shape.is_same());
    assert_eq!(by_shape.describe(), ["no difference in 10 by 7 pixels"]);
}

#[test]
fn a_listed_pixel_far_out_of_range_is_an_error() {
    let listed = |x| vec![Pixel::new(x, 0)];
    let error = compare(listed(i64::MIN), listed(0), &CompareOptions::default()).unwrap_err();
    assert!(error.to_string().ends_with("is out of range"));
    assert!(
        !compare(listed(i32::MIN.into()), listed(0), &CompareOptions::default()).unwrap().is_same()
    );
}

/// The types cross threads and panics, or this does not compile.
const _: () = {
    const fn shared<T: Send + Sync + UnwindSafe + RefUnwindSafe>() {}
    shared::<(Script, RenderOptions, Frame, Report, Source, Stepper)>();
    shared::<(TraceOptions, Event, Moment, Painters)>();
    shared::<(MarkOptions, grading::Verdict, CompareOptions, grading::Comparison)>();
};
