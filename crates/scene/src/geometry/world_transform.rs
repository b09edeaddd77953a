//! From four dimensions to three: where each point (u, w) of the curve lies in world space.
//!
//! The scene's box is centred on 0 with z up, and the domain's longer side runs from −1 to 1. The
//! transform depends continuously on the projection's angles, so animations do not jump, and is
//! cheap enough to make for every frame. `shaders/common/projection.glsl` is the same map on the
//! GPU, and `docs/pictures.md` derives it.

use std::f64::consts::PI;

use glam::{DVec3, Mat4, Vec3, Vec4};
use num_complex::Complex64;

use super::interval::Interval;
use super::{Bounds, Chart};
use crate::scene::{Fit, Height, Scene, View};

/// Past this distance from 0, in half-widths, moduli and phases are taken relative to the centre's.
const FAR: f64 = 8.0;
/// Values of w that vary by less than this fraction of their size count as constant, because such
/// variation is rounding error.
const MIN_VARIATION: f64 = 1e-5;
/// The box's least half-height, so that a flat surface has room for its axis.
pub(super) const MIN_HALF_HEIGHT: f64 = 0.1;

/// The map from local coordinates (u, w) to world space, and the part of that space that is shown.
#[derive(Clone, Debug, PartialEq)]
pub struct WorldTransform {
    /// p = `horizontal` · (u, w, 1) gives the first two coordinates, as Re p and Im p.
    pub horizontal: [Complex64; 3],
    /// The third coordinate is `height_scale` · H(q) + `height_offset`, where H is the height
    /// function and q = `vertical` · (u, w, 1).
    pub vertical: [Complex64; 3],
    /// q + `vertical_origin` is a positive multiple of the turned y, or of x once they are exchanged.
    pub vertical_origin: Complex64,
    /// The factor of the height function.
    pub height_scale: f64,
    /// What centres the heights on 0.
    pub height_offset: f64,
    /// The height function.
    pub height: Height,
    /// What is then done to the third coordinate, if heights are compressed.
    pub compression: Option<Compression>,
    /// How far the last sheet is raised, and the first lowered, once they have been cut off.
    pub stack_half_height: f64,
    /// Half the sides of the scene's box. Nothing is shown above or below it.
    pub half_size: Vec3,
    /// Half the sides of the box that the camera is placed for. It may be a little smaller.
    pub framed_half_size: Vec3,
    /// Points that a tight fit keeps in the picture. Empty where the camera has no use for them.
    pub hull: Vec<Vec3>,
    /// A point p is shown where h · (p, 1) ≥ 0 for every h here. The first two are the height
    /// limits; four for the sides and one for the cut may follow.
    pub half_spaces: Vec<Vec4>,
}

/// Takes a height h to `knee` · asinh(h / `knee`) + `offset`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Compression {
    /// About the height up to which it is linear.
    pub knee: f64,
    /// What centres the results on 0.
    pub offset: f64,
}

impl Compression {
    /// The compressed height.
    pub fn apply(self, height: f64) -> f64 {
        self.knee * (height / self.knee).asinh() + self.offset
    }

    /// The height that is compressed to `z`.
    pub fn invert(self, z: f64) -> f64 {
        self.knee * ((z - self.offset) / self.knee).sinh()
    }
}

/// The chart and bounds of one mesh, kept so that other meshes can be framed as it was. It holds the
/// picture still while a parameter moves.
#[derive(Clone, Debug, PartialEq)]
pub struct Framing {
    /// The coordinates that `bounds` is in.
    pub chart: Chart,
    /// What the box is fitted to.
    pub bounds: Bounds,
}

impl Framing {
    /// The transform that takes each (x, y) where this framing does, for a mesh in `chart`.
    pub fn transform(&self, scene: &Scene, chart: &Chart) -> WorldTransform {
        let own = WorldTransform::new(&self.chart, &self.bounds, scene);
        let (u, w) = (self.chart.u(&chart.x_origin), self.chart.w(&chart.y_origin));
        let converted = |row: &[Complex64; 3]| {
            [
                row[0] * (chart.x_unit / self.chart.x_unit),
                row[1] * (chart.y_unit / self.chart.y_unit),
                apply(row, u, w),
            ]
        };
        let (horizontal, vertical) = (converted(&own.horizontal), converted(&own.vertical));
        WorldTransform { horizontal, vertical, ..own }
    }
}

impl WorldTransform {
    /// The transform for the scene's projection and cut, with its box fitted to `bounds`.
    pub fn new(chart: &Chart, bounds: &Bounds, scene: &Scene) -> Self {
        let projection = &scene.projection;
        let mut transform = Self::flat(bounds);
        transform.height = projection.height;
        let exchanged = projection.exchange.rem_euclid(180.0) != 0.0;
        transform.rotate(chart, bounds, projection.turn.into(), projection.exchange.into());

        transform.fit_box(bounds, projection, exchanged);
        let limit = match projection.separation {
            0.0 => transform.half_size.z,
            separation => transform.separate(separation.into(), bounds.sheets()) as f32,
        };
        transform.half_spaces = slab(Vec3::Z, limit).to_vec();
        if exchanged {
            transform.half_spaces.extend(slab(Vec3::X, transform.half_size.x));
            transform.half_spaces.extend(slab(Vec3::Y, transform.half_size.y));
        }
        if let Some(cut) = scene.selection.cut {
            let normal = Vec3::from(cut.normal).normalize_or_zero();
            transform.half_spaces.push((-normal).extend(cut.offset));
        }
        if scene.camera.view == View::Perspective && scene.camera.fit != Fit::Sphere {
            let has_box = scene.style.shows_axes();
            let of_surface = (!has_box).then(|| transform.hull_of_surface(bounds)).flatten();
            transform.hull = of_surface.unwrap_or_else(|| transform.box_corners());
        }
        transform
    }

    /// The transform that lays every sheet flat on the domain, and hides nothing.
    pub fn flat(bounds: &Bounds) -> Self {
        let scale = 2.0 / bounds.width();
        let half = (bounds.high - bounds.low) * scale / 2.0;
        let (centre, half_size) =
            (bounds.center(), DVec3::new(half.re, half.im, MIN_HALF_HEIGHT).as_vec3());
        Self {
            horizontal: [scale.into(), Complex64::ZERO, -centre * scale],
            vertical: [Complex64::ZERO; 3],
            vertical_origin: Complex64::ZERO,
            height_scale: 0.0,
            height_offset: 0.0,
            height: Height::Re,
            compression: None,
            stack_half_height: 0.0,
            half_size,
            framed_half_size: half_size,
            hull: Vec::new(),
            half_spaces: Vec::new(),
        }
    }

    /// Where the point (u, w) is drawn, before its sheet is [moved](Self::shift_of_sheet).
    pub fn position(&self, u: Complex64, w: Complex64) -> DVec3 {
        let (p, height) = (apply(&self.horizontal, u, w), self.uncompressed_height(u, w));
        DVec3::new(p.re, p.im, self.compression.map_or(height, |it| it.apply(height)))
    }

    fn uncompressed_height(&self, u: Complex64, w: Complex64) -> f64 {
        self.height_scale * self.raw_height(apply(&self.vertical, u, w)) + self.height_offset
    }

    /// How the sheet of that `index`, from 0, is moved once it has been cut off.
    pub fn shift_of_sheet(&self, index: usize, sheets: usize) -> Vec3 {
        let place = (2 * index + 1) as f64 - sheets as f64;
        (self.stack_half_height * place / (sheets.max(2) - 1) as f64) as f32 * Vec3::Z
    }

    /// The unit normal at (u, w), where the curve's tangent is (du, dw) = (f_w, −f_u). It points
    /// upwards, and is zero where the picture has none.
    pub fn normal(&self, u: Complex64, w: Complex64, du: Complex64, dw: Complex64) -> DVec3 {
        let along = |row: &[Complex64; 3]| row[0] * du + row[1] * dw;
        let stretch = |it: Compression| (self.uncompressed_height(u, w) / it.knee).hypot(1.0);
        let scale = self.height_scale / self.compression.map_or(1.0, stretch);
        let (dp, dq) = (along(&self.horizontal), along(&self.vertical) * scale);
        let (pivot, step) = self.pivot();
        let value = pivot + step * apply(&self.vertical, u, w);
        let turned = dq * step / step.norm() * value.conj();
        let (rise, run) = match self.height {
            Height::Re | Height::Im => (dq, 1.0),
            Height::Abs => (turned, value.norm()),
            Height::LogAbs => (turned, value.norm_sqr()),
            Height::Arg => (-Complex64::I * turned, value.norm_sqr()),
        };
        let slope = -dp * rise.conj();
        DVec3::new(slope.re, slope.im, run * dp.norm_sqr()).normalize_or_zero()
    }

    /// Whether `point` is inside the height limits and on the shown side of the cut.
    pub fn shows(&self, point: DVec3) -> bool {
        self.half_spaces.iter().all(|h| h.as_dvec4().dot(point.extend(1.0)) >= 0.0)
    }

    /// The part of a segment that is shown and lies over the box's floor.
    pub fn clip_segment(&self, [from, to]: [Vec3; 2]) -> Option<[Vec3; 2]> {
        let walls = [slab(Vec3::X, self.half_size.x), slab(Vec3::Y, self.half_size.y)];
        let (mut first, mut last) = (0.0f32, 1.0f32);
        for half_space in self.half_spaces.iter().chain(walls.as_flattened()) {
            let [a, b] = [from, to].map(|end| half_space.dot(end.extend(1.0)) + 1e-5);
            match (a < 0.0, b < 0.0) {
                (true, true) => return None,
                (true, false) => first = first.max(a / (a - b)),
                (false, true) => last = last.min(a / (a - b)),
                (false, false) => {}
            }
        }
        (first <= last && (to - from).is_finite()).then(|| [first, last].map(|t| from.lerp(to, t)))
    }

    /// Whether all points with the same x stand over each other.
    pub fn keeps_fibres_vertical(&self) -> bool {
        self.horizontal[1] == Complex64::ZERO
    }

    /// For the height arg y, the distance between two branches of it. A triangle across the jump
    /// is unwrapped by this, drawn a second time shifted by it, and cut by the height limits.
    pub fn height_period(&self) -> Option<f64> {
        (self.height == Height::Arg && !self.is_far_from_zero())
            .then_some(2.0 * PI * self.height_scale)
    }

    /// The `HEIGHT_` constant of `projection.glsl`, with `HEIGHT_COMPRESSED` if that applies.
    pub fn height_kind(&self) -> u32 {
        let function = match self.height {
            Height::Re | Height::Im => 0,
            Height::Abs => 1,
            Height::LogAbs => 2,
            Height::Arg => 3,
        };
        function | if self.compression.is_some() { 4 } else { 0 }
    }

    /// The fields of its struct in `projection.glsl`: `rotation`, then `shift`, `pivot`, `height` and
    /// `compression`.
    pub fn uniform(&self) -> (Mat4, [Vec4; 4]) {
        let pair = |a: Complex64, b: Complex64| {
            Vec4::new(a.re as f32, a.im as f32, b.re as f32, b.im as f32)
        };
        let column =
            |k: usize, unit: Complex64| pair(self.horizontal[k] * unit, self.vertical[k] * unit);
        let (one, i) = (Complex64::ONE, Complex64::I);
        let (pivot, step) = self.pivot();
        let stride = step.norm().max(1e-30);
        let height =
            DVec3::new(self.height_scale, self.height_offset, stride).as_vec3().extend(0.0);
        let compression =
            self.compression.map_or(Complex64::ONE, |it| Complex64::new(it.knee, it.offset));
        let compression = pair(compression, Complex64::ZERO);
        (
            Mat4::from_cols(column(0, one), column(0, i), column(1, one), column(1, i)),
            [column(2, one), pair(pivot, step / step.norm()), height, compression],
        )
    }

    /// Scales w to the scene, turns it, and rotates the two planes into each other.
    fn rotate(&mut self, chart: &Chart, bounds: &Bounds, turn: f64, exchange: f64) {
        let re = Interval::covering(bounds.w_samples.iter().map(|w| w.re));
        let im = Interval::covering(bounds.w_samples.iter().map(|w| w.im));
        let centre = Complex64::new(re.middle(), im.middle());
        let is_visible = |radius: &f64| *radius > MIN_VARIATION * centre.norm();
        let radius = Some(re.half_length().max(im.half_length())).filter(is_visible).unwrap_or(1.0);
        let true_scale = self.horizontal[0].re * chart.y_unit / chart.x_unit;
        let scale =
            box_half_height(radius * true_scale) / radius * Complex64::cis(-turn.to_radians());

        // Half a turn of the plane x = −y, with the plane x = y fixed, exchanges x and y.
        let spin = Complex64::cis(2.0 * exchange.rem_euclid(180.0).to_radians());
        // At a right angle `keep` is rounding error, which a huge origin would magnify.
        let snap = |z: Complex64| if z.norm() < 1e-12 { Complex64::ZERO } else { z };
        let (keep, swap) = (snap((1.0 + spin) / 2.0), (1.0 - spin) / 2.0);
        let (x, y) = (self.horizontal, [Complex64::ZERO, scale, -centre * scale]);
        let x_origin = chart.x_origin.to_complex() / chart.x_unit * x[0] - x[2];
        let y_origin = chart.y_origin.to_complex() / chart.y_unit * y[1] - y[2];
        let part = if self.height == Height::Im { -Complex64::I } else { Complex64::ONE };
        self.horizontal = [0, 1, 2].map(|k| keep * x[k] + swap * y[k]);
        self.vertical = [0, 1, 2].map(|k| part * (swap * x[k] + keep * y[k]));
        self.vertical_origin = part * (swap * x_origin + keep * y_origin);
    }

    /// Whether the values drawn as height lie so far from 0, for their spread, that moduli and phases
    /// are measured from those of their centre.
    pub fn is_far_from_zero(&self) -> bool {
        self.vertical_origin.norm() > FAR
    }

    /// (a, b) such that the modulus and phase drawn are those of a + b q.
    fn pivot(&self) -> (Complex64, Complex64) {
        if self.is_far_from_zero() {
            (Complex64::ONE, self.vertical_origin.finv())
        } else {
            (self.vertical_origin, Complex64::ONE)
        }
    }

    /// The height function H at q, before scale and offset.
    pub(super) fn raw_height(&self, q: Complex64) -> f64 {
        let (pivot, step) = self.pivot();
        let logarithm = || {
            let t = step * q;
            if self.is_far_from_zero() && t.norm() < 1e-5 {
                return step / step.norm() * q * (1.0 - t / 2.0);
            }
            let value = pivot + t;
            Complex64::new(value.norm().max(1e-18).ln(), value.arg()) / step.norm()
        };
        match self.height {
            Height::Re | Height::Im => q.re,
            Height::Abs => {
                let along = (pivot.conj() * step / step.norm() * q).re;
                let sum = (pivot + step * q).norm() + pivot.norm();
                (2.0 * along + step.norm() * q.norm_sqr()) / sum.max(1e-30)
            }
            Height::LogAbs => logarithm().re,
            Height::Arg => logarithm().im,
        }
    }
}

/// The affine form `row` at (u, w).
pub(super) fn apply(row: &[Complex64; 3], u: Complex64, w: Complex64) -> Complex64 {
    row[0] * u + row[1] * w + row[2]
}

/// The two half-spaces that keep |p · axis| ≤ half.
fn slab(axis: Vec3, half: f32) -> [Vec4; 2] {
    [axis.extend(half), (-axis).extend(half)]
}

/// The half-height at which to draw what is `natural` high at the scale of x. That scale is kept
/// while it gives a well-proportioned box, so that a circle looks like one.
pub(super) fn box_half_height(natural: f64) -> f64 {
    const LOW: f64 = 0.4;
    const HIGH: f64 = 1.5;
    if natural < LOW {
        (LOW * LOW / natural).min(0.7)
    } else if natural > HIGH {
        (HIGH * HIGH / natural).max(0.9)
    } else {
        natural
    }
}
