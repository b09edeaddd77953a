//! Numbers the sheets by a rule that puts the roots over each point in order: the branches of a
//! formula, or Re y. The cuts are wherever a root's number changes, and are found by bisection.

use monodrome_base::{Error, Progress, Result};
use monodrome_math::curve::{approximate_roots, sheet_key};
use monodrome_math::equation::Branches;
use num_complex::Complex64;

use super::cutter::{Cutter, Edge, twice_area};
use super::input::{CutInput, not_told_apart};
use crate::scene::CutKind;

/// The most times that an edge across a cut is halved, to follow a curved cut or to part two cuts.
const MAX_HALVINGS: usize = 6;
/// The steps in which the place of a cut along an edge is found.
const BISECTIONS: usize = 16;
/// Roots are numbered this far from each point, in widths of the domain. So a point on a cut goes with
/// the upper bank, whatever the sign of a zero.
const NUDGE: Complex64 = Complex64::new(3.7e-12, 1e-11);

/// The mesh split along the cuts of that `kind`, and the sheet of each of its triangles, from 0.
pub fn label(input: CutInput, kind: CutKind, progress: &Progress) -> Result<(Cutter, Vec<u8>)> {
    let branches = match kind {
        CutKind::Principal => Some(formula(input)?),
        _ => None,
    };
    let order = RootOrder { input, branches, roots: Vec::new() };
    let mut mesh = NumberedMesh { cutter: Cutter::new(input.mesh), order, roots: Vec::new() };
    for (done, &[u, w]) in input.mesh.points.iter().enumerate() {
        if done % 4096 == 0 {
            progress.report("Cutting the sheets apart", done, input.mesh.points.len())?;
        }
        if done == 0 || u != input.mesh.points[done - 1][0] {
            mesh.order.solve(u);
        }
        mesh.roots.push(mesh.order.nearest(&[w]));
    }
    let longest = 0.9 * input.tolerance.sqrt() * input.bounds.width();
    for _ in 0..MAX_HALVINGS {
        progress.check()?;
        if !mesh.halve_edges_across_cuts(longest) {
            break;
        }
    }
    mesh.split_at_cuts();
    let sheets = mesh.sheets_of_triangles()?;
    Ok((mesh.cutter, sheets))
}

fn formula(CutInput { analysis, scene, .. }: CutInput) -> Result<Branches> {
    let branches = analysis.equation.branches(&scene.parameters, analysis.curve.polynomial())?;
    branches.ok_or_else(|| {
        let [x, y] = analysis.equation.displayed_variables();
        Error::Input(format!(
            "principal branches need a formula such as {y} = sqrt({x}), or an equation that is \
             quadratic or binomial in {y}; cut this curve along rays or a tree"
        ))
    })
}

/// Puts the roots over a point in the order of the sheets.
struct RootOrder<'a> {
    input: CutInput<'a>,
    /// Without them, the order is that of Re y.
    branches: Option<Branches>,
    /// The w over the last point that was solved.
    roots: Vec<Complex64>,
}

/// One of the roots over a point.
#[derive(Clone, Copy)]
struct Root {
    /// `None` on a cut, and where the root cannot be told from another, as at a branch point.
    sheet: Option<u8>,
    w: Complex64,
    /// The mean of all the roots there.
    mean: Complex64,
}

impl RootOrder<'_> {
    fn solve(&mut self, u: Complex64) {
        let CutInput { chart, bounds, polynomial, mesh, .. } = self.input;
        let u = u + NUDGE * bounds.width();
        let Some(branches) = &self.branches else {
            self.roots.resize(mesh.sheets, Complex64::ZERO);
            approximate_roots(
                &Vec::from_iter(polynomial.coefficients_at(u)),
                &mut self.roots,
                true,
            );
            self.roots.sort_by(|a, b| sheet_key(*a).total_cmp(&sheet_key(*b)));
            return;
        };
        let (origin, has_surplus) = (chart.y(Complex64::ZERO), branches.count() > mesh.sheets);
        self.roots.clear();
        for w in branches.values(chart.x(u)).map(|y| (y - origin) / chart.y_unit) {
            // Where roots depend on each other, some branches repeat others or lie off the curve.
            let is_same = |other: &Complex64| (other - w).l1_norm() <= 1e-10 * w.l1_norm();
            if !has_surplus
                || !self.roots.iter().any(is_same) && polynomial.relative_residual(u, w) < 1e-9
            {
                self.roots.push(w);
            }
        }
    }

    fn mean(&self) -> Complex64 {
        self.roots.iter().sum::<Complex64>() / self.roots.len() as f64
    }

    /// The root that one of the `guesses` is most plainly nearest to.
    fn nearest(&self, guesses: &[Complex64]) -> Root {
        let mut best = Root { sheet: None, w: guesses[0], mean: self.mean() };
        // A guess must be at most half as far from its root as from any other.
        let mut least_ratio = if self.roots.len() == self.input.mesh.sheets { 0.25 } else { 0.0 };
        for guess in guesses {
            let (mut first, mut second) = ((f64::INFINITY, 0), f64::INFINITY);
            for (sheet, square) in (0..).zip(self.roots.iter().map(|w| (w - guess).norm_sqr())) {
                second = second.min(square.max(first.0));
                first = if square < first.0 { (square, sheet) } else { first };
            }
            if first.0 / second < least_ratio {
                least_ratio = first.0 / second;
                (best.sheet, best.w) = (Some(first.1), self.roots[usize::from(first.1)]);
            }
        }
        best
    }

    /// The root over `u` that lies between `neighbours`, each of which has a weight.
    fn between(&mut self, u: Complex64, neighbours: &[(Root, f64)]) -> Root {
        self.solve(u);
        let straight: Complex64 = neighbours.iter().map(|(root, weight)| root.w * weight).sum();
        let mean: Complex64 = neighbours.iter().map(|(root, weight)| root.mean * weight).sum();
        // Sheets that travel close together curve as their mean does.
        self.nearest(&[straight, straight - mean + self.mean()])
    }
}

/// A mesh with the root at each of its points.
struct NumberedMesh<'a> {
    cutter: Cutter,
    order: RootOrder<'a>,
    roots: Vec<Root>,
}

impl NumberedMesh<'_> {
    fn sheet(&self, point: u32) -> Option<u8> {
        self.roots[point as usize].sheet
    }

    /// The edges whose ends are on different sheets.
    fn edges_across_cuts(&self) -> Vec<Edge> {
        let differ =
            |edge: Edge| matches!(edge.map(|end| self.sheet(end)), [Some(a), Some(b)] if a != b);
        self.cutter.edges_where(|_| true, differ)
    }

    fn root_along(&mut self, edge: Edge, share: f64) -> Root {
        let [from, to] = edge.map(|end| self.roots[end as usize]);
        self.order.between(self.cutter.along(edge, share)[0], &[(from, 1.0 - share), (to, share)])
    }

    /// Halves those that are longer than `longest`, or that cross two cuts. Says whether there were any.
    fn halve_edges_across_cuts(&mut self, longest: f64) -> bool {
        let mut splits = Vec::new();
        for edge in self.edges_across_cuts() {
            let middle = self.root_along(edge, 0.5);
            let is_third =
                middle.sheet.is_some() && edge.iter().all(|end| self.sheet(*end) != middle.sheet);
            if is_third || (self.cutter.u(edge[1]) - self.cutter.u(edge[0])).norm() > longest {
                splits.push((edge, 0.5));
                self.roots.push(middle);
            }
        }
        self.cutter.split(&splits);
        !splits.is_empty()
    }

    /// Gives each edge across a cut a point on that cut, unless one of its ends is there.
    fn split_at_cuts(&mut self) {
        let (mut crossings, mut on_cuts) = (Vec::new(), Vec::new());
        for edge in self.edges_across_cuts() {
            let (mut low, mut high) = (0.0, 1.0);
            for _ in 0..BISECTIONS {
                let middle = (low + high) / 2.0;
                let is_before = self.root_along(edge, middle).sheet == self.sheet(edge[0]);
                *(if is_before { &mut low } else { &mut high }) = middle;
            }
            match (low, high) {
                (0.0, _) => on_cuts.push(edge[0]),
                (_, 1.0) => on_cuts.push(edge[1]),
                _ => crossings.push((edge, (low + high) / 2.0)),
            }
        }
        for &(edge, share) in &crossings {
            let root = self.root_along(edge, share);
            self.roots.push(Root { sheet: None, ..root });
        }
        on_cuts.into_iter().for_each(|point| self.roots[point as usize].sheet = None);
        self.cutter.split(&crossings);
    }

    /// Each triangle is on the sheet of any corner that has one, or else on that of its middle.
    fn sheets_of_triangles(&mut self) -> Result<Vec<u8>> {
        let (mut sheets, mut unknown_area) = (Vec::new(), 0.0);
        for triangle in &self.cutter.triangles {
            let (roots, corners) =
                (triangle.map(|it| self.roots[it as usize]), triangle.map(|it| self.cutter.u(it)));
            let sheet = roots.iter().find_map(|root| root.sheet).or_else(|| {
                let middle = corners.iter().sum::<Complex64>() / 3.0;
                self.order.between(middle, &roots.map(|root| (root, 1.0 / 3.0))).sheet
            });
            unknown_area += if sheet.is_none() { twice_area(corners) / 2.0 } else { 0.0 };
            sheets.push(sheet.unwrap_or(0));
        }
        let is_negligible = unknown_area < 1e-5 * self.order.input.bounds.width().powi(2);
        if is_negligible { Ok(sheets) } else { Err(not_told_apart()) }
    }
}
