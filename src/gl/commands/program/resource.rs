//! Active uniforms, attributes, outputs and captured varyings: binding them, and asking about them.

use tilegl_glsl::Stage;
use tilegl_glsl::limits::{DRAW_BUFFERS, DUAL_SOURCE_DRAW_BUFFERS, FEEDBACK_BUFFERS, VERTEX_ATTRIBS};
use tilegl_glsl::program::Resource;

use super::{read_names, write_text};
use crate::gl::base::prelude::*;
use crate::gl::base::table::from_gl;
use crate::gl::context::Context;
use crate::gl::objects::program::interface::Interface;
use crate::gl::objects::program::type_enum::type_enum;

pub fn nth<T>(items: &[T], index: u32) -> GlResult<&T> {
    Ok(&items[below("index", index, items.len())?])
}

fn describe(resource: &Resource, size: Out<i32>, ty: Out<u32>) {
    size.set(resource.elements() as i32);
    ty.set(type_enum(&resource.ty));
}

fn bindable_name(name: In<u8>) -> GlResult<String> {
    let name = name.name()?;
    require!(!name.starts_with("gl_"), GL_INVALID_OPERATION, "`{name}` has the reserved prefix `gl_`");
    Ok(name.into_owned())
}

/// Each name, and the property of a resource that it stands for.
const OF_UNIFORMS: [(u32, u32); 9] = [
    (GL_UNIFORM_TYPE, GL_TYPE),
    (GL_UNIFORM_SIZE, GL_ARRAY_SIZE),
    (GL_UNIFORM_NAME_LENGTH, GL_NAME_LENGTH),
    (GL_UNIFORM_BLOCK_INDEX, GL_BLOCK_INDEX),
    (GL_UNIFORM_OFFSET, GL_OFFSET),
    (GL_UNIFORM_ARRAY_STRIDE, GL_ARRAY_STRIDE),
    (GL_UNIFORM_MATRIX_STRIDE, GL_MATRIX_STRIDE),
    (GL_UNIFORM_IS_ROW_MAJOR, GL_IS_ROW_MAJOR),
    (GL_UNIFORM_ATOMIC_COUNTER_BUFFER_INDEX, GL_ATOMIC_COUNTER_BUFFER_INDEX),
];

impl Context {
    #[doc(alias = "glGetUniformLocation")]
    pub fn get_uniform_location(&mut self, program: u32, name: In<u8>) -> GlResult<i32> {
        Ok(self.linked(program)?.resource_location(Interface::Uniform, &name.name()?))
    }

    #[doc(alias = "glGetUniformIndices")]
    pub fn get_uniform_indices(&mut self, program: u32, count: i32, pointers: Pointers, out: Out<u32>) -> GlResult {
        let executable = self.reflect(program)?;
        out.write(read_names(count, pointers)?.iter().map(|name| executable.resource_index(Interface::Uniform, name)));
        Ok(())
    }

    #[doc(alias = "glGetActiveUniformName")]
    pub fn get_uniform_name(
        &mut self,
        program: u32,
        index: u32,
        capacity: i32,
        length: Out<i32>,
        name: Out<u8>,
    ) -> GlResult {
        self.get_resource_name(program, GL_UNIFORM, index, capacity, length, name)
    }

    #[doc(alias = "glGetActiveUniform")]
    #[expect(clippy::too_many_arguments, reason = "they are the command's")]
    pub fn get_active_uniform(
        &mut self,
        program: u32,
        index: u32,
        capacity: i32,
        length: Out<i32>,
        size: Out<i32>,
        ty: Out<u32>,
        name: Out<u8>,
    ) -> GlResult {
        self.get_uniform_name(program, index, capacity, length, name)?;
        let executable = self.reflect(program)?;
        let uniform = nth(&executable.program().uniforms, index)?;
        size.set(uniform.active_elements as i32);
        ty.set(type_enum(&uniform.resource.ty));
        Ok(())
    }

    #[doc(alias = "glGetActiveUniformsiv")]
    pub fn get_active_uniforms(
        &mut self,
        program: u32,
        count: i32,
        indices: In<u32>,
        pname: u32,
        out: Out<i32>,
    ) -> GlResult {
        let (indices, executable) = (indices.get(non_negative("uniformCount", count)?)?, self.reflect(program)?);
        let property = from_gl(&OF_UNIFORMS, "pname", pname)?;
        let answers = indices.iter().map(|&index| Ok(executable.property(Interface::Uniform, index, property)?[0]));
        out.write(answers.collect::<GlResult<Vec<_>>>()?);
        Ok(())
    }

    #[doc(alias = "glBindAttribLocation")]
    pub fn bind_attribute_location(&mut self, program: u32, index: u32, name: In<u8>) -> GlResult {
        let (program, name) = (self.shared.programs.program(program)?, bindable_name(name)?);
        below("index", index, VERTEX_ATTRIBS as usize)?;
        program.borrow_mut().bind_attribute(name, index);
        Ok(())
    }

    #[doc(alias = "glGetAttribLocation")]
    pub fn get_attribute_location(&mut self, program: u32, name: In<u8>) -> GlResult<i32> {
        let (executable, name) = (self.linked(program)?, name.name()?);
        let location = executable.program().attributes().iter().find_map(|attribute| attribute.location_of(&name));
        Ok(location.map_or(-1, |location| location as i32))
    }

    #[doc(alias = "glGetActiveAttrib")]
    #[expect(clippy::too_many_arguments, reason = "they are the command's")]
    pub fn get_active_attribute(
        &mut self,
        program: u32,
        index: u32,
        capacity: i32,
        length: Out<i32>,
        size: Out<i32>,
        ty: Out<u32>,
        name: Out<u8>,
    ) -> GlResult {
        let executable = self.reflect(program)?;
        let resource = &nth(executable.program().attributes(), index)?.resource;
        write_text(&resource.name, capacity, length, name).map(|()| describe(resource, size, ty))
    }

    #[doc(alias = "glBindFragDataLocation")]
    pub fn bind_output_location(&mut self, program: u32, color: u32, name: In<u8>) -> GlResult {
        self.bind_output_location_indexed(program, color, 0, name)
    }

    #[doc(alias = "glBindFragDataLocationIndexed")]
    pub fn bind_output_location_indexed(&mut self, program: u32, color: u32, index: u32, name: In<u8>) -> GlResult {
        let (program, name) = (self.shared.programs.program(program)?, bindable_name(name)?);
        below("colorNumber", color, *nth(&[DRAW_BUFFERS, DUAL_SOURCE_DRAW_BUFFERS], index)? as usize)?;
        program.borrow_mut().bind_output(name, color, index);
        Ok(())
    }

    #[doc(alias = "glGetFragDataLocation")]
    pub fn get_output_location(&mut self, program: u32, name: In<u8>) -> GlResult<i32> {
        let (executable, name) = (self.linked(program)?, name.name()?);
        let is_color = executable.linked(Stage::Fragment).is_some();
        Ok(if is_color { executable.resource_location(Interface::Output, &name) } else { -1 })
    }

    #[doc(alias = "glGetFragDataIndex")]
    pub fn get_output_index(&mut self, program: u32, name: In<u8>) -> GlResult<i32> {
        Ok(self.linked(program)?.output_index(&name.name()?))
    }

    #[doc(alias = "glTransformFeedbackVaryings")]
    pub fn set_feedback_varyings(&mut self, program: u32, count: i32, pointers: Pointers, mode: u32) -> GlResult {
        let separate =
            one_of("bufferMode", mode, &[GL_INTERLEAVED_ATTRIBS, GL_SEPARATE_ATTRIBS])? == GL_SEPARATE_ATTRIBS;
        let fits = !separate || count <= FEEDBACK_BUFFERS as i32;
        require!(fits, GL_INVALID_VALUE, "count is {count}, and there are {FEEDBACK_BUFFERS} buffers");
        let (varyings, program) = (read_names(count, pointers)?, self.shared.programs.program(program)?);
        let breaks = varyings.iter().filter(|name| *name == "gl_NextBuffer").count();
        require!(breaks < FEEDBACK_BUFFERS as usize, GL_INVALID_OPERATION, "there are only {FEEDBACK_BUFFERS} buffers");
        let has_markers = breaks > 0 || varyings.iter().any(|name| name.starts_with("gl_SkipComponents"));
        require!(
            !(separate && has_markers),
            GL_INVALID_OPERATION,
            "gaps and buffer breaks need GL_INTERLEAVED_ATTRIBS"
        );
        program.borrow_mut().set_feedback_varyings(varyings, separate);
        Ok(())
    }

    #[doc(alias = "glGetTransformFeedbackVarying")]
    #[expect(clippy::too_many_arguments, reason = "they are the command's")]
    pub fn get_feedback_varying(
        &mut self,
        program: u32,
        index: u32,
        capacity: i32,
        length: Out<i32>,
        size: Out<i32>,
        ty: Out<u32>,
        name: Out<u8>,
    ) -> GlResult {
        let executable = self.reflect(program)?;
        let resource = &nth(&executable.program().feedback_varyings, index)?.resource;
        write_text(&resource.name, capacity, length, name).map(|()| describe(resource, size, ty))
    }
}
