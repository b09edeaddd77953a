//! A scene with its mesh, and the tests of which edits put each part of that out of date.

use std::sync::Arc;
use std::time::Duration;

use glam::Vec3;
use monodrome_scene::geometry::Framing;

use crate::Scene;
use crate::mesh::{Mesh, MeshView, VIEW_MARGIN, ZOOM_SLACK, needs_aligned_mesh};
use crate::render::Annotations;
use crate::scene::Analysis;

/// All that is needed to draw a scene from any side, in any style.
#[derive(Clone)]
pub struct MeshedScene {
    pub scene: Scene,
    pub analysis: Arc<Analysis>,
    /// To the scene's tolerance.
    pub mesh: Arc<Mesh>,
    /// The size of the picture that has been refined for, from the scene's camera.
    pub view_size: Option<[u32; 2]>,
    /// The mesh for that, unless `mesh` will do.
    pub refined: Option<Arc<Mesh>>,
    pub annotations: Arc<Annotations>,
    /// While a parameter moves, the framing from before it began.
    pub framing: Option<Arc<Framing>>,
    /// Whether a finer mesh or the annotations of the same scene are still to come.
    pub is_draft: bool,
    pub meshing_time: Duration,
}

impl MeshedScene {
    /// The mesh to draw.
    pub fn shown(&self) -> &Mesh {
        self.refined.as_ref().unwrap_or(&self.mesh)
    }

    /// What to refine for, so that the mesh serves every picture that [`is_within_slack`] allows.
    pub fn view(&self, size: [u32; 2]) -> MeshView {
        MeshView { framing: self.framing.as_deref().cloned(), ..MeshView::with_slack(size) }
    }
}

/// Whether pictures of the two, of one size, have the very same refined mesh.
pub fn same_view(a: &Scene, b: &Scene) -> bool {
    (a.projection, a.camera, layout(a)) == (b.projection, b.camera, layout(b))
}

/// The settings of the style that decide how much of the picture the surface gets.
fn layout(Scene { style, .. }: &Scene) -> [bool; 4] {
    [style.bare, style.axes, style.legend, style.caption]
}

/// Whether a mesh that has been refined for a picture of `old` serves one of `new`, of the same size.
pub fn is_within_slack(old: &Scene, new: &Scene) -> bool {
    let (from, to) = (&old.camera, &new.camera);
    let moved = Vec3::from(from.target).distance(to.target.into());
    // The whole surface is refined alike, whatever side it is seen from.
    let holds_all = from.zoom <= ZOOM_SLACK && from.target == [0.0; 3];
    let is_inside = (from.azimuth, from.elevation) == (to.azimuth, to.elevation)
        && to.zoom * ZOOM_SLACK >= from.zoom
        && moved * from.zoom <= VIEW_MARGIN / 2.0;
    (old.projection, from.view, layout(old)) == (new.projection, to.view, layout(new))
        && to.zoom <= from.zoom * ZOOM_SLACK
        && (holds_all || is_inside)
}

/// Whether the two differ at most in their parameters' values and in how they are shown.
pub fn same_equation(a: &Scene, b: &Scene) -> bool {
    a.equation == b.equation && a.variables == b.variables
}

/// Whether one analysis serves both.
pub fn same_curve(a: &Scene, b: &Scene) -> bool {
    same_equation(a, b) && a.parameters == b.parameters
}

/// Whether one mesh serves both.
pub fn same_mesh(a: &Scene, b: &Scene) -> bool {
    same_curve(a, b)
        && (&a.domain, a.hole_ratio(), a.meshing) == (&b.domain, b.hole_ratio(), b.meshing)
        && (a.cut_kind(), a.cuts.angle, &a.cuts.lines)
            == (b.cut_kind(), b.cuts.angle, &b.cuts.lines)
        && a.selection.component.is_some() == b.selection.component.is_some()
        && needs_aligned_mesh(a) == needs_aligned_mesh(b)
}

/// Whether one [`MeshedScene`] serves both, annotations included.
pub fn same_build(a: &Scene, b: &Scene) -> bool {
    same_mesh(a, b) && a.paths == b.paths
}
