//! Source text to linked IR and reflection.
//!
//! [`compile`] preprocesses, parses and checks one shader in a single pass, and gives a typed tree. [`link`] merges the
//! trees of each stage, lays out uniforms and interfaces, and emits one IR function for each stage with every call
//! inlined. Both stop at the first error.

#![forbid(unsafe_code)]

pub mod assembly;
mod builtin;
mod emit;
mod error;
mod eval;
pub mod fog;
mod language;
pub mod limits;
mod link;
mod parse;
mod preprocess;
pub mod program;
mod stack;
pub mod state_var;
mod tree;
mod types;

pub use language::{Profile, Stage};
pub use link::{connect, link};
pub use program::{LinkSettings, Program};
pub use tree::Unit;
pub use types::{Base, Numeric, Type};

/// Compiles one shader. The error is its log.
pub fn compile(stage: Stage, source: &[u8], profile: Profile) -> Result<Unit, String> {
    stack::run(|depth| {
        let text = preprocess::decode(source)?;
        let arena = preprocess::Arena::default();
        parse::parse(preprocess::run(&text, &arena, stage, profile, depth)?, depth)
    })
    .map_err(|error| error.to_string())
}
