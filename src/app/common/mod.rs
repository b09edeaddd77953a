//! Plain data and pure functions that every other part of the window uses.

pub mod cut_lines;
pub mod device;
pub mod meshed;
pub mod numbers;
pub mod picture;
pub mod plane_geometry;
pub mod quality;
pub mod settings;
pub mod wording;
