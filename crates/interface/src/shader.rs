//! One stage's code, with what the pipeline must know to run it.

use std::ops::Range;

use tilegl_shader::ir::{Function, Op};

use crate::{Buffer, Image, Layout, Request, Sampler, Slot, Space, System};

#[derive(Clone, Debug)]
pub struct Shader {
    pub function: Function,
    /// What each of the function's requests asks for. Slots and samplers may be renumbered here.
    pub requests: Vec<Request<()>>,
    pub layout: Layout,
    /// The views that a vertex shader is written for. It is one unless the shader says otherwise.
    pub views: u32,
    /// What [`crate::TextureRequest::sampler`] indexes.
    pub samplers: Vec<Sampler>,
    /// What [`crate::Memory::Buffer`] indexes. There are at most 64.
    pub buffers: Vec<Buffer>,
    /// What [`crate::ImageRequest::image`] indexes. There are at most 64.
    pub images: Vec<Image>,
    /// The bytes in [`Space::Default`].
    pub default_size: u32,
    /// The bytes in [`Space::State`].
    pub state_size: u32,
    /// The bytes in each [`Space::Block`].
    pub block_sizes: Vec<u32>,
}

impl Shader {
    /// A shader with no samplers, buffers, images or uniforms.
    pub fn new(mut function: Function, layout: Layout) -> Shader {
        let requests = function.take_subjects();
        Shader {
            function,
            requests,
            layout,
            views: 1,
            samplers: Vec::new(),
            buffers: Vec::new(),
            images: Vec::new(),
            default_size: 0,
            state_size: 0,
            block_sizes: Vec::new(),
        }
    }

    /// The memory that it takes, but for its smallest tables.
    pub fn bytes(&self) -> usize {
        size_of::<Shader>() + self.function.bytes() + size_of_val(&self.requests[..])
    }

    /// A bit for each attribute location that it reads.
    pub fn attributes_read(&self) -> u64 {
        self.requests.iter().fold(0, |set, request| match request {
            Request::Attribute { location, .. } => set | 1 << location,
            _ => set,
        })
    }

    /// The slots that it reads from the stage before, some more than once.
    pub fn slots_read(&self) -> impl Iterator<Item = Slot> {
        self.requests.iter().filter_map(|request| match *request {
            Request::Input(slot) | Request::Interpolate { slot, .. } | Request::VertexInput { slot, .. } => Some(slot),
            _ => None,
        })
    }

    /// The slots that it writes, some more than once.
    pub fn slots_written(&self) -> impl Iterator<Item = Slot> {
        self.requests.iter().filter_map(|request| match *request {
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
        let reads = self.requests.iter().zip(self.function.requests()).filter_map(|(request, call)| match *request {
            Request::Uniform { space, .. } if space == wanted => Some(self.function[call.operands[0]]),
            _ => None,
        });
        let spans = reads.map(|offset| match offset.imm as usize / 4 {
            word if offset.op == Op::Const && word < size => word..word + 1,
            _ => 0..size,
        });
        spans.reduce(|all, span| all.start.min(span.start)..all.end.max(span.end)).unwrap_or(0..0)
    }

    /// Whether it reads single texels through one of its samplers.
    pub fn fetches_from(&self, sampler: usize) -> bool {
        self.requests.iter().any(|request| {
            matches!(request, Request::Texture(it) if it.sampler as usize == sampler && matches!(it.op, crate::TextureOp::Fetch(_)))
        })
    }

    pub fn reads_system(&self, value: System) -> bool {
        self.requests.iter().any(|request| matches!(request, Request::System(read) if *read == value))
    }
}
