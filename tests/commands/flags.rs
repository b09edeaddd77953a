//! The flags that edit a scene.

use monodrome::Scene;
use monodrome::scene::{
    Colours, CoordinateLines, CutKind, Domain, Fit, Height, HeightScale, Method, Number, Shape,
    View,
};

use crate::sandbox::Sandbox;

fn saved(sandbox: &Sandbox, curve_and_flags: &str) -> Scene {
    sandbox.run(&format!("info {curve_and_flags} --save-scene saved.toml")).succeeds();
    Scene::open(sandbox.path("saved.toml")).unwrap()
}

fn number(text: &str) -> Number {
    text.parse().unwrap()
}

#[test]
fn each_flag_sets_its_field_of_the_scene() {
    let scene = saved(
        &Sandbox::new(),
        "s^2-t^3-a --vars t,s --set a=-1/3+2i --title Cubic --center -1+i --span 4,1/2 \
         --method PAPER --grid 7 --depth 5 --tolerance 1e-2 --height logabs --turn -10 \
         --exchange 20 --height-limit 3 --view top --azimuth -40 --elevation -5 --zoom 2 \
         --target 1,0,-1 --sheet 2 --component 1 --cut 0,0,1,0.5 --colors color-blind \
         --background #102030 --opacity 0.5 --bare --wireframe --axes=off --legend=off \
         --marks=off --real-curve --slice 60 --path 2,2+i --loop 1,i,-1",
    );
    let Scene { meshing, projection, camera, selection, style, paths, .. } = &scene;
    assert_eq!(scene.variables, Some(["t".into(), "s".into()]));
    assert_eq!((&*scene.title, &scene.parameters["a"]), ("Cubic", &number("2i - 1/3")));
    assert_eq!(scene.domain, Some(Domain::new(number("i - 1"), [4.0, 0.5])));
    assert_eq!((meshing.method, meshing.tolerance), (Method::Paper, 0.01));
    assert_eq!([meshing.grid, meshing.depth], [Some(7), Some(5)]);
    assert_eq!((projection.height, camera.view), (Height::LogAbs, View::Top));
    assert_eq!([projection.turn, projection.exchange, projection.limit], [-10.0, 20.0, 3.0]);
    assert_eq!([camera.azimuth, camera.elevation, camera.zoom], [-40.0, -5.0, 2.0]);
    assert_eq!(camera.target, [1.0, 0.0, -1.0]);
    assert_eq!([selection.sheet, selection.component], [Some(2), Some(1)]);
    assert_eq!(selection.cut.map(|cut| (cut.normal, cut.offset)), Some(([0.0, 0.0, 1.0], 0.5)));
    assert_eq!((&style.colours, style.background), (&Colours::ColourBlind, [16, 32, 48]));
    assert_eq!((style.opacity, style.slice), (0.5, Some(60.0)));
    assert_eq!([style.bare, style.wireframe, style.real_curve], [true; 3]);
    assert_eq!([style.axes, style.legend, style.marks], [false; 3]);
    let outline: Vec<_> = paths.iter().map(|p| (&p.origin, p.points[1].re, p.closed)).collect();
    assert_eq!(outline, [(&number("2"), 0.0, false), (&number("1"), -1.0, true)]);
}

#[test]
fn the_flags_for_figures_and_cuts_set_their_fields() {
    let scene = saved(
        &Sandbox::new(),
        "y^2-x --domain annulus --hole 0.5 --height-scale compressed --framing orbit \
         --cuts lines --cut-line 0,9i --separate 0.5 --ghosts=off --bank-labels=off --grey --caption \
         --coordinate-lines polar --shadows=off",
    );
    let Scene { projection, cuts, style, .. } = &scene;
    assert_eq!((scene.shape, scene.hole, scene.camera.fit), (Shape::Annulus, 0.5, Fit::Orbit));
    assert_eq!((projection.scale, projection.separation), (HeightScale::Compressed, 0.5));
    assert_eq!((cuts.kind, cuts.lines.len()), (Some(CutKind::Lines), 1));
    assert_eq!([style.ghosts, style.bank_labels, style.shadows], [false; 3]);
    assert_eq!((&style.colours, style.caption), (&Colours::Grey, true));
    assert_eq!(style.coordinate_lines, Some(CoordinateLines::Polar));
}

#[test]
fn a_flag_overrides_a_scene_file_and_leaves_the_rest() {
    let sandbox = Sandbox::new();
    let first = saved(&sandbox, "y^2-x --center 1 --span 3 --bare --sheet 1 --slice 5 --path 1,2");
    assert_eq!(saved(&sandbox, "saved.toml"), first);
    assert_eq!(
        saved(&sandbox, "saved.toml --center i").domain,
        Some(Domain::new(number("i"), [3.0; 2]))
    );
    assert_eq!(
        saved(&sandbox, "saved.toml --span 4 --span 5").domain,
        Some(Domain::new(number("0"), [5.0; 2]))
    );
    let undone = saved(&sandbox, "saved.toml --fit --bare=off --sheet all --slice off --path none");
    assert_eq!(undone, Scene::new("y^2-x"));
}

#[test]
fn bare_takes_away_the_real_curve_that_a_scene_came_with() {
    let sandbox = Sandbox::new();
    assert!(saved(&sandbox, "y^2-x --real-curve").style.real_curve);
    assert!(!saved(&sandbox, "saved.toml --bare").style.real_curve);
}

#[test]
fn a_centre_alone_gets_a_span_that_holds_the_critical_points() {
    let domain = saved(&Sandbox::new(), "y^2-x(x-1) --center 10").domain.unwrap();
    assert_eq!(domain.center, number("10"));
    assert!(domain.span[0] > 20.0 && domain.span[0] < 60.0, "{domain:?}");
}

#[test]
fn a_bad_value_is_refused_by_its_flags_name() {
    let sandbox = Sandbox::new();
    let refuses = |flag: &str, value: &str| {
        sandbox.run(&format!("render sqrt -o never.png {flag} {value}")).fails(2, flag);
    };
    let above_zero = "--span --tolerance --grid --depth --size --sheet --component --zoom \
                      --height-limit --supersample";
    for flag in above_zero.split_whitespace() {
        ["nan", "inf", "0", "-1", "1e999"].iter().for_each(|value| refuses(flag, value));
    }
    for flag in "--center --rotate-y --exchange --azimuth --elevation --opacity --slice".split(' ')
    {
        ["NaN", "-inf", "1e999999999"].iter().for_each(|value| refuses(flag, value));
    }
    for line in "--span 1,0;--size 9x0;--set a;--set a=nan;--vars x;--vars x,x;--height up;\
                 --clip-plane 0,0,0,1;--cuts some;--separate 2;--hole 1;--cut-line 1;--target 1,2;--loop 1,2;--background 12345;--zoom 1e-60"
        .split(';')
    {
        let (flag, value) = line.split_once(' ').unwrap();
        refuses(flag, value);
    }
    assert!(sandbox.files().is_empty());
}

#[test]
fn a_scene_is_not_saved_over_a_good_one_when_its_equation_is_bad() {
    let sandbox = Sandbox::new();
    let good = saved(&sandbox, "sqrt");
    sandbox.run("info y^2-(x --save-scene saved.toml").fails(2, "(");
    assert_eq!(Scene::open(sandbox.path("saved.toml")).unwrap(), good);
}
