//! The edits of a scene that one key makes.

use crate::scene::{Camera, CutKind, Height, Scene, View};

/// Each view starts out framed, since a zoom that suits one hides the others.
pub fn set_view(camera: &mut Camera, view: View) {
    if camera.view != view {
        (camera.view, camera.zoom, camera.target) = (view, 1.0, [0.0; 3]);
        camera.fitted_from = None;
    }
}

pub fn next_height(scene: &mut Scene) {
    scene.projection.height = after(scene.projection.height, Height::ALL);
}

/// Goes round the cuts that every curve has.
pub fn next_cuts(scene: &mut Scene) {
    let kinds = [None, Some(CutKind::Rays), Some(CutKind::Tree), Some(CutKind::Sorted)];
    scene.cuts.kind = after(scene.cuts.kind, &kinds);
}

/// After the last of the `sheets` come all of them.
pub fn next_sheet(scene: &mut Scene, sheets: u32) {
    let next = scene.selection.sheet.unwrap_or(0).saturating_add(1);
    scene.selection.sheet = (next <= sheets).then_some(next);
}

pub fn toggle_pulled_apart(scene: &mut Scene) {
    scene.projection.separation = if scene.projection.separation > 0.0 { 0.0 } else { 1.0 };
}

/// The one of `all` that follows `current`, or else the first.
fn after<T: Copy + PartialEq>(current: T, all: &[T]) -> T {
    *all.iter().skip_while(|it| **it != current).nth(1).unwrap_or(&all[0])
}
