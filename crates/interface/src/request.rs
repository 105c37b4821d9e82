//! Everything that a shader can ask of the pipeline. `V` is an operand: a word, or `()` in a shader's own list.

use tilegl_shader::ir::Effect;

use crate::{ImageOp, ImageRequest, Memory, MemoryOp, Scope, Slot, TextureRequest};

/// The most invocations that vote together.
pub const GROUP_SIZE: u32 = 4;

#[derive(Clone, Debug)]
pub enum Request<V> {
    /// One of four words of a vertex attribute, or of eight if its array holds doubles that stay doubles.
    Attribute {
        location: u32,
        word: u32,
    },
    System(System),
    /// A fragment's input, or a patch's in a tessellation evaluation shader.
    Input(Slot),
    Interpolate {
        slot: Slot,
        at: Position<V>,
    },
    /// From one vertex of the input primitive or patch. The pipeline keeps `vertex` in range.
    VertexInput {
        vertex: V,
        slot: Slot,
    },
    /// Sets the active lanes, and the last write wins. A tessellation control shader writes its own vertex or the
    /// patch, at once. A geometry shader's outputs keep their values after `EmitVertex`.
    Output {
        slot: Slot,
        value: V,
    },
    /// What a tessellation control shader wrote for a vertex, or with `None` for the patch.
    ReadOutput {
        vertex: Option<V>,
        slot: Slot,
    },
    /// The word at a byte offset. The pipeline keeps it inside the space's declared size.
    Uniform {
        space: Space,
        offset: V,
    },
    Texture(Box<TextureRequest<V>>),
    /// [`Memory`] has the rules.
    Memory {
        memory: Memory,
        offset: V,
        op: MemoryOp<V>,
    },
    /// The bytes in the bound range of one of the shader's buffers, cut to what the buffer has. Zero if none is bound.
    BufferSize(u32),
    Image(Box<ImageRequest<V>>),
    /// Others in the scope see this invocation's earlier accesses to all memory and images before its later ones.
    MemoryBarrier(Scope),
    /// The bits that the operand has in any active invocation of this one's group. The pipeline chooses the groups, and
    /// must choose the same on every back end and with any number of threads. All votes and ballots are made from this.
    AnyInvocation(V),
    /// Drops the active fragments. They go on running, so that their neighbours' derivatives hold.
    Discard,
    EmitVertex {
        stream: u32,
    },
    EndPrimitive {
        stream: u32,
    },
    /// Waits for the other invocations of the patch or work group, and then sees all that they wrote before it.
    ///
    /// In a tessellation control shader it is outside every region. In a compute shader it may be inside loops, blocks
    /// and branches, whose conditions may come from memory. A valid shader has all of a group reach it or none. The front
    /// end cannot check that, so the pipeline must end a group that disagrees without hanging.
    Barrier,
}

/// Where uniforms live.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Space {
    /// The program's own uniforms.
    Default,
    /// State that the API tracks.
    State,
    /// A buffer, numbered within the shader.
    Block(u32),
}

/// Values that the pipeline makes. Coordinates and positions are floats, and the rest integers.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum System {
    VertexId,
    InstanceId,
    PrimitiveId,
    InvocationId,
    PatchVertices,
    TessCoord(u8),
    FragCoord(u8),
    /// 1 or 0.
    FrontFacing,
    PointCoord(u8),
    SampleId,
    SamplePosition(u8),
    SampleMaskIn,
    SampleCount,
    /// What the draw adds to its indices, or zero if it has none. `VertexId` includes it.
    BaseVertex,
    /// `InstanceId` does not include it.
    BaseInstance,
    /// The draw's position in a multi-draw command, and else zero.
    DrawId,
    /// Which view of a multiview framebuffer is being drawn, counted from zero. Every stage of a draw may ask.
    ViewId,
    /// The invocation's place in the group that it votes with, below [`GROUP_SIZE`].
    GroupInvocation,
    /// 1 in a fragment that runs only for its neighbours' derivatives, and else 0.
    HelperInvocation,
    /// What the fragment's sample holds once all earlier fragments are drawn: a channel of a colour target, of the target's own
    /// type, with four numbers for each target.
    LastColor(u8),
    /// The same for depth, which is a float, and for stencil. A missing attachment gives zero.
    LastDepth,
    LastStencil,
    /// This and the next three are of a compute shader, along one axis.
    WorkGroupCount(u8),
    WorkGroupId(u8),
    LocalInvocationId(u8),
    /// `WorkGroupId * local_size + LocalInvocationId`.
    GlobalInvocationId(u8),
    /// The invocation's position in its group, with x changing fastest.
    LocalInvocationIndex,
}

/// Where in its pixel an input is interpolated.
#[derive(Clone, Copy, Debug)]
pub enum Position<V> {
    Centroid,
    Sample(V),
    /// Floats, in pixels from the centre.
    Offset([V; 2]),
}

impl<V: Copy> Request<V> {
    /// The words in its answer, and what else it does.
    pub fn signature(&self) -> (u32, Effect) {
        use Request::*;
        match self {
            Attribute { .. } | System(_) | Input(_) | Interpolate { .. } | VertexInput { .. } | Uniform { .. } => {
                (1, Effect::None)
            }
            Texture(_) => (4, Effect::None),
            BufferSize(_) => (1, Effect::None),
            Memory { op, .. } => match *op {
                MemoryOp::Load(count) => (count.into(), Effect::Reads),
                MemoryOp::Store { .. } => (0, Effect::Writes),
                MemoryOp::Atomic(_) => (1, Effect::Writes),
            },
            Image(access) => match access.op {
                ImageOp::Load => (4, Effect::Reads),
                ImageOp::Store(_) => (0, Effect::Writes),
                ImageOp::Atomic(_) => (1, Effect::Writes),
                ImageOp::Size => (3, Effect::None),
                ImageOp::Samples => (1, Effect::None),
            },
            MemoryBarrier(_) => (0, Effect::Writes),
            ReadOutput { .. } | AnyInvocation(_) => (1, Effect::Reads),
            Output { .. } | Discard | EmitVertex { .. } | EndPrimitive { .. } => (0, Effect::Writes),
            Barrier => (0, Effect::Suspends),
        }
    }

    /// It visits the operands in the order that the IR lists them.
    pub fn map<W>(&self, mut map: impl FnMut(V) -> W) -> Request<W> {
        match *self {
            Request::Attribute { location, word } => Request::Attribute { location, word },
            Request::System(value) => Request::System(value),
            Request::Input(slot) => Request::Input(slot),
            Request::Interpolate { slot, at } => {
                let at = match at {
                    Position::Centroid => Position::Centroid,
                    Position::Sample(sample) => Position::Sample(map(sample)),
                    Position::Offset(offset) => Position::Offset(offset.map(map)),
                };
                Request::Interpolate { slot, at }
            }
            Request::VertexInput { vertex, slot } => Request::VertexInput { vertex: map(vertex), slot },
            Request::Output { slot, value } => Request::Output { slot, value: map(value) },
            Request::ReadOutput { vertex, slot } => Request::ReadOutput { vertex: vertex.map(map), slot },
            Request::Uniform { space, offset } => Request::Uniform { space, offset: map(offset) },
            Request::Texture(ref texture) => Request::Texture(Box::new(texture.map(map))),
            Request::Memory { memory, offset, op } => Request::Memory { memory, offset: map(offset), op: op.map(map) },
            Request::BufferSize(buffer) => Request::BufferSize(buffer),
            Request::Image(ref access) => Request::Image(Box::new(access.map(map))),
            Request::MemoryBarrier(scope) => Request::MemoryBarrier(scope),
            Request::AnyInvocation(value) => Request::AnyInvocation(map(value)),
            Request::Discard => Request::Discard,
            Request::EmitVertex { stream } => Request::EmitVertex { stream },
            Request::EndPrimitive { stream } => Request::EndPrimitive { stream },
            Request::Barrier => Request::Barrier,
        }
    }
}
