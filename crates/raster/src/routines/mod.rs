//! The code that is generated for each stage, written once for every back end.

pub mod compute;
pub mod fragment;
pub mod geometry_shader;
mod host;
mod image;
mod loop_budget;
mod outline;
pub mod setup;
mod storage;
pub mod tessellation;
pub mod transfer;
pub mod vertex;
mod vertex_memory;

pub use vertex_memory::OutputKey;

/// The arguments that every routine starts with. Its own follow, from `OWN`.
pub mod argument {
    pub const PARAMETERS: usize = 0;
    pub const VIEWPORTS: usize = 1;
    /// The addresses of the stage's large blocks, textures and storage.
    pub const TABLE: usize = 2;
    pub const DEFAULT_SPACE: usize = 3;
    pub const STATE_SPACE: usize = 4;
    pub const SMALL_BLOCKS: usize = 5;
    pub const LOOP_BUDGET: usize = 6;
    pub const OWN: usize = 7;
}

/// A routine's own arguments, in the order that its function in `invoke` passes them.
fn own_arguments<const N: usize>(b: &tilegl_shader::Builder) -> [tilegl_shader::Scalar<'_>; N] {
    std::array::from_fn(|index| b.argument(argument::OWN + index))
}
