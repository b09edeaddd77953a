//! Curves worth seeing, and the rule that turns a command's CURVE argument into a scene.

mod entries;
mod resolve;
#[cfg(test)]
mod tests;

pub use entries::ENTRIES;
pub use resolve::resolve;

use crate::scene::{Domain, Height, Number, Scene};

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

    parameters: &'static [(&'static str, f64)],
    /// The side of the square round 0 to show, where it should not just fit the critical points.
    span: Option<f64>,
    height: Height,
    /// The camera's azimuth and elevation.
    angles: Option<[f32; 2]>,
    real_curve: bool,
}

impl Entry {
    /// The scene that shows the curve at its best.
    pub fn scene(&self) -> Scene {
        let mut scene = Scene::new(self.equation);
        scene.title = self.title.into();
        for &(name, value) in self.parameters {
            scene.set(name, Number::rounded(value.into(), 1e-9));
        }
        scene.domain = self.span.map(|side| Domain::new(Number::default(), [side; 2]));
        scene.projection.height = self.height;
        if let Some([azimuth, elevation]) = self.angles {
            (scene.camera.azimuth, scene.camera.elevation) = (azimuth, elevation);
        }
        scene.style.real_curve = self.real_curve;
        scene
    }
}
