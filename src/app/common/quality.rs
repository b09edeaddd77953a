//! Adaptive quality: how many pixels and samples a moving picture gets, so that a slow device keeps up.

use std::time::Duration;

/// A moving picture should cost the GPU no more than this.
const BUDGET: Duration = Duration::from_millis(33);

/// Each step's resolution, whether it is multisampled, and its usual cost relative to the second. Only
/// the first has shadows and outlines.
const STEPS: [(f32, bool, f32); 6] = [
    (1.0, true, 3.0),
    (1.0, true, 1.0),
    (1.0, false, 0.4),
    (0.75, false, 0.26),
    (0.55, false, 0.17),
    (0.4, false, 0.12),
];

/// An index into [`STEPS`]. A greater one is worse and cheaper.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Quality(usize);

impl Quality {
    pub const BEST: Self = Self(0);
    /// The best that needs little memory.
    pub const LOW_MEMORY: Self = Self(2);

    pub fn resolution(self) -> f32 {
        STEPS[self.0].0
    }

    pub fn is_multisampled(self) -> bool {
        STEPS[self.0].1
    }

    /// The quality for motion, now that a picture of the quality `drawn` has taken `time`.
    pub fn adapted(self, drawn: Self, time: Duration) -> Self {
        // Improving needs time to spare, or the picture would flicker between two steps.
        let fits = |step: &usize| {
            let cost = time.mul_f32(STEPS[*step].2 / STEPS[drawn.0].2);
            cost <= if *step < self.0 { BUDGET.mul_f32(0.6) } else { BUDGET }
        };
        let best = (0..STEPS.len()).find(fits).unwrap_or(STEPS.len() - 1);
        // One step at a time, since a frame may have been slow by chance.
        Self(best.min(self.0 + 1))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The qualities of twenty frames on a device on which the second step takes `milliseconds`.
    fn run(mut quality: Quality, milliseconds: f32) -> [Quality; 20] {
        [(); 20].map(|()| {
            let time = Duration::from_secs_f32(milliseconds / 1e3 * STEPS[quality.0].2);
            quality = quality.adapted(quality, time);
            quality
        })
    }

    #[test]
    fn quality_settles_on_the_best_step_within_the_budget() {
        for (milliseconds, step) in
            [(5.0, 0), (10.0, 0), (32.0, 1), (60.0, 2), (150.0, 4), (9000.0, 5)]
        {
            assert_eq!(
                run(Quality::BEST, milliseconds)[5..],
                [Quality(step); 15],
                "{milliseconds}"
            );
        }
        assert_eq!(run(Quality(5), 5.0)[0], Quality::BEST);
    }
}
