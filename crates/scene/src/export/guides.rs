//! The axes and the marks of a 3D file. They are lines, so a program that wants the surface alone
//! finds the same triangles with or without them.

use std::f32::consts::TAU;

use glam::{Vec2, Vec3};

use super::{Input, Mark};
use crate::geometry::scale::{AxisScale, Ticks};
use crate::geometry::{Chart, WorldTransform};

/// Lengths in the scene's box, whose longer side is 2.
const TICK_LENGTH: f32 = 0.035;
const NUMBER_SIZE: f32 = 0.075;
const MARK_RADIUS: f32 = 0.025;
/// About the most numbers on an axis of length 2.
const NUMBERS_PER_AXIS: f32 = 7.0;

/// Lines that are one object in a file.
pub struct Guide {
    pub name: &'static str,
    pub lines: Vec<[Vec3; 2]>,
}

/// The guides that the scene shows. None is empty.
pub fn guides(input: Input, variables: &[String; 2]) -> Vec<Guide> {
    let Input { scene, chart, bounds, .. } = input;
    let transform = WorldTransform::new(chart, bounds, scene);
    let mut axes = Vec::new();
    if scene.style.shows_axes() {
        for (axis, ticks) in ticks_of_axes(&transform, chart, variables).into_iter().enumerate() {
            axes.extend(numbered_edge(axis, transform.half_size, ticks, input.outline_of_text));
        }
    }
    let sheets = input.mesh.sheets;
    let marks = input.marks.iter().flat_map(|it| mark(it, &transform, sheets)).collect();
    let both = [Guide { name: "axes", lines: axes }, Guide { name: "marks", lines: marks }];
    both.into_iter().filter(|guide| !guide.lines.is_empty()).collect()
}

/// The numbers of each axis of the box, in a file of any kind. An axis that mixes x and y has none.
pub fn ticks_of_axes(
    transform: &WorldTransform,
    chart: &Chart,
    variables: &[String; 2],
) -> [Option<Ticks>; 3] {
    let (scales, half) = (AxisScale::all(transform, chart, variables), transform.half_size);
    [0, 1, 2]
        .map(|k| Some(scales[k].as_ref()?.ticks(half[k], (NUMBERS_PER_AXIS * half[k]).max(3.0))))
}

/// One edge of the box: at the front of its floor, on the right of it, or upright at the front left.
/// Its text stands upright, and is read from outside the box.
fn numbered_edge(
    axis: usize,
    half: Vec3,
    ticks: Option<Ticks>,
    outline_of_text: fn(&str) -> Vec<[Vec2; 2]>,
) -> Vec<[Vec3; 2]> {
    let (middle, outwards, rightwards) = [
        (Vec3::new(0.0, -1.0, -1.0), Vec3::NEG_Z, Vec3::X),
        (Vec3::new(1.0, 0.0, -1.0), Vec3::NEG_Z, Vec3::Y),
        (Vec3::new(-1.0, -1.0, 0.0), Vec3::NEG_X, Vec3::X),
    ][axis];
    let at = |t: f32| middle * half + t * Vec3::AXES[axis];
    let mut lines = vec![[at(-half[axis]), at(half[axis])]];
    let Some(Ticks { title, numbers }) = ticks else { return lines };
    lines.extend(numbers.iter().map(|&(t, _)| [at(t), at(t) + TICK_LENGTH * outwards]));
    // Writes `text` beyond `foot`, and returns how far out it reaches.
    let mut write = |text: &str, foot: Vec3| {
        let place = |point: Vec2| NUMBER_SIZE * (point.x * rightwards + point.y * Vec3::Z);
        let outline = Vec::from_iter(outline_of_text(text).iter().map(|line| line.map(place)));
        let reach = outline.as_flattened().iter().map(|point| point.dot(outwards).abs());
        let reach = reach.fold(0.0, f32::max) + 0.3 * NUMBER_SIZE;
        lines.extend(outline.iter().map(|line| line.map(|point| foot + reach * outwards + point)));
        2.0 * reach
    };
    // The second edge starts where the first ends, and their numbers would meet there.
    let clear = numbers.iter().filter(|(t, _)| axis != 1 || *t > 2.0 * NUMBER_SIZE - half.y);
    let depths = clear.map(|(t, text)| write(text, at(*t) + TICK_LENGTH * outwards));
    let depth = depths.fold(0.0, f32::max);
    write(&title, at(0.0) + (TICK_LENGTH + depth) * outwards);
    lines
}

/// Three circles round a point of the curve, or an upright line over a value of x.
fn mark(mark: &Mark, transform: &WorldTransform, sheets: usize) -> Vec<[Vec3; 2]> {
    const SIDES: u8 = 16;
    let position = transform.position(mark.u, mark.w.unwrap_or_default());
    if mark.w.is_none() {
        let ends = [-1.0, 1.0].map(|side| position.as_vec3().with_z(side * transform.half_size.z));
        return Vec::from_iter(transform.keeps_fibres_vertical().then_some(ends));
    }
    if !transform.shows(position) {
        return Vec::new();
    }
    let centre = position.as_vec3() + transform.shift_of_sheet(mark.sheet.into(), sheets);
    let corner = |axis: usize, k: u8| {
        let offset = MARK_RADIUS * Vec2::from_angle(TAU * f32::from(k) / f32::from(SIDES));
        centre + offset.x * Vec3::AXES[axis] + offset.y * Vec3::AXES[(axis + 1) % 3]
    };
    let circle = |axis| (0..SIDES).map(move |k| [corner(axis, k), corner(axis, k + 1)]);
    (0..3).flat_map(circle).collect()
}
