//! The box round the surface: a faint grid on its far walls, and numbers along its outline.
//!
//! The surface stays inside the box, so nothing here ever covers it.

use egui::Align2;
use glam::{Vec2, Vec3};
use monodrome_scene::geometry::Viewport;
use monodrome_scene::geometry::scale::{AxisScale, Ticks};

use super::lines::Segment;
use super::text_layer::TextLayer;

const NUMBER_SIZE: f32 = 13.0;
const TITLE_SIZE: f32 = 15.0;
/// The room that each number gets along an axis, in points.
const TICK_SPACING: f32 = 52.0;
const TICK_LENGTH: f32 = 5.0;

/// Adds the axes of a box with the half-extents `half` to `lines` and `layer`. `stack` stands
/// in for the height's scale where the sheets are pulled apart.
pub fn draw(
    viewport: &Viewport,
    half: Vec3,
    scales: &[Option<AxisScale>; 3],
    stack: Option<&Ticks>,
    lines: &mut Vec<Segment>,
    layer: &mut TextLayer,
) {
    let eye = viewport.view_projection.eye;
    let is_far = |axis: usize, side: f32| eye[axis] * side < half[axis] * eye.w;
    for (axis, scale) in scales.iter().enumerate() {
        let (a, b) = ((axis + 1) % 3, (axis + 2) % 3);
        let along = Vec3::AXES[axis] * half[axis];
        let mut outline = Vec::new();
        for (s, t) in [(-1.0, -1.0), (-1.0, 1.0), (1.0, -1.0), (1.0, 1.0)] {
            let middle = Vec3::AXES[a] * s * half[a] + Vec3::AXES[b] * t * half[b];
            if is_far(a, s) || is_far(b, t) {
                let colour = layer.foreground.gamma_multiply(0.22);
                lines.push(Segment { ends: [middle - along, middle + along], width: 0.9, colour });
            }
            if is_far(a, s) != is_far(b, t) {
                outline.push(middle);
            }
        }

        // Heights are read on the left, and the plane along the bottom.
        let preferred = if axis == 2 { Vec2::new(-1.0, 0.01) } else { Vec2::new(-0.01, 1.0) };
        let score = |edge: &Vec3| viewport.project(*edge).dot(preferred);
        let edge = outline.into_iter().max_by(|p, q| score(p).total_cmp(&score(q)));
        // The grid's spacing ignores foreshortening, so that it holds still during an orbit.
        let length = half[axis] / viewport.view_projection.half_height * viewport.size.y
            / layer.pixels_per_point;
        let ticks =
            scale.as_ref().map(|it| it.ticks(half[axis], (length / TICK_SPACING).clamp(5.0, 60.0)));
        let ticks = ticks.or_else(|| stack.filter(|_| axis == 2).cloned());
        let (Some(edge), Some(ticks)) = (edge, ticks) else { continue };
        for &(t, _) in &ticks.numbers {
            for (wall, across) in [(a, b), (b, a)] {
                for side in [-1.0, 1.0].into_iter().filter(|&side| is_far(wall, side)) {
                    let middle = Vec3::AXES[axis] * t + Vec3::AXES[wall] * side * half[wall];
                    let across = Vec3::AXES[across] * half[across];
                    let colour = layer.foreground.gamma_multiply(0.1);
                    lines.push(Segment {
                        ends: [middle - across, middle + across],
                        width: 0.8,
                        colour,
                    });
                }
            }
        }
        number_edge(viewport, edge, axis, half[axis], &ticks, lines, layer);
    }
}

/// Numbers the edge along `axis` whose middle is `edge`.
fn number_edge(
    viewport: &Viewport,
    edge: Vec3,
    axis: usize,
    half: f32,
    ticks: &Ticks,
    lines: &mut Vec<Segment>,
    layer: &mut TextLayer,
) {
    let at = |t: f32| edge + Vec3::AXES[axis] * t;
    let run = viewport.project(at(half)) - viewport.project(at(-half));
    if run.length() < 30.0 * layer.pixels_per_point {
        return;
    }
    let normal = run.normalize().perp();
    let outward =
        normal * normal.dot(viewport.project(edge) - viewport.project(Vec3::ZERO)).signum();
    let colour = layer.foreground.gamma_multiply(0.75);
    lines.push(Segment { ends: [at(-half), at(half)], width: 1.0, colour });

    let camera = &viewport.view_projection;
    let world_per_point = 2.0 * camera.half_height / viewport.size.y * layer.pixels_per_point;
    let tick = (outward.x * camera.right - outward.y * camera.up) * TICK_LENGTH * world_per_point;
    let outward = egui::vec2(outward.x, outward.y);
    let depth = |size: egui::Vec2| size.dot(outward.abs());
    let sizes: Vec<_> =
        ticks.numbers.iter().map(|(_, text)| layer.measure(text, NUMBER_SIZE)).collect();
    let deepest = sizes.iter().map(|&size| depth(size)).fold(0.0, f32::max);

    // A foreshortened edge has room for only every second or third number, 0 among them.
    let direction = egui::vec2(outward.y, outward.x).abs();
    let needed = sizes
        .iter()
        .map(|&size| ((size + egui::vec2(8.0, 1.0)) / direction).min_elem())
        .fold(0.0, f32::max);
    let gaps = ticks.numbers.windows(2).map(|pair| pair[1].0 - pair[0].0);
    let spacing =
        gaps.fold(f32::INFINITY, f32::min) / (2.0 * half) * run.length() / layer.pixels_per_point;
    let every = ((needed / spacing).ceil() as usize).max(1);
    let zero = ticks.numbers.iter().position(|(_, text)| text == "0").unwrap_or(0);
    for (k, ((t, text), &size)) in ticks.numbers.iter().zip(&sizes).enumerate() {
        lines.push(Segment { ends: [at(*t), at(*t) + tick], width: 1.0, colour });
        if k.abs_diff(zero).is_multiple_of(every) {
            let centre = layer.at(viewport.project(at(*t)))
                + outward * (TICK_LENGTH + 3.0 + depth(size) / 2.0);
            layer.write(centre, Align2::CENTER_CENTER, text, NUMBER_SIZE);
        }
    }

    let size = layer.measure(&ticks.title, TITLE_SIZE);
    let foot = layer.at(viewport.project(edge)) + outward * (TICK_LENGTH + 8.0 + deepest);
    if outward.y.abs() < 0.35 {
        layer.write_upwards(foot + outward * size.y / 2.0, &ticks.title, TITLE_SIZE);
    } else {
        // A long title slides inwards rather than be left out.
        let (image_size, wanted) = (
            layer.bounds.shrink2(size / 2.0 + egui::vec2(1.0, 1.0)),
            foot + outward * depth(size) / 2.0,
        );
        let centre = egui::pos2(wanted.x.max(image_size.min.x).min(image_size.max.x), wanted.y);
        layer.write(centre, Align2::CENTER_CENTER, &ticks.title, TITLE_SIZE);
    }
}
