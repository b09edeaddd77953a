//! Each file holds the surface that its summary describes, and the user's text stays text.

use std::f32::consts::{PI, TAU};
use std::io::{self, Cursor};

use base64::prelude::{BASE64_STANDARD, Engine};
use num_complex::{Complex32, Complex64};
use serde_json::Value;

use super::grid::{Grid, floats, integers};
use crate::export::{Format, Options, Summary};

const ROOT: &str = "y^2 = x";

fn written(grid: &Grid, format: Format) -> (Vec<u8>, Summary) {
    let (export, mut bytes) = (grid.export(format, &Options::default()).unwrap(), Vec::new());
    export.write(&mut bytes).unwrap();
    (bytes, export.summary())
}

#[test]
fn a_ply_has_points_of_the_curve_at_their_displayed_positions() {
    let (bytes, summary) = written(&Grid::new(ROOT), Format::Ply);
    let start = bytes.windows(11).position(|word| word == b"end_header\n").unwrap() + 11;
    let header = str::from_utf8(&bytes[..start]).unwrap();
    assert!(header.contains(&format!("element vertex {}\n", summary.vertices)));
    let (vertices, faces) = bytes[start..].split_at(47 * summary.vertices);
    assert_eq!(faces.len(), 13 * summary.triangles);
    for vertex in vertices.chunks(47) {
        let part = |k: usize| f64::from_le_bytes(vertex[15..].as_chunks().0[k]);
        let [x, y] = [0, 2].map(|k| Complex64::new(part(k), part(k + 1)));
        assert!((y * y - x).norm() < 1e-12);
        assert_eq!(floats(&vertex[..8]), [x.re as f32, x.im as f32]);
    }
}

#[test]
fn the_texture_coordinates_of_a_glb_give_the_value_of_y() {
    let (bytes, summary) = written(&Grid::new(ROOT), Format::Glb);
    let header = integers(&bytes[..20]);
    assert_eq!((&bytes[..4], header[2] as usize), (&b"glTF"[..], bytes.len()));
    let (json, binary) = bytes[20..].split_at(header[3] as usize);
    let document: Value = serde_json::from_slice(json).unwrap();
    let view = |k: usize| {
        let number = |key| document["bufferViews"][k][key].as_u64().unwrap_or(0) as usize;
        &binary[8 + number("byteOffset")..][..number("byteLength")]
    };
    let (vertices, indices) = (floats(view(0)), integers(view(1)));
    assert_eq!(indices.len(), 3 * summary.triangles);
    assert_eq!(indices.iter().max(), Some(&(vertices.len() as u32 / 8 - 1)));
    for &[across, _, towards, .., s, t] in vertices.as_chunks::<8>().0 {
        // y is up, so Im x points away from the viewer.
        let x = Complex32::new(across, -towards);
        let y = Complex32::new(t * PI / 12.0, s * TAU).exp();
        assert!(x.norm() < 1e-3 || (y * y / x - 1.0).norm() < 1e-3, "({x}, {y})");
    }
    // The texture starts at phase 0, which is red.
    let [red, green, blue] = image::load_from_memory(view(2)).unwrap().into_rgb8()[(0, 0)].0;
    assert!(red > 100 && green < 5 && blue < 5);
}

#[test]
fn an_obj_names_its_companions_or_stands_alone() {
    let grid = Grid::new(ROOT);
    let export = grid.export(Format::Obj, &Options::default()).unwrap();
    let mut bytes = Vec::new();
    let companions = export.write_with_companions(&mut bytes, "my root".as_bytes()).unwrap();
    let [material, texture] = &companions[..] else { panic!("{} companions", companions.len()) };
    let text = String::from_utf8(bytes).unwrap();
    assert!(
        material.name.starts_with("my-root_")
            && text.starts_with(&format!("mtllib {}\n", material.name))
    );
    assert!(material.bytes.ends_with(format!("map_Kd {}\n", texture.name).as_bytes()));
    let surface = text.split("\no axes").next().unwrap();
    let count = |start| surface.lines().filter(|line| line.starts_with(start)).count();
    assert_eq!((count("v "), count("f ")), (export.summary().vertices, export.summary().triangles));

    let mut alone = Vec::new();
    export.write(&mut alone).unwrap();
    let rest =
        text.lines().filter(|line| !line.starts_with("mtllib") && !line.starts_with("usemtl"));
    assert!(rest.eq(str::from_utf8(&alone).unwrap().lines()));
}

#[test]
fn a_3mf_is_an_archive_with_every_face_and_an_escaped_title() {
    let mut grid = Grid::new(ROOT);
    grid.scene.title = "<a & b>".into();
    let (bytes, summary) = written(&grid, Format::ThreeMf);
    let mut archive = zip::ZipArchive::new(Cursor::new(bytes)).unwrap();
    let model = io::read_to_string(archive.by_name("3D/3dmodel.model").unwrap()).unwrap();
    assert_eq!(model.matches("<vertex ").count(), summary.vertices);
    assert_eq!(model.matches("<triangle ").count(), summary.triangles);
    assert!(model.contains(">&lt;a &amp; b&gt;<") && !model.contains("<a &"));
}

#[test]
fn a_page_holds_the_curve_in_four_dimensions_with_the_given_shaders() {
    let mut grid = Grid::new(ROOT);
    grid.scene.title = "</script>{{style}}".into();
    let (bytes, summary) = written(&grid, Format::Html);
    let page = String::from_utf8(bytes).unwrap();
    assert!(page.contains("<title>&lt;/script&gt;{{style}}</title>"));
    let data = page.split_once(r#"type="application/json""#).unwrap().1.split_once('>').unwrap().1;
    let data: Value = serde_json::from_str(data.split_once("</script>").unwrap().0).unwrap();
    let text = |key: &str| data[key].as_str().unwrap();
    assert!(text("vertexShader").ends_with("int;\nfloat shared_part;\nfloat vertex_part;"));
    assert!(text("fragmentShader").ends_with("int;\nfloat shared_part;\nfloat fragment_part;"));
    let vertices = floats(&BASE64_STANDARD.decode(text("vertices")).unwrap());
    assert_eq!(vertices.len(), 8 * summary.vertices);
    for vertex in vertices.chunks(8) {
        let [x, y] = [0, 2].map(|k| Complex32::new(vertex[k], vertex[k + 1]));
        assert!((y * y - x).norm() < 1e-5);
    }
}

#[test]
fn a_title_cannot_break_out_of_a_header() {
    let mut grid = Grid::new(ROOT);
    grid.scene.title = "a\nend_header\nv 9 9 9 \\".into();
    for format in [Format::Ply, Format::Obj] {
        let bytes = grid.bytes(format, &Options::default());
        let text = String::from_utf8_lossy(&bytes);
        assert!(text.contains(" title: a end header v 9 9 9 \\.\n"), "{format:?}");
    }
}

#[test]
fn a_writer_that_runs_out_of_room_fails_the_export() {
    let grid = Grid::new("y = 1");
    for &format in Format::ALL {
        let export = grid.export(format, &Options::default()).unwrap();
        let error = export.write(&mut &mut [0; 1000][..]).unwrap_err();
        assert_eq!(error.kind(), io::ErrorKind::WriteZero, "{format:?}");
    }
}
