//! Fills a software driver's shader cache, so that no frame waits for the compiler.
//!
//! lavapipe compiles a shader at its first use, for seconds, on the one queue that also draws the
//! window. It keeps the result on disk. So a new kind of curve is first tried on a second device,
//! and the window's own then finds the work done.

use std::sync::Arc;
use std::thread;
use std::time::Duration;

use super::worker::{Preemption, Waker, Worker, catch_panic};
use crate::gpu::{Gpu, GpuOptions};
use crate::mesh::{MeshView, Mesher};
use crate::render::{Annotations, Frame, Pipelines};
use crate::scene::Analysis;
use crate::{Progress, Result, Scene};

const DRIVER: &str = "llvmpipe";

/// What to compile.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum PipelineSet {
    /// All that it takes to mesh and draw the scene.
    Scene,
    /// What other values of its parameters may need.
    Parameters,
}

/// A curve, and the scene whose pipelines are wanted.
type Request = (Arc<Analysis>, Scene);

/// A thread for each set, since the user waits only for the first. Dropping it waits for both.
pub struct ShaderPrewarmer([Worker<Request, ()>; 2]);

impl ShaderPrewarmer {
    pub fn new() -> Result<Self> {
        let no_waker: Waker = Arc::new(|| ());
        let spawn = |set| {
            // Whatever fails here fails again on the window's device, and is reported from there.
            Worker::spawn("prewarm", &no_waker, move |request, responder| {
                _ = catch_panic(|| compile(set, &request, &responder.progress));
            })
        };
        Ok(Self([spawn(PipelineSet::Scene)?, spawn(PipelineSet::Parameters)?]))
    }

    pub fn is_busy(&self) -> bool {
        self.0.iter().any(Worker::is_busy)
    }

    pub fn start(&self, set: PipelineSet, analysis: &Arc<Analysis>, scene: &Scene) {
        self.0[set as usize].submit((analysis.clone(), scene.clone()), Preemption::Immediate);
    }

    /// If the wait is cancelled, the compiling goes on.
    pub fn wait(&self, set: PipelineSet, progress: &Progress) -> Result<()> {
        while self.0[set as usize].is_busy() {
            progress.report("compiling shaders", 0, 1)?;
            thread::sleep(Duration::from_millis(5));
        }
        Ok(())
    }
}

fn compile(set: PipelineSet, (analysis, scene): &Request, progress: &Progress) -> Result<()> {
    let gpu = Gpu::new(&GpuOptions { device: Some(DRIVER.to_owned()), validate: false })?;
    let mut mesher = Mesher::new(&gpu)?;
    if set == PipelineSet::Parameters {
        return mesher.prepare(analysis, scene, progress);
    }
    let mesh = mesher.build(analysis, scene, progress)?;
    mesher.refine(&mesh, analysis, scene, &MeshView::new([512; 2]), progress)?;
    let annotations = Annotations::plain(analysis);
    Pipelines::new(&gpu)?.prepare(&Frame::new(&mesh, scene, &annotations, [512; 2]))
}
