//! Lays out the text of one frame. No two texts overlap, and none leaves its bounds: one that would
//! is left out.
//!
//! Positions and type sizes are in points, which scale with the picture.

use std::f32::consts::FRAC_PI_2;
use std::sync::Arc;

use egui::epaint::text::FontsView;
use egui::epaint::{CornerRadius, Galley, Shape, TextShape};
use egui::{Align2, Color32, FontId, Pos2, Rect};
use glam::Vec2;
use monodrome_scene::geometry::layout::{is_lettered, pixels_per_point};

/// Text and other flat shapes, positioned in points.
pub struct TextLayer<'a> {
    fonts: FontsView<'a>,
    pub shapes: Vec<Shape>,
    /// Where text already stands.
    occupied: Vec<Rect>,
    /// Text that does not fit inside this is left out.
    pub bounds: Rect,
    pub pixels_per_point: f32,
    /// The background, and the colour that reads best on it.
    pub background: Color32,
    pub foreground: Color32,
}

impl<'a> TextLayer<'a> {
    pub fn new(fonts: FontsView<'a>, size: Vec2, [red, green, blue]: [u8; 3]) -> Self {
        let background = Color32::from_rgb(red, green, blue);
        let foreground = Color32::from_gray(if background.intensity() > 0.45 { 16 } else { 240 });
        let pixels_per_point = pixels_per_point(size);
        let extent = if is_lettered(size) { size / pixels_per_point } else { Vec2::ZERO };
        let bounds = Rect::from_min_size(Pos2::ZERO, extent.to_array().into());
        Self {
            fonts,
            shapes: Vec::new(),
            occupied: Vec::new(),
            bounds,
            pixels_per_point,
            background,
            foreground,
        }
    }

    /// A position in pixels, in points.
    pub fn at(&self, pixel: Vec2) -> Pos2 {
        (pixel / self.pixels_per_point).to_array().into()
    }

    /// `text` on one line, in the foreground's colour.
    pub fn galley(&mut self, text: &str, font: FontId) -> Arc<Galley> {
        self.fonts.layout_no_wrap(text.into(), font, self.foreground)
    }

    /// The size of `text` in points, in type of that `size`.
    pub fn measure(&mut self, text: &str, size: f32) -> egui::Vec2 {
        self.galley(text, FontId::proportional(size)).size()
    }

    /// Writes `text`, unless it would cross other text or the bounds. Says whether it did.
    pub fn write(&mut self, at: Pos2, anchor: Align2, text: &str, size: f32) -> bool {
        let galley = self.galley(text, FontId::proportional(size));
        let rect = anchor.anchor_size(at, galley.size());
        self.add_if_free(rect, Shape::galley(rect.min, galley, self.foreground))
    }

    /// The same, running up the picture.
    pub fn write_upwards(&mut self, centre: Pos2, text: &str, size: f32) -> bool {
        let galley = self.galley(text, FontId::proportional(size));
        let rect = Rect::from_center_size(centre, galley.size().yx());
        let text =
            TextShape::new(rect.left_bottom(), galley, self.foreground).with_angle(-FRAC_PI_2);
        self.add_if_free(rect, text.into())
    }

    fn add_if_free(&mut self, rect: Rect, shape: Shape) -> bool {
        let padded = rect.expand2(egui::vec2(3.0, -1.0));
        let is_free = !self.occupied.iter().any(|occupied| occupied.intersects(padded));
        let fits = is_free && self.bounds.contains_rect(rect);
        if fits {
            self.occupied.push(rect);
            self.shapes.push(shape);
        }
        fits
    }

    /// As [`Self::write`] on a backing, for text that lies over the surface.
    pub fn write_boxed(&mut self, at: Pos2, anchor: Align2, text: &str, size: f32) -> bool {
        let under = self.shapes.len();
        let fits = self.write(at, anchor, text, size);
        if let (true, Some(rect)) = (fits, self.occupied.last()) {
            self.shapes.insert(under, self.backing(rect.expand2(egui::vec2(3.5, 0.5))));
        }
        fits
    }

    /// A nearly opaque patch of the background.
    pub fn backing(&self, rect: Rect) -> Shape {
        Shape::rect_filled(rect, CornerRadius::same(4), self.background.gamma_multiply(0.86))
    }

    /// Keeps later text out of `rect`.
    pub fn reserve(&mut self, rect: Rect) {
        self.occupied.push(rect);
    }
}
