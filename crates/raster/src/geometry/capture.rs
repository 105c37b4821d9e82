//! Counting primitives, copying their vertices out before they are clipped, and storing those in buffers.

use tilegl_device::Access;
use tilegl_interface::{CaptureLayout, CapturedWord, slot};

use super::Output;
use super::Primitives;
use crate::chunk::Chunk;
use crate::pipeline::DrawState;
use crate::record::Tag;
use crate::state::{Feedback, STREAMS};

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
            counter.add(stream.count() as u64);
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

/// Stores what a chunk's draws captured. Chunks must come in their order.
pub fn store_feedback(chunk: &Chunk, access: &Access) {
    let (output, mut starts) = (&chunk.output, [0; STREAMS]);
    for batch in output.batches.iter().filter(|_| output.captured.iter().any(|words| !words.is_empty())) {
        let state = &chunk.segments[batch.segment as usize].state;
        let target = state.description.feedback.as_deref().zip(state.description.capture.as_deref());
        for (stream, (start, end)) in starts.iter_mut().zip(batch.captured_ends).enumerate() {
            let captured = &output.captured[stream][std::mem::replace(start, end as usize)..end as usize];
            if let Some((feedback, layout)) = target.filter(|_| !captured.is_empty()) {
                store_stream(access, (feedback, layout), stream, captured, state.pipeline.corners);
            }
        }
    }
}

fn store_stream(access: &Access, target: (&Feedback, &CaptureLayout), stream: usize, captured: &[u32], corners: usize) {
    let (feedback, layout) = target;
    let words: Vec<&CapturedWord> = layout.words.iter().filter(|word| word.stream as usize == stream).collect();
    let stride = |word: &CapturedWord| 4 * layout.strides[word.buffer as usize] as usize;
    let room = |word: &&CapturedWord| {
        feedback.buffers[word.buffer as usize].as_ref().map_or(0, |(_, range)| range.len() / stride(word))
    };
    let done = feedback.vertices[stream].so_far() as usize;
    let count = words.iter().map(room).min().unwrap_or(0).saturating_sub(done).min(captured.len() / words.len());
    let (vertices, mut first) = (&captured[..count / corners * corners * words.len()], 0);
    for run in words.chunk_by(|a, b| a.buffer == b.buffer && a.offset + 1 == b.offset) {
        let Some((memory, range)) = &feedback.buffers[run[0].buffer as usize] else { break };
        let (stride, start) = (stride(run[0]), range.start + 4 * run[0].offset as usize);
        // Whole vertices with no gap between them are one copy.
        let is_dense = run.len() == words.len() && 4 * run.len() == stride;
        let (step, len) = if is_dense { (vertices.len(), vertices.len()) } else { (words.len(), run.len()) };
        let bytes = &mut *access.bytes_mut(memory);
        for (vertex, index) in vertices.chunks(step.max(1)).zip(done..) {
            bytes[start + index * stride..][..4 * len]
                .copy_from_slice(bytemuck::cast_slice(&vertex[first..first + len]));
        }
        first += run.len();
    }
    feedback.vertices[stream].add((count / corners * corners) as u64);
    let (queries, given) = (&feedback.queries[stream], captured.len() / words.len() / corners);
    queries.written.iter().for_each(|counter| counter.add((count / corners) as u64));
    queries.dropped.iter().flatten().for_each(|counter| counter.add((given - count / corners) as u64));
}
