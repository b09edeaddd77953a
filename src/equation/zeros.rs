//! The curve on which an element of a [`Tower`] vanishes.

use super::tower::{Fraction, Tower};
use crate::Result;
use crate::algebra::Polynomial;

/// The polynomial of the points where some branch of `element` is zero.
pub fn of(tower: &Tower, element: Fraction) -> Result<Polynomial> {
    Ok(tower.eliminate(element.above)?.to_polynomial())
}
