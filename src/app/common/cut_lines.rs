//! The edits that a pointer makes to the user's own branch cuts.
//!
//! Places are offsets from the domain's centre, and `reach` is how near the pointer must be to take
//! hold of something.

use monodrome_base::limits::{MAX_CUT_POINTS, MAX_PATHS};
use monodrome_scene::geometry::Region;
use monodrome_scene::sheets::as_editable;
use num_complex::Complex64;

use super::{numbers, plane_geometry};
use crate::scene::{BranchCuts, CutKind, Domain, Path};

/// A line's index, and that of one of its corners.
pub type Corner = (usize, usize);

/// The domain in which cuts are edited.
pub struct CutEditor<'a> {
    domain: &'a Domain,
    region: Region,
    /// Those inside the domain's border.
    branch_points: Vec<Complex64>,
}

impl<'a> CutEditor<'a> {
    pub fn new(
        domain: &'a Domain,
        is_round: bool,
        branch_points: impl Iterator<Item = Complex64>,
    ) -> Self {
        let [width, height] = domain.span;
        let sides = if is_round { [width.min(height); 2] } else { domain.span };
        let high = Complex64::new(sides[0], sides[1]) / 2.0;
        let region = Region { low: -high, high, hole: is_round.then_some(0.0) };
        let branch_points = branch_points.filter(|&u| region.inside_border(u) > 0.0).collect();
        Self { domain, region, branch_points }
    }

    /// Changes `cuts` to lines, which start where its rays or its tree lie.
    pub fn make_editable(&self, cuts: &mut BranchCuts) {
        let segments = as_editable(cuts, &self.branch_points, &self.region).into_iter();
        let line = |ends: [Complex64; 2]| Path::new(self.domain.center.clone(), ends.into(), false);
        cuts.lines = segments.take(MAX_PATHS).map(line).collect();
        cuts.kind = Some(CutKind::Lines);
    }

    /// The corners of `line`.
    pub fn corners(&self, line: &Path) -> Vec<Complex64> {
        let origin = plane_geometry::offset(self.domain, &line.origin.0);
        line.points.iter().map(|point| origin + point).collect()
    }

    /// The corner at `place`, if there is one.
    pub fn corner_at(&self, lines: &[Path], place: Complex64, reach: f64) -> Option<Corner> {
        lines.iter().enumerate().rev().find_map(|(index, line)| {
            let corner = self.corners(line).iter().position(|it| (it - place).norm() < reach)?;
            Some((index, corner))
        })
    }

    /// The corner that a drag from `place` moves: the end of a new line from a branch point, a corner
    /// that is there, a new one in a side that is there, or else the end of a new line.
    pub fn take_hold(&self, lines: &mut Vec<Path>, place: Complex64, reach: f64) -> Option<Corner> {
        let start = self.snapped(place, reach);
        let is_free = !self.branch_points.contains(&start);
        if is_free && let Some(corner) = self.corner_at(lines, place, reach) {
            return Some(corner);
        }
        if lines.iter().map(|line| line.points.len()).sum::<usize>() + 2 > MAX_CUT_POINTS {
            return None;
        }
        let passes = |side: &[Complex64]| {
            let along = ((place - side[0]) / (side[1] - side[0])).re.clamp(0.0, 1.0);
            (side[0] + along * (side[1] - side[0]) - place).norm() < reach
        };
        for (index, line) in lines.iter_mut().enumerate().filter(|_| is_free) {
            if let Some(side) = self.corners(line).windows(2).position(passes) {
                line.points.insert(side + 1, line.points[side]);
                return Some((index, side + 1));
            }
        }
        if lines.len() >= MAX_PATHS {
            return None;
        }
        lines.push(Path::new(self.domain.center.clone(), vec![start; 2], false));
        Some((lines.len() - 1, 1))
    }

    pub fn move_corner(
        &self,
        lines: &mut [Path],
        (line, corner): Corner,
        to: Complex64,
        reach: f64,
    ) {
        let Some(line) = lines.get_mut(line) else { return };
        let origin = plane_geometry::offset(self.domain, &line.origin.0);
        if let Some(point) = line.points.get_mut(corner) {
            *point = self.snapped(to, reach) - origin;
        }
    }

    /// Removes a corner, and its line if no side is left.
    pub fn remove_corner(lines: &mut Vec<Path>, (line, corner): Corner) {
        lines[line].points.remove(corner);
        lines.retain(|line| line.points.len() > 1);
    }

    /// The direction in whole degrees of the ray through `place` from the nearest branch point.
    pub fn ray_angle(&self, place: Complex64) -> f32 {
        let from = self.nearest_branch_point(place).unwrap_or_default();
        (place - from).arg().to_degrees().round().rem_euclid(360.0) as f32
    }

    fn nearest_branch_point(&self, place: Complex64) -> Option<Complex64> {
        let away = |point: &Complex64| (point - place).norm();
        self.branch_points.iter().copied().min_by(|a, b| away(a).total_cmp(&away(b)))
    }

    /// A branch point or the border, if `place` is near one.
    fn snapped(&self, place: Complex64, reach: f64) -> Complex64 {
        let near = self.nearest_branch_point(place).filter(|it| (it - place).norm() < reach);
        near.unwrap_or_else(|| match self.region.inside_border(place) < reach {
            true => self.region.nearest_on_border(self.region.clamped(place, 0.0)),
            false => numbers::round_complex(place, plane_geometry::resolution(self.domain)),
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::scene::Number;

    #[test]
    fn a_ray_is_bent_and_a_new_line_joins_two_branch_points() {
        let (domain, c) = (Domain::new(Number::default(), [4.0; 2]), Complex64::new);
        let points = [c(-1.0, 0.5), c(1.0, -0.5), c(9.0, 0.0)];
        let (editor, mut cuts) =
            (CutEditor::new(&domain, false, points.into_iter()), BranchCuts::default());
        editor.make_editable(&mut cuts);
        let lines = &mut cuts.lines;
        assert_eq!(lines.len(), 2);
        assert!((lines[0].points[1] - c(-2.0, 0.5)).norm() < 1e-9);

        let mut drag = |from, to| {
            let corner = editor.take_hold(lines, from, 0.1).unwrap();
            editor.move_corner(lines, corner, to, 0.1);
            lines[corner.0].points.clone()
        };
        assert_eq!(drag(c(0.0, -0.45), c(0.0, -1.0))[..2], [points[1], c(0.0, -1.0)]);
        assert_eq!(drag(c(-1.95, 0.5), c(-1.0, 1.96)), [points[0], c(-1.0, 2.0)]);
        assert_eq!(drag(c(-1.02, 0.5), c(1.03, -0.5)), points[..2]);
        CutEditor::remove_corner(lines, (0, 1));
        assert_eq!(lines.len(), 2);
    }
}
