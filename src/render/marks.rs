//! Draws the marks at critical points and unresolved places, and writes their key.

use std::collections::{BTreeMap, BTreeSet};

use egui::{Align2, vec2};
use glam::Vec3;
use monodrome_scene::geometry::{Viewport, WorldTransform};
use num_complex::Complex64;

use super::annotations::Mark;
use super::frame::Frame;
use super::legend::KeyEntry;
use super::lines::Segment;
use super::text_layer::TextLayer;

/// With more marks than this, each is drawn smaller.
const MAX_FULL_SIZE: f32 = 12.0;
/// The corners by which a label may hang beside its mark.
const LABEL_ANCHORS: [Align2; 4] =
    [Align2::LEFT_BOTTOM, Align2::RIGHT_BOTTOM, Align2::LEFT_TOP, Align2::RIGHT_TOP];

/// A mark in its place in the world.
pub struct PlacedMark<'a> {
    pub mark: &'a Mark,
    at: Vec3,
    /// The foot of the upright line, for a mark that has no one height.
    foot: Option<Vec3>,
    /// The one sheet, from 1, that this copy of it is on, if the sheets are pulled apart.
    sheet: Option<u32>,
}

/// The marks that the scene shows.
pub fn shown<'a>(frame: &Frame<'a>, transform: &WorldTransform) -> Vec<PlacedMark<'a>> {
    let stack = transform.stack_half_height as f32 * Vec3::Z;
    let place = |mark: &'a Mark| {
        if let Some(w) = mark.w {
            let at = Some(transform.position(mark.u, w)).filter(|at| transform.shows(*at))?;
            return Some(PlacedMark { mark, at: at.as_vec3(), foot: None, sheet: None });
        }
        let over = transform
            .keeps_fibres_vertical()
            .then(|| transform.position(mark.u, Complex64::ZERO).as_vec3())?;
        let [foot, at] = transform.clip_segment(
            [-transform.half_size.z, transform.half_size.z].map(|z| over.with_z(z)),
        )?;
        Some(PlacedMark { mark, at: at + stack, foot: Some(foot - stack), sheet: None })
    };
    let sheets = frame.sheets();
    let on_each_sheet = |placed: PlacedMark<'a>| {
        if stack == Vec3::ZERO || placed.foot.is_some() {
            return vec![placed];
        }
        let copy = |sheet: u32| {
            let at = placed.at + transform.shift_of_sheet(sheet as usize - 1, sheets as usize);
            PlacedMark { at, sheet: Some(sheet), ..placed }
        };
        (1..=sheets).filter(|&sheet| placed.mark.is_on_sheet(Some(sheet))).map(copy).collect()
    };
    frame
        .annotations
        .marks
        .iter()
        .filter(|mark| mark.is_shown(frame.scene))
        .filter_map(place)
        .flat_map(on_each_sheet)
        .collect()
}

/// A line for each kind of mark, then the commonest cycle type. Marks of other types get labels.
pub fn key<'a>(marks: impl Iterator<Item = &'a Mark> + Clone) -> Vec<KeyEntry> {
    let kinds: BTreeSet<_> = marks.clone().map(|mark| (mark.symbol, mark.name())).collect();
    let entry = |symbol, text: &str| KeyEntry { symbol, text: text.into() };
    let mut key: Vec<_> = kinds.into_iter().map(|(it, name)| entry(Some(it), name)).collect();
    if let Some(usual) = usual_cycle_type(marks.clone()) {
        key.push(entry(None, &format!("cycle type {usual}")));
        if cycle_types(marks).any(|cycle_type| cycle_type != usual) {
            key.push(entry(None, "unless labelled"));
        }
    }
    key
}

/// The cycle type of each mark that has one.
fn cycle_types<'a>(marks: impl Iterator<Item = &'a Mark>) -> impl Iterator<Item = &'a str> {
    marks.map(|mark| mark.cycle_type.as_str()).filter(|cycle_type| !cycle_type.is_empty())
}

fn usual_cycle_type<'a>(marks: impl Iterator<Item = &'a Mark>) -> Option<&'a str> {
    let mut counts = BTreeMap::new();
    for cycle_type in cycle_types(marks) {
        *counts.entry(cycle_type).or_insert(0) += 1;
    }
    counts.into_iter().max_by_key(|&(_, count)| count).map(|(cycle_type, _)| cycle_type)
}

/// Draws the marks, each with its cycle type unless the key gives it.
pub fn draw(
    marks: &[PlacedMark],
    has_key: bool,
    viewport: &Viewport,
    lines: &mut Vec<Segment>,
    layer: &mut TextLayer,
) {
    let is_here = |placed: &&PlacedMark| {
        placed.mark.is_on_sheet(viewport.sheet)
            && placed.sheet.zip(viewport.sheet).is_none_or(|(a, b)| a == b)
    };
    let here = Vec::from_iter(marks.iter().filter(is_here));
    let shrink = (MAX_FULL_SIZE / here.len() as f32).powf(0.25).clamp(0.55, 1.0);
    for PlacedMark { mark, at, foot, .. } in &here {
        lines.extend(foot.map(|foot| mark.symbol.vertical_line([foot, *at])));
        lines.extend(mark.symbol.dots(*at).map(|dot| Segment { width: dot.width * shrink, ..dot }));
    }
    let in_key = usual_cycle_type(marks.iter().map(|placed| placed.mark)).filter(|_| has_key);
    let mut tagged = Vec::new();
    for PlacedMark { mark, at, .. } in here {
        let centre = layer.at(viewport.project(*at));
        // Marks that coincide in the picture, as those over one x do from above, share a tag.
        let write_boxed = (&mark.cycle_type, centre.round());
        if !mark.cycle_type.is_empty()
            && in_key != Some(&mark.cycle_type)
            && !tagged.contains(&write_boxed)
        {
            tagged.push(write_boxed);
            // The first side that is free of other text.
            LABEL_ANCHORS.into_iter().any(|anchor| {
                let beside = centre - anchor.to_sign() * vec2(10.0, 4.0);
                layer.write_boxed(beside, anchor, &mark.cycle_type, 11.0)
            });
        }
    }
}
