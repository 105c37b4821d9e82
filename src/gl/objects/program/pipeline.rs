//! Program pipelines (GL 4.6 §7.4).

use std::rc::Rc;

use tilegl_glsl::Stage;

use super::executable::check_together;
use super::{Executables, Program, length_with_nul, program_name, stage_named};
use crate::gl::api::Api;

use crate::gl::base::prelude::*;
use crate::gl::objects::cell::{Object, Watch};

pub const STAGE_BITS: [u32; Stage::COUNT] = [
    GL_VERTEX_SHADER_BIT,
    GL_TESS_CONTROL_SHADER_BIT,
    GL_TESS_EVALUATION_SHADER_BIT,
    GL_GEOMETRY_SHADER_BIT,
    GL_FRAGMENT_SHADER_BIT,
    GL_COMPUTE_SHADER_BIT,
];

#[derive(Default)]
pub struct Pipeline {
    name: u32,
    /// The one that `glUniform` changes.
    active: Option<Object<Program>>,
    programs: [Option<Object<Program>>; Stage::COUNT],

    is_valid: bool,
    log: String,
}

getters!(Pipeline { name: u32 });

impl Pipeline {
    pub fn executables(&self) -> Executables {
        Stage::ALL.map(|stage| self.programs[stage as usize].as_ref()?.borrow().supplying(stage))
    }

    /// The rules of GL 4.6 §11.1.3.11, other than those on samplers.
    pub fn check(&self) -> Result<(), String> {
        let executables = self.executables();
        let problem =
            |holds: bool, text: &str| if holds { Err(format!("pipeline {} {text}", self.name)) } else { Ok(()) };
        problem(executables.iter().all(Option::is_none), "has no programs")?;
        let [vertex, between @ .., _fragment, _compute] = &executables;
        problem(vertex.is_none() && between.iter().any(Option::is_some), "needs a vertex shader")?;

        for executable in executables.iter().flatten() {
            problem(!executable.recipe.settings.separable, "has a program that is no longer separable")?;
            let is_own = executables.each_ref().map(|other| other.as_ref().map(|other| Rc::ptr_eq(other, executable)));
            let is_partial = Stage::ALL
                .into_iter()
                .any(|stage| executable.linked(stage).is_some() && is_own[stage as usize] != Some(true));
            problem(is_partial, "uses only some of a program's stages")?;
            let mut after_run = is_own.into_iter().flatten().skip_while(|own| !own).skip_while(|own| *own);
            problem(after_run.any(|own| own), "has one program's stage between two of another's")?;
        }
        let supplied = Stage::GRAPHICS
            .into_iter()
            .zip(&executables)
            .filter_map(|(stage, it)| Some((it.as_ref()?, it.as_ref()?.linked(stage)?)));
        for ((first, producer), (second, consumer)) in supplied.clone().zip(supplied.skip(1)) {
            if !Rc::ptr_eq(first, second) {
                tilegl_glsl::check_connection(producer, consumer)
                    .map_err(|reason| format!("in pipeline {}, {reason}", self.name))?;
            }
        }
        Ok(())
    }

    pub fn new(name: u32) -> Pipeline {
        Pipeline { name, ..Pipeline::default() }
    }

    pub fn log(&self) -> &str {
        &self.log
    }

    pub fn active(&self) -> Option<Object<Program>> {
        self.active.clone()
    }

    pub fn set_active(&mut self, program: Option<Object<Program>>) {
        self.active = program;
    }

    pub fn watch_programs(&self, watch: &mut Watch) {
        self.programs.iter().flatten().for_each(|program| watch.add(program));
    }

    /// `stages` has `STAGE_BITS`.
    pub fn use_stages(&mut self, stages: u32, program: Option<Object<Program>>) {
        for stage in Stage::ALL.into_iter().filter(|&stage| stages & STAGE_BITS[stage as usize] != 0) {
            self.programs[stage as usize] = program.clone().filter(|it| it.borrow().supplying(stage).is_some());
        }
    }

    pub fn validate(&mut self) {
        let outcome = self.check().and_then(|()| check_together(&self.executables()));
        (self.is_valid, self.log) = (outcome.is_ok(), outcome.err().unwrap_or_default());
    }

    pub fn parameter(&self, api: &Api, pname: u32) -> GlResult<i32> {
        Ok(match pname {
            GL_ACTIVE_PROGRAM => program_name(&self.active) as i32,
            GL_VALIDATE_STATUS => self.is_valid.into(),
            GL_INFO_LOG_LENGTH => length_with_nul(&self.log) as i32,
            _ => program_name(&self.programs[stage_named(api, "pname", pname)? as usize]) as i32,
        })
    }
}
