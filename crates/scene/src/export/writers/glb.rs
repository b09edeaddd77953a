//! Binary glTF 2.0, with y up. A solid is in metres, as glTF asks.

use std::collections::HashMap;
use std::io::{self, Write};

use glam::Vec3;
use serde_json::{Value, json};

use crate::export::guides::Guide;
use crate::export::metadata::{GENERATOR, Metadata};
use crate::export::model::{Model, y_up};
use crate::scene::Style;

// OpenGL's constants, which glTF borrows.
const LINES: u32 = 1;
const UNSIGNED_INT: u32 = 5125;
const FLOAT: u32 = 5126;
const LINEAR: u32 = 9729;
const LINEAR_MIPMAP_LINEAR: u32 = 9987;
const REPEAT: u32 = 10497;
const ARRAY_BUFFER: u32 = 34962;
const ELEMENT_ARRAY_BUFFER: u32 = 34963;

/// The share of each colour that is emitted, so that the phase can be read on the unlit side too.
const EMISSION: f32 = 0.25;

/// Writes `model` with the PNG file `texture` inside it.
pub fn write(
    out: &mut impl Write,
    model: &Model,
    guides: &[Guide],
    texture: &[u8],
    style: &Style,
    metadata: &Metadata,
) -> io::Result<()> {
    let unit = if model.solid { 1e-3 } else { 1.0 };
    let (mut vertices, mut indices) = (Vec::new(), Vec::new());
    let (mut low, mut high) = (Vec3::MAX, Vec3::MIN);
    let mut known = HashMap::new();
    for corner in model.faces.as_flattened() {
        let next = known.len() as u32;
        let index = known.entry(corner).or_insert_with(|| {
            let position = y_up((model.positions[corner.position as usize] * unit).as_vec3());
            let normal = y_up(model.normals[corner.normal as usize]);
            let uv = model.uvs[corner.uv as usize];
            (low, high) = (low.min(position), high.max(position));
            let numbers = [position.as_ref().as_slice(), normal.as_ref(), uv.as_ref()];
            vertices.extend(numbers.into_iter().flatten().flat_map(|n| n.to_le_bytes()));
            next
        });
        indices.extend(index.to_le_bytes());
    }
    let mut binary = [&vertices, &indices, texture].concat();

    let attribute = |offset: usize, kind: &str| {
        json!({
            "bufferView": 0, "byteOffset": offset, "componentType": FLOAT,
            "count": known.len(), "type": kind,
        })
    };
    let mut position = attribute(0, "VEC3");
    position["min"] = json!(low);
    position["max"] = json!(high);
    let mut document = json!({
        "asset": {
            "version": "2.0",
            "generator": GENERATOR,
            "extras": { "title": metadata.title, "equation": metadata.equation },
        },
        "scene": 0,
        "scenes": [{ "nodes": [0] }],
        "nodes": [{ "mesh": 0, "name": metadata.title, "extras": { "equation": metadata.equation } }],
        "meshes": [{ "name": metadata.title, "primitives": [{
            "attributes": { "POSITION": 0, "NORMAL": 1, "TEXCOORD_0": 2 },
            "indices": 3,
            "material": 0,
        }]}],
        "materials": [{
            "name": "Domain colouring",
            "doubleSided": true,
            "emissiveTexture": { "index": 0 },
            "emissiveFactor": [EMISSION, EMISSION, EMISSION],
            "alphaMode": if style.opacity < 1.0 { "BLEND" } else { "OPAQUE" },
            "pbrMetallicRoughness": {
                "baseColorFactor": [1.0, 1.0, 1.0, style.opacity],
                "baseColorTexture": { "index": 0 },
                "metallicFactor": 0.0,
                "roughnessFactor": 0.7,
            },
        }],
        "textures": [{ "sampler": 0, "source": 0 }],
        "samplers": [{
            "magFilter": LINEAR, "minFilter": LINEAR_MIPMAP_LINEAR, "wrapS": REPEAT, "wrapT": REPEAT,
        }],
        "images": [{ "bufferView": 2, "mimeType": "image/png" }],
        "accessors": [
            position,
            attribute(12, "VEC3"),
            attribute(24, "VEC2"),
            { "bufferView": 1, "componentType": UNSIGNED_INT, "count": indices.len() / 4, "type": "SCALAR" },
        ],
        "bufferViews": [
            { "buffer": 0, "byteLength": vertices.len(), "byteStride": 32, "target": ARRAY_BUFFER },
            {
                "buffer": 0, "byteOffset": vertices.len(), "byteLength": indices.len(),
                "target": ELEMENT_ARRAY_BUFFER,
            },
            { "buffer": 0, "byteOffset": binary.len() - texture.len(), "byteLength": texture.len() },
        ],
        "buffers": [{ "byteLength": binary.len() }],
    });
    guides.iter().for_each(|guide| add_guide(guide, &mut document, &mut binary));
    if style.bare {
        document["extensionsUsed"] = json!(["KHR_materials_unlit"]);
        let material = &mut document["materials"][0];
        material["extensions"] = json!({ "KHR_materials_unlit": {} });
        material["emissiveFactor"] = json!([0, 0, 0]);
    }

    let chunks = [(b"JSON", serde_json::to_vec(&document)?, b' '), (b"BIN\0", binary, 0)];
    let length = 12 + chunks.iter().map(|c| 8 + c.1.len().next_multiple_of(4)).sum::<usize>();
    out.write_all(b"glTF\x02\0\0\0")?;
    out.write_all(&u32::try_from(length).map_err(io::Error::other)?.to_le_bytes())?;
    for (kind, mut data, padding) in chunks {
        data.resize(data.len().next_multiple_of(4), padding);
        out.write_all(&(data.len() as u32).to_le_bytes())?;
        out.write_all(kind)?;
        out.write_all(&data)?;
    }
    Ok(())
}

/// Adds `guide` as a node of its own, in a grey that shows on any background.
fn add_guide(guide: &Guide, document: &mut Value, binary: &mut Vec<u8>) {
    let points = Vec::from_iter(guide.lines.as_flattened().iter().map(|&point| y_up(point)));
    binary.resize(binary.len().next_multiple_of(4), 0);
    let start = binary.len();
    binary.extend(points.iter().flat_map(Vec3::to_array).flat_map(f32::to_le_bytes));
    document["buffers"][0]["byteLength"] = json!(binary.len());

    // Appends `item` to the array at `path`, and returns its index.
    let mut push = |path: &str, item: Value| {
        let list = document.pointer_mut(path).and_then(Value::as_array_mut)?;
        list.push(item);
        Some(list.len() - 1)
    };
    let view = json!({
        "buffer": 0, "byteOffset": start, "byteLength": binary.len() - start, "target": ARRAY_BUFFER,
    });
    let accessor = json!({
        "bufferView": push("/bufferViews", view),
        "componentType": FLOAT, "count": points.len(), "type": "VEC3",
        "min": points.iter().copied().reduce(Vec3::min),
        "max": points.iter().copied().reduce(Vec3::max),
    });
    let material = json!({
        "name": guide.name,
        "emissiveFactor": [0.08, 0.08, 0.08],
        "pbrMetallicRoughness": { "baseColorFactor": [0.08, 0.08, 0.08, 1.0], "metallicFactor": 0.0 },
    });
    let mesh = json!({ "name": guide.name, "primitives": [{
        "attributes": { "POSITION": push("/accessors", accessor) },
        "material": push("/materials", material),
        "mode": LINES,
    }]});
    let node = json!({ "name": guide.name, "mesh": push("/meshes", mesh) });
    let node = push("/nodes", node);
    push("/scenes/0/nodes", json!(node));
}
