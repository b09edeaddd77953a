//! The branch cuts in the x-plane, and the gestures that move them.

use egui::{Color32, Painter, PointerButton, Response, Stroke, Ui};
use num_complex::Complex64;

use super::plane_transform::PlaneTransform;
use super::theme;
use crate::app::common::cut_lines::{Corner, CutEditor};
use crate::app::common::meshed::MeshedScene;
use crate::app::common::plane_geometry;
use crate::app::jobs::topology::TopologySummary;
use crate::scene::{BranchCuts, CutKind, Domain, Scene};

/// The editor for the cuts of `scene` in `domain`.
pub fn editor<'a>(
    scene: &Scene,
    domain: &'a Domain,
    summary: Option<&TopologySummary>,
) -> CutEditor<'a> {
    let points = summary.into_iter().flat_map(|summary| {
        let shift = plane_geometry::offset(domain, &summary.centre);
        let branched = summary.marks.iter().filter(|mark| mark.cycle_type.iter().any(|&k| k > 1));
        branched.map(move |mark| mark.offset + shift)
    });
    CutEditor::new(domain, scene.hole_ratio().is_some(), points)
}

/// Lets the pointer turn rays, or move lines, which any other cuts first become. `held` is the corner
/// that is being dragged, and `reach` is in the plane's units.
pub fn edit(
    (ui, response): (&Ui, &Response),
    (transform, reach): (PlaneTransform, f64),
    editor: &CutEditor,
    cuts: &mut BranchCuts,
    held: &mut Option<Corner>,
) {
    *held = held.filter(|_| response.dragged());
    let Some(pointer) = response.interact_pointer_pos() else { return };
    let place = transform.offset(transform.rect.clamp(pointer));
    if cuts.kind == Some(CutKind::Rays) {
        if response.dragged_by(PointerButton::Primary) || response.clicked() {
            cuts.angle = editor.ray_angle(place);
        }
    } else if response.drag_started_by(PointerButton::Primary) {
        if cuts.kind != Some(CutKind::Lines) {
            editor.make_editable(cuts);
        }
        let start = ui.input(|input| input.pointer.press_origin()).unwrap_or(pointer);
        *held = editor.take_hold(&mut cuts.lines, transform.offset(start), reach);
    } else if response.double_clicked()
        && cuts.kind == Some(CutKind::Lines)
        && let Some(corner) = editor.corner_at(&cuts.lines, place, reach)
    {
        CutEditor::remove_corner(&mut cuts.lines, corner);
    }
    if let Some(corner) = *held {
        editor.move_corner(&mut cuts.lines, corner, place, reach);
    }
}

/// Paints the user's lines with their corners, or else the cuts of the surface on show.
pub fn paint(
    painter: &Painter,
    transform: PlaneTransform,
    (scene, domain): (&Scene, &Domain),
    editor: &CutEditor,
    meshed: Option<&MeshedScene>,
) {
    let stroke = Stroke::new(2.0, theme::TEXT);
    let draw = |corners: &[Complex64]| {
        for side in corners.windows(2) {
            painter.line_segment([transform.place(side[0]), transform.place(side[1])], stroke);
        }
    };
    if scene.cuts.kind == Some(CutKind::Lines) {
        for line in &scene.cuts.lines {
            let mut corners = editor.corners(line);
            corners.extend(corners.first().copied().filter(|_| line.closed));
            draw(&corners);
            for corner in corners {
                painter.circle(transform.place(corner), 3.5, Color32::WHITE, stroke);
            }
        }
    } else if let Some(mesh) = meshed.map(|meshed| &meshed.mesh)
        && let Some(surface) = mesh.cut_surface().filter(|_| scene.cut_kind().is_some())
    {
        let origin = plane_geometry::offset(domain, &mesh.chart.x_origin);
        let place = |&point: &u32| origin + surface.points[point as usize][0] * mesh.chart.x_unit;
        for bank in surface.banks.iter().filter(|bank| bank.sheet < bank.glued_to) {
            draw(&Vec::from_iter(bank.points.iter().map(place)));
        }
    }
}
