//! The certificate for one step of a continuation. See "Continuation" in `docs/topology.md`.

use super::rounded::Rounded;
use crate::algebra::{Scalar, Size, horner, taylor};

/// Each sheet's Taylor polynomial Yₖ(t) at some x, and the sizes that bound its error.
pub struct Certificate<'a, S> {
    rounded: &'a Rounded<S>,
    x: Size,
    order: usize,
    predictors: Vec<Vec<S>>,
    /// The moduli of the coefficients of each Yₖ(t).
    reaches: Vec<Vec<Size>>,
    /// The same for each f(x + t, Yₖ(t)).
    residuals: Vec<Vec<Size>>,
    /// The same for Yⱼ(t) − Yₖ(t), for each k < j in turn, end to end.
    differences: Vec<Size>,
    /// The same for the leading coefficient at x + t.
    leading: Vec<Size>,
}

/// The first `length` coefficients of Σ `rows[k]`(t) `y`(t)ᵏ.
fn compose<S: Scalar>(rows: &[Vec<S>], y: &[S], length: usize) -> Vec<S> {
    let mut sum: Vec<S> = Vec::new();
    for row in rows.iter().rev() {
        let known = sum.len();
        let grown = if known == 0 { 0 } else { known + y.len() - 1 };
        sum.resize(grown.max(row.len()).min(length), S::default());
        for p in (0..sum.len()).rev() {
            let terms = ((p + 1).saturating_sub(known)..y.len().min(p + 1))
                .map(|q| sum[p - q].clone() * &y[q]);
            sum[p] = terms.fold(row.get(p).cloned().unwrap_or_default(), |sum, term| term + &sum);
        }
    }
    sum
}

/// The Taylor polynomial of the sheet through `root`, one order at a time.
fn predictor<S: Scalar>(rows: &[Vec<S>], root: &S, order: usize) -> Vec<S> {
    let (mut value, mut slope) = (S::default(), S::default());
    for row in rows.iter().rev() {
        slope = slope * root + &value;
        value = value * root + &row.first().cloned().unwrap_or_default();
    }
    let factor = -slope.inverse().unwrap_or_default();
    let mut series = vec![root.clone()];
    for p in 1..=order {
        let residual = compose(rows, &series, p + 1).into_iter().nth(p);
        series.push(residual.unwrap_or_default() * &factor);
    }
    series
}

/// A lower bound over |t| ≤ `reach` on a polynomial whose coefficients have these moduli.
fn least(sizes: &[Size], reach: Size) -> Size {
    sizes[0] - horner(&sizes[1..], &reach) * reach
}

impl<'a, S: Scalar> Certificate<'a, S> {
    pub fn new(rounded: &'a Rounded<S>, x: &S, roots: &[S], order: usize) -> Self {
        let sizes = |series: &Vec<S>| series.iter().map(S::size).collect::<Vec<_>>();
        let rows: Vec<_> = rounded.rows.iter().map(|row| taylor(row.clone(), x)).collect();
        let predictors: Vec<_> = roots.iter().map(|root| predictor(&rows, root, order)).collect();
        let pairs = (0..roots.len()).flat_map(|j| (0..j).map(move |k| (j, k)));
        let difference = |(j, k): (usize, usize)| {
            predictors[j].iter().zip(&predictors[k]).map(|(a, b)| a.distance(b))
        };
        Self {
            rounded,
            x: x.size(),
            order,
            reaches: predictors.iter().map(sizes).collect(),
            residuals: predictors.iter().map(|y| sizes(&compose(&rows, y, usize::MAX))).collect(),
            differences: pairs.flat_map(difference).collect(),
            leading: sizes(&rows[roots.len()]),
            predictors,
        }
    }

    /// Where the sheets should be at x + `t`.
    pub fn predict(&self, t: &S) -> Vec<S> {
        self.predictors.iter().map(|series| horner(series, t)).collect()
    }

    /// Whether, for all |t| ≤ `reach`, each Yₖ(t) has exactly one root within a quarter of its
    /// distance to the others. No difference of two sheets then turns by half a turn.
    pub fn holds(&self, reach: Size) -> bool {
        let n = self.predictors.len();
        let noise = self.rounded.noise() * Size::from(self.order as f64 + 2.0);
        let farthest = self.x + reach;
        let errors: Vec<_> =
            self.rounded.sizes.iter().map(|row| horner(row, &farthest) * noise).collect();
        let leading = least(&self.leading, reach) - errors[n];
        let apart: Vec<_> =
            self.differences.chunks(self.order + 1).map(|d| least(d, reach)).collect();
        if !(leading > Size::ZERO && apart.iter().all(|&d| d > Size::ZERO)) {
            return false;
        }
        let apart = |j: usize, k: usize| apart[j.max(k) * (j.max(k) - 1) / 2 + j.min(k)];
        let others = |j| (0..n).filter(move |&k| k != j);
        let correction = |k: usize| {
            let rounding = horner(&errors, &horner(&self.reaches[k], &reach));
            let product: Size = others(k).map(|j| apart(j, k)).product();
            (horner(&self.residuals[k], &reach) + rounding) / (leading * product)
        };
        let corrections: Vec<_> = (0..n).map(correction).collect();
        (0..n).all(|j| {
            let radius = others(j).map(|k| apart(j, k)).fold(Size::INFINITY, Size::min).shifted(-2);
            let strangers: Size = others(j).map(|k| corrections[k] / (apart(j, k) - radius)).sum();
            corrections[j] / radius + strangers < Size::from(0.99)
        })
    }
}
