//! The device and its one queue.

use std::ffi::CString;
use std::mem::ManuallyDrop;
use std::sync::atomic::{AtomicBool, AtomicU64, Ordering};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use ash::{ext, khr, vk};

use super::cache::CacheFile;
use super::fault::{REQUESTED, Schedule, during};
use super::instance::Instance;
use super::memory::Heap;
use super::{Adapter, Fault, Findings, adapter};
use crate::Result;

/// Which device to open, and how.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct GpuOptions {
    /// An index or a part of a name, as `monodrome devices` lists them. `None` is the best one.
    pub device: Option<String>,
    /// Turns on the validation layer, and makes any message from it an error.
    pub validate: bool,
}

/// An open Vulkan device. Clones share it, and may be used from any thread.
#[derive(Clone)]
pub struct Gpu(pub(super) Arc<Device>);

pub(super) struct Device {
    pub raw: ash::Device,
    pub adapter: Adapter,
    pub heap: ManuallyDrop<Heap>,
    pub names: Option<ext::debug_utils::Device>,
    pub pipeline_cache: vk::PipelineCache,
    pub pipelines_made: AtomicU64,
    /// Set by an injected loss, which lasts as a real one does.
    pub is_lost: AtomicBool,
    pub instance: Arc<Instance>,
    queue: Mutex<vk::Queue>,
    cache_file: CacheFile,
    faults: Schedule,
}

impl Gpu {
    /// Opens a device for work without a window.
    pub fn new(options: &GpuOptions) -> Result<Self> {
        Self::open(Instance::new(options.validate, &[])?, options.device.as_deref(), None)
    }

    /// The device's name.
    pub fn name(&self) -> &str {
        &self.0.adapter.name
    }

    /// Opens the `wanted` device; with a `surface`, one that can present to it.
    pub(super) fn open(
        instance: Arc<Instance>,
        wanted: Option<&str>,
        surface: Option<vk::SurfaceKHR>,
    ) -> Result<Self> {
        let mut all = adapter::list(&instance, surface)?;
        if REQUESTED.strikes(Fault::Unsuitable) {
            for each in &mut all {
                each.unsuitable = Some("MONODROME_FAULT says so".to_owned());
            }
        }
        let adapter = Adapter::choose(&all, wanted)?.clone();

        let queues = [vk::DeviceQueueCreateInfo::default()
            .queue_family_index(adapter.family)
            .queue_priorities(&[1.0])];
        let mut extensions = Vec::from_iter(surface.map(|_| khr::swapchain::NAME.as_ptr()));
        extensions.extend(
            adapter.is_portability_subset.then_some(khr::portability_subset::NAME.as_ptr()),
        );
        let features = vk::PhysicalDeviceFeatures {
            shader_clip_distance: vk::TRUE,
            independent_blend: vk::TRUE,
            sample_rate_shading: adapter.features.sample_rate_shading,
            sampler_anisotropy: adapter.features.sampler_anisotropy,
            full_draw_index_uint32: adapter.features.full_draw_index_uint32,
            ..Default::default()
        };
        let mut newer = vk::PhysicalDeviceVulkan12Features::default().scalar_block_layout(true);
        let info = vk::DeviceCreateInfo::default()
            .push_next(&mut newer)
            .queue_create_infos(&queues)
            .enabled_extension_names(&extensions)
            .enabled_features(&features);
        // SAFETY: the adapter has the queue, the extensions and the features.
        let raw = unsafe { instance.raw.create_device(adapter.raw, &info, None) }
            .map_err(during("opening the device"))?;
        let heap = Heap::new(&instance, &raw, &adapter).inspect_err(|_| {
            // SAFETY: nothing has been made from the device.
            unsafe { raw.destroy_device(None) }
        })?;

        let cache_file = CacheFile::open(&adapter);
        let info = vk::PipelineCacheCreateInfo::default().initial_data(&cache_file.data);
        // SAFETY: the data came from a driver and is whole, and the queue was asked for above.
        let (cache, queue) = unsafe {
            (raw.create_pipeline_cache(&info, None), raw.get_device_queue(adapter.family, 0))
        };
        let gpu = Self(Arc::new(Device {
            names: instance.has_names.then(|| ext::debug_utils::Device::new(&instance.raw, &raw)),
            raw,
            adapter,
            heap: ManuallyDrop::new(heap),
            pipeline_cache: cache.unwrap_or_default(),
            pipelines_made: AtomicU64::new(0),
            is_lost: AtomicBool::new(false),
            instance,
            queue: Mutex::new(queue),
            cache_file,
            faults: Schedule::default(),
        }));
        gpu.label(queue, "queue");
        if gpu.0.pipeline_cache != vk::PipelineCache::null() {
            gpu.label(gpu.0.pipeline_cache, "pipeline cache");
        }
        Ok(gpu)
    }

    pub(crate) fn adapter(&self) -> &Adapter {
        &self.0.adapter
    }

    /// The validation layer's messages. Every wait for the GPU checks them too.
    pub(crate) fn findings(&self) -> Findings {
        self.0.instance.findings.clone()
    }

    /// How many pipelines have been compiled on this device.
    pub(crate) fn pipelines_made(&self) -> u64 {
        self.0.pipelines_made.load(Ordering::Relaxed)
    }

    pub(super) fn raw(&self) -> &ash::Device {
        &self.0.raw
    }

    /// The queue, which only one thread may use at a time.
    pub(super) fn queue(&self) -> MutexGuard<'_, vk::Queue> {
        self.0.queue.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// Gives an injected `fault` its chance.
    pub(super) fn strikes(&self, fault: Fault) -> bool {
        self.0.faults.strikes(fault) | REQUESTED.strikes(fault)
    }

    /// Names an object for capture tools and validation messages.
    pub(super) fn label(&self, object: impl vk::Handle, name: &str) {
        let (Some(names), Ok(name)) = (&self.0.names, CString::new(name)) else { return };
        let info =
            vk::DebugUtilsObjectNameInfoEXT::default().object_handle(object).object_name(&name);
        // SAFETY: callers name objects that they have just made on this device.
        _ = unsafe { names.set_debug_utils_object_name(&info) };
    }
}

#[cfg(test)]
impl Gpu {
    /// The device that tests share, with validation on.
    pub(crate) fn for_tests() -> Self {
        static SHARED: std::sync::LazyLock<Gpu> = std::sync::LazyLock::new(Gpu::for_one_test);
        SHARED.clone()
    }

    /// A device for a test that counts memory or pipelines, or injects a fault.
    pub(crate) fn for_one_test() -> Self {
        let options = GpuOptions { device: None, validate: true };
        Self::new(&options).expect("the tests need a Vulkan driver and the validation layer")
    }

    /// Makes `fault` strike at that `chance` from now, counted from 1.
    pub(crate) fn inject(&self, fault: Fault, chance: u64) {
        self.0.faults.add(fault, chance);
    }
}

impl std::fmt::Debug for Gpu {
    fn fmt(&self, out: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        out.debug_tuple("Gpu").field(&self.name()).finish()
    }
}

impl Drop for Device {
    fn drop(&mut self) {
        // SAFETY: every object holds the device, so none is left, and the heap is not used again.
        unsafe {
            _ = self.raw.device_wait_idle();
            if self.pipeline_cache != vk::PipelineCache::null()
                && let Ok(data) = self.raw.get_pipeline_cache_data(self.pipeline_cache)
            {
                self.cache_file.save(&data);
            }
            self.raw.destroy_pipeline_cache(self.pipeline_cache, None);
            ManuallyDrop::drop(&mut self.heap);
            self.raw.destroy_device(None);
        }
    }
}

/// Any Vulkan object that needs only its device to be destroyed.
pub(super) struct Owned<T: Copy> {
    pub gpu: Gpu,
    pub raw: T,
    destroy: Destroy<T>,
}

type Destroy<T> = unsafe fn(&ash::Device, T, Option<&vk::AllocationCallbacks<'_>>);

impl<T: vk::Handle + Copy> Owned<T> {
    /// Takes charge of what a `create_…` call has `made`, and names it.
    ///
    /// # Safety
    /// `destroy` goes with that call, and the GPU is done with the object when this is dropped.
    pub unsafe fn new(
        gpu: &Gpu,
        name: &str,
        made: ash::prelude::VkResult<T>,
        destroy: Destroy<T>,
    ) -> Result<Self> {
        let raw = made.map_err(during(name))?;
        gpu.label(raw, name);
        Ok(Self { gpu: gpu.clone(), raw, destroy })
    }
}

impl<T: Copy> Drop for Owned<T> {
    fn drop(&mut self) {
        // SAFETY: promised by the caller of `new`.
        unsafe { (self.destroy)(self.gpu.raw(), self.raw, None) }
    }
}
