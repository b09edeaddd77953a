//! The world transforms that a page interpolates between, so that its script needs no copy of the
//! rules that frame a surface.

use glam::Vec4;
use monodrome_base::{Progress, Result};

use crate::export::guides::ticks_of_axes;
use crate::geometry::scale::Ticks;
use crate::geometry::{Bounds, Chart, WorldTransform};
use crate::scene::{Fit, Height, Scene};

/// The height functions that a page offers, with their labels.
pub const HEIGHTS: [(Height, &str); 5] = [
    (Height::Re, "Re y"),
    (Height::Im, "Im y"),
    (Height::Abs, "|y|"),
    (Height::LogAbs, "ln |y|"),
    (Height::Arg, "arg y"),
];

/// The transforms for every height and a grid of angles, the scene's own among them.
pub struct TransformTable {
    /// The angles of `Projection::turn`, in rising order.
    pub turns: Vec<f32>,
    /// The angles of `Projection::exchange`, in rising order.
    pub exchanges: Vec<f32>,
    /// The GLSL constant of each of [`HEIGHTS`].
    pub kinds: [u32; HEIGHTS.len()],
    /// As `fields` in `scene.js` reads them.
    pub floats: Vec<f32>,
    /// The distinct numberings of an axis.
    pub ticks: Vec<Ticks>,
    /// For each transform's three axes, an index into `ticks`.
    pub axes: Vec<[Option<usize>; 3]>,
}

impl TransformTable {
    pub fn new(
        chart: &Chart,
        bounds: &Bounds,
        scene: &Scene,
        variables: &[String; 2],
        progress: &Progress,
    ) -> Result<Self> {
        let angles = |step: f32, last: f32, own: f32| {
            let mut all: Vec<f32> =
                (0..=(last / step) as u16).map(|k| f32::from(k) * step).collect();
            if let Err(place) = all.binary_search_by(|angle| angle.total_cmp(&own.abs())) {
                all.insert(place, own);
            }
            all
        };
        let exchange = scene.projection.exchange.rem_euclid(180.0);
        // Between turns 15° apart, interpolation shortens a vector by less than 1%.
        let turns = angles(15.0, 360.0, scene.projection.turn.rem_euclid(360.0));
        let exchanges = angles(7.5, if exchange > 90.0 { 180.0 } else { 90.0 }, exchange);
        let (mut kinds, mut floats) = ([0; HEIGHTS.len()], Vec::new());
        let (mut ticks, mut axes) = (Vec::new(), Vec::new());
        let mut turned = scene.clone();
        // The page has its own camera, and no use for the hull that a tight fit needs.
        turned.camera.fit = Fit::Sphere;
        for (index, (height, _)) in HEIGHTS.into_iter().enumerate() {
            for &exchange in &exchanges {
                progress.report("Framing", index, HEIGHTS.len())?;
                for &turn in &turns {
                    let projection = &mut turned.projection;
                    (projection.height, projection.turn, projection.exchange) =
                        (height, turn, exchange);
                    let transform = WorldTransform::new(chart, bounds, &turned);
                    let (rotation, vectors) = transform.uniform();
                    floats.extend(rotation.to_cols_array());
                    floats.extend(vectors.iter().flat_map(Vec4::to_array));
                    let (half, period) = (transform.half_size, transform.height_period());
                    floats.extend(half.extend(period.unwrap_or(0.0) as f32).to_array());
                    floats.extend([transform.half_spaces[0].w, transform.stack_half_height as f32]);

                    let own = scene
                        .style
                        .shows_axes()
                        .then(|| ticks_of_axes(&transform, chart, variables));
                    axes.push(own.unwrap_or_default().map(|own| {
                        let own = own?;
                        ticks.iter().position(|known| *known == own).or_else(|| {
                            ticks.push(own);
                            Some(ticks.len() - 1)
                        })
                    }));
                    kinds[index] = transform.height_kind();
                }
            }
        }
        Ok(Self { turns, exchanges, kinds, floats, ticks, axes })
    }
}
