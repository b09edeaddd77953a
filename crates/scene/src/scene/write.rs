//! A scene as TOML, laid out for people to read and edit. `docs/scenes.md` lists the keys.

use std::fmt::{Debug, Display};

use base64::prelude::{BASE64_STANDARD, Engine};

use super::{BranchCuts, Colours, Path, Scene};

/// The format that is written, and the newest that is read.
pub(super) const VERSION: u32 = 3;

impl Scene {
    /// The scene as the text of a scene file. [`Scene::from_toml`] reads it back unchanged.
    pub fn to_toml(&self) -> String {
        let Self { meshing, projection, camera, style, selection, cuts, .. } = self;
        let mut file = TomlWriter(String::from("# A Monodrome scene\n"));
        file.plain("version", VERSION);
        if !self.title.is_empty() {
            file.text("title", &self.title);
        }
        file.text("equation", &self.equation);
        if let Some([x, y]) = &self.variables {
            file.line("variables", format_args!("[{}, {}]", quoted(x), quoted(y)));
        }
        if !self.parameters.is_empty() {
            file.table("parameters");
        }
        for (name, value) in &self.parameters {
            let bare = name.chars().all(|c| c.is_ascii_alphanumeric() || c == '_');
            file.text(&if bare && !name.is_empty() { name.clone() } else { quoted(name) }, value);
        }
        file.table("domain").text("shape", self.shape).plain("hole", self.hole);
        if let Some(domain) = &self.domain {
            file.text("center", &domain.center).plain("span", domain.span);
        }
        file.table("meshing").text("method", meshing.method);
        file.optional("grid", meshing.grid).optional("depth", meshing.depth);
        file.plain("tolerance", meshing.tolerance);

        file.table("projection").text("height", projection.height).plain("turn", projection.turn);
        file.plain("exchange", projection.exchange).plain("limit", projection.limit);
        file.text("scale", projection.scale).plain("separation", projection.separation);

        file.table("camera").text("view", camera.view).plain("azimuth", camera.azimuth);
        file.plain("elevation", camera.elevation).plain("zoom", camera.zoom);
        file.plain("target", camera.target).text("fit", camera.fit);
        file.optional("fitted_from", camera.fitted_from);

        if selection.sheet.is_some() || selection.component.is_some() {
            file.table("selection").optional("sheet", selection.sheet);
            file.optional("component", selection.component);
        }
        if let Some(cut) = selection.cut {
            file.table("selection.cut").plain("normal", cut.normal).plain("offset", cut.offset);
        }

        let [red, green, blue] = style.background;
        file.table("style").text("colours", &style.colours);
        file.text("background", format_args!("#{red:02x}{green:02x}{blue:02x}"));
        file.plain("opacity", style.opacity).plain("wireframe", style.wireframe);
        file.plain("bare", style.bare).plain("axes", style.axes).plain("legend", style.legend);
        file.plain("marks", style.marks).plain("real_curve", style.real_curve);
        file.optional("slice", style.slice);
        file.plain("shadows", style.shadows).plain("outlines", style.outlines);
        if let Some(lines) = style.coordinate_lines {
            file.text("coordinate_lines", lines);
        }
        file.plain("caption", style.caption).plain("ghosts", style.ghosts);
        file.plain("bank_labels", style.bank_labels);
        if let Colours::Image(bytes) = &style.colours {
            let rows = bytes.chunks(72).map(|row| BASE64_STANDARD.encode(row) + "\n");
            file.line("image", format_args!("'''\n{}'''", rows.collect::<String>()));
        }

        if *cuts != BranchCuts::default() {
            file.table("cuts");
            if let Some(kind) = cuts.kind {
                file.text("kind", kind);
            }
            file.plain("angle", cuts.angle).paths("cuts.lines", &cuts.lines);
        }
        file.paths("paths", &self.paths);
        file.0
    }
}

/// A TOML file, built up line by line.
struct TomlWriter(String);

impl TomlWriter {
    fn table(&mut self, name: &str) -> &mut Self {
        self.0 += &format!("\n[{name}]\n");
        self
    }

    fn line(&mut self, key: &str, value: impl Display) -> &mut Self {
        self.0 += &format!("{key} = {value}\n");
        self
    }

    fn text(&mut self, key: &str, value: impl Display) -> &mut Self {
        self.line(key, quoted(&value.to_string()))
    }

    /// Rust's debug form of numbers, booleans and their arrays is TOML, with the fewest digits
    /// that give the same value back.
    fn plain(&mut self, key: &str, value: impl Debug) -> &mut Self {
        self.line(key, format!("{value:?}").to_lowercase())
    }

    fn paths(&mut self, name: &str, paths: &[Path]) {
        for path in paths {
            self.table(&format!("[{name}]"));
            self.text("origin", &path.origin).plain("closed", path.closed);
            let rows = path.points.iter().map(|x| format!("    {:?},\n", [x.re, x.im]));
            self.line("points", format_args!("[\n{}]", rows.collect::<String>()));
        }
    }

    fn optional(&mut self, key: &str, value: Option<impl Debug>) -> &mut Self {
        match value {
            Some(value) => self.plain(key, value),
            None => self,
        }
    }
}

/// `text` as a TOML string on one line, which serves as a key too and survives any line ending.
fn quoted(text: &str) -> String {
    // JSON's escapes are all TOML's, but JSON lets the control code DEL stand.
    serde_json::Value::from(text).to_string().replace('\u{7f}', "\\u007f")
}
