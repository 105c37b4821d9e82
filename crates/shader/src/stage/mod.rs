//! The contract between a shader and the pipeline: what it may ask for, and what it declares.

mod capture;
mod request;
pub mod slot;
mod texture;

use std::collections::BTreeMap;
use std::ops::Range;

pub use capture::{CAPTURE_BUFFERS, CaptureLayout, CapturedWord};
pub use request::{Position, Request, Space, System};
pub use slot::Slot;
pub use texture::{Dimensions, Lod, Sampler, TexelType, TextureOp, TextureRequest};

use crate::ir::{Function, Op};

/// Vertex attribute locations: sixteen generic ones, then those of fixed function.
pub mod attribute {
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
}

#[derive(Clone, Debug)]
pub struct Shader {
    pub function: Function,
    pub layout: Layout,
    /// What [`TextureRequest::sampler`] indexes.
    pub samplers: Vec<Sampler>,
    /// The bytes in [`Space::Default`].
    pub default_size: u32,
    /// The bytes in [`Space::State`].
    pub state_size: u32,
    /// The bytes in each [`Space::Block`].
    pub block_sizes: Vec<u32>,
}

#[derive(Clone, Debug)]
pub enum Layout {
    Vertex,
    TessControl { output_vertices: u32 },
    TessEvaluation(TessLayout),
    Geometry(GeometryLayout),
    Fragment(FragmentLayout),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct TessLayout {
    pub domain: Domain,
    pub spacing: Spacing,
    pub clockwise: bool,
    pub point_mode: bool,
}

impl TessLayout {
    pub fn primitive(self) -> Primitive {
        match self.domain {
            _ if self.point_mode => Primitive::Point,
            Domain::Isolines => Primitive::Line,
            Domain::Triangles | Domain::Quads => Primitive::Triangle,
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Domain {
    Isolines,
    Triangles,
    Quads,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Spacing {
    Equal,
    FractionalEven,
    FractionalOdd,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct GeometryLayout {
    /// 1, 2 or 3, or with adjacency 4 or 6.
    pub input_vertices: u32,
    /// Points, or strips of lines or triangles.
    pub output: Primitive,
    pub max_vertices: u32,
    pub invocations: u32,
}

/// Its value is its number of vertices.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Primitive {
    Point = 1,
    Line = 2,
    Triangle = 3,
}

#[derive(Clone, Debug, Default)]
pub struct FragmentLayout {
    /// An input that is not here is smooth, or follows the shade model if it is a built-in colour.
    pub inputs: BTreeMap<Slot, Varying>,
    /// Colour 0 goes to every target, as `gl_FragColor` does.
    pub broadcast_color: bool,
    pub origin_upper_left: bool,
    pub pixel_center_integer: bool,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Varying {
    /// `None` when the shader does not say.
    pub interpolation: Option<Interpolation>,
    pub sampling: Sampling,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Interpolation {
    Smooth,
    Flat,
    NoPerspective,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum Sampling {
    #[default]
    Center,
    Centroid,
    Sample,
}

impl Shader {
    /// A shader with no samplers or uniforms.
    pub fn new(function: Function, layout: Layout) -> Shader {
        Shader { function, layout, samplers: Vec::new(), default_size: 0, state_size: 0, block_sizes: Vec::new() }
    }

    /// A bit for each attribute location that it reads.
    pub fn attributes_read(&self) -> u64 {
        self.function.requests().iter().fold(0, |set, request| match request {
            Request::Attribute { location, .. } => set | 1 << location,
            _ => set,
        })
    }

    /// The slots that it reads from the stage before, some more than once.
    pub fn slots_read(&self) -> impl Iterator<Item = Slot> {
        self.function.requests().iter().filter_map(|request| match *request {
            Request::Input(slot) | Request::Interpolate { slot, .. } | Request::VertexInput { slot, .. } => Some(slot),
            _ => None,
        })
    }

    /// The slots that it writes, some more than once.
    pub fn slots_written(&self) -> impl Iterator<Item = Slot> {
        self.function.requests().iter().filter_map(|request| match *request {
            Request::Output { slot, .. } => Some(slot),
            _ => None,
        })
    }

    pub fn writes(&self, slot: Slot) -> bool {
        self.slots_written().any(|written| written == slot)
    }

    /// A range that has every word that it may read in the default or the state space.
    pub fn words_read(&self, wanted: Space) -> Range<usize> {
        let size = if wanted == Space::Default { self.default_size } else { self.state_size } as usize / 4;
        let reads = self.function.requests().iter().filter_map(|request| match *request {
            Request::Uniform { space, offset } if space == wanted => Some(self.function.insts()[offset.index()]),
            _ => None,
        });
        let spans = reads.map(|offset| match offset.imm as usize / 4 {
            word if offset.op == Op::Const && word < size => word..word + 1,
            _ => 0..size,
        });
        spans.reduce(|all, span| all.start.min(span.start)..all.end.max(span.end)).unwrap_or(0..0)
    }

    pub fn reads_system(&self, value: System) -> bool {
        self.function.requests().iter().any(|request| matches!(request, Request::System(read) if *read == value))
    }
}
