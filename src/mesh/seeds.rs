//! The seed triangulation, from which subdivision starts: a grid over the domain, refined round the
//! critical points. It covers a rectangle exactly, and every triangle is anticlockwise.

use bytemuck::{Pod, Zeroable};
use monodrome_scene::geometry::{Bounds, Region};
use num_complex::Complex64;
use spade::handles::{DirectedEdgeHandle, UndirectedEdgeHandle, VertexHandle};
use spade::{DelaunayTriangulation, HasPosition, Point2, Triangulation};

use super::fans::{Fan, Fans};
use super::precision::MIN_RELATIVE_SPACING;
use super::round_domain::{Rim, RoundDomain};
use crate::{Error, Result};

/// Two entries of the GPU's work list: the corners, anticlockwise, and the sides' places in `edges`.
#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
pub struct Triangle {
    pub a: u32,
    pub b: u32,
    pub c: u32,
    pub ab: u32,
    pub bc: u32,
    pub ca: u32,
}

impl Triangle {
    /// The same triangle, turned. A critical point, if it has one, is then `a`.
    pub fn with_lowest_corner_first(mut self) -> Self {
        while self.a > self.b.min(self.c) {
            let Self { a, b, c, ab, bc, ca } = self;
            self = Self { a: b, b: c, c: a, ab: bc, bc: ca, ca: ab };
        }
        self
    }
}

/// A triangulation whose first vertices are the critical points. No edge joins two of those.
#[derive(Default)]
pub struct SeedTriangulation {
    pub vertices: Vec<Complex64>,
    pub edges: Vec<[u32; 2]>,
    pub triangles: Vec<Triangle>,
    /// For each critical point, the neighbour at which its fan starts.
    pub first_spokes: Vec<u32>,
}

impl SeedTriangulation {
    /// A grid with `cells` along the longer side, fitted round the critical points. A round border is
    /// followed to within `error` of the domain's width.
    pub fn new(bounds: &Bounds, cells: u32, fans: &Fans, error: f64) -> Result<Self> {
        let grid = Grid::new(bounds, cells);
        if fans.placed.is_empty() && bounds.hole.is_none() {
            return Ok(grid.triangulated());
        }
        let mut tree = Quadtree { bounds, points: grid.points().collect(), crowded: Vec::new() };
        let all: Vec<_> = fans.placed.iter().collect();
        for (i, j) in grid.cells() {
            tree.refine(grid.point(i, j), grid.point(i + 1, j + 1), &all);
        }
        let (cell, sagitta) = (bounds.width() / f64::from(cells), error * bounds.width());
        let round = bounds.hole.map(|_| RoundDomain { bounds, fans, cell, sagitta });
        let rim_of =
            |fan: &Fan| Some(round.as_ref().filter(|_| fan.is_on_border)?.nearer_rim(fan.u));
        let mut sites = Vec::from_iter(all.iter().map(|fan| Site::new(fan.u, rim_of(fan), bounds)));
        let others = match &round {
            Some(round) => round.seeds(tree.finish()),
            None => tree.finish().into_iter().map(|u| (u, None)).collect(),
        };
        // A critical point may be a corner of the domain.
        let others = others.into_iter().filter(|(u, _)| all.iter().all(|fan| fan.u != *u));
        sites.extend(others.map(|(u, rim)| Site::new(u, rim, bounds)));
        delaunay(sites, all.len(), bounds)
    }

    /// For each vertex, the length of its longest edge.
    pub fn longest_edges(&self) -> Vec<f64> {
        let mut squares = vec![0.0f64; self.vertices.len()];
        for ends in &self.edges {
            let [a, b] = ends.map(|end| end as usize);
            let square = (self.vertices[a] - self.vertices[b]).norm_sqr();
            squares[a] = squares[a].max(square);
            squares[b] = squares[b].max(square);
        }
        squares.into_iter().map(f64::sqrt).collect()
    }

    /// Whether some edge is too short for floats to hold its ends apart.
    pub fn needs_extended_precision(&self) -> bool {
        self.edges.iter().any(|ends| {
            let [a, b] = ends.map(|end| self.vertices[end as usize]);
            (a - b).l1_norm() < MIN_RELATIVE_SPACING * a.l1_norm()
        })
    }
}

/// The coordinates of the grid's lines.
struct Grid {
    re: Vec<f64>,
    im: Vec<f64>,
}

impl Grid {
    fn new(bounds: &Bounds, cells: u32) -> Self {
        let lines = |low: f64, high: f64| {
            let count = (f64::from(cells) * (high - low) / bounds.width()).round().max(1.0);
            let share = (0..=count as u32).map(|line| f64::from(line) / count);
            share.map(|t| low * (1.0 - t) + high * t).collect()
        };
        Self { re: lines(bounds.low.re, bounds.high.re), im: lines(bounds.low.im, bounds.high.im) }
    }

    fn point(&self, i: usize, j: usize) -> Complex64 {
        Complex64::new(self.re[i], self.im[j])
    }

    fn points(&self) -> impl Iterator<Item = Complex64> {
        self.im.iter().flat_map(|&im| self.re.iter().map(move |&re| Complex64::new(re, im)))
    }

    fn cells(&self) -> impl Iterator<Item = (usize, usize)> {
        (0..self.im.len() - 1).flat_map(|j| (0..self.re.len() - 1).map(move |i| (i, j)))
    }

    /// Each cell cut along its rising diagonal, as in the paper.
    fn triangulated(&self) -> SeedTriangulation {
        let mut seeds =
            SeedTriangulation { vertices: self.points().collect(), ..SeedTriangulation::default() };
        let row = self.re.len() as u32;
        let mut edge = |a: u32, b: u32| {
            seeds.edges.push([a, b]);
            seeds.edges.len() as u32 - 1
        };
        let mut bottoms: Vec<_> = (1..row).map(|i| edge(i - 1, i)).collect();
        let mut left = 0;
        for (i, j) in self.cells() {
            let a = j as u32 * row + i as u32;
            let [b, c, d] = [a + 1, a + row + 1, a + row];
            if i == 0 {
                left = edge(a, d);
            }
            let (right, diagonal, top) = (edge(b, c), edge(a, c), edge(d, c));
            seeds.triangles.push(Triangle { a, b, c, ab: bottoms[i], bc: right, ca: diagonal });
            seeds.triangles.push(Triangle { a, b: c, c: d, ab: diagonal, bc: top, ca: left });
            (bottoms[i], left) = (top, right);
        }
        seeds
    }
}

/// Halves cells until each critical point is far from all others and from the border, for the size
/// of its cell, so that no triangle round it is a sliver.
struct Quadtree<'a> {
    bounds: &'a Bounds,
    points: Vec<Complex64>,
    /// Points too near a critical point to be vertices.
    crowded: Vec<Complex64>,
}

impl Quadtree<'_> {
    /// Halves the cell from `low` to `high` as often as the nearby `fans` need.
    fn refine(&mut self, low: Complex64, high: Complex64, fans: &[&Fan]) {
        let (size, middle) = (high - low, (low + high) / 2.0);
        let side = size.re.max(size.im);
        let is_near = |fan: &&Fan| {
            let from = fan.u - middle;
            from.re.abs() <= 0.5 * size.re + 0.3 * side
                && from.im.abs() <= 0.5 * size.im + 0.3 * side
        };
        let near: Vec<_> = fans.iter().copied().filter(is_near).collect();
        if near.iter().all(|fan| side <= self.max_cell(fan)) {
            let is_crowded =
                |z: &Complex64| near.iter().any(|fan| (fan.u - z).norm_sqr() < 0.09 * side * side);
            self.crowded.extend(corners(low, high).into_iter().filter(is_crowded));
            return;
        }
        let halves = |low: f64, middle: f64, high: f64| {
            let is_long = high - low > 0.5 * side;
            let first = (low, if is_long { middle } else { high });
            std::iter::once(first).chain(is_long.then_some((middle, high)))
        };
        for (bottom, top) in halves(low.im, middle.im, high.im) {
            for (left, right) in halves(low.re, middle.re, high.re) {
                let (low, high) = (Complex64::new(left, bottom), Complex64::new(right, top));
                self.points.extend(corners(low, high));
                self.refine(low, high, &near);
            }
        }
    }

    /// The largest cell that may touch `fan`'s point.
    fn max_cell(&self, fan: &Fan) -> f64 {
        let (from_low, from_high) = (fan.u - self.bounds.low, self.bounds.high - fan.u);
        let borders = match self.bounds.hole {
            Some(_) => [if fan.is_on_border { 0.0 } else { self.bounds.inside(fan.u) }; 4],
            None => [from_low.re, from_low.im, from_high.re, from_high.im],
        };
        borders
            .into_iter()
            .filter(|way| *way > 0.0)
            .fold(0.75 * fan.gap, |max_cell, way| max_cell.min(3.0 * way))
    }

    /// The corners of all cells, once each, less the crowded ones.
    fn finish(mut self) -> Vec<Complex64> {
        let order =
            |a: &Complex64, b: &Complex64| a.re.total_cmp(&b.re).then(a.im.total_cmp(&b.im));
        self.points.sort_unstable_by(order);
        self.points.dedup();
        self.crowded.sort_unstable_by(order);
        let kept = corners(self.bounds.low, self.bounds.high);
        let is_free = |z: &Complex64| self.crowded.binary_search_by(|each| order(each, z)).is_err();
        self.points.retain(|z| is_free(z) || kept.contains(z));
        self.points
    }
}

fn corners(low: Complex64, high: Complex64) -> [Complex64; 4] {
    [low, Complex64::new(high.re, low.im), high, Complex64::new(low.re, high.im)]
}

/// A vertex, with the place that it has for the triangulation.
#[derive(Clone, Copy)]
struct Site {
    u: Complex64,
    position: Point2<f64>,
    /// The rim of a round domain that it lies on.
    rim: Option<Rim>,
}

impl Site {
    /// The corners of a cell lie on one circle, and it takes slow exact arithmetic to find that out.
    /// So the plane is bent a little, in a way that keeps the border and the digits of a small u.
    fn new(u: Complex64, rim: Option<Rim>, Region { low, high, .. }: &Region) -> Self {
        let (from_low, size) = (u - low, high - low);
        let bend = from_low.re * (high.re - u.re) * from_low.im / (size.re * size.re * size.im);
        let position = Point2::new(u.re * (1.0 + 1e-6 * bend), u.im);
        Self { u, position: spade::mitigate_underflow(position), rim }
    }
}

impl HasPosition for Site {
    type Scalar = f64;

    fn position(&self) -> Point2<f64> {
        self.position
    }
}

/// The Delaunay triangulation of `sites`, of which the first `fan_count` are critical points.
fn delaunay(sites: Vec<Site>, fan_count: usize, bounds: &Bounds) -> Result<SeedTriangulation> {
    let failed = |error| Error::Uncertified(format!("the domain cannot be triangulated: {error}"));
    let mut plane: DelaunayTriangulation<Site> =
        DelaunayTriangulation::bulk_load_stable(sites).map_err(failed)?;
    // A triangle with every corner on one rim lies in the hole, or is a sliver that rounding has left.
    let is_outside = |edge: DirectedEdgeHandle<Site, (), (), ()>| {
        let rims = || [edge.from(), edge.to(), edge.next().to()].map(|corner| corner.data().rim);
        edge.is_outer_edge() || edge.from().data().rim.is_some_and(|rim| rims() == [Some(rim); 3])
    };
    let is_inside = |edge: &UndirectedEdgeHandle<Site, (), (), ()>| {
        !is_outside(edge.as_directed()) || !is_outside(edge.as_directed().rev())
    };
    loop {
        let ends = plane.undirected_edges().filter(is_inside).map(|edge| edge.vertices());
        let joins = ends.filter(|ends| ends.iter().all(|end| end.index() < fan_count));
        let joins: Vec<_> = joins.map(|ends| ends.map(|end| end.data().u)).collect();
        if joins.is_empty() {
            break;
        }
        for [a, b] in joins {
            plane.insert(Site::new((a + b) / 2.0, None, bounds)).map_err(failed)?;
        }
    }

    let (mut edges, mut places) = (Vec::new(), vec![0; plane.num_undirected_edges()]);
    for edge in plane.undirected_edges().filter(is_inside) {
        places[edge.index()] = edges.len() as u32;
        edges.push(edge.vertices().map(|end| end.index() as u32));
    }
    let triangle = |sides: [DirectedEdgeHandle<Site, (), (), ()>; 3]| {
        let [a, b, c] = sides.map(|side| side.from().index() as u32);
        let [ab, bc, ca] = sides.map(|side| places[side.as_undirected().index()]);
        Triangle { a, b, c, ab, bc, ca }
    };
    // On the border a fan is open, and starts where the outside ends.
    let first_spoke = |vertex: VertexHandle<Site>| {
        let spokes = vertex.out_edges().filter(|spoke| !is_outside(*spoke));
        let spoke = spokes.max_by_key(|spoke| is_outside(spoke.rev()));
        spoke.map_or(0, |spoke| spoke.to().index() as u32)
    };
    let faces = plane.inner_faces().map(|face| face.adjacent_edges());
    Ok(SeedTriangulation {
        vertices: plane.vertices().map(|vertex| vertex.data().u).collect(),
        edges,
        triangles: faces.filter(|sides| !is_outside(sides[0])).map(triangle).collect(),
        first_spokes: plane.vertices().take(fan_count).map(first_spoke).collect(),
    })
}
