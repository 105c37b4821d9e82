//! Snapshots of state with their generated code, ready to draw with.

mod cache;
pub(crate) mod layout;
pub(crate) mod link;

use std::sync::Arc;
use std::sync::atomic::AtomicU32;

use link::{Linker, Pipeline};
use smallvec::SmallVec;
use tilegl_shader::Routine;
use tilegl_shader::stage::slot;

use crate::memory::CountGap;
use crate::routines::fragment::shares_add_up;
use crate::routines::vertex::{ArrayParameters, Fetch, FetchKey};
use crate::state::{
    BoundShader, Constants, Description, STAGES, VERTEX, VertexArray, VertexFormat, is_small_block, small_block_bytes,
};
use crate::{Memory, Rect};

/// Long enough for the largest attribute, and read in place of an array that has no whole element.
static ZEROS: [u8; 64] = [0; 64];

#[repr(C)]
pub struct DrawState {
    _gap: CountGap,
    pub(crate) description: Description,
    pub(crate) pipeline: Arc<Pipeline>,
    /// For each stage, the addresses of its large blocks and then of its textures' descriptors.
    pub(crate) tables: [SmallVec<[usize; 4]>; STAGES],
    /// What the window rectangles leave, if that is not everything.
    pub(crate) windows: Option<SmallVec<[Rect; 4]>>,
    /// The loop iterations for each invocation. A shader that runs out sets it to zero, which cuts all later loops short.
    pub(crate) loop_budget: AtomicU32,
}

/// A draw's vertex arrays, with the routine that reads them.
#[repr(C)]
pub struct Inputs {
    _gap: CountGap,
    pub(crate) routine: Arc<Routine>,
    pub(crate) parameters: SmallVec<[ArrayParameters; 4]>,
    pub(crate) memories: SmallVec<[Arc<Memory>; 4]>,
    pipeline: Arc<Pipeline>,
    fetch: FetchKey,
    current_locations: SmallVec<[u8; 8]>,
}

impl DrawState {
    pub(crate) fn new(mut description: Description, linker: &mut Linker, loop_budget: u32) -> DrawState {
        description.parameters.layers = description.framebuffer.extent.layers;
        description.raster.smooth_polygons = description.raster.smooth_polygons && shares_add_up(&description);
        let tables = description.stages.each_ref().map(|stage| {
            let Some(stage) = stage else { return SmallVec::new() };
            let sizes = stage.shader.block_sizes.iter().filter(|&&size| !is_small_block(size));
            assert!(stage.textures.len() == stage.shader.samplers.len() && stage.blocks.len() == sizes.clone().count());
            let blocks = stage.blocks.iter().zip(sizes).map(|((memory, offset), &size)| {
                assert!(offset + size as usize <= memory.len(), "a block must fit in its memory");
                memory.address() + offset
            });
            blocks.chain(stage.textures.iter().map(|view| view.address())).collect()
        });
        let restricts = description.windows.inclusive || !description.windows.rects.is_empty();
        let windows = restricts.then(|| description.windows.allowed(description.framebuffer.rect()));
        DrawState {
            _gap: [0; _],
            pipeline: linker.pipeline(&description),
            tables,
            windows,
            loop_budget: loop_budget.into(),
            description,
        }
    }

    pub fn description(&self) -> &Description {
        &self.description
    }

    /// A bit for each attribute location that its draws read.
    pub fn attributes_read(&self) -> u64 {
        self.pipeline.attributes_read
    }

    /// The vertices in each primitive that comes out of the last vertex stage.
    pub fn output_vertices(&self) -> usize {
        self.pipeline.corners
    }

    /// What one input primitive may cost, counted in plain triangles.
    pub(crate) fn weight(&self) -> usize {
        let Pipeline { tessellation, geometry, layout, .. } = &*self.pipeline;
        let emitted =
            geometry.as_ref().map_or(1, |stage| stage.shape.invocations * stage.shape.max_vertices.div_ceil(3).max(1));
        let copies = if layout.word(slot::VIEWPORT_MASK).is_some() { 8 } else { 1 };
        emitted as usize * copies * if tessellation.is_some() { 128 } else { 1 }
    }

    /// Generated code trusts that the constants hold all that it reads.
    pub(crate) fn check(&self, inputs: &Inputs, constants: &Constants) {
        let fits = |start: u32, bytes: usize| start as usize * 4 + bytes <= size_of_val(&constants.words[..]);
        assert!(fits(constants.current, inputs.current_locations.len() * 32));
        for (stage, starts) in self.description.stages.iter().zip(constants.spaces) {
            let Some(BoundShader { shader, .. }) = stage else { continue };
            let sizes = [shader.default_size, shader.state_size, small_block_bytes(&shader.block_sizes)];
            assert!(starts.into_iter().zip(sizes).all(|(start, size)| fits(start, size as usize)));
        }
    }

    pub(crate) fn spread_textures(&self) {
        self.description
            .stages
            .iter()
            .flatten()
            .flat_map(|stage| &stage.textures)
            .for_each(|view| view.spread_samples());
    }

    /// Everything that its shaders read.
    pub(crate) fn memories(&self) -> impl Iterator<Item = &Memory> {
        self.description.stages.iter().flatten().flat_map(|stage| {
            stage
                .blocks
                .iter()
                .map(|(memory, _)| &**memory)
                .chain(stage.textures.iter().flat_map(|view| view.memories()))
        })
    }
}

impl Inputs {
    pub(crate) fn new(
        state: &DrawState,
        arrays: &[Option<(VertexFormat, VertexArray)>],
        previous: Option<&Inputs>,
        linker: &mut Linker,
    ) -> Inputs {
        assert_eq!(arrays.len(), state.attributes_read().count_ones() as usize);
        let fetch =
            |(format, array): &(VertexFormat, VertexArray)| Fetch { format: *format, instanced: array.divisor != 0 };
        let fetch: FetchKey = arrays.iter().map(|array| array.as_ref().map(fetch)).collect();
        let routine = match previous {
            Some(previous) if previous.suits(state) && previous.fetch == fetch => previous.routine.clone(),
            _ => {
                let stage = state.description.stages[VERTEX].as_ref().expect("there is a vertex stage");
                linker.vertex_routine(stage, &fetch, &state.pipeline.vertex_output)
            }
        };
        let parameters =
            arrays.iter().flatten().map(|(format, VertexArray { memory, offset, first, stride, divisor })| {
                let spare = memory.len().checked_sub(offset.saturating_add(format.bytes()));
                let address = if spare.is_some() { memory.address() + offset } else { ZEROS.as_ptr() as usize };
                let last = (spare.unwrap_or(0) as u32).checked_div(*stride).unwrap_or(0);
                ArrayParameters { address, first: *first, last, stride: *stride, divisor: *divisor }
            });
        let locations = (0..u64::BITS as u8).filter(|location| state.attributes_read() >> location & 1 != 0);
        let current_locations =
            locations.zip(arrays).filter(|(_, array)| array.is_none()).map(|(location, _)| location).collect();
        let memories = arrays.iter().flatten().map(|(_, array)| array.memory.clone()).collect();
        Inputs {
            _gap: [0; _],
            routine,
            parameters: parameters.collect(),
            memories,
            pipeline: state.pipeline.clone(),
            fetch,
            current_locations,
        }
    }

    /// The attributes that are read and have no array.
    pub fn current_locations(&self) -> &[u8] {
        &self.current_locations
    }

    /// Whether they were made for a state with the same code.
    pub fn suits(&self, state: &DrawState) -> bool {
        Arc::ptr_eq(&self.pipeline, &state.pipeline)
    }
}
