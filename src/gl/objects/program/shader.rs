//! Shader objects (GL 4.6 §7.1).

use std::rc::Rc;

use tilegl_glsl::{Offer, Stage, Unit};

use super::{SHADER_TYPES, length_with_nul};
use crate::gl::api::Api;
use crate::gl::base::prelude::*;
use crate::gl::base::table::to_gl;

/// All that decides the result of compiling.
#[derive(Clone, Debug, PartialEq)]
pub struct Source {
    pub stage: Stage,
    pub offer: Offer,
    pub text: Rc<[u8]>,
}

impl Source {
    pub fn compile(&self) -> Result<Unit, String> {
        tilegl_glsl::compile(self.stage, &self.text, self.offer)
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
    compiled: Option<(Source, Unit)>,
    log: String,
}

getters!(Shader { name: u32 });

impl Shader {
    pub fn new(name: u32, stage: Stage) -> Shader {
        Shader { name, stage, text: None, compiled: None, log: String::new() }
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
    }

    pub fn compile(&mut self, api: &Api) -> GlResult {
        let offer = api.language();
        let source = self.text.clone().map(|text| Source { stage: self.stage, offer, text });
        source.iter().try_for_each(|source| require_room_to_compile(source.text.len()))?;
        (self.log, self.compiled) = match source.map(|source| (source.compile(), source)) {
            Some((Ok(unit), source)) => (unit.warnings().to_owned(), Some((source, unit))),
            Some((Err(log), _)) => (log, None),
            None => ("0:0(0): error: the shader has no source\n".to_owned(), None),
        };
        Ok(())
    }

    pub fn parameter(&self, pname: u32) -> GlResult<Values> {
        Ok(match pname {
            GL_SHADER_TYPE => to_gl(&SHADER_TYPES, self.stage),
            GL_COMPILE_STATUS => self.compiled.is_some().into(),
            GL_INFO_LOG_LENGTH => length_with_nul(&self.log).into(),
            GL_SHADER_SOURCE_LENGTH => self.text.as_ref().map_or(0, |text| text.len() + 1).into(),
            _ => return Err(GlError::bad_enum("pname", pname)),
        })
    }
}
