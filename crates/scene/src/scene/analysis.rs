//! From a scene's text to its curve: all that is known before any mesh, and with no GPU.

use std::sync::Arc;

use monodrome_base::{Progress, Result};
use monodrome_math::algebra::{GaussianRational, Polynomial};
use monodrome_math::curve::{Caption, Curve};
use monodrome_math::equation::{Equation, Expansion, canonical, written};

use super::{Number, Scene};

/// A scene's curve, with its critical points found.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Analysis {
    /// The exact polynomial and its critical points.
    #[doc(hidden)]
    pub curve: Arc<Curve>,
    /// The equation as it was parsed, before its parameters were given values.
    #[doc(hidden)]
    pub equation: Equation,
    /// All that was assumed, rounded or dropped on the way, the curve's own notes included.
    #[doc(hidden)]
    pub notes: Vec<String>,
    /// For each power of y, how many coefficients it has in x at generic values of the parameters,
    /// and never fewer than it has now. Pipelines made for these serve while a slider moves.
    #[doc(hidden)]
    pub row_lengths: Vec<usize>,
    /// Each parameter with its value, as in `λ = √2`.
    #[doc(hidden)]
    pub settings: Vec<String>,
    /// Whether a constant that is not a fraction was rounded.
    rounded: bool,
}

impl Analysis {
    /// The curve as it is drawn, in x (the base variable) and y, with parameters filled in.
    pub fn polynomial(&self) -> String {
        self.curve.polynomial().to_string()
    }

    /// The equation as it was understood, in its own names, for people to check. Every product
    /// shows its sign, and roots and π are left as they are.
    ///
    /// ```
    /// # use monodrome_base::Progress;
    /// # use monodrome_scene::scene::Scene;
    /// let analysis = Scene::new("mu^2 = sqrt(2) az + pi").analyse(&Progress::new())?;
    /// assert_eq!(analysis.understood(), "μ² = √2·a·z + π");
    /// # Ok::<(), monodrome_base::Error>(())
    /// ```
    pub fn understood(&self) -> String {
        self.equation.understood()
    }

    /// The curve, the role of each name, and the polynomial, as rows of text. A polynomial with
    /// rounded coefficients is left out, since nobody could check it.
    #[doc(hidden)]
    pub fn caption(&self) -> Caption {
        let variables = self.equation.displayed_variables();
        let (curve, [x, y]) = (self.understood(), &variables);
        let polynomial = written(self.curve.polynomial(), self.variables()) + " = 0";
        let is_worth_a_row = !self.rounded && polynomial != curve;
        let mut rows =
            vec![("curve", curve), ("variables", format!("{x} is the base, {y} is dependent"))];
        rows.extend((!self.settings.is_empty()).then(|| ("parameters", self.settings.join(", "))));
        rows.extend(is_worth_a_row.then_some(("polynomial", polynomial)));
        Caption { rows, variables }
    }

    /// What the equation calls x and y.
    pub fn variables(&self) -> &[String; 2] {
        self.equation.variables()
    }

    /// All that was assumed, rounded or dropped on the way from the equation to the polynomial.
    pub fn notes(&self) -> &[String] {
        &self.notes
    }

    /// The degree in y.
    pub fn sheets(&self) -> usize {
        self.curve.sheets()
    }
}

impl Scene {
    /// Validates the scene, reads its equation, and finds the curve's critical points.
    pub fn analyse(&self, progress: &Progress) -> Result<Analysis> {
        self.validate()?;
        let equation = self.parse_equation()?;
        let Expansion { polynomial, mut notes, rounded, may_be_reducible } =
            equation.expand(&self.parameters)?;
        let curve = Curve::new(polynomial, progress)?;
        let [x, y] = equation.displayed_variables();
        let write = |factor: &Polynomial| written(factor, equation.variables());
        notes.extend(curve.dropped().iter().map(|it| it.describe(write, [&x, &y])));
        if may_be_reducible && let count @ 2.. = curve.topology(progress)?.components.len() {
            notes.push(format!(
                "a nested root may be a perfect power: all its branches are drawn, and they form \
                 {count} components"
            ));
        }

        let mut row_lengths: Vec<_> = curve.polynomial().rows().iter().map(Vec::len).collect();
        let generic = self.generic_polynomial(&equation);
        if let Some(generic) = generic.filter(|generic| generic.rows().len() == row_lengths.len()) {
            for (length, row) in row_lengths.iter_mut().zip(generic.rows()) {
                *length = row.len().max(*length);
            }
        }
        let settings = equation.settings(&self.parameters);
        Ok(Analysis { curve: Arc::new(curve), equation, notes, row_lengths, settings, rounded })
    }

    /// The polynomial at values where no term vanishes by chance, if any parameter can slide.
    fn generic_polynomial(&self, equation: &Equation) -> Option<Polynomial> {
        let sliding = || equation.parameters().iter().filter(|parameter| !parameter.whole);
        sliding().next()?;
        let mut values = self.parameters.clone();
        values.retain(|name, _| sliding().all(|parameter| parameter.name != canonical(name)));
        for (parameter, k) in sliding().zip(1..) {
            values.insert(
                parameter.name.clone(),
                Number(GaussianRational::from(101 * k * k + 36 * k)),
            );
        }
        equation.polynomial(&values).ok()
    }
}
