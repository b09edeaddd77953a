//! Everything that one picture is made from.

use glam::UVec2;
use monodrome_base::limits::MAX_PICTURE_SIDE;
use monodrome_scene::geometry::layout::pixels_per_point;
use monodrome_scene::geometry::{Viewport, WorldTransform};

use super::annotations::Annotations;
use super::refiner::Refine;
use crate::mesh::Mesh;
use crate::scene::{Scene, View};
use crate::{Error, Result};

/// The most samples along each side of a pixel.
pub const MAX_SUPERSAMPLING: u32 = 4;
/// In points.
const OUTLINE_WIDTH: f32 = 1.05;

/// A mesh, how to show it, and how finely.
#[derive(Clone)]
pub struct Frame<'a> {
    pub mesh: &'a Mesh,
    /// The scene's own mesh, of which `mesh` may be a refinement. Shadows and labels go by it.
    pub base: &'a Mesh,
    pub scene: &'a Scene,
    pub annotations: &'a Annotations,
    /// In pixels.
    pub size: [u32; 2],
    /// From the curve to the world. Flat sheets ignore it.
    pub transform: WorldTransform,
    /// Smooths edges with four samples to the pixel.
    pub multisampled: bool,
    /// Draws the shadows and outlines that the scene asks for. A moving picture may go without.
    pub has_effects: bool,
    /// For the window: draws this fraction of the pixels along each side, in the same layout.
    pub resolution: f32,
    /// For pictures that are read back: shades this many samples along each side of a pixel.
    pub supersampling: u32,
    /// Leaves the background out.
    pub transparent: bool,
    /// Draws only the surface, in grey: the baseline against which the cost of shading is measured.
    pub one_colour: bool,
    /// Puts dots this far, from 0 to 1, along the lifts of the last path.
    pub path_position: Option<f32>,
    /// For an animation: the name of the parameter that moves, and its value as it is to be shown.
    pub readout: Option<(String, String)>,
    /// For pictures that are read back: gives each tile a finer mesh, in the place of `mesh`.
    pub refiner: Option<&'a dyn Refine>,
}

impl<'a> Frame<'a> {
    /// The scene as it is, framed afresh.
    pub fn new(
        mesh: &'a Mesh,
        scene: &'a Scene,
        annotations: &'a Annotations,
        size: [u32; 2],
    ) -> Self {
        Self {
            mesh,
            base: mesh,
            has_effects: true,
            readout: None,
            scene,
            annotations,
            size,
            transform: WorldTransform::new(&mesh.chart, &mesh.bounds, scene),
            multisampled: true,
            resolution: 1.0,
            supersampling: 1,
            transparent: false,
            one_colour: false,
            path_position: None,
            refiner: None,
        }
    }

    /// The views that make up the picture.
    pub fn viewports(&self) -> Vec<Viewport> {
        let size = UVec2::from(self.size).max(UVec2::ONE).as_vec2();
        Viewport::layout(&self.shown_transform(), self.scene, self.sheets(), size)
    }

    /// The size in which [`Renderer::draw`](super::Renderer::draw) draws it.
    pub fn extent(&self) -> [u32; 2] {
        self.size.map(|side| ((side as f32 * self.resolution.min(1.0)).ceil() as u32).max(1))
    }

    /// `transform`, or the flat one for flat sheets.
    pub(super) fn shown_transform(&self) -> WorldTransform {
        match self.scene.camera.view {
            View::Sheets => WorldTransform::flat(&self.mesh.bounds),
            _ => self.transform.clone(),
        }
    }

    pub(super) fn sheets(&self) -> u32 {
        self.mesh.curve.sheets() as u32
    }

    /// Whether sheets show through each other.
    pub(super) fn is_translucent(&self) -> bool {
        self.scene.style.opacity < 1.0 && self.scene.camera.view != View::Sheets && !self.one_colour
    }

    /// Whether the surface is lit. Bare pictures and flat sheets show the colours as they are.
    pub(super) fn is_lit(&self) -> bool {
        !self.scene.style.bare && self.scene.camera.view != View::Sheets && !self.one_colour
    }

    /// Whether it is a picture that can have shadows, outlines and ghosts.
    pub(super) fn is_opaque_and_lit(&self) -> bool {
        self.is_lit() && !self.is_translucent()
    }

    pub(super) fn has_shadows(&self) -> bool {
        self.has_effects && self.scene.style.shadows && self.is_opaque_and_lit()
    }

    /// The width of its outlines in pixels of the picture, if it has any.
    pub(super) fn outline_width(&self) -> Option<f32> {
        (self.has_effects && self.scene.style.outlines && self.is_opaque_and_lit())
            .then(|| OUTLINE_WIDTH * pixels_per_point(UVec2::from(self.size).as_vec2()))
    }

    /// Whether the sheets that are not chosen show faintly.
    pub(super) fn has_ghosts(&self) -> bool {
        let Scene { style, selection, cuts, .. } = self.scene;
        let is_cut = cuts.kind.is_some() && self.mesh.cut_surface().is_some();
        style.ghosts && is_cut && selection.sheet.is_some() && self.is_opaque_and_lit()
    }

    /// Refuses what could only give an empty picture.
    pub(super) fn check(&self) -> Result<()> {
        let [width, height] = self.size;
        if !self.size.iter().all(|side| (1..=MAX_PICTURE_SIDE).contains(side)) {
            return Err(Error::Limit(format!(
                "a picture's sides must be from 1 to {MAX_PICTURE_SIDE} pixels, not {width}x{height}"
            )));
        }
        if !(1..=MAX_SUPERSAMPLING).contains(&self.supersampling) {
            return Err(Error::Limit(format!(
                "supersampling must be from 1 to {MAX_SUPERSAMPLING}, not {}",
                self.supersampling
            )));
        }
        match self.scene.selection.sheet {
            Some(sheet) if !(1..=self.sheets()).contains(&sheet) => Err(Error::Input(format!(
                "there is no sheet {sheet}: this curve has {}, counted from 1",
                self.sheets()
            ))),
            _ => Ok(()),
        }
    }
}
