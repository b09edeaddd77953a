//! An indexed triangle mesh, and the few edits that keep it free of cracks.

use std::collections::HashMap;

use glam::DVec3;

use super::point::{CurveGeometry, Point};
pub use crate::geometry::edges;
use crate::geometry::{WorldTransform, split_triangle};

/// A point of the curve, and where it is shown.
#[derive(Clone, Copy, Debug, Default)]
pub struct Vertex {
    /// In local coordinates.
    pub point: Point,
    /// The curve's unit tangent in ℂ².
    pub tangent: Point,
    /// In the scene's box, where the domain's longer side runs from −1 to 1.
    pub position: DVec3,
    /// A unit vector, on the side from which the triangles are anticlockwise.
    pub normal: DVec3,
    /// From 0, if the surface is cut into sheets.
    pub sheet: u8,
}

impl Vertex {
    /// A vertex with no tangent, position or normal yet.
    pub fn new(point: Point) -> Self {
        Self { point, ..Self::default() }
    }

    /// The vertex of the same sheet at `point`, on the branch of the curve that `chord` follows.
    pub fn moved_to(
        &self,
        point: Point,
        chord: Point,
        geometry: CurveGeometry,
        transform: &WorldTransform,
    ) -> Self {
        let tangent = geometry.tangent(point, chord);
        let normal =
            transform.normal(point.u, point.w, tangent.u, tangent.w).normalize_or(DVec3::Z);
        Self { point, tangent, position: transform.position(point.u, point.w), normal, ..*self }
    }

    /// The point a fraction `t` along the straight edge to `other`.
    pub fn lerp(&self, other: &Self, t: f64) -> Self {
        let nearer = if t < 0.5 { self } else { other };
        Self {
            point: self.point + (other.point - self.point) * t,
            tangent: nearer.tangent,
            position: self.position.lerp(other.position, t),
            normal: self.normal.lerp(other.normal, t).normalize_or(nearer.normal),
            sheet: self.sheet,
        }
    }
}

/// Triangles that share their vertices, all oriented alike.
#[derive(Clone, Debug, Default)]
pub struct TriangleMesh {
    pub vertices: Vec<Vertex>,
    pub triangles: Vec<[u32; 3]>,
}

impl TriangleMesh {
    pub fn vertex(&self, index: u32) -> &Vertex {
        &self.vertices[index as usize]
    }

    /// Appends `vertex`, and returns its index.
    pub fn add(&mut self, vertex: Vertex) -> u32 {
        self.vertices.push(vertex);
        self.vertices.len() as u32 - 1
    }

    /// Drops the vertices that no triangle uses.
    pub fn compact(&mut self) {
        let mut renamed = vec![None; self.vertices.len()];
        let old = std::mem::take(&mut self.vertices);
        for corner in self.triangles.as_flattened_mut() {
            *corner = *renamed[*corner as usize].get_or_insert_with(|| {
                self.vertices.push(old[*corner as usize]);
                self.vertices.len() as u32 - 1
            });
        }
    }

    /// Keeps the triangles whose corners satisfy `keep`.
    pub fn retain(&mut self, keep: impl Fn([&Vertex; 3]) -> bool) {
        self.triangles.retain(|triangle| keep(triangle.map(|v| &self.vertices[v as usize])));
    }

    /// Splits each edge at the vertex that `split` gives for it, if any. Edges between two of the
    /// first `settled` vertices are not asked about.
    pub fn split_edges(
        &mut self,
        settled: usize,
        mut split: impl FnMut(&Vertex, &Vertex) -> Option<Vertex>,
    ) {
        let mut middles = HashMap::new();
        for triangle in std::mem::take(&mut self.triangles) {
            let middle = edges(triangle).map(|[a, b]| {
                let (a, b) = (a.min(b), a.max(b));
                if (b as usize) < settled {
                    return None;
                }
                *middles
                    .entry((a, b))
                    .or_insert_with(|| split(self.vertex(a), self.vertex(b)).map(|v| self.add(v)))
            });
            let at = |vertex: u32| self.vertices[vertex as usize].position;
            self.triangles
                .extend(split_triangle(triangle, middle, |a, b| at(a).distance_squared(at(b))));
        }
    }

    /// Keeps the part where `field`, which is linear along edges, is not positive.
    pub fn clip(&mut self, field: impl Fn(&Vertex) -> f64) {
        if self.vertices.iter().all(|vertex| field(vertex) <= 0.0) {
            return;
        }
        let uncut = self.vertices.len();
        self.split_edges(0, |a, b| {
            let (here, there) = (field(a), field(b));
            (here * there < 0.0).then(|| a.lerp(b, here / (here - there)))
        });
        let stays = |&v: &u32| v as usize >= uncut || field(&self.vertices[v as usize]) <= 0.0;
        self.triangles.retain(|triangle| triangle.iter().all(stays));
    }
}
