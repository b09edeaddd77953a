//! The page behind F1: how to read the picture, and every key and gesture.

use egui::{Context, Grid, Id, Modal, RichText, ScrollArea, Ui};

use super::{shortcuts, theme, widgets};
use crate::app::state::{Action, Command, ExportKind};

const READING: &str = "An equation f(x, y) = 0 gives several values of y for each complex x. The \
    floor of the picture is the x-plane, and each value of y is one sheet above it. Height shows \
    one part of y, and colour shows its argument. Sheets join at branch points: go once round one, \
    and you come back on another sheet. Where sheets cross along a dashed line, they do not \
    really meet.";

/// The least width of a column of keys.
const COLUMN: f32 = 285.0;

const ON_THE_SURFACE: [(&str, &str); 6] = [
    ("Turn", "Drag, or arrows"),
    ("Turn in four dimensions", "Ctrl+drag"),
    ("Slide", "Shift+drag"),
    ("Move closer", "Scroll or pinch"),
    ("Read x, y and the sheet", "Hover"),
    ("Open a scene or picture", "Drop the file"),
];

const IN_THE_PLANE: [(&str, &str); 7] = [
    ("Loop round a point", "Click its mark"),
    ("Draw a path or loop", "Drag"),
    ("Place a point", "Click"),
    ("Keep the other paths", "Shift"),
    ("Move a branch cut", "Cut, then drag"),
    ("Pan the domain", "Right-drag"),
    ("Zoom the domain", "Scroll"),
];

pub fn show(context: &Context, commands: &mut Vec<Command>) {
    let room = context.content_rect().size();
    let modal =
        Modal::new(Id::new("help")).frame(widgets::dialog_frame(context)).show(context, |ui| {
            ui.set_width((room.x - 80.0).min(900.0));
            widgets::dialog_title(ui, "Reading a Riemann surface");
            ScrollArea::vertical()
                .max_height(room.y - 130.0)
                .min_scrolled_height(room.y - 130.0)
                .show(ui, |ui| {
                    ui.label(READING);
                    let [scene, surface, views, camera, window] = shortcuts::GROUPS;
                    let count = ((ui.available_width() / COLUMN) as usize).clamp(1, 3);
                    ui.columns(count, |columns| {
                        let (middle, right) = (1 % count, 2 % count);
                        gestures(&mut columns[0], "On the surface", &ON_THE_SURFACE);
                        gestures(&mut columns[0], "In the x-plane", &IN_THE_PLANE);
                        for (column, group) in [
                            (0, camera),
                            (middle, scene),
                            (middle, surface),
                            (right, views),
                            (right, window),
                        ] {
                            keys(&mut columns[column], group);
                        }
                    });
                });
        });
    commands.extend(modal.should_close().then_some(Command::CloseDialog));
}

fn gestures(ui: &mut Ui, title: &str, rows: &[(&str, &str)]) {
    table(ui, title, rows.iter().map(|&(action, gesture)| (action, gesture.to_owned())));
}

fn keys(ui: &mut Ui, (title, actions): (&str, &[Action])) {
    let context = ui.ctx().clone();
    let rows = actions.iter().map(|&action| match action {
        Action::Export(ExportKind::Picture) => {
            ("Export a picture…", shortcuts::keys(action, &context))
        }
        _ => (shortcuts::label(action), shortcuts::keys(action, &context)),
    });
    table(ui, title, rows);
}

fn table<'a>(ui: &mut Ui, title: &str, rows: impl Iterator<Item = (&'a str, String)>) {
    ui.add_space(10.0);
    ui.label(RichText::new(title).font(theme::bold(13.5)));
    Grid::new(title).min_row_height(16.0).spacing([14.0, 4.0]).show(ui, |ui| {
        for (action, keys) in rows {
            ui.scope(|ui| {
                ui.set_min_width(165.0);
                ui.label(action);
            });
            ui.weak(keys);
            ui.end_row();
        }
    });
}
