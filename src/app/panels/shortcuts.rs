//! Each action's label and key. Menus, buttons, tooltips and the list of keys all read this table.

use egui::{Context, Event, Key, KeyboardShortcut, Modifiers};

use crate::app::state::{Action, Command, Explorer, ExportKind};
use crate::scene::View;

/// The actions that have keys, under the headings of the help.
pub const GROUPS: [(&str, &[Action]); 5] = [
    (
        "Scene",
        &[
            Action::EditEquation,
            Action::ToggleGallery,
            Action::Open,
            Action::Save,
            Action::SaveAs,
            Action::Export(ExportKind::Picture),
            Action::Undo,
            Action::Redo,
            Action::Quit,
        ],
    ),
    (
        "Surface",
        &[
            Action::NextHeight,
            Action::NextCuts,
            Action::NextSheet,
            Action::TogglePulledApart,
            Action::ToggleWireframe,
            Action::ToggleRealCurve,
            Action::FitDomain,
            Action::FollowPath,
            Action::ClearPaths,
            Action::PlayOrPause,
        ],
    ),
    ("Views", &VIEWS),
    ("Camera", &[Action::ResetCamera, Action::ZoomIn, Action::ZoomOut]),
    (
        "Window",
        &[
            Action::ToggleHelp,
            Action::ToggleOverlay,
            Action::TimeOrbit,
            Action::Capture,
            Action::TogglePanels,
            Action::ToggleFullScreen,
        ],
    ),
];

/// In the order of their keys and buttons.
pub const VIEWS: [Action; 8] = [
    Action::View(View::Perspective),
    Action::View(View::Left),
    Action::View(View::Front),
    Action::View(View::Right),
    Action::View(View::Back),
    Action::View(View::Top),
    Action::View(View::Multiview),
    Action::View(View::Sheets),
];

pub fn label(action: Action) -> &'static str {
    label_and_shortcut(action).0
}

fn shortcut(action: Action) -> Option<KeyboardShortcut> {
    label_and_shortcut(action).1
}

/// The key as this system writes it, or nothing.
pub fn keys(action: Action, context: &Context) -> String {
    shortcut(action).map_or_else(String::new, |keys| match keys.logical_key {
        Key::Plus | Key::Minus => keys.logical_key.symbol_or_name().to_owned(),
        _ => context.format_shortcut(&keys),
    })
}

fn label_and_shortcut(action: Action) -> (&'static str, Option<KeyboardShortcut>) {
    let with = |modifiers, key| Some(KeyboardShortcut::new(modifiers, key));
    let plain = |key| with(Modifiers::NONE, key);
    let ctrl = |key| with(Modifiers::COMMAND, key);
    let ctrl_shift = |key| with(Modifiers::COMMAND | Modifiers::SHIFT, key);
    match action {
        Action::EditEquation => ("Type an equation", ctrl(Key::L)),
        Action::ToggleGallery => ("Gallery", ctrl(Key::G)),
        Action::Open => ("Open a scene…", ctrl(Key::O)),
        Action::Save => ("Save the scene", ctrl(Key::S)),
        Action::SaveAs => ("Save the scene as…", ctrl_shift(Key::S)),
        Action::Export(ExportKind::Picture) => ("Picture…", ctrl(Key::E)),
        Action::Export(ExportKind::Animation) => ("Animation…", None),
        Action::Export(ExportKind::Model) => ("3D model…", None),
        Action::Export(ExportKind::Print) => ("3D print…", None),
        Action::Export(ExportKind::Page) => ("Web page…", None),
        Action::CopyReport => ("Copy the topology as text", None),
        Action::SelfTest => ("Test this GPU", None),
        Action::ChooseImage => ("Your own image…", None),
        Action::Undo => ("Undo", ctrl(Key::Z)),
        Action::Redo => ("Redo", ctrl_shift(Key::Z)),
        Action::Quit => ("Quit", ctrl(Key::Q)),
        Action::View(View::Perspective) => ("3D", plain(Key::Num1)),
        Action::View(View::Left) => ("Left", plain(Key::Num2)),
        Action::View(View::Front) => ("Front", plain(Key::Num3)),
        Action::View(View::Right) => ("Right", plain(Key::Num4)),
        Action::View(View::Back) => ("Back", plain(Key::Num5)),
        Action::View(View::Top) => ("Top", plain(Key::Num6)),
        Action::View(View::Multiview) => ("Four sides", plain(Key::Num7)),
        Action::View(View::Sheets) => ("Flat sheets", plain(Key::Num8)),
        Action::View(view) => (view.name(), None),
        Action::ResetCamera => ("Reset the camera", plain(Key::R)),
        Action::ZoomIn => ("Move closer", plain(Key::Plus)),
        Action::ZoomOut => ("Move away", plain(Key::Minus)),
        Action::NextHeight => ("Next height function", plain(Key::H)),
        Action::NextCuts => ("Next kind of branch cut", plain(Key::B)),
        Action::NextSheet => ("Next sheet", plain(Key::N)),
        Action::TogglePulledApart => ("Pull apart, or glue", plain(Key::A)),
        Action::ToggleWireframe => ("Wireframe", plain(Key::W)),
        Action::ToggleRealCurve => ("Real curve", plain(Key::C)),
        Action::FitDomain => ("Fit the domain", plain(Key::F)),
        Action::ClearPaths => ("Clear the paths", plain(Key::Delete)),
        Action::FollowPath => ("Follow the last path", plain(Key::P)),
        Action::PlayOrPause => ("Play or pause a parameter", plain(Key::Space)),
        Action::TogglePanels => ("Hide or show the panels", plain(Key::F9)),
        Action::ToggleFullScreen => ("Full screen", plain(Key::F11)),
        Action::ToggleHelp => ("Keys and gestures", plain(Key::F1)),
        Action::ToggleOverlay => ("Frame times", plain(Key::F3)),
        Action::TimeOrbit => ("Time an orbit", plain(Key::F4)),
        Action::TimeSweep => ("Time a parameter sweep", None),
        Action::Capture => ("Capture with RenderDoc", plain(Key::F8)),
    }
}

/// Whether a text field has its own use for this action's key.
fn yields_to_typing(action: Action, keys: KeyboardShortcut) -> bool {
    let function_key = (Key::F1..=Key::F12).contains(&keys.logical_key);
    matches!(action, Action::Undo | Action::Redo) || (keys.modifiers.is_none() && !function_key)
}

/// Takes this frame's presses of the actions' keys out of the input.
fn take_pressed(context: &Context) -> Vec<Action> {
    let typing = context.text_edit_focused();
    // Space works the control that has the keyboard's focus.
    let focused = context.egui_wants_keyboard_input();
    let mut bindings: Vec<_> = (GROUPS.iter().flat_map(|group| group.1))
        .filter_map(|&action| Some((action, shortcut(action)?)))
        .chain([
            (Action::Redo, KeyboardShortcut::new(Modifiers::COMMAND, Key::Y)),
            (Action::ZoomIn, KeyboardShortcut::new(Modifiers::NONE, Key::Equals)),
        ])
        .filter(|&(action, keys)| !(typing && yields_to_typing(action, keys)))
        .filter(|&(action, _)| !(focused && action == Action::PlayOrPause))
        .collect();
    // A shortcut also matches with Shift held, so those that need Shift come first.
    bindings.sort_by_key(|(_, keys)| !keys.modifiers.shift);

    let mut pressed = Vec::new();
    context.input_mut(|input| {
        input.events.retain(|event| {
            let Event::Key { key, pressed: true, modifiers, .. } = event else { return true };
            let binding = bindings.iter().find(|(_, keys)| {
                keys.logical_key == *key && modifiers.matches_logically(keys.modifiers)
            });
            pressed.extend(binding.map(|binding| binding.0));
            binding.is_none()
        });
    });
    pressed
}

/// The commands for this pass's keys, and for a file that is dropped on the window.
pub fn read(context: &Context, explorer: &Explorer) -> Vec<Command> {
    let is_modal = explorer.dialog().is_some();
    let actions =
        take_pressed(context).into_iter().filter(|it| !is_modal || it.works_over_dialogs());
    let mut commands = Vec::from_iter(actions.map(Command::from));
    context.input(|input| {
        let dropped = input.raw.dropped_files.last();
        commands.extend(dropped.map(|file| Command::DropFile(file.path().to_owned())));
        if !is_modal && input.key_pressed(Key::Escape) {
            commands.push(Command::Escape);
        }
    });
    commands
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_listed_action_has_a_key_of_its_own() {
        let mut seen = Vec::new();
        for action in GROUPS.iter().flat_map(|group| group.1) {
            let keys = shortcut(*action).unwrap();
            assert!(!seen.contains(&keys), "{action:?}");
            seen.push(keys);
        }
    }
}
