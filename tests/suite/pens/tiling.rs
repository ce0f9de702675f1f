//! Under `snap off`, shapes and images that touch leave no seam and paint no pixel twice.

use proptest::prelude::*;
use proptest::sample::select;

use super::exact::TRANSFORMS;
use crate::support::{art, ink, render, seeded};

/// Ways to paint the rectangle from `p` to `p + (w, h)` in the translucent colour `ink`.
const TILES: [&str; 9] = [
    "rect p to p + (w, h) fill ink",
    "image p, sprite([pad(\"\", w, \"#\")] * h, \"#\", ink)",
    "for x in 0 to w - 1 { image p + (x, 0), sprite([\"#\"] * h, \"#\", ink) }",
    "triangle p, p + (w, 0), p + (w, h) fill ink; triangle p, p + (0, h), p + (w, h) fill [ink, ink, ink]",
    "clip p to p + (w, h); circle p radius 30 fill ink",
    "clip p to p + (w, h); for a in 0 to 315 step 45 { sector p + (1, 1) radius 30 from a to a + 45 fill ink }",
    "circle p + (1, 1) radius 1 fill ink
     path \"M\" + xy(p) + \"h\" + w + \"v\" + h + \"h\" + -w + \"z m 0 1 a 1 1 0 0 0 2 0 1 1 0 0 0 -2 0\" fill ink",
    "path \"M\" + xy(p) + \"c\" + xy((w, 0)) + xy((0, h)) + xy((w, h)) + \"v\" + -h fill ink
     path \"M\" + xy(p + (w, h)) + \"c\" + xy((-w, 0)) + xy((0, -h)) + xy((-w, -h)) + \"v\" + h fill ink",
    "polygon p, p + (w, 0), p + (0, h) fill ink; triangle p + (w, 0), p + (w, h), p + (w, h) / 2 fill ink
     triangle p + (0, h), p + (w, h), p + (w, h) / 2 fill ink",
];

/// The wall of tiles is this wide. Each row is cut in its own places, which makes T-junctions.
const WIDTH: u32 = 12;

fn any_transform() -> impl Strategy<Value = String> {
    let factor = || prop_oneof![0.4..2.5, -2.5..-0.4];
    prop_oneof![
        6 => select(&TRANSFORMS[..]).prop_map(|(statements, _)| statements.to_owned()),
        1 => select(&["rotate 0.01", "rotate 30", "translate (0.5, 0.5)"][..]).prop_map(String::from),
        1 => (-360.0..360.0).prop_map(|angle: f64| format!("rotate {angle}")),
        1 => (factor(), factor()).prop_map(|pair: (f64, f64)| format!("scale {pair:?}")),
        1 => (-0.8..0.8, -0.8..0.8).prop_map(|pair: (f64, f64)| format!("shear {pair:?}")),
        1 => (-2.0..2.0, -2.0..2.0).prop_map(|pair: (f64, f64)| format!("translate {pair:?}")),
    ]
}

/// A tile's statements, its width, and whether it is put in place by `translate`.
type Tile = (&'static str, u32, bool);

/// The height and the tiles of each row.
fn any_wall() -> impl Strategy<Value = Vec<(u32, Vec<Tile>)>> {
    let tile = (select(&TILES[..]), 2..=5_u32, any::<bool>());
    prop::collection::vec((2..=5_u32, prop::collection::vec(tile, 3)), 3)
}

proptest! {
    #![proptest_config(seeded(500))]

    #[test]
    fn a_wall_of_exact_tiles_has_the_pixels_of_one_rect(
        origin in select(&["topleft", "bottomleft", "center"][..]),
        transforms in prop::collection::vec(any_transform(), 1..4),
        wall in any_wall(),
    ) {
        let middle = if origin == "center" { 0 } else { 32 };
        let setup = format!(
            "canvas 64, 64 origin {origin}; snap off; color none; let ink = #00000080
             def xy(p) {{ return \" \" + p.x + \" \" + p.y }}
             translate ({middle}, {middle}); {}; translate (-6, -5)\n",
            transforms.join("; ")
        );
        let mut tiles = setup.clone();
        let mut y = 0;
        for (h, row) in wall {
            let mut x = 0;
            for (index, (tile, w, is_translated)) in row.into_iter().enumerate() {
                let w = if index == 2 { WIDTH - x } else { w };
                let place = match is_translated {
                    true => format!("translate ({x}, {y}); let p = (0, 0)"),
                    false => format!("let p = ({x}, {y})"),
                };
                tiles += &format!("group {{ {place}; let w = {w}; let h = {h}\n{tile} }}\n");
                x += w;
            }
            y += h;
        }
        let whole = render(&format!("{setup}rect (0, 0) to ({WIDTH}, {y}) fill ink"));
        let tiled = render(&tiles);
        prop_assert!(!ink(&whole).is_empty());
        prop_assert!(tiled == whole, "{tiles}\n{}", art(&tiled).join("\n"));
    }
}

#[test]
fn tiles_placed_by_a_thousand_small_steps_cover_each_pixel_once() {
    let tiles =
        ["rect (0, 0) to (1, 30) fill #0008", "image (0, 0), sprite([\"#\"] * 30, \"#\", #0008)"];
    for tile in tiles {
        let start = "canvas 110, 5; snap off; color none";
        let row = format!("{start}; scale 0.1; for i in 1 to 1000 {{ {tile}; translate (1, 0) }}");
        assert_eq!(render(&row), render(&format!("{start}; rect (0, 0) to (100, 3) fill #0008")));
    }
}

/// The sums of these angles miss the axes and the whole turn by rounding errors.
#[test]
fn the_slices_of_an_exact_pie_chart_have_the_pixels_of_its_circle() {
    for count in [1, 7, 11, 28, 360] {
        let start = "canvas 61, 61 origin center; snap off; color none";
        let slices = format!(
            "{start}; let angle = 0
             for slice in 1 to {count} {{
               sector (0, 0) radius 25 from angle to angle + 360 / {count} fill #0008
               angle += 360 / {count}
             }}"
        );
        let whole = render(&format!("{start}; circle (0, 0) radius 25 fill #0008"));
        assert!(!ink(&whole).is_empty());
        assert_eq!(render(&slices), whole, "{count} slices");
    }
}

#[test]
fn huge_exact_triangles_share_their_edge() {
    let start =
        "canvas 40, 40; snap off; color none; let a = (-9e8, -3e8); let b = (9e8, 3e8 + 0.1)";
    let halves = "triangle a, b, (a.x, b.y) fill #0008; triangle (b.x, a.y), b, a fill #0008";
    let whole = render(&format!("{start}; rect a to b fill #0008"));
    assert_eq!(ink(&whole).len(), 1600);
    assert_eq!(render(&format!("{start}; {halves}")), whole);
}

#[test]
fn a_scaled_sprite_stays_in_place_when_flipped_or_turned_about_its_middle() {
    let turns = [
        ("scale (-1, 1)", r#"["cba", "fed", "ihg"]"#),
        ("scale (1, -1)", r#"["ghi", "def", "abc"]"#),
        ("rotate 180", r#"["ihg", "fed", "cba"]"#),
        ("rotate 90", r#"["gda", "heb", "ifc"]"#),
    ];
    let colors: String =
        ('a'..='i').zip(1..).map(|(sign, n)| format!(", \"{sign}\", #{n}00")).collect();
    for scale in [1.0, 1.3, 1.5, 2.0, 2.5, 4.0] {
        let draw = |turn: &str, rows: &str| {
            render(&format!(
                "canvas 24, 24; snap off; scale {scale}; {turn} around (3.5, 3.5)
                 image (2, 2), sprite({rows}{colors})"
            ))
        };
        for (turn, turned_by_hand) in turns {
            let turned = draw(turn, r#"["abc", "def", "ghi"]"#);
            assert!(ink(&turned).len() >= 9);
            assert_eq!(turned, draw("scale 1", turned_by_hand), "scale {scale}; {turn}");
        }
    }
}
