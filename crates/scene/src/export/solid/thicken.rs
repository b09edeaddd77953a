//! Gives a surface two sides and a rim. The result is closed, oriented and manifold.

use std::collections::{HashMap, HashSet};

use glam::DVec3;
use monodrome_base::disjoint_sets::DisjointSets;

use super::lattice;
use crate::export::Options;
use crate::export::model::{Corner, Model};
use crate::export::surface::{TriangleMesh, edges};
use crate::export::texture::Texture;

/// The solid round `surface`, standing on z = 0, and the millimetres in one unit of the scene.
pub fn thicken(
    surface: &TriangleMesh,
    texture: Option<&Texture>,
    options: &Options,
) -> (Model, f64) {
    let surface = with_fans_separated(surface);
    let (positions, scale) = sides(&surface, options);
    let mut model = Model::new(&surface, texture);
    let count = surface.vertices.len() as u32;
    let under = |c: Corner| Corner { position: c.position + count, normal: c.normal + count, ..c };

    let upper = model.faces.clone();
    model.solid = true;
    model.positions = positions;
    model.points.extend_from_within(..);
    model.sheets.extend_from_within(..);
    model.normals.extend(surface.vertices.iter().map(|vertex| -vertex.normal.as_vec3()));
    model.faces.extend(upper.iter().map(|&[a, b, c]| [c, b, a].map(under)));

    let present: HashSet<[u32; 2]> = surface.triangles.iter().flat_map(|&t| edges(t)).collect();
    for [a, b] in upper.into_iter().flat_map(|[a, b, c]| [[a, b], [b, c], [c, a]]) {
        if !present.contains(&[b.position, a.position]) {
            let (from, to) = (surface.vertex(a.position), surface.vertex(b.position));
            let outwards = (to.position - from.position).cross(from.normal + to.normal);
            let normal = model.normals.len() as u32;
            model.normals.push(outwards.normalize_or(from.normal).as_vec3());
            let quad = [[b, a, under(a)], [b, under(a), under(b)]];
            model.faces.extend(quad.map(|face| face.map(|corner| Corner { normal, ..corner })));
        }
    }
    let triangles: Vec<[u32; 3]> = model.triangles().collect();
    lattice::separate(&mut model.positions, &triangles, options.size_mm);
    (model, scale)
}

/// `surface` with a vertex of its own for each fan of triangles. Cuts can leave two fans that meet
/// in a point, where four faces of the rim would share an edge.
fn with_fans_separated(surface: &TriangleMesh) -> TriangleMesh {
    // Corner 3t + k is the k-th of triangle t. Each directed edge is known by its two corners.
    let mut corners = HashMap::new();
    let mut triangles = Vec::new();
    for &triangle in &surface.triangles {
        if edges(triangle).iter().all(|edge| !corners.contains_key(edge)) {
            let first = 3 * triangles.len() as u32;
            corners.extend(edges(triangle).into_iter().zip(edges([first, first + 1, first + 2])));
            triangles.push(triangle);
        }
    }
    let mut fans = DisjointSets::new(3 * triangles.len());
    for (&[a, b], &[start, _]) in &corners {
        if let Some(&[_, end]) = corners.get(&[b, a]) {
            fans.join(start, end);
        }
    }
    let mut result = TriangleMesh::default();
    let flat = triangles.as_flattened_mut();
    for corner in 0..flat.len() {
        flat[corner] = match fans.find(corner as u32) as usize {
            first if first == corner => result.add(*surface.vertex(flat[corner])),
            first => flat[first],
        };
    }
    TriangleMesh { triangles, ..result }
}

/// The upper side's positions and then the lower's, in millimetres, and the scale that they have.
fn sides(surface: &TriangleMesh, options: &Options) -> (Vec<DVec3>, f64) {
    let radii = focal_distances(surface);
    let at_scale = |scale: f64| {
        [(0, 1.0), (1, -1.0)].into_iter().flat_map({
            let radii = &radii;
            move |(side, sign)| {
                surface.vertices.iter().zip(radii).map(move |(vertex, radius)| {
                    let depth = (0.5 * options.wall_mm).min(scale * radius[side]);
                    scale * vertex.position + sign * depth * vertex.normal
                })
            }
        })
    };
    // The walls add to the size, by an amount that depends a little on the scale.
    let unthickened = bounding_box(surface.vertices.iter().map(|vertex| vertex.position)).1;
    let mut scale = options.size_mm / unthickened;
    for _ in 0..4 {
        scale += (options.size_mm - bounding_box(at_scale(scale)).1) / unthickened;
    }
    let (corner, size) = bounding_box(at_scale(scale));
    (at_scale(scale).map(|p| (p - corner) * options.size_mm / size).collect(), scale)
}

/// The least corner and the longest side of the box round `points`.
fn bounding_box(points: impl Iterator<Item = DVec3>) -> (DVec3, f64) {
    let (low, high) = points.fold((DVec3::MAX, DVec3::MIN), |(l, h), p| (l.min(p), h.max(p)));
    (low, (high - low).max_element())
}

/// How far above and below each vertex its normal meets a neighbour's.
///
/// A wall moved further turns inside out, and would hollow a narrow funnel. Stopping there loses
/// nothing: whatever lies beyond is nearer to another part of the surface, whose wall fills it.
fn focal_distances(surface: &TriangleMesh) -> Vec<[f64; 2]> {
    let mut radii = vec![[f64::INFINITY; 2]; surface.vertices.len()];
    for ends in surface.triangles.iter().flat_map(|&triangle| edges(triangle)) {
        let [a, b] = ends.map(|v| surface.vertex(v));
        let step = b.position - a.position;
        let spread = (b.normal - a.normal).dot(step);
        for v in ends {
            let radius = &mut radii[v as usize][usize::from(spread > 0.0)];
            *radius = radius.min(step.length_squared() / spread.abs());
        }
    }
    radii
}
