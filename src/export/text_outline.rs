//! Text as straight lines, for the numbers on a model's axes.

use glam::Vec2;
use skrifa::instance::{LocationRef, Size};
use skrifa::outline::OutlinePen;
use skrifa::{FontRef, MetadataProvider};

/// Half the height of a digit, in ems.
const HALF_HEIGHT: f32 = 0.365;
/// How many lines stand for one Bézier curve.
const LINES_PER_CURVE: u8 = 2;

/// The outline of `text`, in ems from its middle, with y upwards.
pub fn outline_of_text(text: &str) -> Vec<[Vec2; 2]> {
    let Ok(font) = FontRef::new(dejavu::sans::regular()) else { return Vec::new() };
    let (size, location) = (Size::unscaled(), LocationRef::default());
    let mut pen = Pen::default();
    for glyph in text.chars().filter_map(|letter| font.charmap().map(letter)) {
        // A letter that cannot be drawn leaves a gap.
        let _ = font.outline_glyphs().get(glyph).map(|outline| outline.draw(size, &mut pen));
        pen.origin.x += font.glyph_metrics(size, location).advance_width(glyph).unwrap_or(0.0);
    }
    let em = f32::from(font.metrics(size, location).units_per_em);
    let middle = Vec2::new(pen.origin.x / 2.0, HALF_HEIGHT * em);
    pen.lines.iter().map(|ends| ends.map(|end| (end - middle) / em)).collect()
}

/// Collects lines, in the font's units.
#[derive(Default)]
struct Pen {
    /// Where the letter starts. The next two are measured from there.
    origin: Vec2,
    contour_start: Vec2,
    at: Vec2,
    lines: Vec<[Vec2; 2]>,
}

impl Pen {
    /// Follows the Bézier curve with these further control points, by de Casteljau's algorithm.
    fn curve(&mut self, controls: &[Vec2]) {
        let start = self.at;
        for step in 1..=LINES_PER_CURVE {
            let t = f32::from(step) / f32::from(LINES_PER_CURVE);
            let mut points = [&[start], controls].concat();
            while points.len() > 1 {
                points = points.windows(2).map(|pair| pair[0].lerp(pair[1], t)).collect();
            }
            self.line_to(points[0].x, points[0].y);
        }
    }
}

impl OutlinePen for Pen {
    fn move_to(&mut self, x: f32, y: f32) {
        (self.contour_start, self.at) = (Vec2::new(x, y), Vec2::new(x, y));
    }

    fn line_to(&mut self, x: f32, y: f32) {
        let ends = [std::mem::replace(&mut self.at, Vec2::new(x, y)), self.at];
        self.lines.extend((ends[0] != ends[1]).then(|| ends.map(|end| self.origin + end)));
    }

    fn quad_to(&mut self, cx: f32, cy: f32, x: f32, y: f32) {
        self.curve(&[Vec2::new(cx, cy), Vec2::new(x, y)]);
    }

    fn curve_to(&mut self, ax: f32, ay: f32, bx: f32, by: f32, x: f32, y: f32) {
        self.curve(&[Vec2::new(ax, ay), Vec2::new(bx, by), Vec2::new(x, y)]);
    }

    fn close(&mut self) {
        self.line_to(self.contour_start.x, self.contour_start.y);
    }
}
