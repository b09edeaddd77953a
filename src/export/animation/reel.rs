//! The files that an animation's frames go into.

use std::io;
use std::path::{Path, PathBuf};

use super::studio::Studio;
use crate::{Error, Result, files};

/// One PNG file for each frame, which carries that frame's scene.
pub fn write_numbered(path: &Path, studio: &mut Studio) -> Result<()> {
    let frames = studio.animation.frames;
    for index in 0..frames {
        let name = frame_path(path, index + 1);
        studio
            .shoot(index, |renderer, frame, progress| renderer.write_png(&name, frame, progress))?;
    }
    let next = frame_path(path, frames + 1);
    if next.exists() {
        studio.warn(format!("{} is left from a longer animation", next.display()));
    }
    Ok(())
}

/// Where frame `number`, from 1, of the numbered animation `path` is written.
pub fn frame_path(path: &Path, number: u32) -> PathBuf {
    let mut name = path.file_stem().unwrap_or_default().to_owned();
    name.push(format!("-{number:04}.png"));
    path.with_file_name(name)
}

/// An APNG file that plays for ever. A reader of plain PNG sees its first frame and that scene.
pub fn write_looping(path: &Path, studio: &mut Studio) -> Result<()> {
    let animation = studio.animation;
    let failed = |error: png::EncodingError| {
        Error::file("write", path)(match error {
            png::EncodingError::IoError(cause) => cause,
            other => io::Error::other(other),
        })
    };
    let (scene, first) = studio.shoot(0, |renderer, frame, progress| {
        Ok((frame.scene.png_chunk(), renderer.pixels(frame, progress)?))
    })?;
    files::write_atomically(path, |out| {
        let mut encoder = png::Encoder::new(out, first.width(), first.height());
        encoder.set_color(png::ColorType::Rgba);
        encoder.set_source_srgb(png::SrgbRenderingIntent::Perceptual);
        encoder.set_deflate_compression(png::DeflateCompression::Level(3));
        encoder.set_animated(animation.frames, 0).map_err(failed)?;
        encoder.set_frame_delay(1, animation.fps).map_err(failed)?;
        let mut writer = encoder.write_header().map_err(failed)?;
        writer.write_text_chunk(&scene).map_err(failed)?;
        writer.write_image_data(&first).map_err(failed)?;
        for index in 1..animation.frames {
            let pixels = studio
                .shoot(index, |renderer, frame, progress| renderer.pixels(frame, progress))?;
            writer.write_image_data(&pixels).map_err(failed)?;
        }
        writer.finish().map_err(failed)
    })
}
