//! The fixed suite. Reports are compared by a case's name, so a case that changes needs a new one.

use crate::scene::{Domain, Method, Number, Scene};

const HD: [u32; 2] = [1280, 720];
pub const FULL_HD: [u32; 2] = [1920, 1080];
const QUAD_HD: [u32; 2] = [2560, 1440];
const ULTRA_HD: [u32; 2] = [3840, 2160];

/// A scene to time, and the size of its frames.
pub struct Case {
    pub name: String,
    pub scene: Scene,
    pub size: [u32; 2],
}

/// From 2 to 16 sheets and from 720p to 4K, with a fine mesh, and the paper's method as a baseline.
pub fn suite() -> Vec<Case> {
    const FOLIUM: &str = "x^3 + y^3 - 3xy";
    let case = |name: &str, equation: &str, size, adjust: fn(&mut Scene)| {
        let mut scene = Scene::as_in_version_2(equation);
        scene.domain = Some(Domain::new(Number::default(), [10.0; 2]));
        adjust(&mut scene);
        Case { name: name.to_owned(), scene, size }
    };
    vec![
        case("sqrt", "y^2 - x", HD, |_| ()),
        case("elliptic", "y^2 - x^3 - ax - 1", HD, |scene| scene.set("a", (-1).into())),
        case("folium", FOLIUM, FULL_HD, |_| ()),
        case("folium-4k", FOLIUM, ULTRA_HD, |_| ()),
        case("folium-fine", FOLIUM, FULL_HD, |scene| scene.meshing.tolerance = 2e-5),
        case("folium-paper", FOLIUM, FULL_HD, |scene| {
            scene.meshing.method = Method::Paper;
            (scene.meshing.grid, scene.meshing.depth) = (Some(20), Some(12));
        }),
        case("quartic", "x^4 + y^4 + ax^2y^2 - 1", FULL_HD, |scene| scene.set("a", 1.into())),
        case("fermat8", "x^8 + y^8 - 1", QUAD_HD, |_| ()),
        case("fermat16", "x^16 + y^16 - 1", FULL_HD, |_| ()),
    ]
}
