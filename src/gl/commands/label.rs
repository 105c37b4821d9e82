//! The labels of objects.

use crate::gl::api::features::Feature;
use crate::gl::base::prelude::*;
use crate::gl::base::table::from_gl;
use crate::gl::context::Context;
use crate::gl::objects::labels::Labels;

const OLDER_KINDS: &[(u32, u32)] = &[
    (GL_BUFFER_OBJECT_EXT, GL_BUFFER),
    (GL_SHADER_OBJECT_EXT, GL_SHADER),
    (GL_PROGRAM_OBJECT_EXT, GL_PROGRAM),
    (GL_VERTEX_ARRAY_OBJECT_EXT, GL_VERTEX_ARRAY),
    (GL_QUERY_OBJECT_EXT, GL_QUERY),
    (GL_PROGRAM_PIPELINE_OBJECT_EXT, GL_PROGRAM_PIPELINE),
    (GL_TRANSFORM_FEEDBACK, GL_TRANSFORM_FEEDBACK),
    (GL_SAMPLER, GL_SAMPLER),
    (GL_TEXTURE, GL_TEXTURE),
    (GL_RENDERBUFFER, GL_RENDERBUFFER),
    (GL_FRAMEBUFFER, GL_FRAMEBUFFER),
];

impl Context {
    pub(in crate::gl) fn labels(&mut self, kind: u32, name: u32) -> GlResult<&Labels> {
        let (exists, labels) = match self.api.known("identifier", kind)? {
            GL_BUFFER => (self.is_buffer(name), self.shared.buffers.labels()),
            GL_SHADER => (self.is_shader(name), self.shared.programs.labels()),
            GL_PROGRAM => (self.is_program(name), self.shared.programs.labels()),
            GL_VERTEX_ARRAY => (self.is_vertex_array(name), self.own.arrays.labels()),
            GL_QUERY => (self.is_query(name), self.own.queries.labels()),
            GL_PROGRAM_PIPELINE => (self.is_pipeline(name), self.own.pipelines.labels()),
            GL_TRANSFORM_FEEDBACK => (name == 0 || self.is_feedback(name), self.own.feedbacks.labels()),
            GL_SAMPLER => (self.is_sampler(name), self.shared.samplers.labels()),
            GL_TEXTURE => (self.is_texture(name), self.shared.textures.labels()),
            GL_RENDERBUFFER => (self.is_renderbuffer(name), self.shared.renderbuffers.labels()),
            GL_FRAMEBUFFER => (self.is_framebuffer(name), self.own.framebuffers.labels()),
            GL_DISPLAY_LIST if self.api.has(Feature::FixedFunction) => self.shared.legacy.list_labels(name),
            _ => return Err(GlError::bad_enum("identifier", kind)),
        };
        require!(exists, GL_INVALID_VALUE, "no {} has the name {name}", Named(kind));
        Ok(labels)
    }

    fn sync_labels(&mut self, sync: Address) -> GlResult<&Labels> {
        require!(self.is_sync(sync), GL_INVALID_VALUE, "ptr is not a sync object");
        Ok(self.shared.syncs.labels())
    }

    #[doc(alias = "glObjectLabel")]
    pub fn set_label(&mut self, kind: u32, name: u32, length: i32, label: In<u8>) -> GlResult {
        self.labels(kind, name)?.set(name, length, label)
    }

    #[doc(alias = "glGetObjectLabel")]
    pub fn get_label(&mut self, kind: u32, name: u32, capacity: i32, length: Out<i32>, out: Out<u8>) -> GlResult {
        self.labels(kind, name)?.get(name, capacity, length, out)
    }

    /// EXT_debug_label has enums of its own, and another error for a name that is no object.
    fn older_labels(&mut self, kind: u32, name: u32) -> GlResult<&Labels> {
        let kind = from_gl(OLDER_KINDS, "type", kind)?;
        self.labels(kind, name).map_err(|error| GlError::new(GL_INVALID_OPERATION, error.reason()))
    }

    #[doc(alias = "glLabelObjectEXT")]
    pub fn label_object(&mut self, kind: u32, name: u32, length: i32, label: In<u8>) -> GlResult {
        let length = if non_negative("length", length)? == 0 { -1 } else { length };
        self.older_labels(kind, name)?.set(name, length, label)
    }

    #[doc(alias = "glGetObjectLabelEXT")]
    pub fn get_object_label(
        &mut self,
        kind: u32,
        name: u32,
        capacity: i32,
        length: Out<i32>,
        out: Out<u8>,
    ) -> GlResult {
        self.older_labels(kind, name)?.get(name, capacity, length, out)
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
