//! What makes a picture a figure: its framing, its shadows and outlines, and the legend's place.

use super::*;
use crate::scene::{CutKind, Shape};

/// The corners of the box round the pixels that are not white, as shares of the picture.
fn ink_box(picture: &RgbaImage) -> [Vec2; 2] {
    let size = Vec2::new(picture.width() as f32, picture.height() as f32);
    let ink = picture.enumerate_pixels().filter(|(.., pixel)| colour(pixel) != Vec3::ONE);
    let places = ink.map(|(x, y, _)| Vec2::new(x as f32, y as f32) / size);
    places.fold([Vec2::ONE, Vec2::ZERO], |[low, high], at| [low.min(at), high.max(at)])
}

#[test]
fn a_new_scene_fills_its_frame_at_any_aspect_and_is_not_cut_off() {
    let mut fixture = Fixture::new(bare(FOLIUM, 5.0, View::Perspective), [0; 2]);
    for size in [[200, 200], [400, 100], [100, 400]] {
        fixture.size = size;
        let [low, high] = ink_box(&fixture.picture());
        assert!((high - low).max_element() > 0.85, "{size:?}: {low} to {high}");
        assert!(low.min_element() > 0.0 && high.max_element() < 0.99, "{size:?}: {low} to {high}");
    }
}

#[test]
fn shadows_darken_what_is_under_a_sheet_and_leave_bare_pixels_alone() {
    let mut scene = bare("y^2 = 1/16", 2.0, View::Perspective);
    (scene.style.outlines, scene.camera.elevation) = (false, 30.0);
    let mut fixture = Fixture::new(scene, [240, 240]);
    let with = fixture.picture();
    fixture.scene.style.shadows = false;
    assert_eq!(share_differing(&with, &fixture.picture(), 0), 0.0);

    let style = &mut fixture.scene.style;
    (style.bare, style.axes, style.legend) = (false, false, false);
    let plain = fixture.picture();
    fixture.scene.style.shadows = true;
    let shadowed = fixture.picture();
    let light = |y: f64| {
        let pixel = fixture.pixel(Complex64::new(-0.3, -0.5), y.into());
        colour_at(&shadowed, pixel).max_element() / colour_at(&plain, pixel).max_element()
    };
    assert!(light(-0.25) < 0.9 * light(0.25), "{} and {}", light(-0.25), light(0.25));
}

#[test]
fn sheets_that_only_seem_to_meet_get_a_line_and_a_smooth_sheet_gets_none() {
    let mut scene = bare(SQRT, 2.0, View::Top);
    let style = &mut scene.style;
    (style.bare, style.axes, style.legend, style.marks) = (false, false, false, false);
    style.shadows = false;
    let mut fixture = Fixture::new(scene, [240, 240]);
    (fixture.scene.camera.view, fixture.scene.camera.elevation) = (View::Perspective, 70.0);
    let outlined = fixture.picture();
    fixture.scene.style.outlines = false;
    let plain = fixture.picture();
    let changed_near = |x: f64| {
        let pixel = fixture.pixel(x.into(), Complex64::from(x).sqrt());
        let round = (0..81).map(|k| pixel + Vec2::new((k % 9) as f32, (k / 9) as f32) - 4.0);
        round.filter(|&at| colour_at(&outlined, at).distance(colour_at(&plain, at)) > 0.1).count()
    };
    // The sheets' real parts are equal over the negative axis.
    assert!(changed_near(-0.6) >= 4);
    assert_eq!(changed_near(0.6), 0);
}

#[test]
fn the_border_of_a_viewport_is_no_silhouette() {
    let mut scene = bare("y = x + 3", 2.0, View::Perspective);
    (scene.style.bare, scene.style.axes, scene.camera.zoom) = (false, false, 40.0);
    let mut fixture = Fixture::new(scene, [480, 360]);
    let (outlined, viewport) = (fixture.picture(), fixture.frame().viewports()[0]);
    fixture.scene.style.outlines = false;
    let plain = fixture.picture();
    let pixels = outlined.enumerate_pixels();
    let mut inside = pixels.filter(|&(x, y, _)| viewport.contains(Vec2::new(x as f32, y as f32)));
    assert!(
        inside.all(|(x, y, pixel)| colour(pixel) != Vec3::ONE && pixel == plain.get_pixel(x, y))
    );
}

#[test]
fn the_legend_stays_out_of_the_viewport_at_any_size() {
    let mut scene = bare(FOLIUM, 5.0, View::Perspective);
    let style = &mut scene.style;
    (style.bare, style.axes, style.marks, style.shadows) = (false, false, false, false);
    let mut fixture = Fixture::new(scene, [0; 2]);
    // Close up, the surface fills all the room that it has.
    fixture.scene.camera.zoom = 6.0;
    for size in [[480, 360], [360, 640], [900, 320]] {
        fixture.size = size;
        let (picture, viewport) = (fixture.picture(), fixture.frame().viewports()[0]);
        let pixels = picture.enumerate_pixels();
        let outside = pixels.filter(|&(x, y, _)| !viewport.contains(Vec2::new(x as f32, y as f32)));
        let (white, ink): (Vec<_>, Vec<_>) = outside.partition(|it| colour(it.2) == Vec3::ONE);
        assert!(ink.len() > 500 && white.len() > ink.len(), "{size:?}");
    }
}

#[test]
fn a_grey_figure_has_no_colour() {
    let mut scene = bare(SQRT, 2.0, View::Perspective);
    (scene.style.bare, scene.style.caption) = (false, true);
    (scene.shape, scene.cuts.kind) = (Shape::Disc, Some(CutKind::Rays));
    scene.style.set_grey(true);
    let picture = Fixture::new(scene, [480, 360]).picture();
    let colours = || picture.pixels().map(colour);
    assert!(colours().all(|it| it.max_element() - it.min_element() < 0.04));
    assert!(colours().filter(|it| it.x < 0.9).count() > 10_000);
}
