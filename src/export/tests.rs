//! Properties of exported surfaces and solids.

use std::f64::consts::TAU;

use num_complex::Complex64;

use super::*;
use crate::algebra::Exact;

/// yⁿ = x over the square of side 2, in rings round the branch point.
fn radical(sheets: usize) -> (HostMesh, Chart) {
    const SPOKES: usize = 32;
    const RINGS: usize = 16;
    let mut mesh = HostMesh { sheets, sites: vec![Complex64::ZERO], ..HostMesh::default() };
    mesh.roots = vec![Complex64::ZERO; sheets];
    let n = sheets as f64;
    for (ring, spoke) in (1..=RINGS).flat_map(|ring| (0..SPOKES).map(move |spoke| (ring, spoke))) {
        let angle = TAU * spoke as f64 / SPOKES as f64;
        let r = (ring as f64 / RINGS as f64).powf(n) / angle.cos().abs().max(angle.sin().abs());
        mesh.sites.push(Complex64::from_polar(r, angle));
        let root = |k| Complex64::from_polar(r.powf(1.0 / n), (angle + TAU * k as f64) / n);
        mesh.roots.extend((0..sheets).map(root));
    }
    let at = |(ring, spoke): (usize, usize), k: usize| match ring {
        0 => 0,
        _ => {
            ((1 + (ring - 1) * SPOKES + spoke % SPOKES) * sheets + (k + spoke / SPOKES) % sheets)
                as u32
        }
    };
    for (r, s) in (0..RINGS).flat_map(|ring| (0..SPOKES).map(move |spoke| (ring, spoke))) {
        for corners in [[(r, s), (r + 1, s), (r + 1, s + 1)], [(r, s), (r + 1, s + 1), (r, s + 1)]]
        {
            mesh.triangles.extend((0..sheets).map(|k| corners.map(|corner| at(corner, k))));
        }
    }
    let mut rows = vec![vec![Complex64::ZERO; 2]; sheets + 1];
    (rows[0][1], rows[sheets][0]) = (-Complex64::ONE, Complex64::ONE);
    let chart = Chart {
        x_origin: Exact::ZERO,
        x_unit: 1.0,
        y_origin: Exact::ZERO,
        y_unit: 1.0,
        low: Complex64::new(-1.0, -1.0),
        high: Complex64::new(1.0, 1.0),
        reach: 1.0,
        samples: mesh.roots[mesh.roots.len() / 2..].to_vec(),
        rows,
    };
    (mesh, chart)
}

#[test]
fn the_same_scene_gives_the_same_bytes() {
    let (mesh, chart) = radical(2);
    let folder = tempfile::tempdir().unwrap();
    for format in Format::ALL {
        let path = folder.path().join("a").with_extension(format.extension());
        let [first, second] = [(); 2].map(|()| {
            let scene = Scene::new("y^2 - x");
            write(&path, &mesh, &chart, &scene, &Options::default(), &Progress::new()).unwrap();
            std::fs::read(&path).unwrap()
        });
        assert!(first.len() > 10_000 && first == second, "{format:?}");
    }
}
