//! From text to an exact polynomial. `docs/equations.md` gives the rules and the mathematics.
//!
//! Reading (`read`) turns the text into a tree (`expr`), and decides which names are the variables.
//! Expanding that tree at some values of its parameters (`expand`) is a separate and quick step. No
//! input takes either step more than a fraction of a second, and text with two plausible readings
//! is refused, with both.

mod branches;
mod constant;
mod decimal;
mod expand;
mod expr;
mod functions;
mod greek;
mod migrate;
mod name;
mod notation;
mod number;
mod parsed;
mod print;
mod read;
mod source;
#[cfg(test)]
mod tests;

pub use branches::Branches;
pub use expand::Expansion;
pub use migrate::{Rewritten, from_version_1};
pub use name::{canonical, displayed};
pub use notation::Notation;
pub use number::Number;
pub use parsed::{Equation, Parameter, check_length};
pub use print::written;
pub use read::is_known_word;
