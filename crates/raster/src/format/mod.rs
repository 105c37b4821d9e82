//! How a texel is stored, and the generated code that reads and writes one.

mod generate;
#[cfg(test)]
mod tests;

pub(crate) use generate::TexelCode;
pub use tilegl_device::format::*;
