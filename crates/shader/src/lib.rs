//! One IR for every programmable and fixed stage, and the back ends that run it.
//!
//! Write code with a [`Builder`]. The [`ir`] module's documentation is the IR's specification, and [`stage`] is the
//! contract between a shader and the pipeline that hosts it.

mod backend;
mod build;
mod interpreter;
pub mod ir;
mod lower;
mod routine;
pub mod stage;
mod x86;

pub use backend::Backend;
pub use build::{Array, Bool, Builder, Double, Float, Handle, Host, Inliner, Int, Label, Operand, Scalar, Var, Width};
pub use routine::{Routine, Scratch, Vector};
