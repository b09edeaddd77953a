//! A surface that has been cut into sheets: its triangles, the banks of its cuts, and the sheet of any
//! point.

use std::collections::{BTreeMap, HashMap};
use std::sync::OnceLock;

use num_complex::Complex64;

use super::cutter::{Cutter, twice_area, value_over};
use crate::geometry::{Bounds, edges};

/// The cells along each side of the grid in which triangles are looked up.
const CELLS: usize = 48;

/// Triangles on the curve, each on one sheet. Sheets count from 0, and no two share a point.
#[derive(Debug)]
pub struct CutSurface {
    /// u and w at each point. Some points belong to no triangle.
    pub points: Vec<[Complex64; 2]>,
    /// Each point's sheet.
    pub sheets: Vec<u8>,
    /// Each point's irreducible component, if the mesh had them.
    pub components: Vec<u8>,
    /// Whether each point was put on an edge of the mesh, and so is only near the curve.
    pub is_interpolated: Vec<bool>,
    /// Anticlockwise in u.
    pub triangles: Vec<[u32; 3]>,
    /// In order of their sheets.
    pub banks: Vec<Bank>,
    /// The number of sheets.
    pub sheet_count: usize,
    /// The lower left corner of the domain's rectangle, and the side of a cell.
    grid: (Complex64, f64),
    /// The triangles that may lie over each cell.
    cells: OnceLock<Vec<Vec<u32>>>,
}

/// One side of a cut on one sheet.
#[derive(Clone, Debug, PartialEq)]
pub struct Bank {
    /// The sheet that it bounds, which lies to its left.
    pub sheet: u8,
    /// The sheet that a path comes to when it crosses here.
    pub glued_to: u8,
    /// Its points in order.
    pub points: Vec<u32>,
}

impl CutSurface {
    /// Parts the triangles of `cutter` wherever their `labels` differ.
    pub(super) fn new(cutter: Cutter, labels: &[u8], sheet_count: usize, bounds: &Bounds) -> Self {
        let Cutter { mut points, mut components, triangles: glued, original_points } = cutter;
        let mut is_interpolated = Vec::from_iter((0..points.len()).map(|k| k >= original_points));
        let (mut sheets, mut is_shared) = (vec![None; points.len()], vec![false; points.len()]);
        let (mut triangles, mut copies) = (glued.clone(), HashMap::new());
        for (triangle, &label) in triangles.iter_mut().zip(labels) {
            for corner in triangle {
                let old = *corner as usize;
                if *sheets[old].get_or_insert(label) != label {
                    is_shared[old] = true;
                    *corner = *copies.entry((old, label)).or_insert_with(|| {
                        points.push(points[old]);
                        components.extend(components.get(old).copied());
                        is_interpolated.push(is_interpolated[old]);
                        sheets.push(Some(label));
                        points.len() as u32 - 1
                    });
                }
            }
        }
        // Each directed edge between two shared points, with its sheet and its own points.
        let mut sides = BTreeMap::new();
        for ((old, new), &label) in glued.into_iter().zip(&triangles).zip(labels) {
            let both = edges(old).into_iter().zip(edges(*new));
            let shared = both.filter(|(old, _)| old.iter().all(|end| is_shared[*end as usize]));
            sides.extend(shared.map(|(old, new)| (old, (label, new))));
        }
        let bank_edges = sides.iter().filter_map(|(&[a, b], &(sheet, [from, to]))| {
            let glued_to = sides.get(&[b, a])?.0;
            (glued_to != sheet).then_some(((sheet, glued_to, from), to))
        });
        Self {
            banks: banks(bank_edges.collect(), &points),
            points,
            sheets: sheets.into_iter().map(Option::unwrap_or_default).collect(),
            components,
            is_interpolated,
            triangles,
            sheet_count,
            grid: (bounds.low, bounds.width() / CELLS as f64),
            cells: OnceLock::new(),
        }
    }

    /// The area in u of each sheet.
    pub fn areas(&self) -> Vec<f64> {
        let mut areas = vec![0.0; self.sheet_count];
        for triangle in &self.triangles {
            let corners = triangle.map(|corner| self.points[corner as usize][0]);
            areas[usize::from(self.sheets[triangle[0] as usize])] += twice_area(corners) / 2.0;
        }
        areas
    }

    /// The sheets over `u`, each with the mesh's w there.
    pub fn over(&self, u: Complex64) -> impl Iterator<Item = (u8, Complex64)> {
        let [column, row] = self.cell(u);
        self.cells()[row * CELLS + column].iter().filter_map(move |&index| {
            let triangle = self.triangles[index as usize];
            let w = value_over(triangle.map(|corner| self.points[corner as usize]), u)?;
            Some((self.sheets[triangle[0] as usize], w))
        })
    }

    /// The sheet of the point (`u`, `w`) of the curve, if the mesh reaches over `u`. A point on a cut
    /// goes with the upper bank.
    pub fn sheet_at(&self, u: Complex64, w: Complex64) -> Option<u8> {
        let lifts = self.over(u + self.grid.1 * Complex64::new(3.7e-10, 1e-9));
        lifts
            .min_by(|a, b| (a.1 - w).norm_sqr().total_cmp(&(b.1 - w).norm_sqr()))
            .map(|lift| lift.0)
    }

    /// The column and the row of the cell that is nearest to `u`.
    fn cell(&self, u: Complex64) -> [usize; 2] {
        let place = (u - self.grid.0) / self.grid.1;
        [place.re, place.im].map(|part| (part as usize).min(CELLS - 1))
    }

    fn cells(&self) -> &[Vec<u32>] {
        self.cells.get_or_init(|| {
            let mut cells = vec![Vec::new(); CELLS * CELLS];
            for (index, triangle) in (0..).zip(&self.triangles) {
                let [a, b, c] = triangle.map(|corner| self.cell(self.points[corner as usize][0]));
                let range = |k: usize| a[k].min(b[k]).min(c[k])..=a[k].max(b[k]).max(c[k]);
                range(1)
                    .for_each(|row| range(0).for_each(|it| cells[row * CELLS + it].push(index)));
            }
            cells
        })
    }
}

/// Joins edges into banks. `next` leads from a sheet, the sheet that it is glued to and a point, to
/// the following point. A bank ends where it turns back, as it does round the tip of a cut.
fn banks(mut next: BTreeMap<(u8, u8, u32), u32>, points: &[[Complex64; 2]]) -> Vec<Bank> {
    let u = |point: u32| points[point as usize][0];
    let goes_on = |[a, b, c]: [u32; 3]| ((u(b) - u(a)).conj() * (u(c) - u(b))).re >= 0.0;
    let mut before = HashMap::new();
    before.extend(next.iter().map(|(&(sheet, glued_to, from), &to)| ((sheet, glued_to, to), from)));
    let is_start =
        |key: &(u8, u8, u32)| before.get(key).is_none_or(|&a| !goes_on([a, key.2, next[key]]));
    let (starts, others): (Vec<_>, Vec<_>) = next.keys().copied().partition(is_start);
    let mut banks = Vec::new();
    // What is left after the banks that have a start is closed loops.
    for (sheet, glued_to, start) in starts.into_iter().chain(others) {
        let mut points = vec![start];
        while let Some(&last) = points.last()
            && let Some(&to) = next.get(&(sheet, glued_to, last))
            && points.iter().nth_back(1).is_none_or(|&a| goes_on([a, last, to]))
        {
            next.remove(&(sheet, glued_to, last));
            points.push(to);
        }
        banks.extend((points.len() > 1).then_some(Bank { sheet, glued_to, points }));
    }
    banks.sort_by_key(|bank| (bank.sheet, bank.glued_to));
    banks
}
