//! Counting primitives, and copying their vertices out before they are clipped.

use std::sync::atomic::Ordering;

use tilegl_interface::slot;

use super::Primitives;
use crate::chunk::Output;
use crate::pipeline::DrawState;
use crate::record::Tag;
use crate::state::STREAMS;

/// The bits that a capture of `slot::EDGE_FLAG` gives. They say what assembly knew and the vertex does not.
pub struct Marks;

impl Marks {
    /// The edge that leaves this corner is on the polygon's boundary.
    pub const BOUNDARY: u32 = 1;
    /// The primitive is the first part of a strip of lines or of a polygon.
    pub const STARTS: u32 = 2;
}

pub(super) fn record_streams(state: &DrawState, streams: &[Primitives; STREAMS], start: usize, output: &mut Output) {
    let (description, layout) = (&state.description, &state.pipeline.layout);
    for (index, stream) in streams.iter().enumerate() {
        if let Some(counter) = &description.primitives_generated[index] {
            counter.fetch_add(stream.count() as u64, Ordering::Relaxed);
        }
        let Some(capture) = &description.capture else { continue };
        let mut own = capture.words.iter().filter(|word| word.stream as usize == index);
        let words: Vec<usize> = own.clone().filter_map(|word| layout.word(word.slot)).collect();
        let (before, captured) = (output.captured[index].len(), &mut output.captured[index]);
        for &corner in &stream.corners {
            let vertex = &output.vertices[start + corner as usize * layout.stride()..];
            captured.extend(words.iter().map(|&word| vertex[word]));
        }
        if let Some(place) = own.position(|word| word.slot == slot::EDGE_FLAG) {
            mark(stream, captured[before..].chunks_exact_mut(words.len()).map(|vertex| &mut vertex[place]));
        }
    }
}

/// Turns the edge flag of each corner into its [`Marks`].
fn mark<'a>(stream: &Primitives, flags: impl Iterator<Item = &'a mut u32>) {
    for (index, flag) in flags.enumerate() {
        let tag = stream.tags[index / stream.size];
        let is_hidden = tag.has(Tag::HAS_EDGE_FLAGS) && f32::from_bits(*flag) == 0.0;
        let is_boundary = tag.has(1 << (index % stream.size)) && !is_hidden;
        *flag = u32::from(is_boundary) * Marks::BOUNDARY + u32::from(tag.has(Tag::STARTS)) * Marks::STARTS;
    }
}
