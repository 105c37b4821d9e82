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

use parse::Overloads;

pub use language::{Family, Offer, Profile, Stage, Version};
pub use link::{connect, link};
pub use program::{LinkSettings, Program};
pub use tree::Unit;
pub use types::{Base, Numeric, Type};

/// Compiles one shader, for a context that makes this offer. The error is its log.
pub fn compile(stage: Stage, source: &[u8], offer: impl Into<Offer>) -> Result<Unit, String> {
    let offer = offer.into();
    stack::run(|depth| {
        let text = preprocess::decode(source)?;
        let arena = preprocess::Arena::default();
        let tokens = || preprocess::run(&text, &arena, stage, offer, depth);
        let first = tokens()?;
        let lacks_integers = first.language.has(language::feature::LACKS_INTEGER_OVERLOADS);
        match parse::parse(first, Overloads::Specified, depth) {
            // Only as a second try, because `min(1, 2)` is a valid float in 1.20.
            Err(_) if lacks_integers => parse::parse(tokens()?, Overloads::WithIntegers, depth),
            outcome => outcome,
        }
    })
    .map_err(|error| error.to_string())
}
