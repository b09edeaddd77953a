//! The domain in the local coordinate u: a rectangle, a disc or an annulus.

use num_complex::Complex64;

/// The part of the u-plane that is meshed.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Region {
    /// The lower left corner of the rectangle round the domain, in u.
    pub low: Complex64,
    /// Its upper right corner.
    pub high: Complex64,
    /// If the domain is round, the radius of its hole, which is 0 for a disc.
    pub hole: Option<f64>,
}

impl Region {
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
}
