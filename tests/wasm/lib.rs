//! What must hold in WebAssembly, which has no threads, no clock, no files and a small stack.

use std::io::Cursor;
use std::ops::ControlFlow;
use std::sync::Arc;
use std::sync::atomic::{AtomicU32, Ordering::Relaxed};
use std::time::Duration;

use scanlang::inspect::{Event, Move, Stepper, TraceOptions};
use scanlang::{Format, Host, RenderOptions, Report, Script, Source};

/// The name, text and expected picture of each.
const EXAMPLES: &[(&str, &str, &[u8])] = include!(concat!(env!("OUT_DIR"), "/examples.rs"));

#[link(wasm_import_module = "host")]
unsafe extern "C" {
    safe fn milliseconds() -> f64;
    safe fn log(start: *const u8, length: usize);
}

struct Clock;

impl Host for Clock {
    fn now(&self) -> Option<Duration> {
        Some(Duration::from_secs_f64(milliseconds() / 1000.0))
    }
}

/// Cancels once it has been asked a hundred times.
struct Impatient(AtomicU32);

impl Host for Impatient {
    fn is_cancelled(&self) -> bool {
        self.0.fetch_add(1, Relaxed) > 100
    }
}

#[unsafe(no_mangle)]
extern "C" fn check() {
    std::panic::set_hook(Box::new(|panic| say(&panic.to_string())));
    let checks: [(&str, fn()); 4] = [
        ("the examples give their pixels, also as PNG", examples),
        ("long work meets the time limit, and can be cancelled", halting),
        ("a line can be traced, stepped through and asked about", inspecting),
        ("the deepest scripts fit the stack", nesting),
    ];
    for (claim, check) in checks {
        check();
        say(&format!("ok: {claim}"));
    }
}

fn say(text: &str) {
    log(text.as_ptr(), text.len());
}

fn compile(text: &str) -> Result<Script, Report> {
    Script::compile(Source::new("check.scan", text))
}

/// The first frame of a PNG, as RGBA.
fn decoded(file: &[u8]) -> Vec<u8> {
    let mut decoder = png::Decoder::new(Cursor::new(file));
    decoder.set_transformations(png::Transformations::ALPHA);
    let mut reader = decoder.read_info().unwrap();
    let mut bytes = vec![0; reader.output_buffer_size().unwrap()];
    reader.next_frame(&mut bytes).unwrap();
    bytes
}

fn examples() {
    assert!(EXAMPLES.len() > 20);
    for (name, text, expected) in EXAMPLES {
        let frame = compile(text).unwrap().render(&RenderOptions::default(), |_| {}).unwrap();
        let mut png = Vec::new();
        frame.picture.encode(Format::Png, &mut png).unwrap();
        assert!(frame.picture.as_rgba() == decoded(expected), "{name} has other pixels");
        assert!(frame.picture.as_rgba() == decoded(&png), "{name} is encoded wrongly");
    }
}

fn halting() {
    for text in [
        "while true { }",
        "let xs = [1]; while true { xs[0] += 1 }",
        "while true { line (0, 0) to (600, 400) }",
        "ccurve (200, 200) to (400, 200) depth 24 width 3 antialias on",
    ] {
        let (script, mut options) = (compile(text).unwrap(), RenderOptions::default());
        options.time_limit = Some(Duration::from_millis(50));
        let hosts: [(fn() -> Arc<dyn Host>, &str); 2] = [
            (|| Arc::new(Clock), "the script ran past its time limit of 0.05 s"),
            (|| Arc::new(Impatient(AtomicU32::new(0))), "the run was cancelled"),
        ];
        for (host, message) in hosts {
            options.host = Some(host());
            let rendered = script.render(&options, |_| {}).unwrap_err();
            let mut tracing = TraceOptions::default();
            options.host = Some(host());
            tracing.render = options.clone();
            let traced = script.trace(&tracing, |_| ControlFlow::Continue(())).unwrap_err();
            options.host = Some(host());
            let stepped = Stepper::new(&script, &options).and_then(|mut it| it.go(&[]));
            for report in [rendered, traced, stepped.unwrap_err()] {
                assert_eq!(report.diagnostics().last().unwrap().message(), message, "{text}");
            }
        }
    }
}

fn inspecting() {
    let script = compile("canvas 10, 7\nline (1, 1) to (8, 5)").unwrap();
    let (options, mut rows) = (RenderOptions::default(), Vec::new());
    let note = |event| {
        if let Event::Row(row) = event {
            rows.push(row.chosen.unwrap().y);
        }
        ControlFlow::Continue(())
    };
    script.trace(&TraceOptions::default(), note).unwrap();
    assert_eq!(rows, [1, 2, 2, 3, 3, 4, 4, 5]);

    let moment = Stepper::new(&script, &options).unwrap().go(&[Move::PreviousStep]).unwrap();
    let picture = moment.unwrap().picture;
    assert_eq!([picture.get(7, 4), picture.get(8, 5)], [picture.get(1, 1), picture.get(0, 0)]);
    assert_ne!(picture.get(1, 1), picture.get(0, 0));
    assert_eq!(script.painters(&options).unwrap().at(8, 5).unwrap().line, 2);
}

/// Each kind of nesting, alone and inside blocks, from well within the limit of 200 to far past it.
fn nesting() {
    let kinds = [
        ("(", "1", ")"),
        ("[", "1", "]"),
        ("abs(", "1", ")"),
        ("(1 + ", "1", ")"),
        ("[0][", "0", "]"),
        ("- ", "1", ""),
        ("not ", "true", ""),
        ("1 ^ ", "1", ""),
        ("", "1", " + 1"),
        ("", "true", " and true"),
    ];
    for depth in [50, 99, 100, 198, 199, 200, 201, 5000] {
        let nest = |open: &str, inner: &str, close: &str, depth| {
            format!("{}{inner}{}", open.repeat(depth), close.repeat(depth))
        };
        let mut scripts = Vec::new();
        for (open, inner, close) in kinds {
            let line = format!("print {}", nest(open, inner, close, depth));
            scripts.extend([nest("if true {", &line, "}", depth), line]);
        }
        for open in ["group {", "for i in 1 to 1 {", "if false { } else {"] {
            scripts.push(nest(open, "point (1, 1)", "}", depth));
        }
        // The deepest operators that fit, in the deepest brackets and blocks.
        let operators = nest("(", &nest("- ", "1", "", depth), ")", depth / 2);
        scripts.push(nest("group {", &format!("print {operators}"), "}", depth / 2));
        for text in scripts {
            match compile(&text).and_then(|it| it.render(&RenderOptions::default(), |_| {})) {
                Ok(_) => assert!(scanlang::format(&Source::new("", &text)).is_ok()),
                Err(report) => {
                    assert!(depth > 50 && report.to_string().contains("200"), "{report}")
                }
            }
            // Explaining a mistake walks the text in a way of its own.
            let broken = text.replacen('1', "1 1", 1).replacen("true}", "true true}", 1) + " @";
            assert!(!compile(&broken).unwrap_err().to_string().is_empty());
        }
    }
}
