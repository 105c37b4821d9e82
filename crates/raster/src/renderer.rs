//! Records draws and clears, and decides when they must be carried out.

use std::ops::Range;
use std::sync::Arc;
use std::sync::atomic::Ordering;

use rustc_hash::FxHashSet;
use tilegl_shader::Backend;

use crate::chunk::{Chunk, Segment, Source};
use crate::pass::Pass;
use crate::pipeline::link::Linker;
use crate::pipeline::{DrawState, Inputs};
use crate::shares::Shares;
use crate::state::*;
use crate::{Fill, Framebuffer, Memory, pool};

/// The work in a chunk, counted in plain triangles.
const CHUNK_WEIGHT: usize = 2048;
/// A large draw has chunks up to this many times larger, which share more vertices and give each tile fuller batches. It
/// still has [`CHUNKS_PER_THREAD`].
const LARGEST_CHUNK: usize = 4;
const CHUNKS_PER_THREAD: usize = 8;
/// What a draw costs beyond its primitives, in the same unit.
const DRAW_WEIGHT: usize = 16;
/// Roughly the memory that waiting work may take. It is small enough to stay in a last-level cache until it is drawn.
const BUDGET: usize = 24 << 20;
/// A primitive's record and its entries in the bins.
const PRIMITIVE_BYTES: usize = 80;

#[derive(Clone, Copy, Debug)]
pub struct Options {
    pub backend: Backend,
    /// With the calling thread.
    pub threads: usize,
    /// The loop iterations that one invocation of a shader may take before its draw's loops are cut short.
    pub loop_budget: i32,
}

impl Options {
    pub const DEFAULT_LOOP_BUDGET: i32 = 1 << 24;
}

pub struct Renderer {
    pub options: Options,
    linker: Linker,
    pass: Pass,
    /// What the waiting work draws to.
    framebuffer: Option<Arc<Framebuffer>>,
    /// The chunk that is being filled.
    chunk: Chunk,
    weight: usize,
    /// The version of the last constants in it, and where they start.
    constants: Option<(u64, u32)>,
    bytes: usize,
    /// What the settled chunks turned out to take.
    measured_bytes: usize,
    unmeasured_patch_chunks: usize,
    /// Storage made since this moment counts too, because only the waiting work may be keeping it alive.
    last_finish: u64,
    states: Vec<Arc<DrawState>>,
    last_inputs: Option<Arc<Inputs>>,
    /// The addresses of what waiting work reads: with its shaders, and as vertices or indices.
    read_by_shaders: FxHashSet<usize>,
    read_as_geometry: FxHashSet<usize>,
    /// `None` once it has outgrown the memory that there is.
    captured: Option<[Vec<u32>; STREAMS]>,
    ran_out_of_loops: bool,
}

impl Renderer {
    pub fn new(options: Options) -> Renderer {
        Renderer {
            options,
            linker: Linker::new(options.backend),
            pass: Pass::new(options),
            framebuffer: None,
            chunk: Chunk::default(),
            weight: 0,
            constants: None,
            bytes: 0,
            measured_bytes: 0,
            unmeasured_patch_chunks: 0,
            last_finish: Memory::now(),
            states: Vec::new(),
            last_inputs: None,
            read_by_shaders: FxHashSet::default(),
            read_as_geometry: FxHashSet::default(),
            captured: Some(Default::default()),
            ran_out_of_loops: false,
        }
    }

    /// Finds or generates the code for a description.
    pub fn prepare(&mut self, description: Description) -> Arc<DrawState> {
        let extent = description.framebuffer.extent;
        for target in description.framebuffer.targets() {
            let own = target.image.extent();
            assert!(own.width >= extent.width && own.height >= extent.height && own.samples == extent.samples);
            assert!(
                own.layers >= target.first_layer + extent.layers && target.format.bytes == target.image.format().bytes
            );
        }
        Arc::new(DrawState::new(description, &mut self.linker, self.options.loop_budget as u32))
    }

    /// `arrays` has an entry for each attribute that the state reads, in order. `None` takes the current value.
    pub fn prepare_inputs(&mut self, state: &DrawState, arrays: &[Option<(VertexFormat, VertexArray)>]) -> Arc<Inputs> {
        Arc::new(Inputs::new(state, arrays, self.last_inputs.as_deref(), &mut self.linker))
    }

    pub fn fill(&mut self, framebuffer: &Arc<Framebuffer>, fill: Fill) {
        let rect = fill.rect.intersect(framebuffer.rect());
        if framebuffer.target(fill.attachment).is_some() && !rect.is_empty() {
            self.target(framebuffer);
            self.close_chunk(false);
            self.pass.push_fill(Fill { rect, ..fill });
            self.bytes += crate::bins::Grid::new(framebuffer.extent).count() * 32;
        }
    }

    pub fn draw(&mut self, state: &Arc<DrawState>, inputs: &Arc<Inputs>, constants: &Constants, call: DrawCall) {
        assert!(inputs.suits(state) && call.topology.vertices() == state.description.topology.vertices());
        state.check(inputs, constants);
        let DrawCall { topology, elements, instances, base_instance } = call;
        let (count, source) = match &elements {
            Elements::Indexed(indices @ Indices { restart: Some(restart), .. }) => {
                let all = state.assembly(topology).assemble_with_restarts(indices, *restart);
                (all.count(), Source::Assembled(Arc::new(all)))
            }
            _ => (topology.primitives(elements.count()), Source::Elements(topology, elements)),
        };
        if count == 0 {
            return;
        }
        let cost = state.weight() * if matches!(topology, Topology::Quads | Topology::QuadStrip) { 2 } else { 1 };
        let total = (count * cost).saturating_mul(instances as usize);
        if (1..=CHUNK_WEIGHT).contains(&total) {
            return self.add(state, inputs, constants, source, (0..count, 0..instances, base_instance), total);
        }
        let share = total / (CHUNKS_PER_THREAD * self.options.threads);
        let chunk_weight = share.clamp(CHUNK_WEIGHT, LARGEST_CHUNK * CHUNK_WEIGHT);
        // The counter of line stipple runs along a whole strip.
        let most = if state.description.raster.line_stipple { count } else { chunk_weight.div_ceil(cost) };
        let instances_together = (most / count).max(1) as u32;
        for instance in (0..instances).step_by(instances_together as usize) {
            let instances = instance..instances.min(instance.saturating_add(instances_together));
            for first in (0..count).step_by(most) {
                let primitives = first..count.min(first + most);
                let weight = cost * primitives.len() * instances.len();
                self.add(
                    state,
                    inputs,
                    constants,
                    source.clone(),
                    (primitives, instances.clone(), base_instance),
                    weight,
                );
            }
        }
    }

    fn add(
        &mut self,
        state: &Arc<DrawState>,
        inputs: &Arc<Inputs>,
        constants: &Constants,
        source: Source,
        (primitives, instances, base_instance): (Range<usize>, Range<u32>, u32),
        weight: usize,
    ) {
        if !self.states.last().is_some_and(|last| Arc::ptr_eq(last, state)) || self.bytes > BUDGET {
            self.target(&state.description.framebuffer);
            state.spread_textures();
            let added = state.memories().filter(|memory| self.read_by_shaders.insert(memory.address()));
            self.bytes += added.map(|memory| memory.len_if_newer(self.last_finish)).sum::<usize>();
            self.states.push(state.clone());
            self.bytes += size_of::<DrawState>();
        }
        if self.read_as_geometry.is_empty() || !self.last_inputs.as_ref().is_some_and(|last| Arc::ptr_eq(last, inputs))
        {
            inputs.memories.iter().for_each(|memory| self.note_geometry(memory));
            self.last_inputs = Some(inputs.clone());
        }
        if let Source::Elements(_, Elements::Indexed(indices)) = &source {
            self.note_geometry(&indices.memory);
        }
        let start = match self.constants {
            Some((version, start)) if version == constants.version => start,
            _ => {
                self.chunk.constants.extend_from_slice(&constants.words);
                self.bytes += size_of_val(&constants.words[..]);
                (self.chunk.constants.len() - constants.words.len()) as u32
            }
        };
        self.constants = Some((constants.version, start));
        self.chunk.segments.push(Segment {
            state: state.clone(),
            inputs: inputs.clone(),
            source,
            primitives,
            instances,
            base_instance,
            spaces: constants.spaces.map(|spaces| spaces.map(|space| space + start)),
            current: constants.current + start,
        });
        let weight = weight + DRAW_WEIGHT;
        self.weight += weight;
        self.bytes += weight * (PRIMITIVE_BYTES + state.pipeline.layout.bytes() as usize);
        if self.weight >= CHUNK_WEIGHT {
            self.close_chunk(true);
            if state.pipeline.tessellation.is_some() {
                self.measure_patches();
            }
        }
    }

    /// A patch may make a hundred times what its weight says, so only a few chunks of them are taken on trust.
    fn measure_patches(&mut self) {
        self.unmeasured_patch_chunks += 1;
        if self.unmeasured_patch_chunks >= 2 * self.options.threads {
            self.finish_geometry();
            (self.bytes, self.unmeasured_patch_chunks) = (self.bytes.max(self.measured_bytes), 0);
        }
    }

    fn note_geometry(&mut self, memory: &Memory) {
        if self.read_as_geometry.insert(memory.address()) {
            self.bytes += memory.len_if_newer(self.last_finish);
        }
    }

    /// Makes room for work on `framebuffer`.
    fn target(&mut self, framebuffer: &Arc<Framebuffer>) {
        let is_same = self
            .framebuffer
            .as_ref()
            .is_some_and(|current| Arc::ptr_eq(current, framebuffer) || current == framebuffer);
        if !is_same || self.bytes > BUDGET {
            self.finish();
            self.framebuffer = Some(framebuffer.clone());
        }
    }

    fn close_chunk(&mut self, is_full: bool) {
        if !self.chunk.segments.is_empty() {
            let chunk = std::mem::replace(&mut self.chunk, self.pass.empty_chunk());
            (self.weight, self.constants) = (0, None);
            self.pass.push_chunk(chunk, is_full);
        }
    }

    /// After this, nothing reads the vertices and indices of recorded draws, and their primitives are counted.
    pub fn finish_geometry(&mut self) {
        self.close_chunk(false);
        self.read_as_geometry.clear();
        self.pass.settle(|chunk| {
            self.measured_bytes +=
                size_of_val(&chunk.output.vertices[..]) + chunk.output.records.len() * PRIMITIVE_BYTES;
            let append =
                |(all, part): (&mut Vec<u32>, &mut Vec<u32>)| all.try_reserve(part.len()).map(|()| all.append(part));
            self.captured.take_if(|all| all.iter_mut().zip(&mut chunk.output.captured).try_for_each(append).is_err());
        });
    }

    /// What draws have captured since the last call: for each stream, each vertex's words in the order of the layout.
    /// `None` if there was no room for them.
    pub fn take_captured(&mut self) -> Option<[Vec<u32>; STREAMS]> {
        self.finish_geometry();
        self.captured.replace(Default::default())
    }

    /// Carries out everything that was recorded.
    pub fn finish(&mut self) {
        let Some(framebuffer) = self.framebuffer.take() else { return };
        self.finish_geometry();
        self.pass.draw_tiles(&framebuffer);
        for state in self.states.drain(..) {
            self.ran_out_of_loops |= state.loop_budget.swap(self.options.loop_budget as u32, Ordering::Relaxed) == 0;
        }
        self.read_by_shaders.clear();
        (self.bytes, self.measured_bytes, self.last_finish) = (0, 0, Memory::now());
    }

    /// Drops the generated code that is kept for later draws.
    pub fn forget_code(&mut self) {
        self.linker.forget();
    }

    /// Whether a shader has used up its loop budget since the last call.
    pub fn take_runaway(&mut self) -> bool {
        std::mem::take(&mut self.ran_out_of_loops)
    }

    fn is_target(&self, memory: &Memory) -> bool {
        let mut targets = self.framebuffer.iter().flat_map(|framebuffer| framebuffer.targets());
        targets.any(|target| target.image.memory().address() == memory.address())
    }

    /// Finishes pending work if it writes `memory`.
    pub fn before_read(&mut self, memory: &Memory) {
        if self.is_target(memory) {
            self.finish();
        }
    }

    /// Finishes pending work if it reads or writes `memory`.
    pub fn before_write(&mut self, memory: &Memory) {
        if self.is_target(memory) || self.read_by_shaders.contains(&memory.address()) {
            self.finish();
        } else if self.read_as_geometry.contains(&memory.address()) {
            self.finish_geometry();
        }
    }

    /// Whether `before_write` would have anything to finish.
    pub fn is_using(&self, memory: &Memory) -> bool {
        self.is_target(memory)
            || [&self.read_by_shaders, &self.read_as_geometry].iter().any(|set| set.contains(&memory.address()))
    }

    /// Runs `job` for each index below `count`, on all threads.
    pub fn parallel(&self, count: usize, job: &(dyn Fn(usize) + Sync)) {
        let threads = self.options.threads.min(count);
        let shares = Shares::new(count, threads);
        pool::together(threads, &|| shares.claim().for_each(job));
    }
}
