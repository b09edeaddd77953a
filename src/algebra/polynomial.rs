//! Polynomials in x and y with exact coefficients.

use std::fmt;

use super::Exact;

/// A polynomial in x and y. No row ends in a zero, and the last row is not empty.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Polynomial {
    rows: Vec<Vec<Exact>>,
}

impl Polynomial {
    /// The polynomial in which `rows[k][l]` multiplies yᵏ xˡ.
    pub fn from_rows(mut rows: Vec<Vec<Exact>>) -> Self {
        for row in &mut rows {
            while row.pop_if(|c| c.is_zero()).is_some() {}
        }
        while rows.pop_if(|row| row.is_empty()).is_some() {}
        Self { rows }
    }

    /// `rows()[k][l]` multiplies yᵏ xˡ.
    pub fn rows(&self) -> &[Vec<Exact>] {
        &self.rows
    }

    pub fn is_zero(&self) -> bool {
        self.rows.is_empty()
    }

    pub fn y_degree(&self) -> usize {
        self.rows.len().saturating_sub(1)
    }

    pub fn x_degree(&self) -> usize {
        self.rows.iter().map(Vec::len).max().unwrap_or(0).saturating_sub(1)
    }
}

impl fmt::Display for Polynomial {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:?}", self.rows)
    }
}
