//! The scene that is being edited, and what the jobs have made of it so far.
//!
//! An edit changes the scene and nothing else. [`Session::request_jobs`] then asks for whatever is
//! out of date. A result for another equation is ignored, as is the failure of a superseded build,
//! and no failure takes the last surface away.

use std::mem;
use std::sync::Arc;

use monodrome_math::equation::Parameter;

use super::history::History;
use crate::app::common::meshed::{
    MeshedScene, is_within_slack, same_build, same_curve, same_equation, same_view,
};
use crate::app::common::wording::Controls;
use crate::app::jobs::build::{BuildMode, BuildRequest, BuildUpdate};
use crate::app::jobs::message::{Activity, Job, JobStatus};
use crate::app::jobs::topology::{TopologyRequest, TopologySummary};
use crate::app::jobs::worker::{Preemption, Step};
use crate::scene::{Analysis, CutKind, Domain};
use crate::{Error, Scene};

/// The continuous edit that is under way. It is one step to undo.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Gesture {
    None,
    /// Moving a parameter, or letting it play.
    Parameter,
    /// Any other drag, scroll or typing.
    Other,
}

/// The scene, its history, and its analysis, mesh and topology.
pub struct Session {
    scene: Scene,
    history: History,
    /// A scene that replaces this one only if its equation turns out to be a curve.
    proposal: Option<Scene>,
    /// The newest analysis of the scene's equation, and the scene that it was made for.
    analysed: Option<(Scene, Arc<Analysis>)>,
    meshed: Option<Arc<MeshedScene>>,
    topology: Option<TopologySummary>,
    failure: Option<Error>,
    /// The size of the picture, once the window has one.
    view_size: Option<[u32; 2]>,
    /// The newest requests, so that none is made twice.
    last_build: Option<BuildRequest>,
    last_topology: Option<TopologyRequest>,
    /// The id of the newest build.
    build_id: u64,
    build_activity: Activity,
    topology_activity: Activity,
    /// What has not been handed out yet.
    jobs: Vec<Job>,
}

impl Session {
    pub fn new(scene: Scene) -> Self {
        Self {
            history: History::new(scene.clone()),
            scene,
            proposal: None,
            analysed: None,
            meshed: None,
            topology: None,
            failure: None,
            view_size: None,
            last_build: None,
            last_topology: None,
            build_id: 0,
            build_activity: Activity::Idle,
            topology_activity: Activity::Idle,
            jobs: Vec::new(),
        }
    }

    pub fn scene(&self) -> &Scene {
        &self.scene
    }

    /// The newest analysis of the scene's equation, though perhaps at other values of its parameters.
    pub fn analysis(&self) -> Option<&Arc<Analysis>> {
        self.analysed.as_ref().map(|(_, analysis)| analysis)
    }

    /// The equation's parameters, or none until it has been analysed.
    pub fn parameters(&self) -> &[Parameter] {
        self.analysis().map_or(&[], |analysis| analysis.equation.parameters())
    }

    /// The base variable's name and the dependent one's, as they are shown.
    pub fn variables(&self) -> [String; 2] {
        self.analysis().map_or(["x", "y"].map(String::from), |it| it.equation.displayed_variables())
    }

    /// The newest surface. It outlives an edit that fails, so it may be of an earlier equation.
    pub fn last_meshed(&self) -> Option<&Arc<MeshedScene>> {
        self.meshed.as_ref()
    }

    /// The newest surface, if it is of the scene's equation.
    pub fn meshed(&self) -> Option<&Arc<MeshedScene>> {
        self.last_meshed().filter(|meshed| same_equation(&meshed.scene, &self.scene))
    }

    /// The newest summary of the scene's equation, though perhaps at other values of its parameters.
    pub fn topology(&self) -> Option<&TopologySummary> {
        self.topology.as_ref()
    }

    /// Why the scene has not been built.
    pub fn failure(&self) -> Option<&Error> {
        self.failure.as_ref()
    }

    /// The scene's domain, or the one that was fitted for it.
    pub fn domain(&self) -> Option<Domain> {
        self.scene.domain.clone().or_else(|| Some(self.meshed()?.mesh.domain.clone()))
    }

    pub fn can_undo(&self) -> bool {
        self.history.can_undo(&self.scene)
    }

    pub fn can_redo(&self) -> bool {
        self.history.can_redo(&self.scene)
    }

    /// Whether the surface is the scene's own, and no draft.
    pub fn is_built(&self) -> bool {
        self.last_meshed().is_some_and(|it| !it.is_draft && same_build(&it.scene, &self.scene))
    }

    /// Whether the pipelines for other values of the parameters have been compiled too.
    pub fn is_warm(&self) -> bool {
        self.is_built() && self.build_activity == Activity::Idle
    }

    /// Whether all that the scene needs has been worked out.
    pub fn is_up_to_date(&self) -> bool {
        let is_current = |summary: &TopologySummary| {
            same_curve(&summary.scene, &self.scene)
                && summary.paths.iter().map(|it| &it.0).eq(&self.scene.paths)
        };
        self.is_built()
            && self
                .last_meshed()
                .is_some_and(|it| self.serves_view(&it.scene, it.view_size, Gesture::None))
            && self.failure.is_none()
            && self.proposal.is_none()
            && self.topology_activity == Activity::Idle
            && self.topology().is_some_and(is_current)
    }

    /// Whether a mesh that is refined for a picture of `scene`, of that size, serves the session's.
    /// At rest, only the very mesh that `render` would draw does.
    fn serves_view(&self, scene: &Scene, size: Option<[u32; 2]>, gesture: Gesture) -> bool {
        let serves = if gesture == Gesture::None { same_view } else { is_within_slack };
        size == self.view_size && (size.is_none() || serves(scene, &self.scene))
    }

    /// The step that the user is waiting for.
    pub fn awaited_step(&self) -> Option<Step> {
        let is_awaited = self.proposal.is_some() || !self.is_built();
        match (self.build_activity, self.topology_activity) {
            (Activity::Busy(step), _) if is_awaited => step.or(Some(("Reading", 0.0))),
            (_, Activity::Busy(step)) => step,
            (_, Activity::Idle) => None,
        }
    }

    pub fn scene_mut(&mut self) -> &mut Scene {
        &mut self.scene
    }

    /// Takes note of the picture's size, which is zero while there is no room for one.
    pub fn set_view_size(&mut self, size: [u32; 2]) {
        self.view_size = Some(size).filter(|size| !size.contains(&0)).or(self.view_size);
    }

    /// Replaces the scene, and forgets any proposal.
    pub fn replace(&mut self, scene: Scene) {
        (self.scene, self.proposal) = (scene, None);
    }

    pub fn undo(&mut self) {
        self.history.undo(&mut self.scene);
    }

    pub fn redo(&mut self) {
        self.history.redo(&mut self.scene);
    }

    /// Proposes `equation` in the style of the present scene.
    pub fn propose_equation(&mut self, equation: String) {
        let Scene {
            parameters, meshing, mut projection, mut camera, style, shape, hole, cuts, ..
        } = self.scene.clone();
        // Framing, paths and cuts that follow the formula or the hand were chosen for the old curve.
        (camera.zoom, camera.target, projection.limit) = (1.0, [0.0; 3], 1.0);
        camera.fitted_from = None;
        let is_new = equation != self.scene.equation;
        let mut scene = Scene::new(equation);
        scene.inherit_parameters(parameters);
        (scene.meshing, scene.style) = (meshing, style);
        (scene.shape, scene.hole, scene.cuts.angle) = (shape, hole, cuts.angle);
        scene.cuts.kind = cuts.kind.filter(|&kind| suits_any_curve(kind));
        (scene.projection, scene.camera) = (projection, camera);
        self.proposal = is_new.then_some(scene);
    }

    /// Proposes the same curve over its other variable.
    pub fn propose_swap(&mut self) {
        let Some([x, y]) = self.analysis().map(|it| it.variables().clone()) else { return };
        let mut scene = self.scene.clone();
        (scene.variables, scene.domain, scene.paths) = (Some([y, x]), None, Vec::new());
        (scene.selection.sheet, scene.selection.component) = (None, None);
        scene.cuts.kind = scene.cuts.kind.filter(|&kind| suits_any_curve(kind));
        scene.cuts.lines.clear();
        self.proposal = Some(scene);
    }

    /// Builds the scene again, though it has not changed.
    pub fn retry(&mut self) {
        (self.last_build, self.failure) = (None, None);
    }

    /// The same, and reuses no mesh.
    pub fn force_build(&mut self) {
        self.request_build(self.scene.clone(), BuildMode::Forced, Preemption::Immediate);
    }

    /// Cancels the work under way.
    pub fn cancel(&mut self) {
        self.jobs.push(Job::CancelTopology);
        // Without the proposal, the scene itself is requested again, which supersedes that work.
        if self.proposal.take().is_none() && !self.is_built() {
            self.give_up(Error::Cancelled);
        }
    }

    /// Leaves the scene unbuilt until it changes or the user asks again.
    pub fn give_up(&mut self, reason: Error) {
        self.jobs.push(Job::CancelBuild);
        let (scene, id) = (self.scene.clone(), self.build_id);
        self.last_build =
            Some(BuildRequest { scene, mode: BuildMode::Normal, view_size: None, id });
        (self.proposal, self.failure) = (None, Some(reason));
    }

    /// Takes the failure away, if `is_fatal` says that it is not the scene's alone.
    pub fn take_failure_if(&mut self, is_fatal: impl FnOnce(&Error) -> bool) -> Option<Error> {
        self.failure.take_if(|error| is_fatal(error))
    }

    /// Drops everything that is on the device, and builds it again on the next.
    pub fn release_device(&mut self) {
        (self.meshed, self.last_topology) = (None, None);
        self.jobs.push(Job::CancelTopology);
        self.retry();
    }

    pub fn receive_status(&mut self, status: &JobStatus) {
        (self.build_activity, self.topology_activity) = (status.build, status.topology);
    }

    /// Returns the equation of a proposal that has been refused, with the reason.
    pub fn receive_build(&mut self, update: BuildUpdate) -> Option<(String, Error)> {
        match update {
            BuildUpdate::Analysed(scene, analysis) => self.receive_analysis(*scene, analysis),
            BuildUpdate::Built(meshed) if same_equation(&meshed.scene, &self.scene) => {
                (self.meshed, self.failure) = (Some(meshed), None);
            }
            BuildUpdate::Built(_) => {}
            BuildUpdate::Failed(id, error) => {
                let is_fatal = matches!(error, Error::DeviceLost(_));
                let is_newest = id == self.build_id;
                if let Some(proposal) = self.proposal.take_if(|_| is_newest && !is_fatal) {
                    log::info!("refused {}: {}", proposal.equation, Controls.error(&error));
                    return Some((proposal.equation, error));
                } else if is_newest || is_fatal {
                    log::warn!("{}", Controls.error(&error));
                    self.failure = Some(error);
                }
            }
        }
        None
    }

    fn receive_analysis(&mut self, mut scene: Scene, analysis: Arc<Analysis>) {
        if let Some(proposal) = self.proposal.take_if(|proposal| same_curve(proposal, &scene)) {
            self.scene = proposal;
        }
        if !same_equation(&scene, &self.scene) {
            return;
        }
        // Every copy gets the equation's parameters, or filling them in would count as an edit.
        let requested = self.last_build.as_mut().map(|request| &mut request.scene);
        let copies = [requested, Some(self.history.present_mut()), Some(&mut self.scene)];
        for copy in copies.into_iter().flatten().filter(|copy| same_equation(copy, &scene)) {
            copy.normalise_parameters(&analysis.equation);
        }
        scene.normalise_parameters(&analysis.equation);
        self.analysed = Some((scene, analysis));
        self.topology.take_if(|summary| !same_equation(&summary.scene, &self.scene));
    }

    pub fn receive_topology(&mut self, summary: TopologySummary) {
        if same_equation(&summary.scene, &self.scene) {
            self.topology = Some(summary);
        }
    }

    /// Records the last edits for undo, and asks for whatever they have put out of date.
    pub fn request_jobs(&mut self, gesture: Gesture) {
        if gesture == Gesture::None {
            self.history.record(&self.scene);
        }
        self.analysed.take_if(|(analysed, _)| !same_equation(analysed, &self.scene));
        self.topology.take_if(|summary| !same_equation(&summary.scene, &self.scene));
        let preemption = match gesture {
            Gesture::None => Preemption::Immediate,
            Gesture::Parameter | Gesture::Other => Preemption::AfterResponse,
        };

        let wanted = self.proposal.as_ref().unwrap_or(&self.scene);
        let keeps_framing = gesture == Gesture::Parameter;
        let is_requested = self.last_build.as_ref().is_some_and(|last| {
            (last.mode == BuildMode::KeepFraming) == keeps_framing
                && same_build(&last.scene, wanted)
        });
        // A build that is under way, or has failed, is not started again for a move of the camera.
        let is_view_stale = self.is_built()
            && self.failure.is_none()
            && self.proposal.is_none()
            && self
                .last_build
                .as_ref()
                .is_some_and(|last| !self.serves_view(&last.scene, last.view_size, gesture));
        if !is_requested || is_view_stale {
            let mode = if keeps_framing { BuildMode::KeepFraming } else { BuildMode::Normal };
            self.request_build(wanted.clone(), mode, preemption);
        }

        let Some(((scene, analysis), domain)) = self.analysed.clone().zip(self.domain()) else {
            return;
        };
        let request = TopologyRequest { scene, analysis, domain, paths: self.scene.paths.clone() };
        if self.last_topology.as_ref() != Some(&request) {
            self.jobs.push(Job::Topology(Box::new(request.clone()), preemption));
            self.last_topology = Some(request);
            self.topology_activity.expect_work();
        }
    }

    fn request_build(&mut self, scene: Scene, mode: BuildMode, preemption: Preemption) {
        self.build_id += 1;
        let request = BuildRequest { scene, mode, view_size: self.view_size, id: self.build_id };
        self.jobs.push(Job::Build(Box::new(request.clone()), preemption));
        self.last_build = Some(request);
        self.build_activity.expect_work();
    }

    /// The jobs that have been asked for since the last call, in order.
    pub fn take_jobs(&mut self) -> Vec<Job> {
        mem::take(&mut self.jobs)
    }
}

fn suits_any_curve(kind: CutKind) -> bool {
    !matches!(kind, CutKind::Principal | CutKind::Lines)
}
