//! The small x-plane beside the surface: the domain, its critical points, and the user's paths.

use egui::{
    Color32, CursorIcon, Event, Painter, PointerButton, Pos2, Rect, Response, Sense, Shape, Stroke,
    StrokeKind, Ui, Vec2, vec2,
};
use monodrome_base::limits::MAX_PATH_POINTS;
use monodrome_math::algebra::GaussianRational;
use num_complex::Complex64;

use super::plane_transform::PlaneTransform;
use super::{plane_cuts, theme, widgets};
use crate::app::common::cut_lines::Corner;
use crate::app::common::wording::sentence;
use crate::app::common::{numbers, plane_geometry};
use crate::app::jobs::topology::CriticalMark;
use crate::app::state::{Action, Command, Session};
use crate::scene::{Domain, Path, Scene};

/// How near the pointer must be to a mark, in points.
const HIT_RADIUS: f32 = 9.0;

/// What a drag with the primary button does.
#[derive(Clone, Copy, Default, PartialEq)]
enum Tool {
    #[default]
    Draw,
    Cut,
    Pan,
}

/// What a drag is doing to one of the scene's paths.
#[derive(Clone, Copy)]
enum Drag {
    Drawing,
    /// The path of this index, which is a single point.
    MovingPoint(usize),
}

/// The points that move in step with the surface.
pub struct Cursors {
    /// The x under the pointer there.
    pub pointed: Option<GaussianRational>,
    /// How far the dots have run along the last path, from 0 to 1.
    pub path_time: Option<f32>,
}

/// The chosen tool, and the drag that is under way.
#[derive(Default)]
pub struct XPlane {
    tool: Tool,
    drag: Option<Drag>,
    held_cut: Option<Corner>,
}

impl XPlane {
    pub fn is_drawing(&self) -> bool {
        self.drag.is_some()
    }

    /// `fitted` is the domain of the surface on show.
    pub fn show(
        &mut self,
        ui: &mut Ui,
        scene: &mut Scene,
        fitted: &Domain,
        session: &Session,
        Cursors { pointed, path_time }: Cursors,
        commands: &mut Vec<Command>,
    ) {
        let domain = scene.domain.as_ref().unwrap_or(fitted).clone();
        let summary = session.topology();
        self.tools(ui, scene, &domain, commands);
        let size = Vec2::splat(ui.available_width());
        let (rect, response) = ui.allocate_exact_size(size, Sense::click_and_drag());
        let transform = |domain| PlaneTransform {
            rect,
            unit: plane_geometry::longer_side(domain) / f64::from(size.x - 12.0),
        };
        let marks = summary.map_or(&[][..], |summary| &summary.marks);
        let shift = |domain| {
            summary.map_or(Complex64::ZERO, |it| plane_geometry::offset(domain, &it.centre))
        };
        let hovered = response.hover_pos().and_then(|pointer| {
            let (transform, shift) = (transform(&domain), shift(&domain));
            let away =
                |mark: &&CriticalMark| transform.place(mark.offset + shift).distance(pointer);
            let near = marks.iter().filter(|mark| away(mark) < HIT_RADIUS);
            near.min_by(|a, b| away(a).total_cmp(&away(b)))
        });
        self.navigate(ui, &response, transform(&domain), scene, &domain, hovered);
        if self.tool == Tool::Cut {
            let (editor, transform) =
                (plane_cuts::editor(scene, &domain, summary), transform(&domain));
            let reach = transform.unit * f64::from(HIT_RADIUS);
            plane_cuts::edit(
                (ui, &response),
                (transform, reach),
                &editor,
                &mut scene.cuts,
                &mut self.held_cut,
            );
        } else if response.clicked() {
            match (hovered, response.interact_pointer_pos()) {
                (Some(mark), _) => add_loop(ui, scene, &domain, mark),
                (None, Some(pointer)) if self.tool == Tool::Draw => {
                    add_path(
                        ui,
                        scene,
                        plane_geometry::point_path(&domain, transform(&domain).offset(pointer)),
                    );
                }
                _ => {}
            }
        }
        if self.tool == Tool::Draw {
            self.draw(ui, &response, transform(&domain), scene, &domain);
        }

        let domain = scene.domain.as_ref().unwrap_or(fitted);
        let (painter, transform, shift) = (ui.painter_at(rect), transform(domain), shift(domain));
        paint_domain(&painter, transform, domain, scene);
        let editor = plane_cuts::editor(scene, domain, summary);
        plane_cuts::paint(
            &painter,
            transform,
            (scene, domain),
            &editor,
            session.meshed().map(|it| &**it),
        );
        for mark in marks {
            let place = transform.place(mark.offset + shift);
            if hovered.is_some_and(|hovered| hovered.x == mark.x) {
                painter.circle_filled(place, HIT_RADIUS, theme::ACCENT_BACKGROUND);
            }
            widgets::mark(&painter, place, mark.symbol());
        }
        scene.paths.iter().for_each(|path| paint_path(&painter, transform, domain, path));
        if let Some((path, fraction)) = scene.paths.last().zip(path_time) {
            let place = transform.place(
                plane_geometry::offset(domain, &path.origin.0)
                    + plane_geometry::point_along(path, fraction),
            );
            painter.circle(place, 5.5, Color32::WHITE, Stroke::new(2.0, theme::ACCENT));
        }
        if let Some(x) = pointed {
            let place = transform.place(plane_geometry::offset(domain, &x));
            for arm in [Vec2::X, Vec2::Y] {
                painter.line_segment(
                    [place - 6.0 * arm, place + 6.0 * arm],
                    Stroke::new(1.5, theme::ACCENT),
                );
            }
        }

        if let Some(mark) = hovered.filter(|_| self.drag.is_none() && self.tool != Tool::Cut) {
            let x = numbers::complex(mark.x.to_complex(), plane_geometry::resolution(domain));
            let text = format!("{} at {x}\nClick to go once round it.", sentence(&mark.name()));
            response.on_hover_cursor(CursorIcon::PointingHand).on_hover_text_at_pointer(text);
        } else if self.tool != Tool::Pan {
            response.on_hover_cursor(CursorIcon::Crosshair);
        } else {
            response.on_hover_cursor(CursorIcon::Grab);
        }
    }

    fn tools(
        &mut self,
        ui: &mut Ui,
        scene: &mut Scene,
        domain: &Domain,
        commands: &mut Vec<Command>,
    ) {
        ui.horizontal(|ui| {
            ui.spacing_mut().item_spacing.x = 2.0;
            ui.allocate_ui(vec2(ui.available_width() - 104.0, 22.0), |ui| {
                let tools = [
                    (Tool::Draw, "Draw", "Drag to draw a path or a loop; click to place a point"),
                    (Tool::Cut, "Cut", "Drag to turn rays, or to draw, bend and move your own cuts. Double-click a corner to remove it."),
                    (Tool::Pan, "Pan", "Drag to move the domain. A right-drag always does."),
                ];
                widgets::segments(ui, &mut self.tool, &tools);
            });
            ui.add_space(16.0);
            for (text, tip, factor) in [
                ("−", "A larger domain. You can also scroll.", 0.5),
                (
                    "+",
                    "A smaller domain. Scroll on a mark to zoom in on it as far as you like.",
                    2.0,
                ),
            ] {
                if ui.button(text).on_hover_text(tip).clicked() {
                    scene.domain = Some(plane_geometry::zoomed(domain, factor, &domain.center.0));
                }
            }
            widgets::button(ui, "Fit", Action::FitDomain, commands);
        });
    }

    /// Pans and zooms the domain.
    fn navigate(
        &self,
        ui: &Ui,
        response: &Response,
        transform: PlaneTransform,
        scene: &mut Scene,
        domain: &Domain,
        hovered: Option<&CriticalMark>,
    ) {
        let drawing = self.tool != Tool::Pan && response.dragged_by(PointerButton::Primary);
        if !drawing && response.drag_delta() != Vec2::ZERO {
            scene.domain =
                Some(plane_geometry::panned(domain, -transform.step(response.drag_delta())));
        } else if let Some(pointer) = response.hover_pos()
            && let Some(factor) = widgets::take_zoom(ui)
            && self.drag.is_none()
        {
            // A mark is known far more exactly than the pointer, which would soon lose it.
            let under = numbers::shifted(
                &domain.center.0,
                transform.offset(pointer),
                transform.unit / 10.0,
            );
            let fixed = hovered.map_or(&under.0, |mark| &mark.x);
            scene.domain = Some(plane_geometry::zoomed(domain, factor.into(), fixed));
        }
    }

    /// Draws a path, or moves a point.
    fn draw(
        &mut self,
        ui: &Ui,
        response: &Response,
        transform: PlaneTransform,
        scene: &mut Scene,
        domain: &Domain,
    ) {
        if response.drag_started_by(PointerButton::Primary)
            && let Some(start) = ui.input(|input| input.pointer.press_origin())
        {
            let held = scene.paths.iter().position(|path| {
                path.points.len() == 1
                    && corners(transform, domain, path)[0].distance(start) < HIT_RADIUS
            });
            if held.is_none() {
                add_path(ui, scene, plane_geometry::point_path(domain, transform.offset(start)));
            }
            self.drag = Some(held.map_or(Drag::Drawing, Drag::MovingPoint));
        }
        // Every position since the last frame, or a slow frame would cut the corners of a loop.
        let moves: Vec<_> = ui.input(|input| {
            let moved = |event: &Event| match event {
                Event::PointerMoved(place) => Some(transform.offset(transform.rect.clamp(*place))),
                _ => None,
            };
            input.events.iter().filter_map(moved).collect()
        });
        let room = MAX_PATH_POINTS.saturating_sub(corner_count(scene));
        match self.drag {
            Some(Drag::Drawing) => {
                if let Some(path) = scene.paths.last_mut() {
                    let reach = transform.unit * f64::from(HIT_RADIUS);
                    moves
                        .into_iter()
                        .take(room)
                        .for_each(|to| plane_geometry::extend(path, to, reach));
                }
            }
            Some(Drag::MovingPoint(index)) => {
                if let (Some(path), Some(&to)) = (scene.paths.get_mut(index), moves.last()) {
                    *path = plane_geometry::point_path(domain, to);
                }
            }
            None => {}
        }
        self.drag = self.drag.filter(|_| response.dragged());
    }
}

fn corner_count(scene: &Scene) -> usize {
    scene.paths.iter().map(|path| path.points.len()).sum()
}

/// Makes the loop round `mark`, and moves the domain if that is needed to see it.
pub fn add_loop(ui: &Ui, scene: &mut Scene, domain: &Domain, mark: &CriticalMark) {
    let showing = plane_geometry::domain_showing(domain, &mark.x, mark.gap);
    add_path(ui, scene, plane_geometry::loop_round(&showing, &mark.x, mark.gap));
    if showing != *domain {
        scene.domain = Some(showing);
    }
}

/// Puts `path` in the place of the others, or beside them if Shift is held and there is room.
fn add_path(ui: &Ui, scene: &mut Scene, path: Path) {
    let fits = corner_count(scene) + path.points.len() <= MAX_PATH_POINTS;
    if !(fits && ui.input(|input| input.modifiers.shift)) {
        scene.paths.clear();
    }
    scene.paths.push(path);
}

fn corners(transform: PlaneTransform, domain: &Domain, path: &Path) -> Vec<Pos2> {
    let origin = plane_geometry::offset(domain, &path.origin.0);
    path.points.iter().map(|point| transform.place(origin + point)).collect()
}

fn paint_domain(painter: &Painter, transform: PlaneTransform, domain: &Domain, scene: &Scene) {
    let centre = domain.center.to_complex();
    transform.paint_grid(painter, centre);
    let corner = Complex64::new(domain.span[0], domain.span[1]) / 2.0;
    let outline = Rect::from_two_pos(transform.place(-corner), transform.place(corner));
    let stroke = Stroke::new(1.0, theme::MUTED);
    if let Some(hole) = scene.hole_ratio() {
        for share in [1.0, hole as f32] {
            painter.circle_stroke(
                outline.center(),
                share * outline.size().min_elem() / 2.0,
                stroke,
            );
        }
    } else if (outline.aspect_ratio() - 1.0).abs() > 0.01 {
        painter.rect_stroke(outline, 0, stroke, StrokeKind::Middle);
    }
    if let Some(degrees) = scene.style.slice {
        let direction = Complex64::cis(f64::from(degrees).to_radians());
        let nearest = direction * (centre / direction).re - centre;
        let ends = [-1.0, 1.0].map(|end| {
            transform.place(nearest + direction * end * plane_geometry::longer_side(domain))
        });
        painter.extend(Shape::dashed_line(&ends, Stroke::new(1.0, theme::TEXT), 5.0, 4.0));
    }
}

fn paint_path(painter: &Painter, transform: PlaneTransform, domain: &Domain, path: &Path) {
    let mut corners = corners(transform, domain, path);
    corners.dedup();
    let Some(&start) = corners.first() else { return };
    let stroke = Stroke::new(2.0, theme::ACCENT);
    let middle = corners.len() / 2;
    if let Some(&[from, tip]) = corners.get(middle..middle + 2) {
        let along = 4.0 * (tip - from).normalized();
        let head = vec![tip + along, tip - along - along.rot90(), tip - along + along.rot90()];
        painter.add(Shape::convex_polygon(head, theme::ACCENT, Stroke::NONE));
    }
    if path.closed {
        corners.push(start);
    }
    // Segment by segment: a hand's sharp turns would give a mitred line long spikes.
    for ends in corners.windows(2) {
        painter.line_segment([ends[0], ends[1]], stroke);
    }
    painter.circle(start, 4.5, theme::ACCENT, Stroke::new(1.5, Color32::WHITE));
}
