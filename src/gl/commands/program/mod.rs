//! Shaders, programs and program pipelines (GL 4.6 chapter 7).

pub mod block;
pub mod handle;
pub mod include;
pub mod interface;
pub mod limit;
pub mod object;
pub mod pipeline;
pub mod resource;
pub mod shader;
pub mod subroutine;
pub mod uniform;

use crate::gl::api::features::Feature;
use crate::gl::base::prelude::*;
use crate::gl::context::Context;
use crate::gl::context::query::Row;
use crate::gl::objects::program::binary::FORMAT;
use crate::gl::objects::program::program_name;

fn write_text(text: impl AsRef<[u8]>, capacity: i32, length: Out<i32>, out: Out<u8>) -> GlResult {
    out.write_text(text.as_ref(), non_negative("bufSize", capacity)?, length);
    Ok(())
}

fn read_names(count: i32, pointers: Pointers) -> GlResult<Vec<String>> {
    pointers.get(non_negative("count", count)?)?.into_iter().map(|pointer| Ok(pointer.name()?.into_owned())).collect()
}

impl Context {
    pub(in crate::gl) fn require_feedback_idle(&self) -> GlResult {
        require!(
            !self.state.feedback_is_recording(),
            GL_INVALID_OPERATION,
            "transform feedback is active and not paused"
        );
        Ok(())
    }

    #[doc(alias = "glUseProgram")]
    pub fn use_program(&mut self, name: u32) -> GlResult {
        self.require_feedback_idle()?;
        let program = (name != 0).then(|| self.shared.programs.program(name)).transpose()?;
        program.as_ref().map(|program| program.borrow().linked()).transpose()?;
        self.state.programs.use_program(program);
        Ok(())
    }
}

pub const QUERIES: &[Row] = &[
    Row::new(GL_CURRENT_PROGRAM, |c| program_name(c.state.programs.current()).into()).needs(Feature::Shaders),
    Row::new(GL_PROGRAM_PIPELINE_BINDING, |c| c.state.programs.pipeline().map_or(0, |it| it.borrow().name()).into())
        .needs(Feature::Shaders),
    Row::new(GL_MAX_SHADER_COMPILER_THREADS_KHR, |c| (c.state.programs.compiler_threads() as i32).into())
        .needs(Feature::Shaders),
    Row::new(GL_SHADER_COMPILER, |_| true.into()).needs(Feature::Shaders),
    Row::new(GL_NUM_SHADER_BINARY_FORMATS, |c| shader::shader_binary_formats(c).len().into()).needs(Feature::Shaders),
    Row::new(GL_SHADER_BINARY_FORMATS, |c| shader::shader_binary_formats(c).into()).needs(Feature::Shaders),
    Row::new(GL_NUM_PROGRAM_BINARY_FORMATS, |_| 1.into()).needs(Feature::Shaders),
    Row::new(GL_PROGRAM_BINARY_FORMATS, |_| FORMAT.into()).needs(Feature::Shaders),
];
