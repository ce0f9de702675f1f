//! Differential tests of the handlers against the slow path. An unoptimised script has no threaded
//! code and no `Op::MoveOut`, so it shows what an ordinary one must do.

use std::cell::{Cell, RefCell};
use std::collections::BTreeSet;
use std::path::PathBuf;
use std::{env, fs};

use proptest::collection::vec;
use proptest::prelude::*;
use proptest::test_runner::{RngSeed, TestRunner};

use super::table::NAMES;
use crate::{Color, RenderOptions, Script, Source};

thread_local! {
    /// The names of the fast paths that have succeeded on this thread, if its test has asked to be told.
    static HITS: RefCell<Option<BTreeSet<&'static str>>> = const { RefCell::new(None) };
    /// Whether this thread dispatches as WebAssembly does.
    pub(super) static USES_SWITCH: Cell<bool> = const { Cell::new(false) };
}

pub(super) fn record_hit(fast_path: &'static str) {
    HITS.with_borrow_mut(|hits| hits.as_mut().map(|hits| hits.insert(fast_path)));
}

/// The template of a test script. `work` has locals of the same names as the globals, so a
/// statement can stand in either place.
const PROGRAM: &str = "canvas 12, 12 origin <origin>; point (1, 1)
let a = 2, b = -3.5, k = 1, t = true, c = red, s = \"añb\", p = (3, 4), v = (1, 2, 3), calls = 0
let xs = [5, 1, 4] * 12, ys = [0, 1, 2], g = [[1, 2, 3]] * 3, ps = [p, (0, 0), (5, 5)]
let r = (n: 1, at: p, list: xs), rs = [r, (at: (1, 1), list: [7, 8, 9], n: 2), r]
def same(x) { return x }
def two(x) { return x, 1 }
def three(x, y) { if y == 1 { return x, y }; return [x], x, same(y) }
def four(x, n) { for i in 1 to n { return i, x, [x][0], n * 2 }; return (n, n) }
def dot2(m, n) { let total = 0; for i in 0 to 2 { total += m[i][n] * m[n][i] }; return total }
def nothing(x) { calls += 1; if x == 7 { return 1 } }
def peek(list) { list[0] = 9; return [xs[0]] + list }
def spy(list) { list[0] = 9; return g[0] + list }
def with(list, item) { return list + [item] }
def put(list, at, item) { list[at] = item; return list }
def down(list, n) { if n ‹ 1 { return put(list, <index1>, 0) }; list = down(list, n - 1); return list }
def count(n) { calls += 1; if n ‹ 2 { return n }; return count(n - 1) + count(n - 2) }
def bump(n) { n += late; return n }
let late = same(1)
def work(a, b, k, t, c, s, p, xs, r) {
  let ys = [0, 1, 2], g = [xs, ys, ys]
  <statement>; <statement>; <statement>
  print a, b, k, t, c, s, p, xs, ys, g, r
  return <any>
}
for turn in 1 to 2 {
  <statement>; <statement>; <statement>
  print work(a, b, k, t, c, s, p, xs, r)
}
for turn in 1 to <turns> { <hot>; <hot>; <hot> }
print a, b, k, t, c, s, p, v, calls, xs, ys, g, ps, r, rs";

/// Returns the productions of a nonterminal. The first always terminates. `‹` stands for `<`, and
/// `¦` for `|`.
fn forms(kind: &str) -> &'static str {
    match kind {
        "statement" => {
            "a = <n> | b = <n> | a += <n> | b = b + <n> + <n> | a, b = b, <n> | k = <index> | t = <test>
            | a, b = <point> | a, b = <risky> | a = bump(a) | p = <point> | p += <point> | c = <color> | s += <text> | s = s + <n> + <text> | v = v * <n> - v
            | <change> | <change> | <change> | <change> | <change> | <grow> | <grow> | <draw> | <draw>
            | <loop> | <loop> | <loop> | if <test> { <statement> } else { <statement> }
            | group { let x, y, z = three(<any>, <index>); print x, y, z } | k, r.list, ys[k], b = four(<list>, <end>) | print two(<any>)
            | if <test> { let own = <any>; <statement>; print own } | print <any> | same(<any>) | nothing(<any>)"
        }
        // These stay in the handlers, so that the fuel of an optimised build runs out among them.
        "hot" => {
            "a = (a + turn) % 9 | xs[turn % 9] = g[k][turn % 3] | ps[turn % 3] += rs[k].at | b = len(rs[turn % 3].list)
            | rs[turn % 2].list = g[k] | p = ps[turn % 3] - rs[k].at | if rs[k].at == p { calls += 1 } | a = count(3) + b
            | ps += [ps[turn % 3]]; p = pop(ps) | s += \"abc\"[turn % 3] | g[2] = [ys, xs][turn % 2] | nothing(xs)
            | ps += [p, ps[k]]; p = pop(ps) | ys += [a, turn, b]; a = pop(ys) | b = (x: a, n: 1).x + p.x"
        }
        "turns" => "1 | 2 | 3 | 1 | 2 | 3 | 200",
        "loop" => {
            "for i in <end> to <end> { a += i; <statement> } | for i in <end> to <end> step <step> { print atan2(i, -1); i = <any> }
            | for i in <end> to <end> { for j in i to 2 { b += g[j][k] } } | for i in 0 to 2 step <step> { g[i][0] = i; while i ‹ 2 { i += 1 } }
            | for q in <list> { b += q; xs[1] = q; if <test> { break } } | for x, y in ps { a = x * y; if a > 20 { break } }
            | for row in g { let own = row; if <test> { continue }; g[<index>][0] = own[1] } | for q in <any> { print q }
            | for x, y in <any> { print y } | for q in rs { a = q.n + q.at.x }
            | group { let i = 0; while i ‹ 3 and (<test>) { i += 1; <statement> } }"
        }
        "change" => {
            "xs[<index>] = <n> | ys[<index>] += <n> | g[<index>][<index>] = <n> | g[<index>] = <list> | p.x = <n>
            | p.y *= <n> | r.n -= <n> | r.at += <point> | r.at.y = <n> | r.list[<index>] = <n> | rs[<index>].at.x += <n>
            | rs[<index>] = r | rs[<index>].list[<index>] %= <n> | ps[<index>] = <point> | ps[<index>] /= <n> | c.g = <n>
            | v.z += <n> | ys[k], ys[0] = ys[0], ys[k] | r.list = <list> | xs[5] = <any> | xs[5] += <any> | r.n = r.n + <n>
            | xs = put(xs, <index>, <n>) | xs = down(xs, 3) | xs = peek(xs) | ys, k = two(ys) | g = put(g, <index>, xs)
            | r.list = put(r.list, <index>, <n>) | g[<index>] = with(g[<index>], <n>) | r.list = peek(r.list)
            | for i in 0 to <index1> { xs[i], xs[k] = xs[k], xs[i] } | rs[k], rs[1] = rs[1], rs[k] | ys[k], ys[a] = ys[a], ys[k]
            | g[k], g[2] = g[2], g[0] | ys[k], xs[0] = ys[0], ys[k]
            | rs[<index>].list = down(rs[0].list, 2) | g[k] = put(g[k], 0, g) | g[0] = spy(g[0]) | p.x = bump(p.x)"
        }
        "grow" => {
            "ys += [<n>] | ys += [<n>, <n>]; a = len(ys) | ps += [<point>, p, <point>] | xs += [1, <any>, a, <any>]
            | g += [<list>] | xs += [1, 2, 3, 4, a] | xs = xs + [count(3)] + [a] | xs = with(xs, <n>) | print pop(xs)
            | ys += [a]; b = pop(ys) | g[1] += [<n>] | xs += [ys]; ys[0] += 1 | ys = <list> | xs += [xs[4]]"
        }
        "draw" => {
            "point <point> | point <point> color <color> | point (<index>, <index>) color blue | color <color>
            | point <point> color #00f8 | line (0, 0) to (11, 9) color green; point (<index>, <index>) | translate (1, 0.5)
            | clip (1, 1) to (6, 6) | snap floor | width 2 | scale 2 | group { translate (k, 2); point <point>; c = pixel(<point>) }; point (k, 3) color c | point <any> | point p color <any>"
        }
        "n" => {
            "a | b | k | <number> | <number> | <n> + <n> | <n> - <n> | <n> * <n> | (<n>) / (<n>) | (<n>) % (<number>)
            | (<n>) * (<n>) | -(<n>) | (<n>) ^ 2 | (int(<n>) & 6 ¦ k) | xs[<index>] | g[<index>][<index>] | (<list>)[<index>]
            | (<point>).x | p.y | r.n | rs[<index>].at.y | r.list[<index>] | (v * 2).z | v.y | c.g | len(<list>) | len(s)
            | abs(<n>) | floor(<n>) | round(<n>) | ceil(<n>) | sqrt(abs(<n>)) | min(<n>, <n>) | sin(<n>) | random(0, 9)
            | (<test> ? <n> : <n>) | count(<index>) | dot2(g, <index>) | same(<n>) | same(r).n | <risky>"
        }
        "risky" => {
            "a | (<any>) | a * 1e308 | ln(<n>) | nothing(<n>) | same(<any>)[k] | same(<any>).y | len(same(<any>))
            | same(<any>) + same(<any>) | abs(same(<any>)) | (a + b)[k] | xs[<n>] | rgb(a, b, same(<any>)).r"
        }
        "number" => "1 | 2 | 3 | 7 | -2 | 0.5 | -1.25 | 1e10 | 4294967297",
        "index" => "k | 0 | 1 | 2 | 2 - k | k % 2 | (k + 1) % 3 | floor(abs(<n>)) % 3 | same(k)",
        "index1" => "0 | 1 | 2 | 0 | 1 | 2 | 99",
        "end" => "k | 0 | 2 | -1 | -k | k - 1 | -(k - k) | 1.5 | len(g) % 4",
        "step" => "1 | -1 | 2 | -2 | 0.3 | 1e7 | k",
        "test" => {
            "t | <n> ‹ <n> | <n> ‹= <n> | <n> >= <n> | <n> > <n> | <n> == <n> | <n> != <n> | not (<test>) | same(t)
            | (<test>) and (<test>) | (<test>) or (<test>) | same(<any>) == same(<any>) | <point> != <point>
            | pixel(<point>) == <color> | s[<index>] == \"a\" | g[k] == ys | [t, true][k % 2] | a + b == p | xs[5] == k"
        }
        "point" => {
            "p | (<n>, <n>) | (<index>, <index>) | <point> + <point> | p - (1, 2) | (<point>) * (<n>) | (a + k) * p
            | (<point>) / (<n>) | -p | ps[<index>] | r.at | rs[<index>].at | same(<point>) | round(<point>)"
        }
        "color" => "c | red | black | rgb(<n>, <n>, 200) | pixel((<index>, <index>)) | rgba(blue, 0.5) | transparent",
        "text" => "\"x\" | s[<index>] | fixed(<n>, 1)",
        "list" => "ys | xs | [<n>, <n>, <n>] | g[<index>] | r.list | same(ys) | ys + [<n>]",
        "any" => "a | <n> | <test> | <point> | <color> | <text> | <list> | s | v | r | ps | none",
        "origin" => "topleft | bottomleft | center",
        _ => unreachable!("there is no kind {kind}"),
    }
}

/// Replaces each `<kind>` in a template with one of that kind's forms.
fn expand(template: &str, picks: &mut impl Iterator<Item = u8>, depth: usize) -> String {
    let Some((before, (kind, after))) =
        template.split_once('<').and_then(|(before, rest)| Some((before, rest.split_once('>')?)))
    else {
        return template.to_owned();
    };
    let forms: Vec<_> = forms(kind).split('|').map(str::trim).collect();
    let pick = picks.next().filter(|_| depth < 5).map_or(0, usize::from) % forms.len();
    format!("{before}{}{}", expand(forms[pick], picks, depth + 1), expand(after, picks, depth))
}

/// Returns what a run prints, and its pixels and warnings or else its error.
fn outcome(script: &Script) -> (String, Result<(Vec<Color>, String), String>) {
    let mut printed = String::new();
    let rendered = script.render(&RenderOptions::default(), |line| printed += &format!("{line}\n"));
    let result =
        rendered.map(|frame| (frame.picture.pixels().to_vec(), format!("{:?}", frame.warnings)));
    (printed, result.map_err(|report| report.to_string()))
}

/// With `SCAN_SAVE_SCRIPTS=FOLDER`, this also saves its scripts, for an optimised build to run.
#[test]
fn every_fast_path_runs_and_agrees_with_the_slow_path() {
    let rng_seed = RngSeed::Fixed(1965);
    let config =
        ProptestConfig { cases: 600, rng_seed, failure_persistence: None, ..Default::default() };
    let folder = env::var_os("SCAN_SAVE_SCRIPTS").map(PathBuf::from);
    let (finished, failed) = (Cell::new(0), Cell::new(0));
    let agree = |picks: Vec<u8>| {
        let text = expand(PROGRAM, &mut picks.into_iter(), 0).replace('‹', "<").replace('¦', "|");
        // Some mistakes are found before running.
        let Ok(script) = Script::compile(Source::new("test.scan", &text)) else { return Ok(()) };
        if let Some(folder) = &folder {
            fs::write(folder.join(format!("{:03}.scan", finished.get() + failed.get())), &text)?;
        }
        let expected = outcome(&script.unoptimised());
        if expected.1.is_ok() { &finished } else { &failed }.update(|count| count + 1);
        for uses_switch in [false, true] {
            USES_SWITCH.set(uses_switch);
            prop_assert_eq!(&outcome(&script), &expected, "{}", text);
        }
        Ok(())
    };
    HITS.set(Some(BTreeSet::new()));
    TestRunner::new(config).run(&vec(any::<u8>(), 200), agree).unwrap();
    assert!(finished.get() > 150 && failed.get() > 50, "{finished:?} {failed:?}");
    let hits = HITS.take().unwrap();
    // Only an instrumented program has hooks.
    let is_hook = |name: &str| ["Count", "Ignore", "Report"].iter().any(|it| name.starts_with(it));
    let missed: Vec<_> = NAMES.iter().filter(|it| !hits.contains(*it) && !is_hook(it)).collect();
    assert!(missed.is_empty(), "{missed:?} never ran");
}

/// Each statement reads a temporary that is not a number from the accumulator, and its fast path
/// gives up only after it has borrowed a register.
#[test]
fn a_fast_path_that_gives_up_keeps_the_accumulator() {
    for statement in
        ["xs[0] = ys[0]", "xs += [ys[0]]", "s += names[0]", "ys[1] += ps[0]", "ps[0] += ys[0]"]
    {
        let text = format!(
            "let xs = [1], ys = [[2], 3], ps = [(1, 1)], s = \"a\", names = [\"b\"]
            for i in 1 to 3 {{ let shared = [xs, s]; {statement}; print xs, s, shared }}"
        );
        let script = Script::compile(Source::new("test.scan", &text)).unwrap();
        assert_eq!(outcome(&script), outcome(&script.unoptimised()), "{statement}");
    }
}

#[test]
fn values_that_are_returned_together_count_as_a_list_towards_the_nesting_limit() {
    let text = "def two(x) { return x, 1 }
        let xs = [], n = 0
        while true { xs, n = two([xs]); print n }";
    let script = Script::compile(Source::new("test.scan", text)).unwrap();
    let expected = outcome(&script.unoptimised());
    assert!(expected.1.as_ref().is_err_and(|error| error.contains("in `two([[")), "{expected:?}");
    assert_eq!(outcome(&script), expected);
}

#[test]
fn a_stack_trace_shows_a_parameter_that_was_moved_out() {
    for value in [
        "[1] * 99",
        "[[]] * 99",
        "[[7] * 2] * 99",
        "[[1] * 99, 2]",
        "[pad(1, 999), 2]",
        "[(a: 1, b: [2] * 99)] * 40",
    ] {
        let text = format!(
            "def inner(xs) {{ xs[0] = 5; print 1 / (xs[0] - 5) }}
            def outer(xs) {{ xs = inner(xs) }}
            outer({value})"
        );
        let script = Script::compile(Source::new("test.scan", &text)).unwrap();
        let expected = outcome(&script.unoptimised());
        assert!(
            expected.1.as_ref().is_err_and(|error| error.contains("in `outer([")),
            "{expected:?}"
        );
        assert_eq!(outcome(&script), expected);
    }
}

#[test]
fn a_stack_trace_shows_each_call_its_own_start_of_a_list() {
    for change in ["xs[50] = n", "xs[0] = n", "xs[19] = n", "xs[2] = [n]", "xs = [1] * (40 + n)"] {
        let text = format!(
            "def down(xs, n) {{ {change}; xs[30] = 1 / n; xs = down(xs, n - 1) }}
            down([1] * 99, 3)"
        );
        let script = Script::compile(Source::new("test.scan", &text)).unwrap();
        let expected = outcome(&script.unoptimised());
        assert!(expected.1.as_ref().is_err_and(|error| error.contains("in `down([")), "{change}");
        assert_eq!(outcome(&script), expected);
    }
}

#[test]
fn a_threaded_call_reserves_registers_that_only_the_slow_path_uses() {
    let lists = ["[n]"; 30].join(", ");
    let text = format!("def f(n) {{ if n > 0 {{ f(n - 1) }}; print len([{lists}]) + n }}; f(3)");
    let script = Script::compile(Source::new("test.scan", &text)).unwrap();
    assert_eq!(outcome(&script).0, "30\n31\n32\n33\n");
}
