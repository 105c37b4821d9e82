//! Setting and reading the uniforms of the default block (GL 4.6 §7.6.1).

use crate::gl::base::prelude::*;
use crate::gl::context::Context;
use crate::gl::objects::program::uniform::{Component, Update};

impl Context {
    #[doc(alias = "glGetnUniform{f,d,i,ui}v{,ARB} glGetnUniform{i,ui}64vARB")]
    pub fn get_uniform_bounded<T: Number>(
        &mut self,
        program: u32,
        location: i32,
        capacity: i32,
        out: Out<T>,
    ) -> GlResult {
        self.linked(program)?.read_uniform(location, capacity, out)
    }

    /// `program` is `None` for the one in use.
    #[inline]
    fn update_uniform<T: Component>(&mut self, program: Option<u32>, update: Update<T>) -> GlResult {
        let program = match program {
            Some(name) => Some(self.shared.programs.program(name)?),
            None => self.state.programs.active(),
        };
        let program = program.ok_or_else(|| error!(GL_INVALID_OPERATION, "no program is in use"))?;
        program.borrow().linked()?.update(self.api, update)
    }

    #[doc(alias = "glUniform{1,2,3,4}{f,d,i,ui} glUniform{1,2,3,4}{i,ui}64ARB")]
    pub fn uniform<T: Component>(&mut self, shape: Shape, location: i32, values: In<T>) -> GlResult {
        self.uniform_matrix(shape, location, 1, false, values)
    }

    #[doc(alias = "glUniform{1,2,3,4}{f,d,i,ui}v glUniform{1,2,3,4}{i,ui}64vARB")]
    pub fn uniform_array<T: Component>(&mut self, shape: Shape, location: i32, count: i32, values: In<T>) -> GlResult {
        self.uniform_matrix(shape, location, count, false, values)
    }

    #[doc(alias = "glUniformMatrix{2,3,4,2x3,2x4,3x2,3x4,4x2,4x3}{f,d}v")]
    pub fn uniform_matrix<T: Component>(
        &mut self,
        shape: Shape,
        location: i32,
        count: i32,
        transpose: bool,
        values: In<T>,
    ) -> GlResult {
        self.update_uniform(None, Update { location, shape, count, transpose, values })
    }

    #[doc(alias = "glProgramUniform{1,2,3,4}{f,d,i,ui} glProgramUniform{1,2,3,4}{i,ui}64ARB")]
    pub fn program_uniform<T: Component>(
        &mut self,
        shape: Shape,
        program: u32,
        location: i32,
        values: In<T>,
    ) -> GlResult {
        self.program_uniform_matrix(shape, program, location, 1, false, values)
    }

    #[doc(alias = "glProgramUniform{1,2,3,4}{f,d,i,ui}v glProgramUniform{1,2,3,4}{i,ui}64vARB")]
    pub fn program_uniform_array<T: Component>(
        &mut self,
        shape: Shape,
        program: u32,
        location: i32,
        count: i32,
        values: In<T>,
    ) -> GlResult {
        self.program_uniform_matrix(shape, program, location, count, false, values)
    }

    #[doc(alias = "glProgramUniformMatrix{2,3,4,2x3,2x4,3x2,3x4,4x2,4x3}{f,d}v")]
    pub fn program_uniform_matrix<T: Component>(
        &mut self,
        shape: Shape,
        program: u32,
        location: i32,
        count: i32,
        transpose: bool,
        values: In<T>,
    ) -> GlResult {
        self.update_uniform(Some(program), Update { location, shape, count, transpose, values })
    }

    #[doc(alias = "glGetUniform{f,d,i,ui}v glGetUniform{i,ui}64vARB")]
    pub fn get_uniform<T: Number>(&mut self, program: u32, location: i32, out: Out<T>) -> GlResult {
        self.get_uniform_bounded(program, location, i32::MAX, out)
    }
}
