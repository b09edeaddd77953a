//! The left panel's sections: each is a plain editor of one part of the scene.

use egui::{ComboBox, DragValue, Id, Ui};
use monodrome_base::limits::{MAX_DEPTH, MAX_GRID, MAX_SPAN, MIN_SPAN};

use super::shortcuts;
use super::widgets::{self, degrees, row, segments, slider};
use crate::app::common::{numbers, plane_geometry};
use crate::app::state::Action;
use crate::scene::{
    Colours, CoordinateLines, Cut, Domain, Height, HeightScale, Meshing, Method, Projection, Scene,
    Shape, Style,
};

/// The height function, the rotations in four dimensions, and the height limit.
pub fn height(ui: &mut Ui, projection: &mut Projection, [x, y]: [&str; 2]) {
    let names = [
        (Height::Re, format!("Re {y}"), "The real part"),
        (Height::Im, format!("Im {y}"), "The imaginary part"),
        (Height::Abs, format!("|{y}|"), "The modulus"),
        (Height::LogAbs, format!("ln |{y}|"), "The logarithm of the modulus: zeros become funnels"),
        (Height::Arg, format!("arg {y}"), "The argument, from −π to π"),
    ];
    let choices = names.each_ref().map(|(height, name, tip)| (*height, name.as_str(), *tip));
    segments(ui, &mut projection.height, &choices);

    let tip = format!("A rotation in four dimensions: at 90°, Re {y} has become Im {y}.");
    row(ui, "Re → Im", &tip, |ui| degrees(ui, &mut projection.turn, 0.0..=360.0));
    let tip = format!("A rotation in four dimensions: at 90°, {x} and {y} have changed places.");
    row(ui, &format!("{x} ↔ {y}"), &tip, |ui| degrees(ui, &mut projection.exchange, 0.0..=90.0));
    row(ui, "Scale", "Which heights are shown, and how they are spaced", |ui| {
        let scales = [
            (HeightScale::Fitted, "Fit", "Cut off so that the branch points can be seen"),
            (HeightScale::Whole, "Whole", "Cut off only at poles"),
            (HeightScale::Compressed, "Log", "Compressed: logarithmic beyond the branch points"),
        ];
        segments(ui, &mut projection.scale, &scales);
    });
    row(ui, "Limit", "How high the sheets may go before they are cut off", |ui| {
        slider(ui, &mut projection.limit, 0.1..=10.0, |it| it.logarithmic(true).suffix("×"))
    });
}

/// The ways to see inside: one component, opacity, slices and the cutting plane.
pub fn selection(ui: &mut Ui, scene: &mut Scene, components: u32, [x, y]: [&str; 2]) {
    let Scene { selection, style, .. } = scene;
    if components > 1 || selection.component.is_some() {
        row(ui, "Component", "One irreducible factor of the equation", |ui| {
            one_of(ui, "component", &mut selection.component, components);
        });
    }
    row(ui, "Opacity", "Lower it to see the sheets through each other", |ui| {
        slider(ui, &mut style.opacity, 0.05..=1.0, |it| it.fixed_decimals(2))
    });
    ui.horizontal(|ui| {
        let tip = format!("The points where {x} and {y} are both real");
        let tip = widgets::tooltip(ui, &tip, Action::ToggleRealCurve);
        ui.checkbox(&mut style.real_curve, shortcuts::label(Action::ToggleRealCurve))
            .on_hover_text(tip);
        ui.add_space(12.0);
        let tip = widgets::tooltip(ui, "The edges of the adaptive mesh", Action::ToggleWireframe);
        ui.checkbox(&mut style.wireframe, shortcuts::label(Action::ToggleWireframe))
            .on_hover_text(tip);
    });

    let tip = format!("The part of the surface over the line through {x} = 0 at the angle θ");
    widgets::switch(ui, "Slice along a direction", &mut style.slice, 60.0).on_hover_text(&tip);
    if let Some(angle) = &mut style.slice {
        row(ui, "Angle θ", &tip, |ui| degrees(ui, angle, -90.0..=90.0));
    }
    widgets::switch(ui, "Clipping plane", &mut selection.cut, Cut::default())
        .on_hover_text("Hides everything on one side of a plane");
    if let Some(cut) = &mut selection.cut {
        cutting_plane(ui, cut);
    }
}

/// All of `count` things, or one of them by its number.
pub fn one_of(ui: &mut Ui, id: &str, chosen: &mut Option<u32>, count: u32) {
    let name = |choice: Option<u32>| choice.map_or("All".to_owned(), |number| number.to_string());
    let choices = [None].into_iter().chain((1..=count).map(Some));
    if count <= 5 {
        let names: Vec<_> = choices.map(|choice| (choice, name(choice))).collect();
        let tip = |choice: &Option<_>| if choice.is_some() { "Only this one" } else { "Every one" };
        let choices: Vec<_> = names.iter().map(|(k, name)| (*k, name.as_str(), tip(k))).collect();
        return segments(ui, chosen, &choices);
    }
    let list = ComboBox::from_id_salt(id).width(ui.available_width()).selected_text(name(*chosen));
    list.show_ui(ui, |ui| {
        for choice in choices {
            ui.selectable_value(chosen, choice, name(choice));
        }
    });
}

fn cutting_plane(ui: &mut Ui, cut: &mut Cut) {
    let [x, y, z] = cut.normal;
    let mut azimuth = x.atan2(-y).to_degrees();
    let mut tilt = z.atan2(x.hypot(y)).to_degrees();
    row(ui, "Position", "The plane's distance from the middle", |ui| {
        slider(ui, &mut cut.offset, -1.5..=1.5, |it| it.fixed_decimals(2))
    });
    let turned = row(ui, "Direction", "The hidden side, anticlockwise from the front", |ui| {
        degrees(ui, &mut azimuth, -180.0..=180.0)
    });
    let tilted = row(ui, "Tilt", "At 90° the plane is level, and hides what is above it", |ui| {
        degrees(ui, &mut tilt, -90.0..=90.0)
    });
    if turned.changed() || tilted.changed() {
        let ((sin, cos), (rise, run)) =
            (azimuth.to_radians().sin_cos(), tilt.to_radians().sin_cos());
        // A level plane keeps a trace of its azimuth, or the other slider would jump.
        let run = run.max(1e-6);
        cut.normal = [sin * run, -cos * run, rise];
    }
}

/// Returns whether the user asks for a reference image of their own.
pub fn colours(ui: &mut Ui, style: &mut Style) -> bool {
    const OWN: &str = "Your own image…";
    let schemes = [
        (Colours::Paper, "Phase and contours"),
        (Colours::Phase, "Plain phase"),
        (Colours::Nist, "NIST phase mapping"),
        (Colours::Uniform, "Perceptually uniform"),
        (Colours::ColourBlind, "Colour-blind safe"),
        (Colours::Sheets, "By sheet"),
        (Colours::Grey, "Grey, for printing"),
        (Colours::GreySheets, "By sheet, in grey"),
    ];
    let name = schemes.iter().find(|scheme| scheme.0 == style.colours).map_or(OWN, |it| it.1);
    let asked = row(ui, "Scheme", "The colour that each value gets", |ui| {
        let list = ComboBox::from_id_salt("colours").width(ui.available_width());
        list.selected_text(name).show_ui(ui, |ui| {
            for (colours, name) in schemes {
                if ui.selectable_value(&mut style.colours, colours, name).changed()
                    && style.colours.is_grey()
                {
                    style.set_grey(true);
                }
            }
            ui.selectable_label(name == OWN, OWN).on_hover_text("A PNG or JPEG file").clicked()
        })
    });
    row(ui, "Backdrop", "The colour behind the surface", |ui| {
        let mut colour = style.background;
        if ui.color_edit_button_srgb(&mut colour).changed() {
            style.background = colour;
        }
        ui.selectable_value(&mut style.background, [255; 3], "White");
        ui.selectable_value(&mut style.background, [20, 22, 28], "Dark");
    });
    ui.add_enabled_ui(!style.bare, |ui| {
        ui.horizontal(|ui| {
            ui.checkbox(&mut style.axes, "Axes");
            ui.checkbox(&mut style.legend, "Legend");
            ui.checkbox(&mut style.marks, "Marks").on_hover_text("At the critical points");
        });
        ui.horizontal(|ui| {
            ui.checkbox(&mut style.shadows, "Shadows");
            ui.checkbox(&mut style.outlines, "Outlines");
            ui.checkbox(&mut style.caption, "Caption").on_hover_text("The equation, typeset");
        });
        row(ui, "Lines", "Lines of the plane, drawn on the surface", |ui| {
            let lines = [
                (None, "None", "No lines"),
                (Some(CoordinateLines::Cartesian), "Re, Im", "Of constant real and imaginary part"),
                (Some(CoordinateLines::Polar), "Polar", "Of constant modulus and argument"),
            ];
            segments(ui, &mut style.coordinate_lines, &lines);
        });
    });
    ui.checkbox(&mut style.bare, "Colours only")
        .on_hover_text("No lighting, axes, legend or marks");
    asked.inner == Some(true)
}

/// The domain's shape, and the size of its `hole`.
pub fn shape(ui: &mut Ui, shape: &mut Shape, hole: &mut f64) {
    let shapes = [
        (Shape::Rectangle, "Rectangle", "The whole domain"),
        (Shape::Disc, "Disc", "The largest disc round its centre"),
        (Shape::Annulus, "Annulus", "That disc, less a smaller one"),
    ];
    segments(ui, shape, &shapes);
    if *shape == Shape::Annulus {
        row(ui, "Hole", "The inner radius over the outer one", |ui| {
            slider(ui, hole, 0.02..=0.95, |it| it.fixed_decimals(2))
        });
    }
}

/// `fitted` is shown while no domain is `chosen`.
pub fn domain(ui: &mut Ui, chosen: &mut Option<Domain>, fitted: &Domain) {
    let mut domain = chosen.as_ref().unwrap_or(fitted).clone();
    let shown = numbers::complex(domain.center.to_complex(), plane_geometry::resolution(&domain));
    let mut edited = row(ui, "Centre", "A complex number, such as 1/7 + 2i", |ui| {
        let typed = widgets::number(ui, Id::new("centre"), &shown, ui.available_width());
        typed.map(|centre| domain.center = centre).is_some()
    });
    row(ui, "Size", "The domain's width and height", |ui| {
        for side in &mut domain.span {
            let speed = *side / 100.0;
            let field = DragValue::new(side).range(MIN_SPAN..=MAX_SPAN).speed(speed);
            let plain = |side: f64, _| numbers::real(side, side * 1e-3).replace('−', "-");
            edited |= ui.add(field.custom_formatter(plain).update_while_editing(false)).changed();
        }
    });
    if edited {
        *chosen = Some(domain);
    }
}

pub fn meshing(ui: &mut Ui, meshing: &mut Meshing) {
    row(ui, "Method", "The meshing algorithm", |ui| {
        let methods = [
            (Method::Sharp, "Sharp", "Closed at the branch points, and refined to the tolerance"),
            (Method::Paper, "Paper", "Kranich's algorithm: a small hole at each branch point"),
        ];
        segments(ui, &mut meshing.method, &methods);
    });
    ui.add_enabled_ui(meshing.method == Method::Sharp, |ui| {
        row(
            ui,
            "Tolerance",
            "How far the mesh may be from the true surface, in scene widths",
            |ui| {
                slider(ui, &mut meshing.tolerance, 1e-5..=3e-2, |it| {
                    it.logarithmic(true).custom_formatter(|value, _| format!("{value:.1e}"))
                })
            },
        );
    });
    row(ui, "Grid", "Cells along the longer side of the first grid", |ui| {
        widgets::automatic(ui, &mut meshing.grid, 16, 1..=MAX_GRID);
    });
    row(ui, "Depth", "The most levels of subdivision", |ui| {
        widgets::automatic(ui, &mut meshing.depth, 10, 1..=MAX_DEPTH);
    });
}
