//! The exchange with the platform: jobs and effects go out, and results and measurements come in.

use std::mem;
use std::time::Duration;

use monodrome_base::diagnostic::Wording;

use super::Explorer;
use crate::Error;
use crate::app::common::device::Device;
use crate::app::common::picture::Presentation;
use crate::app::common::wording::Controls;
use crate::app::jobs::message::{Job, JobResult, JobStatus};
use crate::app::jobs::task::TaskOutput;
use crate::app::state::effect::Effect;
use crate::app::state::files::SystemDialog;
use crate::app::state::timed_run::TimedMotion;
use crate::gpu::{GpuOptions, Span};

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
