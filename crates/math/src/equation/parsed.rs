//! An equation as it was understood, and the polynomial that it gives at its parameters' values.

use std::collections::BTreeMap;

use monodrome_base::limits::{MAX_CAPTION_PARTS, MAX_EQUATION_BYTES, MAX_SHEETS, MAX_X_DEGREE};
use monodrome_base::spelling::excerpt;
use monodrome_base::{Error, Result};

use super::branches::Branches;
use super::decimal::decimal;
use super::expand::{Binding, Expansion, Scope, degree_limit};
use super::expr::Expr;
use super::name::{canonical, displayed};
use super::notation::Notation;
use super::number::Number;
use super::print::Printer;
use super::read::{self, Reading};
use crate::algebra::Polynomial;

/// A parsed equation in two variables and any number of parameters.
#[derive(Clone, Debug)]
pub struct Equation {
    reading: Reading,
    parameters: Vec<Parameter>,
}

/// A name in an equation that is neither a variable nor a constant.
#[derive(Clone, Debug, PartialEq)]
pub struct Parameter {
    /// In its canonical spelling.
    pub name: String,
    /// Its value where none is given.
    pub default: Number,
    /// Whether the default comes from the equation's own text, as in `a = 2; y^2 = x^3 + a`.
    pub is_assigned: bool,
    /// Whether it stands in an exponent, so that a slider should step through whole numbers.
    pub whole: bool,
}

impl Equation {
    /// Reads `text`. `variables` are the base and the dependent one; with `None` the text decides.
    /// The names that have `values` are never split into factors, and are variables only as a last
    /// resort. The values themselves do not matter until [`Equation::expand`].
    pub fn parse(
        text: &str,
        variables: Option<&[String; 2]>,
        values: &BTreeMap<String, Number>,
    ) -> Result<Self> {
        check_length(text)?;
        Self::new(read::read(text, variables, &values.keys().map(|it| canonical(it)).collect())?)
    }

    /// Gives each parameter its default. Those that the text does not assign differ from 0, 1 and
    /// each other, where families tend to degenerate.
    pub(super) fn new(reading: Reading) -> Result<Self> {
        let has = |name: &str| reading.names.contains_key(name);
        let (mut plain, mut power, mut parameters) = (1, 2, Vec::new());
        for (name, &whole) in reading.names.iter().filter(|it| !reading.variables.contains(it.0)) {
            let assigned = reading.assigned.get(name);
            let default = match (assigned, name.as_str()) {
                (Some(expr), _) => Number(Scope::empty(&reading.source).number(expr)?),
                // The affine chart of a homogeneous equation.
                (_, "z" | "Z") => 1.into(),
                (_, "e" | "E") if !has("d") && !has("D") => euler(),
                _ => {
                    let counter = if whole { &mut power } else { &mut plain };
                    *counter += 1;
                    (*counter).into()
                }
            };
            let is_assigned = assigned.is_some();
            parameters.push(Parameter { name: name.clone(), default, is_assigned, whole });
        }
        Ok(Self { reading, parameters })
    }

    /// The base variable, then the dependent one, in their canonical spellings.
    pub fn variables(&self) -> &[String; 2] {
        &self.reading.variables
    }

    /// The same as they are shown to people, with Greek letters and subscripts.
    pub fn displayed_variables(&self) -> [String; 2] {
        self.variables().each_ref().map(|name| displayed(name))
    }

    /// The parameters, in alphabetical order.
    pub fn parameters(&self) -> &[Parameter] {
        &self.parameters
    }

    /// The equation as it was understood, in its own names, with roots and π left as they are.
    pub fn understood(&self) -> String {
        let Reading { source, expr, has_equals_sign, .. } = &self.reading;
        Printer { source, name: &displayed }.equation(expr, *has_equals_sign)
    }

    /// The same for typesetting, unless it is too long for a caption.
    pub fn notation(&self) -> Option<Notation> {
        let Reading { source, expr, has_equals_sign, .. } = &self.reading;
        let mut parts = 0;
        expr.walk(&mut |_| parts += 1);
        (parts <= MAX_CAPTION_PARTS).then(|| Notation::of_equation(source, expr, *has_equals_sign))
    }

    /// Each parameter with its value, as in `λ = √2`.
    pub fn settings(&self, values: &BTreeMap<String, Number>) -> Vec<String> {
        let printer = Printer { source: &self.reading.source, name: &displayed };
        let setting = |parameter: &Parameter| {
            let value = match self.binding(parameter, values) {
                Binding::Number(value) => decimal(value).replace('-', "−"),
                Binding::Formula(expr) => printer.write(expr),
            };
            format!("{} = {value}", displayed(&parameter.name))
        };
        self.parameters.iter().map(setting).collect()
    }

    /// What vanishes on the curve, with each name as `name` writes it.
    pub(super) fn written_with(&self, name: &dyn Fn(&str) -> String) -> String {
        Printer { source: &self.reading.source, name }.write(&self.reading.expr)
    }

    /// The polynomial in x (the base) and y. A parameter with no value takes its default.
    pub fn polynomial(&self, values: &BTreeMap<String, Number>) -> Result<Polynomial> {
        Ok(self.expand(values)?.polynomial)
    }

    /// The polynomial, with its notes.
    pub fn expand(&self, values: &BTreeMap<String, Number>) -> Result<Expansion> {
        let Reading { source, expr, .. } = &self.reading;
        let mut expansion = self.scope(values).curve(expr)?;
        expansion.notes.splice(0..0, self.notes(values));

        let (polynomial, [x, y]) = (&expansion.polynomial, self.displayed_variables());
        let refuse = |message: String| Err(source.error(&expr.span, message));
        match (polynomial.y_degree(), polynomial.x_degree()) {
            _ if polynomial.is_zero() => {
                refuse("everything cancels to zero, so the equation holds everywhere".into())
            }
            (0, 0) => refuse("the equation has no solutions".into()),
            (0, _) => refuse(format!("{y} cancels out, so there is no surface over {x}")),
            (n, _) if n > MAX_SHEETS => Err(degree_limit(&format!("the degree {n} in {y}"))),
            (_, m) if m > MAX_X_DEGREE => Err(degree_limit(&format!("the degree {m} in {x}"))),
            _ => Ok(expansion),
        }
    }

    /// The branches of the formula for the dependent variable, if there is one. `polynomial` is the
    /// curve at these `values`.
    pub fn branches(
        &self,
        values: &BTreeMap<String, Number>,
        polynomial: &Polynomial,
    ) -> Result<Option<Branches>> {
        Branches::new(&self.scope(values), &self.reading.expr, polynomial)
    }

    /// What each name stands for.
    fn scope<'a>(&'a self, values: &'a BTreeMap<String, Number>) -> Scope<'a> {
        let Reading { source, variables, .. } = &self.reading;
        let bound = self.parameters.iter().map(|it| (it.name.as_str(), self.binding(it, values)));
        Scope { variables, bindings: bound.collect(), ..Scope::empty(source) }
    }

    /// What `parameter` stands for. At the value that the text assigns, it is the formula itself, so
    /// that with a = √2 the square of a is exactly 2.
    fn binding<'a>(
        &'a self,
        parameter: &'a Parameter,
        values: &'a BTreeMap<String, Number>,
    ) -> Binding<'a> {
        let value = given(parameter, values).unwrap_or(&parameter.default);
        let assigned: Option<&Expr> = self.reading.assigned.get(&parameter.name);
        let formula = assigned.filter(|_| *value == parameter.default);
        formula.map_or(Binding::Number(&value.0), Binding::Formula)
    }

    /// What was assumed in reading the text and in choosing the parameters' values.
    fn notes(&self, values: &BTreeMap<String, Number>) -> Vec<String> {
        let is_unknown = |name: &&String| {
            self.parameters.iter().all(|it| it.name != **name && it.name != canonical(name))
        };
        let unknown = values.keys().filter(is_unknown);
        let unknown = unknown.map(|it| format!("the equation has no parameter {}", excerpt(it)));
        let assumed = self.parameters.iter().filter_map(|parameter| {
            let (name, default) = (displayed(&parameter.name), &parameter.default);
            match (given(parameter, values), parameter.is_assigned) {
                (None, false) if name.eq_ignore_ascii_case("e") && *default == euler() => Some(
                    format!("{name} has no value, so it is Euler's number, rounded to {default}"),
                ),
                (None, false) => Some(format!("{name} has no value, so it is {default}")),
                (Some(value), true) if value != default => {
                    Some(format!("{name} is {value}, in place of the {default} in the text"))
                }
                _ => None,
            }
        });
        self.reading.notes.iter().cloned().chain(unknown).chain(assumed).collect()
    }
}

/// The value of `parameter` among `values`, under any spelling of its name.
fn given<'a>(parameter: &Parameter, values: &'a BTreeMap<String, Number>) -> Option<&'a Number> {
    let is_its = |name: &str| name == parameter.name || canonical(name) == parameter.name;
    values.iter().rfind(|(name, _)| is_its(name)).map(|(_, value)| value)
}

/// Euler's number, as the default of a parameter called e.
fn euler() -> Number {
    Number::rounded(std::f64::consts::E.into(), 1e-14)
}

/// Refuses an equation that is too long to read.
pub fn check_length(text: &str) -> Result<()> {
    if text.len() > MAX_EQUATION_BYTES {
        let limit = MAX_EQUATION_BYTES >> 10;
        return Err(Error::Limit(format!("the equation is longer than the limit of {limit} KiB")));
    }
    Ok(())
}

/// Reads an equation with its usual variables, and its parameters at their defaults.
impl std::str::FromStr for Polynomial {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let values = BTreeMap::new();
        Equation::parse(text, None, &values)?.polynomial(&values)
    }
}
