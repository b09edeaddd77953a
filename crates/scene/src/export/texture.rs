//! The domain colouring as an image that repeats.
//!
//! The built-in schemes are periodic in ln y: once round the phase, and one contour of the modulus.
//! One small image therefore holds them at every magnitude, with contours as crisp near a zero or
//! a pole as anywhere. A user's own image is laid over the y-plane as it is. A scheme that goes by
//! sheet has one stripe for each.

use std::f64::consts::{PI, TAU};
use std::io;

use glam::DVec2;
use image::buffer::ConvertBuffer;
use image::{ImageFormat, Rgb, RgbImage};
use num_complex::Complex64;

use crate::geometry::{CONTOUR_SPACING, Chart, Palette};

/// The image's width and height: powers of two, for older viewers, that make the texels nearly square.
const SIZE: [u32; 2] = [4096, 256];

/// A colour scheme, and where each value of y lies in its image.
pub struct Texture<'a> {
    pub palette: Palette,
    pub chart: &'a Chart,
    /// How many the curve has.
    pub sheets: usize,
}

impl Texture<'_> {
    /// The colour at `w` on that `sheet`, from 0.
    pub fn colour(&self, w: Complex64, sheet: u8) -> glam::Vec3 {
        if self.is_by_sheet() {
            self.palette.of_sheet(sheet.into(), self.sheets)
        } else {
            self.palette.colour(w)
        }
    }

    fn is_by_sheet(&self) -> bool {
        self.palette.colours().is_by_sheet()
    }

    /// The image, as a PNG file.
    pub fn png(&self) -> io::Result<Vec<u8>> {
        let texel = DVec2::new(TAU, CONTOUR_SPACING) / glam::UVec2::from(SIZE).as_dvec2();
        let image: RgbImage = match self.palette.image() {
            Some(image) => image.convert(),
            None if self.is_by_sheet() => RgbImage::from_fn(512, 16, |column, _| {
                let sheet = column as usize * self.sheets / 512;
                Rgb(colour_bytes(self.palette.of_sheet(sheet, self.sheets)))
            }),
            None => RgbImage::from_fn(SIZE[0], SIZE[1], |column, row| {
                let at = (DVec2::new(column.into(), row.into()) + 0.5) * texel;
                Rgb(colour_bytes(self.palette.polar(at.y, at.x, DVec2::ZERO)))
            }),
        };
        let mut file = io::Cursor::new(Vec::new());
        image.write_to(&mut file, ImageFormat::Png).map_err(io::Error::other)?;
        Ok(file.into_inner())
    }

    /// A triangle's coordinates in the image, from its top left corner. They run on past the edge
    /// of the image where the phase wraps, so that nothing is smeared.
    pub fn coordinates(&self, corners: [Complex64; 3], sheet: u8) -> [DVec2; 3] {
        if self.is_by_sheet() {
            return [DVec2::new((f64::from(sheet) + 0.5) / self.sheets as f64, 0.5); 3];
        }
        if self.palette.image().is_some() {
            let scale = self.palette.image_scale().as_dvec2();
            return corners.map(|w| 0.5 + scale * DVec2::new(w.re, w.im));
        }
        let values = corners.map(|w| self.chart.y(w));
        let largest = values.into_iter().max_by(|a, b| a.norm().total_cmp(&b.norm()));
        let largest = largest.filter(|y| y.norm() > 0.0).unwrap_or(Complex64::ONE);
        values.map(|y| {
            // A zero has no phase, and rounding gives one a false one.
            let log = if y.norm() > 1e-3 * largest.norm() { y.ln() } else { largest.ln() - 1.0 };
            let turns = ((largest.arg() - log.im) / TAU).round();
            DVec2::new(log.im / TAU + turns, log.re / CONTOUR_SPACING)
        })
    }

    /// How far interpolation along an edge misses the colour at its middle, in radians. The three
    /// values are at its start, middle and end.
    pub fn interpolation_error(&self, values: [Complex64; 3]) -> f64 {
        if self.palette.image().is_some() || self.is_by_sheet() {
            return 0.0;
        }
        let [start, middle, end] = values.map(|w| self.chart.y(w));
        let (first, second) = (middle.fdiv(start).ln(), end.fdiv(middle).ln());
        match (first - second).norm() / 2.0 {
            // y = 0 all along this sheet.
            _ if start.norm().max(end.norm()) < 1e-12 * self.chart.y_unit => 0.0,
            error if error.is_finite() && (first + second).im.abs() < PI / 2.0 => error,
            _ => f64::INFINITY,
        }
    }
}

/// A colour from 0 to 1 as stored bytes.
pub fn colour_bytes(colour: glam::Vec3) -> [u8; 3] {
    (colour * 255.0).round().as_u8vec3().to_array()
}
