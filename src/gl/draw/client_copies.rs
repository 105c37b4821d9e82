//! Copies of the vertices that a draw takes from client memory, or from a buffer that keeps changing.

use std::ops::{Range, RangeInclusive};
use std::sync::Arc;

use smallvec::SmallVec;
use tilegl_raster::state::{DrawCall, Elements, Indices, VertexArray, VertexFormat};
use tilegl_raster::{Memory, Renderer};

use super::arrays::Array;
use crate::gl::base::prelude::*;
use crate::gl::objects::buffer::copy_of;

/// A draw of more elements than this reads a streamed buffer in place.
pub const FEW_ELEMENTS: usize = 512;
/// Picking out a vertex costs about as much as copying so many bytes in a run.
const BYTES_PER_PICK: usize = 256;

/// Where an array is. The `offset` of one in client memory is its address.
#[derive(Clone, Copy)]
pub enum Home {
    Client(Kept),
    Buffer,
    StreamedBuffer,
}

impl Home {
    fn is_client(self) -> bool {
        matches!(self, Home::Client(_))
    }

    /// `buffer` has the bytes of the array's memory, unless it is in client memory.
    fn bytes<'a>(&'a self, buffer: Option<&'a [u8]>, range: Range<usize>) -> GlResult<&'a [u8]> {
        match self {
            Home::Client(pointer) => Ok(pointer.bytes(range.start - pointer.address().0, range.len())?),
            _ => Ok(buffer.and_then(|bytes| bytes.get(range)).unwrap_or_default()),
        }
    }
}

/// Gives the arrays that need one a copy of what the draw uses. Returns whether any did.
pub fn copy_arrays(
    renderer: &mut Renderer,
    call: &mut DrawCall,
    arrays: &mut [Array],
    homes: &[Home],
) -> GlResult<bool> {
    let is_short = call.elements.count() <= FEW_ELEMENTS;
    if !homes.iter().any(|&home| home.is_client() || (matches!(home, Home::StreamedBuffer) && is_short)) {
        return Ok(false);
    }
    let vertices = match &call.elements {
        _ if call.instances == 0 => None,
        &Elements::Range { first, count } => count.checked_sub(1).map(|more| first..=first.saturating_add(more)),
        Elements::Indexed(indices) => indices.vertex_range(&renderer.read(&indices.memory)),
    };
    let Some(vertices) = vertices else { return Ok(true) };
    let span = (vertices.end() - vertices.start()) as usize;
    let mut homes = SmallVec::<[Home; 6]>::from(homes);
    if let Elements::Indexed(indices) = &mut call.elements {
        let is_client = |(array, home): &(&Array, &Home)| home.is_client() && array.iter().any(|it| it.1.divisor == 0);
        let strides = arrays.iter().zip(&homes).filter(is_client).flat_map(|(array, _)| array).map(|it| it.1.stride);
        if span * strides.max().unwrap_or(0) as usize > BYTES_PER_PICK * indices.available() {
            *indices = pick_vertices(renderer, indices, arrays, &mut homes)?;
        }
    }
    let mut runs = SmallVec::<[Run; 6]>::new();
    for (place, (array, home)) in arrays.iter_mut().zip(homes).enumerate() {
        let Some((format, array)) = array else { continue };
        let range = match (call.instances - 1).checked_div(array.divisor) {
            Some(last) => call.base_instance..=call.base_instance.saturating_add(last),
            None => vertices.clone(),
        };
        let run = Run::new(place, (*format, array), range, home);
        let is_few = is_short && span < FEW_ELEMENTS && array.divisor == 0 && run.end <= array.memory.len();
        if home.is_client() || (matches!(home, Home::StreamedBuffer) && is_few) {
            array.first = run.first;
            runs.push(run);
        }
    }
    copy_runs(renderer, &mut runs, arrays).map(|()| true)
}

/// The bytes that a draw reads of one array.
struct Run {
    /// The address of its buffer's memory, or zero for client memory.
    memory: usize,
    home: Home,
    start: usize,
    end: usize,
    /// The array's place in the list, and its element at `start`.
    place: usize,
    first: u32,
}

impl Run {
    fn new(place: usize, (format, array): (VertexFormat, &VertexArray), range: RangeInclusive<u32>, home: Home) -> Run {
        let at = |element: &u32| array.offset.saturating_add(*element as usize * array.stride as usize);
        let memory = if home.is_client() { 0 } else { array.memory.address() };
        Run {
            memory,
            home,
            start: at(range.start()),
            end: at(range.end()).saturating_add(format.bytes()),
            place,
            first: *range.start(),
        }
    }
}

/// Interleaved arrays share a copy.
fn copy_runs(renderer: &mut Renderer, runs: &mut [Run], arrays: &mut [Array]) -> GlResult {
    runs.sort_unstable_by_key(|run| (run.memory, run.start));
    let mut rest = &runs[..];
    while let Some(&Run { memory, home, start, mut end, place, .. }) = rest.first() {
        let overlaps =
            |run: &&Run| (run.memory == memory && run.start <= end).then(|| end = end.max(run.end)).is_some();
        let overlapping = rest.iter().take_while(overlaps).count();
        let stored = arrays[place].as_ref().filter(|_| !home.is_client()).map(|it| renderer.read(&it.1.memory));
        let copy = copy_of(home.bytes(stored.as_deref(), start..end)?)?;
        for run in rest.split_off(..overlapping).expect("they were counted") {
            arrays[run.place].iter_mut().for_each(|(_, it)| (it.memory, it.offset) = (copy.clone(), run.start - start));
        }
    }
    Ok(())
}

/// Copies just the vertices that the indices name, from every array that has an element for each vertex. Those arrays then
/// count as being in a buffer. Returns the indices into the copy.
fn pick_vertices(
    renderer: &mut Renderer,
    indices: &Indices,
    arrays: &mut [Array],
    homes: &mut [Home],
) -> GlResult<Indices> {
    let indices = indices.renumbered(&renderer.read(&indices.memory)).ok_or_else(GlError::out_of_memory)?;
    let ids = indices.vertex_ids.as_deref().map_or(&[][..], |ids| ids);
    let mut picked: SmallVec<[_; 6]> = arrays
        .iter_mut()
        .zip(homes)
        .filter_map(|(it, home)| Some((it.as_mut().filter(|it| it.1.divisor == 0)?, home)))
        .collect();
    let padded = |format: VertexFormat| format.bytes().next_multiple_of(4);
    let stride: usize = picked.iter().map(|(array, _)| padded(array.0)).sum();
    let (mut copy, mut offset) = (Memory::new(ids.len() * stride).ok_or_else(GlError::out_of_memory)?, 0);
    for ((format, array), home) in &mut picked {
        let stored = (!home.is_client()).then(|| renderer.read(&array.memory));
        for (vertex, &id) in copy.bytes_mut().chunks_exact_mut(stride).zip(ids) {
            let (start, len) = (array.offset.saturating_add(id as usize * array.stride as usize), format.bytes());
            let element = home.bytes(stored.as_deref(), start..start.saturating_add(len))?;
            vertex[offset..][..element.len()].copy_from_slice(element);
        }
        (array.offset, array.stride, **home) = (offset, stride as u32, Home::Buffer);
        offset += padded(*format);
    }
    let copy: Arc<Memory> = copy.freeze();
    picked.into_iter().for_each(|((_, array), _)| array.memory = copy.clone());
    Ok(indices)
}
