//! One IR for every programmable and fixed stage, and the back ends that run it.
//!
//! Write code with a [`Builder`]. The [`ir`] module's documentation is the IR's specification.

mod build;
pub mod ir;
mod lower;
mod routine;
mod shared;
mod target;

pub use build::{
    Array, Bool, Builder, Change, Double, Float, Handle, Host, Inliner, Int, Label, Operand, Reply, Scalar, Span, Var,
    Width,
};
pub use routine::{Routine, Scratch, Vector};
pub use target::Backend;
