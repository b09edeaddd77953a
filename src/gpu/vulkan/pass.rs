//! Render passes and framebuffers.
//!
//! A pass has one subpass, loads nothing from an earlier one, and orders itself against the passes,
//! shader reads and copies on either side of it.

use std::sync::Arc;

use ash::vk::{self, AccessFlags, Format, ImageLayout, ImageUsageFlags, PipelineStageFlags};

use super::device::{Gpu, Owned};
use super::image::{Image, RESTING_LAYOUT};
use crate::Result;
use crate::gpu::interface::{FramebufferApi, ImageApi, RenderPassApi};
use crate::gpu::pipeline::PassKind;

/// A colour image that a pass draws, and what becomes of it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Attachment {
    format: Format,
    layout: ImageLayout,
}

impl Attachment {
    /// Afterwards shaders read it, or it is copied.
    pub const fn sampled(format: Format) -> Self {
        Self { format, layout: RESTING_LAYOUT }
    }

    /// Afterwards it goes to the screen.
    pub const fn presented(format: Format) -> Self {
        Self { format, layout: ImageLayout::PRESENT_SRC_KHR }
    }
}

/// A `VkRenderPass`.
#[derive(Clone)]
pub struct RenderPass(pub(super) Arc<PassInner>);

/// What the clones of a [`RenderPass`] share.
pub(super) struct PassInner {
    pub pass: Owned<vk::RenderPass>,
    pub name: &'static str,
    pub colours: Vec<Attachment>,
    pub samples: u32,
    /// Whether it draws into images of its own, and leaves the means of their samples.
    pub resolves: bool,
    kind: PassKind,
    depth: Option<Format>,
}

impl RenderPass {
    pub(super) fn new(
        gpu: &Gpu,
        name: &'static str,
        colours: Vec<Attachment>,
        samples: u32,
        kind: PassKind,
    ) -> Result<Self> {
        let depth = (kind != PassKind::Colour).then(|| depth_format(gpu));
        let is_g_buffer = kind == PassKind::GBuffer;
        let resolves = samples > 1 && !is_g_buffer;
        let scratch = |format, layout| {
            vk::AttachmentDescription::default()
                .format(format)
                .samples(vk::SampleCountFlags::from_raw(samples))
                .load_op(vk::AttachmentLoadOp::CLEAR)
                .store_op(vk::AttachmentStoreOp::DONT_CARE)
                .stencil_load_op(vk::AttachmentLoadOp::DONT_CARE)
                .stencil_store_op(vk::AttachmentStoreOp::DONT_CARE)
                .final_layout(layout)
        };
        let kept = |colour: &Attachment| {
            let stored =
                scratch(colour.format, colour.layout).store_op(vk::AttachmentStoreOp::STORE);
            let uncleared = stored.load_op(vk::AttachmentLoadOp::DONT_CARE);
            match () {
                () if resolves => uncleared.samples(vk::SampleCountFlags::TYPE_1),
                () if is_g_buffer => uncleared,
                () => stored,
            }
        };
        // In order: the images that are kept, their samples, and the depth.
        let (drawn, tested) =
            (ImageLayout::COLOR_ATTACHMENT_OPTIMAL, ImageLayout::DEPTH_STENCIL_ATTACHMENT_OPTIMAL);
        let mut all: Vec<_> = colours.iter().map(kept).collect();
        all.extend(colours.iter().filter(|_| resolves).map(|colour| scratch(colour.format, drawn)));
        let reference = |attachment| vk::AttachmentReference { attachment, layout: drawn };
        let references: Vec<_> = (0..all.len() as u32).map(reference).collect();
        let depth_reference = reference(all.len() as u32).layout(tested);
        all.extend(depth.map(|format| match kind {
            PassKind::GBuffer => {
                scratch(format, RESTING_LAYOUT).store_op(vk::AttachmentStoreOp::STORE)
            }
            PassKind::Masked => scratch(format, tested).load_op(vk::AttachmentLoadOp::DONT_CARE),
            _ => scratch(format, tested),
        }));

        let mut subpass = match references.split_at(colours.len()) {
            (kept, []) => vk::SubpassDescription::default().color_attachments(kept),
            (kept, samples) => vk::SubpassDescription::default()
                .color_attachments(samples)
                .resolve_attachments(kept),
        };
        if depth.is_some() {
            subpass = subpass.depth_stencil_attachment(&depth_reference);
        }
        let (subpasses, dependencies) = ([subpass], dependencies());
        let info = vk::RenderPassCreateInfo::default()
            .attachments(&all)
            .subpasses(&subpasses)
            .dependencies(&dependencies);
        // SAFETY: `info` outlives the call, and framebuffers hold their pass.
        let pass = unsafe {
            let made = gpu.raw().create_render_pass(&info, None);
            Owned::new(gpu, name, made, ash::Device::destroy_render_pass)?
        };
        Ok(Self(Arc::new(PassInner { pass, name, colours, samples, resolves, kind, depth })))
    }
}

impl RenderPassApi for RenderPass {
    fn encodes_srgb(&self) -> bool {
        let encoding = [Format::R8G8B8A8_SRGB, Format::B8G8R8A8_SRGB, Format::A8B8G8R8_SRGB_PACK32];
        encoding.contains(&self.0.colours[0].format)
    }
}

/// Every device has one of these two.
fn depth_format(gpu: &Gpu) -> Format {
    let (instance, adapter) = (&gpu.0.instance.raw, gpu.adapter().raw);
    // SAFETY: a query about the device's own adapter.
    let float =
        unsafe { instance.get_physical_device_format_properties(adapter, Format::D32_SFLOAT) };
    match float.optimal_tiling_features.contains(vk::FormatFeatureFlags::DEPTH_STENCIL_ATTACHMENT) {
        true => Format::D32_SFLOAT,
        false => Format::X8_D24_UNORM_PACK32,
    }
}

/// Orders a pass after earlier draws, shader reads and copies, and before later ones.
fn dependencies() -> [vk::SubpassDependency; 2] {
    let drawing = PipelineStageFlags::EARLY_FRAGMENT_TESTS
        | PipelineStageFlags::LATE_FRAGMENT_TESTS
        | PipelineStageFlags::COLOR_ATTACHMENT_OUTPUT;
    let writes = AccessFlags::COLOR_ATTACHMENT_WRITE | AccessFlags::DEPTH_STENCIL_ATTACHMENT_WRITE;
    let reads = AccessFlags::COLOR_ATTACHMENT_READ | AccessFlags::DEPTH_STENCIL_ATTACHMENT_READ;
    let using = PipelineStageFlags::FRAGMENT_SHADER | PipelineStageFlags::TRANSFER;
    let after_writes = vk::SubpassDependency::default().src_access_mask(writes);
    [
        (after_writes.src_subpass(vk::SUBPASS_EXTERNAL).src_stage_mask(drawing | using))
            .dst_stage_mask(drawing)
            .dst_access_mask(reads | writes),
        (after_writes.dst_subpass(vk::SUBPASS_EXTERNAL).src_stage_mask(drawing))
            .dst_stage_mask(using)
            .dst_access_mask(AccessFlags::SHADER_READ | AccessFlags::TRANSFER_READ),
    ]
}

/// A `VkFramebuffer` with its images.
#[derive(Clone)]
pub struct Framebuffer(pub(super) Arc<FramebufferInner>);

/// What the clones of a [`Framebuffer`] share.
pub(super) struct FramebufferInner {
    pub framebuffer: Owned<vk::Framebuffer>,
    pub pass: RenderPass,
    /// In the pass's order: the images that are kept, their samples, and the depth.
    pub images: Vec<Image>,
}

impl Framebuffer {
    /// Draws into `kept`, one image of the same size for each attachment. The images for samples
    /// and depth are made here.
    pub(super) fn new(pass: &RenderPass, kept: &[&Image]) -> Result<Self> {
        let PassInner { name, samples, resolves, kind, .. } = *pass.0;
        let (gpu, size) = (&pass.0.pass.gpu, kept[0].size());
        let scratch = |role: &str, format, usage| {
            let usage = match kind {
                PassKind::GBuffer => ImageUsageFlags::SAMPLED,
                _ => ImageUsageFlags::TRANSIENT_ATTACHMENT,
            } | usage;
            Image::new(gpu, &format!("{name} {role}"), size, format, samples, usage)
        };
        let mut images: Vec<_> = kept.iter().copied().cloned().collect();
        for colour in pass.0.colours.iter().filter(|_| resolves) {
            images.push(scratch("samples", colour.format, ImageUsageFlags::COLOR_ATTACHMENT)?);
        }
        if let Some(format) = pass.0.depth {
            images.push(scratch("depth", format, ImageUsageFlags::DEPTH_STENCIL_ATTACHMENT)?);
        }
        let views: Vec<_> = images.iter().map(|image| image.0.view.raw).collect();
        let info =
            vk::FramebufferCreateInfo::default().render_pass(pass.0.pass.raw).attachments(&views);
        let info = info.width(size[0]).height(size[1]).layers(1);
        // SAFETY: the views are in the pass's order, and are held together with the framebuffer.
        let framebuffer = unsafe {
            let made = gpu.raw().create_framebuffer(&info, None);
            Owned::new(gpu, name, made, ash::Device::destroy_framebuffer)?
        };
        Ok(Self(Arc::new(FramebufferInner { framebuffer, pass: pass.clone(), images })))
    }

    /// A framebuffer with new images, which can be sampled and read back.
    pub(super) fn offscreen(pass: &RenderPass, size: [u32; 2]) -> Result<Self> {
        let usage = ImageUsageFlags::COLOR_ATTACHMENT
            | ImageUsageFlags::SAMPLED
            | ImageUsageFlags::TRANSFER_SRC;
        let samples = if pass.0.resolves { 1 } else { pass.0.samples };
        let image = |colour: &Attachment| {
            Image::new(&pass.0.pass.gpu, pass.0.name, size, colour.format, samples, usage)
        };
        let kept = pass.0.colours.iter().map(image).collect::<Result<Vec<_>>>()?;
        Self::new(pass, &kept.iter().collect::<Vec<_>>())
    }
}

impl FramebufferApi<Gpu> for Framebuffer {
    fn image(&self, attachment: usize) -> &Image {
        &self.0.images[attachment]
    }
}
