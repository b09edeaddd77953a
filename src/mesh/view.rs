//! What a picture shows of the surface, so that a mesh can be refined until it is right to the pixel.

use glam::{Vec2, Vec4};
use monodrome_scene::geometry::{Framing, Viewport, WorldTransform};

use super::local_curve::LocalCurve;
use crate::scene::{Scene, View};
use crate::shaders::mesh::{self as glsl, MAX_VIEWPORTS, VIEW_PLANES, ViewUniforms};
use crate::shaders::world_transform;

/// How far the middle of an edge may be from the surface, in pixels. The middle of a triangle may be
/// a third further, which is still under half a pixel.
const PIXEL_ERROR: f32 = 0.3;

/// How much further than its picture a view with slack reaches on every side, as a share of its size.
pub const VIEW_MARGIN: f32 = 0.25;
/// The factor by which the zoom may grow before a view with slack is too coarse.
pub const ZOOM_SLACK: f32 = 1.2;

/// A picture of a scene, from the scene's camera, and the part of it that a mesh is to serve.
#[derive(Clone, Debug, PartialEq)]
pub struct MeshView {
    /// In pixels.
    pub size: [u32; 2],
    /// The part's top left and bottom right corners, in pixels. It may reach beyond the picture.
    pub region: [Vec2; 2],
    /// The error allowed there, in pixels.
    pub error: f32,
    /// How the surface is framed, if not afresh.
    pub framing: Option<Framing>,
}

/// A view in one build's chart.
pub(super) struct ProjectedView {
    pub uniforms: ViewUniforms,
    pub viewports: usize,
    /// The error allowed at the point looked at, in scene widths.
    pub tolerance: f64,
}

impl MeshView {
    /// The whole of a picture of that size.
    pub fn new(size: [u32; 2]) -> Self {
        let region = [Vec2::ZERO, Vec2::from(size.map(|side| side as f32))];
        Self { size, region, error: PIXEL_ERROR, framing: None }
    }

    /// The same with slack, so that the camera may move a little.
    pub fn with_slack(size: [u32; 2]) -> Self {
        let view = Self::new(size);
        let margin = VIEW_MARGIN * view.region[1];
        Self { error: view.error / ZOOM_SLACK, ..view }.widened(margin)
    }

    /// The same, with a `margin` of that many pixels beyond it on every side.
    pub fn widened(mut self, margin: Vec2) -> Self {
        self.region = [self.region[0] - margin, self.region[1] + margin];
        self
    }

    /// `None` if the region shows nothing of the scene.
    pub(super) fn projected(&self, scene: &Scene, local: &LocalCurve) -> Option<ProjectedView> {
        let transform = match &self.framing {
            _ if scene.camera.view == View::Sheets => WorldTransform::flat(&local.bounds),
            Some(framing) => framing.transform(scene, &local.chart),
            None => WorldTransform::new(&local.chart, &local.bounds, scene),
        };
        let size = Vec2::from(self.size.map(|side| side.max(1) as f32));
        let sheets = local.polynomial.rows.len() as u32 - 1;
        let viewports = Viewport::layout(&transform, scene, sheets, size);
        let mut shown: Vec<_> = viewports
            .iter()
            .filter_map(|viewport| Some((viewport, self.part_of(viewport)?)))
            .collect();
        if shown.len() > MAX_VIEWPORTS as usize {
            // Only flat sheets have so many, and they share one camera.
            let (first, part) = shown[0];
            let around = |[a, b]: [Vec2; 2], (_, [c, d]): &(_, [Vec2; 2])| [a.min(*c), b.max(*d)];
            shown = vec![(first, shown.iter().fold(part, around))];
        }

        let target = glam::Vec3::from(scene.camera.target).extend(1.0);
        let at_target = self.errors(shown.first()?.0).dot(target);
        let nth = |k: usize| shown[k.min(shown.len() - 1)];
        let plane = |k: usize| {
            let (viewport, [low, high]) = nth(k / VIEW_PLANES as usize);
            let [x, y, w] = [0, 1, 3].map(|row| viewport.view_projection.matrix.row(row));
            let sides = [x - low.x * w, high.x * w - x, y - low.y * w, high.y * w - y];
            match k % VIEW_PLANES as usize {
                side @ 0..4 => {
                    let plane = sides[side] / sides[side].truncate().length();
                    // A sheet that is pulled apart may be moved into view.
                    plane + Vec4::W * plane.z.abs() * transform.stack_half_height as f32
                }
                limit => *transform.half_spaces.get(limit - 4).unwrap_or(&Vec4::W),
            }
        };
        let uniforms = ViewUniforms {
            transform: world_transform!(glsl, transform),
            planes: std::array::from_fn(|k| plane(k).into()),
            errors: std::array::from_fn(|k| self.errors(nth(k).0).into()),
            least_error: 0.2 * at_target,
            height_kind: transform.height_kind() as i32,
            period: transform.height_period().unwrap_or(0.0) as f32,
        };
        Some(ProjectedView {
            uniforms,
            viewports: shown.len(),
            tolerance: f64::from(at_target) / 2.0,
        })
    }

    /// The corners of the part of the region that `viewport` shows, in its clip space. What the region
    /// has beyond the picture is a margin round every viewport.
    fn part_of(&self, viewport: &Viewport) -> Option<[Vec2; 2]> {
        let [low, high] = self.region;
        let margin =
            (-low).max(high - Vec2::from(self.size.map(|side| side as f32))).max(Vec2::ZERO);
        let low = low.max(viewport.corner - margin);
        let high = high.min(viewport.corner + viewport.size + margin);
        let clip = |pixel: Vec2| 2.0 * (pixel - viewport.corner) / viewport.size - 1.0;
        low.cmplt(high).all().then(|| [clip(low), clip(high)])
    }

    /// Its product with (p, 1) is the error allowed at a point p of the world.
    fn errors(&self, viewport: &Viewport) -> Vec4 {
        let [x, y, w] = [0, 1, 3].map(|row| viewport.view_projection.matrix.row(row));
        let pixels = Vec2::new(x.truncate().length(), y.truncate().length()) * viewport.size / 2.0;
        w * self.error / pixels.max_element()
    }
}
