//! Cuts a mesh into sheets along branch cuts. `docs/sheets.md` describes the method.
//!
//! | Cuts | Where they are | Which sheet a triangle is on |
//! |---|---|---|
//! | Rays, a tree, the scene's lines | Segments of the x-plane, from [`segments`] | The piece that it is in, by [`flood`] |
//! | Principal, sorted | Wherever the number of a root changes | That number, by [`pointwise`] |
//!
//! Both split the triangles of a [`cutter::Cutter`], which then becomes a [`CutSurface`].

mod cut_surface;
mod cutter;
mod flood;
mod pointwise;
mod segments;

use std::sync::Arc;

use monodrome_base::{Error, Progress, Result};
use num_complex::Complex64;

pub use cut_surface::{Bank, CutSurface};
pub use segments::as_editable;

use crate::geometry::{Bounds, Chart, HostMesh, LocalPolynomial};
use crate::scene::{Analysis, CutKind, Number, Scene};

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
    /// The mesh, cut along cuts of that `kind`. It is an error if they do not separate the sheets.
    pub fn cut(self, kind: CutKind, progress: &Progress) -> Result<Arc<CutSurface>> {
        progress.report("Cutting the sheets apart", 0, 1)?;
        let (cutter, sheets) = match kind {
            CutKind::Principal | CutKind::Sorted => pointwise::label(self, kind, progress)?,
            CutKind::Rays | CutKind::Tree | CutKind::Lines => flood::label(self, kind, progress)?,
        };
        let surface = CutSurface::new(cutter, &sheets, self.mesh.sheets, self.bounds);
        // Every sheet lies once over the domain, but for small holes.
        let areas = surface.areas();
        let largest = areas.iter().copied().fold(0.0, f64::max);
        if areas.iter().any(|area| *area < 0.97 * largest) {
            return Err(not_told_apart());
        }
        Ok(Arc::new(surface))
    }

    /// x at `u`, to about a thousandth of the domain.
    fn describe(&self, u: Complex64) -> String {
        let step = (1e-3 * self.bounds.width() * self.chart.x_unit).log10().floor();
        Number::rounded(self.chart.x(u), 10f64.powf(step)).to_string()
    }
}

fn not_told_apart() -> Error {
    Error::Uncertified(
        "the sheets cannot be told apart along these cuts: the mesh has large holes, or the sheets \
         are too close for double precision"
            .into(),
    )
}
