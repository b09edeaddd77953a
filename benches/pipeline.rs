//! From text to a frame, step by step: `cargo bench`, or `cargo bench -- mesh` for one step.

use std::sync::LazyLock;

use divan::{Bencher, black_box};
use monodrome::scene::{Domain, Method, Number};
use monodrome::{Gpu, GpuOptions, Progress, Scene, workloads};

const CURVES: [&str; 5] =
    ["y^2 - x", "x^3 + y^3 - 3xy", "x^3 y + y^3 + x", "x^5 + y^5 - 1", "x^8 + y^8 - 1"];

static GPU: LazyLock<Gpu> = LazyLock::new(|| Gpu::new(&GpuOptions::default()).unwrap());

fn main() {
    divan::main();
}

/// The curve over the paper's domain, a square of side 10.
fn scene(equation: &str) -> Scene {
    let mut scene = Scene::new(equation);
    scene.domain = Some(Domain::new(Number::default(), [10.0; 2]));
    scene
}

#[divan::bench(args = [CURVES[1], "(x + y + 1)^16 - xy", "w = sqrt(z - 1) + sqrt(z + 1)"])]
fn parsing(equation: &str) {
    black_box(workloads::parse(black_box(equation)).unwrap());
}

#[divan::bench(args = CURVES)]
fn analysis(bencher: Bencher, equation: &str) {
    let (scene, progress) = (scene(equation), Progress::new());
    bencher.bench(|| scene.analyse(&progress).unwrap());
}

#[divan::bench(args = CURVES, max_time = 2)]
fn topology(bencher: Bencher, equation: &str) {
    let (scene, progress) = (scene(equation), Progress::new());
    bencher
        .with_inputs(|| scene.analyse(&progress).unwrap())
        .bench_refs(|analysis| analysis.topology(&progress).unwrap());
}

#[divan::bench(args = CURVES, max_time = 2)]
fn mesh_sharp(bencher: Bencher, equation: &str) {
    let mut build = workloads::meshing(&GPU, scene(equation)).unwrap();
    bencher.bench_local(|| build().unwrap());
}

/// The baseline: the paper's method, at its author's settings.
#[divan::bench(args = CURVES, max_time = 2)]
fn mesh_paper(bencher: Bencher, equation: &str) {
    let mut scene = scene(equation);
    scene.meshing.method = Method::Paper;
    (scene.meshing.grid, scene.meshing.depth) = (Some(20), Some(12));
    let mut build = workloads::meshing(&GPU, scene).unwrap();
    bencher.bench_local(|| build().unwrap());
}

#[divan::bench(args = [720, 1080, 2160], max_time = 2)]
fn frame(bencher: Bencher, height: u32) {
    let mut draw = workloads::drawing(&GPU, scene(CURVES[1]), [height * 16 / 9, height]).unwrap();
    bencher.bench_local(|| draw().unwrap());
}
