//! Domain-coloured Riemann surfaces of plane algebraic curves, meshed on the GPU.

mod algebra;
mod error;
mod export;
mod limits;
mod mesh;
mod progress;
mod render;
pub mod scene;

pub use error::{Error, Result};
pub use progress::Progress;
pub use scene::Scene;
