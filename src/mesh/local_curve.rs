//! Chooses the local coordinates that the GPU works in, and expresses the curve in them.

use std::sync::Arc;

use dashu_ratio::RBig;
use monodrome_base::diagnostic::{Diagnostic, Remedy, Setting};
use monodrome_math::algebra::GaussianRational;
use monodrome_math::curve::Curve;
use monodrome_scene::geometry::{Bounds, Chart, CurveSampler, LocalPolynomial, Region};
use num_complex::Complex64;

use super::domain::nearest_multiple;
use super::samples::RootSamples;
use super::shape::PolynomialShape;
use super::shifted::{ShiftedPolynomial, UnitExponents, power_of_two};
use crate::scene::Domain;
use crate::{Error, Progress, Result};

/// A chart, with the curve in it: rounded as `polynomial`, and exact as `shifted`.
pub(super) struct LocalCurve {
    pub chart: Chart,
    pub bounds: Bounds,
    pub polynomial: LocalPolynomial,
    pub shifted: ShiftedPolynomial,
    pub units: UnitExponents,
    /// How many sheets a deep view leaves out of sight.
    pub hidden_sheets: usize,
}

impl LocalCurve {
    /// A round domain has a `hole_ratio`. `x_origin`, if given, lies in the domain.
    pub fn new(
        curve: &Arc<Curve>,
        shape: &PolynomialShape,
        domain: &Domain,
        hole_ratio: Option<f64>,
        x_origin: Option<GaussianRational>,
        progress: &Progress,
    ) -> Result<Self> {
        let [width, height] = domain.span;
        let x = (width.max(height) / 2.0).log2().ceil() as i64;
        let x_unit = power_of_two(x);
        let x_origin = x_origin.unwrap_or_else(|| default_origin(domain, x_unit));
        let middle = (&domain.center.0 - &x_origin).to_complex() / x_unit;
        let half = Complex64::new(width, height) / (2.0 * x_unit);
        let hole = hole_ratio.map(|ratio| ratio * half.re);
        let mut bounds = Bounds::of_domain(middle - half, middle + half, hole);

        let mut shifted = ShiftedPolynomial::new(curve.polynomial(), shape);
        shifted.shift_x(&x_origin, progress)?;
        let mut units = UnitExponents { x, y: shifted.root_exponent(x) };
        let mut y_origin = GaussianRational::ZERO;
        let mut shown = shape.sheets();
        // Doubles find a cluster of sheets only roughly, so a deep view closes in by steps.
        let mut steps = 0..200;
        let samples = loop {
            let samples =
                RootSamples::new(&LocalPolynomial { rows: shifted.rounded(units) }, &bounds, shown);
            let moves = shape.lengths()[0] > 1 && steps.next().is_some();
            let Some(cluster) = samples.deep_cluster().filter(|_| moves) else { break samples };
            let step = (cluster.spread / 16.0).log2().floor() as i64;
            let by = GaussianRational::from_complex(cluster.center * power_of_two(units.y))
                .unwrap_or_default();
            let by = round_to_binary(&by, units.y + step);
            shifted.shift_y(&by, 0, progress)?;
            y_origin += &by;
            units.y += step + 4;
            shown = cluster.sheets;
        };

        let change = samples.w_radius.log2().round() as i64;
        units.y += change;
        if units.y.abs() > 1000 {
            let digits = (units.y as f64 * 2f64.log10()).round();
            let problem = format!(
                "y is about 1e{digits} over this domain, and the limits are 1e-300 and 1e300"
            );
            let remedies = [Remedy::Change(Setting::DomainSize), Remedy::RescaleY];
            return Err(Error::diagnosed(Error::Limit, Diagnostic::new(problem, remedies)));
        }
        let scale = power_of_two(-change);
        let chart = Chart { x_origin, x_unit, y_origin, y_unit: power_of_two(units.y) };
        bounds.w_radius = samples.w_radius * scale;
        let scaled = samples.fibres.iter().flatten().map(|w| w * scale);
        bounds.w_samples = scaled.filter(|w| w.is_finite()).collect();
        let polynomial = LocalPolynomial { rows: centred_in_range(shifted.rounded(units)) };
        let sampler = CurveSampler::new(curve.clone(), chart.clone(), polynomial.clone(), shown);
        bounds.sampler = Some(sampler.into());
        Ok(Self {
            chart,
            bounds,
            polynomial,
            shifted,
            units,
            hidden_sheets: shape.sheets() - shown,
        })
    }

    /// The polynomial in powers of w − `origin`, shifted before it is rounded.
    pub fn polynomial_about(&self, origin: Complex64) -> Result<LocalPolynomial> {
        if origin == Complex64::ZERO {
            return Ok(self.polynomial.clone());
        }
        let mut shifted = self.shifted.clone();
        let by = GaussianRational::from_complex(origin * self.chart.y_unit).unwrap_or_default();
        shifted.shift_y(&by, 0, &Progress::new())?;
        let mut rows = centred_in_range(shifted.rounded(self.units));
        // Sheets crowd there, and f is a high power of their distance, so it gets the room that the
        // top of a float's range has to spare. With a pole there is none.
        if rows[rows.len() - 1][1..].iter().all(|c| *c == Complex64::ZERO) {
            let (Region { low, high, .. }, w_samples) =
                (self.bounds.region, &self.bounds.w_samples);
            let u = low.l1_norm().max(high.l1_norm());
            let w = 2.0 * w_samples.iter().map(|w| (w - origin).norm()).fold(1.0, f64::max);
            let moduli = |row: &Vec<Complex64>| row.iter().rfold(0.0, |sum, c| sum * u + c.norm());
            let largest = rows.iter().rfold(0.0, |sum, row| sum * w + moduli(row));
            let factor = power_of_two((80 - largest.log2() as i64).clamp(0, 64));
            rows.iter_mut().flatten().for_each(|c| *c *= factor);
        }
        Ok(LocalPolynomial { rows })
    }
}

/// Multiplies the rows by a power of two if their lowest term is so far below the largest that
/// floats would lose it, as in a high power of x.
fn centred_in_range(mut rows: Vec<Vec<Complex64>>) -> Vec<Vec<Complex64>> {
    let lowest = rows[0].iter().map(|c| c.l1_norm()).find(|size| *size > 0.0).unwrap_or(1.0);
    let factor = power_of_two((-40 - lowest.log2() as i64).clamp(0, 72));
    rows.iter_mut().flatten().for_each(|c| *c *= factor);
    rows
}

/// The origin of u: 0 if that is near the view, since a shift makes a sparse f dense, and else the
/// middle of the view. Floats are densest, and f's terms cancel least, near the origin.
fn default_origin(domain: &Domain, unit: f64) -> GaussianRational {
    let center = &domain.center.0;
    if center.to_complex().norm() <= unit {
        GaussianRational::ZERO
    } else {
        round_to_binary(center, unit.log2() as i64 - 8)
    }
}

/// The nearest multiple of 2^`exponent`.
fn round_to_binary(z: &GaussianRational, exponent: i64) -> GaussianRational {
    nearest_multiple(z, &RBig::try_from(power_of_two(exponent.max(-1022))).unwrap_or(RBig::ONE))
}
