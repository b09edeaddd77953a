//! Binary PLY, with the curve's own x and y at each vertex.

use std::io::{self, Write};

use crate::export::metadata::Metadata;
use crate::export::model::Model;
use crate::export::texture::{Texture, colour_bytes};

/// Writes `model` with a colour at each vertex, from the texture's palette.
pub fn write(
    out: &mut impl Write,
    model: &Model,
    texture: &Texture,
    metadata: &Metadata,
) -> io::Result<()> {
    writeln!(out, "ply\nformat binary_little_endian 1.0")?;
    for comment in metadata.comments() {
        writeln!(out, "comment {comment}")?;
    }
    writeln!(out, "element vertex {}", model.positions.len())?;
    for (kind, names) in
        [("float", "x y z"), ("uchar", "red green blue"), ("double", "x_re x_im y_re y_im")]
    {
        names.split(' ').try_for_each(|name| writeln!(out, "property {kind} {name}"))?;
    }
    writeln!(out, "element face {}", model.faces.len())?;
    writeln!(out, "property list uchar int vertex_indices\nend_header")?;

    for ((position, point), &sheet) in model.positions.iter().zip(&model.points).zip(&model.sheets)
    {
        let (x, y) = (texture.chart.x(point.u), texture.chart.y(point.w));
        let position = position.to_array().map(|c| (c as f32).clamp(f32::MIN, f32::MAX));
        out.write_all(position.map(f32::to_le_bytes).as_flattened())?;
        out.write_all(&colour_bytes(texture.colour(point.w, sheet)))?;
        out.write_all([x.re, x.im, y.re, y.im].map(f64::to_le_bytes).as_flattened())?;
    }
    for triangle in model.triangles() {
        out.write_all(&[3])?;
        out.write_all(triangle.map(u32::to_le_bytes).as_flattened())?;
    }
    Ok(())
}
