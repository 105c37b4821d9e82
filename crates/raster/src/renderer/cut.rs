//! Cuts a draw into parts of about a chunk each.

use std::sync::Arc;
use std::sync::atomic::AtomicU32;

use smallvec::{SmallVec, smallvec};

use super::Renderer;
use crate::chunk::{CHUNK_WEIGHT, LARGEST_CHUNK, Part, Source};
use crate::pipeline::DrawState;
use crate::state::{DrawCall, DrawParameters, Elements, Indices, Topology};

/// A large draw has chunks up to [`LARGEST_CHUNK`], which share more vertices and give each tile fuller batches. It still
/// has this many.
const CHUNKS_PER_THREAD: usize = 8;
/// Strips that are short enough are assembled together, up to this many indices.
const MOST_INDICES_TOGETHER: usize = 8 * CHUNK_WEIGHT;

/// Each with its primitives.
type Sources = SmallVec<[(Source, usize); 1]>;

/// Yields each part with its weight, in the order in which they are drawn.
pub struct Cuts {
    sources: Sources,
    /// The weight of a primitive, and the most of them in a part.
    cost: usize,
    most: usize,
    instances: u32,
    instances_together: u32,
    base_instance: u32,
    shown: DrawParameters,
    loop_budget: Option<Arc<AtomicU32>>,
    /// The instance, source and primitive that come next.
    next: (u32, usize, usize),
}

impl Cuts {
    #[inline]
    pub fn new(renderer: &mut Renderer, state: &DrawState, call: DrawCall) -> Cuts {
        let DrawCall { topology, elements, instances, base_instance, shown } = call;
        let cost = state.weight * if matches!(topology, Topology::Quads | Topology::QuadStrip) { 2 } else { 1 };
        let sources = match &elements {
            Elements::Indexed(indices @ Indices { restart: Some(restart), .. }) => {
                let most = (2 * CHUNK_WEIGHT).div_ceil(cost);
                between_restarts(topology, indices, &renderer.read(&indices.memory), *restart, most)
            }
            _ => {
                let count = topology.primitives(elements.count());
                smallvec![(Source { topology, elements, first_id: 0 }, count)]
            }
        };
        let count: usize = sources.iter().map(|&(_, count)| count).sum();
        let total = (count * cost).saturating_mul(instances as usize);
        let (most, instances_together) = if total <= CHUNK_WEIGHT && sources.len() == 1 {
            (count, instances)
        } else if state.stipple_runs_on(topology) {
            (count, 1)
        } else {
            let share = total / (CHUNKS_PER_THREAD * renderer.options.threads);
            let most = share.clamp(CHUNK_WEIGHT, LARGEST_CHUNK).div_ceil(cost);
            (most, if sources.len() == 1 { (most / count.max(1)).max(1) as u32 } else { 1 })
        };
        let loop_budget = state.pipeline.has_loops.then(|| Arc::new((renderer.options.loop_budget as u32).into()));
        let instances = if count == 0 { 0 } else { instances };
        Cuts { sources, cost, most, instances, instances_together, base_instance, shown, loop_budget, next: (0, 0, 0) }
    }
}

impl Iterator for Cuts {
    type Item = (Part, usize);

    #[inline]
    fn next(&mut self) -> Option<(Part, usize)> {
        let (instance, index, first) = Some(self.next).filter(|next| next.0 < self.instances)?;
        let (source, count) = &self.sources[index];
        let primitives = first..if source.is_divisible() { *count.min(&(first + self.most)) } else { *count };
        let instances = instance..self.instances.min(instance.saturating_add(self.instances_together));
        self.next = match () {
            _ if primitives.end < *count => (instance, index, primitives.end),
            _ if index + 1 < self.sources.len() => (instance, index + 1, 0),
            _ => (instances.end, 0, 0),
        };
        let (source, loop_budget) = if self.next.0 < self.instances {
            (source.clone(), self.loop_budget.clone())
        } else {
            (self.sources.pop()?.0, self.loop_budget.take())
        };
        let weight = self.cost * primitives.len() * instances.len();
        let (base_instance, shown) = (self.base_instance, self.shown);
        Some((Part { source, primitives, instances, base_instance, shown, loop_budget }, weight))
    }
}

/// Primitive restart hides where a primitive starts, so the indices are split where they restart. A strip of more than
/// `most` primitives stands alone, and can then be cut anywhere.
fn between_restarts(topology: Topology, indices: &Indices, bytes: &[u8], restart: u32, most: usize) -> Sources {
    let (mut sources, mut id) = (Sources::new(), 0u32);
    let mut add = |range: std::ops::Range<usize>, count: usize, strips: usize| {
        let (offset, restart) =
            (indices.offset + range.start * usize::from(indices.width), (strips > 1).then_some(restart));
        let elements = Elements::Indexed(Indices { offset, count: range.len() as u32, restart, ..indices.clone() });
        sources.extend((count > 0).then_some((Source { topology, elements, first_id: id }, count)));
        id = id.wrapping_add(if topology == Topology::Polygon { strips } else { count } as u32);
    };
    // The strips that have primitives and are waiting for more.
    let (mut group, mut primitives, mut strips, mut start) = (0..0, 0, 0, 0);
    indices.for_each_place_of(bytes, restart, |end| {
        let (strip, count) = (start..end, topology.primitives(end - start));
        start = end + 1;
        if count == 0 {
            return;
        }
        if strips == 0 || primitives + count > most || end - group.start > MOST_INDICES_TOGETHER {
            add(std::mem::replace(&mut group, strip), std::mem::take(&mut primitives), std::mem::take(&mut strips));
        }
        (group.end, primitives, strips) = (end, primitives + count, strips + 1);
    });
    add(group, primitives, strips);
    sources
}
