//! Snapshots of state with their generated code, ready to draw with.

mod cache;
pub(crate) mod layout;
pub(crate) mod link;

use std::slice::SliceIndex;
use std::sync::Arc;

use link::{Linker, Pipeline};
use smallvec::SmallVec;
use tilegl_device::{CountGap, Freshness};
use tilegl_interface::slot;
use tilegl_shader::Routine;

use crate::routines::fragment::shares_add_up;
use crate::routines::vertex::{ArrayParameters, Fetch, FetchKey};
use crate::state::{
    BoundShader, Constants, Description, DrawCall, STAGES, Storage, Topology, VERTEX, VertexArray, VertexFormat,
};
use crate::{Image, Memory, Rect};

/// Long enough for the largest attribute, and read in place of an array that has no whole element.
static ZEROS: [u8; 64] = [0; 64];

#[repr(C)]
pub struct DrawState {
    _gap: CountGap,
    pub(crate) description: Description,
    pub(crate) pipeline: Arc<Pipeline>,
    /// [`BoundShader::table`] of each stage.
    pub(crate) tables: [SmallVec<[usize; 4]>; STAGES],
    pub(crate) has_storage: bool,
    /// What the window rectangles leave, if that is not everything.
    pub(crate) windows: Option<SmallVec<[Rect; 4]>>,
    /// What one input primitive may cost, counted in plain triangles.
    pub(crate) weight: usize,
    /// Of the fast copies that it samples.
    pub(crate) copies: SmallVec<[Arc<Freshness>; 2]>,
    /// The pass in which it was prepared, if a texture has no fast copy and may get one later.
    pub(crate) lacks_copy_in: Option<u64>,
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
    pub(crate) fn new(mut description: Description, linker: &mut Linker, lacks_copy_in: Option<u64>) -> DrawState {
        description.raster.smooth_polygons = description.raster.smooth_polygons && shares_add_up(&description);
        let tables = description.stages.each_ref().map(|it| it.as_ref().map(BoundShader::table).unwrap_or_default());
        let restricts = description.windows.inclusive || !description.windows.rects.is_empty();
        let windows = restricts.then(|| description.windows.allowed(description.framebuffer.rect()));
        let views = description.stages.iter().flatten().flat_map(|stage| &stage.textures);
        let copies = views.filter_map(|view| view.freshness().cloned()).collect();
        let pipeline = linker.pipeline(&description);
        let weight = weight(&pipeline, &description);
        let has_storage = description.stages.iter().flatten().any(|stage| stage.storage.is_some());
        DrawState { _gap: [0; _], pipeline, tables, has_storage, windows, weight, copies, lacks_copy_in, description }
    }

    pub fn description(&self) -> &Description {
        &self.description
    }

    /// A bit for each attribute location that its draws read.
    pub fn attributes_read(&self) -> u64 {
        self.pipeline.attributes_read
    }

    /// The same, in order.
    #[inline]
    pub fn attribute_locations(&self) -> impl Iterator<Item = usize> + use<> {
        let rest = std::iter::successors(Some(self.attributes_read()), |bits| Some(bits & bits.wrapping_sub(1)));
        rest.take_while(|&bits| bits != 0).map(|bits| bits.trailing_zeros() as usize)
    }

    /// Whether its primitives can go to other viewports than the first.
    #[inline]
    pub fn picks_viewports(&self) -> bool {
        self.pipeline.picks_viewports
    }

    /// The vertices in each primitive that comes out of the last vertex stage.
    pub fn output_vertices(&self) -> usize {
        self.pipeline.corners
    }

    /// Whether the counter of line stipple runs from one input primitive into the next, so that they cannot be cut apart.
    pub(crate) fn stipple_runs_on(&self, topology: Topology) -> bool {
        let (modes, Pipeline { tessellation, geometry, corners, .. }) = (&self.description.raster, &*self.pipeline);
        let is_strip = matches!(topology, Topology::LineStrip | Topology::LineLoop | Topology::LineStripAdjacency);
        let is_drawn_as_given = tessellation.is_none() && geometry.is_none();
        modes.line_stipple && if *corners == 3 { modes.shows_outline() } else { is_strip && is_drawn_as_given }
    }

    /// Generated code trusts that the inputs and the constants hold all that it reads.
    pub(crate) fn check(&self, inputs: &Inputs, constants: &Constants, call: &DrawCall) {
        assert!(inputs.suits(self) && call.topology.vertices() == self.description.topology.vertices());
        assert!(constants.current as usize + inputs.current_locations.len() * 8 <= constants.words.len());
        for (stage, starts) in self.description.stages.iter().zip(constants.spaces) {
            assert!(stage.as_ref().is_none_or(|stage| stage.fits_spaces(starts, constants.words.len())));
        }
    }

    fn stages(&self, range: impl SliceIndex<Stages, Output = Stages>) -> impl Iterator<Item = &BoundShader> {
        self.description.stages[..][range].iter().flatten()
    }

    /// The buffers that a range of its stages read.
    pub(crate) fn memories(
        &self,
        range: impl SliceIndex<Stages, Output = Stages>,
    ) -> impl Iterator<Item = &Arc<Memory>> {
        self.stages(range).flat_map(BoundShader::memories)
    }

    /// The images that they sample.
    pub(crate) fn images(&self, range: impl SliceIndex<Stages, Output = Stages>) -> impl Iterator<Item = &Arc<Image>> {
        self.stages(range).flat_map(BoundShader::images)
    }

    /// What they load from and store to.
    pub(crate) fn storage(
        &self,
        range: impl SliceIndex<Stages, Output = Stages>,
    ) -> impl Iterator<Item = &Arc<Storage>> {
        self.stages(range).flat_map(|stage| &stage.storage)
    }
}

type Stages = [Option<BoundShader>];

/// What one input primitive may cost, counted in plain triangles.
fn weight(pipeline: &Pipeline, description: &Description) -> usize {
    /// Of the vertices of a plain triangle.
    const USUAL_BYTES: usize = 192;
    let Pipeline { vertex_output, tessellation, geometry, layout, corners, .. } = pipeline;
    let emitted =
        geometry.as_ref().map_or(1, |stage| stage.shape.invocations * stage.shape.max_vertices.div_ceil(3).max(1));
    let copies = if layout.word(slot::VIEWPORT_MASK).is_some() { 8 } else { 1 };
    let sides = if *corners == 3 && description.raster.shows_outline() { 3 } else { 1 };
    let made = emitted as usize * copies * sides * if tessellation.is_some() { 128 } else { 1 };
    // Views count half, since chunks that are too short share few vertices and leave tiles little to batch.
    made.max(description.topology.vertices() * vertex_output.layout.bytes() as usize / USUAL_BYTES)
        * description.views().div_ceil(2)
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
        let locations = state.attribute_locations().map(|location| location as u8);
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
