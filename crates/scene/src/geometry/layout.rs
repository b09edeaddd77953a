//! The sizes that the viewports and the lettering of a picture must agree on.
//!
//! Widths and type sizes are in points, which scale with the picture, so that a poster is an
//! enlargement of the window. `size` is always the whole picture's, in pixels.

use glam::Vec2;

use crate::scene::Scene;

/// More viewports than this are too small for numbered axes.
pub const MAX_VIEWPORTS_WITH_AXES: usize = 6;
/// The width that the legend takes with its lettering, in points.
const LEGEND_WIDTH: f32 = 160.0;
/// The height that the caption takes, in points.
const CAPTION_HEIGHT: f32 = 58.0;

/// The length of one point, in pixels.
pub fn pixels_per_point(size: Vec2) -> f32 {
    let proportional = (size.x / 900.0).min(size.y / 720.0);
    if is_lettered(size) { proportional.max(0.7) } else { proportional.max(0.4) }
}

/// Whether the picture is large enough for lettering to be read.
pub fn is_lettered(size: Vec2) -> bool {
    size.min_element() >= 280.0
}

/// Whether the picture has a legend.
pub fn shows_legend(scene: &Scene, size: Vec2) -> bool {
    scene.style.legend && !scene.style.bare && is_lettered(size)
}

/// The pixels that viewports leave free for the legend: on the right, or below in a tall picture.
pub fn legend_strip(scene: &Scene, size: Vec2) -> Vec2 {
    let side = if size.x >= size.y { Vec2::X } else { Vec2::Y };
    if shows_legend(scene, size) {
        side * LEGEND_WIDTH * pixels_per_point(size)
    } else {
        Vec2::ZERO
    }
}

/// The pixels that viewports leave free at the top for the caption.
pub fn caption_strip(scene: &Scene, size: Vec2) -> f32 {
    let is_shown = scene.style.caption && !scene.style.bare && is_lettered(size);
    if is_shown { (CAPTION_HEIGHT * pixels_per_point(size)).ceil() } else { 0.0 }
}

/// The top left corner and the size of what the legend and the caption leave for the viewports.
pub(super) fn room(scene: &Scene, size: Vec2) -> [Vec2; 2] {
    let corner = Vec2::new(0.0, caption_strip(scene, size));
    [corner, size - legend_strip(scene, size) - corner]
}
