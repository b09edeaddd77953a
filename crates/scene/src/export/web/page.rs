//! Fills the page's template. The user's text is escaped wherever it goes.

use std::io::{self, Write};

use base64::Engine;
use base64::prelude::BASE64_STANDARD;
use glam::{Vec2, Vec3, Vec4};
use monodrome_base::{Progress, Result};
use quick_xml::escape::escape;
use serde_json::{Value, json};

use super::transforms::{HEIGHTS, TransformTable};
use crate::export::Input;
use crate::export::metadata::{GENERATOR, Metadata};
use crate::export::surface::{Point, SurfaceBuilder, TriangleMesh};
use crate::export::texture::Texture;
use crate::geometry::{Palette, ViewProjection, WorldTransform};
use crate::scene::{Colours, Scene, View};

/// What a phone still draws smoothly, in a page of some 15 MB.
const MAX_TRIANGLES: usize = 400_000;
/// Each script comes after those that it imports.
const SCRIPTS: [&str; 5] = [
    include_str!("scene.js"),
    include_str!("camera.js"),
    include_str!("renderer.js"),
    include_str!("axes.js"),
    include_str!("main.js"),
];

/// What a page is made from.
pub struct Page<'a> {
    pub surface: TriangleMesh,
    input: Input<'a>,
    transforms: TransformTable,
}

impl<'a> Page<'a> {
    pub fn new(input: Input<'a>, variables: &[String; 2], progress: &Progress) -> Result<Self> {
        let Input { scene, chart, bounds, .. } = input;
        // The reader chooses the projection, so nothing is cut away. The zeros are refined as for
        // the phase portrait, which is what the heights ln |y| and arg y need too.
        let whole = SurfaceBuilder::upright(input);
        let palette = Palette::new(chart, bounds, &Colours::Paper)?;
        let portrait = Texture { palette, chart, sheets: input.mesh.sheets };
        let surface = whole.textured(&portrait, |_| MAX_TRIANGLES, progress)?;
        Ok(Self {
            surface,
            input,
            transforms: TransformTable::new(chart, bounds, scene, variables, progress)?,
        })
    }

    pub fn write(
        &self,
        out: &mut impl Write,
        texture: &Texture,
        metadata: &Metadata,
    ) -> io::Result<()> {
        // The parts alternate between markup and names, so no user's text is searched for names.
        for (index, part) in
            include_str!("page.html").split("{{").flat_map(|s| s.split("}}")).enumerate()
        {
            let text = match part {
                _ if index % 2 == 0 => part.into(),
                "generator" => GENERATOR.into(),
                "title" => escape(&metadata.title),
                "subtitle" if metadata.title == metadata.equation => "".into(),
                "equation" | "subtitle" => escape(&metadata.equation),
                "x" => escape(&metadata.variables[0]),
                "y" => escape(&metadata.variables[1]),
                "style" => include_str!("page.css").into(),
                "script" => joined(&SCRIPTS, "import ").into(),
                "scene" => self.data(texture, metadata)?.to_string().replace('<', "\\u003c").into(),
                _ => unreachable!("the page names {part}, which has no value"),
            };
            out.write_all(text.as_bytes())?;
        }
        Ok(())
    }

    /// The `Scene` of `scene.js`.
    fn data(&self, texture: &Texture, metadata: &Metadata) -> io::Result<Value> {
        let Input { scene, chart, bounds, web_shaders, marks, .. } = self.input;
        let (style, projection) = (&scene.style, &scene.projection);
        let palette = &texture.palette;
        let transform = WorldTransform::new(chart, bounds, scene);
        let parts = |Point { u, w }| [u.re, u.im, w.re, w.im].map(|c| c as f32);
        let vertices = self.surface.vertices.iter().flat_map(|v| [v.point, v.tangent]);
        let indices = self.surface.triangles.as_flattened().iter();
        let image = palette.image().map(|_| texture.png()).transpose()?;
        let shader = |own: &[&str]| {
            let text = joined(&[web_shaders.shared, own].concat(), "#include");
            format!("#version 300 es\nprecision highp float;\nprecision highp int;\n{text}")
        };
        let brightness = Vec3::from(style.background.map(f32::from)).dot(Vec3::new(0.3, 0.6, 0.1));
        Ok(json!({
            "vertices": base64(vertices.flat_map(parts).map(f32::to_le_bytes)),
            "sheets": BASE64_STANDARD.encode(Vec::from_iter(self.surface.vertices.iter().map(|v| v.sheet))),
            "sheetCount": texture.sheets,
            "marks": Vec::from_iter(marks.iter().map(|mark| json!({
                "point": parts(Point { u: mark.u, w: mark.w.unwrap_or_default() }),
                "onTop": mark.w.is_none(),
                "sheet": mark.sheet,
                "discs": mark.discs,
            }))),
            "ticks": Vec::from_iter(self.transforms.ticks.iter().map(|it| (&it.title, &it.numbers))),
            "axes": style.shows_axes().then_some(&self.transforms.axes),
            "triangles": base64(indices.map(|index| index.to_le_bytes())),
            "transforms": base64(self.transforms.floats.iter().map(|float| float.to_le_bytes())),
            "heights": HEIGHTS.map(|(_, name)| name.replace('y', &metadata.variables[1])),
            "heightKinds": self.transforms.kinds,
            "turns": self.transforms.turns,
            "exchanges": self.transforms.exchanges,
            "projection": {
                "height": HEIGHTS.iter().position(|&(height, _)| height == projection.height),
                "turn": projection.turn.rem_euclid(360.0),
                "exchange": projection.exchange.rem_euclid(180.0),
            },
            "pose": pose(&transform, scene),
            "cut": scene.selection.cut.and(transform.half_spaces.last()).unwrap_or(&Vec4::W),
            "scheme": Palette::scheme_index(&style.colours),
            "palette": palette.uniform(),
            "image": image.map(|png| BASE64_STANDARD.encode(png)),
            "imageScale": palette.image_scale(),
            "background": style.background,
            "dark": brightness < 128.0,
            "opacity": style.opacity,
            "bare": style.bare,
            "vertexShader": shader(web_shaders.vertex),
            "fragmentShader": shader(web_shaders.fragment),
        }))
    }
}

/// The `Pose` of `camera.js`. The page has one view, so a figure of several gets the orbiting one.
fn pose(transform: &WorldTransform, scene: &Scene) -> Value {
    let view = match scene.camera.view {
        View::Multiview | View::Sheets => View::Perspective,
        view => view,
    };
    let camera = ViewProjection::new(transform, &scene.camera, view, 1.0, 1.03);
    let orbiting = ViewProjection::new(transform, &scene.camera, View::Perspective, 1.0, 1.03);
    let radius = transform.half_size.length();
    let has_axes = scene.style.shows_axes();
    let (frame, centre) = if transform.hull.is_empty() {
        (Vec2::splat(orbiting.half_height * scene.camera.zoom), Vec2::ZERO)
    } else {
        let [low, high] = ViewProjection::extent_of_hull(transform, &scene.camera);
        ((high - low) / 2.0 / if has_axes { 0.82 } else { 0.93 }, (high + low) / 2.0)
    };
    json!({
        "azimuth": camera.right.y.atan2(camera.right.x).to_degrees(),
        "elevation": camera.back.z.clamp(-1.0, 1.0).asin().to_degrees(),
        "target": scene.camera.target,
        "frame": frame / radius,
        "centre": centre / radius,
        "zoom": scene.camera.zoom,
        "distance": orbiting.eye.truncate().distance(scene.camera.target.into()) / radius,
        "orthographic": view != View::Perspective,
        "light": ([camera.right, camera.up, camera.back].map(|axis| axis.dot(camera.light()))),
    })
}

/// `files` as one text, without the lines by which they name each other.
fn joined(files: &[&str], directive: &str) -> String {
    let lines = files.iter().flat_map(|file| file.lines());
    lines.filter(|line| !line.starts_with(directive)).collect::<Vec<_>>().join("\n")
}

/// Four-byte words as base64.
fn base64(words: impl Iterator<Item = [u8; 4]>) -> String {
    BASE64_STANDARD.encode(words.flatten().collect::<Vec<u8>>())
}
