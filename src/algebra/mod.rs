//! Exact arithmetic: Gaussian rationals, and polynomials over them.

mod exact;
mod polynomial;

pub use exact::{Exact, ten_to};
pub use polynomial::Polynomial;
