//! From a mesh to the bytes of a file: 3D models, printable solids and web pages.
//!
//! A [`PreparedExport`] does the slow work once, and then writes to any [`Write`](std::io::Write), front to
//! back. The same [`Input`] and [`Options`] always give the same bytes. `docs/exports.md` describes
//! each format.

mod format;
mod guides;
mod input;
mod metadata;
mod model;
pub mod options;
mod prepared;
mod solid;
mod summary;
mod surface;
#[cfg(test)]
mod tests;
mod texture;
mod web;
mod writers;

pub use format::Format;
pub use input::{Input, Mark, WebShaders};
pub use model::Model;
pub use options::Options;
pub use prepared::PreparedExport;
pub use summary::Summary;
pub use writers::obj::Companion;
