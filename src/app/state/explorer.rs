//! The root of the window's state.
//!
//! One pass of the interface is [`Explorer::begin_pass`], any number of [`Explorer::apply`], and
//! [`Explorer::end_pass`]. Between passes, the platform takes the jobs and the effects, and gives
//! back their results.

use std::mem;
use std::path::{Path, PathBuf};
use std::time::Duration;

use monodrome_base::diagnostic::Wording;

use super::action::{Action, ExportKind};
use super::command::Command;
use super::effect::Effect;
use super::equation::EquationInput;
use super::files::{FileChoice, FilePurpose, FileRequest, SystemDialog};
use super::main_view::MainView;
use super::notices::Notices;
use super::playback::{ParameterMotion, PathAnimation};
use super::profiler::Profiler;
use super::scene_edits;
use super::session::{Gesture, Session};
use super::timed_run::TimedMotion;
use crate::app::common::device::Device;
use crate::app::common::numbers;
use crate::app::common::picture::Presentation;
use crate::app::common::settings::{Pacing, Settings};
use crate::app::common::wording::Controls;
use crate::app::jobs::message::{Job, JobResult, JobStatus, TaskStatus};
use crate::app::jobs::task::{Task, TaskOutput};
use crate::gpu::{GpuOptions, Span};
use crate::{Error, Result, Scene, gallery};

/// All of the window's state, but for what only one panel needs, such as its scroll position.
pub struct Explorer {
    session: Session,
    /// The file that Save writes, and the equation that it holds.
    file: Option<(PathBuf, String)>,
    equation: EquationInput,
    parameter_motion: ParameterMotion,
    path_animation: PathAnimation,
    path_time: Option<f32>,
    main_view: MainView,
    are_panels_hidden: bool,
    dialog: Option<Dialog>,
    system_dialog: SystemDialog,
    notices: Notices,
    profiler: Profiler,
    settings: Settings,
    pacing: Pacing,
    gpu_options: GpuOptions,
    /// Until it is dismissed.
    self_test_report: Option<String>,
    tasks: Vec<TaskStatus>,
    tick: Tick,
    jobs: Vec<Job>,
    effects: Vec<Effect>,
}

/// What is shown over the panels, and takes the keyboard.
#[derive(Debug)]
pub enum Dialog {
    Gallery,
    Help,
    Export(ExportKind),
    /// The window's own file dialog.
    File(Box<FileRequest>),
}

/// The clock and the pointer in one pass of the interface.
#[derive(Clone, Copy, Debug, Default)]
pub struct Tick {
    /// In seconds, from any start.
    pub time: f64,
    pub is_pointer_down: bool,
    pub is_scrolling: bool,
}

/// Reading.
impl Explorer {
    pub fn session(&self) -> &Session {
        &self.session
    }

    pub fn equation(&self) -> &EquationInput {
        &self.equation
    }

    pub fn parameter_motion(&self) -> &ParameterMotion {
        &self.parameter_motion
    }

    /// How far the dots have run along the last path, from 0 to 1, while they are running.
    pub fn path_time(&self) -> Option<f32> {
        self.path_time
    }

    pub fn main_view(&self) -> &MainView {
        &self.main_view
    }

    pub fn are_panels_hidden(&self) -> bool {
        self.are_panels_hidden
    }

    pub fn dialog(&self) -> Option<&Dialog> {
        self.dialog.as_ref()
    }

    pub fn notices(&self) -> &Notices {
        &self.notices
    }

    pub fn profiler(&self) -> &Profiler {
        &self.profiler
    }

    pub fn settings(&self) -> &Settings {
        &self.settings
    }

    /// The settings' pacing, unless flags have changed it for this run.
    pub fn pacing(&self) -> Pacing {
        self.pacing
    }

    /// The device that the user has asked for.
    pub fn gpu_options(&self) -> &GpuOptions {
        &self.gpu_options
    }

    pub fn self_test_report(&self) -> Option<&str> {
        self.self_test_report.as_deref()
    }

    pub fn tasks(&self) -> &[TaskStatus] {
        &self.tasks
    }

    /// Whether nothing moves, and nothing is still being worked out.
    pub fn is_at_rest(&self) -> bool {
        self.gesture() == Gesture::None
            && self.session.is_up_to_date()
            && !self.main_view.is_moving()
    }

    /// How soon time alone changes something, so that another pass is needed.
    pub fn next_pass(&self) -> Option<Duration> {
        let is_animated = self.parameter_motion.is_any_playing() || self.path_time.is_some();
        is_animated.then_some(Duration::ZERO).or(self.main_view.time_to_settle())
    }

    fn gesture(&self) -> Gesture {
        match self.profiler.run() {
            Some(run) if run.is_sweep() => Gesture::Parameter,
            Some(_) => Gesture::Other,
            None if self.parameter_motion.is_moving() => Gesture::Parameter,
            None if self.tick.is_pointer_down || self.tick.is_scrolling => Gesture::Other,
            // Typing a title is one step to undo.
            None if matches!(self.dialog, Some(Dialog::Export(_))) => Gesture::Other,
            None => Gesture::None,
        }
    }
}

/// Passes of the interface, and their commands.
impl Explorer {
    pub fn new(scene: Scene, settings: Settings, pacing: Pacing, gpu_options: GpuOptions) -> Self {
        Self {
            session: Session::new(scene),
            file: None,
            equation: EquationInput::default(),
            parameter_motion: ParameterMotion::default(),
            path_animation: PathAnimation::default(),
            path_time: None,
            main_view: MainView::default(),
            are_panels_hidden: false,
            dialog: None,
            system_dialog: SystemDialog::Absent,
            notices: Notices::default(),
            profiler: Profiler::default(),
            settings,
            pacing,
            gpu_options,
            self_test_report: None,
            tasks: Vec::new(),
            tick: Tick::default(),
            jobs: Vec::new(),
            effects: Vec::new(),
        }
    }

    /// Moves whatever moves with time. It fails if a timed run cannot start.
    pub fn begin_pass(&mut self, tick: Tick) -> Result<()> {
        self.tick = tick;
        let started = self.profiler.advance(&mut self.session);
        let (session, motion) = (&mut self.session, &mut self.parameter_motion);
        motion.set_held(motion.is_held() && tick.is_pointer_down);
        motion.fit_range(session.parameters(), &session.scene().parameters);
        motion.advance(&mut session.scene_mut().parameters, tick.time);
        let path = session.scene().paths.last();
        self.path_time = self.path_animation.advance(path, session.is_built(), tick.time);
        self.equation.follow(&session.scene().equation);
        started
    }

    /// Asks for whatever the pass has put out of date.
    pub fn end_pass(&mut self) {
        self.session.set_view_size(self.main_view.placement().size);
        self.session.request_jobs(self.gesture());
        let pick = self.main_view.refresh(&self.session, self.path_time, self.tick.time);
        self.jobs.extend(pick.filter(|_| self.profiler.run().is_none()));
    }

    pub fn apply(&mut self, command: Command) {
        match command {
            Command::Action(action) => self.perform(action),
            Command::EditScene(scene) => *self.session.scene_mut() = *scene,
            Command::LoadScene(scene) => self.load(*scene),
            Command::SwapVariables => self.session.propose_swap(),
            Command::TypeEquation(text) => self.equation.set_text(text),
            Command::SubmitEquation => self.submit_equation(),
            Command::RevertEquation => self.equation.reset(&self.session.scene().equation),
            Command::SelectParameter(index) => self.parameter_motion.select(index),
            Command::HoldParameter => self.parameter_motion.set_held(true),
            Command::PlaceMainView(placement) => self.main_view.place(placement),
            Command::ResizeWindow(size) => self.settings.size = size,
            Command::SetPacing(pacing) => (self.pacing, self.settings.pacing) = (pacing, pacing),
            Command::CopySelfTestReport => {
                self.effects.extend(self.self_test_report.clone().map(Effect::CopyText));
                self.announce("Copied the report".to_owned());
            }
            Command::DismissSelfTestReport => self.self_test_report = None,
            Command::ChooseDevice(device) => self.gpu_options.device = Some(device),
            Command::Export(job) => self.ask_for_file(FilePurpose::Export(job)),
            Command::ResolveFile(request, choice) => self.resolve_file(*request, choice),
            Command::DropFile(path) => self.use_file(path, FilePurpose::OpenScene),
            Command::CloseDialog => self.dialog = None,
            Command::CancelBuild => self.session.cancel(),
            Command::RetryBuild => self.session.retry(),
            Command::ForceBuild => self.session.force_build(),
            Command::CancelTask(id) => self.jobs.push(Job::CancelTask(id)),
            Command::CancelTimedRun => {
                self.profiler.schedule(None);
                self.profiler.end_run(&mut self.session);
            }
            Command::DismissWarning(warning) => self.notices.dismiss(&warning),
            Command::DismissTimedRunReport => self.profiler.dismiss_report(),
            Command::Escape => {
                self.profiler.end_run(&mut self.session);
                self.profiler.dismiss_report();
                self.self_test_report = None;
                self.notices.dismiss_all();
                self.are_panels_hidden = false;
                self.effects.push(Effect::CancelCapture);
            }
        }
    }

    fn perform(&mut self, action: Action) {
        let sheets = self.session.analysis().map_or(0, |it| it.curve.sheets() as u32);
        let scene = self.session.scene_mut();
        match action {
            Action::EditEquation => {
                (self.dialog, self.are_panels_hidden) = (None, false);
                self.equation.request_focus();
            }
            Action::ToggleGallery => self.toggle_dialog(Dialog::Gallery),
            Action::ToggleHelp => self.toggle_dialog(Dialog::Help),
            Action::Export(kind) => self.dialog = Some(Dialog::Export(kind)),
            Action::Open => self.ask_for_file(FilePurpose::OpenScene),
            Action::ChooseImage => self.ask_for_file(FilePurpose::OpenImage),
            Action::SaveAs => self.ask_for_file(FilePurpose::SaveScene),
            // Another curve is another piece of work, and must not silently replace this one.
            Action::Save => match self.file.clone().filter(|file| file.1 == scene.equation) {
                Some((path, _)) => self.use_file(path, FilePurpose::SaveScene),
                None => self.ask_for_file(FilePurpose::SaveScene),
            },
            Action::SelfTest => {
                self.self_test_report = None;
                self.jobs.push(Job::Task(Task::SelfTest(self.gpu_options.clone())));
            }
            Action::CopyReport => {
                self.jobs.extend(self.session.analysis().cloned().map(Task::Report).map(Job::Task));
            }
            Action::Undo | Action::Redo => {
                self.parameter_motion.pause();
                if action == Action::Undo { self.session.undo() } else { self.session.redo() }
            }
            Action::View(view) => scene_edits::set_view(&mut scene.camera, view),
            Action::ResetCamera => {
                let view = mem::take(&mut scene.camera).view;
                scene.camera.view = view;
            }
            Action::ZoomIn => self.main_view.request_zoom(1.25),
            Action::ZoomOut => self.main_view.request_zoom(0.8),
            Action::NextHeight => scene_edits::next_height(scene),
            Action::NextCuts => scene_edits::next_cuts(scene),
            Action::NextSheet => scene_edits::next_sheet(scene, sheets),
            Action::TogglePulledApart => scene_edits::toggle_pulled_apart(scene),
            Action::ToggleWireframe => scene.style.wireframe ^= true,
            Action::ToggleRealCurve => scene.style.real_curve ^= true,
            Action::FitDomain => scene.domain = None,
            Action::ClearPaths => scene.paths.clear(),
            Action::FollowPath => self.path_animation = PathAnimation::Waiting,
            Action::PlayOrPause => {
                let (all, values) = (self.session.parameters(), &self.session.scene().parameters);
                self.parameter_motion.play_or_pause(all, values, self.tick.time);
            }
            Action::TogglePanels => self.are_panels_hidden ^= true,
            Action::ToggleOverlay => self.profiler.toggle_overlay(),
            Action::TimeOrbit => self.schedule_timed_run(TimedMotion::Orbit(120)),
            Action::TimeSweep => self.schedule_timed_run(TimedMotion::Sweep(200)),
            Action::ToggleFullScreen => self.effects.push(Effect::ToggleFullScreen),
            Action::Capture => self.effects.push(Effect::StartCapture),
            Action::Quit => self.effects.push(Effect::Quit),
        }
    }

    fn toggle_dialog(&mut self, dialog: Dialog) {
        let is_open =
            self.dialog.as_ref().map(mem::discriminant) == Some(mem::discriminant(&dialog));
        self.dialog = (!is_open).then_some(dialog);
    }

    /// Takes what a command takes for its CURVE: an equation, a gallery name or a file.
    fn submit_equation(&mut self) {
        self.parameter_motion.pause();
        self.notices.clear_status();
        let text = self.equation.text().to_owned();
        // The window has no standard input to read, so `-` is only a bad equation.
        match if text.trim() == "-" {
            Ok(Scene::new("-"))
        } else {
            gallery::resolve_diagnosed(&text)
        } {
            Ok(scene) if scene.equation == text.trim() => self.session.propose_equation(text),
            Ok(scene) => self.load(scene),
            Err(error) => self.equation.refuse(&text, &error),
        }
    }

    fn load(&mut self, scene: Scene) {
        self.equation.reset(&scene.equation);
        self.parameter_motion.pause();
        self.notices.clear_status();
        self.session.replace(scene);
        self.file = None;
    }

    fn ask_for_file(&mut self, purpose: FilePurpose) {
        let folder = self.settings.folder.as_ref().map(PathBuf::from);
        let request = Box::new(FileRequest::new(purpose, self.session.scene().caption(), folder));
        if self.system_dialog == SystemDialog::Ready {
            (self.system_dialog, self.dialog) = (SystemDialog::Busy, None);
            self.effects.push(Effect::ShowFileDialog(request));
        } else {
            self.dialog = Some(Dialog::File(request));
        }
    }

    fn resolve_file(&mut self, request: FileRequest, choice: FileChoice) {
        match choice {
            FileChoice::Chosen(path) => self.use_file(path, request.purpose),
            FileChoice::Cancelled => {}
            FileChoice::Unconfirmed(path) => {
                self.dialog = Some(Dialog::File(Box::new(request.suggesting(&path))));
            }
            FileChoice::Unavailable => {
                log::info!("the system's file dialog could not be shown");
                self.system_dialog = SystemDialog::Absent;
                self.dialog = Some(Dialog::File(Box::new(request)));
            }
        }
    }

    fn use_file(&mut self, path: PathBuf, purpose: FilePurpose) {
        self.settings.folder = path.parent().and_then(Path::to_str).map(str::to_owned);
        let (scene, gpu) = (Box::new(self.session.scene().clone()), self.gpu_options.clone());
        self.jobs.push(Job::Task(match purpose {
            FilePurpose::OpenScene => Task::OpenScene(path),
            FilePurpose::OpenImage => Task::OpenImage(path),
            FilePurpose::SaveScene => Task::SaveScene(path, scene),
            FilePurpose::Export(job) => Task::Export { path, scene, job, gpu },
        }));
    }
}

/// The exchange with the platform.
impl Explorer {
    /// The jobs that have been asked for since the last call.
    pub fn take_jobs(&mut self) -> Vec<Job> {
        let mut jobs = self.session.take_jobs();
        jobs.append(&mut self.jobs);
        jobs
    }

    /// The effects that have been asked for since the last call.
    pub fn take_effects(&mut self) -> Vec<Effect> {
        mem::take(&mut self.effects)
    }

    pub fn receive_status(&mut self, status: JobStatus) {
        self.session.receive_status(&status);
        self.tasks = status.tasks;
    }

    pub fn receive(&mut self, result: JobResult) {
        match result {
            JobResult::Build(update) => {
                if let Some((text, error)) = self.session.receive_build(update) {
                    self.equation.refuse(&text, &error);
                }
            }
            JobResult::Topology(summary) => self.session.receive_topology(*summary),
            JobResult::Pick(pick) => self.main_view.receive_pick(pick),
            JobResult::Task(Ok(output)) => self.receive_output(output),
            JobResult::Task(Err(Error::Cancelled)) => self.announce("Cancelled".to_owned()),
            JobResult::Task(Err(error)) => self.report(&error),
        }
    }

    fn receive_output(&mut self, output: TaskOutput) {
        match output {
            TaskOutput::Opened(path, scene) => {
                let is_scene = path.extension().is_some_and(|it| it.eq_ignore_ascii_case("toml"));
                let file = is_scene.then(|| (path.clone(), scene.equation.clone()));
                self.load(*scene);
                self.file = file;
                self.announce(format!("Opened {}", path.display()));
            }
            TaskOutput::Saved(path, equation) => {
                self.announce(format!("Saved {}", path.display()));
                self.file = Some((path, equation));
            }
            TaskOutput::Image(colours) => self.session.scene_mut().style.colours = colours,
            TaskOutput::Exported(path, warnings) => {
                self.announce(format!("Exported {}", path.display()));
                warnings.iter().for_each(|warning| self.warn(Controls.diagnostic(warning)));
            }
            TaskOutput::SelfTested(report) => self.self_test_report = Some(report),
            TaskOutput::Report(text) => {
                self.effects.push(Effect::CopyText(text));
                self.announce("Copied the report".to_owned());
            }
        }
    }

    /// The system has a file dialog, and it is not open.
    pub fn system_dialog_is_ready(&mut self) {
        self.system_dialog = SystemDialog::Ready;
    }

    /// Puts `status` in the status line.
    pub fn announce(&mut self, status: String) {
        self.notices.announce(status);
    }

    /// Shows `warning` in a banner.
    pub fn warn(&mut self, warning: String) {
        self.notices.warn(warning);
    }

    /// Shows `error` in a banner, with the window's advice.
    pub fn report(&mut self, error: &Error) {
        self.notices.report(error);
    }

    /// Starts the run as soon as the scene is built.
    pub fn schedule_timed_run(&mut self, motion: TimedMotion) {
        self.profiler.schedule(Some(motion));
    }

    pub fn record_picture(&mut self, shown: &Presentation, device: &Device) {
        self.profiler.record_picture(shown, &mut self.session, device, self.pacing.present_mode);
    }

    /// Notes the GPU's times for a recent picture.
    pub fn record_passes(&mut self, passes: Vec<Span>) {
        self.profiler.record_passes(passes);
    }

    /// Notes how long the main thread took over a frame.
    pub fn record_main_thread(&mut self, time: Duration) {
        self.profiler.record_main_thread(time);
    }

    /// Takes the build's failure away, if `is_fatal` says that the platform must deal with it.
    pub fn take_failure_if(&mut self, is_fatal: impl FnOnce(&Error) -> bool) -> Option<Error> {
        self.session.take_failure_if(is_fatal)
    }

    /// Leaves the scene unbuilt until it changes or the user asks again.
    pub fn give_up(&mut self, reason: Error) {
        self.session.give_up(reason);
    }

    /// Drops everything that is on the device, and keeps the scene as the user left it.
    pub fn release_device(&mut self) {
        self.profiler.end_run(&mut self.session);
        self.session.release_device();
        self.main_view.release_device();
    }

    /// Goes back to the `former` device, since the chosen one could not be opened.
    pub fn restore_device(&mut self, former: GpuOptions, reason: &Error) {
        self.gpu_options = former;
        self.report(reason);
    }
}

/// The title of a window that shows `scene`. Wayland limits a message to 4 KiB.
pub fn window_title(scene: &Scene) -> String {
    format!("{} - Monodrome", numbers::abridged(&scene.equation, 960))
}
