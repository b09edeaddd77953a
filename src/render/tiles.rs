//! Pictures of any size, drawn a tile at a time and handed over a band of rows at a time.

use glam::{Mat4, UVec2, Vec2, Vec3};

/// The most pixels drawn at once: within every device's limits, and enough for a 1080p picture.
pub const MAX_TILE: UVec2 = UVec2::new(2048, 1152);
/// The most bytes in a band.
const MAX_BAND_BYTES: u32 = 48 << 20;

/// A rectangle of a picture, drawn in `extent` pixels.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Tile {
    pub corner: UVec2,
    pub size: UVec2,
    pub extent: UVec2,
}

impl Tile {
    /// The tiles of a picture in reading order, each drawn in at most `most` pixels.
    pub fn cover(picture: UVec2, magnification: u32, most: UVec2) -> Vec<Self> {
        // Even sides keep each pixel in its own 2 × 2 group, from which derivatives come.
        let step =
            (most / magnification).min(UVec2::new(u32::MAX, MAX_BAND_BYTES / 4 / picture.x)) & !1;
        let starts = |axis: usize| (0..picture[axis]).step_by(step[axis] as usize);
        let corners = starts(1).flat_map(|y| starts(0).map(move |x| UVec2::new(x, y)));
        let tile = |corner| {
            let size = step.min(picture - corner);
            Self { corner, size, extent: size * magnification }
        };
        corners.map(tile).collect()
    }

    /// The same with `margin` more pixels on each side, as far as the `picture` has them.
    pub fn with_margin(&self, margin: u32, picture: UVec2) -> Self {
        let corner = self.corner.saturating_sub(UVec2::splat(margin));
        let size = (self.corner + self.size + margin).min(picture) - corner;
        Self { corner, size, extent: size * (self.extent / self.size) }
    }

    /// Drawn pixels for each pixel of the picture.
    pub fn magnification(&self) -> Vec2 {
        self.extent.as_vec2() / self.size.as_vec2()
    }

    /// Where a position in the picture is drawn.
    pub fn locate(&self, pixel: Vec2) -> Vec2 {
        (pixel - self.corner.as_vec2()) * self.magnification()
    }

    /// From the clip space of a rectangle of the picture to the tile's own.
    pub fn clip_from(&self, corner: Vec2, size: Vec2) -> Mat4 {
        let centre = 2.0 * self.locate(corner + size / 2.0) / self.extent.as_vec2() - 1.0;
        let scale = size / self.size.as_vec2();
        Mat4::from_translation(centre.extend(0.0)) * Mat4::from_scale(Vec3::from((scale, 1.0)))
    }

    /// Averages its part of the pixels `drawn` for the tile `outer`, whose alpha is premultiplied, into
    /// its place in a `band` of the picture's rows, whose alpha is straight.
    pub fn resolve(&self, outer: &Self, drawn: &[[u8; 4]], band: &mut [[u8; 4]]) {
        let (side, width) = ((self.extent.x / self.size.x) as usize, outer.extent.x as usize);
        let [left, top] = (self.corner - outer.corner).to_array().map(|pixels| pixels as usize);
        let rows = band.chunks_exact_mut(band.len() / self.size.y as usize);
        for (row, drawn) in rows.zip(drawn.chunks_exact(side * width).skip(top)) {
            let row = &mut row[self.corner.x as usize..][..self.size.x as usize];
            for (x, pixel) in (left..).zip(row) {
                *pixel = match drawn[x] {
                    whole @ ([.., 255] | [0, 0, 0, 0]) if side == 1 => whole,
                    _ => mean(drawn.chunks_exact(width).flat_map(|row| &row[x * side..][..side])),
                };
            }
        }
    }
}

fn mean<'a>(pixels: impl Iterator<Item = &'a [u8; 4]>) -> [u8; 4] {
    let (mut sum, mut count) = ([0; 4], 0);
    for pixel in pixels {
        sum = std::array::from_fn(|k| sum[k] + u32::from(pixel[k]));
        count += 1;
    }
    let straight = |channel: u32| ((255 * channel + sum[3] / 2) / sum[3].max(1)).min(255) as u8;
    [straight(sum[0]), straight(sum[1]), straight(sum[2]), ((sum[3] + count / 2) / count) as u8]
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn tiles_cover_the_picture_once_in_bounded_bands() {
        for (picture, magnification) in [((1, 1), 1), ((20_000, 12_000), 3), ((65_535, 4097), 1)] {
            let picture = UVec2::from(picture);
            let tiles = Tile::cover(picture, magnification, MAX_TILE);
            let area: u32 = tiles.iter().map(|tile| tile.size.element_product()).sum();
            assert_eq!(area, picture.element_product());
            for tile in tiles {
                assert!(
                    tile.extent.cmple(MAX_TILE).all()
                        && 4 * picture.x * tile.size.y <= MAX_BAND_BYTES
                );
            }
        }
    }

    #[test]
    fn a_partly_covered_pixel_keeps_its_colour() {
        let tile = Tile { corner: UVec2::ZERO, size: UVec2::ONE, extent: UVec2::splat(2) };
        let mut band = [[0; 4]];
        tile.resolve(&tile, &[[200, 100, 0, 255], [0; 4], [0; 4], [0; 4]], &mut band);
        assert_eq!(band, [[200, 100, 0, 64]]);
    }
}
