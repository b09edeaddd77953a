//! Points of the curve from which a picture is framed. Nothing here is certified.
//!
//! They are found when a picture first asks, so a mesh that is only timed or exported pays nothing.

use std::f64::consts::TAU;
use std::sync::{Arc, OnceLock};

use monodrome_math::curve::{Curve, approximate_roots};
use num_complex::Complex64;

use super::{Chart, LocalPolynomial, Region};

/// Samples along each side of the domain.
const SIDE: usize = 17;
/// The most critical points that are sampled, and the samples on a circle round each.
const MAX_CRITICAL_POINTS: usize = 48;
const PER_CIRCLE: usize = 6;

/// A curve in a chart, and its samples once they have been found.
#[derive(Debug)]
pub struct CurveSampler {
    curve: Arc<Curve>,
    chart: Chart,
    polynomial: LocalPolynomial,
    /// How many roots of each fibre are in view: those nearest to w = 0.
    shown: usize,
    samples: OnceLock<CurveSamples>,
}

/// Points (u, w) over the domain.
#[derive(Debug, Default)]
pub(super) struct CurveSamples {
    /// Spread evenly over the domain, its border included.
    pub even: Vec<[Complex64; 2]>,
    /// Over the critical points that are not poles.
    pub critical: Vec<[Complex64; 2]>,
    /// Over circles round those, which show how far the sheets part there.
    pub round_critical: Vec<[Complex64; 2]>,
    /// The zeros of y, and points far out along each pole. A lattice would miss their narrow funnels.
    pub extremes: Vec<[Complex64; 2]>,
}

impl CurveSampler {
    /// `polynomial` is `curve` in `chart`. The `shown` roots nearest to w = 0 are in view.
    pub fn new(curve: Arc<Curve>, chart: Chart, polynomial: LocalPolynomial, shown: usize) -> Self {
        Self { curve, chart, polynomial, shown, samples: OnceLock::new() }
    }

    pub(super) fn sheets(&self) -> usize {
        self.polynomial.rows.len() - 1
    }

    /// The samples over `region`. The arguments must be the same at every call.
    pub(super) fn samples(&self, region: &Region, w_radius: f64) -> &CurveSamples {
        self.samples.get_or_init(|| self.sample(region, w_radius))
    }

    fn sample(&self, region: &Region, w_radius: f64) -> CurveSamples {
        let (chart, width) = (&self.chart, region.width());
        let lattice = (0..SIDE * SIDE).map(|index| {
            // Rows alternate in direction, so that each solve starts from a neighbour's roots.
            let (row, along) = (index / SIDE, index % SIDE);
            let column = if row % 2 == 0 { along } else { SIDE - 1 - along };
            region.point_at(column as f64 / (SIDE - 1) as f64, row as f64 / (SIDE - 1) as f64)
        });
        let hole = region.hole.filter(|radius| *radius > 0.0);
        let round_hole = hole.into_iter().flat_map(|radius| circle(region.center(), radius, 24));
        let mut samples =
            CurveSamples { even: self.over(lattice.chain(round_hole)), ..CurveSamples::default() };

        let placed = self.curve.critical_points().iter().enumerate().map(|(index, point)| {
            (self.curve.offset(index, &chart.x_origin, 1e-6 * chart.x_unit) / chart.x_unit, point)
        });
        let inside = Vec::from_iter(placed.filter(|(u, _)| region.inside(*u) >= -1e-9 * width));
        for &(u, point) in inside.iter().step_by(inside.len().div_ceil(MAX_CRITICAL_POINTS).max(1))
        {
            if point.pole_order > 0 {
                let far = circle(Complex64::ZERO, 1e9 * w_radius, 4);
                samples.extremes.extend(far.map(|w| [u, w]));
                continue;
            }
            let radius = (0.6 * point.gap / chart.x_unit).clamp(width / 12.0, 0.35 * width);
            let around = circle(u, radius, PER_CIRCLE).map(|u| region.clamped(u, 0.0));
            samples.critical.extend(self.over([u].into_iter()));
            samples.round_critical.extend(self.over(around));
        }
        if chart.y_origin.is_zero() {
            let mut zeros = vec![Complex64::ZERO; self.polynomial.rows[0].len().max(1) - 1];
            approximate_roots(&self.polynomial.rows[0], &mut zeros, false);
            zeros.retain(|u| u.is_finite() && region.inside(*u) >= 0.0);
            samples.extremes.extend(zeros.into_iter().map(|u| [u, Complex64::ZERO]));
        }
        samples
    }

    /// The finite points in view over each of `places`.
    fn over(&self, places: impl Iterator<Item = Complex64>) -> Vec<[Complex64; 2]> {
        let mut roots = vec![Complex64::ZERO; self.polynomial.rows.len() - 1];
        let mut points = Vec::new();
        for (index, u) in places.enumerate() {
            approximate_roots(
                &Vec::from_iter(self.polynomial.coefficients_at(u)),
                &mut roots,
                index > 0,
            );
            roots.sort_by(|a, b| a.l1_norm().total_cmp(&b.l1_norm()));
            points.extend(roots.iter().take(self.shown).filter(|w| w.is_finite()).map(|&w| [u, w]));
        }
        points
    }
}

impl PartialEq for CurveSampler {
    fn eq(&self, other: &Self) -> bool {
        (&self.chart, &self.polynomial, self.shown)
            == (&other.chart, &other.polynomial, other.shown)
    }
}

/// `count` points of a circle. None is on its horizontal diameter, where a real curve has its poles.
fn circle(center: Complex64, radius: f64, count: usize) -> impl Iterator<Item = Complex64> {
    (0..count)
        .map(move |k| center + Complex64::from_polar(radius, 0.1 + TAU * k as f64 / count as f64))
}
