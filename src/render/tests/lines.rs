use proptest::prelude::*;

use super::recorder::{fast, textbook};
use super::shapes::{LINE_METHODS, any_pixel, any_snap, any_window, seeded};
use crate::base::geometry::{Pixel, PixelRect, Snap};
use crate::render::hairline::line;
use crate::render::shape::Direction::{Ascending, Given};
use crate::render::shape::LineMethod::{Bresenham, Dda, Direct, Midpoint};

proptest! {
    #![proptest_config(seeded(1500))]

    #[test]
    fn a_clipped_line_is_the_textbook_line_from_either_end(
        a in any_pixel(20), b in any_pixel(20), window in any_window(22), snap in any_snap(),
    ) {
        for method in LINE_METHODS {
            let expected = textbook(window, |sink| line(a, b, method, snap, Ascending, sink));
            prop_assert_eq!(&fast(window, |sink| line(a, b, method, snap, Ascending, sink)), &expected);
            prop_assert_eq!(&fast(window, |sink| line(b, a, method, snap, Ascending, sink)), &expected);
            let given = textbook(window, |sink| line(a, b, method, snap, Given, sink));
            prop_assert_eq!(&fast(window, |sink| line(a, b, method, snap, Given, sink)), &given);
            prop_assert!(given == expected || [Bresenham, Midpoint].contains(&method));
        }
    }

    #[test]
    fn dda_and_direct_snap_the_exact_point(a in any_pixel(30), b in any_pixel(30), snap in any_snap()) {
        let n = a.chebyshev_distance(b).max(1);
        let at = |from: i64, to: i64, k: i64| {
            let exact = (from * n + k * (to - from)) as f64 / n as f64;
            (match snap {
                Snap::Round => (exact + 0.5).floor(),
                Snap::Floor => exact.floor(),
                Snap::Away => exact.round(),
                Snap::Truncate => exact.trunc(),
            }) as i64
        };
        let expected = (0..=n).map(|k| Pixel::new(at(a.x, b.x, k), at(a.y, b.y, k))).collect();
        for method in [Dda, Direct] {
            let drawn = fast(PixelRect::EVERYTHING, |sink| line(a, b, method, snap, Ascending, sink));
            prop_assert_eq!(&drawn, &expected);
        }
    }

    #[test]
    fn a_huge_line_stays_within_half_a_pixel(a in any_pixel(1_000_000_000), miss in any_pixel(9)) {
        let b = Pixel::new(miss.x - a.x, miss.y - a.y);
        let [dx, dy] = [b.x - a.x, b.y - a.y].map(i128::from);
        for method in [Bresenham, Midpoint, Dda, Direct] {
            let drawn = fast(PixelRect::around_origin(20), |sink| line(a, b, method, Snap::Round, Ascending, sink));
            prop_assert!(drawn.len() > 30);
            for pixel in drawn {
                let cross = dx * i128::from(pixel.y - a.y) - dy * i128::from(pixel.x - a.x);
                prop_assert!(2 * cross.abs() <= dx.abs().max(dy.abs()));
            }
        }
    }
}

/// The fixed point gathers error along a whole canvas. The DDA is exact, and has the same pixels
/// if the major extent is odd, as no step is then a tie. These lines all but tie at its far end.
#[test]
fn the_fixed_point_line_is_exact_across_the_widest_canvas() {
    let window = PixelRect::between(Pixel::new(-16_380, -9000), Pixel::new(3, 3));
    for (dx, dy) in
        (1..5).map(|k| k * 499_999_998 + 1).flat_map(|dx| [(dx, dx / 2), (dx, dx / 2 + 1)])
    {
        let (a, b) = (Pixel::new(-dx, -dy), Pixel::default());
        let draw = |method| fast(window, |sink| line(a, b, method, Snap::Round, Ascending, sink));
        assert!(draw(Bresenham) == draw(Dda) && draw(Midpoint) == draw(Dda), "{dx} {dy}");
    }
}

#[test]
fn a_tie_steps_diagonally_for_bresenham_and_straight_for_midpoint() {
    let middle = |method| {
        let (a, b) = (Pixel::new(2, 1), Pixel::new(0, 0));
        let drawn =
            fast(PixelRect::EVERYTHING, |sink| line(a, b, method, Snap::Round, Ascending, sink));
        drawn.into_iter().nth(1)
    };
    assert_eq!([Bresenham, Midpoint].map(middle), [Some(Pixel::new(1, 1)), Some(Pixel::new(1, 0))]);
}
