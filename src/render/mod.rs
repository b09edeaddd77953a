//! From a mesh to a picture, by one path for the window and for files, so the two always agree.
//! `docs/pictures.md` gives the mathematics, and `monodrome_scene::geometry` holds it.
//!
//! | Step | Where |
//! |---|---|
//! | Find the marks and the lifts of paths, once for each mesh | [`annotations`] |
//! | Say what to draw | [`frame`] |
//! | Lay out the axes, marks, paths, cuts, legend and caption, on the CPU | [`figure`] |
//! | Gather pipelines, buffers and targets | [`renderer`], from [`draw_kind`], [`pipelines`], [`uniforms`] and [`bindings`] |
//! | List the triangles of the real curve and the slice, once for each mesh | [`slice_finder`] |
//! | Record the draws, which run `shaders/render` | [`passes`], [`g_buffer`], [`shadow_maps`] |
//! | Read back a picture, or the point under the pointer | [`picture`], [`picker`] |

mod annotations;
mod axes;
mod banks;
mod bindings;
mod caption;
mod coordinate_lines;
mod draw_kind;
mod figure;
mod frame;
mod g_buffer;
mod legend;
mod lines;
mod marks;
mod painter;
mod palette_texture;
mod passes;
mod paths;
mod per_frame;
mod picker;
mod picture;
mod pipelines;
mod refiner;
mod renderer;
mod shadow_maps;
mod slice;
mod slice_finder;
mod symbol;
#[cfg(test)]
mod tests;
mod text_layer;
mod tiles;
mod typeset;
mod uniforms;
mod warm_up;

pub use annotations::{Annotations, spell_cycle_type};
pub use frame::{Frame, MAX_SUPERSAMPLING};
pub use painter::Painter;
pub use paths::lift_colour;
pub use picker::{Pick, Picker};
pub use pipelines::Pipelines;
pub use refiner::{Refine, Refiner};
pub use renderer::Renderer;
pub use symbol::Symbol;
