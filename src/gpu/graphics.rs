//! Graphics pipelines, and the recording of draws.

use std::ops::Range;
use std::sync::Arc;

use ash::vk::{self, BlendFactor as Factor};
use bytemuck::Pod;

use super::pipeline::{Pipeline, Stage};
use super::{Bindings, Buffer, Format, Framebuffer, Layout, Recorder, RenderPass, Shader};
use crate::Result;

/// Which fragments are drawn, by their depth.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Depth {
    /// All of them.
    Ignored,
    /// Those in front, which then hide others.
    Written,
    /// Those in front.
    InFront,
    /// Those that are hidden.
    Behind,
}

/// How a fragment joins what is already there.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Blend {
    Replace,
    /// Laid over it, with premultiplied alpha.
    Over,
    /// The colours are added, and the alpha is multiplied by one less the fragment's.
    Accumulate,
}

/// What a graphics pipeline is made from. All draw lists of triangles, from both sides.
#[derive(Clone, Copy)]
pub struct Recipe<'a> {
    pub shaders: [&'a Shader; 2],
    /// Pairs of a specialization id and a value.
    pub constants: &'a [(u32, u32)],
    /// The format and the size in bytes of each of a vertex's inputs, which are packed.
    pub attributes: &'a [(Format, u32)],
    pub depth: Depth,
    pub blend: Blend,
}

/// A vertex and a fragment shader, specialized and compiled.
#[derive(Clone)]
pub struct GraphicsPipeline(Arc<Pipeline>);

impl GraphicsPipeline {
    /// `layout` was made with the recipe's shaders.
    pub fn new(layout: &Layout, pass: &RenderPass, recipe: &Recipe) -> Result<Self> {
        let gpu = layout.gpu();
        let [vertex, fragment] =
            recipe.shaders.map(|shader| Stage::new(gpu, shader, recipe.constants));
        let (vertex, fragment) = (vertex?, fragment?);
        let specialization = vertex.specialization();
        let stages = [vertex.info(&specialization), fragment.info(&specialization)];

        let (mut attributes, mut offset) = (Vec::new(), 0);
        for (location, &(format, size)) in (0..).zip(recipe.attributes) {
            attributes.push(vk::VertexInputAttributeDescription {
                location,
                binding: 0,
                format,
                offset,
            });
            offset += size;
        }
        let buffer =
            (offset > 0).then(|| vk::VertexInputBindingDescription::default().stride(offset));
        let input = vk::PipelineVertexInputStateCreateInfo::default()
            .vertex_binding_descriptions(buffer.as_slice())
            .vertex_attribute_descriptions(&attributes);
        let assembly = vk::PipelineInputAssemblyStateCreateInfo::default()
            .topology(vk::PrimitiveTopology::TRIANGLE_LIST);
        let viewport =
            vk::PipelineViewportStateCreateInfo::default().viewport_count(1).scissor_count(1);
        let raster = vk::PipelineRasterizationStateCreateInfo::default().line_width(1.0);
        let samples = vk::PipelineMultisampleStateCreateInfo::default()
            .rasterization_samples(vk::SampleCountFlags::from_raw(pass.0.samples));
        let depth = vk::PipelineDepthStencilStateCreateInfo::default()
            .depth_test_enable(recipe.depth != Depth::Ignored)
            .depth_write_enable(recipe.depth == Depth::Written)
            .depth_compare_op(match recipe.depth {
                Depth::Behind => vk::CompareOp::GREATER,
                _ => vk::CompareOp::LESS_OR_EQUAL,
            });
        let blends = vec![recipe.blend.state(); pass.0.colours.len()];
        let blend = vk::PipelineColorBlendStateCreateInfo::default().attachments(&blends);
        let dynamic = vk::PipelineDynamicStateCreateInfo::default()
            .dynamic_states(&[vk::DynamicState::VIEWPORT, vk::DynamicState::SCISSOR]);
        let info = vk::GraphicsPipelineCreateInfo::default()
            .stages(&stages)
            .vertex_input_state(&input)
            .input_assembly_state(&assembly)
            .viewport_state(&viewport)
            .rasterization_state(&raster)
            .multisample_state(&samples)
            .depth_stencil_state(&depth)
            .color_blend_state(&blend)
            .dynamic_state(&dynamic)
            .layout(layout.0.pipeline.raw)
            .render_pass(pass.0.pass.raw);
        let name = recipe.shaders.map(|shader| shader.name).join(" + ");
        // SAFETY: the layout was reflected from the shaders, and `info` outlives the call.
        unsafe {
            let made = gpu.raw().create_graphics_pipelines(gpu.0.pipeline_cache, &[info], None);
            Pipeline::new(layout, &name, made).map(Self)
        }
    }
}

impl Blend {
    fn state(self) -> vk::PipelineColorBlendAttachmentState {
        let (colour_below, own_alpha) = match self {
            Self::Accumulate => (Factor::ONE, Factor::ZERO),
            _ => (Factor::ONE_MINUS_SRC_ALPHA, Factor::ONE),
        };
        vk::PipelineColorBlendAttachmentState::default()
            .blend_enable(self != Self::Replace)
            .src_color_blend_factor(Factor::ONE)
            .dst_color_blend_factor(colour_below)
            .src_alpha_blend_factor(own_alpha)
            .dst_alpha_blend_factor(Factor::ONE_MINUS_SRC_ALPHA)
            .color_write_mask(vk::ColorComponentFlags::RGBA)
    }
}

impl Recorder<'_> {
    /// Runs the framebuffer's pass over its top left `size` pixels, after clearing each of its
    /// attachments to one of `colours`.
    pub fn render(
        &mut self,
        target: &Framebuffer,
        size: [u32; 2],
        colours: &[[f32; 4]],
        draw: impl FnOnce(&mut Drawing),
    ) {
        let ([width, height], pass) = (size, &target.0.pass.0);
        assert!(width <= target.image(0).size()[0] && height <= target.image(0).size()[1]);
        self.hold(target.0.clone());
        let repeats = if pass.samples > 1 { 2 } else { 1 };
        let clear = |&float32: &[f32; 4]| vk::ClearValue { color: vk::ClearColorValue { float32 } };
        let mut clears: Vec<_> = colours.repeat(repeats).iter().map(clear).collect();
        let depth_stencil = vk::ClearDepthStencilValue { depth: 1.0, stencil: 0 };
        clears.resize(target.0.images.len(), vk::ClearValue { depth_stencil });
        let area = vk::Rect2D::from(vk::Extent2D { width, height });
        let begin = vk::RenderPassBeginInfo::default()
            .render_pass(pass.pass.raw)
            .framebuffer(target.0.framebuffer.raw)
            .render_area(area)
            .clear_values(&clears);
        let viewport =
            vk::Viewport::default().width(width as f32).height(height as f32).max_depth(1.0);
        self.pass(pass.name, |recorder| {
            let (device, raw) = (recorder.gpu.raw(), recorder.raw);
            // SAFETY: recording, outside a render pass, and the area is inside the framebuffer.
            unsafe {
                device.cmd_begin_render_pass(raw, &begin, vk::SubpassContents::INLINE);
                device.cmd_set_viewport(raw, 0, &[viewport]);
                device.cmd_set_scissor(raw, 0, &[area]);
            }
            draw(&mut Drawing { recorder, size });
            // SAFETY: recording, inside the pass begun above.
            unsafe { device.cmd_end_render_pass(raw) };
        });
    }
}

/// A [`Recorder`] inside a render pass, which is what makes each `cmd_…` call below sound.
pub struct Drawing<'a, 'b> {
    recorder: &'a mut Recorder<'b>,
    size: [u32; 2],
}

impl Drawing<'_, '_> {
    /// The viewport, in pixels.
    pub fn size(&self) -> [u32; 2] {
        self.size
    }

    /// Keeps later draws between two corners, in pixels. Says whether any pixel is left.
    pub fn scissor(&mut self, from: [f32; 2], to: [f32; 2]) -> bool {
        let inside = |at: [f32; 2]| [0, 1].map(|k| (at[k].round() as u32).min(self.size[k]));
        let ([left, top], [right, bottom]) = (inside(from), inside(to));
        let offset = vk::Offset2D { x: left as i32, y: top as i32 };
        let extent =
            vk::Extent2D { width: right.saturating_sub(left), height: bottom.saturating_sub(top) };
        // SAFETY: drawing, and the rectangle is inside the render area.
        unsafe {
            self.device().cmd_set_scissor(self.recorder.raw, 0, &[vk::Rect2D { offset, extent }])
        };
        extent.width > 0 && extent.height > 0
    }

    pub fn bind(&mut self, bindings: &Bindings) {
        self.recorder.bind(bindings);
    }

    pub fn push(&mut self, layout: &Layout, value: &impl Pod) {
        self.recorder.push(layout, value);
    }

    /// Sets the vertices, and their 32-bit indices, for the indexed draws.
    pub fn geometry(&mut self, vertices: &Buffer, indices: &Buffer) {
        self.recorder.hold(vertices.0.clone());
        self.recorder.hold(indices.0.clone());
        let (device, raw) = (self.device(), self.recorder.raw);
        // SAFETY: drawing.
        unsafe {
            device.cmd_bind_vertex_buffers(raw, 0, &[vertices.raw()], &[0]);
            device.cmd_bind_index_buffer(raw, indices.raw(), 0, vk::IndexType::UINT32);
        }
    }

    /// Runs the vertex shader for that range of `gl_VertexIndex`.
    pub fn draw(&mut self, pipeline: &GraphicsPipeline, vertices: Range<u32>) {
        self.select(pipeline);
        // SAFETY: drawing, with a pipeline bound.
        unsafe {
            self.device().cmd_draw(self.recorder.raw, vertices.len() as u32, 1, vertices.start, 0)
        };
    }

    /// Draws that range of the geometry's indices.
    pub fn draw_indexed(&mut self, pipeline: &GraphicsPipeline, indices: Range<u32>) {
        self.select(pipeline);
        let count = indices.len() as u32;
        // SAFETY: drawing, with a pipeline bound.
        unsafe { self.device().cmd_draw_indexed(self.recorder.raw, count, 1, indices.start, 0, 0) };
    }

    /// Draws as the `VkDrawIndirectCommand` at `offset` in `arguments` says.
    pub fn draw_indirect(&mut self, pipeline: &GraphicsPipeline, arguments: &Buffer, offset: u64) {
        self.select(pipeline);
        self.recorder.hold(arguments.0.clone());
        // SAFETY: drawing, with a pipeline bound.
        unsafe {
            self.device().cmd_draw_indirect(self.recorder.raw, arguments.raw(), offset, 1, 0)
        };
    }

    /// Draws the geometry as the `VkDrawIndexedIndirectCommand` at `offset` in `arguments` says.
    pub fn draw_indexed_indirect(
        &mut self,
        pipeline: &GraphicsPipeline,
        arguments: &Buffer,
        offset: u64,
    ) {
        self.select(pipeline);
        self.recorder.hold(arguments.0.clone());
        // SAFETY: drawing, with a pipeline bound.
        unsafe {
            self.device().cmd_draw_indexed_indirect(
                self.recorder.raw,
                arguments.raw(),
                offset,
                1,
                0,
            )
        };
    }

    fn select(&mut self, pipeline: &GraphicsPipeline) {
        self.recorder.hold(pipeline.0.clone());
        let point = vk::PipelineBindPoint::GRAPHICS;
        // SAFETY: drawing.
        unsafe {
            self.device().cmd_bind_pipeline(self.recorder.raw, point, pipeline.0.pipeline.raw)
        };
    }

    fn device(&self) -> &ash::Device {
        self.recorder.gpu.raw()
    }
}
