//! Uniform blocks, atomic counter buffers and storage blocks (GL 4.6 §7.6.2 to §7.8).

use crate::gl::base::prelude::*;
use crate::gl::base::table::from_gl;
use crate::gl::context::Context;
use crate::gl::objects::program::interface::Interface;

/// Each name, and the property of a resource that it stands for.
const OF_BLOCKS: [(u32, u32); 11] = [
    (GL_UNIFORM_BLOCK_BINDING, GL_BUFFER_BINDING),
    (GL_UNIFORM_BLOCK_DATA_SIZE, GL_BUFFER_DATA_SIZE),
    (GL_UNIFORM_BLOCK_NAME_LENGTH, GL_NAME_LENGTH),
    (GL_UNIFORM_BLOCK_ACTIVE_UNIFORMS, GL_NUM_ACTIVE_VARIABLES),
    (GL_UNIFORM_BLOCK_ACTIVE_UNIFORM_INDICES, GL_ACTIVE_VARIABLES),
    (GL_UNIFORM_BLOCK_REFERENCED_BY_VERTEX_SHADER, GL_REFERENCED_BY_VERTEX_SHADER),
    (GL_UNIFORM_BLOCK_REFERENCED_BY_TESS_CONTROL_SHADER, GL_REFERENCED_BY_TESS_CONTROL_SHADER),
    (GL_UNIFORM_BLOCK_REFERENCED_BY_TESS_EVALUATION_SHADER, GL_REFERENCED_BY_TESS_EVALUATION_SHADER),
    (GL_UNIFORM_BLOCK_REFERENCED_BY_GEOMETRY_SHADER, GL_REFERENCED_BY_GEOMETRY_SHADER),
    (GL_UNIFORM_BLOCK_REFERENCED_BY_FRAGMENT_SHADER, GL_REFERENCED_BY_FRAGMENT_SHADER),
    (GL_UNIFORM_BLOCK_REFERENCED_BY_COMPUTE_SHADER, GL_REFERENCED_BY_COMPUTE_SHADER),
];

const OF_COUNTER_BUFFERS: [(u32, u32); 10] = [
    (GL_ATOMIC_COUNTER_BUFFER_BINDING, GL_BUFFER_BINDING),
    (GL_ATOMIC_COUNTER_BUFFER_DATA_SIZE, GL_BUFFER_DATA_SIZE),
    (GL_ATOMIC_COUNTER_BUFFER_ACTIVE_ATOMIC_COUNTERS, GL_NUM_ACTIVE_VARIABLES),
    (GL_ATOMIC_COUNTER_BUFFER_ACTIVE_ATOMIC_COUNTER_INDICES, GL_ACTIVE_VARIABLES),
    (GL_ATOMIC_COUNTER_BUFFER_REFERENCED_BY_VERTEX_SHADER, GL_REFERENCED_BY_VERTEX_SHADER),
    (GL_ATOMIC_COUNTER_BUFFER_REFERENCED_BY_TESS_CONTROL_SHADER, GL_REFERENCED_BY_TESS_CONTROL_SHADER),
    (GL_ATOMIC_COUNTER_BUFFER_REFERENCED_BY_TESS_EVALUATION_SHADER, GL_REFERENCED_BY_TESS_EVALUATION_SHADER),
    (GL_ATOMIC_COUNTER_BUFFER_REFERENCED_BY_GEOMETRY_SHADER, GL_REFERENCED_BY_GEOMETRY_SHADER),
    (GL_ATOMIC_COUNTER_BUFFER_REFERENCED_BY_FRAGMENT_SHADER, GL_REFERENCED_BY_FRAGMENT_SHADER),
    (GL_ATOMIC_COUNTER_BUFFER_REFERENCED_BY_COMPUTE_SHADER, GL_REFERENCED_BY_COMPUTE_SHADER),
];

impl Context {
    #[doc(alias = "glGetUniformBlockIndex")]
    pub fn get_block_index(&mut self, program: u32, name: In<u8>) -> GlResult<u32> {
        Ok(self.reflect(program)?.resource_index(Interface::UniformBlock, &name.name()?))
    }

    #[doc(alias = "glGetActiveUniformBlockName")]
    pub fn get_block_name(
        &mut self,
        program: u32,
        index: u32,
        capacity: i32,
        length: Out<i32>,
        name: Out<u8>,
    ) -> GlResult {
        self.get_resource_name(program, GL_UNIFORM_BLOCK, index, capacity, length, name)
    }

    #[doc(alias = "glGetActiveUniformBlockiv")]
    pub fn get_block(&mut self, program: u32, index: u32, pname: u32, out: Out<i32>) -> GlResult {
        let values =
            self.reflect(program)?.property(Interface::UniformBlock, index, from_gl(&OF_BLOCKS, "pname", pname)?);
        values.map(|values| out.write(values))
    }

    #[doc(alias = "glGetActiveAtomicCounterBufferiv")]
    pub fn get_counter_buffer(&mut self, program: u32, index: u32, pname: u32, out: Out<i32>) -> GlResult {
        let (executable, property) = (self.reflect(program)?, from_gl(&OF_COUNTER_BUFFERS, "pname", pname)?);
        executable.property(Interface::CounterBuffer, index, property).map(|values| out.write(values))
    }

    #[doc(alias = "glUniformBlockBinding")]
    pub fn bind_block(&mut self, program: u32, index: u32, binding: u32) -> GlResult {
        self.reflect(program)?.bind_block(index, binding)
    }

    #[doc(alias = "glShaderStorageBlockBinding")]
    pub fn bind_storage_block(&mut self, program: u32, index: u32, binding: u32) -> GlResult {
        self.reflect(program)?.bind_storage_block(index, binding)
    }
}
