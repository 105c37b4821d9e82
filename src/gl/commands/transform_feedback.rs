//! Transform feedback (GL 4.6 §13.3).

use std::sync::Arc;

use tilegl_interface::CaptureLayout;

use crate::gl::base::prelude::*;
use crate::gl::base::table::from_gl;
use crate::gl::context::Context;
use crate::gl::context::query::Row;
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
        let feedback =
            if name == 0 { Some(self.state.feedback.default_object().clone()) } else { self.own.feedbacks.get(name) };
        feedback
            .ok_or_else(|| error!(GL_INVALID_VALUE, "{name} is not a transform feedback object"))?
            .borrow()
            .recorded_vertices(&mut self.renderer, stream)
    }
}

pub const QUERIES: &[Row] = &[
    Row::new(GL_TRANSFORM_FEEDBACK_BINDING, |c| c.state.feedback.bound().borrow().name().into()),
    Row::new(GL_TRANSFORM_FEEDBACK_ACTIVE, |c| c.state.feedback_is_active().into()),
    Row::new(GL_TRANSFORM_FEEDBACK_PAUSED, |c| {
        (c.state.feedback_is_active() && !c.state.feedback_is_recording()).into()
    }),
];
