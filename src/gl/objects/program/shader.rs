//! Shader objects (GL 4.6 §7.1).

use std::rc::Rc;

use tilegl_glsl::{Includes, Offer, Stage, Unit};
use tilegl_spirv::{Error, Specialization};

use super::{SHADER_TYPES, length_with_nul};
use crate::gl::api::Api;
use crate::gl::api::features::Feature;
use crate::gl::base::prelude::*;
use crate::gl::base::table::to_gl;

/// All that decides the result of compiling.
#[derive(Clone, Debug, PartialEq)]
pub struct Source {
    pub stage: Stage,
    pub form: Form,
    pub text: Rc<[u8]>,
}

/// What a source's bytes are.
#[derive(Clone, Debug, PartialEq)]
pub enum Form {
    Glsl(Offer, Includes),
    Spirv(Specialization),
}

impl Source {
    pub fn compile(&self) -> Result<Unit, String> {
        match &self.form {
            Form::Glsl(offer, includes) => tilegl_glsl::compile_including(self.stage, &self.text, *offer, includes),
            Form::Spirv(choices) => tilegl_spirv::compile(self.stage, &self.text, choices).map_err(|error| error.log()),
        }
    }
}

/// Source past the limit is refused before it is read.
pub fn require_room_to_compile(source_bytes: usize) -> GlResult {
    /// Tokens, the tree and the IR of dense code.
    const GROWTH: usize = 200;
    if source_bytes > tilegl_glsl::limits::SOURCE_BYTES { Ok(()) } else { require_room(source_bytes, GROWTH) }
}

pub struct Shader {
    name: u32,
    stage: Stage,
    text: Option<Rc<[u8]>>,
    module: Option<Rc<[u8]>>,
    compiled: Option<(Source, Unit)>,
    log: String,
}

getters!(Shader { name: u32, stage: Stage });

impl Shader {
    pub fn new(name: u32, stage: Stage) -> Shader {
        Shader { name, stage, text: None, module: None, compiled: None, log: String::new() }
    }

    pub fn compiled(&self) -> Option<&(Source, Unit)> {
        self.compiled.as_ref()
    }

    pub fn log(&self) -> &str {
        &self.log
    }

    pub fn text(&self) -> &[u8] {
        self.text.as_deref().unwrap_or(&[])
    }

    pub fn set_text(&mut self, text: Vec<u8>) {
        self.text = Some(text.into());
        if self.module.take().is_some() {
            self.compiled = None;
        }
    }

    pub fn set_module(&mut self, module: Rc<[u8]>) {
        *self = Shader { module: Some(module), ..Shader::new(self.name, self.stage) };
    }

    pub fn specialize(&mut self, choices: Specialization) -> GlResult {
        let Some(text) = self.module.clone().filter(|_| self.compiled.is_none()) else {
            return Err(error!(
                GL_INVALID_OPERATION,
                "shader {} has no SPIR-V module that is still to be specialized", self.name
            ));
        };
        require_room_to_compile(text.len())?;
        let outcome = tilegl_spirv::compile(self.stage, &text, &choices);
        self.log = outcome.as_ref().err().map(Error::log).unwrap_or_default();
        match outcome {
            Ok(unit) => self.compiled = Some((Source { stage: self.stage, form: Form::Spirv(choices), text }, unit)),
            Err(Error::Refused(_)) => {}
            Err(Error::WrongStage) => return Err(GlError::new(GL_INVALID_OPERATION, self.log.trim_end().to_owned())),
            Err(Error::NoEntryPoint | Error::NoConstant(_)) => {
                return Err(GlError::new(GL_INVALID_VALUE, self.log.trim_end().to_owned()));
            }
        }
        Ok(())
    }

    pub fn compile(&mut self, api: &Api, includes: &Includes) -> GlResult {
        require!(self.module.is_none(), GL_INVALID_OPERATION, "shader {} holds a SPIR-V module", self.name);
        let form = Form::Glsl(api.language(), includes.clone());
        let source = self.text.clone().map(|text| Source { stage: self.stage, form, text });
        source.iter().try_for_each(|source| require_room_to_compile(source.text.len()))?;
        (self.log, self.compiled) = match source.map(|source| (source.compile(), source)) {
            Some((Ok(unit), source)) => {
                let form = Form::Glsl(api.language(), includes.keeping(unit.included()));
                (unit.warnings().to_owned(), Some((Source { form, ..source }, unit)))
            }
            Some((Err(log), _)) => (log, None),
            None => ("0:0(0): error: the shader has no source\n".to_owned(), None),
        };
        Ok(())
    }

    pub fn parameter(&self, api: &Api, pname: u32) -> GlResult<Values> {
        Ok(match pname {
            GL_SHADER_TYPE => to_gl(&SHADER_TYPES, self.stage),
            GL_COMPILE_STATUS => self.compiled.is_some().into(),
            GL_SPIR_V_BINARY if api.has(Feature::Spirv) => self.module.is_some().into(),
            GL_COMPLETION_STATUS_KHR => true.into(),
            GL_INFO_LOG_LENGTH => length_with_nul(&self.log).into(),
            GL_SHADER_SOURCE_LENGTH => self.text.as_ref().map_or(0, |text| text.len() + 1).into(),
            _ => return Err(GlError::bad_enum("pname", pname)),
        })
    }
}
