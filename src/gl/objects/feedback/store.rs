//! Moving what a draw captured into the buffers.

use tilegl_interface::{CaptureLayout, CapturedWord};
use tilegl_raster::Renderer;

use super::Feedback;
use crate::gl::base::prelude::*;

impl Feedback {
    /// Writes what the last draw captured, in whole primitives, for as long as all of a stream's buffers have room.
    pub fn store_captured(
        &mut self,
        renderer: &mut Renderer,
        layout: &CaptureLayout,
        corners: usize,
    ) -> GlResult<[usize; limits::VERTEX_STREAMS]> {
        let mut written = [0; _];
        let Feedback { ranges, recording: Some(recording), .. } = self else { return Ok(written) };
        let places =
            ranges.each_ref().map(|range| range.buffer.as_ref().map(|buffer| (buffer, range.within(&buffer.borrow()))));
        let streams = renderer.take_captured().ok_or_else(GlError::out_of_memory)?;
        for (stream, captured) in streams.iter().enumerate().filter(|(_, captured)| !captured.is_empty()) {
            let words: Vec<&CapturedWord> = layout.words.iter().filter(|word| word.stream as usize == stream).collect();
            let stride = |word: &CapturedWord| 4 * layout.strides[word.buffer as usize] as usize;
            let room = |word: &&CapturedWord| {
                places[word.buffer as usize].as_ref().map_or(0, |(_, range)| range.len() / stride(word))
            };
            let done = &mut recording.vertices[stream];
            let primitives =
                words.iter().map(room).min().unwrap_or(0).saturating_sub(*done).min(captured.len() / words.len())
                    / corners;
            let (vertices, mut first) = (&captured[..primitives * corners * words.len()], 0);
            for run in words.chunk_by(|a, b| a.buffer == b.buffer && a.offset + 1 == b.offset) {
                let Some((buffer, range)) = &places[run[0].buffer as usize] else { break };
                let (stride, start) = (stride(run[0]), range.start + 4 * run[0].offset as usize);
                // Whole vertices with no gap between them are one copy.
                let is_dense = run.len() == words.len() && 4 * run.len() == stride;
                let (step, len) = if is_dense { (vertices.len(), vertices.len()) } else { (words.len(), run.len()) };
                buffer.borrow_mut().edit(renderer, 0..range.end, |_, bytes| {
                    for (vertex, index) in vertices.chunks(step.max(1)).zip(*done..) {
                        bytes[start + index * stride..][..4 * len]
                            .copy_from_slice(bytemuck::cast_slice(&vertex[first..first + len]));
                    }
                });
                first += run.len();
            }
            *done += primitives * corners;
            written[stream] = primitives;
        }
        Ok(written)
    }
}
