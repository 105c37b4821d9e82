//! Program pipelines (GL 4.6 §7.4).

use std::rc::Rc;

use tilegl_glsl::Stage;

use super::object::{Program, name_of};
use super::{Executables, SHADER_TYPES, executable, length_with_nul, write_text};
use crate::gl::names::{Object, unbind};
use crate::gl::prelude::*;
use crate::gl::table;

const STAGE_BITS: [u32; Stage::COUNT] = [
    GL_VERTEX_SHADER_BIT,
    GL_TESS_CONTROL_SHADER_BIT,
    GL_TESS_EVALUATION_SHADER_BIT,
    GL_GEOMETRY_SHADER_BIT,
    GL_FRAGMENT_SHADER_BIT,
];

#[derive(Default)]
pub struct Pipeline {
    pub name: u32,
    /// The one that `glUniform` changes.
    pub active: Option<Object<Program>>,
    programs: [Option<Object<Program>>; Stage::COUNT],
    is_valid: bool,
    log: String,
}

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
        let [vertex, between @ .., _] = &executables;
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
        Ok(())
    }
}

impl Context {
    /// A generated name gets its object when any command first uses it.
    fn pipeline(&self, name: u32) -> GlResult<Object<Pipeline>> {
        require!(
            self.programs.pipelines.is_reserved(name),
            GL_INVALID_OPERATION,
            "{name} is not the name of a pipeline"
        );
        Ok(self.programs.pipelines.get_or_create(name, || Pipeline { name, ..Pipeline::default() }))
    }

    #[doc(alias = "glGenProgramPipelines")]
    pub fn generate_pipelines(&mut self, count: i32, names: Out<u32>) -> GlResult {
        self.programs.pipelines.generate(count, names)
    }

    #[doc(alias = "glDeleteProgramPipelines")]
    pub fn delete_pipelines(&mut self, count: i32, names: In<u32>) -> GlResult {
        for pipeline in
            names.get(non_negative("n", count)?)?.iter().filter_map(|&name| self.programs.pipelines.remove(name))
        {
            unbind(&mut self.programs.pipeline, &pipeline);
        }
        Ok(())
    }

    #[doc(alias = "glIsProgramPipeline")]
    pub fn is_pipeline(&mut self, name: u32) -> bool {
        self.programs.pipelines.get(name).is_some()
    }

    #[doc(alias = "glBindProgramPipeline")]
    pub fn bind_pipeline(&mut self, name: u32) -> GlResult {
        self.require_feedback_idle()?;
        self.programs.pipeline = (name != 0).then(|| self.pipeline(name)).transpose()?;
        self.reset_subroutines();
        Ok(())
    }

    /// Zero, or a program that is linked.
    fn optional_program(&self, name: u32) -> GlResult<Option<Object<Program>>> {
        (name != 0).then(|| self.linked(name).and_then(|_| self.shared.programs.program(name))).transpose()
    }

    #[doc(alias = "glUseProgramStages")]
    pub fn use_program_stages(&mut self, pipeline: u32, stages: u32, name: u32) -> GlResult {
        let pipeline = self.pipeline(pipeline)?;
        let is_known = stages == GL_ALL_SHADER_BITS || stages & !STAGE_BITS.iter().sum::<u32>() == 0;
        require!(is_known, GL_INVALID_VALUE, "stages is {stages:#x}, which has bits of no stage");
        let is_bound = self.programs.pipeline.as_ref().is_some_and(|bound| Rc::ptr_eq(bound, &pipeline));
        if is_bound {
            self.require_feedback_idle()?;
        }
        let program = self.optional_program(name)?;
        require!(
            name == 0 || self.linked(name)?.recipe.settings.separable,
            GL_INVALID_OPERATION,
            "program {name} is not separable"
        );
        for stage in Stage::ALL.into_iter().filter(|&stage| stages & STAGE_BITS[stage as usize] != 0) {
            pipeline.borrow_mut().programs[stage as usize] =
                program.clone().filter(|it| it.borrow().supplying(stage).is_some());
        }
        if is_bound {
            self.reset_subroutines();
        }
        Ok(())
    }

    #[doc(alias = "glActiveShaderProgram")]
    pub fn set_active_program(&mut self, pipeline: u32, name: u32) -> GlResult {
        let program = self.optional_program(name)?;
        self.pipeline(pipeline).map(|pipeline| pipeline.borrow_mut().active = program)
    }

    #[doc(alias = "glValidateProgramPipeline")]
    pub fn validate_pipeline(&mut self, name: u32) -> GlResult {
        let pipeline = self.pipeline(name)?;
        let pipeline = &mut *pipeline.borrow_mut();
        let outcome = pipeline.check().and_then(|()| executable::check_samplers(&pipeline.executables()));
        (pipeline.is_valid, pipeline.log) = (outcome.is_ok(), outcome.err().unwrap_or_default());
        Ok(())
    }

    #[doc(alias = "glGetProgramPipelineiv")]
    pub fn get_pipeline(&mut self, name: u32, pname: u32, out: Out<i32>) -> GlResult {
        let pipeline = self.pipeline(name)?;
        let pipeline = pipeline.borrow();
        out.set(match pname {
            GL_ACTIVE_PROGRAM => name_of(&pipeline.active) as i32,
            GL_VALIDATE_STATUS => pipeline.is_valid.into(),
            GL_INFO_LOG_LENGTH => length_with_nul(&pipeline.log) as i32,
            _ => name_of(&pipeline.programs[table::from_gl(&SHADER_TYPES, "pname", pname)? as usize]) as i32,
        });
        Ok(())
    }

    #[doc(alias = "glGetProgramPipelineInfoLog")]
    pub fn get_pipeline_log(&mut self, name: u32, capacity: i32, length: Out<i32>, out: Out<u8>) -> GlResult {
        require!(self.programs.pipelines.is_reserved(name), GL_INVALID_VALUE, "{name} is not the name of a pipeline");
        write_text(&self.pipeline(name)?.borrow().log, capacity, length, out)
    }
}
