//! What a mesh leaves unresolved: how much, where, why, and what would help.

use monodrome_base::diagnostic::{Diagnostic, Remedy, Setting};
use monodrome_math::algebra::GaussianRational;
use monodrome_math::curve::Curve;
use num_complex::Complex64;

use super::local_curve::LocalCurve;
use super::plan::BuildPlan;
use crate::scene::Method;
use crate::shaders::mesh::{
    FanSheet, LACKED_DEPTH, LACKED_PRECISION, MISSED_TOLERANCE, State, UNRESOLVED_GRID,
};

/// The cells along each side of the GPU's map of unresolved triangles.
const CELLS: usize = UNRESOLVED_GRID as usize;

/// The most places that a warning lists.
const MAX_LISTED: usize = 4;

const DEEPER: Remedy = Remedy::Increase(Setting::Depth);

/// Where a mesh falls short. The first three fields become the [`Mesh`](super::Mesh)'s.
#[derive(Default)]
pub struct MeshDiagnostics {
    pub unresolved: u32,
    pub unresolved_places: Vec<Complex64>,
    pub warnings: Vec<Diagnostic>,
    /// The x at which critical points could not be told apart, or else the only one at which
    /// precision ran out. Floats are densest near the origin, so a chart centred there may resolve it.
    pub better_origin: Option<GaussianRational>,
}

impl MeshDiagnostics {
    /// Judges a finished build by what the GPU has copied back.
    pub fn new(plan: &BuildPlan, state: &State, fan_sheets: &[FanSheet], curve: &Curve) -> Self {
        let (local, depth) = (&plan.local, plan.depth);
        let mut diagnostics = Self::default();
        if state.unresolved > 0 {
            let why = if plan.method == Method::Paper {
                let why = "the paper's method leaves a hole over each critical point";
                Diagnostic::new(why, [DEEPER, Remedy::UseSharpMethod])
            } else if state.flags & (LACKED_DEPTH | LACKED_PRECISION) == LACKED_DEPTH {
                Diagnostic::new(format!("subdivision stopped at depth {depth}"), [DEEPER])
            } else {
                let why = "the sheets are closer there, or differ more in size, than the GPU's widest \
                 arithmetic can tell";
                Diagnostic::new(why, [Remedy::ZoomIn])
            };
            let places = hole_positions(state, local, curve);
            diagnostics.add(
                state.unresolved,
                "base triangle# could not be certified",
                &places,
                why,
                local,
            );
        }
        let inseparable = &plan.fans.inseparable;
        let why =
            Diagnostic::new("they are too close together for so wide a domain", [Remedy::ZoomIn]);
        diagnostics.add(
            inseparable.len() as u32,
            "critical point# could not be told apart",
            inseparable,
            why,
            local,
        );

        let fans = plan.fans.placed.iter().zip(fan_sheets.chunks(plan.shape.sheets()));
        let wrong: Vec<_> =
            fans.filter(|(fan, found)| !fan.matches_germ(found)).map(|(fan, _)| fan.u).collect();
        let why = Diagnostic::new(
            "the mesh does not have the curve's cycles there",
            [DEEPER, Remedy::Decrease(Setting::DomainSize)],
        );
        diagnostics.add(
            wrong.len() as u32,
            "critical point# could not be closed",
            &wrong,
            why,
            local,
        );

        let is_imprecise = state.flags & LACKED_PRECISION != 0;
        let lost = wrong.first().filter(|_| is_imprecise);
        let is_only_failure = |u: &&Complex64| {
            let is_near = |place: &Complex64| (place - *u).norm() < u.norm() / 4.0;
            diagnostics.unresolved_places.iter().all(is_near)
        };
        let lost = lost.filter(is_only_failure).map(|u| local.chart.exact_x(*u));
        diagnostics.better_origin = plan.fans.inseparable_at.clone().or(lost);

        if state.flags & MISSED_TOLERANCE != 0 {
            let problem = format!(
                "subdivision stopped at depth {depth}, before the tolerance was met everywhere"
            );
            diagnostics.warnings.push(Diagnostic::new(problem, [DEEPER]));
        }
        if let far @ 1.. = plan.local.hidden_sheets {
            let all = plan.shape.sheets();
            diagnostics.warnings.push(format!(
                "this deep view shows the {} sheets that meet here; {far} of the {all} are out of sight",
                all - far
            ).into());
        }
        diagnostics
    }

    /// Counts all the `finished` triangles as unresolved, because the `device` has `broken` those
    /// assumptions of the certificate.
    pub fn distrust(&mut self, finished: u32, device: &str, broken: &[&str]) {
        self.unresolved += finished.max(1);
        self.better_origin = None;
        let problem = format!(
            "unresolved: nothing is certified, because {device} fails the check of its arithmetic \
             ({}); try another device or a newer driver",
            broken.join(", ")
        );
        self.warnings.insert(0, problem.into());
    }

    /// Adds `count` to the unresolved, with a warning. In `what`, `#` stands for a plural's ending.
    fn add(
        &mut self,
        count: u32,
        what: &str,
        places: &[Complex64],
        why: Diagnostic,
        local: &LocalCurve,
    ) {
        if count == 0 {
            return;
        }
        self.unresolved += count;
        let what = what.replace('#', if count == 1 { "" } else { "s" });
        let mut names = Vec::new();
        for &u in places {
            if !self.unresolved_places.iter().any(|known| (known - u).norm() < 1e-6) {
                self.unresolved_places.push(u);
            }
            let name = describe_x(u, local);
            if !names.contains(&name) {
                names.push(name);
            }
        }
        let more = names.len().saturating_sub(MAX_LISTED);
        names.truncate(MAX_LISTED);
        let rest = if more > 0 { format!(" and {more} more") } else { String::new() };
        let context = format!("unresolved: {count} {what} near x = {}{rest}: ", names.join(", "));
        self.warnings.push(why.prefixed(&context));
    }
}

/// x at `u`, to about a thousandth of the domain.
fn describe_x(u: Complex64, LocalCurve { chart, bounds, .. }: &LocalCurve) -> String {
    let step = 1e-3 * bounds.width() * chart.x_unit;
    let x = super::domain::round_to_decimal(&chart.exact_x(u), step.log10().floor() as i32);
    crate::scene::Number(x).to_string()
}

/// A u for each marked cell: a critical point beside it, or else its middle. Neighbouring cells
/// share one.
fn hole_positions(
    state: &State,
    LocalCurve { chart, bounds, .. }: &LocalCurve,
    curve: &Curve,
) -> Vec<Complex64> {
    let side = bounds.width() / CELLS as f64;
    let unit = chart.x_unit;
    let criticals = 0..curve.critical_points().len();
    let criticals: Vec<_> =
        criticals.map(|k| curve.offset(k, &chart.x_origin, 1e-6 * unit) / unit).collect();
    let is_marked = |cell: &usize| state.unresolved_cells[cell / 32] >> (cell % 32) & 1 != 0;
    let mut places: Vec<Complex64> = Vec::new();
    for cell in (0..CELLS * CELLS).filter(is_marked) {
        let middle = bounds.low
            + Complex64::new((cell % CELLS) as f64 + 0.5, (cell / CELLS) as f64 + 0.5) * side;
        let distance = |u: &Complex64| (u - middle).norm_sqr().sqrt() / side;
        let nearest = criticals.iter().min_by(|a, b| distance(a).total_cmp(&distance(b)));
        match nearest.filter(|u| distance(u) < 2.0) {
            Some(u) if !places.contains(u) => places.push(*u),
            None if places.iter().all(|u| distance(u) > 4.0) => places.push(middle),
            _ => {}
        }
    }
    places
}
