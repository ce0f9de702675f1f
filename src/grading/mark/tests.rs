//! Checks, by counting copied items, that a monitored script has the complexity of a plain one.

use std::ops::ControlFlow;

use crate::grading::{Key, MarkOptions};
use crate::inspect::{Move, Stepper, Subject, TraceOptions};
use crate::lang::value::COPIED_ITEMS;
use crate::{RenderOptions, Script, Source};

/// Ways to grow the list `xs` through a function, none of which copies it in a plain run.
const GROWTHS: [&str; 9] = [
    "xs = push(xs, i)",
    "xs = plus(xs, i)",
    "xs = wrap(xs, i)",
    "xs, last = both(xs, i)",
    "nested = deepen(nested, i); xs += [i]",
    "nested.a.b.c = push(nested.a.b.c, i)",
    "rows[i % 1] = plus(rows[i % 1], i)",
    "nested = through(nested, i)",
    "rows = second(rows, i)",
];

fn script(growth: &str, length: usize) -> Script {
    let body = format!(
        "let xs = [], rows = [[], []], last = 0, nested = (a: (b: (c: []))); for i in 1 to n {{ {growth} }}"
    );
    let text = format!(
        "canvas 1, 1
        def push(list, item) {{ list += [item]; return list }}
        def plus(list, item) {{ return list + [item] }}
        def wrap(list, item) {{ let own = 0; return plus(list, item) }}
        def both(list, item) {{ list += [item]; return list, item }}
        def deepen(record, item) {{ record.a.b.c += [item]; return record }}
        def through(record, item) {{ record.a.b.c = push(record.a.b.c, item); return record }}
        def second(lists, item) {{ lists[1] = wrap(lists[1], item); return lists }}
        def f(n) {{ {body}; return len(xs) }}
        let n = {length}
        {body}
        f(n)"
    );
    Script::compile(Source::new("test.scan", text)).unwrap()
}

fn mark(script: &Script) {
    let options = MarkOptions { function: Some("f".into()), ..MarkOptions::default() };
    assert!(Key::new(script, &options).unwrap().mark(script.clone()).passed());
}

fn trace(script: &Script) {
    let show = vec!["i".to_owned()];
    let options = TraceOptions { subject: Subject::Variables, show, ..TraceOptions::default() };
    script.trace(&options, |_| ControlFlow::Continue(())).unwrap();
}

fn render(script: &Script) {
    script.render(&RenderOptions::default(), |_| {}).unwrap();
}

fn debug(script: &Script) {
    Stepper::new(script, &RenderOptions::default()).unwrap().go(&[Move::Start]).unwrap();
}

#[test]
fn a_growing_list_is_not_copied_under_the_marker_the_tracer_or_the_debugger() {
    for (name, run) in [("mark", mark as fn(&Script)), ("trace", trace), ("debug", debug)] {
        let copied = |growth, length| {
            COPIED_ITEMS.set(0);
            run(&script(growth, length));
            COPIED_ITEMS.get()
        };
        for growth in GROWTHS {
            assert_eq!(copied(growth, 400), copied(growth, 200), "{name}: {growth}");
        }
        let shared = "let old = xs; xs = push(xs, i)";
        assert!(copied(shared, 400) > 3 * copied(shared, 200), "{name}");
    }
}

#[test]
fn a_growing_item_or_field_is_not_copied_in_a_plain_run() {
    let copied = |growth, length| {
        COPIED_ITEMS.set(0);
        render(&script(growth, length));
        COPIED_ITEMS.get()
    };
    for growth in GROWTHS {
        assert_eq!(copied(growth, 400), copied(growth, 200), "{growth}");
    }
}

#[test]
fn the_debugger_shows_a_long_global_list_during_the_call_that_it_was_moved_into() {
    let text =
        "def push(list) { list += [1]; return list }\nlet stack = [7] * 500\nstack = push(stack)";
    let script = Script::compile(Source::new("test.scan", text)).unwrap();
    let mut stepper = Stepper::new(&script, &RenderOptions::default()).unwrap();
    stepper.go(&[Move::Start]).unwrap();
    let mut shown = Vec::new();
    while shown.len() < 3 {
        let state = stepper.go(&[Move::NextLine]).unwrap().unwrap().state;
        let stack = state.variables.iter().find(|it| it.name == "stack");
        if stack.is_some() || !shown.is_empty() {
            shown.push((state.calls.len(), stack.unwrap().value.clone()));
        }
    }
    let before = shown[0].1.clone();
    assert!(before.starts_with("[7, 7, 7"));
    assert_eq!(shown, [0, 1, 1].map(|depth| (depth, before.clone())));
}
