//! What every part speaks in: enums, errors, limits and the conversions of numbers.

#[macro_use]
pub mod error;
pub mod enums;
pub mod limits;
pub mod prelude;
pub mod table;
pub mod values;

/// The digits in a command's name: `size` alone for `glUniform3f` or `glTexImage2D`, and both for a matrix.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Shape {
    pub columns: usize,
    pub size: usize,
}
