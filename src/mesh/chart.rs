//! The coordinates that the GPU works in.

use dashu_ratio::RBig;
use num_complex::Complex64;

use super::Shape;
use super::domain::nearest_multiple;
use super::shifted::{Shifted, Units, power_of_two};
use crate::algebra::Exact;
use crate::curve::{Curve, solve};
use crate::scene::{Domain, Method};
use crate::{Error, Progress, Result};

/// Samples along each side of the domain.
const SIDE: usize = 8;

/// A view is deep once no sheet varies by more than this share of the sheets' distance from 0.
const DEEP: f64 = 1.0 / 64.0;

/// Local coordinates (u, w) in which the scene has a size of order 1:
/// x = `x_origin` + `x_unit` · u and y = `y_origin` + `y_unit` · w.
#[derive(Clone, Debug, PartialEq)]
pub struct Chart {
    pub x_origin: Exact,
    /// A power of two.
    pub x_unit: f64,
    /// Zero, unless the sheets in view vary by far less than their distance from 0.
    pub y_origin: Exact,
    /// A power of two.
    pub y_unit: f64,
    /// The domain's lower left corner, in u.
    pub low: Complex64,
    /// The domain's upper right corner, in u.
    pub high: Complex64,
    /// Half the scene's extent in w: nine tenths of the surface in view has |w| below this.
    pub reach: f64,
    /// Values of w in view, spread evenly over the domain, for framing any height function.
    pub samples: Vec<Complex64>,
    /// f in (u, w), with its largest coefficient of order 1: `rows[k][l]` multiplies wᵏ uˡ.
    /// Each row is at least as long as the next.
    pub rows: Vec<Vec<Complex64>>,
}

impl Chart {
    /// The curve's own x at `u`, rounded.
    pub fn x(&self, u: Complex64) -> Complex64 {
        self.x_origin.to_complex() + u * self.x_unit
    }

    /// The curve's own y at `w`, rounded.
    pub fn y(&self, w: Complex64) -> Complex64 {
        self.y_origin.to_complex() + w * self.y_unit
    }

    /// The local coordinate of `x`.
    pub fn u(&self, x: &Exact) -> Complex64 {
        (x - &self.x_origin).to_complex() / self.x_unit
    }

    /// The local coordinate of `y`.
    pub fn w(&self, y: &Exact) -> Complex64 {
        (y - &self.y_origin).to_complex() / self.y_unit
    }

    /// The domain's longer side, in u.
    pub fn width(&self) -> f64 {
        let size = self.high - self.low;
        size.re.max(size.im)
    }
}

/// A chart, with the exact polynomial that its `rows` are rounded from.
pub(super) struct Charted {
    pub chart: Chart,
    pub shifted: Shifted,
    pub units: Units,
    /// How many sheets a deep view leaves out of sight.
    pub far_sheets: usize,
}

impl Charted {
    pub fn new(
        curve: &Curve,
        shape: &Shape,
        domain: &Domain,
        method: Method,
        progress: &Progress,
    ) -> Result<Self> {
        let [width, height] = domain.span;
        let x = (width.max(height) / 2.0).log2().ceil() as i64;
        let x_unit = power_of_two(x);
        let x_origin = origin(curve, domain, method, x_unit);
        let middle = (&domain.center.0 - &x_origin).to_complex() / x_unit;
        let half = Complex64::new(width, height) / (2.0 * x_unit);
        let (low, high) = (middle - half, middle + half);

        let mut shifted = Shifted::new(curve.polynomial(), shape);
        shifted.shift_x(&x_origin, progress)?;
        let mut units = Units { x, y: shifted.root_exponent(x) };
        let mut y_origin = Exact::ZERO;
        let mut shown = shape.sheets();
        // Doubles find a cluster of sheets only roughly, so a deep view closes in by stages.
        let mut stages = 0..200;
        let survey = loop {
            let survey = Survey::new(&shifted.rounded(units), low, high, shown);
            let moves = shape.lengths()[0] > 1 && stages.next().is_some();
            let Some(focus) = survey.focus().filter(|_| moves) else { break survey };
            let step = (focus.spread / 16.0).log2().floor() as i64;
            let by = Exact::from_complex(focus.center * power_of_two(units.y)).unwrap_or_default();
            let by = shortened(&by, units.y + step);
            shifted.shift_y(&by, progress)?;
            y_origin += &by;
            units.y += step + 4;
            shown = focus.sheets;
        };

        let change = survey.reach.log2().round() as i64;
        units.y += change;
        if units.y.abs() > 1000 {
            let digits = (units.y as f64 * 2f64.log10()).round();
            return Err(Error::Limit(format!(
                "y is about 1e{digits} over this domain, and the limits are 1e-300 and 1e300; \
                 change --span, or scale y in the equation"
            )));
        }
        let scale = power_of_two(-change);
        let chart = Chart {
            x_origin,
            x_unit,
            y_origin,
            y_unit: power_of_two(units.y),
            low,
            high,
            reach: survey.reach * scale,
            samples: survey
                .fibres
                .iter()
                .flatten()
                .map(|w| w * scale)
                .filter(|w| w.is_finite())
                .collect(),
            rows: shifted.rounded(units),
        };
        Ok(Self { chart, shifted, units, far_sheets: shape.sheets() - shown })
    }
}

/// Floats are densest, and f's terms cancel least, near the origin. It is put where the mesh needs
/// that most: 0 if that is near, else the middle of the view.
fn origin(_curve: &Curve, domain: &Domain, _method: Method, unit: f64) -> Exact {
    let center = &domain.center.0;
    if center.to_complex().norm() <= unit {
        Exact::ZERO
    } else {
        shortened(center, unit.log2() as i64 - 8)
    }
}

/// The nearest multiple of 2^`exponent`.
fn shortened(z: &Exact, exponent: i64) -> Exact {
    nearest_multiple(z, &RBig::try_from(power_of_two(exponent.max(-1022))).unwrap_or(RBig::ONE))
}

/// The roots nearest to 0 over a lattice that covers the domain, border included.
struct Survey {
    fibres: Vec<Vec<Complex64>>,
    /// The modulus that nine tenths of them, by area, stay below.
    reach: f64,
}

/// Sheets that a deep view is centred on.
struct Focus {
    center: Complex64,
    spread: f64,
    sheets: usize,
}

impl Survey {
    fn new(rows: &[Vec<Complex64>], low: Complex64, high: Complex64, shown: usize) -> Self {
        let mut roots = vec![Complex64::ZERO; rows.len() - 1];
        let mut coefficients = Vec::new();
        let mut fibres = Vec::new();
        let mut moduli = Vec::new();
        for index in 0..SIDE * SIDE {
            // To and fro, so that each start is warm.
            let (j, along) = (index / SIDE, index % SIDE);
            let i = if j % 2 == 0 { along } else { SIDE - 1 - along };
            let [s, t] = [i, j].map(|step| step as f64 / (SIDE - 1) as f64);
            let u = low + Complex64::new(s * (high - low).re, t * (high - low).im);
            let horner =
                |row: &Vec<Complex64>| row.iter().rfold(Complex64::ZERO, |sum, c| sum * u + c);
            coefficients.clear();
            coefficients.extend(rows.iter().map(horner));
            solve(&coefficients, &mut roots, index > 0);

            let mut fibre = roots.clone();
            if shown < fibre.len() {
                fibre.sort_by(|a, b| a.l1_norm().total_cmp(&b.l1_norm()));
                fibre.truncate(shown);
            }
            let area: usize =
                [i, j].iter().map(|step| if step % (SIDE - 1) == 0 { 1 } else { 2 }).product();
            let sizes = fibre.iter().map(|w| w.norm()).filter(|size| size.is_finite());
            moduli.extend(sizes.flat_map(|size| std::iter::repeat_n(size, area)));
            fibres.push(fibre);
        }
        let largest = moduli.iter().copied().fold(0.0, f64::max);
        let rank = moduli.len() * 9 / 10;
        let most = (largest > 0.0).then(|| *moduli.select_nth_unstable_by(rank, f64::total_cmp).1);
        let reach = [most.unwrap_or(0.0), largest, 1.0].into_iter().find(|size| *size > 0.0);
        Self { fibres, reach: reach.unwrap_or(1.0) }
    }

    /// In a deep view, the sheets that meet there, or the only sheet. Flat sheets that stay apart
    /// are all shown.
    fn focus(&self) -> Option<Focus> {
        let first = &self.fibres[0];
        let mut widest = (0.0, first[0]);
        for w in self.fibres.iter().flatten() {
            let distance = |root: &Complex64| ((w - root).l1_norm(), *root);
            let nearest = first.iter().map(distance).min_by(|a, b| a.0.total_cmp(&b.0))?;
            if nearest.0.is_nan() || nearest.0 > DEEP * self.reach {
                return None;
            }
            widest = if nearest.0 > widest.0 { nearest } else { widest };
        }
        // Below a double's precision nothing varies, and the closest sheets are those that meet.
        let spread = widest.0.max(1e-14 * self.reach);
        let near = |center: &Complex64| -> Vec<Complex64> {
            let radius = spread * 4.0 * first.len() as f64;
            first.iter().copied().filter(|root| (root - center).l1_norm() <= radius).collect()
        };
        let cluster = first.iter().chain([&widest.1]).map(near).max_by_key(Vec::len)?;
        let center = cluster.iter().sum::<Complex64>() / cluster.len() as f64;
        let is_deep = cluster.iter().all(|root| (root - center).norm() < DEEP * self.reach);
        let is_worth = cluster.len() > 1 || first.len() == 1;
        (is_deep && is_worth).then_some(Focus { center, spread, sheets: cluster.len() })
    }
}
