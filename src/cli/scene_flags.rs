//! CURVE and the flags that edit its scene.

use std::path::PathBuf;

use clap::builder::BoolishValueParser;
use clap::{Arg, Args};
use monodrome_base::limits::{MAX_DEPTH, MAX_GRID, MAX_SHEETS, MAX_SPAN, MIN_SPAN, MIN_TOLERANCE};

use super::values::{self, NamedChoice, count, or_off, within};
use crate::scene::{
    self, Colours, CoordinateLines, Cut, CutKind, Domain, Fit, Height, HeightScale, Method, Number,
    Shape, View,
};
use crate::{Complex64, Progress, Result, Scene, files, gallery};

/// What every command says about its CURVE.
pub const CURVE_HELP: &str = "An equation, a gallery name, a scene file, a PNG that Monodrome wrote, or - for standard input";

/// The curve that a command works on, and how to show it.
#[derive(Debug, Args)]
pub struct SceneArgs {
    #[arg(help = CURVE_HELP)]
    curve: String,
    #[command(flatten)]
    flags: SceneFlags,
}

impl SceneArgs {
    /// The scene that CURVE names, as the flags change it.
    pub fn resolve(&self) -> Result<Scene> {
        self.flags.apply_to(gallery::resolve_diagnosed(&self.curve)?)
    }
}

/// One flag for each field of a [`Scene`]. A flag that is not given leaves its field alone.
#[derive(Debug, Default, PartialEq, Args)]
pub struct SceneFlags {
    #[command(flatten)]
    curve: CurveFlags,
    #[command(flatten)]
    mesh: MeshFlags,
    #[command(flatten)]
    view: ViewFlags,
    #[command(flatten)]
    sheets: SheetFlags,
    #[command(flatten)]
    style: StyleFlags,
}

impl SceneFlags {
    /// `scene` as the flags change it. It is saved if they ask for that.
    pub fn apply_to(&self, mut scene: Scene) -> Result<Scene> {
        if let Some(target) = &self.curve.save_scene {
            files::check_target(target, &["toml"])?;
        }
        self.curve.apply(&mut scene);
        self.view.apply(&mut scene);
        self.sheets.apply(&mut scene);
        self.style.apply(&mut scene)?;
        self.mesh.apply(&mut scene)?;
        scene.validate()?;
        if let Some(target) = &self.curve.save_scene {
            // A typo in the equation must not replace a good file.
            scene.parse_equation()?.polynomial(&scene.parameters)?;
            scene.save(target)?;
        }
        Ok(scene)
    }
}

/// Overwrites `field` if the flag was given.
fn set<T: Clone>(field: &mut T, flag: &Option<T>) {
    if let Some(value) = flag {
        field.clone_from(value);
    }
}

/// The flags that say which curve it is.
#[derive(Debug, Default, PartialEq, Args)]
#[command(next_help_heading = "Curve")]
struct CurveFlags {
    /// A parameter's value, such as a=1+2i; once for each parameter
    #[arg(long, value_name = "NAME=VALUE", value_parser = values::assignment)]
    set: Vec<(String, Number)>,
    /// The base variable, then the dependent one, such as z,w
    #[arg(long, value_name = "X,Y", value_parser = values::variables)]
    vars: Option<[String; 2]>,
    /// A name for captions and metadata
    #[arg(long, value_name = "TEXT", hide_short_help = true)]
    title: Option<String>,
    /// Also save the scene, with every flag applied
    #[arg(long, value_name = "FILE.toml")]
    save_scene: Option<PathBuf>,
}

impl CurveFlags {
    fn apply(&self, scene: &mut Scene) {
        self.set.iter().for_each(|(name, value)| scene.set(name, value.clone()));
        set(&mut scene.variables, &self.vars.clone().map(Some));
        set(&mut scene.title, &self.title);
    }
}

/// The flags for the domain and the mesher.
#[derive(Debug, Default, PartialEq, Args)]
#[command(next_help_heading = "Domain and mesh")]
struct MeshFlags {
    /// The domain's centre, such as 1+2i [default with --span: 0]
    #[arg(long, alias = "centre", value_name = "C")]
    center: Option<Number>,
    /// The domain's side lengths [default: fits the critical points]
    #[arg(long, value_name = "W[,H]", value_parser = values::span)]
    span: Option<[f64; 2]>,
    /// The domain's shape; the diameter of a round one is --span [default: rectangle]
    #[arg(long, value_name = "SHAPE", value_parser = NamedChoice(Shape::ALL, Shape::name))]
    domain: Option<Shape>,
    /// An annulus's inner radius, as a fraction of its outer one [default: 0.25]
    #[arg(long, value_name = "FRACTION", value_parser = within(0.001..=0.95), hide_short_help = true)]
    hole: Option<f64>,
    /// Fit the domain to the critical points, whatever the scene says
    #[arg(long, conflicts_with = "span", hide_short_help = true)]
    fit: bool,
    /// The meshing algorithm; paper leaves a hole over each critical point [default: sharp]
    #[arg(long, value_parser = NamedChoice(Method::ALL, Method::name))]
    method: Option<Method>,
    /// Distance from the true surface, in scene widths [default: 1e-3]
    #[arg(long, value_name = "T", value_parser = within(MIN_TOLERANCE..=1.0))]
    tolerance: Option<f64>,
    /// Cells along the longer side of the first grid, or auto
    #[arg(long, value_name = "N", value_parser = or_off(count(1..=MAX_GRID)), hide_short_help = true)]
    grid: Option<OrOff<u32>>,
    /// The most levels of subdivision, or auto
    #[arg(long, value_name = "N", value_parser = or_off(count(1..=MAX_DEPTH)), hide_short_help = true)]
    depth: Option<OrOff<u32>>,
}

/// Under its own name, clap would take an inner `Option` for a value that may be left out.
type OrOff<T> = Option<T>;

impl MeshFlags {
    fn apply(&self, scene: &mut Scene) -> Result<()> {
        set(&mut scene.hole, &self.hole);
        set(&mut scene.shape, &self.domain.or(self.hole.map(|_| Shape::Annulus)));
        if self.fit {
            scene.domain = None;
        }
        if let Some(span) = self.span {
            scene.domain = Some(Domain::new(Number::default(), span));
        }
        if let Some(center) = &self.center {
            let span = match &scene.domain {
                Some(domain) => domain.span,
                None => [enclosing_side(center, scene)?; 2],
            };
            scene.domain = Some(Domain::new(center.clone(), span));
        }
        set(&mut scene.meshing.method, &self.method);
        set(&mut scene.meshing.tolerance, &self.tolerance);
        set(&mut scene.meshing.grid, &self.grid);
        set(&mut scene.meshing.depth, &self.depth);
        Ok(())
    }
}

/// The side of a square round `center` that holds every critical point with room to spare.
fn enclosing_side(center: &Number, scene: &Scene) -> Result<f64> {
    let analysis = scene.analyse(&Progress::new())?;
    let offsets = analysis.curve.critical_points().iter().map(|p| p.x - center.to_complex());
    let is_round = scene.shape != Shape::Rectangle;
    let distance = |z: Complex64| if is_round { z.norm() } else { z.re.abs().max(z.im.abs()) };
    let reach = offsets.map(distance).fold(0.0, f64::max);
    // A lone critical point at the centre sets no scale.
    let is_lone = analysis.curve.critical_points().len() < 2;
    Ok((3.0 * reach).clamp(if is_lone { 4.0 } else { MIN_SPAN }, MAX_SPAN))
}

/// The flags for the projection, the camera and the selection.
#[derive(Debug, Default, PartialEq, Args)]
#[command(next_help_heading = "View")]
struct ViewFlags {
    /// The function of y that is drawn as height [default: re]
    #[arg(long, value_parser = NamedChoice(Height::ALL, Height::name))]
    height: Option<Height>,
    /// Which heights are shown: those round the branch points, all, or all on a compressed scale [default: fitted]
    #[arg(long, value_name = "SCALE", value_parser = NamedChoice(HeightScale::ALL, HeightScale::name))]
    height_scale: Option<HeightScale>,
    /// Rotate the y-plane first: at 90, Re y has become Im y
    #[arg(long, value_name = "DEGREES", value_parser = values::view_number, hide_short_help = true)]
    #[arg(alias = "turn")]
    rotate_y: Option<f32>,
    /// Rotate the x-plane into the y-plane: at 90 they are exchanged
    #[arg(long, value_name = "DEGREES", value_parser = values::view_number, hide_short_help = true)]
    exchange: Option<f32>,
    /// Multiply the height at which sheets are cut off
    #[arg(long, value_name = "FACTOR", value_parser = within(1e-6..=1e6), hide_short_help = true)]
    height_limit: Option<f64>,
    /// The kind of picture; sheets is one flat picture for each sheet [default: perspective]
    #[arg(long, value_parser = NamedChoice(View::ALL, View::name))]
    view: Option<View>,
    /// The camera's angle round the vertical axis
    #[arg(long, value_name = "DEGREES", value_parser = values::view_number, hide_short_help = true)]
    azimuth: Option<f32>,
    /// The camera's angle above the x-plane
    #[arg(long, value_name = "DEGREES", value_parser = within(-90.0..=90.0), hide_short_help = true)]
    elevation: Option<f64>,
    /// Magnification; at 1 the whole surface is framed
    #[arg(long, value_name = "FACTOR", value_parser = within(1e-6..=1e6), hide_short_help = true)]
    zoom: Option<f64>,
    /// The point looked at, from the middle of the scene, in half-widths of the domain
    #[arg(long, value_name = "X,Y,Z", value_parser = values::numbers::<3>, hide_short_help = true)]
    target: Option<[f32; 3]>,
    /// What fills the picture at zoom 1: what is drawn, that from every azimuth, or a sphere round it [default: tight]
    #[arg(long, value_name = "FIT", value_parser = NamedChoice(Fit::ALL, Fit::name), hide_short_help = true)]
    framing: Option<Fit>,
    /// Only sheet K, from 1, or all; with no --cuts the sheets are in order of Re y
    #[arg(long, value_name = "K", value_parser = or_off(count(1..=MAX_SHEETS as u32)))]
    sheet: Option<OrOff<u32>>,
    /// Only the irreducible component K, from 1, or all
    #[arg(long, value_name = "K", value_parser = or_off(count(1..=MAX_SHEETS as u32)))]
    #[arg(hide_short_help = true)]
    component: Option<OrOff<u32>>,
    /// Hide the points more than D from the middle in the direction X,Y,Z, or off
    #[arg(long, value_name = "X,Y,Z,D", value_parser = or_off(values::cut), hide_short_help = true)]
    #[arg(alias = "cut")]
    clip_plane: Option<OrOff<Cut>>,
}

impl ViewFlags {
    fn apply(&self, scene: &mut Scene) {
        let Scene { projection, camera, selection, .. } = scene;
        set(&mut projection.height, &self.height);
        set(&mut projection.turn, &self.rotate_y);
        set(&mut projection.scale, &self.height_scale);
        set(&mut projection.exchange, &self.exchange);
        set(&mut projection.limit, &to_f32(self.height_limit));
        set(&mut camera.view, &self.view);
        set(&mut camera.azimuth, &self.azimuth);
        set(&mut camera.elevation, &to_f32(self.elevation));
        set(&mut camera.fit, &self.framing);
        camera.fitted_from.take_if(|_| self.azimuth.is_some() || self.elevation.is_some());
        set(&mut camera.zoom, &to_f32(self.zoom));
        set(&mut camera.target, &self.target);
        set(&mut selection.sheet, &self.sheet);
        set(&mut selection.component, &self.component);
        set(&mut selection.cut, &self.clip_plane);
    }
}

fn to_f32(flag: Option<f64>) -> Option<f32> {
    flag.map(|value| value as f32)
}

/// The flags for the branch cuts and the sheets between them.
#[derive(Debug, Default, PartialEq, Args)]
#[command(next_help_heading = "Cuts and sheets")]
struct SheetFlags {
    /// Cut the surface into sheets: principal, rays, tree, lines, sorted, or off
    #[arg(long, value_name = "KIND", value_parser = or_off(values::parsed::<CutKind>))]
    cuts: Option<OrOff<CutKind>>,
    /// Cut along rays in this direction from the branch points [default: 180]
    #[arg(long, value_name = "DEGREES", value_parser = values::view_number, hide_short_help = true)]
    ray_angle: Option<f32>,
    /// Cut along a line of your own, such as -1,1; once for each line
    #[arg(long, value_name = "C,C,...", value_parser = values::line, conflicts_with = "ray_angle")]
    cut_line: Vec<scene::Path>,
    /// Pull the sheets apart, from 0 for the glued surface to 1 for a stack of slit planes
    #[arg(long, value_name = "T", value_parser = within(0.0..=1.0))]
    separate: Option<f64>,
    /// With --cuts and --sheet, show the other sheets faintly [default: on]
    #[arg(long, switch = (), hide_short_help = true)]
    ghosts: Option<bool>,
    /// Label each bank of a cut with the sheet that it is glued to [default: on]
    #[arg(long, switch = (), hide_short_help = true)]
    bank_labels: Option<bool>,
}

impl SheetFlags {
    fn apply(&self, Scene { cuts, projection, style, .. }: &mut Scene) {
        if let Some(angle) = self.ray_angle {
            (cuts.kind, cuts.angle) = (Some(CutKind::Rays), angle);
        }
        if !self.cut_line.is_empty() {
            (cuts.kind, cuts.lines) = (Some(CutKind::Lines), self.cut_line.clone());
        }
        set(&mut cuts.kind, &self.cuts);
        set(&mut projection.separation, &to_f32(self.separate));
        set(&mut style.ghosts, &self.ghosts);
        set(&mut style.bank_labels, &self.bank_labels);
    }
}

/// The flags for colours and annotations.
#[derive(Debug, Default, PartialEq, Args)]
#[command(next_help_heading = "Style")]
struct StyleFlags {
    /// The colour scheme [default: paper]
    #[arg(long, alias = "colors", value_name = "SCHEME")]
    #[arg(value_parser = NamedChoice(Colours::ALL, Colours::name))]
    colours: Option<Colours>,
    /// Colour by a PNG or JPEG picture laid over the y-plane
    #[arg(long, value_name = "FILE", conflicts_with = "colours", hide_short_help = true)]
    image: Option<PathBuf>,
    /// The background's colour, such as 202024
    #[arg(long, value_name = "RRGGBB", value_parser = values::colour, hide_short_help = true)]
    background: Option<[u8; 3]>,
    /// From 0.001 to 1; below 1 the sheets show through each other
    #[arg(long, value_name = "A", value_parser = within(0.001..=1.0), hide_short_help = true)]
    opacity: Option<f64>,
    /// No axes, legend, marks or lighting; one flat sheet fills the whole picture
    #[arg(long, switch = ())]
    bare: Option<bool>,
    /// Use greys on white, for printing without colour
    #[arg(long, alias = "gray", switch = ())]
    grey: Option<bool>,
    /// Set the equation above the picture
    #[arg(long, switch = ())]
    caption: Option<bool>,
    /// Draw lines of the x-plane on the surface: cartesian, polar, or off
    #[arg(long, value_name = "KIND", value_parser = or_off(values::parsed::<CoordinateLines>))]
    coordinate_lines: Option<OrOff<CoordinateLines>>,
    /// Darken what other sheets shield from the light [default: on]
    #[arg(long, switch = (), hide_short_help = true)]
    shadows: Option<bool>,
    /// Draw silhouettes, and where sheets only seem to cross [default: on]
    #[arg(long, switch = (), hide_short_help = true)]
    outlines: Option<bool>,
    /// Draw the mesh's edges
    #[arg(long, switch = (), hide_short_help = true)]
    wireframe: Option<bool>,
    /// Draw axes with numbers [default: on]
    #[arg(long, switch = (), hide_short_help = true)]
    axes: Option<bool>,
    /// Draw the colours' legend [default: on]
    #[arg(long, switch = (), hide_short_help = true)]
    legend: Option<bool>,
    /// Mark the critical points [default: on]
    #[arg(long, switch = (), hide_short_help = true)]
    marks: Option<bool>,
    /// Draw the points where x and y are both real
    #[arg(long, switch = ())]
    real_curve: Option<bool>,
    /// Draw the slice over the line through 0 at this angle, or off
    #[arg(long, value_name = "DEGREES", value_parser = or_off(values::view_number))]
    #[arg(hide_short_help = true)]
    slice: Option<OrOff<f32>>,
    /// Draw the lifts of a path in the x-plane, such as 1,1+i,2i; replaces the scene's paths
    #[arg(long, value_name = "C,C,...", value_parser = or_off(values::path(false)))]
    #[arg(hide_short_help = true)]
    path: Vec<OrOff<scene::Path>>,
    /// The same for a closed path, such as 1,i,-1,-i
    #[arg(long, value_name = "C,C,C,...", value_parser = or_off(values::path(true)))]
    #[arg(hide_short_help = true)]
    r#loop: Vec<OrOff<scene::Path>>,
}

impl StyleFlags {
    fn apply(&self, scene: &mut Scene) -> Result<()> {
        let style = &mut scene.style;
        set(&mut style.colours, &self.colours);
        if let Some(path) = &self.image {
            style.colours = Colours::from_image(path)?;
        }
        self.grey.into_iter().for_each(|is_grey| style.set_grey(is_grey));
        set(&mut style.caption, &self.caption);
        set(&mut style.shadows, &self.shadows);
        set(&mut style.outlines, &self.outlines);
        set(&mut style.background, &self.background);
        set(&mut style.opacity, &to_f32(self.opacity));
        set(&mut style.bare, &self.bare);
        set(&mut style.wireframe, &self.wireframe);
        set(&mut style.axes, &self.axes);
        set(&mut style.legend, &self.legend);
        set(&mut style.marks, &self.marks);
        // Bare pixels hold only the colours, even of a gallery curve that shows its real points.
        style.real_curve &= self.bare != Some(true);
        style.coordinate_lines.take_if(|_| self.bare == Some(true));
        set(&mut style.coordinate_lines, &self.coordinate_lines);
        set(&mut style.real_curve, &self.real_curve);
        set(&mut style.slice, &self.slice);
        if !(self.path.is_empty() && self.r#loop.is_empty()) {
            scene.paths = self.path.iter().chain(&self.r#loop).flatten().cloned().collect();
        }
        Ok(())
    }
}

/// Lets `#[arg(switch = ())]` declare a flag that is on by itself, and off as `--flag=off`.
trait Switch {
    fn switch(self, _: ()) -> Self;
}

impl Switch for Arg {
    fn switch(self, (): ()) -> Self {
        self.num_args(0..=1)
            .require_equals(true)
            .default_missing_value("on")
            .value_name("on|off")
            .value_parser(BoolishValueParser::new())
            .hide_possible_values(true)
    }
}
