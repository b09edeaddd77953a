//! Under the x-plane: what the user's loops do to the sheets, and what the curve is.

use egui::epaint::CubicBezierShape;
use egui::{
    Align, Align2, Button, Color32, FontId, Label, Layout, RichText, ScrollArea, Sense, Stroke, Ui,
    pos2, vec2,
};
use monodrome_math::curve::Permutation;

use super::{plane, theme, widgets};
use crate::app::common::meshed::same_build;
use crate::app::common::numbers;
use crate::app::common::wording::{Controls, sentence};
use crate::app::jobs::topology::{CriticalMark, TopologySummary};
use crate::app::state::{Action, Command, Session};
use crate::render::{lift_colour, spell_cycle_type};
use crate::scene::{Domain, Path, Scene};

/// With more sheets than this, a permutation's diagram is a tangle.
const MAX_STRANDS: usize = 12;
const ROW: f32 = 22.0;

/// Each loop's permutation, and the buttons for the paths.
pub fn paths(ui: &mut Ui, scene: &Scene, session: &Session, commands: &mut Vec<Command>) {
    let Some(last) = scene.paths.last() else {
        widgets::hint(
            ui,
            "Click a marked point to go round it, or draw a loop, and see which sheets change places.",
        );
        return;
    };
    let lifted = session.topology().map_or(&[][..], |summary| &summary.paths);
    for (number, path) in scene.paths.iter().enumerate() {
        // An answer for another path must not pass for this one's.
        let outcome = lifted.get(number).filter(|lifted| lifted.0 == *path).map(|lifted| &lifted.1);
        let is_last = number + 1 == scene.paths.len();
        match outcome {
            Some(Ok(Some(permutation))) => {
                match numbered_by_cuts(permutation, number, scene, session) {
                    Some(permutation) => loop_result(ui, &permutation, is_last),
                    None => _ = widgets::hint(ui, path_hint(path)),
                }
            }
            Some(Err(error)) => widgets::warning(ui, sentence(&Controls.error(error))),
            _ if is_last => _ = widgets::hint(ui, path_hint(path)),
            _ => {}
        }
    }
    ui.horizontal(|ui| {
        if last.points.len() > 1 {
            widgets::button(ui, "⏵ Follow", Action::FollowPath, commands);
        }
        widgets::button(ui, "Clear", Action::ClearPaths, commands);
    });
}

/// The `permutation` of the path of that `index`, which numbers sheets by Re y, in the numbers that the
/// scene's cuts give them. `None` until the surface has been cut.
fn numbered_by_cuts(
    permutation: &Permutation,
    index: usize,
    scene: &Scene,
    session: &Session,
) -> Option<Permutation> {
    if scene.cut_kind().is_none() {
        return Some(permutation.clone());
    }
    let meshed = session.meshed().filter(|meshed| same_build(&meshed.scene, scene))?;
    let sheets = meshed.annotations.first_sheets(index)?;
    let mut images = vec![usize::MAX; sheets.len()];
    for (&sheet, &end) in sheets.iter().zip(permutation.images()) {
        *images.get_mut(usize::from(sheet))? = usize::from(*sheets.get(end)?);
    }
    Permutation::new(images)
}

fn path_hint(path: &Path) -> &'static str {
    match (path.points.len(), path.closed) {
        (1, _) => "Each sheet has one dot over this point. Drag it, and they follow.",
        (_, false) => "An open path. End it where it began to see its permutation.",
        (_, true) => "Following the sheets round the loop…",
    }
}

fn loop_result(ui: &mut Ui, permutation: &Permutation, with_diagram: bool) {
    ui.horizontal_wrapped(|ui| {
        if permutation.is_identity() {
            ui.label("Every sheet comes back to itself.");
        } else {
            ui.label("This loop permutes");
            ui.label(RichText::new(permutation.to_string()).font(theme::maths(17.0)));
        }
    });
    let images = permutation.images();
    if !with_diagram || images.len() > MAX_STRANDS {
        return;
    }
    let (rect, response) = ui.allocate_exact_size(vec2(ui.available_width(), 58.0), Sense::hover());
    response.on_hover_text(
        "Each strand goes from the sheet that a lift starts on to the one that it ends on.",
    );
    let painter = ui.painter();
    let (top, bottom) = (rect.top() + 9.0, rect.bottom() - 9.0);
    for (y, text) in [(top, "start"), (bottom, "end")] {
        painter.text(
            pos2(rect.left(), y),
            Align2::LEFT_CENTER,
            text,
            FontId::proportional(12.0),
            theme::MUTED,
        );
    }
    let pitch = ((rect.width() - 34.0) / images.len() as f32).min(52.0);
    let x = |sheet: usize| rect.left() + 34.0 + pitch * (sheet as f32 + 0.5);
    for (from, &to) in images.iter().enumerate() {
        let (middle, colour) = (rect.center().y, lift_colour(from));
        let points =
            [pos2(x(from), top), pos2(x(from), middle), pos2(x(to), middle), pos2(x(to), bottom)];
        for stroke in [Stroke::new(4.5, theme::TEXT), Stroke::new(2.5, colour)] {
            painter.add(CubicBezierShape::from_points_stroke(
                points,
                false,
                Color32::TRANSPARENT,
                stroke,
            ));
        }
        for (place, sheet) in [(points[0], from), (points[3], to)] {
            painter.circle(place, 8.0, colour, Stroke::new(1.0, theme::TEXT));
            painter.text(
                place,
                Align2::CENTER_CENTER,
                sheet + 1,
                FontId::proportional(11.0),
                Color32::BLACK,
            );
        }
    }
}

/// The numbers of sheets and components, and the genus.
pub fn invariants(ui: &mut Ui, summary: &TopologySummary) {
    let topology = summary.known_invariants();
    let figures = [
        (
            Some(summary.analysis.curve.sheets()),
            "sheet",
            "sheets",
            "How many values there are over each point",
        ),
        (
            topology.map(|it| it.components.len()),
            "component",
            "components",
            "Its irreducible factors",
        ),
        (
            topology.map(|it| it.genus),
            "genus",
            "genus",
            "The number of handles, summed over the components",
        ),
    ];
    ui.columns_const(|columns: &mut [Ui; 3]| {
        for (ui, (value, one, many, tip)) in columns.iter_mut().zip(figures) {
            let figure = ui.vertical_centered(|ui| {
                ui.spacing_mut().item_spacing.y = 0.0;
                ui.label(
                    RichText::new(value.map_or("…".to_owned(), |it| it.to_string())).size(21.0),
                );
                widgets::hint(ui, if value == Some(1) { one } else { many });
            });
            figure.response.on_hover_text(tip);
        }
    });
    if let Some(Err(error)) = &summary.invariants {
        widgets::warning(ui, sentence(&Controls.error(error)));
    }
    let components = topology.map_or(&[][..], |topology| &topology.components);
    for (number, component) in (1..).zip(components).filter(|_| components.len() > 1) {
        let (sheets, genus) = (component.sheets.len(), component.genus);
        let plural = if sheets == 1 { "" } else { "s" };
        widgets::hint(ui, format!("Component {number}: {sheets} sheet{plural}, genus {genus}"));
    }
}

/// The critical points. A click makes the loop round one.
pub fn points(ui: &mut Ui, summary: &TopologySummary, scene: &mut Scene, domain: &Domain, x: &str) {
    ui.spacing_mut().item_spacing.y = 0.0;
    ui.horizontal(|ui| {
        widgets::hint(ui, format!("Critical points: {}", summary.marks.len()));
        ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
            widgets::hint(ui, "Cycle type")
                .on_hover_text("The sizes of the groups of sheets that join there");
        });
    });
    let height = 8.5 * ROW;
    let list =
        ScrollArea::vertical().id_salt("points").max_height(height).min_scrolled_height(height);
    list.show_rows(ui, ROW, summary.marks.len(), |ui, rows| {
        for mark in &summary.marks[rows] {
            if point(ui, mark, x) {
                plane::add_loop(ui, scene, domain, mark);
            }
        }
    });
    if let Some(Ok(topology)) = &summary.invariants {
        ui.horizontal(|ui| {
            ui.add_space(24.0);
            ui.label("∞");
            ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
                ui.add_space(8.0);
                ui.add(Label::new(spell_cycle_type(&topology.infinity)).truncate());
            });
        });
    }
}

/// One row of the list. Returns whether it is clicked.
fn point(ui: &mut Ui, mark: &CriticalMark, x: &str) -> bool {
    let z = mark.x.to_complex();
    let place = numbers::complex(
        z,
        1e-3 * z.norm().min(mark.gap).max(1e-6 * z.norm().max(mark.gap.min(1.0))),
    );
    let button =
        Button::new((egui::Atom::custom(ui.id().with("symbol"), vec2(12.0, 12.0)), &place))
            .right_text(if mark.cycle_type.is_empty() {
                String::new()
            } else {
                spell_cycle_type(&mark.cycle_type)
            })
            .frame_when_inactive(false)
            .truncate()
            .min_size(vec2(ui.available_width(), ROW));
    let response = ui.add(button);
    widgets::mark(ui.painter(), response.rect.left_center() + vec2(12.0, 0.0), mark.symbol());
    let name = sentence(&mark.name());
    response.on_hover_text(format!("{name} at {x} = {place}\nClick to go once round it.")).clicked()
}
