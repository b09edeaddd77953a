//! The kinds of file that a surface can become.

/// A kind of 3D file or page.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Format {
    /// The mesh, with the curve's own x and y at each vertex.
    Ply,
    /// Binary glTF, with a texture.
    Glb,
    /// Wavefront OBJ. Written to a path, it has a material and a texture beside it.
    Obj,
    /// A printable solid with no colours.
    Stl,
    /// A printable solid in full colour.
    ThreeMf,
    /// A web page that needs no network.
    Html,
}

impl Format {
    /// Every format.
    pub const ALL: &'static [Self] =
        &[Self::Ply, Self::Glb, Self::Obj, Self::Stl, Self::ThreeMf, Self::Html];

    /// The format with this extension, which has no dot and may be in either case.
    pub fn from_extension(extension: &str) -> Option<Self> {
        Self::ALL.iter().copied().find(|format| extension.eq_ignore_ascii_case(format.extension()))
    }

    /// The extension, without its dot.
    pub fn extension(self) -> &'static str {
        match self {
            Self::Ply => "ply",
            Self::Glb => "glb",
            Self::Obj => "obj",
            Self::Stl => "stl",
            Self::ThreeMf => "3mf",
            Self::Html => "html",
        }
    }

    /// What it is for, in a few words.
    #[doc(hidden)]
    pub fn description(self) -> &'static str {
        match self {
            Self::Ply => "Mesh with the values of x and y",
            Self::Glb => "3D model for Blender and viewers",
            Self::Obj => "3D model with material and texture",
            Self::Stl => "Solid for printing",
            Self::ThreeMf => "Solid for printing in full colour",
            Self::Html => "Interactive web page",
        }
    }

    /// Whether it holds the axes and the marks, unless it is made a solid.
    #[doc(hidden)]
    pub fn has_guides(self) -> bool {
        matches!(self, Self::Glb | Self::Obj | Self::Html)
    }

    /// Whether it is a solid whatever the options say.
    #[doc(hidden)]
    pub fn is_solid(self) -> bool {
        matches!(self, Self::Stl | Self::ThreeMf)
    }
}
