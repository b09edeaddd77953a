//! The steps from a mesh to the surface in a file, in their order: select, simplify, refine, clip.

use monodrome_base::diagnostic::{Diagnostic, Remedy, Setting};
use monodrome_base::{Error, Progress, Result};

use super::clip::{clip, cull, unwrap_phase};
use super::point::{CurveGeometry, Point};
use super::refine::{Detail, Refinement};
use super::select::{select, select_sheets};
use super::simplify::simplify;
use super::triangle_mesh::{TriangleMesh, edges};
use crate::export::Input;
use crate::export::texture::Texture;
use crate::geometry::{HostMesh, WorldTransform};
use crate::scene::{Projection, Scene};
use crate::sheets::CutSurface;

/// The factors by which tolerances are loosened, in turn, until a surface is small enough.
pub const COARSENESS_STEPS: [f64; 7] = [1.0, 2.0, 4.0, 8.0, 16.0, 32.0, 64.0];

/// Builds exportable surfaces from a mesh and a scene. None of them is empty.
pub struct SurfaceBuilder<'a> {
    mesh: &'a HostMesh,
    /// Only where the scene tells the sheets apart. Otherwise they stay glued.
    cut: Option<&'a CutSurface>,
    scene: &'a Scene,
    geometry: CurveGeometry<'a>,
    transform: WorldTransform,
}

impl<'a> SurfaceBuilder<'a> {
    pub fn new(Input { scene, mesh, cut, chart, bounds, polynomial, .. }: Input<'a>) -> Self {
        let transform = WorldTransform::new(chart, bounds, scene);
        let tells_sheets_apart = scene.selection.sheet.is_some()
            || scene.projection.separation > 0.0
            || scene.style.colours.is_by_sheet();
        let cut = cut.filter(|_| tells_sheets_apart);
        Self { mesh, cut, scene, geometry: CurveGeometry::new(bounds, polynomial), transform }
    }

    /// A builder for a reader who chooses the projection. It has the default one, with no height limit
    /// and no clipping plane, and leaves each sheet in its place.
    pub fn upright(input: Input<'a>) -> Self {
        let scene = Scene { projection: Projection::default(), ..input.scene.clone() };
        let mut transform = WorldTransform::new(input.chart, input.bounds, &scene);
        transform.half_spaces.clear();
        Self { transform, ..Self::new(input) }
    }

    /// The chosen sheet and component, with their tangents, positions and normals.
    pub fn selected(&self) -> Result<TriangleMesh> {
        let mut surface = match self.cut {
            Some(cut) => select_sheets(cut, &self.scene.selection, self.geometry),
            None => select(self.mesh, &self.scene.selection, self.geometry),
        };
        surface.retain(|corners| corners.iter().all(|corner| corner.point.w.is_finite()));
        surface.compact();
        // Each vertex's longest edge tells which branch of the curve it is on.
        let mut chords = vec![Point::default(); surface.vertices.len()];
        for [a, b] in surface.triangles.iter().flat_map(|&triangle| edges(triangle)) {
            let chord = surface.vertex(b).point - surface.vertex(a).point;
            if self.geometry.length(chord) > self.geometry.length(chords[a as usize]) {
                chords[a as usize] = chord;
            }
        }
        for (vertex, chord) in surface.vertices.iter_mut().zip(chords) {
            *vertex = vertex.moved_to(vertex.point, chord, self.geometry, &self.transform);
        }
        not_empty(surface)
    }

    /// The selection on the shown side of the cutting plane, however high it runs.
    pub fn without_height_limit(&self) -> Result<TriangleMesh> {
        let mut surface = self.selected()?;
        let uncut = surface.vertices.len();
        if let Some(&cut) = self.scene.selection.cut.and(self.transform.half_spaces.last()) {
            clip(&mut surface, cut);
        }
        for (index, vertex) in surface.vertices.iter_mut().enumerate() {
            if index >= uncut {
                vertex.point = self.geometry.nearest(vertex.point, 0.01);
            }
            vertex.point = self.geometry.polished(vertex.point);
        }
        surface.compact();
        self.separate(&mut surface);
        not_empty(surface)
    }

    /// The surface in view, fine enough for `texture`. `max_triangles` gives the most triangles that it
    /// may have, from the number that the mesh has.
    pub fn textured(
        &self,
        texture: &Texture,
        max_triangles: fn(usize) -> usize,
        progress: &Progress,
    ) -> Result<TriangleMesh> {
        let selected = self.selected()?;
        let max_triangles = max_triangles(selected.triangles.len());
        for coarseness in COARSENESS_STEPS {
            let detail =
                Detail { texture: Some(texture), coarseness, max_triangles, is_solid: false };
            if let Some(surface) = self.shown(selected.clone(), detail, progress)? {
                return Ok(surface);
            }
        }
        let problem = format!("the surface does not fit in {max_triangles} triangles");
        Err(Error::diagnosed(
            Error::Limit,
            Diagnostic::new(problem, [Remedy::Decrease(Setting::DomainSize)]),
        ))
    }

    /// What is in view of `surface`, or `None` if that takes more triangles than `detail` allows.
    pub fn shown(
        &self,
        mut surface: TriangleMesh,
        detail: Detail,
        progress: &Progress,
    ) -> Result<Option<TriangleMesh>> {
        let tolerance = detail.coarseness * self.scene.meshing.tolerance.clamp(2e-4, 1e-2);
        cull(&mut surface, &self.transform);
        if detail.coarseness > 1.0 {
            simplify(&mut surface, self.geometry, 0.5 * tolerance, progress)?;
        }
        let (geometry, transform) = (self.geometry, &self.transform);
        if !(Refinement { geometry, transform, detail, tolerance }).apply(&mut surface, progress)? {
            return Ok(None);
        }
        if let Some(period) = self.transform.height_period() {
            unwrap_phase(&mut surface, period);
        }
        for &half_space in &self.transform.half_spaces {
            progress.check()?;
            clip(&mut surface, half_space);
        }
        surface.compact();
        self.separate(&mut surface);
        not_empty(surface).map(Some)
    }

    /// Moves each sheet to its place in the stack.
    fn separate(&self, surface: &mut TriangleMesh) {
        for vertex in &mut surface.vertices {
            let shift = self.transform.shift_of_sheet(vertex.sheet.into(), self.mesh.sheets);
            vertex.position += shift.as_dvec3();
        }
    }
}

fn not_empty(surface: TriangleMesh) -> Result<TriangleMesh> {
    if surface.triangles.is_empty() {
        return Err(Error::Input(
            "there is nothing to export: the cut, sheet and component leave none of the surface"
                .into(),
        ));
    }
    Ok(surface)
}
