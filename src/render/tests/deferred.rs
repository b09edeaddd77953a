//! Shading from the G-buffer gives the picture that shading each triangle would.

use monodrome_scene::geometry::CONTOUR_SPACING;

use super::*;
use crate::scene::{Colours, Height};

/// One sheet, which does not hide itself from above at any exchange.
const BENT_PLANE: &str = "y - x - x^2/12 - 3 - i";

/// A lit surface with nothing drawn on it or beside it.
fn lit(equation: &str, size: [u32; 2]) -> Fixture {
    let mut scene = bare(equation, 4.0, View::Perspective);
    let style = &mut scene.style;
    (style.bare, style.axes, style.marks, style.legend) = (false, false, false, false);
    // Translucent sheets, which these tests compare with, have neither.
    (style.shadows, style.outlines) = (false, false);
    scene.camera.elevation = 70.0;
    Fixture::new(scene, size)
}

/// Translucent sheets are shaded as they are rasterised, from their own u, w and derivatives.
fn share_unlike_forward_shading(fixture: &mut Fixture, multisampled: bool, levels: u8) -> f64 {
    let [forward, deferred] = [0.9999, 1.0].map(|opacity| {
        fixture.scene.style.opacity = opacity;
        draw(&Frame { multisampled, ..fixture.frame() })
    });
    share_differing(&forward, &deferred, levels)
}

#[test]
fn the_point_comes_back_from_the_g_buffer_in_every_projection() {
    let mut fixture = lit(BENT_PLANE, [240; 2]);
    let heights = Height::ALL.iter().map(|&height| (height, 0.0, 0.0));
    let rotations = [(Height::Re, 40.0, 30.0), (Height::Re, 0.0, 80.0), (Height::Abs, 0.0, 90.0)];
    for (height, turn, exchange) in heights.chain(rotations) {
        let projection = &mut fixture.scene.projection;
        (projection.height, projection.turn, projection.exchange) = (height, turn, exchange);
        let share = share_unlike_forward_shading(&mut fixture, true, 8);
        assert!(share < 0.01, "{share} for {:?}", fixture.scene.projection);
    }
}

#[test]
fn one_sample_and_the_wireframe_come_through_the_g_buffer() {
    let mut fixture = lit(BENT_PLANE, [400; 2]);
    for (multisampled, wireframe) in [(false, false), (false, true), (true, true)] {
        fixture.scene.style.wireframe = wireframe;
        let share = share_unlike_forward_shading(&mut fixture, multisampled, 8);
        assert!(share < 0.01, "{share} with {multisampled} and {wireframe}");
    }
}

#[test]
fn contours_keep_their_places_at_a_zoom_of_a_thousand() {
    let mut fixture = lit("y - x", [400; 2]);
    // Where a contour of the modulus crosses one of the phase.
    let y = Complex64::new(CONTOUR_SPACING, 2.0 * CONTOUR_SPACING).exp();
    let chart = &fixture.mesh.chart;
    let (u, w) = (y / chart.x_unit, (y - chart.y(Complex64::ZERO)) / chart.y_unit);
    let target = fixture.frame().transform.position(u, w).as_vec3();
    let camera = &mut fixture.scene.camera;
    (camera.target, camera.zoom, camera.elevation) = (target.into(), 1000.0, 35.0);
    let picture = fixture.picture();
    let brightness = || picture.pixels().map(|pixel| colour(pixel).max_element());
    let (darkest, brightest) = (brightness().fold(1.0, f32::min), brightness().fold(0.0, f32::max));
    assert!(darkest < 0.6 * brightest, "both contours are in view");
    // A contour's step is over 30 levels, so this allows it to move by half a pixel at the most.
    assert_eq!(share_unlike_forward_shading(&mut fixture, true, 16), 0.0);
}

#[test]
fn where_the_newton_step_fades_the_facets_light_the_surface() {
    let mut fixture = lit(BENT_PLANE, [240; 2]);
    let stepped = fixture.picture();
    // The mesh is then too far from the curve for any step.
    fixture.mesh.polynomial.rows[0][0] += 1e3;
    let share = share_differing(&stepped, &fixture.picture(), 16);
    assert!(share < 0.01, "{share}");
}

#[test]
fn the_line_in_which_sheets_cross_is_smoothed() {
    let mut scene = bare("y^2 - x^2", 4.0, View::Perspective);
    scene.style.colours = Colours::Phase;
    // The line is then steep in the picture, and meets a pixel's four samples one at a time.
    (scene.camera.azimuth, scene.camera.elevation) = (7.0, 70.0);
    let fixture = Fixture::new(scene, [300; 2]);
    let reference = draw(&Frame { supersampling: 4, ..fixture.frame() });
    // The planes cross over the imaginary axis, where their colours are opposite.
    let crossing = (20..180).map(|k| Complex64::I * (f64::from(k) / 100.0));
    let pixels = Vec::from_iter(crossing.map(|x| fixture.pixel(x, x)));
    let [aliased, smooth] = [false, true].map(|multisampled| {
        let picture = draw(&Frame { multisampled, ..fixture.frame() });
        let error = |&at: &Vec2| colour_at(&picture, at).distance(colour_at(&reference, at));
        pixels.iter().map(error).sum::<f32>() / pixels.len() as f32
    });
    assert!(aliased > 0.2 && smooth < 0.4 * aliased, "{smooth} against {aliased}");
}

#[test]
fn every_covered_sample_is_shaded_wherever_the_surface_is() {
    let mut fixture = Fixture::new(bare(FOLIUM, 6.0, View::Perspective), [200, 120]);
    let smaller = Fixture::new(bare(FOLIUM, 4.0, View::Perspective), [1; 2]).mesh.framing();
    for (view, exchange, zoom) in
        [(View::Perspective, 0.0, 0.6), (View::Perspective, 50.0, 0.6), (View::Multiview, 0.0, 0.5)]
    {
        let scene = &mut fixture.scene;
        (scene.camera.view, scene.projection.exchange, scene.camera.zoom) = (view, exchange, zoom);
        let held = smaller.transform(&fixture.scene, &fixture.mesh.chart);
        for transform in [fixture.frame().transform, held] {
            let frame = Frame { transform, transparent: true, ..fixture.frame() };
            let [shaded, grey] =
                [false, true].map(|one_colour| draw(&Frame { one_colour, ..frame.clone() }));
            assert!(grey.pixels().any(|pixel| pixel[3] == 255));
            let is_same = shaded.pixels().zip(grey.pixels()).all(|(a, b)| a[3] == b[3]);
            assert!(is_same, "in {view:?} at the exchange {exchange}");
        }
    }
}
