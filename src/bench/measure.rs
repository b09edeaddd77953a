//! The timed loops.
//!
//! Measurements that are compared with each other take turns, so that a machine whose speed drifts
//! treats them alike. The first run of each is reported apart, as its warm-up.

use std::collections::BTreeMap;
use std::time::{Duration, Instant};

use monodrome_base::diagnostic::Wording;
use monodrome_math::algebra::GaussianRational;

use super::spread::MIN_RUNS;
use super::trace::{Trace, Track};
use super::{Case, CaseReport, HeadlessRenderer, Measure, Spread, milliseconds, statistics};
use crate::gpu::{Gpu, Span};
use crate::mesh::{Mesh, Mesher};
use crate::render::{Annotations, Frame};
use crate::scene::{Analysis, Number, Scene};
use crate::{Error, Progress, Result};

/// Unless the number of runs is given, a loop has as many as fit in this time.
const LOOP_TIME: Duration = Duration::from_secs(1);
const MAX_RUNS: usize = 200;

/// Measures cases on one device, and keeps a trace of all that it did.
pub struct Bench<'a> {
    gpu: &'a Gpu,
    progress: &'a Progress,
    runs: Option<usize>,
    pub trace: Trace,
    /// For the current case, every run's time, the warm-up first.
    times: BTreeMap<Measure, Vec<Duration>>,
    /// The same for each pass on the GPU.
    passes: BTreeMap<&'static str, Vec<Duration>>,
}

impl<'a> Bench<'a> {
    /// `runs` is the number of timed runs of each measurement; `None` goes by the clock.
    pub fn new(gpu: &'a Gpu, runs: Option<usize>, progress: &'a Progress) -> Self {
        let (times, passes) = Default::default();
        Self { gpu, progress, runs, trace: Trace::new(), times, passes }
    }

    /// Times every step of one case. Its warnings are in `wording`.
    pub fn measure(
        &mut self,
        Case { name, scene, size }: &Case,
        wording: &dyn Wording,
    ) -> Result<CaseReport> {
        let start = Instant::now();
        self.gpu.reset_peak_memory();
        let mut mesher = Mesher::new(self.gpu)?;
        let analysis = self.analyses(scene)?;
        let (mesh, mesh_gpu_bytes) = self.builds(&mut mesher, &analysis, scene)?;
        let peak_gpu_bytes = self.frames(&analysis, &mesh, scene, *size)?;
        let Mesh { triangles, vertices, unresolved, .. } = mesh;
        let settings = settings(scene, &mesh);
        let warnings = mesh.warnings.iter().map(|warning| wording.diagnostic(warning)).collect();
        let compiled = mesher.statistics(&mesh, scene.meshing.method)?;
        let scratch = compiled.iter().map(|(_, statistics)| statistics.scratch_bytes());
        let scratch_gpu_bytes = scratch.max().unwrap_or(0);
        mesher.recycle(mesh);
        self.parameter_changes(&mut mesher, &analysis, scene)?;
        self.trace.add_since(name, start);

        let (times, passes) = (std::mem::take(&mut self.times), std::mem::take(&mut self.passes));
        let warm = |times: &[Duration]| Spread::of(&times[1..]);
        let spread: BTreeMap<_, _> = times.iter().map(|(&what, all)| (what, warm(all))).collect();
        let median = |measure| spread[&measure].median;
        let median_if_any = |measure| spread.get(&measure).map(|found| found.median);
        Ok(CaseReport {
            name: name.clone(),
            settings,
            size: *size,
            sheets: analysis.sheets(),
            triangles,
            vertices,
            unresolved,
            warnings,
            analysis_ms: median(Measure::Analysis),
            mesh_ms: median(Measure::Mesh),
            solver_only_ms: median_if_any(Measure::SolverOnly),
            parameter_change_ms: median_if_any(Measure::ParameterChange),
            frame_ms: median(Measure::Frame),
            frame_p99_ms: spread[&Measure::Frame].p99,
            flat_frame_ms: median(Measure::FlatFrame),
            triangles_per_second: (1e3 * triangles as f64 / median(Measure::Mesh)).round(),
            mesh_gpu_bytes,
            peak_gpu_bytes,
            passes: passes.iter().map(|(&pass, all)| (pass.to_owned(), warm(all).median)).collect(),
            scratch_gpu_bytes,
            statistics: statistics::by_name(compiled),
            warm_up_ms: times.iter().map(|(&what, all)| (what, milliseconds(all[0]))).collect(),
            spread,
        })
    }

    fn analyses(&mut self, scene: &Scene) -> Result<Analysis> {
        self.repeat("Timing the analysis", |bench, _| {
            bench.time(Measure::Analysis, |progress| scene.analyse(progress))
        })
    }

    /// Returns the last mesh, and the most memory that the first build needed.
    fn builds(
        &mut self,
        mesher: &mut Mesher,
        analysis: &Analysis,
        scene: &Scene,
    ) -> Result<(Mesh, u64)> {
        self.repeat("Timing the mesher", |bench, last: Option<(Mesh, u64)>| {
            let (old, peak) = last.unzip();
            old.into_iter().for_each(|old| mesher.recycle(old));
            // A curve remembers its germs, and `mesh_ms` may reuse nothing but allocations.
            let analysis = if peak.is_some() { &scene.analyse(bench.progress)? } else { analysis };
            mesher.set_timed(false);
            let mesh =
                bench.time(Measure::Mesh, |progress| mesher.build(analysis, scene, progress))?;
            bench.trace.extend(Track::Cpu, &mesh.steps);
            let peak = peak.unwrap_or(bench.gpu.memory().peak_bytes);
            let start = Instant::now();
            match mesher.time_solver_only(&mesh) {
                Err(error) if error.is(Error::Limit) => {}
                solving => bench.add(Measure::SolverOnly, start, solving?),
            }
            // Timestamps take time themselves, so the passes are timed in a build of their own.
            mesher.recycle(mesh);
            mesher.set_timed(true);
            let start = Instant::now();
            let mesh = mesher.build(analysis, scene, bench.progress)?;
            bench.trace.add_since("timed passes", start);
            bench.add_passes(&mesh.passes);
            bench.trace.extend(Track::Cpu, &mesh.steps);
            Ok((mesh, peak))
        })
    }

    /// Returns the most memory in use so far.
    fn frames(
        &mut self,
        analysis: &Analysis,
        mesh: &Mesh,
        scene: &Scene,
        size: [u32; 2],
    ) -> Result<u64> {
        let annotations = Annotations::new(analysis, mesh, scene, self.progress)?;
        let frame = Frame { has_effects: false, ..Frame::new(mesh, scene, &annotations, size) };
        let flat = Frame { one_colour: true, ..frame.clone() };
        let mut renderer = HeadlessRenderer::new(self.gpu)?;
        self.repeat("Timing frames", |bench, _| {
            let passes = bench.time(Measure::Frame, |_| renderer.draw(&frame))?;
            bench.add_passes(passes);
            let passes = bench.time(Measure::FlatFrame, |_| renderer.draw(&flat))?;
            bench.trace.extend(Track::Gpu, passes);
            Ok(bench.gpu.memory().peak_bytes)
        })
    }

    /// Moves the first parameter that can slide by thousandths, as a slider would.
    fn parameter_changes(
        &mut self,
        mesher: &mut Mesher,
        analysis: &Analysis,
        scene: &Scene,
    ) -> Result<()> {
        let sliding = analysis.equation.parameters().iter().find(|parameter| !parameter.whole);
        let Some(parameter) = sliding else { return Ok(()) };
        let origin: &GaussianRational =
            &scene.parameters.get(&parameter.name).unwrap_or(&parameter.default).0;
        let mut moved = scene.clone();
        mesher.set_timed(false);
        let change = |bench: &mut Self, last: Option<u32>| {
            let step = last.unwrap_or(0) % 50 + 1;
            let offset = Number::rounded((f64::from(step) / 1e3).into(), 1e-3);
            moved.set(&parameter.name, Number(origin + &offset.0));
            let mesh = bench.time(Measure::ParameterChange, |progress| {
                mesher.build(&moved.analyse(progress)?, &moved, progress)
            })?;
            bench.trace.extend(Track::Cpu, &mesh.steps);
            mesher.recycle(mesh);
            Ok(step)
        };
        self.repeat("Timing a parameter's change", change).map(drop)
    }

    /// Calls `run` once to warm up and then for each timed run, passing on what it last returned.
    fn repeat<T>(
        &mut self,
        step: &'static str,
        mut run: impl FnMut(&mut Self, Option<T>) -> Result<T>,
    ) -> Result<T> {
        self.progress.report("Warming up", 0, 1)?;
        let mut last = run(self, None)?;
        let start = Instant::now();
        for done in 0.. {
            let affordable = done as f64 * LOOP_TIME.div_duration_f64(start.elapsed());
            let total = self.runs.unwrap_or((affordable as usize).clamp(MIN_RUNS, MAX_RUNS));
            if done >= total {
                break;
            }
            self.progress.report(step, done, total)?;
            last = run(self, Some(last))?;
        }
        Ok(last)
    }

    fn time<T>(
        &mut self,
        measure: Measure,
        work: impl FnOnce(&Progress) -> Result<T>,
    ) -> Result<T> {
        let start = Instant::now();
        let result = work(self.progress)?;
        self.add(measure, start, start.elapsed());
        Ok(result)
    }

    fn add(&mut self, measure: Measure, start: Instant, time: Duration) {
        let times = self.times.entry(measure).or_default();
        let warm_up = if times.is_empty() { " (warm-up)" } else { "" };
        self.trace.add_since(format!("{}{warm_up}", measure.name()), start);
        times.push(time);
    }

    /// Notes one run's passes. Only the innermost are summed, so that nothing counts twice.
    fn add_passes(&mut self, spans: &[Span]) {
        self.trace.extend(Track::Gpu, spans);
        let mut sums = BTreeMap::<_, Duration>::new();
        for (index, span) in spans.iter().enumerate() {
            if spans.get(index + 1).is_none_or(|next| next.depth <= span.depth) {
                *sums.entry(span.name).or_default() += span.duration;
            }
        }
        sums.into_iter().for_each(|(name, sum)| self.passes.entry(name).or_default().push(sum));
    }
}

/// What decides the mesh, in words.
fn settings(scene: &Scene, mesh: &Mesh) -> String {
    let (meshing, [width, height]) = (&scene.meshing, mesh.domain.span);
    let given = |name, value: Option<u32>| value.map_or(String::new(), |n| format!(", {name} {n}"));
    format!(
        "{} = 0, span {width} by {height} round {}, method {}, tolerance {:e}{}{}",
        mesh.curve.polynomial(),
        mesh.domain.center,
        meshing.method,
        meshing.tolerance,
        given("grid", meshing.grid),
        given("depth", meshing.depth),
    )
}
