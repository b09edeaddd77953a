//! Wavefront OBJ with y up, and the material and texture that lie beside it.

use std::io::{self, Write};
use std::path::{Path, PathBuf};

use glam::{Vec2, Vec3};

use super::Metadata;
use crate::export::model::{Model, y_up};
use crate::export::texture::Texture;
use crate::scene::Style;
use crate::{Error, Progress, Result, files};

/// Writes all three files. None is replaced until all are complete.
pub fn save(
    path: &Path,
    model: &Model,
    texture: &Texture,
    style: &Style,
    metadata: &Metadata,
    progress: &Progress,
) -> Result<()> {
    let companions = Companions::beside(path);
    files::write_atomically(path, |out| {
        write(out, model, &companions, metadata).map_err(Error::file("write", path))?;
        files::write_atomically(&companions.material, |out| {
            (companions.write_material(out, style.opacity))
                .map_err(Error::file("write", &companions.material))?;
            crate::export::save(&companions.texture, progress, |out| out.write_all(&texture.png()?))
        })
    })
}

/// The other two files of an OBJ model.
struct Companions {
    material: PathBuf,
    texture: PathBuf,
}

impl Companions {
    /// OBJ cannot quote a name, so these hold only characters that every reader takes. Where that
    /// changes the name, a checksum keeps two models' files apart. The texture is not named as a
    /// picture of the same surface would be.
    fn beside(path: &Path) -> Self {
        let stem = path.file_stem().unwrap_or_default();
        let plain = |c: char| if c.is_ascii_alphanumeric() || "._".contains(c) { c } else { '-' };
        let mut name: String = stem.to_string_lossy().chars().map(plain).collect();
        if *name != *stem || name.starts_with('-') {
            let mut checksum = flate2::Crc::new();
            checksum.update(stem.as_encoded_bytes());
            name = format!("{}_{:08x}", name.trim_matches('-'), checksum.sum());
        }
        Self {
            material: path.with_file_name(format!("{name}.mtl")),
            texture: path.with_file_name(format!("{name}.texture.png")),
        }
    }

    fn write_material(&self, out: &mut impl Write, opacity: f32) -> io::Result<()> {
        writeln!(out, "newmtl domain_colouring\nKa 1 1 1\nKd 1 1 1\nKs 0.1 0.1 0.1\nNs 40")?;
        writeln!(out, "d {opacity}\nillum 2\nmap_Kd {}", name(&self.texture))?;
        out.flush()
    }
}

fn name(path: &Path) -> impl std::fmt::Display {
    path.file_name().unwrap_or_default().display()
}

fn write(
    out: &mut impl Write,
    model: &Model,
    companions: &Companions,
    metadata: &Metadata,
) -> io::Result<()> {
    // First, since some readers take the first "mtllib" that they find, even in a comment.
    writeln!(out, "mtllib {}", name(&companions.material))?;
    writeln!(out, "o surface\nusemtl domain_colouring")?;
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
    out.flush()
}
