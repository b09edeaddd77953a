//! The range of a set of samples, robust against the few that lie near a pole.

/// The ends of an interval.
#[derive(Clone, Copy)]
pub struct Interval(pub f64, pub f64);

impl Interval {
    /// All of `values` if they have no long tail. The longer a tail, the closer it is cut, so that
    /// a pole or a high power does not flatten everything else.
    pub fn covering(values: impl Iterator<Item = f64>) -> Self {
        /// The longest tail that is kept whole, and what is left of a very long one. Both are
        /// multiples of the spread: the distance from the middle within which 78% of values lie.
        const WHOLE_TAIL: f64 = 3.4;
        const CUT_TAIL: f64 = 2.0;
        /// Room for extremes that fall between the samples.
        const MARGIN: f64 = 1.03;

        let mut values: Vec<f64> = values.filter(|v| v.is_finite()).collect();
        if values.is_empty() {
            return Self(-1.0, 1.0);
        }
        let [least, low, high, most] =
            [0.0, 0.25, 0.75, 1.0].map(|fraction| quantile(&mut values, fraction).unwrap_or(0.0));
        let middle = (low + high) / 2.0;
        values.iter_mut().for_each(|v| *v = (*v - middle).abs());
        let spread = quantile(&mut values, 0.78).unwrap_or(0.0);
        let kept = |tail: f64| {
            let cut = spread * (WHOLE_TAIL * WHOLE_TAIL * spread / tail).max(CUT_TAIL);
            if spread > 0.0 { tail.min(cut) } else { tail }
        };
        Self(middle - kept(middle - least), middle + kept(most - middle)).scaled(MARGIN)
    }

    /// The same, less what would flatten `core`. The further it reaches beyond that, the closer it is
    /// cut, but each end keeps at least `least_share` of its distance from the core's middle.
    pub fn narrowed_to(self, core: Self, least_share: f64) -> Self {
        /// The longest tail that is kept whole, and what is left of a very long one, in half-lengths
        /// of the core.
        const WHOLE_TAIL: f64 = 3.2;
        const CUT_TAIL: f64 = 1.25;

        let (middle, half) = (core.middle().max(self.0).min(self.1), core.half_length());
        let kept = |tail: f64| {
            let cut = half * (WHOLE_TAIL * WHOLE_TAIL * half / tail).max(CUT_TAIL);
            if half > 0.0 { tail.min(cut.max(least_share * tail)) } else { tail }
        };
        Self(middle - kept(middle - self.0), middle + kept(self.1 - middle))
    }

    pub fn middle(self) -> f64 {
        (self.0 + self.1) / 2.0
    }

    pub fn half_length(self) -> f64 {
        (self.1 - self.0) / 2.0
    }

    /// Stretched by `factor` about its middle.
    pub fn scaled(self, factor: f64) -> Self {
        Self(
            self.middle() - self.half_length() * factor,
            self.middle() + self.half_length() * factor,
        )
    }
}

/// The value that `fraction` of `values` stay below. It reorders them.
pub fn quantile(values: &mut [f64], fraction: f64) -> Option<f64> {
    let rank = (values.len().checked_sub(1)? as f64 * fraction).round() as usize;
    Some(*values.select_nth_unstable_by(rank, f64::total_cmp).1)
}
