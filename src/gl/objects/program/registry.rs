//! The one name space of shaders and programs.
//!
//! A deleted object keeps its name for as long as it is attached or in use, in any context. So a name holds its object
//! weakly, and strongly too until it is deleted.

use std::rc::{Rc, Weak};
use std::sync::Arc;

use tilegl_glsl::Includes;

use super::Program;
use super::shader::Shader;
use crate::gl::base::prelude::*;
use crate::gl::objects::cell::{Object, Tracked};
use crate::gl::objects::labels::Labels;
use crate::gl::objects::names::Names;

#[derive(Clone)]
pub enum Either {
    Shader(Object<Shader>),
    Program(Object<Program>),
}

#[derive(Default)]
struct Entry {
    shader: Weak<Tracked<Shader>>,
    program: Weak<Tracked<Program>>,
    undeleted: Option<Either>,
}

#[derive(Default)]
pub struct Registry {
    entries: Names<Entry>,
    /// Deleted names whose objects were still alive when last seen.
    lingering: Tracked<Vec<u32>>,
    /// The named strings, with nowhere to search.
    includes: Tracked<Includes>,
}

impl Registry {
    pub fn includes(&self, search: Vec<String>) -> Includes {
        Includes { search, strings: self.includes.borrow().strings.clone() }
    }

    pub fn named_string(&self, path: &str) -> Option<Arc<[u8]>> {
        self.includes.borrow().strings.get(path).cloned()
    }

    /// `None` deletes it.
    pub fn set_named_string(&self, path: String, text: Option<Arc<[u8]>>) {
        let strings = &mut self.includes.borrow_mut().strings;
        match text {
            Some(text) => Arc::make_mut(strings).insert(path, text),
            None => Arc::make_mut(strings).remove(&path),
        };
    }

    pub fn labels(&self) -> &Labels {
        self.entries.labels()
    }

    pub fn create(&self, make: impl FnOnce(u32) -> Either) -> u32 {
        let name = self.entries.reserve();
        let object = make(name);
        let entry = match &object {
            Either::Shader(shader) => Entry { shader: Rc::downgrade(shader), ..Entry::default() },
            Either::Program(program) => Entry { program: Rc::downgrade(program), ..Entry::default() },
        };
        self.entries.get_or_create(name, || Entry { undeleted: Some(object), ..entry });
        name
    }

    pub fn find(&self, name: u32) -> GlResult<Either> {
        let alive = self.entries.get(name).and_then(|entry| {
            let entry = entry.borrow();
            entry.program.upgrade().map(Either::Program).or_else(|| entry.shader.upgrade().map(Either::Shader))
        });
        alive.ok_or_else(|| error!(GL_INVALID_VALUE, "{name} is not the name of a shader or program"))
    }

    pub fn shader(&self, name: u32) -> GlResult<Object<Shader>> {
        match self.find(name)? {
            Either::Shader(shader) => Ok(shader),
            Either::Program(_) => Err(error!(GL_INVALID_OPERATION, "{name} is a program, not a shader")),
        }
    }

    pub fn program(&self, name: u32) -> GlResult<Object<Program>> {
        match self.find(name)? {
            Either::Program(program) => Ok(program),
            Either::Shader(_) => Err(error!(GL_INVALID_OPERATION, "{name} is a shader, not a program")),
        }
    }

    pub fn is_deleted(&self, name: u32) -> bool {
        self.entries.get(name).is_none_or(|entry| entry.borrow().undeleted.is_none())
    }

    pub fn delete(&self, name: u32) {
        let lingering = &mut *self.lingering.borrow_mut();
        if self.entries.get(name).and_then(|entry| entry.borrow_mut().undeleted.take()).is_some() {
            lingering.push(name);
        }
        // Sweeping only at powers of two keeps deleting many attached shaders quick.
        if lingering.len().is_power_of_two() {
            lingering.retain(|&name| self.find(name).is_ok() || self.entries.remove(name).is_none());
        }
    }
}
