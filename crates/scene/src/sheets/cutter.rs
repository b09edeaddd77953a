//! A mesh whose edges are being split along cuts. Both triangles beside an edge are split with it, so
//! no crack opens, and new points lie on the old edges, so the shape does not change.

use std::collections::HashMap;

use glam::DVec3;
use num_complex::Complex64;

use crate::geometry::{HostMesh, edges, split_triangle};

/// An edge as its two points, the lower first.
pub type Edge = [u32; 2];

pub fn undirected([a, b]: [u32; 2]) -> Edge {
    [a.min(b), a.max(b)]
}

/// Triangles that share their points, as in a [`HostMesh`].
#[derive(Clone)]
pub struct Cutter {
    pub points: Vec<[Complex64; 2]>,
    /// Each point's component, or nothing.
    pub components: Vec<u8>,
    pub triangles: Vec<[u32; 3]>,
    /// How many of the points are the mesh's own.
    pub original_points: usize,
}

impl Cutter {
    /// The lifts of `mesh` that exist.
    pub fn new(mesh: &HostMesh) -> Self {
        Self {
            points: mesh.points.clone(),
            components: mesh.components.clone(),
            triangles: mesh.triangles.iter().copied().filter(|[a, b, _]| a != b).collect(),
            original_points: mesh.points.len(),
        }
    }

    pub fn u(&self, point: u32) -> Complex64 {
        self.points[point as usize][0]
    }

    /// The point a `share` of the way along `edge`.
    pub fn along(&self, edge: Edge, share: f64) -> [Complex64; 2] {
        let [from, to] = edge.map(|end| self.points[end as usize]);
        [0, 1].map(|k| from[k] + (to[k] - from[k]) * share)
    }

    /// Each edge that passes `test` in a triangle that `is_near`, once, and in the same order on every run.
    pub fn edges_where(
        &self,
        is_near: impl Fn([u32; 3]) -> bool,
        test: impl Fn(Edge) -> bool,
    ) -> Vec<Edge> {
        let near = self.triangles.iter().copied().filter(|triangle| is_near(*triangle));
        let mut found = Vec::from_iter(near.flat_map(edges).map(undirected).filter(|it| test(*it)));
        found.sort_unstable();
        found.dedup();
        found
    }

    /// Splits each edge at that share of its length. The new points are appended in the same order.
    pub fn split(&mut self, splits: &[(Edge, f64)]) {
        if splits.is_empty() {
            return;
        }
        let mut is_end = vec![false; self.points.len()];
        let mut middles = HashMap::with_capacity(splits.len());
        for &(edge, share) in splits {
            edge.into_iter().for_each(|end| is_end[end as usize] = true);
            middles.insert(edge, self.points.len() as u32);
            self.points.push(self.along(edge, share));
            self.components.extend(self.components.get(edge[1] as usize).copied());
        }
        for index in 0..self.triangles.len() {
            let triangle = self.triangles[index];
            if triangle.iter().filter(|&&corner| is_end[corner as usize]).count() < 2 {
                continue;
            }
            let found = edges(triangle).map(|edge| middles.get(&undirected(edge)).copied());
            let u = |point: u32| self.points[point as usize][0];
            let mut parts = split_triangle(triangle, found, |a, b| (u(a) - u(b)).norm_sqr());
            self.triangles[index] = parts.next().unwrap_or(triangle);
            self.triangles.extend(parts);
        }
    }
}

/// Twice the area of the triangle with these corners, positive if they are anticlockwise.
pub fn twice_area([a, b, c]: [Complex64; 3]) -> f64 {
    ((b - a).conj() * (c - a)).im
}

/// The w of the triangle with these `corners` over `u`, if it lies over that.
pub fn value_over(corners: [[Complex64; 2]; 3], u: Complex64) -> Option<Complex64> {
    let [a, b, c] = corners.map(|[u, _]| u);
    let weights = DVec3::from([[u, b, c], [a, u, c], [a, b, u]].map(twice_area));
    (weights.min_element() >= 0.0 && weights.element_sum() > 0.0).then(|| {
        (0..3).map(|k| corners[k][1] * weights[k]).sum::<Complex64>() / weights.element_sum()
    })
}
