//! Shader objects (GL 4.6 §7.1).

use std::rc::Rc;

use tilegl_spirv::Specialization;

use super::write_text;
use crate::gl::api::features::Feature;
use crate::gl::base::prelude::*;
use crate::gl::context::Context;
use crate::gl::objects::cell::Tracked;
use crate::gl::objects::program::registry::Either;
use crate::gl::objects::program::shader::Shader;
use crate::gl::objects::program::stage_named;

impl Context {
    #[doc(alias = "glCompileShader")]
    pub fn compile_shader(&mut self, name: u32) -> GlResult {
        self.shared.programs.shader(name)?.borrow_mut().compile(self.api, &self.shared.programs.includes(Vec::new()))
    }

    pub(in crate::gl) fn shader_state(&self, name: u32, pname: u32) -> GlResult<Values> {
        let shader = self.shared.programs.shader(name)?;
        if pname == GL_DELETE_STATUS {
            Ok(self.shared.programs.is_deleted(name).into())
        } else {
            shader.borrow().parameter(self.api, pname)
        }
    }

    #[doc(alias = "glCreateShader")]
    pub fn create_shader(&mut self, ty: u32) -> GlResult<u32> {
        let stage = stage_named(self.api, "type", ty)?;
        Ok(self.shared.programs.create(|name| Either::Shader(Tracked::object(Shader::new(name, stage)))))
    }

    #[doc(alias = "glDeleteShader")]
    pub fn delete_shader(&mut self, name: u32) -> GlResult {
        if name != 0 {
            self.shared.programs.shader(name)?;
            self.shared.programs.delete(name);
        }
        Ok(())
    }

    #[doc(alias = "glIsShader")]
    pub fn is_shader(&mut self, name: u32) -> bool {
        self.shared.programs.shader(name).is_ok()
    }

    #[doc(alias = "glShaderSource")]
    pub fn shader_source(&mut self, name: u32, count: i32, strings: Pointers, lengths: In<i32>) -> GlResult {
        let (shader, count) = (self.shared.programs.shader(name)?, non_negative("count", count)?);
        let lengths = if lengths.is_null() { Default::default() } else { lengths.get(count)? };
        let mut text = Vec::new();
        for (index, string) in strings.get(count)?.iter().enumerate() {
            let piece = string.text(lengths.get(index).copied().unwrap_or(-1))?;
            text.try_reserve(piece.len()).map_err(|_| GlError::out_of_memory())?;
            text.extend_from_slice(piece);
        }
        require_room(text.len(), 1)?;
        shader.borrow_mut().set_text(text);
        Ok(())
    }

    #[doc(alias = "glGetShaderiv")]
    pub fn get_shader(&mut self, name: u32, pname: u32, out: Out<i32>) -> GlResult {
        self.shader_state(name, pname).map(|values| values.write(out))
    }

    #[doc(alias = "glGetShaderInfoLog")]
    pub fn get_shader_log(&mut self, name: u32, capacity: i32, length: Out<i32>, out: Out<u8>) -> GlResult {
        write_text(self.shared.programs.shader(name)?.borrow().log(), capacity, length, out)
    }

    #[doc(alias = "glGetShaderSource")]
    pub fn get_shader_source(&mut self, name: u32, capacity: i32, length: Out<i32>, out: Out<u8>) -> GlResult {
        write_text(self.shared.programs.shader(name)?.borrow().text(), capacity, length, out)
    }

    /// Every precision is 32 bits.
    #[doc(alias = "glGetShaderPrecisionFormat")]
    pub fn get_precision_format(
        &mut self,
        ty: u32,
        precision_type: u32,
        range: Out<i32>,
        precision: Out<i32>,
    ) -> GlResult {
        one_of("shadertype", ty, &[GL_VERTEX_SHADER, GL_FRAGMENT_SHADER])?;
        let (extremes, bits) = match precision_type {
            GL_LOW_FLOAT | GL_MEDIUM_FLOAT | GL_HIGH_FLOAT => ([127, 127], 23),
            GL_LOW_INT | GL_MEDIUM_INT | GL_HIGH_INT => ([31, 30], 0),
            _ => return Err(GlError::bad_enum("precisiontype", precision_type)),
        };
        range.write(extremes);
        precision.set(bits);
        Ok(())
    }

    /// A shader is compiled by the thread that asks for it, so any limit on other threads is kept.
    #[doc(alias = "glMaxShaderCompilerThreadsKHR")]
    pub fn limit_compiler_threads(&mut self, count: u32) {
        self.state.programs.limit_compiler_threads(count);
    }

    /// The compiler keeps nothing between shaders.
    #[doc(alias = "glReleaseShaderCompiler")]
    pub fn release_shader_compiler(&mut self) {}

    #[doc(alias = "glShaderBinary")]
    pub fn shader_binary(
        &mut self,
        count: i32,
        shaders: In<u32>,
        format: u32,
        binary: In<u8>,
        length: i32,
    ) -> GlResult {
        let (names, length) = (shaders.get(non_negative("count", count)?)?, non_negative("length", length)?);
        let shaders = names.iter().map(|&name| self.shared.programs.shader(name)).collect::<GlResult<Vec<_>>>()?;
        one_of("binaryformat", format, shader_binary_formats(self))?;
        let binary = binary.bytes(length)?;
        require!(tilegl_spirv::is_module(binary), GL_INVALID_VALUE, "the binary is not a SPIR-V module");
        require_room(length, 1)?;
        let module: Rc<[u8]> = binary.into();
        shaders.iter().for_each(|shader| shader.borrow_mut().set_module(module.clone()));
        Ok(())
    }

    #[doc(alias = "glSpecializeShader")]
    pub fn specialize_shader(
        &mut self,
        name: u32,
        entry_point: In<u8>,
        count: u32,
        numbers: In<u32>,
        values: In<u32>,
    ) -> GlResult {
        require_room(count as usize, 4 * size_of::<[u32; 2]>())?;
        let (shader, numbers, values) =
            (self.shared.programs.shader(name)?, numbers.get(count as usize)?, values.get(count as usize)?);
        let constants = numbers.iter().copied().zip(values.iter().copied()).collect();
        shader.borrow_mut().specialize(Specialization { entry_point: entry_point.name()?.into_owned(), constants })
    }
}

pub fn shader_binary_formats(context: &Context) -> &'static [u32] {
    if context.api.has(Feature::Spirv) { &[GL_SHADER_BINARY_FORMAT_SPIR_V] } else { &[] }
}
