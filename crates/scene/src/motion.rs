//! What moves in an animation. Every motion ends where it began, so that it loops without a jump.

use std::f64::consts::TAU;

use dashu_ratio::RBig;
use monodrome_base::{Error, Result};
use monodrome_math::algebra::GaussianRational;
use monodrome_math::equation::canonical;
use num_complex::Complex64;

use crate::scene::{Fit, Height, Number, Scene, View};

/// What changes from frame to frame.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub enum Motion {
    /// The camera goes once round the surface.
    #[default]
    Turntable,
    /// The y-plane turns once in four dimensions: Re y, Im y, −Re y, −Im y.
    Rotation,
    /// The x-plane and the y-plane rotate into each other, and on to where they were.
    Exchange,
    /// A parameter goes straight from one value to another, and back.
    Sweep {
        /// The parameter's name.
        parameter: String,
        /// Its value in the first frame.
        from: Number,
        /// Its value half-way through.
        to: Number,
    },
    /// A parameter goes once round a circle, anticlockwise from its value in the scene.
    Circuit {
        /// The parameter's name.
        parameter: String,
        /// The circle's centre.
        center: Number,
    },
}

impl Motion {
    /// The parameter that moves, if one does. Each frame then has a mesh of its own.
    #[doc(hidden)]
    pub fn parameter(&self) -> Option<String> {
        match self {
            Self::Sweep { parameter, .. } | Self::Circuit { parameter, .. } => {
                Some(canonical(parameter))
            }
            Self::Turntable | Self::Rotation | Self::Exchange => None,
        }
    }

    /// The parameter that moves and its value in `scene`, with the same digits in each of that many
    /// `frames`, and just enough to tell them apart.
    #[doc(hidden)]
    pub fn readout(&self, scene: &Scene, frames: u32) -> Option<(String, String)> {
        let name = self.parameter()?;
        let value = scene.parameters.get(&name)?.to_complex();
        let (length, is_real) = match self {
            Self::Sweep { from, to, .. } => (
                2.0 * (to.to_complex() - from.to_complex()).norm(),
                from.0.is_real() && to.0.is_real(),
            ),
            Self::Circuit { center, .. } => (TAU * (value - center.to_complex()).norm(), false),
            _ => return None,
        };
        let is_whole =
            scene.parse_equation().ok()?.parameters().iter().any(|it| it.name == name && it.whole);
        let places =
            if is_whole { 0.0 } else { (0.3 - (length / f64::from(frames)).log10()).ceil() };
        let part = |part: f64| {
            let text = match places > 9.0 || part.abs() > 1e9 {
                true => format!("{:.3e}", part.abs()),
                false => format!("{:.*}", places as usize, part.abs()),
            };
            (part < 0.0 && text.contains(|digit| ('1'..='9').contains(&digit)), text)
        };
        let [(is_left, re), (is_below, im)] = [value.re, value.im].map(part);
        let re = format!("{}{re}", if is_left { "-" } else { "" });
        Some((
            name,
            if is_real { re } else { format!("{re} {} {im}i", if is_below { '-' } else { '+' }) },
        ))
    }

    /// Refuses a motion that would move nothing. `scene` has a value for each of its parameters.
    #[doc(hidden)]
    pub fn check(&self, scene: &Scene) -> Result<()> {
        let (view, projection) = (scene.camera.view, &scene.projection);
        if let Some(name) = self.parameter().filter(|name| !scene.parameters.contains_key(name)) {
            let known: Vec<&str> = scene.parameters.keys().map(String::as_str).collect();
            let known = if known.is_empty() { "none".into() } else { known.join(", ") };
            return Err(Error::Input(format!(
                "the equation has no parameter {name}; it has {known}"
            )));
        }
        let is_modulus = matches!(projection.height, Height::Abs | Height::LogAbs);
        Err(Error::Input(match self {
            Self::Turntable if view != View::Perspective => {
                "a turntable needs the perspective view".into()
            }
            Self::Rotation | Self::Exchange if view == View::Sheets => {
                "flat sheets do not show a rotation in four dimensions; choose another view".into()
            }
            Self::Rotation if is_modulus && projection.exchange % 180.0 == 0.0 => {
                "turning y does not change |y|; choose the height re, im or arg".into()
            }
            Self::Sweep { parameter, from, to } if from == to => {
                format!("the sweep of {parameter} starts and ends at {from}")
            }
            Self::Circuit { parameter, center }
                if scene.parameters[&canonical(parameter)] == *center =>
            {
                format!("{parameter} is at the circle's centre, {center}; set it to another value")
            }
            _ => return Ok(()),
        }))
    }

    /// `scene` after `step` of the motion's `steps`, once [`Self::check`] has accepted it.
    #[doc(hidden)]
    pub fn at(&self, scene: &Scene, step: u32, steps: u32) -> Scene {
        let mut scene = scene.clone();
        let time = f64::from(step) / f64::from(steps);
        let advance = |angle: &mut f32, period: f64, least: f64| {
            *angle =
                ((f64::from(*angle) + period * time - least).rem_euclid(period) + least) as f32;
        };
        match self {
            Self::Turntable => {
                advance(&mut scene.camera.azimuth, 360.0, -180.0);
                if scene.camera.fit == Fit::Tight {
                    scene.camera.fit = Fit::Orbit;
                }
            }
            Self::Rotation => advance(&mut scene.projection.turn, 360.0, 0.0),
            Self::Exchange => {
                advance(&mut scene.projection.exchange, 180.0, 0.0);
                // Axes have numbers only at right angles, and would flash there.
                scene.style.axes = false;
            }
            Self::Sweep { parameter, from, to } => {
                let part = RBig::from(2 * step.min(steps - step)) / RBig::from(steps);
                scene.set(parameter, along(from, to, part.into()));
            }
            Self::Circuit { parameter, center } => {
                // Short decimals keep the exact algebra quick, and the frames' scenes readable.
                let turn = Number::rounded(Complex64::cis(TAU * time), 1e-6).0;
                let value = along(center, &scene.parameters[&canonical(parameter)], turn);
                scene.set(parameter, value);
            }
        }
        scene
    }
}

/// `from` + (`to` − `from`) · `part`, exactly.
fn along(from: &Number, to: &Number, part: GaussianRational) -> Number {
    Number(&from.0 + &(&(&to.0 - &from.0) * &part))
}

#[cfg(test)]
mod tests {
    use super::*;

    fn scene() -> Scene {
        let mut scene = Scene::new("y^2 = x - a");
        scene.set("a", 3.into());
        scene
    }

    fn values_of_a(motion: &Motion, steps: u32) -> Vec<String> {
        (0..=steps).map(|k| motion.at(&scene(), k, steps).parameters["a"].to_string()).collect()
    }

    #[test]
    fn a_parameter_takes_exact_values_and_returns_to_its_first() {
        let sweep = Motion::Sweep { parameter: "a".into(), from: 3.into(), to: 4.into() };
        assert_eq!(values_of_a(&sweep, 6), ["3", "10/3", "11/3", "4", "11/3", "10/3", "3"]);
        let circuit = Motion::Circuit { parameter: "a".into(), center: 1.into() };
        let corners = ["3", "1+2i", "-1", "1-2i", "3"];
        assert_eq!(
            values_of_a(&circuit, 4),
            corners.map(|a| a.parse::<Number>().unwrap().to_string())
        );
    }

    #[test]
    fn a_view_ends_where_it_began() {
        for motion in [Motion::Turntable, Motion::Rotation, Motion::Exchange] {
            let [first, middle, last] = [0, 5, 10].map(|step| motion.at(&scene(), step, 10));
            assert!(first == last && first != middle, "{motion:?}");
        }
    }

    #[test]
    fn a_motion_that_would_move_nothing_is_refused() {
        let mut scene = scene();
        scene.projection.height = Height::Abs;
        for (motion, cause) in [
            (Motion::Rotation, "does not change |y|"),
            (Motion::Circuit { parameter: "b".into(), center: 0.into() }, "no parameter b"),
            (Motion::Circuit { parameter: "a".into(), center: 3.into() }, "centre"),
        ] {
            assert!(motion.check(&scene).unwrap_err().to_string().contains(cause), "{cause}");
        }
    }
}
