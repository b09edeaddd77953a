//! The CPU's share of a frame: the viewports, with their lines, the text and the legend.

use egui::epaint::text::{FontData, FontDefinitions, FontFamily, Fonts, TextOptions};
use egui::epaint::{ClippedShape, FontColorTransferFunction, TessellationOptions, Tessellator};
use egui::{Align2, ClippedPrimitive, Color32, Rect, TextureId, TexturesDelta};
use glam::{UVec2, Vec2};
use monodrome_scene::geometry::layout::{self, MAX_VIEWPORTS_WITH_AXES, shows_legend};
use monodrome_scene::geometry::scale::{AxisScale, Ticks};
use monodrome_scene::geometry::{Palette, Viewport, WorldTransform};

use super::banks::{self, Banks};
use super::frame::Frame;
use super::legend::{self, Colouring, KeyEntry};
use super::lines::Lines;
use super::symbol::Symbol;
use super::text_layer::TextLayer;
use super::{axes, caption, marks, paths, typeset};
use crate::scene::View;

/// Glyphs are rasterised at no more pixels to the point than this, and magnified beyond it.
const MAX_GLYPH_SCALE: f32 = 20.0;

/// What is drawn, whichever tile of the picture it falls in.
pub struct Figure {
    pub transform: WorldTransform,
    pub viewports: Vec<(Viewport, Lines)>,
    /// The corner and size of the legend's square of colours, in pixels.
    pub legend: Option<[Vec2; 2]>,
    /// Positioned in points.
    pub text: Vec<ClippedPrimitive>,
    pub pixels_per_point: f32,
}

/// Lays out figures, and keeps their glyphs from one to the next.
pub struct FigureBuilder {
    fonts: Fonts,
}

impl FigureBuilder {
    pub fn new() -> Self {
        let mut definitions = FontDefinitions::empty();
        let font = FontData::from_static(dejavu::sans::regular());
        definitions.font_data.insert("sans".into(), font.into());
        definitions.families.insert(FontFamily::Proportional, vec!["sans".into()]);
        let serifs = [
            (typeset::UPRIGHT, dejavu::serif::regular()),
            (typeset::ITALIC, dejavu::serif::italic()),
        ];
        for (name, bytes) in serifs {
            definitions.font_data.insert(name.into(), FontData::from_static(bytes).into());
            definitions
                .families
                .insert(FontFamily::Name(name.into()), vec![name.into(), "sans".into()]);
        }
        let options = TextOptions {
            max_texture_side: 4096,
            color_transfer_function: FontColorTransferFunction::Off,
            font_hinting: false,
            subpixel_binning: false,
        };
        Self { fonts: Fonts::new(options, definitions) }
    }

    /// The figure, with glyphs that are sharp when it is drawn `magnification` times as large.
    pub fn build(&mut self, frame: &Frame, palette: &Palette, magnification: f32) -> Figure {
        let (transform, size) = (frame.shown_transform(), UVec2::from(frame.size).as_vec2());
        let mut viewports: Vec<_> =
            frame.viewports().into_iter().map(|p| (p, Lines::default())).collect();
        let pixels_per_point = layout::pixels_per_point(size);
        if frame.one_colour {
            return Figure {
                transform,
                viewports,
                legend: None,
                text: Vec::new(),
                pixels_per_point,
            };
        }
        let glyph_scale = (pixels_per_point * magnification).min(MAX_GLYPH_SCALE);
        self.fonts.begin_pass(*self.fonts.options());
        let fonts = self.fonts.with_pixels_per_point(glyph_scale);
        let mut layer = TextLayer::new(fonts, size, frame.scene.style.background);
        let legend =
            annotate(frame, &transform, palette, &mut viewports, &mut layer).map(|square| {
                [square.min.to_vec2(), square.size()]
                    .map(|v| Vec2::new(v.x, v.y) * pixels_per_point)
            });

        let clipped = |shape| ClippedShape { clip_rect: Rect::EVERYTHING, shape };
        let shapes = layer.shapes.into_iter().map(clipped).collect();
        let (options, atlas) = (TessellationOptions::default(), self.fonts.font_image_size());
        let text =
            Tessellator::new(glyph_scale, options, atlas, Vec::new()).tessellate_shapes(shapes);
        Figure { transform, viewports, legend, text, pixels_per_point }
    }

    /// The glyphs that have been rasterised since the last call.
    pub fn font_atlas_changes(&mut self) -> TexturesDelta {
        let mut textures = TexturesDelta::default();
        if let Some(delta) = self.fonts.font_image_delta() {
            textures.push(TextureId::default(), delta);
        }
        textures
    }
}

/// Adds all lines and text, and returns the legend's square. Text that comes first keeps its place,
/// so the order is one of importance.
fn annotate(
    frame: &Frame,
    transform: &WorldTransform,
    palette: &Palette,
    viewports: &mut [(Viewport, Lines)],
    layer: &mut TextLayer,
) -> Option<Rect> {
    let (scene, size) = (frame.scene, UVec2::from(frame.size).as_vec2());
    let (style, chart, names) = (&scene.style, &frame.mesh.chart, &frame.annotations.variables);
    let picture = layer.bounds;
    let (heading, below) =
        picture.split_top_bottom_at_y(layout::caption_strip(scene, size) / layer.pixels_per_point);
    if heading.is_positive() {
        caption::draw(frame, heading, layer);
    }
    if let Some((name, value)) = frame.readout.as_ref().filter(|_| !style.bare) {
        caption::draw_readout(name, value, below, layer);
    }
    let marks = marks::shown(frame, transform);
    let has_legend = shows_legend(scene, size);
    let square = has_legend.then(|| {
        let mut key = marks::key(marks.iter().map(|placed| placed.mark));
        key.extend(key_to_lines(frame));
        let taken = layout::legend_strip(scene, size);
        let start = Vec2::select(taken.cmpgt(Vec2::ZERO), size - taken, Vec2::ZERO);
        let strip = Rect::from_min_max(layer.at(start), picture.max).intersect(below);
        legend::draw(&colouring(frame, palette), &key, strip, !frame.transparent, layer)
    });

    let has_axes = style.shows_axes() && viewports.len() <= MAX_VIEWPORTS_WITH_AXES;
    let scales = has_axes.then(|| AxisScale::all(transform, chart, names));
    let (stack, is_one) = (stack_ticks(transform, frame.sheets() as usize), viewports.len() == 1);
    for (viewport, lines) in viewports {
        let (from, to) = (layer.at(viewport.corner), layer.at(viewport.corner + viewport.size));
        let own = picture.intersect(Rect::from_min_max(from, to));
        layer.bounds = if is_one { below } else { own };
        if !style.bare && !is_one {
            let top = own.center_top() + egui::vec2(0.0, 14.0);
            layer.write_boxed(top, Align2::CENTER_CENTER, &title(viewport), 14.0);
        }
        if let Some(scales) = &scales {
            axes::draw(
                viewport,
                transform.half_size,
                scales,
                stack.as_ref(),
                &mut lines.behind,
                layer,
            );
        }
        layer.bounds = own;
        let banks = banks::are_shown(frame).then_some(Banks { frame, transform, viewport });
        banks.iter().for_each(|banks| banks.draw(&mut lines.on_surface));
        paths::draw(frame, transform, viewport, &mut lines.on_surface, layer);
        marks::draw(&marks, has_legend, viewport, &mut lines.on_surface, layer);
        banks.iter().filter(|_| style.bank_labels).for_each(|banks| banks.label(layer));
    }
    square.flatten()
}

fn colouring(frame: &Frame, palette: &Palette) -> Colouring {
    if !frame.scene.style.colours.is_by_sheet() {
        let name = &frame.annotations.variables[1];
        return Colouring::Plane(
            AxisScale::of_legend(&frame.mesh.chart, palette.radius(), name).into(),
        );
    }
    let sheets = frame.sheets() as usize;
    let colour = |index| {
        let [red, green, blue] = (255.0 * palette.of_sheet(index, sheets)).as_u8vec3().to_array();
        Color32::from_rgb(red, green, blue)
    };
    Colouring::Sheets((0..sheets).map(colour).collect())
}

/// The sheets' numbers at their heights, once they are far enough apart for that to mean something.
fn stack_ticks(transform: &WorldTransform, sheets: usize) -> Option<Ticks> {
    let tick = |index: usize| (transform.shift_of_sheet(index, sheets).z, (index + 1).to_string());
    (transform.stack_half_height > 0.25 * f64::from(transform.half_size.z))
        .then(|| Ticks { title: "sheet".into(), numbers: (0..sheets).map(tick).collect() })
}

fn key_to_lines(frame: &Frame) -> impl Iterator<Item = KeyEntry> {
    let (scene, style) = (frame.scene, &frame.scene.style);
    let may_cross =
        frame.sheets() > 1 && !scene.shows_single_sheets() && scene.projection.separation < 0.5;
    let plain = [
        (style.real_curve, Symbol::RealCurve),
        (banks::are_shown(frame), Symbol::BranchCut),
        (style.outlines && frame.is_opaque_and_lit() && may_cross, Symbol::Crossing),
    ];
    let plain =
        plain.into_iter().filter(|(is_shown, _)| *is_shown).map(|(_, it)| (it, String::new()));
    let slice =
        style.slice.map(|angle| (Symbol::Slice, format!(" at {}°", (angle * 10.0).round() / 10.0)));
    plain.chain(slice).map(|(symbol, detail)| KeyEntry {
        symbol: Some(symbol),
        text: format!("{}{detail}", symbol.name()).replace('-', "−"),
    })
}

fn title(viewport: &Viewport) -> String {
    match (viewport.view, viewport.sheet) {
        (View::Sheets, Some(sheet)) => format!("sheet {sheet}"),
        (view, _) => view.name().into(),
    }
}
