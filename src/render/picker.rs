//! The point of the curve under the pointer, found by drawing that one pixel.

use glam::{UVec2, Vec2, Vec3, Vec4};
use monodrome_scene::geometry::{Palette, Viewport};
use num_complex::Complex64;

use super::draw_kind::{DrawKind, SurfaceOutput};
use super::frame::Frame;
use super::passes::each_triangle;
use super::pipelines::Pipelines;
use super::tiles::Tile;
use super::uniforms;
use crate::Result;
use crate::gpu::prelude::*;
use crate::gpu::{Access, Buffer, BufferUsage, CommandBuffer, Framebuffer, MemoryLocation};
use crate::scene::Colours;
use crate::shaders::render::FrameUniforms;

/// What the pixel holds where there is no surface.
const NO_SURFACE: [f32; 4] = [f32::MAX; 4];

/// A point of the curve, in its mesh's chart.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Pick {
    pub u: Complex64,
    /// A root over `u` in double precision, however coarse the mesh.
    pub w: Complex64,
    /// From 1.
    pub sheet: u32,
    /// In the world.
    pub position: Vec3,
}

/// Finds what is at a pixel.
pub struct Picker {
    pipelines: Pipelines,
    commands: CommandBuffer,
    uniform_buffer: Buffer,
    picked: Buffer,
    target: Option<Framebuffer>,
}

impl Picker {
    pub fn new(pipelines: &Pipelines) -> Result<Self> {
        let (gpu, size) = (pipelines.gpu(), size_of::<FrameUniforms>() as u64);
        Ok(Self {
            pipelines: pipelines.clone(),
            commands: gpu.create_command_buffer("pick")?,
            uniform_buffer: gpu.create_buffer(
                "frame uniforms",
                size,
                BufferUsage::UNIFORM,
                MemoryLocation::Upload,
            )?,
            picked: gpu.create_buffer(
                "picked",
                size_of::<Vec4>() as u64,
                BufferUsage::empty(),
                MemoryLocation::Readback,
            )?,
            target: None,
        })
    }

    /// The nearest sheet at `pixel` of the frame's picture. It waits for the GPU.
    pub fn pick(&mut self, frame: &Frame, pixel: Vec2) -> Result<Option<Pick>> {
        let Some(viewport) =
            frame.viewports().into_iter().find(|viewport| viewport.contains(pixel))
        else {
            return Ok(None);
        };
        let drawn =
            self.draw(frame, Viewport { corner: viewport.corner - pixel + 0.5, ..viewport })?;
        if drawn == NO_SURFACE {
            return Ok(None);
        }
        let [u, near] = [0, 2].map(|k| Complex64::new(drawn[k].into(), drawn[k + 1].into()));
        let fibre = frame.mesh.polynomial.fibre(u);
        let nearest = fibre.iter().min_by(|a, b| (*a - near).norm().total_cmp(&(*b - near).norm()));
        Ok(nearest.map(|&w| {
            let (transform, sheet) = (frame.shown_transform(), frame.mesh.sheet_at(u, w, &fibre));
            let shift = transform.shift_of_sheet(sheet.into(), fibre.len());
            Pick {
                u,
                w,
                sheet: u32::from(sheet) + 1,
                position: transform.position(u, w).as_vec3() + shift,
            }
        }))
    }

    /// The mesh's (u, w) at the top left pixel of a picture that holds `viewport`.
    fn draw(&mut self, frame: &Frame, viewport: Viewport) -> Result<[f32; 4]> {
        let (mesh, transform) = (frame.mesh, frame.shown_transform());
        let tile = Tile { corner: UVec2::ZERO, size: UVec2::ONE, extent: UVec2::ONE };
        let draw = uniforms::draw_constants(frame, &viewport, &tile);
        let palette = Palette::new(&mesh.chart, &mesh.bounds, &Colours::Phase)?;
        self.uniform_buffer.write(0, &[uniforms::frame_uniforms(frame, &transform, &palette, 1.0)]);

        let pipelines = self.pipelines.one(DrawKind::Pick, frame)?;
        let layout = self.pipelines.layout(DrawKind::Pick, SurfaceOutput::GBuffer);
        let (gpu, buffers) = (self.pipelines.gpu(), uniforms::buffers(&self.uniform_buffer, mesh));
        let bindings = gpu.create_bindings("pick", layout, &uniforms::resources(&buffers))?;
        let target = match self.target.take() {
            Some(target) => target,
            None => gpu.create_framebuffer(self.pipelines.pass(DrawKind::Pick, false), [1; 2])?,
        };
        let target = &*self.target.insert(target);
        self.commands.run(|recorder| {
            recorder.barrier(Access::COMPUTE | Access::TRANSFER, Access::DRAW);
            recorder.bind(&bindings);
            recorder.render(target, [1; 2], &[NO_SURFACE], |drawing| {
                if let Some(pipeline) = pipelines.draw(DrawKind::Pick) {
                    each_triangle(drawing, layout, pipeline, mesh, &transform, draw);
                }
            });
            recorder.read_image(target.image(0), [1; 2], &self.picked);
        })?;
        Ok(self.picked.read(bytemuck::pod_read_unaligned))
    }
}
