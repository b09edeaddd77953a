//! The interface, in egui. Panels read the state and emit commands, and never change it themselves.
//!
//! They keep only what concerns nobody else, such as the chosen tool or a dialog's last values.

mod controls;
mod equation;
mod export;
mod file_browser;
mod gallery;
mod help;
mod layout;
mod main_view;
mod overlay;
mod parameters;
mod plane;
mod plane_cuts;
mod plane_transform;
mod self_test;
mod sheets;
pub mod shortcuts;
mod sidebars;
mod status;
pub mod theme;
mod toolbars;
mod topology;
mod widgets;

pub use layout::Panels;
pub use main_view::PICTURE;
