//! Where a draw's vertices come from. Client memory is copied, because it may change once the call returns.

use std::sync::Arc;

use smallvec::SmallVec;
use tilegl_raster::state::{DrawCall, VertexArray, VertexFormat};
use tilegl_raster::{Inputs, Memory};

use super::Draw;
use super::client_copies::{ClientCopies, CopiedFrom};
use crate::gl::base::prelude::*;
use crate::gl::objects::buffer::allocate;
use crate::gl::objects::vertex_array::{ArraySource, LOCATIONS};
use crate::gl::state::group::Changes;

pub type Array = Option<(VertexFormat, VertexArray)>;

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

impl Draw<'_> {
    pub fn inputs(&mut self, gathered: Option<&Gathered>, call: &DrawCall) -> GlResult<Arc<Inputs>> {
        let snapshot = self.snapshot();
        if let Some((source, inputs)) = &snapshot.inputs
            && source.as_ref() == gathered
            && (gathered.is_some()
                || !(self.drawing.changes.contains(Changes::ARRAYS) || self.drawing.watches.arrays.is_stale()))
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
        self.drawing.changes -= Changes::ARRAYS;
        Ok(inputs)
    }

    /// The arrays, and whether they are all read where they are.
    fn bound_arrays(
        &mut self,
        locations: impl Iterator<Item = usize>,
        call: &DrawCall,
    ) -> GlResult<(SmallVec<[Array; 6]>, bool)> {
        static NOTHING: once_cell::sync::OnceCell<Arc<Memory>> = once_cell::sync::OnceCell::new();
        let watch = &mut self.drawing.watches.arrays;
        watch.clear();
        let (bound, mut arrays, mut in_buffers) =
            (watch.read(self.state.required_vertex_array()?), SmallVec::<[Array; 6]>::new(), true);
        let mut copies = ClientCopies::new(call);
        for location in locations {
            if bound.enabled_locations() >> location & 1 == 0 {
                arrays.push(None);
                continue;
            }
            let (attribute, binding) = bound.source(location);
            let (format, offset) =
                (attribute.format().layout(), binding.offset().saturating_add(attribute.relative_offset()));
            let (place, nothing) = (arrays.len(), || NOTHING.get_or_try_init(|| allocate(0)).cloned());
            let (memory, copied_first) = match binding.source() {
                ArraySource::Nowhere => (nothing()?, None),
                ArraySource::Client(pointer) => {
                    let (origin, steps) = (CopiedFrom::Client(*pointer), [binding.stride(), binding.divisor()]);
                    (nothing()?, Some(copies.need(place, origin, attribute.relative_offset(), format, steps)))
                }
                ArraySource::Buffer(buffer) => {
                    let buffer = watch.read(buffer);
                    buffer.require_usable()?;
                    let is_streamed = binding.divisor() == 0 && buffer.is_streamed();
                    let first =
                        is_streamed.then(|| copies.need_part(place, buffer.memory(), offset, format, binding.stride()));
                    (buffer.memory().clone(), first.flatten())
                }
            };
            in_buffers &= copied_first.is_none();
            let first = copied_first.unwrap_or(0);
            arrays.push(Some((
                format,
                VertexArray { memory, offset, first, stride: binding.stride(), divisor: binding.divisor() },
            )));
        }
        copies.copy_into(&mut arrays).map(|()| (arrays, in_buffers))
    }
}
