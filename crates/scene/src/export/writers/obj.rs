//! Wavefront OBJ with y up, and the material and texture that lie beside it.

use std::io::{self, Write};

use glam::{Vec2, Vec3};

use crate::export::guides::Guide;
use crate::export::metadata::Metadata;
use crate::export::model::{Model, y_up};

/// A file that another refers to, and that must lie in the same folder.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Companion {
    /// Its file name.
    pub name: String,
    /// Its content.
    pub bytes: Vec<u8>,
}

/// The material and the texture of the model whose file name, less its extension, is `stem`.
///
/// OBJ cannot quote a name, so theirs hold only characters that every reader takes. Where that
/// changes the name, a checksum keeps two models' files apart. The texture ends in `.texture.png`,
/// so that it never replaces a picture of the same surface.
pub fn companions(stem: &[u8], png: Vec<u8>, opacity: f32) -> [Companion; 2] {
    let plain = |c: char| if c.is_ascii_alphanumeric() || "._".contains(c) { c } else { '-' };
    let mut name: String = String::from_utf8_lossy(stem).chars().map(plain).collect();
    if name.as_bytes() != stem || name.starts_with('-') {
        let mut checksum = flate2::Crc::new();
        checksum.update(stem);
        name = format!("{}_{:08x}", name.trim_matches('-'), checksum.sum());
    }
    let texture = Companion { name: format!("{name}.texture.png"), bytes: png };
    let material = format!(
        "newmtl domain_colouring\nKa 1 1 1\nKd 1 1 1\nKs 0.1 0.1 0.1\nNs 40\n\
         d {opacity}\nillum 2\nmap_Kd {}\n",
        texture.name
    );
    [Companion { name: format!("{name}.mtl"), bytes: material.into() }, texture]
}

/// Writes `model`, with the material in the file named `material` if there is one.
pub fn write(
    out: &mut impl Write,
    model: &Model,
    guides: &[Guide],
    material: Option<&str>,
    metadata: &Metadata,
) -> io::Result<()> {
    match material {
        // First, since some readers take the first "mtllib" that they find, even in a comment.
        Some(name) => writeln!(out, "mtllib {name}\no surface\nusemtl domain_colouring")?,
        None => writeln!(out, "o surface")?,
    }
    for comment in metadata.comments() {
        writeln!(out, "# {comment}")?;
    }
    for Vec3 { x, y, z } in model.positions.iter().map(|p| y_up(p.as_vec3())) {
        writeln!(out, "v {x} {y} {z}")?;
    }
    for Vec2 { x, y } in &model.uvs {
        writeln!(out, "vt {x} {}", 1.0 - y)?;
    }
    for Vec3 { x, y, z } in model.normals.iter().map(|&n| y_up(n)) {
        writeln!(out, "vn {x:.5} {y:.5} {z:.5}")?;
    }
    for face in &model.faces {
        out.write_all(b"f")?;
        for corner in face {
            write!(out, " {}/{}/{}", corner.position + 1, corner.uv + 1, corner.normal + 1)?;
        }
        out.write_all(b"\n")?;
    }
    let mut count = model.positions.len();
    for Guide { name, lines } in guides {
        writeln!(out, "o {name}")?;
        for ends in lines {
            for Vec3 { x, y, z } in ends.map(y_up) {
                writeln!(out, "v {x:.5} {y:.5} {z:.5}")?;
            }
            count += 2;
            writeln!(out, "l {} {count}", count - 1)?;
        }
    }
    Ok(())
}
