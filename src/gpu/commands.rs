//! A command buffer's life: record, submit, wait, and again.

use std::any::Any;
use std::sync::Arc;
use std::sync::atomic::Ordering;
use std::time::{Duration, Instant};

use ash::vk;

use super::device::Owned;
use super::fault::during;
use super::timer::Timer;
use super::{Fault, Gpu, Recorder, Span};
use crate::{Error, Result};

/// A share in an object that the GPU may still be using.
pub(super) type Held = Arc<dyn Any + Send + Sync>;

/// One reusable command buffer, with its fence and its timers. Dropping it waits for the GPU.
pub struct Commands {
    name: &'static str,
    pub(super) raw: vk::CommandBuffer,
    pub(super) timer: Timer,
    pub(super) held: Vec<Held>,
    pool: Owned<vk::CommandPool>,
    fence: Owned<vk::Fence>,
    /// When the work that has not yet been waited for was submitted.
    submitted: Option<Instant>,
}

impl Commands {
    pub fn new(gpu: &Gpu, name: &'static str) -> Result<Self> {
        let device = gpu.raw();
        let info = vk::CommandPoolCreateInfo::default()
            .flags(vk::CommandPoolCreateFlags::TRANSIENT)
            .queue_family_index(gpu.adapter().family);
        // SAFETY: `drop` waits for the GPU before these go.
        let (pool, fence, raw) = unsafe {
            let made = device.create_command_pool(&info, None);
            let pool = Owned::new(gpu, name, made, ash::Device::destroy_command_pool)?;
            let made = device.create_fence(&Default::default(), None);
            let fence = Owned::new(gpu, name, made, ash::Device::destroy_fence)?;
            let info = vk::CommandBufferAllocateInfo::default()
                .command_pool(pool.raw)
                .command_buffer_count(1);
            (pool, fence, device.allocate_command_buffers(&info).map_err(during(name))?[0])
        };
        gpu.label(raw, name);
        let timer = Timer::new(gpu, name)?;
        Ok(Self { name, raw, timer, held: Vec::new(), pool, fence, submitted: None })
    }

    pub fn gpu(&self) -> &Gpu {
        &self.pool.gpu
    }

    /// Whether later passes are timed as well as labelled, as they are at first.
    pub fn set_timed(&mut self, is_timed: bool) {
        self.timer.is_on = is_timed;
    }

    /// Records, submits and waits.
    pub fn run(&mut self, record: impl FnOnce(&mut Recorder)) -> Result<&[Span]> {
        self.submit(record)?;
        self.wait()
    }

    /// Records and submits, after waiting for the last submission if it is still running.
    pub fn submit(&mut self, record: impl FnOnce(&mut Recorder)) -> Result<()> {
        self.submit_between(None, record, None)
    }

    /// As `submit`, with semaphores: colour output waits for `before`, and the end signals `after`.
    pub(super) fn submit_between(
        &mut self,
        before: Option<vk::Semaphore>,
        record: impl FnOnce(&mut Recorder),
        after: Option<vk::Semaphore>,
    ) -> Result<()> {
        self.wait()?;
        let gpu = self.gpu().clone();
        let device = gpu.raw();
        if gpu.0.is_lost.fetch_or(gpu.strikes(Fault::DeviceLost), Ordering::Relaxed)
            || gpu.0.is_lost.load(Ordering::Relaxed)
        {
            return Err(Error::DeviceLost(self.name.to_owned()));
        }
        let once = vk::CommandBufferUsageFlags::ONE_TIME_SUBMIT;
        let begin = vk::CommandBufferBeginInfo::default().flags(once);
        // SAFETY: the last submission has finished, and `&mut self` keeps the pool to this thread.
        unsafe {
            let reset = device.reset_command_pool(self.pool.raw, Default::default());
            let reset = reset.and_then(|()| device.reset_fences(&[self.fence.raw]));
            let begun = reset.and_then(|()| device.begin_command_buffer(self.raw, &begin));
            begun.map_err(during(self.name))?;
            self.timer.reset(self.raw);
        }
        record(&mut Recorder::new(&gpu, self));

        let stage = before.map(|_| vk::PipelineStageFlags::COLOR_ATTACHMENT_OUTPUT);
        let mut info = vk::SubmitInfo::default().command_buffers(std::slice::from_ref(&self.raw));
        if before.is_some() {
            info = info.wait_semaphores(before.as_slice()).wait_dst_stage_mask(stage.as_slice());
        }
        if after.is_some() {
            info = info.signal_semaphores(after.as_slice());
        }
        let now = Instant::now();
        // SAFETY: the queue is locked, the fence is reset, and `held` keeps what the commands use.
        let submitted = unsafe {
            let ended = device.end_command_buffer(self.raw);
            ended.and_then(|()| device.queue_submit(*gpu.queue(), &[info], self.fence.raw))
        };
        submitted.map_err(during(self.name))?;
        self.submitted = Some(now);
        Ok(())
    }

    /// Whether the last submission has finished, after waiting for it for at most `patience`.
    pub fn is_done(&self, patience: Duration) -> Result<bool> {
        if self.submitted.is_none() {
            return Ok(true);
        }
        let nanoseconds = patience.as_nanos().try_into().unwrap_or(u64::MAX);
        // SAFETY: the fence has been submitted.
        match unsafe { self.gpu().raw().wait_for_fences(&[self.fence.raw], true, nanoseconds) } {
            Err(vk::Result::TIMEOUT) => Ok(false),
            other => other.map(|()| true).map_err(during(self.name)),
        }
    }

    /// Waits for the last submission, and gives its passes' times in the order that they began.
    pub fn wait(&mut self) -> Result<&[Span]> {
        self.is_done(Duration::MAX)?;
        self.held.clear();
        if let Some(submitted) = self.submitted.take() {
            self.timer.read(submitted)?;
        }
        self.gpu().0.instance.findings.check()?;
        Ok(&self.timer.spans)
    }
}

impl Drop for Commands {
    fn drop(&mut self) {
        // On a lost device the wait fails, and everything may be destroyed all the same.
        _ = self.is_done(Duration::MAX);
    }
}
