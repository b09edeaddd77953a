//! Each view's place in the picture, and the moves that a pointer makes of the camera.
//!
//! Positions in a picture are in pixels from its top left corner. Viewports never overlap, and
//! leave room for the legend and the caption.

use glam::{Vec2, Vec3};

use super::layout::{MAX_VIEWPORTS_WITH_AXES, is_lettered, pixels_per_point, room, shows_legend};
use super::{ViewProjection, WorldTransform};
use crate::scene::{Camera, Fit, Scene, View};

/// The least and the greatest zoom that a pointer can reach.
const ZOOM_RANGE: (f32, f32) = (0.05, 1000.0);

/// One view within a picture. Most pictures have one; the multiview and the sheets have several.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Viewport {
    /// The top left corner, in whole pixels.
    pub corner: Vec2,
    /// The width and height, in whole pixels.
    pub size: Vec2,
    /// The direction that it looks from.
    pub view: View,
    /// The one sheet that it shows, from 1.
    pub sheet: Option<u32>,
    /// Its camera.
    pub view_projection: ViewProjection,
    /// The part of the way from its centre to the point looked at that shrinks as the zoom grows past 1.
    pub fit_offset: Vec2,
}

impl Viewport {
    /// The viewports of a picture `size` pixels large. For [`View::Sheets`], `transform` must be flat.
    pub fn layout(transform: &WorldTransform, scene: &Scene, sheets: u32, size: Vec2) -> Vec<Self> {
        let (chosen, half) = (scene.selection.sheet, transform.framed_half_size);
        let views: Vec<_> = match scene.camera.view {
            View::Multiview => {
                [View::Left, View::Front, View::Right, View::Back].map(|v| (v, chosen)).to_vec()
            }
            View::Sheets if chosen.is_none() => {
                (1..=sheets).map(|k| (View::Sheets, Some(k))).collect()
            }
            view => vec![(view, chosen)],
        };
        let count = views.len();
        let viewport = |corner, size, (view, sheet), aspect, margin| {
            let view_projection =
                ViewProjection::new(transform, &scene.camera, view, aspect, margin);
            Self { corner, size, view, sheet, view_projection, fit_offset: Vec2::ZERO }
        };
        let shape = match scene.camera.view {
            View::Perspective => return vec![Self::perspective(transform, scene, size)],
            View::Sheets if scene.style.bare && count == 1 => {
                return vec![viewport(Vec2::ZERO, size, views[0], half.x / half.y, 1.0)];
            }
            View::Top | View::Sheets => half.truncate(),
            _ => Vec2::new(half.x.max(half.y), half.z),
        };

        let [start, room] = room(scene, size);
        let lettered = !scene.style.bare && is_lettered(size);
        let border = pixels_per_point(size)
            * match (lettered, scene.style.axes && count <= MAX_VIEWPORTS_WITH_AXES) {
                (true, true) => Vec2::new(132.0, 100.0),
                (true, false) => Vec2::new(16.0, 48.0),
                (false, _) => Vec2::splat(16.0),
            };
        let grid = |columns: usize| Vec2::new(columns as f32, count.div_ceil(columns) as f32);
        let scale =
            |grid: &Vec2| ((room / *grid - border).max(room / *grid / 3.0) / shape).min_element();
        let grid = (1..=count)
            .filter(|&columns| count != 4 || columns != 3)
            .map(grid)
            .max_by(|a, b| scale(a).total_cmp(&scale(b)))
            .unwrap_or(Vec2::ONE);
        // The odd factor keeps the first grid's vertices from falling exactly midway between the
        // rasteriser's subpixel positions, where each tile of a picture would round differently.
        let content = 0.998_731 * scale(&grid) * shape;
        let cell = if count == 1 { room } else { (content + border).min(room / grid) };
        let cell = cell.floor().max(Vec2::ONE);
        let first = start + ((room - cell * grid) / 2.0).floor().max(Vec2::ZERO);
        let columns = grid.x as usize;
        let place = |(k, view)| {
            let corner = first + cell * Vec2::new((k % columns) as f32, (k / columns) as f32);
            viewport(corner, cell, view, cell.x / cell.y, (cell / content).min_element())
        };
        views.into_iter().enumerate().map(place).collect()
    }

    /// The one viewport of a picture in perspective.
    fn perspective(transform: &WorldTransform, scene: &Scene, picture: Vec2) -> Self {
        let (view, sheet, style) = (View::Perspective, scene.selection.sheet, &scene.style);
        if scene.camera.fit == Fit::Sphere || transform.hull.is_empty() {
            let (corner, size) = (Vec2::ZERO, picture);
            let view_projection = ViewProjection::beside_legend(transform, scene, picture);
            return Self { corner, size, view, sheet, view_projection, fit_offset: Vec2::ZERO };
        }
        let [corner, size] = room(scene, picture).map(Vec2::floor);
        let margins = if style.shows_axes() && is_lettered(picture) {
            // Numbers on the right may reach under the legend.
            let is_beside_legend = shows_legend(scene, picture) && picture.x >= picture.y;
            let right = if is_beside_legend { 10.0 } else { 44.0 };
            [Vec2::new(64.0, 14.0), Vec2::new(right, 48.0)].map(|it| it * pixels_per_point(picture))
        } else {
            [(0.035 * size).max(Vec2::ONE); 2]
        };
        let (view_projection, fit_offset) =
            ViewProjection::fitted(transform, &scene.camera, size, margins);
        Self { corner, size, view, sheet, view_projection, fit_offset }
    }

    /// Whether `pixel` lies in it.
    pub fn contains(&self, pixel: Vec2) -> bool {
        pixel.cmpge(self.corner).all() && pixel.cmplt(self.corner + self.size).all()
    }

    /// Where `point` of world space appears in the picture.
    pub fn project(&self, point: Vec3) -> Vec2 {
        self.corner
            + (self.view_projection.matrix.project_point3(point).truncate() + 1.0) / 2.0 * self.size
    }

    /// Turns the surface with a drag of `by` pixels. A fixed view becomes the perspective one,
    /// starting from the same direction; flat sheets are moved instead.
    pub fn orbit(&self, camera: &mut Camera, by: Vec2) {
        if self.view == View::Sheets {
            return self.pan(camera, by);
        }
        if camera.view != View::Perspective {
            camera.view = View::Perspective;
            camera.azimuth =
                self.view_projection.right.y.atan2(self.view_projection.right.x).to_degrees();
            camera.elevation = self.view_projection.back.z.asin().to_degrees();
        }
        if camera.fit == Fit::Tight {
            camera.fitted_from.get_or_insert([camera.azimuth, camera.elevation]);
        }
        let degrees = by * 220.0 / self.size.min_element();
        camera.azimuth = (camera.azimuth - degrees.x + 180.0).rem_euclid(360.0) - 180.0;
        camera.elevation = (camera.elevation + degrees.y).clamp(-90.0, 90.0);
    }

    /// Moves the surface with a drag of `by` pixels.
    pub fn pan(&self, camera: &mut Camera, by: Vec2) {
        let by = by * 2.0 * self.view_projection.half_height / self.size.y;
        let target = Vec3::from(camera.target) - by.x * self.view_projection.right
            + by.y * self.view_projection.up;
        camera.target = target.clamp_length_max(20.0).into();
    }

    /// Magnifies by `factor`, keeping what is at `pixel` in its place.
    pub fn zoom(&self, camera: &mut Camera, factor: f32, pixel: Vec2) {
        let zoom = (camera.zoom * factor).clamp(ZOOM_RANGE.0, ZOOM_RANGE.1);
        let from_centre = pixel - self.project(camera.target.into());
        let drift = self.fit_offset * (camera.zoom.max(1.0).recip() - zoom.max(1.0).recip());
        self.pan(camera, (from_centre + drift) * (camera.zoom / zoom) - from_centre);
        camera.zoom = zoom;
    }
}
