//! The equation above a picture, and the value of an animation's parameter in its corner.

use egui::{Align2, Rect, pos2, vec2};
use monodrome_math::equation::{Notation, displayed};

use super::frame::Frame;
use super::text_layer::TextLayer;
use super::typeset::Typeset;

/// The type's size in points, and the least to which a long equation is shrunk.
const TYPE_SIZE: f32 = 22.0;
const MIN_TYPE_SIZE: f32 = 7.0;
const READOUT_SIZE: f32 = 19.0;
const MARGIN: f32 = 14.0;

/// Sets the equation and its parameters' values in `strip`. An equation that does not fit gives way
/// to the start of the scene's title, or of its text.
pub fn draw(frame: &Frame, strip: Rect, layer: &mut TextLayer) {
    let room = strip.shrink2(vec2(MARGIN, 3.0)).translate(vec2(0.0, 3.0));
    let moving = frame.readout.as_ref().map(|(name, _)| displayed(name));
    let settings =
        frame.annotations.settings.iter().filter_map(|setting| setting.split_once(" = "));
    let settings =
        settings.filter(|(name, _)| moving.as_deref() != Some(name)).flat_map(|(name, value)| {
            [Notation::Text(",   ".into()), setting(Notation::Letters(name.into()), value)]
        });
    let whole = frame.annotations.notation.as_deref().cloned();
    let whole =
        whole.map(|equation| Notation::Row([equation].into_iter().chain(settings).collect()));
    let plain = Notation::Text(monodrome_base::spelling::excerpt(frame.scene.caption()));
    for notation in whole.into_iter().chain([plain]) {
        let natural = Typeset::new(&notation, TYPE_SIZE, layer);
        let fit = (room.size() / vec2(natural.width, natural.ascent + natural.descent)).min_elem();
        let size = (TYPE_SIZE * fit).floor().min(TYPE_SIZE);
        if size >= MIN_TYPE_SIZE {
            let set = Typeset::new(&notation, size, layer);
            let start = room.center() + vec2(-set.width, set.ascent - set.descent) / 2.0;
            layer.shapes.extend(set.placed(start));
            return layer.reserve(strip);
        }
    }
}

/// Writes the parameter `name` and its `value` in the top left corner of `area`.
pub fn draw_readout(name: &str, value: &str, area: Rect, layer: &mut TextLayer) {
    let set = Typeset::new(&setting(Notation::of_name(name), value), READOUT_SIZE, layer);
    let size = vec2(set.width, set.ascent + set.descent);
    let rect = Align2::LEFT_TOP.align_size_within_rect(size, area.shrink(MARGIN));
    if layer.bounds.contains_rect(rect) {
        layer.shapes.push(layer.backing(rect.expand(5.0)));
        let start = pos2(rect.left(), rect.top() + set.ascent);
        layer.shapes.extend(set.placed(start));
        layer.reserve(rect.expand(5.0));
    }
}

fn setting(name: Notation, value: &str) -> Notation {
    Notation::Row(vec![name, Notation::Operator('='), Notation::of_number(value)])
}
