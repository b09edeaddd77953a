//! What the window knows, and how each command and each job's result changes that.
//!
//! Nothing here waits, starts a thread, or knows egui or winit. [`Explorer`] is changed only through
//! its methods, and what it wants done it hands out as jobs and [`Effect`]s.

mod action;
mod command;
mod effect;
mod equation;
mod explorer;
mod files;
mod frame_times;
mod history;
mod main_view;
mod notices;
mod playback;
mod profiler;
mod scene_edits;
mod session;
#[cfg(test)]
mod tests;
mod timed_run;

pub use action::{Action, ExportKind};
pub use command::Command;
pub use effect::Effect;
pub use equation::{EquationInput, Refusal};
pub use explorer::{Dialog, Explorer, Tick, window_title};
#[cfg(test)]
pub use files::FilePurpose;
pub use files::{FileChoice, FileRequest};
pub use frame_times::{FrameTimes, KEPT_FRAMES};
pub use main_view::Placement;
pub use playback::{ParameterMotion, parameter_value};
pub use session::Session;
pub use timed_run::{TimedMotion, TimedRun, TimedRunReport};
