//! Vertex attribute locations: sixteen generic ones, then those of fixed function.

pub const GENERIC_COUNT: u32 = 16;
/// Generic attribute 0 is the vertex position.
pub const POSITION: u32 = 0;
pub const NORMAL: u32 = 16;
pub const COLOR: u32 = 17;
pub const SECONDARY_COLOR: u32 = 18;
pub const FOG_COORD: u32 = 19;
/// A float, 0 or 1. The pipeline reads it itself.
pub const EDGE_FLAG: u32 = 20;
/// The first of eight.
pub const TEX_COORD: u32 = 21;
/// The first of ten, for materials that change between vertices: ambient, diffuse, specular, emission and
/// shininess, each front then back.
pub const MATERIAL: u32 = 29;
pub const COUNT: u32 = 39;
