//! Domain-coloured Riemann surfaces of plane algebraic curves, meshed on the GPU.

mod algebra;
mod api;
mod bench;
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

pub use api::{CriticalPoint, Monodromy, PictureOptions, Surface, Topology};
#[doc(hidden)]
pub use bench::workloads;
pub use error::{Error, Result};
pub use export::{Options as ExportOptions, Summary};
pub use gpu::{Gpu, GpuOptions};
pub use num_complex::Complex64;
pub use progress::Progress;
pub use scene::{Analysis, Scene};
