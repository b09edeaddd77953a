//! Images and samplers.
//!
//! An image that shaders read rests in `SHADER_READ_ONLY_OPTIMAL`. Whatever writes or copies it
//! puts it back there, so nothing has to track layouts.

use std::sync::Arc;

use ash::vk::{self, AccessFlags as Does, ImageLayout, PipelineStageFlags as At};
pub use ash::vk::{Format, ImageUsageFlags as ImageUsage};

use super::bindings::Descriptor;
use super::device::Owned;
use super::fault::during;
use super::memory::Memory;
use super::{Access, Buffer, Gpu, Place, Recorder, Resource};
use crate::{Error, Result};

pub(super) const RESTING: ImageLayout = ImageLayout::SHADER_READ_ONLY_OPTIMAL;

/// A two-dimensional image, whose content starts out undefined.
#[derive(Clone)]
pub struct Image(pub(super) Arc<Inner>);

pub(super) struct Inner {
    pub view: Owned<vk::ImageView>,
    raw: vk::Image,
    size: [u32; 2],
    /// `None` for a swapchain's image.
    _own: Option<(Owned<vk::Image>, Memory)>,
}

impl Image {
    /// Eight bits to the channel, stored as they are given.
    pub const RGBA: Format = Format::R8G8B8A8_UNORM;

    /// An image to draw into, with `samples` to the pixel.
    pub fn new(
        gpu: &Gpu,
        name: &str,
        size: [u32; 2],
        format: Format,
        samples: u32,
        usage: ImageUsage,
    ) -> Result<Self> {
        let samples = vk::SampleCountFlags::from_raw(samples);
        let info = vk::ImageCreateInfo::default().format(format).samples(samples).mip_levels(1);
        Self::create(gpu, name, size, info.usage(usage))
    }

    /// An RGBA image for [`Recorder::write_image`] to fill, each of whose `levels` halves the last.
    pub fn texture(gpu: &Gpu, name: &str, size: [u32; 2], levels: u32) -> Result<Self> {
        let info = vk::ImageCreateInfo::default()
            .format(Self::RGBA)
            .samples(vk::SampleCountFlags::TYPE_1)
            .mip_levels(levels)
            .usage(ImageUsage::SAMPLED | ImageUsage::TRANSFER_DST);
        Self::create(gpu, name, size, info)
    }

    /// A swapchain's image.
    ///
    /// # Safety
    /// `raw` has this size and format, and outlives all commands that use it.
    pub(super) unsafe fn borrowed(
        gpu: &Gpu,
        name: &str,
        raw: vk::Image,
        size: [u32; 2],
        format: Format,
    ) -> Result<Self> {
        gpu.label(raw, name);
        let view = view(gpu, name, raw, format, vk::ImageAspectFlags::COLOR)?;
        Ok(Self(Arc::new(Inner { view, raw, size, _own: None })))
    }

    fn create(gpu: &Gpu, name: &str, size: [u32; 2], info: vk::ImageCreateInfo) -> Result<Self> {
        let ([width, height], most) = (size, gpu.adapter().limits.max_image_dimension2_d);
        if !size.iter().all(|side| (1..=most).contains(side)) {
            return Err(Error::Limit(format!(
                "{name} would be {width}x{height} pixels, and this device takes 1 to {most} a side"
            )));
        }
        let extent = vk::Extent3D { width, height, depth: 1 };
        let info = info.image_type(vk::ImageType::TYPE_2D).extent(extent).array_layers(1);
        let aspect = match info.usage.contains(ImageUsage::DEPTH_STENCIL_ATTACHMENT) {
            true => vk::ImageAspectFlags::DEPTH,
            false => vk::ImageAspectFlags::COLOR,
        };
        let device = gpu.raw();
        // SAFETY: the size is within the limits, the memory meets the image's requirements, and
        // commands hold the images that they use.
        let (image, memory) = unsafe {
            let made = device.create_image(&info, None);
            let image = Owned::new(gpu, name, made, ash::Device::destroy_image)?;
            let requirements = device.get_image_memory_requirements(image.raw);
            let memory = Memory::new(gpu, name, requirements, Place::GpuOnly, false)?;
            let (block, offset) = (memory.allocation.memory(), memory.allocation.offset());
            device.bind_image_memory(image.raw, block, offset).map_err(during(name))?;
            (image, memory)
        };
        let view = view(gpu, name, image.raw, info.format, aspect)?;
        Ok(Self(Arc::new(Inner { view, raw: image.raw, size, _own: Some((image, memory)) })))
    }

    /// In pixels.
    pub fn size(&self) -> [u32; 2] {
        self.0.size
    }

    /// The image as a shader's `sampler2D`.
    pub fn sampled(&self, sampler: &Sampler) -> Resource {
        let (image_view, image_layout) = (self.0.view.raw, RESTING);
        let info = vk::DescriptorImageInfo { sampler: sampler.0.raw, image_view, image_layout };
        let held = Arc::new((self.clone(), sampler.clone()));
        Resource { descriptor: Descriptor::Image(info), held }
    }
}

/// Whether both name the same image.
impl PartialEq for Image {
    fn eq(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.0, &other.0)
    }
}

fn view(
    gpu: &Gpu,
    name: &str,
    image: vk::Image,
    format: Format,
    aspect: vk::ImageAspectFlags,
) -> Result<Owned<vk::ImageView>> {
    let all =
        vk::ImageSubresourceRange::default().level_count(vk::REMAINING_MIP_LEVELS).layer_count(1);
    let info = vk::ImageViewCreateInfo::default()
        .image(image)
        .view_type(vk::ImageViewType::TYPE_2D)
        .format(format)
        .subresource_range(all.aspect_mask(aspect));
    // SAFETY: the image has memory and this format, and is held together with its view.
    unsafe {
        Owned::new(
            gpu,
            name,
            gpu.raw().create_image_view(&info, None),
            ash::Device::destroy_image_view,
        )
    }
}

/// Reads images smoothly.
#[derive(Clone)]
pub struct Sampler(Arc<Owned<vk::Sampler>>);

impl Sampler {
    /// Past the image's edge it `repeats`, or else its edge does.
    pub fn new(gpu: &Gpu, name: &str, repeats: bool) -> Result<Self> {
        let beyond = match repeats {
            true => vk::SamplerAddressMode::REPEAT,
            false => vk::SamplerAddressMode::CLAMP_TO_EDGE,
        };
        let info = vk::SamplerCreateInfo::default()
            .mag_filter(vk::Filter::LINEAR)
            .min_filter(vk::Filter::LINEAR)
            .mipmap_mode(vk::SamplerMipmapMode::LINEAR)
            .max_lod(vk::LOD_CLAMP_NONE)
            .address_mode_u(beyond)
            .address_mode_v(beyond);
        // SAFETY: descriptor sets hold their samplers.
        let sampler = unsafe {
            Owned::new(
                gpu,
                name,
                gpu.raw().create_sampler(&info, None),
                ash::Device::destroy_sampler,
            )?
        };
        Ok(Self(Arc::new(sampler)))
    }
}

/// A rectangle of an image's pixels.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Patch {
    pub level: u32,
    pub corner: [u32; 2],
    pub size: [u32; 2],
}

impl Patch {
    /// The copy between this and packed rows at `offset` bytes in a buffer.
    fn region(&self, offset: u64) -> [vk::BufferImageCopy; 1] {
        let ([x, y], [width, height]) = (self.corner.map(|at| at as i32), self.size);
        let layers = vk::ImageSubresourceLayers::default().aspect_mask(vk::ImageAspectFlags::COLOR);
        [vk::BufferImageCopy::default()
            .buffer_offset(offset)
            .image_subresource(layers.mip_level(self.level).layer_count(1))
            .image_offset(vk::Offset3D { x, y, z: 0 })
            .image_extent(vk::Extent3D { width, height, depth: 1 })]
    }
}

impl Recorder<'_> {
    /// Fills `patch` of a texture from the rows at `offset` bytes in `from`. The first patch that
    /// a level gets must be all of it.
    pub fn write_image(&mut self, from: &Buffer, offset: u64, to: &Image, patch: Patch) {
        self.hold(from.0.clone());
        let is_whole = patch.size == to.size().map(|side| (side >> patch.level).max(1));
        let before = if is_whole { ImageLayout::UNDEFINED } else { RESTING };
        let layout = ImageLayout::TRANSFER_DST_OPTIMAL;
        self.transition(to, patch.level, before, layout);
        let (device, region) = (self.gpu.raw(), patch.region(offset));
        // SAFETY: recording, and the level is in this layout.
        unsafe { device.cmd_copy_buffer_to_image(self.raw, from.raw(), to.0.raw, layout, &region) };
        self.transition(to, patch.level, layout, RESTING);
    }

    /// Copies the top left `size` pixels of an image that has been drawn, for the host to read.
    pub fn read_image(&mut self, from: &Image, size: [u32; 2], to: &Buffer) {
        self.hold(to.0.clone());
        let layout = ImageLayout::TRANSFER_SRC_OPTIMAL;
        self.barrier(Access::TRANSFER, Access::TRANSFER);
        self.transition(from, 0, RESTING, layout);
        let (device, region) = (self.gpu.raw(), Patch { size, ..Patch::default() }.region(0));
        // SAFETY: recording, and the image is in this layout.
        unsafe { device.cmd_copy_image_to_buffer(self.raw, from.0.raw, layout, to.raw(), &region) };
        self.transition(from, 0, layout, RESTING);
        self.barrier(Access::TRANSFER, Access::HOST);
    }

    /// Orders all copies and shader reads of one level, while changing its layout.
    fn transition(&mut self, image: &Image, level: u32, from: ImageLayout, to: ImageLayout) {
        self.hold(image.0.clone());
        let range = vk::ImageSubresourceRange::default().aspect_mask(vk::ImageAspectFlags::COLOR);
        let barrier = [vk::ImageMemoryBarrier::default()
            .src_access_mask(match from {
                ImageLayout::TRANSFER_DST_OPTIMAL => Does::TRANSFER_WRITE,
                _ => Does::empty(),
            })
            .dst_access_mask(match to {
                RESTING => Does::SHADER_READ,
                ImageLayout::TRANSFER_SRC_OPTIMAL => Does::TRANSFER_READ,
                _ => Does::TRANSFER_WRITE,
            })
            .old_layout(from)
            .new_layout(to)
            .src_queue_family_index(vk::QUEUE_FAMILY_IGNORED)
            .dst_queue_family_index(vk::QUEUE_FAMILY_IGNORED)
            .image(image.0.raw)
            .subresource_range(range.base_mip_level(level).level_count(1).layer_count(1))];
        let (stages, flags) = (At::TRANSFER | At::FRAGMENT_SHADER, vk::DependencyFlags::empty());
        // SAFETY: recording, outside a render pass.
        unsafe {
            self.gpu.raw().cmd_pipeline_barrier(self.raw, stages, stages, flags, &[], &[], &barrier)
        };
    }
}
