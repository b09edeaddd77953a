//! Gathers what a frame needs on the GPU, for [`FramePasses`] to record.

use std::collections::HashMap;
use std::ops::Range;

use glam::{UVec2, Vec3};
use monodrome_scene::geometry::Palette;

use super::bindings::{BindingsCache, Inputs};
use super::draw_kind::{DrawKind, SurfaceOutput};
use super::figure::{Figure, FigureBuilder};
use super::frame::Frame;
use super::lines::Segment;
use super::painter::PaintData;
use super::palette_texture::PaletteTexture;
use super::passes::{FramePasses, Pass};
use super::per_frame::PerFrameBuffer;
use super::pipelines::Pipelines;
use super::shadow_maps::ShadowMaps;
use super::slice_finder::SliceFinder;
use super::tiles::Tile;
use super::uniforms;
use crate::Result;
use crate::gpu::prelude::*;
use crate::gpu::{BufferUsage, Framebuffer, Image, Recorder};
use crate::shaders::render::{FrameUniforms, STROKE_VERTICES, Stroke, binding};

/// Draws frames. While their size and mesh stay the same, it allocates and compiles nothing.
pub struct Renderer {
    pub(super) pipelines: Pipelines,
    figure_builder: FigureBuilder,
    paint_data: PaintData,
    palette_texture: Option<PaletteTexture>,
    uniform_buffers: PerFrameBuffer,
    strokes: PerFrameBuffer,
    slices: SliceFinder,
    shadow_maps: ShadowMaps,
    bindings: BindingsCache,
    /// By the kind of draw that decides the pass, and whether it is multisampled.
    targets: HashMap<(DrawKind, bool), Framebuffer>,
}

impl Renderer {
    pub fn new(pipelines: &Pipelines) -> Result<Self> {
        let gpu = pipelines.gpu();
        Ok(Self {
            pipelines: pipelines.clone(),
            figure_builder: FigureBuilder::new(),
            paint_data: PaintData::new(
                gpu,
                pipelines.layout(DrawKind::Text, SurfaceOutput::GBuffer),
            )?,
            palette_texture: None,
            uniform_buffers: PerFrameBuffer::new(
                gpu,
                "frame uniforms",
                BufferUsage::UNIFORM,
                size_of::<FrameUniforms>(),
            ),
            strokes: PerFrameBuffer::new(
                gpu,
                "strokes",
                BufferUsage::STORAGE,
                PerFrameBuffer::TYPICAL_BYTES,
            ),
            slices: SliceFinder::new(gpu, 0)?,
            shadow_maps: ShadowMaps::default(),
            bindings: BindingsCache::new(gpu)?,
            targets: HashMap::new(),
        })
    }

    /// Records `frame`, and returns the image whose top left [`Frame::extent`] it fills, with
    /// premultiplied alpha. `slot` names a frame in flight, whose last use has finished.
    pub fn draw(&mut self, recorder: &mut Recorder, slot: usize, frame: &Frame) -> Result<Image> {
        frame.check()?;
        let (size, extent) = (frame.size.into(), frame.extent().into());
        self.draw_tile(recorder, slot, frame, &Tile { corner: UVec2::ZERO, size, extent }, size)
    }

    /// The same for one tile, in an image `image_size` pixels large.
    pub(super) fn draw_tile(
        &mut self,
        recorder: &mut Recorder,
        slot: usize,
        frame: &Frame,
        tile: &Tile,
        image_size: UVec2,
    ) -> Result<Image> {
        recorder.pass("frame", |recorder| {
            Ok(self.gather(recorder, slot, frame, tile, image_size)?.record(recorder))
        })
    }

    /// Draws a few pixels with every pipeline that `frame` may need.
    pub(super) fn warm_up(&mut self, frame: &Frame) -> Result<()> {
        frame.check()?;
        let tile = Tile { corner: UVec2::ZERO, size: frame.size.into(), extent: UVec2::splat(16) };
        let mut commands = self.pipelines.gpu().create_command_buffer("warm-up")?;
        commands.run(|recorder| self.draw_tile(recorder, 0, frame, &tile, tile.extent).map(drop))?
    }

    /// Compiles, allocates, uploads and searches for whatever the tile needs and is not there yet.
    fn gather<'a>(
        &'a mut self,
        recorder: &mut Recorder,
        slot: usize,
        frame: &'a Frame,
        tile: &Tile,
        image_size: UVec2,
    ) -> Result<FramePasses<'a>> {
        let pipelines = self.pipelines.all(frame)?;
        let (kind, output) = (DrawKind::of_surface(frame), SurfaceOutput::of(frame));
        let surface = self.target(kind, frame.multisampled, image_size)?;
        let picture = (!frame.one_colour)
            .then(|| self.target(DrawKind::Shade, false, image_size))
            .transpose()?;
        let (palette, reference) = self.colours(recorder, frame)?;

        let magnification = tile.magnification().y;
        let figure = self.figure_builder.build(frame, &palette, magnification.max(1.0));
        let mut glyphs = self.figure_builder.font_atlas_changes();
        let uploaded = self.paint_data.upload(recorder, slot, &glyphs, &figure.text);
        glyphs.clear();
        uploaded.inspect_err(|_| self.figure_builder = FigureBuilder::new())?;

        let values = uniforms::frame_uniforms(frame, &figure.transform, &palette, magnification);
        let uniforms = self.uniform_buffers.write(slot, &[values])?;
        self.slices.update(recorder, frame, (&self.pipelines, &pipelines), (&values, &uniforms))?;
        let (strokes, lines) = strokes(&figure);

        // Without shadows nothing reads that binding, but it must still hold an image.
        let (shadow_maps, stale_maps) = match frame.has_shadows() {
            true => self.shadow_maps.update(
                &self.pipelines,
                frame,
                &figure.transform,
                &frame.viewports(),
            )?,
            false => (reference.clone(), None),
        };
        let reference = (binding::REFERENCE, reference);
        let surface_inputs = Inputs {
            buffers: uniforms::buffers(&uniforms, frame.mesh),
            images: Vec::from_iter(frame.is_translucent().then(|| reference.clone())),
        };
        let mut picture_inputs = Inputs { images: vec![reference], ..surface_inputs.clone() };
        picture_inputs.buffers.push((binding::STROKES, self.strokes.write(slot, &strokes)?));
        picture_inputs.buffers.push((binding::SLICE_LISTS, self.slices.lists().clone()));
        let outputs = match output {
            SurfaceOutput::Sums => [binding::COLOUR_SUMS, binding::WEIGHT_SUMS],
            _ => [binding::STORED_PARTS, binding::DEPTHS],
        };
        if output != SurfaceOutput::Sums {
            picture_inputs.images.push((binding::SHADOW_MAPS, shadow_maps));
        }
        if picture.is_some() {
            picture_inputs.images.extend([0, 1].map(|k| (outputs[k], surface.image(k).clone())));
        }

        let mut pass = |name, kind, target, inputs| -> Result<Pass> {
            let layout = self.pipelines.layout(kind, output).clone();
            Ok(Pass { target, bindings: self.bindings.get(name, slot, &layout, inputs)?, layout })
        };
        let shadows = stale_maps.map(|[depths, gathered]| -> Result<_> {
            let occluder =
                Inputs { buffers: uniforms::buffers(&uniforms, frame.base), images: Vec::new() };
            let maps = Inputs {
                buffers: Vec::new(),
                images: vec![(binding::DEPTHS, depths.image(1).clone())],
            };
            Ok([
                pass("shadow maps", DrawKind::Occluder, depths, occluder)?,
                pass("gather shadows", DrawKind::GatherShadows, gathered, maps)?,
            ])
        });
        Ok(FramePasses {
            shadows: shadows.transpose()?,
            frame,
            tile: *tile,
            figure,
            lines,
            pipelines,
            surface: pass("surface", kind, surface, surface_inputs)?,
            picture: picture
                .map(|target| pass("picture", DrawKind::Shade, target, picture_inputs))
                .transpose()?,
            paint_data: &self.paint_data,
            slice_lists: self.slices.lists(),
        })
    }

    /// The framebuffer for that kind of draw. Those of other sizes are dropped.
    fn target(
        &mut self,
        kind: DrawKind,
        multisampled: bool,
        image_size: UVec2,
    ) -> Result<Framebuffer> {
        // Both ways to draw an opaque surface fill the same G-buffer.
        let kind = if kind == DrawKind::PerTriangle { DrawKind::Surface } else { kind };
        let (key, size) = ((kind, multisampled), image_size.to_array());
        self.targets.retain(|_, target| target.image(0).size() == size);
        if let Some(target) = self.targets.get(&key) {
            return Ok(target.clone());
        }
        let pass = self.pipelines.pass(kind, multisampled);
        let target = self.pipelines.gpu().create_framebuffer(pass, size)?;
        Ok(self.targets.entry(key).or_insert(target).clone())
    }

    /// The frame's palette and its texture, which is uploaded only when the scheme changes.
    fn colours(&mut self, recorder: &mut Recorder, frame: &Frame) -> Result<(Palette, Image)> {
        let (chart, bounds) = (&frame.mesh.chart, &frame.mesh.bounds);
        let colours = &frame.scene.style.colours;
        let reference =
            match self.palette_texture.take().filter(|kept| kept.palette.colours() == colours) {
                Some(reference) => reference,
                None => PaletteTexture::new(
                    self.pipelines.gpu(),
                    recorder,
                    Palette::new(chart, bounds, colours)?,
                )?,
            };
        let PaletteTexture { palette, texture } = self.palette_texture.insert(reference);
        Ok((palette.in_chart(chart, bounds), texture.clone()))
    }
}

/// All of the figure's lines, and for each viewport the vertices of those behind and on the surface.
fn strokes(figure: &Figure) -> (Vec<Stroke>, Vec<[Range<u32>; 2]>) {
    // Each list starts with an invisible dot, so that a warm-up draws with every pipeline.
    let blank = Segment { ends: [Vec3::ZERO; 2], width: 0.0, colour: egui::Color32::TRANSPARENT };
    let mut all = Vec::new();
    let mut add = |segments: &Vec<Segment>| {
        let first = STROKE_VERTICES as u32 * all.len() as u32;
        all.extend([&blank].into_iter().chain(segments).map(|segment| Stroke {
            from: segment.ends[0].into(),
            width: segment.width,
            to: segment.ends[1].into(),
            colour: u32::from_le_bytes(segment.colour.to_array()),
        }));
        first..STROKE_VERTICES as u32 * all.len() as u32
    };
    let ranges =
        figure.viewports.iter().map(|(_, lines)| [&lines.behind, &lines.on_surface].map(&mut add));
    let ranges = ranges.collect();
    (all, ranges)
}
