//! The critical points that become vertices of the mesh.
//!
//! The triangles round such a vertex are its *fan*, and the edges that meet there its *spokes*. This
//! module says how long the spokes may be, and checks the GPU's fans against the curve's germs.

use bytemuck::Zeroable;
use monodrome_math::algebra::GaussianRational;
use monodrome_math::curve::{Cluster, Curve, Germ};
use monodrome_scene::geometry::{Bounds, Chart};
use num_complex::Complex64;

use super::precision::{MIN_RELATIVE_SPACING, double_float};
use super::shifted::power_of_two;
use crate::shaders::mesh::{FanSheet, LEAST_ROOT_BITS};
use crate::{Error, Progress, Result};

/// Past this many times the scene's radius in w, a sheet is out of view.
const OUT_OF_VIEW: f64 = 8.0;

/// A critical point in the domain, in the chart's coordinates.
pub struct Fan {
    pub u: Complex64,
    /// Its distance from the nearest other one.
    pub gap: f64,
    /// How long a spoke may be.
    pub radius: f64,
    pub is_on_border: bool,
    /// The roots over it are stored multiplied by two to this power.
    pub exponent: i32,
    germ: Germ,
}

/// The critical points in the domain.
#[derive(Default)]
pub struct Fans {
    /// Those that get a fan, in the order of their vertices.
    pub placed: Vec<Fan>,
    /// The u of those so close to another, for their distance from the chart's origin, that
    /// double-floats cannot fit a fan in between.
    pub inseparable: Vec<Complex64>,
    /// The x of the first of those, to a small part of its gap.
    pub inseparable_at: Option<GaussianRational>,
    /// The u of those that lie a little outside the domain.
    pub just_outside: Vec<Complex64>,
    /// Whether one lies so little outside that the border, rounded to floats, might take it in.
    pub nearly_touches_border: bool,
}

impl Fans {
    pub fn new(curve: &Curve, chart: &Chart, bounds: &Bounds, progress: &Progress) -> Result<Self> {
        let mut fans = Self::default();
        let (unit, points) = (chart.x_unit, curve.critical_points());
        let outside = |u: Complex64| -bounds.inside(u);
        let roughly = |index| curve.offset(index, &chart.x_origin, 1e-3 * unit) / unit;
        let near = Vec::from_iter((0..points.len()).filter(|&k| outside(roughly(k)) <= 1e-2));
        curve.prepare_germs(&near, progress)?;
        for index in near {
            progress.check()?;
            let point = &points[index];
            let gap = point.gap / unit;
            let u =
                curve.offset(index, &chart.x_origin, 1e-13 * gap.clamp(1e-36, 1.0) * unit) / unit;
            // A round border is itself rounded.
            let least = power_of_two(if bounds.hole.is_some() { -40 } else { -52 });
            let resolution = (power_of_two(-37) * u.l1_norm()).max(least);
            if outside(u) > resolution {
                fans.just_outside.push(u);
                fans.nearly_touches_border |= outside(u) < MIN_RELATIVE_SPACING * u.l1_norm();
                continue;
            }
            // Near the origin, a cluster of critical points may have the whole range of floats.
            let finest = (power_of_two(-20) * gap).clamp(power_of_two(-116), power_of_two(-52));
            let finest = finest.max(power_of_two(-37) * u.l1_norm());
            match germ(curve, index, chart, bounds, finest, progress)? {
                None => {
                    fans.inseparable.push(u);
                    let position = || curve.position(index, 1e-16 * gap.clamp(1e-36, 1.0) * unit);
                    fans.inseparable_at.get_or_insert_with(position);
                }
                Some(germ) => {
                    // The margin covers the point's own rounding.
                    let radius = (0.9 * germ.radius / unit).min(bounds.width());
                    let radius =
                        narrowed_at_pole(radius, point.pole_order * curve.sheets(), bounds);
                    let on_border = snapped_to_border(u, bounds, resolution);
                    fans.placed.push(Fan {
                        u: on_border.unwrap_or(u),
                        gap,
                        radius,
                        is_on_border: on_border.is_some(),
                        exponent: exponent(&germ, chart),
                        germ,
                    });
                }
            }
        }
        Ok(fans)
    }
}

/// Where `u` is placed, if it is within `resolution` of the domain's border.
fn snapped_to_border(u: Complex64, bounds: &Bounds, resolution: f64) -> Option<Complex64> {
    if bounds.hole.is_some() {
        return (bounds.inside(u) <= resolution).then_some(u);
    }
    let snap =
        |value: f64, ends: [f64; 2]| ends.into_iter().find(|end| (value - end).abs() <= resolution);
    let re = snap(u.re, [bounds.low.re, bounds.high.re]);
    let im = snap(u.im, [bounds.low.im, bounds.high.im]);
    re.or(im).map(|_| Complex64::new(re.unwrap_or(u.re), im.unwrap_or(u.im)))
}

/// A pole's fan is a hole in the sheets that go to infinity. This shrinks it to a thousandth of the
/// domain, as far as f's terms stay in a float's range: they grow no faster than the inverse
/// distance to the power `growth`.
fn narrowed_at_pole(radius: f64, growth: usize, bounds: &Bounds) -> f64 {
    if growth == 0 {
        return radius;
    }
    (1e-3 * bounds.width()).clamp(radius * 1e-6f64.powf(1.0 / growth as f64), radius)
}

/// The power of two that brings the germ's largest root into the range of floats.
fn exponent(germ: &Germ, chart: &Chart) -> i32 {
    let sizes = germ.clusters.iter().map(|cluster| chart.w(&cluster.y).l1_norm());
    match sizes.fold(0.0, f64::max) {
        0.0 => 0,
        largest => (-largest.log2() as i32 - LEAST_ROOT_BITS).max(0),
    }
}

/// The germ whose poles end out of view, or as far as a fan wider than `resolution` allows.
fn germ(
    curve: &Curve,
    index: usize,
    chart: &Chart,
    bounds: &Bounds,
    resolution: f64,
    progress: &Progress,
) -> Result<Option<Germ>> {
    let origin = chart.y_origin.to_complex().norm();
    for radii in [OUT_OF_VIEW, 3.0, 1.5, 1.0] {
        match curve.germ(index, origin + radii * bounds.w_radius * chart.y_unit, progress) {
            Ok(germ) if germ.radius > 32.0 * resolution * chart.x_unit => return Ok(Some(germ)),
            Ok(_) | Err(Error::Uncertified(_)) => {}
            Err(error) => return Err(error),
        }
    }
    Ok(None)
}

impl Fan {
    /// How many times longer a spoke counts in the test of the tolerance. The slope at its outer
    /// end understates how far the sheets of a cycle turn on the way in.
    pub fn spoke_factor(&self) -> f32 {
        match self.germ.clusters.iter().map(|cluster| cluster.multiplicity).max() {
            Some(1) | None => 1.0,
            Some(sheets) => (1.0 + 0.75 * sheets.min(self.germ.cycle_type[0]) as f32).min(5.0),
        }
    }

    /// Whether a sheet goes to infinity here.
    pub fn is_pole(&self, sheets: usize) -> bool {
        self.germ.clusters.iter().map(|cluster| cluster.multiplicity).sum::<usize>() < sheets
    }

    /// The clusters whose sheets a loop round the point permutes.
    pub fn branched_clusters(&self) -> impl Iterator<Item = &Cluster> {
        self.germ.clusters.iter().filter(|cluster| cluster.is_branched)
    }

    /// The cluster with the most sheets among those that are singular points of the curve.
    pub fn largest_singular_cluster(&self) -> Option<&Cluster> {
        let singular = self.germ.clusters.iter().filter(|cluster| cluster.is_singular);
        singular.max_by_key(|cluster| cluster.multiplicity)
    }

    /// Its entries in the GPU's buffer, one for each sheet.
    pub fn sheets(&self, chart: &Chart, sheets: usize) -> impl Iterator<Item = FanSheet> {
        let (clusters, scale) = (&self.germ.clusters, power_of_two(self.exponent.into()));
        (0..sheets).map(move |k| FanSheet {
            root: clusters
                .get(k)
                .map_or([0.0; 4], |cluster| double_float(scale * chart.w(&cluster.y))),
            clusters: clusters.len() as u32,
            escape: (self.germ.escape_radius / chart.y_unit).min(f32::MAX.into()) as f32,
            ..Zeroable::zeroed()
        })
    }

    /// Whether the fan that the GPU has `found` has the clusters and the cycles of the curve.
    pub fn matches_germ(&self, found: &[FanSheet]) -> bool {
        let count =
            |test: &dyn Fn(&FanSheet) -> bool| found.iter().filter(|each| test(each)).count();
        let mut clusters = (0..).zip(&self.germ.clusters);
        let cycles = &self.germ.cycle_type;
        let sheets_in =
            |length: usize| cycles.iter().filter(|each| **each == length).sum::<usize>();
        let has_cycle =
            |&length: &usize| count(&|each| each.cycle as usize == length) == sheets_in(length);
        clusters.all(|(k, cluster)| count(&|each| each.cluster == k) == cluster.multiplicity)
            && (self.is_on_border || cycles.iter().all(has_cycle))
    }
}

/// How many apexes a fan that the GPU has `found` has: one for each finite cycle.
pub fn apex_count(found: &[FanSheet]) -> usize {
    let finite = found.iter().filter(|sheet| sheet.cluster < sheet.clusters);
    finite.map(|sheet| 1.0 / f64::from(sheet.cycle.max(1))).sum::<f64>().round() as usize
}
