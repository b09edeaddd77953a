//! Small pictures of the main views and styles, compared with the PNG files in this folder.
//!
//! After a deliberate change, renew them and look at each one that git reports as changed:
//!
//! ```sh
//! MONODROME_RENEW_SNAPSHOTS=1 cargo test --release --test snapshots
//! ```
//!
//! The comparison allows for the differences between drivers, and for little more.

use std::path::{Path, PathBuf};
use std::sync::LazyLock;

use image::codecs::png::{CompressionType, FilterType, PngEncoder};
use image::{RgbImage, imageops};
use monodrome::{Gpu, GpuOptions, PictureOptions, Progress, Scene, Surface};

const RENEW: &str = "MONODROME_RENEW_SNAPSHOTS";

/// The size of a stored picture.
const SIZE: [u32; 2] = [128, 96];
/// Most pictures are drawn twice that large, which is too small to get any text.
const WITHOUT_TEXT: u32 = 2;
/// Three times as large, they get numbers on their axes and a legend.
const WITH_TEXT: u32 = 3;
/// Drivers differ in how they sample edges, and many samples average that away.
const SUPERSAMPLING: u32 = 3;
/// Stored channels are rounded to a multiple of this, which keeps the files small.
const QUANTUM: f32 = 8.0;
/// A pixel differs if one of its channels is further than this from the stored one.
const LEVELS: u8 = 20;
/// The most pixels that may differ, of about 12,000.
const MAX_DIFFERING: usize = 12;

const FOLIUM: &str = "x^3 + y^3 - 3xy";

/// Each snapshot's name, its scale, its equation, and the rest of its scene file.
const SNAPSHOTS: &[(&str, u32, &str, &str)] = &[
    ("perspective", WITHOUT_TEXT, FOLIUM, ""),
    ("sheets", WITHOUT_TEXT, FOLIUM, "camera.view = 'sheets'"),
    ("multiview", WITHOUT_TEXT, FOLIUM, "camera.view = 'multiview'"),
    ("one-sheet", WITHOUT_TEXT, FOLIUM, "selection.sheet = 2"),
    ("cut", WITHOUT_TEXT, FOLIUM, "selection.cut = { normal = [0, -1, 0], offset = 0 }"),
    ("translucent", WITHOUT_TEXT, FOLIUM, "style.opacity = 0.5"),
    (
        "real-curve-and-slice",
        WITHOUT_TEXT,
        FOLIUM,
        "camera.view = 'front'
         style = { real_curve = true, slice = 60, opacity = 0.1, background = '#808080' }",
    ),
    ("wireframe", WITHOUT_TEXT, "y^2 - x", "meshing.tolerance = 0.02\nstyle.wireframe = true"),
    ("arg-height", WITHOUT_TEXT, "y^2 - x", "projection.height = 'arg'\nstyle.colours = 'phase'"),
    ("pole", WITHOUT_TEXT, "x y^2 - 1", "projection.height = 'logabs'\nstyle.colours = 'nist'"),
    (
        "rotated-on-black",
        WITHOUT_TEXT,
        "y^2 - x^3 + x",
        "projection = { turn = 30, exchange = 40 }
         style = { colours = 'uniform', background = '#000000' }",
    ),
    (
        "lifted-loop",
        WITHOUT_TEXT,
        "y^2 - x",
        "style.colours = 'colour-blind'
         paths = [{ origin = '0', closed = true, points = [[1, 1], [-1, 1], [-1, -1], [1, -1]] }]",
    ),
    ("legend", WITH_TEXT, "y^3 - x", ""),
    ("shadows-on-a-disc", WITHOUT_TEXT, "y^3 - x", "version = 3\ndomain.shape = 'disc'"),
    (
        "principal-sheet",
        WITHOUT_TEXT,
        "y = sqrt(x^2 - 1)",
        "version = 3\ncuts.kind = 'principal'\nselection.sheet = 1",
    ),
    (
        "pulled-apart",
        WITHOUT_TEXT,
        "y^3 - x",
        "version = 3\ncuts.kind = 'rays'\nprojection.separation = 0.7\nstyle.colours = 'sheets'",
    ),
];

static GPU: LazyLock<Gpu> = LazyLock::new(|| {
    let mut options = GpuOptions::default();
    options.validate = true;
    Gpu::new(&options).expect("the tests need a Vulkan driver and the validation layer")
});

/// Draws a scene `scale` times as large as it is stored, and reduces the picture.
fn draw(scale: u32, equation: &str, settings: &str) -> RgbImage {
    let folder = tempfile::tempdir().unwrap();
    let (file, picture) = (folder.path().join("scene.toml"), folder.path().join("picture.png"));
    // A file with no version is of version 1, whose pictures must stay as they were.
    std::fs::write(&file, format!("equation = '{equation}'\n{settings}")).unwrap();
    let (scene, progress) = (Scene::open(&file).unwrap(), Progress::new());
    let mut options = PictureOptions::default();
    (options.size, options.supersampling) = (SIZE.map(|side| scale * side), SUPERSAMPLING);
    Surface::new(&GPU, &scene, &progress).unwrap().render(&picture, &options, &progress).unwrap();
    imageops::thumbnail(&image::open(picture).unwrap().into_rgb8(), SIZE[0], SIZE[1])
}

fn path_of(name: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join(format!("tests/snapshots/{name}.png"))
}

fn store(mut picture: RgbImage, path: &Path) {
    for channel in picture.iter_mut() {
        *channel = ((f32::from(*channel) / QUANTUM).round() * QUANTUM) as u8;
    }
    let file = std::fs::File::create(path).unwrap();
    let encoder = PngEncoder::new_with_quality(file, CompressionType::Best, FilterType::Adaptive);
    picture.write_with_encoder(encoder).unwrap();
}

/// How many pixels of `drawn` differ from `expected`.
fn differing(drawn: &RgbImage, expected: &RgbImage) -> usize {
    assert_eq!(drawn.dimensions(), expected.dimensions());
    let pairs = drawn.pixels().zip(expected.pixels());
    pairs.filter(|(a, b)| (0..3).any(|k| a[k].abs_diff(b[k]) > LEVELS)).count()
}

#[test]
fn pictures_match_their_snapshots() {
    let mut failures = Vec::new();
    for &(name, scale, equation, settings) in SNAPSHOTS {
        let (drawn, path) = (draw(scale, equation, settings), path_of(name));
        let stored = image::open(&path).ok().map(|stored| stored.into_rgb8());
        let stored = stored.filter(|stored| stored.dimensions() == drawn.dimensions());
        let count = stored.map_or(drawn.pixels().len(), |stored| differing(&drawn, &stored));
        println!("{name}: {count} pixels differ");
        if count <= MAX_DIFFERING {
            continue;
        }
        if std::env::var_os(RENEW).is_some() {
            store(drawn, &path);
        } else {
            let copy = Path::new(env!("CARGO_TARGET_TMPDIR")).join(format!("{name}.png"));
            drawn.save(&copy).unwrap();
            failures.push(format!("{} differs from {}", copy.display(), path.display()));
        }
    }
    assert!(failures.is_empty(), "{}\nSet {RENEW}=1 to accept them.", failures.join("\n"));
}

#[test]
fn the_comparison_notices_real_changes() {
    let plain = draw(WITHOUT_TEXT, FOLIUM, "");
    let mut swapped = plain.clone();
    swapped.pixels_mut().for_each(|pixel| pixel.0.swap(0, 2));
    assert!(differing(&swapped, &plain) > MAX_DIFFERING, "red and blue are exchanged");
    for change in [
        "selection.sheet = 3",
        "style.colours = 'phase'",
        "style.marks = false",
        "style.axes = false",
        "style.real_curve = true",
        "camera.zoom = 1.01",
    ] {
        let count = differing(&draw(WITHOUT_TEXT, FOLIUM, change), &plain);
        println!("{change}: {count} pixels differ");
        assert!(count > MAX_DIFFERING, "`{change}` changes only {count} pixels");
    }
}
