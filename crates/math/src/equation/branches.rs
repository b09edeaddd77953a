//! The branches of a formula in radicals, evaluated in doubles. Nothing here is certified.
//!
//! A branch chooses, for each root in the formula, a power of a root of unity by which to multiply
//! its principal value. The first branch takes every principal value, as NumPy does.

use std::collections::HashMap;
use std::f64::consts::TAU;

use monodrome_base::limits::{MAX_BRANCH_OPERATIONS, MAX_BRANCHES};
use monodrome_base::{Error, Result};
use num_complex::Complex64;

use super::expand::Scope;
use super::expr::{Expr, Node};
use crate::algebra::Polynomial;

/// One operation. Its operands are earlier operations, by their indices.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
enum Operation {
    Variable,
    /// The bits of its real and imaginary parts.
    Constant([u64; 2]),
    Sum(usize, usize),
    Product(usize, usize),
    Power(usize, i32),
    /// A radicand, and the index of the root.
    Root(usize, usize),
    /// 1 or −1, for the signs ± of that number.
    Sign(usize),
}

/// A formula for y in terms of x, as a list of operations. Equal roots take the same branch.
#[derive(Clone, Debug, Default)]
pub struct Branches {
    operations: Vec<Operation>,
    /// The place of each in the list.
    places: HashMap<Operation, usize>,
    result: usize,
}

impl Branches {
    /// The branches of y in `expr` = 0, if that has the form y = g(x) or yⁿ = g(x). Failing that,
    /// those of the usual formula for the roots of `polynomial`, if it is quadratic or binomial in y.
    pub(super) fn new(scope: &Scope, expr: &Expr, polynomial: &Polynomial) -> Result<Option<Self>> {
        let (mut branches, y) = (Self::default(), scope.variables[1].as_str());
        let constants = Scope { bindings: scope.bindings.clone(), ..Scope::empty(scope.source) };
        let power_of_y = |side: &Expr| match &side.node {
            Node::Name(name) if name == y => Some(1),
            Node::Power(both) if both[0].as_name() == Some(y) => {
                let power = constants.number(&both[1]).ok()?.to_complex();
                (power.im == 0.0 && power.re.fract() == 0.0 && power.re >= 1.0)
                    .then_some(power.re as usize)
            }
            _ => None,
        };
        let orders = expr.sides().into_iter().flat_map(|[a, b]| [[a, b], [b, a]]);
        let mut solved = orders.filter(|[_, other]| !other.has(y));
        branches.result = match solved.find_map(|[side, other]| Some((power_of_y(side)?, other))) {
            Some((index, formula)) => {
                let radicand = branches.add_expr(formula, &scope.variables[0], &constants)?;
                branches.root(radicand, index)
            }
            None => match branches.add_solution(polynomial) {
                Some(result) => result,
                None => return Ok(None),
            },
        };
        let count = branches.count();
        if count > MAX_BRANCHES || count * branches.operations.len() > MAX_BRANCH_OPERATIONS {
            return Err(Error::Limit(format!(
                "the formula is past the limit for principal branches: {MAX_BRANCHES} branches, and \
                 {MAX_BRANCH_OPERATIONS} operations for all of them"
            )));
        }
        Ok(Some(branches))
    }

    /// The number of branches. Some may have the same values, or values that are not on the curve.
    pub fn count(&self) -> usize {
        let choices = self.operations.iter().map(|operation| match operation {
            Operation::Root(_, index) => *index,
            Operation::Sign(_) => 2,
            _ => 1,
        });
        choices.fold(1, usize::saturating_mul)
    }

    /// The value of each branch at `x`. The choice of the outermost root changes fastest.
    pub fn values(&self, x: Complex64) -> impl Iterator<Item = Complex64> {
        let (mut results, count) = (Vec::with_capacity(self.operations.len()), self.count());
        (0..count).map(move |branch| {
            let mut place_value = count;
            let mut choose = |choices: usize| {
                place_value /= choices;
                branch / place_value % choices
            };
            results.clear();
            for operation in &self.operations {
                let value = match *operation {
                    Operation::Variable => x,
                    Operation::Constant([re, im]) => {
                        Complex64::new(f64::from_bits(re), f64::from_bits(im))
                    }
                    Operation::Sum(a, b) => results[a] + results[b],
                    Operation::Product(a, b) => results[a] * results[b],
                    Operation::Power(base, power) => Complex64::powi(&results[base], power),
                    Operation::Root(radicand, index) => {
                        root(results[radicand], index, choose(index))
                    }
                    Operation::Sign(_) => Complex64::from([1.0, -1.0][choose(2)]),
                };
                results.push(value);
            }
            results[self.result]
        })
    }

    fn add(&mut self, operation: Operation) -> usize {
        *self.places.entry(operation).or_insert_with(|| {
            self.operations.push(operation);
            self.operations.len() - 1
        })
    }

    fn constant(&mut self, value: Complex64) -> usize {
        self.add(Operation::Constant([value.re, value.im].map(f64::to_bits)))
    }

    fn scaled(&mut self, operand: usize, factor: f64) -> usize {
        let factor = self.constant(factor.into());
        self.add(Operation::Product(operand, factor))
    }

    fn quotient(&mut self, dividend: usize, divisor: usize) -> usize {
        let reciprocal = self.add(Operation::Power(divisor, -1));
        self.add(Operation::Product(dividend, reciprocal))
    }

    fn root(&mut self, radicand: usize, index: usize) -> usize {
        if index == 1 { radicand } else { self.add(Operation::Root(radicand, index)) }
    }

    /// Adds `expr`, a function of the variable `x`. `constants` evaluates its other parts.
    fn add_expr(&mut self, expr: &Expr, x: &str, constants: &Scope) -> Result<usize> {
        let varies =
            |part: &Expr| part.as_name() == Some(x) || matches!(part.node, Node::PlusMinus(..));
        if !expr.any(&varies) {
            return Ok(self.constant(constants.number(expr)?.to_complex()));
        }
        let first = match expr.children().first() {
            Some(child) => self.add_expr(child, x, constants)?,
            None => return Ok(self.add(Operation::Variable)),
        };
        Ok(match &expr.node {
            Node::Sum(parts) | Node::Product(parts) => {
                let is_sum = matches!(expr.node, Node::Sum(_));
                let combine = if is_sum { Operation::Sum } else { Operation::Product };
                parts[1..].iter().try_fold(first, |so_far, part| {
                    let next = self.add_expr(part, x, constants)?;
                    Ok::<_, Error>(self.add(combine(so_far, next)))
                })?
            }
            Node::Negative(_) => self.scaled(first, -1.0),
            Node::PlusMinus(number, _) => {
                let sign = self.add(Operation::Sign(*number));
                self.add(Operation::Product(first, sign))
            }
            Node::Reciprocal(_) => self.add(Operation::Power(first, -1)),
            Node::Power(both) | Node::Root(both) => {
                let typed = constants.number(&both[1])?;
                let is_root = matches!(expr.node, Node::Root(_));
                let power = if is_root { typed.inverse().unwrap_or_default() } else { typed }.re;
                let index = usize::try_from(power.denominator()).unwrap_or(usize::MAX);
                let root = self.root(first, index);
                self.add(Operation::Power(root, i32::try_from(power.numerator()).unwrap_or(0)))
            }
            Node::Number(_) | Node::Name(_) | Node::Call(..) => {
                return Err(constants.source.not_algebraic(&expr.span));
            }
        })
    }

    /// Adds the formula for the roots of a quadratic or a binomial.
    fn add_solution(&mut self, polynomial: &Polynomial) -> Option<usize> {
        let (rows, degree) = (polynomial.rows(), polynomial.y_degree());
        let is_binomial = rows[1..degree].iter().all(|row| row.iter().all(|c| c.is_zero()));
        if !is_binomial && degree != 2 {
            return None;
        }
        let x = self.add(Operation::Variable);
        let [c, b, a] = [0, 1, degree].map(|k| {
            let zero = self.constant(Complex64::ZERO);
            rows[k].iter().rfold(zero, |sum, coefficient| {
                let term = self.constant(coefficient.to_complex());
                let product = self.add(Operation::Product(sum, x));
                self.add(Operation::Sum(product, term))
            })
        });
        let (ratio, mean) = (self.quotient(c, a), self.quotient(b, a));
        let radicand = self.scaled(ratio, -1.0);
        if is_binomial {
            return Some(self.root(radicand, degree));
        }
        let mean = self.scaled(mean, -0.5);
        let square = self.add(Operation::Power(mean, 2));
        let radicand = self.add(Operation::Sum(square, radicand));
        let root = self.root(radicand, 2);
        Some(self.add(Operation::Sum(mean, root)))
    }
}

/// The principal root of that `index`, turned anticlockwise by `choice` of its `index` steps.
fn root(radicand: Complex64, index: usize, choice: usize) -> Complex64 {
    // Adding zero turns −0 into 0, so that a negative number is on the upper bank of the cut.
    let (modulus, phase) = (radicand + Complex64::ZERO).to_polar();
    let index = index as f64;
    Complex64::from_polar(modulus.powf(index.recip()), (phase + TAU * choice as f64) / index)
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeMap;

    use super::*;
    use crate::equation::Equation;

    fn values(text: &str, x: Complex64) -> Option<Vec<Complex64>> {
        let none = BTreeMap::new();
        let equation = Equation::parse(text, None, &none).unwrap();
        let branches = equation.branches(&none, &equation.polynomial(&none).unwrap()).unwrap();
        branches.map(|branches| branches.values(x).collect())
    }

    #[test]
    fn the_first_branch_takes_every_principal_value() {
        let z = Complex64::new(-1.5, -0.3);
        for (text, expected) in [
            ("sqrt(z^2 - 4)", (z * z - 4.0).sqrt()),
            ("sqrt(z - 2) sqrt(z + 2)", (z - 2.0).sqrt() * (z + 2.0).sqrt()),
            ("w = z^(-2/3) + cbrt(-8)", z.powf(-2.0 / 3.0) - 2.0),
            ("w^3 = 1 - sqrt(z)", (1.0 - z.sqrt()).cbrt()),
            ("w = 1 ± sqrt(z)", 1.0 + z.sqrt()),
            ("x^2 + y^2 = 1", (1.0 - z * z).sqrt()),
            ("z = w + 1/w", z / 2.0 + (z * z / 4.0 - 1.0).sqrt()),
        ] {
            assert!((values(text, z).unwrap()[0] - expected).norm() < 1e-12, "{text}");
        }
    }

    #[test]
    fn equal_roots_share_a_choice_and_the_outer_root_changes_first() {
        let near = |text, expected: &[f64]| {
            let found = values(text, 0.25.into()).unwrap();
            found.len() == expected.len()
                && found.iter().zip(expected).all(|(a, b)| (a - b).norm() < 1e-12)
        };
        assert!(near("sqrt(z) + z sqrt(z)", &[0.625, -0.625]));
        let [high, low] = [1.5f64.sqrt(), 0.5f64.sqrt()];
        assert!(near("sqrt(1 + sqrt(z))", &[high, -high, low, -low]));
    }

    #[test]
    fn a_cubic_with_no_formula_has_no_branches() {
        assert_eq!(values("x^3 + y^3 = 3 x y", Complex64::ONE), None);
    }
}
