//! How far the scene extends in local coordinates. It is all that framing a view needs to know of a
//! curve.

use std::ops::Deref;
use std::sync::Arc;

use num_complex::Complex64;

use super::region::Region;
use super::samples::{CurveSampler, CurveSamples};

/// The part of the (u, w)-space of a [`Chart`](super::Chart) that is in view: the domain in u, and
/// the values that w takes over it.
#[derive(Clone, Debug, PartialEq)]
pub struct Bounds {
    /// The domain. Its fields and methods can be used on the bounds themselves.
    pub region: Region,
    /// Half the scene's extent in w: nine tenths of the surface in view has |w| below this.
    pub w_radius: f64,
    /// Values of w in view, spread evenly over the domain, for framing any height function.
    pub w_samples: Vec<Complex64>,
    /// Finds more, and with their u, when a picture first needs them.
    pub sampler: Option<Arc<CurveSampler>>,
}

impl Bounds {
    /// A domain, with nothing known yet of the values over it.
    pub fn of_domain(low: Complex64, high: Complex64, hole: Option<f64>) -> Self {
        Self {
            region: Region { low, high, hole },
            w_radius: 1.0,
            w_samples: Vec::new(),
            sampler: None,
        }
    }

    /// Each sample of w, paired with a point u of a lattice over the domain. The pairs do not lie on
    /// the curve, but have its spread in each variable.
    pub(super) fn independent_samples(&self) -> Vec<[Complex64; 2]> {
        let pair = |(k, &w)| [self.point_at((k % 7) as f64 / 6.0, (k % 11) as f64 / 10.0), w];
        (0usize..).zip(&self.w_samples).map(pair).collect()
    }

    /// The number of sheets, or 2 if the curve is not known.
    pub(super) fn sheets(&self) -> usize {
        self.sampler.as_ref().map_or(2, |sampler| sampler.sheets())
    }

    /// Points of the curve itself, if it is known.
    pub(super) fn curve_samples(&self) -> Option<&CurveSamples> {
        self.sampler.as_ref().map(|sampler| sampler.samples(self, self.w_radius))
    }
}

impl Deref for Bounds {
    type Target = Region;

    fn deref(&self) -> &Region {
        &self.region
    }
}
