//! What changed between two reports.

use serde::Serialize;

use super::{Measure, Measured, Report, Results};

/// One measurement, then and now.
#[derive(Clone, Debug, PartialEq, Serialize)]
pub struct Change {
    pub name: String,
    pub measure: Measure,
    pub old_ms: f64,
    pub new_ms: f64,
    pub verdict: Verdict,
}

/// What a difference means, given the spread of both reports.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "snake_case")]
pub enum Verdict {
    Faster,
    Slower,
    WithinNoise,
    TooFewRuns,
}

/// Every measurement that both reports hold, and each reason why they may not be comparable.
pub fn compare(old: &Report, new: &Report) -> (Vec<Change>, Vec<String>) {
    let (mut changes, mut caveats) = (Vec::new(), Vec::new());
    if (&old.device, &old.driver) != (&new.device, &new.driver) {
        caveats.push(format!("the old figures are from {}, {}", old.device, old.driver));
    }
    for case in new.cases() {
        let earlier = match (&old.results, &new.results) {
            (Results::One(earlier), Results::One(_)) => Some(&**earlier),
            _ => old.cases().iter().find(|earlier| earlier.name == case.name),
        };
        let Some(earlier) = earlier else {
            caveats.push(format!("the old report has no figures for {}", case.name));
            continue;
        };
        if (&earlier.settings, earlier.size) != (&case.settings, case.size) {
            let Measured { name, settings, size: [width, height], .. } = earlier;
            caveats.push(format!("{name} had other settings: {settings}, {width}x{height}"));
        }
        changes.extend(differences(earlier, case));
    }
    (changes, caveats)
}

fn differences(old: &Measured, new: &Measured) -> impl Iterator<Item = Change> {
    new.spread.iter().filter_map(|(&measure, now)| {
        let then = old.spread.get(&measure)?;
        let verdict = match now.differs_from(then) {
            None => Verdict::TooFewRuns,
            Some(false) => Verdict::WithinNoise,
            Some(true) if now.median < then.median => Verdict::Faster,
            Some(true) => Verdict::Slower,
        };
        let name = new.name.clone();
        Some(Change { name, measure, old_ms: then.median, new_ms: now.median, verdict })
    })
}
