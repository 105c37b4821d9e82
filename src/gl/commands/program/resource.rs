//! Active uniforms, attributes, outputs and captured varyings: binding them, and asking about them.

use tilegl_glsl::limits::{DRAW_BUFFERS, DUAL_SOURCE_DRAW_BUFFERS, FEEDBACK_BUFFERS, VERTEX_ATTRIBS};
use tilegl_glsl::program::{FragmentOutput, MemberLayout, Resource, Uniform, UniformHome};

use super::type_enum::type_enum;
use super::{read_names, write_text};
use crate::gl::base::prelude::*;
use crate::gl::context::Context;
use crate::gl::objects::program::listed_name;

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

fn uniform_state(uniform: &Uniform, pname: u32) -> GlResult<i32> {
    let in_block = |get: fn(usize, MemberLayout) -> u32| match uniform.home {
        UniformHome::Block { block, layout } => get(block, layout) as i32,
        _ => -1,
    };
    Ok(match pname {
        GL_UNIFORM_TYPE => type_enum(&uniform.resource.ty) as i32,
        GL_UNIFORM_SIZE => uniform.active_elements as i32,
        GL_UNIFORM_NAME_LENGTH => listed_name(&uniform.resource).len() as i32 + 1,
        GL_UNIFORM_BLOCK_INDEX => in_block(|block, _| block as u32),
        GL_UNIFORM_OFFSET => in_block(|_, layout| layout.offset),
        GL_UNIFORM_ARRAY_STRIDE => in_block(|_, layout| layout.array_stride),
        GL_UNIFORM_MATRIX_STRIDE => in_block(|_, layout| layout.matrix_stride),
        GL_UNIFORM_IS_ROW_MAJOR => in_block(|_, layout| layout.row_major.into()).max(0),
        _ => return Err(GlError::bad_enum("pname", pname)),
    })
}

impl Context {
    #[doc(alias = "glGetUniformLocation")]
    pub fn get_uniform_location(&mut self, program: u32, name: In<u8>) -> GlResult<i32> {
        let (executable, name) = (self.linked(program)?, name.name()?);
        let location = executable.program().uniforms.iter().find_map(|uniform| match uniform.home {
            UniformHome::Default { location, .. } => {
                Some(location + uniform.resource.element_named(&name).filter(|&at| at < uniform.active_elements)?)
            }
            _ => None,
        });
        Ok(location.map_or(-1, |location| location as i32))
    }

    #[doc(alias = "glGetUniformIndices")]
    pub fn get_uniform_indices(&mut self, program: u32, count: i32, pointers: Pointers, out: Out<u32>) -> GlResult {
        let executable = self.reflect(program)?;
        let index = |name: &String| {
            executable.program().uniforms.iter().position(|it| it.resource.element_named(name) == Some(0))
        };
        out.write(
            read_names(count, pointers)?.iter().map(|name| index(name).map_or(GL_INVALID_INDEX, |index| index as u32)),
        );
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
        write_text(
            listed_name(&nth(&self.reflect(program)?.program().uniforms, index)?.resource),
            capacity,
            length,
            name,
        )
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
        let answers = indices.iter().map(|&index| uniform_state(nth(&executable.program().uniforms, index)?, pname));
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
        let location = executable.program().attributes.iter().find_map(|attribute| {
            let columns = u32::from(attribute.resource.ty.as_numeric()?.columns);
            Some(attribute.location? + attribute.resource.element_named(&name)? * columns)
        });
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
        let resource = &nth(&executable.program().attributes, index)?.resource;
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

    fn output_state(&self, program: u32, name: In<u8>, get: fn(&FragmentOutput, u32) -> u32) -> GlResult<i32> {
        let (executable, name) = (self.linked(program)?, name.name()?);
        let found = executable
            .program()
            .outputs
            .iter()
            .find_map(|output| Some(get(output, output.resource.element_named(&name)?)));
        Ok(found.map_or(-1, |value| value as i32))
    }

    #[doc(alias = "glGetFragDataLocation")]
    pub fn get_output_location(&mut self, program: u32, name: In<u8>) -> GlResult<i32> {
        self.output_state(program, name, |output, element| output.location + element)
    }

    #[doc(alias = "glGetFragDataIndex")]
    pub fn get_output_index(&mut self, program: u32, name: In<u8>) -> GlResult<i32> {
        self.output_state(program, name, |output, _| output.index)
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
        let resource = nth(&executable.program().feedback_varyings, index)?;
        write_text(&resource.name, capacity, length, name).map(|()| describe(resource, size, ty))
    }
}
