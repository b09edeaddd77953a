//! All that the host works out before the GPU starts, and its translation into the shaders' structs.

use std::time::Instant;

use bytemuck::Zeroable;
use monodrome_base::diagnostic::{Diagnostic, Remedy};
use monodrome_base::limits::MAX_DEPTH;
use monodrome_math::algebra::GaussianRational;
use monodrome_math::curve::Curve;
use num_complex::Complex64;

use super::capacity::{Capacity, workgroups};
use super::domain::fit_domain;
use super::fans::Fans;
use super::local_curve::LocalCurve;
use super::precision::{Precision, double_float};
use super::rings::add_rings;
use super::seeds::SeedTriangulation;
use super::shape::PolynomialShape;
use super::solver_origin::SolverOrigin;
use super::terms::MAX_SINGLE_TERMS;
use super::tuning::Tuning;
use super::view::{MeshView, ProjectedView};
use crate::gpu::Span;
use crate::scene::{Analysis, Domain, Meshing, Method, Scene, Shape};
use crate::shaders::mesh::{
    BuildSettings, CriticalPoints, FINISHED_LEVEL, FanSheet, LEVELS, Queue, State,
};
use crate::{Error, Progress, Result};

// Levels 0 to the greatest depth run, and each appends to the queues of the next.
const _: () = assert!(MAX_DEPTH < FINISHED_LEVEL && FINISHED_LEVEL < LEVELS);

/// The most segments in a refined edge. With more, their even spacing wastes triangles; with
/// fewer, more vertices are certified.
const MAX_SEGMENTS: usize = 12;

/// The shaders' `BaseVertex`, and then their `BaseVertexExtra`.
pub type BaseVertex = [[f32; 4]; 2];

/// One build of a mesh, in one chart.
pub struct BuildPlan {
    pub domain: Domain,
    pub shape: PolynomialShape,
    pub local: LocalCurve,
    pub fans: Fans,
    pub solver_origin: SolverOrigin,
    pub seeds: SeedTriangulation,
    /// Whether the seeds have rings round the critical points.
    pub has_rings: bool,
    pub method: Method,
    pub depth: u32,
    pub tolerance: f64,
    /// The most segments in a refined edge. At 1, all sheets lie over one triangulation.
    pub max_segments: usize,
    /// Whether an edge may be certified through waypoints.
    pub follows_edges: bool,
    /// What the mesh is to be refined for, beyond the tolerance.
    pub view: Option<ProjectedView>,
    /// The most room that the build may take, if that is not all that the device has.
    pub budget: Option<Capacity>,
    /// Every critical point, for the paper's method only.
    pub paper_points: Option<Box<CriticalPoints>>,
    /// How many critical points the curve has, and how many of them are poles.
    counts: [i32; 2],
    /// The times of the work on the CPU.
    pub steps: Vec<Span>,
}

impl BuildPlan {
    /// The chart is centred on `x_origin`, if that is given.
    pub fn new(
        analysis: &Analysis,
        scene: &Scene,
        view: Option<&MeshView>,
        x_origin: Option<GaussianRational>,
        progress: &Progress,
    ) -> Result<Self> {
        let Meshing { method, grid, depth, tolerance, .. } = scene.meshing;
        let (default_grid, default_depth) =
            if method == Method::Paper { (16, 10) } else { (8, MAX_DEPTH) };
        let curve = &analysis.curve;
        let mut steps = Vec::new();
        let mut start = Instant::now();
        let mut finish =
            |name| steps.push(Span::since(name, std::mem::replace(&mut start, Instant::now())));

        let mut domain = scene.domain.clone().unwrap_or_else(|| fit_domain(curve, scene.shape));
        if scene.shape != Shape::Rectangle {
            domain.span = [domain.span[0].min(domain.span[1]); 2];
        }
        let shape = PolynomialShape::new(&analysis.row_lengths);
        let local =
            LocalCurve::new(curve, &shape, &domain, scene.hole_ratio(), x_origin, progress)?;
        let LocalCurve { chart, bounds, .. } = &local;
        finish("chart");
        let (fans, paper_points) = match method {
            Method::Paper => (Fans::default(), Some(paper_critical_points(curve, &local, &shape)?)),
            _ => (Fans::new(curve, chart, bounds, progress)?, None),
        };
        finish("germs");
        // A depth that is asked for bounds the mesh, so nothing may go past it.
        let is_open = method == Method::Sharp && depth.is_none();
        let view = view.filter(|_| is_open).and_then(|view| view.projected(scene, &local));
        // No height stretches an error in the scene by more than this.
        let view = view.filter(|view| view.tolerance < 8.0 * tolerance);
        // A steep sheet magnifies an error in a round border.
        let error = view.as_ref().map_or(tolerance, |view| view.tolerance.min(tolerance)) / 4.0;
        let mut seeds = SeedTriangulation::new(bounds, grid.unwrap_or(default_grid), &fans, error)?;
        if is_open {
            add_rings(&mut seeds, &local, &fans.placed, tolerance);
        }
        finish("first triangulation");
        let refines = is_open && shape.fits_single_precision() && !needs_aligned_mesh(scene);
        let points = curve.critical_points();
        let poles = points.iter().filter(|point| point.pole_order > 0).count();
        let counts = [points.len() as i32, poles as i32];
        Ok(Self {
            max_segments: if refines { max_segments(&shape) } else { 1 },
            // A followed triangle is taken to hold no critical point.
            follows_edges: is_open && fans.inseparable.is_empty(),
            solver_origin: SolverOrigin::new(&local, &fans.placed),
            view,
            budget: None,
            domain,
            shape,
            local,
            fans,
            seeds,
            has_rings: is_open,
            method,
            depth: depth.unwrap_or(default_depth),
            tolerance,
            paper_points,
            counts,
            steps,
        })
    }

    /// Whether each sheet is refined by itself.
    pub fn refines(&self) -> bool {
        self.max_segments > 1
    }

    /// Leaves all the work to subdivision, which certifies every vertex on every sheet.
    pub fn subdivide_only(&mut self) {
        (self.max_segments, self.follows_edges) = (1, false);
    }

    /// The lowest precision that can hold the seed triangulation, the polynomial and its roots.
    pub fn least_precision(&self) -> Precision {
        let is_cramped = self.fans.nearly_touches_border
            || self.seeds.needs_extended_precision()
            || self.solver_origin.needs_multiprecision;
        match !self.shape.fits_single_precision() || self.method == Method::Sharp && is_cramped {
            true => Precision::Extended,
            false => Precision::Single,
        }
    }

    /// The seeds.
    pub fn base_vertices(&self) -> Vec<BaseVertex> {
        let vertex = |(index, (u, longest_edge)): (usize, (&Complex64, f64))| {
            let [re, im, low_re, low_im] = double_float(*u);
            let (delta, max_edge, exponent) = match self.fans.placed.get(index) {
                Some(fan) => (fan.radius, -fan.spoke_factor(), fan.exponent),
                None => (1.25 * longest_edge, 0.0, 0),
            };
            [[re, im, delta as f32, max_edge], [low_re, low_im, 0.0, -exponent as f32]]
        };
        self.seeds.vertices.iter().zip(self.seeds.longest_edges()).enumerate().map(vertex).collect()
    }

    /// Every sheet of every fan, for the GPU to complete.
    pub fn fan_sheets(&self) -> Vec<FanSheet> {
        let (chart, sheets) = (&self.local.chart, self.shape.sheets());
        self.fans.placed.iter().flat_map(|fan| fan.sheets(chart, sheets)).collect()
    }

    /// The counters at the start: level 0 is the seed triangulation, and other queues are empty.
    pub fn state(&self, tuning: Tuning) -> State {
        let queue = |count: usize| Queue { groups: [workgroups(count), 1, 1], count: count as u32 };
        let mut state = loop_bounds(&self.shape);
        [state.critical_point_count, state.pole_count] = self.counts;
        state.viewport_count = self.view.as_ref().map_or(0, |view| view.viewports as i32);
        [state.finished, state.followed, state.refined_edges, state.refined_lifts] = [queue(0); 4];
        state.draw.indexed.instance_count = 1;
        state.draw.unindexed.instance_count = 1;
        for level in &mut state.levels {
            [level.vertices, level.imprecise, level.triangles] = [queue(0); 3];
        }
        let fans = self.fans.placed.len();
        state.levels[0].first = fans as u32;
        state.levels[0].vertices = queue(self.seeds.vertices.len() - fans);
        state.levels[0].triangles = queue(self.seeds.triangles.len());
        let (solve, widen) = (tuning.solve(&self.shape), tuning.widen(&self.shape));
        let first_solver = if self.shape.fits_single_precision() { solve } else { widen };
        for level in &mut state.levels {
            level.vertices.groups[1] = first_solver.rows();
            level.imprecise.groups[1] = widen.rows();
        }
        state
    }

    /// The shaders' settings, for buffers of that capacity.
    pub fn settings(&self, capacity: Capacity) -> BuildSettings {
        let LocalCurve { chart, bounds, .. } = &self.local;
        let floats = |z| [double_float(z)[0], double_float(z)[1]];
        let on_screen = self.view.as_ref().map_or(f64::INFINITY, |view| view.tolerance);
        BuildSettings {
            fan_count: self.fans.placed.len() as u32,
            seed_edge_count: self.seeds.edges.len() as u32,
            depth: self.depth,
            max_segments: self.max_segments as f32,
            follows_edges: self.follows_edges.into(),
            has_view: self.view.is_some().into(),
            corner: floats(bounds.low),
            width: bounds.width() as f32,
            height: 2.0 * bounds.w_radius as f32,
            zero: floats(-chart.y_origin.to_complex() / chart.y_unit),
            solver_origin: floats(self.solver_origin.w),
            tolerance: self.tolerance as f32,
            root_error: (0.25 * self.tolerance).min(on_screen).clamp(5e-7, 5e-5) as f32,
            roundings: 4.0 * (self.shape.degree() + 2) as f32,
            vertex_capacity: capacity.base_vertices as u32,
            point_capacity: capacity.points as u32,
            work_capacity: capacity.work() as u32,
            ..Zeroable::zeroed()
        }
    }
}

/// Whether the scene shows single sheets of a mesh that is not cut. They are ranked by comparing the
/// lifts of one triangle, so all must lie over one triangulation.
pub fn needs_aligned_mesh(scene: &Scene) -> bool {
    scene.shows_single_sheets() && scene.cut_kind().is_none()
}

/// A state that holds only the bounds of the solver's loops.
pub fn loop_bounds(shape: &PolynomialShape) -> State {
    State {
        sheets: shape.sheets() as i32,
        max_iterations: max_iterations(shape),
        ..State::zeroed()
    }
}

/// The most sweeps of Aberth's method. In multiprecision they must leave room for the certificate
/// within lavapipe's 65,535 loop iterations.
fn max_iterations(shape: &PolynomialShape) -> i32 {
    let (n, terms) = (shape.sheets() as i32, shape.terms() as i32);
    let others = 10 * terms + 16 * n * (n + 2);
    ((64_000 - others) / (n * (n + 4))).clamp(8, 80)
}

/// The most segments in a refined edge. One invocation solves all the points inside a triangle,
/// within lavapipe's 65,535 loop iterations.
fn max_segments(shape: &PolynomialShape) -> usize {
    let per_point = shape.terms() + 6 * (shape.sheets() + 2);
    (100_000 / per_point).isqrt().min(MAX_SEGMENTS)
}

/// What the paper's bound needs: every critical point, in the domain or not, poles first.
fn paper_critical_points(
    curve: &Curve,
    local: &LocalCurve,
    shape: &PolynomialShape,
) -> Result<Box<CriticalPoints>> {
    let LocalCurve { chart, polynomial, .. } = local;
    let mut table = Box::new(CriticalPoints::zeroed());
    let (points, most) = (curve.critical_points(), table.points.len());
    if points.len() > most || shape.terms() > MAX_SINGLE_TERMS {
        let problem = format!(
            "the paper's method takes at most {most} critical points and {MAX_SINGLE_TERMS} terms, \
             and this curve has {} and {}",
            points.len(),
            shape.terms()
        );
        return Err(Error::diagnosed(
            Error::Limit,
            Diagnostic::new(problem, [Remedy::UseSharpMethod]),
        ));
    }
    // Poles too far away for floats are moved in, and make up for it in the leading coefficient.
    const FAR: f64 = 1e7;
    let top = polynomial.rows.last().and_then(|row| row.iter().rfind(|c| c.norm() > 0.0));
    let mut leading = top.map_or(0.0, |c| c.norm());
    for (index, (entry, point)) in table.points.iter_mut().zip(points).enumerate() {
        let u = curve.offset(index, &chart.x_origin, 1e-9 * chart.x_unit) / chart.x_unit;
        let excess = (u.norm() / FAR).max(1.0);
        leading *= excess.powi(point.pole_order as i32);
        *entry =
            [u.re / excess, u.im / excess, point.pole_order as f64, 0.0].map(|part| part as f32);
    }
    table.points[..points.len()].sort_by(|a, b| b[2].total_cmp(&a[2]));
    table.leading = leading as f32;
    Ok(table)
}
