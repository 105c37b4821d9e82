//! Transform feedback objects (GL 4.6 §13.3).

use std::sync::Arc;

use tilegl_interface::CaptureLayout;
use tilegl_raster::Renderer;
use tilegl_raster::state::{self, Counter};

use super::buffer::{Buffer, BufferRange};
use super::cell::{Object, Watch};
use crate::gl::base::prelude::*;

#[derive(Default)]
pub struct Feedback {
    name: u32,
    ranges: [BufferRange; limits::FEEDBACK_BUFFERS],
    recording: Option<Recording>,
    /// The vertices of each stream, once a recording has ended.
    recorded: Option<[Counter; limits::VERTEX_STREAMS]>,
}

struct Recording {
    layout: Arc<CaptureLayout>,
    /// In each primitive.
    corners: usize,
    paused: bool,
    vertices: [Counter; limits::VERTEX_STREAMS],
}

getters!(Feedback { name: u32 });

impl Feedback {
    pub fn new(name: u32) -> Feedback {
        Feedback { name, ..Feedback::default() }
    }

    pub fn ranges(&self) -> &[BufferRange] {
        &self.ranges
    }

    pub fn set_range(&mut self, index: usize, range: BufferRange) {
        self.ranges[index] = range;
    }

    pub fn release(&mut self, buffer: &Object<Buffer>) {
        self.ranges.iter_mut().for_each(|range| _ = range.release(buffer));
    }

    pub fn is_active(&self) -> bool {
        self.recording.is_some()
    }

    pub fn is_recording(&self) -> bool {
        self.recording.as_ref().is_some_and(|recording| !recording.paused)
    }

    /// Whether it is active with this layout, even if it is paused.
    pub fn uses(&self, layout: &Arc<CaptureLayout>) -> bool {
        self.recording.as_ref().is_some_and(|it| Arc::ptr_eq(&it.layout, layout))
    }

    /// `layout` is that of the programs in use, and `corners` the vertices of a primitive.
    pub fn begin(&mut self, layout: Option<Arc<CaptureLayout>>, corners: usize) -> GlResult {
        require!(!self.is_active(), GL_INVALID_OPERATION, "transform feedback is active already");
        let layout = layout.ok_or_else(|| error!(GL_INVALID_OPERATION, "the program records no varyings"))?;
        let is_unbound = |buffer: &usize| layout.strides[*buffer] != 0 && self.ranges[*buffer].buffer.is_none();
        if let Some(index) = (0..limits::FEEDBACK_BUFFERS).find(is_unbound) {
            return Err(error!(GL_INVALID_OPERATION, "binding point {index} has no buffer"));
        }
        self.recording = Some(Recording { layout, corners, paused: false, vertices: Default::default() });
        Ok(())
    }

    pub fn pause(&mut self) -> GlResult {
        require!(self.is_recording(), GL_INVALID_OPERATION, "transform feedback is not active, or is paused already");
        self.recording.iter_mut().for_each(|recording| recording.paused = true);
        Ok(())
    }

    pub fn recorded_vertices(&self, renderer: &mut Renderer, stream: u32) -> GlResult<u32> {
        let stream = below("stream", stream, limits::VERTEX_STREAMS)?;
        let vertices = self.recorded.as_ref().map(|vertices| renderer.total(&vertices[stream]) as u32);
        vertices.ok_or_else(|| error!(GL_INVALID_OPERATION, "the object has never ended a recording"))
    }

    pub fn end(&mut self) -> GlResult {
        let recording =
            self.recording.take().ok_or_else(|| error!(GL_INVALID_OPERATION, "transform feedback is not active"))?;
        self.recorded = Some(recording.vertices);
        Ok(())
    }

    pub fn resume(&mut self, layout: Option<Arc<CaptureLayout>>) -> GlResult {
        let paused = self.recording.as_mut().filter(|recording| recording.paused);
        let recording = paused.ok_or_else(|| error!(GL_INVALID_OPERATION, "transform feedback is not paused"))?;
        let is_same = layout.is_some_and(|layout| Arc::ptr_eq(&layout, &recording.layout));
        require!(is_same, GL_INVALID_OPERATION, "the program is not the one that the recording began with");
        recording.paused = false;
        Ok(())
    }

    /// What a draw whose primitives have `corners` vertices must capture.
    pub fn layout(&self, corners: usize, watch: &mut Watch) -> GlResult<Option<Arc<CaptureLayout>>> {
        let Some(recording) = self.recording.as_ref().filter(|recording| !recording.paused) else {
            return Ok(None);
        };
        require!(
            recording.corners == corners,
            GL_INVALID_OPERATION,
            "the primitives are not what transform feedback records"
        );
        let written = self.ranges.iter().zip(recording.layout.strides).filter(|&(_, stride)| stride != 0);
        written.filter_map(|(range, _)| range.buffer.as_ref()).try_for_each(|it| watch.read(it).require_usable())?;
        Ok(Some(recording.layout.clone()))
    }

    /// Where such a draw stores it. `queries` gives the counters of the active queries.
    pub fn target(
        &self,
        queries: impl FnOnce() -> [state::FeedbackQueries; limits::VERTEX_STREAMS],
    ) -> Option<Box<state::Feedback>> {
        let Recording { layout, vertices, .. } = self.recording.as_ref().filter(|recording| !recording.paused)?;
        let buffers = std::array::from_fn(|index| {
            let buffer = self.ranges[index].buffer.as_ref().filter(|_| layout.strides[index] != 0)?.borrow();
            Some((buffer.memory().clone(), self.ranges[index].within(&buffer)))
        });
        Some(Box::new(state::Feedback { buffers, vertices: vertices.clone(), queries: queries() }))
    }
}
