//! The kinds of file that a surface can become, and the choices that go with them.

use std::path::Path;

use crate::{Error, Result, files};

/// A kind of 3D file or page.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Format {
    /// The mesh, with the curve's own x and y at each vertex.
    Ply,
    /// Binary glTF, with a texture.
    Glb,
    /// Wavefront OBJ, with a material and a texture beside it.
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
    pub const ALL: [Self; 6] =
        [Self::Ply, Self::Glb, Self::Obj, Self::Stl, Self::ThreeMf, Self::Html];

    /// The format that the extension of `path` names, in either case.
    pub fn from_path(path: &Path) -> Option<Self> {
        let extension = path.extension()?;
        Self::ALL.into_iter().find(|format| extension.eq_ignore_ascii_case(format.extension()))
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

    /// Whether it is a solid whatever the options say.
    pub fn is_solid(self) -> bool {
        matches!(self, Self::Stl | Self::ThreeMf)
    }
}

/// How to make a solid.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Options {
    /// Makes a printable solid in the formats that can also hold a bare surface.
    pub solid: bool,
    /// The solid's longest side.
    pub size_mm: f64,
    /// The thickness of its walls.
    pub wall_mm: f64,
    /// It is simplified until it has fewer faces than this.
    pub max_faces: usize,
}

impl Default for Options {
    fn default() -> Self {
        Self { solid: false, size_mm: 100.0, wall_mm: 2.0, max_faces: 1_000_000 }
    }
}

/// The format for `path`, if a file can be written there with `options`. Call it before any work.
pub fn check(path: &Path, options: &Options) -> Result<Format> {
    files::check_target(path, &Format::ALL.map(Format::extension))?;
    let &Options { solid, size_mm: size, wall_mm: wall, max_faces } = options;
    let walls = size / 2000.0..=size / 4.0;
    Err(Error::Input(match Format::from_path(path) {
        None => format!("{} is not a kind of file that can be exported", path.display()),
        Some(Format::Html) if solid => "a web page cannot hold a solid; leave out --solid".into(),
        _ if !(1.0..=10_000.0).contains(&size) => {
            format!("--size-mm must be from 1 to 10000, not {size}")
        }
        _ if !walls.contains(&wall) => format!(
            "--wall-mm must be from {} to {} for a model {size} mm in size, not {wall}",
            walls.start(),
            walls.end()
        ),
        _ if max_faces < 1000 => format!("--max-faces must be at least 1000, not {max_faces}"),
        Some(format) => return Ok(format),
    }))
}
