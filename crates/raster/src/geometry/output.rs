//! What the geometry stage makes of a chunk.

use crate::bins::Bins;
use crate::record::{Note, Record};
use crate::state::STREAMS;

/// Primitives of one segment that went through the stages together.
#[derive(Clone, Copy)]
pub struct Batch {
    pub segment: u32,
    /// The word at which their vertices start.
    pub vertex_start: u32,
    /// Where their words end in each stream's capture.
    pub captured_ends: [u32; STREAMS],
}

#[derive(Default)]
pub struct Output {
    pub vertices: Words,
    pub batches: Vec<Batch>,
    pub records: Vec<Record>,
    /// By record, as far as the last that needs one.
    pub notes: Vec<Note>,
    pub bins: Bins,
    /// For each stream, each vertex's captured words in the order of the layout.
    pub captured: [Vec<u32>; STREAMS],
}

pub fn capacity_of<T>(list: &Vec<T>) -> usize {
    list.capacity() * size_of::<T>()
}

impl Output {
    /// Keeps its memory for the next use.
    pub fn clear(&mut self) {
        self.vertices.truncate(0);
        self.clear_primitives();
    }

    pub(super) fn clear_primitives(&mut self) {
        let Output { vertices: _, batches, records, notes, bins, captured } = self;
        batches.clear();
        records.clear();
        notes.clear();
        bins.clear();
        captured.iter_mut().for_each(Vec::clear);
    }

    /// The bytes that it has filled, but for its smallest lists.
    #[inline]
    pub fn bytes_used(&self) -> usize {
        let words = self.vertices.len() + self.captured.iter().map(Vec::len).sum::<usize>();
        4 * words + size_of_val(&self.records[..]) + size_of_val(&self.notes[..]) + self.bins.bytes_used()
    }

    /// The bytes that it has taken.
    pub fn bytes_held(&self) -> usize {
        let Output { vertices, batches, records, notes, bins, captured } = self;
        let lists = [vertices.bytes_held(), capacity_of(batches), capacity_of(records), capacity_of(notes)];
        lists.into_iter().chain(captured.iter().map(capacity_of)).sum::<usize>() + bins.bytes_held()
    }

    pub fn shrink_to_fit(&mut self) {
        let Output { vertices, batches, records, notes, bins, captured } = self;
        vertices.storage.truncate(vertices.len);
        vertices.storage.shrink_to_fit();
        batches.shrink_to_fit();
        records.shrink_to_fit();
        notes.shrink_to_fit();
        bins.shrink_to_fit();
        captured.iter_mut().for_each(Vec::shrink_to_fit);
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

    pub fn bytes_held(&self) -> usize {
        capacity_of(&self.storage)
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
