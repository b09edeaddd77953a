//! The Rust module for one folder of shaders.
//!
//! `shaders/mesh/split.comp` becomes `mesh::SPLIT_COMP`. The folder's structs become `mesh::Name`,
//! its bindings `mesh::binding::NAME` and its specialization ids `mesh::constant::NAME`.

use std::collections::BTreeMap;
use std::path::Path;

use crate::Result;
use crate::reflect::Interface;

pub struct Module {
    name: String,
    /// Source text by inner module and name. Shaders that share a name must agree on it.
    items: BTreeMap<(&'static str, String), String>,
}

impl Module {
    pub fn new(folder: &Path) -> Self {
        Self { name: file_name(folder), items: BTreeMap::new() }
    }

    /// Adds a shader, and returns the name of the file that is to hold its SPIR-V.
    pub fn add(&mut self, path: &Path, interface: Interface) -> Result<String> {
        let mut items = Vec::new();
        for (name, fields) in &interface.structs {
            let fields: String = fields
                .iter()
                .map(|(name, kind)| format!("pub r#{name}: {}, ", kind.rust))
                .collect();
            let text = format!(
                "#[derive(Clone, Copy, Debug, PartialEq, bytemuck::Pod, bytemuck::Zeroable)]\n\
                 #[repr(C)] pub struct {name} {{ {fields}}}"
            );
            items.push(("", name.clone(), text));
        }
        let bindings = interface.bindings.iter().map(|(name, index, _)| ("binding", name, index));
        let constants = interface.constants.iter().map(|(name, id)| ("constant", name, id));
        for (inner, name, value) in bindings.chain(constants) {
            let name = shouted(name);
            items.push((inner, name.clone(), format!("pub const {name}: u32 = {value};")));
        }
        let name = file_name(path);
        let file = format!("{}.{name}.spv", self.name);
        items.push(("", name.clone(), shader(&name, &file, &interface)));

        for (inner, name, text) in items {
            let known = self.items.entry((inner, name)).or_insert_with(|| text.clone());
            if *known != text {
                let path = path.display();
                return Err(
                    format!("{path} disagrees with a fellow shader:\n{text}\n{known}").into()
                );
            }
        }
        Ok(file)
    }

    pub fn finish(self) -> String {
        if self.items.is_empty() {
            return String::new();
        }
        let inside = |wanted: &str| -> String {
            let items = self.items.iter().filter(|((inner, _), _)| *inner == wanted);
            items.map(|(_, text)| format!("{text}\n")).collect()
        };
        let (name, top) = (&self.name, inside(""));
        let (bindings, constants) = (inside("binding"), inside("constant"));
        format!(
            "pub mod {name} {{\n{top}pub mod binding {{\n{bindings}}}\n\
             pub mod constant {{\n{constants}}}\n}}\n"
        )
    }
}

fn shader(name: &str, file: &str, interface: &Interface) -> String {
    let stage = match name.rsplit('.').next() {
        Some("vert") => "VERTEX",
        Some("frag") => "FRAGMENT",
        _ => "COMPUTE",
    };
    let bindings = interface.bindings.iter();
    let bindings: String = bindings
        .map(|(_, index, kind)| format!("({index}, vk::DescriptorType::{kind}), "))
        .collect();
    format!(
        "pub static {}: crate::gpu::Shader = {{ use ash::vk; crate::gpu::Shader {{\n\
         name: {name:?}, stage: vk::ShaderStageFlags::{stage}, bindings: &[{bindings}],\n\
         push_size: {}, workgroup: {},\n\
         spirv: include_bytes!(concat!(env!(\"OUT_DIR\"), \"/{file}\")) }} }};",
        shouted(name),
        interface.push_size,
        interface.workgroup.unwrap_or(1),
    )
}

fn file_name(path: &Path) -> String {
    path.file_name().unwrap_or_default().to_string_lossy().into_owned()
}

/// `WorkList` as `WORK_LIST`, and `split.comp` as `SPLIT_COMP`.
fn shouted(name: &str) -> String {
    let mut text = String::new();
    let mut after_lower = false;
    for letter in name.chars() {
        if after_lower && letter.is_uppercase() {
            text.push('_');
        }
        after_lower = letter.is_lowercase();
        text.push(if letter.is_alphanumeric() { letter.to_ascii_uppercase() } else { '_' });
    }
    text
}
