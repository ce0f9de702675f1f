//! Blending, clipping and the soft brush.

use scanlang::{Color, Picture};

use super::{assert_draws, pixels};
use crate::support::render;

fn reds(picture: &Picture) -> Vec<u8> {
    picture.pixels().iter().map(|color| color.channels()[0]).collect()
}

#[test]
fn the_soft_brush_has_three_weights_and_the_largest_wins() {
    let picture = render("canvas 4, 3; line (1,1) to (2,1) antialias soft");
    assert_eq!(reds(&picture), [171, 84, 84, 171, 84, 0, 0, 84, 171, 84, 84, 171]);
    let from_outside = render("canvas 2, 2; point (-1,0) antialias soft");
    assert_eq!(reds(&from_outside), [84, 255, 171, 255]);
}

#[test]
fn the_soft_brush_leaves_a_filled_inside_its_full_colour() {
    let row =
        |fill| reds(&render(&format!("canvas 7, 1; rect (1,-9) to (5,9) antialias soft {fill}")));
    assert_eq!(row(""), [84, 0, 84, 255, 84, 0, 84]);
    assert_eq!(row("fill rgb(200, 0, 0)"), [84, 0, 200, 200, 200, 0, 84]);
}

#[test]
fn a_translucent_outline_replaces_the_inside_and_is_painted_once() {
    let picture = render("canvas 3, 3; rect (0,0) to (2,2) color #00000080 fill #00000040");
    assert_eq!(reds(&picture), [127, 127, 127, 127, 191, 127, 127, 127, 127]);
}

#[test]
fn a_wu_outline_blends_into_the_inside_with_no_seam() {
    let picture = render("canvas 40, 40; triangle (1,1), (38,9), (12,37) using wu fill black");
    // Edge one has y = 5.1 at x = 20, so the pixel below it is shared with the inside.
    assert_eq!(picture.get(20, 6), Some(Color::BLACK));
}

#[test]
fn clear_replaces_only_the_pixels_inside_the_clip() {
    let picture = render("canvas 3, 1; clip (1,0) to (1,0); clear #ff000080");
    assert_eq!(picture.pixels(), [Color::WHITE, Color::rgba(255, 0, 0, 128), Color::WHITE]);
}

#[test]
fn a_clipped_fill_is_the_whole_fill_cropped() {
    // The fill reaches the right side only through the hidden bottom row.
    let script = "line (2,0) to (2,1); clip (0,0) to (4,1); fill (0,2) color red";
    assert_draws(script, &["++#++", "++#++", "....."]);
}

#[test]
fn an_eight_connected_fill_leaks_through_a_diagonal() {
    let wall = "line (0,2) to (2,0); fill (0,0) color red";
    assert_draws(wall, &["++#", "+#.", "#.."]);
    assert_draws(&format!("{wall} connect 8"), &["++#", "+#+", "#++"]);
}

#[test]
fn a_script_reads_what_it_has_just_drawn() {
    let script = "for y in 0 to 99 { line (0,y) to (150,y); assert pixel((150,y)) == black }";
    assert_eq!(pixels(script).len(), 151 * 100);
}

#[test]
fn later_shapes_cover_earlier_ones_however_many_there_are() {
    let rings = "canvas 600, 600; for r in 299 to 0 step -1 {
        circle (300,300) radius r color none fill rgb(r % 256, 0, 0) }";
    let picture = render(rings);
    assert!((0..300).all(|r| picture.get(300, 300 + r) == Some(Color::rgb(r as u8, 0, 0))));
}
