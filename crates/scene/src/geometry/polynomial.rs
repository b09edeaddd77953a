//! The curve's polynomial in local coordinates, rounded to doubles. Nothing here is certified.

use monodrome_math::curve;
use num_complex::Complex64;

/// f in the coordinates (u, w) of a [`Chart`](super::Chart), scaled so that its largest coefficient
/// is of order 1.
#[derive(Clone, Debug, PartialEq)]
pub struct LocalPolynomial {
    /// `rows[k][l]` multiplies wᵏ uˡ. Each row is at least as long as the next.
    pub rows: Vec<Vec<Complex64>>,
}

impl LocalPolynomial {
    /// f at (u, w), and its gradient [∂f/∂u, ∂f/∂w].
    pub fn evaluate(&self, u: Complex64, w: Complex64) -> (Complex64, [Complex64; 2]) {
        let [mut f, mut f_u, mut f_w] = [Complex64::ZERO; 3];
        for row in self.rows.iter().rev() {
            let (mut a, mut a_u) = (Complex64::ZERO, Complex64::ZERO);
            for coefficient in row.iter().rev().skip_while(|c| **c == Complex64::ZERO) {
                (a, a_u) = (a * u + coefficient, a_u * u + a);
            }
            (f, f_u, f_w) = (f * w + a, f_u * w + a_u, f_w * w + f);
        }
        (f, [f_u, f_w])
    }

    /// |f| at (u, w), over the sum of the moduli of its terms there.
    pub fn relative_residual(&self, u: Complex64, w: Complex64) -> f64 {
        let (u_size, w_size) = (u.norm(), w.norm());
        let moduli =
            |row: &Vec<Complex64>| row.iter().rfold(0.0, |sum, c| sum * u_size + c.l1_norm());
        self.evaluate(u, w).0.norm()
            / self.rows.iter().rfold(0.0, |sum, row| sum * w_size + moduli(row))
    }

    /// The coefficients of f(u, ·), in ascending powers.
    pub fn coefficients_at(&self, u: Complex64) -> impl Iterator<Item = Complex64> {
        self.rows.iter().map(move |row| row.iter().rfold(Complex64::ZERO, |sum, c| sum * u + c))
    }

    /// The roots of f(u, ·), in no order.
    pub fn fibre(&self, u: Complex64) -> Vec<Complex64> {
        let mut roots = vec![Complex64::ZERO; self.rows.len() - 1];
        curve::approximate_roots(&Vec::from_iter(self.coefficients_at(u)), &mut roots, false);
        roots
    }
}
