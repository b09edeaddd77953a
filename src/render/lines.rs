//! Lines and dots in the world, as the CPU collects them for a frame.

use egui::Color32;
use glam::Vec3;
use monodrome_scene::geometry::{Viewport, WorldTransform};

/// A straight line in the world, of constant width in the picture. With equal ends it is a dot.
#[derive(Clone, Copy, Debug)]
pub struct Segment {
    pub ends: [Vec3; 2],
    /// In points.
    pub width: f32,
    pub colour: Color32,
}

/// One viewport's lines.
#[derive(Debug, Default)]
pub struct Lines {
    /// Hidden by the surface.
    pub behind: Vec<Segment>,
    /// On the surface: drawn in order, and faintly where they are hidden.
    pub on_surface: Vec<Segment>,
}

/// A point of the surface: its position, and how its sheet is moved from there.
pub type Corner = (Vec3, Vec3);

/// The part of the line between two corners that lies on the surface as it is shown.
pub fn trimmed(
    transform: &WorldTransform,
    [(from, shift), (to, other)]: [Corner; 2],
) -> Option<[Vec3; 2]> {
    let jumps = transform.height_period().is_some_and(|p| f64::from(from.z - to.z).abs() > p / 2.0);
    let ends = transform.clip_segment([from, to]).filter(|_| !jumps && shift == other)?;
    Some(ends.map(|end| end + shift))
}

/// The line through `corners`, broken where one is `None`, as pieces of which few are shorter than two
/// pixels.
pub fn polyline(
    corners: impl Iterator<Item = Option<Corner>>,
    transform: &WorldTransform,
    viewport: &Viewport,
) -> Vec<[Vec3; 2]> {
    let shortest = 4.0 * viewport.view_projection.half_height / viewport.size.y;
    let (mut pieces, mut previous, mut corners) = (Vec::new(), None::<Corner>, corners.peekable());
    while let Some(next) = corners.next() {
        if let (Some(from), Some(to)) = (previous, next) {
            if from.0.distance(to.0) < shortest && from.1 == to.1 && corners.peek().is_some() {
                continue;
            }
            pieces.extend(trimmed(transform, [from, to]));
        }
        previous = next;
    }
    pieces
}
