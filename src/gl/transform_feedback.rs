//! Transform feedback objects (GL 4.6 §13.3).

use std::cell::RefCell;
use std::rc::Rc;

use super::buffer::BufferRange;
use super::names::Object;
use super::prelude::*;

#[derive(Default)]
pub struct Feedback {
    pub ranges: [BufferRange; limits::FEEDBACK_BUFFERS],
    active: bool,
    paused: bool,
}

pub struct Feedbacks {
    pub bound: Object<Feedback>,
}

impl Default for Feedbacks {
    fn default() -> Feedbacks {
        Feedbacks { bound: Rc::new(RefCell::default()) }
    }
}

impl Context {
    pub fn feedback_is_active(&self) -> bool {
        self.feedback.bound.borrow().active
    }

    pub fn feedback_is_recording(&self) -> bool {
        self.feedback_is_active() && !self.feedback.bound.borrow().paused
    }
}
