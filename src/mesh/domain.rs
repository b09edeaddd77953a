//! Fits a domain round the critical points, for a scene that names none.

use dashu_ratio::RBig;
use monodrome_base::limits::{MAX_SPAN, MIN_SPAN};
use monodrome_math::algebra::{GaussianRational, power_of_ten};
use monodrome_math::curve::Curve;
use num_complex::Complex64;

use crate::scene::{Domain, Number, Shape};

/// The side of the square, over the extent of the critical points.
const MARGIN_FACTOR: f64 = 1.6;

/// The side where fewer than two critical points set no scale.
const DEFAULT_SPAN: f64 = 4.0;

/// A square with short decimals for its centre and side, whose part of that `shape` reaches round every
/// critical point.
pub fn fit_domain(curve: &Curve, shape: Shape) -> Domain {
    let points = curve.critical_points();
    let Some(first) = points.first() else {
        return Domain::new(Number::default(), [DEFAULT_SPAN; 2]);
    };
    let accuracy =
        points.iter().map(|point| point.gap).fold(0.0, f64::max).min(DEFAULT_SPAN) / 64.0;
    let anchor = if first.x.norm() < 1e9 * accuracy {
        GaussianRational::ZERO
    } else {
        curve.position(0, accuracy)
    };
    let offsets: Vec<_> = (0..points.len()).map(|k| curve.offset(k, &anchor, accuracy)).collect();

    let ends = |part: fn(&Complex64) -> f64| {
        let parts = offsets.iter().map(part);
        (parts.clone().fold(f64::INFINITY, f64::min) + parts.fold(f64::NEG_INFINITY, f64::max))
            / 2.0
    };
    let extent_from = |center: Complex64| {
        let distance = |z: &Complex64| match shape {
            Shape::Rectangle => (z.re - center.re).abs().max((z.im - center.im).abs()),
            _ => (z - center).norm(),
        };
        2.0 * offsets.iter().map(distance).fold(0.0, f64::max)
    };
    let middle = Complex64::new(ends(|z| z.re), ends(|z| z.im));
    let span_of =
        |extent: f64| if points.len() > 1 { MARGIN_FACTOR * extent } else { DEFAULT_SPAN + extent };
    // A picture round 0 is easier to read, and keeps the curve's symmetry.
    let about_zero = span_of(extent_from(-anchor.to_complex()));
    let is_about_zero = about_zero <= 1.4 * span_of(extent_from(middle));
    let span = if is_about_zero { about_zero } else { span_of(extent_from(middle)) };

    let span = span.clamp(MIN_SPAN, MAX_SPAN);
    let exponent = span.log10().floor() as i32 - 1;
    let short = |z: Complex64, from: &GaussianRational| {
        round_to_decimal(&(from + &GaussianRational::from_complex(z).unwrap_or_default()), exponent)
    };
    let center = if is_about_zero { GaussianRational::ZERO } else { short(middle, &anchor) };
    Domain::new(Number(center), [short(span.into(), &GaussianRational::ZERO).to_complex().re; 2])
}

/// The nearest multiple of 10^`exponent`.
pub fn round_to_decimal(z: &GaussianRational, exponent: i32) -> GaussianRational {
    nearest_multiple(z, &power_of_ten(exponent))
}

/// Rounds both parts of `z` to a multiple of `step`.
pub fn nearest_multiple(z: &GaussianRational, step: &RBig) -> GaussianRational {
    let round = |part: &RBig| RBig::from((part / step).round()) * step;
    GaussianRational::new(round(&z.re), round(&z.im))
}
