//! A share of the geometry stage: a piece of one large draw, or several small ones.

use std::ops::Range;
use std::sync::Arc;

use crate::bins::Bins;
use crate::geometry::Primitives;
use crate::pipeline::{DrawState, Inputs};
use crate::record::{Note, Record};
use crate::state::{Elements, SPACES, STAGES, STREAMS, Topology};

#[derive(Clone)]
pub enum Source {
    Elements(Topology, Elements),
    /// Primitive restart hides where a primitive starts, so such a draw is assembled before it is split.
    Assembled(Arc<Primitives>),
}

/// The part of a draw that is in one chunk.
pub struct Segment {
    pub state: Arc<DrawState>,
    pub inputs: Arc<Inputs>,
    pub source: Source,
    pub primitives: Range<usize>,
    pub instances: Range<u32>,
    pub base_instance: u32,
    /// As in `Constants`, counted in the chunk's own.
    pub spaces: [[u32; SPACES]; STAGES],
    pub current: u32,
}

#[derive(Default)]
pub struct Chunk {
    pub segments: Vec<Segment>,
    pub constants: Vec<u32>,
    pub is_done: bool,
    pub output: Output,
}

#[derive(Default)]
pub struct Output {
    pub vertices: Words,
    /// For each segment, the word at which its vertices start.
    pub vertex_starts: Vec<usize>,
    pub records: Vec<Record>,
    /// By record, as far as the last that needs one.
    pub notes: Vec<Note>,
    pub bins: Bins,
    /// For each stream, each vertex's captured words in the order of the layout.
    pub captured: [Vec<u32>; STREAMS],
}

impl Chunk {
    /// Keeps its memory for the next use.
    pub fn clear(&mut self) {
        let Output { vertices, vertex_starts, records, notes, bins, captured } = &mut self.output;
        self.segments.clear();
        self.constants.clear();
        self.is_done = false;
        vertices.truncate(0);
        vertex_starts.clear();
        records.clear();
        notes.clear();
        bins.clear();
        captured.iter_mut().for_each(Vec::clear);
    }
}

/// A vector of words that does not clear what it hands out again.
#[derive(Default)]
pub struct Words {
    storage: Vec<u32>,
    len: usize,
}

impl Words {
    /// Appends `count` words with stale contents.
    #[inline]
    pub fn grow(&mut self, count: usize) -> &mut [u32] {
        let start = self.len;
        self.len += count;
        if self.storage.len() < self.len {
            self.storage.resize(self.len, 0);
        }
        &mut self.storage[start..self.len]
    }

    pub fn truncate(&mut self, len: usize) {
        self.len = self.len.min(len);
    }

    /// Empties it, and then grows it.
    pub fn reset(&mut self, count: usize) -> &mut [u32] {
        self.len = 0;
        self.grow(count)
    }
}

impl std::ops::Deref for Words {
    type Target = [u32];

    fn deref(&self) -> &[u32] {
        &self.storage[..self.len]
    }
}

impl std::ops::DerefMut for Words {
    fn deref_mut(&mut self) -> &mut [u32] {
        &mut self.storage[..self.len]
    }
}
