//! What a family of shaders binds: one descriptor set and one range of push constants.

use std::collections::BTreeMap;
use std::sync::Arc;

use ash::vk;

use super::commands::Held;
use super::device::Owned;
use super::fault::during;
use super::{Buffer, Gpu, Shader};
use crate::Result;

/// A pipeline layout, reflected from the shaders that share it.
#[derive(Clone)]
pub struct Layout(pub(super) Arc<LayoutInner>);

pub(super) struct LayoutInner {
    pub pipeline: Owned<vk::PipelineLayout>,
    pub stages: vk::ShaderStageFlags,
    set: Owned<vk::DescriptorSetLayout>,
    bindings: BTreeMap<u32, vk::DescriptorSetLayoutBinding<'static>>,
}

// SAFETY: the only pointers inside are those to immutable samplers, and they are null.
unsafe impl Send for LayoutInner {}
// SAFETY: as above.
unsafe impl Sync for LayoutInner {}

impl Layout {
    pub fn new(gpu: &Gpu, name: &str, shaders: &[&Shader]) -> Result<Self> {
        let mut bindings = BTreeMap::new();
        let mut push = vk::PushConstantRange::default();
        for shader in shaders {
            push.stage_flags |= shader.stage;
            push.size = push.size.max(shader.push_size);
            for &(index, kind) in shader.bindings {
                let binding = vk::DescriptorSetLayoutBinding::default();
                let binding = binding.binding(index).descriptor_type(kind).descriptor_count(1);
                bindings.entry(index).or_insert(binding).stage_flags |= shader.stage;
            }
        }
        let list: Vec<_> = bindings.values().copied().collect();
        let ranges = Vec::from_iter((push.size > 0).then_some(push));
        // SAFETY: the infos outlive the calls, and pipelines and sets hold their layout.
        unsafe {
            let info = vk::DescriptorSetLayoutCreateInfo::default().bindings(&list);
            let made = gpu.raw().create_descriptor_set_layout(&info, None);
            let set = Owned::new(gpu, name, made, ash::Device::destroy_descriptor_set_layout)?;
            let sets = [set.raw];
            let info = vk::PipelineLayoutCreateInfo::default()
                .set_layouts(&sets)
                .push_constant_ranges(&ranges);
            let made = gpu.raw().create_pipeline_layout(&info, None);
            let pipeline = Owned::new(gpu, name, made, ash::Device::destroy_pipeline_layout)?;
            Ok(Self(Arc::new(LayoutInner { pipeline, stages: push.stage_flags, set, bindings })))
        }
    }

    /// A descriptor set with each resource at its index. It never changes, and keeps them alive.
    pub fn bind(&self, name: &str, resources: &[(u32, Resource)]) -> Result<Bindings> {
        let gpu = self.gpu();
        let sizes = self.0.bindings.values();
        let sizes: Vec<_> = sizes
            .map(|each| vk::DescriptorPoolSize { ty: each.descriptor_type, descriptor_count: 1 })
            .collect();
        let info = vk::DescriptorPoolCreateInfo::default().max_sets(1).pool_sizes(&sizes);
        let layouts = [self.0.set.raw];
        // SAFETY: the pool fits the one set, which is written before anything can use it.
        unsafe {
            let made = gpu.raw().create_descriptor_pool(&info, None);
            let pool = Owned::new(gpu, name, made, ash::Device::destroy_descriptor_pool)?;
            let info = vk::DescriptorSetAllocateInfo::default()
                .descriptor_pool(pool.raw)
                .set_layouts(&layouts);
            let set = gpu.raw().allocate_descriptor_sets(&info).map_err(during(name))?[0];
            gpu.label(set, name);
            for (index, resource) in resources {
                let write = vk::WriteDescriptorSet::default()
                    .dst_set(set)
                    .dst_binding(*index)
                    .descriptor_type(self.0.bindings[index].descriptor_type);
                let write = match &resource.descriptor {
                    Descriptor::Buffer(info) => write.buffer_info(std::slice::from_ref(info)),
                    Descriptor::Texels(view) => write.texel_buffer_view(std::slice::from_ref(view)),
                    Descriptor::Image(info) => write.image_info(std::slice::from_ref(info)),
                };
                gpu.raw().update_descriptor_sets(&[write], &[]);
            }
            let held = resources.iter().map(|(_, resource)| resource.held.clone()).collect();
            Ok(Bindings(Arc::new(BindingsInner {
                set,
                layout: self.clone(),
                _pool: pool,
                _held: held,
            })))
        }
    }

    pub(super) fn gpu(&self) -> &Gpu {
        &self.0.set.gpu
    }
}

/// A descriptor set.
#[derive(Clone)]
pub struct Bindings(pub(super) Arc<BindingsInner>);

pub(super) struct BindingsInner {
    pub set: vk::DescriptorSet,
    pub layout: Layout,
    _pool: Owned<vk::DescriptorPool>,
    _held: Vec<Held>,
}

/// Something that a shader can bind.
pub struct Resource {
    pub(super) descriptor: Descriptor,
    pub(super) held: Held,
}

pub(super) enum Descriptor {
    Buffer(vk::DescriptorBufferInfo),
    Image(vk::DescriptorImageInfo),
    Texels(vk::BufferView),
}

/// The texels that a buffer can be read as. Every device has these.
#[derive(Clone, Copy)]
pub enum Texel {
    Vec4,
    Vec2,
    UVec2,
}

impl Buffer {
    /// As much of the buffer as the device can bind, as a uniform texel buffer.
    pub fn texels(&self, name: &str, texel: Texel) -> Result<Resource> {
        let (format, size) = match texel {
            Texel::Vec4 => (vk::Format::R32G32B32A32_SFLOAT, 16),
            Texel::Vec2 => (vk::Format::R32G32_SFLOAT, 8),
            Texel::UVec2 => (vk::Format::R32G32_UINT, 8),
        };
        let gpu = self.gpu();
        let count = (self.size() / size).min(gpu.adapter().limits.max_texel_buffer_elements.into());
        let info = vk::BufferViewCreateInfo::default()
            .buffer(self.raw())
            .format(format)
            .range(count * size);
        // SAFETY: the range is in bounds, and the view is held with its buffer, and dropped first.
        let view = unsafe {
            let made = gpu.raw().create_buffer_view(&info, None);
            Owned::new(gpu, name, made, ash::Device::destroy_buffer_view)?
        };
        Ok(Resource {
            descriptor: Descriptor::Texels(view.raw),
            held: Arc::new((view, self.clone())),
        })
    }
}

/// As much of the buffer as the device can bind.
impl From<&Buffer> for Resource {
    fn from(buffer: &Buffer) -> Self {
        let range =
            buffer.size().min(buffer.gpu().adapter().limits.max_storage_buffer_range.into());
        let info = vk::DescriptorBufferInfo { buffer: buffer.raw(), offset: 0, range };
        Self { descriptor: Descriptor::Buffer(info), held: buffer.0.clone() }
    }
}
