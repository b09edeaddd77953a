//! From four dimensions to three: where each point (u, w) of the curve stands in the scene's box.
//!
//! The box is centred on 0 with z up, and the domain's longer side runs from −1 to 1. A stage
//! depends continuously on the projection's angles, so animations do not jump. It is cheap enough
//! to make for every frame. `shaders/common/projection.glsl` is the same map on the GPU.

use std::f64::consts::PI;

use glam::{DVec2, DVec3, Mat4, Vec3, Vec4};
use num_complex::Complex64;

use crate::mesh::Chart;
use crate::scene::{Height, Scene};

/// Past this distance from 0, in half-widths, moduli and phases are taken relative to the centre's.
const FAR: f64 = 8.0;
/// The most that heights are stretched: more would show the mesh's tolerance.
const MOST_GAIN: f64 = 8.0;
/// Values of w that vary by less than this share of their size count as constant: the rest of
/// them is rounding error.
const FAINTEST: f64 = 1e-5;
/// The box's least half-height, so that a flat surface has room for its axis.
const LEAST_HEIGHT: f64 = 0.1;

/// The map from a chart to space, and the part of space that is shown.
#[derive(Clone, Debug, PartialEq)]
pub struct Stage {
    /// p = `plane` · (u, w, 1) is drawn as the first two coordinates.
    pub(super) plane: [Complex64; 3],
    /// The height is a function of q = `value` · (u, w, 1).
    pub(super) value: [Complex64; 3],
    /// q + `origin` is a positive multiple of the turned y, or of x once they are exchanged.
    pub(super) origin: Complex64,
    pub(super) gain: f64,
    pub(super) lift: f64,
    /// The height function.
    pub height: Height,
    /// The box's half-extents. Nothing is shown above or below it.
    pub half: Vec3,
    /// A point p is shown where h · (p, 1) ≥ 0 for every h here. The first two are the height
    /// limits; four for the sides and one for the cut may follow.
    pub half_spaces: Vec<Vec4>,
}

impl Stage {
    /// The stage for the scene's projection and cut.
    pub fn new(chart: &Chart, scene: &Scene) -> Self {
        let projection = &scene.projection;
        let mut stage = Self::flat(chart);
        stage.height = projection.height;
        let exchanged = projection.exchange.rem_euclid(180.0) != 0.0;
        stage.rotate(chart, projection.turn.into(), projection.exchange.into());

        let limit = f64::from(projection.limit);
        stage.fit_height(chart, limit);
        stage.half_spaces = slab(Vec3::Z, stage.half.z).to_vec();
        if exchanged {
            stage.fit_plane(chart, limit);
            stage.half_spaces.extend(slab(Vec3::X, stage.half.x));
            stage.half_spaces.extend(slab(Vec3::Y, stage.half.y));
        }
        if let Some(cut) = scene.selection.cut {
            let normal = Vec3::from(cut.normal).normalize_or_zero();
            stage.half_spaces.push((-normal).extend(cut.offset));
        }
        stage
    }

    /// The stage that lays every sheet flat on the domain, and hides nothing.
    pub fn flat(chart: &Chart) -> Self {
        let scale = 2.0 / chart.width();
        let half = (chart.high - chart.low) * scale / 2.0;
        let centre = (chart.high + chart.low) / 2.0;
        Self {
            plane: [scale.into(), Complex64::ZERO, -centre * scale],
            value: [Complex64::ZERO; 3],
            origin: Complex64::ZERO,
            gain: 0.0,
            lift: 0.0,
            height: Height::Re,
            half: DVec3::new(half.re, half.im, LEAST_HEIGHT).as_vec3(),
            half_spaces: Vec::new(),
        }
    }

    /// The same map of (x, y), made for the chart `from`, in the coordinates of `to`. It holds the
    /// framing still while a parameter moves.
    pub fn carried(&self, from: &Chart, to: &Chart) -> Self {
        let (u, w) = (from.u(&to.x_origin), from.w(&to.y_origin));
        let carry = |row: &[Complex64; 3]| {
            [
                row[0] * (to.x_unit / from.x_unit),
                row[1] * (to.y_unit / from.y_unit),
                apply(row, u, w),
            ]
        };
        Self { plane: carry(&self.plane), value: carry(&self.value), ..self.clone() }
    }

    /// Where the point (u, w) is drawn.
    pub fn place(&self, u: Complex64, w: Complex64) -> DVec3 {
        let p = apply(&self.plane, u, w);
        DVec3::new(p.re, p.im, self.gain * self.raw_height(apply(&self.value, u, w)) + self.lift)
    }

    /// The unit normal at (u, w), where the curve's tangent is (du, dw) = (f_w, −f_u). It points
    /// upwards, and is zero where the picture has none.
    pub fn normal(&self, u: Complex64, w: Complex64, du: Complex64, dw: Complex64) -> DVec3 {
        let along = |row: &[Complex64; 3]| row[0] * du + row[1] * dw;
        let (dp, dq) = (along(&self.plane), along(&self.value) * self.gain);
        let (pivot, step) = self.pivot();
        let value = pivot + step * apply(&self.value, u, w);
        let turned = dq * step / step.norm() * value.conj();
        let (rise, run) = match self.height {
            Height::Re | Height::Im => (dq, 1.0),
            Height::Abs => (turned, value.norm()),
            Height::LogAbs => (turned, value.norm_sqr()),
            Height::Arg => (-Complex64::I * turned, value.norm_sqr()),
        };
        let lean = -dp * rise.conj();
        DVec3::new(lean.re, lean.im, run * dp.norm_sqr()).normalize_or_zero()
    }

    /// Whether `point` is inside the height limits and on the shown side of the cut.
    pub fn shows(&self, point: DVec3) -> bool {
        self.half_spaces.iter().all(|h| h.as_dvec4().dot(point.extend(1.0)) >= 0.0)
    }

    /// The part of a segment that is shown and lies over the box's floor.
    pub(super) fn trim(&self, [from, to]: [Vec3; 2]) -> Option<[Vec3; 2]> {
        let walls = [slab(Vec3::X, self.half.x), slab(Vec3::Y, self.half.y)];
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
    pub(super) fn is_over_x(&self) -> bool {
        self.plane[1] == Complex64::ZERO
    }

    /// For the height arg y, the distance between two branches of it. A triangle across the jump
    /// is unwrapped by this, drawn a second time shifted by it, and cut by the height limits.
    pub fn period(&self) -> Option<f64> {
        (self.height == Height::Arg && !self.is_far()).then_some(2.0 * PI * self.gain)
    }

    /// The `HEIGHT_` constant of `projection.glsl`.
    pub fn kind(&self) -> u32 {
        match self.height {
            Height::Re | Height::Im => 0,
            Height::Abs => 1,
            Height::LogAbs => 2,
            Height::Arg => 3,
        }
    }

    /// The fields of the GLSL `Stage`: `rotation`, then `shift`, `pivot` and `height`.
    pub fn uniform(&self) -> (Mat4, [Vec4; 3]) {
        let pair = |a: Complex64, b: Complex64| {
            Vec4::new(a.re as f32, a.im as f32, b.re as f32, b.im as f32)
        };
        let column = |k: usize, unit: Complex64| pair(self.plane[k] * unit, self.value[k] * unit);
        let (one, i) = (Complex64::ONE, Complex64::I);
        let (pivot, step) = self.pivot();
        let stride = step.norm().max(1e-30);
        let height = DVec3::new(self.gain, self.lift, stride).as_vec3().extend(0.0);
        (
            Mat4::from_cols(column(0, one), column(0, i), column(1, one), column(1, i)),
            [column(2, one), pair(pivot, step / step.norm()), height],
        )
    }

    /// Scales w to the scene, turns it, and rotates the two planes into each other.
    fn rotate(&mut self, chart: &Chart, turn: f64, exchange: f64) {
        let re = Range::of(chart.samples.iter().map(|w| w.re));
        let im = Range::of(chart.samples.iter().map(|w| w.im));
        let centre = Complex64::new(re.middle(), im.middle());
        let is_visible = |radius: &f64| *radius > FAINTEST * centre.norm();
        let radius = Some(re.half().max(im.half())).filter(is_visible).unwrap_or(1.0);
        let true_scale = self.plane[0].re * chart.y_unit / chart.x_unit;
        let scale = comfortable(radius * true_scale) / radius * Complex64::cis(-turn.to_radians());

        // Half a turn of the plane x = −y, with the plane x = y fixed, exchanges x and y.
        let spin = Complex64::cis(2.0 * exchange.rem_euclid(180.0).to_radians());
        // At a right angle `keep` is rounding error, which a huge origin would magnify.
        let snap = |z: Complex64| if z.norm() < 1e-12 { Complex64::ZERO } else { z };
        let (keep, swap) = (snap((1.0 + spin) / 2.0), (1.0 - spin) / 2.0);
        let (x, y) = (self.plane, [Complex64::ZERO, scale, -centre * scale]);
        let x_origin = chart.x_origin.to_complex() / chart.x_unit * x[0] - x[2];
        let y_origin = chart.y_origin.to_complex() / chart.y_unit * y[1] - y[2];
        let part = if self.height == Height::Im { -Complex64::I } else { Complex64::ONE };
        self.plane = [0, 1, 2].map(|k| keep * x[k] + swap * y[k]);
        self.value = [0, 1, 2].map(|k| part * (swap * x[k] + keep * y[k]));
        self.origin = part * (swap * x_origin + keep * y_origin);
    }

    fn fit_height(&mut self, chart: &Chart, limit: f64) {
        let heights = samples(chart).map(|(u, w)| self.raw_height(apply(&self.value, u, w)));
        let automatic = Range::of(heights);
        let mut range = automatic.scaled(limit);
        let mut framed = automatic.half() * limit.max(1.0);
        if self.height == Height::Arg && !self.is_far() {
            let whole = if automatic.half() > PI / 2.0 { Range(-PI, PI) } else { automatic };
            range = whole.scaled(limit);
            range = Range(range.0.max(-PI), range.1.min(PI));
            framed = whole.half().max(range.half());
        }
        if self.height == Height::Abs && !self.is_far() {
            // A little below 0, so that a zero of y is inside the box.
            let zero = self.raw_height(-self.origin) - 0.01 * automatic.half();
            range = Range(zero, zero + (automatic.1 - zero) * limit);
            framed = range.half() / limit.min(1.0);
        }
        let wanted = match self.height {
            Height::Re | Height::Im => comfortable(framed),
            _ => 0.7,
        };
        self.gain = (wanted / framed).min(MOST_GAIN);
        self.lift = -self.gain * range.middle();
        self.half.z = (self.gain * range.half()).max(LEAST_HEIGHT * limit.min(1.0)) as f32;
    }

    /// Once y has a share in the horizontal plane, poles run off sideways too.
    fn fit_plane(&mut self, chart: &Chart, limit: f64) {
        let flat = || samples(chart).map(|(u, w)| apply(&self.plane, u, w));
        let (re, im) = (Range::of(flat().map(|p| p.re)), Range::of(flat().map(|p| p.im)));
        let half = DVec2::new(re.0.abs().max(re.1.abs()), im.0.abs().max(im.1.abs()));
        self.half =
            (half * limit.max(1.0)).max(DVec2::splat(LEAST_HEIGHT)).as_vec2().extend(self.half.z);
    }

    pub(super) fn is_far(&self) -> bool {
        self.origin.norm() > FAR
    }

    /// (a, b) such that the modulus and phase drawn are those of a + b q.
    fn pivot(&self) -> (Complex64, Complex64) {
        if self.is_far() {
            (Complex64::ONE, self.origin.finv())
        } else {
            (self.origin, Complex64::ONE)
        }
    }

    fn raw_height(&self, q: Complex64) -> f64 {
        let (pivot, step) = self.pivot();
        let logarithm = || {
            let t = step * q;
            if self.is_far() && t.norm() < 1e-5 {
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

fn apply(row: &[Complex64; 3], u: Complex64, w: Complex64) -> Complex64 {
    row[0] * u + row[1] * w + row[2]
}

/// The two half-spaces that keep |p · axis| ≤ half.
fn slab(axis: Vec3, half: f32) -> [Vec4; 2] {
    [axis.extend(half), (-axis).extend(half)]
}

/// The chart's values of w, each with a point of the domain.
fn samples(chart: &Chart) -> impl Iterator<Item = (Complex64, Complex64)> {
    let size = chart.high - chart.low;
    chart.samples.iter().enumerate().map(move |(k, &w)| {
        let (s, t) = ((k % 7) as f64 / 6.0, (k % 11) as f64 / 10.0);
        (chart.low + Complex64::new(s * size.re, t * size.im), w)
    })
}

/// The half-height at which to draw what is `natural` high at the scale of x. That scale is kept
/// while it gives a well-proportioned box, so that a circle looks like one.
fn comfortable(natural: f64) -> f64 {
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

/// The ends of an interval.
#[derive(Clone, Copy)]
struct Range(f64, f64);

impl Range {
    /// All of `values` if they have no long tail. The longer a tail, the closer it is cut, so that
    /// a pole or a high power does not flatten everything else.
    fn of(values: impl Iterator<Item = f64>) -> Self {
        /// In spreads: the longest tail that is kept whole, and what is left of a very long one.
        const WHOLE: f64 = 3.4;
        const CUT: f64 = 2.0;
        /// Room for extremes that fall between the samples.
        const MARGIN: f64 = 1.03;

        let mut values: Vec<f64> = values.filter(|v| v.is_finite()).collect();
        if values.is_empty() {
            return Self(-1.0, 1.0);
        }
        let quantile = |values: &mut [f64], fraction: f64| {
            let rank = ((values.len() - 1) as f64 * fraction).round() as usize;
            *values.select_nth_unstable_by(rank, f64::total_cmp).1
        };
        let [least, low, high, most] = [0.0, 0.25, 0.75, 1.0].map(|f| quantile(&mut values, f));
        let middle = (low + high) / 2.0;
        values.iter_mut().for_each(|v| *v = (*v - middle).abs());
        let spread = quantile(&mut values, 0.78);
        let kept = |tail: f64| {
            let cut = spread * (WHOLE * WHOLE * spread / tail).max(CUT);
            if spread > 0.0 { tail.min(cut) } else { tail }
        };
        Self(middle - kept(middle - least), middle + kept(most - middle)).scaled(MARGIN)
    }

    fn middle(self) -> f64 {
        (self.0 + self.1) / 2.0
    }

    fn half(self) -> f64 {
        (self.1 - self.0) / 2.0
    }

    fn scaled(self, factor: f64) -> Self {
        Self(self.middle() - self.half() * factor, self.middle() + self.half() * factor)
    }
}
