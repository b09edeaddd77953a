//! Fits the scene's box to the surface: which heights it holds, how they are spaced, and what a
//! tight frame must hold. `docs/pictures.md` gives the rules.

use std::f64::consts::PI;

use glam::{BVec3, DVec2, DVec3, Vec3};
use num_complex::Complex64;

use super::interval::{Interval, quantile};
use super::samples::CurveSamples;
use super::world_transform::{Compression, MIN_HALF_HEIGHT, apply, box_half_height};
use super::{Bounds, WorldTransform};
use crate::scene::{Height, HeightScale, Projection};

/// The most that heights are stretched: more would show the mesh's tolerance.
const MAX_HEIGHT_SCALE: f64 = 8.0;
/// The box's half-height where heights are compressed.
const COMPRESSED_HALF_HEIGHT: f64 = 0.8;

impl WorldTransform {
    /// Sets the height's scale and the box's size, for a transform that has been rotated.
    pub(super) fn fit_box(&mut self, bounds: &Bounds, projection: &Projection, is_exchanged: bool) {
        let limit = f64::from(projection.limit);
        let is_whole = projection.scale == HeightScale::Whole;
        let curve = (!is_whole || is_exchanged).then(|| bounds.curve_samples()).flatten();
        let near = curve.filter(|_| !is_whole);
        let independent = if near.is_none() { bounds.independent_samples() } else { Vec::new() };
        let points = near.map_or(&independent, |samples| &samples.even);
        let is_linear = matches!(self.height, Height::Re | Height::Im | Height::Abs);
        match near.filter(|_| is_linear) {
            Some(near) if projection.scale == HeightScale::Compressed => self.compress(near, limit),
            near => self.fit_height(points, near, limit),
        }
        if is_exchanged {
            let sides = self.half_sides(points) * limit.max(1.0);
            self.half_size = sides.as_vec2().extend(self.half_size.z);
        }
        self.framed_half_size = self.half_size;
        if let Some(curve) = curve.filter(|_| is_whole) {
            // Independent samples miss the corners where x and y are large together.
            let heights =
                Interval::covering(curve.even.iter().map(|&[u, w]| self.position(u, w).z));
            let top =
                if is_linear { heights.0.abs().max(heights.1.abs()) * limit.min(1.0) } else { 0.0 };
            self.half_size = self.half_size.max(self.half_sides(&curve.even).extend(top).as_vec3());
        }
    }

    /// The height function at each of `points`, before scale and offset.
    fn raw_heights(&self, points: &[[Complex64; 2]]) -> Vec<f64> {
        let heights = points.iter().map(|&[u, w]| self.raw_height(apply(&self.vertical, u, w)));
        heights.filter(|height| height.is_finite()).collect()
    }

    /// Sets the height's scale, offset and limits. `limit` multiplies the automatic limit.
    fn fit_height(&mut self, points: &[[Complex64; 2]], near: Option<&CurveSamples>, limit: f64) {
        let mut automatic = Interval::covering(self.raw_heights(points).into_iter());
        if let Some(core) = near.and_then(|samples| self.heights_of_branch_points(samples)) {
            automatic = automatic.narrowed_to(core, MAX_HEIGHT_SCALE.recip());
        }
        let mut range = automatic.scaled(limit);
        let mut framed = automatic.half_length() * limit.max(1.0);
        if self.height == Height::Arg && !self.is_far_from_zero() {
            let whole =
                if automatic.half_length() > PI / 2.0 { Interval(-PI, PI) } else { automatic };
            range = whole.scaled(limit);
            range = Interval(range.0.max(-PI), range.1.min(PI));
            framed = whole.half_length().max(range.half_length());
        }
        if let Some(zero) = self.height_of_zero() {
            // A little below 0, so that a zero of y is inside the box.
            let zero = zero - 0.01 * automatic.half_length();
            range = Interval(zero, zero + (automatic.1 - zero) * limit);
            framed = range.half_length() / limit.min(1.0);
        }
        let wanted = match self.height {
            Height::Re | Height::Im => box_half_height(framed),
            _ => 0.7,
        };
        self.height_scale = (wanted / framed).min(MAX_HEIGHT_SCALE);
        self.height_offset = -self.height_scale * range.middle();
        self.half_size.z =
            (self.height_scale * range.half_length()).max(MIN_HALF_HEIGHT * limit.min(1.0)) as f32;
    }

    /// The height function at y = 0, if it is |y| and the scene reaches down to that.
    fn height_of_zero(&self) -> Option<f64> {
        (self.height == Height::Abs && !self.is_far_from_zero())
            .then(|| self.raw_height(-self.vertical_origin))
    }

    /// The heights of every critical point, and of most of the surface near them.
    fn heights_of_branch_points(&self, samples: &CurveSamples) -> Option<Interval> {
        let mut around = self.raw_heights(&samples.round_critical);
        let [low, high] = [0.04, 0.96].map(|fraction| quantile(&mut around, fraction));
        let widened = |range: Interval, at: f64| Interval(range.0.min(at), range.1.max(at));
        Some(self.raw_heights(&samples.critical).into_iter().fold(Interval(low?, high?), widened))
    }

    /// Spaces the heights by asinh, which is linear as far as the sheets typically part near the
    /// branch points.
    fn compress(&mut self, samples: &CurveSamples, limit: f64) {
        let all = self.raw_heights(&samples.even);
        let mut near = self.raw_heights(&samples.round_critical);
        if near.is_empty() {
            near.clone_from(&all);
        }
        let middle = self.height_of_zero().or(quantile(&mut near, 0.5)).unwrap_or(0.0);
        near.iter_mut().for_each(|height| *height = (*height - middle).abs());
        let whole = Interval::covering(all.iter().copied()).half_length().max(1e-6);
        let knee = quantile(&mut near, 0.4).unwrap_or(0.0).clamp(1e-4 * whole, whole / 4.0);
        let mut range =
            Interval::covering(all.iter().map(|height| ((height - middle) / knee).asinh()));
        if self.height_of_zero().is_some() {
            range.0 = -0.01 * range.1;
        }
        let half_length = range.half_length().max(1.0);
        let factor = COMPRESSED_HALF_HEIGHT / (half_length * limit.max(1.0));
        self.height_scale = factor / knee;
        self.height_offset = -self.height_scale * middle;
        self.compression = Some(Compression { knee: factor, offset: -factor * range.middle() });
        self.half_size.z = (factor * half_length * limit) as f32;
    }

    /// Half the box's sides. Once y has a share in the horizontal plane, poles run off sideways too.
    fn half_sides(&self, points: &[[Complex64; 2]]) -> DVec2 {
        let flat = || points.iter().map(|&[u, w]| apply(&self.horizontal, u, w));
        let (re, im) =
            (Interval::covering(flat().map(|p| p.re)), Interval::covering(flat().map(|p| p.im)));
        let half = DVec2::new(re.0.abs().max(re.1.abs()), im.0.abs().max(im.1.abs()));
        half.max(DVec2::splat(MIN_HALF_HEIGHT))
    }

    /// Flattens each sheet and moves it towards its place in a stack. Returns the height at which a
    /// sheet is cut off, before it is moved.
    pub(super) fn separate(&mut self, separation: f64, sheets: usize) -> f64 {
        let (glued, half) = ((1.0 - separation).max(1e-3), f64::from(self.half_size.z));
        // The sheets flatten faster than they rise, so that they soon stop crossing.
        let flattening = glued * glued;
        self.height_scale *= flattening;
        self.height_offset *= flattening;
        if let Some(Compression { knee, offset }) = &mut self.compression {
            (*knee, *offset) = (*knee * flattening, *offset * flattening);
        }
        self.stack_half_height = separation * (0.1 + 0.3 * sheets as f64).min(1.3) * 0.8;
        self.half_size.z = (glued * half + self.stack_half_height) as f32;
        self.framed_half_size.z = self.half_size.z;
        // The phase must be cut off at ±π. Elsewhere the hole round a pole closes as the sheets flatten.
        half * if self.height_period().is_some() { flattening } else { glued }
    }

    /// The corners of the scene's box.
    pub fn box_corners(&self) -> Vec<Vec3> {
        let is_high = |corner: u8| BVec3::from([1, 2, 4].map(|bit| corner & bit != 0));
        (0..8)
            .map(|corner| Vec3::select(is_high(corner), self.half_size, -self.half_size))
            .collect()
    }

    /// Points whose convex hull is about that of the surface as it is shown.
    pub(super) fn hull_of_surface(&self, bounds: &Bounds) -> Option<Vec<Vec3>> {
        let samples = bounds.curve_samples().filter(|samples| !samples.even.is_empty())?;
        let shown = |&[u, w]: &[Complex64; 2]| {
            let onto = |point: DVec3, half_space: &glam::Vec4| {
                let half_space = half_space.as_dvec4();
                point - half_space.truncate() * half_space.dot(point.extend(1.0)).min(0.0)
            };
            // Twice, since moving a point onto an oblique cut may take it past a height limit.
            let half_spaces = self.half_spaces.iter().chain(&self.half_spaces);
            half_spaces.fold(self.position(u, w), onto).as_vec3()
        };
        let points =
            samples.even.iter().chain(&samples.critical).chain(&samples.extremes).map(shown);
        let stack = self.stack_half_height as f32 * Vec3::Z;
        let points = points.filter(|point| point.is_finite());
        Some(points.flat_map(|point| [point - stack, point + stack]).collect())
    }
}
