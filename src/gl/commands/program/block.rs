//! Uniform blocks (GL 4.6 §7.6.2).

use tilegl_glsl::Stage;

use super::resource::nth;
use super::write_text;
use crate::gl::base::prelude::*;
use crate::gl::base::table::from_gl;
use crate::gl::context::Context;

const REFERENCED_BY: [(u32, Stage); Stage::COUNT] = [
    (GL_UNIFORM_BLOCK_REFERENCED_BY_VERTEX_SHADER, Stage::Vertex),
    (GL_UNIFORM_BLOCK_REFERENCED_BY_TESS_CONTROL_SHADER, Stage::TessControl),
    (GL_UNIFORM_BLOCK_REFERENCED_BY_TESS_EVALUATION_SHADER, Stage::TessEvaluation),
    (GL_UNIFORM_BLOCK_REFERENCED_BY_GEOMETRY_SHADER, Stage::Geometry),
    (GL_UNIFORM_BLOCK_REFERENCED_BY_FRAGMENT_SHADER, Stage::Fragment),
];

impl Context {
    #[doc(alias = "glGetUniformBlockIndex")]
    pub fn get_block_index(&mut self, program: u32, name: In<u8>) -> GlResult<u32> {
        let (executable, name) = (self.reflect(program)?, name.name()?);
        let is_named = |own: &str| matches!(own.strip_prefix(&*name), Some("" | "[0]"));
        Ok(executable
            .program()
            .blocks
            .iter()
            .position(|block| is_named(&block.name))
            .map_or(GL_INVALID_INDEX, |index| index as u32))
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
        write_text(&nth(&self.reflect(program)?.program().blocks, index)?.name, capacity, length, name)
    }

    #[doc(alias = "glGetActiveUniformBlockiv")]
    pub fn get_block(&mut self, program: u32, index: u32, pname: u32, out: Out<i32>) -> GlResult {
        let executable = self.reflect(program)?;
        let block = nth(&executable.program().blocks, index)?;
        let values: Values = match pname {
            GL_UNIFORM_BLOCK_BINDING => executable.block_binding(index as usize).into(),
            GL_UNIFORM_BLOCK_DATA_SIZE => block.size.into(),
            GL_UNIFORM_BLOCK_NAME_LENGTH => (block.name.len() + 1).into(),
            GL_UNIFORM_BLOCK_ACTIVE_UNIFORMS => block.uniforms.len().into(),
            GL_UNIFORM_BLOCK_ACTIVE_UNIFORM_INDICES => block.uniforms.clone().collect::<Vec<_>>()[..].into(),
            _ => block.referenced_by[from_gl(&REFERENCED_BY, "pname", pname)? as usize].into(),
        };
        values.write(out);
        Ok(())
    }

    #[doc(alias = "glUniformBlockBinding")]
    pub fn bind_block(&mut self, program: u32, index: u32, binding: u32) -> GlResult {
        self.reflect(program)?.bind_block(index, binding)
    }
}
