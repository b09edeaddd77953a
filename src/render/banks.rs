//! Draws the branch cuts on the surface, and labels each bank with the sheet that it is glued to.

use egui::Align2;
use glam::{Vec2, Vec3};
use monodrome_scene::geometry::{Viewport, WorldTransform};
use monodrome_scene::sheets::{Bank, CutSurface};
use num_complex::Complex64;

use super::frame::Frame;
use super::lines::{Segment, polyline};
use super::symbol::Symbol;
use super::text_layer::TextLayer;

/// Only this many banks get labels, the longest first.
const MAX_LABELS: usize = 48;
/// The places that a label tries, as fractions of its bank's length.
const PLACES: [f64; 5] = [0.55, 0.8, 0.3, 0.92, 0.15];
/// In points: the type, how far a label is from its bank, and the shortest bank that gets one.
const TYPE_SIZE: f32 = 11.0;
const LABEL_DISTANCE: f32 = 19.0;
const MIN_LENGTH: f32 = 22.0;

/// Whether the frame draws its cuts. Sheets in order of Re y have them drawn only once they part.
pub fn are_shown(frame: &Frame) -> bool {
    let scene = frame.scene;
    frame.mesh.cut_surface().is_some_and(|surface| !surface.banks.is_empty())
        && !scene.style.bare
        && (scene.cuts.kind.is_some() || scene.projection.separation > 0.0)
}

/// The banks of a cut surface, as one viewport shows them.
pub struct Banks<'a> {
    pub frame: &'a Frame<'a>,
    pub transform: &'a WorldTransform,
    pub viewport: &'a Viewport,
}

impl Banks<'_> {
    /// Adds the cuts to `lines`.
    pub fn draw(&self, lines: &mut Vec<Segment>) {
        let Some(surface) = self.frame.mesh.cut_surface() else { return };
        // While the sheets are glued, each bank lies on another.
        let is_whole = self.viewport.sheet.is_none() && self.transform.stack_half_height == 0.0;
        let mut pieces = Vec::new();
        for bank in self.shown(surface).filter(|bank| !is_whole || bank.sheet < bank.glued_to) {
            let corners = bank.points.iter().map(|&point| {
                let [u, w] = surface.points[point as usize];
                Some((self.transform.position(u, w).as_vec3(), self.shift(surface, bank.sheet)))
            });
            pieces.extend(polyline(corners, self.transform, self.viewport));
        }
        for &(width, colour) in Symbol::BranchCut.layers() {
            lines.extend(pieces.iter().map(|&ends| Segment { ends, width, colour }));
        }
    }

    /// Writes a label beside each bank, where no other sheet hides it. They are placed on the scene's
    /// own mesh, so that all tiles of a picture agree.
    pub fn label(&self, layer: &mut TextLayer) {
        let Some(surface) = self.frame.base.cut_surface() else { return };
        let mut banks =
            Vec::from_iter(self.shown(surface).map(|bank| (length(surface, bank), bank)));
        // Rounded, so that the banks of one cut stay in the order of their sheets.
        banks.sort_by_key(|(length, _)| (-1e3 * length) as i64);
        let pixels_per_unit =
            self.viewport.size.y / 2.0 / self.viewport.view_projection.half_height;
        let points_per_u =
            pixels_per_unit / layer.pixels_per_point * 2.0 / self.frame.base.bounds.width() as f32;
        banks.retain(|(length, _)| *length as f32 * points_per_u >= MIN_LENGTH);
        let project =
            |(&[u, w], &sheet): (&[Complex64; 2], &u8)| self.on_screen(surface, u, w, sheet);
        let projected = Vec::from_iter(surface.points.iter().zip(&surface.sheets).map(project));
        for (length, bank) in banks.into_iter().take(MAX_LABELS) {
            PLACES.into_iter().any(|fraction| {
                let (foot, direction) = along(surface, bank, fraction * length);
                let seen = |points: f32| {
                    let u = foot + Complex64::I * direction * f64::from(points / points_per_u);
                    let (_, w) = surface.over(u).find(|(sheet, _)| *sheet == bank.sheet)?;
                    self.on_screen(surface, u, w, bank.sheet)
                };
                let Some((near, far)) = seen(2.0).zip(seen(LABEL_DISTANCE)) else { return false };
                // A foreshortened sheet needs a longer way in u for the same room on screen.
                let reached = (far - near).truncate().length() / layer.pixels_per_point;
                let place = seen(LABEL_DISTANCE * (0.8 * LABEL_DISTANCE / reached).clamp(1.0, 2.5));
                let is_visible = |at: &Vec3| !self.is_hidden(surface, &projected, *at);
                place.filter(|at| is_visible(at) && is_visible(&near)).is_some_and(|at| {
                    let text = format!("to {}", bank.glued_to + 1);
                    layer.write_boxed(
                        layer.at(at.truncate()),
                        Align2::CENTER_CENTER,
                        &text,
                        TYPE_SIZE,
                    )
                })
            });
        }
    }

    /// The banks of the chosen sheet and component.
    fn shown<'a>(&self, surface: &'a CutSurface) -> impl Iterator<Item = &'a Bank> {
        surface.banks.iter().filter(|bank| self.shows(surface, bank.points[0]))
    }

    fn shows(&self, surface: &CutSurface, point: u32) -> bool {
        let is = |chosen: Option<u32>, labels: &[u8]| {
            chosen
                .zip(labels.get(point as usize))
                .is_none_or(|(k, &label)| k == u32::from(label) + 1)
        };
        is(self.viewport.sheet, &surface.sheets)
            && is(self.frame.scene.selection.component, &surface.components)
    }

    fn shift(&self, surface: &CutSurface, sheet: u8) -> Vec3 {
        self.transform.shift_of_sheet(sheet.into(), surface.sheet_count)
    }

    /// A point's pixel and its distance behind the middle of the scene, unless it is cut off.
    fn on_screen(
        &self,
        surface: &CutSurface,
        u: Complex64,
        w: Complex64,
        sheet: u8,
    ) -> Option<Vec3> {
        let position =
            Some(self.transform.position(u, w)).filter(|it| self.transform.shows(*it))?;
        let position = position.as_vec3() + self.shift(surface, sheet);
        Some(
            self.viewport
                .project(position)
                .extend(-position.dot(self.viewport.view_projection.back)),
        )
    }

    /// Whether a triangle lies well in front of `at`. `projected` has each point [`Self::on_screen`].
    fn is_hidden(&self, surface: &CutSurface, projected: &[Option<Vec3>], at: Vec3) -> bool {
        surface.triangles.iter().any(|triangle| {
            let [Some(a), Some(b), Some(c)] = triangle.map(|it| projected[it as usize]) else {
                return false;
            };
            let [p, q, r]: [Vec2; 3] = [a, b, c].map(|corner| (corner - at).truncate());
            let weights = Vec3::new(q.perp_dot(r), r.perp_dot(p), p.perp_dot(q));
            let weights = weights / weights.element_sum();
            weights.cmpge(Vec3::ZERO).all()
                && weights.dot(Vec3::new(a.z, b.z, c.z)) < at.z - 0.02
                && self.shows(surface, triangle[0])
        })
    }
}

/// The sides of `bank` in u.
fn sides(surface: &CutSurface, bank: &Bank) -> impl Iterator<Item = [Complex64; 2]> {
    bank.points.windows(2).map(|pair| [0, 1].map(|k| surface.points[pair[k] as usize][0]))
}

fn length(surface: &CutSurface, bank: &Bank) -> f64 {
    sides(surface, bank).map(|[from, to]| (to - from).norm()).sum()
}

/// The u at that `distance` along `bank`, and the bank's direction there.
fn along(surface: &CutSurface, bank: &Bank, mut distance: f64) -> (Complex64, Complex64) {
    for [from, to] in sides(surface, bank) {
        let length = (to - from).norm();
        if distance < length {
            return (from + (to - from) * (distance / length), (to - from) / length);
        }
        distance -= length;
    }
    (surface.points[bank.points[0] as usize][0], Complex64::ONE)
}
