//! What every 3D file holds: triangles with positions, normals and texture coordinates.

use std::collections::HashMap;

use glam::{DVec3, Vec2, Vec3};
use monodrome_base::Result;

use super::Input;
use super::surface::{Point, SurfaceBuilder, TriangleMesh};
use super::texture::Texture;

/// A triangle's corner, as indices into the lists of a [`Model`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Corner {
    /// Into `positions` and `points`.
    pub position: u32,
    /// Into `normals`.
    pub normal: u32,
    /// Into `uvs`, if there are any.
    pub uv: u32,
}

/// A surface in the scene's box, or a solid in millimetres. z is up.
#[derive(Clone, Debug, Default)]
pub struct Model {
    /// Whether it is a solid. Then the first half of `positions` is its upper side, and the second
    /// half its lower side.
    pub solid: bool,
    /// The vertices, in world space or in millimetres.
    pub positions: Vec<DVec3>,
    /// The point of the curve that each position stands for.
    pub points: Vec<Point>,
    /// The sheet of each of those points, from 0, if the surface is cut into sheets.
    pub sheets: Vec<u8>,
    /// Unit vectors: one for each position, and then one for each edge of a solid's rim.
    pub normals: Vec<Vec3>,
    /// Texture coordinates, from the texture's top left corner.
    pub uvs: Vec<Vec2>,
    /// Anticlockwise as seen from outside, or from above.
    pub faces: Vec<[Corner; 3]>,
}

impl Model {
    /// The mesher's own triangles that the scene selects, however high they run, with their
    /// vertices polished to double precision. It is what a PLY file holds.
    pub fn unrefined(input: Input) -> Result<Self> {
        Ok(Self::new(&SurfaceBuilder::new(input).without_height_limit()?, None))
    }

    /// `surface` as it is. With no texture, there are no coordinates for one.
    pub(super) fn new(surface: &TriangleMesh, texture: Option<&Texture>) -> Self {
        let vertices = || surface.vertices.iter();
        let mut uvs = Vec::new();
        let mut known = HashMap::new();
        let face = |triangle: &[u32; 3]| {
            let corners = triangle.map(|v| surface.vertex(v));
            let at = texture.map(|t| t.coordinates(corners.map(|v| v.point.w), corners[0].sheet));
            [0, 1, 2].map(|k| {
                let uv = at.map_or(0, |at| {
                    let uv = at[k].as_vec2();
                    *known.entry(uv.to_array().map(f32::to_bits)).or_insert_with(|| {
                        uvs.push(uv);
                        uvs.len() as u32 - 1
                    })
                });
                Corner { position: triangle[k], normal: triangle[k], uv }
            })
        };
        let faces = surface.triangles.iter().map(face).collect();
        Self {
            solid: false,
            positions: vertices().map(|v| v.position).collect(),
            points: vertices().map(|v| v.point).collect(),
            sheets: vertices().map(|v| v.sheet).collect(),
            normals: vertices().map(|v| v.normal.as_vec3()).collect(),
            uvs,
            faces,
        }
    }

    /// Each face's positions, by index.
    pub fn triangles(&self) -> impl Iterator<Item = [u32; 3]> {
        self.faces.iter().map(|face| face.map(|corner| corner.position))
    }
}

/// For the formats in which y is up. It is a rotation, so orientations are kept.
pub fn y_up(v: Vec3) -> Vec3 {
    Vec3::new(v.x, v.z, -v.y)
}
