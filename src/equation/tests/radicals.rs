//! Quotients and roots give the polynomial of their own surface, and nothing more.

use super::{assert_meanings, expand};

#[test]
fn quotients_lose_their_denominators_and_common_factors() {
    assert_meanings(
        "",
        &[
            ("w = (z^2 + 1)/(z^2 - 1)", "(x^2 - 1)y - x^2 - 1"),
            ("1/x + 1/y = 1", "x + y - x*y"),
            ("z = w + 1/w + 1/w^2", "x*y^2 - y^3 - y - 1"),
            ("(y^2 - x^2)/(y - x) = 1", "x + y - 1"),
            ("w = 1/(1 + 1/(1 + 1/z))", "(2x + 1)y - x - 1"),
            ("w = (z^2 - 1)/(z - 1)", "y - x - 1"),
        ],
    );
}

#[test]
fn independent_roots_multiply_the_sheets() {
    assert_meanings(
        "",
        &[
            ("z^1.5", "y^2 - x^3"),
            ("z^(-3/4)", "x^3*y^4 - 1"),
            ("z^(1/31)", "y^31 - x"),
            ("sqrt((z - 1)/(z + 1))", "(x + 1)y^2 - x + 1"),
            ("z + sqrt(z^2 - 1)", "y^2 - 2x*y + 1"),
            ("1/(1 + sqrt(z))", "(1 - y)^2 - x*y^2"),
            ("sqrt(z + sqrt(z + sqrt(z)))", "((y^2 - x)^2 - x)^2 - x"),
            ("sqrt(z) + cbrt(z)", "(y^3 + 3x*y - x)^2 - x(3y^2 + x)^2"),
            ("sqrt(z - 1) sqrt(z + 1)", "y^2 - x^2 + 1"),
            ("sqrt(1 + sqrt(z)) + sqrt(1 - sqrt(z))", "y^4 - 4y^2 + 4x"),
        ],
    );
}

#[test]
fn dependent_roots_add_no_component() {
    assert_meanings(
        "",
        &[
            ("sqrt(z^2)", "y - x"),
            ("sqrt(z) + sqrt(z)", "y^2 - 4x"),
            ("sqrt(z) + sqrt(4z)", "y^2 - 9x"),
            ("sqrt(z) + sqrt(-z)", "y^2 + 2i*x"),
            ("sqrt(z) + 1/sqrt(z)", "x*y^2 - (x + 1)^2"),
            ("sqrt(z) + sqrt(1/z)", "x*y^2 - (x + 1)^2"),
            ("sqrt(z) * z^(1/3)", "y^6 - x^5"),
            ("z^(1/6) z^(1/3) z^(1/2)", "y - x"),
            ("z^(1/4) + sqrt(z)", "(y^2 + x)^2 - x(2y + 1)^2"),
            ("(z^2)^(1/4)", "y^2 - x"),
            ("cbrt(8(z + 1)^3/z^6)", "x^2*y - 2x - 2"),
            ("sqrt(z^2 - 1) + sqrt(z - 1) sqrt(z + 1)", "y^2 - 4x^2 + 4"),
            ("sqrt(1 - z) sqrt(2 - z) + sqrt(z^2 - 3z + 2)", "y^2 - 4(1 - x)(2 - x)"),
            ("sqrt(1 + sqrt(z)) sqrt(1 - sqrt(z)) + sqrt(1 - z)", "y^2 - 4 + 4x"),
            ("sqrt(z + 1 + 2 sqrt(z))", "(y - 1)^2 - x"),
            ("sqrt(2z + 2sqrt(z^2 - 1)) - sqrt(z + 1)", "y^2 - x + 1"),
            ("cbrt(z + sqrt(z^2 - 1)) + cbrt(z - sqrt(z^2 - 1))", "y^3 - 3y - 2x"),
            ("cbrt((1 + sqrt(z))^3)", "(y - 1)^2 - x"),
            ("sqrt((1 + cbrt(z))^2)", "(y - 1)^3 - x"),
        ],
    );
}

#[test]
fn roots_of_both_variables_are_eliminated() {
    assert_meanings(
        "",
        &[
            ("sqrt(x) + sqrt(y) = 1", "(x - y)^2 - 2(x + y) + 1"),
            ("x^(2/3) + y^(2/3) = 1", "(x^2 + y^2 - 1)^3 + 27x^2*y^2"),
            ("sqrt((x - 1)^2 + y^2) + sqrt((x + 1)^2 + y^2) = 4", "3x^2 + 4y^2 - 12"),
            ("sqrt(x/y) = 2", "x - 4y"),
            ("(sqrt(x) - y)/(sqrt(x) + y) = 0", "y^2 - x"),
            ("sqrt(y) = x", "y - x^2"),
        ],
    );
}

#[test]
fn a_choice_of_branch_or_a_rounding_is_noted_and_nothing_else() {
    let notes = |text| expand(text, "").unwrap().1.join("; ");
    assert_eq!(notes("w = sqrt(z) + z^(3/2) + sqrt(z + 1)"), "");
    assert!(notes("w = sqrt(z^2)").contains("principal values"));
    let (polynomial, notes) = expand("w = sqrt(z) + sqrt(2z)", "").unwrap();
    assert!(notes[0].contains("rounded"));
    assert_eq!(polynomial.y_degree(), 2);
    let coefficient = polynomial.rows()[0][1].to_complex() / polynomial.rows()[2][0].to_complex();
    assert!((coefficient + 3.0 + 8f64.sqrt()).norm() < 1e-12);
}
