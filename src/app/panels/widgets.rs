//! The few controls that the panels are built from, so that they all line up.

use std::ops::RangeInclusive;

use egui::emath::Numeric;
use egui::text::{CCursor, CCursorRange};
use egui::{
    Align, Button, CollapsingHeader, Color32, Context, DragValue, Frame, Id, Key, Label, Layout,
    Painter, Pos2, Response, RichText, Slider, SliderClamping, Stroke, TextEdit, Ui, WidgetText,
    vec2,
};

use super::{shortcuts, theme};
use crate::app::state::{Action, Command};
use crate::render::Symbol;
use crate::scene::Number;

const LABEL_WIDTH: f32 = 74.0;
const VALUE_WIDTH: f32 = 54.0;

/// A part of a panel that folds away under its title.
pub fn section(ui: &mut Ui, title: &str, open: bool, body: impl FnOnce(&mut Ui)) {
    CollapsingHeader::new(RichText::new(title).font(theme::bold(13.5)))
        .default_open(open)
        .show_unindented(ui, |ui| {
            body(ui);
            ui.add_space(6.0);
        });
}

/// The frame of a dialog.
pub fn dialog_frame(context: &Context) -> Frame {
    Frame::window(&context.global_style()).inner_margin(18)
}

/// A dialog's title, with the button that closes it.
pub fn dialog_title(ui: &mut Ui, text: &str) {
    ui.horizontal(|ui| {
        ui.heading(text);
        ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
            if ui.button("Close").on_hover_text("Esc").clicked() {
                ui.close();
            }
        });
    });
    ui.add_space(4.0);
}

/// A quiet line of explanation.
pub fn hint(ui: &mut Ui, text: impl Into<String>) -> Response {
    ui.add(Label::new(RichText::new(text).small().weak()).wrap())
}

pub fn warning(ui: &mut Ui, text: impl Into<String>) {
    ui.add(Label::new(RichText::new(text).small().color(theme::WARNING)).wrap());
}

/// A label in the left column, and its control beside it.
pub fn row<R>(ui: &mut Ui, label: &str, tip: &str, control: impl FnOnce(&mut Ui) -> R) -> R {
    let row = ui.horizontal(|ui| {
        let size = vec2(LABEL_WIDTH, ui.spacing().interact_size.y);
        ui.allocate_ui_with_layout(size, Layout::left_to_right(Align::Center), |ui| {
            ui.set_min_size(size);
            ui.add(Label::new(label).truncate()).on_hover_text(tip);
        });
        control(ui)
    });
    row.inner
}

/// A slider with its value, filling the rest of the row.
pub fn slider<N: Numeric>(
    ui: &mut Ui,
    value: &mut N,
    range: RangeInclusive<N>,
    adjust: impl FnOnce(Slider) -> Slider,
) -> Response {
    ui.spacing_mut().interact_size.x = VALUE_WIDTH;
    ui.spacing_mut().button_padding.x = 3.0;
    ui.spacing_mut().slider_width = ui.available_width() - VALUE_WIDTH - 8.0;
    // Merely showing a slider must not clamp or round a value that came from a file.
    ui.add(adjust(Slider::new(value, range).clamping(SliderClamping::Edits)))
}

pub fn degrees(ui: &mut Ui, value: &mut f32, range: RangeInclusive<f32>) -> Response {
    slider(ui, value, range, |slider| slider.suffix("°").fixed_decimals(0).smart_aim(false))
}

/// Buttons of equal width, one of which is chosen. Each is a value, a label and a tooltip.
pub fn segments<T: PartialEq + Clone>(ui: &mut Ui, value: &mut T, choices: &[(T, &str, &str)]) {
    ui.horizontal(|ui| {
        ui.spacing_mut().item_spacing.x = 2.0;
        ui.spacing_mut().button_padding.x = 2.0;
        let count = choices.len() as f32;
        let size = vec2(((ui.available_width() + 2.0) / count - 2.0).floor(), 22.0);
        for (choice, label, tip) in choices {
            let button = Button::new(*label).selected(value == choice).truncate();
            if ui.add_sized(size, button).on_hover_text(*tip).clicked() {
                *value = choice.clone();
            }
        }
    });
}

/// A checkbox that turns an optional setting on, with the value `initial`, or off.
pub fn switch<T>(ui: &mut Ui, label: &str, value: &mut Option<T>, initial: T) -> Response {
    let mut on = value.is_some();
    let response = ui.checkbox(&mut on, label);
    if response.changed() {
        *value = on.then_some(initial);
    }
    response
}

/// A whole number that may be left to the program.
pub fn automatic(ui: &mut Ui, value: &mut Option<u32>, initial: u32, range: RangeInclusive<u32>) {
    let mut automatic = value.is_none();
    if ui.checkbox(&mut automatic, "Automatic").changed() {
        *value = (!automatic).then_some(initial);
    }
    if let Some(value) = value {
        ui.add(DragValue::new(value).range(range).speed(0.1).clamp_existing_to_range(false));
    }
}

/// A button for `action`, whose tooltip names the key.
pub fn button(
    ui: &mut Ui,
    text: impl Into<WidgetText>,
    action: Action,
    commands: &mut Vec<Command>,
) {
    if ui.button(text.into()).on_hover_text(tooltip(ui, shortcuts::label(action), action)).clicked()
    {
        commands.push(action.into());
    }
}

/// `text`, followed by the action's key if it has one.
pub fn tooltip(ui: &Ui, text: &str, action: Action) -> String {
    match shortcuts::keys(action, ui.ctx()) {
        keys if keys.is_empty() => text.to_owned(),
        keys => format!("{text}  ({keys})"),
    }
}

pub fn menu_item(ui: &mut Ui, action: Action, commands: &mut Vec<Command>) {
    if ui
        .add(Button::new(shortcuts::label(action)).shortcut_text(shortcuts::keys(action, ui.ctx())))
        .clicked()
    {
        commands.push(action.into());
    }
}

/// A text field, with the outline that buttons go without.
pub fn field(ui: &mut Ui, field: TextEdit) -> Response {
    let outline = Stroke::new(1.0, theme::OUTLINE);
    let usual = std::mem::replace(&mut ui.visuals_mut().widgets.inactive.bg_stroke, outline);
    let response = ui.add(field);
    ui.visuals_mut().widgets.inactive.bg_stroke = usual;
    response
}

/// A field that shows `shown`, and returns a newly typed number such as `1/7 - 2i`.
///
/// What is not a number stays in the field, with the reason, until it is corrected or abandoned.
pub fn number(ui: &mut Ui, id: Id, shown: &str, width: f32) -> Option<Number> {
    let draft: Option<(String, String)> = ui.data_mut(|data| data.remove_temp(id));
    let (mut text, mut fault) = draft.unwrap_or_else(|| (shown.to_owned(), String::new()));
    let colour = (!fault.is_empty()).then_some(theme::ERROR);
    let field = TextEdit::singleline(&mut text).id(id).desired_width(width).text_color_opt(colour);
    let response = self::field(ui, field.margin(vec2(4.0, 3.0)));
    if response.changed() {
        fault.clear();
    }
    let (entered, escaped) =
        ui.input(|input| (input.key_pressed(Key::Enter), input.key_pressed(Key::Escape)));
    if response.lost_focus() && !escaped && text != shown {
        match text.parse::<Number>() {
            Ok(number) => return Some(number),
            Err(error) if entered => {
                fault = error.to_string();
                response.request_focus();
            }
            Err(_) => {}
        }
    }
    if !fault.is_empty() {
        response.show_tooltip_text(RichText::new(&fault).color(theme::ERROR));
    }
    if response.has_focus() {
        ui.data_mut(|data| data.insert_temp(id, (text, fault)));
    }
    None
}

/// The symbol of a critical point.
pub fn mark(painter: &Painter, place: Pos2, symbol: Symbol) {
    let mut shapes = Vec::new();
    symbol.sample(place, &mut shapes);
    painter.extend(shapes);
}

/// The magnification that this frame's scrolling or pinching asks for, which nothing else then sees.
pub fn take_zoom(ui: &Ui) -> Option<f32> {
    let factor = ui.input_mut(|input| {
        input.zoom_delta() * (std::mem::take(&mut input.smooth_scroll_delta).y / 250.0).exp()
    });
    (factor != 1.0).then_some(factor)
}

/// The frame of a list.
pub fn list_frame() -> Frame {
    Frame::new().stroke(Stroke::new(1.0, theme::BORDER)).corner_radius(4).inner_margin(4)
}

/// A dialog's last row. Returns whether `verb` was chosen; Cancel closes the dialog.
pub fn dialog_buttons(ui: &mut Ui, verb: &str) -> bool {
    ui.add_space(6.0);
    let size = vec2(84.0, 26.0);
    let layout = Layout::right_to_left(Align::Center);
    let row = ui.allocate_ui_with_layout(vec2(ui.available_width(), size.y), layout, |ui| {
        let button = Button::new(RichText::new(verb).color(Color32::WHITE)).fill(theme::ACCENT);
        let chosen = ui.add_sized(size, button).clicked();
        if ui.add_sized(size, Button::new("Cancel")).clicked() {
            ui.close();
        }
        chosen
    });
    row.inner
}

/// Gives the keyboard to the field `id`, with all of its `text` selected.
pub fn focus_and_select(context: &Context, id: Id, text: &str) {
    let mut state = TextEdit::load_state(context, id).unwrap_or_default();
    let all = CCursorRange::two(CCursor::new(0), CCursor::new(text.chars().count()));
    state.cursor.set_char_range(Some(all));
    state.store(context, id);
    context.memory_mut(|memory| memory.request_focus(id));
}

/// Brings a control of `ui` into view once the Tab key has reached it.
pub fn scroll_to_new_focus(ui: &Ui) {
    let focused = ui.memory(|memory| memory.focused()).and_then(|id| ui.ctx().read_response(id));
    if let Some(control) = focused.filter(Response::gained_focus)
        && control.layer_id == ui.layer_id()
        && ui.min_rect().contains(control.rect.center())
    {
        ui.scroll_to_rect(control.rect.expand(12.0), None);
    }
}
