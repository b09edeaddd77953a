//! What each of the user's commands does to the window's state.

use std::mem;
use std::path::{Path, PathBuf};

use super::{Dialog, Explorer};
use crate::app::jobs::message::Job;
use crate::app::jobs::task::Task;
use crate::app::state::action::Action;
use crate::app::state::command::Command;
use crate::app::state::effect::Effect;
use crate::app::state::files::{FileChoice, FilePurpose, FileRequest, SystemDialog};
use crate::app::state::playback::PathAnimation;
use crate::app::state::scene_edits;
use crate::app::state::timed_run::TimedMotion;
use crate::{Scene, gallery};

impl Explorer {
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

    pub(super) fn load(&mut self, scene: Scene) {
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
