//! From a mesh to a picture, by one path for the window and for files.

mod lens;
mod palette;
mod stage;

pub use lens::{Lens, Panel};
pub use palette::{CONTOUR, Palette};
pub use stage::Stage;
