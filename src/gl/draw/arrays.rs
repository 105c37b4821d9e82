//! Where a draw's vertices come from. Client memory is copied, because it may change once the call returns.

use std::ops::RangeInclusive;
use std::sync::Arc;

use smallvec::SmallVec;
use tilegl_raster::state::{DrawCall, Elements, VertexArray, VertexFormat};
use tilegl_raster::{Inputs, Memory};

use crate::gl::buffer::{allocate, copy_of};
use crate::gl::prelude::*;
use crate::gl::vertex_array::LOCATIONS;

/// Interleaved vertices that GL itself gathered. An attribute that is not here takes its current value.
#[derive(Clone)]
pub struct Gathered {
    pub memory: Arc<Memory>,
    pub stride: u32,
    pub attributes: SmallVec<[GatheredAttribute; 4]>,
}

#[derive(Clone, Copy, PartialEq)]
pub struct GatheredAttribute {
    pub location: u32,
    pub format: VertexFormat,
    pub offset: usize,
}

type Array = Option<(VertexFormat, VertexArray)>;

impl PartialEq for Gathered {
    fn eq(&self, other: &Gathered) -> bool {
        Arc::ptr_eq(&self.memory, &other.memory) && self.stride == other.stride && self.attributes == other.attributes
    }
}

impl Gathered {
    fn array(&self, location: usize) -> Array {
        let &GatheredAttribute { format, offset, .. } =
            self.attributes.iter().find(|attribute| attribute.location as usize == location)?;
        Some((format, VertexArray { memory: self.memory.clone(), offset, first: 0, stride: self.stride, divisor: 0 }))
    }
}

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

/// A draw of more elements than this reads a streamed buffer in place.
pub(super) const FEW_ELEMENTS: usize = 512;

/// The parts of client memory that one draw has copied. Interleaved arrays share a copy.
struct ClientCopies<'a> {
    call: &'a DrawCall,
    vertices: Option<Option<RangeInclusive<u32>>>,
    /// Each array's place in the list, and the addresses that it reads.
    spans: SmallVec<[(usize, usize, usize); 6]>,
}

impl ClientCopies<'_> {
    /// Returns the array's first element that the draw uses.
    fn need(&mut self, place: usize, address: usize, format: VertexFormat, stride: u32, divisor: u32) -> u32 {
        let DrawCall { elements, instances, base_instance, .. } = self.call;
        let range = match instances.checked_sub(1).map(|last| last.checked_div(divisor)) {
            None => None,
            Some(Some(last)) => Some(*base_instance..=base_instance.saturating_add(last)),
            Some(None) => self.vertices.get_or_insert_with(|| vertex_range(elements)).clone(),
        };
        let Some(range) = range else { return 0 };
        let at = |element: &u32| address.saturating_add(*element as usize * stride as usize);
        self.spans.push((place, at(range.start()), at(range.end()).saturating_add(format.bytes())));
        *range.start()
    }

    /// The same for an array in `memory`, if the draw uses a short run of it.
    fn need_part(
        &mut self,
        place: usize,
        memory: &Memory,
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
        is_short.then(|| self.need(place, memory.address() + offset, format, stride, 0))
    }

    fn copy_into(mut self, arrays: &mut [Array]) -> GlResult {
        self.spans.sort_unstable_by_key(|&(_, start, _)| start);
        let mut rest = &self.spans[..];
        while let Some(&(_, first, mut end)) = rest.first() {
            let overlapping =
                rest.iter().take_while(|span| (span.1 <= end).then(|| end = end.max(span.2)).is_some()).count();
            let memory = copy_of(Address(first).bytes(end - first)?)?;
            for &(place, start, _) in rest.split_off(..overlapping).expect("they were counted") {
                arrays[place]
                    .iter_mut()
                    .for_each(|(_, array)| (array.memory, array.offset) = (memory.clone(), start - first));
            }
        }
        Ok(())
    }
}

impl Context {
    pub(super) fn inputs(&mut self, gathered: Option<&Gathered>, call: &DrawCall) -> GlResult<Arc<Inputs>> {
        let snapshot = self.snapshot();
        if let Some((source, inputs)) = &snapshot.inputs
            && source.as_ref() == gathered
            && (gathered.is_some() || !self.changes.contains(Changes::ARRAYS))
        {
            return Ok(inputs.clone());
        }
        let read = snapshot.state.attributes_read();
        let locations = (0..LOCATIONS).filter(|location| read >> location & 1 != 0);
        let (arrays, is_reusable) = match gathered {
            Some(gathered) => (locations.map(|location| gathered.array(location)).collect(), true),
            None => self.bound_arrays(locations, call)?,
        };
        let snapshot = self.drawing.snapshot.as_mut().expect("the draw was checked");
        let inputs = self.renderer.prepare_inputs(&snapshot.state, &arrays);
        snapshot.inputs = is_reusable.then(|| (gathered.cloned(), inputs.clone()));
        self.changes -= Changes::ARRAYS;
        Ok(inputs)
    }

    /// The arrays, and whether they are all read where they are.
    fn bound_arrays(
        &self,
        locations: impl Iterator<Item = usize>,
        call: &DrawCall,
    ) -> GlResult<(SmallVec<[Array; 6]>, bool)> {
        static NOTHING: once_cell::sync::OnceCell<Arc<Memory>> = once_cell::sync::OnceCell::new();
        self.require_vertex_array()?;
        let (bound, mut arrays, mut in_buffers) = (self.arrays.bound.borrow(), SmallVec::<[Array; 6]>::new(), true);
        let mut copies = ClientCopies { call, vertices: None, spans: SmallVec::new() };
        for location in locations {
            if bound.enabled_locations() >> location & 1 == 0 {
                arrays.push(None);
                continue;
            }
            let (attribute, binding) = bound.source(location);
            let (format, offset) = (attribute.format.layout, binding.offset.saturating_add(attribute.relative_offset));
            let (memory, mut first) = match binding.buffer.as_ref().map(|buffer| buffer.borrow()) {
                Some(buffer) => (buffer.require_usable().map(|()| buffer.memory.clone())?, 0),
                None => (NOTHING.get_or_try_init(|| allocate(0))?.clone(), 0),
            };
            if binding.buffer.is_none() && !binding.orphaned && binding.offset != 0 {
                first = copies.need(arrays.len(), offset, format, binding.stride, binding.divisor);
                in_buffers = false;
            } else if binding.divisor == 0
                && binding.buffer.as_ref().is_some_and(|buffer| buffer.borrow().is_streamed)
                && let Some(start) = copies.need_part(arrays.len(), &memory, offset, format, binding.stride)
            {
                (first, in_buffers) = (start, false);
            }
            arrays.push(Some((
                format,
                VertexArray { memory, offset, first, stride: binding.stride, divisor: binding.divisor },
            )));
        }
        copies.copy_into(&mut arrays).map(|()| (arrays, in_buffers))
    }
}
