//! Gathers what `monodrome_scene` needs for an export: the mesh, copied from the GPU, the marks, the
//! font, and the GLSL that the web page shares with the desktop.

use monodrome_scene::export::{Input, WebShaders};
use monodrome_scene::geometry::HostMesh;

use super::text_outline::outline_of_text;
use crate::Scene;
use crate::mesh::Mesh;

const WEB_SHADERS: WebShaders = WebShaders {
    shared: &[
        include_str!("../../shaders/common/complex.glsl"),
        include_str!("../../shaders/common/projection.glsl"),
        include_str!("../../shaders/web/shared.glsl"),
    ],
    vertex: &[include_str!("../../shaders/web/vertex.glsl")],
    fragment: &[
        include_str!("../../shaders/common/colour.glsl"),
        include_str!("../../shaders/common/lighting.glsl"),
        include_str!("../../shaders/web/fragment.glsl"),
    ],
};

/// The input for exporting `mesh` as `scene` shows it, but with no marks. `downloaded` is the copy of `mesh`.
pub fn input<'a>(scene: &'a Scene, mesh: &'a Mesh, downloaded: &'a HostMesh) -> Input<'a> {
    let Mesh { chart, bounds, polynomial, .. } = mesh;
    let cut = mesh.cut_surface().map(|cut| &**cut);
    Input {
        scene,
        mesh: downloaded,
        cut,
        chart,
        bounds,
        polynomial,
        web_shaders: WEB_SHADERS,
        marks: &[],
        outline_of_text,
    }
}
