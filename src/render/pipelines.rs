//! The pipelines that frames need, each compiled once and shared between threads.

use std::collections::HashMap;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use monodrome_base::parallel;
use monodrome_scene::geometry::Palette;

use super::draw_kind::{DrawKind, SurfaceOutput};
use super::frame::Frame;
use super::slice::Slice;
use super::{coordinate_lines, painter, uniforms};
use crate::Result;
use crate::gpu::prelude::*;
use crate::gpu::{
    ComputePipeline, Format, Gpu, GraphicsPipeline, PassKind, PipelineDesc, PipelineLayout,
    RenderPass, RenderPassDesc,
};
use crate::shaders::render::{LIST_SLICE_COMP, MARK_SLICE_COMP, spec_id};

/// The samples in a multisampled pixel. Every device supports four.
const SAMPLES: u32 = 4;
/// Past this many pipelines the cache starts afresh, so that a long run stays small.
const MAX_CACHED: usize = 400;

/// What a pipeline is for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
enum Job {
    Draw(DrawKind),
    MarkSlice(Slice),
    ListSlice(Slice),
}

/// All that tells one pipeline from another.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
struct PipelineKey {
    job: Job,
    multisampled: bool,
    output: SurfaceOutput,
    constants: Vec<(u32, u32)>,
}

impl PipelineKey {
    /// One key for each kind of draw and of dispatch in the frame.
    fn all(frame: &Frame) -> impl Iterator<Item = Self> {
        let draws = DrawKind::all(frame).into_iter().map(Job::Draw);
        let dispatches =
            Slice::shown(frame).flat_map(|slice| [Job::MarkSlice(slice), Job::ListSlice(slice)]);
        draws.chain(dispatches).map(|job| Self::new(job, frame))
    }

    /// Each job gets only what it depends on, so that frames share what they can.
    fn new(job: Job, frame: &Frame) -> Self {
        use DrawKind::{
            GatherShadows, Ghosts, Legend, Occluder, OccluderPerTriangle, OneColour, PerTriangle,
            Pick, Shade, Surface, Text, Translucent,
        };
        let is_any = |kinds: &[DrawKind]| kinds.iter().any(|&kind| job == Job::Draw(kind));
        let (multisampled, output) = match job {
            Job::Draw(Pick | Text | Occluder | OccluderPerTriangle | GatherShadows)
            | Job::MarkSlice(_)
            | Job::ListSlice(_) => (false, SurfaceOutput::GBuffer),
            Job::Draw(_) => (frame.multisampled, SurfaceOutput::of(frame)),
        };
        let (mesh, style) = (frame.mesh, &frame.scene.style);
        let shades = is_any(&[Shade, Translucent]);
        let evaluates_f = shades || is_any(&[Ghosts]) || job == Job::MarkSlice(Slice::RealCurve);
        let reads_triangles =
            is_any(&[PerTriangle, OccluderPerTriangle, Ghosts, Translucent, Pick])
                || matches!(job, Job::Draw(DrawKind::Slice(_)));
        let one_sheet = reads_triangles && frame.scene.shows_single_sheets();
        let is_cut = reads_triangles && mesh.cut_surface().is_some();

        let mut constants = vec![
            (spec_id::SAMPLES, if multisampled { SAMPLES } else { 1 }),
            (spec_id::ONE_SHEET, one_sheet.into()),
            (spec_id::CUT, is_cut.into()),
            (spec_id::GHOSTS, is_any(&[Ghosts]).into()),
            (spec_id::SHADOWS, (is_any(&[Shade]) && frame.has_shadows()).into()),
        ];
        if evaluates_f || one_sheet && !is_cut {
            constants.extend(mesh.shape.constants());
            constants.push((spec_id::NEWTON_STEP, uniforms::takes_newton_step(mesh).into()));
        }
        if shades || reads_triangles || is_any(&[Surface, Occluder, OneColour]) {
            constants.push((spec_id::HEIGHT, frame.shown_transform().height_kind()));
        }
        if shades || is_any(&[Ghosts]) {
            constants.push((spec_id::ROUND, mesh.bounds.hole.is_some().into()));
        }
        if shades {
            let lines =
                coordinate_lines::arguments(style.coordinate_lines, &mesh.chart, &mesh.bounds);
            constants
                .extend([(spec_id::LIT, frame.is_lit().into()), (spec_id::LINES, lines.0 as u32)]);
        }
        if shades || is_any(&[Legend]) {
            constants.push((spec_id::COLOURS, Palette::scheme_index(&style.colours)));
        }
        if shades || is_any(&[PerTriangle]) {
            constants.push((spec_id::BY_SHEET, style.colours.is_by_sheet().into()));
        }
        if is_any(&[PerTriangle, Shade]) {
            constants.push((spec_id::WIREFRAME, style.wireframe.into()));
        }
        if let Job::Draw(DrawKind::Slice(slice)) | Job::MarkSlice(slice) | Job::ListSlice(slice) =
            job
        {
            constants.push((spec_id::SLICE, slice as u32));
        }
        Self { job, multisampled, output, constants }
    }
}

/// A pipeline of either kind.
#[derive(Clone)]
enum Pipeline {
    Graphics(GraphicsPipeline),
    Compute(ComputePipeline),
}

/// Some of the pipelines for one frame.
pub(super) struct FramePipelines(HashMap<Job, Pipeline>);

impl FramePipelines {
    /// `None` if the frame has no draws of that kind.
    pub fn draw(&self, kind: DrawKind) -> Option<&GraphicsPipeline> {
        match self.0.get(&Job::Draw(kind))? {
            Pipeline::Graphics(pipeline) => Some(pipeline),
            Pipeline::Compute(_) => None,
        }
    }

    /// Those that mark and then list the triangles of `slice`, if the frame shows it.
    pub fn search(&self, slice: Slice) -> Option<[&ComputePipeline; 2]> {
        match (self.0.get(&Job::MarkSlice(slice))?, self.0.get(&Job::ListSlice(slice))?) {
            (Pipeline::Compute(mark), Pipeline::Compute(list)) => Some([mark, list]),
            _ => None,
        }
    }
}

/// The renderer's passes and pipelines. Clones share them, and may be used from any thread.
#[derive(Clone)]
pub struct Pipelines(Arc<Shared>);

/// A compiled pipeline. Some drivers finish compiling one only when it first runs.
struct CachedPipeline {
    pipeline: Pipeline,
    has_run: bool,
}

/// What the clones of [`Pipelines`] share.
struct Shared {
    gpu: Gpu,
    mesh_layout: PipelineLayout,
    translucent_layout: PipelineLayout,
    /// One for each [`SurfaceOutput`].
    picture_layouts: Vec<PipelineLayout>,
    paint_layout: PipelineLayout,
    slice_layout: PipelineLayout,
    gather_layout: PipelineLayout,
    /// With one sample, and with several.
    visibility: [RenderPass; 2],
    translucent: [RenderPass; 2],
    one_colour: [RenderPass; 2],
    picture: RenderPass,
    pick: RenderPass,
    shadow_maps: RenderPass,
    gather_shadows: RenderPass,
    cache: Mutex<HashMap<PipelineKey, CachedPipeline>>,
}

impl Pipelines {
    /// Compiles nothing yet.
    pub fn new(gpu: &Gpu) -> Result<Self> {
        let layout = |name, kind: DrawKind| {
            gpu.create_pipeline_layout(name, &kind.desc(SurfaceOutput::GBuffer).shaders)
        };
        let picture_layout =
            |output| gpu.create_pipeline_layout("picture", &DrawKind::picture_shaders(output));
        let pass = |name, colours: &[Format], samples, kind| {
            gpu.create_render_pass(&RenderPassDesc { name, colours, samples, kind })
        };
        let both = |name, colours: &[Format], kind| -> Result<_> {
            Ok([pass(name, colours, 1, kind)?, pass(name, colours, SAMPLES, kind)?])
        };
        Ok(Self(Arc::new(Shared {
            gpu: gpu.clone(),
            mesh_layout: layout("mesh", DrawKind::PerTriangle)?,
            translucent_layout: layout("glass", DrawKind::Translucent)?,
            picture_layouts: SurfaceOutput::ALL
                .into_iter()
                .map(picture_layout)
                .collect::<Result<_>>()?,
            paint_layout: painter::layout(gpu)?,
            slice_layout: gpu
                .create_pipeline_layout("slice", &[&MARK_SLICE_COMP, &LIST_SLICE_COMP])?,
            gather_layout: layout("gather shadows", DrawKind::GatherShadows)?,
            shadow_maps: pass("shadow maps", &[Format::Rgba16Uint], 1, PassKind::GBuffer)?,
            gather_shadows: pass("gather shadows", &[Format::Rgba16Float], 1, PassKind::Colour)?,
            visibility: both("visibility", &[Format::Rgba16Uint], PassKind::GBuffer)?,
            translucent: both("glass", &[Format::Rgba16Float, Format::R16Float], PassKind::Colour)?,
            one_colour: both("one colour", &[Format::Rgba8Unorm], PassKind::DepthTested)?,
            picture: pass("picture", &[Format::Rgba8Unorm], 1, PassKind::Masked)?,
            pick: pass("pick", &[Format::Rgba32Float], 1, PassKind::DepthTested)?,
            cache: Mutex::default(),
        })))
    }

    /// Whether `frame` can be drawn with no wait for a compiler. See [`Self::prepare`].
    pub fn are_ready(&self, frame: &Frame) -> bool {
        let cache = self.cache();
        PipelineKey::all(frame).all(|key| cache.get(&key).is_some_and(|cached| cached.has_run))
    }

    /// Notes that each of the frame's pipelines has run once.
    pub(super) fn mark_ready(&self, frame: &Frame) {
        let mut cache = self.cache();
        for key in PipelineKey::all(frame) {
            cache.entry(key).and_modify(|cached| cached.has_run = true);
        }
    }

    /// Every pipeline that it takes to draw the frame.
    pub(super) fn all(&self, frame: &Frame) -> Result<FramePipelines> {
        self.get(PipelineKey::all(frame))
    }

    /// The pipeline for one kind of draw in the frame.
    pub(super) fn one(&self, kind: DrawKind, frame: &Frame) -> Result<FramePipelines> {
        self.get([PipelineKey::new(Job::Draw(kind), frame)])
    }

    /// New pipelines are compiled side by side.
    fn get(&self, keys: impl IntoIterator<Item = PipelineKey>) -> Result<FramePipelines> {
        let (mut found, mut missing) = (HashMap::new(), Vec::new());
        for key in keys {
            match self.cache().get(&key) {
                Some(cached) => _ = found.insert(key.job, cached.pipeline.clone()),
                None => missing.push(key),
            }
        }
        found.extend(parallel::map_expensive(&missing, |key| Ok((key.job, self.compile(key)?)))?);
        Ok(FramePipelines(found))
    }

    /// The lock is not held meanwhile, so a frame never waits for another thread's compiler.
    fn compile(&self, key: &PipelineKey) -> Result<Pipeline> {
        let (gpu, constants) = (self.gpu(), &key.constants);
        let compute = |shader| gpu.create_compute_pipeline(self.slice_layout(), shader, constants);
        let pipeline = match key.job {
            Job::Draw(kind) => Pipeline::Graphics(gpu.create_graphics_pipeline(
                self.layout(kind, key.output),
                self.pass(kind, key.multisampled),
                &PipelineDesc { constants, ..kind.desc(key.output) },
            )?),
            Job::MarkSlice(_) => Pipeline::Compute(compute(&MARK_SLICE_COMP)?),
            Job::ListSlice(_) => Pipeline::Compute(compute(&LIST_SLICE_COMP)?),
        };
        let mut cache = self.cache();
        if cache.len() >= MAX_CACHED {
            cache.clear();
        }
        let cached = CachedPipeline { pipeline, has_run: false };
        Ok(cache.entry(key.clone()).or_insert(cached).pipeline.clone())
    }

    pub(super) fn gpu(&self) -> &Gpu {
        &self.0.gpu
    }

    /// `output` matters only to the draws of the pass `picture`.
    pub(super) fn layout(&self, kind: DrawKind, output: SurfaceOutput) -> &PipelineLayout {
        match kind {
            DrawKind::Surface
            | DrawKind::PerTriangle
            | DrawKind::OneColour
            | DrawKind::Pick
            | DrawKind::Occluder
            | DrawKind::OccluderPerTriangle => &self.0.mesh_layout,
            DrawKind::GatherShadows => &self.0.gather_layout,
            DrawKind::Translucent => &self.0.translucent_layout,
            DrawKind::Text => &self.0.paint_layout,
            _ => &self.0.picture_layouts[output as usize],
        }
    }

    /// The layout of the dispatches that find a slice's triangles.
    pub(super) fn slice_layout(&self) -> &PipelineLayout {
        &self.0.slice_layout
    }

    pub(super) fn pass(&self, kind: DrawKind, multisampled: bool) -> &RenderPass {
        let samples = usize::from(multisampled);
        match kind {
            DrawKind::Surface | DrawKind::PerTriangle => &self.0.visibility[samples],
            DrawKind::Translucent => &self.0.translucent[samples],
            DrawKind::OneColour => &self.0.one_colour[samples],
            DrawKind::Pick => &self.0.pick,
            DrawKind::Occluder | DrawKind::OccluderPerTriangle => &self.0.shadow_maps,
            DrawKind::GatherShadows => &self.0.gather_shadows,
            _ => &self.0.picture,
        }
    }

    fn cache(&self) -> MutexGuard<'_, HashMap<PipelineKey, CachedPipeline>> {
        self.0.cache.lock().unwrap_or_else(PoisonError::into_inner)
    }
}
