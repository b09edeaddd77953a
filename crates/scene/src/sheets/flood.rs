//! Numbers the sheets that straight cuts leave, from the mesh's own certified connections.
//!
//! The mesh is split along each cut, and its pieces are found by a flood fill that crosses no cut.
//! The pieces over the monodromy's base point are numbered as the roots there are. Where the cuts
//! part the domain too, each further part takes over the numbers of a neighbour.

use std::collections::{BTreeSet, HashMap};

use monodrome_base::disjoint_sets::DisjointSets;
use monodrome_base::{Error, Progress, Result};
use monodrome_math::curve::sheet_key;
use num_complex::Complex64;

use super::cutter::{Cutter, Edge, undirected, value_over};
use super::input::{CutInput, not_told_apart};
use super::segments::{self, Segment};
use crate::geometry::edges;
use crate::scene::CutKind;

/// A point is on a line if it is within this fraction of its own size of it.
const ON_LINE: f64 = 1e-12;
/// The most branch points that a message names.
const MAX_NAMED: usize = 4;

/// The mesh split along the cuts of that `kind`, and the sheet of each of its triangles, from 0.
pub fn label(input: CutInput, kind: CutKind, progress: &Progress) -> Result<(Cutter, Vec<u8>)> {
    let points = segments::branch_points(input, progress)?;
    let cuts = segments::of_kind(input, kind, &points);
    let mut slit = SlitMesh { cutter: Cutter::new(input.mesh), cut_edges: BTreeSet::new() };
    slit.cut_along(&cuts, progress)?;
    if let Some(sheets) = slit.sheets(input)? {
        return Ok((slit.cutter, sheets));
    }
    // The group at fault is the last that needs a way out before the sheets fall apart.
    for group in segments::groups_with_no_way_out(&points, &cuts, input.bounds) {
        slit.cut_along(&[segments::way_out(group[0], input.bounds)], progress)?;
        if slit.sheets(input)?.is_some() {
            return Err(left_over(input, &group));
        }
    }
    Err(not_told_apart())
}

/// Says that the cuts leave the sheets joined round the branch points of `group`.
fn left_over(input: CutInput, group: &[Complex64]) -> Error {
    let [x, _] = input.analysis.equation.displayed_variables();
    let mut names = Vec::from_iter(group.iter().take(MAX_NAMED).map(|u| input.describe(*u)));
    names
        .extend((group.len() > MAX_NAMED).then(|| format!("and {} more", group.len() - MAX_NAMED)));
    let (what, them) = if group.len() == 1 { ("point", "it") } else { ("points", "them") };
    Error::Input(format!(
        "the cuts do not separate the sheets, which still change places round the branch {what} at \
         {x} = {}; join {them} to another branch point or to the domain's border",
        names.join(", ")
    ))
}

/// A mesh, and those of its edges that lie on cuts.
struct SlitMesh {
    cutter: Cutter,
    cut_edges: BTreeSet<Edge>,
}

/// A cut edge, with the pieces on its two sides.
type Seam = (Edge, [u32; 2]);

impl SlitMesh {
    fn cut_along(&mut self, cuts: &[Segment], progress: &Progress) -> Result<()> {
        cuts.iter().try_for_each(|cut| progress.check().map(|()| self.cut_along_segment(*cut)))
    }

    /// Splits edges until the segment is a union of edges on every sheet.
    fn cut_along_segment(&mut self, [from, to]: Segment) {
        let (length, direction) = ((to - from).norm(), (to - from) / (to - from).norm());
        // Each point's distance along the line, and its distance to the left of it.
        let locate = |&[u, _]: &[Complex64; 2]| {
            let place = (u - from) * direction.conj();
            let noise = ON_LINE * (u.l1_norm() + from.l1_norm());
            let along = [0.0, length].into_iter().find(|end| (place.re - end).abs() <= noise);
            [along.unwrap_or(place.re), if place.im.abs() <= noise { 0.0 } else { place.im }]
        };
        let mut places = Vec::from_iter(self.cutter.points.iter().map(locate));
        let crossing = |places: &[[f64; 2]], edge: Edge| {
            let [[a, left], [b, other]] = edge.map(|end| places[end as usize]);
            let share = left / (left - other);
            (left * other < 0.0).then_some((share, a + (b - a) * share))
        };
        let meets_segment = |triangle: [u32; 3]| {
            let corners = triangle.map(|corner| places[corner as usize]);
            if corners.iter().all(|it| it[1] >= 0.0) || corners.iter().all(|it| it[1] <= 0.0) {
                return false;
            }
            let on_line = corners.iter().filter(|it| it[1] == 0.0).map(|it| it[0]);
            let across = edges(triangle).map(|edge| crossing(&places, edge)).into_iter().flatten();
            let hits = Vec::from_iter(across.map(|(_, along)| along).chain(on_line));
            hits.iter().any(|along| *along > 0.0) && hits.iter().any(|along| *along < length)
        };
        let crossed =
            self.cutter.edges_where(meets_segment, |edge| crossing(&places, edge).is_some());
        let hits = Vec::from_iter(
            crossed.iter().filter_map(|&edge| Some((edge, crossing(&places, edge)?))),
        );
        places.extend(hits.iter().map(|(_, (_, along))| [*along, 0.0]));
        self.split(&Vec::from_iter(hits.iter().map(|&(edge, (share, _))| (edge, share))));

        let on_line = |cutter: &Cutter, places: &[[f64; 2]]| {
            let is_on = |point: &u32| places[*point as usize][1] == 0.0;
            let found =
                cutter.edges_where(|it| it.iter().any(is_on), |edge| edge.iter().all(is_on));
            Vec::from_iter(
                found.into_iter().map(|edge| (edge, edge.map(|end| places[end as usize][0]))),
            )
        };
        for end in [0.0, length] {
            let holding = on_line(&self.cutter, &places)
                .into_iter()
                .filter(|(_, [a, b])| (a - end) * (b - end) < 0.0);
            let splits = Vec::from_iter(holding.map(|(edge, [a, b])| (edge, (end - a) / (b - a))));
            places.extend(splits.iter().map(|_| [end, 0.0]));
            self.split(&splits);
        }
        let is_within =
            |(_, ends): &(Edge, [f64; 2])| ends.iter().all(|it| (0.0..=length).contains(it));
        let within = on_line(&self.cutter, &places).into_iter().filter(is_within);
        self.cut_edges.extend(within.map(|(edge, _)| edge));
    }

    /// Splits those edges. The halves of a cut edge are cut.
    fn split(&mut self, splits: &[(Edge, f64)]) {
        for (middle, (edge, _)) in (self.cutter.points.len() as u32..).zip(splits) {
            if self.cut_edges.remove(edge) {
                self.cut_edges.extend(edge.map(|end| [end, middle]));
            }
        }
        self.cutter.split(splits);
    }

    /// Each triangle's piece, named by one of its triangles, and the seams between the pieces.
    fn pieces(&self) -> (Vec<u32>, Vec<Seam>) {
        let Cutter { points, triangles, .. } = &self.cutter;
        let mut is_on_cut = vec![false; points.len()];
        self.cut_edges.iter().flatten().for_each(|&end| is_on_cut[end as usize] = true);
        // All triangles round a point that is on no cut are in one piece.
        let mut sets = DisjointSets::new(triangles.len() + points.len());
        let (mut first_sides, mut seams) = (HashMap::new(), Vec::new());
        for (index, &triangle) in (0..).zip(triangles) {
            for [from, to] in edges(triangle) {
                if !is_on_cut[from as usize] {
                    sets.join(index, triangles.len() as u32 + from);
                } else if is_on_cut[to as usize]
                    && let edge = undirected([from, to])
                    && let Some(other) = first_sides.insert(edge, index)
                {
                    match self.cut_edges.contains(&edge) {
                        true => seams.push((edge, [index, other])),
                        false => sets.join(index, other),
                    }
                }
            }
        }
        seams.iter_mut().for_each(|(_, sides)| *sides = sides.map(|side| sets.find(side)));
        ((0..triangles.len() as u32).map(|index| sets.find(index)).collect(), seams)
    }

    /// The sheet of each triangle, or `None` if some piece lies more than once over the domain.
    fn sheets(&self, input: CutInput) -> Result<Option<Vec<u8>>> {
        let (pieces, mut seams) = self.pieces();
        let mut numbers = HashMap::new();
        for (number, triangle) in (0..).zip(self.lifts_of_base_point(input)?) {
            if numbers.insert(pieces[triangle], number).is_some() {
                return Ok(None);
            }
        }
        // The longest seam is the least likely to be in a hole of another sheet.
        let ends = |edge: &Edge| edge.map(|end| self.cutter.u(end));
        let length = |(edge, _): &Seam| (ends(edge)[1] - ends(edge)[0]).norm();
        seams.sort_by(|a, b| length(b).total_cmp(&length(a)));
        // The piece that a seam leads to and the number that it would get, if it has none yet.
        let leads_on =
            |numbers: &HashMap<u32, u8>, (_, [a, b]): &Seam| match (numbers.get(a), numbers.get(b))
            {
                (Some(number), None) => Some((*b, *number)),
                (None, Some(number)) => Some((*a, *number)),
                _ => None,
            };
        while let Some((edge, _)) = seams.iter().find(|seam| leads_on(&numbers, seam).is_some()) {
            let [u, _] = self.cutter.along(*edge, 0.437);
            let passes = |(edge, _): &&Seam| {
                let [from, to] = ends(edge);
                let share = (u - from) / (to - from);
                (0.0..=1.0).contains(&share.re) && share.im.abs() < 1e-6
            };
            let crossed = seams.iter().filter(|seam| seam.0 == *edge || passes(seam));
            for (piece, number) in
                Vec::from_iter(crossed.filter_map(|seam| leads_on(&numbers, seam)))
            {
                if numbers.insert(piece, number).is_some_and(|other| other != number) {
                    return Ok(None);
                }
            }
        }
        Ok(Some(pieces.iter().map(|piece| numbers.get(piece).copied().unwrap_or(0)).collect()))
    }

    /// The triangles over a point just above the monodromy's base point, in the order of the roots
    /// there. If that point is outside the domain or in a hole of the mesh, another serves.
    fn lifts_of_base_point(&self, input: CutInput) -> Result<Vec<usize>> {
        let CutInput { analysis, chart, bounds, polynomial, mesh, .. } = input;
        let gaps = analysis.curve.critical_points().iter().map(|point| point.gap / chart.x_unit);
        let step = 1e-4 * gaps.fold(bounds.width(), f64::min).max(1e-6 * bounds.width());
        let base = bounds.clamped(chart.u(&analysis.curve.base_point()), bounds.width() / 100.0);
        let others = [(0.31, 0.57), (0.77, 0.13), (0.09, 0.91)].map(|(s, t)| bounds.point_at(s, t));
        for u in [base].into_iter().chain(others) {
            let beside = u + step * Complex64::new(0.37, 1.0);
            let over = |(index, triangle): (usize, &[u32; 3])| {
                Some((
                    index,
                    value_over(triangle.map(|it| self.cutter.points[it as usize]), beside)?,
                ))
            };
            let mut lifts =
                Vec::from_iter(self.cutter.triangles.iter().enumerate().filter_map(over));
            // Conjugate roots tie in their real parts, more closely than the mesh has them.
            let roots = polynomial.fibre(u);
            let key = |w: Complex64| {
                let nearest =
                    roots.iter().min_by(|a, b| (*a - w).norm().total_cmp(&(*b - w).norm()));
                sheet_key(*nearest.unwrap_or(&w))
            };
            lifts.sort_by(|a, b| key(a.1).total_cmp(&key(b.1)));
            if lifts.len() == mesh.sheets {
                return Ok(lifts.into_iter().map(|(index, _)| index).collect());
            }
        }
        Err(not_told_apart())
    }
}
