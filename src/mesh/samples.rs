//! Samples the roots over a coarse lattice, to choose the chart's origin and unit in y. Nothing here
//! is certified, and a poor choice costs only precision.

use monodrome_math::curve::approximate_roots;
use monodrome_scene::geometry::{Bounds, LocalPolynomial};
use num_complex::Complex64;

/// Samples along each side of the domain.
const SIDE: usize = 8;

/// A view is deep once no sheet varies by more than this share of the sheets' distance from 0.
const DEEP_VIEW: f64 = 1.0 / 64.0;

/// The roots nearest to 0 over a lattice that covers the domain, border included.
pub struct RootSamples {
    pub fibres: Vec<Vec<Complex64>>,
    /// The modulus that nine tenths of them, by area, stay below.
    pub w_radius: f64,
}

/// Sheets that a deep view is centred on.
pub struct SheetCluster {
    pub center: Complex64,
    /// How far any sheet moves over the domain.
    pub spread: f64,
    pub sheets: usize,
}

impl RootSamples {
    /// Solves `f` over the domain of `bounds`, and keeps `shown` roots of each fibre.
    pub fn new(f: &LocalPolynomial, bounds: &Bounds, shown: usize) -> Self {
        let mut roots = vec![Complex64::ZERO; f.rows.len() - 1];
        let mut coefficients = Vec::new();
        let mut fibres = Vec::with_capacity(SIDE * SIDE);
        let mut moduli = Vec::with_capacity(4 * SIDE * SIDE * shown);
        for index in 0..SIDE * SIDE {
            // Rows alternate in direction, so that each solve starts from a neighbour's roots.
            let (j, along) = (index / SIDE, index % SIDE);
            let i = if j % 2 == 0 { along } else { SIDE - 1 - along };
            let [s, t] = [i, j].map(|step| step as f64 / (SIDE - 1) as f64);
            let u = bounds.point_at(s, t);
            coefficients.clear();
            coefficients.extend(f.coefficients_at(u));
            approximate_roots(&coefficients, &mut roots, index > 0);

            let mut fibre = roots.clone();
            if shown < fibre.len() {
                fibre.sort_by(|a, b| a.l1_norm().total_cmp(&b.l1_norm()));
                fibre.truncate(shown);
            }
            let area: usize =
                [i, j].iter().map(|step| if step % (SIDE - 1) == 0 { 1 } else { 2 }).product();
            let sizes = fibre.iter().map(|w| w.norm()).filter(|size| size.is_finite());
            moduli.extend(sizes.flat_map(|size| std::iter::repeat_n(size, area)));
            fibres.push(fibre);
        }
        let largest = moduli.iter().copied().fold(0.0, f64::max);
        let rank = moduli.len() * 9 / 10;
        let most = (largest > 0.0).then(|| *moduli.select_nth_unstable_by(rank, f64::total_cmp).1);
        let w_radius = [most.unwrap_or(0.0), largest, 1.0].into_iter().find(|size| *size > 0.0);
        Self { fibres, w_radius: w_radius.unwrap_or(1.0) }
    }

    /// In a deep view, the sheets that meet there, or the only sheet. Flat sheets that stay apart
    /// are all shown.
    pub fn deep_cluster(&self) -> Option<SheetCluster> {
        let first = &self.fibres[0];
        let mut widest = (0.0, first[0]);
        for w in self.fibres.iter().flatten() {
            let distance = |root: &Complex64| ((w - root).l1_norm(), *root);
            let nearest = first.iter().map(distance).min_by(|a, b| a.0.total_cmp(&b.0))?;
            if nearest.0.is_nan() || nearest.0 > DEEP_VIEW * self.w_radius {
                return None;
            }
            widest = if nearest.0 > widest.0 { nearest } else { widest };
        }
        // Below a double's precision nothing varies, and the closest sheets are those that meet.
        let spread = widest.0.max(1e-14 * self.w_radius);
        let near = |center: &Complex64| -> Vec<Complex64> {
            let radius = spread * 4.0 * first.len() as f64;
            first.iter().copied().filter(|root| (root - center).l1_norm() <= radius).collect()
        };
        let cluster = first.iter().chain([&widest.1]).map(near).max_by_key(Vec::len)?;
        let center = cluster.iter().sum::<Complex64>() / cluster.len() as f64;
        let is_deep = cluster.iter().all(|root| (root - center).norm() < DEEP_VIEW * self.w_radius);
        let is_worth_centring = cluster.len() > 1 || first.len() == 1;
        (is_deep && is_worth_centring).then_some(SheetCluster {
            center,
            spread,
            sheets: cluster.len(),
        })
    }
}
