//! From a curve and a domain to a mesh on the GPU.

mod chart;
mod host;

pub use chart::Chart;
pub use host::HostMesh;
