//! The arguments of `shaders/render/coordinate_lines.glsl`: where lines of round values of x lie in u.

use std::f64::consts::PI;

use monodrome_scene::geometry::scale::round_above;
use monodrome_scene::geometry::{Bounds, Chart};
use num_complex::Complex64;

use crate::scene::CoordinateLines;
use crate::shaders::render::{LINES_CARTESIAN, LINES_DISTANT_POLAR, LINES_NONE, LINES_POLAR};

/// The most lines across the domain.
const MOST_LINES: f64 = 20.0;
/// Beyond this many widths of the domain, x = 0 is too far to measure from.
const DISTANT: f64 = 2.0;

/// The shader's `kind`, `origin` and `steps`.
pub fn arguments(
    lines: Option<CoordinateLines>,
    chart: &Chart,
    bounds: &Bounds,
) -> (i32, [[f32; 4]; 2]) {
    let (center, width) = (bounds.center(), bounds.width() * chart.x_unit);
    let (x, step) = (chart.x(center), round_above(width / MOST_LINES));
    let past_a_line = |value: f64, step: f64| (value / step).rem_euclid(1.0);
    let per_unit = chart.x_unit / step;
    let (kind, origin, steps) = match lines {
        None => (LINES_NONE, [Complex64::ZERO; 2], [0.0; 4]),
        Some(CoordinateLines::Polar) if x.norm() < DISTANT * width => {
            let angle = if x.norm() < width / 2.0 { PI / 12.0 } else { PI / 60.0 };
            (
                LINES_POLAR,
                [center - x / chart.x_unit, Complex64::ZERO],
                [per_unit, angle.recip(), 0.0, 0.0],
            )
        }
        Some(CoordinateLines::Polar) => {
            let angle = round_above((step / x.norm()).to_degrees() / 1.5).to_radians();
            let offsets = [past_a_line(x.norm(), step), past_a_line(x.arg(), angle)];
            // The shader's t is x / x₀ − 1, unless floats could not hold one so small.
            let size = (chart.x_unit / x.norm()).max(1e-6);
            let gain = chart.x_unit / x.norm() / size;
            let steps = [gain * x.norm() / step, gain / angle, offsets[0], offsets[1]];
            (LINES_DISTANT_POLAR, [center, Complex64::from_polar(size, -x.arg())], steps)
        }
        Some(_) => {
            let steps = [per_unit, per_unit, past_a_line(x.re, step), past_a_line(x.im, step)];
            (LINES_CARTESIAN, [center, Complex64::ZERO], steps)
        }
    };
    let origin = [origin[0].re, origin[0].im, origin[1].re, origin[1].im];
    (kind, [origin, steps].map(|parts| parts.map(|part| part as f32)))
}
