//! A printable solid: the surface, moved half a wall to each side and closed with a rim.
//!
//! The result is closed, oriented and manifold, also once equal vertices are merged. Its shells
//! pass through each other where the sheets do, and slicers take their union.

mod lattice;
mod pieces;
mod thicken;

use monodrome_base::diagnostic::{Diagnostic, Remedy, Setting};
use monodrome_base::{Error, Progress, Result};

use super::surface::{COARSENESS_STEPS, Detail, SurfaceBuilder};
use super::texture::Texture;
use super::{Model, Options};

/// The finest solid with fewer faces than `options` allow. It adds to `warnings` what a user should
/// know before printing it.
pub fn printable(
    builder: &SurfaceBuilder,
    texture: Option<&Texture>,
    options: &Options,
    warnings: &mut Vec<Diagnostic>,
    progress: &Progress,
) -> Result<Model> {
    let selected = builder.selected()?;
    let faces = options.max_faces;
    for coarseness in COARSENESS_STEPS {
        let detail = Detail { texture, coarseness, max_triangles: faces / 2, is_solid: true };
        let Some(surface) = builder.shown(selected.clone(), detail, progress)? else { continue };
        progress.report("Thickening", 0, 1)?;
        let (model, scale) = thicken::thicken(&surface, texture, options);
        if model.faces.len() >= faces {
            continue;
        }
        if coarseness > 2.0 {
            let problem = format!(
                "the solid was simplified to keep it under {faces} faces, and may look faceted"
            );
            warnings.push(Diagnostic::new(problem, [Remedy::Increase(Setting::MaxFaces)]));
        }
        let pieces = pieces::count(&surface, options.wall_mm / scale, progress)?;
        if pieces > 1 {
            warnings.push(format!(
                "the print would fall into {pieces} loose pieces; a larger domain, a higher height \
                 limit, another height function or a thicker wall may join them"
            ).into());
        }
        return Ok(model);
    }
    let problem = format!("the solid does not fit in {faces} faces");
    let remedies = [Remedy::Increase(Setting::MaxFaces), Remedy::Decrease(Setting::DomainSize)];
    Err(Error::diagnosed(Error::Limit, Diagnostic::new(problem, remedies)))
}
