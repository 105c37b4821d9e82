//! Copying the vertices that a draw takes from client memory or from a streamed buffer.

use std::ops::{Range, RangeInclusive};
use std::sync::Arc;

use smallvec::SmallVec;
use tilegl_raster::Memory;
use tilegl_raster::state::{DrawCall, Elements, VertexFormat};

use super::arrays::Array;
use crate::gl::base::prelude::*;
use crate::gl::objects::buffer::copy_of;

/// A draw of more elements than this reads a streamed buffer in place.
pub const FEW_ELEMENTS: usize = 512;

/// The lowest and highest vertices that a draw uses, if it uses any.
fn vertex_range(elements: &Elements) -> Option<RangeInclusive<u32>> {
    let indices = match elements {
        &Elements::Range { first, count } => {
            return count.checked_sub(1).map(|more| first..=first.saturating_add(more));
        }
        Elements::Indexed(indices) => indices,
    };
    const PIECE: usize = 4096;
    let (mut piece, mut low, mut high) = (Vec::new(), u32::MAX, 0);
    for first in (0..indices.available()).step_by(PIECE) {
        piece.clear();
        indices.read(first..indices.available().min(first + PIECE), &mut piece);
        for index in piece.iter().filter(|&&index| Some(index) != indices.restart) {
            let vertex = index.saturating_add_signed(indices.base_vertex);
            (low, high) = (low.min(vertex), high.max(vertex));
        }
    }
    (low <= high).then_some(low..=high)
}

/// The parts of client memory that one draw has copied. Interleaved arrays share a copy.
pub struct ClientCopies<'a> {
    call: &'a DrawCall,
    vertices: Option<Option<RangeInclusive<u32>>>,
    /// Each array's place in the list, the addresses that it reads, and what they are in.
    spans: SmallVec<[(usize, usize, usize, CopiedFrom); 6]>,
}

pub enum CopiedFrom {
    Client(Kept),
    Buffer(Arc<Memory>),
}

impl CopiedFrom {
    fn address(&self) -> usize {
        match self {
            CopiedFrom::Client(pointer) => pointer.address().0,
            CopiedFrom::Buffer(memory) => memory.address(),
        }
    }

    /// Whether a copy from here can go on into bytes of `other` that adjoin it.
    fn reaches(&self, other: &CopiedFrom) -> bool {
        match (self, other) {
            (CopiedFrom::Buffer(a), CopiedFrom::Buffer(b)) => Arc::ptr_eq(a, b),
            (CopiedFrom::Client(_), CopiedFrom::Client(_)) => true,
            _ => false,
        }
    }

    fn copy(&self, addresses: Range<usize>) -> GlResult<Arc<Memory>> {
        let start = addresses.start - self.address();
        match self {
            CopiedFrom::Client(pointer) => copy_of(pointer.bytes(start, addresses.len())?),
            CopiedFrom::Buffer(memory) => copy_of(&memory.bytes()[start..][..addresses.len()]),
        }
    }
}

impl ClientCopies<'_> {
    /// Returns the array's first element that the draw uses.
    pub fn need(
        &mut self,
        place: usize,
        origin: CopiedFrom,
        offset: usize,
        format: VertexFormat,
        [stride, divisor]: [u32; 2],
    ) -> u32 {
        let address = origin.address().saturating_add(offset);
        let DrawCall { elements, instances, base_instance, .. } = self.call;
        let range = match instances.checked_sub(1).map(|last| last.checked_div(divisor)) {
            None => None,
            Some(Some(last)) => Some(*base_instance..=base_instance.saturating_add(last)),
            Some(None) => self.vertices.get_or_insert_with(|| vertex_range(elements)).clone(),
        };
        let Some(range) = range else { return 0 };
        let at = |element: &u32| address.saturating_add(*element as usize * stride as usize);
        self.spans.push((place, at(range.start()), at(range.end()).saturating_add(format.bytes()), origin));
        *range.start()
    }

    /// The same for an array in `memory`, if the draw uses a short run of it.
    pub fn need_part(
        &mut self,
        place: usize,
        memory: &Arc<Memory>,
        offset: usize,
        format: VertexFormat,
        stride: u32,
    ) -> Option<u32> {
        let DrawCall { elements, instances, .. } = self.call;
        if elements.count() > FEW_ELEMENTS || *instances == 0 {
            return None;
        }
        let range = self.vertices.get_or_insert_with(|| vertex_range(elements)).clone()?;
        let end = offset.saturating_add(*range.end() as usize * stride as usize + format.bytes());
        let is_short = ((range.end() - range.start()) as usize) < FEW_ELEMENTS && end <= memory.len();
        is_short.then(|| self.need(place, CopiedFrom::Buffer(memory.clone()), offset, format, [stride, 0]))
    }

    pub fn copy_into(mut self, arrays: &mut [Array]) -> GlResult {
        self.spans.sort_unstable_by_key(|span| span.1);
        let mut rest = &self.spans[..];
        while let Some(&(_, first, mut end, ref origin)) = rest.first() {
            let overlapping = rest
                .iter()
                .take_while(|span| (span.1 <= end && origin.reaches(&span.3)).then(|| end = end.max(span.2)).is_some())
                .count();
            let memory = origin.copy(first..end)?;
            for &(place, start, ..) in rest.split_off(..overlapping).expect("they were counted") {
                arrays[place]
                    .iter_mut()
                    .for_each(|(_, array)| (array.memory, array.offset) = (memory.clone(), start - first));
            }
        }
        Ok(())
    }

    pub fn new(call: &DrawCall) -> ClientCopies<'_> {
        ClientCopies { call, vertices: None, spans: SmallVec::new() }
    }
}
