//! Numbers the vertices of an indexed draw afresh, so that a copy of its arrays need hold only those that it uses.

use std::ops::RangeInclusive;
use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::Indices;
use crate::Memory;

/// The indices that are widened at once.
const PIECE: usize = 4096;

impl Indices {
    /// Visits each index with the base vertex added, or `None` where it restarts. `bytes` are those of the memory.
    fn for_each_vertex(&self, bytes: &[u8], mut visit: impl FnMut(Option<u32>)) {
        let mut piece = Vec::new();
        for first in (0..self.available()).step_by(PIECE) {
            piece.clear();
            self.read(bytes, first..self.available().min(first + PIECE), &mut piece);
            let vertex =
                |&index: &u32| (Some(index) != self.restart).then(|| index.saturating_add_signed(self.base_vertex));
            piece.iter().map(vertex).for_each(&mut visit);
        }
    }

    /// The lowest and highest vertices that they name, if they name any.
    pub fn vertex_range(&self, bytes: &[u8]) -> Option<RangeInclusive<u32>> {
        let (mut low, mut high) = (u32::MAX, 0);
        self.for_each_vertex(bytes, |vertex| {
            (low, high) = (low.min(vertex.unwrap_or(u32::MAX)), high.max(vertex.unwrap_or(0)))
        });
        (low <= high).then_some(low..=high)
    }

    /// The same primitives with their vertices numbered from zero. `vertex_ids` has the old number of each. `None` if
    /// there is no memory for that.
    pub fn renumbered(&self, bytes: &[u8]) -> Option<Indices> {
        let (mut places, mut ids, count) = (FxHashMap::default(), Vec::new(), self.available());
        places.try_reserve(count).ok().and(ids.try_reserve_exact(count).ok())?;
        let mut memory = Memory::new(4 * count)?;
        let mut out = memory.bytes_mut().as_chunks_mut().0.iter_mut();
        self.for_each_vertex(bytes, |vertex| {
            let place = vertex.map_or(u32::MAX, |vertex| {
                *places.entry(vertex).or_insert_with(|| {
                    ids.push(vertex);
                    ids.len() as u32 - 1
                })
            });
            out.next().into_iter().for_each(|out| *out = place.to_le_bytes());
        });
        let (restart, vertex_ids) = (self.restart.map(|_| u32::MAX), Some(Arc::new(ids)));
        Some(Indices {
            memory: memory.freeze(),
            offset: 0,
            count: count as u32,
            width: 4,
            base_vertex: 0,
            restart,
            vertex_ids,
        })
    }
}
