//! Program pipelines (GL 4.6 §7.4).

use std::rc::Rc;

use super::write_text;
use crate::gl::api::features::Feature;
use crate::gl::base::prelude::*;
use crate::gl::context::Context;
use crate::gl::objects::cell::Object;
use crate::gl::objects::program::Program;
use crate::gl::objects::program::pipeline::{Pipeline, STAGE_BITS};

impl Context {
    /// A generated name gets its object when any command first uses it.
    pub(in crate::gl) fn pipeline(&self, name: u32) -> GlResult<Object<Pipeline>> {
        require!(self.own.pipelines.is_reserved(name), GL_INVALID_OPERATION, "{name} is not the name of a pipeline");
        Ok(self.own.pipelines.get_or_create(name, || Pipeline::new(name)))
    }

    #[doc(alias = "glGenProgramPipelines")]
    pub fn generate_pipelines(&mut self, count: i32, names: Out<u32>) -> GlResult {
        self.own.pipelines.generate(count, names)
    }

    #[doc(alias = "glCreateProgramPipelines")]
    pub fn create_pipelines(&mut self, count: i32, names: Out<u32>) -> GlResult {
        self.own.pipelines.create(count, names, |name| Ok(Pipeline::new(name)))
    }

    #[doc(alias = "glDeleteProgramPipelines")]
    pub fn delete_pipelines(&mut self, count: i32, names: In<u32>) -> GlResult {
        for pipeline in names.get(non_negative("n", count)?)?.iter().filter_map(|&name| self.own.pipelines.remove(name))
        {
            self.state.programs.release(&pipeline);
        }
        Ok(())
    }

    #[doc(alias = "glIsProgramPipeline")]
    pub fn is_pipeline(&mut self, name: u32) -> bool {
        self.own.pipelines.get(name).is_some()
    }

    #[doc(alias = "glBindProgramPipeline")]
    pub fn bind_pipeline(&mut self, name: u32) -> GlResult {
        self.require_feedback_idle()?;
        let pipeline = (name != 0).then(|| self.pipeline(name)).transpose()?;
        self.state.programs.bind_pipeline(pipeline);
        Ok(())
    }

    /// Zero, or a program that is linked.
    fn optional_program(&self, name: u32) -> GlResult<Option<Object<Program>>> {
        (name != 0).then(|| self.linked(name).and_then(|_| self.shared.programs.program(name))).transpose()
    }

    #[doc(alias = "glUseProgramStages")]
    pub fn use_program_stages(&mut self, pipeline: u32, stages: u32, name: u32) -> GlResult {
        let pipeline = self.pipeline(pipeline)?;
        let lacking = if self.api.has(Feature::ComputeShaders) { 0 } else { GL_COMPUTE_SHADER_BIT };
        let is_known = stages == GL_ALL_SHADER_BITS || stages & !(STAGE_BITS.iter().sum::<u32>() - lacking) == 0;
        require!(is_known, GL_INVALID_VALUE, "stages is {stages:#x}, which has bits of no stage");
        let is_bound = self.state.programs.pipeline().is_some_and(|bound| Rc::ptr_eq(bound, &pipeline));
        if is_bound {
            self.require_feedback_idle()?;
        }
        let program = self.optional_program(name)?;
        require!(
            name == 0 || self.linked(name)?.is_separable(),
            GL_INVALID_OPERATION,
            "program {name} is not separable"
        );
        pipeline.borrow_mut().use_stages(stages, program);
        if is_bound && self.state.programs.current().is_none() {
            self.state.programs.reset_subroutines(stages);
        }
        Ok(())
    }

    #[doc(alias = "glActiveShaderProgram")]
    pub fn set_active_program(&mut self, pipeline: u32, name: u32) -> GlResult {
        let program = self.optional_program(name)?;
        self.pipeline(pipeline).map(|pipeline| pipeline.borrow_mut().set_active(program))
    }

    #[doc(alias = "glValidateProgramPipeline")]
    pub fn validate_pipeline(&mut self, name: u32) -> GlResult {
        self.pipeline(name).map(|pipeline| pipeline.borrow_mut().validate())
    }

    #[doc(alias = "glGetProgramPipelineiv")]
    pub fn get_pipeline(&mut self, name: u32, pname: u32, out: Out<i32>) -> GlResult {
        self.pipeline(name)?.borrow().parameter(self.api, pname).map(|value| out.set(value))
    }

    #[doc(alias = "glGetProgramPipelineInfoLog")]
    pub fn get_pipeline_log(&mut self, name: u32, capacity: i32, length: Out<i32>, out: Out<u8>) -> GlResult {
        require!(self.own.pipelines.is_reserved(name), GL_INVALID_VALUE, "{name} is not the name of a pipeline");
        write_text(self.pipeline(name)?.borrow().log(), capacity, length, out)
    }
}
