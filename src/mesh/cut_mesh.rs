//! A mesh that has been cut into sheets on the CPU, and its copy on the GPU for drawing.

use std::sync::Arc;

use bytemuck::Zeroable;
use monodrome_scene::sheets::{CutInput, CutSurface};

use super::gpu_mesh::{CutMesh, Geometry, Mesh};
use crate::gpu::BufferUsage;
use crate::gpu::prelude::*;
use crate::scene::{Analysis, Scene};
use crate::shaders::mesh::DrawCommands;
use crate::shaders::render::SHEET_SHIFT;
use crate::{Progress, Result};

impl Mesh {
    /// Cuts it into sheets if the scene needs them and it has none, and forgets them if it does not.
    /// `on_screen` is the error that its view allows, in scene widths.
    pub(crate) fn cut_for(
        &mut self,
        analysis: &Analysis,
        scene: &Scene,
        on_screen: f64,
        progress: &Progress,
    ) -> Result<()> {
        if scene.cut_kind().is_some() != self.cut.is_some() {
            let surface = self.cut_into_sheets(analysis, scene, on_screen, progress)?;
            self.cut = surface.map(|surface| CutMesh::new(self, surface)).transpose()?;
            self.id = Self::new_id();
        }
        Ok(())
    }

    /// Its sheets, if the scene has cuts. Curved cuts are followed to the error `on_screen`.
    pub(crate) fn cut_into_sheets(
        &self,
        analysis: &Analysis,
        scene: &Scene,
        on_screen: f64,
        progress: &Progress,
    ) -> Result<Option<Arc<CutSurface>>> {
        let Some(kind) = scene.cut_kind() else { return Ok(None) };
        if let Some(surface) = self.cut_surface() {
            return Ok(Some(surface.clone()));
        }
        let (Self { chart, bounds, polynomial, .. }, mesh) = (self, &self.download()?);
        let tolerance = scene.meshing.tolerance.min(on_screen);
        let input = CutInput { scene, analysis, mesh, chart, bounds, polynomial, tolerance };
        input.cut(kind, progress).map(Some)
    }
}

impl CutMesh {
    /// Copies `surface` to the GPU of `mesh`.
    fn new(mesh: &Mesh, surface: Arc<CutSurface>) -> Result<Self> {
        let floats =
            |[u, w]: &[num_complex::Complex64; 2]| [u.re, u.im, w.re, w.im].map(|it| it as f32);
        let points = Vec::from_iter(surface.points.iter().map(floats));
        let labels = surface.sheets.iter().enumerate().map(|(point, &sheet)| {
            u32::from(sheet) << SHEET_SHIFT
                | surface.components.get(point).map_or(0, |&it| it.into())
        });
        let (mut draw, corners) = (DrawCommands::zeroed(), 3 * surface.triangles.len() as u32);
        (draw.indexed.index_count, draw.indexed.instance_count) = (corners, 1);
        (draw.unindexed.vertex_count, draw.unindexed.instance_count) = (corners, 1);
        let (gpu, storage) = (mesh.points.gpu(), BufferUsage::STORAGE);
        let geometry = Geometry {
            points: gpu.create_buffer_from("cut points", storage | BufferUsage::VERTEX, &points)?,
            indices: gpu.create_buffer_from(
                "cut indices",
                storage | BufferUsage::INDEX,
                &surface.triangles,
            )?,
            draw: gpu.create_buffer_from("cut draw", BufferUsage::INDIRECT, &[draw])?,
            labels: Some(gpu.create_buffer_from("cut labels", storage, &Vec::from_iter(labels))?),
        };
        Ok(Self { surface, geometry })
    }
}
