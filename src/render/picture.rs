//! Pictures that leave the GPU: pixels in memory, and PNG files of any size.

use std::io::Write;
use std::path::Path;
use std::sync::mpsc;
use std::{io, panic, thread};

use glam::UVec2;
use image::RgbaImage;

use super::frame::Frame;
use super::renderer::Renderer;
use super::tiles::{MAX_TILE, Tile};
use crate::gpu::prelude::*;
use crate::gpu::{BufferUsage, MemoryLocation};
use crate::mesh::Mesh;
use crate::{Error, Progress, Result, files};

/// The most pixels in a picture that is kept in memory: a gibibyte's worth.
const MAX_PIXELS_IN_MEMORY: u64 = 1 << 28;
/// Higher levels of deflate take much longer, for files only a little smaller.
const COMPRESSION: png::DeflateCompression = png::DeflateCompression::Level(3);

/// Whole rows of a picture.
type Band = Vec<[u8; 4]>;

impl Renderer {
    /// Draws `frame` and waits for its pixels, whose alpha is straight.
    pub fn pixels(&mut self, frame: &Frame, progress: &Progress) -> Result<RgbaImage> {
        self.pixels_in_tiles(frame, MAX_TILE, progress)
    }

    /// The same, drawn in tiles of at most that size.
    pub(super) fn pixels_in_tiles(
        &mut self,
        frame: &Frame,
        tile: UVec2,
        progress: &Progress,
    ) -> Result<RgbaImage> {
        frame.check()?;
        let [width, height] = frame.size;
        if u64::from(width) * u64::from(height) > MAX_PIXELS_IN_MEMORY {
            return Err(Error::Limit(format!(
                "a picture in memory has at most {MAX_PIXELS_IN_MEMORY} pixels; write {width}x{height} to a file"
            )));
        }
        let (mut picture, mut filled) = (RgbaImage::new(width, height), 0);
        self.bands(frame, tile, progress, |band| {
            let bytes = band.as_flattened();
            (*picture)[filled..][..bytes.len()].copy_from_slice(bytes);
            filled += bytes.len();
            true
        })?;
        Ok(picture)
    }

    /// Replaces the file at `path` with a PNG of `frame`.
    pub fn write_png(&mut self, path: &Path, frame: &Frame, progress: &Progress) -> Result<()> {
        frame.check()?;
        files::write_atomically(path, |file| self.write_png_to(file, path, frame, progress))
    }

    /// Writes `frame` as a PNG that carries its scene. Only a few bands of it are ever in memory,
    /// and one is compressed while the next is drawn. Errors call `out` by `name`.
    pub fn write_png_to(
        &mut self,
        out: impl Write + Send,
        name: &Path,
        frame: &Frame,
        progress: &Progress,
    ) -> Result<()> {
        frame.check()?;
        let (scene, size, has_alpha) = (frame.scene.png_chunk(), frame.size, frame.transparent);
        let (sender, bands) = mpsc::sync_channel(0);
        thread::scope(|scope| {
            let encoder = scope.spawn(|| encode(out, size, has_alpha, &scene, bands));
            let drawn =
                self.bands(frame, MAX_TILE, progress, move |band| sender.send(band).is_ok());
            let encoded = encoder.join().unwrap_or_else(|cause| panic::resume_unwind(cause));
            drawn.and(encoded.map_err(|error| match error {
                png::EncodingError::IoError(error) => Error::file("write", name)(error),
                other => Error::file("write", name)(io::Error::other(other)),
            }))
        })
    }

    /// Hands the picture to `take` from the top down, for as long as that returns true.
    fn bands(
        &mut self,
        frame: &Frame,
        most: UVec2,
        progress: &Progress,
        mut take: impl FnMut(Band) -> bool,
    ) -> Result<()> {
        let (gpu, size) = (self.pipelines.gpu().clone(), UVec2::from(frame.size));
        let mut tiles = Tile::cover(size, frame.supersampling, most);
        // An outline looks twice its width to each side. The margin is even, as the tiles' sides are.
        let margin = frame.outline_width().map_or(0, |width| 2 * width.ceil() as u32);
        if tiles.len() > 1 {
            // The G-buffer is most of a poster's memory.
            tiles = Tile::cover(size, frame.supersampling, most.min(MAX_TILE / UVec2::new(2, 1)));
        }
        let extents = tiles.iter().map(|tile| tile.with_margin(margin, size).extent);
        let image_size = extents.fold(UVec2::ONE, UVec2::max);
        let bytes = 4 * u64::from(image_size.element_product());
        let drawn =
            gpu.create_buffer("tile", bytes, BufferUsage::empty(), MemoryLocation::Readback)?;
        let (mut commands, mut band) = (gpu.create_command_buffer("picture")?, Band::new());
        for (done, tile) in tiles.iter().enumerate() {
            progress.report("drawing", done, tiles.len())?;
            let outer = tile.with_margin(margin, size);
            let mut draw = |mesh: &Mesh| {
                if frame.scene.shows_single_sheets() && !mesh.has_sheets() {
                    return Err(Error::Input(
                        "this mesh was not built to show single sheets".into(),
                    ));
                }
                let frame = Frame { mesh, ..frame.clone() };
                commands.run(|recorder| {
                    let image = self.draw_tile(recorder, 0, &frame, &outer, image_size);
                    image.map(|image| recorder.read_image(&image, outer.extent.into(), &drawn))
                })?
            };
            match frame.refiner {
                Some(refiner) => refiner.with_mesh(&outer, frame.size, progress, &mut draw)?,
                None => draw(frame.mesh)?,
            }
            band.resize((size.x * tile.size.y) as usize, [0; 4]);
            drawn.read(|bytes| tile.resolve(&outer, bytes.as_chunks().0, &mut band));
            if tile.corner.x + tile.size.x == size.x && !take(std::mem::take(&mut band)) {
                break;
            }
        }
        progress.check()
    }
}

/// Writes a PNG file from `bands` as they arrive, with the scene in a text chunk.
fn encode(
    file: impl Write,
    [width, height]: [u32; 2],
    has_alpha: bool,
    scene: &png::text_metadata::ITXtChunk,
    bands: mpsc::Receiver<Band>,
) -> Result<(), png::EncodingError> {
    let mut encoder = png::Encoder::new(file, width, height);
    encoder.set_color(if has_alpha { png::ColorType::Rgba } else { png::ColorType::Rgb });
    encoder.set_source_srgb(png::SrgbRenderingIntent::Perceptual);
    encoder.set_deflate_compression(COMPRESSION);
    encoder.set_filter(png::Filter::Up);
    let mut writer = encoder.write_header()?;
    writer.write_text_chunk(scene)?;
    let mut stream = writer.stream_writer_with_size(1 << 16)?;
    let mut opaque = vec![[0; 3]; width as usize];
    for band in bands {
        for row in band.chunks_exact(width as usize) {
            if has_alpha {
                stream.write_all(row.as_flattened())?;
            } else {
                opaque.iter_mut().zip(row).for_each(|(to, &[r, g, b, _])| *to = [r, g, b]);
                stream.write_all(opaque.as_flattened())?;
            }
        }
    }
    stream.finish()?;
    writer.finish()
}
