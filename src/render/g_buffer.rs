//! The CPU's side of `shaders/render/g_buffer.glsl`: what a sample stores, how its place in the
//! world comes back from its depth, and which pixels can hold any.

use glam::{BVec3, DMat4, DVec3, Mat4, Vec2, Vec3};
use monodrome_scene::geometry::{Bounds, Viewport, WorldTransform};
use num_complex::Complex64;

/// Which of u and w the G-buffer stores, and how the other follows from it and from p.
pub struct StoredPart {
    pub is_u: bool,
    /// The other is this row times (p, the stored part, 1).
    pub other: [Complex64; 3],
}

impl StoredPart {
    /// The one that has the smaller share in p, so that solving for the other is well conditioned.
    pub fn new(transform: &WorldTransform, bounds: &Bounds) -> Self {
        let [by_u, by_w, offset] = transform.horizontal;
        let is_u =
            by_u == Complex64::ZERO || by_w.norm() * bounds.w_radius > by_u.norm() * bounds.width();
        let (by_stored, by_other) = if is_u { (by_u, by_w) } else { (by_w, by_u) };
        Self { is_u, other: [Complex64::ONE, -by_stored, -offset].map(|c| c / by_other) }
    }
}

/// From (x, y, depth − ½) in a target of `extent` pixels to the world that `matrix` drew there.
pub fn unprojection(matrix: Mat4, extent: Vec2) -> Mat4 {
    let to_clip = DMat4::from_translation(DVec3::new(-1.0, -1.0, 0.5))
        * DMat4::from_scale((2.0 / extent.as_dvec2()).extend(1.0));
    (matrix.as_dmat4().inverse() * to_clip).as_mat4()
}

/// Rectangles of the picture, each by two corners, outside which `viewport` shows no surface. They are
/// level strips that follow the outline of the box.
pub fn covered_area(
    transform: &WorldTransform,
    bounds: &Bounds,
    viewport: &Viewport,
) -> Vec<[Vec2; 2]> {
    const STRIPS: u8 = 12;
    /// More than rounding can move an edge, in world units.
    const MARGIN: f32 = 1e-3;
    let whole = [viewport.corner, viewport.corner + viewport.size];
    // A held framing can leave the domain outside the box, whose sides cut only after an exchange.
    let half = transform.half_size;
    let [low, high] = match transform.keeps_fibres_vertical() {
        true => [bounds.low, bounds.high].map(|u| transform.position(u, Complex64::ZERO).as_vec3()),
        false => [-half, half],
    };
    let (low, high) = (low.with_z(-half.z) - MARGIN, high.with_z(half.z) + MARGIN);
    let corners =
        (0..8).map(|k| Vec3::select(BVec3::new(k & 1 > 0, k & 2 > 0, k & 4 > 0), high, low));
    let mut pixels = Vec::new();
    for corner in corners {
        let pixel = viewport.project(corner);
        if (viewport.view_projection.matrix * corner.extend(1.0)).w <= 0.0 || !pixel.is_finite() {
            return vec![whole];
        }
        pixels.push(pixel);
    }
    let top =
        pixels.iter().map(|pixel| pixel.y - 1.0).fold(f32::INFINITY, f32::min).max(whole[0].y);
    let bottom = pixels.iter().map(|pixel| pixel.y + 1.0).fold(top, f32::max).min(whole[1].y);
    // On a multiple of 4, so that no group of pixels that is shaded together is parted.
    let level = |k: u8| match k {
        0 => top,
        STRIPS => bottom,
        _ => (((top + (bottom - top) * f32::from(k) / f32::from(STRIPS)) / 4.0).round() * 4.0)
            .max(top)
            .min(bottom),
    };
    let strip = |k: u8| {
        let [left, right] = width_between(&pixels, [level(k) - 1.0, level(k + 1) + 1.0]);
        [
            Vec2::new((left - 1.0).max(whole[0].x), level(k)),
            Vec2::new((right + 1.0).min(whole[1].x), level(k + 1)),
        ]
    };
    (0..STRIPS).map(strip).filter(|[from, to]| from.cmplt(*to).all()).collect()
}

/// The least and the greatest x of the convex hull of `points`, between two values of y.
fn width_between(points: &[Vec2], levels: [f32; 2]) -> [f32; 2] {
    let inside = points.iter().filter(|point| (levels[0]..=levels[1]).contains(&point.y));
    let pairs = points.iter().flat_map(|a| points.iter().map(move |b| (a, b)));
    let crossings = pairs.flat_map(|(a, b)| {
        let crossed = levels.into_iter().filter(|&y| a.y < y && y < b.y);
        crossed.map(|y| a.x + (b.x - a.x) * (y - a.y) / (b.y - a.y))
    });
    let all = inside.map(|point| point.x).chain(crossings);
    all.fold([f32::INFINITY, f32::NEG_INFINITY], |[left, right], x| [left.min(x), right.max(x)])
}
