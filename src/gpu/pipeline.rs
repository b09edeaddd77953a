//! Shaders and compute pipelines.

use std::sync::Arc;
use std::sync::atomic::Ordering;

use ash::vk;

use super::device::Owned;
use super::{Gpu, Layout};
use crate::Result;

/// A compiled shader with its reflection. `build.rs` makes them all.
pub struct Shader {
    /// Its file's name.
    pub name: &'static str,
    pub stage: vk::ShaderStageFlags,
    pub bindings: &'static [(u32, vk::DescriptorType)],
    pub push_size: u32,
    /// Invocations in a workgroup.
    pub workgroup: u32,
    pub spirv: &'static [u8],
}

/// A shader with values for its specialization constants, ready to go into a pipeline.
pub(super) struct Stage {
    module: Owned<vk::ShaderModule>,
    stage: vk::ShaderStageFlags,
    entries: Vec<vk::SpecializationMapEntry>,
    values: Vec<u32>,
}

impl Stage {
    /// `constants` are pairs of an id and a value. Ids that the shader lacks are ignored.
    pub fn new(gpu: &Gpu, shader: &Shader, constants: &[(u32, u32)]) -> Result<Self> {
        let words = shader.spirv.as_chunks().0.iter().map(|word| u32::from_le_bytes(*word));
        let words: Vec<u32> = words.collect();
        let info = vk::ShaderModuleCreateInfo::default().code(&words);
        // SAFETY: the SPIR-V is shaderc's, and a module may go once its pipeline is made.
        let module = unsafe {
            let made = gpu.raw().create_shader_module(&info, None);
            Owned::new(gpu, shader.name, made, ash::Device::destroy_shader_module)?
        };
        let entries = (0..).step_by(4).zip(constants);
        let entries = entries
            .map(|(offset, &(constant_id, _))| vk::SpecializationMapEntry {
                constant_id,
                offset,
                size: 4,
            })
            .collect();
        let values = constants.iter().map(|(_, value)| *value).collect();
        Ok(Self { module, stage: shader.stage, entries, values })
    }

    pub fn specialization(&self) -> vk::SpecializationInfo<'_> {
        let data = bytemuck::cast_slice(&self.values);
        vk::SpecializationInfo::default().map_entries(&self.entries).data(data)
    }

    pub fn info<'a>(
        &self,
        specialization: &'a vk::SpecializationInfo<'a>,
    ) -> vk::PipelineShaderStageCreateInfo<'a> {
        vk::PipelineShaderStageCreateInfo::default()
            .stage(self.stage)
            .module(self.module.raw)
            .name(c"main")
            .specialization_info(specialization)
    }
}

/// A pipeline of either kind, with the layout that must outlive it.
pub(super) struct Pipeline {
    pub pipeline: Owned<vk::Pipeline>,
    _layout: Layout,
}

impl Pipeline {
    /// Takes charge of the one pipeline that a `create_…_pipelines` call has `made`, and counts it.
    ///
    /// # Safety
    /// The call was made on `layout`'s device.
    pub unsafe fn new(
        layout: &Layout,
        name: &str,
        made: Result<Vec<vk::Pipeline>, (Vec<vk::Pipeline>, vk::Result)>,
    ) -> Result<Arc<Self>> {
        let gpu = layout.gpu();
        gpu.0.pipelines_made.fetch_add(1, Ordering::Relaxed);
        let made = made.map(|list| list[0]).map_err(|(_, result)| result);
        // SAFETY: commands hold the pipelines that they use.
        let pipeline = unsafe { Owned::new(gpu, name, made, ash::Device::destroy_pipeline)? };
        Ok(Arc::new(Self { pipeline, _layout: layout.clone() }))
    }
}

/// A compute shader, specialized and compiled.
#[derive(Clone)]
pub struct ComputePipeline(pub(super) Arc<Pipeline>);

impl ComputePipeline {
    /// `layout` was made with `shader`. `constants` are pairs of a specialization id and a value.
    pub fn new(layout: &Layout, shader: &Shader, constants: &[(u32, u32)]) -> Result<Self> {
        let gpu = layout.gpu();
        let stage = Stage::new(gpu, shader, constants)?;
        let specialization = stage.specialization();
        let info = vk::ComputePipelineCreateInfo::default()
            .stage(stage.info(&specialization))
            .layout(layout.0.pipeline.raw);
        // SAFETY: the layout was reflected from the shader, and `info` outlives the call.
        unsafe {
            let made = gpu.raw().create_compute_pipelines(gpu.0.pipeline_cache, &[info], None);
            Pipeline::new(layout, shader.name, made).map(Self)
        }
    }
}
