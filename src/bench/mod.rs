//! Timing the analysis, the mesher and the renderer without a window.

mod compare;
mod measure;
mod report;
mod rig;
mod spread;
mod suite;
mod trace;
pub mod workloads;

pub use compare::{Change, Verdict, compare};
pub use measure::Bench;
pub use report::{Measure, Measured, Report, Results};
pub use rig::Rig;
pub use spread::{Spread, milliseconds};
pub use suite::{Case, FULL_HD, suite};
