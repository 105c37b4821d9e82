//! Source text to linked IR and reflection.
//!
//! [`compile`] preprocesses, parses and checks one shader in a single pass, and gives a typed tree. [`link`] merges the
//! trees of each stage, lays out uniforms and interfaces, and emits one IR function for each stage with every call
//! inlined. Both stop at the first error.

#![forbid(unsafe_code)]

pub mod assembly;
mod builtin;
mod decoration;
mod emit;
mod error;
mod eval;
pub mod fog;
mod language;
pub mod limits;
mod link;
mod packing;
mod parse;
mod preprocess;
pub mod program;
mod stack;
pub mod state_var;
mod tree;
mod types;

pub use language::{Family, Offer, Profile, Stage, Version};
pub use link::{check_connection, connect, link};
use parse::Overloads;
pub use preprocess::{Includes, full_path};
pub use program::{LinkSettings, Program};
pub use tree::Unit;
pub use types::{Base, Numeric, Type};

/// Compiles one shader, for a context that makes this offer. The error is its log.
pub fn compile(stage: Stage, source: &[u8], offer: impl Into<Offer>) -> Result<Unit, String> {
    compile_including(stage, source, offer.into(), &Includes::default())
}

/// The same, with strings for `#include`.
pub fn compile_including(stage: Stage, source: &[u8], offer: Offer, includes: &Includes) -> Result<Unit, String> {
    stack::run(|depth| {
        let text = preprocess::decode(source)?;
        let arena = preprocess::Arena::default();
        let tokens = || preprocess::run(&text, &arena, stage, offer, includes, depth);
        let first = tokens()?;
        let lacks_integers = first.language.has(language::feature::LACKS_INTEGER_OVERLOADS);
        match parse::parse(first, Overloads::Specified, depth) {
            // Only as a second try, because `min(1, 2)` is a valid float in 1.20.
            Err(_) if lacks_integers => parse::parse(tokens()?, Overloads::WithIntegers, depth),
            outcome => outcome,
        }
    })
    .map(|unit| Unit { warnings: includes.name_sources(unit.warnings), ..unit })
    .map_err(|error| includes.name_sources(error.to_string()))
}

/// Compiles text that was made from SPIR-V. It is GLSL 4.60, with what it takes to say all that a module can:
///
/// - `7u: { … }` is a block that `goto 7u;` leaves, from any depth.
/// - A member of a structure or a block may have any `offset`, a `matrix_stride`, `row_major`, and an `array_stride` for
///   each dimension from the outermost.
/// - A constant subscript may be out of range, an image's qualifiers may be dropped, and an input may have fewer
///   components than the output that feeds it.
/// - Only its own layout says what is captured, and a program reports none of its names.
pub fn compile_translated(stage: Stage, text: &str) -> Result<Unit, String> {
    compile(stage, text.as_bytes(), Offer { is_translated: true, ..Offer::from(Profile::Core) })
}
