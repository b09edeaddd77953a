//! The coordinates that the GPU works in.

use num_complex::Complex64;

use crate::algebra::Exact;

/// Local coordinates (u, w) in which the scene has a size of order 1:
/// x = `x_origin` + `x_unit` · u and y = `y_origin` + `y_unit` · w.
#[derive(Clone, Debug, PartialEq)]
pub struct Chart {
    pub x_origin: Exact,
    /// A power of two.
    pub x_unit: f64,
    /// Zero, unless the sheets in view vary by far less than their distance from 0.
    pub y_origin: Exact,
    /// A power of two.
    pub y_unit: f64,
    /// The domain's lower left corner, in u.
    pub low: Complex64,
    /// The domain's upper right corner, in u.
    pub high: Complex64,
    /// Half the scene's extent in w: nine tenths of the surface in view has |w| below this.
    pub reach: f64,
    /// Values of w in view, spread evenly over the domain, for framing any height function.
    pub samples: Vec<Complex64>,
    /// f in (u, w), with its largest coefficient of order 1: `rows[k][l]` multiplies wᵏ uˡ.
    /// Each row is at least as long as the next.
    pub rows: Vec<Vec<Complex64>>,
}

impl Chart {
    /// The curve's own x at `u`, rounded.
    pub fn x(&self, u: Complex64) -> Complex64 {
        self.x_origin.to_complex() + u * self.x_unit
    }

    /// The curve's own y at `w`, rounded.
    pub fn y(&self, w: Complex64) -> Complex64 {
        self.y_origin.to_complex() + w * self.y_unit
    }

    /// The local coordinate of `x`.
    pub fn u(&self, x: &Exact) -> Complex64 {
        (x - &self.x_origin).to_complex() / self.x_unit
    }

    /// The local coordinate of `y`.
    pub fn w(&self, y: &Exact) -> Complex64 {
        (y - &self.y_origin).to_complex() / self.y_unit
    }

    /// The domain's longer side, in u.
    pub fn width(&self) -> f64 {
        let size = self.high - self.low;
        size.re.max(size.im)
    }
}
