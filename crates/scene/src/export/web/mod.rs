//! A web page in one file, which needs no network.
//!
//! The page holds the surface in four dimensions, and projects and colours it with the desktop's
//! own GLSL. It draws the axes and the marks, but no paths.

mod page;
mod transforms;

pub use page::Page;
