//! The commands of ARB_shader_objects that take a shader or a program alike.

use crate::gl::base::prelude::*;
use crate::gl::context::Context;
use crate::gl::objects::program::program_name;
use crate::gl::objects::program::registry::Either;

impl Context {
    #[doc(alias = "glDeleteObjectARB")]
    pub fn delete_handle(&mut self, name: u32) -> GlResult {
        if name != 0 {
            self.shared.programs.find(name)?;
            self.shared.programs.delete(name);
        }
        Ok(())
    }

    #[doc(alias = "glGetHandleARB")]
    pub fn get_handle(&mut self, pname: u32) -> GlResult<u32> {
        one_of("pname", pname, &[GL_PROGRAM_OBJECT_ARB]).map(|_| program_name(self.state.programs.current()))
    }

    #[doc(alias = "glGetObjectParameter{f,i}vARB")]
    pub fn get_handle_parameter<T: Number>(&mut self, name: u32, pname: u32, out: Out<T>) -> GlResult {
        let values = match (self.shared.programs.find(name)?, pname) {
            (Either::Shader(_), GL_OBJECT_TYPE_ARB) => GL_SHADER_OBJECT_ARB.into(),
            (Either::Program(_), GL_OBJECT_TYPE_ARB) => GL_PROGRAM_OBJECT_ARB.into(),
            (Either::Shader(_), _) => self.shader_state(name, pname)?,
            (Either::Program(_), _) => self.program_state(name, pname)?,
        };
        values.write(out);
        Ok(())
    }

    #[doc(alias = "glGetInfoLogARB")]
    pub fn get_handle_log(&mut self, name: u32, capacity: i32, length: Out<i32>, out: Out<u8>) -> GlResult {
        match self.shared.programs.find(name)? {
            Either::Shader(_) => self.get_shader_log(name, capacity, length, out),
            Either::Program(_) => self.get_program_log(name, capacity, length, out),
        }
    }
}
