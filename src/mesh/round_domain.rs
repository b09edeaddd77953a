//! The seeds of a disc or an annulus: a polygon for each rim, and circles of seeds that grow coarser
//! from there to the grid.
//!
//! Subdivision only halves a polygon's sides, so the polygon must already be as close to its circle as
//! the mesh is to be.

use std::f64::consts::{PI, TAU};

use monodrome_scene::geometry::Bounds;
use num_complex::Complex64;

use super::fans::Fans;

/// The fewest and the most sides of a rim, away from critical points.
const SIDES: (f64, f64) = (48.0, 4096.0);

/// A circle that bounds the domain.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Rim {
    Outer,
    Inner,
}

/// A round domain, with what decides where its seeds go.
pub struct RoundDomain<'a> {
    pub bounds: &'a Bounds,
    pub fans: &'a Fans,
    /// The side of the grid's cells.
    pub cell: f64,
    /// How far a side of a rim may be from its circle.
    pub sagitta: f64,
}

impl RoundDomain<'_> {
    /// The rim that `u` is nearer to.
    pub fn nearer_rim(&self, u: Complex64) -> Rim {
        if self.bounds.inside(u) < self.bounds.inside_border(u) { Rim::Inner } else { Rim::Outer }
    }

    /// The seeds other than the critical points, each with the rim that it lies on. They include those
    /// of the `grid` that are well inside.
    pub fn seeds(&self, grid: Vec<Complex64>) -> Vec<(Complex64, Option<Rim>)> {
        let Self { bounds, fans, cell, .. } = *self;
        let hole =
            bounds.hole.filter(|radius| *radius > 0.0).map(|radius| (Rim::Inner, radius, 1.0));
        let (mut seeds, mut graded_depth) = (Vec::new(), 0.0f64);
        for (rim, radius, inwards) in
            [(Rim::Outer, bounds.width() / 2.0, -1.0)].into_iter().chain(hole)
        {
            let sides = (PI * (radius / (2.0 * self.sagitta)).sqrt()).clamp(SIDES.0, SIDES.1);
            let sides = (sides as usize).next_multiple_of(4);
            seeds.extend(self.corners(rim, radius, sides).into_iter().map(|u| (u, Some(rim))));
            let (mut spacing, mut depth) = (TAU * radius / sides as f64, 0.0);
            while spacing < 0.4 * cell.min(bounds.width() / 8.0) {
                spacing *= 2.0;
                depth += 0.7 * spacing;
                let radius = radius + inwards * depth;
                let count = (TAU * radius / spacing).ceil();
                let circle =
                    (0..count as u32).map(|k| self.at(radius, TAU * (f64::from(k) + 0.3) / count));
                let is_clear = |u: &Complex64| {
                    let is_far = |fan: &super::fans::Fan| (fan.u - u).norm() > 0.4 * spacing;
                    bounds.inside(*u) > 0.99 * depth && fans.placed.iter().all(is_far)
                };
                seeds.extend(circle.filter(is_clear).map(|u| (u, None)));
            }
            graded_depth = graded_depth.max(depth + 0.5 * spacing);
        }
        // Round a critical point near a rim, the grid's finer cells are needed right up to it.
        let needed_depth = |u: Complex64| {
            let to_fans = fans.placed.iter().map(|fan| 0.3 * (fan.u - u).norm());
            to_fans.fold(graded_depth, f64::min)
        };
        seeds.extend(
            grid.into_iter().filter(|&u| bounds.inside(u) > needed_depth(u)).map(|u| (u, None)),
        );
        seeds
    }

    fn at(&self, radius: f64, angle: f64) -> Complex64 {
        // Exact zeros keep the corners that belong on an axis there.
        let exact = |part: f64| if part.abs() < 1e-15 { 0.0 } else { radius * part };
        self.bounds.center() + Complex64::new(exact(angle.cos()), exact(angle.sin()))
    }

    /// The corners of a rim's polygon, less the critical points on it, which are corners too. Its sides
    /// shorten towards each critical point nearby, so that it leaves none on the wrong side.
    fn corners(&self, rim: Rim, radius: f64, sides: usize) -> Vec<Complex64> {
        let Self { bounds, fans, .. } = *self;
        let step = TAU / sides as f64;
        let on_rim =
            fans.placed.iter().filter(|fan| fan.is_on_border && self.nearer_rim(fan.u) == rim);
        let anchors =
            Vec::from_iter(on_rim.map(|fan| (fan.u - bounds.center()).arg().rem_euclid(TAU)));
        let is_clear =
            |angle: &f64| anchors.iter().all(|it| (angle - it).cos() < (0.4 * step).cos());
        let mut angles = Vec::from_iter((0..sides).map(|k| step * k as f64).filter(is_clear));
        let mut corners = Vec::from_iter(angles.iter().map(|&angle| self.at(radius, angle)));
        angles.extend(&anchors);
        angles.sort_by(f64::total_cmp);
        angles.push(angles[0] + TAU);

        // Each critical point, with the length below which no side need be halved for its sake.
        let placed = fans
            .placed
            .iter()
            .map(|fan| (fan.u, if fan.is_on_border { 0.3 * fan.gap } else { 0.0 }));
        let nearby = Vec::from_iter(placed.chain(fans.just_outside.iter().map(|&u| (u, 0.0))));
        let mut arcs = Vec::from_iter(angles.windows(2).map(|pair| (pair[0], pair[1])));
        while let Some((from, to)) = arcs.pop() {
            let (angle, length) = ((from + to) / 2.0, radius * (to - from));
            let middle = self.at(radius, angle);
            let is_near =
                |&(u, least): &(Complex64, f64)| length > 1.5 * (u - middle).norm().max(least);
            if length > 1e-13 && nearby.iter().any(is_near) {
                corners.push(middle);
                arcs.extend([(from, angle), (angle, to)]);
            }
        }
        corners
    }
}
