//! Runs the passes of one plan, and runs them again in larger buffers after an overflow.

use monodrome_base::diagnostic::{Diagnostic, Remedy, Setting};

use super::buffers::{BufferId, Uploads};
use super::capacity::{Capacity, INDEX_BYTES_PER_POINT};
use super::kernels::{Kernels, OptionalPass};
use super::mesher::Mesher;
use super::passes::MeshPasses;
use super::plan::BuildPlan;
use super::precision::Precision;
use crate::gpu::Span;
use crate::gpu::prelude::*;
use crate::scene::Method;
use crate::shaders::mesh::{FanSheet, Level, State, stride};
use crate::{Error, Progress, Result};

/// The levels in a submission. Between submissions the host looks at the counters. The first
/// finishes most meshes, since the seeds have rings.
const BATCH_LEVELS: u32 = 4;
/// The levels in the first submission of a build with a depth, whose seeds have no rings.
const RINGLESS_BATCH_LEVELS: u32 = 10;

/// Where a run of levels begins.
struct RunStart {
    uploads: Uploads,
    capacity: Capacity,
    precision: Precision,
    /// The level at which single precision ran out, if this continues such a run.
    resumed: Option<u32>,
}

/// A subdivision that ran to its end, to an overflow, or to the end of its precision.
struct Subdivision {
    state: State,
    kernels: Kernels,
    precision: Precision,
    /// Whether the assembly has followed it, in the same submission.
    is_assembled: bool,
}

impl Subdivision {
    /// The level at which single precision ran out, if it did.
    fn halted_at(&self) -> Option<u32> {
        let level = self.state.levels.iter().position(|level| level.imprecise.count > 0)?;
        (self.precision == Precision::Single && self.state.overflowed == 0).then_some(level as u32)
    }
}

/// What the passes have left in the buffers.
pub struct Outcome {
    pub state: State,
    /// The fans as found.
    pub fan_sheets: Vec<FanSheet>,
    pub precision: Precision,
    /// Whether the mesh is too large for the device, and so unfinished.
    pub is_too_large: bool,
}

impl Mesher {
    /// Runs every pass, in at least that `precision`.
    pub(super) fn run_passes(
        &mut self,
        plan: &BuildPlan,
        precision: Precision,
        spans: &mut Vec<Span>,
        progress: &Progress,
    ) -> Result<Outcome> {
        let (sheets, seeds) = (plan.shape.sheets(), plan.seeds.vertices.len());
        let precision = precision.max(plan.least_precision());
        // Their scratch memory is known only once the pipelines are compiled.
        self.kernel_cache.kernels(&plan.shape, plan.method, precision)?;
        if 2 * seeds > self.max_capacity(plan).base_vertices {
            let problem = "the first grid is too fine for this device";
            let refusal = Diagnostic::new(problem, [Remedy::Decrease(Setting::Grid)]);
            return Err(Error::diagnosed(Error::Limit, refusal));
        }
        let (key, kind) =
            ((sheets, plan.tolerance, plan.refines()), usize::from(plan.view.is_some()));
        let last = self.last_capacities[kind].filter(|last| last.0 == key).map(|last| last.1);
        let mut capacity = self.overrides.first.or(last).unwrap_or_else(|| expected_capacity(plan));
        capacity.base_vertices = capacity.base_vertices.max(2 * seeds);
        loop {
            capacity = capacity.within(self.max_capacity(plan), sheets);
            let done = self.subdivide_once(plan, precision, capacity, spans, progress)?;
            let (precision, has_overflowed) = (done.precision, done.state.overflowed != 0);
            let has_room = !has_overflowed && needed_points(plan, &done.state) <= capacity.points;
            if has_room && !done.is_assembled {
                self.assemble(plan, done, capacity, spans)?;
            }
            let state: State = self.buffers.read(0, 1)[0];
            // A change of precision may have compiled more pipelines.
            let (most, points) = (self.max_capacity(plan), needed_points(plan, &state));
            let fits = !has_overflowed && points <= capacity.points;
            let is_too_large = match has_overflowed {
                true => capacity.base_vertices >= most.base_vertices,
                false => !fits && points > most.points,
            };
            if fits || is_too_large {
                self.last_capacities[kind] = fits.then(|| (key, trimmed(capacity, &state, points)));
                let count = if fits { sheets * plan.fans.placed.len() } else { 0 };
                let fan_sheets = self.buffers.read(size_of::<State>(), count);
                return Ok(Outcome { state, fan_sheets, precision, is_too_large });
            }
            self.overflows += 1;
            if has_overflowed {
                let growth = if capacity.base_vertices < 1 << 16 { 4 } else { 2 };
                capacity.points += (growth - 1) * capacity.base_vertices * sheets;
                capacity.base_vertices *= growth;
            } else {
                capacity.points = points + points / 8;
            }
        }
    }

    pub(super) fn max_capacity(&self, plan: &BuildPlan) -> Capacity {
        let sheets = plan.shape.sheets();
        let (limits, scratch_bytes) = (self.gpu.limits(), self.kernel_cache.scratch_bytes);
        let device = Capacity::of_device(limits, sheets, scratch_bytes);
        let most = self.overrides.max.unwrap_or(device);
        plan.budget.map_or(most, |budget| budget.within(most, sheets))
    }

    /// Runs all levels in buffers of one size. Where single precision runs out, it goes on from
    /// there in extended precision.
    fn subdivide_once(
        &mut self,
        plan: &BuildPlan,
        precision: Precision,
        capacity: Capacity,
        spans: &mut Vec<Span>,
        progress: &Progress,
    ) -> Result<Subdivision> {
        let uploads = self.buffers.load(plan, capacity, precision, self.kernel_cache.tuning)?;
        let start = RunStart { uploads, capacity, precision, resumed: None };
        let done = self.run_levels(plan, start, spans, progress)?;
        let Some(level) = done.halted_at() else { return Ok(done) };
        let Level { first, vertices, .. } = done.state.levels[level as usize];
        let uploads =
            self.buffers.extend_precision(plan, capacity, (first + vertices.count) as usize)?;
        let start =
            RunStart { uploads, capacity, precision: Precision::Extended, resumed: Some(level) };
        self.run_levels(plan, start, spans, progress)
    }

    /// The levels from `start` on, unless the GPU stops early.
    fn run_levels(
        &mut self,
        plan: &BuildPlan,
        RunStart { uploads, capacity, precision, resumed }: RunStart,
        spans: &mut Vec<Span>,
        progress: &Progress,
    ) -> Result<Subdivision> {
        self.check_arithmetic(Precision::Single)?;
        self.check_arithmetic(precision)?;
        let mut kernels = self.kernel_cache.kernels(&plan.shape, plan.method, precision)?;
        let (limit, sheets) = (self.overrides.work_limit, plan.shape.sheets());
        let is_light = limit.covers(&plan.shape, precision, plan.seeds.vertices.len(), capacity);
        // Most small meshes are finished by the first submission, so that holds the assembly too.
        let mut assembles = is_light
            && precision == Precision::Single
            && plan.refines()
            && limit.covers_assembly(&plan.shape, capacity);
        let mut optional = Vec::from_iter(plan.view.as_ref().map(|_| OptionalPass::View));
        if assembles {
            optional.extend(OptionalPass::ASSEMBLY);
            let index_bytes = INDEX_BYTES_PER_POINT * capacity.points;
            self.reserve_for_assembly(index_bytes, 3 * capacity.base_vertices * sheets)?;
        }
        kernels.optional = self.kernel_cache.optional(&optional, &plan.shape, precision)?;
        let kernels = &kernels;
        self.precompile(plan, kernels)?;
        let (buffers, layout) = (&self.buffers, &self.kernel_cache.layout);
        let passes =
            MeshPasses { plan, kernels, buffers, layout, bindings: &buffers.bind(layout)? };
        let batch = if is_light { BATCH_LEVELS } else { 1 };
        let (mut uploads, mut next) = (Some(uploads), resumed.unwrap_or(0));
        loop {
            let likely_last = plan.depth.min(next + 2 * BATCH_LEVELS);
            progress.report("Meshing", next as usize, likely_last as usize + 1)?;
            let is_ringless = next == 0 && is_light && !plan.has_rings;
            let count = if is_ringless { RINGLESS_BATCH_LEVELS } else { batch };
            let levels = next..(next + count).min(plan.depth + 1);
            next = levels.end;
            if is_light || uploads.is_some() {
                self.commands.run(|recorder| {
                    if let Some(uploads) = uploads.take() {
                        passes.upload(recorder, &uploads);
                    }
                    let whole = if is_light { levels.clone() } else { 0..0 };
                    match assembles {
                        true => passes.subdivide_and_assemble(recorder, whole),
                        false => passes.subdivide(recorder, whole, resumed),
                    }
                })?;
                spans.extend(self.commands.spans());
            }
            if !is_light {
                let commands = &mut self.commands;
                spans.extend(passes.subdivide_in_slices(commands, levels.start, resumed, limit)?);
            }
            let state = buffers.read::<State>(0, 1)[0];
            let is_assembled = std::mem::take(&mut assembles);
            let done = Subdivision { state, kernels: kernels.clone(), precision, is_assembled };
            let is_finished = state.levels[next as usize].vertices.count == 0;
            if is_finished || state.overflowed != 0 || done.halted_at().is_some() {
                return Ok(done);
            }
        }
    }

    fn reserve_for_assembly(&mut self, index_bytes: usize, lifted_edges: usize) -> Result<()> {
        self.buffers.reserve(BufferId::Indices, index_bytes)?;
        self.buffers.reserve(BufferId::LiftedEdges, stride::LIFTED_EDGES * lifted_edges).map(drop)
    }

    /// Writes the index buffer, closes the fans and refines the sheets.
    fn assemble(
        &mut self,
        plan: &BuildPlan,
        Subdivision { state, mut kernels, precision, .. }: Subdivision,
        capacity: Capacity,
        spans: &mut Vec<Span>,
    ) -> Result<()> {
        let (sheets, refined_edges) = (plan.shape.sheets(), state.refined_edges.count as usize);
        let index_bytes = match plan.refines() {
            true => INDEX_BYTES_PER_POINT * capacity.points,
            false => stride::INDICES * index_entries(plan, &state),
        };
        let lifted_edges = self.buffers.size(BufferId::LiftedEdges) / stride::LIFTED_EDGES;
        self.reserve_for_assembly(index_bytes, lifted_edges.max(sheets * refined_edges))?;
        let mut optional = Vec::from_iter(can_follow(plan, &state).then_some(OptionalPass::Follow));
        if refined_edges > 0 {
            optional.extend([OptionalPass::RefineEdges, OptionalPass::RefineTriangles]);
        }
        kernels.optional = self.kernel_cache.optional(&optional, &plan.shape, precision)?;
        let (buffers, layout) = (&self.buffers, &self.kernel_cache.layout);
        let passes = MeshPasses {
            plan,
            kernels: &kernels,
            buffers,
            layout,
            bindings: &buffers.bind(layout)?,
        };
        spans.extend(passes.assemble(&mut self.commands, self.overrides.work_limit)?);
        Ok(())
    }
}

/// The base vertices so far.
pub fn vertex_count(state: &State) -> usize {
    let ends = state.levels.iter().map(|level| level.first + level.vertices.count);
    ends.max().unwrap_or(0) as usize
}

/// Whether any edge may be followed. Overlapped edges have no waypoint, and come with refinement.
fn can_follow(plan: &BuildPlan, state: &State) -> bool {
    plan.refines() || state.waypoint_count > 0
}

/// The entries that the index buffer needs, as far as is known: the triangles, and the queues of
/// `lift_queues.glsl` if edges are followed or refined.
fn index_entries(plan: &BuildPlan, state: &State) -> usize {
    let lifts = plan.shape.sheets() * state.finished.count as usize;
    let has_queues = can_follow(plan, state);
    lifts.max(state.draw.indexed.index_count as usize / 3) + if has_queues { lifts } else { 0 }
}

/// The capacity for points that holds them, and those entries at two for each.
fn needed_points(plan: &BuildPlan, state: &State) -> usize {
    (state.point_count as usize).max(index_entries(plan, state).div_ceil(2))
}

/// Room enough for most curves, at a first build.
fn expected_capacity(plan: &BuildPlan) -> Capacity {
    let sheets = plan.shape.sheets();
    if plan.method == Method::Paper {
        return Capacity::unrefined(1 << 15, sheets);
    }
    let on_screen = if plan.view.is_some() { 1 << 15 } else { 0 };
    let fibres = ((1.0 / plan.tolerance) as usize).max(on_screen).max(8192);
    let base_vertices = if plan.refines() { (fibres / 16).max(8192) } else { 2 * fibres };
    // Round a pole the certified radius is about the distance over the number of sheets.
    let poles = plan.fans.placed.iter().filter(|fan| fan.is_pole(sheets)).count();
    let base_vertices = base_vertices + (48 * poles * sheets * sheets).min((1 << 20) / sheets);
    Capacity { base_vertices, points: fibres * sheets }
}

/// The capacity for the next build: this one, or less if it was large and mostly empty.
fn trimmed(capacity: Capacity, state: &State, points: usize) -> Capacity {
    let work =
        state.levels.windows(2).map(|pair| pair[0].triangles.count + pair[1].triangles.count);
    let vertices = vertex_count(state).max(work.max().unwrap_or(0) as usize * 2 / 3);
    let trim = |room: usize, used: usize, least: usize| match room > (2 * used).max(least) {
        true => (used * 5 / 4).max(least),
        false => room,
    };
    Capacity {
        base_vertices: trim(capacity.base_vertices, vertices, 1 << 15),
        points: trim(capacity.points, points, 1 << 17),
    }
}
