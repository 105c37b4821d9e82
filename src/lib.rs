//! A drop-in libGL for machines with no GPU. docs/architecture.md follows one draw through the layers.

pub mod abi;
#[cfg(test)]
mod architecture;
pub mod client;
#[cfg(test)]
mod completeness;
pub mod gl;
mod host;
mod log;
mod settings;
pub mod window;
