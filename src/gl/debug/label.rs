//! The labels of objects.

use std::cell::RefCell;

use rustc_hash::FxHashMap;

use crate::gl::prelude::*;

/// With the NUL.
pub(super) const LENGTH: usize = 256;

/// The labels of one kind of object, by name. Whatever frees a name forgets its label.
#[derive(Default)]
pub struct Labels(RefCell<FxHashMap<u32, Box<[u8]>>>);

impl Labels {
    pub fn forget(&self, name: u32) {
        self.0.borrow_mut().remove(&name);
    }

    fn set(&self, name: u32, length: i32, label: In<u8>) -> GlResult {
        let label = if label.is_null() { &[] } else { label.text(length.min(LENGTH as i32))? };
        require!(label.len() < LENGTH, GL_INVALID_VALUE, "a label must have fewer than {LENGTH} bytes");
        self.0.borrow_mut().insert(name, label.into());
        Ok(())
    }

    fn get(&self, name: u32, capacity: i32, length: Out<i32>, out: Out<u8>) -> GlResult {
        let (labels, capacity) = (self.0.borrow(), non_negative("bufSize", capacity)?);
        // With nowhere to write, the caller is asking for the length.
        let capacity = if out.address().is_null() || capacity == 0 { None } else { Some(capacity) };
        let label = labels.get(&name).map_or(&[][..], |label| label);
        capacity.map_or_else(|| length.set(label.len() as i32), |capacity| out.write_text(label, capacity, length));
        Ok(())
    }
}

impl Context {
    fn labels(&mut self, kind: u32, name: u32) -> GlResult<&Labels> {
        let (exists, labels) = match kind {
            GL_BUFFER => (self.is_buffer(name), &self.shared.buffers.labels),
            GL_SHADER => (self.is_shader(name), self.shared.programs.labels()),
            GL_PROGRAM => (self.is_program(name), self.shared.programs.labels()),
            GL_VERTEX_ARRAY => (self.is_vertex_array(name), &self.arrays.names.labels),
            GL_QUERY => (self.is_query(name), &self.queries.names.labels),
            GL_PROGRAM_PIPELINE => (self.is_pipeline(name), &self.programs.pipelines.labels),
            GL_TRANSFORM_FEEDBACK => (name == 0 || self.is_feedback(name), &self.feedback.names.labels),
            GL_SAMPLER => (self.is_sampler(name), &self.shared.samplers.labels),
            GL_TEXTURE => (self.is_texture(name), &self.shared.textures.labels),
            GL_RENDERBUFFER => (self.is_renderbuffer(name), &self.shared.renderbuffers.labels),
            GL_FRAMEBUFFER => (self.is_framebuffer(name), &self.framebuffers.names.labels),
            GL_DISPLAY_LIST if self.is_compatibility() => (self.is_list(name), &self.shared.list_labels),
            _ => return Err(GlError::bad_enum("identifier", kind)),
        };
        require!(exists, GL_INVALID_VALUE, "no {} has the name {name}", Named(kind));
        Ok(labels)
    }

    fn sync_labels(&mut self, sync: Address) -> GlResult<&Labels> {
        require!(self.is_sync(sync), GL_INVALID_VALUE, "ptr is not a sync object");
        Ok(&self.shared.syncs.labels)
    }

    #[doc(alias = "glObjectLabel")]
    pub fn set_label(&mut self, kind: u32, name: u32, length: i32, label: In<u8>) -> GlResult {
        self.labels(kind, name)?.set(name, length, label)
    }

    #[doc(alias = "glGetObjectLabel")]
    pub fn get_label(&mut self, kind: u32, name: u32, capacity: i32, length: Out<i32>, out: Out<u8>) -> GlResult {
        self.labels(kind, name)?.get(name, capacity, length, out)
    }

    #[doc(alias = "glObjectPtrLabel")]
    pub fn set_sync_label(&mut self, sync: Address, length: i32, label: In<u8>) -> GlResult {
        self.sync_labels(sync)?.set(sync.0 as u32, length, label)
    }

    #[doc(alias = "glGetObjectPtrLabel")]
    pub fn get_sync_label(&mut self, sync: Address, capacity: i32, length: Out<i32>, out: Out<u8>) -> GlResult {
        self.sync_labels(sync)?.get(sync.0 as u32, capacity, length, out)
    }
}
