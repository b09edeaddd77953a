//! Buffers.

use std::sync::{Arc, Mutex, PoisonError};

use ash::vk;
pub use ash::vk::BufferUsageFlags as Usage;
use bytemuck::Pod;
pub use gpu_allocator::MemoryLocation as Place;

use super::device::Owned;
use super::fault::during;
use super::memory::Memory;
use super::{Access, Commands, Gpu};
use crate::Result;

/// A buffer, whose content starts out undefined. Any buffer can be copied to and from.
#[derive(Clone)]
pub struct Buffer(pub(super) Arc<Inner>);

pub(super) struct Inner {
    buffer: Owned<vk::Buffer>,
    memory: Mutex<Memory>,
    size: u64,
}

impl Buffer {
    /// A buffer of `size` bytes, or of 16 if that is more: Vulkan has no empty ones.
    pub fn new(gpu: &Gpu, name: &str, size: u64, usage: Usage, place: Place) -> Result<Self> {
        let size = size.max(16);
        let usage = usage | Usage::TRANSFER_SRC | Usage::TRANSFER_DST;
        let info = vk::BufferCreateInfo::default().size(size).usage(usage);
        let device = gpu.raw();
        // SAFETY: the size is not zero, the memory meets the buffer's requirements, and commands
        // hold the buffers that they use.
        unsafe {
            let made = device.create_buffer(&info, None);
            let buffer = Owned::new(gpu, name, made, ash::Device::destroy_buffer)?;
            let requirements = device.get_buffer_memory_requirements(buffer.raw);
            let memory = Memory::new(gpu, name, requirements, place, true)?;
            let (block, offset) = (memory.allocation.memory(), memory.allocation.offset());
            device.bind_buffer_memory(buffer.raw, block, offset).map_err(during(name))?;
            Ok(Self(Arc::new(Inner { buffer, memory: Mutex::new(memory), size })))
        }
    }

    /// A buffer that the host can write, and that holds `data`.
    pub fn holding<T: Pod>(gpu: &Gpu, name: &str, usage: Usage, data: &[T]) -> Result<Self> {
        let buffer = Self::new(gpu, name, size_of_val(data) as u64, usage, Place::CpuToGpu)?;
        buffer.write(0, data);
        Ok(buffer)
    }

    /// In bytes.
    pub fn size(&self) -> u64 {
        self.0.size
    }

    /// Writes `data` at `offset` bytes. No submitted work may be using that part.
    pub fn write<T: Pod>(&self, offset: usize, data: &[T]) {
        let bytes: &[u8] = bytemuck::cast_slice(data);
        self.mapped(|memory| memory[offset..offset + bytes.len()].copy_from_slice(bytes));
    }

    /// Lends the bytes of a buffer that is not [`Place::GpuOnly`].
    pub fn mapped<R>(&self, visit: impl FnOnce(&mut [u8]) -> R) -> R {
        let mut memory = self.0.memory.lock().unwrap_or_else(PoisonError::into_inner);
        let bytes = memory.allocation.mapped_slice_mut().expect("the host can see this buffer");
        visit(&mut bytes[..self.0.size as usize])
    }

    /// Copies the first `count` items of any buffer to the host, and waits for them.
    pub fn download<T: Pod>(&self, count: usize) -> Result<Vec<T>> {
        let (gpu, size) = (self.gpu(), count * size_of::<T>());
        let copy = Self::new(gpu, "download", size as u64, Usage::empty(), Place::GpuToCpu)?;
        Commands::new(gpu, "download")?.run(|recorder| {
            recorder.barrier(Access::COMPUTE | Access::TRANSFER, Access::TRANSFER);
            recorder.copy(self, 0, &copy, 0, size as u64);
            recorder.barrier(Access::TRANSFER, Access::HOST);
        })?;
        Ok(copy.mapped(|bytes| bytemuck::pod_collect_to_vec(&bytes[..size])))
    }

    pub fn gpu(&self) -> &Gpu {
        &self.0.buffer.gpu
    }

    pub(super) fn raw(&self) -> vk::Buffer {
        self.0.buffer.raw
    }
}

/// Whether both name the same buffer.
impl PartialEq for Buffer {
    fn eq(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.0, &other.0)
    }
}
