//! Everything that the picture of the surface depends on.

use std::sync::Arc;
use std::time::Instant;

use super::meshed::MeshedScene;
use super::quality::Quality;
use crate::Scene;
use crate::render::Frame;
use crate::scene::View;

/// A meshed scene in a style and at a size. While it stays equal, the surface is not redrawn.
#[derive(Clone)]
pub struct PictureSpec {
    pub meshed: Arc<MeshedScene>,
    pub scene: Scene,
    /// In pixels.
    pub size: [u32; 2],
    /// How far the dots have run along the last path's lifts, from 0 to 1.
    pub path_time: Option<f32>,
}

impl PictureSpec {
    pub fn new(meshed: &Arc<MeshedScene>, mut scene: Scene, size: [u32; 2]) -> Self {
        // A parameter's value may have taken the chosen sheet away.
        scene.selection.sheet.take_if(|sheet| *sheet as usize > meshed.mesh.curve.sheets());
        if meshed.mesh.cut_surface().is_none() {
            // What needs each triangle's sheet waits for the mesh that has them.
            scene.projection.separation = 0.0;
            if scene.style.colours.is_by_sheet() {
                scene.style.colours = meshed.scene.style.colours.clone();
            }
        }
        if scene.shows_single_sheets() && !(meshed.mesh.has_sheets() && meshed.shown().has_sheets())
        {
            (scene.selection.sheet, scene.camera.view) = (None, meshed.scene.camera.view);
        }
        Self { meshed: meshed.clone(), scene, size, path_time: None }
    }

    /// The frame that `monodrome render` would draw, but for the framing while a parameter moves.
    pub fn frame(&self) -> Frame<'_> {
        let MeshedScene { mesh, annotations, framing, .. } = &*self.meshed;
        let mut frame = Frame::new(self.meshed.shown(), &self.scene, annotations, self.size);
        (frame.base, frame.path_position) = (mesh, self.path_time);
        if let Some(held) = framing.as_ref().filter(|_| self.scene.camera.view != View::Sheets) {
            frame.transform = held.transform(&self.scene, &mesh.chart);
        }
        frame
    }

    /// The same frame, with the resolution, the samples and the effects of `quality`.
    pub fn frame_at(&self, quality: Quality) -> Frame<'_> {
        let mut frame = self.frame();
        (frame.resolution, frame.multisampled) = (quality.resolution(), quality.is_multisampled());
        frame.has_effects = quality == Quality::BEST;
        frame
    }
}

/// The record that a new picture has reached the screen.
pub struct Presentation {
    pub picture: PictureSpec,
    pub quality: Quality,
    /// When the main thread began the frame.
    pub begun: Instant,
    pub presented: Instant,
    /// Whether pipelines for another picture or quality are still being compiled.
    pub is_compiling: bool,
}

impl PartialEq for PictureSpec {
    fn eq(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.meshed, &other.meshed)
            && (self.size, self.path_time, &self.scene)
                == (other.size, other.path_time, &other.scene)
    }
}
