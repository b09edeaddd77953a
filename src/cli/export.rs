//! `monodrome export`.

use std::path::PathBuf;

use super::context::Context;
use super::scene_flags::SceneArgs;
use super::values;
use crate::Result;
use crate::export::{self, Options};

const EXAMPLES: &str = "\
Examples:
  monodrome export folium -o folium.glb
  monodrome export 'y^2 = x^3 - x' -o torus.html
  monodrome export 'y^3 - x' --size-mm 150 --wall-mm 3 -o root.3mf";

/// The arguments of `monodrome export`.
#[derive(Debug, clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Args {
    /// The file to write: .ply, .glb, .obj, .stl, .3mf or .html
    #[arg(short, long, value_name = "FILE")]
    output: PathBuf,
    /// Make a printable solid, as .stl and .3mf always are
    #[arg(long)]
    solid: bool,
    /// The solid's longest side
    #[arg(long, value_name = "MM", value_parser = values::positive)]
    #[arg(default_value_t = Options::default().size_mm)]
    size_mm: f64,
    /// The thickness of its walls
    #[arg(long, value_name = "MM", value_parser = values::positive)]
    #[arg(default_value_t = Options::default().wall_mm)]
    wall_mm: f64,
    /// Simplify the solid until it has fewer faces than this
    #[arg(long, value_name = "N", default_value_t = Options::default().max_faces)]
    max_faces: usize,
    #[command(flatten)]
    scene: SceneArgs,
}

pub fn run(args: &Args, context: &Context) -> Result<()> {
    let &Args { solid, size_mm, wall_mm, max_faces, .. } = args;
    let mut options = Options::default();
    (options.solid, options.max_faces) = (solid, max_faces);
    (options.size_mm, options.wall_mm) = (size_mm, wall_mm);
    export::check(&args.output, &options)?;
    let scene = args.scene.resolve()?;
    let surface = context.surface(&scene)?;
    if scene.selection.cut.is_some() {
        context.note(
            "note: the scene cuts the surface with a plane; --clip-plane off exports all of it",
        );
    }
    context.print_summary(
        &args.output,
        &surface.export_diagnosed(&args.output, &options, &context.progress)?,
    )
}
