//! The part of exporting that needs a GPU or a path. The formats themselves are in
//! `monodrome_scene::export`.

mod animation;
mod file;
mod input;
mod picture;
#[cfg(test)]
mod tests;
mod text_outline;

pub use animation::{Animation, FPS_RANGE, FRAMES_RANGE, frame_path};
pub use file::{WRITER_NAME, check, save, write_buffered};
pub use input::input;
pub use monodrome_scene::export::{Format, Options, Summary};
pub use monodrome_scene::motion::Motion;
pub use picture::{Picture, frame_summary, mesh_summary};
