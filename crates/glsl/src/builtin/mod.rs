//! Built-in functions and variables. Each is made from its name when a shader mentions it, so there is no table to
//! build.

mod access;
mod bits;
pub mod constants;
mod functions;
mod group;
mod math;
mod pattern;
pub mod state;
mod texture;
pub mod variables;

pub use access::{Access, CounterOp, ImageFunction};
pub use group::GroupFunction;
pub use texture::{Offsets, TextureFunction, TextureKind};
use tilegl_interface::Scope;
pub use variables::Source;

use crate::eval::Evaluator;
use crate::language::Language;
use crate::tree::Signature;
use crate::types::Type;

/// A built-in function that needs more than its arguments' values.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Intrinsic {
    Transform,
    EmitVertex,
    EndPrimitive,
    Barrier,
    MemoryBarrier(Scope),
    Group(GroupFunction),
    Clock,
    IsHelper,
    InterpolateAtCentroid,
    InterpolateAtSample,
    InterpolateAtOffset,
}

#[derive(Clone, Copy, Debug)]
pub enum Implementation {
    Pure(Evaluator),
    /// Pure, but never part of a constant expression.
    Varying(Evaluator),
    Texture(TextureFunction),
    Intrinsic(Intrinsic),
    Access(Access),
}

/// The overloads of `name` that could suit these arguments. `None` if this dialect has no such function.
pub fn overloads(language: &Language, name: &str, arguments: &[&Type]) -> Option<Vec<(Signature, Implementation)>> {
    let Some((groups, implementation)) = functions::describe(language, name) else {
        return texture::overloads(language, name, arguments).or_else(|| access::overloads(language, name, arguments));
    };
    let mut available = groups.iter().filter(|(feature, _)| language.has(*feature)).peekable();
    available.peek()?;
    let patterns = available.flat_map(|(_, patterns)| patterns.split(' '));
    Some(patterns.filter_map(|text| Some((pattern::instantiate(text, arguments)?, implementation))).collect())
}
