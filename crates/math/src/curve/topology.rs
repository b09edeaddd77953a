//! The monodromy, and what follows from it: components, genera and the kinds of critical point.
//!
//! Beyond its certificates, a result passes two independent checks: the permutations multiply to
//! the identity, and each agrees with the order of the discriminant. See "Loops" in
//! `docs/topology.md`.

use std::fmt;

use monodrome_base::{Error, Progress, Result, parallel};
use serde::Serialize;

use super::continuation::{Fibre, StepLimits, nearest};
use super::critical::{CriticalFactor, CriticalLocus};
use super::loops::{Polygon, base_point, polygon_at_infinity, polygon_radius, polygons, waypoints};
use super::permutation::Permutation;
use super::roots::roots_over;
use super::rounded::AdaptivePolynomial;
use crate::algebra::{BigComplex, GaussianRational};

/// What happens over a critical point. One point may be of several kinds.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub enum CriticalKind {
    /// A loop round it permutes the sheets.
    #[serde(rename = "branch point")]
    Branch,
    /// Some sheet goes to infinity.
    #[serde(rename = "pole")]
    Pole,
    /// The curve has a node, a cusp or worse over it, at a finite y.
    #[serde(rename = "singular point")]
    Singular,
}

impl fmt::Display for CriticalKind {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Branch => "branch point",
            Self::Pole => "pole",
            Self::Singular => "singular point",
        })
    }
}

/// What the loop round one critical point does.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Monodromy {
    /// How it permutes the sheets over the base point.
    pub permutation: Permutation,
    /// What the point is: at least one kind, and every kind that applies.
    pub kinds: Vec<CriticalKind>,
}

/// An irreducible component of the curve.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Component {
    /// Its sheets over the base point, from 0.
    pub sheets: Vec<usize>,
    /// The genus of its compact Riemann surface.
    pub genus: usize,
}

/// The curve as a branched cover of the x-sphere.
#[derive(Debug)]
#[non_exhaustive]
pub struct Topology {
    /// One for each critical point, in the same order.
    pub points: Vec<Monodromy>,
    /// The permutation of a clockwise loop round all critical points.
    pub infinity: Permutation,
    /// The critical points in the order in which their loops, followed by that round infinity,
    /// make the identity.
    pub order: Vec<usize>,
    /// The components, in the order of their first sheets.
    pub components: Vec<Component>,
    /// The sheets over the base point, in their order.
    pub(super) base: Fibre,
    /// The polygon round each critical point. They form a tree, in which each is reached from a corner
    /// of its parent, and parents come first.
    pub(super) polygons: Vec<Polygon>,
    /// The sheets over each corner of each polygon, numbered as over the base point.
    fibres: Vec<Vec<Fibre>>,
}

impl Topology {
    /// Follows the sheets round every critical point. `is_singular` says whether the curve has a
    /// finite singular point over the critical point of that index; it is asked only where the
    /// discriminant cannot tell.
    pub(super) fn new(
        f: &AdaptivePolynomial,
        locus: &CriticalLocus,
        is_singular: impl Fn(usize) -> Result<bool>,
        progress: &Progress,
    ) -> Result<Self> {
        let polygons = polygons(locus, progress)?;
        let base = Fibre::new(f, base_point(locus), progress)?.sorted();
        let outermost = polygon_at_infinity(locus, &base.x);
        let radius = |polygon: &Polygon| polygon_radius(locus, polygon.index);
        let route = |polygon| {
            let &Polygon { parent, ref corners, .. } = polygon;
            let (from, corner) = parent.unwrap_or((0, 0));
            (&polygons[from].corners[corner], [radius(&polygons[from]), radius(polygon)], corners)
        };
        let mut routes: Vec<_> = polygons.iter().map(route).collect();
        routes.push((&base.x, [polygons.first().map_or(1.0, radius), f64::INFINITY], &outermost));
        let cost = f.sheets().pow(2) * (f.exact.x_degree() + f.sheets());
        let step = "following the sheets round each critical point";
        let mut circuits =
            parallel::map(&routes, cost, step, progress, |&(entry, scales, corners)| {
                Circuit::new(f, entry, scales, corners, progress)
            })?;

        let mut fibres: Vec<Vec<Fibre>> = Vec::new();
        let mut points = Vec::new();
        for (polygon, circuit) in polygons.iter().zip(circuits.drain(..polygons.len())) {
            let entry = polygon.parent.map_or(&base, |(polygon, corner)| &fibres[polygon][corner]);
            let (permutation, corners) = circuit.numbered_as(entry)?;
            let kinds =
                kinds(locus.factor(polygon.index), &permutation, || is_singular(polygon.index))?;
            points.push((polygon.index, Monodromy { permutation, kinds }));
            fibres.push(corners);
        }
        points.sort_by_key(|&(index, _)| index);
        let points: Vec<_> = points.into_iter().map(|(_, point)| point).collect();
        let (infinity, _) = circuits.remove(0).numbered_as(&base)?;

        // Polygons come parents first and last child first: a walk round the tree, reversed.
        let order: Vec<_> = polygons.iter().rev().map(|polygon| polygon.index).collect();
        let all: Vec<_> =
            order.iter().map(|&k| &points[k].permutation).chain([&infinity]).collect();
        let identity = Permutation::identity(f.sheets());
        if !all.iter().fold(identity, |product, next| product.then(next)).is_identity() {
            return Err(Error::Uncertified("the monodromy's product is not the identity".into()));
        }
        let components = components(f.sheets(), &all);
        Ok(Self { points, infinity, order, components, base, polygons, fibres })
    }

    /// The sum of the components' genera.
    pub fn genus(&self) -> usize {
        self.components.iter().map(|component| component.genus).sum()
    }

    /// The roots over `x`, each with the index of its component. `x` must not be critical.
    pub(super) fn components_at(
        &self,
        f: &AdaptivePolynomial,
        locus: &CriticalLocus,
        x: &GaussianRational,
        progress: &Progress,
    ) -> Result<Vec<(GaussianRational, usize)>> {
        let roots = roots_over(&f.exact, x)?;
        if roots.len() < f.sheets() || roots.windows(2).any(|pair| pair[0] == pair[1]) {
            return Err(Error::Input(format!("x = {x} is a critical point")));
        }
        if self.components.len() == 1 {
            return Ok(roots.into_iter().map(|y| (y, 0)).collect());
        }
        // The segment to x from the nearest corner of the nearest point's polygon meets no
        // critical point.
        let distance = |k: usize| (&locus.center(self.polygons[k].index).to_exact() - x).norm_sqr();
        let polygon = (0..self.polygons.len()).min_by_key(|&k| distance(k));
        let corners = polygon.into_iter().flat_map(|k| &self.fibres[k]);
        let corner = corners.min_by_key(|fibre| (&fibre.x - x).norm_sqr());
        let mut fibre = corner.unwrap_or(&self.base).clone();
        fibre.follow(f, x, StepLimits::NONE, progress)?;
        let component = |y: &GaussianRational| {
            let sheet = nearest(&fibre.roots, &BigComplex::from_exact(y, 64 + y.bits()));
            self.components.iter().position(|c| sheet.is_some_and(|k| c.sheets.contains(&k)))
        };
        Ok(roots.into_iter().filter_map(|y| component(&y).map(|number| (y, number))).collect())
    }
}

/// The sheets along one loop: over its entry point, over each corner of its polygon, and over the
/// first corner again. Each circuit numbers the sheets for itself, so that all can run in parallel.
struct Circuit(Vec<Fibre>);

impl Circuit {
    /// Follows the sheets from `entry` to the first of `corners`, and once round them. `scales` are
    /// the distances to the nearest critical point from `entry` and from the first corner.
    fn new(
        f: &AdaptivePolynomial,
        entry: &GaussianRational,
        scales: [f64; 2],
        corners: &[GaussianRational],
        progress: &Progress,
    ) -> Result<Self> {
        let mut fibre = Fibre::new(f, entry.clone(), progress)?;
        let mut fibres = vec![fibre.clone()];
        for waypoint in corners.iter().take(1).flat_map(|end| waypoints([entry, end], scales)) {
            fibre.follow(f, &waypoint, StepLimits::NONE, progress)?;
        }
        for corner in corners.iter().chain(corners.first()) {
            fibre.follow(f, corner, StepLimits::NONE, progress)?;
            fibres.push(fibre.clone());
        }
        Ok(Self(fibres))
    }

    /// The polygon's permutation and the sheets over its corners, numbered as in `entry`.
    fn numbered_as(mut self, entry: &Fibre) -> Result<(Permutation, Vec<Fibre>)> {
        let own = self.0.remove(0).permutation(entry)?;
        for fibre in &mut self.0 {
            fibre.roots = own.images().iter().map(|&k| fibre.roots[k].clone()).collect();
        }
        let permutation = match &self.0[..] {
            [first, .., last] => first.permutation(last)?,
            _ => Permutation::identity(entry.roots.len()),
        };
        self.0.pop();
        Ok((permutation, self.0))
    }
}

/// The kinds of a zero of `factor`. The discriminant's order there is the ramification plus twice
/// the δ-invariants of the singular points, so any excess over the ramification shows one.
fn kinds(
    factor: &CriticalFactor,
    monodromy: &Permutation,
    is_singular: impl FnOnce() -> Result<bool>,
) -> Result<Vec<CriticalKind>> {
    let ramification = monodromy.images().len() - monodromy.cycles().len();
    let Some(excess) = factor.order.checked_sub(ramification).filter(|e| e % 2 == 0) else {
        return Err(Error::Uncertified("a monodromy disagrees with the discriminant".into()));
    };
    // Where several sheets escape, the singular point may be at y = ∞.
    let is_singular = excess > 0 && (factor.escaping < 2 || is_singular()?);
    let kinds = [
        (ramification > 0, CriticalKind::Branch),
        (factor.escaping > 0, CriticalKind::Pole),
        (is_singular, CriticalKind::Singular),
    ];
    Ok(kinds.into_iter().filter_map(|(holds, kind)| holds.then_some(kind)).collect())
}

/// The orbits of the monodromy group, each with its genus by the Riemann–Hurwitz formula.
fn components(sheets: usize, permutations: &[&Permutation]) -> Vec<Component> {
    let cycles: Vec<_> = permutations.iter().flat_map(|p| p.cycles()).collect();
    let mut lowest: Vec<_> = (0..sheets).collect();
    for pair in cycles.iter().flat_map(|cycle| cycle.windows(2)) {
        let (a, b) = (lowest[pair[0]], lowest[pair[1]]);
        lowest.iter_mut().filter(|k| **k == a.max(b)).for_each(|k| *k = a.min(b));
    }
    let component = |first: usize| {
        let sheets: Vec<_> = (first..sheets).filter(|&k| lowest[k] == first).collect();
        let own = cycles.iter().filter(|cycle| lowest[cycle[0]] == first);
        let ramification: usize = own.map(|cycle| cycle.len() - 1).sum();
        Component { genus: ramification / 2 + 1 - sheets.len(), sheets }
    };
    (0..sheets).filter(|&k| lowest[k] == k).map(component).collect()
}
