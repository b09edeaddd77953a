//! Cuts a mesh into sheets along branch cuts. `docs/sheets.md` describes the method.
//!
//! | Cuts | Where they are | Which sheet a triangle is on |
//! |---|---|---|
//! | Rays, a tree, the scene's lines | Segments of the x-plane, from `segments` | The piece that it is in, by `flood` |
//! | Principal, sorted | Wherever the number of a root changes | That number, by `pointwise` |
//!
//! Both split the triangles of a `cutter::Cutter`, which then becomes a [`CutSurface`].

mod cut;
mod cut_surface;
mod cutter;
mod flood;
mod input;
mod pointwise;
mod segments;

pub use cut_surface::{Bank, CutSurface};
pub use input::CutInput;
pub use segments::as_editable;
