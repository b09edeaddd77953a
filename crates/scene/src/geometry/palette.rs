//! The colour of each value of y, on the CPU: for legends, vertex colours and textures.
//!
//! `shaders/common/colour.glsl` is the same on the GPU, and a test holds the two equal. Colours
//! are stored sRGB values from 0 to 1.

use std::f64::consts::{PI, TAU};
use std::io::Cursor;
use std::sync::Arc;

use glam::{DVec2, DVec3, Vec2, Vec3, Vec4};
use image::RgbaImage;
use monodrome_base::limits::MAX_IMAGE_SIDE;
use monodrome_base::{Error, Result};
use num_complex::Complex64;

use super::{Bounds, Chart};
use crate::scene::Colours;

/// The distance between contours, in phase and in ln |y|.
pub const CONTOUR_SPACING: f64 = PI / 12.0;
/// The longest side of the copy of a reference image that is kept.
const MAX_KEPT_SIDE: u32 = 2048;

/// A colour scheme, applied to a chart's coordinate w.
#[derive(Clone, Debug)]
pub struct Palette {
    colours: Colours,
    /// y = exp(`log_scale`) · (`origin` + `unit` · w), with neither term large.
    origin: Complex64,
    unit: f64,
    log_scale: f64,
    /// Half the width in w of one copy of the reference image.
    radius: f64,
    image: Option<Arc<RgbaImage>>,
}

impl Palette {
    /// Fails if the scheme's image cannot be read. Decoding one is slow: see [`Self::in_chart`].
    pub fn new(chart: &Chart, bounds: &Bounds, colours: &Colours) -> Result<Self> {
        let image = match colours {
            Colours::Image(bytes) => Some(Arc::new(decode(bytes)?)),
            _ => None,
        };
        Ok(Self::with_image(chart, bounds, colours, image))
    }

    /// The same scheme on another chart.
    pub fn in_chart(&self, chart: &Chart, bounds: &Bounds) -> Self {
        Self::with_image(chart, bounds, &self.colours, self.image.clone())
    }

    fn with_image(
        chart: &Chart,
        bounds: &Bounds,
        colours: &Colours,
        image: Option<Arc<RgbaImage>>,
    ) -> Self {
        let origin = chart.y_origin.to_complex();
        let scale = origin.norm().max(chart.y_unit);
        Self {
            colours: colours.clone(),
            origin: origin / scale,
            unit: chart.y_unit / scale,
            log_scale: scale.ln(),
            radius: bounds.w_radius.max(1e-30).log2().round().exp2(),
            image,
        }
    }

    /// The scheme.
    pub fn colours(&self) -> &Colours {
        &self.colours
    }

    /// The colour at `w`.
    pub fn colour(&self, w: Complex64) -> Vec3 {
        self.filtered(w, 0.0)
    }

    /// The colour of a pixel at `w` that is `width` wide in w.
    pub fn filtered(&self, w: Complex64, width: f64) -> Vec3 {
        if let Some(image) = &self.image {
            let at = (0.5 + self.image_scale() * DVec2::new(w.re, w.im).as_vec2()).fract_gl();
            let pixel = image::imageops::sample_bilinear(&**image, at.x, at.y);
            return pixel
                .map_or(Vec3::ONE, |p| Vec3::new(p[0].into(), p[1].into(), p[2].into()) / 255.0);
        }
        let y = self.origin + self.unit * w;
        let modulus = y.norm().clamp(1e-18, 1e18);
        self.polar(
            modulus.ln() + self.log_scale,
            y.arg(),
            DVec2::splat(width * self.unit / modulus),
        )
    }

    /// The colour at y = exp(`log_modulus` + i `phase`), averaged over `width` in each of the two.
    /// It has period [`CONTOUR_SPACING`] in the first. An image has no such form, and gets the paper's.
    pub fn polar(&self, log_modulus: f64, phase: f64, width: DVec2) -> Vec3 {
        let shade = match self.colours {
            Colours::Phase => 1.0,
            _ => sawtooth(log_modulus, width.x) * sawtooth(phase, width.y),
        };
        (wheel(&self.colours, phase) * shade).as_vec3()
    }

    /// The colour of the sheet of that `index`, from 0, in a scheme that goes by sheet.
    pub fn of_sheet(&self, index: usize, sheets: usize) -> Vec3 {
        let index = index as f64;
        match self.colours {
            Colours::GreySheets => DVec3::splat(0.98 - 0.56 * index / (sheets.max(2) - 1) as f64),
            // Steps of the golden angle keep neighbours apart, however many sheets there are.
            _ => oklab(
                0.72 + 0.1 * (2.0 * index).sin(),
                0.135 * DVec2::from_angle(4.4 + 2.4 * index),
            ),
        }
        .as_vec3()
    }

    /// The `COLOURS_` constant of `colour.glsl`.
    pub fn scheme_index(colours: &Colours) -> u32 {
        match colours {
            Colours::Paper => 0,
            Colours::Phase => 1,
            Colours::Nist => 2,
            Colours::Uniform => 3,
            Colours::ColourBlind => 4,
            Colours::Image(_) => 5,
            Colours::Grey => 6,
            Colours::Sheets => 7,
            Colours::GreySheets => 8,
        }
    }

    /// The `palette` argument in `colour.glsl`.
    pub fn uniform(&self) -> Vec4 {
        let contours = (self.log_scale / CONTOUR_SPACING).rem_euclid(1.0);
        glam::DVec4::new(self.origin.re, self.origin.im, self.unit, contours).as_vec4()
    }

    /// The reference image, opaque, if the scheme has one. It repeats over the w-plane.
    pub fn image(&self) -> Option<&Arc<RgbaImage>> {
        self.image.as_ref()
    }

    /// w lies at 0.5 + `image_scale` · (Re w, Im w) in the image, from its top left corner.
    pub fn image_scale(&self) -> Vec2 {
        let aspect = self.image.as_ref().map_or(1.0, |i| i.width() as f32 / i.height() as f32);
        Vec2::new(1.0, -aspect) / (2.0 * self.radius as f32)
    }

    /// Half the side of the square round w = 0 that a legend shows.
    pub fn radius(&self) -> f64 {
        self.radius
    }
}

/// The image, reduced to the size that is kept and laid on white.
fn decode(bytes: &[u8]) -> Result<RgbaImage> {
    let unreadable = |cause: &dyn std::fmt::Display| {
        Error::Input(format!("the reference image is not a readable PNG or JPEG file: {cause}"))
    };
    let mut limits = image::Limits::default();
    limits.max_image_width = Some(MAX_IMAGE_SIDE);
    limits.max_image_height = Some(MAX_IMAGE_SIDE);
    let reader = image::ImageReader::new(Cursor::new(bytes));
    let mut reader = reader.with_guessed_format().map_err(|error| unreadable(&error))?;
    reader.limits(limits);
    let mut image = reader.decode().map_err(|error| match error {
        image::ImageError::Limits(_) => Error::Limit(format!(
            "the reference image is too large: the limits are {MAX_IMAGE_SIDE} pixels a side and 512 MiB decoded"
        )),
        error => unreadable(&error),
    })?;
    if image.width().max(image.height()) > MAX_KEPT_SIDE {
        image = image.thumbnail(MAX_KEPT_SIDE, MAX_KEPT_SIDE);
    }
    let mut image = image.into_rgba8();
    for pixel in image.pixels_mut() {
        let alpha = u32::from(pixel[3]);
        pixel.0 = pixel.0.map(|c| (255 - (255 - u32::from(c)) * alpha / 255) as u8);
        pixel[3] = 255;
    }
    Ok(image)
}

/// The scheme's colour for `phase`, with no contours. A scheme that goes by sheet has white.
fn wheel(colours: &Colours, phase: f64) -> DVec3 {
    match colours {
        Colours::Nist => {
            let quarters = 4.0 * (phase / TAU).rem_euclid(1.0);
            hue(quarters + (quarters - 1.0).clamp(0.0, 1.0) + (quarters - 3.0).max(0.0))
        }
        Colours::Uniform => oklab(0.75, 0.125 * DVec2::from_angle(phase + 0.5)),
        Colours::ColourBlind => {
            oklab(0.7 + 0.24 * phase.cos(), phase.sin() * DVec2::new(0.01, 0.135))
        }
        Colours::Grey => DVec3::splat(0.5 + 0.5 * (phase / TAU + 0.5).rem_euclid(1.0)),
        Colours::Sheets | Colours::GreySheets => DVec3::ONE,
        _ => hue(phase * 3.0 / PI),
    }
}

/// The saturated colour at this many sixths of the way round from red.
fn hue(sixths: f64) -> DVec3 {
    DVec3::new(0.0, 4.0, 2.0)
        .map(|k| (((sixths + k).rem_euclid(6.0) - 3.0).abs() - 1.0).clamp(0.0, 1.0))
}

/// Björn Ottosson's Oklab to sRGB.
fn oklab(lightness: f64, ab: DVec2) -> DVec3 {
    let cone = lightness
        + ab.x * DVec3::new(0.39633778, -0.10556135, -0.08948418)
        + ab.y * DVec3::new(0.21580376, -0.06385417, -1.2914855);
    let cone = cone * cone * cone;
    let light = cone.x * DVec3::new(4.0767417, -1.268438, -0.00419609)
        + cone.y * DVec3::new(-3.3077116, 2.6097574, -0.7034186)
        + cone.z * DVec3::new(0.23096993, -0.3413194, 1.7076147);
    let encode = |c: f64| if c < 0.0031308 { 12.92 * c } else { 1.055 * c.powf(1.0 / 2.4) - 0.055 };
    light.clamp(DVec3::ZERO, DVec3::ONE).map(encode)
}

/// The brightness that draws contours of `t`: a sawtooth, averaged over `width`, that fades to its
/// mean before it would alias.
fn sawtooth(t: f64, width: f64) -> f64 {
    let width = (width / CONTOUR_SPACING).clamp(1e-12, 1.0);
    let ahead = (t / CONTOUR_SPACING + 0.5 * width).rem_euclid(1.0);
    let mean = ahead - 0.5 * width + (1.0 - ahead / width).max(0.0);
    0.85 + 0.3 * (mean - 0.5) * (2.0 - 4.0 * width).clamp(0.0, 1.0)
}
