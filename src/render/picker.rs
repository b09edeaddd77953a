//! The point of the curve under the pointer, found by drawing that one pixel.

use std::time::Duration;

use glam::{UVec2, Vec2, Vec3, Vec4};
use num_complex::Complex64;

use super::fibre::{fibre, sheet_of};
use super::pipelines::Role;
use super::plan::{branches, each_triangle};
use super::tiles::Tile;
use super::{Frame, Palette, Pipelines, Stage, look};
use crate::Result;
use crate::gpu::{Access, Buffer, Commands, Framebuffer, Place, Usage};
use crate::mesh::Chart;
use crate::scene::Colours;
use crate::shaders::render::{Draw, Look};

/// What the pixel holds where there is no surface.
const NOTHING: [f32; 4] = [f32::MAX; 4];

/// A point of the curve, in its mesh's chart.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Pick {
    pub u: Complex64,
    /// A root over `u` in double precision, however coarse the mesh.
    pub w: Complex64,
    /// From 1.
    pub sheet: u32,
    pub position: Vec3,
}

/// Asks what is at a pixel, and has the answer a little later.
pub struct Picker {
    pipelines: Pipelines,
    commands: Commands,
    look: Buffer,
    picked: Buffer,
    target: Option<Framebuffer>,
    asked: Option<(Chart, Stage)>,
}

impl Picker {
    pub fn new(pipelines: &Pipelines) -> Result<Self> {
        let (gpu, size) = (pipelines.gpu(), size_of::<Look>() as u64);
        Ok(Self {
            pipelines: pipelines.clone(),
            commands: Commands::new(gpu, "pick")?,
            look: Buffer::new(gpu, "look", size, Usage::UNIFORM_BUFFER, Place::CpuToGpu)?,
            picked: Buffer::new(
                gpu,
                "picked",
                size_of::<Vec4>() as u64,
                Usage::empty(),
                Place::GpuToCpu,
            )?,
            target: None,
            asked: None,
        })
    }

    /// Whether [`Self::ask`] and [`Self::answer`] would have to wait.
    pub fn is_busy(&self) -> bool {
        self.commands.is_done(Duration::ZERO).is_ok_and(|is_done| !is_done)
    }

    /// Starts to find the nearest sheet at `pixel` of the frame's picture.
    pub fn ask(&mut self, frame: &Frame, pixel: Vec2) -> Result<()> {
        self.commands.wait()?;
        self.asked = None;
        let Some(mut panel) = frame.panels().into_iter().find(|panel| panel.contains(pixel)) else {
            return Ok(());
        };
        let (mesh, stage) = (frame.mesh, frame.shown_stage());
        panel.corner -= pixel - 0.5;
        let tile = Tile { corner: UVec2::ZERO, size: UVec2::ONE, extent: UVec2::ONE };
        let draw = look::draw(frame, &panel, &tile);
        let palette = Palette::new(&mesh.chart, &Colours::Phase)?;
        self.look.write(0, &[look::look(frame, &stage, &palette, 1.0)]);

        let (pipeline, layout) =
            (self.pipelines.get(Role::Pick, frame)?, self.pipelines.layout(Role::Pick));
        let bindings = layout.bind("pick", &look::resources(&look::buffers(&self.look, mesh)))?;
        let target = match self.target.take() {
            Some(target) => target,
            None => Framebuffer::offscreen(self.pipelines.pass(Role::Pick, frame), [1; 2])?,
        };
        let target = &*self.target.insert(target);
        self.commands.submit(|recorder| {
            recorder.barrier(Access::COMPUTE | Access::TRANSFER, Access::DRAW);
            recorder.bind(&bindings);
            recorder.render(target, [1; 2], &[NOTHING], |drawing| {
                for branch in branches(&stage) {
                    each_triangle(drawing, layout, &pipeline, mesh, Draw { branch, ..draw });
                }
            });
            recorder.read_image(target.image(0), [1; 2], &self.picked);
        })?;
        self.asked = Some((mesh.chart.clone(), stage));
        Ok(())
    }

    /// What was at the pixel last asked about.
    pub fn answer(&mut self) -> Result<Option<Pick>> {
        self.commands.wait()?;
        let picked: [f32; 4] = self.picked.mapped(|bytes| bytemuck::pod_read_unaligned(bytes));
        let Some((chart, stage)) = self.asked.as_ref().filter(|_| picked != NOTHING) else {
            return Ok(None);
        };
        let [u, near] = [0, 2].map(|k| Complex64::new(picked[k].into(), picked[k + 1].into()));
        let fibre = fibre(chart, u);
        let nearest = fibre.iter().min_by(|a, b| (*a - near).norm().total_cmp(&(*b - near).norm()));
        Ok(nearest.map(|&w| Pick {
            u,
            w,
            sheet: sheet_of(w, &fibre),
            position: stage.place(u, w).as_vec3(),
        }))
    }
}
