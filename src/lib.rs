//! Domain-coloured Riemann surfaces of plane algebraic curves, meshed on the GPU.

mod algebra;
#[doc(hidden)]
pub mod cli;
mod curve;
mod equation;
mod error;
mod export;
mod files;
#[cfg(test)]
mod fuzz;
pub mod gallery;
mod gpu;
mod limits;
mod mesh;
mod partition;
mod progress;
mod render;
pub mod scene;
mod shaders;
mod spelling;

pub use error::{Error, Result};
pub use progress::Progress;
pub use scene::Scene;
