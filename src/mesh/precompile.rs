//! Shortens the first build in multiprecision on a driver that compiles at the first dispatch.
//!
//! lavapipe does that on the queue's one thread, and takes seconds over `widen`. It keeps the result
//! on disk. So a second device compiles the other passes meanwhile, and the first then finds them done.

use std::sync::mpsc::{self, Receiver, RecvTimeoutError, TryRecvError};
use std::thread;
use std::time::Duration;

use bytemuck::Zeroable;
use monodrome_base::parallel::STACK_BYTES;

use super::buffers::BufferId;
use super::capacity::Capacity;
use super::kernels::{KernelVariant, Kernels, OptionalPass};
use super::mesher::Mesher;
use super::plan::BuildPlan;
use super::precision::Precision;
use crate::Result;
use crate::gpu::prelude::*;
use crate::gpu::{ComputePipeline, Gpu, GpuOptions};
use crate::shaders::mesh::LevelConstants;

/// A first dispatch that takes longer than this has not found its code on disk.
const CACHE_HIT_TIME: Duration = Duration::from_millis(400);

impl Mesher {
    /// Compiles `widen`, if it is new, side by side with the other new pipelines. The buffers must
    /// have been loaded for `plan`.
    pub(super) fn precompile(&mut self, plan: &BuildPlan, kernels: &Kernels) -> Result<()> {
        let mut variants = self.kernel_cache.take_new();
        let is_slow = variants.iter().any(KernelVariant::is_widen);
        let wanted = is_slow && self.gpu.compiles_at_first_use();
        let Some(widen) = kernels.widen.as_ref().filter(|_| wanted) else { return Ok(()) };
        variants.retain(|variant| !variant.is_widen());
        variants.push(OptionalPass::Follow.variant(&plan.shape, Precision::Extended));
        let options = GpuOptions { device: Some(self.gpu.name().to_owned()), validate: false };
        let (running, finished) = mpsc::channel();
        thread::scope(|scope| {
            // Whatever fails there fails again on the first device, and is reported from it.
            _ = thread::Builder::new().stack_size(STACK_BYTES).spawn_scoped(scope, move || {
                _ = compile_on_second_device(&options, plan, &variants, &finished);
            });
            let compiled = self.dispatch_nothing(widen);
            drop(running);
            compiled
        })
    }

    /// Dispatches no workgroup of `pipeline`, and waits.
    fn dispatch_nothing(&mut self, pipeline: &ComputePipeline) -> Result<()> {
        let layout = &self.kernel_cache.layout;
        let bindings = self.buffers.bind(layout)?;
        self.commands.run(|recorder| {
            recorder.bind(&bindings);
            recorder.push_constants(layout, &LevelConstants::zeroed());
            recorder.dispatch(pipeline, 0);
        })
    }
}

/// Compiles as many of `variants` as it can before the sender of `finished` is dropped.
fn compile_on_second_device(
    options: &GpuOptions,
    plan: &BuildPlan,
    variants: &[KernelVariant],
    finished: &Receiver<()>,
) -> Result<()> {
    if finished.recv_timeout(CACHE_HIT_TIME) != Err(RecvTimeoutError::Timeout) {
        return Ok(());
    }
    let mut mesher = Mesher::new(&Gpu::new(options)?)?;
    let capacity = Capacity::unrefined(2 * plan.seeds.vertices.len(), plan.shape.sheets());
    mesher.buffers.load(plan, capacity, Precision::Extended, mesher.kernel_cache.tuning)?;
    for id in [BufferId::Indices, BufferId::LiftedEdges] {
        mesher.buffers.reserve(id, 0)?;
    }
    for variant in variants.iter().take_while(|_| finished.try_recv() == Err(TryRecvError::Empty)) {
        let pipeline = mesher.kernel_cache.pipeline(variant)?;
        mesher.dispatch_nothing(&pipeline)?;
    }
    Ok(())
}
