//! The mesh as plain data, in the CPU's memory.

use num_complex::Complex64;

/// Triangles on the curve, in the coordinates of a [`Chart`](super::Chart). Each is anticlockwise in u.
///
/// The first points are whole fibres: point `v * sheets + k` is the k-th over base vertex `v`. The
/// rest were added to single sheets. If there are none of those, the mesh *is aligned*: triangle
/// `t * sheets + k` is the k-th lift of base triangle `t`.
///
/// A lift that does not exist, such as one that runs into a pole, names one point three times. Some
/// points belong to no triangle.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct HostMesh {
    /// The number of points in a fibre.
    pub sheets: usize,
    /// The number of base vertices.
    pub fibres: usize,
    /// u and w at each point.
    pub points: Vec<[Complex64; 2]>,
    /// The triangles, as indices of points.
    pub triangles: Vec<[u32; 3]>,
    /// Each point's irreducible component, from 0. Empty unless the scene selects one.
    pub components: Vec<u8>,
}

impl HostMesh {
    /// Whether all sheets lie over one triangulation.
    pub fn is_aligned(&self) -> bool {
        self.points.len() == self.fibres * self.sheets
    }

    /// The same mesh in an order that does not depend on the GPU's scheduling: fibres and the other
    /// points by position, and triangles by their points.
    pub fn sorted(self) -> Self {
        let (n, is_aligned) = (self.sheets, self.is_aligned());
        let by_position = |a: &(_, u32), b: &(_, u32)| {
            let parts = |[u, w]: [Complex64; 2]| [u.im, u.re, w.im, w.re];
            let mut orders = parts(a.0).into_iter().zip(parts(b.0)).map(|(a, b)| a.total_cmp(&b));
            orders.find(|order| order.is_ne()).unwrap_or(std::cmp::Ordering::Equal)
        };
        let numbered = || self.points.iter().copied().zip(0..);
        let mut fibres: Vec<_> = numbered().step_by(n).take(self.fibres).collect();
        let mut others: Vec<_> = numbered().skip(self.fibres * n).collect();
        fibres.sort_unstable_by(by_position);
        others.sort_unstable_by(by_position);
        let whole = fibres.into_iter().flat_map(|(_, first)| first..first + n as u32);
        let order: Vec<_> = whole.chain(others.into_iter().map(|(_, old)| old)).collect();

        let mut renumbered = vec![0; order.len()];
        (0..).zip(&order).for_each(|(new, &old)| renumbered[old as usize] = new);
        let mut triangles = self.triangles;
        triangles
            .as_flattened_mut()
            .iter_mut()
            .for_each(|point| *point = renumbered[*point as usize]);
        if is_aligned {
            let mut lifts: Vec<_> = triangles.chunks(n).collect();
            lifts.sort_unstable();
            triangles = lifts.concat();
        } else {
            triangles.sort_unstable();
        }
        let old = || order.iter().map(|&old| old as usize);
        Self {
            points: old().map(|point| self.points[point]).collect(),
            components: old().filter_map(|point| self.components.get(point).copied()).collect(),
            triangles,
            ..self
        }
    }
}

/// The triangles into which `corners` falls if each edge is split at its one of `middles`, where it
/// has one. Edge k starts at corner k. Two split edges are always joined by a new one, so splitting
/// along a line leaves no triangle across it. `length` compares the diagonals of what is left.
pub fn split_triangle(
    mut corners: [u32; 3],
    mut middles: [Option<u32>; 3],
    length: impl Fn(u32, u32) -> f64,
) -> impl Iterator<Item = [u32; 3]> {
    while matches!(middles, [None, Some(_), _] | [_, None, Some(_)]) {
        middles.rotate_left(1);
        corners.rotate_left(1);
    }
    let [a, b, c] = corners;
    let (parts, count) = match middles {
        [Some(p), Some(q), Some(r)] => ([[a, p, r], [p, b, q], [r, q, c], [p, q, r]], 4),
        [Some(p), Some(q), _] if length(a, q) < length(p, c) => {
            ([[p, b, q], [a, p, q], [a, q, c], corners], 3)
        }
        [Some(p), Some(q), _] => ([[p, b, q], [a, p, c], [p, q, c], corners], 3),
        [Some(p), ..] => ([[a, p, c], [p, b, c], corners, corners], 2),
        _ => ([corners; 4], 1),
    };
    parts.into_iter().take(count)
}

/// A triangle's three directed edges. Edge k starts at corner k.
pub fn edges([a, b, c]: [u32; 3]) -> [[u32; 2]; 3] {
    [[a, b], [b, c], [c, a]]
}
