//! Drawing frames as the window does, but to nowhere.

use crate::Result;
use crate::gpu::{Commands, Gpu, Span};
use crate::render::{Frame, Pipelines, Renderer};

/// A renderer with one frame in flight.
pub struct Rig {
    renderer: Renderer,
    commands: Commands,
}

impl Rig {
    pub fn new(gpu: &Gpu) -> Result<Self> {
        let renderer = Renderer::new(&Pipelines::new(gpu)?)?;
        Ok(Self { renderer, commands: Commands::new(gpu, "frame")? })
    }

    /// Records `frame`, submits it and waits for it. Nothing is read back but its passes' times.
    pub fn draw(&mut self, frame: &Frame) -> Result<&[Span]> {
        let mut drawn = Ok(());
        let passes =
            self.commands.run(|recorder| drawn = self.renderer.draw(recorder, 0, frame).map(drop));
        drawn.and(passes)
    }
}
