//! From a curve and a domain to a mesh on the GPU. `docs/method.md` derives the method.
//!
//! Every lifted triangle of a [`Mesh`] is certified. Those that cannot be are left out, and counted.
//!
//! | Step | Where |
//! |---|---|
//! | Choose the domain, and coordinates in which floats suffice | [`domain`], [`local_curve`] |
//! | Place the critical points, and triangulate round them | [`fans`], [`seeds`], [`round_domain`], [`rings`], gathered in [`plan`] |
//! | Say what a picture shows, if the mesh is for one | [`view`] |
//! | Measure crowded sheets from where they crowd | [`solver_origin`], [`cluster_charts`], [`terms`] |
//! | Check the device's arithmetic, once | [`arithmetic`] |
//! | Size and fill the buffers, and compile the shaders | [`buffers`], [`kernels`] as [`tuning`] chooses them, [`precompile`] |
//! | Subdivide, assemble and refine, in `shaders/mesh` | [`passes`], in submissions that [`watchdog`] keeps short |
//! | Go on in more precision, or start again with more room | [`subdivision`] |
//! | Try another chart, or a coarser view | [`build`] |
//! | Say what is unresolved, and why | [`diagnostics`] |
//! | Label the components and the sheets, if the scene needs them | [`components`], [`cut_mesh`] |

mod arithmetic;
mod buffers;
mod build;
mod capacity;
mod cluster_charts;
mod components;
mod cut_mesh;
mod diagnostics;
mod domain;
mod fans;
mod gpu_mesh;
mod kernels;
mod local_curve;
mod mesher;
mod passes;
mod plan;
mod precision;
mod precompile;
mod rings;
mod round_domain;
mod samples;
mod seeds;
mod shape;
mod shifted;
mod solver_only;
mod solver_origin;
mod statistics;
mod subdivision;
mod terms;
#[cfg(test)]
mod tests;
mod tuning;
pub mod verify;
mod view;
mod watchdog;

pub use gpu_mesh::{Geometry, Mesh};
pub use mesher::Mesher;
pub use plan::needs_aligned_mesh;
pub use precision::Precision;
pub(crate) use statistics::{PassStatistics, compile_passes};
pub use view::MeshView;
#[cfg(feature = "window")]
pub use view::{VIEW_MARGIN, ZOOM_SLACK};
