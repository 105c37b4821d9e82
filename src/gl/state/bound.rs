//! A binding that always holds an object.

use std::rc::Rc;

use super::State;
use super::group::Changes;
use crate::gl::api::features::Feature;
use crate::gl::base::prelude::*;
use crate::gl::objects::cell::{Object, Tracked};
use crate::gl::objects::vertex_array::VertexArray;

pub struct Bound<T> {
    /// The one called zero.
    default: Object<T>,
    bound: Object<T>,
    group: Changes,
    changes: Changes,
}

impl<T> Bound<T> {
    pub fn new(default: T, group: Changes) -> Bound<T> {
        let default = Tracked::object(default);
        Bound { bound: default.clone(), default, group, changes: Changes::NONE }
    }

    #[inline]
    pub fn bound(&self) -> &Object<T> {
        &self.bound
    }

    pub fn default_object(&self) -> &Object<T> {
        &self.default
    }

    /// `None` stands for the default object.
    pub fn bind(&mut self, object: Option<Object<T>>) {
        let object = object.unwrap_or_else(|| self.default.clone());
        self.changes.mark_if(self.group, !Rc::ptr_eq(&object, &self.bound));
        self.bound = object;
    }

    /// For an object that was deleted.
    pub fn release(&mut self, object: &Object<T>) {
        if Rc::ptr_eq(object, &self.bound) {
            self.bind(None);
        }
    }

    #[inline]
    pub(super) fn changes(&self) -> Changes {
        self.changes
    }

    #[inline]
    pub fn take_changes(&mut self) -> Changes {
        std::mem::take(&mut self.changes)
    }
}

impl State {
    pub fn feedback_is_active(&self) -> bool {
        self.feedback.bound().borrow().is_active()
    }

    pub fn feedback_is_recording(&self) -> bool {
        self.feedback.bound().borrow().is_recording()
    }

    /// The bound vertex array, unless it is a default one that the API lacks.
    pub fn required_vertex_array(&self) -> GlResult<&Object<VertexArray>> {
        let exists = self.api.has(Feature::DefaultVertexArray) || self.arrays.bound().borrow().name() != 0;
        require!(exists, GL_INVALID_OPERATION, "no vertex array object is bound");
        Ok(self.arrays.bound())
    }
}
