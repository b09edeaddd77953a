//! Draws the marks at critical points and unresolved places, and writes their key.

use egui::{Align2, vec2};
use glam::Vec3;
use num_complex::Complex64;

use super::annotations::Mark;
use super::legend::Entry;
use super::sketch::{Segment, Sketch};
use super::symbol::Symbol;
use super::{Frame, Panel, Stage};

/// With more marks than this, each is drawn smaller.
const CROWD: f32 = 12.0;
const MOST_TAGS: usize = 24;

/// A mark in its place on the stage.
pub struct Placed<'a> {
    mark: &'a Mark,
    at: Vec3,
    /// The foot of the upright line, for a mark that has no one height.
    foot: Option<Vec3>,
}

/// The marks that the scene shows. Unresolved places are shown even with the other marks off.
pub fn shown<'a>(frame: &Frame<'a>, stage: &Stage) -> Vec<Placed<'a>> {
    let (style, selection) = (&frame.scene.style, &frame.scene.selection);
    let wanted = |mark: &&Mark| {
        let in_component = selection.component.is_none_or(|k| mark.is_in_component(k));
        let is_on = !style.bare && (style.marks || mark.symbol == Symbol::Unresolved);
        is_on && in_component && mark.is_on_sheet(selection.sheet)
    };
    let place = |mark: &'a Mark| {
        if let Some(w) = mark.w {
            let at = stage.place(mark.u, w);
            return stage.shows(at).then_some(Placed { mark, at: at.as_vec3(), foot: None });
        }
        let over = stage.is_over_x().then(|| stage.place(mark.u, Complex64::ZERO).as_vec3())?;
        let [foot, at] = stage.trim([-stage.half.z, stage.half.z].map(|z| over.with_z(z)))?;
        Some(Placed { mark, at, foot: Some(foot) })
    };
    frame.annotations.marks.iter().filter(wanted).filter_map(place).collect()
}

/// A line for each kind of mark, with the cycle type if all of that kind share one.
pub fn key(marks: &[Placed]) -> Vec<Entry> {
    let mut symbols: Vec<_> = marks.iter().map(|placed| placed.mark.symbol).collect();
    symbols.sort();
    symbols.dedup();
    let entry = |symbol: Symbol| {
        let text = format!("{} {}", symbol.name(), shared_cycle_type(marks, symbol).unwrap_or(""));
        Entry { symbol: Some(symbol), text: text.trim_end().into() }
    };
    symbols.into_iter().map(entry).collect()
}

fn shared_cycle_type<'a>(marks: &[Placed<'a>], symbol: Symbol) -> Option<&'a str> {
    let mut alike = marks.iter().map(|placed| placed.mark).filter(|mark| mark.symbol == symbol);
    let first = &alike.next()?.cycle_type;
    alike.all(|mark| mark.cycle_type == *first).then_some(first)
}

/// Draws the marks, each with its cycle type unless the key gives it.
pub fn draw(
    marks: &[Placed],
    has_key: bool,
    panel: &Panel,
    lines: &mut Vec<Segment>,
    sketch: &mut Sketch,
) {
    let here: Vec<_> = marks.iter().filter(|placed| placed.mark.is_on_sheet(panel.sheet)).collect();
    let shrink = (CROWD / here.len() as f32).powf(0.25).clamp(0.55, 1.0);
    for Placed { mark, at, foot } in &here {
        lines.extend(foot.map(|foot| mark.symbol.upright([foot, *at])));
        lines.extend(mark.symbol.dots(*at).map(|dot| Segment { width: dot.width * shrink, ..dot }));
    }
    if here.len() > MOST_TAGS {
        return;
    }
    for Placed { mark, at, .. } in here {
        let is_in_key = has_key && shared_cycle_type(marks, mark.symbol).is_some();
        if !is_in_key && !mark.cycle_type.is_empty() {
            let beside = sketch.at(panel.project(*at)) + vec2(10.0, -4.0);
            sketch.tag(beside, Align2::LEFT_BOTTOM, &mark.cycle_type, 11.0);
        }
    }
}
