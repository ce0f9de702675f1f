use super::*;
use crate::base::geometry::Pixel;
use crate::inspect::replay::tests::{ink, render, replay};

fn stepper(text: &str) -> Stepper {
    let Replay { script, options, .. } = replay(text);
    Stepper::new(&script, &options).unwrap()
}

fn go(stepper: &mut Stepper, moves: &[Move]) -> Moment {
    stepper.go(moves).unwrap().expect("the place has changed")
}

/// The picture at every place, from the empty canvas on.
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
    assert_eq!(ink(&moment.picture), [(1, 1), (2, 2), (3, 2)]);
    let progress = moment.progress.unwrap();
    assert_eq!(progress.painter, Painter { line: 2, algorithm: "bresenham" });
    assert_eq!(
        (progress.step, progress.step_of(3, 2), progress.step_of(4, 3)),
        (3, Some(3), Some(4))
    );
    let working = progress.working.unwrap();
    let (row, mut headings) = (working.row(), working.table().headings());
    assert_eq!((row.chosen, row.rejected), (Some(Pixel::new(3, 2)), Some(Pixel::new(3, 3))));
    assert_eq!(row.cells[headings.position(|heading| heading == "p").unwrap()].to_string(), "-5");
}

#[test]
fn a_circle_grows_in_eight_octants() {
    let pictures = walk("canvas 21, 21; circle (10, 10) radius 10");
    let sizes: Vec<_> = pictures.iter().map(|picture| ink(picture).len()).collect();
    assert_eq!(sizes, [0, 4, 12, 20, 28, 36, 44, 52, 56]);
}

#[test]
fn the_soft_brush_leaves_its_edge_as_it_goes() {
    let pictures = walk("canvas 9, 5; line (2, 2) to (5, 2) antialias soft");
    let sizes: Vec<_> = pictures.iter().map(|picture| ink(picture).len()).collect();
    assert_eq!(sizes, [0, 9, 12, 15, 18]);
}

#[test]
fn a_span_fill_takes_rows_and_a_recursive_one_pixels() {
    let sizes = |using: &str| {
        let pictures = walk(&format!("canvas 3, 2; fill (1, 0) using {using}"));
        let mut sizes: Vec<_> = pictures.iter().map(|picture| ink(picture).len()).collect();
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
fn a_move_by_statement_ends_on_whole_shapes() {
    let mut stepper = stepper("canvas 9, 9; line (0, 0) to (2, 0); line (0, 2) to (4, 2)");
    let mut pixels = |moves: &[Move]| ink(&go(&mut stepper, moves).picture).len();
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
fn play_takes_a_few_seconds_for_a_shape_and_a_minute_for_a_crowd() {
    for (text, expected) in [
        ("canvas 9, 9; line (0, 0) to (8, 0)", 2.5..3.1),
        ("canvas 40, 40; fill (0, 0) using recursive", 4.0..4.6),
        ("canvas 9, 9; for i in 1 to 5000 { point (1, 1) }", 59.0..70.0),
    ] {
        let (mut stepper, mut seconds) = (stepper(text), 0.1);
        go(&mut stepper, &[Move::Start]);
        while !stepper.go(&[Move::Play(0.1)]).unwrap().is_some_and(|moment| moment.is_last()) {
            seconds += 0.1;
        }
        assert!(expected.contains(&seconds), "{text}: {seconds}");
    }
}
