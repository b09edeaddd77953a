//! Plain descriptions of shaders, pipelines and render passes, the same for every back end.

use super::resource::Format;

/// The most storage buffers that one shader may bind. A device that offers fewer is unsuitable,
/// and a shader that binds more does not build.
pub const MAX_STORAGE_BUFFERS: u32 = 16;

/// A compiled shader, and what it expects of the host. `build.rs` makes them all.
pub struct Shader {
    /// Its source file's name.
    pub name: &'static str,
    pub stage: ShaderStage,
    /// The number and the kind of each binding.
    pub bindings: &'static [(u32, BindingKind)],
    pub push_constant_bytes: u32,
    pub spirv: &'static [u8],
}

/// The part of a pipeline that a shader is for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ShaderStage {
    Vertex,
    Fragment,
    Compute,
}

/// What a shader expects at one binding.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum BindingKind {
    UniformBuffer,
    StorageBuffer,
    /// A `textureBuffer`.
    TexelBuffer,
    /// A `texture2D`, or one of its integer or multisampled kin.
    Image,
    Sampler,
}

/// What a graphics pipeline is made from. Every one draws lists of triangles, from both sides.
#[derive(Clone, Copy)]
pub struct PipelineDesc<'a> {
    /// The vertex shader, then the fragment shader.
    pub shaders: [&'a Shader; 2],
    /// Specialization constants, as pairs of an id and a value. Ids that a shader lacks are ignored.
    pub constants: &'a [(u32, u32)],
    /// A vertex's inputs in the order of their locations. They are packed, with no gaps.
    pub attributes: &'a [Format],
    pub depth: DepthTest,
    pub blend: BlendMode,
}

/// Which fragments are drawn, by their depth.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum DepthTest {
    /// All of them.
    Off,
    /// Those in front. They write their depth, and so hide later ones.
    Write,
    /// All of them, and they write their depth.
    Overwrite,
    /// Those that are hidden, without writing their depth.
    Behind,
}

/// How a fragment is combined with the pixel under it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum BlendMode {
    Replace,
    /// Laid over it, with premultiplied alpha.
    Over,
    /// The colours are added, and the pixel's alpha is multiplied by 1 − the fragment's.
    Accumulate,
    /// The pixel keeps its colour, so the draw changes only its depth.
    Keep,
}

/// What a render pass draws into.
#[derive(Clone, Copy, Debug)]
pub struct RenderPassDesc<'a> {
    /// Also its debug label and the name of its timer.
    pub name: &'static str,
    pub colours: &'a [Format],
    /// Samples to the pixel: 1 or 4.
    pub samples: u32,
    pub kind: PassKind,
}

/// Whether a render pass has a depth buffer, and what it leaves for later passes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum PassKind {
    /// It has none, and leaves the mean of each pixel's samples.
    Colour,
    /// It leaves the same, and drops its depth buffer.
    DepthTested,
    /// The same, but the depth is not cleared: it is a mask, which draws must overwrite before they test it.
    Masked,
    /// It leaves every sample of its colours and of its depth. The colours need not be cleared:
    /// they are undefined where the depth is still 1.
    GBuffer,
}
