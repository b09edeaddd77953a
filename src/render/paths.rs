//! Draws the lifts of the scene's paths, with a numbered dot where each begins.

use egui::{Align2, Color32, vec2};
use glam::Vec3;
use monodrome_scene::geometry::{Viewport, WorldTransform};

use super::annotations::LiftedPath;
use super::frame::Frame;
use super::lines::{Corner, Segment, polyline, trimmed};
use super::text_layer::TextLayer;

/// Okabe and Ito's colours, after white: they stay apart with a colour-vision deficiency.
const COLOURS: [Color32; 8] = [
    Color32::WHITE,
    Color32::from_rgb(230, 159, 0),
    Color32::from_rgb(86, 180, 233),
    Color32::from_rgb(0, 158, 115),
    Color32::from_rgb(240, 228, 66),
    Color32::from_rgb(204, 121, 167),
    Color32::from_rgb(213, 94, 0),
    Color32::from_rgb(0, 114, 178),
];
/// Widths in points.
const LINE_WIDTH: f32 = 2.6;
const DOT_WIDTH: f32 = 8.0;
const OUTLINE_WIDTH: f32 = 2.2;

/// The colour of the lift that begins on sheet `index` + 1.
pub fn lift_colour(index: usize) -> Color32 {
    COLOURS[index % COLOURS.len()]
}

/// Adds every lift that the viewport shows, with a black outline, to `lines` and `layer`.
pub fn draw(
    frame: &Frame,
    transform: &WorldTransform,
    viewport: &Viewport,
    lines: &mut Vec<Segment>,
    layer: &mut TextLayer,
) {
    let paths = &frame.annotations.paths;
    let (mut segments, mut dots) = (Vec::new(), Vec::new());
    for (place, path) in paths.iter().enumerate() {
        let is_last = place + 1 == paths.len();
        for index in 0..frame.sheets() as usize {
            if frame.scene.selection.component.is_some_and(|k| !path.is_in_component(index, k)) {
                continue;
            }
            let (lift, number) = (Lift { path, index, transform, viewport }, path.sheet(0, index));
            let colour = lift_colour(if frame.scene.style.colours.is_grey() { 0 } else { number });
            let corners = (0..path.steps.len()).map(|step| lift.at(step));
            segments.extend(
                polyline(corners, transform, viewport).into_iter().map(|ends| Segment {
                    ends,
                    width: LINE_WIDTH,
                    colour,
                }),
            );
            let dot = |at: Vec3, width| Segment { ends: [at; 2], width, colour };
            let start = lift.point(0.0);
            dots.extend(start.map(|at| dot(at, DOT_WIDTH)));
            if !is_last {
                continue;
            }
            dots.extend(
                frame.path_position.and_then(|t| lift.point(t)).map(|at| dot(at, 1.4 * DOT_WIDTH)),
            );
            if let Some(at) = start.filter(|_| !frame.scene.style.bare) {
                let beside = layer.at(viewport.project(at)) + vec2(10.0, 3.0);
                layer.write_boxed(beside, Align2::LEFT_TOP, &(number + 1).to_string(), 11.0);
            }
        }
    }
    let outline = |core: &Segment| Segment {
        width: core.width + OUTLINE_WIDTH,
        colour: Color32::BLACK,
        ..*core
    };
    lines.extend(segments.iter().map(outline).chain(segments.iter().copied()));
    lines.extend(dots.iter().flat_map(|dot| [outline(dot), *dot]));
}

/// One lift of a path, as one viewport shows it.
struct Lift<'a> {
    path: &'a LiftedPath,
    index: usize,
    transform: &'a WorldTransform,
    viewport: &'a Viewport,
}

impl Lift<'_> {
    /// Where the lift is at one of the path's steps, unless that is on a hidden sheet.
    fn at(&self, step: usize) -> Option<Corner> {
        let ((u, fibre), sheet) = (self.path.steps.get(step)?, self.path.sheet(step, self.index));
        let position = self.transform.position(*u, fibre[self.index]).as_vec3();
        let is_shown = self.viewport.sheet.is_none_or(|chosen| chosen as usize == sheet + 1);
        is_shown.then(|| (position, self.transform.shift_of_sheet(sheet, fibre.len())))
    }

    /// The point `fraction` of the way along the path, if it is shown.
    fn point(&self, fraction: f32) -> Option<Vec3> {
        let (step, share) = self.path.locate(fraction.into());
        let from = self.at(step)?;
        let to = self.at(step + 1).filter(|&to| trimmed(self.transform, [from, to]).is_some());
        let point = (from.0.lerp(to.unwrap_or(from).0, share as f32), from.1);
        trimmed(self.transform, [point; 2]).map(|[at, _]| at)
    }
}
