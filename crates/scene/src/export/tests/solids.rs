//! Solids, as a slicer would read them from an STL file.

use std::collections::HashMap;

use glam::{DVec3, Vec3};

use super::grid::{Grid, floats, integers};
use crate::export::{Format, Options};
use crate::scene::{Cut, Height};

fn facets(grid: &Grid, options: &Options) -> Vec<[Vec3; 3]> {
    let bytes = grid.bytes(Format::Stl, options);
    assert_eq!(bytes.len(), 84 + 50 * integers(&bytes[80..84])[0] as usize);
    let corners = |facet: &[u8]| [12, 24, 36].map(|at| Vec3::from_slice(&floats(&facet[at..])));
    bytes[84..].chunks(50).map(corners).collect()
}

/// Whether every edge is run exactly once in each direction.
fn is_watertight(facets: &[[Vec3; 3]]) -> bool {
    let mut runs = HashMap::new();
    for [a, b, c] in facets.iter().map(|facet| facet.map(|v| v.to_array().map(f32::to_bits))) {
        [(a, b), (b, c), (c, a)].into_iter().for_each(|edge| *runs.entry(edge).or_insert(0) += 1);
    }
    runs.keys().all(|&(a, b)| runs.get(&(b, a)) == Some(&1))
}

#[test]
fn a_plane_becomes_a_slab_of_the_size_and_thickness_asked_for() {
    let options = Options { size_mm: 60.0, wall_mm: 3.0, ..Options::default() };
    let facets = facets(&Grid::new("y = 1"), &options);
    let far_corner = facets.as_flattened().iter().copied().fold(Vec3::ZERO, Vec3::max);
    assert!(far_corner.abs_diff_eq(Vec3::new(60.0, 60.0, 3.0), 0.01), "{far_corner}");
    let cone = |[a, b, c]: [DVec3; 3]| a.dot(b.cross(c)) / 6.0;
    let volume: f64 = facets.iter().map(|facet| cone(facet.map(Vec3::as_dvec3))).sum();
    assert!((volume / (60.0 * 60.0 * 3.0) - 1.0).abs() < 1e-3, "{volume}");
}

#[test]
fn a_solid_is_watertight_at_every_height_and_through_every_cut() {
    let mut grid = Grid::new("y^2 = x");
    for &height in Height::ALL {
        grid.scene.projection.height = height;
        for (sheet, cut) in [(None, None), (Some(1), None), (None, Some(Cut::default()))] {
            (grid.scene.selection.sheet, grid.scene.selection.cut) = (sheet, cut);
            let facets = facets(&grid, &Options::default());
            assert!(is_watertight(&facets), "{height}, {sheet:?}, {cut:?}");
        }
    }
}

/// How many times the facets wind round `point`, by their solid angles (Van Oosterom and Strackee).
fn winding_number(facets: &[[Vec3; 3]], point: Vec3) -> f64 {
    let solid_angle = |facet: &[Vec3; 3]| {
        let [a, b, c] = facet.map(|corner| (corner - point).as_dvec3().normalize());
        2.0 * a.dot(b.cross(c)).atan2(1.0 + a.dot(b) + b.dot(c) + c.dot(a))
    };
    facets.iter().map(solid_angle).sum::<f64>() / (2.0 * std::f64::consts::TAU)
}

#[test]
fn the_wall_has_no_notch_at_a_branch_point() {
    for equation in ["y^2 = x", "y^4 = x"] {
        let facets = facets(&Grid::new(equation), &Options::default());
        // By symmetry the branch point is in the middle. Half a wall is 1 mm.
        let middle = facets.as_flattened().iter().copied().fold(Vec3::ZERO, Vec3::max) / 2.0;
        for (k, height) in (0..12u8).flat_map(|k| [0.02, 0.3, -1.0].map(|height| (k, height))) {
            let offset = (0.7 * glam::Vec2::from_angle(std::f32::consts::FRAC_PI_6 * f32::from(k)))
                .extend(height);
            assert!(winding_number(&facets, middle + offset) > 0.5, "{equation} at {offset}");
        }
    }
}

#[test]
fn simplifying_meets_the_limit_of_faces_and_opens_no_hole() {
    let grid = Grid::new("y^2 = x");
    let max_faces = facets(&grid, &Options::default()).len() * 3 / 4;
    let fewer = facets(&grid, &Options { max_faces, ..Options::default() });
    assert!(fewer.len() < max_faces && is_watertight(&fewer));
}

#[test]
fn loose_pieces_are_warned_of_and_crossing_sheets_are_not() {
    let warnings = |equation| {
        Grid::new(equation).export(Format::Stl, &Options::default()).unwrap().summary().warnings
    };
    assert!(warnings("y^2 = 1")[0].contains("2 loose pieces"));
    // The two planes share no vertex, but cross over Re x = 0.
    assert_eq!(warnings("(y - x)(y + x - 3i)"), [""; 0]);
}

#[test]
fn options_out_of_range_are_refused() {
    let (grid, usual) = (Grid::new("y = x"), Options::default());
    for (format, options) in [
        (Format::Html, Options { solid: true, ..usual }),
        (Format::Stl, Options { size_mm: f64::NAN, ..usual }),
        (Format::Stl, Options { wall_mm: 26.0, ..usual }),
        (Format::Stl, Options { max_faces: 999, ..usual }),
    ] {
        let error = grid.export(format, &options).err().unwrap();
        assert_eq!(error.exit_status(), 2, "{options:?}");
    }
}
