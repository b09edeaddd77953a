//! Plain data that says what to draw and how: the one thing that flags, files and the window edit.

pub use monodrome_scene::scene::{
    Analysis, BranchCuts, Camera, Colours, CoordinateLines, Cut, CutKind, Domain, Fit, Height,
    HeightScale, Meshing, Method, Number, Path, Projection, Scene, Selection, Shape, Style, View,
};
