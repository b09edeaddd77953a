//! Complex numbers whose parts are fractions.

use std::fmt;
use std::ops::{Add, Mul, Neg, Sub};

use dashu_ratio::RBig;
use num_complex::Complex64;

/// A Gaussian rational.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Exact {
    pub re: RBig,
    pub im: RBig,
}

impl Exact {
    pub const ZERO: Self = Self::new(RBig::ZERO, RBig::ZERO);
    pub const ONE: Self = Self::new(RBig::ONE, RBig::ZERO);
    pub const I: Self = Self::new(RBig::ZERO, RBig::ONE);

    pub const fn new(re: RBig, im: RBig) -> Self {
        Self { re, im }
    }

    /// The very value of `z`, or `None` if it is not finite.
    pub fn from_complex(z: Complex64) -> Option<Self> {
        Some(Self::new(z.re.try_into().ok()?, z.im.try_into().ok()?))
    }

    pub fn to_complex(&self) -> Complex64 {
        Complex64::new(self.re.to_f64().value(), self.im.to_f64().value())
    }

    pub fn is_zero(&self) -> bool {
        self.re.is_zero() && self.im.is_zero()
    }

    /// The reciprocal, or `None` for zero.
    pub fn inverse(&self) -> Option<Self> {
        let norm = self.re.sqr() + self.im.sqr();
        (!norm.is_zero()).then(|| Self::new(&self.re / &norm, -&self.im / &norm))
    }
}

impl From<i64> for Exact {
    fn from(value: i64) -> Self {
        Self::new(value.into(), RBig::ZERO)
    }
}

impl Add for &Exact {
    type Output = Exact;
    fn add(self, other: Self) -> Exact {
        Exact::new(&self.re + &other.re, &self.im + &other.im)
    }
}

impl Sub for &Exact {
    type Output = Exact;
    fn sub(self, other: Self) -> Exact {
        Exact::new(&self.re - &other.re, &self.im - &other.im)
    }
}

impl Mul for &Exact {
    type Output = Exact;
    fn mul(self, other: Self) -> Exact {
        if self.im.is_zero() && other.im.is_zero() {
            return Exact::new(&self.re * &other.re, RBig::ZERO);
        }
        Exact::new(
            &self.re * &other.re - &self.im * &other.im,
            &self.re * &other.im + &self.im * &other.re,
        )
    }
}

impl Neg for &Exact {
    type Output = Exact;
    fn neg(self) -> Exact {
        Exact::new(-&self.re, -&self.im)
    }
}

impl fmt::Display for Exact {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "({} + {}*i)", self.re, self.im)
    }
}
