//! The window.
//!
//! Its own thread handles events and runs the interface, and never waits for anything else:
//!
//! | Thread | From | To |
//! |---|---|---|
//! | [`builder`] | the scene | a model: analysis, mesh and marks |
//! | [`survey`] | the analysis | topology, and the loops' permutations |
//! | [`screen`] | a model and the interface's triangles | a presented frame |
//! | [`tasks`] | the scene | files |
//!
//! Each is a [`worker::Worker`], for which the newest request wins. When nothing changes, all of
//! them sleep.

mod alert;
mod builder;
mod command;
mod device;
mod events;
mod explorer;
mod history;
mod input;
mod instruments;
mod interface;
mod journal;
mod memory;
mod numbers;
mod order;
mod paths;
mod picture;
mod screen;
mod session;
mod settings;
mod shell;
mod survey;
mod tasks;
mod timings;
mod trial;
mod ui;
mod understudy;
mod worker;

use std::path::PathBuf;

pub use self::settings::{FRAME_CAPS, FRAMES_IN_FLIGHT};
pub use self::trial::{Outcome, Script};
use crate::gpu::{GpuOptions, PresentMode};
use crate::{Result, Scene, files};

/// What flags may ask of the window. Only the size is remembered.
#[derive(Clone, Debug)]
pub struct Options {
    pub gpu: GpuOptions,
    /// In points.
    pub size: Option<[u32; 2]>,
    pub present_mode: Option<PresentMode>,
    pub frame_cap: Option<u32>,
    pub frames_in_flight: Option<u32>,
    /// A timed run, after which the window closes.
    pub script: Option<Script>,
    /// Where the capture key writes.
    pub capture: Option<PathBuf>,
}

/// Runs the window until it is closed, and returns the outcome of `options.script`.
///
/// `scene` is given the last run's, if there is one, and returns the one to open. A failure is logged,
/// and shown in a message box if there is no terminal to read it in.
pub fn run(
    options: Options,
    scene: impl FnOnce(Option<Scene>) -> Result<Scene>,
) -> Result<Option<Outcome>> {
    let log = journal::start(files::state_dir().as_deref());
    let mut memory = memory::Memory::recall(options.script.is_none());
    let ran = scene(memory.scene.take()).and_then(|scene| events::run(options, memory, scene));
    if let Err(error) = &ran {
        log::error!("{error}");
        if alert::is_needed() {
            let more = log.map(|path| format!("\n\nThere is a log in {}", path.display()));
            alert::show(&format!("Monodrome cannot go on: {error}{}", more.unwrap_or_default()));
        }
    }
    ran
}
