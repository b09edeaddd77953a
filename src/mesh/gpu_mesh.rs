//! The finished mesh in the GPU's memory, and its copy to the host.

use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};

use monodrome_base::diagnostic::Diagnostic;
use monodrome_math::curve::{Curve, sheet_of};
use monodrome_scene::geometry::{Bounds, Chart, Framing, HostMesh, LocalPolynomial};
use monodrome_scene::sheets::CutSurface;
use num_complex::Complex64;

use super::plan::BaseVertex;
use super::shape::PolynomialShape;
use super::shifted::power_of_two;
use crate::Result;
use crate::gpu::prelude::*;
use crate::gpu::{Buffer, Span};
use crate::scene::Domain;
use crate::shaders::mesh::stride;

/// An element of the vertex buffer: u, then w.
type Point = [[f32; 2]; 2];
const _: () = assert!(size_of::<Point>() == stride::POINTS);
const _: () = assert!(size_of::<[u32; 3]>() == stride::INDICES);

/// The buffers that draws of a mesh read.
#[derive(Clone)]
pub struct Geometry {
    pub points: Buffer,
    pub indices: Buffer,
    pub draw: Buffer,
    /// Each point's component and sheet, as `lifts.glsl` reads them, if either is known.
    pub labels: Option<Buffer>,
}

/// A Riemann surface as triangles in the GPU's memory, ready to draw or to export.
pub struct Mesh {
    /// Unlike its buffers, which later meshes reuse, no other mesh has it.
    pub id: u64,
    pub curve: Arc<Curve>,
    /// The scene's, or the one that fits the critical points.
    pub domain: Domain,
    pub chart: Chart,
    pub bounds: Bounds,
    pub polynomial: LocalPolynomial,
    pub shape: PolynomialShape,
    /// The vertex buffer: (u, w) as four floats, in the order that `HostMesh` describes.
    pub points: Buffer,
    /// The index buffer, in the order that `HostMesh` describes.
    pub indices: Buffer,
    /// The arguments of the indirect draws of it all: the shaders' `DrawCommands`.
    pub draw: Buffer,
    /// Each point's irreducible component as a `u32`, if the scene selects one.
    pub components: Option<Buffer>,
    /// Its sheets, if the scene has it cut into them.
    pub(super) cut: Option<CutMesh>,
    /// Lifted triangles, less those that are missing.
    pub triangles: usize,
    /// Lifted vertices. Over a critical point there is one for each finite cycle of sheets.
    pub vertices: usize,
    /// The base triangles that could not be certified, plus the critical points that could not be
    /// told apart or closed. At 0 the surface is whole.
    pub unresolved: u32,
    /// The u of each place over which it is not whole.
    pub unresolved_places: Vec<Complex64>,
    /// Where the mesh falls short, why, and what would help.
    pub warnings: Vec<Diagnostic>,
    /// What the GPU did to build it.
    pub passes: Vec<Span>,
    /// What the CPU did.
    pub steps: Vec<Span>,
    pub(super) base_vertices: usize,
    pub(super) base_triangles: usize,
    /// The points and the triangles in the buffers, used or not.
    pub(super) point_count: usize,
    pub(super) triangle_count: usize,
    /// The base vertices that only certify edges.
    pub(super) waypoints: usize,
    /// The buffers of base vertices and of extended roots, if the mesh is in extended precision.
    pub(super) extended: Option<[Buffer; 2]>,
}

impl Mesh {
    /// A value for [`Self::id`] that has not been given out yet.
    pub(super) fn new_id() -> u64 {
        static NEXT: AtomicU64 = AtomicU64::new(0);
        NEXT.fetch_add(1, Ordering::Relaxed)
    }

    /// Its sheets, if the scene has it cut into them.
    pub fn cut_surface(&self) -> Option<&Arc<CutSurface>> {
        self.cut.as_ref().map(|cut| &cut.surface)
    }

    /// The sheet, from 0, of the root `w` among the `fibre` over `u`: by the cuts where the mesh has them,
    /// and elsewhere by Re y.
    pub fn sheet_at(&self, u: Complex64, w: Complex64, fibre: &[Complex64]) -> u8 {
        let by_cuts = self.cut_surface().and_then(|surface| surface.sheet_at(u, w));
        by_cuts.unwrap_or_else(|| sheet_of(w, fibre) as u8 - 1)
    }

    /// What to draw: the sheets if it has been cut into them, and otherwise the mesher's own buffers.
    pub fn geometry(&self) -> Geometry {
        let own = || Geometry {
            points: self.points.clone(),
            indices: self.indices.clone(),
            draw: self.draw.clone(),
            labels: self.components.clone(),
        };
        self.cut.as_ref().map_or_else(own, |cut| cut.geometry.clone())
    }

    /// Whether single sheets of it can be shown.
    pub fn has_sheets(&self) -> bool {
        self.cut.is_some() || self.is_aligned()
    }

    /// Whether all sheets lie over one triangulation, so that a shader can put them in order.
    pub fn is_aligned(&self) -> bool {
        self.triangle_count == self.base_triangles * self.shape.sheets()
    }

    /// Whether any vertex needed more than single precision, which makes a build slow.
    pub fn is_extended(&self) -> bool {
        self.extended.is_some()
    }

    pub(super) fn has_more_holes_than(&self, other: &Self) -> bool {
        self.unresolved > 0 && other.unresolved == 0
            || self.unresolved_places.len() > other.unresolved_places.len()
    }

    /// How many whole fibres have as many roots as the triangles have corners.
    pub(super) fn solved_fibres(&self) -> usize {
        self.point_count / self.shape.sheets() - self.waypoints
    }

    /// What is needed to frame other meshes as this one is framed.
    pub fn framing(&self) -> Framing {
        Framing { chart: self.chart.clone(), bounds: self.bounds.clone() }
    }

    /// Copies the mesh from the GPU, in an order that is the same on every run, and waits for it.
    pub(crate) fn download(&self) -> Result<HostMesh> {
        Ok(self.download_unsorted()?.sorted())
    }

    /// In the order of the GPU's buffers, which its atomics decide.
    pub(crate) fn download_unsorted(&self) -> Result<HostMesh> {
        let sheets = self.shape.sheets();
        let points: Vec<Point> = self.points.download(self.point_count)?;
        // A vertex whose roots could not be found belongs to no triangle, and may hold anything.
        let number = |z: &[f32]| {
            Some(Complex64::new(z[0].into(), z[1].into()))
                .filter(|z| z.is_finite())
                .unwrap_or_default()
        };
        let mut points: Vec<_> = points.iter().map(|[u, w]| [number(u), number(w)]).collect();
        if let Some([base_vertices, roots]) = &self.extended {
            let base_vertices: Vec<BaseVertex> = base_vertices.download(self.base_vertices)?;
            let roots: Vec<[f32; 4]> = roots.download(self.base_vertices * sheets)?;
            for (index, ([u, w], low)) in points.iter_mut().zip(&roots).enumerate() {
                let [_, extra] = base_vertices[index / sheets];
                *u += number(&extra);
                *w = (*w + number(low)) * power_of_two(extra[3].min(0.0) as i64);
            }
        }
        let components =
            self.components.as_ref().map(|buffer| buffer.download::<u32>(points.len()));
        let components =
            components.transpose()?.into_iter().flatten().map(|each| each as u8).collect();
        let triangles = self.indices.download(self.triangle_count)?;
        Ok(HostMesh { sheets, fibres: self.base_vertices, points, triangles, components })
    }
}

impl std::fmt::Debug for Mesh {
    fn fmt(&self, out: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        out.debug_struct("Mesh")
            .field("domain", &self.domain)
            .field("triangles", &self.triangles)
            .field("unresolved", &self.unresolved)
            .finish_non_exhaustive()
    }
}

/// The sheets of one mesh.
pub struct CutMesh {
    pub surface: Arc<CutSurface>,
    pub geometry: Geometry,
}
