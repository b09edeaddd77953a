//! The left panel's section for the branch cuts and the sheets between them.

use egui::{ComboBox, Ui};

use super::controls::one_of;
use super::widgets::{self, degrees, row, slider};
use crate::app::common::cut_lines::CutEditor;
use crate::scene::{CutKind, Scene};

/// `count` is the number of sheets, and `y` the dependent variable's name.
pub fn show(ui: &mut Ui, scene: &mut Scene, editor: Option<&CutEditor>, count: u32, y: &str) {
    let sorted = format!("In order of Re {y}");
    let kinds = [
        (None, "None", "The sheets stay glued"),
        (Some(CutKind::Principal), "Principal branches", "Of the roots in the formula as typed"),
        (Some(CutKind::Rays), "Rays", "One from each branch point, all in one direction"),
        (Some(CutKind::Tree), "Short segments", "A tree between the branch points"),
        (Some(CutKind::Lines), "Your own lines", "Move them with the plane's Cut tool"),
        (Some(CutKind::Sorted), &sorted, "Wherever two sheets change places"),
    ];
    let mut kind = scene.cuts.kind;
    row(ui, "Cuts", "Where the surface is cut into sheets", |ui| {
        let name = kinds.iter().find(|it| it.0 == kind).map_or("", |it| it.1);
        let list = ComboBox::from_id_salt("cuts").width(ui.available_width());
        list.selected_text(name).show_ui(ui, |ui| {
            for (choice, name, tip) in kinds {
                ui.selectable_value(&mut kind, choice, name).on_hover_text(tip);
            }
        });
    });
    let Scene { cuts, selection, projection, style, .. } = scene;
    let needs_lines = kind != cuts.kind && kind == Some(CutKind::Lines) && cuts.lines.is_empty();
    match editor.filter(|_| needs_lines) {
        Some(editor) => editor.make_editable(cuts),
        None => cuts.kind = kind,
    }
    if kind == Some(CutKind::Rays) {
        row(ui, "Direction", "From the positive real axis", |ui| {
            degrees(ui, &mut cuts.angle, 0.0..=360.0)
        });
    } else if kind == Some(CutKind::Lines) {
        widgets::hint(ui, "Choose Cut above the plane, then drag a line or draw one.");
    }

    let tip = format!("Without cuts, sheets are numbered in order of Re {y}.");
    row(ui, "Sheet", &tip, |ui| one_of(ui, "sheet", &mut selection.sheet, count));
    row(ui, "Pull apart", "From the glued surface to a stack of slit planes", |ui| {
        slider(ui, &mut projection.separation, 0.0..=1.0, |it| it.fixed_decimals(2))
    });
    if kind.is_some() {
        ui.horizontal(|ui| {
            ui.checkbox(&mut style.bank_labels, "Label the banks")
                .on_hover_text("With the sheet that each is glued to");
            ui.checkbox(&mut style.ghosts, "Ghosts").on_hover_text("Of the sheets not chosen");
        });
    }
}
