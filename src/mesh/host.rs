//! A copy of a mesh in the CPU's memory, for export.

use num_complex::Complex64;

/// A mesh in the coordinates of its [`Chart`](super::Chart), in an order that is the same on every run.
///
/// Lifted vertex `v * sheets + k` is the k-th point over base vertex `v`. Lifted triangle
/// `t * sheets + k` is the k-th lift of base triangle `t`, anticlockwise in u. A lift that does not
/// exist, such as one that runs into a pole, names one vertex three times. Over a critical point
/// some lifted vertices belong to no triangle.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct HostMesh {
    pub sheets: usize,
    /// u at each base vertex.
    pub sites: Vec<Complex64>,
    /// w at each lifted vertex.
    pub roots: Vec<Complex64>,
    pub triangles: Vec<[u32; 3]>,
    /// Each lifted vertex's irreducible component, from 0. Empty unless the scene selects one.
    pub components: Vec<u8>,
}
