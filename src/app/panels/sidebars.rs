//! The sections of the side panels, in order, and what each is given.

use std::sync::Arc;

use egui::{Label, RichText, Ui};
use monodrome_base::diagnostic::Wording;

use super::parameters::ParameterControls;
use super::plane::{Cursors, XPlane};
use super::widgets::{self, section};
use super::{controls, plane_cuts, sheets, theme, topology};
use crate::app::common::meshed::same_curve;
use crate::app::common::numbers;
use crate::app::common::wording::{Controls, sentence};
use crate::app::state::{Action, Command, Explorer};
use crate::scene::Analysis;
use crate::{Scene, gallery};

/// What the side panels keep between passes.
#[derive(Default)]
pub struct Sidebars {
    plane: XPlane,
    /// An analysis's equation as text. Writing it out can take longer than a frame.
    formula: Option<(Arc<Analysis>, String)>,
}

impl Sidebars {
    /// The equation as it was understood, its parameters, and any warnings.
    pub fn curve(
        &mut self,
        ui: &mut Ui,
        explorer: &Explorer,
        scene: &mut Scene,
        commands: &mut Vec<Command>,
    ) {
        let (session, motion) = (explorer.session(), explorer.parameter_motion());
        let title = if scene.title.is_empty() { "Curve" } else { &scene.title };
        ui.add(Label::new(RichText::new(title).font(theme::bold(15.0))).truncate());
        let Some(analysis) = session.analysis() else { return };
        let mut entries = gallery::ENTRIES.iter();
        if let Some(entry) =
            entries.find(|it| it.equation == scene.equation && it.title == scene.title)
        {
            widgets::hint(ui, entry.sentence);
        }
        let (all, [x, y]) = (session.parameters(), session.variables());
        let formula = RichText::new(self.formula(analysis)).font(theme::maths(14.0));
        ui.add(Label::new(formula).wrap());
        ui.horizontal(|ui| {
            widgets::hint(ui, format!("{y} over the {x}-plane"));
            if ui
                .small_button("Swap")
                .on_hover_text(format!("Draw {x} over the {y}-plane"))
                .clicked()
            {
                commands.push(Command::SwapVariables);
            }
        });
        ParameterControls { all, motion, values: &mut scene.parameters, commands }.show(ui);
        if !motion.is_moving() {
            analysis.notes.iter().for_each(|note| widgets::warning(ui, sentence(note)));
            if let Some(meshed) = session.meshed().filter(|meshed| !meshed.is_draft) {
                for warning in meshed.shown().warnings.iter().chain(meshed.annotations.warnings()) {
                    widgets::warning(ui, sentence(&Controls.diagnostic(warning)));
                }
            }
        }
        ui.add_space(6.0);
    }

    fn formula(&mut self, analysis: &Arc<Analysis>) -> &str {
        self.formula.take_if(|known| !Arc::ptr_eq(&known.0, analysis));
        let write = || (analysis.clone(), numbers::abridged(&analysis.understood(), 160));
        &self.formula.get_or_insert_with(write).1
    }

    /// The x-plane with its paths, and the topology under it.
    pub fn plane_and_topology(
        &mut self,
        ui: &mut Ui,
        explorer: &Explorer,
        scene: &mut Scene,
        commands: &mut Vec<Command>,
    ) {
        let session = explorer.session();
        let Some(fitted) = session.domain() else { return };
        let ([x, _], summary) = (session.variables(), session.topology());
        let picked = session.meshed().zip(explorer.main_view().pick());
        let pointed = picked.map(|(meshed, pick)| meshed.mesh.chart.exact_x(pick.u));
        let cursors = Cursors { pointed, path_time: explorer.path_time() };

        // Figures for other values of the parameters must not pass for this curve's.
        let is_stale = summary.is_some_and(|summary| !same_curve(&summary.scene, scene));
        if is_stale && !explorer.parameter_motion().is_moving() {
            ui.multiply_opacity(0.45);
        }
        let (was_drawing, last_path) = (self.plane.is_drawing(), scene.paths.last().cloned());
        section(ui, &format!("The {x}-plane"), true, |ui| {
            self.plane.show(ui, scene, &fitted, session, cursors, commands);
            topology::paths(ui, scene, session, commands);
        });
        if let Some(summary) = summary {
            section(ui, "Topology", true, |ui| {
                topology::invariants(ui, summary);
                let domain = scene.domain.clone().unwrap_or(fitted);
                ui.scope(|ui| topology::points(ui, summary, scene, &domain, &x));
            });
        }
        if !self.plane.is_drawing() && (was_drawing || scene.paths.last() != last_path.as_ref()) {
            commands.push(Action::FollowPath.into());
        }
    }
}

/// The controls for how the curve is shown.
pub fn appearance(
    ui: &mut Ui,
    explorer: &Explorer,
    scene: &mut Scene,
    commands: &mut Vec<Command>,
) {
    let session = explorer.session();
    let names = session.variables();
    let names = names.each_ref().map(String::as_str);
    let count = session.analysis().map_or(0, |analysis| analysis.curve.sheets() as u32);
    let invariants = session.topology().and_then(|summary| summary.known_invariants());
    let components = invariants.map_or(0, |invariants| invariants.components.len() as u32);

    section(ui, "Height", true, |ui| controls::height(ui, &mut scene.projection, names));
    section(ui, "Sheets and cuts", true, |ui| {
        let domain = scene.domain.clone().or(session.domain());
        let editor = domain.as_ref().map(|it| plane_cuts::editor(scene, it, session.topology()));
        sheets::show(ui, scene, editor.as_ref(), count, names[1]);
    });
    section(ui, "See inside", true, |ui| controls::selection(ui, scene, components, names));
    section(ui, "Colours and labels", true, |ui| {
        if controls::colours(ui, &mut scene.style) {
            commands.push(Action::ChooseImage.into());
        }
    });
    section(ui, "Domain and mesh", false, |ui| {
        controls::shape(ui, &mut scene.shape, &mut scene.hole);
        if let Some(fitted) = session.domain() {
            controls::domain(ui, &mut scene.domain, &fitted);
        }
        controls::meshing(ui, &mut scene.meshing);
    });
}
