//! Builds a mesh, and builds it again in another chart, by subdivision alone or for a coarser view,
//! until it is whole or nothing more can help.

use std::time::Instant;

use monodrome_base::diagnostic::{Diagnostic, Remedy, Setting};
use monodrome_base::limits::MAX_DEPTH;
use monodrome_math::algebra::GaussianRational;

use super::buffers::BufferId;
use super::capacity::Capacity;
use super::diagnostics::MeshDiagnostics;
use super::fans::apex_count;
use super::gpu_mesh::Mesh;
use super::kernels::OptionalPass;
use super::mesher::Mesher;
use super::plan::BuildPlan;
use super::precision::Precision;
use super::subdivision::{Outcome, vertex_count};
use super::view::MeshView;
use super::{arithmetic, components};
use crate::gpu::Span;
use crate::scene::{Analysis, Method, Scene};
use crate::shaders::mesh::LOST_ROOT;
use crate::{Error, Progress, Result};

impl Mesher {
    /// Meshes the scene's curve to its tolerance, and waits for the GPU. `analysis` must be this scene's.
    pub fn build(
        &mut self,
        analysis: &Analysis,
        scene: &Scene,
        progress: &Progress,
    ) -> Result<Mesh> {
        self.build_from(Precision::Single, analysis, scene, progress)
    }

    /// The scene's `mesh` again, in the same chart, and finer wherever `view` would show the
    /// difference. `None` if `mesh` will do. Where that would need too much memory or precision,
    /// the result is coarser than the view asks, and has a warning.
    pub fn refine(
        &mut self,
        mesh: &Mesh,
        analysis: &Analysis,
        scene: &Scene,
        view: &MeshView,
        progress: &Progress,
    ) -> Result<Option<Mesh>> {
        let mut view = view.clone();
        view.framing.get_or_insert_with(|| mesh.framing());
        let used = Capacity { base_vertices: mesh.base_vertices, points: mesh.point_count };
        let why = "a mesh that is right to the pixel would need too much memory or precision";
        let mut warning = None;
        for attempt in 0..3 {
            let wanted = (attempt < 2).then_some(&view);
            let origin = Some(mesh.chart.x_origin.clone());
            let mut plan = BuildPlan::new(analysis, scene, wanted, origin, progress)?;
            plan.budget = wanted.map(|_| used.budget_for_view(mesh.shape.sheets()));
            if attempt == 0 && plan.view.is_none() && (plan.refines() || mesh.is_aligned()) {
                break;
            }
            let on_screen = plan.view.as_ref().map_or(f64::INFINITY, |view| view.tolerance);
            match self.build_in_chart(plan, Precision::Single, analysis, progress) {
                // Refinement must not open a hole.
                Ok((refined, _)) if attempt < 2 && refined.has_more_holes_than(mesh) => {
                    self.recycle(refined)
                }
                Ok((mut refined, _)) => {
                    refined.warnings = mesh.warnings.iter().cloned().chain(warning).collect();
                    refined.bounds = mesh.bounds.clone();
                    return labelled(refined, analysis, scene, on_screen, progress).map(Some);
                }
                Err(error) if attempt < 2 && error.is(Error::Limit) => {}
                Err(error) => return Err(error),
            }
            view.error *= 16.0;
            warning = Some(Diagnostic::from(match attempt {
                0 => format!("{why}; outlines may be off by {:.0} pixels", 1.5 * view.error),
                _ => format!("{why}; it meets only the tolerance"),
            }));
        }
        Ok(None)
    }

    /// Compiles what other values of the scene's parameters may need, so that no slider does.
    pub(crate) fn prepare(
        &mut self,
        analysis: &Analysis,
        scene: &Scene,
        progress: &Progress,
    ) -> Result<()> {
        let precisions: &[_] = match scene.meshing.method {
            Method::Paper => &[Precision::Single],
            _ => &[Precision::Single, Precision::Extended],
        };
        for &precision in precisions {
            let view = MeshView::new([64; 2]);
            let mut plan = BuildPlan::new(analysis, scene, Some(&view), None, progress)?;
            if plan.method == Method::Sharp {
                self.kernel_cache.optional(
                    OptionalPass::all(&plan.shape),
                    &plan.shape,
                    precision,
                )?;
            }
            // Some drivers compile at the first dispatch.
            plan.depth = 1;
            let last_capacities = self.last_capacities;
            self.run_passes(&plan, precision, &mut Vec::new(), progress)?;
            self.last_capacities = last_capacities;
        }
        Ok(())
    }

    /// Builds in at least that `precision`, and in more where the curve needs it.
    pub(super) fn build_from(
        &mut self,
        precision: Precision,
        analysis: &Analysis,
        scene: &Scene,
        progress: &Progress,
    ) -> Result<Mesh> {
        scene.validate()?;
        let mut build_about = |x_origin| {
            let plan = BuildPlan::new(analysis, scene, None, x_origin, progress)?;
            self.build_in_chart(plan, precision, analysis, progress)
        };
        let (mut mesh, better_origin) = build_about(None)?;
        if better_origin.is_some() {
            match build_about(better_origin) {
                Ok((mut other, _)) => {
                    if other.unresolved < mesh.unresolved {
                        std::mem::swap(&mut mesh, &mut other);
                    }
                    self.recycle(other);
                }
                Err(error) if error.is(Error::Limit) => {}
                Err(error) => return Err(error),
            }
        }
        labelled(mesh, analysis, scene, f64::INFINITY, progress)
    }

    /// The mesh in the plan's chart, and a [better origin](MeshDiagnostics::better_origin) if one
    /// might help.
    fn build_in_chart(
        &mut self,
        mut plan: BuildPlan,
        precision: Precision,
        analysis: &Analysis,
        progress: &Progress,
    ) -> Result<(Mesh, Option<GaussianRational>)> {
        let start = Instant::now();
        let mut passes = Vec::new();
        let mut done = self.run_passes(&plan, precision, &mut passes, progress)?;
        if done.state.flags & LOST_ROOT != 0 && !done.is_too_large {
            plan.subdivide_only();
            done = self.run_passes(&plan, precision, &mut passes, progress)?;
        }
        let Outcome { state, fan_sheets, precision, is_too_large } = done;
        if is_too_large {
            return Err(self.too_large_error(plan, progress).unwrap_or_else(|error| error));
        }
        plan.steps.push(Span::since("record and wait", start));

        let sheets = plan.shape.sheets();
        let (base_vertices, base_triangles) = (vertex_count(&state), state.finished.count as usize);
        let apexes: usize = fan_sheets.chunks(sheets).map(apex_count).sum();
        let mut diagnostics = MeshDiagnostics::new(&plan, &state, &fan_sheets, &analysis.curve);
        let broken = arithmetic::broken_assumptions(&self.gpu);
        if !broken.is_empty() {
            diagnostics.distrust(state.finished.count, self.gpu.name(), &broken);
        }
        let (point_count, waypoints) = (state.point_count as usize, state.waypoint_count as usize);
        let triangle_count = state.draw.indexed.index_count as usize / 3;
        let extended = [BufferId::BaseVertices, BufferId::ExtendedRoots];
        let mesh = Mesh {
            id: Mesh::new_id(),
            curve: analysis.curve.clone(),
            points: self.buffers.take(BufferId::Points),
            indices: self.buffers.take(BufferId::Indices),
            draw: self.buffers.take(BufferId::Draw),
            extended: (precision == Precision::Extended)
                .then(|| extended.map(|id| self.buffers.take(id))),
            components: None,
            cut: None,
            triangles: triangle_count - state.missing_lifts as usize,
            vertices: point_count - (waypoints + plan.fans.placed.len()) * sheets + apexes,
            unresolved: diagnostics.unresolved,
            unresolved_places: diagnostics.unresolved_places,
            warnings: diagnostics.warnings,
            domain: plan.domain,
            chart: plan.local.chart,
            bounds: plan.local.bounds,
            polynomial: plan.local.polynomial,
            shape: plan.shape,
            steps: plan.steps,
            passes,
            base_vertices,
            base_triangles,
            point_count,
            triangle_count,
            waypoints,
        };
        Ok((mesh, diagnostics.better_origin))
    }

    /// Says that a mesh is too large for the device, and finds a setting with which it is not.
    fn too_large_error(&mut self, mut plan: BuildPlan, progress: &Progress) -> Result<Error> {
        let most = self.max_capacity(&plan);
        let (device, triangles) = (self.gpu.name(), 2 * most.points);
        let problem =
            format!("the mesh is too large for {device}, which holds up to {triangles} triangles");
        let refusal =
            |remedies| Ok(Error::diagnosed(Error::Limit, Diagnostic::new(problem, remedies)));
        let asked = plan.tolerance;
        if plan.view.is_some() {
            return refusal(Vec::new());
        }
        if plan.method == Method::Sharp && asked < 1e-2 {
            // The numbers of vertices and of points grow no faster than 1 / tolerance.
            plan.tolerance = (16.0 * asked).clamp(2e-4, 1e-2);
            let coarse = self.run_passes(&plan, Precision::Single, &mut Vec::new(), progress)?;
            if !coarse.is_too_large {
                let share = f64::max(
                    vertex_count(&coarse.state) as f64 / most.base_vertices as f64,
                    f64::from(coarse.state.point_count) / most.points as f64,
                );
                let enough = (plan.tolerance * 1.5 * share).clamp(1.5 * asked, plan.tolerance);
                return refusal(vec![Remedy::UseTolerance(enough)]);
            }
            plan.tolerance = asked;
        }
        // A depth fits if the vertices and the work lists up to it do.
        plan.subdivide_only();
        let levels =
            self.run_passes(&plan, Precision::Single, &mut Vec::new(), progress)?.state.levels;
        let fits = |level: &usize| {
            let (this, next) = (&levels[*level], &levels[level + 1]);
            let work = (this.triangles.count + next.triangles.count) as usize;
            let vertices = (this.first + this.vertices.count + next.vertices.count) as usize;
            next.vertices.count > 0 && vertices.max(work) <= most.base_vertices
        };
        let depth = (0..MAX_DEPTH as usize).take_while(fits).count().max(1);
        refusal(vec![Remedy::UseDepth(depth), Remedy::Decrease(Setting::DomainSize)])
    }
}

/// The mesh with its components and its sheets, as far as the scene needs them. `on_screen` is the error
/// that its view allows, in scene widths.
fn labelled(
    mut mesh: Mesh,
    analysis: &Analysis,
    scene: &Scene,
    on_screen: f64,
    progress: &Progress,
) -> Result<Mesh> {
    if scene.selection.component.is_some() {
        mesh.components = Some(components::label(&mesh, progress)?);
    }
    mesh.cut_for(analysis, scene, on_screen, progress)?;
    Ok(mesh)
}
