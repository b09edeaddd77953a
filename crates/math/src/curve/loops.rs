//! The loops that generate the monodromy: a polygon round each critical point, and segments that
//! join the polygons along a minimum spanning tree.
//!
//! Each polygon encloses exactly one critical point, and no segment crosses a polygon. All corners
//! are short decimals, so the loops that are printed are those that were followed. See "Loops" in
//! `docs/topology.md`.

use std::f64::consts::{PI, TAU};

use monodrome_base::{Progress, Result};
use num_complex::Complex64;

use super::critical::CriticalLocus;
use super::decimal::round_to_decimal;
use crate::algebra::{BigComplex, DOUBLE_BITS, GaussianRational, Magnitude, Scalar, WideComplex};

/// The widest angle that one side of a polygon spans.
const WIDEST_SIDE: f64 = TAU / 4.0;

/// One leg of a segment spans at most this many halvings of the distance to a polygon.
const LEG_BITS: i64 = 16;

/// A polygon that runs anticlockwise round one critical point and no other.
#[derive(Clone, Debug)]
pub struct Polygon {
    /// The critical point.
    pub index: usize,
    /// The polygon and the corner from which a segment leads to this polygon's first corner.
    pub parent: Option<(usize, usize)>,
    pub corners: Vec<GaussianRational>,
}

/// The distance of a polygon's corners from its critical point.
pub fn polygon_radius(locus: &CriticalLocus, index: usize) -> f64 {
    let point = &locus.points[index];
    if point.gap.is_finite() { point.gap / 3.0 } else { point.x.norm().max(1.0) }
}

/// The corner of a critical point's polygon in the direction `angle`.
fn corner(locus: &CriticalLocus, index: usize, angle: f64) -> GaussianRational {
    let radius = polygon_radius(locus, index).into();
    let offset = WideComplex::polar(radius, angle).to_big().to_exact();
    round_to_decimal(&(&locus.center(index).to_exact() + &offset), radius)
}

fn leftmost(locus: &CriticalLocus) -> Option<usize> {
    (0..locus.points.len()).min_by_key(|&k| locus.center(k).to_exact().re)
}

/// Where every loop starts: just left of the leftmost critical point, or 0 if there is none.
pub fn base_point(locus: &CriticalLocus) -> GaussianRational {
    leftmost(locus).map_or(GaussianRational::ZERO, |index| corner(locus, index, PI))
}

/// The polygons, parents first. The first corner of the first is the base point.
pub fn polygons(locus: &CriticalLocus, progress: &Progress) -> Result<Vec<Polygon>> {
    let centers: Vec<_> = (0..locus.points.len()).map(|k| locus.center(k)).collect();
    let Some(root) = leftmost(locus) else { return Ok(Vec::new()) };
    let children = minimum_spanning_tree(&centers, root, progress)?;
    let direction = |from: usize, to: usize| centers[to].offset_from(centers[from]).arg();
    let mut polygons = Vec::new();
    let mut stack = vec![(root, None, PI)];
    while let Some((index, parent, entry)) = stack.pop() {
        let exit =
            |&child: &usize| ((direction(index, child) - entry).rem_euclid(TAU), Some(child));
        let mut exits: Vec<_> = children[index].iter().map(exit).chain([(TAU, None)]).collect();
        exits.sort_by(|a, b| a.0.total_cmp(&b.0));
        let (mut angles, mut reached) = (Vec::new(), 0.0);
        for (angle, child) in exits {
            let sides = ((angle - reached) / WIDEST_SIDE - 1e-3).ceil();
            angles.extend(
                (0..sides as usize).map(|k| reached + (angle - reached) * k as f64 / sides),
            );
            reached = angle;
            let junction = Some((polygons.len(), angles.len()));
            stack.extend(child.map(|child| (child, junction, direction(child, index))));
        }
        let corner = |angle: f64| corner(locus, index, entry + angle);
        polygons.push(Polygon { index, parent, corners: angles.into_iter().map(corner).collect() });
    }
    Ok(polygons)
}

/// The corners of a clockwise rectangle round all the polygons, from a point due left of `base`.
/// There are none if there are no polygons.
pub fn polygon_at_infinity(
    locus: &CriticalLocus,
    base: &GaussianRational,
) -> Vec<GaussianRational> {
    let origin = BigComplex::from_exact(base, 2 * DOUBLE_BITS + base.bits());
    let farthest =
        |k: usize| locus.center(k).distance(&origin) + Magnitude::from(polygon_radius(locus, k));
    let size = (0..locus.points.len()).map(farthest).fold(Magnitude::ZERO, Magnitude::max);
    let corners = [(-0.5, 0.0), (-0.5, 1.5), (1.5, 1.5), (1.5, -1.5), (-0.5, -1.5)];
    let corner = |(re, im)| {
        let offset = WideComplex::from(Complex64::new(re, im)) * WideComplex::from(size);
        let exact = base + &offset.to_big().to_exact();
        let rounded = round_to_decimal(&exact, size);
        GaussianRational::new(rounded.re, if im == 0.0 { exact.im } else { rounded.im })
    };
    if size.is_zero() { Vec::new() } else { corners.map(corner).into() }
}

/// Points of a segment that crowd geometrically towards each end, down to that end's scale.
/// Each leg between them can then be followed with only the precision that it needs.
pub fn waypoints([start, end]: [&GaussianRational; 2], scales: [f64; 2]) -> Vec<GaussianRational> {
    let length = WideComplex::from_exact(&(end - start), DOUBLE_BITS).norm();
    let near = |origin: &GaussianRational, other: &GaussianRational, scale: f64| {
        let fractions = (1..).map(|k| Magnitude::ONE.mul_pow2(-LEG_BITS * k));
        let point = |f: Magnitude| {
            origin + &(&(other - origin) * &BigComplex::from_magnitude(f).to_exact())
        };
        fractions.take_while(|&f| f * length > scale.into()).map(point).collect::<Vec<_>>()
    };
    near(start, end, scales[0]).into_iter().rev().chain(near(end, start, scales[1])).collect()
}

/// A segment from a point in the tree to one outside it.
#[derive(Clone, Copy)]
struct Edge {
    parent: usize,
    child: usize,
    length: Magnitude,
}

/// Each point's children in a minimum spanning tree, by Prim's algorithm.
fn minimum_spanning_tree(
    points: &[&BigComplex],
    root: usize,
    progress: &Progress,
) -> Result<Vec<Vec<usize>>> {
    let edge = |parent: usize, child| Edge {
        parent,
        child,
        length: points[parent].distance(points[child]),
    };
    let square = |e: &Edge| (&points[e.parent].to_exact() - &points[e.child].to_exact()).norm_sqr();
    // Seen from afar, a tight cluster's points are all at one rounded distance, but an edge to any
    // but the nearest would cut through the cluster.
    let is_shorter = |a: &Edge, b: &Edge| {
        let margin = b.length.mul_pow2(-40);
        a.length < b.length + margin && (a.length < b.length - margin || square(a) < square(b))
    };
    let mut children = vec![Vec::new(); points.len()];
    let mut edges: Vec<_> =
        (0..points.len()).filter(|&k| k != root).map(|k| edge(root, k)).collect();
    while let Some(best) =
        (0..edges.len()).reduce(|a, b| if is_shorter(&edges[b], &edges[a]) { b } else { a })
    {
        progress.check()?;
        let Edge { parent, child, .. } = edges.swap_remove(best);
        children[parent].push(child);
        for known in &mut edges {
            let direct = edge(child, known.child);
            if is_shorter(&direct, known) {
                *known = direct;
            }
        }
    }
    Ok(children)
}
