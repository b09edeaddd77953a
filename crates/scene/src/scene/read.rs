//! A scene from TOML. Every key but `equation` may be left out.

use std::borrow::Cow;

use base64::prelude::{BASE64_STANDARD, Engine};
use monodrome_base::limits::{MAX_PARAMETERS, MAX_PATHS, MAX_SCENE_BYTES, MAX_SCENE_SIGNS};
use monodrome_base::spelling::{excerpt, same_word};
use monodrome_base::{Error, Result};
use monodrome_math::equation::{Rewritten, from_version_1};
use num_complex::Complex64;
use toml::de::{DeTable, DeValue};

use super::table::{Document, FromToml, Table, ValueError};
use super::write::VERSION;
use super::{Colours, Cut, Domain, Path, Scene, Style};

impl Scene {
    /// Reads the text of a scene file, and validates it. An error names the key and its line.
    ///
    /// A scene of version 1 keeps its curve: where its equation would now be read otherwise, the
    /// equation is rewritten.
    pub fn from_toml(text: &str) -> Result<Self> {
        check_size(text)?;
        let text = repaired(text.trim_start_matches('\u{feff}'));
        let document = Document::new(&text);
        let root = DeTable::parse(&text).map_err(|error| {
            let at = error.span().map_or(0, |span| span.start);
            let before = text.get(..at).and_then(|before| before.rfind('\n'));
            let line = text[before.map_or(0, |end| end + 1)..].lines().next().unwrap_or_default();
            let message = format!("`{}` is not TOML: {}", excerpt(line.trim()), error.message());
            document.at(at, Error::Input(message))
        })?;
        let scene = Table::read(&document, root.get_ref(), |root| scene(&document, root))?;
        let (mut scene, version) = scene.ok_or_else(|| {
            Error::Input(
                "the scene has no equation; add a line such as equation = \"y^2 = x\"".into(),
            )
        })?;
        scene.check().map_err(|(key, error)| document.at_key(key, error))?;
        if version == 1
            && let Some(Rewritten { text, variables, defaults }) =
                from_version_1(&scene.equation, scene.variables.as_ref(), &scene.parameters)
        {
            (scene.equation, scene.variables) = (text, Some(variables));
            scene.parameters.extend(defaults);
        }
        scene.parse_equation().map_err(|error| document.at_key("equation", error))?;
        Ok(scene)
    }
}

/// Limits the number of tokens, which is what parsing costs, by counting the characters that can
/// start one. An image's base64 has few of them, so it may be long.
fn check_size(text: &str) -> Result<()> {
    let is_sign = |byte: &u8| !byte.is_ascii_alphanumeric() && !b"+/".contains(byte);
    if text.len() > MAX_SCENE_BYTES || text.bytes().filter(is_sign).count() > MAX_SCENE_SIGNS {
        return Err(Error::Limit(format!(
            "the scene is past the limit of {} MiB, or of {MAX_SCENE_SIGNS} signs and spaces",
            MAX_SCENE_BYTES >> 20
        )));
    }
    Ok(())
}

/// Repairs two common mistakes, if the text is not TOML as it stands: no-break spaces from a web
/// page, and `True` for `true`.
fn repaired(text: &str) -> Cow<'_, str> {
    // Recovering from errors is slow, and a file that is edited by hand is short.
    if text.len() > 1 << 16 || DeTable::parse(text).is_ok() {
        return text.into();
    }
    let mut text = text.replace('\u{a0}', " ");
    let errors = DeTable::parse_recoverable(&text).1;
    for span in errors.iter().filter_map(toml::de::Error::span) {
        if let Some(word) = text.get_mut(span)
            && ["true", "false"].iter().any(|known| known.eq_ignore_ascii_case(word))
        {
            word.make_ascii_lowercase();
        }
    }
    text.into()
}

/// The scene in `root`, and its version. It is `None` if there is no equation, so that a mistyped key is
/// reported before a missing one.
fn scene(document: &Document, root: &mut Table) -> Result<Option<(Scene, u32)>> {
    // The first release read a file with no version as its own.
    let version = root.get("version")?.unwrap_or(1);
    if !(1..=VERSION).contains(&version) {
        let remedy = if version > VERSION { "; open it with a newer Monodrome" } else { "" };
        let message = format!(
            "the scene has version {version}, but {VERSION} is the newest known here{remedy}"
        );
        return Err(document.at_key("version", Error::Input(message)));
    }
    let equation: Option<String> = root.get("equation")?;
    let text = equation.clone().unwrap_or_default();
    let mut scene = if version < 3 { Scene::as_in_version_2(text) } else { Scene::new(text) };
    root.set("title", &mut scene.title)?;
    scene.variables = root.get("variables")?;
    let parameters = root.table("parameters", |table| table.entries(MAX_PARAMETERS + 1))?;
    scene.parameters.extend(parameters.into_iter().flatten());
    let domain = root.table("domain", |table| {
        table.set("shape", &mut scene.shape)?;
        table.set("hole", &mut scene.hole)?;
        Ok((table.get("center")?, table.get("span")?))
    })?;
    scene.domain = match domain {
        Some((center, Some(Span(span)))) => Some(Domain::new(center.unwrap_or_default(), span)),
        Some((Some(_), None)) => {
            let error = Error::Input("a domain with a center needs a span too".into());
            return Err(document.at_key("center", error));
        }
        _ => None,
    };
    let Scene { meshing, projection, camera, selection, style, cuts, .. } = &mut scene;
    root.table("meshing", |table| {
        table.set("method", &mut meshing.method)?;
        (meshing.grid, meshing.depth) = (table.get("grid")?, table.get("depth")?);
        table.set("tolerance", &mut meshing.tolerance)
    })?;
    root.table("projection", |table| {
        table.set("height", &mut projection.height)?;
        table.set("turn", &mut projection.turn)?;
        table.set("exchange", &mut projection.exchange)?;
        table.set("limit", &mut projection.limit)?;
        table.set("scale", &mut projection.scale)?;
        table.set("separation", &mut projection.separation)
    })?;
    root.table("camera", |table| {
        table.set("view", &mut camera.view)?;
        table.set("azimuth", &mut camera.azimuth)?;
        table.set("elevation", &mut camera.elevation)?;
        table.set("zoom", &mut camera.zoom)?;
        table.set("target", &mut camera.target)?;
        camera.fitted_from = table.get("fitted_from")?;
        table.set("fit", &mut camera.fit)
    })?;
    root.table("selection", |table| {
        (selection.sheet, selection.component) = (table.get("sheet")?, table.get("component")?);
        selection.cut = table.table("cut", |table| {
            let mut cut = Cut::default();
            table.set("normal", &mut cut.normal)?;
            table.set("offset", &mut cut.offset).map(|()| cut)
        })?;
        Ok(())
    })?;
    root.table("style", |table| read_style(document, table, style))?;
    root.table("cuts", |table| {
        cuts.kind = table.get("kind")?;
        cuts.lines = table.tables("lines", MAX_PATHS + 1, path)?;
        table.set("angle", &mut cuts.angle)
    })?;
    scene.paths = root.tables("paths", MAX_PATHS + 1, path)?;
    Ok(equation.map(|_| (scene, version)))
}

fn path(table: &mut Table) -> Result<Path> {
    let points: Vec<[f64; 2]> = table.get("points")?.unwrap_or_default();
    Ok(Path {
        origin: table.get("origin")?.unwrap_or_default(),
        points: points.into_iter().map(|[re, im]| Complex64::new(re, im)).collect(),
        closed: table.get("closed")?.unwrap_or_default(),
    })
}

fn read_style(document: &Document, table: &mut Table, style: &mut Style) -> Result<()> {
    let name: Option<String> = table.get("colours")?;
    let named = name.as_deref().filter(|name| !same_word(name, "image"));
    style.colours = match (named, table.get("image")?) {
        (None, Some(Base64(bytes))) => Ok(Colours::Image(bytes.into())),
        (Some(name), _) => name.parse(),
        (None, None) if name.is_none() => Ok(Colours::default()),
        (None, None) => Err(Error::Input("the colours `image` need the key `image`".into())),
    }
    .map_err(|error| document.at_key("colours", error))?;
    if let Some(Rgb(background)) = table.get("background")? {
        style.background = background;
    }
    table.set("opacity", &mut style.opacity)?;
    table.set("wireframe", &mut style.wireframe)?;
    table.set("bare", &mut style.bare)?;
    table.set("axes", &mut style.axes)?;
    table.set("legend", &mut style.legend)?;
    table.set("marks", &mut style.marks)?;
    table.set("real_curve", &mut style.real_curve)?;
    style.slice = table.get("slice")?;
    table.set("shadows", &mut style.shadows)?;
    table.set("outlines", &mut style.outlines)?;
    style.coordinate_lines = table.get("coordinate_lines")?;
    table.set("caption", &mut style.caption)?;
    table.set("ghosts", &mut style.ghosts)?;
    table.set("bank_labels", &mut style.bank_labels)
}

/// A width and a height, or one number for both.
struct Span([f64; 2]);

impl FromToml for Span {
    fn read(value: &DeValue) -> Result<Self, ValueError> {
        let span = f64::read(value).map(|side| [side; 2]).or_else(|_| FromToml::read(value));
        span.map(Self).map_err(|_| ValueError::Expected("a number, or [width, height]"))
    }
}

/// A colour written as `#rrggbb`.
struct Rgb([u8; 3]);

impl FromToml for Rgb {
    fn read(value: &DeValue) -> Result<Self, ValueError> {
        let digits = value.as_str().map(|text| text.trim().trim_start_matches('#'));
        let digits = digits.filter(|hex| hex.len() == 6 && !hex.starts_with('+'));
        let number = digits.and_then(|hex| u32::from_str_radix(hex, 16).ok());
        let [_, rgb @ ..] = number.ok_or(ValueError::Expected("like \"#ffffff\""))?.to_be_bytes();
        Ok(Self(rgb))
    }
}

/// Bytes written as base64, over any number of lines.
struct Base64(Vec<u8>);

impl FromToml for Base64 {
    fn read(value: &DeValue) -> Result<Self, ValueError> {
        let joined = value.as_str().map(|text| text.split_ascii_whitespace().collect::<String>());
        let bytes = joined.and_then(|text| BASE64_STANDARD.decode(text).ok());
        bytes.map(Self).ok_or(ValueError::Expected("a PNG or JPEG file's bytes in base64"))
    }
}
