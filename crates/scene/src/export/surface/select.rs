//! The chosen component and sheet of a mesh.
//!
//! Without cuts, sheets are ranked by [`sheet_key`], as in pictures. It is linear on each base triangle, so the
//! part of a lift that has a given rank is a union of convex polygons.

use std::collections::HashMap;

use glam::DVec3;
use monodrome_math::curve::sheet_key;
use num_complex::Complex64;

use super::point::{CurveGeometry, Point};
use super::triangle_mesh::{TriangleMesh, Vertex};
use crate::geometry::HostMesh;
use crate::scene::Selection;
use crate::sheets::CutSurface;

/// A difference in the real or imaginary parts of two roots is rounding error if it is less than
/// this fraction of their size. Each root was rounded by itself.
const ROUNDING: f64 = 1e-5;

/// A convex polygon in barycentric coordinates, and how many other lifts lie below it.
struct Piece {
    corners: Vec<DVec3>,
    rank: usize,
}

/// The triangles of `mesh` that `selection` shows, with every vertex on the curve. To show one
/// sheet, the mesh must be aligned.
pub fn select(mesh: &HostMesh, selection: &Selection, geometry: CurveGeometry) -> TriangleMesh {
    let w_radius = geometry.bounds.w_radius;
    let points = mesh.points.iter().map(|&[u, w]| Point { u, w });
    let mut surface =
        TriangleMesh { vertices: points.map(Vertex::new).collect(), triangles: vec![] };
    let in_component = |lift: &[u32; 3]| is_in_component(lift, &mesh.components, selection);
    let mut known = HashMap::new();
    for lifts in mesh.triangles.chunks(mesh.sheets) {
        for lift in lifts.iter().filter(|lift| !is_degenerate(lift) && in_component(lift)) {
            let Some(sheet) = selection.sheet else {
                surface.triangles.push(*lift);
                continue;
            };
            for piece in pieces(mesh, lifts, lift, sheet.saturating_sub(1) as usize, w_radius) {
                let corners: Vec<u32> = (piece.corners.iter())
                    .map(|&weights| vertex_at(&mut surface, &mut known, lift, weights))
                    .collect();
                let fan = corners[1..].windows(2).map(|side| [corners[0], side[0], side[1]]);
                surface.triangles.extend(fan.filter(|triangle| !is_degenerate(triangle)));
            }
        }
    }
    for vertex in &mut surface.vertices[mesh.points.len()..] {
        vertex.point = geometry.nearest(vertex.point, 0.01);
    }
    surface
}

/// The same for a surface that has been cut. Its sheets share no vertex.
pub fn select_sheets(
    cut: &CutSurface,
    selection: &Selection,
    geometry: CurveGeometry,
) -> TriangleMesh {
    let vertex = |(k, &[u, w]): (usize, &[Complex64; 2])| {
        let point = Point { u, w };
        let point = if cut.is_interpolated[k] { geometry.nearest(point, 0.01) } else { point };
        Vertex { sheet: cut.sheets[k], ..Vertex::new(point) }
    };
    let is_shown = |triangle: &[u32; 3]| {
        let sheet = u32::from(cut.sheets[triangle[0] as usize]) + 1;
        selection.sheet.is_none_or(|chosen| chosen == sheet)
            && is_in_component(triangle, &cut.components, selection)
    };
    TriangleMesh {
        vertices: cut.points.iter().enumerate().map(vertex).collect(),
        triangles: cut.triangles.iter().copied().filter(is_shown).collect(),
    }
}

/// A vertex over a critical point can lie on several components, so the majority decides.
fn is_in_component(triangle: &[u32; 3], components: &[u8], selection: &Selection) -> bool {
    let label = |v: u32| components.get(v as usize).map_or(1, |&c| u32::from(c) + 1);
    let has_majority = |chosen| triangle.iter().filter(|&&v| label(v) == chosen).count() >= 2;
    selection.component.is_none_or(has_majority)
}

/// Whether a triangle names a vertex twice, as the lifts that do not exist do.
fn is_degenerate(&[a, b, c]: &[u32; 3]) -> bool {
    a == b || b == c || c == a
}

/// The parts of `lift` that have exactly `rank` of the other `lifts` below them.
fn pieces(
    mesh: &HostMesh,
    lifts: &[[u32; 3]],
    lift: &[u32; 3],
    rank: usize,
    w_radius: f64,
) -> Vec<Piece> {
    let roots = |lift: &[u32; 3]| lift.map(|v| mesh.points[v as usize][1]);
    let own = roots(lift);
    let corners = DVec3::AXES.to_vec();
    let mut pieces = vec![Piece { corners, rank: missing_below(mesh, lifts, lift) }];
    for other in lifts.iter().filter(|&other| other != lift && !is_degenerate(other)) {
        let theirs = roots(other);
        // How far `lift` is ahead of `other` in the order of sheets, at each corner.
        let mut lead = DVec3::from_array(std::array::from_fn(|k| {
            let size = (own[k].l1_norm().max(theirs[k].l1_norm())).max(1e-3 * w_radius);
            let significant = |part: f64| if part.abs() > ROUNDING * size { part } else { 0.0 };
            let gap = own[k] - theirs[k];
            sheet_key(Complex64::new(significant(gap.re), significant(gap.im)))
        }));
        if lead == DVec3::ZERO {
            // The two lifts coincide, so either order will do.
            lead = DVec3::splat(if lift > other { 1.0 } else { -1.0 });
        }
        if lead.min_element() >= 0.0 {
            pieces.iter_mut().for_each(|piece| piece.rank += 1);
        } else if lead.max_element() > 0.0 {
            pieces = (pieces.iter())
                .flat_map(|piece| [piece.part(lead, 1), piece.part(-lead, 0)])
                .flatten()
                .collect();
        }
        pieces.retain(|piece| piece.rank <= rank);
    }
    pieces.retain(|piece| piece.rank == rank);
    pieces
}

/// How many sheets lie below `lift` and have no triangle here, because they run into a pole.
fn missing_below(mesh: &HostMesh, lifts: &[[u32; 3]], lift: &[u32; 3]) -> usize {
    if !lifts.iter().any(is_degenerate) {
        return 0;
    }
    let mut counts = lift.map(|v| {
        let first = v - v % mesh.sheets as u32;
        (first..first + mesh.sheets as u32)
            .filter(|k| !lifts.iter().any(|other| !is_degenerate(other) && other.contains(k)))
            .filter(|&k| sheet_key(mesh.points[k as usize][1] - mesh.points[v as usize][1]) < 0.0)
            .count()
    });
    // The count at the pole itself means nothing; the median leaves it out.
    counts.sort_unstable();
    counts[1]
}

impl Piece {
    /// The part where the linear function `field` is positive, with `rank_increase` added to its rank.
    fn part(&self, field: DVec3, rank_increase: usize) -> Option<Self> {
        let noise = 1e-12 * field.abs().max_element();
        let value = |at: DVec3| Some(field.dot(at)).filter(|v| v.abs() > noise).unwrap_or(0.0);
        let mut corners = Vec::new();
        for (k, &from) in self.corners.iter().enumerate() {
            let to = self.corners[(k + 1) % self.corners.len()];
            let (here, there) = (value(from), value(to));
            if here >= 0.0 {
                corners.push(from);
            }
            if here * there < 0.0 {
                corners.push(from.lerp(to, here / (here - there)));
            }
        }
        (corners.len() >= 3).then_some(Self { corners, rank: self.rank + rank_increase })
    }
}

/// The vertex at `weights` in `lift`: the same one for the two triangles beside an edge.
fn vertex_at(
    surface: &mut TriangleMesh,
    known: &mut HashMap<[(u32, u32); 3], u32>,
    lift: &[u32; 3],
    weights: DVec3,
) -> u32 {
    let mut key = [0, 1, 2].map(|k| match (weights[k] * f64::from(1 << 28)).round() as u32 {
        0 => (0, 0),
        weight => (weight, lift[k]),
    });
    key.sort_unstable();
    if let [(0, _), (0, _), (_, corner)] = key {
        return corner;
    }
    *known.entry(key).or_insert_with(|| {
        let [a, b, c]: [Point; 3] = lift.map(|v| surface.vertex(v).point);
        surface.add(Vertex::new(a + (b - a) * weights.y + (c - a) * weights.z))
    })
}
