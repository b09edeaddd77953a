//! Recording: named passes, barriers, copies and dispatches.

use std::ffi::CStr;
use std::io::Write;
use std::ops::BitOr;
use std::time::Instant;

use ash::vk::{self, AccessFlags as Does, PipelineStageFlags as At};
use bytemuck::Pod;

use super::commands::Held;
use super::{Bindings, Buffer, Commands, ComputePipeline, Gpu, Layout, Span};

/// One side of a barrier: some stages, and what they do to memory.
#[derive(Clone, Copy, Debug)]
pub struct Access(pub(super) At, pub(super) Does);

impl Access {
    pub const HOST: Self = Self(At::HOST, Does::HOST_READ);
    pub const TRANSFER: Self =
        Self(At::TRANSFER, Does::TRANSFER_READ).and(At::TRANSFER, Does::TRANSFER_WRITE);
    /// Dispatches, with their indirect arguments.
    pub const COMPUTE: Self = Self(At::COMPUTE_SHADER, Does::SHADER_READ)
        .and(At::COMPUTE_SHADER, Does::SHADER_WRITE)
        .and(At::COMPUTE_SHADER, Does::UNIFORM_READ)
        .and(At::DRAW_INDIRECT, Does::INDIRECT_COMMAND_READ);
    /// All that draws read from buffers.
    pub const DRAW: Self = Self(At::DRAW_INDIRECT, Does::INDIRECT_COMMAND_READ)
        .and(At::VERTEX_INPUT, Does::INDEX_READ)
        .and(At::VERTEX_INPUT, Does::VERTEX_ATTRIBUTE_READ)
        .and(At::VERTEX_SHADER, Does::UNIFORM_READ)
        .and(At::FRAGMENT_SHADER, Does::SHADER_READ);

    const fn and(self, at: At, does: Does) -> Self {
        Self(
            At::from_raw(self.0.as_raw() | at.as_raw()),
            Does::from_raw(self.1.as_raw() | does.as_raw()),
        )
    }
}

impl BitOr for Access {
    type Output = Self;

    fn bitor(self, other: Self) -> Self {
        self.and(other.0, other.1)
    }
}

/// A command buffer while it records. That is what makes each `cmd_…` call below sound, together
/// with holding every object that the call names.
pub struct Recorder<'a> {
    pub(super) gpu: &'a Gpu,
    pub(super) raw: vk::CommandBuffer,
    commands: &'a mut Commands,
    depth: u32,
}

impl<'a> Recorder<'a> {
    pub(super) fn new(gpu: &'a Gpu, commands: &'a mut Commands) -> Self {
        Self { gpu, raw: commands.raw, commands, depth: 0 }
    }

    /// Keeps `object` alive until the GPU has finished these commands.
    pub(super) fn hold(&mut self, object: Held) {
        self.commands.held.push(object);
    }

    /// A pass: `name` is its debug label, its timer, and its name in the source.
    pub fn pass<R>(&mut self, name: &'static str, record: impl FnOnce(&mut Self) -> R) -> R {
        self.numbered_pass(name, None, record)
    }

    /// One of several passes of the same name, such as `level 3`.
    pub fn numbered_pass<R>(
        &mut self,
        name: &'static str,
        index: Option<u32>,
        record: impl FnOnce(&mut Self) -> R,
    ) -> R {
        let (gpu, raw) = (self.gpu, self.raw);
        let span = Span { index, depth: self.depth, ..Span::since(name, Instant::now()) };
        let queries = self.commands.timer.reserve(span);
        let stamp = |which: u32| {
            let Some((pool, first)) = queries else { return };
            // SAFETY: recording, and each query is written once after its reset.
            unsafe { gpu.raw().cmd_write_timestamp(raw, At::BOTTOM_OF_PIPE, pool, first + which) };
        };
        if let Some(names) = &gpu.0.names {
            let mut text = [0u8; 64];
            _ = write!(&mut text[..63], "{span}");
            let text = CStr::from_bytes_until_nul(&text).unwrap_or_default();
            let label = vk::DebugUtilsLabelEXT::default().label_name(text);
            // SAFETY: recording.
            unsafe { names.cmd_begin_debug_utils_label(raw, &label) };
        }
        stamp(0);
        self.depth += 1;
        let result = record(self);
        self.depth -= 1;
        stamp(1);
        if let Some(names) = &gpu.0.names {
            // SAFETY: recording, and the label was begun above.
            unsafe { names.cmd_end_debug_utils_label(raw) };
        }
        result
    }

    /// Makes all earlier work of the kind `before`, in any submission, visible to later `after`.
    pub fn barrier(&mut self, before: Access, after: Access) {
        let writes = before.1 & (Does::SHADER_WRITE | Does::TRANSFER_WRITE);
        let memory =
            [vk::MemoryBarrier::default().src_access_mask(writes).dst_access_mask(after.1)];
        let (device, flags) = (self.gpu.raw(), vk::DependencyFlags::empty());
        // SAFETY: recording.
        unsafe {
            device.cmd_pipeline_barrier(self.raw, before.0, after.0, flags, &memory, &[], &[])
        };
    }

    /// Sets the first `size` bytes, a multiple of four, to zero.
    pub fn clear(&mut self, buffer: &Buffer, size: u64) {
        assert!(size <= buffer.size() && size.is_multiple_of(4));
        if size > 0 {
            self.hold(buffer.0.clone());
            // SAFETY: recording, and the range is in bounds.
            unsafe { self.gpu.raw().cmd_fill_buffer(self.raw, buffer.raw(), 0, size, 0) };
        }
    }

    /// Copies `size` bytes between the two offsets.
    pub fn copy(
        &mut self,
        from: &Buffer,
        src_offset: u64,
        to: &Buffer,
        dst_offset: u64,
        size: u64,
    ) {
        assert!(src_offset + size <= from.size() && dst_offset + size <= to.size());
        if size > 0 {
            self.hold(from.0.clone());
            self.hold(to.0.clone());
            let region = [vk::BufferCopy { src_offset, dst_offset, size }];
            // SAFETY: recording, and both ranges are in bounds.
            unsafe { self.gpu.raw().cmd_copy_buffer(self.raw, from.raw(), to.raw(), &region) };
        }
    }

    /// Binds a descriptor set for the pipelines of its layout, compute or graphics.
    pub fn bind(&mut self, bindings: &Bindings) {
        self.hold(bindings.0.clone());
        let layout = &bindings.0.layout.0;
        let point = match layout.stages {
            vk::ShaderStageFlags::COMPUTE => vk::PipelineBindPoint::COMPUTE,
            _ => vk::PipelineBindPoint::GRAPHICS,
        };
        let (device, sets) = (self.gpu.raw(), [bindings.0.set]);
        // SAFETY: recording, and the set has this layout.
        unsafe {
            device.cmd_bind_descriptor_sets(self.raw, point, layout.pipeline.raw, 0, &sets, &[])
        };
    }

    /// Sets the push constants: `value` is the struct that `build.rs` made of them.
    pub fn push(&mut self, layout: &Layout, value: &impl Pod) {
        self.hold(layout.0.clone());
        let (device, bytes) = (self.gpu.raw(), bytemuck::bytes_of(value));
        // SAFETY: recording, and the layout's one range serves all its stages.
        unsafe {
            device.cmd_push_constants(self.raw, layout.0.pipeline.raw, layout.0.stages, 0, bytes)
        };
    }

    /// Runs that many workgroups.
    pub fn dispatch(&mut self, pipeline: &ComputePipeline, [x, y]: [u32; 2]) {
        self.use_compute(pipeline);
        // SAFETY: recording, with a pipeline bound.
        unsafe { self.gpu.raw().cmd_dispatch(self.raw, x, y, 1) };
    }

    /// Runs as many workgroups as the GPU has written at `offset` in `arguments`.
    pub fn dispatch_indirect(
        &mut self,
        pipeline: &ComputePipeline,
        arguments: &Buffer,
        offset: u64,
    ) {
        self.use_compute(pipeline);
        self.hold(arguments.0.clone());
        // SAFETY: recording, with a pipeline bound.
        unsafe { self.gpu.raw().cmd_dispatch_indirect(self.raw, arguments.raw(), offset) };
    }

    fn use_compute(&mut self, pipeline: &ComputePipeline) {
        self.hold(pipeline.0.clone());
        let point = vk::PipelineBindPoint::COMPUTE;
        // SAFETY: recording.
        unsafe { self.gpu.raw().cmd_bind_pipeline(self.raw, point, pipeline.0.pipeline.raw) };
    }
}
