//! The logical device and its queues. It is closed when the last object made from it is dropped.

use std::any::Any;
use std::ffi::CString;
use std::mem::ManuallyDrop;
use std::sync::atomic::{AtomicBool, AtomicU64, Ordering};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use ash::{ext, khr, vk};

use super::adapter::{self, Adapter};
use super::cache::CacheFile;
use super::error::during;
use super::heap::{Heap, MemoryUse};
use super::instance::Instance;
use super::queue::Queue;
use super::validation::ValidationLog;
use crate::gpu::fault::{ENVIRONMENT_FAULTS, Fault, FaultSchedule};
use crate::gpu::options::GpuOptions;
use crate::{Error, Result};

/// A share in an object that the GPU may still be using.
pub(super) type KeepAlive = Arc<dyn Send + Sync>;

/// An open Vulkan device. Clones share it, and may be used from any thread.
#[derive(Clone)]
pub struct Gpu(pub(super) Arc<Device>);

/// What the clones of a [`Gpu`] share.
pub(super) struct Device {
    pub raw: ash::Device,
    pub adapter: Adapter,
    pub debug_utils: Option<ext::debug_utils::Device>,
    pub pipeline_cache: vk::PipelineCache,
    pub pipelines_made: AtomicU64,
    /// Whether a command buffer has been made, and so there may be work to wait for.
    pub has_commands: AtomicBool,
    /// Set by an injected loss, which lasts as a real one does.
    is_lost: AtomicBool,
    pub instance: Arc<Instance>,
    pub main_queue: Queue,
    /// Only a device that presents has one, for only there does the main queue wait for a display.
    pub background_queue: Option<Queue>,
    /// At most one of each type.
    pub attachments: Mutex<Vec<Arc<dyn Any + Send + Sync>>>,
    heap: ManuallyDrop<Mutex<Heap>>,
    cache_file: CacheFile,
    faults: FaultSchedule,
}

impl Gpu {
    /// Opens a device for work without a window.
    pub fn new(options: &GpuOptions) -> Result<Self> {
        Self::new_diagnosed(options).map_err(Error::flatten)
    }

    /// The same, with an error's remedies kept as data.
    pub(crate) fn new_diagnosed(options: &GpuOptions) -> Result<Self> {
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
        if ENVIRONMENT_FAULTS.should_fail(Fault::Unsuitable) {
            for each in &mut all {
                each.unsuitable = Some("MONODROME_FAULT says so".to_owned());
            }
        }
        let mut adapter = Adapter::choose(&all, wanted)?.clone();
        adapter.limits.is_cpu &= !ENVIRONMENT_FAULTS.has(Fault::PosesAsGpu);

        let poses_as_two = ENVIRONMENT_FAULTS.has(Fault::SecondQueue);
        let second = adapter.second_queue.filter(|_| surface.is_some() || poses_as_two);
        let queues = adapter.main_queue.create_infos(second);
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
        let mut features_1_2 =
            vk::PhysicalDeviceVulkan12Features::default().scalar_block_layout(true);
        let mut statistics = vk::PhysicalDevicePipelineExecutablePropertiesFeaturesKHR::default()
            .pipeline_executable_info(true);
        let mut info = vk::DeviceCreateInfo::default();
        if adapter.has_statistics {
            extensions.push(khr::pipeline_executable_properties::NAME.as_ptr());
            info = info.push_next(&mut statistics);
        }
        let info = info
            .push_next(&mut features_1_2)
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
        // SAFETY: the data came from a driver and is whole, and the queues were asked for above.
        let (cache, main_queue, second) = unsafe {
            (
                raw.create_pipeline_cache(&info, None),
                Queue::new(&raw, adapter.main_queue),
                second.map(|slot| Queue::new(&raw, slot)),
            )
        };
        let gpu = Self(Arc::new(Device {
            debug_utils: instance
                .has_debug_utils
                .then(|| ext::debug_utils::Device::new(&instance.raw, &raw)),
            raw,
            adapter,
            heap: ManuallyDrop::new(Mutex::new(heap)),
            pipeline_cache: cache.unwrap_or_default(),
            pipelines_made: AtomicU64::new(0),
            has_commands: AtomicBool::new(false),
            is_lost: AtomicBool::new(false),
            instance,
            background_queue: second.or_else(|| poses_as_two.then(|| main_queue.clone())),
            main_queue,
            attachments: Mutex::default(),
            cache_file,
            faults: FaultSchedule::default(),
        }));
        if let Some(queue) = &gpu.0.background_queue {
            gpu.label(*queue.lock(), "background queue");
        }
        gpu.label(*gpu.queue(), "queue");
        if gpu.0.pipeline_cache != vk::PipelineCache::null() {
            gpu.label(gpu.0.pipeline_cache, "pipeline cache");
        }
        Ok(gpu)
    }

    /// The physical device behind it.
    pub(crate) fn adapter(&self) -> &Adapter {
        &self.0.adapter
    }

    /// The validation layer's messages. Every finished submission checks them too.
    pub(crate) fn validation_log(&self) -> ValidationLog {
        self.0.instance.validation_log.clone()
    }

    /// How many pipelines have been compiled on this device.
    pub(crate) fn pipelines_made(&self) -> u64 {
        self.0.pipelines_made.load(Ordering::Relaxed)
    }

    /// The memory that this device's buffers and images hold.
    pub(crate) fn memory(&self) -> MemoryUse {
        self.heap().used
    }

    /// Starts the peak afresh from what is held now.
    pub(crate) fn reset_peak_memory(&self) {
        let used = &mut self.heap().used;
        used.peak_bytes = used.bytes;
    }

    /// Whether the driver is lavapipe, which compiles a shader on its queue when that first runs it,
    /// so that a second device can usefully do so beforehand. Injected faults are counted over the
    /// whole process, and a second device would take those meant for this one.
    pub(crate) fn compiles_at_first_use(&self) -> bool {
        self.adapter().is_software()
            && self.name().contains("llvmpipe")
            && std::env::var_os("MONODROME_FAULT").is_none()
    }

    pub(super) fn heap(&self) -> MutexGuard<'_, Heap> {
        self.0.heap.lock().unwrap_or_else(PoisonError::into_inner)
    }

    pub(super) fn raw(&self) -> &ash::Device {
        &self.0.raw
    }

    /// The main queue, which only one thread may use at a time.
    pub(super) fn queue(&self) -> MutexGuard<'_, vk::Queue> {
        self.0.main_queue.lock()
    }

    /// Whether a lasting `fault` has been injected.
    pub(super) fn has_fault(&self, fault: Fault) -> bool {
        self.0.faults.has(fault) || ENVIRONMENT_FAULTS.has(fault)
    }

    /// Counts one operation that can have this `fault`, and returns whether it is to fail.
    pub(super) fn should_fail(&self, fault: Fault) -> bool {
        self.0.faults.should_fail(fault) | ENVIRONMENT_FAULTS.should_fail(fault)
    }

    /// Counts one submission, and returns whether it or an earlier one met an injected loss.
    pub(super) fn is_lost_on_purpose(&self) -> bool {
        let is_lost_now = self.should_fail(Fault::DeviceLost);
        self.0.is_lost.fetch_or(is_lost_now, Ordering::Relaxed) || is_lost_now
    }

    /// Names an object for capture tools and validation messages.
    pub(super) fn label(&self, object: impl vk::Handle, name: &str) {
        let (Some(debug_utils), Ok(name)) = (&self.0.debug_utils, CString::new(name)) else {
            return;
        };
        let info =
            vk::DebugUtilsObjectNameInfoEXT::default().object_handle(object).object_name(&name);
        // SAFETY: callers name objects that they have just made on this device.
        _ = unsafe { debug_utils.set_debug_utils_object_name(&info) };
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

    /// A device for one test, whose main queue also poses as a background queue.
    pub(crate) fn with_background_queue() -> Self {
        let mut gpu = Self::for_one_test();
        let device = Arc::get_mut(&mut gpu.0).expect("it has just been opened");
        device.background_queue = Some(device.main_queue.clone());
        gpu
    }

    /// Fails the `nth` operation from now that can have this `fault`, counted from 1.
    pub(crate) fn inject(&self, fault: Fault, nth: u64) {
        self.0.faults.add(fault, nth);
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
            // RADV with no GPU behind it can compile, but crashes if it is asked to wait.
            if *self.has_commands.get_mut() {
                _ = self.raw.device_wait_idle();
            }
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

/// One of the `destroy_…` methods of `ash::Device`.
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
