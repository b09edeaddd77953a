//! From a scene to a [`MeshedScene`].
//!
//! Each request redoes only the steps whose inputs changed. Where a step has been slow, a draft is
//! sent ahead of it: a coarse mesh before the fine one, and that before its annotations and its
//! refinement for the view. A request ends in a finished build or a failure, unless it is cancelled.

use std::sync::Arc;
use std::time::{Duration, Instant};

use super::prewarm::{PipelineSet, ShaderPrewarmer};
use super::worker::{self, Waker, Worker};
use crate::app::common::meshed::{MeshedScene, same_curve, same_equation, same_mesh};
use crate::app::common::picture::PictureSpec;
use crate::gpu::Gpu;
use crate::mesh::{Mesh, Mesher};
use crate::render::{Annotations, Pipelines};
use crate::scene::{Analysis, Meshing, Method};
use crate::{Error, Result, Scene};

/// A step that takes longer than this is preceded by a draft.
pub const SLOW: Duration = Duration::from_millis(80);
const COARSE_TOLERANCE: f64 = 8e-3;
const COARSE_DEPTH: u32 = 6;

/// The thread that builds.
pub type BuildWorker = Worker<BuildRequest, BuildUpdate>;
type Responder<'a> = worker::Responder<'a, BuildRequest, BuildUpdate>;

/// A scene to build.
#[derive(Clone)]
pub struct BuildRequest {
    pub scene: Scene,
    pub mode: BuildMode,
    /// The size of the picture to refine for, once the window has one.
    pub view_size: Option<[u32; 2]>,
    /// Tells it from every other request.
    pub id: u64,
}

/// What a build may reuse from the one before.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum BuildMode {
    /// Reuses all that is still valid.
    Normal,
    /// Keeps the domain and the framing as they are, so that only the surface moves.
    KeepFraming,
    /// Builds the mesh exactly once, even if it has not changed: for a capture.
    Forced,
}

/// What a build sends as it goes.
pub enum BuildUpdate {
    /// The scene's equation is a curve.
    Analysed(Box<Scene>, Arc<Analysis>),
    /// A draft, or the finished build.
    Built(Arc<MeshedScene>),
    /// With the request's id.
    Failed(u64, Error),
}

/// Starts the thread, for one device.
pub fn spawn(
    gpu: &Gpu,
    pipelines: &Pipelines,
    prewarmer: &Arc<ShaderPrewarmer>,
    waker: &Waker,
) -> Result<BuildWorker> {
    let mut builder = Builder {
        pipelines: pipelines.clone(),
        mesher: Mesher::new(gpu)?,
        prewarmer: gpu.compiles_at_first_use().then(|| prewarmer.clone()),
        prewarmed: None,
        compiled: Vec::new(),
        analysed: None,
        last: None,
        in_use: Vec::new(),
        meshing_time: Duration::ZERO,
        annotating_time: Duration::ZERO,
        refining_time: Duration::ZERO,
    };
    Worker::spawn("build", waker, move |request: BuildRequest, responder| {
        let id = request.id;
        match worker::catch_panic(|| builder.build(request, responder)) {
            Ok(()) | Err(Error::Cancelled) => {}
            Err(error) => responder.respond(BuildUpdate::Failed(id, error)),
        }
    })
}

/// What tells one set of pipelines from another. The last is the lengths of the curve's rows.
type PipelineKey = (PipelineSet, Method, Vec<usize>);

/// The mesher, and whatever of the last build the next may reuse.
struct Builder {
    pipelines: Pipelines,
    mesher: Mesher,
    prewarmer: Option<Arc<ShaderPrewarmer>>,
    /// What the prewarmer was last given.
    prewarmed: Option<PipelineKey>,
    compiled: Vec<PipelineKey>,
    analysed: Option<(Scene, Arc<Analysis>)>,
    /// The last build that was sent.
    last: Option<MeshedScene>,
    /// Meshes whose memory can be used again once the presenter has let go of them.
    in_use: Vec<Arc<Mesh>>,
    meshing_time: Duration,
    annotating_time: Duration,
    refining_time: Duration,
}

impl Builder {
    fn build(
        &mut self,
        BuildRequest { mut scene, mode, view_size, .. }: BuildRequest,
        responder: &Responder,
    ) -> Result<()> {
        let analysis = self.analyse(&mut scene, responder)?;
        let last = self.last.clone().filter(|last| same_equation(&last.scene, &scene));
        let mut framing = None;
        if let Some(last) = last.as_ref().filter(|_| mode == BuildMode::KeepFraming) {
            scene.domain.get_or_insert_with(|| last.mesh.domain.clone());
            framing = last.framing.clone().or_else(|| Some(Arc::new(last.mesh.framing())));
        }
        let is_forced = mode == BuildMode::Forced;
        if let Some(last) = last
            .as_ref()
            .filter(|last| !is_forced && !last.is_draft && same_mesh(&last.scene, &scene))
        {
            let annotations = match last.scene.paths == scene.paths {
                true => last.annotations.clone(),
                false => Arc::new(last.annotations.with_paths(
                    &last.mesh,
                    &scene,
                    &responder.progress,
                )?),
            };
            let built = MeshedScene { scene, annotations, framing, ..last.clone() };
            return self.finish(built, mode, view_size, responder);
        }
        let is_new = last.is_none();
        drop(last);
        let mut coarse = scene.clone();
        coarse.meshing = coarser(scene.meshing).unwrap_or(scene.meshing);
        self.compile(PipelineSet::Scene, &analysis, &coarse, responder)?;

        let plain = Arc::new(Annotations::plain(&analysis));
        let draft = |(mesh, meshing_time)| MeshedScene {
            scene: scene.clone(),
            analysis: analysis.clone(),
            mesh,
            view_size: None,
            refined: None,
            annotations: plain.clone(),
            framing: framing.clone(),
            is_draft: true,
            meshing_time,
        };
        if coarse.meshing != scene.meshing && !is_forced && (is_new || self.meshing_time > SLOW) {
            let mut built = draft(self.mesh(&analysis, &coarse, responder)?);
            if !is_new && self.annotating_time <= SLOW {
                self.annotate(&mut built, responder)?;
            }
            self.send(built, responder)?;
        }
        let started = Instant::now();
        let meshed = self.mesh(&analysis, &scene, responder);
        // A build that is cancelled would have taken at least as long.
        let least = if meshed.is_ok() { Duration::ZERO } else { self.meshing_time };
        self.meshing_time = started.elapsed().max(least);
        let mut built = draft(meshed?);
        if is_new || self.annotating_time > SLOW {
            self.send(built.clone(), responder)?;
        }
        self.annotate(&mut built, responder)?;
        built.is_draft = false;
        if view_size.is_some() && (is_new || self.refining_time > SLOW) {
            self.send(built.clone(), responder)?;
        }
        self.finish(built, mode, view_size, responder)
    }

    /// Refines a finished build for a picture of that size, and sends it.
    fn finish(
        &mut self,
        mut built: MeshedScene,
        mode: BuildMode,
        view_size: Option<[u32; 2]>,
        responder: &Responder,
    ) -> Result<()> {
        let (analysis, scene) = (built.analysis.clone(), built.scene.clone());
        if let Some(size) = view_size {
            self.recycle();
            let (started, view) = (Instant::now(), built.view(size));
            let refined =
                self.mesher.refine(&built.mesh, &analysis, &scene, &view, &responder.progress)?;
            (built.refined, built.view_size) = (refined.map(Arc::new), view_size);
            self.in_use.extend(built.refined.clone());
            self.refining_time = started.elapsed();
        }
        self.send(built, responder)?;
        if mode == BuildMode::Normal && !scene.parameters.is_empty() {
            // The scene is built. What fails here is reported if a slider ever needs it.
            _ = self.compile(PipelineSet::Parameters, &analysis, &scene, responder);
        }
        Ok(())
    }

    /// Makes `set` ready, once for each kind of curve.
    fn compile(
        &mut self,
        set: PipelineSet,
        analysis: &Arc<Analysis>,
        scene: &Scene,
        responder: &Responder,
    ) -> Result<()> {
        let key = (set, scene.meshing.method, analysis.row_lengths.clone());
        if !self.compiled.contains(&key) {
            if let Some(prewarmer) = &self.prewarmer {
                if self.prewarmed.replace(key.clone()).as_ref() != Some(&key) {
                    prewarmer.start(set, analysis, scene);
                }
                prewarmer.wait(set, &responder.progress)?;
            }
            if set == PipelineSet::Parameters {
                self.mesher.prepare(analysis, scene, &responder.progress)?;
            }
            self.compiled.push(key);
        }
        Ok(())
    }

    fn analyse(&mut self, scene: &mut Scene, responder: &Responder) -> Result<Arc<Analysis>> {
        let asked = scene.clone();
        let known = self.analysed.as_ref().filter(|known| same_equation(&known.0, scene));
        // The names that have values guide the reading, so it stands only while they are the same.
        match known.filter(|known| known.0.parameters.keys().eq(scene.parameters.keys())) {
            Some((_, analysis)) => scene.normalise_parameters(&analysis.equation),
            None => scene.normalise_parameters(&scene.parse_equation()?),
        }
        let analysis = match known.filter(|known| same_curve(&known.0, scene)) {
            Some((_, analysis)) => analysis.clone(),
            None => Arc::new(scene.analyse(&responder.progress)?),
        };
        self.analysed = Some((scene.clone(), analysis.clone()));
        responder.notify(BuildUpdate::Analysed(Box::new(asked), analysis.clone()));
        Ok(analysis)
    }

    fn mesh(
        &mut self,
        analysis: &Analysis,
        scene: &Scene,
        responder: &Responder,
    ) -> Result<(Arc<Mesh>, Duration)> {
        self.recycle();
        responder.progress.check()?;
        let started = Instant::now();
        let mesh = Arc::new(self.mesher.build(analysis, scene, &responder.progress)?);
        self.in_use.push(mesh.clone());
        Ok((mesh, started.elapsed()))
    }

    /// Gives the mesher the memory of the meshes that nothing shows any more.
    fn recycle(&mut self) {
        for mesh in std::mem::take(&mut self.in_use) {
            match Arc::try_unwrap(mesh) {
                Ok(mesh) => self.mesher.recycle(mesh),
                Err(mesh) => self.in_use.push(mesh),
            }
        }
    }

    fn annotate(&mut self, built: &mut MeshedScene, responder: &Responder) -> Result<()> {
        let started = Instant::now();
        let made =
            Annotations::new(&built.analysis, &built.mesh, &built.scene, &responder.progress)?;
        (built.annotations, self.annotating_time) = (Arc::new(made), started.elapsed());
        Ok(())
    }

    fn send(&mut self, built: MeshedScene, responder: &Responder) -> Result<()> {
        let built = Arc::new(self.last.insert(built).clone());
        let picture = PictureSpec::new(&built, built.scene.clone(), [512; 2]);
        self.pipelines.prepare(&picture.frame())?;
        responder.respond(BuildUpdate::Built(built));
        Ok(())
    }
}

/// Settings that mesh several times as fast, if there are any.
fn coarser(fine: Meshing) -> Option<Meshing> {
    let mut coarse = fine;
    match fine.method {
        Method::Sharp if fine.tolerance < COARSE_TOLERANCE / 2.0 => {
            (coarse.tolerance, coarse.grid) = (COARSE_TOLERANCE, None);
        }
        Method::Paper if fine.depth.is_none_or(|depth| depth > COARSE_DEPTH) => {
            coarse.depth = Some(COARSE_DEPTH);
        }
        _ => return None,
    }
    Some(coarse)
}
