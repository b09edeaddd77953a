//! Scenes survive every way of being stored, and bad ones are refused by name and line.

use std::io::Cursor;

use monodrome_base::{Error, Progress, Result};
use num_complex::Complex64;

use super::*;

const SAMPLE: &str = include_str!("../../../../tests/samples/scene-v1.toml");
const SAMPLE_PNG: &[u8] = include_bytes!("../../../../tests/samples/scene-v1.png");

fn read(bytes: &[u8]) -> Result<Scene> {
    Scene::read(bytes, "input")
}

/// A black picture, with whatever text chunks `add` gives it.
fn png(width: u32, add: impl FnOnce(&mut png::Writer<&mut Vec<u8>>)) -> Vec<u8> {
    let mut bytes = Vec::new();
    let mut writer = png::Encoder::new(&mut bytes, width, 1).write_header().unwrap();
    writer.write_image_data(&vec![0; width as usize]).unwrap();
    add(&mut writer);
    writer.finish().unwrap();
    bytes
}

fn random_scene(random: &mut fastrand::Rng) -> Scene {
    let mut pick = random.fork();
    let mut text = || -> String {
        let letters: Vec<char> = "aZ_ \"'\\\n\r\t\0\u{7f}\u{feff}#=[]λ𝑥.".chars().collect();
        (0..pick.usize(..8)).map(|_| letters[pick.usize(..letters.len())]).collect()
    };
    let mut pick = random.fork();
    let mut number = || -> Number {
        let (above, below) = (pick.i32(..), pick.u8(1..));
        format!("{above}/{below} + {}e-{} i", pick.i8(..), pick.u8(..40)).parse().unwrap()
    };
    let mut pick = random.fork();
    let mut size = || (pick.f32() + 0.01) * 10f32.powi(pick.i32(-4..2));
    let mut scene = Scene::new("f(z, w) = \\sqrt{z}\r\n - w # \"root\"");
    scene.title = text();
    scene.variables = random.bool().then(|| ["w".into(), "z".into()]);
    scene.parameters = (0..random.usize(..4)).map(|_| (text(), number())).collect();
    scene.domain = random.bool().then(|| Domain::new(number(), [random.f64() * 1e-30, 1e40]));
    scene.meshing = Meshing {
        method: *random.choice(Method::ALL).unwrap(),
        grid: random.bool().then(|| random.u32(1..99)),
        depth: random.bool().then(|| random.u32(1..50)),
        tolerance: random.f64().max(1e-7),
    };
    let height = *random.choice(Height::ALL).unwrap();
    scene.projection = Projection {
        height,
        turn: -size(),
        exchange: size(),
        limit: size(),
        scale: *random.choice(HeightScale::ALL).unwrap(),
        separation: random.f32(),
    };
    let (view, target) = (*random.choice(View::ALL).unwrap(), [size(), -size(), 0.0]);
    scene.camera = Camera {
        view,
        azimuth: size(),
        elevation: -size(),
        zoom: size(),
        target,
        fit: *random.choice(Fit::ALL).unwrap(),
        fitted_from: random.bool().then(|| [size(), -size()]),
    };
    let image = Colours::Image(png(random.u32(1..999), |_| {}).into());
    scene.style = Style {
        colours: Colours::ALL.get(random.usize(..10)).cloned().unwrap_or(image),
        background: [random.u8(..), random.u8(..), random.u8(..)],
        opacity: size().min(1.0),
        wireframe: random.bool(),
        bare: random.bool(),
        axes: random.bool(),
        legend: random.bool(),
        marks: random.bool(),
        real_curve: random.bool(),
        slice: random.bool().then(&mut size),
        shadows: random.bool(),
        outlines: random.bool(),
        coordinate_lines: CoordinateLines::ALL.get(random.usize(..3)).copied(),
        caption: random.bool(),
        ghosts: random.bool(),
        bank_labels: random.bool(),
    };
    scene.selection = Selection {
        sheet: random.bool().then(|| random.u32(1..9)),
        component: random.bool().then(|| random.u32(1..9)),
        cut: random.bool().then(|| Cut { normal: [size(), 0.0, -size()], offset: size() }),
    };
    for _ in 0..random.usize(..3) {
        let points = (0..random.usize(..5)).map(|_| Complex64::new(random.f64(), -1e-20)).collect();
        scene.paths.push(Path { origin: number(), points, closed: random.bool() });
    }
    (scene.shape, scene.hole) = (*random.choice(Shape::ALL).unwrap(), 0.1 + 0.8 * random.f64());
    let (kind, lines) = (CutKind::ALL.get(random.usize(..7)).copied(), scene.paths.clone());
    scene.cuts = BranchCuts { kind, angle: size(), lines };
    scene
}

#[test]
fn a_saved_scene_loads_back_unchanged() {
    let mut random = fastrand::Rng::with_seed(3);
    for _ in 0..300 {
        let scene = random_scene(&mut random);
        assert_eq!(read(scene.to_toml().as_bytes()).unwrap(), scene);
        let picture = png(1, |writer| writer.write_text_chunk(&scene.png_chunk()).unwrap());
        assert_eq!(read(&picture).unwrap(), scene);
    }
}

#[cfg(feature = "fs")]
#[test]
fn a_scene_file_opens_as_it_was_saved() {
    let folder = tempfile::tempdir().unwrap();
    let scene = random_scene(&mut fastrand::Rng::with_seed(4));
    scene.save(folder.path().join("scene.toml")).unwrap();
    assert_eq!(Scene::open(folder.path().join("scene.toml")).unwrap(), scene);
}

#[test]
fn a_misread_equation_of_version_1_keeps_the_curve_that_it_drew() {
    let polynomial =
        |scene: &Scene| scene.analyse(&monodrome_base::Progress::new()).unwrap().polynomial();
    for version in ["", "version = 1\n"] {
        let old = Scene::from_toml(&format!("{version}equation = 'fz = sqrt(z)'")).unwrap();
        assert_eq!((old.equation.as_str(), polynomial(&old).as_str()), ("f·z = √z", "x*y^2 - 1"));
        assert_eq!(Scene::from_toml(&old.to_toml()).unwrap(), old);
    }
}

#[test]
fn the_sample_of_version_2_keeps_its_meaning() {
    let scene = Scene::from_toml(include_str!("../../../../tests/samples/scene-v2.toml")).unwrap();
    let analysis = scene.analyse(&monodrome_base::Progress::new()).unwrap();
    assert_eq!(analysis.understood(), "fz = √(z³ + a·z + b)");
    assert_eq!(analysis.polynomial(), "-4*x^3 + 4*y^2 + 4*x - (1 + 2*i)");
    let first = Scene::from_toml(SAMPLE).unwrap();
    assert_eq!((scene.camera, scene.style, scene.paths), (first.camera, first.style, first.paths));
}

#[test]
fn the_sample_of_version_3_keeps_its_meaning() {
    let sample = include_str!("../../../../tests/samples/scene-v3.toml");
    let scene = Scene::from_toml(sample).unwrap();
    assert_eq!((scene.hole_ratio(), scene.camera.fit), (Some(0.125), Fit::Orbit));
    assert_eq!(
        (scene.projection.scale, scene.projection.separation),
        (HeightScale::Compressed, 0.5)
    );
    assert_eq!((scene.cuts.kind, scene.cuts.lines[1].points.len()), (Some(CutKind::Lines), 3));
    assert_eq!(scene.style.colours, Colours::GreySheets);
    assert_eq!(scene.to_toml(), sample);
}

#[test]
fn values_pass_to_a_new_equation_only_where_it_leaves_them_open() {
    let inherited = |equation: &str| {
        let mut scene = Scene::new(equation);
        scene.inherit_parameters(["a", "b", "z"].map(|name| (name.to_owned(), 7.into())).into());
        Vec::from_iter(scene.parameters.into_keys())
    };
    assert_eq!(inherited("b = 1; E = sqrt(z + a + b + t)"), ["a"]);
    assert_eq!(inherited("f(t, a) = t^2 + a"), ["a", "b", "z"]);
}

#[test]
fn the_samples_of_version_1_keep_their_meaning() {
    let scene = Scene::from_toml(SAMPLE).unwrap();
    assert_eq!(scene.parameters["b"].to_complex(), Complex64::new(0.25, 0.5));
    assert_eq!(scene.domain.as_ref().unwrap().span, [4.0, 3.0]);
    assert_eq!((scene.projection.height, scene.selection.sheet), (Height::Im, Some(2)));
    assert_eq!(scene.paths[0].points[1], Complex64::new(0.0, 0.25));
    assert!(matches!(scene.style.colours, Colours::Image(_)));
    let saved = scene.to_toml();
    let mut saved_lines = saved.lines();
    for line in SAMPLE.lines().filter(|line| *line != "version = 1") {
        assert!(saved_lines.any(|saved| saved == line), "{line} is lost");
    }
    assert_eq!((scene.projection.scale, scene.camera.fit), (HeightScale::Whole, Fit::Sphere));
    assert_eq!(
        (scene.shape, scene.cuts.kind, scene.style.shadows),
        (Shape::Rectangle, None, false)
    );
    assert_eq!(Scene::from_toml(&saved).unwrap(), scene);
    assert_eq!(read(SAMPLE_PNG).unwrap(), scene);
}

#[test]
fn a_scene_means_the_same_however_it_was_typed_and_saved() {
    let plain = "equation = 'y^2 = x + a'\nparameters.a = '1/10'\ndomain.span = [2.0, 2.0]\n\
                 meshing.grid = 8\nprojection.height = 'logabs'\n\
                 [style]\ncolours = 'colour-blind'\nreal_curve = true";
    let loose = "\u{feff}Equation='y^2 = x + a'\r\n[PARAMETERS]\r\na = 0.1\r\n[Domain]\r\n\
                 Centre = 0\r\nSpan = 2\r\n[Meshing]\r\ngrid = 8.0\r\n[Projection]\r\n\
                 HEIGHT = 'LogAbs'\r\n[Style]\r\nColors = 'Color Blind'\r\nReal-Curve = True\r\n";
    let utf16: Vec<u8> = loose.encode_utf16().flat_map(u16::to_le_bytes).collect();
    let pasted = format!("```toml\n{}\n```\n", plain.replace(" =", "\u{a0}="));
    for bytes in [&utf16, pasted.as_bytes()] {
        assert_eq!(read(bytes).unwrap(), Scene::from_toml(plain).unwrap());
    }
    assert_eq!(read("\u{feff}y² = x\r\n".as_bytes()).unwrap(), Scene::new("y² = x"));
}

#[test]
fn a_bad_line_is_named_with_its_number() {
    for (line, cause) in [
        ("version = 4", "newer"),
        ("camera.zom = 2", "did you mean `zoom`"),
        ("Equation = 'y = x'", "twice"),
        ("camera.view = 'side'", "choose from"),
        ("camera.view = top", "not TOML"),
        ("camera = 3", "camera must be a table"),
        ("camera.target = [1, 2]", "target must be a list of three"),
        ("camera.azimuth = nan", "azimuth must be a finite number"),
        ("camera.zoom = 0", "zoom must be a positive"),
        ("domain.span = [1, -1]", "span must be a positive"),
        ("domain.span = inf", "span must be a positive, finite"),
        ("domain.center = 1", "needs a span"),
        ("domain = { center = '1e999', span = 1 }", "center is past its limit"),
        ("meshing.tolerance = 1e-30", "tolerance is past its limit"),
        ("meshing.grid = 2.5", "grid must be a positive whole number"),
        ("meshing.depth = -1", "depth must be a positive"),
        ("selection.sheet = 0", "sheet must be a positive"),
        ("selection.cut.normal = [0, 0, 0]", "normal must be a direction"),
        ("parameters.a = nan", "a: `nan` is not a finite number"),
        ("style.background = 'white'", "background must be"),
        ("style.image = 'AAAA'", "not a readable PNG or JPEG"),
        ("paths = [{ points = [[nan, 0]] }]", "points must be a finite number"),
    ] {
        let error = read(format!("equation = 'y = x'\n\n{line}\n").as_bytes()).unwrap_err();
        let message = error.to_string();
        assert!(message.starts_with("input, line 3: ") && message.contains(cause), "{message}");
        assert_eq!(error.exit_status(), 2);
    }
    let message = read(b"\nequation = 'y = (x'").unwrap_err().to_string();
    assert!(message.contains("line 2") && message.contains("never closed"), "{message}");
}

#[test]
fn a_png_gives_its_scene_after_editing_and_says_when_it_has_none() {
    let scene = Scene::new("y² = x");
    let mojibake: String = scene.to_toml().bytes().map(char::from).collect();
    let edited = png::text_metadata::ZTXtChunk::new("monodrome:scene", mojibake);
    assert_eq!(read(&png(1, |writer| writer.write_text_chunk(&edited).unwrap())).unwrap(), scene);

    let whole = png(1, |writer| writer.write_text_chunk(&scene.png_chunk()).unwrap());
    let mut flipped = whole.clone();
    flipped[whole.len() - 40] ^= 1;
    let cases = [(&png(1, |_| {})[..], "no scene"), (&whole[..99], "cut"), (&flipped, "damaged")];
    for (bytes, cause) in cases {
        assert!(read(bytes).unwrap_err().to_string().contains(cause), "{cause}");
    }
}

#[test]
fn oversized_content_is_refused_before_it_is_unpacked() {
    let bomb = png::text_metadata::ZTXtChunk::new("monodrome:scene", " ".repeat(25 << 20));
    let mut wide = Scene::new("y = x");
    wide.style.colours = Colours::Image(png(9000, |_| {}).into());
    for bytes in [
        png(1, |writer| writer.write_text_chunk(&bomb).unwrap()),
        wide.to_toml().into_bytes(),
        format!("version = [{}]", "1,".repeat(2_000_000)).into_bytes(),
        "x+".repeat(1 << 20).into_bytes(),
        format!("equation = 'y = x'\n{}", "[[paths]]\n".repeat(300)).into_bytes(),
        format!("parameters.a = '{}1'", "pi + ".repeat(1000)).into_bytes(),
    ] {
        let error = Scene::read(Cursor::new(bytes), "input").unwrap_err();
        assert!(matches!(error, Error::Limit(_)), "{error}");
    }
}

#[test]
fn row_lengths_stay_the_same_while_a_parameter_passes_through_zero() {
    let lengths = |value: i64| {
        let mut scene = Scene::new("y^2 + a x y = x^n + 1");
        scene.set("a", value.into());
        scene.set("n", 5.into());
        scene.analyse(&Progress::new()).unwrap().row_lengths
    };
    assert_eq!([lengths(0), lengths(1)], [[6, 2, 1], [6, 2, 1]]);
}

#[test]
fn a_root_that_hides_a_perfect_power_is_reported_and_no_other() {
    let notes = |text: &str| Scene::new(text).analyse(&Progress::new()).unwrap().notes.join("; ");
    assert!(notes("w = cbrt(1 + 3z + (3 + z) sqrt(z))").contains("3 components"));
    assert_eq!(notes("w = cbrt(z + sqrt(z^2 - 1))"), "");
}
