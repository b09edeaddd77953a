//! Which part of a curve is meshed, and how.

use super::Number;

/// A rectangle in the x-plane.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Domain {
    /// Its centre.
    pub center: Number,
    /// Its width and height.
    pub span: [f64; 2],
}

impl Domain {
    /// The rectangle round `center` with the side lengths `span`.
    pub fn new(center: Number, span: [f64; 2]) -> Self {
        Self { center, span }
    }
}

/// The part of the [`Domain`]'s rectangle that is meshed.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Shape {
    /// All of it.
    #[default]
    Rectangle,
    /// The largest disc round its centre.
    Disc,
    /// That disc, less a smaller one.
    Annulus,
}

/// The meshing algorithm.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Method {
    /// Closed at the critical points, and refined to a geometric tolerance.
    #[default]
    Sharp,
    /// Kranich's algorithm, which leaves a small hole over each critical point.
    Paper,
}

/// The mesher's settings.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Meshing {
    /// The algorithm.
    pub method: Method,
    /// Cells along the longer side of the first grid. `None` is the method's default.
    pub grid: Option<u32>,
    /// The most levels of subdivision. `None` is the method's default.
    pub depth: Option<u32>,
    /// How far the mesh may be from the true surface, in scene widths.
    pub tolerance: f64,
}

impl Default for Meshing {
    fn default() -> Self {
        Self { method: Method::Sharp, grid: None, depth: None, tolerance: 1e-3 }
    }
}
