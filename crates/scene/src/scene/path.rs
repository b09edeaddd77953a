//! A path in the x-plane, to lift or to cut along.

use num_complex::Complex64;

use super::Number;

/// A polygonal path in the x-plane. A single point stands for its fibre.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Path {
    /// What the points are measured from, so that a path keeps its shape at any zoom.
    pub origin: Number,
    /// The corners, less the origin.
    pub points: Vec<Complex64>,
    /// Whether the last corner joins the first.
    pub closed: bool,
}

impl Path {
    /// The open path through `points`.
    pub fn polyline(points: impl IntoIterator<Item = Complex64>) -> Self {
        Self::new(Number::default(), points.into_iter().collect(), false)
    }

    /// The closed path through `points` and back to the first.
    pub fn polygon(points: impl IntoIterator<Item = Complex64>) -> Self {
        Self::new(Number::default(), points.into_iter().collect(), true)
    }

    /// The path through `origin` + each of `points`.
    #[doc(hidden)]
    pub fn new(origin: Number, points: Vec<Complex64>, closed: bool) -> Self {
        Self { origin, points, closed }
    }
}
