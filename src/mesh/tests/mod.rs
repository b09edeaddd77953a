//! The mesher on a real driver, judged by mathematics that shares no code with the shaders.

mod checks;
mod cooperative;
mod pipeline;
mod precision;
mod refinement;
mod round_domains;
mod sheets;
mod topology;

use std::sync::{LazyLock, Mutex, PoisonError};

use super::tuning::Tuning;
use super::{Mesh, Mesher};
use crate::gpu::Gpu;
use crate::gpu::prelude::*;
use crate::scene::Domain;
use crate::{Progress, Result, Scene};

fn scene(equation: &str, center: &str, span: f64) -> Scene {
    let mut scene = Scene::new(equation);
    scene.domain = Some(Domain::new(center.parse().unwrap(), [span; 2]));
    scene
}

fn build_with(mesher: &mut Mesher, scene: &Scene) -> Result<Mesh> {
    mesher.build(&scene.analyse(&Progress::new())?, scene, &Progress::new())
}

/// Runs `work` on the mesher that tests share, so that each pipeline is compiled once.
fn with_mesher<R>(work: impl FnOnce(&mut Mesher) -> R) -> R {
    static MESHER: LazyLock<Mutex<Mesher>> =
        LazyLock::new(|| Mutex::new(Mesher::new(&Gpu::for_tests()).unwrap()));
    let mut mesher = MESHER.lock().unwrap_or_else(PoisonError::into_inner);
    mesher.overrides = Default::default();
    mesher.kernel_cache.tuning = Tuning::of_device(mesher.gpu.limits());
    work(&mut mesher)
}

fn build(scene: &Scene) -> Mesh {
    with_mesher(|mesher| build_with(mesher, scene)).unwrap()
}

/// A curve of that total degree with every term, and small Gaussian integers for coefficients.
fn random_curve(random: &mut fastrand::Rng, degree: u32) -> String {
    let powers = (0..=degree).flat_map(|k| (0..=degree - k).map(move |l| (k, l)));
    let term = |(k, l)| {
        let (re, im) = (random.i32(1..6) * [1, -1][random.usize(..2)], random.i32(-2..3));
        format!("({re} + ({im})*i) * y^{k} * x^{l}")
    };
    powers.map(term).collect::<Vec<_>>().join(" + ")
}
