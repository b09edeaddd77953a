//! The scene itself. Its groups of settings each have a file beside this one.

use std::collections::BTreeMap;

use monodrome_base::Result;
use monodrome_math::equation::{Equation, Parameter, canonical};

use super::{
    BranchCuts, Camera, CutKind, Domain, Fit, HeightScale, Meshing, Number, Path, Projection,
    Selection, Shape, Style, View,
};

/// A curve, the part of it to mesh, and how to show it.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Scene {
    /// A name for captions and files' metadata. Where it is empty, the equation serves.
    pub title: String,
    /// The equation as it was typed.
    pub equation: String,
    /// The base variable, then the dependent one. `None` picks the usual pair.
    pub variables: Option<[String; 2]>,
    /// Values of the equation's other letters.
    pub parameters: BTreeMap<String, Number>,
    /// The rectangle of the x-plane to mesh. `None` fits the critical points.
    pub domain: Option<Domain>,
    /// The part of that rectangle to mesh.
    pub shape: Shape,
    /// An annulus's inner radius, as a fraction of its outer one.
    pub hole: f64,
    /// How to mesh it.
    pub meshing: Meshing,
    /// How four dimensions become three.
    pub projection: Projection,
    /// Where they are seen from.
    pub camera: Camera,
    /// Colours and annotations.
    pub style: Style,
    /// The parts of the surface to show.
    pub selection: Selection,
    /// Paths in the x-plane whose lifts are drawn on all sheets.
    pub paths: Vec<Path>,
    /// How the surface is cut into sheets.
    pub cuts: BranchCuts,
}

impl Scene {
    /// The scene that shows `equation` with every setting at its default.
    pub fn new(equation: impl Into<String>) -> Self {
        Self {
            title: String::new(),
            equation: equation.into(),
            variables: None,
            parameters: BTreeMap::new(),
            domain: None,
            shape: Shape::Rectangle,
            hole: 0.25,
            meshing: Meshing::default(),
            projection: Projection::default(),
            camera: Camera::default(),
            style: Style::default(),
            selection: Selection::default(),
            paths: Vec::new(),
            cuts: BranchCuts::default(),
        }
    }

    /// The same with the defaults of scene files before version 3, which had no keys for these.
    #[doc(hidden)]
    pub fn as_in_version_2(equation: impl Into<String>) -> Self {
        let mut scene = Self::new(equation);
        (scene.projection.scale, scene.camera.fit) = (HeightScale::Whole, Fit::Sphere);
        (scene.style.shadows, scene.style.outlines) = (false, false);
        scene
    }

    /// If the domain is round, its inner radius over its outer one.
    #[doc(hidden)]
    pub fn hole_ratio(&self) -> Option<f64> {
        match self.shape {
            Shape::Rectangle => None,
            Shape::Disc => Some(0.0),
            Shape::Annulus => Some(self.hole),
        }
    }

    /// Whether each viewport shows one sheet.
    #[doc(hidden)]
    pub fn shows_single_sheets(&self) -> bool {
        self.selection.sheet.is_some() || self.camera.view == View::Sheets
    }

    /// The cuts along which the mesh must be cut, if the scene needs to know each triangle's sheet.
    #[doc(hidden)]
    pub fn cut_kind(&self) -> Option<CutKind> {
        let needs_sheets = self.projection.separation > 0.0 || self.style.colours.is_by_sheet();
        self.cuts.kind.or(needs_sheets.then_some(CutKind::Sorted))
    }

    /// Gives the parameter `name` a value. `a1` and `a_1` are one name, and so are `λ` and `lambda`.
    pub fn set(&mut self, name: &str, value: Number) {
        self.parameters.insert(canonical(name), value);
    }

    /// Reads the equation. The variables and the names of the parameters guide the reading.
    #[doc(hidden)]
    pub fn parse_equation(&self) -> Result<Equation> {
        Equation::parse(&self.equation, self.variables.as_ref(), &self.parameters)
    }

    /// Takes over the `values` of an earlier equation's parameters, for those that this one has too
    /// and does not assign itself. The others would sway its reading, so they are kept only if it
    /// cannot be read without them.
    #[doc(hidden)]
    pub fn inherit_parameters(&mut self, mut values: BTreeMap<String, Number>) {
        if let Ok(equation) = self.parse_equation() {
            let takes = |name: &str| {
                equation.parameters().iter().any(|it| it.name == canonical(name) && !it.is_assigned)
            };
            values.retain(|name, _| takes(name));
        }
        self.parameters = values;
    }

    /// Gives the scene a value for each parameter of `equation`, under its usual name, and no others.
    #[doc(hidden)]
    pub fn normalise_parameters(&mut self, equation: &Equation) {
        let value = |Parameter { name, default, .. }: &Parameter| {
            let given = self.parameters.iter().find(|(given, _)| canonical(given) == *name);
            (name.clone(), given.map_or(default, |given| given.1).clone())
        };
        self.parameters = equation.parameters().iter().map(value).collect();
    }

    /// A copy with a value for each of its equation's parameters and for nothing else, and that
    /// equation, parsed.
    #[doc(hidden)]
    pub fn with_every_parameter(&self) -> Result<(Self, Equation)> {
        let equation = self.parse_equation()?;
        let mut scene = self.clone();
        scene.normalise_parameters(&equation);
        Ok((scene, equation))
    }

    /// The title, or the equation if there is none.
    pub fn caption(&self) -> &str {
        if self.title.is_empty() { &self.equation } else { &self.title }
    }
}
