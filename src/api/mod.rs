//! The library's public face: a few plain types over the private layers.

mod analysis;
mod surface;

pub use analysis::{CriticalPoint, Monodromy, Topology};
pub use surface::{PictureOptions, Surface};
