//! What each axis of the box measures, and where its round numbers fall.
//!
//! In a deep zoom the numbers are differences from a decimal that the axis's title states in
//! full. That decimal is found exactly, so every digit shown is true.

use std::f64::consts::PI;

use dashu_int::{IBig, UBig};
use dashu_ratio::RBig;
use monodrome_math::algebra::GaussianRational;
use num_complex::Complex64;

use super::{Chart, Compression, WorldTransform};
use crate::scene::Height;

/// The quantity along one axis: `origin` + `offset` + `unit` · t at the world coordinate t.
#[derive(Clone, Debug)]
pub struct AxisScale {
    name: String,
    origin: RBig,
    /// Whether `origin` is exact, and not a rounded double.
    exact: bool,
    offset: f64,
    unit: f64,
    is_angle: bool,
    /// What takes t to the world coordinate, if the two are not the same.
    compression: Option<Compression>,
}

/// An axis's title, and its numbers with their coordinates in the world.
#[derive(Clone, Debug, PartialEq)]
pub struct Ticks {
    /// What the numbers measure.
    pub title: String,
    /// In rising order.
    pub numbers: Vec<(f32, String)>,
}

/// A world coordinate that follows one variable v: it is `shift` + `turn` · (v − `origin`) /
/// `unit`.
struct VariableAxis<'a> {
    name: &'a str,
    origin: &'a GaussianRational,
    turn: Complex64,
    unit: f64,
    shift: Complex64,
}

impl<'a> VariableAxis<'a> {
    /// `None` halfway through the exchange, where `row` mixes both variables.
    fn of(row: [Complex64; 3], chart: &'a Chart, names: &'a [String; 2]) -> Option<Self> {
        let k = match row.map(|c| c != Complex64::ZERO) {
            [true, false, _] => 0,
            [false, true, _] => 1,
            _ => return None,
        };
        let (origin, unit) = [(&chart.x_origin, chart.x_unit), (&chart.y_origin, chart.y_unit)][k];
        let turn = row[k] / row[k].norm();
        let whole = Complex64::new(turn.re.round(), turn.im.round());
        let turn = if (turn - whole).norm() < 1e-9 { whole } else { turn };
        Some(Self { name: &names[k], origin, turn, unit: unit / row[k].norm(), shift: row[2] })
    }

    fn turned_name(&self) -> String {
        let degrees = (-self.turn.arg().to_degrees()).rem_euclid(360.0);
        if degrees == 0.0 {
            self.name.into()
        } else {
            format!("({} turned {degrees:.0}°)", self.name)
        }
    }

    /// The real part, or for `part` = −i the imaginary part.
    fn linear(&self, part: Complex64) -> Option<AxisScale> {
        let turn = self.turn * part;
        let is_whole = turn.re == 0.0 || turn.im == 0.0;
        let name = match (turn.re, turn.im) {
            (1.0, 0.0) => format!("Re {}", self.name),
            (-1.0, 0.0) => format!("−Re {}", self.name),
            (0.0, -1.0) => format!("Im {}", self.name),
            (0.0, 1.0) => format!("−Im {}", self.name),
            _ => format!("{} {}", if part.im == 0.0 { "Re" } else { "Im" }, self.turned_name()),
        };
        Some(AxisScale {
            name,
            origin: (&GaussianRational::from_complex(turn)? * self.origin).re,
            exact: is_whole,
            offset: -self.unit * (self.shift * part).re,
            unit: self.unit,
            is_angle: false,
            compression: None,
        })
    }
}

impl AxisScale {
    /// The scales of the three axes. An axis that mixes x and y has none, and nor has the height of
    /// sheets that are pulled apart.
    pub fn all(
        transform: &WorldTransform,
        chart: &Chart,
        names: &[String; 2],
    ) -> [Option<Self>; 3] {
        let plane = |part| VariableAxis::of(transform.horizontal, chart, names)?.linear(part);
        let height =
            Self::height(transform, chart, names).filter(|_| transform.stack_half_height == 0.0);
        [plane(Complex64::ONE), plane(-Complex64::I), height]
    }

    /// The scales of the legend's square, whose half-side is `radius` in w.
    pub fn of_legend(chart: &Chart, radius: f64, name: &str) -> [Self; 2] {
        [("Re", &chart.y_origin.re), ("Im", &chart.y_origin.im)].map(|(part, origin)| Self {
            name: format!("{part} {name}"),
            origin: origin.clone(),
            exact: true,
            offset: 0.0,
            unit: radius * chart.y_unit,
            is_angle: false,
            compression: None,
        })
    }

    fn height(transform: &WorldTransform, chart: &Chart, names: &[String; 2]) -> Option<Self> {
        let axis = VariableAxis::of(transform.vertical, chart, names)?;
        let (far, modulus, size) =
            (transform.is_far_from_zero(), transform.vertical_origin.norm(), axis.unit);
        let stride = if far { modulus.recip() } else { 1.0 };
        let rounded = |name: String, origin: f64, unit| {
            let (origin, is_angle) = (origin.try_into().ok()?, transform.height == Height::Arg);
            Some(Self {
                name,
                origin,
                exact: false,
                offset: 0.0,
                unit,
                is_angle,
                compression: None,
            })
        };
        let raw = match transform.height {
            Height::Re | Height::Im => axis.linear(Complex64::ONE),
            Height::Abs => rounded(format!("|{}|", axis.name), size * modulus, size),
            Height::LogAbs => rounded(format!("ln |{}|", axis.name), (size / stride).ln(), stride),
            Height::Arg => {
                let origin = if far { transform.vertical_origin.arg() } else { 0.0 };
                rounded(format!("arg {}", axis.turned_name()), origin, stride)
            }
        }?;
        let unit = raw.unit / transform.height_scale;
        Some(Self {
            offset: raw.offset - unit * transform.height_offset,
            unit,
            compression: transform.compression,
            ..raw
        })
    }

    /// At most about `most` round numbers between −`half` and `half` in the world.
    pub fn ticks(&self, half: f32, most: f32) -> Ticks {
        let ends =
            [-half, half].map(|z| self.compression.map_or(z.into(), |it| it.invert(z.into())));
        let half_range = ends[0].abs().max(ends[1].abs()) * self.unit;
        let mut ticks = Ticks { title: self.name.clone(), numbers: Vec::new() };
        let mut middle = self.origin.to_f64().value() + self.offset;
        if !(half_range.is_normal() && middle.is_finite()) {
            return ticks;
        }
        if middle.abs() > 2000.0 * half_range {
            let exponent = half_range.log10().ceil() as i32;
            if self.exact || middle.abs() < 1e12 * half_range {
                let (decimal, rest) = split(&self.origin, self.offset, exponent);
                ticks.title = format!("{} {decimal}", self.name);
                middle = rest;
            } else {
                ticks.title = format!("change in {}", self.name);
                middle = 0.0;
            }
        }
        if let Some(compression) = self.compression {
            let least_gap = 1.4 * half / most;
            ticks.numbers = self.compressed_numbers(compression, ends, middle, least_gap);
            return ticks;
        }
        let in_quarters = self.is_angle && half_range > 1.5;
        let step =
            if in_quarters { PI / 2.0 } else { round_above(2.0 * half_range / f64::from(most)) };
        let first = ((middle - half_range) / step - 1e-4).ceil() as i64;
        let last = ((middle + half_range) / step + 1e-4).floor() as i64;
        for k in first..=last {
            let value = k as f64 * step;
            let text = match k {
                -2..=2 if in_quarters => ["−π", "−π/2", "0", "π/2", "π"][(k + 2) as usize].into(),
                _ => number(value, step),
            };
            ticks.numbers.push((((value - middle) / self.unit) as f32, text));
        }
        ticks
    }

    /// Round numbers for t between `ends`, at least `least_gap` apart in the world, the roundest first
    /// served. `middle` is the number at t = 0.
    fn compressed_numbers(
        &self,
        compression: Compression,
        ends: [f64; 2],
        middle: f64,
        least_gap: f32,
    ) -> Vec<(f32, String)> {
        let [low, high] = ends.map(|t| middle + t * self.unit);
        let coarsest = (high - low).log10().ceil() as i32;
        let finest = (compression.knee * self.unit / 2.0).log10().floor() as i32;
        let mut numbers: Vec<(f32, String)> = Vec::new();
        for digit in [0.0, 1.0, 3.0] {
            for step in (finest.max(coarsest - 12)..=coarsest).rev().map(|power| 10f64.powi(power))
            {
                for value in [digit, -digit].map(|steps| ((middle / step).round() + steps) * step) {
                    let z = compression.apply((value - middle) / self.unit) as f32;
                    let is_free = numbers.iter().all(|(other, _)| (other - z).abs() >= least_gap);
                    if (low..=high).contains(&value) && is_free {
                        numbers.push((z, number(value, step)));
                    }
                }
            }
        }
        numbers.sort_by(|a, b| a.0.total_cmp(&b.0));
        numbers
    }
}

/// The least of 1, 2 and 5 times a power of ten that is at least `value`.
pub fn round_above(value: f64) -> f64 {
    let power = 10f64.powf(value.log10().floor());
    [1.0, 2.0, 5.0].into_iter().find(|m| m * power >= value * 0.999_999).unwrap_or(10.0) * power
}

/// `value`, a multiple of `step`, with no more digits than it needs.
pub fn number(value: f64, step: f64) -> String {
    let last = (step.log10() + 1e-9).floor() as i32;
    let first = (value.abs().log10() + 1e-9).floor() as i32;
    let trimmed = |value: f64, places: i32| {
        let text = format!("{value:.*}", places.max(0) as usize);
        if places > 0 { text.trim_end_matches('0').trim_end_matches('.').into() } else { text }
    };
    let text = match last {
        _ if value == 0.0 => "0".into(),
        -3..=3 => trimmed(value, -last),
        _ if (-1..=3).contains(&first) => trimmed(value, -last),
        _ => format!("{}e{first}", trimmed(value / 10f64.powi(first), first - last)),
    };
    text.replace('-', "−")
}

/// Rounds `origin` + `offset` to a multiple of 10^`exponent`. Returns the text that subtracts that
/// multiple, and what is left.
fn split(origin: &RBig, offset: f64, exponent: i32) -> (String, f64) {
    let power = RBig::from(UBig::from(10u8).pow(exponent.unsigned_abs() as usize));
    let power = if exponent < 0 { RBig::ONE / power } else { power };
    let value = origin + RBig::try_from(offset).unwrap_or_default();
    let multiple: IBig = (&value / &power).round();
    let rest = (value - RBig::from(multiple.clone()) * power).to_f64().value();

    let all = multiple.to_string();
    let (sign, all) = all.strip_prefix('-').map_or(('−', &*all), |digits| ('+', digits));
    let digits = all.trim_end_matches('0');
    let before_point = all.len() as i32 + exponent;
    let pointed = |at: usize| match digits.split_at_checked(at) {
        Some((whole, fraction)) if !fraction.is_empty() => format!("{whole}.{fraction}"),
        _ => format!("{digits:0<at$}"),
    };
    let text = match before_point {
        1..=7 => pointed(before_point as usize),
        -3..=0 => format!("0.{}{digits}", "0".repeat(-before_point as usize)),
        _ => format!("{}e{}", pointed(1), before_point - 1),
    };
    let text = if text.len() > 34 {
        format!("{}…{}", &text[..16], &text[text.len() - 12..])
    } else {
        text
    };
    (format!("{sign} {}", text.replace('-', "−")), rest)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn ticks(origin: RBig, unit: f64) -> Ticks {
        let name = "Re x".into();
        AxisScale {
            name,
            origin,
            exact: true,
            offset: 0.0,
            unit,
            is_angle: false,
            compression: None,
        }
        .ticks(1.0, 5.0)
    }

    fn texts(ticks: &Ticks) -> Vec<&str> {
        ticks.numbers.iter().map(|(_, text)| text.as_str()).collect()
    }

    #[test]
    fn numbers_are_round_at_every_size() {
        assert_eq!(texts(&ticks(RBig::ZERO, 5.0)), ["−4", "−2", "0", "2", "4"]);
        assert_eq!(texts(&ticks(RBig::ONE, 0.25)), ["0.8", "0.9", "1", "1.1", "1.2"]);
        assert_eq!(texts(&ticks(RBig::ZERO, 1e30)), ["−1e30", "−5e29", "0", "5e29", "1e30"]);
        assert_eq!(texts(&ticks(RBig::ZERO, 2e-30)), ["−2e−30", "−1e−30", "0", "1e−30", "2e−30"]);
    }

    #[test]
    fn a_deep_zoom_counts_from_a_true_decimal() {
        let seventh = RBig::ONE / RBig::from(7);
        let deep = ticks(seventh.clone(), 5e-21);
        assert_eq!(deep.title, "Re x − 0.14285714285714285714");
        let zero = deep.numbers.iter().find(|(_, text)| text == "0").unwrap();
        assert!((zero.0 + 4.0 / 7.0).abs() < 1e-6, "1/7 is 2/7 of 1e-20 past that decimal");
        assert_eq!(ticks(-seventh * RBig::from(7_000_000), 0.5).title, "Re x + 1000000");
    }
}
