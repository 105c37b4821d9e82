//! Subroutines (GL 4.6 §7.10). The choice for each uniform is a word among the program's own.

use std::rc::Rc;

use tilegl_glsl::program::Subroutines;

use super::resource::nth;
use super::write_text;
use crate::gl::base::prelude::*;
use crate::gl::base::table::from_gl;
use crate::gl::context::Context;
use crate::gl::objects::program::executable::Executable;
use crate::gl::objects::program::{SHADER_TYPES, listed_name, longest};
use crate::gl::state::programs::subroutine_locations;

fn with_subroutines<T>(executable: &Executable, ty: u32, ask: impl FnOnce(&Subroutines) -> GlResult<T>) -> GlResult<T> {
    ask(executable.subroutines(from_gl(&SHADER_TYPES, "shadertype", ty)?))
}

impl Context {
    fn in_use_for(&self, ty: u32) -> GlResult<Rc<Executable>> {
        let stage = from_gl(&SHADER_TYPES, "shadertype", ty)?;
        self.state.programs.executables()[stage as usize]
            .take()
            .ok_or_else(|| error!(GL_INVALID_OPERATION, "no {stage} shader is in use"))
    }

    #[doc(alias = "glUniformSubroutinesuiv")]
    pub fn choose_subroutines(&mut self, ty: u32, count: i32, indices: In<u32>) -> GlResult {
        let executable = self.in_use_for(ty)?;
        with_subroutines(&executable, ty, |subroutines| {
            let wanted = subroutines.locations;
            require!(count as u32 == wanted, GL_INVALID_VALUE, "count is {count}, and there are {wanted} locations");
            let indices = indices.get(wanted as usize)?;
            for (index, uniform) in
                subroutine_locations(subroutines).map(|(location, uniform, _)| (indices[location], uniform))
            {
                require!(
                    subroutines.functions.contains_key(&index),
                    GL_INVALID_VALUE,
                    "no subroutine has the index {index}"
                );
                require!(
                    uniform.compatible.contains(&index),
                    GL_INVALID_OPERATION,
                    "subroutine {index} does not suit `{}`",
                    uniform.resource.name
                );
            }

            let stage = from_gl(&SHADER_TYPES, "shadertype", ty)?;
            for (location, _, word) in subroutine_locations(subroutines) {
                self.state.programs.choose_subroutine(stage, &executable, word, indices[location]);
            }
            Ok(())
        })
    }

    #[doc(alias = "glGetUniformSubroutineuiv")]
    pub fn get_chosen_subroutine(&mut self, ty: u32, location: i32, out: Out<u32>) -> GlResult {
        let executable = self.in_use_for(ty)?;
        self.state.programs.apply_subroutines();
        with_subroutines(&executable, ty, |subroutines| {
            let location = below("location", location as u32, subroutines.locations as usize)?;
            out.set(
                subroutine_locations(subroutines)
                    .find(|it| it.0 == location)
                    .map_or(GL_INVALID_INDEX, |it| executable.word(it.2)),
            );
            Ok(())
        })
    }

    #[doc(alias = "glGetSubroutineUniformLocation")]
    pub fn get_subroutine_uniform_location(&mut self, program: u32, ty: u32, name: In<u8>) -> GlResult<i32> {
        with_subroutines(&*self.linked(program)?, ty, |subroutines| {
            let name = name.name()?;
            let location =
                subroutines.uniforms.iter().find_map(|it| Some(it.location + it.resource.element_named(&name)?));
            Ok(location.map_or(-1, |location| location as i32))
        })
    }

    #[doc(alias = "glGetSubroutineIndex")]
    pub fn get_subroutine_index(&mut self, program: u32, ty: u32, name: In<u8>) -> GlResult<u32> {
        with_subroutines(&*self.reflect(program)?, ty, |subroutines| {
            let name = name.name()?;
            Ok(subroutines
                .functions
                .iter()
                .find(|(_, own)| **own == name)
                .map_or(GL_INVALID_INDEX, |(&index, _)| index))
        })
    }

    #[doc(alias = "glGetActiveSubroutineName")]
    pub fn get_subroutine_name(
        &mut self,
        program: u32,
        ty: u32,
        index: u32,
        capacity: i32,
        length: Out<i32>,
        out: Out<u8>,
    ) -> GlResult {
        with_subroutines(&*self.reflect(program)?, ty, |subroutines| {
            let name = subroutines
                .functions
                .get(&index)
                .ok_or_else(|| error!(GL_INVALID_VALUE, "no subroutine has the index {index}"))?;
            write_text(name, capacity, length, out)
        })
    }

    #[doc(alias = "glGetActiveSubroutineUniformName")]
    pub fn get_subroutine_uniform_name(
        &mut self,
        program: u32,
        ty: u32,
        index: u32,
        capacity: i32,
        length: Out<i32>,
        out: Out<u8>,
    ) -> GlResult {
        with_subroutines(&*self.reflect(program)?, ty, |it| {
            write_text(listed_name(&nth(&it.uniforms, index)?.resource), capacity, length, out)
        })
    }

    #[doc(alias = "glGetActiveSubroutineUniformiv")]
    pub fn get_subroutine_uniform(&mut self, program: u32, ty: u32, index: u32, pname: u32, out: Out<i32>) -> GlResult {
        let values: Values = with_subroutines(&*self.reflect(program)?, ty, |subroutines| {
            let uniform = nth(&subroutines.uniforms, index)?;
            Ok(match pname {
                GL_NUM_COMPATIBLE_SUBROUTINES => uniform.compatible.len().into(),
                GL_COMPATIBLE_SUBROUTINES => uniform.compatible[..].into(),
                GL_UNIFORM_SIZE => uniform.resource.elements().into(),
                GL_UNIFORM_NAME_LENGTH => (listed_name(&uniform.resource).len() + 1).into(),
                _ => return Err(GlError::bad_enum("pname", pname)),
            })
        })?;
        values.write(out);
        Ok(())
    }

    #[doc(alias = "glGetProgramStageiv")]
    pub fn get_program_stage(&mut self, program: u32, ty: u32, pname: u32, out: Out<i32>) -> GlResult {
        let value =
            with_subroutines(&*self.reflect(program)?, ty, |Subroutines { functions, uniforms, locations }| {
                Ok(match pname {
                    GL_ACTIVE_SUBROUTINES => functions.len(),
                    GL_ACTIVE_SUBROUTINE_UNIFORMS => uniforms.len(),
                    GL_ACTIVE_SUBROUTINE_UNIFORM_LOCATIONS => *locations as usize,
                    GL_ACTIVE_SUBROUTINE_MAX_LENGTH => longest(functions.values()),
                    GL_ACTIVE_SUBROUTINE_UNIFORM_MAX_LENGTH => {
                        longest(uniforms.iter().map(|it| listed_name(&it.resource)))
                    }
                    _ => return Err(GlError::bad_enum("pname", pname)),
                })
            })?;
        out.set(value as i32);
        Ok(())
    }
}
