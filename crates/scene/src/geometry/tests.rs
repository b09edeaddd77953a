//! Transforms, cameras and colours, checked against their formulas.

use std::f64::consts::{PI, TAU};

use glam::{DVec3, Vec2, Vec3};
use monodrome_math::algebra::GaussianRational;
use num_complex::Complex64;

use super::*;
use crate::scene::{Colours, Cut, Height, Scene, View};

/// The bounds of w = `function`(u) over the rectangle with corners ±(1 + i/2).
fn bounds_of(function: impl Fn(Complex64) -> Complex64) -> Bounds {
    let high = Complex64::new(1.0, 0.5);
    let u = |k: i32| Complex64::new(f64::from(k % 21 - 10) / 10.0, f64::from(k / 21 - 10) / 20.0);
    let w_samples = (0..21 * 21).map(|k| function(u(k) + 1e-3)).collect();
    Bounds { w_samples, ..Bounds::of_domain(-high, high, None) }
}

fn transform_of(bounds: &Bounds, edit: impl FnOnce(&mut Scene)) -> WorldTransform {
    let mut scene = Scene::new("y");
    edit(&mut scene);
    WorldTransform::new(&Chart::IDENTITY, bounds, &scene)
}

fn viewports(scene: &Scene, sheets: u32) -> Vec<Viewport> {
    let flat = WorldTransform::flat(&bounds_of(|u| u));
    Viewport::layout(&flat, scene, sheets, Vec2::new(800.0, 700.0))
}

#[test]
fn a_chart_keeps_differences_that_doubles_would_lose() {
    let chart =
        Chart { x_origin: GaussianRational::from(1), x_unit: 2f64.powi(-80), ..Chart::IDENTITY };
    let u = Complex64::new(0.75, -0.5);
    assert_eq!(chart.x(u).re, 1.0);
    assert_eq!(chart.u(&chart.exact_x(u)), u);
}

#[test]
fn a_local_polynomial_vanishes_on_its_fibre_and_knows_its_gradient() {
    // f = u³ − 3uw + w³
    let rows = [&[0.0, 0.0, 0.0, 1.0][..], &[0.0, -3.0], &[0.0], &[1.0]];
    let f = LocalPolynomial { rows: rows.map(|row| row.iter().map(Into::into).collect()).into() };
    let u = Complex64::new(0.3, 0.8);
    let fibre = f.fibre(u);
    assert!((fibre.iter().product::<Complex64>() + u.powi(3)).norm() < 1e-12);
    for w in fibre {
        let (value, [f_u, f_w]) = f.evaluate(u, w);
        assert!(value.norm() < 1e-12);
        assert!((f_u - 3.0 * (u * u - w)).norm() + (f_w - 3.0 * (w * w - u)).norm() < 1e-12);
    }
}

#[test]
fn each_height_is_an_increasing_affine_function_of_its_formula() {
    let formulas: [fn(Complex64) -> f64; 5] =
        [|y| y.re, |y| y.im, |y| y.norm(), |y| y.norm().ln(), |y| y.arg()];
    // The second curve stays so far from y = 0 that heights are measured from its centre.
    for centre in [Complex64::ZERO, Complex64::new(300.0, 400.0)] {
        let bounds = bounds_of(|u| centre + u);
        for (&height, formula) in Height::ALL.iter().zip(formulas) {
            let transform = transform_of(&bounds, |scene| scene.projection.height = height);
            assert_eq!(transform.is_far_from_zero(), centre != Complex64::ZERO);
            let [a, b, c] = [(0.1, 0.05), (-0.6, 0.4), (0.8, -0.3)].map(|(re, im)| {
                let u = Complex64::new(re, im);
                let position = transform.position(u, centre + u);
                assert!(position.truncate().abs_diff_eq([re, im].into(), 1e-12));
                (formula(centre + u), position.z)
            });
            let slopes = [b, c].map(|other| (other.1 - a.1) / (other.0 - a.0));
            assert!(slopes[0] > 0.0 && (slopes[0] / slopes[1] - 1.0).abs() < 1e-6, "{height}");
        }
    }
}

#[test]
fn normals_are_perpendicular_to_the_surface_in_every_projection() {
    let (bounds, u) = (bounds_of(|u| u * u), Complex64::new(0.5, 0.2));
    for &height in Height::ALL {
        for (turn, exchange) in [(0.0, 0.0), (40.0, 0.0), (70.0, 35.0), (0.0, 90.0)] {
            let transform = transform_of(&bounds, |Scene { projection, .. }| {
                (projection.height, projection.turn, projection.exchange) =
                    (height, turn, exchange);
            });
            let normal = transform.normal(u, u * u, Complex64::ONE, 2.0 * u);
            assert!(normal.is_normalized() && normal.z > 0.0);
            let at = |u: Complex64| transform.position(u, u * u);
            for step in [Complex64::ONE, Complex64::I].map(|direction| 1e-6 * direction) {
                let tangent = (at(u + step) - at(u - step)).normalize();
                assert!(normal.dot(tangent).abs() < 1e-6, "{height}, {turn}, {exchange}");
            }
        }
    }
}

#[test]
fn exchanging_by_a_right_angle_lays_y_flat() {
    let transform = transform_of(&bounds_of(|u| u * u), |scene| scene.projection.exchange = 90.0);
    let w = Complex64::new(0.3, 0.1);
    let [a, b] = [-0.5, 0.5].map(|u| transform.position(u.into(), w));
    assert!(a.truncate().abs_diff_eq(b.truncate(), 1e-12) && a.z < b.z);
}

#[test]
fn a_pole_is_cut_off_and_does_not_flatten_the_rest() {
    let transform = transform_of(&bounds_of(|u| 1.0 / u), |_| {});
    let at = |u: f64| transform.position(u.into(), (1.0 / u).into());
    assert!(!transform.shows(at(0.01)) && transform.shows(at(0.9)) && transform.shows(at(-0.9)));
    assert!(at(0.9).z - at(-0.9).z > 0.2 * f64::from(transform.half_size.z));
}

#[test]
fn a_cut_hides_one_side_and_clips_segments_at_its_plane() {
    let cut = Cut::new([2.0, 0.0, 0.0], 0.25);
    let transform = transform_of(&bounds_of(|u| u), |scene| scene.selection.cut = Some(cut));
    assert!(transform.shows(0.2 * DVec3::X) && !transform.shows(0.3 * DVec3::X));
    let [from, to] = transform.clip_segment([-3.0 * Vec3::X, Vec3::X]).unwrap();
    assert!((from.x + 1.0).abs() < 1e-4 && (to.x - 0.25).abs() < 1e-4);
    assert_eq!(transform.clip_segment([0.5 * Vec3::X, Vec3::X]), None);
}

#[test]
fn a_held_framing_puts_each_point_in_the_same_place_from_any_chart() {
    let framing = Framing { chart: Chart::IDENTITY, bounds: bounds_of(|u| u * u) };
    let (x_origin, y_origin) = (GaussianRational::from(3), GaussianRational::from(-2));
    let other = Chart { x_origin, x_unit: 4.0, y_origin, y_unit: 0.5 };
    let mut scene = Scene::new("y");
    (scene.projection.height, scene.projection.exchange) = (Height::LogAbs, 30.0);
    let (u, w) = (Complex64::new(-0.6, 0.1), Complex64::new(5.0, 0.7));
    let own = WorldTransform::new(&framing.chart, &framing.bounds, &scene);
    let held = framing.transform(&scene, &other).position(u, w);
    assert!(held.abs_diff_eq(own.position(other.x(u), other.y(w)), 1e-12));
}

#[test]
fn the_box_is_framed_from_every_direction() {
    let mut scene = Scene::new("y");
    let half_size = WorldTransform::flat(&bounds_of(|u| u)).half_size;
    for step in 0..19 * 12 {
        scene.camera.azimuth = (step / 19 * 30 + 5) as f32;
        scene.camera.elevation = (step % 19 * 10 - 90) as f32;
        let viewport = viewports(&scene, 1)[0];
        for corner in 0..8 {
            let signs = Vec3::from([1, 2, 4].map(|bit| if corner & bit == 0 { 1.0 } else { -1.0 }));
            assert!(viewport.contains(viewport.project(signs * half_size)), "{:?}", scene.camera);
        }
    }
}

#[test]
fn what_is_under_the_pointer_follows_a_pan_and_stays_in_a_zoom() {
    for view in [View::Perspective, View::Front, View::Sheets] {
        let mut scene = Scene::new("y");
        scene.camera.view = view;
        let before = viewports(&scene, 1)[0];
        let point = 0.4 * before.view_projection.right + 0.1 * before.view_projection.up;
        let (pixel, drag) = (before.project(point), Vec2::new(30.0, -20.0));
        before.zoom(&mut scene.camera, 3.0, pixel);
        let zoomed = viewports(&scene, 1)[0];
        assert!(zoomed.project(point).distance(pixel) < 0.1);
        zoomed.pan(&mut scene.camera, drag);
        assert!(viewports(&scene, 1)[0].project(point).distance(pixel + drag) < 0.1);
    }
}

#[test]
fn every_sheet_gets_a_viewport_of_its_own_inside_the_picture() {
    let mut scene = Scene::new("y");
    scene.camera.view = View::Sheets;
    for sheets in 1..=32 {
        let all = viewports(&scene, sheets);
        assert!(all.iter().map(|viewport| viewport.sheet).eq((1..=sheets).map(Some)));
        for viewport in &all {
            let last = viewport.corner + viewport.size - 0.5;
            assert!(viewport.corner.min_element() >= 0.0 && last.x < 800.0 && last.y < 700.0);
            assert_eq!(all.iter().filter(|other| other.contains(last)).count(), 1);
        }
    }
}

#[test]
fn colours_follow_the_phase_of_y_whatever_the_chart() {
    let bounds = bounds_of(|u| u);
    let phase = Palette::new(&Chart::IDENTITY, &bounds, &Colours::Phase).unwrap();
    for (angle, colour) in [(0.0, Vec3::X), (TAU / 3.0, Vec3::Y), (PI, Vec3::new(0.0, 1.0, 1.0))] {
        assert!(phase.colour(Complex64::from_polar(7.0, angle)).abs_diff_eq(colour, 1e-6));
    }
    let shifted = Chart { y_origin: GaussianRational::from(-3), y_unit: 0.25, ..Chart::IDENTITY };
    let w = Complex64::new(1.3, 0.9);
    for colours in Colours::ALL {
        let plain = Palette::new(&Chart::IDENTITY, &bounds, colours).unwrap();
        let colour = plain.in_chart(&shifted, &bounds).colour(w);
        assert!(colour.abs_diff_eq(plain.colour(shifted.y(w)), 1e-5), "{colours}");
        let next_contour = shifted.y(w) * CONTOUR_SPACING.exp();
        assert!(colour.abs_diff_eq(plain.colour(next_contour), 1e-5), "{colours}");
    }
}
