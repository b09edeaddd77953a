//! From three dimensions to two: the camera's matrices.
//!
//! Zooming narrows the view and leaves the eye where it is, so it never changes the perspective.

use glam::camera::rh::proj::vulkan;
use glam::camera::rh::view;
use glam::{DVec3, Mat4, Vec2, Vec3};

use super::WorldTransform;
use super::layout::{caption_strip, is_lettered, legend_strip, pixels_per_point};
use crate::scene::{Camera, Fit, Scene, View};

/// The eye's distance, in radii of the box.
const DISTANCE: f32 = 4.5;

/// A camera framed on the scene's box: its view and projection matrices in one, and its axes.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct ViewProjection {
    /// From world space to Vulkan's clip space, in which y points down and depth runs from 0 to 1.
    pub matrix: Mat4,
    /// The unit vector to the picture's right.
    pub right: Vec3,
    /// The unit vector to the picture's top.
    pub up: Vec3,
    /// The unit vector towards the viewer.
    pub back: Vec3,
    /// Half the picture's height at the point looked at, in world units.
    pub half_height: f32,
    /// The eye, in homogeneous coordinates: at infinity in an orthographic view.
    pub eye: glam::Vec4,
    /// The length in the world, at the point looked at, that a difference of 1 in depth stands for.
    pub depth_scale: f32,
}

impl ViewProjection {
    /// The camera for one of the single views. `aspect` is width over height, and `margin` the
    /// factor by which the frame is larger than what it holds.
    pub fn new(
        transform: &WorldTransform,
        camera: &Camera,
        view: View,
        aspect: f32,
        margin: f32,
    ) -> Self {
        let (azimuth, elevation) = match view {
            View::Perspective => (camera.azimuth, camera.elevation),
            View::Left => (-90.0, 0.0),
            View::Front | View::Multiview => (0.0, 0.0),
            View::Right => (90.0, 0.0),
            View::Back => (180.0, 0.0),
            View::Top | View::Sheets => (0.0, 90.0),
        };
        let [right, up, back] = camera_axes(azimuth, elevation);
        let (half, radius) = (transform.framed_half_size, transform.framed_half_size.length());
        let framed = match view {
            View::Perspective => Vec2::splat(radius),
            View::Top | View::Sheets => half.truncate(),
            _ => Vec2::new(half.x.max(half.y), half.z),
        };
        let half_height = margin * framed.y.max(framed.x / aspect) / camera.zoom;
        let target = Vec3::from(camera.target);
        let depth = 1.5 * radius + target.length();
        let distance = (DISTANCE * radius).max(1.25 * depth);
        let eye = target + distance * back;
        let (near, far) = (distance - depth, distance + depth);
        let (projection, viewer) = if view == View::Perspective {
            let angle = 2.0 * (half_height / distance).atan();
            (vulkan::perspective(angle, aspect, near, far), eye.extend(1.0))
        } else {
            let (x, y) = (half_height * aspect, half_height);
            (vulkan::orthographic(-x, x, -y, y, near, far), back.extend(0.0))
        };
        let matrix = projection * view::look_to_mat4(eye, -back, up);
        Self { matrix, right, up, back, half_height, eye: viewer, depth_scale: far - near }
    }

    /// The perspective camera that fits the transform's hull into a viewport of that `size`, less the
    /// `margins` at its top left and bottom right. With it comes the way from the viewport's centre to
    /// the point looked at, at zoom 1. All are in pixels.
    pub(super) fn fitted(
        transform: &WorldTransform,
        camera: &Camera,
        size: Vec2,
        margins: [Vec2; 2],
    ) -> (Self, Vec2) {
        let radius = transform.framed_half_size.length();
        let [low, high] = Self::extent_of_hull(transform, camera);
        let room = (size - margins[0] - margins[1]).max(size / 2.0);
        let pixels_per_unit = (room / (high - low)).min_element();
        let margin = size.min_element() / (2.0 * pixels_per_unit * radius);
        let mut fitted = Self::new(transform, camera, View::Perspective, size.x / size.y, margin);
        let middle = (size - room) * margins[0] / (margins[0] + margins[1]) + (room - size) / 2.0;
        let offset = middle - pixels_per_unit * (low + high) / 2.0;
        // Close up, the point looked at belongs in the middle.
        fitted.shift(2.0 * offset / camera.zoom.max(1.0) / size);
        (fitted, offset)
    }

    /// The top left and bottom right corners of what a fitted camera frames, in world units from the point
    /// looked at.
    pub(crate) fn extent_of_hull(transform: &WorldTransform, camera: &Camera) -> [Vec2; 2] {
        let radius = transform.framed_half_size.length();
        let mut directions = vec![[camera.azimuth, camera.elevation]];
        match camera.fit {
            Fit::Orbit => {
                directions = (0..72u8).map(|k| [5.0 * f32::from(k), camera.elevation]).collect()
            }
            _ => directions.extend(camera.fitted_from),
        }
        let (mut low, mut high) = (Vec2::splat(-1e-3), Vec2::splat(1e-3));
        for [azimuth, elevation] in directions {
            let [right, up, back] = camera_axes(azimuth, elevation);
            for point in &transform.hull {
                let nearness = point.dot(back) / (DISTANCE * radius);
                let seen = Vec2::new(point.dot(right), -point.dot(up)) / (1.0 - nearness).max(0.1);
                (low, high) = (low.min(seen), high.max(seen));
            }
        }
        [low, high]
    }

    /// Moves the picture `by` that much in clip space.
    fn shift(&mut self, by: Vec2) {
        self.matrix = Mat4::from_translation(by.extend(0.0)) * self.matrix;
    }

    /// The perspective camera that frames the sphere round the box, in a whole picture with room for
    /// the numbers and the legend.
    pub(super) fn beside_legend(transform: &WorldTransform, scene: &Scene, size: Vec2) -> Self {
        /// The box's half-width, as a share of the square that frames it.
        const HALF: f32 = 0.48;
        if scene.style.bare || !is_lettered(size) {
            return Self::new(transform, &scene.camera, View::Perspective, size.x / size.y, 1.03);
        }
        let (left, right) =
            (56.0 * pixels_per_point(size), size.x - 0.85 * legend_strip(scene, size).x);
        let top = caption_strip(scene, size);
        let side = (size.y - top).min((right - left) / (2.0 * HALF));
        let margin = 1.03 * size.min_element() / side;
        let mut camera =
            Self::new(transform, &scene.camera, View::Perspective, size.x / size.y, margin);
        let across = (size.x / 2.0).max(left + HALF * side).min(right - HALF * side);
        // The nearest corner looks largest.
        let down = (size.y + top) / 2.0 - 0.08 * side * camera.back.z.clamp(-0.5, 0.5);
        camera.shift(2.0 * Vec2::new(across, down) / size - 1.0);
        camera
    }

    /// The direction of the main light: over the viewer's left shoulder.
    pub fn light(&self) -> Vec3 {
        (0.62 * self.back + 0.7 * self.up - 0.35 * self.right).normalize()
    }
}

/// The unit vectors to the right, upwards and towards a viewer in that direction.
fn camera_axes(azimuth: f32, elevation: f32) -> [Vec3; 3] {
    let ((sin, cos), (rise, run)) = (sin_cos_degrees(azimuth), sin_cos_degrees(elevation));
    let right = DVec3::new(cos, sin, 0.0).as_vec3();
    let back = DVec3::new(sin * run, -cos * run, rise).as_vec3();
    [right, back.cross(right), back]
}

/// Sine and cosine, exact at right angles, so that a sheet seen edge-on is not tilted by rounding.
pub fn sin_cos_degrees(degrees: f32) -> (f64, f64) {
    let (sin, cos) = f64::from(degrees).to_radians().sin_cos();
    let snap = |value: f64| if value.abs() < 1e-12 { 0.0 } else { value };
    (snap(sin), snap(cos))
}
