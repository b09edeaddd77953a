//! More triangles where what is interpolated along an edge would be wrong.
//!
//! The mesher's tolerance holds for x and y. Normals turn fast near a branch point, and ln y, which
//! gives the texture's coordinates and two of the heights, is far from linear near a zero. Both
//! are singular there, so splitting stops at a length too small to see.

use monodrome_base::{Progress, Result};
use num_complex::Complex64;

use super::clip::{cull, is_hidden};
use super::point::CurveGeometry;
use super::triangle_mesh::{TriangleMesh, Vertex};
use crate::export::texture::Texture;
use crate::geometry::WorldTransform;

/// No shorter edge is split. In scene widths.
const SHORTEST_EDGE: f64 = 5e-4;
/// The same for a solid's normals. They jump round a branch point, where the wall is left with a notch
/// as high as the edges are long.
const SHORTEST_EDGE_OF_SOLID: f64 = 2e-5;
/// How far the normal may turn along an edge, in radians.
const MAX_NORMAL_TURN: f64 = 0.35;
/// How far the texture may be from the true ln y at an edge's middle.
const MAX_TEXTURE_ERROR: f64 = 0.008;
/// Far more than halving takes to reach the shortest edge.
const MAX_ROUNDS: usize = 24;

/// How fine a surface must be, and how large it may become.
#[derive(Clone, Copy)]
pub struct Detail<'a> {
    /// The texture that will be laid on it.
    pub texture: Option<&'a Texture<'a>>,
    /// 1, or the factor by which every tolerance is loosened to save triangles.
    pub coarseness: f64,
    pub max_triangles: usize,
    /// Whether it will be thickened along its normals.
    pub is_solid: bool,
}

/// The rule for which edges to split, and where.
pub struct Refinement<'a> {
    pub geometry: CurveGeometry<'a>,
    pub transform: &'a WorldTransform,
    pub detail: Detail<'a>,
    /// In scene widths.
    pub tolerance: f64,
}

impl Refinement<'_> {
    /// Refines `surface`, and says whether that stayed within the most triangles allowed.
    pub fn apply(&self, surface: &mut TriangleMesh, progress: &Progress) -> Result<bool> {
        let mut settled = 0;
        for round in 0..MAX_ROUNDS {
            progress.report("Refining", round, MAX_ROUNDS)?;
            let count = surface.vertices.len();
            if count == settled || surface.triangles.len() > self.detail.max_triangles {
                break;
            }
            surface
                .split_edges(settled, |a, b| progress.check().ok().and_then(|()| self.split(a, b)));
            cull(surface, self.transform);
            settled = count;
        }
        Ok(surface.triangles.len() <= self.detail.max_triangles)
    }

    /// The point of the curve half-way from `a` to `b`, if the edge needs it.
    fn split(&self, a: &Vertex, b: &Vertex) -> Option<Vertex> {
        let Self { geometry, transform, .. } = *self;
        let coarseness = self.detail.coarseness;
        let chord = b.point - a.point;
        let length = geometry.length(chord);
        let is_short = length < SHORTEST_EDGE * coarseness;
        if is_short && !(self.detail.is_solid && length > SHORTEST_EDGE_OF_SOLID * coarseness) {
            return None;
        }
        let point = geometry.nearest(a.point + chord * 0.5, 0.5 * length);
        let middle = a.moved_to(point, chord, geometry, transform);
        if transform.height_period().is_none() && is_hidden([a, &middle, b], transform) {
            return None;
        }

        let [mut first, mut second] = [middle.position - a.position, b.position - middle.position];
        let mut phase_jumps = false;
        if let Some(period) = transform.height_period() {
            first.z -= period * (first.z / period).round();
            second.z -= period * (second.z / period).round();
            phase_jumps = first.z.abs() + second.z.abs() > period / 8.0;
        }
        // The scene is 2 wide, and the mesh may already be a tolerance away.
        // Outside its box, a pole would otherwise take triangles without end.
        let remoteness =
            middle.position.length_squared() / f64::from(transform.half_size.length_squared());
        let misses_surface =
            (first - second).length() / 2.0 > 4.0 * self.tolerance * remoteness.max(1.0);
        // Round a branch point of high order the normal can make a whole turn between the two ends.
        let turn = a.normal.angle_between(middle.normal) + middle.normal.angle_between(b.normal);
        let max_turn = (MAX_NORMAL_TURN * coarseness.sqrt()).min(1.2);
        // A wall has no thickness at a branch point, so no long edge may start there, even a straight one.
        let is_singular = |end: &Vertex| {
            let aside = end.moved_to(end.point, chord * Complex64::cis(1.0), geometry, transform);
            aside.normal.angle_between(end.normal) > max_turn
        };
        let normal_turns =
            turn > max_turn || self.detail.is_solid && (is_singular(a) || is_singular(b));
        let misses_colour = (self.detail.texture).is_some_and(|t| {
            t.interpolation_error([a, &middle, b].map(|v| v.point.w))
                > MAX_TEXTURE_ERROR * coarseness
        });
        (normal_turns || !is_short && (phase_jumps || misses_surface || misses_colour))
            .then_some(middle)
    }
}
