//! The values of y over one x: certified by [`roots_over`], or quickly by [`approximate_roots`].

use monodrome_base::{Progress, Result};
use num_complex::Complex64;

use crate::algebra::{
    GaussianRational, Magnitude, Polynomial, gaps, isolate, newton_polygon, refine,
    square_free_factors, univariate,
};

/// The finite roots of f(`x`, y), each as often as its multiplicity, which is found exactly.
pub fn roots_over(f: &Polynomial, x: &GaussianRational) -> Result<Vec<GaussianRational>> {
    let progress = Progress::new();
    let value = |row: &Vec<GaussianRational>| {
        row.iter().rev().fold(GaussianRational::ZERO, |sum, c| &(&sum * x) + c)
    };
    let values: Vec<_> = f.rows().iter().map(value).collect();
    let mut roots = Vec::new();
    for (factor, multiplicity) in square_free_factors(&univariate(&values), &progress)? {
        let factor = factor.transposed();
        for root in simple_roots(&factor.rows()[0], &progress)? {
            roots.extend(std::iter::repeat_n(root, multiplicity));
        }
    }
    Ok(roots)
}

/// The roots of a square-free polynomial, each to 2⁻⁵⁴ of its gap; exact if there is only one.
fn simple_roots(
    coefficients: &[GaussianRational],
    progress: &Progress,
) -> Result<Vec<GaussianRational>> {
    if let [constant, slope] = coefficients {
        return Ok(Vec::from_iter(slope.inverse().map(|inverse| &-constant * &inverse)));
    }
    let discs = isolate(coefficients, "finding roots", progress)?;
    let centers: Vec<_> = discs.iter().map(|disc| disc.center.clone()).collect();
    let precise = |(disc, gap): (_, Magnitude)| refine(coefficients, disc, gap.mul_pow2(-54));
    Ok(discs.iter().zip(gaps(&centers)).map(precise).map(|disc| disc.center.to_exact()).collect())
}

/// The roots of a polynomial, given in ascending powers, by Aberth's iteration in plain doubles
/// and with no certificate. If `warm`, `roots` holds first guesses. Each leading coefficient that
/// is zero makes one root infinite.
pub fn approximate_roots(coefficients: &[Complex64], roots: &mut [Complex64], warm: bool) {
    let degree = coefficients.iter().rposition(|&c| c != Complex64::ZERO).unwrap_or(0);
    let (coefficients, (roots, infinite)) = (&coefficients[..=degree], roots.split_at_mut(degree));
    infinite.fill(f64::INFINITY.into());
    let is_guess = |j: usize| roots[j].is_finite() && !roots[..j].contains(&roots[j]);
    if warm && (0..degree).all(is_guess) {
        // Real guesses for a real polynomial would never leave the real axis.
        roots.iter_mut().for_each(|root| *root *= Complex64::new(1.0, 1e-7));
        if converge(coefficients, roots, 20) {
            return;
        }
    }
    let guesses = newton_polygon(coefficients.iter().map(|c| c.l1_norm().log2()));
    for (root, (modulus, angle)) in roots.iter_mut().zip(guesses) {
        *root = Complex64::from_polar(modulus.exp2(), angle);
    }
    converge(coefficients, roots, 100);
}

/// Applies Aberth's iteration to `roots`, and says whether all of them settled within `sweeps`.
fn converge(coefficients: &[Complex64], roots: &mut [Complex64], sweeps: usize) -> bool {
    (0..sweeps).any(|_| {
        let mut settled = true;
        for j in 0..roots.len() {
            let z = roots[j];
            let Some(slope) = logarithmic_derivative(coefficients, z) else { continue };
            let others = roots.iter().filter(|&&w| w != z).map(|w| reciprocal(z - w));
            let (repulsion, nearest) = others
                .fold((Complex64::ZERO, 0.0), |(sum, most), it| (sum + it, it.l1_norm().max(most)));
            let step = reciprocal(slope - repulsion);
            roots[j] -= if step.is_finite() { step } else { z * Complex64::new(0.0, 0.1) };
            // Convergence is cubic, so a step this small beside the gap and the root is the last.
            settled &= step.l1_norm() * nearest < 1e-5 && step.l1_norm() < 1e-5 * z.l1_norm();
        }
        settled
    })
}

/// 1 / z. `finv` is safe from overflow, but several times as slow.
fn reciprocal(z: Complex64) -> Complex64 {
    match z.norm_sqr() {
        square @ 1e-280..1e280 => z.conj() * square.recip(),
        _ => z.finv(),
    }
}

/// p′(z) / p(z), unless p(z) is lost in rounding. Outside the unit disc it comes from the reversed
/// polynomial at 1 / z, where no power overflows.
fn logarithmic_derivative(coefficients: &[Complex64], z: Complex64) -> Option<Complex64> {
    let (degree, outside) = (coefficients.len() - 1, z.norm_sqr() > 1.0);
    let at = if outside { reciprocal(z) } else { z };
    let modulus = if at.l1_norm() > 1e-140 { at.norm_sqr().sqrt() } else { at.norm() };
    let (mut value, mut slope, mut bound) = (Complex64::ZERO, Complex64::ZERO, 0.0);
    for k in 0..=degree {
        slope = slope * at + value;
        value = value * at + coefficients[if outside { k } else { degree - k }];
        bound = bound * modulus + value.l1_norm();
    }
    (value.l1_norm() > 4.0 * f64::EPSILON * bound).then(|| {
        let ratio = slope * reciprocal(value);
        if outside { at * (degree as f64 - at * ratio) } else { ratio }
    })
}
