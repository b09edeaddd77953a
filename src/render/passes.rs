//! The passes and draws of one frame, in order.

use std::mem::offset_of;
use std::ops::Range;

use bytemuck::Zeroable;
use glam::{Mat4, Vec2};
use monodrome_scene::geometry::WorldTransform;

use super::draw_kind::DrawKind;
use super::figure::Figure;
use super::frame::Frame;
use super::painter::PaintData;
use super::pipelines::FramePipelines;
use super::slice::Slice;
use super::tiles::Tile;
use super::{g_buffer, shadow_maps, uniforms};
use crate::gpu::prelude::*;
use crate::gpu::{
    Access, Bindings, Buffer, DrawRecorder, Framebuffer, GraphicsPipeline, Image, PipelineLayout,
    Recorder,
};
use crate::mesh::Mesh;
use crate::shaders::mesh::DrawCommands;
use crate::shaders::render::{DrawConstants, SHADOW_MAP_SIDE, SHADOW_MAPS};

/// How strongly a line shows through the surface that hides it.
const HIDDEN_OPACITY: f32 = 0.4;

/// What one render pass draws into, and what its draws read.
pub struct Pass {
    pub target: Framebuffer,
    pub layout: PipelineLayout,
    pub bindings: Bindings,
}

/// Records one tile of a frame, for which the renderer has gathered everything.
pub struct FramePasses<'a> {
    pub frame: &'a Frame<'a>,
    pub tile: Tile,
    pub figure: Figure,
    /// For each viewport, the vertices of the lines behind the surface and of those on it.
    pub lines: Vec<[Range<u32>; 2]>,
    pub pipelines: FramePipelines,
    pub paint_data: &'a PaintData,
    /// The slices' triangles, with the arguments of their draws.
    pub slice_lists: &'a Buffer,
    /// Draw the shadow maps and gather them, unless they are up to date or not needed.
    pub shadows: Option<[Pass; 2]>,
    /// Draws the mesh: into the G-buffer, into the translucent sheets' sums, or in one colour.
    pub surface: Pass,
    /// Makes the picture from that. A frame in one colour has none.
    pub picture: Option<Pass>,
}

impl FramePasses<'_> {
    /// Draws the shadow maps and the mesh, and then makes the picture: in each viewport the axes, the
    /// surface's colours, the ghosts and the lines on it, and last the text and the legend. Returns the finished image.
    pub fn record(&self, recorder: &mut Recorder) -> Image {
        let (extent, kind) = (self.tile.extent.into(), DrawKind::of_surface(self.frame));
        let clear_colours: &[_] = match kind {
            DrawKind::Translucent => &[[0.0, 0.0, 0.0, 1.0], [0.0; 4]],
            DrawKind::OneColour => &[self.background()],
            _ => &[],
        };
        recorder.barrier(Access::COMPUTE | Access::TRANSFER, Access::DRAW);
        self.shadows.iter().for_each(|passes| self.shadow_maps(recorder, passes));
        recorder.render(&self.surface.target, extent, clear_colours, |drawing| {
            drawing.bind(&self.surface.bindings);
            self.each_viewport(drawing, |drawing, _, draw, _| {
                self.mesh(drawing, &self.surface, kind, self.frame.mesh, draw);
            });
        });
        let Some(pass) = &self.picture else { return self.surface.target.image(0).clone() };
        recorder.render(&pass.target, extent, &[self.background()], |drawing| {
            drawing.bind(&pass.bindings);
            self.each_viewport(drawing, |drawing, index, draw, [behind, on_surface]| {
                self.draw(drawing, pass, DrawKind::LineBehind, draw, behind);
                self.colours(drawing, pass, index, draw);
                self.mesh(drawing, pass, DrawKind::Ghosts, self.frame.mesh, draw);
                // Lines are drawn faintly where they are hidden, and then where they are not.
                let hidden = (!self.frame.is_translucent()).then_some(HIDDEN_OPACITY);
                for line_opacity in hidden.into_iter().chain([1.0]) {
                    let draw = DrawConstants { line_opacity, ..draw };
                    Slice::shown(self.frame)
                        .for_each(|slice| self.slice(drawing, pass, slice, draw));
                    self.draw(drawing, pass, DrawKind::Line, draw, on_surface.clone());
                }
            });
            self.text(drawing);
            self.legend(drawing, pass);
        });
        pass.target.image(0).clone()
    }

    fn background(&self) -> [f32; 4] {
        let [red, green, blue] = self.frame.scene.style.background.map(|c| f32::from(c) / 255.0);
        if self.frame.transparent { [0.0; 4] } else { [red, green, blue, 1.0] }
    }

    fn each_viewport(
        &self,
        drawing: &mut DrawRecorder,
        visit: impl Fn(&mut DrawRecorder, usize, DrawConstants, [Range<u32>; 2]),
    ) {
        for (index, ((viewport, _), lines)) in
            self.figure.viewports.iter().zip(&self.lines).enumerate()
        {
            if self.scissor(drawing, viewport.corner, viewport.size) {
                visit(
                    drawing,
                    index,
                    uniforms::draw_constants(self.frame, viewport, &self.tile),
                    lines.clone(),
                );
            }
        }
    }

    /// Keeps draws to a rectangle of the picture. Says whether any of it is in the tile.
    fn scissor(&self, drawing: &mut DrawRecorder, corner: Vec2, size: Vec2) -> bool {
        drawing.scissor(self.tile.locate(corner).into(), self.tile.locate(corner + size).into())
    }

    /// Draws the scene's own mesh into each map of each viewport, and gathers the depths for filtering.
    fn shadow_maps(&self, recorder: &mut Recorder, [depths, gather]: &[Pass; 2]) {
        let (size, kind) =
            (shadow_maps::image_size(self.lines.len()), DrawKind::of_occluder(self.frame));
        recorder.render(&depths.target, size.into(), &[], |drawing| {
            drawing.bind(&depths.bindings);
            for (index, (viewport, _)) in self.figure.viewports.iter().enumerate() {
                let draw = uniforms::draw_constants(self.frame, viewport, &self.tile);
                for (corner, matrix) in
                    shadow_maps::maps_of(index, viewport, &self.figure.transform, size)
                {
                    drawing.scissor(corner.into(), (corner + SHADOW_MAP_SIDE as f32).into());
                    let draw =
                        DrawConstants { matrix: matrix.to_cols_array_2d(), tie_depth: 0.0, ..draw };
                    self.mesh(drawing, depths, kind, self.frame.base, draw);
                }
            }
        });
        recorder.render(&gather.target, size.into(), &[[1.0; 4]], |drawing| {
            drawing.bind(&gather.bindings);
            self.pipelines
                .draw(DrawKind::GatherShadows)
                .into_iter()
                .for_each(|it| drawing.draw(it, 0..3));
        });
    }

    /// Draws nothing if the frame has no draws of that kind.
    fn mesh(
        &self,
        drawing: &mut DrawRecorder,
        pass: &Pass,
        kind: DrawKind,
        mesh: &Mesh,
        draw: DrawConstants,
    ) {
        let Some(pipeline) = self.pipelines.draw(kind) else { return };
        if kind.is_indexed() {
            let geometry = mesh.geometry();
            drawing.push_constants(&pass.layout, &draw);
            drawing.bind_geometry(&geometry.points, &geometry.indices);
            let arguments = offset_of!(DrawCommands, indexed) as u64;
            drawing.draw_indexed_indirect(pipeline, &geometry.draw, arguments);
        } else {
            each_triangle(drawing, &pass.layout, pipeline, mesh, &self.figure.transform, draw);
        }
    }

    /// Lays the surface over the picture, from the G-buffer or from the translucent sheets' sums.
    fn colours(&self, drawing: &mut DrawRecorder, pass: &Pass, index: usize, draw: DrawConstants) {
        let viewport = &self.figure.viewports[index].0;
        let strips =
            g_buffer::covered_area(&self.figure.transform, &self.frame.mesh.bounds, viewport);
        let matrix = Mat4::from_cols_array_2d(&draw.matrix);
        let matrix = g_buffer::unprojection(matrix, self.tile.extent.as_vec2()).to_cols_array_2d();
        let (branch, width) = (index as i32 * SHADOW_MAPS, viewport.view_projection.depth_scale);
        for kind in [DrawKind::Coverage, DrawKind::Shade, DrawKind::Outline, DrawKind::Composite] {
            let Some(pipeline) = self.pipelines.draw(kind) else { continue };
            drawing.push_constants(&pass.layout, &DrawConstants { matrix, branch, width, ..draw });
            // Outlines compare neighbours, of which there are none past the viewport's border.
            let inset = self
                .frame
                .outline_width()
                .filter(|_| kind == DrawKind::Outline)
                .map_or(0.0, f32::ceil);
            let (low, high) = (viewport.corner + inset, viewport.corner + viewport.size - inset);
            for [from, to] in &strips {
                let [from, to] =
                    [from.max(low), to.min(high)].map(|corner| self.tile.locate(corner).into());
                if drawing.scissor(from, to) {
                    drawing.draw(pipeline, 0..3);
                }
            }
        }
        self.scissor(drawing, viewport.corner, viewport.size);
    }

    fn slice(&self, drawing: &mut DrawRecorder, pass: &Pass, slice: Slice, draw: DrawConstants) {
        let Some(pipeline) = self.pipelines.draw(DrawKind::Slice(slice)) else { return };
        for &(width, colour) in slice.symbol().layers() {
            let slice_colour = u32::from_le_bytes(colour.to_array());
            drawing.push_constants(&pass.layout, &DrawConstants { width, slice_colour, ..draw });
            drawing.draw_indirect(pipeline, self.slice_lists, slice.draw_offset());
        }
    }

    fn text(&self, drawing: &mut DrawRecorder) {
        if let Some(pipeline) = self.pipelines.draw(DrawKind::Text) {
            let scale = self.figure.pixels_per_point * self.tile.magnification();
            self.paint_data.paint(drawing, pipeline, scale, self.tile.locate(Vec2::ZERO));
        }
    }

    fn legend(&self, drawing: &mut DrawRecorder, pass: &Pass) {
        let Some([corner, size]) = self.figure.legend else { return };
        if self.scissor(drawing, corner, size) {
            let matrix = self.tile.clip_from(corner, size).to_cols_array_2d();
            let draw = DrawConstants { matrix, ..DrawConstants::zeroed() };
            drawing.bind(&pass.bindings);
            self.draw(drawing, pass, DrawKind::Legend, draw, 0..3);
        }
    }

    /// Draws nothing if the frame has no draws of that kind.
    fn draw(
        &self,
        drawing: &mut DrawRecorder,
        pass: &Pass,
        kind: DrawKind,
        draw: DrawConstants,
        vertices: Range<u32>,
    ) {
        if let Some(pipeline) = self.pipelines.draw(kind) {
            drawing.push_constants(&pass.layout, &draw);
            drawing.draw(pipeline, vertices);
        }
    }
}

/// Runs the vertex shader three times for each of the mesh's triangles. A height that wraps round
/// takes two such draws.
pub fn each_triangle(
    drawing: &mut DrawRecorder,
    layout: &PipelineLayout,
    pipeline: &GraphicsPipeline,
    mesh: &Mesh,
    transform: &WorldTransform,
    draw: DrawConstants,
) {
    for branch in 0..=i32::from(transform.height_period().is_some()) {
        drawing.push_constants(layout, &DrawConstants { branch, ..draw });
        drawing.draw_indirect(
            pipeline,
            &mesh.geometry().draw,
            offset_of!(DrawCommands, unindexed) as u64,
        );
    }
}
