//! Writing a file beside its target, then renaming it.

use std::fs::File;
use std::io::{BufWriter, Write};
use std::path::Path;

use crate::{Error, Result};

fn folder(path: &Path) -> &Path {
    path.parent().filter(|parent| !parent.as_os_str().is_empty()).unwrap_or(Path::new("."))
}

pub fn check_target(path: &Path, _extensions: &[&str]) -> Result<()> {
    folder(path).read_dir().map(drop).map_err(Error::file("write", path))
}

pub fn write_atomically(
    path: &Path,
    fill: impl FnOnce(&mut BufWriter<File>) -> Result<()>,
) -> Result<()> {
    let temporary = tempfile::NamedTempFile::new_in(folder(path));
    let (file, name) = temporary.map_err(Error::file("write", path))?.into_parts();
    let mut out = BufWriter::new(file);
    fill(&mut out)?;
    out.flush().and_then(|()| Ok(name.persist(path)?)).map_err(Error::file("write", path))
}
