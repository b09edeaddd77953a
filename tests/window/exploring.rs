//! What a user does in a session.

use std::f64::consts::TAU;
use std::fs;

use monodrome::Scene;
use monodrome::scene::CutKind;

use crate::desktop::{Desktop, Window};
use crate::screenshot::{
    self, ACCENT, ERROR_BACKGROUND, crop, difference, find_patch, is_colourful, picture_area,
};

const FOLIUM: &str = "x^3 + y^3 = 3x y";
const ROOT: &str = "y^2 = x";
const LEFT_PANEL: screenshot::Area = [0, 50, 270, 640];
/// The upper part of the right panel, which is the x-plane.
const PLANE: screenshot::Area = [1020, 110, 240, 240];
const CUT_TOOL: [i32; 2] = [1088, 96];

fn wait_for_surface(window: &mut Window, line: &str) {
    let area = picture_area(line);
    window.wait_until("a surface", |window| {
        is_colourful(&crop(&window.screenshot(), area)).then_some(())
    });
}

/// The mark of the square root's one branch point.
fn branch_point(window: &mut Window) -> [i32; 2] {
    window.wait_until("a mark in the x-plane", |window| {
        find_patch(&window.screenshot(), PLANE, [0; 3], 4)
    })
}

fn circle([x, y]: [i32; 2], radius: f64) -> Vec<[i32; 2]> {
    let corner = |k| (TAU * (f64::from(k) + 1.0) / 24.0).sin_cos();
    (0..=24)
        .map(corner)
        .map(|(sin, cos)| [x + (radius * cos) as i32, y - (radius * sin) as i32])
        .collect()
}

#[test]
fn it_opens_on_the_folium_orbits_takes_equations_resizes_and_remembers() {
    let desktop = Desktop::new();
    let mut window = desktop.open(&[]);
    let first = window.wait_for_log(&format!("showing {FOLIUM}"));
    assert!(window.title().contains(FOLIUM));
    wait_for_surface(&mut window, &first);

    window.drag(1, &[[640, 360], [740, 360]]);
    assert_ne!(
        window.wait_for_log("view from").split(';').next_back(),
        first.split(';').next_back()
    );

    window.enter("ctrl+l", ROOT);
    let line = window.wait_for_log(&format!("showing {ROOT}"));
    assert!(window.title().contains(ROOT));

    window.enter("ctrl+l", "y^2 = x +* 1");
    window.wait_for_log("refused y^2 = x +* 1");
    window.wait_until("the message", |window| {
        find_patch(&window.screenshot(), [0, 40, 900, 80], ERROR_BACKGROUND, 6)
    });
    assert!(window.title().starts_with(&format!("{ROOT} -")));
    wait_for_surface(&mut window, &line);

    window
        .xdotool(format!("windowunmap --sync {0} windowmap --sync {0} windowfocus {0}", window.id));
    wait_for_surface(&mut window, &line);
    window.xdotool(format!("windowsize {} 800 600", window.id));
    let line = window.wait_for_log("picture 524x");
    wait_for_surface(&mut window, &line);
    window.quit();

    let mut window = desktop.open(&[]);
    assert_eq!(
        window.wait_for_log("showing").split_once("showing").unwrap().1,
        line.split_once("showing").unwrap().1
    );
    window.quit();
}

#[test]
fn keys_cut_and_part_the_sheets_and_a_drag_in_the_plane_turns_the_cut() {
    let desktop = Desktop::new();
    let mut window = desktop.open(&[ROOT]);
    window.wait_for_log("showing");
    let [x, y] = branch_point(&mut window);
    window.xdotool("key b key n key a");
    window.click(CUT_TOOL);
    window.drag(1, &[[x - 50, y], [x - 40, y - 40], [x, y - 70]]);
    window.enter("ctrl+s", "cut");
    window.wait_for_log("Saved");
    let saved = Scene::open(desktop.home.path("cut.toml")).unwrap();
    assert_eq!((saved.cuts.kind, saved.selection.sheet), (Some(CutKind::Rays), Some(1)));
    assert!(
        saved.projection.separation == 1.0 && (saved.cuts.angle - 90.0).abs() < 5.0,
        "{saved:?}"
    );
    window.quit();
}

#[test]
fn a_drawn_loop_permutes_the_sheets_and_the_saved_scene_renders_the_same() {
    let desktop = Desktop::new();
    let mut window = desktop.open(&[ROOT, "--slice", "60"]);
    window.wait_for_log("showing");
    let [x, y] = branch_point(&mut window);
    window.drag(1, &circle([x + 60, y + 50], 30.0));
    window.wait_for_log("loop ()");
    window.drag(1, &circle([x, y], 70.0));
    window.wait_for_log("loop (1 2)");
    window.xdotool("key c");
    window.drag(1, &[[640, 360], [600, 380]]);
    let area @ [.., width, height] = picture_area(&window.wait_for_log("view from -2"));

    window.enter("ctrl+s", "work");
    window.wait_for_log("Saved");
    let saved = Scene::open(desktop.home.path("work.toml")).unwrap();
    assert!(
        saved.style.real_curve
            && saved.style.marks
            && saved.style.slice.is_some()
            && saved.paths[0].closed
    );
    let size = format!("{width}x{height}");
    let rendered = desktop
        .home
        .monodrome(&["render", "work.toml", "--size", &size, "-o", "work.png"])
        .output();
    assert!(rendered.as_ref().unwrap().status.success(), "{rendered:?}");
    let rendered = image::open(desktop.home.path("work.png")).unwrap().into_rgb8();
    let shows_it = |window: &Window| {
        (difference(&crop(&window.screenshot(), area), &rendered) <= 1).then_some(())
    };
    window.wait_until("the picture that `render` made", shows_it);

    window.enter("ctrl+l", "folium");
    window.wait_for_log(&format!("showing {FOLIUM}"));
    assert_eq!(shows_it(&window), None);
    window.enter("ctrl+o", "work.toml");
    window.wait_for_log("loop (1 2)");
    assert!(window.title().contains(ROOT));

    window.xdotool("key Delete");
    assert!(!window.wait_for_log("showing").contains("loop"));
    window.click([x, y]);
    window.wait_for_log("loop (1 2)");

    window.quit();
}

#[test]
fn the_export_menu_writes_every_kind_of_file_and_can_be_cancelled() {
    const MENU: [i32; 2] = [1110, 22];
    const CANCEL: [i32; 2] = [1242, 707];
    let desktop = Desktop::new();
    let mut window = desktop.open(&[ROOT, "--tolerance", "0.004"]);
    window.wait_for_log("showing");
    for (item, name, start) in [
        (56, "out.png", "\u{fffd}PNG"),
        (124, "out.glb", "glTF"),
        (152, "out.3mf", "PK"),
        (180, "out.html", "<!"),
    ] {
        window.click(MENU);
        window.click([MENU[0], item]);
        window.enter("Return", "out");
        assert!(window.wait_for_log("Exported").ends_with(name));
        assert!(
            String::from_utf8_lossy(&fs::read(desktop.home.path(name)).unwrap()).starts_with(start)
        );
    }
    assert_eq!(Scene::open(desktop.home.path("out.png")).unwrap().equation, ROOT);

    window.click(MENU);
    window.click([MENU[0], 84]);
    window.enter("Return", "film");
    let files = || fs::read_dir(desktop.home.path("")).unwrap().flatten().map(|it| it.file_name());
    let is_writing = || files().any(|name| name.to_string_lossy().ends_with(".part"));
    window.wait_until("the animation's first frames", |_| is_writing().then_some(()));
    window.click(CANCEL);
    window.wait_for_log("Cancelled");
    assert!(!is_writing() && !desktop.home.path("film.png").exists());
    window.quit();
}

#[test]
fn dragging_a_parameter_remeshes_and_is_one_step_to_undo() {
    let desktop = Desktop::new();
    let mut window = desktop.open(&["y^2 = x^3 + a x", "--set", "a=-1"]);
    let area = picture_area(&window.wait_for_log("a = -1"));
    let before = crop(&window.screenshot(), area);
    let [x, y] = window.wait_until("the parameter's point", |window| {
        find_patch(&window.screenshot(), LEFT_PANEL, ACCENT, 6)
    });

    // Along the real axis through 0, where all three branch points collide, and then off it.
    let path = Vec::from_iter((0..=40).map(|k| [x + 2 * k, y + 2]).chain([[x + 80, y - 30]]));
    window.drag(1, &path);
    let line = window.wait_for_log("showing");
    let value = line
        .rsplit_once("a = ")
        .unwrap()
        .1
        .parse::<monodrome::scene::Number>()
        .unwrap()
        .to_complex();
    assert!((value.re - 0.9).abs() < 0.2 && (value.im - 0.8).abs() < 0.2, "{line}");
    window.wait_until("another picture", |window| {
        (difference(&crop(&window.screenshot(), area), &before) > 100).then_some(())
    });

    window.xdotool("key ctrl+z");
    window.wait_for_log("a = -1");
    window.xdotool("key ctrl+shift+z");
    assert!(window.wait_for_log("showing").ends_with(line.rsplit_once(';').unwrap().1));
    window.quit();
}

#[test]
fn when_nothing_changes_every_thread_sleeps() {
    let desktop = Desktop::new();
    let mut window = desktop.open(&[ROOT]);
    window.wait_for_log("showing");
    window.xdotool("mousemove 640 400 key F3 ctrl+l");
    let threads = format!("/proc/{}/task", window.process.0.id());
    let switches = || {
        let statuses = fs::read_dir(&threads)
            .unwrap()
            .flatten()
            .flat_map(|it| fs::read_to_string(it.path().join("status")));
        let ours = statuses.filter(|status| {
            ["present", "build", "topology", "monodrome\n"]
                .iter()
                .any(|name| status.starts_with(&format!("Name:\t{name}")))
        });
        Vec::from_iter(ours.map(|status| status.split_once("voluntary_ctxt").unwrap().1.to_owned()))
    };
    let (mut last, mut unchanged) = (Vec::new(), 0);
    window.wait_until("forty polls with no thread woken", |_| {
        let now = switches();
        unchanged = if now.len() >= 4 && now == last { unchanged + 1 } else { 0 };
        last = now;
        (unchanged == 40).then_some(())
    });
    window.quit();
}
