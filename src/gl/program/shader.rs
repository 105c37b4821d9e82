//! Shader objects (GL 4.6 §7.1).

use std::cell::RefCell;
use std::rc::Rc;

use tilegl_glsl::{Profile, Stage, Unit};

use super::registry::Either;
use super::{SHADER_TYPES, length_with_nul, write_text};
use crate::gl::prelude::*;
use crate::gl::table;

/// All that decides the result of compiling.
#[derive(Clone, Debug, PartialEq)]
pub struct Source {
    pub stage: Stage,
    pub profile: Profile,
    pub text: Rc<[u8]>,
}

impl Source {
    pub fn compile(&self) -> Result<Unit, String> {
        tilegl_glsl::compile(self.stage, &self.text, self.profile)
    }
}

/// Source past the limit is refused before it is read.
pub(super) fn require_room_to_compile(source_bytes: usize) -> GlResult {
    /// Tokens, the tree and the IR of dense code.
    const GROWTH: usize = 200;
    if source_bytes > tilegl_glsl::limits::SOURCE_BYTES { Ok(()) } else { require_room(source_bytes, GROWTH) }
}

pub struct Shader {
    pub name: u32,
    stage: Stage,
    text: Option<Rc<[u8]>>,
    pub compiled: Option<(Source, Unit)>,
    pub log: String,
}

impl Context {
    #[doc(alias = "glCreateShader")]
    pub fn create_shader(&mut self, ty: u32) -> GlResult<u32> {
        let stage = table::from_gl(&SHADER_TYPES, "type", ty)?;
        let shader = |name| Shader { name, stage, text: None, compiled: None, log: String::new() };
        Ok(self.shared.programs.create(|name| Either::Shader(Rc::new(RefCell::new(shader(name))))))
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
    pub fn shader_source(&mut self, name: u32, count: i32, strings: In<Address>, lengths: In<i32>) -> GlResult {
        let (shader, count) = (self.shared.programs.shader(name)?, non_negative("count", count)?);
        let lengths = if lengths.is_null() { Default::default() } else { lengths.get(count)? };
        let mut text = Vec::new();
        for (index, string) in strings.get(count)?.iter().enumerate() {
            let piece = string.text(lengths.get(index).copied().unwrap_or(-1))?;
            text.try_reserve(piece.len()).map_err(|_| GlError::out_of_memory())?;
            text.extend_from_slice(piece);
        }
        require_room(text.len(), 1)?;
        shader.borrow_mut().text = Some(text.into());
        Ok(())
    }

    #[doc(alias = "glCompileShader")]
    pub fn compile_shader(&mut self, name: u32) -> GlResult {
        let shader = self.shared.programs.shader(name)?;
        let shader = &mut *shader.borrow_mut();
        let profile = if self.is_compatibility() { Profile::Compatibility } else { Profile::Core };
        let source = shader.text.clone().map(|text| Source { stage: shader.stage, profile, text });
        source.iter().try_for_each(|source| require_room_to_compile(source.text.len()))?;
        (shader.log, shader.compiled) = match source.map(|source| (source.compile(), source)) {
            Some((Ok(unit), source)) => (unit.warnings().to_owned(), Some((source, unit))),
            Some((Err(log), _)) => (log, None),
            None => ("0:0(0): error: the shader has no source\n".to_owned(), None),
        };
        Ok(())
    }

    pub(super) fn shader_state(&self, name: u32, pname: u32) -> GlResult<Values> {
        let shader = self.shared.programs.shader(name)?;
        let shader = shader.borrow();
        Ok(match pname {
            GL_SHADER_TYPE => table::to_gl(&SHADER_TYPES, shader.stage),
            GL_DELETE_STATUS => self.shared.programs.is_deleted(name).into(),
            GL_COMPILE_STATUS => shader.compiled.is_some().into(),
            GL_INFO_LOG_LENGTH => length_with_nul(&shader.log).into(),
            GL_SHADER_SOURCE_LENGTH => shader.text.as_ref().map_or(0, |text| text.len() + 1).into(),
            _ => return Err(GlError::bad_enum("pname", pname)),
        })
    }

    #[doc(alias = "glGetShaderiv")]
    pub fn get_shader(&mut self, name: u32, pname: u32, out: Out<i32>) -> GlResult {
        self.shader_state(name, pname).map(|values| values.write(out))
    }

    #[doc(alias = "glGetShaderInfoLog")]
    pub fn get_shader_log(&mut self, name: u32, capacity: i32, length: Out<i32>, out: Out<u8>) -> GlResult {
        write_text(&self.shared.programs.shader(name)?.borrow().log, capacity, length, out)
    }

    #[doc(alias = "glGetShaderSource")]
    pub fn get_shader_source(&mut self, name: u32, capacity: i32, length: Out<i32>, out: Out<u8>) -> GlResult {
        write_text(self.shared.programs.shader(name)?.borrow().text.as_deref().unwrap_or(&[]), capacity, length, out)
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

    /// The compiler keeps nothing between shaders.
    #[doc(alias = "glReleaseShaderCompiler")]
    pub fn release_shader_compiler(&mut self) {}

    /// There are no shader binary formats.
    #[doc(alias = "glShaderBinary")]
    pub fn shader_binary(
        &mut self,
        count: i32,
        shaders: In<u32>,
        format: u32,
        _binary: Address,
        length: i32,
    ) -> GlResult {
        non_negative("length", length)?;
        shaders
            .get(non_negative("count", count)?)?
            .iter()
            .try_for_each(|&name| self.shared.programs.shader(name).map(drop))?;
        Err(GlError::bad_enum("binaryformat", format))
    }
}
