//! A share of the geometry stage: a piece of one large draw, or several small ones.

use std::ops::Range;
use std::sync::Arc;
use std::sync::atomic::{AtomicU32, Ordering};

use tilegl_device::{Mode, Resource, Uses};
use tilegl_system::trace;

use crate::geometry::{Output, Workspace};
use crate::pipeline::{DrawState, Inputs};
use crate::record::Route;
use crate::state::{Constants, DrawParameters, Elements, FRAGMENT, Indices, Placement, SPACES, STAGES, Topology};

/// The work in a chunk, counted in plain triangles.
pub const CHUNK_WEIGHT: usize = 2048;
pub const LARGEST_CHUNK: usize = 4 * CHUNK_WEIGHT;
/// What a draw costs beyond its primitives, in the same unit.
const DRAW_WEIGHT: usize = 16;

#[derive(Clone)]
pub struct Source {
    pub topology: Topology,
    pub elements: Elements,
    /// The number of its first primitive within the draw.
    pub first_id: u32,
}

impl Source {
    /// Indices that restart are assembled all at once.
    pub fn is_divisible(&self) -> bool {
        !matches!(self.elements, Elements::Indexed(Indices { restart: Some(_), .. }))
    }
}

/// Some of the primitives of a draw.
#[derive(Clone)]
pub struct Part {
    pub source: Source,
    pub primitives: Range<usize>,
    pub instances: Range<u32>,
    pub base_instance: u32,
    pub shown: DrawParameters,
    /// The loop iterations for each invocation, if the draw has loops. A shader that runs out sets it to zero, which cuts
    /// all the draw's later loops short.
    pub loop_budget: Option<Arc<AtomicU32>>,
}

/// A part, with all that it is drawn with.
#[derive(Clone)]
pub struct Segment {
    pub state: Arc<DrawState>,
    pub inputs: Arc<Inputs>,
    pub part: Part,
    /// As in `Constants`, counted in the chunk's own.
    pub spaces: [[u32; SPACES]; STAGES],
    pub current: u32,
    pub placement: Placement,
}

impl Segment {
    #[inline]
    pub fn placement_of(&self, route: Route) -> Placement {
        if self.state.picks_viewports() {
            self.state.description.viewports.placement(route.viewport())
        } else {
            self.placement
        }
    }
}

/// A chunk that is being filled.
#[derive(Default)]
pub struct Draws {
    pub segments: Vec<Segment>,
    constants: Vec<u32>,
    /// The version of the last constants, and where they start.
    last_constants: Option<(u64, u32)>,
    /// What the geometry stage reads.
    pub uses: Uses,
    pub weight: usize,
}

impl Draws {
    /// Returns the bytes that this keeps in use.
    #[inline]
    pub fn push(
        &mut self,
        state: &Arc<DrawState>,
        inputs: &Arc<Inputs>,
        constants: &Constants,
        (part, weight): (Part, usize),
    ) -> usize {
        let (last, mut bytes) = (self.segments.last(), size_of::<Segment>());
        if !last.is_some_and(|last| Arc::ptr_eq(&last.state, state)) {
            bytes += state.memories(..FRAGMENT).map(|memory| read(&mut self.uses, memory)).sum::<usize>();
            bytes += state.images(..FRAGMENT).map(|image| read(&mut self.uses, image)).sum::<usize>();
            bytes += state.storage(..FRAGMENT).map(|it| it.list(&mut self.uses, Mode::Read)).sum::<usize>();
        }
        if !last.is_some_and(|last| Arc::ptr_eq(&last.inputs, inputs)) {
            bytes += size_of::<Inputs>() + inputs.memories.iter().map(|it| read(&mut self.uses, it)).sum::<usize>();
        }
        if let Elements::Indexed(indices) = &part.source.elements {
            bytes += read(&mut self.uses, &indices.memory);
            bytes += indices.vertex_ids.as_ref().map_or(0, |ids| size_of_val(&ids[..]));
        }
        let start = match self.last_constants {
            Some((version, start)) if version == constants.version => start,
            _ => {
                self.constants.extend_from_slice(&constants.words);
                bytes += size_of_val(&constants.words[..]);
                (self.constants.len() - constants.words.len()) as u32
            }
        };
        self.last_constants = Some((constants.version, start));
        self.segments.push(Segment {
            state: state.clone(),
            inputs: inputs.clone(),
            part,
            spaces: constants.spaces.map(|spaces| spaces.map(|space| space + start)),
            current: constants.current + start,
            placement: constants.placement,
        });
        self.weight += weight + DRAW_WEIGHT;
        bytes
    }
}

/// Returns the new bytes that this keeps in use.
#[inline]
fn read<R: Resource>(uses: &mut Uses, resource: &Arc<R>) -> usize {
    uses.add(resource, Mode::Read);
    resource.take_new_bytes()
}

pub struct Chunk {
    pub segments: Vec<Segment>,
    pub constants: Vec<u32>,
    pub uses: Arc<Uses>,
    pub weight: usize,
    /// For a trace.
    pub recorded_at: u64,
    pub output: Output,
    /// Where its geometry stage has got to, while that is stopped.
    pub stopped: Option<Box<Workspace>>,
}

impl Chunk {
    /// Takes the draws out. The lists that they were in are kept for the next ones.
    pub fn new(draws: &mut Draws) -> Chunk {
        let (mut segments, mut constants) = (Vec::with_capacity(draws.segments.len()), Vec::new());
        segments.append(&mut draws.segments);
        constants.reserve_exact(draws.constants.len());
        constants.append(&mut draws.constants);
        draws.last_constants = None;
        let (uses, weight) = (Arc::new(std::mem::take(&mut draws.uses)), std::mem::take(&mut draws.weight));
        Chunk { segments, constants, uses, weight, recorded_at: trace::now(), output: Output::default(), stopped: None }
    }

    /// How many patches it has, if it tessellates. It then has one segment.
    pub fn patches(&self) -> Option<usize> {
        let Segment { state, part, .. } = &self.segments[0];
        state.pipeline.tessellation.as_ref().map(|_| part.primitives.len() * part.instances.len())
    }

    /// Splits off the first patches, as near to `most` of them as it can.
    pub fn split_patches(&mut self, most: usize) -> Option<Chunk> {
        let patches = self.patches().filter(|&patches| patches > most && self.segments.len() == 1)?;
        let mut front = self.segments[0].clone();
        let (part, rest) = (&mut front.part, &mut self.segments[0].part);
        if part.instances.len() > 1 {
            part.instances.end = part.instances.start + (most / part.primitives.len()).max(1) as u32;
            rest.instances.start = part.instances.end;
        } else if part.source.is_divisible() {
            part.primitives.end = part.primitives.start + most;
            rest.primitives.start = part.primitives.end;
        } else {
            return None;
        }
        let weight = self.weight * part.primitives.len() * part.instances.len() / patches;
        self.weight -= weight;
        let (constants, uses) = (self.constants.clone(), self.uses.clone());
        Some(Chunk {
            segments: vec![front],
            constants,
            uses,
            weight,
            recorded_at: self.recorded_at,
            output: Output::default(),
            stopped: None,
        })
    }

    pub fn ran_out_of_loops(&self) -> bool {
        self.segments.iter().flat_map(|it| &it.part.loop_budget).any(|budget| budget.load(Ordering::Relaxed) == 0)
    }
}
