//! Straight branch cuts, as segments of the u-plane.

use monodrome_base::disjoint_sets::DisjointSets;
use monodrome_base::{Progress, Result};
use num_complex::Complex64;

use super::CutInput;
use super::cutter::twice_area;
use crate::geometry::{Region, sin_cos_degrees};
use crate::scene::{BranchCuts, CutKind, Path};

/// A corner of a line is moved onto a branch point within this many widths of the domain.
const SNAP: f64 = 5e-3;

/// A straight cut, by its ends.
pub type Segment = [Complex64; 2];

/// The points inside the domain's outer border round which sheets are permuted. Each is exactly
/// where the mesh has its vertex, if it has one.
pub fn branch_points(input: CutInput, progress: &Progress) -> Result<Vec<Complex64>> {
    let CutInput { analysis, chart, bounds, mesh, .. } = input;
    let mut found = Vec::new();
    for (index, point) in analysis.curve.critical_points().iter().enumerate() {
        let accuracy = 1e-13 * point.gap.min(chart.x_unit);
        let u = analysis.curve.offset(index, &chart.x_origin, accuracy) / chart.x_unit;
        // The sheets do not close up round a point of the border, so it needs no cut.
        if bounds.inside_border(u) <= 1e-11 * u.l1_norm()
            || analysis.curve.germ(index, 0.0, progress)?.cycle_type[0] == 1
        {
            continue;
        }
        let fibres = mesh.points.iter().step_by(mesh.sheets).take(mesh.fibres).map(|[u, _]| *u);
        let nearest = fibres.min_by(|a, b| (a - u).norm_sqr().total_cmp(&(b - u).norm_sqr()));
        found.push(
            nearest.filter(|vertex| (vertex - u).norm() <= 2e-7 * u.l1_norm() + 1e-30).unwrap_or(u),
        );
    }
    Ok(found)
}

/// The cuts of that `kind` for these branch `points`.
pub fn of_kind(input: CutInput, kind: CutKind, points: &[Complex64]) -> Vec<Segment> {
    let mut segments = match kind {
        CutKind::Rays => rays(points, input.scene.cuts.angle, input.bounds),
        CutKind::Tree => tree(points, input.bounds),
        _ => input.scene.cuts.lines.iter().flat_map(|line| sides(input, line, points)).collect(),
    };
    segments.retain(|[from, to]: &Segment| from != to && (to - from).is_finite());
    segments
}

/// A start for lines that the user will move: the rays or the tree of `cuts` for these branch `points`,
/// ending at the border. Curved cuts give rays.
pub fn as_editable(cuts: &BranchCuts, points: &[Complex64], bounds: &Region) -> Vec<Segment> {
    let is_tree = cuts.kind == Some(CutKind::Tree);
    let segments = if is_tree { tree(points, bounds) } else { rays(points, cuts.angle, bounds) };
    let to_border = |[from, mut to]: Segment| {
        let mut inside = from;
        for _ in 0..40 {
            let middle = (inside + to) / 2.0;
            *if bounds.inside_border(middle) > 0.0 { &mut inside } else { &mut to } = middle;
        }
        [from, to]
    };
    segments.into_iter().map(to_border).collect()
}

/// A ray from each of `points` to beyond the border, at an `angle` in degrees.
fn rays(points: &[Complex64], angle: f32, bounds: &Region) -> Vec<Segment> {
    let (sin, cos) = sin_cos_degrees(angle);
    let reach = 2.0 * bounds.width() * Complex64::new(cos, sin);
    points.iter().map(|&u| [u, u + reach]).collect()
}

/// The shortest way from `u` out of the domain.
pub fn way_out(u: Complex64, bounds: &Region) -> Segment {
    let step = bounds.nearest_on_border(u) - u;
    [u, u + step * (1.0 + 0.1 * bounds.width() / step.norm())]
}

/// A minimum spanning tree of `points` by Prim's algorithm, with a way out from the point nearest the
/// border. A segment across which no sheet changes leaves no cut.
fn tree(points: &[Complex64], bounds: &Region) -> Vec<Segment> {
    // Rounding must not choose among the equal distances of a symmetric curve.
    let is_less = |a: f64, b: f64| a < b * (1.0 - 1e-5);
    let outer = |a: usize, b: usize| {
        let [to_a, to_b] = [a, b].map(|k| bounds.inside_border(points[k]));
        if is_less(to_b, to_a) { b } else { a }
    };
    let Some(root) = (0..points.len()).reduce(outer) else { return Vec::new() };
    let mut segments = vec![way_out(points[root], bounds)];
    let others = (0..points.len()).filter(|&k| k != root);
    let mut links = Vec::from_iter(others.map(|k| [points[root], points[k]]));
    let length = |[from, to]: Segment| (to - from).norm();
    while let Some(best) = (0..links.len())
        .reduce(|a, b| if is_less(length(links[b]), length(links[a])) { b } else { a })
    {
        let joined = links.remove(best);
        segments.push(joined);
        for link in
            links.iter_mut().filter(|link| !is_less(length(**link), length([joined[1], link[1]])))
        {
            link[0] = joined[1];
        }
    }
    segments
}

/// The sides of one of the scene's lines. A corner near a branch point is moved onto it, and one near
/// the border is moved beyond it.
fn sides(
    CutInput { chart, bounds, .. }: CutInput,
    line: &Path,
    points: &[Complex64],
) -> Vec<Segment> {
    let (origin, reach) = (chart.u(&line.origin.0), SNAP * bounds.width());
    let corner = |offset: &Complex64| {
        let u = origin + offset / chart.x_unit;
        let nearest = points.iter().min_by(|a, b| (*a - u).norm().total_cmp(&(*b - u).norm()));
        nearest.filter(|point| (*point - u).norm() <= reach).copied().unwrap_or(u)
    };
    let corners = Vec::from_iter(line.points.iter().map(corner));
    let next = corners.iter().skip(1).chain(corners.first().filter(|_| line.closed));
    let is_at_border = |u: &&Complex64| (0.0..reach).contains(&bounds.inside_border(**u));
    let ends = corners.iter().filter(is_at_border).filter(|u| !points.contains(u));
    let exits = ends.map(|&u| [u, u + (u - bounds.center()) * 0.1]);
    corners.iter().zip(next).map(|(&from, &to)| [from, to]).chain(exits).collect()
}

/// The branch `points` in groups that `segments` join to each other and not to the outside.
pub fn groups_with_no_way_out(
    points: &[Complex64],
    segments: &[Segment],
    bounds: &Region,
) -> Vec<Vec<Complex64>> {
    // The members are the outside, the points as segments of no length, and the segments.
    let all = Vec::from_iter(points.iter().map(|&u| [u; 2]).chain(segments.iter().copied()));
    let mut sets = DisjointSets::new(1 + all.len());
    let is_in_hole = |u: Complex64| bounds.inside(u) < 0.0 && bounds.inside_border(u) > 0.0;
    for (member, segment) in (1..).zip(&all) {
        if segment.iter().any(|end| bounds.inside_border(*end) <= 0.0) {
            sets.join(0, member);
        }
        for (other, earlier) in (1..member).zip(&all) {
            if meet(*segment, *earlier)
                || [segment, earlier].iter().all(|it| it.iter().any(|u| is_in_hole(*u)))
            {
                sets.join(other, member);
            }
        }
    }
    let mut groups = vec![Vec::new(); points.len() + 1];
    (1..).zip(points).for_each(|(member, &u)| groups[sets.find(member) as usize].push(u));
    groups.into_iter().skip(1).filter(|group| !group.is_empty()).collect()
}

/// Whether two segments have a point in common.
fn meet(first: Segment, second: Segment) -> bool {
    let holds = |[from, to]: Segment, u: Complex64| {
        (u - from).norm() + (to - u).norm() <= (to - from).norm() * (1.0 + 1e-15)
    };
    let parts = |[from, to]: Segment, [a, b]: Segment| {
        twice_area([from, to, a]) * twice_area([from, to, b]) < 0.0
    };
    parts(first, second) && parts(second, first)
        || first.iter().any(|end| holds(second, *end))
        || second.iter().any(|end| holds(first, *end))
}
