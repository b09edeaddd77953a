//! The gallery's curves are what their sentences say, and names are never drawn as equations.

use super::*;
use crate::Progress;

#[test]
fn every_entry_is_one_surface_of_its_classical_genus() {
    let genus = |name| match name {
        "elliptic" | "legendre" | "jacobi" | "hesse" | "edwards" | "cassini" => 1,
        "bolza" | "hyperelliptic" => 2,
        "picard" | "klein" | "trott" | "fermat" => 3,
        _ => 0,
    };
    for entry in ENTRIES {
        let analysis = resolve(entry.name).unwrap().analyse(&Progress::new()).unwrap();
        let topology = analysis.curve.topology(&Progress::new()).unwrap();
        let found = (topology.components.len(), topology.genus(), &analysis.notes[..]);
        assert_eq!(found, (1, genus(entry.name), &[][..]), "{}", entry.name);
        assert_eq!(resolve(&entry.title.to_uppercase()).unwrap(), entry.scene());
    }
}

#[test]
fn a_mistyped_name_gets_a_suggestion() {
    let folder = tempfile::tempdir().unwrap();
    let file = |name: &str| folder.path().join(name).display().to_string();
    Scene::new("y = x").save(file("lecture.toml")).unwrap();
    for (typed, suggestion) in [
        ("foluim", "`folium`"),
        ("sqr", "`sqrt`"),
        ("klien", "`klein`"),
        ("Klein's curve", "`klein`"),
        ("fermat5", "`fermat`"),
        ("cube_rot", "`cube-root`"),
        ("descartes", "`folium`"),
        ("folium.toml", "`folium`"),
        ("unheard-of", "monodrome gallery"),
        ("abc", "monodrome gallery"),
        ("xy.png", "no file"),
        (&file("lectrue.toml"), "lecture.toml`?"),
        (&file("lecture"), "lecture.toml`?"),
        (&file(""), "folder"),
    ] {
        let error = resolve(typed).unwrap_err();
        assert!(error.to_string().contains(suggestion), "{typed}: {error}");
        assert_eq!(error.exit_status(), 2);
    }
}

#[test]
fn short_equations_are_not_taken_for_names() {
    for text in
        ["z", "x-y", "xy-1", "1/z", "-x", "sqrt z", "axy - 1", "y-lambda x", "y-0.5x", "1/t"]
    {
        assert_eq!(resolve(text).unwrap(), Scene::new(text));
    }
}
