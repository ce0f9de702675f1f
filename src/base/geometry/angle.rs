//! Trigonometry in degrees. It goes through `libm`, whose results are the same on every machine.

use std::f64::consts::FRAC_1_SQRT_2;

/// The sine and cosine of an angle. Those that are 0, ±½ or ±1 are exact.
pub(crate) fn sin_cos_degrees(degrees: f64) -> (f64, f64) {
    // Folding into 0°..=45° is exact, and gives mirrored angles mirrored results.
    let turn = degrees.abs() % 360.0;
    let quadrant = u8::from(turn >= 90.0) + u8::from(turn >= 180.0) + u8::from(turn >= 270.0);
    let acute = turn - 90.0 * f64::from(quadrant);
    let (sin, cos) = if acute <= 45.0 {
        first_octant(acute)
    } else {
        let (sin, cos) = first_octant(90.0 - acute);
        (cos, sin)
    };
    let (sin, cos) = match quadrant {
        0 => (sin, cos),
        1 => (cos, -sin),
        2 => (-sin, -cos),
        _ => (-cos, sin),
    };
    // Adding zero turns −0 into 0.
    (if degrees < 0.0 { -sin } else { sin } + 0.0, cos + 0.0)
}

fn first_octant(degrees: f64) -> (f64, f64) {
    if degrees == 30.0 {
        (0.5, 0.75_f64.sqrt())
    } else if degrees == 45.0 {
        (FRAC_1_SQRT_2, FRAC_1_SQRT_2)
    } else {
        libm::sincos(degrees.to_radians())
    }
}

/// The angle of (x, y), above −180° and up to 180°. Multiples of 45° are exact.
pub(crate) fn atan2_degrees(y: f64, x: f64) -> f64 {
    libm::atan2(y + 0.0, x + 0.0).to_degrees()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn simple_sines_are_exact_in_every_turn() {
        for turn in [-720.0, -360.0, 0.0, 360.0, 36e6] {
            let sines = [0.0, 30.0, 90.0, 150.0, 180.0, 210.0, 270.0, 330.0]
                .map(|angle| sin_cos_degrees(turn + angle).0);
            assert_eq!(sines, [0.0, 0.5, 1.0, 0.5, 0.0, -0.5, -1.0, -0.5]);
            let cosines = [0.0, 60.0, 90.0, 120.0, 180.0, 240.0, 270.0, 300.0]
                .map(|angle| sin_cos_degrees(turn + angle).1);
            assert_eq!(cosines, [1.0, 0.5, 0.0, -0.5, -1.0, -0.5, 0.0, 0.5]);
        }
    }

    #[test]
    fn atan2_is_exact_at_multiples_of_45_degrees() {
        let angles = [(0.0, 1.0), (3.0, 3.0), (2.0, 0.0), (7.0, -7.0), (-0.0, -1.0), (-1.0, -1.0)]
            .map(|(y, x)| atan2_degrees(y, x));
        assert_eq!(angles, [0.0, 45.0, 90.0, 135.0, 180.0, -135.0]);
    }
}
