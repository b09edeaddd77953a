//! The shadow maps: the surface's depth from many directions round each viewport's camera.
//!
//! They cover the whole scene, so every tile of a picture shares them. They are drawn again only when
//! the surface or a camera's direction has changed.

use std::f32::consts::{PI, TAU};

use glam::{Mat3, Mat4, UVec2, Vec2, Vec3};
use monodrome_scene::geometry::{Viewport, WorldTransform};

use super::draw_kind::DrawKind;
use super::frame::Frame;
use super::pipelines::Pipelines;
use super::uniforms::shadow_radius;
use crate::Result;
use crate::gpu::prelude::*;
use crate::gpu::{Framebuffer, Image};
use crate::shaders::render::{
    AMBIENT_MAPS, AMBIENT_SPREAD, GOLDEN_ANGLE, LIGHT_RIGHT, LIGHT_SPREAD, LIGHT_UP,
    SHADOW_MAP_SIDE, SHADOW_MAPS, SHADOW_MAPS_PER_ROW,
};

/// All that decides what the maps hold.
#[derive(PartialEq)]
struct Content {
    mesh: u64,
    transform: WorldTransform,
    /// Each viewport's directions to the right and towards the viewer, and its sheet.
    cameras: Vec<(Vec3, Vec3, Option<u32>)>,
    component: Option<u32>,
}

/// The images of the maps. All frames in flight share them.
#[derive(Default)]
pub struct ShadowMaps {
    /// The depths as they are drawn, and as shading reads them.
    targets: Option<[Framebuffer; 2]>,
    content: Option<Content>,
}

impl ShadowMaps {
    /// The image that shading reads, and the two targets if the frame must draw the maps first.
    pub fn update(
        &mut self,
        pipelines: &Pipelines,
        frame: &Frame,
        transform: &WorldTransform,
        viewports: &[Viewport],
    ) -> Result<(Image, Option<[Framebuffer; 2]>)> {
        let size = image_size(viewports.len()).to_array();
        let target = |kind| pipelines.gpu().create_framebuffer(pipelines.pass(kind, false), size);
        let targets = match self.targets.take().filter(|[depths, _]| depths.image(0).size() == size)
        {
            Some(targets) => targets,
            None => {
                self.content = None;
                [target(DrawKind::Occluder)?, target(DrawKind::GatherShadows)?]
            }
        };
        let camera = |it: &Viewport| (it.view_projection.right, it.view_projection.back, it.sheet);
        let content = Some(Content {
            mesh: frame.base.id,
            transform: transform.clone(),
            cameras: viewports.iter().map(camera).collect(),
            component: frame.scene.selection.component,
        });
        let is_stale = self.content != content;
        self.content = content;
        let targets = self.targets.insert(targets);
        Ok((targets[1].image(0).clone(), is_stale.then(|| targets.clone())))
    }
}

/// The size in texels of the maps of that many viewports.
pub fn image_size(viewports: usize) -> UVec2 {
    let rows = viewports as i32 * SHADOW_MAPS / SHADOW_MAPS_PER_ROW;
    UVec2::new(SHADOW_MAPS_PER_ROW as u32, rows as u32) * SHADOW_MAP_SIDE as u32
}

/// For each map of the viewport of that `index`, its top left texel and the matrix from the world to the
/// clip space of an image of `size` texels.
pub fn maps_of(
    index: usize,
    viewport: &Viewport,
    transform: &WorldTransform,
    size: UVec2,
) -> impl Iterator<Item = (Vec2, Mat4)> {
    let camera = &viewport.view_projection;
    let to_camera = Mat3::from_cols(camera.right, camera.up, camera.back).transpose()
        / shadow_radius(transform);
    let side = SHADOW_MAP_SIDE as f32;
    (0..SHADOW_MAPS).map(move |k| {
        let row = (index as i32 * SHADOW_MAPS + k) / SHADOW_MAPS_PER_ROW;
        let corner = side * Vec2::new((k % SHADOW_MAPS_PER_ROW) as f32, row as f32);
        let middle = (2.0 * corner + side) / size.as_vec2() - 1.0;
        let to_clip = Mat4::from_translation(middle.extend(0.5))
            * Mat4::from_scale((side / size.as_vec2()).extend(-0.5));
        (corner, to_clip * Mat4::from_mat3(map_axes(k) * to_camera))
    })
}

/// `shadow_map_axes` of `shadow_maps.glsl`.
fn map_axes(k: i32) -> Mat3 {
    let direction = Vec2::from_angle((GOLDEN_ANGLE * k as f32).rem_euclid(TAU) - PI);
    let spot = if k < AMBIENT_MAPS {
        AMBIENT_SPREAD * ((k as f32 + 0.8) / AMBIENT_MAPS as f32).sqrt() * direction
    } else {
        let share = ((k - AMBIENT_MAPS) as f32 + 0.5) / (SHADOW_MAPS - AMBIENT_MAPS) as f32;
        Vec2::new(LIGHT_RIGHT, LIGHT_UP) + LIGHT_SPREAD * share.sqrt() * direction
    };
    let light = spot.extend((1.0 - spot.length_squared()).sqrt());
    let columns = direction.extend(-1.0).cross(light).normalize();
    Mat3::from_cols(columns, light.cross(columns), light).transpose()
}
