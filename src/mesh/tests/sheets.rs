//! Branch cuts: what the labels on their banks say, against the certified monodromy.

use monodrome_math::curve::Report;
use monodrome_scene::sheets::CutSurface;
use num_complex::Complex64;
use serde_json::Value;

use super::{build, build_with, scene, with_mesher};
use crate::Progress;
use crate::scene::{CutKind, Number, Path, Scene};

/// Four sheets, paired in different ways at three branch points.
const TWO_ROOTS: &str = "y = sqrt(x - 1 - i/2) + sqrt((x + 1)(x + i))";
/// Three sheets, whose monodromy does not commute.
const CUBIC: &str = "y^3 - 3y = 2x";

fn line(corners: &[(f64, f64)]) -> Path {
    let points = corners.iter().map(|&(re, im)| Complex64::new(re, im)).collect();
    Path::new(Number::default(), points, false)
}

fn list(value: &Value) -> &[Value] {
    value.as_array().unwrap()
}

fn index(value: &Value) -> usize {
    value.as_u64().unwrap() as usize
}

/// The corners of the loop of one of the critical `points` of `info`, walked as `docs/topology.md` says.
fn loop_round(point: &Value, points: &[Value]) -> Vec<Complex64> {
    let corners = list(&point["loop"]["corners"]);
    let (mut way, mut from) = (vec![&corners[0]], &point["loop"]["from"]);
    while !from.is_null() {
        let parent = &points[index(&from["point"]) - 1]["loop"];
        way.extend(list(&parent["corners"])[..index(&from["corner"])].iter().rev());
        from = &parent["from"];
    }
    let all = way.iter().rev().copied().chain(&corners[1..]).chain(way.iter().copied());
    all.map(|x| x.as_str().unwrap().parse::<Number>().unwrap().to_complex()).collect()
}

/// The sheet on which a path ends that starts on `sheet`, going by the banks' labels alone.
fn follow(surface: &CutSurface, path: &[Complex64], mut sheet: u8) -> u8 {
    let cross = |a: Complex64, b: Complex64| (a.conj() * b).im;
    for step in path.windows(2) {
        let (from, along) = (step[0], step[1] - step[0]);
        let mut crossings = Vec::new();
        for bank in &surface.banks {
            for side in bank.points.windows(2) {
                let [a, b] = [side[0], side[1]].map(|point| surface.points[point as usize][0]);
                // A bank's sheet is on its left, so the path leaves that sheet towards the right.
                if cross(along, a - from) < 0.0 && cross(along, b - from) >= 0.0 {
                    let time = cross(a - from, b - a) / cross(along, b - a);
                    crossings.extend((0.0..1.0).contains(&time).then_some((time, bank)));
                }
            }
        }
        crossings.sort_by(|a, b| a.0.total_cmp(&b.0));
        // The banks of all sheets along one cut are crossed at once, though each sheet has its own polygon for it.
        for together in crossings.chunk_by(|a, b| (b.0 - a.0) * along.norm() < 5e-3) {
            let own = together.iter().find(|(_, bank)| bank.sheet == sheet);
            sheet = own.map_or(sheet, |(_, bank)| bank.glued_to);
        }
    }
    sheet
}

/// Returns the sheet of each root over the base point.
fn assert_labels_give_the_monodromy(scene: &Scene, name: &str) -> Vec<u8> {
    let (mesh, analysis) = (build(scene), scene.analyse(&Progress::new()).unwrap());
    let report = Report::new(&analysis.curve, analysis.caption(), &[], &Progress::new()).unwrap();
    let info = serde_json::to_value(report).unwrap();
    let (surface, chart) = (mesh.cut_surface().unwrap(), &mesh.chart);
    // Moved a little, so that no corner is on a cut.
    let local =
        |x: Complex64| (x + Complex64::new(1.3e-3, 2.1e-2) - chart.x(0.0.into())) / chart.x_unit;
    let complex =
        |pair: &Value| Complex64::new(pair[0].as_f64().unwrap(), pair[1].as_f64().unwrap());
    let base = local(complex(&info["base_point"]["x"]));
    let sheet_of =
        |y| surface.sheet_at(base, (complex(y) - chart.y(0.0.into())) / chart.y_unit).unwrap();
    let sheets = Vec::from_iter(list(&info["base_point"]["y"]).iter().map(sheet_of));
    let points = list(&info["critical_points"]);
    assert!(points.len() > 1);
    for point in points {
        let path = Vec::from_iter(loop_round(point, points).into_iter().map(local));
        for (&start, end) in sheets.iter().zip(list(&point["permutation"])) {
            assert_eq!(follow(surface, &path, start), sheets[index(end) - 1], "{name}: {point}");
        }
    }
    sheets
}

#[test]
fn a_loop_across_each_kind_of_cut_meets_the_labels_that_the_monodromy_gives() {
    let bent = [line(&[(-1.0, 0.0), (-1.2, 1.4), (0.3, 9.0)]), line(&[(1.0, 0.0), (-9.0, 7.0)])];
    for (equation, kind, angle) in [
        (TWO_ROOTS, CutKind::Principal, 0.0),
        (TWO_ROOTS, CutKind::Rays, 60.0),
        (TWO_ROOTS, CutKind::Tree, 0.0),
        (CUBIC, CutKind::Rays, 180.0),
        (CUBIC, CutKind::Rays, 270.0),
        (CUBIC, CutKind::Tree, 0.0),
        (CUBIC, CutKind::Lines, 0.0),
        (CUBIC, CutKind::Sorted, 0.0),
    ] {
        let mut scene = scene(equation, "0", 8.0);
        (scene.cuts.kind, scene.cuts.angle, scene.cuts.lines) = (Some(kind), angle, bent.to_vec());
        let name = format!("{equation}, {kind:?} {angle}");
        let sheets = assert_labels_give_the_monodromy(&scene, &name);
        if !matches!(kind, CutKind::Principal | CutKind::Sorted) {
            assert!(sheets.iter().copied().eq(0..sheets.len() as u8), "{name}: {sheets:?}");
        }
    }
}

#[test]
fn the_first_principal_sheet_is_the_formula_with_principal_roots() {
    let mut scene = scene(TWO_ROOTS, "0", 6.0);
    scene.cuts.kind = Some(CutKind::Principal);
    let (mesh, mut random) = (build(&scene), fastrand::Rng::with_seed(5));
    let (surface, chart, i) = (mesh.cut_surface().unwrap(), &mesh.chart, Complex64::I);
    for _ in 0..200 {
        let u = mesh.bounds.point_at(random.f64(), random.f64());
        let x = chart.x(u);
        let y = (x - 1.0 - i / 2.0).sqrt() + ((x + 1.0) * (x + i)).sqrt();
        assert_eq!(surface.sheet_at(u, (y - chart.y(0.0.into())) / chart.y_unit), Some(0), "{x}");
    }
}

#[test]
fn lines_that_do_not_separate_the_sheets_are_refused_with_the_branch_point_that_is_left() {
    let mut scene = scene(CUBIC, "0", 6.0);
    (scene.cuts.kind, scene.cuts.lines) =
        (Some(CutKind::Lines), vec![line(&[(1.0, 0.0), (9.0, 0.0)])]);
    let error = with_mesher(|mesher| build_with(mesher, &scene)).err().unwrap().to_string();
    assert!(error.contains("branch point") && error.contains("x = -1"), "{error}");
}
