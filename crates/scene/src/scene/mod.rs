//! Plain data that says what to draw and how: the one thing that flags, files and the window edit.
//!
//! A valid scene survives being stored, as TOML or inside a PNG, unchanged. `docs/scenes.md` lists
//! its settings.

mod analysis;
mod camera;
mod choice;
mod cuts;
mod description;
mod domain;
#[cfg(feature = "fs")]
mod file;
mod lift;
mod location;
mod path;
mod read;
mod reference_image;
mod storage;
mod style;
mod table;
#[cfg(test)]
mod tests;
mod topology;
mod validate;
mod write;

pub use analysis::Analysis;
pub use camera::{Camera, Fit, Height, HeightScale, Projection, View};
pub use cuts::{BranchCuts, CutKind};
pub use description::Scene;
pub use domain::{Domain, Meshing, Method, Shape};
pub use lift::Lift;
pub use monodrome_math::equation::Number;
pub use path::Path;
pub use style::{Colours, CoordinateLines, Cut, Selection, Style};
pub use topology::{CriticalPoint, Monodromy, Topology};
