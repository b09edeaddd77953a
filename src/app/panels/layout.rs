//! The window's layout: a bar at the top, controls on the left, the surface in the middle, the
//! x-plane and the topology on the right, and a status line.

use egui::{CentralPanel, Context, Frame, Id, Margin, Panel, ScrollArea, Ui};

use super::equation::EquationField;
use super::export::{ExportDialog, ExportSource};
use super::file_browser::FileBrowser;
use super::gallery::Gallery;
use super::overlay::Overlay;
use super::sidebars::{self, Sidebars};
use super::status::{self, StatusLine};
use super::{help, main_view, self_test, theme, toolbars, widgets};
use crate::Scene;
use crate::app::common::device::Device;
use crate::app::state::{Command, Dialog, Explorer};

/// The left panel's width, and the least of the right one's.
const SIDE: f32 = 276.0;
/// A window narrower than this has room for one side panel only.
const NARROW: f32 = 960.0;

/// All the panels, with what each keeps between passes.
#[derive(Default)]
pub struct Panels {
    equation: EquationField,
    sidebars: Sidebars,
    status: StatusLine,
    gallery: Gallery,
    export: ExportDialog,
    /// While the window's own file dialog is open.
    file_browser: Option<FileBrowser>,
}

impl Panels {
    /// Shows the whole interface once, and returns what the user has done in it.
    ///
    /// The controls share one copy of the scene, so two edits in a pass cannot undo each other.
    /// That copy comes back before the other commands, which may edit the scene further.
    pub fn show(&mut self, ui: &mut Ui, explorer: &Explorer, device: &Device) -> Vec<Command> {
        let context = &ui.ctx().clone();
        let (mut scene, mut commands) = (explorer.session().scene().clone(), Vec::new());
        if !explorer.are_panels_hidden() {
            self.edges(ui, explorer, &mut scene, &mut commands);
        }
        let centre = CentralPanel::no_frame();
        let (rect, placement) =
            centre.show(ui, |ui| main_view::show(ui, explorer, device, &mut scene)).inner;
        status::banners(context, rect, explorer, &mut commands);
        if explorer.profiler().has_overlay() {
            Overlay::new(explorer, device).show(context, rect, &mut commands);
        }
        self.dialog(context, explorer, &mut scene, &mut commands);

        let is_edited = scene != *explorer.session().scene();
        let edit = is_edited.then(|| Command::EditScene(Box::new(scene)));
        edit.into_iter().chain([Command::PlaceMainView(placement)]).chain(commands).collect()
    }

    /// Forgets the textures, so that they are uploaded to the next device.
    pub fn release_device(&mut self) {
        self.gallery = Gallery::default();
    }

    /// The panels round the picture.
    fn edges(
        &mut self,
        ui: &mut Ui,
        explorer: &Explorer,
        scene: &mut Scene,
        commands: &mut Vec<Command>,
    ) {
        let frame = |x, y| Frame::new().fill(theme::PANEL).inner_margin(Margin::symmetric(x, y));
        Panel::top("bar")
            .frame(frame(12, 8))
            .show(ui, |ui| toolbars::top(ui, explorer, &mut self.equation, commands));
        Panel::bottom("status")
            .frame(frame(12, 2))
            .show(ui, |ui| self.status.show(ui, explorer, commands));

        // Each new curve's panels start at the top, where its parameters and warnings are.
        let curve = Id::new(&scene.equation);
        let side = |panel: Panel, width: f32, ui: &mut Ui, body: &mut dyn FnMut(&mut Ui)| {
            panel.resizable(false).exact_size(width).frame(frame(0, 0)).show(ui, |ui| {
                ScrollArea::vertical().id_salt(curve).auto_shrink(false).show(ui, |ui| {
                    frame(12, 8).show(ui, |ui| {
                        ui.set_width(width - 25.0);
                        body(ui);
                        widgets::scroll_to_new_focus(ui);
                    });
                });
            });
        };
        // The x-plane grows with the window, for as long as the topology still fits under it.
        let plane_width = (0.215 * ui.available_width())
            .min(0.42 * ui.available_height())
            .clamp(SIDE, 460.0)
            .round();
        let is_narrow = ui.available_width() < NARROW;
        side(Panel::left("controls"), SIDE, ui, &mut |ui| {
            self.sidebars.curve(ui, explorer, scene, commands);
            if is_narrow {
                ui.scope(|ui| self.sidebars.plane_and_topology(ui, explorer, scene, commands));
            }
            sidebars::appearance(ui, explorer, scene, commands);
        });
        if !is_narrow {
            side(Panel::right("plane"), plane_width, ui, &mut |ui| {
                self.sidebars.plane_and_topology(ui, explorer, scene, commands);
            });
        }
        let view = scene.camera.view;
        Panel::top("views").frame(frame(8, 4)).show(ui, |ui| toolbars::views(ui, view, commands));
    }

    fn dialog(
        &mut self,
        context: &Context,
        explorer: &Explorer,
        scene: &mut Scene,
        commands: &mut Vec<Command>,
    ) {
        if let Some(report) = explorer.self_test_report() {
            self_test::show(context, report, commands);
        }
        let open_browser = self.file_browser.take();
        match explorer.dialog() {
            None => {}
            Some(Dialog::Help) => help::show(context, commands),
            Some(Dialog::Gallery) => self.gallery.show(context, commands),
            Some(Dialog::Export(kind)) => {
                let size = explorer.main_view().picture().map_or([800, 600], |it| it.size);
                let parameters = explorer.session().parameters();
                self.export.show(
                    context,
                    *kind,
                    ExportSource { scene, parameters, size },
                    commands,
                );
            }
            Some(Dialog::File(request)) => {
                let browser = open_browser.filter(|browser| browser.serves(request));
                let browser = browser.unwrap_or_else(|| FileBrowser::new(*request.clone()));
                self.file_browser.insert(browser).show(context, commands);
            }
        }
    }
}
