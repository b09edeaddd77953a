//! [`Curve`]: one polynomial, with all that has been found out about it.
//!
//! The critical points are found at once. Germs and the topology are computed on first use and
//! kept, and a curve may be shared between threads. A failure or a cancellation is never kept, so
//! the same question can be asked again.

use std::sync::OnceLock;

use monodrome_base::{Error, Progress, Result, parallel};
use num_complex::Complex64;

use super::critical::{CriticalLocus, CriticalPoint};
use super::germ::{CriticalFibre, Germ, GermData};
use super::lift::Lift;
use super::loops::base_point;
use super::reduction::{DroppedFactor, reduce};
use super::roots::roots_over;
use super::rounded::AdaptivePolynomial;
use super::topology::Topology;
use crate::algebra::{GaussianRational, Polynomial};

/// The curve f(x, y) = 0, where f has no repeated factor and no factor in x alone.
#[derive(Debug)]
pub struct Curve {
    f: AdaptivePolynomial,
    dropped: Vec<DroppedFactor>,
    locus: CriticalLocus,
    /// One for each critical point.
    local_structures: Vec<OnceLock<GermData>>,
    topology: OnceLock<Topology>,
}

impl Curve {
    /// Finds the critical points of `polynomial` = 0. Repeated factors and factors in x alone are
    /// divided out first; [`dropped`](Self::dropped) lists them.
    pub fn new(polynomial: Polynomial, progress: &Progress) -> Result<Self> {
        let (polynomial, dropped) = reduce(polynomial, progress)?;
        let locus = CriticalLocus::new(&polynomial, progress)?;
        let local_structures = locus.points.iter().map(|_| OnceLock::new()).collect();
        let f = AdaptivePolynomial::new(polynomial);
        Ok(Self { f, dropped, locus, local_structures, topology: OnceLock::new() })
    }

    /// The polynomial, less what was dropped.
    pub fn polynomial(&self) -> &Polynomial {
        &self.f.exact
    }

    /// The degree in y.
    pub fn sheets(&self) -> usize {
        self.f.sheets()
    }

    /// The factors that were divided out of the polynomial.
    pub fn dropped(&self) -> &[DroppedFactor] {
        &self.dropped
    }

    /// The zeros of the discriminant and of the leading coefficient, by real part and then by
    /// imaginary part. Every `index` of a critical point is an index into these.
    pub fn critical_points(&self) -> &[CriticalPoint] {
        &self.locus.points
    }

    /// A point within `accuracy` of the critical point `index`.
    pub fn position(&self, index: usize, accuracy: f64) -> GaussianRational {
        self.locus.disc(index, accuracy.max(f64::MIN_POSITIVE).into()).center.to_exact()
    }

    /// The critical point `index` less `origin`, to within `accuracy` or a double's precision.
    pub fn offset(&self, index: usize, origin: &GaussianRational, accuracy: f64) -> Complex64 {
        let point = &self.critical_points()[index];
        let rough = point.x - origin.to_complex();
        let error = point.radius + 4e-16 * point.x.norm();
        if error <= accuracy.max(1e-14 * rough.norm()) {
            return rough;
        }
        (&self.position(index, accuracy) - origin).to_complex()
    }

    /// The point over which the monodromy numbers the sheets.
    pub fn base_point(&self) -> GaussianRational {
        base_point(&self.locus)
    }

    /// The finite roots over `x`, each as often as its multiplicity, and right to about 1e-16 of
    /// the distance to the next one of that multiplicity. If there is none, the root is exact.
    pub fn roots(&self, x: &GaussianRational) -> Result<Vec<GaussianRational>> {
        roots_over(&self.f.exact, x)
    }

    /// The germ at the critical point `index`, with an escape radius of at least `escape_radius`.
    pub fn germ(&self, index: usize, escape_radius: f64, progress: &Progress) -> Result<Germ> {
        self.local_structure(index, progress)?.germ(escape_radius).ok_or_else(|| {
            Error::Uncertified(format!(
                "the sheets over x = {} part only within less than 1e-308 of it",
                self.critical_points()[index].x
            ))
        })
    }

    /// Works out the germs at those critical points side by side, where that is worth threads. A
    /// germ that cannot be certified is left for [`germ`](Self::germ) to report.
    pub fn prepare_germs(&self, indices: &[usize], progress: &Progress) -> Result<()> {
        // Only a multiple zero of the discriminant takes a loop round it.
        let is_costly = |index: &usize| self.locus.factor(*index).order >= self.sheets().max(4);
        let costly = Vec::from_iter(indices.iter().copied().filter(is_costly));
        let cost = self.sheets().pow(2) * (self.f.exact.x_degree() + self.sheets());
        let prepare = |&index: &usize| match self.local_structure(index, progress) {
            Err(Error::Cancelled) => Err(Error::Cancelled),
            _ => Ok(()),
        };
        parallel::map(&costly, cost, "Closing in on critical points", progress, prepare).map(drop)
    }

    /// The monodromy, components and genera, by certified continuation.
    pub fn topology(&self, progress: &Progress) -> Result<&Topology> {
        let is_singular = |index| Ok(self.local_structure(index, progress)?.is_singular());
        cached(&self.topology, || Topology::new(&self.f, &self.locus, is_singular, progress))
    }

    /// The roots over `x`, each with the index of its component. `x` must not be critical.
    pub fn components_at(
        &self,
        x: &GaussianRational,
        progress: &Progress,
    ) -> Result<Vec<(GaussianRational, usize)>> {
        self.topology(progress)?.components_at(&self.f, &self.locus, x, progress)
    }

    /// Lifts the polygonal path through `origin` + `points` to every sheet, by certified
    /// continuation. A path through a critical point is refused.
    pub fn lift(
        &self,
        origin: &GaussianRational,
        points: &[Complex64],
        closed: bool,
        progress: &Progress,
    ) -> Result<Lift> {
        Lift::new(&self.f, &self.locus, origin, points, closed, progress)
    }

    pub(super) fn locus(&self) -> &CriticalLocus {
        &self.locus
    }

    fn local_structure(&self, index: usize, progress: &Progress) -> Result<&GermData> {
        let fibre = CriticalFibre { f: &self.f, locus: &self.locus, index };
        cached(&self.local_structures[index], || fibre.analyse(progress))
    }
}

/// The cell's value, made now if there is none. A failure is not kept.
fn cached<T>(cell: &OnceLock<T>, make: impl FnOnce() -> Result<T>) -> Result<&T> {
    match cell.get() {
        Some(value) => Ok(value),
        None => make().map(|value| cell.get_or_init(|| value)),
    }
}
