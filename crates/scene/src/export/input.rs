//! What an export is made from.

use glam::{Vec2, Vec4};
use num_complex::Complex64;

use crate::geometry::{Bounds, Chart, HostMesh, LocalPolynomial};
use crate::scene::Scene;
use crate::sheets::CutSurface;

/// A meshed curve, with the scene that says how to show it.
#[derive(Clone, Copy, Debug)]
pub struct Input<'a> {
    /// The projection, the selection, the colours and the title. It must be valid.
    pub scene: &'a Scene,
    /// The surface, in the coordinates of `chart`.
    pub mesh: &'a HostMesh,
    /// `mesh` cut into sheets, if the scene has [cuts](Scene::cut_kind).
    pub cut: Option<&'a CutSurface>,
    /// The local coordinates of `mesh`, `bounds` and `polynomial`.
    pub chart: &'a Chart,
    /// What the scene's box is fitted to.
    pub bounds: &'a Bounds,
    /// The curve, for normals and for moving new vertices onto it.
    pub polynomial: &'a LocalPolynomial,
    /// The shaders of a web page. No other format reads them.
    pub web_shaders: WebShaders<'a>,
    /// The marks that the scene shows.
    pub marks: &'a [Mark],
    /// The outline of a text, in ems from its middle, with y upwards. The caller has the font.
    pub outline_of_text: fn(&str) -> Vec<[Vec2; 2]>,
}

/// A symbol at a point of the curve, or over a value of x.
#[derive(Clone, Debug, PartialEq)]
pub struct Mark {
    /// The local coordinate of x.
    pub u: Complex64,
    /// That of y. `None` for a pole, and for an unresolved place.
    pub w: Option<Complex64>,
    /// The sheet that it moves with, from 0.
    pub sheet: u8,
    /// Its discs, from the lowest up: red, green and blue from 0 to 1, and the diameter in points.
    pub discs: Vec<Vec4>,
}

/// The GLSL ES sources of a web page, each list in the order of inclusion. The caller supplies them
/// because the desktop's shaders are built from the same files.
#[derive(Clone, Copy, Debug)]
pub struct WebShaders<'a> {
    /// What both shaders start with.
    pub shared: &'a [&'a str],
    /// The rest of the vertex shader.
    pub vertex: &'a [&'a str],
    /// The rest of the fragment shader.
    pub fragment: &'a [&'a str],
}
