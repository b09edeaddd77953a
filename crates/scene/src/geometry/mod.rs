//! From a point (x, y) of the curve to a place in a picture, and to a colour.
//!
//! | Step | Type |
//! |---|---|
//! | (x, y) to local coordinates (u, w) of size about 1 | [`Chart`] |
//! | (u, w) to world space, fitted to the [`Bounds`] of what is in view | [`WorldTransform`] |
//! | World space to clip space | [`ViewProjection`] |
//! | Clip space to pixels | [`Viewport`] |
//! | World space to the numbers on the axes | [`scale::AxisScale`] |
//! | w to a colour | [`Palette`] |
//!
//! A [`HostMesh`] is the surface in local coordinates, and a [`LocalPolynomial`] its equation there.
//! No step needs that equation. Pictures and exported files share every step, so they agree.

mod bounds;
mod chart;
mod interval;
pub mod layout;
mod mesh;
mod palette;
mod polynomial;
mod region;
mod samples;
pub mod scale;
#[cfg(test)]
mod tests;
mod view_projection;
mod viewport;
mod world_fit;
mod world_transform;

pub use bounds::Bounds;
pub use chart::Chart;
pub use mesh::{HostMesh, edges, split_triangle};
pub use palette::{CONTOUR_SPACING, Palette};
pub use polynomial::LocalPolynomial;
pub use region::Region;
pub use samples::CurveSampler;
pub use view_projection::{ViewProjection, sin_cos_degrees};
pub use viewport::Viewport;
pub use world_transform::{Compression, Framing, WorldTransform};
