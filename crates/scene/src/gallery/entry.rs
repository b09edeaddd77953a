//! One curve of the gallery, and the scene that it stands for.

use crate::scene::{Cut, Domain, Height, Number, Scene, Shape};

/// A curve of the gallery.
#[derive(Clone, Copy, Debug)]
pub struct Entry {
    /// What to type for it.
    pub name: &'static str,
    /// Its name in the literature.
    pub title: &'static str,
    /// Its equation.
    pub equation: &'static str,
    /// What to look for.
    pub sentence: &'static str,

    /// The values of the equation's parameters.
    pub(super) parameters: &'static [(&'static str, f64)],
    /// The domain's centre. The domain is fixed, so that it holds still under a slider.
    pub(super) center: f64,
    /// The domain's side.
    pub(super) span: f64,
    pub(super) shape: Shape,
    pub(super) height: Height,
    /// The camera's azimuth and elevation.
    pub(super) angles: Option<[f32; 2]>,
    /// The factor of the height limit.
    pub(super) limit: f32,
    pub(super) real_curve: RealCurve,
}

/// How the real curve is shown.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum RealCurve {
    Hidden,
    Drawn,
    /// Drawn, with the half of the surface that would hide it cut away.
    CutOpen,
}

/// The settings that an entry has unless it says otherwise.
pub(super) const DEFAULTS: Entry = Entry {
    name: "",
    title: "",
    equation: "",
    sentence: "",
    parameters: &[],
    span: 4.0,
    shape: Shape::Rectangle,
    height: Height::Re,
    angles: None,
    real_curve: RealCurve::Hidden,
    limit: 1.0,
    center: 0.0,
};

impl Entry {
    /// The scene that shows the curve at its best.
    pub fn scene(&self) -> Scene {
        let decimal = |value: f64| Number::rounded(value.into(), 1e-9);
        let mut scene = Scene::new(self.equation);
        scene.title = self.title.into();
        for &(name, value) in self.parameters {
            scene.set(name, decimal(value));
        }
        scene.domain = Some(Domain::new(decimal(self.center), [self.span; 2]));
        scene.shape = self.shape;
        scene.projection.limit = self.limit;
        scene.projection.height = self.height;
        if let Some([azimuth, elevation]) = self.angles {
            (scene.camera.azimuth, scene.camera.elevation) = (azimuth, elevation);
        }
        scene.style.real_curve = self.real_curve != RealCurve::Hidden;
        // Just in front of the real axis, so that the whole line and the marks on it are kept.
        let cut = Cut { offset: 0.01, ..Cut::default() };
        scene.selection.cut = (self.real_curve == RealCurve::CutOpen).then_some(cut);
        scene
    }
}
