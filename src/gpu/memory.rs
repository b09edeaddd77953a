//! Device memory from gpu-allocator, and the count of how much is in use.

use std::sync::{Mutex, MutexGuard, PoisonError};

use ash::vk;
use gpu_allocator::vulkan::{
    Allocation, AllocationCreateDesc, AllocationScheme, Allocator, AllocatorCreateDesc,
};
use gpu_allocator::{AllocationError, AllocationSizes, MemoryLocation};

use super::instance::Instance;
use super::{Adapter, Fault, Gpu};
use crate::{Error, Result};

/// Small blocks keep a small picture's footprint small; large buffers get blocks of their own.
const BLOCK_BYTES: u64 = 16 << 20;

/// The memory that buffers and images hold.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct MemoryUse {
    pub bytes: u64,
    pub peak_bytes: u64,
    /// How many allocations there have been, freed or not.
    pub allocations: u64,
}

pub(super) struct Heap(Mutex<(Allocator, MemoryUse)>);

impl Heap {
    pub fn new(instance: &Instance, device: &ash::Device, adapter: &Adapter) -> Result<Self> {
        let allocator = Allocator::new(&AllocatorCreateDesc {
            instance: instance.raw.clone(),
            device: device.clone(),
            physical_device: adapter.raw,
            debug_settings: Default::default(),
            buffer_device_address: false,
            allocation_sizes: AllocationSizes::new(BLOCK_BYTES, BLOCK_BYTES),
        });
        Ok(Self(Mutex::new((allocator.map_err(failure("its allocator"))?, MemoryUse::default()))))
    }

    fn lock(&self) -> MutexGuard<'_, (Allocator, MemoryUse)> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

impl Gpu {
    pub(crate) fn memory(&self) -> MemoryUse {
        self.0.heap.lock().1
    }

    /// Starts the peak afresh from what is held now.
    pub(crate) fn reset_peak_memory(&self) {
        let used = &mut self.0.heap.lock().1;
        used.peak_bytes = used.bytes;
    }
}

/// One buffer's or image's memory. Whatever the host can see of it is coherent.
pub(super) struct Memory {
    gpu: Gpu,
    pub allocation: Allocation,
}

impl Memory {
    /// `linear` is true for a buffer, and false for an image with optimal tiling.
    pub fn new(
        gpu: &Gpu,
        name: &str,
        requirements: vk::MemoryRequirements,
        location: MemoryLocation,
        linear: bool,
    ) -> Result<Self> {
        if gpu.strikes(Fault::OutOfMemory) {
            return Err(Error::OutOfMemory(name.to_owned()));
        }
        let allocation_scheme = AllocationScheme::GpuAllocatorManaged;
        let request =
            AllocationCreateDesc { name, requirements, location, linear, allocation_scheme };
        let (allocator, used) = &mut *gpu.0.heap.lock();
        let allocation = allocator.allocate(&request).map_err(failure(name))?;
        used.bytes += allocation.size();
        used.peak_bytes = used.peak_bytes.max(used.bytes);
        used.allocations += 1;
        Ok(Self { gpu: gpu.clone(), allocation })
    }
}

impl Drop for Memory {
    fn drop(&mut self) {
        let (allocator, used) = &mut *self.gpu.0.heap.lock();
        used.bytes -= self.allocation.size();
        _ = allocator.free(std::mem::take(&mut self.allocation));
    }
}

fn failure(name: &str) -> impl FnOnce(AllocationError) -> Error {
    move |error| match error {
        AllocationError::OutOfMemory => Error::OutOfMemory(name.to_owned()),
        other => Error::Gpu(format!("the GPU has no suitable memory for {name}: {other}")),
    }
}
