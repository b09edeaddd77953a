//! A lean layer over Vulkan. All of the crate's `unsafe` is here, behind types that own what they
//! wrap.
//!
//! Handles are shared: clones name the same object, which frees itself with the last of them.
//! [`Commands`] keeps a clone of all that it has recorded until the GPU is done with it, so
//! anything may be dropped at any time.

#![allow(unsafe_code)]

mod adapter;
mod bindings;
mod buffer;
mod cache;
#[cfg_attr(target_vendor = "apple", path = "no_capture.rs")]
mod capture;
mod commands;
mod device;
mod fault;
mod graphics;
mod image;
mod instance;
mod memory;
mod pass;
mod pipeline;
mod recorder;
mod surface;
mod swapchain;
mod timer;
mod validation;

pub use adapter::{Adapter, adapters};
pub use bindings::{Bindings, Layout, Resource, Texel};
pub use buffer::{Buffer, Place, Usage};
pub use capture::Capture;
pub use commands::Commands;
pub use device::{Gpu, GpuOptions};
pub use fault::Fault;
pub use graphics::{Blend, Depth, Drawing, GraphicsPipeline, Recipe};
pub use image::{Format, Image, ImageUsage, Patch, Sampler};
pub use memory::MemoryUse;
pub use pass::{Attachment, Framebuffer, RenderPass};
pub use pipeline::{ComputePipeline, Shader};
pub use recorder::{Access, Recorder};
pub use surface::{Surface, exit_under_the_driver};
pub use swapchain::{MOST_FRAMES_IN_FLIGHT, PresentMode, Swapchain};
pub use timer::Span;
pub use validation::Findings;
