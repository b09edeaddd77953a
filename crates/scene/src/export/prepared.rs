//! An export that is ready to be written: all that can be refused or cancelled has been done.

use std::io::{self, Write};

use monodrome_base::diagnostic::Diagnostic;
use monodrome_base::{Progress, Result};

use super::guides::{Guide, guides};
use super::metadata::Metadata;
use super::surface::SurfaceBuilder;
use super::texture::Texture;
use super::web::Page;
use super::writers::{glb, obj, ply, stl, three_mf};
use super::{Companion, Format, Input, Model, Options, Summary, options, solid};
use crate::geometry::Palette;
use crate::scene::Style;

/// How many triangles a surface may gain for the sake of its normals and its texture.
const MAX_ADDED_TRIANGLES: usize = 2_000_000;

/// A surface, a solid or a page, prepared for one format.
pub struct PreparedExport<'a> {
    content: Content<'a>,
    texture: Texture<'a>,
    guides: Vec<Guide>,
    style: &'a Style,
    metadata: Metadata,
    warnings: Vec<Diagnostic>,
}

/// What is written, in which format.
enum Content<'a> {
    Ply(Model),
    Glb(Model),
    Obj(Model),
    Stl(Model),
    ThreeMf(Model),
    Html(Page<'a>),
}

impl<'a> PreparedExport<'a> {
    /// Selects, cuts, refines and thickens the surface, as far as `format` and `options` ask.
    pub fn new(
        input: Input<'a>,
        format: Format,
        options: &Options,
        progress: &Progress,
    ) -> Result<Self> {
        options::check(options, format)?;
        let Input { scene, chart, bounds, .. } = input;
        let palette = Palette::new(chart, bounds, &scene.style.colours)?;
        let texture = Texture { palette, chart, sheets: input.mesh.sheets };
        let metadata = Metadata::new(scene)?;
        let builder = SurfaceBuilder::new(input);
        let mut warnings = Vec::new();
        let mut model = |texture: Option<&Texture>| {
            if options.solid || format.is_solid() {
                return solid::printable(&builder, texture, options, &mut warnings, progress);
            }
            let Some(texture) = texture else { return Model::unrefined(input) };
            let surface =
                builder.textured(texture, |count| count + MAX_ADDED_TRIANGLES, progress)?;
            Ok(Model::new(&surface, Some(texture)))
        };
        let content = match format {
            Format::Ply => Content::Ply(model(None)?),
            Format::Glb => Content::Glb(model(Some(&texture))?),
            Format::Obj => Content::Obj(model(Some(&texture))?),
            Format::Stl => Content::Stl(model(None)?),
            Format::ThreeMf => Content::ThreeMf(model(Some(&texture))?),
            Format::Html => Content::Html(Page::new(input, &metadata.variables, progress)?),
        };
        progress.report("Writing", 0, 1)?;
        let has_guides = format.has_guides() && format != Format::Html && !options.solid;
        let guides = if has_guides { guides(input, &metadata.variables) } else { Vec::new() };
        Ok(Self { content, texture, guides, style: &scene.style, metadata, warnings })
    }

    /// The triangles of a 3D file. A web page has none in three dimensions.
    pub fn model(&self) -> Option<&Model> {
        use Content::{Glb, Html, Obj, Ply, Stl, ThreeMf};
        match &self.content {
            Ply(model) | Glb(model) | Obj(model) | Stl(model) | ThreeMf(model) => Some(model),
            Html(_) => None,
        }
    }

    /// The file's counts and its own warnings. What the mesher left unresolved is not known here.
    pub fn summary(&self) -> Summary {
        use Content::{Glb, Html, Obj, Ply, Stl, ThreeMf};
        let (triangles, vertices) = match &self.content {
            Ply(model) | Glb(model) | Obj(model) | Stl(model) | ThreeMf(model) => {
                (model.faces.len(), model.positions.len())
            }
            Html(page) => (page.surface.triangles.len(), page.surface.vertices.len()),
        };
        let mut summary = Summary { triangles, vertices, ..Summary::default() };
        summary.warn(self.warnings.clone());
        summary
    }

    /// Writes one file that refers to no other, so an OBJ file has no material. The writes are
    /// small: buffer `out`.
    pub fn write(&self, out: &mut impl Write) -> io::Result<()> {
        let Self { texture, guides, style, metadata, .. } = self;
        match &self.content {
            Content::Ply(model) => ply::write(out, model, texture, metadata),
            Content::Glb(model) => glb::write(out, model, guides, &texture.png()?, style, metadata),
            Content::Obj(model) => obj::write(out, model, guides, None, metadata),
            Content::Stl(model) => stl::write(out, model, metadata),
            Content::ThreeMf(model) => three_mf::write(out, model, &texture.png()?, metadata),
            Content::Html(page) => page.write(out, texture, metadata),
        }
    }

    /// Writes a file whose name, less its extension, is `stem`, and returns the files that must lie
    /// beside it. Only OBJ has any: its material and its texture.
    pub fn write_with_companions(
        &self,
        out: &mut impl Write,
        stem: &[u8],
    ) -> io::Result<Vec<Companion>> {
        let Content::Obj(model) = &self.content else {
            return self.write(out).map(|()| Vec::new());
        };
        let [material, texture] = obj::companions(stem, self.texture.png()?, self.style.opacity);
        obj::write(out, model, &self.guides, Some(&material.name), &self.metadata)?;
        Ok(vec![material, texture])
    }
}
