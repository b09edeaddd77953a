//! Meshes and frames each frame of an animation, with one mesher and one renderer for all.
//!
//! While a parameter moves, the domain and the framing are those of one typical frame. Fitted anew
//! each time, they would hide the very motion that is to be shown.

use monodrome_scene::export::Summary;
use monodrome_scene::geometry::Framing;

use super::Animation;
use crate::gpu::Gpu;
use crate::mesh::{Mesh, Mesher};
use crate::render::{Annotations, Frame, Pipelines, Refine, Refiner, Renderer};
use crate::scene::{Analysis, Number};
use crate::{Error, Progress, Result, Scene};

/// The motion's steps from one frame to the next. A frame whose equation is no curve is moved on by
/// one step.
const STEPS_PER_FRAME: u32 = 1000;
/// How many frames are looked at to find a typical one.
const PROBES: u32 = 7;

/// Draws the frames of one animation, in any order.
pub struct AnimationRenderer<'a> {
    pub animation: &'a Animation,
    /// The largest counts of any frame so far, and all their warnings.
    pub summary: Summary,
    scene: Scene,
    /// The parameters that take only whole values.
    exponents: Vec<String>,
    progress: &'a Progress,
    mesher: Mesher,
    renderer: Renderer,
    /// The last frame's curve and mesh, with what is drawn on it.
    current: Option<(Analysis, Mesh, Annotations)>,
    /// The framing of every frame, if the mesh changes.
    framing: Option<Framing>,
}

impl<'a> AnimationRenderer<'a> {
    pub fn new(
        gpu: &Gpu,
        scene: &Scene,
        animation: &'a Animation,
        progress: &'a Progress,
    ) -> Result<Self> {
        scene.validate()?;
        let (scene, equation) = scene.with_every_parameter()?;
        animation.motion.check(&scene)?;
        let exponents = equation.parameters().iter().filter(|parameter| parameter.whole);
        let mut frames = Self {
            animation,
            scene,
            exponents: exponents.map(|parameter| parameter.name.clone()).collect(),
            summary: Summary::default(),
            progress,
            mesher: Mesher::new(gpu)?,
            renderer: Renderer::new(&Pipelines::new(gpu)?)?,
            current: None,
            framing: None,
        };
        if animation.motion.parameter().is_some() {
            if frames.scene.domain.is_none() {
                let width = |mesh: &Mesh| mesh.domain.span[0].max(mesh.domain.span[1]);
                frames.scene.domain = Some(frames.typical(width, |mesh| mesh.domain.clone())?);
            }
            let height = |mesh: &Mesh| mesh.bounds.w_radius * mesh.chart.y_unit;
            frames.framing = Some(frames.typical(height, Mesh::framing)?);
        }
        Ok(frames)
    }

    /// Hands frame `index` to `draw`, with a `Progress` that can be cancelled but reports nothing.
    pub fn draw<T>(
        &mut self,
        index: u32,
        draw: impl FnOnce(&mut Renderer, &Frame, &Progress) -> Result<T>,
    ) -> Result<T> {
        let animation = self.animation;
        self.progress.report("Drawing frames", index as usize, animation.frames as usize)?;
        let progress = self.progress.muted();
        let (scene, (analysis, mesh, annotations)) = match self.current.take() {
            Some(current) if self.framing.is_none() => {
                (self.scene_at(index * STEPS_PER_FRAME), current)
            }
            stale => {
                stale.into_iter().for_each(|(_, mesh, _)| self.mesher.recycle(mesh));
                let (scene, analysis) = self.analysed(index)?;
                let mesh = self.mesher.build(&analysis, &scene, &progress)?;
                let annotations = Annotations::new(&analysis, &mesh, &scene, &progress)?;
                self.add_to_summary(&scene, &mesh, &annotations);
                (scene, (analysis, mesh, annotations))
            }
        };
        let refiner =
            Refiner::new(&mut self.mesher, &mesh, &analysis, &scene, self.framing.as_ref());
        let mut frame = Frame::new(&mesh, &scene, &annotations, animation.size);
        frame.refiner = Some(&refiner);
        frame.supersampling = animation.supersampling;
        frame.transparent = animation.transparent;
        frame.readout = animation.motion.readout(&scene, animation.frames);
        if let Some(framing) = &self.framing {
            frame.transform = framing.transform(&scene, &mesh.chart);
        }
        let drawn = draw(&mut self.renderer, &frame, &progress);
        self.summary.warn(refiner.warnings());
        drop(refiner);
        self.current = Some((analysis, mesh, annotations));
        drawn
    }

    /// What `take` gives for a frame whose `size` is large, but not the outlier that a nearly
    /// degenerate curve would be.
    fn typical<T>(&mut self, size: fn(&Mesh) -> f64, take: fn(&Mesh) -> T) -> Result<T> {
        let mut found = Vec::new();
        for probe in 0..PROBES {
            self.progress.report("Framing", probe as usize, PROBES as usize)?;
            let (scene, analysis) = self.analysed(probe * self.animation.frames / PROBES)?;
            let mesh = self.mesher.build(&analysis, &scene, &self.progress.muted())?;
            found.push((size(&mesh), take(&mesh)));
            self.mesher.recycle(mesh);
        }
        found.sort_by(|a, b| a.0.total_cmp(&b.0));
        Ok(found.swap_remove(PROBES as usize - 2).1)
    }

    /// The scene after `step` steps of the motion.
    fn scene_at(&self, step: u32) -> Scene {
        let Animation { motion, frames, .. } = self.animation;
        let mut scene = motion.at(&self.scene, step, frames * STEPS_PER_FRAME);
        if let Some(name) = motion.parameter().filter(|name| self.exponents.contains(name)) {
            scene.set(&name, Number::rounded(scene.parameters[&name].to_complex(), 1.0));
        }
        scene
    }

    /// Frame `index`, or the next step if the equation is no curve there, as a·y = x at a = 0.
    fn analysed(&mut self, index: u32) -> Result<(Scene, Analysis)> {
        let progress = self.progress.muted();
        let scene = self.scene_at(index * STEPS_PER_FRAME);
        let prefix = self.message_prefix(&scene);
        match scene.analyse(&progress) {
            Err(error) if error.exit_status() == 2 && !prefix.is_empty() => {
                let moved = self.scene_at(index * STEPS_PER_FRAME + 1);
                let analysis = moved.analyse(&progress).map_err(|again| match again {
                    Error::Cancelled => again,
                    _ => Error::Input(format!("{prefix}{error}")),
                })?;
                self.summary
                    .warn([format!("{prefix}{error}; that frame shows a value close by").into()]);
                Ok((moved, analysis))
            }
            analysis => Ok((scene, analysis?)),
        }
    }

    /// The start of a message about one frame.
    fn message_prefix(&self, scene: &Scene) -> String {
        let name = self.animation.motion.parameter();
        name.map(|name| format!("at {name} = {}: ", scene.parameters[&name])).unwrap_or_default()
    }

    fn add_to_summary(&mut self, scene: &Scene, mesh: &Mesh, annotations: &Annotations) {
        let summary = &mut self.summary;
        summary.triangles = summary.triangles.max(mesh.triangles);
        summary.vertices = summary.vertices.max(mesh.vertices);
        summary.unresolved = summary.unresolved.max(mesh.unresolved);
        let prefix = self.message_prefix(scene);
        let warnings = mesh.warnings.iter().chain(annotations.warnings());
        self.summary.warn(warnings.map(|warning| warning.clone().prefixed(&prefix)));
    }
}
