//! Fills the `FrameUniforms` and `DrawConstants` of `shaders/render/uniforms.glsl`, and lists the
//! buffers that every draw of the mesh reads.

use bytemuck::Zeroable;
use glam::Vec4;
use monodrome_scene::geometry::layout::pixels_per_point;
use monodrome_scene::geometry::{Chart, Palette, Viewport, WorldTransform, sin_cos_degrees};
use num_complex::Complex64;

use super::coordinate_lines;
use super::frame::Frame;
use super::g_buffer::StoredPart;
use super::tiles::Tile;
use crate::gpu::{Buffer, Resource};
use crate::mesh::{Geometry, Mesh};
use crate::scene::View;
use crate::shaders::render::{self as glsl, DrawConstants, FrameUniforms, binding};
use crate::shaders::{mesh as mesher, world_transform};

const MAX_TERMS: usize = glsl::MAX_TERMS as usize;
/// The wireframe's width, in points.
const WIRE_WIDTH: f32 = 0.7;
/// Further than this from the chart's origin, a line is out of sight.
const OUT_OF_SIGHT: f64 = 1e12;

// The renderer reads the mesher's buffers as they are, except that it takes indices one at a time.
const _: () = assert!(glsl::stride::POINTS == mesher::stride::POINTS);
const _: () = assert!(3 * glsl::stride::INDICES == mesher::stride::INDICES);

/// Whether f is short enough to evaluate at every pixel.
pub fn takes_newton_step(mesh: &Mesh) -> bool {
    mesh.shape.terms() <= MAX_TERMS
}

/// f's coefficients in the order of Horner's rule.
fn terms(mesh: &Mesh) -> impl Iterator<Item = [f32; 4]> {
    let rows = mesh.polynomial.rows.iter().rev();
    rows.flat_map(|row| row.iter().rev()).map(|c| [c.re, c.im, 0.0, 0.0].map(|v| v as f32))
}

/// What stays the same for a whole frame, drawn `magnification` times as large as its size.
pub fn frame_uniforms(
    frame: &Frame,
    transform: &WorldTransform,
    palette: &Palette,
    magnification: f32,
) -> FrameUniforms {
    let (chart, bounds, scene) = (&frame.mesh.chart, &frame.mesh.bounds, frame.scene);
    let half_space = |k| transform.half_spaces.get(k).unwrap_or(&Vec4::W).to_array();
    let wire_width =
        WIRE_WIDTH * pixels_per_point(frame.size.map(|side| side as f32).into()) * magnification;
    let (centre, half) = (bounds.center(), (bounds.high - bounds.low) / 2.0);
    let (_, [lines_origin, lines_steps]) =
        coordinate_lines::arguments(scene.style.coordinate_lines, chart, bounds);
    let [first, second] = [0, 1].map(|k| transform.shift_of_sheet(k, frame.sheets() as usize).z);
    let StoredPart { is_u, other: [by_p, by_stored, offset] } = StoredPart::new(transform, bounds);
    let zero = -chart.y_origin.to_complex() / chart.y_unit;
    let mut all_terms = [[0.0; 4]; MAX_TERMS];
    all_terms.iter_mut().zip(terms(frame.mesh)).for_each(|(place, term)| *place = term);
    FrameUniforms {
        transform: world_transform!(glsl, transform),
        half_spaces: std::array::from_fn(half_space),
        palette: palette.uniform().into(),
        newton_metric: newton_metric(frame),
        opacity: scene.style.opacity.clamp(0.0, 1.0),
        slices: [0.0, scene.style.slice.unwrap_or(0.0)].map(|degrees| slice_line(chart, degrees)),
        domain: [centre.re, centre.im, half.re, bounds.hole.unwrap_or(half.im)].map(|v| v as f32),
        lines_origin,
        lines_steps,
        sheet_count: frame.sheets() as f32,
        sheet_shifts: [first, second - first],
        shadow_radius: shadow_radius(transform),
        outline_width: (frame.outline_width().unwrap_or(0.0) * magnification).max(0.4),
        other_factors: [by_p.re, by_p.im, by_stored.re, by_stored.im].map(|v| v as f32),
        other_offset: [offset.re, offset.im].map(|v| v as f32),
        stores_u: is_u.into(),
        zero_and_radius: [zero.re, zero.im, bounds.w_radius]
            .map(|v| v.clamp(-OUT_OF_SIGHT, OUT_OF_SIGHT) as f32),
        image_scale: palette.image_scale().into(),
        real_w: zero.im.clamp(-OUT_OF_SIGHT, OUT_OF_SIGHT) as f32,
        tolerance: 2.0 * scene.meshing.tolerance as f32,
        period: transform.height_period().unwrap_or(0.0) as f32,
        wire_width: if scene.style.wireframe { wire_width } else { 0.0 },
        component: match frame.mesh.components {
            Some(_) => index_or_none(scene.selection.component),
            None => -1,
        },
        terms: all_terms,
        ..FrameUniforms::zeroed()
    }
}

/// The `metric` of `newton.glsl`. A step may be several tolerances long, and its rounding error a
/// small part of one. On flat sheets it moves y rather than x, since there each pixel stands for
/// one x.
fn newton_metric(frame: &Frame) -> [f32; 3] {
    let (bounds, tolerance) = (&frame.mesh.bounds, frame.scene.meshing.tolerance);
    let (longest, noise) = ((4.0 * tolerance).max(0.04), tolerance.max(1e-4) / 4.0);
    let x_share = if frame.scene.camera.view == View::Sheets { 0.125 } else { 1.0 };
    [x_share * longest * bounds.width(), longest * 2.0 * bounds.w_radius, longest / noise]
        .map(|v| (v * v) as f32)
}

/// The line through x = 0 at that angle, in u.
fn slice_line(chart: &Chart, degrees: f32) -> [f32; 4] {
    let (sin, cos) = sin_cos_degrees(degrees);
    let offset = (chart.x_origin.to_complex() * Complex64::new(cos, -sin)).im / chart.x_unit;
    [-sin, cos, offset.clamp(-OUT_OF_SIGHT, OUT_OF_SIGHT), 0.0].map(|v| v as f32)
}

/// What a draw is told of the part of `viewport` that lies in `tile`.
pub fn draw_constants(frame: &Frame, viewport: &Viewport, tile: &Tile) -> DrawConstants {
    let (camera, magnification) = (&viewport.view_projection, tile.magnification().y);
    let pixel_size = 2.0 * camera.half_height / viewport.size.y / magnification;
    DrawConstants {
        matrix: (tile.clip_from(viewport.corner, viewport.size) * camera.matrix).to_cols_array_2d(),
        back: camera.back.into(),
        pixel_size,
        // Scaled for the middle of the box and not for each corner, which near a pole is far outside.
        tie_depth: (0.1 * pixel_size).max(4e-6) * camera.matrix.w_axis.w,
        light: camera.light().into(),
        line_opacity: 1.0,
        viewport: tile.extent.as_vec2().into(),
        sheet: index_or_none(viewport.sheet),
        pixels_per_point: pixels_per_point(frame.size.map(|side| side as f32).into())
            * magnification,
        ..DrawConstants::zeroed()
    }
}

/// From 0, or −1 for no choice.
fn index_or_none(choice: Option<u32>) -> i32 {
    choice.map_or(-1, |number| number as i32 - 1)
}

/// The buffers that every draw of the mesh reads, with their bindings.
pub fn buffers(uniforms: &Buffer, mesh: &Mesh) -> Vec<(u32, Buffer)> {
    let Geometry { points, indices, labels, .. } = mesh.geometry();
    // Without labels nothing reads that binding, but it must still hold a buffer.
    let labels = labels.unwrap_or_else(|| indices.clone());
    vec![
        (binding::FRAME_UNIFORMS, uniforms.clone()),
        (binding::POINTS, points),
        (binding::INDICES, indices),
        (binding::LABELS, labels),
    ]
}

/// The same, ready to bind.
pub fn resources(buffers: &[(u32, Buffer)]) -> Vec<(u32, Resource<'_>)> {
    buffers.iter().map(|(index, buffer)| (*index, Resource::Buffer(buffer))).collect()
}

/// The radius of the sphere that each shadow map covers.
pub fn shadow_radius(transform: &WorldTransform) -> f32 {
    1.03 * transform.half_size.length()
}
