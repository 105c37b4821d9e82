//! Everything that describes a draw.

mod input;
mod output;

pub use input::{Component, Conversion, Elements, Indices, Topology, VertexArray, VertexFormat};
pub use output::{Blend, BlendEquation, BlendFactor, Compare, DepthTest, StencilOp, StencilTest};

pub const MAX_POINT_SIZE: f32 = 255.0;
pub const MAX_LINE_WIDTH: f32 = 255.0;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum PolygonMode {
    Point,
    Line,
    Fill,
}
