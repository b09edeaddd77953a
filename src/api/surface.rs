//! A meshed scene, and the pictures, files and slices that it can become.
//!
//! A method that fails leaves the surface as it was.

use std::fmt;
use std::io::Write;
use std::path::Path;

use monodrome_base::spelling::excerpt;
use monodrome_math::equation::canonical;
use monodrome_scene::export::{Input, Model, PreparedExport};

use super::{PictureOptions, SurfaceMesh};
use crate::export::{self, Format, Picture, Summary, WRITER_NAME};
use crate::gpu::Gpu;
use crate::mesh::{Mesh, Mesher};
use crate::render::{Annotations, Frame, Pipelines, Refiner, Renderer};
use crate::scene::{Analysis, Camera, Number, Projection, Scene, Selection, Style};
use crate::{Error, Progress, Result, files};

/// A scene whose curve has been meshed on the GPU.
///
/// Its files are written beside their targets and then renamed, so an error or a cancellation
/// leaves an old file whole. A writer may be left with part of a file.
pub struct Surface {
    gpu: Gpu,
    scene: Scene,
    analysis: Analysis,
    mesh: Mesh,
    /// Kept for its compiled pipelines and, once a parameter has changed, for its buffers.
    mesher: Mesher,
    /// Made for the first picture, and kept for its compiled pipelines.
    renderer: Option<Renderer>,
}

impl Surface {
    /// Analyses and meshes `scene`.
    pub fn new(gpu: &Gpu, scene: &Scene, progress: &Progress) -> Result<Self> {
        Self::analysed(gpu, scene, scene.analyse(progress)?, progress).map_err(Error::flatten)
    }

    /// Meshes `scene`, whose `analysis` is already known. An error keeps its remedies as data.
    pub(crate) fn analysed(
        gpu: &Gpu,
        scene: &Scene,
        analysis: Analysis,
        progress: &Progress,
    ) -> Result<Self> {
        progress.report("Meshing", 0, 1)?;
        let mut mesher = Mesher::new(gpu)?;
        let mesh = mesher.build(&analysis, scene, progress)?;
        // Most surfaces are meshed once, and a large picture needs the memory.
        mesher.release_buffers();
        Ok(Self { gpu: gpu.clone(), scene: scene.clone(), analysis, mesh, mesher, renderer: None })
    }

    /// Gives a parameter of the equation a new value, and meshes the new curve.
    ///
    /// The result is what [`Surface::new`] gives for the changed scene, but the compiled shaders and
    /// the GPU's buffers are used again. A scene with no domain is fitted anew. On an error, such as
    /// a value at which the equation is no curve, the surface stays as it was.
    ///
    /// ```
    /// use monodrome::{Gpu, GpuOptions, Progress, Scene, Surface};
    ///
    /// let (gpu, progress) = (Gpu::new(&GpuOptions::default())?, Progress::new());
    /// let mut scene = Scene::new("y^2 = x (x - 1) (x - a)");
    /// scene.set("a", 2.into());
    /// let mut surface = Surface::new(&gpu, &scene, &progress)?;
    /// assert_eq!(surface.analysis().topology(&progress)?.genus, 1);
    ///
    /// // Two branch points collide, and the torus is pinched to a sphere.
    /// surface.set_parameter("a", 1.into(), &progress)?;
    /// assert_eq!(surface.analysis().topology(&progress)?.genus, 0);
    /// assert_eq!(surface.summary().unresolved, 0);
    /// # Ok::<(), monodrome::Error>(())
    /// ```
    pub fn set_parameter(&mut self, name: &str, value: Number, progress: &Progress) -> Result<()> {
        let name = canonical(name);
        if !self.analysis.equation.parameters().iter().any(|parameter| parameter.name == name) {
            return Err(Error::Input(format!("the equation has no parameter {}", excerpt(&name))));
        }
        let mut scene = self.scene.clone();
        scene.parameters.retain(|spelling, _| canonical(spelling) != name);
        scene.set(&name, value);
        let analysis = scene.analyse(progress)?;
        progress.report("Meshing", 0, 1)?;
        let mesh = self.mesher.build(&analysis, &scene, progress).map_err(Error::flatten)?;
        self.mesher.recycle(std::mem::replace(&mut self.mesh, mesh));
        (self.scene, self.analysis) = (scene, analysis);
        Ok(())
    }

    /// The scene, with every change that has been made through this surface.
    pub fn scene(&self) -> &Scene {
        &self.scene
    }

    /// The curve.
    pub fn analysis(&self) -> &Analysis {
        &self.analysis
    }

    /// The mesh's size, and whatever in it could not be certified. Check that `unresolved` is 0
    /// before relying on the surface's topology.
    pub fn summary(&self) -> Summary {
        export::mesh_summary(&self.mesh)
    }

    /// Copies the mesh from the GPU: all of it, whatever sheet, component or cut the scene shows.
    ///
    /// ```
    /// use std::collections::HashSet;
    ///
    /// use monodrome::{Gpu, GpuOptions, Progress, Scene, Surface};
    ///
    /// let gpu = Gpu::new(&GpuOptions::default())?;
    /// let surface = Surface::new(&gpu, &Scene::new("y^2 = x^3 - x"), &Progress::new())?;
    /// let mesh = surface.mesh()?;
    /// for (x, y) in mesh.x().iter().zip(mesh.y()) {
    ///     assert!((y * y - (x * x * x - x)).norm() < 1e-6);
    /// }
    ///
    /// // A torus, less a disc round infinity, has Euler characteristic −1.
    /// let sides = mesh.indices().iter().flat_map(|&[a, b, c]| [(a, b), (b, c), (c, a)]);
    /// let edges: HashSet<_> = sides.map(|(a, b)| (a.min(b), a.max(b))).collect();
    /// assert_eq!(mesh.x().len() + mesh.indices().len() + 1, edges.len());
    /// # Ok::<(), monodrome::Error>(())
    /// ```
    pub fn mesh(&self) -> Result<SurfaceMesh> {
        let mut whole = self.scene.clone();
        whole.selection = Selection::default();
        whole.projection.separation = 0.0;
        let downloaded = self.mesh.download()?;
        let model = Model::unrefined(Input {
            cut: None,
            ..export::input(&whole, &self.mesh, &downloaded)
        })?;
        Ok(SurfaceMesh::new(&model, &self.mesh.chart))
    }

    /// The point of view of later pictures and files. A picture refines its own copy of the mesh
    /// for it, and the surface's mesh stays as it is.
    pub fn camera_mut(&mut self) -> &mut Camera {
        &mut self.scene.camera
    }

    /// The height function and 4D rotation of later pictures and files. Changing them does not remesh.
    pub fn projection_mut(&mut self) -> &mut Projection {
        &mut self.scene.projection
    }

    /// The colours and annotations of later pictures and files. Changing them does not remesh.
    pub fn style_mut(&mut self) -> &mut Style {
        &mut self.scene.style
    }

    /// Draws a picture into memory.
    ///
    /// ```
    /// use monodrome::scene::{Colours, Domain, View};
    /// use monodrome::{Gpu, GpuOptions, PictureOptions, Progress, Scene, Surface};
    ///
    /// let (gpu, progress) = (Gpu::new(&GpuOptions::default())?, Progress::new());
    /// let mut scene = Scene::new("y = x^2");
    /// scene.domain = Some(Domain::new(0.into(), [2.0, 2.0]));
    /// scene.camera.view = View::Sheets;
    /// scene.style.colours = Colours::Phase;
    /// scene.style.bare = true;
    /// let mut options = PictureOptions::default();
    /// options.size = [65, 65];
    /// let picture = Surface::new(&gpu, &scene, &progress)?.picture(&options, &progress)?;
    ///
    /// // x² is positive, or red, on the real axis, and negative, or cyan, on the imaginary axis.
    /// let at = |column: usize, row: usize| picture.pixels[65 * row + column].map(|c| c / 240);
    /// assert_eq!([at(8, 32), at(56, 32)], [[1, 0, 0, 1]; 2]);
    /// assert_eq!([at(32, 8), at(32, 56)], [[0, 1, 1, 1]; 2]);
    /// # Ok::<(), monodrome::Error>(())
    /// ```
    pub fn picture(&mut self, options: &PictureOptions, progress: &Progress) -> Result<Picture> {
        self.draw(options, progress, |renderer, frame| Picture::draw(renderer, frame, progress))
    }

    /// Writes a PNG picture, which carries its scene.
    pub fn render(
        &mut self,
        path: impl AsRef<Path>,
        options: &PictureOptions,
        progress: &Progress,
    ) -> Result<Summary> {
        files::check_target(path.as_ref(), &["png"])?;
        self.draw(options, progress, |renderer, frame| {
            renderer.write_png(path.as_ref(), frame, progress)?;
            Ok(export::frame_summary(frame))
        })
    }

    /// Writes the bytes of [`Surface::render`] to `out`. Another thread compresses and writes them
    /// while the picture is drawn, so it is never in memory as a whole.
    ///
    /// ```
    /// use monodrome::{Gpu, GpuOptions, PictureOptions, Progress, Scene, Surface};
    ///
    /// let (gpu, progress) = (Gpu::new(&GpuOptions::default())?, Progress::new());
    /// let mut surface = Surface::new(&gpu, &Scene::new("y^2 = x"), &progress)?;
    /// let mut options = PictureOptions::default();
    /// options.size = [64, 48];
    /// let mut png = Vec::new();
    /// surface.render_to(&mut png, &options, &progress)?;
    ///
    /// let decoded = image::load_from_memory(&png)?.into_rgba8().into_raw();
    /// assert_eq!(decoded, surface.picture(&options, &progress)?.pixels.as_flattened());
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn render_to(
        &mut self,
        out: impl Write + Send,
        options: &PictureOptions,
        progress: &Progress,
    ) -> Result<Summary> {
        self.draw(options, progress, |renderer, frame| {
            let name = Path::new(WRITER_NAME);
            export::write_buffered(out, |out| renderer.write_png_to(out, name, frame, progress))?;
            Ok(export::frame_summary(frame))
        })
    }

    /// Writes a `.ply`, `.glb`, `.obj`, `.stl`, `.3mf` or `.html` file, as `path` ends.
    pub fn export(
        &self,
        path: impl AsRef<Path>,
        options: &export::Options,
        progress: &Progress,
    ) -> Result<Summary> {
        self.export_diagnosed(path.as_ref(), options, progress).map_err(Error::flatten)
    }

    /// The same, with an error's remedies kept as data.
    pub(crate) fn export_diagnosed(
        &self,
        path: &Path,
        options: &export::Options,
        progress: &Progress,
    ) -> Result<Summary> {
        let format = export::check(path, options)?;
        self.prepare(format, options, progress, |file| export::save(file, path, progress))
    }

    /// Writes the bytes of [`Surface::export`] to `out`, which need not be buffered and need not
    /// seek. An OBJ file written this way has no material, since that is a file of its own.
    ///
    /// ```
    /// use monodrome::{ExportFormat, ExportOptions, Gpu, GpuOptions, Progress, Scene, Surface};
    ///
    /// let (gpu, progress) = (Gpu::new(&GpuOptions::default())?, Progress::new());
    /// let surface = Surface::new(&gpu, &Scene::new("y^2 = x"), &progress)?;
    /// let (mut stl, options) = (Vec::new(), ExportOptions::default());
    /// let solid = surface.export_to(&mut stl, ExportFormat::Stl, &options, &progress)?;
    /// assert_eq!(stl.len(), 84 + 50 * solid.triangles);
    ///
    /// // The surface is a disc, so the solid's boundary is a sphere: V − E + F = 2, with E = 3F/2.
    /// assert_eq!(solid.vertices - solid.triangles / 2, 2);
    /// # Ok::<(), monodrome::Error>(())
    /// ```
    pub fn export_to(
        &self,
        out: impl Write,
        format: Format,
        options: &export::Options,
        progress: &Progress,
    ) -> Result<Summary> {
        self.prepare(format, options, progress, |file| {
            export::write_buffered(out, |out| {
                file.write(out).map_err(Error::file("write", WRITER_NAME))
            })
        })
        .map_err(Error::flatten)
    }

    /// Gives `draw` the renderer and the frame for a picture of the scene.
    fn draw<T>(
        &mut self,
        options: &PictureOptions,
        progress: &Progress,
        draw: impl FnOnce(&mut Renderer, &Frame) -> Result<T>,
    ) -> Result<T> {
        self.scene.validate()?;
        self.mesh.cut_for(&self.analysis, &self.scene, f64::INFINITY, progress)?;
        let annotations = Annotations::new(&self.analysis, &self.mesh, &self.scene, progress)?;
        let refiner = Refiner::new(&mut self.mesher, &self.mesh, &self.analysis, &self.scene, None);
        let frame = Frame {
            refiner: Some(&refiner),
            supersampling: options.supersampling,
            transparent: options.transparent,
            ..Frame::new(&self.mesh, &self.scene, &annotations, options.size)
        };
        let renderer = match &mut self.renderer {
            Some(renderer) => renderer,
            none => none.insert(Renderer::new(&Pipelines::new(&self.gpu)?)?),
        };
        draw(renderer, &frame)
    }

    /// Prepares an export and gives it to `write`. The summary is the file's, with what the mesher
    /// could not certify.
    fn prepare(
        &self,
        format: Format,
        options: &export::Options,
        progress: &Progress,
        write: impl FnOnce(&PreparedExport) -> Result<()>,
    ) -> Result<Summary> {
        self.scene.validate()?;
        let downloaded = self.mesh.download()?;
        let Self { scene, mesh, analysis, .. } = self;
        let cut = mesh.cut_into_sheets(analysis, scene, f64::INFINITY, progress)?;
        let mut marks = Vec::new();
        if format.has_guides() && !options.solid && !scene.style.bare {
            marks = Annotations::with_marks(analysis, mesh, progress)?.exported_marks(scene);
        }
        let input =
            Input { cut: cut.as_deref(), marks: &marks, ..export::input(scene, mesh, &downloaded) };
        let prepared = PreparedExport::new(input, format, options, progress)?;
        write(&prepared)?;
        let (file, mut summary) = (prepared.summary(), self.summary());
        (summary.triangles, summary.vertices) = (file.triangles, file.vertices);
        summary.warn(file.diagnostics);
        Ok(summary)
    }
}

impl fmt::Debug for Surface {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut out = out.debug_struct("Surface");
        out.field("scene", &self.scene).field("summary", &self.summary()).finish_non_exhaustive()
    }
}
