//! Where a draw's vertices come from. Client memory is copied, because it may change once the call returns.

use std::sync::Arc;

use smallvec::SmallVec;
use tilegl_raster::state::{DrawCall, VertexArray, VertexFormat};
use tilegl_raster::{Inputs, Memory};

use super::Draw;
use super::client_copies::{Home, copy_arrays};
use crate::gl::base::prelude::*;
use crate::gl::objects::buffer::copy_of;
use crate::gl::objects::vertex_array::ArraySource;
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
    pub fn inputs(&mut self, gathered: Option<&Gathered>, call: &mut DrawCall) -> GlResult<Arc<Inputs>> {
        let snapshot = self.snapshot();
        if let Some((source, inputs)) = &snapshot.inputs
            && source.as_ref() == gathered
            && (gathered.is_some()
                || !(self.drawing.changes.contains(Changes::ARRAYS) || self.drawing.watches.arrays.is_stale()))
        {
            return Ok(inputs.clone());
        }
        let locations = snapshot.state.attribute_locations();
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
        call: &mut DrawCall,
    ) -> GlResult<(SmallVec<[Array; 6]>, bool)> {
        static NOTHING: once_cell::sync::OnceCell<Arc<Memory>> = once_cell::sync::OnceCell::new();
        let watch = &mut self.drawing.watches.arrays;
        watch.clear();
        let bound = watch.read(self.state.required_vertex_array()?);
        let (mut arrays, mut homes) = (SmallVec::<[Array; 6]>::new(), SmallVec::<[Home; 6]>::new());
        for location in locations {
            if bound.enabled_locations() >> location & 1 == 0 {
                arrays.push(None);
                homes.push(Home::Buffer);
                continue;
            }
            let (attribute, binding) = bound.source(location);
            let nothing = || NOTHING.get_or_try_init(|| copy_of(&[])).cloned();
            let (memory, start, home) = match binding.source() {
                ArraySource::Nowhere => (nothing()?, 0, Home::Buffer),
                ArraySource::Client(pointer) => (nothing()?, pointer.address().0, Home::Client(*pointer)),
                ArraySource::Buffer(buffer) => {
                    let buffer = watch.read(buffer);
                    buffer.require_usable()?;
                    let home = if buffer.is_streamed() { Home::StreamedBuffer } else { Home::Buffer };
                    (buffer.memory().clone(), binding.offset(), home)
                }
            };
            let (offset, stride, divisor) =
                (start.saturating_add(attribute.relative_offset()), binding.stride(), binding.divisor());
            arrays.push(Some((attribute.format().layout(), VertexArray { memory, offset, first: 0, stride, divisor })));
            homes.push(home);
        }
        copy_arrays(self.renderer, call, &mut arrays, &homes).map(|has_copies| (arrays, !has_copies))
    }
}
