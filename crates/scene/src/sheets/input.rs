//! What a surface is cut from, and the words for what goes wrong.

use monodrome_base::Error;
use num_complex::Complex64;

use crate::geometry::{Bounds, Chart, HostMesh, LocalPolynomial};
use crate::scene::{Analysis, Number, Scene};

/// A meshed curve, with the scene that says where to cut it.
#[derive(Clone, Copy)]
pub struct CutInput<'a> {
    /// Its cuts and its parameters' values are used.
    pub scene: &'a Scene,
    /// The scene's curve.
    pub analysis: &'a Analysis,
    /// The surface, in the coordinates of `chart`.
    pub mesh: &'a HostMesh,
    /// The local coordinates of `mesh`, `bounds` and `polynomial`.
    pub chart: &'a Chart,
    /// The domain.
    pub bounds: &'a Bounds,
    /// The curve.
    pub polynomial: &'a LocalPolynomial,
    /// How closely a curved cut is to be followed, in widths of the domain.
    pub tolerance: f64,
}

impl CutInput<'_> {
    /// x at `u`, to about a thousandth of the domain.
    pub(super) fn describe(&self, u: Complex64) -> String {
        let step = (1e-3 * self.bounds.width() * self.chart.x_unit).log10().floor();
        Number::rounded(self.chart.x(u), 10f64.powf(step)).to_string()
    }
}

pub fn not_told_apart() -> Error {
    Error::Uncertified(
        "the sheets cannot be told apart along these cuts: the mesh has large holes, or the sheets \
         are too close for double precision"
            .into(),
    )
}
