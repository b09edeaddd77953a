//! The root of the window's state.
//!
//! One pass of the interface is [`Explorer::begin_pass`], any number of [`Explorer::apply`], and
//! [`Explorer::end_pass`]. Between passes, the platform takes the jobs and the effects, and gives
//! back their results.

mod commands;
mod platform;

use std::path::PathBuf;
use std::time::Duration;

use super::action::ExportKind;
use super::effect::Effect;
use super::equation::EquationInput;
use super::files::{FileRequest, SystemDialog};
use super::main_view::MainView;
use super::notices::Notices;
use super::playback::{ParameterMotion, PathAnimation};
use super::profiler::Profiler;
use super::session::{Gesture, Session};
use crate::app::common::numbers;
use crate::app::common::settings::{Pacing, Settings};
use crate::app::jobs::message::{Job, TaskStatus};
use crate::gpu::GpuOptions;
use crate::{Result, Scene};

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

/// Passes of the interface.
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
}

/// The title of a window that shows `scene`. Wayland limits a message to 4 KiB.
pub fn window_title(scene: &Scene) -> String {
    format!("{} - Monodrome", numbers::abridged(&scene.equation, 960))
}
