use super::*;
use crate::debug::replay::state::{Call, Variable};
use crate::debug::replay::tests::{painted_pixels, render, replay};
use crate::debug::replay::tracker::SHORT_STATEMENTS;

fn stepper(text: &str) -> Stepper {
    let Replay { script, options, .. } = replay(text);
    Stepper::new(&script, &options).unwrap()
}

fn go(stepper: &mut Stepper, moves: &[Move]) -> Moment {
    stepper.go(moves).unwrap().expect("the place has changed")
}

/// Returns the picture at every step, from the empty canvas on.
fn walk(text: &str) -> Vec<Arc<Picture>> {
    let mut stepper = stepper(text);
    let mut pictures = vec![go(&mut stepper, &[Move::Start]).picture];
    while let Some(moment) = stepper.go(&[Move::NextStep]).unwrap() {
        pictures.push(moment.picture);
    }
    pictures
}

#[test]
fn a_step_shows_its_row_its_pixel_and_the_candidate_that_lost() {
    let mut stepper = stepper("canvas 10, 7\nline (1, 1) to (8, 5)");
    let moment = go(&mut stepper, &[Move::Start, Move::NextStep, Move::NextStep, Move::NextStep]);
    assert_eq!(painted_pixels(&moment.picture), [(1, 1), (2, 2), (3, 2)]);
    let progress = moment.progress.unwrap();
    assert_eq!(progress.painter, Painter { line: 2, file: 0, algorithm: "bresenham" });
    assert_eq!(
        (progress.step, progress.step_of(3, 2), progress.step_of(4, 3)),
        (3, Some(3), Some(4))
    );
    let working = progress.working.unwrap();
    let row = working.row();
    let mut headings = working.table().headings();
    assert_eq!((row.chosen, row.rejected), (Some(Pixel::new(3, 2)), Some(Pixel::new(3, 3))));
    assert_eq!(row.cells[headings.position(|heading| heading == "p").unwrap()].to_string(), "-5");
}

#[test]
fn a_bookmark_and_a_share_lead_back_to_their_moment() {
    let mut stepper =
        stepper("canvas 9, 3; line (0, 0) to (4, 0); let y = 2; line (0, y) to (8, y)");
    for next in [Move::NextStep, Move::NextLine] {
        let mut moments = vec![go(&mut stepper, &[Move::Start])];
        moments.extend(std::iter::from_fn(|| stepper.go(&[next]).unwrap()));
        for moment in moments {
            stepper.reported = None;
            let again = go(&mut stepper, &[Move::End, moment.bookmark()]);
            assert_eq!((again.state.step, &again.picture), (moment.state.step, &moment.picture));
            stepper.reported = None;
            assert_eq!(go(&mut stepper, &[Move::Share(moment.share())]).picture, moment.picture);
        }
    }
    let mut empty = self::stepper("let x = 1");
    let moves = [Move::Share(f64::NAN), Move::Share(9.0), Move::Shape(u64::MAX, u32::MAX)];
    assert!(go(&mut empty, &moves).progress.is_none());
}

#[test]
fn a_circle_grows_in_eight_octants() {
    let pictures = walk("canvas 21, 21; circle (10, 10) radius 10");
    let sizes: Vec<_> = pictures.iter().map(|picture| painted_pixels(picture).len()).collect();
    assert_eq!(sizes, [0, 4, 12, 20, 28, 36, 44, 52, 56]);
}

#[test]
fn the_soft_brush_leaves_its_edge_as_it_goes() {
    let pictures = walk("canvas 9, 5; line (2, 2) to (5, 2) antialias soft");
    let sizes: Vec<_> = pictures.iter().map(|picture| painted_pixels(picture).len()).collect();
    assert_eq!(sizes, [0, 9, 12, 15, 18]);
}

#[test]
fn a_span_fill_takes_rows_and_a_recursive_one_pixels() {
    let sizes = |using: &str| {
        let pictures = walk(&format!("canvas 3, 2; fill (1, 0) using {using}"));
        let mut sizes: Vec<_> =
            pictures.iter().map(|picture| painted_pixels(picture).len()).collect();
        sizes.dedup();
        sizes
    };
    assert_eq!(sizes("span"), [0, 3, 6]);
    assert_eq!(sizes("recursive"), [0, 1, 2, 3, 4, 5, 6]);
}

#[test]
fn going_back_retraces_every_kind_of_shape() {
    let text = r#"canvas 24, 20 origin center background #ffffff80
        clear beige; point (1, 1)
        triangle (-9, -9), (9, -5), (0, 12) fill #ff000080
        group { clip (-5, -5) to (5, 5); circle (0, 0) radius 6 dash dotted }
        line (-8, 3) to (8, 6) width 3 antialias on color blue
        line (-8, -3) to (2, -6) antialias soft
        if pixel((0, 0)) != white { fill (-11, 8) color green }
        koch (-9, 0) to (9, 0) depth 1; bezier (-9, 0), (0, 9), (9, 0); text (-4, 4), "A""#;
    let mut pictures = walk(text);
    assert_eq!(*pictures.pop().unwrap(), render(text));
    let mut stepper = stepper(text);
    while let Some(expected) = pictures.pop() {
        assert_eq!(go(&mut stepper, &[Move::PreviousStep]).picture, expected);
    }
}

#[test]
fn a_move_by_shape_ends_on_whole_shapes() {
    let mut stepper = stepper("canvas 9, 9; line (0, 0) to (2, 0); line (0, 2) to (4, 2)");
    let mut pixels = |moves: &[Move]| painted_pixels(&go(&mut stepper, moves).picture).len();
    assert_eq!(pixels(&[Move::PreviousShape]), 3);
    assert_eq!(pixels(&[Move::NextStep]), 4);
    assert_eq!(pixels(&[Move::NextShape, Move::NextShape]), 8);
    assert_eq!(pixels(&[Move::PreviousStep, Move::PreviousShape]), 3);
    assert_eq!(pixels(&[Move::PreviousShape, Move::PreviousShape, Move::PreviousStep]), 0);
}

#[test]
fn rows_far_into_a_shape_belong_to_their_own_run() {
    let mut stepper = stepper("canvas 9, 9; polyline (0, 0), (999, 0), (999, 2000)");
    let working = go(&mut stepper, &[Move::PreviousStep]).progress.unwrap().working.unwrap();
    assert_eq!(working.row().chosen, Some(Pixel::new(999, 1999)));
    assert!(working.table().setup.iter().any(|given| given.to_string().ends_with("= 2000")));
}

#[test]
fn a_line_of_two_billion_steps_is_stepped_by_its_visible_pixels() {
    let text = "canvas 6, 3; line (-1000000000, 1) to (1000000000, 2)";
    let pictures = walk(text);
    assert!((3..10).contains(&pictures.len()));
    assert_eq!(**pictures.last().unwrap(), render(text));
}

#[test]
fn play_takes_a_few_seconds_for_a_shape_and_a_minute_for_many_shapes() {
    for (text, expected) in [
        ("canvas 9, 9; line (0, 0) to (8, 0)", 2.5..3.1),
        ("canvas 40, 40; fill (0, 0) using recursive", 4.0..4.6),
        ("canvas 9, 9; for i in 1 to 5000 { point (1, 1) }", 59.0..70.0),
    ] {
        let mut stepper = stepper(text);
        let mut seconds = 0.1;
        go(&mut stepper, &[Move::Start]);
        while !stepper.go(&[Move::Play(0.1)]).unwrap().is_some_and(|moment| moment.is_last()) {
            seconds += 0.1;
        }
        assert!(expected.contains(&seconds), "{text}: {seconds}");
    }
}

const HALVES: &str = "\
canvas 9, 9
def half(n) {
  let h = n / 2
  return h
}
let x = 8
while x > 2 {
  x = half(x)
  point (x, 1)
}";

fn line_of(text: &str, moment: &Moment) -> usize {
    text[..moment.state.range.start].matches('\n').count() + 1
}

/// Returns the lines that a move leads to, for as long as it leads anywhere.
fn lines_by(stepper: &mut Stepper, next: Move) -> Vec<usize> {
    std::iter::from_fn(|| stepper.go(&[next]).unwrap()).map(|it| line_of(HALVES, &it)).collect()
}

/// Lists the variables, with a star after each that has just changed.
fn variables(moment: &Moment) -> String {
    let text = |it: &Variable| {
        format!("{}={}{}", it.name, it.value, if it.has_changed { "*" } else { "" })
    };
    moment.state.variables.iter().map(text).collect::<Vec<_>>().join(" ")
}

#[test]
fn lines_are_stepped_into_and_over_calls_in_both_directions() {
    let mut stepper = stepper(HALVES);
    go(&mut stepper, &[Move::Start]);
    assert_eq!(lines_by(&mut stepper, Move::NextLine), [6, 7, 8, 3, 4, 9, 7, 8, 3, 4, 9, 7, 10]);
    assert_eq!(lines_by(&mut stepper, Move::PreviousLineOverCalls), [7, 9, 8, 7, 9, 8, 7, 6, 1]);
    assert_eq!(lines_by(&mut stepper, Move::NextLineOverCalls), [6, 7, 8, 9, 7, 8, 9, 7, 10]);
    assert_eq!(lines_by(&mut stepper, Move::PreviousLine), [7, 9, 4, 3, 8, 7, 9, 4, 3, 8, 7, 6, 1]);
    go(&mut stepper, &[Move::NextLine; 4]);
    assert_eq!(lines_by(&mut stepper, Move::OutOfCall), [9, 10]);
}

#[test]
fn a_moment_has_the_calls_the_variables_that_changed_and_the_table_so_far() {
    let mut stepper = stepper(HALVES);
    let entered = go(&mut stepper, &[&[Move::Start][..], &[Move::NextLine; 9]].concat());
    let Call { text, line, depth, .. } = &entered.state.calls[0];
    assert_eq!((text.as_str(), *line, *depth), ("half(4)", 8, 1));
    assert_eq!(variables(&entered), "x=4 n=4*");
    assert_eq!(variables(&go(&mut stepper, &[Move::NextLine])), "x=4 n=4 h=2*");
    let back = go(&mut stepper, &[Move::NextLine]);
    assert_eq!(
        (variables(&back).as_str(), back.state.variables[0].was.as_deref()),
        ("x=2*", Some("4"))
    );
    let rows =
        back.state.loops[0].rows.iter().map(|row| format!("{} {}", row.cells[0], row.cells[1]));
    assert_eq!(rows.collect::<Vec<_>>(), ["8 (4, 1)", "4 "]);
    assert_eq!(painted_pixels(&back.picture), [(4, 1)]);
    // The two kinds of move share one place.
    assert_eq!(painted_pixels(&go(&mut stepper, &[Move::NextStep]).picture), [(2, 1), (4, 1)]);
    assert_eq!(go(&mut stepper, &[Move::PreviousLine]).state.step, back.state.step);
}

#[test]
fn a_new_call_does_not_show_the_table_of_the_one_before() {
    let mut stepper = stepper("def f(n) { for i in 1 to n { point (i, n) } }\nf(3)\nf(2)");
    let between = go(&mut stepper, &[Move::Pixel(3, 3), Move::OutOfCall]).state;
    assert_eq!((between.calls.len(), between.loops[0].count), (0, 3));
    let inside = go(&mut stepper, &[Move::NextLine]).state;
    assert_eq!((&*inside.calls[0].text, inside.loops.len()), ("f(2)", 0));
}

#[test]
fn a_move_to_a_pixel_leads_to_the_step_that_painted_it_as_it_now_shows() {
    let mut stepper =
        stepper("canvas 9, 3\nline (0, 1) to (8, 1)\nfor x in 2 to 5 { point (x, 1) color red }");
    let mut place = |moves: &[Move]| go(&mut stepper, moves).progress.map(|it| (it.shape, it.step));
    assert_eq!(place(&[Move::Pixel(4, 1)]), Some((4, 1)));
    assert_eq!(place(&[Move::Pixel(5, 1)]), Some((1, 6)));
    assert_eq!(place(&[Move::Pixel(3, 1)]), Some((1, 4)));
    assert_eq!(place(&[Move::Pixel(8, 1)]), Some((1, 9)));
    assert!(stepper.go(&[Move::Pixel(0, 0), Move::Pixel(99, 99)]).unwrap().is_none());
}

#[test]
fn a_script_that_fails_stops_at_its_line_with_its_variables() {
    for (text, line, expected) in [
        ("let x = 4\nfor d in 1 to 0 step -1 { point (d, 0)\nx /= d }", 3, "x=4 d=0"),
        ("def f(a) { point (0, 0); point (1, 0) }\nlet x = 1\nlet y = f(5)", 3, "x=1*"),
    ] {
        let Replay { script, options, .. } = replay(text);
        assert!(Stepper::new(&script, &options).is_err());
        let mut stepper = Stepper::up_to_error(&script, &options).unwrap();
        let end = go(&mut stepper, &[Move::End]);
        assert_eq!((end.state.phase, line_of(text, &end)), (Phase::Failed, line));
        assert_eq!(
            (variables(&end).as_str(), painted_pixels(&end.picture)),
            (expected, vec![(0, 0), (1, 0)])
        );
        assert_eq!(go(&mut stepper, &[Move::PreviousLineOverCalls]).state.phase, Phase::Before);
    }
}

#[test]
fn a_loop_that_never_ends_is_cut_off_where_its_time_ran_out() {
    let Replay { script, mut options, .. } =
        replay("canvas 3, 3; let n = 0\nwhile true { point (1, 1); n += 1 }");
    options.time_limit = Some(std::time::Duration::from_millis(500));
    let mut stepper = Stepper::up_to_error(&script, &options).unwrap();
    let end = go(&mut stepper, &[Move::End]);
    assert_eq!((end.state.phase, painted_pixels(&end.picture)), (Phase::Failed, vec![(1, 1)]));
    assert_eq!(go(&mut stepper, &[Move::PreviousLineOverCalls]).state.step, end.state.step - 1);
}

#[test]
fn checkpoints_keep_values_styles_pixels_and_random_numbers() {
    let text = r#"canvas 40, 40; seed 3
        let log = (count: 0, names: ["a"])
        def walk(n) {
          translate (1, 0); color rgb(n * 4, 0, 0)
          for i in 0 to 9 {
            let p = (i, floor(random(0, 40)))
            if pixel(p) == white { point p; log.count += 1 }
          }
          if n > 0 { walk(n - 1) }
          point (0, 0)
        }
        for k in 1 to 9 { log.names += ["b"]; walk(29) }"#;
    let mut stepper = stepper(text);
    let end = go(&mut stepper, &[Move::End]);
    assert!(end.state.steps > 10_000);
    let whole = render(text);
    assert_eq!(*end.picture, whole);
    // Each iteration of the outer loop leaves what a shorter script would.
    for count in (1..=9).rev() {
        let moment = go(&mut stepper, &[Move::PreviousLineOverCalls]);
        assert_eq!(*moment.picture, render(&text.replace("1 to 9", &format!("1 to {count}"))));
        assert_eq!(moment.state.loops[0].count, count);
        go(&mut stepper, &[Move::PreviousLineOverCalls; 2]);
    }
    assert_eq!(*go(&mut stepper, &[Move::NextLineOverCalls; 27]).picture, whole);
}

#[test]
fn checkpoints_keep_records_and_matrices() {
    let mut stepper = stepper(
        "let ball = (at: (0, 0, 0), trail: []), m = scaling(1), rows = [[0, 0], [true]]
        for i in 1 to 600 { ball.at += (1, 0, 2); ball.trail += [i]; rows[0][1] += 1; m *= translation((1, 0))
        point m * (0, ball.at.z / 2 - len(ball.trail) + i % 7) }",
    );
    for i in [600, 150, 599, 3, 420] {
        let moment = go(&mut stepper, &[Move::Pixel(i, i % 7)]);
        assert_eq!(painted_pixels(&moment.picture).len() as u32, i);
        let ball = format!("ball=(at: ({i}, 0, {})", 2 * i);
        assert!(variables(&moment).starts_with(&ball), "{}", variables(&moment));
        assert!(variables(&moment).contains(&format!("rows=[[0, {i}], [true]]")));
    }
}

/// Checks that moves all over a run lead to the same moments whether or not iterations are skipped.
fn assert_skipping_changes_no_moment(text: &str) {
    let Replay { script, options, .. } = replay(text);
    // A run with a time limit skips nothing.
    let mut steppers = [None, Some(Duration::from_secs(600))]
        .map(|limit| Stepper::cut_off_after(&script, &options, limit).unwrap());
    let mut compare = |next: Move| {
        let [skipping, whole] = steppers.each_mut().map(|stepper| stepper.go(&[next]).unwrap());
        let shown = |moment: &Moment| (format!("{:?}", moment.state), moment.picture.clone());
        assert_eq!(skipping.as_ref().map(shown), whole.as_ref().map(shown), "{next:?}");
        whole
    };
    let steps = compare(Move::End).unwrap().state.steps;
    // Later runs skip only if checkpoints lie far apart.
    assert!(steps > 100 * SHORT_STATEMENTS, "{steps}");
    for place in 0..12 {
        compare(Move::Statement(steps * (place * 5 % 12) / 12 + place));
        compare(Move::PreviousLineOverCalls);
        compare(Move::Pixel(place as u32 % 15, place as u32 * 7 % 16));
        compare(Move::Share((place * 7 % 12) as f64 / 11.3));
    }
}

#[test]
fn skipping_iterations_changes_no_moment_of_nested_loops_and_calls() {
    assert_skipping_changes_no_moment(
        "canvas 16, 16; let seen = [0] * 99
        def odd(n) { return n % 2 == 1 }
        def count(n) { if n > 0 { for i in 0 to 1 { count(n - 1) } } }
        def find(y) { for x in 0 to 9 { point (x, y); if x == y % 5 { return } } }
        def row(y) {
          let x = 0
          while not odd(x + y) or x < 5 { point (x, y); x += 1; if x == y { break } }
          count(2)
          for z in 1 to y % 3 { if odd(z) { continue }; line (9, y) to (11, y) }
          find(y)
          for z in 0 to 1 { point (12 + z, y); if y == 9 { seen[y + z] += 1 } }
        }
        for pass in 1 to 5 { for y in 0 to 199 { row(y % 16) } }
        for i in 0 to 1 { for j in 0 to 2999 { let k = 1 / (3000 - j - i) } }",
    );
}

#[test]
fn skipping_iterations_changes_no_moment_of_a_loop_that_turns_out_to_be_long() {
    assert_skipping_changes_no_moment(
        "canvas 16, 16
        def spin(n) { if n > 0 { spin(n - 1); spin(n - 1) } }
        for y in 0 to 3000 {
          for x in 0 to 2 { point (x, y % 16); if y == 900 or y == 2990 { spin(9) } }
        }
        spin(9)",
    );
}

#[test]
fn a_call_names_the_parameters_that_may_have_lost_their_arguments() {
    let mut stepper = stepper(
        "def plot(x, y) { point (x, y) }
        def run(x, p, last) { while x < last { x += 1; p.y += 2; plot(x, p.y) } }
        run(1, (0, 0), 5)",
    );
    let calls = go(&mut stepper, &[Move::Pixel(3, 4)]).state.calls;
    let texts: Vec<_> = calls.iter().map(|call| &call.text).collect();
    assert_eq!(texts, ["plot(3, 4)", "run(x, p, 5)"]);
}

#[test]
fn skipping_iterations_changes_no_assigned_item() {
    assert_skipping_changes_no_moment(
        "canvas 16, 16; let depths = [9] * 999
        def wipe(y) { for i in 0 to 99 { depths[i + y] = i + y / 2 } }
        def nearest(x) { let i = 0; while true { i += 1; if i > 70 + x { return depths[i] } } }
        for y in 0 to 159 {
          wipe(y)
          point (y % 16, y / 11)
          let z = nearest(y % 9)
          for x in 0 to 15 { depths[500 + x] = -z; if x == y % 16 { break }; point (x, 15) }
        }",
    );
}

#[test]
fn an_assigned_item_is_shown_beside_a_loop() {
    let mut stepper = stepper(
        "let depths = [9] * 999
        def shade() { for light in 0 to 9 { depths[light] = 0 }; return red }
        depths[500] = 1
        point (0, 0) color shade()
        depths[501] = 2
        while false {}",
    );
    assert!(variables(&go(&mut stepper, &[Move::Pixel(0, 0)])).contains("depths[500]=1*"));
    let at_loop = go(&mut stepper, &[Move::NextLineOverCalls; 2]);
    assert!(variables(&at_loop).contains("depths[501]=2*"), "{}", variables(&at_loop));
}

#[test]
fn a_long_list_shows_the_items_that_were_assigned() {
    let mut stepper = stepper(
        "canvas 9, 9; let depths = [9] * 99999, r = (rows: [[0] * 9] * 9), few = [0, 0]
        def put(x) { depths[99990 + x] = x / 2 }
        for y in 0 to 1 { for x in 0 to 5 {
          if x != 1 { few[0], r.rows[y][x + 1] = x, y + 7 }
          put(x)
          point (x, y)
        } }",
    );
    let changes = |moment: &Moment| {
        let changed = moment.state.variables.iter().filter(|it| it.has_changed);
        changed.map(|it| (it.name.clone(), it.was.clone())).collect::<Vec<_>>()
    };
    let moment = go(&mut stepper, &[Move::Pixel(4, 0)]);
    let expected = [("depths".into(), None), ("depths[99994]".into(), Some("9".into()))];
    assert_eq!(changes(&moment), expected);
    assert!(variables(&moment).contains("depths[99994]=2*"));
    let cells = |table: usize, column: usize| {
        let rows = &moment.state.loops[table].rows;
        rows.iter().map(|row| row.cells[column].to_string()).collect::<Vec<_>>()
    };
    assert_eq!(moment.state.loops[1].table.columns, ["x", "depths", "r", "few", "pixels"]);
    assert_eq!(cells(1, 2)[..3], [".rows[0][1] = 7", "", ".rows[0][3] = 7"]);
    assert_eq!(cells(1, 3)[3], "[2, 0]");
    assert_eq!(cells(0, 1), ["[99990] = 0, [99991] = 0.5, [99992] = 1, [99993] = 1.5, …"]);
    let before = go(&mut stepper, &[Move::PreviousLineOverCalls; 2]);
    assert!(variables(&before).contains(" r.rows[0][5]=7* few=[4, 0]* "), "{}", variables(&before));
}

#[test]
fn a_move_to_a_pixel_finds_its_painter_in_any_part_of_a_long_run() {
    // Each pass covers the first half of what the pass before it covered.
    let mut stepper = stepper(
        "canvas 64, 65 origin bottomleft
        for pass in 0 to 3 { for y in 0 to 63 { for x in 0 to 64 / 2 ^ pass - 1 { point (x, y) } }
        if pass == 1 { line (63, 0) to (63, 9) } }",
    );
    let mut click = |x, y: u32| {
        let moment = stepper.go(&[Move::Pixel(x, 64 - y)]).unwrap()?;
        Some(variables(&moment).replace('*', ""))
    };
    assert_eq!(click(63, 5).unwrap(), "pass=1");
    assert_eq!(click(3, 60).unwrap(), "pass=1 y=60 x=3");
    assert_eq!(click(3, 61).unwrap(), "pass=0 y=61 x=3");
    assert_eq!(click(3, 62).unwrap(), "pass=3 y=62 x=3");
    assert_eq!(click(9, 64), None);
    assert_eq!(click(9, 1).unwrap(), "pass=2 y=1 x=9");
    assert_eq!(click(40, 30).unwrap(), "pass=0 y=30 x=40");
}
