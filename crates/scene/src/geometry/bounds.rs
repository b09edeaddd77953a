//! How far the scene extends in local coordinates. It is all that framing a view needs to know of a
//! curve.

use std::sync::Arc;

use num_complex::Complex64;

use super::samples::{CurveSampler, CurveSamples};

/// The part of the (u, w)-space of a [`Chart`](super::Chart) that is in view: the domain in u, and
/// the values that w takes over it.
#[derive(Clone, Debug, PartialEq)]
pub struct Bounds {
    /// The lower left corner of the rectangle round the domain, in u.
    pub low: Complex64,
    /// Its upper right corner.
    pub high: Complex64,
    /// If the domain is round, the radius of its hole, which is 0 for a disc.
    pub hole: Option<f64>,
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
        Self { low, high, hole, w_radius: 1.0, w_samples: Vec::new(), sampler: None }
    }

    /// The domain's longer side, or its diameter, in u.
    pub fn width(&self) -> f64 {
        let size = self.high - self.low;
        size.re.max(size.im)
    }

    /// The domain's centre.
    pub fn center(&self) -> Complex64 {
        (self.high + self.low) / 2.0
    }

    /// The point of the outer border that is nearest to `u`, which is inside it. Of several, it is
    /// the one to the left.
    pub fn nearest_on_border(&self, u: Complex64) -> Complex64 {
        if self.hole.is_some() {
            return self.center() + self.direction_of(u) * self.width() / 2.0;
        }
        let (low, high) = (self.low, self.high);
        let feet = [(low.re, u.im), (high.re, u.im), (u.re, low.im), (u.re, high.im)];
        let nearer = |a: Complex64, b: Complex64| {
            if (b - u).norm() < (a - u).norm() - 1e-6 * self.width() { b } else { a }
        };
        feet.map(|(re, im)| Complex64::new(re, im)).into_iter().reduce(nearer).unwrap_or(u)
    }

    /// How far `u` is inside the outer border. Outside, it is negative.
    pub fn inside_border(&self, u: Complex64) -> f64 {
        if self.hole.is_some() {
            return self.width() / 2.0 - (u - self.center()).norm();
        }
        let (above, below) = (u - self.low, self.high - u);
        let [re, im] = [above.re.min(below.re), above.im.min(below.im)];
        if re < 0.0 && im < 0.0 { -re.hypot(im) } else { re.min(im) }
    }

    /// How far `u` is inside the domain. Outside, and in a hole, it is negative.
    pub fn inside(&self, u: Complex64) -> f64 {
        match self.hole {
            Some(hole) if hole > 0.0 => {
                self.inside_border(u).min((u - self.center()).norm() - hole)
            }
            _ => self.inside_border(u),
        }
    }

    /// `u`, or if that is not `margin` inside the domain, the nearest point that is.
    pub fn clamped(&self, u: Complex64, margin: f64) -> Complex64 {
        let clamp = |value: f64, low: f64, high: f64| {
            let margin = margin.min((high - low) / 2.0);
            value.max(low + margin).min(high - margin)
        };
        match self.hole {
            _ if self.inside(u) >= margin => u,
            Some(hole) => {
                let radius = clamp((u - self.center()).norm(), hole, self.width() / 2.0);
                self.center() + self.direction_of(u) * radius
            }
            None => Complex64::new(
                clamp(u.re, self.low.re, self.high.re),
                clamp(u.im, self.low.im, self.high.im),
            ),
        }
    }

    /// The point of the domain for (`s`, `t`) in the unit square. Even steps cover the domain about
    /// evenly, and the square's border goes to the domain's outer one.
    pub fn point_at(&self, s: f64, t: f64) -> Complex64 {
        let size = self.high - self.low;
        let u = self.low + Complex64::new(s * size.re, t * size.im);
        let Some(hole) = self.hole else { return u };
        let share = (2.0 * s - 1.0).abs().max((2.0 * t - 1.0).abs()).powi(2);
        let radius = (hole * hole * (1.0 - share) + share * size.re * size.re / 4.0).sqrt();
        self.center() + self.direction_of(u) * radius
    }

    /// The unit vector from the centre to `u`. At the centre itself it points left.
    fn direction_of(&self, u: Complex64) -> Complex64 {
        let offset = u - self.center();
        if offset.norm() > 1e-12 * self.width() { offset / offset.norm() } else { -Complex64::ONE }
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
        self.sampler.as_ref().map(|sampler| sampler.samples(self))
    }
}
