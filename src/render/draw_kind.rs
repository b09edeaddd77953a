//! The kinds of draw that make up a frame, and the shaders and state of each.

use super::frame::Frame;
use super::painter;
use super::slice::Slice;
use crate::gpu::{BlendMode, DepthTest, Format, PipelineDesc, Shader};
use crate::shaders::render::*;

// A vertex of the surface is one attribute.
const _: () = assert!(Format::Rgba32Float.bytes() as usize == stride::POINTS);

/// What the pass that draws the mesh leaves for the picture.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum SurfaceOutput {
    /// The nearest sheet at each pixel's centre, not yet shaded.
    GBuffer,
    /// The same at four samples to the pixel.
    MultisampledGBuffer,
    /// The sums of the translucent sheets' colours and weights.
    Sums,
}

impl SurfaceOutput {
    pub const ALL: [Self; 3] = [Self::GBuffer, Self::MultisampledGBuffer, Self::Sums];

    pub fn of(frame: &Frame) -> Self {
        match () {
            () if frame.is_translucent() => Self::Sums,
            () if frame.multisampled => Self::MultisampledGBuffer,
            () => Self::GBuffer,
        }
    }
}

/// What a pipeline draws.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum DrawKind {
    /// All of the surface into the G-buffer, from the mesher's vertex and index buffers.
    Surface,
    /// The same a triangle at a time, for what needs to see all three corners.
    PerTriangle,
    /// As [`Self::Surface`] and [`Self::PerTriangle`], into a shadow map.
    Occluder,
    OccluderPerTriangle,
    /// The shadow maps, in the form that shading reads.
    GatherShadows,
    /// The surface in grey and nothing else, for benchmarks.
    OneColour,
    /// Translucent sheets, summed in a pass of their own. Benchmarks name that pass `glass`.
    Translucent,
    /// The (u, w) of the surface, for the picker.
    Pick,
    /// A mask, in the picture's depth, of the pixels in which the G-buffer has something.
    Coverage,
    /// The colours of the G-buffer, within that mask.
    Shade,
    /// Silhouettes and apparent crossings, within that mask.
    Outline,
    /// The sheets that are not chosen.
    Ghosts,
    /// The sums of [`Self::Translucent`], as one layer.
    Composite,
    /// Lines that the surface is then drawn over.
    LineBehind,
    /// Lines and dots that the CPU has placed on the surface.
    Line,
    Slice(Slice),
    Text,
    Legend,
}

impl DrawKind {
    /// The kind that draws the frame's mesh.
    pub fn of_surface(frame: &Frame) -> Self {
        let (scene, transform) = (frame.scene, frame.shown_transform());
        let needs_sheets = scene.shows_single_sheets()
            || scene.style.colours.is_by_sheet()
            || transform.stack_half_height > 0.0;
        let is_whole = !needs_sheets && scene.selection.component.is_none();
        match () {
            () if frame.one_colour => Self::OneColour,
            () if frame.is_translucent() => Self::Translucent,
            () if is_whole && !scene.style.wireframe && transform.height_period().is_none() => {
                Self::Surface
            }
            () => Self::PerTriangle,
        }
    }

    /// The kind that draws it into the shadow maps.
    pub fn of_occluder(frame: &Frame) -> Self {
        if Self::of_surface(frame) == Self::Surface {
            Self::Occluder
        } else {
            Self::OccluderPerTriangle
        }
    }

    /// Whether it takes the mesh's own vertex and index buffers.
    pub fn is_indexed(self) -> bool {
        matches!(self, Self::Surface | Self::Occluder | Self::OneColour)
    }

    /// All that the frame may draw.
    pub fn all(frame: &Frame) -> Vec<Self> {
        let (style, mut kinds) = (&frame.scene.style, vec![Self::of_surface(frame)]);
        let mut add = |wanted: bool, more: &[Self]| {
            kinds.extend(more.iter().filter(|_| wanted && !frame.one_colour));
        };
        add(!frame.is_translucent(), &[Self::Coverage, Self::Shade]);
        add(frame.is_translucent(), &[Self::Composite]);
        add(frame.has_shadows(), &[Self::of_occluder(frame), Self::GatherShadows]);
        add(frame.outline_width().is_some(), &[Self::Outline]);
        add(frame.has_ghosts(), &[Self::Ghosts]);
        add(!style.bare, &[Self::LineBehind, Self::Text, Self::Legend]);
        add(!style.bare || !frame.annotations.paths.is_empty(), &[Self::Line]);
        kinds.extend(Slice::shown(frame).map(Self::Slice));
        kinds
    }

    /// The shaders of every draw in the pass `picture` that may read `output`, but for the text's.
    pub fn picture_shaders(output: SurfaceOutput) -> Vec<&'static Shader> {
        let surface = if output == SurfaceOutput::Sums { Self::Composite } else { Self::Shade };
        let kinds = [surface, Self::Line, Self::Slice(Slice::Chosen), Self::Legend];
        kinds.iter().flat_map(|kind| kind.desc(output).shaders).collect()
    }

    /// Its pipeline, less the constants. `output` matters only to draws that read it.
    pub fn desc(self, output: SurfaceOutput) -> PipelineDesc<'static> {
        use {BlendMode::*, DepthTest::*};
        let by_samples = |single, multisample| match output {
            SurfaceOutput::MultisampledGBuffer => multisample,
            _ => single,
        };
        let line = match output {
            SurfaceOutput::Sums => &LINE_FRAG,
            _ => by_samples(&OCCLUDED_LINE_FRAG, &OCCLUDED_LINE_MULTISAMPLE_FRAG),
        };
        let coverage = by_samples(&COVERAGE_FRAG, &COVERAGE_MULTISAMPLE_FRAG);
        let deferred = by_samples(&DEFERRED_FRAG, &DEFERRED_MULTISAMPLE_FRAG);
        let outline = by_samples(&OUTLINE_FRAG, &OUTLINE_MULTISAMPLE_FRAG);
        let ghost = by_samples(&GHOST_FRAG, &GHOST_MULTISAMPLE_FRAG);
        let (shaders, depth, blend): ([&Shader; 2], _, _) = match self {
            Self::Surface | Self::Occluder => ([&SURFACE_VERT, &SURFACE_FRAG], Write, Replace),
            Self::GatherShadows => ([&FULLSCREEN_VERT, &GATHER_SHADOWS_FRAG], Off, Replace),
            Self::Outline => ([&FULLSCREEN_VERT, outline], Behind, Over),
            Self::Ghosts => ([&PER_TRIANGLE_VERT, ghost], Off, Over),
            Self::PerTriangle | Self::OccluderPerTriangle => {
                ([&PER_TRIANGLE_VERT, &PER_TRIANGLE_FRAG], Write, Replace)
            }
            Self::OneColour => ([&ONE_COLOUR_VERT, &ONE_COLOUR_FRAG], Write, Replace),
            Self::Translucent => ([&PER_TRIANGLE_VERT, &TRANSLUCENT_FRAG], Off, Accumulate),
            Self::Pick => ([&PER_TRIANGLE_VERT, &PICK_FRAG], Write, Replace),
            Self::Coverage => ([&FULLSCREEN_VERT, coverage], Overwrite, Keep),
            Self::Shade => ([&DEFERRED_VERT, deferred], Behind, Over),
            Self::Composite => ([&FULLSCREEN_VERT, &COMPOSITE_FRAG], Off, Over),
            Self::LineBehind => ([&LINE_VERT, &LINE_FRAG], Off, Over),
            Self::Line => ([&LINE_VERT, line], Off, Over),
            Self::Slice(_) => ([&SLICE_VERT, line], Off, Over),
            Self::Legend => ([&LEGEND_VERT, &LEGEND_FRAG], Off, Replace),
            Self::Text => return painter::PIPELINE_DESC,
        };
        let attributes: &[_] = if self.is_indexed() { &[Format::Rgba32Float] } else { &[] };
        PipelineDesc { shaders, constants: &[], attributes, depth, blend }
    }
}
