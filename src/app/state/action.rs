//! The commands that carry no data of the user's, so that a key, a menu or a button can stand for each.

use crate::scene::View;

/// The kinds of file in the Export menu.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ExportKind {
    Picture,
    Animation,
    Model,
    Print,
    Page,
}

/// Something that the user can ask for by name. The panels give each its label and its key.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Action {
    EditEquation,
    ToggleGallery,
    Open,
    Save,
    SaveAs,
    Export(ExportKind),
    CopyReport,
    ChooseImage,
    Undo,
    Redo,
    Quit,
    View(View),
    ResetCamera,
    ZoomIn,
    ZoomOut,
    NextHeight,
    NextCuts,
    NextSheet,
    TogglePulledApart,
    ToggleWireframe,
    ToggleRealCurve,
    FitDomain,
    ClearPaths,
    FollowPath,
    PlayOrPause,
    TogglePanels,
    ToggleFullScreen,
    ToggleHelp,
    SelfTest,
    ToggleOverlay,
    TimeOrbit,
    TimeSweep,
    Capture,
}

impl Action {
    /// Whether its key works while a dialog is open.
    pub fn works_over_dialogs(self) -> bool {
        use Action::{EditEquation, Quit, ToggleFullScreen, ToggleGallery, ToggleHelp};
        matches!(self, EditEquation | ToggleGallery | ToggleHelp | ToggleFullScreen | Quit)
    }
}
