//! How the surface is cut into sheets.

use super::Path;

/// A way to choose the branch cuts, and with them the sheets.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum CutKind {
    /// The branches of the formula as it was typed. Sheet 1 takes every root's principal value.
    Principal,
    /// A ray from each branch point, all in one direction.
    Rays,
    /// Short segments between the branch points, and one to the border if that is needed.
    Tree,
    /// The scene's own lines.
    Lines,
    /// Where two sheets have the same Re y. The sheets are in order of Re y.
    Sorted,
}

/// The branch cuts.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct BranchCuts {
    /// With `None` no cuts are drawn, and the sheets are in order of Re y.
    pub kind: Option<CutKind>,
    /// The direction of the rays, in degrees from the positive real axis.
    pub angle: f32,
    /// The cuts of [`CutKind::Lines`]. A corner that is very near a branch point is moved onto it.
    pub lines: Vec<Path>,
}

impl Default for BranchCuts {
    fn default() -> Self {
        Self { kind: None, angle: 180.0, lines: Vec::new() }
    }
}
