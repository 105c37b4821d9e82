//! Program objects (GL 4.6 §7.3).

use std::rc::Rc;

use super::write_text;
use crate::gl::base::prelude::*;
use crate::gl::context::Context;
use crate::gl::objects::cell::{Object, Tracked};
use crate::gl::objects::program::Program;
use crate::gl::objects::program::binary::FORMAT;
use crate::gl::objects::program::executable::Executable;
use crate::gl::objects::program::registry::Either;

impl Context {
    #[doc(alias = "glGetProgramBinary")]
    pub fn get_program_binary(
        &mut self,
        program: u32,
        capacity: i32,
        length: Out<i32>,
        format: Out<u32>,
        out: Out<u8>,
    ) -> GlResult {
        let capacity = non_negative("bufSize", capacity)?;
        let binary = self.linked(program)?.binary();
        require!(
            binary.len() <= capacity,
            GL_INVALID_OPERATION,
            "bufSize is {capacity}, and the binary has {} bytes",
            binary.len()
        );
        out.into_bytes(binary.len())?.copy_from_slice(&binary);
        length.set(binary.len() as i32);
        format.set(FORMAT);
        Ok(())
    }

    #[doc(alias = "glProgramParameteri")]
    pub fn set_program_parameter(&mut self, name: u32, pname: u32, value: i32) -> GlResult {
        self.shared.programs.program(name)?.borrow_mut().set_parameter(pname, value)
    }

    #[doc(alias = "glValidateProgram")]
    pub fn validate_program(&mut self, name: u32) -> GlResult {
        self.shared.programs.program(name).map(|program| program.borrow_mut().validate())
    }

    pub(in crate::gl) fn program_state(&self, name: u32, pname: u32) -> GlResult<Values> {
        let program = self.shared.programs.program(name)?;
        if pname == GL_DELETE_STATUS {
            Ok(self.shared.programs.is_deleted(name).into())
        } else {
            program.borrow().parameter(self.api, pname)
        }
    }

    #[doc(alias = "glProgramBinary")]
    pub fn load_program_binary(&mut self, program: u32, format: u32, binary: In<u8>, length: i32) -> GlResult {
        self.relinkable(program)?.borrow_mut().load_binary(format, binary.bytes(non_negative("length", length)?)?)
    }

    #[doc(alias = "glCreateProgram")]
    pub fn create_program(&mut self) -> u32 {
        self.shared.programs.create(|name| Either::Program(Tracked::object(Program::new(name))))
    }

    #[doc(alias = "glDeleteProgram")]
    pub fn delete_program(&mut self, name: u32) -> GlResult {
        if name != 0 {
            self.shared.programs.program(name)?;
            self.shared.programs.delete(name);
        }
        Ok(())
    }

    #[doc(alias = "glIsProgram")]
    pub fn is_program(&mut self, name: u32) -> bool {
        self.shared.programs.program(name).is_ok()
    }

    #[doc(alias = "glAttachShader")]
    pub fn attach_shader(&mut self, program: u32, name: u32) -> GlResult {
        let (program, shader) = (self.shared.programs.program(program)?, self.shared.programs.shader(name)?);
        program.borrow_mut().attach(self.api, shader)
    }

    #[doc(alias = "glDetachShader")]
    pub fn detach_shader(&mut self, program: u32, name: u32) -> GlResult {
        let (program, shader) = (self.shared.programs.program(program)?, self.shared.programs.shader(name)?);
        program.borrow_mut().detach(&shader)
    }

    #[doc(alias = "glGetAttachedShaders glGetAttachedObjectsARB")]
    pub fn get_attached_shaders(&mut self, name: u32, capacity: i32, count: Out<i32>, shaders: Out<u32>) -> GlResult {
        let (capacity, program) = (non_negative("maxCount", capacity)?, self.shared.programs.program(name)?);
        let program = program.borrow();
        let attached = program.attached();
        shaders.write(attached.iter().take(capacity).map(|shader| shader.borrow().name()));
        count.set(attached.len().min(capacity) as i32);
        Ok(())
    }

    /// A program that is about to get a new executable.
    fn relinkable(&self, name: u32) -> GlResult<Object<Program>> {
        let program = self.shared.programs.program(name)?;
        let own = program.borrow().capture_layout().cloned();
        require!(
            !own.is_some_and(|own| self.feedback_uses(&own)),
            GL_INVALID_OPERATION,
            "transform feedback is using program {name}"
        );
        Ok(program)
    }

    #[doc(alias = "glLinkProgram")]
    pub fn link_program(&mut self, name: u32) -> GlResult {
        let program = self.relinkable(name)?;
        program.borrow_mut().link(self.api);
        Ok(())
    }

    #[doc(alias = "glCreateShaderProgramv")]
    pub fn create_shader_program(&mut self, ty: u32, count: i32, strings: Pointers) -> GlResult<u32> {
        let shader_name = self.create_shader(ty)?;
        let shader = self.shared.programs.shader(shader_name)?;
        self.shared.programs.delete(shader_name);

        self.shader_source(shader_name, count, strings, In::null())?;
        self.compile_shader(shader_name)?;
        let name = self.create_program();
        self.shared.programs.program(name)?.borrow_mut().link_alone(&shader);
        Ok(name)
    }

    #[doc(alias = "glGetProgramiv")]
    pub fn get_program(&mut self, name: u32, pname: u32, out: Out<i32>) -> GlResult {
        self.program_state(name, pname).map(|values| values.write(out))
    }

    #[doc(alias = "glGetProgramInfoLog")]
    pub fn get_program_log(&mut self, name: u32, capacity: i32, length: Out<i32>, out: Out<u8>) -> GlResult {
        write_text(self.shared.programs.program(name)?.borrow().log(), capacity, length, out)
    }

    pub(in crate::gl) fn linked(&self, name: u32) -> GlResult<Rc<Executable>> {
        self.shared.programs.program(name)?.borrow().linked()
    }

    /// For queries by index. A program that is not linked has nothing active.
    pub(in crate::gl) fn reflect(&self, name: u32) -> GlResult<Rc<Executable>> {
        Ok(self.shared.programs.program(name)?.borrow().executable().cloned().unwrap_or_default())
    }
}
