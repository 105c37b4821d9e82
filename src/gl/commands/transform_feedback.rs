//! Transform feedback (GL 4.6 §13.3).

use std::sync::Arc;

use tilegl_interface::CaptureLayout;

use crate::gl::base::prelude::*;
use crate::gl::base::table::from_gl;
use crate::gl::context::Context;
use crate::gl::context::query::Row;
use crate::gl::objects::buffer::{BufferRange, name_of};
use crate::gl::objects::cell::Object;
use crate::gl::objects::feedback::Feedback;

impl Context {
    #[doc(alias = "glEndTransformFeedback")]
    pub fn end_feedback(&mut self) -> GlResult {
        self.state.feedback.bound().borrow_mut().end()
    }

    #[doc(alias = "glResumeTransformFeedback")]
    pub fn resume_feedback(&mut self) -> GlResult {
        self.state.feedback.bound().borrow_mut().resume(self.state.programs.capture_layout())
    }

    #[doc(alias = "glGenTransformFeedbacks")]
    pub fn gen_feedbacks(&mut self, count: i32, names: Out<u32>) -> GlResult {
        self.own.feedbacks.generate(count, names)
    }

    #[doc(alias = "glIsTransformFeedback")]
    pub fn is_feedback(&mut self, name: u32) -> bool {
        self.own.feedbacks.get(name).is_some()
    }

    #[doc(alias = "glBindTransformFeedback")]
    pub fn bind_feedback(&mut self, target: u32, name: u32) -> GlResult {
        one_of("target", target, &[GL_TRANSFORM_FEEDBACK])?;
        require!(
            !self.state.feedback_is_recording(),
            GL_INVALID_OPERATION,
            "transform feedback is active and not paused"
        );
        let names = &self.own.feedbacks;
        require!(
            name == 0 || names.is_reserved(name),
            GL_INVALID_OPERATION,
            "{name} is not a transform feedback object's name"
        );
        self.state.feedback.bind((name != 0).then(|| names.get_or_create(name, || Feedback::new(name))));
        Ok(())
    }

    #[doc(alias = "glDeleteTransformFeedbacks")]
    pub fn delete_feedbacks(&mut self, count: i32, names: In<u32>) -> GlResult {
        let (names, all) = (names.get(non_negative("n", count)?)?, &self.own.feedbacks);
        let is_active = |&name: &u32| all.get(name).is_some_and(|feedback| feedback.borrow().is_active());
        require!(!names.iter().any(is_active), GL_INVALID_OPERATION, "one of the objects is active");
        names.iter().filter_map(|&name| all.remove(name)).for_each(|deleted| self.state.feedback.release(&deleted));
        Ok(())
    }

    /// Whether any object is active with this layout, even one that is paused or not bound.
    pub(in crate::gl) fn feedback_uses(&self, layout: &Arc<CaptureLayout>) -> bool {
        self.state.feedback.default_object().borrow().uses(layout)
            || self.own.feedbacks.any(|feedback| feedback.uses(layout))
    }

    #[doc(alias = "glBeginTransformFeedback")]
    pub fn begin_feedback(&mut self, mode: u32) -> GlResult {
        let corners = from_gl(&[(GL_POINTS, 1), (GL_LINES, 2), (GL_TRIANGLES, 3)], "primitiveMode", mode)?;
        self.state.feedback.bound().borrow_mut().begin(self.state.programs.capture_layout(), corners)
    }

    #[doc(alias = "glPauseTransformFeedback")]
    pub fn pause_feedback(&mut self) -> GlResult {
        self.state.feedback.bound().borrow_mut().pause()
    }

    /// For `glDrawTransformFeedback`.
    pub(in crate::gl) fn recorded_vertices(&mut self, name: u32, stream: u32) -> GlResult<u32> {
        self.named_feedback(name, GL_INVALID_VALUE)?.borrow().recorded_vertices(&mut self.renderer, stream)
    }

    fn named_feedback(&self, name: u32, code_if_unknown: u32) -> GlResult<Object<Feedback>> {
        let feedback =
            if name == 0 { Some(self.state.feedback.default_object().clone()) } else { self.own.feedbacks.get(name) };
        feedback.ok_or_else(|| error!(code_if_unknown, "{name} is not a transform feedback object"))
    }

    #[doc(alias = "glCreateTransformFeedbacks")]
    pub fn create_feedbacks(&mut self, count: i32, names: Out<u32>) -> GlResult {
        self.own.feedbacks.create(count, names, |name| Ok(Feedback::new(name)))
    }

    fn set_feedback_range(&mut self, name: u32, index: u32, buffer: u32, [offset, size]: [usize; 2]) -> GlResult {
        let (feedback, found) = (self.named_feedback(name, GL_INVALID_OPERATION)?, self.shared.buffers.get(buffer));
        require!(buffer == 0 || found.is_some(), GL_INVALID_VALUE, "{buffer} is not a buffer");
        require!(!feedback.borrow().is_active(), GL_INVALID_OPERATION, "transform feedback is active");
        let index = below("index", index, limits::FEEDBACK_BUFFERS)?;
        require!((offset | size).is_multiple_of(4), GL_INVALID_VALUE, "offset and size must be multiples of 4");
        feedback.borrow_mut().set_range(index, BufferRange { buffer: found, offset, size });
        Ok(())
    }

    #[doc(alias = "glTransformFeedbackBufferBase")]
    pub fn feedback_buffer_base(&mut self, name: u32, index: u32, buffer: u32) -> GlResult {
        self.set_feedback_range(name, index, buffer, [0; 2])
    }

    #[doc(alias = "glTransformFeedbackBufferRange")]
    pub fn feedback_buffer_range(
        &mut self,
        name: u32,
        index: u32,
        buffer: u32,
        offset: isize,
        size: isize,
    ) -> GlResult {
        self.named_feedback(name, GL_INVALID_OPERATION)?;
        require!(size > 0, GL_INVALID_VALUE, "size is {size}, and must be positive");
        self.set_feedback_range(name, index, buffer, [non_negative("offset", offset)?, size as usize])
    }

    #[doc(alias = "glGetTransformFeedbackiv")]
    pub fn get_feedback(&mut self, name: u32, pname: u32, out: Out<i32>) -> GlResult {
        let feedback = self.named_feedback(name, GL_INVALID_OPERATION)?;
        let (is_active, is_recording) = (feedback.borrow().is_active(), feedback.borrow().is_recording());
        let flags =
            [(GL_TRANSFORM_FEEDBACK_ACTIVE, is_active), (GL_TRANSFORM_FEEDBACK_PAUSED, is_active && !is_recording)];
        from_gl(&flags, "pname", pname).map(|flag| out.set(flag.into()))
    }

    fn feedback_range(&self, name: u32, index: u32) -> GlResult<BufferRange> {
        let feedback = self.named_feedback(name, GL_INVALID_OPERATION)?;
        below("index", index, limits::FEEDBACK_BUFFERS).map(|index| feedback.borrow().ranges()[index].clone())
    }

    #[doc(alias = "glGetTransformFeedbacki_v")]
    pub fn get_feedback_buffer(&mut self, name: u32, pname: u32, index: u32, out: Out<i32>) -> GlResult {
        let range = self.feedback_range(name, index)?;
        one_of("pname", pname, &[GL_TRANSFORM_FEEDBACK_BUFFER_BINDING]).map(|_| out.set(name_of(&range.buffer) as i32))
    }

    #[doc(alias = "glGetTransformFeedbacki64_v")]
    pub fn get_feedback_span(&mut self, name: u32, pname: u32, index: u32, out: Out<i64>) -> GlResult {
        let BufferRange { offset, size, .. } = self.feedback_range(name, index)?;
        let span = [(GL_TRANSFORM_FEEDBACK_BUFFER_START, offset), (GL_TRANSFORM_FEEDBACK_BUFFER_SIZE, size)];
        from_gl(&span, "pname", pname).map(|value| out.set(value as i64))
    }
}

pub const QUERIES: &[Row] = &[
    Row::new(GL_TRANSFORM_FEEDBACK_BINDING, |c| c.state.feedback.bound().borrow().name().into()),
    Row::new(GL_TRANSFORM_FEEDBACK_ACTIVE, |c| c.state.feedback_is_active().into()),
    Row::new(GL_TRANSFORM_FEEDBACK_PAUSED, |c| {
        (c.state.feedback_is_active() && !c.state.feedback_is_recording()).into()
    }),
];
