//! The range of every setting, checked in one place for flags, files and the window.

use std::fmt::LowerExp;

use monodrome_base::limits::{
    MAX_CUT_POINTS, MAX_DEPTH, MAX_GRID, MAX_PARAMETERS, MAX_PATH_POINTS, MAX_PATHS, MAX_SHEETS,
    MAX_SPAN, MAX_TITLE_BYTES, MIN_SPAN, MIN_TOLERANCE,
};
use monodrome_base::{Error, Result};
use monodrome_math::equation::check_length;

use super::{Colours, Path, Scene, reference_image};

/// The largest size of an angle, a distance or a factor of the view.
const MAX_MAGNITUDE: f64 = 1e6;

/// A setting's key in scene files, and what is wrong with its value.
pub(super) type KeyError = (&'static str, Error);

impl Scene {
    /// Checks that every setting is in its range. The error names the first that is not.
    pub fn validate(&self) -> Result<()> {
        self.check().map_err(|(_, error)| error)
    }

    /// As [`Scene::validate`], with the key by which a scene file can give the line.
    pub(super) fn check(&self) -> Result<(), KeyError> {
        let Self { meshing, projection, camera, style, selection, .. } = self;
        check_count("title", self.title.len(), MAX_TITLE_BYTES, "bytes")?;
        check_length(&self.equation).map_err(|error| ("equation", error))?;
        check_count("parameters", self.parameters.len(), MAX_PARAMETERS, "names")?;
        if let Some(domain) = &self.domain {
            let center = domain.center.to_complex();
            check_magnitude(
                "center",
                [center.re, center.im].map(|x| x.clamp(f64::MIN, f64::MAX)),
                MAX_SPAN,
            )?;
            domain
                .span
                .iter()
                .try_for_each(|&side| check_positive("span", side, MIN_SPAN, MAX_SPAN))?;
        }
        check_positive("hole", self.hole, 0.001, 0.95)?;
        check_whole("grid", meshing.grid, MAX_GRID)?;
        check_whole("depth", meshing.depth, MAX_DEPTH)?;
        check_positive("tolerance", meshing.tolerance, MIN_TOLERANCE, 1.0)?;
        check_magnitude("turn", [projection.turn], MAX_MAGNITUDE)?;
        check_magnitude("exchange", [projection.exchange], MAX_MAGNITUDE)?;
        check_positive("limit", projection.limit, 1e-6, 1e6)?;
        if projection.separation != 0.0 {
            check_positive("separation", projection.separation, 0.0, 1.0)?;
        }
        check_magnitude("fitted_from", camera.fitted_from.into_iter().flatten(), MAX_MAGNITUDE)?;
        check_magnitude("azimuth", [camera.azimuth], MAX_MAGNITUDE)?;
        check_magnitude("elevation", [camera.elevation], 90.0)?;
        check_positive("zoom", camera.zoom, 1e-6, 1e6)?;
        check_magnitude("target", camera.target, MAX_MAGNITUDE)?;
        check_positive("opacity", style.opacity, 0.0, 1.0)?;
        check_magnitude("slice", style.slice, MAX_MAGNITUDE)?;
        if let Colours::Image(bytes) = &style.colours {
            reference_image::check(bytes).map_err(|error| ("image", error))?;
        }
        check_whole("sheet", selection.sheet, MAX_SHEETS as u32)?;
        check_whole("component", selection.component, MAX_SHEETS as u32)?;
        if let Some(cut) = selection.cut {
            check_magnitude("normal", cut.normal, MAX_MAGNITUDE)?;
            check_magnitude("offset", [cut.offset], MAX_MAGNITUDE)?;
            if cut.normal.iter().all(|part| part.abs() < 1e-6) {
                return Err(invalid("normal", "a direction", "zero"));
            }
        }
        check_magnitude("angle", [self.cuts.angle], MAX_MAGNITUDE)?;
        let corners = self.cuts.lines.iter().map(|line| line.points.len()).sum();
        check_count("lines", corners, MAX_CUT_POINTS, "corners")?;
        check_count("lines", self.cuts.lines.len(), MAX_PATHS, "lines")?;
        check_paths(&self.cuts.lines)?;
        check_paths(&self.paths)
    }
}

/// Checks the number of `paths`, and the number and size of their corners.
pub(super) fn check_paths(paths: &[Path]) -> Result<(), KeyError> {
    check_count("paths", paths.len(), MAX_PATHS, "paths")?;
    let corners = paths.iter().map(|path| path.points.len()).sum();
    check_count("paths", corners, MAX_PATH_POINTS, "corners")?;
    paths.iter().try_for_each(|path| {
        let origin = path.origin.to_complex();
        check_magnitude("origin", [origin.re, origin.im], MAX_SPAN)?;
        check_magnitude("points", path.points.iter().flat_map(|x| [x.re, x.im]), MAX_SPAN)
    })
}

fn invalid(key: &'static str, wanted: &str, found: &str) -> KeyError {
    (key, Error::Input(format!("{key} must be {wanted}, not {found}")))
}

fn past_limit(key: &'static str, found: &str, limit: &str) -> KeyError {
    (key, Error::Limit(format!("{key} is past its limit: {found}, where {limit} is allowed")))
}

/// `value` with an exponent only where it would otherwise be long.
fn readable<T: Copy + Into<f64> + LowerExp + ToString>(value: T) -> String {
    let ordinary = value.into() == 0.0 || (1e-4..1e7).contains(&value.into().abs());
    if ordinary { value.to_string() } else { format!("{value:e}") }
}

/// Each of `values` must be finite, and from −`most` to `most`.
fn check_magnitude<T: Copy + Into<f64> + LowerExp + ToString>(
    key: &'static str,
    values: impl IntoIterator<Item = T>,
    most: f64,
) -> Result<(), KeyError> {
    values.into_iter().try_for_each(|value| match value.into().abs() {
        size if !size.is_finite() => Err(invalid(key, "a finite number", &readable(value))),
        size if size > most => {
            Err(past_limit(key, &readable(value), &format!("-{0} to {0}", readable(most))))
        }
        _ => Ok(()),
    })
}

/// `value` must be positive and finite, and from `least` to `most`.
fn check_positive<T: Copy + PartialOrd + Into<f64> + LowerExp + ToString>(
    key: &'static str,
    value: T,
    least: T,
    most: T,
) -> Result<(), KeyError> {
    if !value.into().is_finite() || value.into() <= 0.0 {
        return Err(invalid(key, "a positive, finite number", &readable(value)));
    }
    if !(least..=most).contains(&value) {
        return Err(past_limit(
            key,
            &readable(value),
            &format!("{} to {}", readable(least), readable(most)),
        ));
    }
    Ok(())
}

fn check_whole(key: &'static str, value: Option<u32>, most: u32) -> Result<(), KeyError> {
    value.map_or(Ok(()), |value| check_positive(key, value, 1, most))
}

fn check_count(key: &'static str, found: usize, most: usize, things: &str) -> Result<(), KeyError> {
    if found > most {
        return Err(past_limit(key, &format!("{found} {things}"), &format!("at most {most}")));
    }
    Ok(())
}
