//! A mesh that has been cut into sheets on the CPU, and its copy on the GPU for drawing.

use std::sync::Arc;

use bytemuck::Zeroable;
use monodrome_scene::sheets::{CutInput, CutSurface};

use super::gpu_mesh::{Geometry, Mesh};
use crate::gpu::BufferUsage;
use crate::gpu::prelude::*;
use crate::scene::{Analysis, CutKind, Scene};
use crate::shaders::mesh::DrawCommands;
use crate::shaders::render::SHEET_SHIFT;
use crate::{Progress, Result};

/// The sheets of one mesh.
pub struct CutMesh {
    pub surface: Arc<CutSurface>,
    pub geometry: Geometry,
}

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
            let tolerance = scene.meshing.tolerance.min(on_screen);
            let cut = |kind| CutMesh::new(self, (analysis, scene), kind, tolerance, progress);
            (self.cut, self.id) = (scene.cut_kind().map(cut).transpose()?, Self::new_id());
        }
        Ok(())
    }
}

impl CutMesh {
    /// Cuts `mesh`. Curved cuts are followed to `tolerance`, in scene widths.
    fn new(
        mesh: &Mesh,
        (analysis, scene): (&Analysis, &Scene),
        kind: CutKind,
        tolerance: f64,
        progress: &Progress,
    ) -> Result<Self> {
        let Mesh { chart, bounds, polynomial, .. } = mesh;
        let input = CutInput {
            scene,
            analysis,
            mesh: &mesh.download()?,
            chart,
            bounds,
            polynomial,
            tolerance,
        };
        let surface = input.cut(kind, progress)?;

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
