//! From a mesh to a picture, by one path for the window and for files.
//!
//! A [`Frame`] says what to draw. [`Stage`] and [`Lens`] take the curve from four dimensions to
//! two, `figure` lays out what goes round it, and `plan` records the passes. `docs/pictures.md`
//! gives the mathematics.

mod annotations;
mod axes;
mod fibre;
mod figure;
mod frame;
mod legend;
mod lens;
mod look;
mod marks;
mod painter;
mod palette;
mod paths;
mod picker;
mod picture;
mod pipelines;
mod plan;
mod reference;
mod renderer;
mod scale;
mod sketch;
mod stage;
mod stream;
mod symbol;
#[cfg(test)]
mod tests;
mod tiles;

pub use annotations::{Annotations, spell as spell_cycle_type};
pub use frame::{Frame, MAX_SUPERSAMPLING};
pub use lens::{Lens, Panel};
pub use painter::Painter;
pub use palette::{CONTOUR, Palette};
pub use paths::lift_colour;
pub use picker::{Pick, Picker};
pub use pipelines::Pipelines;
pub use renderer::Renderer;
pub use stage::Stage;
pub use symbol::Symbol;
