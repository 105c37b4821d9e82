//! The stages that a shader can be written for.

use std::fmt;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Stage {
    Vertex,
    TessControl,
    TessEvaluation,
    Geometry,
    Fragment,
    Compute,
}

impl Stage {
    pub const COUNT: usize = 6;
    /// `stage as usize` is a stage's position here.
    pub const ALL: [Stage; Stage::COUNT] =
        [Stage::Vertex, Stage::TessControl, Stage::TessEvaluation, Stage::Geometry, Stage::Fragment, Stage::Compute];
    /// Those that a draw uses, in pipeline order.
    pub const GRAPHICS: [Stage; 5] =
        [Stage::Vertex, Stage::TessControl, Stage::TessEvaluation, Stage::Geometry, Stage::Fragment];

    /// Whether its inputs are arrays with an element for each vertex.
    pub(crate) fn reads_primitives(self) -> bool {
        !matches!(self, Stage::Vertex | Stage::Fragment | Stage::Compute)
    }
}

impl fmt::Display for Stage {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.write_str(match self {
            Stage::Vertex => "vertex",
            Stage::TessControl => "tessellation control",
            Stage::TessEvaluation => "tessellation evaluation",
            Stage::Geometry => "geometry",
            Stage::Fragment => "fragment",
            Stage::Compute => "compute",
        })
    }
}
