//! Rings of seeds round each critical point, down to about the length that its spokes will need.
//!
//! Subdivision would make the same rings, but only one at each level, and a level costs two
//! dispatches however few its vertices are. The length is an estimate: subdivision goes on where it is
//! too long.

use monodrome_scene::geometry::LocalPolynomial;
use num_complex::Complex64;

use super::fans::Fan;
use super::local_curve::LocalCurve;
use super::seeds::{SeedTriangulation, Triangle};

/// The most rings round one point.
const MAX_RINGS: f64 = 16.0;
/// No ring is so small, for its distance from the origin, that it calls for extended precision.
const MIN_RELATIVE_RADIUS: f64 = 1.0 / 16_384.0;

/// Adds the rings of all `fans`, whose points are the first of the `seeds`.
pub fn add_rings(seeds: &mut SeedTriangulation, local: &LocalCurve, fans: &[Fan], tolerance: f64) {
    let mut wedges = vec![Vec::new(); fans.len()];
    for (index, triangle) in seeds.triangles.iter_mut().enumerate() {
        *triangle = triangle.with_lowest_corner_first();
        wedges.get_mut(triangle.a as usize).into_iter().for_each(|list| list.push(index));
    }
    for (center, (fan, wedges)) in fans.iter().zip(&wedges).enumerate() {
        let radius = spoke_length(local, fan, tolerance).max(MIN_RELATIVE_RADIUS * fan.u.l1_norm());
        add_rings_round(seeds, center, wedges, radius);
    }
}

/// About how long a spoke may be, for the germ and for the tolerance.
fn spoke_length(local: &LocalCurve, fan: &Fan, tolerance: f64) -> f64 {
    let (width, height) = (local.bounds.width(), 2.0 * local.bounds.w_radius);
    let for_cluster = |(w, sheets): (Complex64, usize)| {
        // Where w − w₀ is a steep root of u − u₀, this is the length at which the edge test passes.
        let flatness = (1.0 - 1.0 / sheets as f64) * f64::from(fan.spoke_factor()).powi(2);
        let length = 5.0 * tolerance * width / flatness;
        let rise = spread(&local.polynomial, fan.u + length, w, sheets) / height;
        length * (length / width / rise).max(1.0).powi(sheets as i32)
    };
    let clusters = fan.branched_clusters().map(|it| (local.chart.w(&it.y), it.multiplicity));
    let in_view = clusters.filter(|(w, _)| w.l1_norm() < height);
    in_view.map(for_cluster).fold(0.9 * fan.radius, f64::min)
}

/// About how far from `w` the nearest `sheets` roots over `u` reach, by the Newton polygon.
fn spread(f: &LocalPolynomial, u: Complex64, w: Complex64, sheets: usize) -> f64 {
    let mut taylor = Vec::from_iter(f.coefficients_at(u));
    for done in 0..=sheets {
        for k in (done..taylor.len() - 1).rev() {
            let above = taylor[k + 1];
            taylor[k] += above * w;
        }
    }
    let bound =
        |k: usize| (taylor[k].l1_norm() / taylor[sheets].l1_norm()).powf(1.0 / (sheets - k) as f64);
    (0..sheets).map(bound).fold(0.0, f64::max)
}

/// Shrinks the `wedges`, the triangles whose first corner is `center`, to spokes of that `length`,
/// and fills the space that they leave.
fn add_rings_round(seeds: &mut SeedTriangulation, center: usize, wedges: &[usize], length: f64) {
    let point = seeds.vertices[center];
    // Each spoke's edge, and its outer end.
    let ends = |t: &Triangle| [(t.ab, t.b), (t.ca, t.c)];
    let mut spokes = Vec::from_iter(wedges.iter().flat_map(|&t| ends(&seeds.triangles[t])));
    spokes.sort_unstable();
    spokes.dedup();
    let halvings = |&(_, end): &(u32, u32)| {
        0.5 * ((seeds.vertices[end as usize] - point).norm_sqr() / (length * length)).log2()
    };
    let halvings = Vec::from_iter(spokes.iter().map(halvings));
    let mean = halvings.iter().sum::<f64>() / halvings.len() as f64;
    let (rings, least) = (mean.round().min(MAX_RINGS), halvings.iter().fold(mean, |a, b| b.min(a)));
    if !(rings >= 2.0 && least >= rings / 2.0) {
        return;
    }
    let ratios = Vec::from_iter(halvings.iter().map(|it| (-it / mean.round()).exp2()));

    for _ in 0..rings as usize {
        // Spoke k gets the new end `first_vertex` + k, and what it loses is edge `first_edge` + k.
        let (first_vertex, first_edge) = (seeds.vertices.len() as u32, seeds.edges.len() as u32);
        for ((edge, end), ratio) in spokes.iter_mut().zip(&ratios) {
            let new = seeds.vertices.len() as u32;
            seeds.vertices.push(point + (seeds.vertices[*end as usize] - point) * ratio);
            seeds.edges.push([new, *end]);
            seeds.edges[*edge as usize] = [center as u32, new];
            if seeds.first_spokes[center] == *end {
                seeds.first_spokes[center] = new;
            }
            *end = new;
        }
        for &index in wedges {
            let outer @ Triangle { b, c, bc, .. } = seeds.triangles[index];
            let place = |edge: u32| spokes.partition_point(|spoke| spoke.0 < edge) as u32;
            let [(p, pb), (q, cq)] =
                [outer.ab, outer.ca].map(place).map(|k| (first_vertex + k, first_edge + k));
            let (pq, diagonal) = (seeds.edges.len() as u32, seeds.edges.len() as u32 + 1);
            let square = |[from, to]: [u32; 2]| {
                (seeds.vertices[from as usize] - seeds.vertices[to as usize]).norm_sqr()
            };
            let triangle = |[a, b, c, ab, bc, ca]: [u32; 6]| Triangle { a, b, c, ab, bc, ca };
            let (ends, parts) = match square([p, c]) < square([b, q]) {
                true => ([p, c], [[p, b, c, pb, bc, diagonal], [p, c, q, diagonal, cq, pq]]),
                false => ([b, q], [[p, b, q, pb, diagonal, pq], [b, c, q, bc, cq, diagonal]]),
            };
            seeds.edges.extend([[p, q], ends]);
            seeds.triangles.extend(parts.map(triangle));
            seeds.triangles[index] = Triangle { b: p, c: q, bc: pq, ..outer };
        }
    }
}
