//! The strip of the picture that explains it: the colours, and a key to the marks and lines.
//!
//! The legend stays inside its strip, and shrinks if it must.

use egui::epaint::{Shape, Stroke, StrokeKind};
use egui::{Align2, Color32, Pos2, Rect, Vec2, pos2, vec2};
use monodrome_scene::geometry::scale::{AxisScale, Ticks};

use super::symbol::Symbol;
use super::text_layer::TextLayer;

/// The side of the square of colours, in points.
const SIDE: f32 = 88.0;
const MARGIN: f32 = 12.0;
const TYPE_SIZE: f32 = 11.0;
const LINE_HEIGHT: f32 = 17.0;
/// The most lines of the key in one column, in a strip along the bottom.
const ROWS_IN_A_ROW: usize = 7;

/// One line of the key.
#[derive(Clone, Debug, PartialEq)]
pub struct KeyEntry {
    pub symbol: Option<Symbol>,
    pub text: String,
}

/// What the colours stand for.
pub enum Colouring {
    /// The values of y, on these scales.
    Plane(Box<[AxisScale; 2]>),
    /// The sheets, in order.
    Sheets(Vec<Color32>),
}

/// Adds the legend to `strip`. Returns the square, in points, that the GPU is to fill with the colours of
/// the y-plane.
pub fn draw(
    colouring: &Colouring,
    key: &[KeyEntry],
    strip: Rect,
    has_backing: bool,
    layer: &mut TextLayer,
) -> Option<Rect> {
    let mut key = key.to_vec();
    let ticks = match colouring {
        Colouring::Plane(scales) => Some(ticks_of(scales, &mut key, layer)),
        Colouring::Sheets(_) => None,
    };
    let numbers = ticks.iter().flat_map(|ticks| &ticks[1].numbers);
    let numbers =
        numbers.map(|(_, text)| layer.measure(text, TYPE_SIZE).x).fold(0.0, f32::max) + 4.0;
    let colours = match colouring {
        Colouring::Plane(_) => vec2(LINE_HEIGHT + numbers + SIDE + 6.0, SIDE + 2.0 * LINE_HEIGHT),
        Colouring::Sheets(all) => {
            vec2(1.4 * SIDE, LINE_HEIGHT * (sheet_grid(all.len()).1 as f32 + 0.3))
        }
    };
    let indent = |entry: &KeyEntry| if entry.symbol.is_some() { LINE_HEIGHT + 2.0 } else { 0.0 };
    let widths = key.iter().map(|entry| indent(entry) + layer.measure(&entry.text, TYPE_SIZE).x);
    let key_width = widths.fold(0.0, f32::max);

    // Beside the surface the key is under the colours, and below it next to them.
    let is_beside = layer.bounds.aspect_ratio() >= 1.0;
    let rows = if is_beside { key.len().max(1) } else { ROWS_IN_A_ROW };
    let key_start = if is_beside { vec2(0.0, colours.y) } else { vec2(colours.x + 20.0, 0.0) };
    let key_size = vec2(
        (key_width + 12.0) * key.len().div_ceil(rows) as f32 - 12.0,
        LINE_HEIGHT * (key.len().min(rows) as f32 + 0.15),
    );
    let (size, room) =
        (colours.max(key_start + key_size), strip.shrink2(vec2(MARGIN / 2.0, MARGIN)));
    let scale = (room.size() / size).min_elem().min(1.0);
    let align = if is_beside { Align2::CENTER_TOP } else { Align2::CENTER_CENTER };
    let whole = align.align_size_within_rect(scale * size, room);
    layer.shapes.extend(has_backing.then(|| layer.backing(whole.expand(5.0))));

    let mut pen = Pen { layer, origin: whole.min, scale };
    for (index, entry) in key.iter().enumerate() {
        let (column, row) = ((index / rows) as f32, (index % rows) as f32);
        let left = key_start + vec2(column * (key_width + 12.0), LINE_HEIGHT * (row + 0.65));
        if let Some(symbol) = entry.symbol {
            symbol.sample(pen.at(left + vec2(7.0, 0.0)), &mut pen.layer.shapes);
        }
        pen.write(left + vec2(indent(entry), 0.0), Align2::LEFT_CENTER, &entry.text);
    }
    if let Colouring::Sheets(all) = colouring {
        pen.sheets(all, colours.x);
    }
    let square = ticks.map(|ticks| pen.plane(&ticks, numbers));
    layer.reserve(whole);
    square
}

/// At most three numbers for each side of the square. A title that is too long for it goes in the `key`.
fn ticks_of(scales: &[AxisScale; 2], key: &mut Vec<KeyEntry>, layer: &mut TextLayer) -> [Ticks; 2] {
    let mut both = scales.each_ref().map(|scale| scale.ticks(1.0, 5.0));
    for (ticks, direction) in both.iter_mut().zip(["across", "up"]) {
        if let count @ 4.. = ticks.numbers.len() {
            ticks.numbers = [0, count / 2, count - 1].map(|k| ticks.numbers[k].clone()).into();
        }
        if layer.measure(&ticks.title, TYPE_SIZE).x > SIDE {
            let title = std::mem::replace(&mut ticks.title, direction.into());
            key.push(KeyEntry { symbol: None, text: format!("{direction}: {title}") });
        }
    }
    both
}

/// The columns and the rows in which that many sheets are listed.
fn sheet_grid(sheets: usize) -> (usize, usize) {
    let columns = sheets.div_ceil(6).min(4);
    (columns, sheets.div_ceil(columns))
}

/// Draws at the legend's place and scale.
struct Pen<'a, 'b> {
    layer: &'a mut TextLayer<'b>,
    origin: Pos2,
    scale: f32,
}

impl Pen<'_, '_> {
    fn at(&self, offset: Vec2) -> Pos2 {
        self.origin + self.scale * offset
    }

    fn write(&mut self, offset: Vec2, anchor: Align2, text: &str) {
        self.layer.write(self.at(offset), anchor, text, self.scale * TYPE_SIZE);
    }

    fn stroke(&self) -> Stroke {
        Stroke::new(0.8, self.layer.foreground.gamma_multiply(0.75))
    }

    /// A patch of each sheet's colour with its number, in a block of that `width`.
    fn sheets(&mut self, colours: &[Color32], width: f32) {
        let (columns, rows) = sheet_grid(colours.len());
        for (index, &colour) in colours.iter().enumerate() {
            let (column, row) = ((index / rows) as f32, (index % rows) as f32);
            let left = vec2(column * width / columns as f32, LINE_HEIGHT * (row + 0.5));
            let patch = Rect::from_center_size(
                self.at(left + vec2(7.0, 0.0)),
                Vec2::splat(11.0 * self.scale),
            );
            let outline = Shape::rect_stroke(patch, 0.0, self.stroke(), StrokeKind::Outside);
            self.layer.shapes.extend([Shape::rect_filled(patch, 0.0, colour), outline]);
            let (indent, word) =
                if columns == 1 { (LINE_HEIGHT + 2.0, "sheet ") } else { (15.0, "") };
            self.write(
                left + vec2(indent, 0.0),
                Align2::LEFT_CENTER,
                &format!("{word}{}", index + 1),
            );
        }
    }

    /// The frame and the lettering of the y-plane's square, whose upright `numbers` take that width.
    fn plane(&mut self, [across, up]: &[Ticks; 2], numbers: f32) -> Rect {
        let (left, stroke) = (LINE_HEIGHT + numbers, self.stroke());
        let square = Rect::from_min_max(self.at(vec2(left, 0.0)), self.at(vec2(left + SIDE, SIDE)));
        self.layer.shapes.push(Shape::rect_stroke(square, 0.0, stroke, StrokeKind::Outside));
        for (t, text) in &across.numbers {
            let foot = vec2(left + (1.0 + t) * SIDE / 2.0, SIDE);
            let tick = [foot, foot + vec2(0.0, 3.0)].map(|end| self.at(end));
            self.layer.shapes.push(Shape::line_segment(tick, stroke));
            self.write(foot + vec2(0.0, 4.0), Align2::CENTER_TOP, text);
        }
        for (t, text) in &up.numbers {
            let foot = vec2(left, (1.0 - t) * SIDE / 2.0);
            let tick = [foot, foot - vec2(3.0, 0.0)].map(|end| self.at(end));
            self.layer.shapes.push(Shape::line_segment(tick, stroke));
            // The lowest number rises a little, clear of the first one along the bottom.
            self.write(vec2(left - 5.0, foot.y.min(SIDE - 4.0)), Align2::RIGHT_CENTER, text);
        }
        self.write(vec2(left + SIDE / 2.0, SIDE + LINE_HEIGHT), Align2::CENTER_TOP, &across.title);
        let beside = pos2(self.at(vec2(LINE_HEIGHT / 2.0 - 3.0, 0.0)).x, square.center().y);
        self.layer.write_upwards(beside, &up.title, self.scale * TYPE_SIZE);
        square
    }
}
