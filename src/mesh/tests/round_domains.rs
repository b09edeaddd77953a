//! Discs and annuli.

use super::checks::{MeshTopology, assert_continuous};
use super::{build, scene};
use crate::scene::Shape;

#[test]
fn a_round_domain_is_covered_once_by_each_sheet_and_keeps_the_genus() {
    // The branch points are at 0 and ±1: well inside, just inside, on the rim, and outside.
    for (shape, span, genus) in [
        (Shape::Disc, 4.0, 1),
        (Shape::Disc, 2.002, 1),
        (Shape::Disc, 2.0, 0),
        (Shape::Disc, 1.9, 0),
        (Shape::Annulus, 4.0, 1),
    ] {
        let mut scene = scene("y^2 = x^3 - x", "0", span);
        scene.shape = shape;
        let mesh = build(&scene);
        assert_eq!(MeshTopology::of_resolved(&mesh), MeshTopology::closed(1, genus), "{span}");
        assert_continuous(&mesh);

        let (host, hole) = (mesh.download().unwrap(), scene.hole_ratio().unwrap());
        let mut area = 0.0;
        for triangle in &host.triangles {
            let [a, b, c] =
                triangle.map(|v| mesh.chart.x(host.points[v as usize][0]) / (span / 2.0));
            assert!((hole - 1e-3..1.0 + 1e-6).contains(&a.norm()), "{shape:?} {span}: {a}");
            area += ((b - a).conj() * (c - a)).im / 2.0;
        }
        let sheets = area / (std::f64::consts::PI * (1.0 - hole * hole));
        assert!((sheets - 2.0).abs() < 5e-3, "{shape:?} {span}: {sheets}");
    }
}
