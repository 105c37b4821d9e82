//! Subroutines (GL 4.6 §7.10). The choice for each uniform is a word among the program's own.

use std::rc::Rc;

use tilegl_glsl::program::{SubroutineUniform, Subroutines};

use super::executable::Executable;
use super::resource::{listed_name, longest, nth};
use super::{SHADER_TYPES, write_text};
use crate::gl::prelude::*;
use crate::gl::table;

/// Each active location of a stage, its uniform and its word.
fn locations(subroutines: &Subroutines) -> impl Iterator<Item = (usize, &SubroutineUniform, usize)> {
    subroutines.uniforms.iter().flat_map(|uniform| {
        (0..uniform.resource.elements())
            .map(move |element| ((uniform.location + element) as usize, uniform, (uniform.word + element) as usize))
    })
}

fn with_subroutines<T>(executable: &Executable, ty: u32, ask: impl FnOnce(&Subroutines) -> GlResult<T>) -> GlResult<T> {
    let linked = executable.linked(table::from_gl(&SHADER_TYPES, "shadertype", ty)?);
    ask(linked.map_or(&Subroutines::default(), |linked| &linked.subroutines))
}

/// A context's own copy of one such word. Contexts that share a program each have their own choices.
pub struct Choice {
    executable: Rc<Executable>,
    word: usize,
    subroutine: u32,
}

impl Context {
    /// Choices last only until the programs in use are named again.
    pub(super) fn reset_subroutines(&mut self) {
        self.programs.subroutines.clear();
        for (stage, executable) in self.executables().iter().enumerate() {
            let Some((executable, linked)) =
                executable.as_ref().and_then(|it| Some((it, it.program.stages[stage].as_ref()?)))
            else {
                continue;
            };
            self.programs.subroutines.extend(locations(&linked.subroutines).map(|(_, uniform, word)| Choice {
                executable: executable.clone(),
                word,
                subroutine: uniform.compatible[0],
            }));
        }
    }

    /// Puts this context's choices into the programs' words, before those are read.
    #[inline]
    pub fn apply_subroutines(&self) {
        for choice in &self.programs.subroutines {
            choice.executable.words.borrow_mut()[choice.word] = choice.subroutine;
        }
    }

    fn in_use_for(&self, ty: u32) -> GlResult<Rc<Executable>> {
        let stage = table::from_gl(&SHADER_TYPES, "shadertype", ty)?;
        self.executables()[stage as usize]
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
            for (index, uniform) in locations(subroutines).map(|(location, uniform, _)| (indices[location], uniform)) {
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
            let choices = &mut self.programs.subroutines;
            for (location, _, word) in locations(subroutines) {
                choices.retain(|old| old.word != word || !Rc::ptr_eq(&old.executable, &executable));
                choices.push(Choice { executable: executable.clone(), word, subroutine: indices[location] });
            }
            Ok(())
        })
    }

    #[doc(alias = "glGetUniformSubroutineuiv")]
    pub fn get_chosen_subroutine(&mut self, ty: u32, location: i32, out: Out<u32>) -> GlResult {
        let executable = self.in_use_for(ty)?;
        self.apply_subroutines();
        with_subroutines(&executable, ty, |subroutines| {
            let location = below("location", location as u32, subroutines.locations as usize)?;
            out.set(
                locations(subroutines)
                    .find(|it| it.0 == location)
                    .map_or(GL_INVALID_INDEX, |it| executable.words.borrow()[it.2]),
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
