//! Colours, annotations, and the choice of parts to show.

use std::sync::Arc;

/// The reference image: the colour that each value of y gets.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Colours {
    /// The paper's enhanced phase portrait: hue, with contours of phase and modulus.
    #[default]
    Paper,
    /// Hue alone.
    Phase,
    /// The NIST continuous phase mapping, with contours.
    Nist,
    /// A perceptually uniform wheel, with contours.
    Uniform,
    /// A wheel that stays legible with a colour-vision deficiency, with contours.
    ColourBlind,
    /// The bytes of a PNG or JPEG file, laid over the y-plane. The scene carries them with it.
    #[non_exhaustive]
    Image(Arc<[u8]>),
    /// Greys that lighten with the phase, with contours: for printing without colour.
    Grey,
    /// A colour for each sheet, with contours.
    Sheets,
    /// A grey for each sheet, with contours.
    GreySheets,
}

impl Colours {
    /// The scheme that lays a PNG or JPEG file over the y-plane. Validating the scene checks it.
    #[doc(hidden)]
    pub fn from_image_bytes(bytes: impl Into<Arc<[u8]>>) -> Self {
        Self::Image(bytes.into())
    }

    /// Whether the colour tells the sheet, and not the value of y.
    #[doc(hidden)]
    pub fn is_by_sheet(&self) -> bool {
        matches!(self, Self::Sheets | Self::GreySheets)
    }

    /// Whether it has only greys.
    #[doc(hidden)]
    pub fn is_grey(&self) -> bool {
        matches!(self, Self::Grey | Self::GreySheets)
    }
}

/// Lines on the surface along which one coordinate of x is constant.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum CoordinateLines {
    /// Re x and Im x.
    Cartesian,
    /// |x| and arg x.
    Polar,
}

/// How the surface looks, and what is drawn beside it.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Style {
    /// The colour scheme.
    pub colours: Colours,
    /// The background, as sRGB.
    pub background: [u8; 3],
    /// Above 0, and at most 1; below 1 the sheets show through each other.
    pub opacity: f32,
    /// Draws the mesh's edges.
    pub wireframe: bool,
    /// Turns off lighting, axes, legend and marks.
    pub bare: bool,
    /// Draws axes with numbers.
    pub axes: bool,
    /// Draws the reference image in a corner.
    pub legend: bool,
    /// Marks the critical points, with their cycle types.
    pub marks: bool,
    /// Draws the points where x and y are both real.
    pub real_curve: bool,
    /// Draws the surface's slice over the line through 0 at this angle, in degrees.
    pub slice: Option<f32>,
    /// Darkens what other sheets shield from the light: ambient occlusion and a soft shadow.
    pub shadows: bool,
    /// Draws silhouettes, and the lines where sheets only seem to meet.
    pub outlines: bool,
    /// Draws lines of the x-plane on the surface.
    pub coordinate_lines: Option<CoordinateLines>,
    /// Sets the equation above the picture.
    pub caption: bool,
    /// With branch cuts and one sheet chosen, shows the other sheets faintly.
    pub ghosts: bool,
    /// Labels each bank of a branch cut with the sheet that it is glued to.
    pub bank_labels: bool,
}

impl Style {
    /// Whether axes are drawn. A bare picture has none.
    #[doc(hidden)]
    pub fn shows_axes(&self) -> bool {
        self.axes && !self.bare
    }

    /// Changes to greys on white, which survive printing without colour, or back to colours.
    pub fn set_grey(&mut self, is_grey: bool) {
        self.colours = match (is_grey, self.colours.is_by_sheet()) {
            (false, _) if !self.colours.is_grey() => return,
            (false, false) => Colours::Paper,
            (false, true) => Colours::Sheets,
            (true, false) => Colours::Grey,
            (true, true) => Colours::GreySheets,
        };
        if is_grey {
            (self.background, self.outlines) = ([255; 3], true);
        }
    }
}

impl Default for Style {
    fn default() -> Self {
        Self {
            colours: Colours::Paper,
            background: [255; 3],
            opacity: 1.0,
            wireframe: false,
            bare: false,
            axes: true,
            legend: true,
            marks: true,
            real_curve: false,
            slice: None,
            shadows: true,
            outlines: true,
            coordinate_lines: None,
            caption: false,
            ghosts: true,
            bank_labels: true,
        }
    }
}

/// The parts of the surface that are shown. By default, all of it.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Selection {
    /// Only this sheet, counted from 1. With no branch cuts, the sheets are in order of Re y.
    pub sheet: Option<u32>,
    /// Only this irreducible component, counted from 1.
    pub component: Option<u32>,
    /// Only one side of this plane.
    pub cut: Option<Cut>,
}

/// A cutting plane in space. It hides the points more than `offset` along `normal`.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Cut {
    /// The direction of the hidden side, along Re x, Im x and height.
    pub normal: [f32; 3],
    /// The plane's distance from the middle of the scene, in half-widths of the domain.
    pub offset: f32,
}

impl Cut {
    /// The plane that hides the points more than `offset` along `normal`.
    pub fn new(normal: [f32; 3], offset: f32) -> Self {
        Self { normal, offset }
    }
}

impl Default for Cut {
    fn default() -> Self {
        Self { normal: [0.0, -1.0, 0.0], offset: 0.0 }
    }
}
