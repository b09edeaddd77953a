//! Measures a mesh on the CPU, by mathematics that shares no code with the shaders: its topology as
//! a surface, and its distance from the curve.

use std::collections::{HashMap, HashSet};

use monodrome_base::disjoint_sets::DisjointSets;
use monodrome_scene::geometry::{Bounds, HostMesh, LocalPolynomial};
use num_complex::Complex64;

use super::gpu_mesh::Mesh;

/// The topology of an oriented manifold.
#[derive(Debug, PartialEq)]
pub struct MeshTopology {
    pub components: usize,
    pub genus: usize,
    /// Boundary loops that do not touch the domain's border.
    pub holes: usize,
}

/// The triangles that are not degenerate.
pub(super) fn lifts(host: &HostMesh) -> impl Iterator<Item = [u32; 3]> {
    host.triangles.iter().copied().filter(|[a, b, _]| a != b)
}

/// The u and w of a vertex.
pub(super) fn point(host: &HostMesh, index: u32) -> [Complex64; 2] {
    host.points[index as usize]
}

impl MeshTopology {
    /// The topology of `mesh`, whose copy is `host`; or why it is no oriented manifold.
    pub fn of(mesh: &Mesh, host: &HostMesh) -> Result<Self, &'static str> {
        let require = |holds: bool, fault| if holds { Ok(()) } else { Err(fault) };
        let mut sides = HashSet::new();
        let mut pieces = DisjointSets::new(host.points.len());
        for [a, b, c] in lifts(host) {
            require((a.max(b).max(c) as usize) < host.points.len(), "an index is out of range")?;
            let [p, q, r] = [a, b, c].map(|index| point(host, index)[0]);
            require(((q - p).conj() * (r - p)).im > 0.0, "a triangle is not anticlockwise")?;
            for (from, to) in [(a, b), (b, c), (c, a)] {
                require(sides.insert((from, to)), "two triangles lie on one side of an edge")?;
                pieces.join(from, to);
            }
        }
        let mut rim = HashMap::new();
        for &(from, to) in sides.iter().filter(|(from, to)| !sides.contains(&(*to, *from))) {
            require(rim.insert(from, to).is_none(), "the boundary pinches")?;
        }
        let used: HashSet<_> = sides.iter().map(|side| side.0).collect();
        let (faces, edges) = (sides.len() / 3, (sides.len() + rim.len()) / 2);
        let is_counted = (mesh.triangles, mesh.vertices) == (faces, used.len());
        require(is_counted, "the triangles or the vertices are miscounted")?;

        let (mut loops, mut holes) = (0, 0);
        while let Some(&start) = rim.keys().next() {
            let corners: Vec<_> = std::iter::successors(Some(start), |at| rim.remove(at)).collect();
            loops += 1;
            holes += usize::from(
                !corners.iter().any(|&at| is_on_border(point(host, at)[0], &mesh.bounds)),
            );
        }
        let components = used.iter().filter(|&&index| pieces.find(index) == index).count();
        let twice_genus = (2 * components + edges).checked_sub(used.len() + faces + loops);
        let twice_genus = twice_genus.filter(|twice| twice % 2 == 0);
        let genus = twice_genus.ok_or("no surface has its Euler characteristic")? / 2;
        Ok(Self { components, genus, holes })
    }
}

fn is_on_border(u: Complex64, bounds: &Bounds) -> bool {
    bounds.inside(u).abs() < 1e-6
}

/// A polynomial's value and derivative.
fn horner(coefficients: &[Complex64], z: Complex64) -> [Complex64; 2] {
    let step = |[value, slope]: [Complex64; 2], c: &Complex64| [value * z + c, slope * z + value];
    coefficients.iter().rfold([Complex64::ZERO; 2], step)
}

/// The coefficients of the powers of w at `u`, or with `derivative` 1, their derivatives by u.
pub(super) fn rows_at(
    polynomial: &LocalPolynomial,
    u: Complex64,
    derivative: usize,
) -> Vec<Complex64> {
    polynomial.rows.iter().map(|row| horner(row, u)[derivative]).collect()
}

/// How far the midpoints of the edges in view are from the curve at most, in scene widths.
pub fn deviation(mesh: &Mesh, host: &HostMesh) -> f64 {
    let bounds = &mesh.bounds;
    let sides = lifts(host).flat_map(|[a, b, c]| [[a, b], [b, c], [c, a]]);
    let distance = |ends: [u32; 2]| {
        let [p, q] = ends.map(|end| point(host, end));
        let [u, w] = [0, 1].map(|part| (p[part] + q[part]) / 2.0);
        let [value, by_w] = horner(&rows_at(&mesh.polynomial, u, 0), w);
        let by_u = horner(&rows_at(&mesh.polynomial, u, 1), w)[0];
        let gradient = (by_u.norm() * bounds.width()).hypot(by_w.norm() * 2.0 * bounds.w_radius);
        if w.norm() < 2.0 * bounds.w_radius { value.norm() / gradient } else { 0.0 }
    };
    sides.map(distance).max_by(|a, b| a.abs().total_cmp(&b.abs())).unwrap_or(0.0)
}
