//! What is drawn on the surface that takes the curve's own mathematics to find: the marks at its
//! critical points, and the lifts of the scene's paths. That can be slow, so it is done once, not
//! for each frame.

use std::sync::Arc;

use monodrome_base::diagnostic::Diagnostic;
use monodrome_math::algebra::GaussianRational;
use monodrome_math::equation::Notation;
use monodrome_scene::export;
use num_complex::Complex64;

use super::symbol::Symbol;
use crate::mesh::Mesh;
use crate::scene::{Analysis, Path, Scene};
use crate::{Error, Progress, Result};

/// A set of sheets or of components: bit k stands for number k + 1.
type BitSet = u64;

/// Marks and lifts, in one mesh's chart.
#[derive(Clone, Debug)]
pub struct Annotations {
    /// The base variable's name, then the dependent one's.
    pub variables: [String; 2],
    /// The equation, unless it is too long for a caption, and its parameters' values.
    pub(super) notation: Option<Arc<Notation>>,
    pub(super) settings: Arc<[String]>,
    pub marks: Arc<[Mark]>,
    pub(super) paths: Arc<[LiftedPath]>,
    warnings: Vec<Diagnostic>,
}

/// A point of the curve, or a value of x, that deserves a symbol.
#[derive(Clone, Debug)]
pub struct Mark {
    pub u: Complex64,
    /// `None` for a pole, and for an unresolved place.
    pub w: Option<Complex64>,
    pub symbol: Symbol,
    /// Whether a loop round its x permutes the sheets that meet at the mark.
    is_branched: bool,
    /// Of the monodromy round its x, such as `(2, 1)`. Empty where that is not known.
    pub cycle_type: String,
    /// The sheets and the components that it lies on.
    sheets: BitSet,
    components: BitSet,
}

/// A path with all its lifts.
#[derive(Clone, Debug, Default)]
pub(super) struct LiftedPath {
    /// Each u, with the lifts' values there in the order of the sheets on which they begin.
    pub steps: Vec<(Complex64, Vec<Complex64>)>,
    /// The sheet of each of those values, from 0.
    sheets: Vec<Vec<u8>>,
    /// The length in u up to each step.
    lengths: Vec<f64>,
    /// Each lift's component, from 0, if the mesh tells components apart.
    components: Vec<usize>,
}

impl Annotations {
    /// The equation and its names alone.
    pub fn plain(analysis: &Analysis) -> Self {
        Self {
            variables: analysis.equation.displayed_variables(),
            notation: analysis.equation.notation().map(Arc::new),
            settings: analysis.settings.as_slice().into(),
            marks: Arc::default(),
            paths: Arc::default(),
            warnings: Vec::new(),
        }
    }

    /// Finds the marks in the mesh's domain, and lifts the scene's paths.
    pub fn new(
        analysis: &Analysis,
        mesh: &Mesh,
        scene: &Scene,
        progress: &Progress,
    ) -> Result<Self> {
        Self::with_marks(analysis, mesh, progress)?.with_paths(mesh, scene, progress)
    }

    /// The marks in the mesh's domain, and no paths.
    pub fn with_marks(analysis: &Analysis, mesh: &Mesh, progress: &Progress) -> Result<Self> {
        let mut marks = Vec::new();
        let points = mesh.curve.critical_points();
        for index in 0..points.len() {
            progress.report("marking critical points", index, points.len())?;
            marks.extend(marks_over(mesh, index, progress)?);
        }
        marks.extend(mesh.unresolved_places.iter().map(|&u| Mark::over(u, Symbol::Unresolved)));
        Ok(Self { marks: marks.into(), ..Self::plain(analysis) })
    }

    /// The same marks, with the lifts of this scene's paths.
    pub fn with_paths(&self, mesh: &Mesh, scene: &Scene, progress: &Progress) -> Result<Self> {
        let mut warnings = Vec::new();
        let lift = |(number, path)| match LiftedPath::new(mesh, path, progress) {
            Err(Error::Cancelled) => Err(Error::Cancelled),
            Err(error) => {
                warnings
                    .push(error.diagnostic().prefixed(&format!("path {number} is not drawn: ")));
                Ok(LiftedPath::default())
            }
            lifted => lifted,
        };
        let paths = (1..).zip(&scene.paths).map(lift).collect::<Result<_>>()?;
        Ok(Self { paths, warnings, ..self.clone() })
    }

    /// The sheet on which each lift of the path of that `index` begins, from 0. The lifts are in order of
    /// Re y there.
    pub fn first_sheets(&self, index: usize) -> Option<&[u8]> {
        self.paths.get(index)?.sheets.first().map(Vec::as_slice)
    }

    /// The marks that `scene` shows, for an export. Sheets that are pulled apart each get their own.
    pub fn exported_marks(&self, scene: &Scene) -> Vec<export::Mark> {
        let copies = |mark: &Mark| {
            let is_on_each = scene.projection.separation > 0.0 && mark.w.is_some();
            let sheets = (1..=BitSet::BITS).filter(|&sheet| {
                mark.is_on_sheet(Some(sheet)) && scene.selection.sheet.is_none_or(|it| it == sheet)
            });
            let disc = |&(width, colour): &(f32, egui::Color32)| {
                glam::Vec4::from(colour.to_normalized_gamma_f32()).with_w(width)
            };
            let discs = Vec::from_iter(mark.symbol.layers().iter().map(disc));
            let copy = |sheet: u32| export::Mark {
                u: mark.u,
                w: mark.w,
                sheet: sheet as u8 - 1,
                discs: discs.clone(),
            };
            Vec::from_iter(sheets.take(if is_on_each { usize::MAX } else { 1 }).map(copy))
        };
        self.marks.iter().filter(|mark| mark.is_shown(scene)).flat_map(copies).collect()
    }

    /// Why a path is missing from the picture.
    pub fn warnings(&self) -> &[Diagnostic] {
        &self.warnings
    }
}

impl Mark {
    /// A mark that belongs to no one point over `u`, and shows on every sheet.
    fn over(u: Complex64, symbol: Symbol) -> Self {
        Self {
            u,
            w: None,
            symbol,
            is_branched: false,
            cycle_type: String::new(),
            sheets: BitSet::MAX,
            components: BitSet::MAX,
        }
    }

    /// What the legend calls it. Wherever sheets are permuted, the name says "branch point".
    pub(super) fn name(&self) -> &'static str {
        match self.symbol {
            Symbol::SingularPoint if self.is_branched => "singular branch point",
            Symbol::Pole if self.is_branched => "pole and branch point",
            symbol => symbol.name(),
        }
    }

    /// Unresolved places are shown even with the other marks off.
    pub(super) fn is_shown(&self, Scene { style, selection, .. }: &Scene) -> bool {
        let is_on = !style.bare && (style.marks || self.symbol == Symbol::Unresolved);
        let in_component = selection.component.is_none_or(|k| contains(self.components, k));
        is_on && in_component && self.is_on_sheet(selection.sheet)
    }

    pub(super) fn is_on_sheet(&self, sheet: Option<u32>) -> bool {
        sheet.is_none_or(|number| contains(self.sheets, number))
    }
}

fn contains(set: BitSet, number: u32) -> bool {
    set.unbounded_shr(number.wrapping_sub(1)) & 1 == 1
}

/// The marks over one critical point, if it is in the domain.
fn marks_over(mesh: &Mesh, index: usize, progress: &Progress) -> Result<Vec<Mark>> {
    let (curve, chart) = (&mesh.curve, &mesh.chart);
    let point = &curve.critical_points()[index];
    let slack = (point.radius + 1e-15 * point.x.norm()) / chart.x_unit;
    if -mesh.bounds.inside((point.x - chart.x(Complex64::ZERO)) / chart.x_unit) > 4.0 * slack + 1e-6
    {
        return Ok(Vec::new());
    }
    let x = curve.position(index, 1e-9 * chart.x_unit);
    let u = chart.u(&x);
    if -mesh.bounds.inside(u) > 1e-7 {
        return Ok(Vec::new());
    }
    let Ok(germ) = curve.germ(index, 0.0, progress) else {
        progress.check()?;
        return Ok(vec![Mark::over(u, Symbol::Unresolved)]);
    };
    let cycle_type = spell_cycle_type(&germ.cycle_type);

    // The sheets that meet at a point are the nearest ones just beside it.
    let step = (0.5 * germ.radius / chart.x_unit).min(1e-4 * mesh.bounds.width());
    let beside = [0.3, 1.9, 3.5, 5.1].map(|angle| u + Complex64::from_polar(step, angle));
    let beside = beside.map(|u| (u, mesh.polynomial.fibre(u)));
    let mut components = Vec::new();
    if mesh.components.is_some() {
        let step = GaussianRational::from_complex((step * chart.x_unit).into()).unwrap_or_default();
        components = curve.components_at(&(&x + &step), progress)?;
    }
    let mut marks = Vec::new();
    for cluster in germ.clusters.iter().filter(|cluster| cluster.multiplicity > 1) {
        let (w, count) = (chart.w(&cluster.y), cluster.multiplicity);
        let sheets = beside.iter().map(|(u, fibre)| {
            nearest(
                w,
                count,
                fibre.iter().map(|&root| (root, mesh.sheet_at(*u, root, fibre).into())),
            )
        });
        let members = nearest(w, count, components.iter().map(|(y, k)| (chart.w(y), *k)));
        marks.push(Mark {
            u,
            w: Some(w),
            symbol: if cluster.is_singular { Symbol::SingularPoint } else { Symbol::BranchPoint },
            is_branched: cluster.is_branched,
            cycle_type: cycle_type.clone(),
            sheets: sheets.fold(0, |all, some| all | some),
            components: if members == 0 { BitSet::MAX } else { members },
        });
    }
    if point.pole_order > 0 {
        let is_branched = germ.is_pole_branched;
        marks.push(Mark { is_branched, cycle_type, ..Mark::over(u, Symbol::Pole) });
    }
    Ok(marks)
}

/// The set of the indices that go with the `count` roots nearest to `w`.
fn nearest(w: Complex64, count: usize, roots: impl Iterator<Item = (Complex64, usize)>) -> BitSet {
    let mut roots: Vec<_> = roots.map(|(root, index)| ((root - w).norm(), index)).collect();
    roots.sort_by(|a, b| a.0.total_cmp(&b.0));
    roots.iter().take(count).fold(0, |set, (_, index)| set | 1 << index)
}

/// `(3, 2, 2)`, with a power for three or more equal lengths: `(2, 1⁶)`.
pub fn spell_cycle_type(cycle_type: &[usize]) -> String {
    const RAISED: [char; 10] = ['⁰', '¹', '²', '³', '⁴', '⁵', '⁶', '⁷', '⁸', '⁹'];
    let run = |equal: &[usize]| match equal.len() {
        count @ (1 | 2) => vec![equal[0].to_string(); count].join(", "),
        count => {
            let power = count.to_string().into_bytes().into_iter();
            let power: String = power.map(|digit| RAISED[usize::from(digit - b'0')]).collect();
            format!("{}{power}", equal[0])
        }
    };
    format!("({})", cycle_type.chunk_by(|a, b| a == b).map(run).collect::<Vec<_>>().join(", "))
}

impl LiftedPath {
    fn new(mesh: &Mesh, path: &Path, progress: &Progress) -> Result<Self> {
        let (curve, chart) = (&mesh.curve, &mesh.chart);
        let Some(first) = path.points.first().copied().and_then(GaussianRational::from_complex)
        else {
            return Ok(Self::default());
        };
        let lift = curve.lift(&path.origin.0, &path.points, path.closed, progress)?;
        let (u, w) = (chart.u(&lift.origin), chart.w(&lift.y_origin));
        let step = |(k, x): (usize, &Complex64)| {
            (u + x / chart.x_unit, lift.sheets.iter().map(|y| w + y[k] / chart.y_unit).collect())
        };
        let steps: Vec<(_, Vec<_>)> = lift.x.iter().enumerate().map(step).collect();
        let mut lengths = vec![0.0];
        for (k, pair) in steps.windows(2).enumerate() {
            lengths.push(lengths[k] + (pair[1].0 - pair[0].0).norm());
        }
        let mut components = Vec::new();
        if let (Some(_), Some((_, starts))) = (&mesh.components, steps.first()) {
            let roots = curve.components_at(&(&path.origin.0 + &first), progress)?;
            let of =
                |&w| nearest(w, 1, roots.iter().map(|(y, k)| (chart.w(y), *k))).trailing_zeros();
            components = starts.iter().map(|start| of(start) as usize).collect();
        }
        let sheets_of = |(u, fibre): &(Complex64, Vec<Complex64>)| {
            fibre.iter().map(|&w| mesh.sheet_at(*u, w, fibre)).collect()
        };
        Ok(Self { sheets: steps.iter().map(sheets_of).collect(), steps, lengths, components })
    }

    /// The sheet that a `lift` is on at one of the steps, from 0.
    pub fn sheet(&self, step: usize, lift: usize) -> usize {
        self.sheets.get(step).map_or(lift, |sheets| sheets[lift].into())
    }

    pub fn is_in_component(&self, lift: usize, number: u32) -> bool {
        self.components.get(lift).is_none_or(|&component| component + 1 == number as usize)
    }

    /// The step that is `fraction` of the way along, and the share of the way from it to the next.
    pub fn locate(&self, fraction: f64) -> (usize, f64) {
        let length = fraction.clamp(0.0, 1.0) * self.lengths.last().unwrap_or(&0.0);
        let step = self.lengths.partition_point(|&reached| reached <= length).saturating_sub(1);
        match self.lengths[step..] {
            [from, to, ..] => (step, (length - from) / (to - from)),
            _ => (step, 0.0),
        }
    }
}

#[cfg(test)]
mod tests {
    #[test]
    fn long_cycle_types_are_spelled_with_powers() {
        assert_eq!(super::spell_cycle_type(&[3, 2, 2]), "(3, 2, 2)");
        assert_eq!(super::spell_cycle_type(&[[2].as_slice(), &[1; 14]].concat()), "(2, 1¹⁴)");
    }
}
