//! The gallery's curves: the paper's three, algebraic functions, families with handles, and the
//! classical plane curves.

use super::entry::{DEFAULTS, Entry, RealCurve};
use crate::scene::{Height, Shape};

/// Every curve of the gallery, in the order in which it is shown.
pub const ENTRIES: &[Entry] = &[
    Entry {
        name: "sqrt",
        title: "Square root",
        equation: "y^2 = x",
        sentence: "Two sheets wind round one branch point: go once round 0 and you arrive on the \
                   other sheet.",
        real_curve: RealCurve::Drawn,
        shape: Shape::Disc,
        ..DEFAULTS
    },
    Entry {
        name: "folium",
        title: "Folium of Descartes",
        equation: "x^3 + y^3 = 3x y",
        sentence: "The real leaf is a hole that you can look through, and two more leaves hide in \
                   the slices at ±60°.",
        span: 5.0,
        real_curve: RealCurve::Drawn,
        angles: Some([-15.0, 18.0]),
        ..DEFAULTS
    },
    Entry {
        name: "circle",
        title: "Unit circle",
        equation: "x^2 + y^2 = 1",
        sentence: "The real circle is the waist of a tube that joins two planes between the \
                   branch points ±1.",
        real_curve: RealCurve::Drawn,
        shape: Shape::Disc,
        ..DEFAULTS
    },
    Entry {
        name: "cube-root",
        title: "Cube root",
        equation: "w = z^(1/3)",
        sentence: "Three sheets form one spiral ramp, which closes after three turns round 0.",
        angles: Some([-70.0, 12.0]),
        shape: Shape::Disc,
        ..DEFAULTS
    },
    Entry {
        name: "nth-root",
        title: "The n-th root",
        equation: "w^n = z",
        sentence: "Raise n, and the ramp looks more and more like the endless staircase of the \
                   logarithm.",
        parameters: &[("n", 5.0)],
        height: Height::Im,
        angles: Some([-110.0, 6.0]),
        shape: Shape::Disc,
        span: 2.0,
        ..DEFAULTS
    },
    Entry {
        name: "two-roots",
        title: "A sum of two square roots",
        equation: "w = sqrt(z - 1) + sqrt(z + 1)",
        sentence: "Two choices of sign make four sheets, which the points 1 and −1 pair off in \
                   different ways.",
        span: 5.0,
        shape: Shape::Disc,
        ..DEFAULTS
    },
    Entry {
        name: "nested-root",
        title: "A nested square root",
        equation: "w = sqrt(1 + sqrt(z))",
        sentence: "Over 1 only the two sheets with √z = −1 meet, while the other two pass by \
                   undisturbed.",
        angles: Some([-60.0, 12.0]),
        shape: Shape::Disc,
        ..DEFAULTS
    },
    Entry {
        name: "pole",
        title: "Reciprocal square root",
        equation: "x y^2 = 1",
        sentence: "Both sheets run to infinity over 0, which is a pole and a branch point at \
                   once.",
        angles: Some([-35.0, 15.0]),
        limit: 1.1,
        shape: Shape::Disc,
        ..DEFAULTS
    },
    Entry {
        name: "rational",
        title: "A rational function",
        equation: "w = (z^2 - 1)/(z^3 + i)",
        sentence: "One sheet, three poles and two zeros: the colours turn one way round a zero, \
                   the other round a pole.",
        height: Height::Abs,
        angles: Some([-35.0, 35.0]),
        limit: 2.0,
        shape: Shape::Disc,
        ..DEFAULTS
    },
    Entry {
        name: "joukowski",
        title: "Inverse Joukowski map",
        equation: "z = w + 1/w",
        sentence: "One sheet holds the outside of the unit circle and the other its inside; they \
                   join along [−2, 2].",
        span: 7.0,
        height: Height::LogAbs,
        shape: Shape::Disc,
        ..DEFAULTS
    },
    Entry {
        name: "cardano",
        title: "Cardano's cubic",
        equation: "y^3 - 3y = 2x",
        sentence: "Between −1 and 1 all three roots are real, and at each end a different pair \
                   collides.",
        span: 5.0,
        real_curve: RealCurve::Drawn,
        angles: Some([-15.0, 12.0]),
        ..DEFAULTS
    },
    Entry {
        name: "bring",
        title: "Bring radical",
        equation: "y^5 - y = x",
        sentence: "Four simple branch points generate all 120 permutations, so no formula in \
                   radicals solves this quintic.",
        span: 2.4,
        angles: Some([-20.0, 10.0]),
        shape: Shape::Disc,
        ..DEFAULTS
    },
    Entry {
        name: "cusp",
        title: "Semicubical parabola",
        equation: "y^2 = x^3",
        sentence: "The cusp is a branch point where the sheets touch flatly, and a circle round \
                   it lifts to a trefoil knot.",
        span: 2.0,
        real_curve: RealCurve::Drawn,
        angles: Some([20.0, 15.0]),
        shape: Shape::Disc,
        ..DEFAULTS
    },
    Entry {
        name: "node",
        title: "Nodal cubic",
        equation: "y^2 = x^2 (x + 1)",
        sentence: "Over 0 the sheets touch but do not swap: a loop round the node permutes \
                   nothing.",
        span: 2.6,
        real_curve: RealCurve::Drawn,
        angles: Some([-10.0, 15.0]),
        ..DEFAULTS
    },
    Entry {
        name: "elliptic",
        title: "Weierstrass family",
        equation: "y^2 = x^3 + a x + b",
        sentence: "A torus. Drag a or b until two branch points collide, and its handle pinches \
                   to a node.",
        parameters: &[("a", -1.0), ("b", 0.0)],
        span: 3.0,
        real_curve: RealCurve::Drawn,
        angles: Some([-12.0, 15.0]),
        ..DEFAULTS
    },
    Entry {
        name: "legendre",
        title: "Legendre family",
        equation: "y^2 = x (x - 1) (x - λ)",
        sentence: "λ is itself a branch point: lead it round 0 or 1, and the torus comes back \
                   with a twist.",
        parameters: &[("lambda", -0.75)],
        span: 3.0,
        real_curve: RealCurve::Drawn,
        angles: Some([15.0, 18.0]),
        ..DEFAULTS
    },
    Entry {
        name: "jacobi",
        title: "Jacobi quartic",
        equation: "y^2 = (1 - x^2) (1 - k^2 x^2)",
        sentence: "The torus of the elliptic function sn, with all four branch points in view, at \
                   ±1 and ±1/k.",
        parameters: &[("k", 0.6)],
        real_curve: RealCurve::Drawn,
        angles: Some([-15.0, 20.0]),
        limit: 1.6,
        ..DEFAULTS
    },
    Entry {
        name: "hesse",
        title: "Hesse pencil",
        equation: "x^3 + y^3 + 1 = 3a x y",
        sentence: "A torus in three sheets, which falls apart into three planes at a = 1.",
        parameters: &[("a", 2.0)],
        span: 7.0,
        real_curve: RealCurve::Drawn,
        angles: Some([-15.0, 15.0]),
        ..DEFAULTS
    },
    Entry {
        name: "edwards",
        title: "Edwards curve",
        equation: "x^2 + y^2 = 1 + d x^2 y^2",
        sentence: "Cut open along the real curve. Two of the torus's four branch points are \
                   poles, which leave as d goes to 0.",
        parameters: &[("d", -4.0)],
        span: 3.2,
        real_curve: RealCurve::CutOpen,
        angles: Some([-15.0, 15.0]),
        limit: 3.0,
        ..DEFAULTS
    },
    Entry {
        name: "bolza",
        title: "Bolza surface",
        equation: "y^2 = x^5 - x",
        sentence: "The most symmetric surface of genus 2: with infinity, its branch points are an \
                   octahedron's corners.",
        span: 2.8,
        shape: Shape::Disc,
        ..DEFAULTS
    },
    Entry {
        name: "hyperelliptic",
        title: "Hyperelliptic family",
        equation: "y^2 = x^n - a",
        sentence: "Two sheets joined at the corners of a regular polygon; every second step of n \
                   adds a handle.",
        parameters: &[("a", 1.0), ("n", 6.0)],
        span: 2.3,
        shape: Shape::Disc,
        angles: Some([-35.0, 50.0]),
        ..DEFAULTS
    },
    Entry {
        name: "picard",
        title: "Picard curve",
        equation: "y^3 = x^4 - 1",
        sentence: "All three sheets meet at each of four branch points, and again at infinity: \
                   genus 3.",
        span: 3.2,
        shape: Shape::Disc,
        ..DEFAULTS
    },
    Entry {
        name: "klein",
        title: "Klein quartic",
        equation: "x^3 y + y^3 + x = 0",
        sentence: "Genus 3, with 168 symmetries; the ring of seven branch points shows one of \
                   order seven.",
        span: 3.4,
        shape: Shape::Disc,
        ..DEFAULTS
    },
    Entry {
        name: "trott",
        title: "Trott curve",
        equation: "144(x^4 + y^4) - 225(x^2 + y^2) + 350x^2 y^2 + 81 = 0",
        sentence: "Four real ovals, the most that genus 3 allows, and all 28 bitangents are real.",
        span: 2.4,
        real_curve: RealCurve::Drawn,
        angles: Some([-8.0, 8.0]),
        ..DEFAULTS
    },
    Entry {
        name: "fermat",
        title: "Fermat curve",
        equation: "x^n + y^n = 1",
        sentence: "All n sheets meet over each n-th root of unity, which makes the genus (n − \
                   1)(n − 2)/2.",
        parameters: &[("n", 4.0)],
        span: 2.6,
        real_curve: RealCurve::Drawn,
        angles: Some([-12.0, 12.0]),
        shape: Shape::Disc,
        ..DEFAULTS
    },
    Entry {
        name: "lemniscate",
        title: "Lemniscate of Bernoulli",
        equation: "(x^2 + y^2)^2 = 2(x^2 - y^2)",
        sentence: "Cut open along the real figure of eight. With its node and two more at \
                   infinity, the genus is 0.",
        span: 3.4,
        real_curve: RealCurve::CutOpen,
        angles: Some([-20.0, 15.0]),
        ..DEFAULTS
    },
    Entry {
        name: "cassini",
        title: "Cassini ovals",
        equation: "((x - 1)^2 + y^2) ((x + 1)^2 + y^2) = a^4",
        sentence: "Cut open along the real ovals. They merge as a passes 1, yet on both sides the \
                   surface is a torus.",
        parameters: &[("a", 0.95)],
        span: 3.4,
        real_curve: RealCurve::CutOpen,
        angles: Some([-20.0, 15.0]),
        ..DEFAULTS
    },
    Entry {
        name: "cardioid",
        title: "Cardioid",
        equation: "(x^2 + y^2 - x)^2 = x^2 + y^2",
        sentence: "Cut open along the real heart: two of the four sheets meet in its cusp, and \
                   two pass above and below.",
        span: 3.0,
        real_curve: RealCurve::CutOpen,
        angles: Some([-20.0, 15.0]),
        center: 0.8,
        ..DEFAULTS
    },
    Entry {
        name: "limacon",
        title: "Limaçon of Pascal",
        equation: "(x^2 + y^2 - x)^2 = a^2 (x^2 + y^2)",
        sentence: "Cut open along the real curve. As a grows through 1, its inner loop shrinks to \
                   a cusp and then a point.",
        parameters: &[("a", 0.5)],
        span: 2.2,
        real_curve: RealCurve::CutOpen,
        angles: Some([-20.0, 15.0]),
        center: 0.6,
        ..DEFAULTS
    },
    Entry {
        name: "astroid",
        title: "Astroid",
        equation: "x^(2/3) + y^(2/3) = 1",
        sentence: "Cut open along the real star with its four cusps; behind it, over i, the six \
                   sheets have two nodes.",
        span: 2.6,
        real_curve: RealCurve::CutOpen,
        angles: Some([-8.0, 6.0]),
        limit: 0.6,
        ..DEFAULTS
    },
    Entry {
        name: "deltoid",
        title: "Deltoid",
        equation: "(x^2 + y^2)^2 + 18(x^2 + y^2) = 8(x^3 - 3x y^2) + 27",
        sentence: "Cut open along the real curve, whose three cusps use up all the genus that a \
                   quartic could have.",
        span: 5.0,
        real_curve: RealCurve::CutOpen,
        angles: Some([-8.0, 8.0]),
        center: 0.75,
        ..DEFAULTS
    },
    Entry {
        name: "trifolium",
        title: "Trifolium",
        equation: "(x^2 + y^2)^2 = x^3 - 3x y^2",
        sentence: "Cut open along the real petals. One of the three branches through 0 is \
                   upright, so two sheets swap there.",
        span: 2.4,
        real_curve: RealCurve::CutOpen,
        angles: Some([-20.0, 15.0]),
        ..DEFAULTS
    },
    Entry {
        name: "cissoid",
        title: "Cissoid of Diocles",
        equation: "y^2 (2 - x) = x^3",
        sentence: "The sheets swap at the cusp over 0, and again at the pole over 2, which is the \
                   real curve's asymptote.",
        real_curve: RealCurve::Drawn,
        angles: Some([-10.0, 10.0]),
        limit: 1.5,
        center: 1.0,
        ..DEFAULTS
    },
    Entry {
        name: "agnesi",
        title: "Witch of Agnesi",
        equation: "y = 1/(1 + x^2)",
        sentence: "Cut open along the real hill, which stands between poles at ±i: they end its \
                   Taylor series at radius 1.",
        span: 5.0,
        real_curve: RealCurve::CutOpen,
        angles: Some([-20.0, 25.0]),
        limit: 2.5,
        ..DEFAULTS
    },
];
