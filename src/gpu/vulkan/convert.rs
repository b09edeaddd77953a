//! The interface's plain types in Vulkan's terms.

use ash::vk::{self, AccessFlags, BlendFactor, PipelineStageFlags};

use crate::gpu::pipeline::{BindingKind, BlendMode, DepthTest, ShaderStage};
use crate::gpu::resource::{Access, BufferUsage, Format, MemoryLocation};

pub(super) fn format(format: Format) -> vk::Format {
    match format {
        Format::Rgba8Unorm => vk::Format::R8G8B8A8_UNORM,
        Format::R16Float => vk::Format::R16_SFLOAT,
        Format::Rgba16Float => vk::Format::R16G16B16A16_SFLOAT,
        Format::Rgba16Uint => vk::Format::R16G16B16A16_UINT,
        Format::Rg32Uint => vk::Format::R32G32_UINT,
        Format::Rg32Float => vk::Format::R32G32_SFLOAT,
        Format::Rgba32Float => vk::Format::R32G32B32A32_SFLOAT,
    }
}

/// Copies are always allowed.
pub(super) fn buffer_usage(usage: BufferUsage) -> vk::BufferUsageFlags {
    use vk::BufferUsageFlags as Flags;
    let table = [
        (BufferUsage::UNIFORM, Flags::UNIFORM_BUFFER),
        (BufferUsage::STORAGE, Flags::STORAGE_BUFFER),
        (BufferUsage::TEXELS, Flags::UNIFORM_TEXEL_BUFFER),
        (BufferUsage::VERTEX, Flags::VERTEX_BUFFER),
        (BufferUsage::INDEX, Flags::INDEX_BUFFER),
        (BufferUsage::INDIRECT, Flags::INDIRECT_BUFFER),
    ];
    let wanted = table.into_iter().filter(|(ours, _)| usage.contains(*ours));
    wanted.fold(Flags::TRANSFER_SRC | Flags::TRANSFER_DST, |all, (_, flag)| all | flag)
}

pub(super) fn memory_location(location: MemoryLocation) -> gpu_allocator::MemoryLocation {
    match location {
        MemoryLocation::Device => gpu_allocator::MemoryLocation::GpuOnly,
        MemoryLocation::Upload => gpu_allocator::MemoryLocation::CpuToGpu,
        MemoryLocation::Readback => gpu_allocator::MemoryLocation::GpuToCpu,
    }
}

/// The stages of one side of a barrier, and what they do to memory.
pub(super) fn access(access: Access) -> (PipelineStageFlags, AccessFlags) {
    use PipelineStageFlags as Stage;
    const TABLE: &[(Access, Stage, AccessFlags)] = &[
        (Access::HOST, Stage::HOST, AccessFlags::HOST_READ),
        (Access::TRANSFER, Stage::TRANSFER, AccessFlags::TRANSFER_READ),
        (Access::TRANSFER, Stage::TRANSFER, AccessFlags::TRANSFER_WRITE),
        (Access::COMPUTE, Stage::DRAW_INDIRECT, AccessFlags::INDIRECT_COMMAND_READ),
        (Access::COMPUTE, Stage::COMPUTE_SHADER, AccessFlags::UNIFORM_READ),
        (Access::COMPUTE, Stage::COMPUTE_SHADER, AccessFlags::SHADER_READ),
        (Access::COMPUTE, Stage::COMPUTE_SHADER, AccessFlags::SHADER_WRITE),
        (Access::DRAW, Stage::DRAW_INDIRECT, AccessFlags::INDIRECT_COMMAND_READ),
        (Access::DRAW, Stage::VERTEX_INPUT, AccessFlags::INDEX_READ),
        (Access::DRAW, Stage::VERTEX_INPUT, AccessFlags::VERTEX_ATTRIBUTE_READ),
        (Access::DRAW, Stage::VERTEX_SHADER, AccessFlags::UNIFORM_READ),
        (Access::DRAW, Stage::FRAGMENT_SHADER, AccessFlags::SHADER_READ),
    ];
    let wanted = TABLE.iter().filter(|(ours, ..)| access.contains(*ours));
    wanted.fold(Default::default(), |all, &(_, stage, flags)| (all.0 | stage, all.1 | flags))
}

pub(super) fn shader_stage(stage: ShaderStage) -> vk::ShaderStageFlags {
    match stage {
        ShaderStage::Vertex => vk::ShaderStageFlags::VERTEX,
        ShaderStage::Fragment => vk::ShaderStageFlags::FRAGMENT,
        ShaderStage::Compute => vk::ShaderStageFlags::COMPUTE,
    }
}

pub(super) fn descriptor_type(kind: BindingKind) -> vk::DescriptorType {
    match kind {
        BindingKind::UniformBuffer => vk::DescriptorType::UNIFORM_BUFFER,
        BindingKind::StorageBuffer => vk::DescriptorType::STORAGE_BUFFER,
        BindingKind::TexelBuffer => vk::DescriptorType::UNIFORM_TEXEL_BUFFER,
        BindingKind::Image => vk::DescriptorType::SAMPLED_IMAGE,
        BindingKind::Sampler => vk::DescriptorType::SAMPLER,
    }
}

pub(super) fn depth_state(test: DepthTest) -> vk::PipelineDepthStencilStateCreateInfo<'static> {
    vk::PipelineDepthStencilStateCreateInfo::default()
        .depth_test_enable(test != DepthTest::Off)
        .depth_write_enable(matches!(test, DepthTest::Write | DepthTest::Overwrite))
        .depth_compare_op(match test {
            DepthTest::Behind => vk::CompareOp::GREATER,
            DepthTest::Overwrite => vk::CompareOp::ALWAYS,
            _ => vk::CompareOp::LESS_OR_EQUAL,
        })
}

pub(super) fn blend_state(mode: BlendMode) -> vk::PipelineColorBlendAttachmentState {
    let (colour_below, own_alpha) = match mode {
        BlendMode::Accumulate => (BlendFactor::ONE, BlendFactor::ZERO),
        _ => (BlendFactor::ONE_MINUS_SRC_ALPHA, BlendFactor::ONE),
    };
    vk::PipelineColorBlendAttachmentState::default()
        .blend_enable(matches!(mode, BlendMode::Over | BlendMode::Accumulate))
        .src_color_blend_factor(BlendFactor::ONE)
        .dst_color_blend_factor(colour_below)
        .src_alpha_blend_factor(own_alpha)
        .dst_alpha_blend_factor(BlendFactor::ONE_MINUS_SRC_ALPHA)
        .color_write_mask(match mode {
            BlendMode::Keep => vk::ColorComponentFlags::empty(),
            _ => vk::ColorComponentFlags::RGBA,
        })
}
