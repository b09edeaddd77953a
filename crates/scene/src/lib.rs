//! What Monodrome draws, apart from how a GPU draws it: the [`scene`] and its stored forms, the
//! [`gallery`], the [`geometry`] that takes a point of the curve to a pixel and a colour, the
//! [`sheets`] into which branch cuts part it, the [`motion`] of an animation, and every [`export`] format.
//!
//! Nothing here knows a GPU or a window, and all of it builds for WebAssembly. Only the feature
//! `fs` brings in the file system. Programs should depend on the `monodrome` crate, whose interface
//! is stable. This one's is not.

pub mod export;
#[cfg(feature = "fs")]
pub mod files;
#[cfg(test)]
mod fuzz;
pub mod gallery;
pub mod geometry;
pub mod motion;
pub mod scene;
pub mod sheets;
pub mod text;
