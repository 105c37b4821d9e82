//! Transform feedback (GL 4.6 §13.3).

use std::cell::RefCell;
use std::rc::Rc;
use std::sync::Arc;

use tilegl_interface::{CaptureLayout, CapturedWord};

use super::buffer::BufferRange;
use super::names::{Names, Object};
use super::prelude::*;

#[derive(Default)]
pub struct Feedback {
    name: u32,
    pub ranges: [BufferRange; limits::FEEDBACK_BUFFERS],
    recording: Option<Recording>,
    /// The vertices of each stream, once a recording has ended.
    recorded: Option<[usize; limits::VERTEX_STREAMS]>,
}

struct Recording {
    layout: Arc<CaptureLayout>,
    /// In each primitive.
    corners: usize,
    paused: bool,
    vertices: [usize; limits::VERTEX_STREAMS],
}

pub struct Feedbacks {
    pub names: Names<Feedback>,
    default: Object<Feedback>,
    pub bound: Object<Feedback>,
}

impl Default for Feedbacks {
    fn default() -> Feedbacks {
        let default = Rc::new(RefCell::default());
        Feedbacks { names: Names::default(), bound: Rc::clone(&default), default }
    }
}

impl Context {
    pub fn feedback_is_active(&self) -> bool {
        self.feedback.bound.borrow().recording.is_some()
    }

    pub fn feedback_is_recording(&self) -> bool {
        self.feedback.bound.borrow().recording.as_ref().is_some_and(|recording| !recording.paused)
    }

    #[doc(alias = "glGenTransformFeedbacks")]
    pub fn gen_feedbacks(&mut self, count: i32, names: Out<u32>) -> GlResult {
        self.feedback.names.generate(count, names)
    }

    #[doc(alias = "glIsTransformFeedback")]
    pub fn is_feedback(&mut self, name: u32) -> bool {
        self.feedback.names.get(name).is_some()
    }

    #[doc(alias = "glBindTransformFeedback")]
    pub fn bind_feedback(&mut self, target: u32, name: u32) -> GlResult {
        one_of("target", target, &[GL_TRANSFORM_FEEDBACK])?;
        require!(!self.feedback_is_recording(), GL_INVALID_OPERATION, "transform feedback is active and not paused");
        let Feedbacks { names, default, bound } = &mut self.feedback;
        require!(
            name == 0 || names.is_reserved(name),
            GL_INVALID_OPERATION,
            "{name} is not a transform feedback object's name"
        );
        *bound = if name == 0 {
            default.clone()
        } else {
            names.get_or_create(name, || Feedback { name, ..Feedback::default() })
        };
        Ok(())
    }

    #[doc(alias = "glDeleteTransformFeedbacks")]
    pub fn delete_feedbacks(&mut self, count: i32, names: In<u32>) -> GlResult {
        let (names, all) = (names.get(non_negative("n", count)?)?, &mut self.feedback);
        let is_active = |&name: &u32| all.names.get(name).is_some_and(|feedback| feedback.borrow().recording.is_some());
        require!(!names.iter().any(is_active), GL_INVALID_OPERATION, "one of the objects is active");
        for &name in names.iter() {
            if all.names.remove(name).is_some_and(|feedback| Rc::ptr_eq(&feedback, &all.bound)) {
                all.bound = all.default.clone();
            }
        }
        Ok(())
    }

    /// Whether any object is active with this layout, even one that is paused or not bound.
    pub fn feedback_uses(&self, layout: &Arc<CaptureLayout>) -> bool {
        let uses = |feedback: &Feedback| feedback.recording.as_ref().is_some_and(|it| Arc::ptr_eq(&it.layout, layout));
        uses(&self.feedback.default.borrow()) || self.feedback.names.any(uses)
    }

    #[doc(alias = "glBeginTransformFeedback")]
    pub fn begin_feedback(&mut self, mode: u32) -> GlResult {
        let corners =
            super::table::from_gl(&[(GL_POINTS, 1), (GL_LINES, 2), (GL_TRIANGLES, 3)], "primitiveMode", mode)?;
        require!(!self.feedback_is_active(), GL_INVALID_OPERATION, "transform feedback is active already");
        let layout =
            self.capture_layout().ok_or_else(|| error!(GL_INVALID_OPERATION, "the program records no varyings"))?;
        let feedback = &mut *self.feedback.bound.borrow_mut();
        let is_unbound = |buffer: &usize| layout.strides[*buffer] != 0 && feedback.ranges[*buffer].buffer.is_none();
        if let Some(index) = (0..limits::FEEDBACK_BUFFERS).find(is_unbound) {
            return Err(error!(GL_INVALID_OPERATION, "binding point {index} has no buffer"));
        }
        feedback.recording = Some(Recording { layout, corners, paused: false, vertices: [0; _] });
        Ok(())
    }

    #[doc(alias = "glEndTransformFeedback")]
    pub fn end_feedback(&mut self) -> GlResult {
        let feedback = &mut *self.feedback.bound.borrow_mut();
        let recording = feedback
            .recording
            .take()
            .ok_or_else(|| error!(GL_INVALID_OPERATION, "transform feedback is not active"))?;
        feedback.recorded = Some(recording.vertices);
        Ok(())
    }

    #[doc(alias = "glPauseTransformFeedback")]
    pub fn pause_feedback(&mut self) -> GlResult {
        require!(
            self.feedback_is_recording(),
            GL_INVALID_OPERATION,
            "transform feedback is not active, or is paused already"
        );
        self.feedback.bound.borrow_mut().recording.iter_mut().for_each(|recording| recording.paused = true);
        Ok(())
    }

    #[doc(alias = "glResumeTransformFeedback")]
    pub fn resume_feedback(&mut self) -> GlResult {
        let (layout, mut feedback) = (self.capture_layout(), self.feedback.bound.borrow_mut());
        let paused = feedback.recording.as_mut().filter(|recording| recording.paused);
        let recording = paused.ok_or_else(|| error!(GL_INVALID_OPERATION, "transform feedback is not paused"))?;
        let is_same = layout.is_some_and(|layout| Arc::ptr_eq(&layout, &recording.layout));
        require!(is_same, GL_INVALID_OPERATION, "the program is not the one that the recording began with");
        recording.paused = false;
        Ok(())
    }

    /// For `glDrawTransformFeedback`.
    pub fn recorded_vertices(&self, name: u32, stream: u32) -> GlResult<u32> {
        let feedback = if name == 0 { Some(self.feedback.default.clone()) } else { self.feedback.names.get(name) };
        let feedback = feedback.ok_or_else(|| error!(GL_INVALID_VALUE, "{name} is not a transform feedback object"))?;
        let (stream, recorded) = (below("stream", stream, limits::VERTEX_STREAMS)?, feedback.borrow().recorded);
        recorded
            .map(|vertices| vertices[stream] as u32)
            .ok_or_else(|| error!(GL_INVALID_OPERATION, "the object has never ended a recording"))
    }

    /// What a draw whose primitives have `corners` vertices must capture.
    pub fn feedback_layout(&self, corners: usize) -> GlResult<Option<Arc<CaptureLayout>>> {
        let feedback = self.feedback.bound.borrow();
        let Some(recording) = feedback.recording.as_ref().filter(|recording| !recording.paused) else {
            return Ok(None);
        };
        require!(
            recording.corners == corners,
            GL_INVALID_OPERATION,
            "the primitives are not what transform feedback records"
        );
        let written = feedback.ranges.iter().zip(recording.layout.strides).filter(|&(_, stride)| stride != 0);
        written.filter_map(|(range, _)| range.buffer.as_ref()).try_for_each(|it| it.borrow().require_usable())?;
        Ok(Some(recording.layout.clone()))
    }

    /// Writes what the last draw captured, in whole primitives, for as long as all of a stream's buffers have room.
    pub fn store_captured(&mut self, layout: &CaptureLayout, corners: usize) -> GlResult {
        let Feedback { ranges, recording: Some(recording), .. } = &mut *self.feedback.bound.borrow_mut() else {
            return Ok(());
        };
        let places = ranges.each_ref().map(|range| {
            range.buffer.as_ref().map(|buffer| (buffer.borrow().memory.clone(), range.within(&buffer.borrow())))
        });
        places.iter().flatten().for_each(|(memory, _)| self.renderer.before_write(memory));
        let streams = self.renderer.take_captured().ok_or_else(GlError::out_of_memory)?;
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
                let Some((memory, range)) = &places[run[0].buffer as usize] else { break };
                let (stride, start) = (stride(run[0]), range.start + 4 * run[0].offset as usize);
                // Whole vertices with no gap between them are one copy.
                let is_dense = run.len() == words.len() && 4 * run.len() == stride;
                let (step, len) = if is_dense { (vertices.len(), vertices.len()) } else { (words.len(), run.len()) };
                for (vertex, index) in vertices.chunks(step.max(1)).zip(*done..) {
                    memory.write(start + index * stride, bytemuck::cast_slice(&vertex[first..first + len]));
                }
                first += run.len();
            }
            *done += primitives * corners;
            self.queries.count_written(stream, primitives);
        }
        Ok(())
    }
}

pub const QUERIES: &[Row] = &[
    Row::new(GL_TRANSFORM_FEEDBACK_BINDING, |c| c.feedback.bound.borrow().name.into()),
    Row::new(GL_TRANSFORM_FEEDBACK_ACTIVE, |c| c.feedback_is_active().into()),
    Row::new(GL_TRANSFORM_FEEDBACK_PAUSED, |c| (c.feedback_is_active() && !c.feedback_is_recording()).into()),
];
