//! The real shaders on the real driver, judged by their pixels.

mod colours;
mod constants;
mod deferred;
mod figures;
mod output;
mod paper;
mod parts;
mod slices;

use std::sync::{LazyLock, Mutex, PoisonError};

use glam::{Vec2, Vec3};
use image::RgbaImage;
use num_complex::Complex64;

use super::*;
use crate::Progress;
use crate::gpu::Gpu;
use crate::mesh::{Mesh, Mesher};
use crate::scene::{Domain, Scene, View};

const SQRT: &str = "y^2 - x";
const FOLIUM: &str = "x^3 + y^3 - 3*x*y";

static PIPELINES: LazyLock<Pipelines> =
    LazyLock::new(|| Pipelines::new(&Gpu::for_tests()).unwrap());
static MESHER: LazyLock<Mutex<Mesher>> =
    LazyLock::new(|| Mesher::new(&Gpu::for_tests()).unwrap().into());

/// A scene with its mesh. Tests change the scene in ways that need no new one.
struct Fixture {
    scene: Scene,
    mesh: Mesh,
    annotations: Annotations,
    size: [u32; 2],
}

/// `equation` with nothing beside the surface, over the square of side `span`.
fn bare(equation: &str, span: f64, view: View) -> Scene {
    let mut scene = Scene::new(equation);
    scene.domain = Some(Domain::new(Default::default(), [span; 2]));
    scene.style.bare = true;
    scene.camera.view = view;
    scene
}

impl Fixture {
    fn new(scene: Scene, size: [u32; 2]) -> Self {
        Self::with(&mut MESHER.lock().unwrap_or_else(PoisonError::into_inner), scene, size)
    }

    fn with(mesher: &mut Mesher, scene: Scene, size: [u32; 2]) -> Self {
        let progress = Progress::new();
        let analysis = scene.analyse(&progress).unwrap();
        let mesh = mesher.build(&analysis, &scene, &progress).unwrap();
        let annotations = Annotations::new(&analysis, &mesh, &scene, &progress).unwrap();
        Self { scene, mesh, annotations, size }
    }

    fn frame(&self) -> Frame<'_> {
        Frame::new(&self.mesh, &self.scene, &self.annotations, self.size)
    }

    fn picture(&self) -> RgbaImage {
        draw(&self.frame())
    }

    /// Where the point (x, y) appears in the first viewport. The domain must be centred on 0.
    fn pixel(&self, x: Complex64, y: Complex64) -> Vec2 {
        let (frame, chart) = (self.frame(), &self.mesh.chart);
        let u = (x - chart.x(Complex64::ZERO)) / chart.x_unit;
        let w = (y - chart.y(Complex64::ZERO)) / chart.y_unit;
        frame.viewports()[0].project(frame.shown_transform().position(u, w).as_vec3())
    }

    /// The x at the middle of each pixel of a bare flat sheet, in reading order.
    fn xs(&self) -> impl Iterator<Item = Complex64> {
        let ([width, height], chart) = (self.size, &self.mesh.chart);
        let size = self.mesh.bounds.high - self.mesh.bounds.low;
        (0..width * height).map(move |k| {
            let across = (f64::from(k % width) + 0.5) / f64::from(width);
            let up = 1.0 - (f64::from(k / width) + 0.5) / f64::from(height);
            chart.x(self.mesh.bounds.low + Complex64::new(across * size.re, up * size.im))
        })
    }
}

fn renderer() -> Renderer {
    Renderer::new(&PIPELINES).unwrap()
}

fn draw(frame: &Frame) -> RgbaImage {
    renderer().pixels(frame, &Progress::new()).unwrap()
}

fn colour(pixel: &image::Rgba<u8>) -> Vec3 {
    Vec3::new(pixel[0].into(), pixel[1].into(), pixel[2].into()) / 255.0
}

fn colour_at(picture: &RgbaImage, pixel: Vec2) -> Vec3 {
    colour(picture.get_pixel(pixel.x as u32, pixel.y as u32))
}

/// The share of the pixels in which two pictures differ by more than `levels`.
fn share_differing(first: &RgbaImage, second: &RgbaImage, levels: u8) -> f64 {
    assert_eq!(first.dimensions(), second.dimensions());
    let pairs = first.pixels().zip(second.pixels());
    let differing = pairs.filter(|(a, b)| (0..4).any(|k| a[k].abs_diff(b[k]) > levels));
    differing.count() as f64 / f64::from(first.width() * first.height())
}
