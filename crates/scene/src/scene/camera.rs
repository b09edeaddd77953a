//! From four dimensions to three, and from three to two. None of this changes the mesh.

/// The function of y that is drawn as height.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Height {
    /// Re y.
    #[default]
    Re,
    /// Im y.
    Im,
    /// |y|.
    Abs,
    /// ln |y|.
    LogAbs,
    /// arg y, from −π to π.
    Arg,
}

/// Which heights the scene's box holds, and how they are spaced.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum HeightScale {
    /// Evenly, and cut off where the sheets rise so far that the branch points would be flattened.
    #[default]
    Fitted,
    /// Evenly, and cut off only where a few are far beyond the rest, as at a pole.
    Whole,
    /// Evenly round the branch points, and logarithmically beyond them.
    Compressed,
}

/// How a point (x, y) of the curve becomes a point in space.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Projection {
    /// The height function.
    pub height: Height,
    /// Turns the y-plane by this many degrees first: at 90, Re y has become Im y.
    pub turn: f32,
    /// Rotates the x-plane into the y-plane by this many degrees: at 90 they are exchanged.
    pub exchange: f32,
    /// Multiplies the automatic height limit, past which sheets are cut off.
    pub limit: f32,
    /// Which heights are shown, and how they are spaced.
    pub scale: HeightScale,
    /// Pulls the sheets apart: at 0 they are glued, and at 1 a stack of slit planes.
    pub separation: f32,
}

impl Default for Projection {
    fn default() -> Self {
        Self {
            height: Height::Re,
            turn: 0.0,
            exchange: 0.0,
            limit: 1.0,
            scale: HeightScale::Fitted,
            separation: 0.0,
        }
    }
}

/// The kind of picture.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum View {
    /// The orbiting camera.
    #[default]
    Perspective,
    /// Orthographic, from negative Re x.
    Left,
    /// Orthographic, from negative Im x: the view that shows the real curve.
    Front,
    /// Orthographic, from positive Re x.
    Right,
    /// Orthographic, from positive Im x.
    Back,
    /// Orthographic, from above.
    Top,
    /// Left, front, right and back in one figure.
    Multiview,
    /// One flat picture of the domain for each sheet, sorted by Re y.
    Sheets,
}

/// What the perspective view fits into the picture at zoom 1.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Fit {
    /// What is drawn, as it is seen from the camera's direction.
    #[default]
    Tight,
    /// The same from every azimuth, so that a turntable keeps its scale.
    Orbit,
    /// The sphere round the scene's box, which is the same from every direction.
    Sphere,
}

/// The point of view.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Camera {
    /// The kind of picture.
    pub view: View,
    /// Degrees round the vertical axis, anticlockwise from the front as seen from above.
    pub azimuth: f32,
    /// Degrees above the x-plane.
    pub elevation: f32,
    /// Magnification; at 1 the whole surface is framed.
    pub zoom: f32,
    /// The point looked at, from the middle of the scene, in half-widths of the domain.
    pub target: [f32; 3],
    /// What is fitted into the picture.
    pub fit: Fit,
    /// A second azimuth and elevation that a tight fit allows for. The window keeps here the direction
    /// from which a drag began, so that the surface does not swell as it turns.
    pub fitted_from: Option<[f32; 2]>,
}

impl Default for Camera {
    fn default() -> Self {
        Self {
            view: View::Perspective,
            azimuth: -35.0,
            elevation: 25.0,
            zoom: 1.0,
            target: [0.0; 3],
            fit: Fit::Tight,
            fitted_from: None,
        }
    }
}
