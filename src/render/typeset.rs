//! Sets mathematical [`Notation`] in a serif type. Lengths are in points, and y runs downwards.

use egui::epaint::{Shape, Stroke};
use egui::{Color32, FontFamily, FontId, Pos2, pos2, vec2};
use monodrome_math::equation::Notation;

use super::text_layer::TextLayer;

/// The names of the two font families.
pub const UPRIGHT: &str = "serif";
pub const ITALIC: &str = "serif italic";

/// As fractions of the type's size: how far letters reach above and below the baseline, the height of a
/// fraction's line, and the width of a rule.
const ASCENT: f32 = 0.78;
const DESCENT: f32 = 0.22;
const AXIS: f32 = 0.31;
const RULE: f32 = 0.05;
/// The size of an exponent or an index.
const SCRIPT: f32 = 0.7;

/// Shapes round a baseline that starts at the origin.
#[derive(Default)]
pub struct Typeset {
    pub width: f32,
    pub ascent: f32,
    pub descent: f32,
    pub shapes: Vec<Shape>,
}

impl Typeset {
    /// Sets `notation` in type of that `size`.
    pub fn new(notation: &Notation, size: f32, layer: &mut TextLayer) -> Self {
        let mut row = Self::default();
        row.append(notation, size, layer);
        row
    }

    /// Its shapes, with the start of the baseline `at` that place.
    pub fn placed(self, at: Pos2) -> impl Iterator<Item = Shape> {
        self.shapes.into_iter().map(move |mut shape| {
            shape.translate(at.to_vec2());
            shape
        })
    }

    /// Puts `piece` with the start of its baseline `at` that place, and grows to hold it.
    fn put(&mut self, piece: Self, at: Pos2) {
        self.width = self.width.max(at.x + piece.width);
        self.ascent = self.ascent.max(piece.ascent - at.y);
        self.descent = self.descent.max(piece.descent + at.y);
        self.shapes.extend(piece.placed(at));
    }

    fn rule(&mut self, points: Vec<Pos2>, width: f32, colour: Color32) {
        self.shapes.push(Shape::line(points, Stroke::new(width, colour)));
    }

    /// Adds `notation` on the right. Returns the ascent of what it has added.
    fn append(&mut self, notation: &Notation, size: f32, layer: &mut TextLayer) -> f32 {
        let (left, colour) = (self.width, layer.foreground);
        let mut piece = Self::default();
        match notation {
            Notation::Text(text) => piece = Self::text(text, UPRIGHT, size, layer),
            Notation::Letters(letters) => {
                piece = Self::text(letters, ITALIC, size, layer);
                piece.width += 0.04 * size;
            }
            Notation::Operator(sign) => {
                let space = size * if *sign == '·' { 0.05 } else { 0.17 };
                piece.put(Self::text(&sign.to_string(), UPRIGHT, size, layer), pos2(space, 0.0));
                piece.width += space;
            }
            Notation::Row(pieces) => {
                let mut last_ascent = ASCENT * size;
                for next in pieces {
                    // An exponent hangs from the top of what it follows.
                    let raise = if let Notation::Superscript(_) = next {
                        last_ascent - ASCENT * size
                    } else {
                        0.0
                    };
                    let mut one = Self::default();
                    last_ascent = one.append(next, size, layer);
                    piece.put(one, pos2(piece.width, -raise.max(0.0)));
                }
            }
            Notation::Superscript(inner) => {
                piece.put(Self::new(inner, SCRIPT * size, layer), pos2(0.0, -0.42 * size))
            }
            Notation::Subscript(inner) => {
                piece.put(Self::new(inner, SCRIPT * size, layer), pos2(0.0, 0.2 * size))
            }
            Notation::Fraction(both) => {
                let [above, below] =
                    both.each_ref().map(|part| Self::new(part, 0.92 * size, layer));
                let (width, line, gap) =
                    (above.width.max(below.width) + 0.4 * size, -AXIS * size, 0.12 * size);
                let baselines = [line - gap - above.descent, line + gap + below.ascent];
                for (part, baseline) in [above, below].into_iter().zip(baselines) {
                    let start = (width - part.width) / 2.0;
                    piece.put(part, pos2(start, baseline));
                }
                piece.rule(
                    vec![pos2(0.1 * size, line), pos2(width - 0.1 * size, line)],
                    RULE * size,
                    colour,
                );
                piece.width = width;
            }
            Notation::Radical(both) => {
                let (radicand, index) =
                    (Self::new(&both[0], size, layer), Self::new(&both[1], 0.55 * size, layer));
                let (top, bottom) = (-radicand.ascent - 0.1 * size, radicand.descent);
                let (start, hook) =
                    ((index.width - 0.25 * size).max(0.08 * size), bottom - 0.5 * size);
                let at = |across: f32, y: f32| pos2(start + across * size, y);
                let end = pos2(at(0.75, top).x + radicand.width, top);
                piece.put(index, pos2(0.05 * size, hook - 0.14 * size));
                piece.put(radicand, at(0.68, 0.0));
                piece.rule(vec![at(0.0, hook + 0.08 * size), at(0.13, hook)], RULE * size, colour);
                piece.rule(vec![at(0.13, hook), at(0.33, bottom)], 1.8 * RULE * size, colour);
                piece.rule(vec![at(0.33, bottom), at(0.62, top), end], RULE * size, colour);
                (piece.width, piece.ascent) =
                    (end.x + 0.08 * size, piece.ascent.max(RULE * size - top));
            }
            Notation::Bracketed(inner) => {
                piece = Self::new(inner, size, layer).bracketed(size, layer)
            }
        }
        let ascent = piece.ascent;
        self.put(piece, pos2(left, 0.0));
        ascent
    }

    /// The same in round brackets, which are drawn if the font's own would be too short.
    fn bracketed(self, size: f32, layer: &mut TextLayer) -> Self {
        let (top, bottom, mut whole) = (-self.ascent, self.descent, Self::default());
        if bottom - top < 1.45 * size {
            let [open, close] = ["(", ")"].map(|sign| Self::text(sign, UPRIGHT, size, layer));
            [open, self, close]
                .into_iter()
                .for_each(|piece| whole.put(piece, pos2(whole.width, 0.0)));
            return whole;
        }
        let width = self.width + size;
        whole.put(self, pos2(0.5 * size, 0.0));
        for (edge, inwards) in [(0.12 * size, 1.0), (width - 0.12 * size, -1.0)] {
            let point = |step: i8| {
                let t = f32::from(step) / 8.0;
                pos2(edge, (top + bottom) / 2.0)
                    + vec2(0.3 * size * inwards * t * t, t * (bottom - top) / 2.0)
            };
            whole.rule((-8..=8).map(point).collect(), 1.4 * RULE * size, layer.foreground);
        }
        Self { width, ..whole }
    }

    fn text(text: &str, family: &str, size: f32, layer: &mut TextLayer) -> Self {
        let galley = layer.galley(text, FontId::new(size, FontFamily::Name(family.into())));
        let first = galley.rows.first().and_then(|row| Some(row.pos.y + row.glyphs.first()?.pos.y));
        let width = galley.size().x;
        let shape = Shape::galley(pos2(0.0, -first.unwrap_or(0.0)), galley, layer.foreground);
        Self { width, ascent: ASCENT * size, descent: DESCENT * size, shapes: vec![shape] }
    }
}
