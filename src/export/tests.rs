//! Properties of exported surfaces and solids, on meshes from the GPU.

use std::collections::{HashMap, HashSet};
use std::f64::consts::{PI, TAU};
use std::fs;
use std::path::Path;

use glam::DVec3;
use monodrome_scene::export::{Model, PreparedExport};
use monodrome_scene::geometry::{HostMesh, WorldTransform};
use num_complex::Complex64;

use super::*;
use crate::gpu::Gpu;
use crate::mesh::{Mesh, Mesher};
use crate::scene::{Cut, CutKind, Domain, Height, Number};
use crate::{Error, Progress, Result, Scene};

/// A scene, by default over the square of side 4, and its mesh.
struct Sample {
    scene: Scene,
    mesh: Mesh,
    downloaded: HostMesh,
}

impl Sample {
    fn new(equation: &str) -> Self {
        Self::of(Scene::new(equation))
    }

    fn of(mut scene: Scene) -> Self {
        scene.domain.get_or_insert(Domain::new(Number::default(), [4.0; 2]));
        let progress = Progress::new();
        let analysis = scene.analyse(&progress).unwrap();
        let mut mesher = Mesher::new(&Gpu::for_tests()).unwrap();
        let mesh = mesher.build(&analysis, &scene, &progress).unwrap();
        Self { scene, downloaded: mesh.download().unwrap(), mesh }
    }

    fn export(&self, format: Format, options: &Options) -> Result<PreparedExport<'_>> {
        let input = input(&self.scene, &self.mesh, &self.downloaded);
        PreparedExport::new(input, format, options, &Progress::new())
    }

    fn model(&self, format: Format) -> Model {
        self.export(format, &Options::default()).unwrap().model().unwrap().clone()
    }

    fn bytes(&self, format: Format) -> Vec<u8> {
        let mut bytes = Vec::new();
        self.export(format, &Options::default()).unwrap().write(&mut bytes).unwrap();
        bytes
    }

    /// How many times `model` covers the domain.
    fn cover(&self, model: &Model) -> f64 {
        let area = |triangle: [u32; 3]| {
            let [a, b, c] = triangle.map(|v| self.mesh.chart.x(model.points[v as usize].u));
            ((b - a).conj() * (c - a)).im / 2.0
        };
        model.triangles().map(area).sum::<f64>() / 16.0
    }

    /// w at the point of the curve that is nearest to (u, w), in scene widths.
    fn nearest_w(&self, mut u: Complex64, mut w: Complex64) -> Complex64 {
        let bounds = &self.mesh.bounds;
        let [u_weight, w_weight] = [bounds.width(), 2.0 * bounds.w_radius].map(|side| side * side);
        for _ in 0..4 {
            let (f, [f_u, f_w]) = self.mesh.polynomial.evaluate(u, w);
            let step = f / (u_weight * f_u.norm_sqr() + w_weight * f_w.norm_sqr());
            (u, w) = (u - u_weight * f_u.conj() * step, w - w_weight * f_w.conj() * step);
        }
        w
    }
}

const FOLIUM: &str = "x^3 + y^3 - 3*x*y";

#[test]
fn the_same_scene_gives_the_same_bytes() {
    let (first, second) = (Sample::new("y^2 - x"), Sample::new("y^2 - x"));
    for &format in Format::ALL {
        let bytes = first.bytes(format);
        assert!(bytes.len() > 10_000 && bytes == second.bytes(format), "{format:?}");
    }
}

/// WebGL ignores a uniform that does not exist, so a mistaken name gives a blank page and no error.
#[test]
fn the_script_of_a_page_sets_only_uniforms_that_its_shaders_declare() {
    let page = String::from_utf8(Sample::new("y^2 - x").bytes(Format::Html)).unwrap();
    let after = |start| page.split(start).skip(1);
    let declared: HashSet<&str> =
        after("uniform ").filter_map(|rest| rest.split(';').next()?.rsplit(' ').next()).collect();
    let set: Vec<&str> = after("(at(\"").filter_map(|rest| rest.split(['"', '.']).next()).collect();
    assert!(set.len() > 10);
    for name in set {
        assert!(declared.contains(name), "no shader declares {name}");
    }
}

#[test]
fn an_exported_sheet_follows_the_cuts_and_sheets_pulled_apart_are_level() {
    let mut scene = Scene::new("y^2 - x");
    (scene.cuts.kind, scene.cuts.angle) = (Some(CutKind::Rays), 90.0);
    let mut sample = Sample::of(scene);
    sample.scene.selection.sheet = Some(1);
    let model = sample.model(Format::Glb);
    assert!((sample.cover(&model) - 1.0).abs() < 1e-3);
    // Both sheets of this cut lie on one side of the line on which y² is a positive multiple of i.
    let sides =
        model.points.iter().map(|it| (sample.mesh.chart.y(it.w) * Complex64::cis(-PI / 4.0)).im);
    assert!(sides.clone().all(|side| side > -1e-3) || sides.clone().all(|side| side < 1e-3));

    (sample.scene.selection.sheet, sample.scene.projection.separation) = (None, 1.0);
    let model = sample.model(Format::Glb);
    assert!((sample.cover(&model) - 2.0).abs() < 1e-3);
    let top = model.positions.iter().map(|position| position.z).fold(0.0, f64::max);
    for (position, &sheet) in model.positions.iter().zip(&model.sheets) {
        assert!(top > 0.3 && (position.z - top * (2.0 * f64::from(sheet) - 1.0)).abs() < 1e-3);
    }
}

#[test]
fn a_model_has_axes_and_marks_as_lines_unless_they_are_turned_off() {
    let objects = |scene: &Scene| {
        let surface = crate::Surface::new(&Gpu::for_tests(), scene, &Progress::new()).unwrap();
        let mut obj = Vec::new();
        surface.export_to(&mut obj, Format::Obj, &Options::default(), &Progress::new()).unwrap();
        let text = String::from_utf8(obj).unwrap();
        let object =
            |part: &str| (part.lines().next().unwrap().to_owned(), part.matches("\nl ").count());
        Vec::from_iter(text.split("\no ").skip(1).map(object))
    };
    let mut scene = Scene::new("y^2 - x");
    let all = objects(&scene);
    assert!(all[0].0 == "axes" && all[0].1 > 300, "{all:?}");
    assert_eq!(all[1..], [("marks".into(), 48)]);
    scene.style.bare = true;
    assert_eq!(objects(&scene), []);
}

#[test]
fn every_vertex_of_a_ply_is_on_the_curve_and_in_a_triangle() {
    let bytes = Sample::new(FOLIUM).bytes(Format::Ply);
    let start = bytes.windows(11).position(|word| word == b"end_header\n").unwrap() + 11;
    let header = str::from_utf8(&bytes[..start]).unwrap();
    let count = header.lines().find_map(|line| line.strip_prefix("element vertex ")).unwrap();
    let count: u32 = count.parse().unwrap();
    let (vertices, faces) = bytes[start..].split_at(47 * count as usize);
    for vertex in vertices.chunks(47) {
        let [x, y]: [[f64; 2]; 2] = bytemuck::pod_read_unaligned(&vertex[15..]);
        let [x, y] = [x, y].map(|[re, im]| Complex64::new(re, im));
        assert!((x.powi(3) + y.powi(3) - 3.0 * x * y).norm() < 1e-5, "({x}, {y})");
    }
    let corners = |face: &[u8]| bytemuck::pod_read_unaligned::<[u32; 3]>(&face[1..]);
    let used: HashSet<u32> = faces.chunks(13).flat_map(corners).collect();
    assert_eq!(used, (0..count).collect());
}

#[test]
fn each_sheet_covers_the_domain_once_and_lies_above_the_one_before() {
    let mut scene = Scene::new(FOLIUM);
    scene.selection.sheet = Some(1);
    let mut sample = Sample::of(scene);
    for sheet in 1..=3 {
        sample.scene.selection.sheet = Some(sheet);
        let surface = sample.model(Format::Ply);
        assert!((sample.cover(&surface) - 1.0).abs() < 1e-3, "sheet {sheet}");
        for point in &surface.points {
            // The other two roots solve t² + y t + y² − 3x = 0.
            let (x, y) = (sample.mesh.chart.x(point.u), sample.mesh.chart.y(point.w));
            let root = (12.0 * x - 3.0 * y * y).sqrt();
            let below = |gap: f64| {
                [root, -root].iter().filter(|&r| ((r - y) / 2.0).re < y.re + gap).count()
            };
            assert!((below(-0.05)..=below(0.05)).contains(&(sheet as usize - 1)), "({x}, {y})");
        }
    }
}

#[test]
fn a_component_is_one_factor_of_the_curve() {
    let mut covers = [1, 2].map(|component| {
        let mut scene = Scene::new("(y^2 - x) (y - 1)");
        scene.selection.component = Some(component);
        let sample = Sample::of(scene);
        (sample.cover(&sample.model(Format::Ply)) * 1e3).round()
    });
    covers.sort_by(f64::total_cmp);
    assert_eq!(covers, [1e3, 2e3]);
}

#[test]
fn a_cut_and_the_height_limit_leave_exactly_what_is_shown() {
    let mut sample = Sample::new("y^2 - x");
    sample.scene.selection.cut = Some(Cut::new([1.0, 0.0, 0.0], 0.3));
    assert!((sample.cover(&sample.model(Format::Glb)) - 2.0 * 0.65).abs() < 1e-4);
    sample.scene.selection.cut = Some(Cut::new([1.0, 0.0, 0.0], -1.5));
    assert!(matches!(sample.export(Format::Ply, &Options::default()), Err(Error::Input(_))));

    let pole = Sample::new("x y^2 - 1");
    let top = pole.model(Format::Glb).positions.iter().map(|p| p.z.abs()).fold(0.0, f64::max);
    let transform = WorldTransform::new(&pole.mesh.chart, &pole.mesh.bounds, &pole.scene);
    assert!((top - f64::from(transform.half_size.z)).abs() < 1e-4);
}

#[test]
fn no_triangles_are_spent_on_what_a_pole_takes_out_of_view() {
    let mut scene = Scene::new("y x^5 - 1");
    scene.domain = Some(Domain::new(Number::default(), [4.0, 0.01]));
    assert!(Sample::of(scene).model(Format::Glb).faces.len() < 10_000);
}

#[test]
fn the_texture_gives_the_phase_and_modulus_inside_each_triangle() {
    for equation in [FOLIUM, "x y^2 - 1"] {
        let sample = Sample::new(equation);
        let model = sample.model(Format::Glb);
        let mut judged = 0;
        for face in &model.faces {
            let [a, b, c] = face.map(|corner| model.points[corner.position as usize]);
            let centroid = (a + b + c) * (1.0 / 3.0);
            let w = sample.nearest_w(centroid.u, centroid.w);
            if w.norm() > 0.02 * sample.mesh.bounds.w_radius {
                let uvs = face.map(|corner| model.uvs[corner.uv as usize].as_dvec2());
                let uv = uvs.iter().sum::<glam::DVec2>() / 3.0;
                let read = Complex64::new(uv.y * PI / 12.0, uv.x * TAU).exp();
                assert!((read / sample.mesh.chart.y(w)).ln().norm() < 0.03, "{equation} at {w}");
                judged += 1;
            }
        }
        assert!(judged > 1000);
    }
}

/// Asserts that each edge is run once each way, with vertices known by their coordinates alone.
fn assert_closed(model: &Model, case: &str) {
    let mut merged = HashMap::new();
    let mut name = |v: u32| {
        let (key, next) = (model.positions[v as usize].as_vec3().to_array(), merged.len() as u32);
        *merged.entry(key.map(f32::to_bits)).or_insert(next)
    };
    let edges = |[a, b, c]: [u32; 3]| [[a, b], [b, c], [c, a]];
    let all: Vec<[u32; 2]> = model.triangles().flat_map(|t| edges(t.map(&mut name))).collect();
    let distinct: HashSet<[u32; 2]> = all.iter().copied().collect();
    assert_eq!(distinct.len(), all.len(), "{case}");
    assert!(all.iter().all(|&[a, b]| a != b && distinct.contains(&[b, a])), "{case}");
    assert_eq!(merged.len(), model.positions.len(), "{case}");
}

#[test]
fn a_solid_is_closed_and_oriented_once_equal_vertices_are_merged() {
    for equation in [FOLIUM, "x y^2 - 1"] {
        let mut sample = Sample::new(equation);
        for &height in Height::ALL {
            sample.scene.projection.height = height;
            for (sheet, cut) in [(None, None), (Some(2), Some(Cut::default()))] {
                (sample.scene.selection.sheet, sample.scene.selection.cut) = (sheet, cut);
                let case = format!("{equation}, {height:?}, {sheet:?}");
                assert_closed(&sample.model(Format::Stl), &case);
            }
        }
    }
}

/// How many of the solid's shells hold `point`: the signed crossings of a ray upwards from it.
fn depth_at(model: &Model, point: DVec3) -> i32 {
    let crossing = |triangle: [u32; 3]| {
        let [a, b, c] = triangle.map(|v| model.positions[v as usize] - point);
        let sides = DVec3::new(b.cross(c).z, c.cross(a).z, a.cross(b).z);
        let above = a.dot(b.cross(c));
        i32::from(sides.min_element() > 0.0 && above > 0.0)
            - i32::from(sides.max_element() < 0.0 && above < 0.0)
    };
    model.triangles().map(crossing).sum()
}

#[test]
fn walls_are_filled_also_round_branch_points_and_in_funnels() {
    let mut random = fastrand::Rng::with_seed(1);
    for equation in [FOLIUM, "y^3 - x", "x y^2 - 1"] {
        let mut sample = Sample::new(equation);
        for height in [Height::Re, Height::LogAbs] {
            sample.scene.projection.height = height;
            let model = sample.model(Format::Stl);
            // The first half of the positions is the upper side, and the second the lower.
            let (upper, lower) = model.positions.split_at(model.positions.len() / 2);
            let rim: Vec<DVec3> = (model.faces.as_flattened().iter())
                .filter(|corner| corner.normal as usize >= model.positions.len())
                .map(|corner| model.positions[corner.position as usize])
                .collect();
            let (mut tried, mut hollow) = (0, 0);
            for _ in 0..300 {
                let vertex = random.usize(..upper.len());
                let towards = DVec3::from_array([(); 3].map(|()| random.f64() - 0.5));
                let point = upper[vertex].midpoint(lower[vertex]) + 0.4 * towards.normalize();
                if rim.iter().all(|corner| corner.distance(point) > 3.0) {
                    tried += 1;
                    hollow += i32::from(depth_at(&model, point) < 1);
                }
            }
            // The facets leave a few notches where the normal turns fastest.
            assert!(tried > 100 && 40 * hollow < tried, "{equation}, {height:?}: {hollow}/{tried}");
        }
    }
}

#[test]
fn a_solid_is_simplified_to_its_limit_of_faces() {
    let (sample, mut options) = (Sample::new(FOLIUM), Options::default());
    options.max_faces = sample.model(Format::Stl).faces.len() / 2;
    let export = sample.export(Format::Stl, &options).unwrap();
    let model = export.model().unwrap();
    assert!((options.max_faces / 3..options.max_faces).contains(&model.faces.len()));
    assert_closed(model, "simplified");
}

/// Each file of `folder`, hidden ones included, with whether it still holds "old".
fn files_in(folder: &Path) -> Vec<(String, bool)> {
    let state = |entry: fs::DirEntry| {
        (entry.file_name().into_string().unwrap(), fs::read(entry.path()).unwrap() == b"old")
    };
    let mut files: Vec<_> = folder.read_dir().unwrap().map(Result::unwrap).map(state).collect();
    files.sort();
    files
}

/// The export is prepared before the cancellation, so every byte has been written when it is seen.
#[test]
fn an_export_cancelled_while_it_is_written_leaves_the_old_files_whole() {
    let sample = Sample::new("y^2 - x");
    let cancelled = Progress::new();
    cancelled.cancel();
    for &format in Format::ALL {
        let folder = tempfile::tempdir().unwrap();
        let mut names = vec![format!("a.{}", format.extension())];
        let path = folder.path().join(&names[0]);
        if format == Format::Obj {
            names = ["a.mtl", "a.obj", "a.texture.png"].map(String::from).into();
        }
        names.iter().for_each(|name| fs::write(folder.path().join(name), "old").unwrap());
        let all = |is_old| names.iter().map(|name| (name.clone(), is_old)).collect::<Vec<_>>();
        let export = sample.export(format, &Options::default()).unwrap();

        assert!(matches!(save(&export, &path, &cancelled), Err(Error::Cancelled)));
        assert_eq!(files_in(folder.path()), all(true));
        save(&export, &path, &Progress::new()).unwrap();
        assert_eq!(files_in(folder.path()), all(false));
    }
}

#[test]
fn an_obj_file_is_not_replaced_unless_its_texture_can_be() {
    let (sample, folder) = (Sample::new("y^2 - x"), tempfile::tempdir().unwrap());
    let [model, texture] = ["a.obj", "a.texture.png"].map(|name| folder.path().join(name));
    [&model, &texture].iter().for_each(|path| fs::write(path, "old").unwrap());
    let mut permissions = texture.metadata().unwrap().permissions();
    permissions.set_readonly(true);
    fs::set_permissions(&texture, permissions).unwrap();

    let export = sample.export(Format::Obj, &Options::default()).unwrap();
    let error = save(&export, &model, &Progress::new()).unwrap_err();
    assert!(matches!(error, Error::File { path, .. } if path == texture));
    assert_eq!(files_in(folder.path()), [("a.obj".into(), true), ("a.texture.png".into(), true)]);
}
