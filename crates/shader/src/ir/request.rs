//! What a function asks of its host, as far as the IR needs to know.

use std::any::Any;
use std::sync::Arc;

use tilegl_system::room;

use super::{Function, Value};

/// The most words in an answer.
pub const MAX_ANSWERS: usize = 4;

#[derive(Clone, Debug)]
pub struct Request {
    /// Words.
    pub operands: Box<[Value]>,
    /// How many words the host gives back.
    pub answers: u32,
    pub effect: Effect,
}

/// What a request does besides giving its answer.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Effect {
    /// The same operands always give the same answer.
    None,
    /// Its answer depends on the requests before it.
    Reads,
    /// It changes something, for the active lanes.
    Writes,
    /// The function stops here, and the host resumes it later. It has no answer.
    Suspends,
}

/// What a request is about. Only the function's author and its host know the type.
pub(crate) type Subject = Arc<dyn Any + Send + Sync>;

impl Function {
    /// Takes out the subject of each request, as it was given to the builder.
    pub fn take_subjects<T: Any + Clone>(&mut self) -> Vec<T> {
        room::require(self.subjects.len() * (size_of::<T>() + 64));
        let subjects = std::mem::take(&mut self.subjects);
        subjects.iter().map(|subject| subject.downcast_ref::<T>().expect("subjects have one type").clone()).collect()
    }
}
