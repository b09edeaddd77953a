//! A mesh on a regular grid, for curves whose only critical point, if any, is x = 0.

use monodrome_base::{Progress, Result};
use num_complex::Complex64;

use crate::export::{Format, Input, Model, Options, PreparedExport, WebShaders};
use crate::geometry::{Bounds, Chart, HostMesh, LocalPolynomial};
use crate::scene::Scene;

/// Cells along each side. It is even, so that 0 is a vertex.
const CELLS: usize = 24;

/// A scene, and its curve meshed over the square from −1 − i to 1 + i, with u = x and w = y.
pub struct Grid {
    pub scene: Scene,
    mesh: HostMesh,
    chart: Chart,
    bounds: Bounds,
    polynomial: LocalPolynomial,
}

impl Grid {
    pub fn new(equation: &str) -> Self {
        let scene = Scene::new(equation);
        let analysis = scene.analyse(&Progress::new()).unwrap();
        let rows = analysis.curve.polynomial().rows().iter();
        let rows = rows.map(|row| row.iter().map(|c| c.to_complex()).collect()).collect();
        let (polynomial, sheets) = (LocalPolynomial { rows }, analysis.sheets());

        let coordinate = |k: usize| 2.0 * k as f64 / CELLS as f64 - 1.0;
        let point =
            |v: usize| Complex64::new(coordinate(v % (CELLS + 1)), coordinate(v / (CELLS + 1)));
        let base_points: Vec<_> = (0..(CELLS + 1).pow(2)).map(point).collect();
        let exact_roots = |&x| {
            let x = monodrome_math::algebra::GaussianRational::from_complex(x).unwrap();
            analysis.curve.roots(&x).unwrap().into_iter().map(|y| y.to_complex())
        };
        let roots: Vec<_> = base_points.iter().flat_map(exact_roots).collect();

        let mut triangles = Vec::new();
        for v in (0..CELLS * CELLS).map(|cell| cell + cell / CELLS) {
            for corners in [[v, v + 1, v + CELLS + 2], [v, v + CELLS + 2, v + CELLS + 1]] {
                // Each root over a corner other than 0 continues to the nearest over the rest.
                let start = corners.into_iter().find(|&v| point(v) != Complex64::ZERO).unwrap();
                for root in &roots[start * sheets..][..sheets] {
                    let distance = |k: &usize| (roots[*k] - root).norm();
                    let nearer = |a: &usize, b: &usize| distance(a).total_cmp(&distance(b));
                    let nearest = |v: usize| (v * sheets..(v + 1) * sheets).min_by(nearer);
                    triangles.push(corners.map(|v| nearest(v).unwrap() as u32));
                }
            }
        }
        let high = Complex64::new(1.0, 1.0);
        let bounds = Bounds { w_samples: roots.clone(), ..Bounds::of_domain(-high, high, None) };
        let points = roots.iter().enumerate().map(|(k, &w)| [base_points[k / sheets], w]).collect();
        let mesh = HostMesh {
            sheets,
            fibres: base_points.len(),
            points,
            triangles,
            components: Vec::new(),
        };
        Self { scene, mesh, chart: Chart::IDENTITY, bounds, polynomial }
    }

    pub fn export(&self, format: Format, options: &Options) -> Result<PreparedExport<'_>> {
        let Self { scene, mesh, chart, bounds, polynomial } = self;
        let web_shaders = WebShaders {
            shared: &["#include \"left_out.glsl\"\nfloat shared_part;"],
            vertex: &["float vertex_part;"],
            fragment: &["float fragment_part;"],
        };
        let input = Input {
            scene,
            mesh,
            cut: None,
            chart,
            bounds,
            polynomial,
            web_shaders,
            marks: &[],
            outline_of_text: |_| Vec::new(),
        };
        PreparedExport::new(input, format, options, &Progress::new())
    }

    pub fn model(&self, format: Format) -> Model {
        self.export(format, &Options::default()).unwrap().model().unwrap().clone()
    }

    pub fn bytes(&self, format: Format, options: &Options) -> Vec<u8> {
        let mut bytes = Vec::new();
        self.export(format, options).unwrap().write(&mut bytes).unwrap();
        bytes
    }
}

/// Little-endian `f32`s.
pub fn floats(bytes: &[u8]) -> Vec<f32> {
    bytes.as_chunks().0.iter().copied().map(f32::from_le_bytes).collect()
}

/// Little-endian `u32`s.
pub fn integers(bytes: &[u8]) -> Vec<u32> {
    bytes.as_chunks().0.iter().copied().map(u32::from_le_bytes).collect()
}
