//! Cuts a mesh by the method that suits the kind of cut, and checks the result.

use std::sync::Arc;

use monodrome_base::{Progress, Result};

use super::cut_surface::CutSurface;
use super::input::{CutInput, not_told_apart};
use super::{flood, pointwise};
use crate::scene::CutKind;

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
}
