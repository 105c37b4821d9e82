//! Shaders, programs and program pipelines (GL 4.6 chapter 7).

pub mod binary;
pub mod executable;
pub mod interface;
pub mod parameter;
pub mod pipeline;
mod property;
pub mod registry;
pub mod shader;
pub mod type_enum;
pub mod uniform;

use std::rc::Rc;
use std::sync::Arc;

use binary::{FORMAT, Recipe, load};
use executable::{Executable, check_together};
use shader::{Shader, require_room_to_compile};
use tilegl_glsl::program::Resource;
use tilegl_glsl::{LinkSettings, Stage};
use tilegl_interface::CaptureLayout;

use super::cell::Object;
use crate::gl::api::Api;
use crate::gl::api::features::Feature;
use crate::gl::base::prelude::*;
use crate::gl::base::table::from_gl;

pub const SHADER_TYPES: [(u32, Stage); Stage::COUNT] = [
    (GL_VERTEX_SHADER, Stage::Vertex),
    (GL_TESS_CONTROL_SHADER, Stage::TessControl),
    (GL_TESS_EVALUATION_SHADER, Stage::TessEvaluation),
    (GL_GEOMETRY_SHADER, Stage::Geometry),
    (GL_FRAGMENT_SHADER, Stage::Fragment),
    (GL_COMPUTE_SHADER, Stage::Compute),
];

/// The stage that a shader type names, if this context has it.
pub fn stage_named(api: &Api, argument: &str, ty: u32) -> GlResult<Stage> {
    match from_gl(&SHADER_TYPES, argument, ty)? {
        Stage::Compute if !api.has(Feature::ComputeShaders) => Err(GlError::bad_enum(argument, ty)),
        stage => Ok(stage),
    }
}

/// What supplies each stage.
pub type Executables = [Option<Rc<Executable>>; Stage::COUNT];

/// The length of a text with its NUL, or zero if it is empty.
fn length_with_nul(text: impl AsRef<[u8]>) -> usize {
    text.as_ref().len() + usize::from(!text.as_ref().is_empty())
}

/// An array of uniforms goes by the name of its first element.
pub fn listed_name(resource: &Resource) -> String {
    format!("{}{}", resource.name, if resource.array_len.is_some() && !resource.name.is_empty() { "[0]" } else { "" })
}

/// The length of the longest name with its NUL, or zero if there are none.
pub fn longest(names: impl Iterator<Item = impl AsRef<str>>) -> usize {
    names.map(|name| name.as_ref().len() + 1).max().unwrap_or(0)
}

#[derive(Default)]
pub struct Program {
    name: u32,
    attached: Vec<Object<Shader>>,
    /// For the next link.
    settings: LinkSettings,
    /// `GL_PROGRAM_BINARY_RETRIEVABLE_HINT` for the next link, and as it was at the last.
    binary_will_be_wanted: bool,
    binary_is_wanted: bool,
    /// From the last link that succeeded. Draws go on using it after one that fails.
    executable: Option<Rc<Executable>>,
    is_linked: bool,
    is_valid: bool,
    log: String,
}

pub fn program_name(program: &Option<Object<Program>>) -> u32 {
    program.as_ref().map_or(0, |program| program.borrow().name)
}

impl Program {
    #[inline]
    pub fn executable(&self) -> Option<&Rc<Executable>> {
        self.executable.as_ref().filter(|_| self.is_linked)
    }

    pub fn linked(&self) -> GlResult<Rc<Executable>> {
        self.executable().cloned().ok_or_else(|| error!(GL_INVALID_OPERATION, "program {} is not linked", self.name))
    }

    pub fn supplying(&self, stage: Stage) -> Option<Rc<Executable>> {
        self.executable.clone().filter(|executable| executable.linked(stage).is_some())
    }

    fn set_outcome(&mut self, outcome: Result<Executable, String>) {
        (self.is_linked, self.is_valid) = (outcome.is_ok(), false);
        self.binary_is_wanted = self.binary_will_be_wanted;
        match outcome {
            Ok(executable) => (self.executable, self.log) = (Some(Rc::new(executable)), String::new()),
            Err(log) => self.log = log,
        }
    }

    fn build(&self, may_be_empty: bool) -> Result<Executable, String> {
        if self.attached.is_empty() && !may_be_empty {
            return Err("error: no shaders are attached\n".to_owned());
        }
        let shaders: Vec<_> = self.attached.iter().map(|shader| shader.borrow()).collect();
        let (mut sources, mut units) = (Vec::new(), Vec::new());
        for shader in &shaders {
            let (source, unit) =
                shader.compiled().ok_or_else(|| format!("error: shader {} is not compiled\n", shader.name()))?;
            sources.push(source.clone());
            units.push(unit);
        }
        Executable::link(&units, Recipe { sources, settings: self.settings.clone() })
    }

    pub fn new(name: u32) -> Program {
        Program { name, ..Program::default() }
    }

    pub fn log(&self) -> &str {
        &self.log
    }

    pub fn attached(&self) -> &[Object<Shader>] {
        &self.attached
    }

    /// What its last good link records.
    pub fn capture_layout(&self) -> Option<&Arc<CaptureLayout>> {
        self.executable.as_ref()?.program().capture.as_ref()
    }

    pub fn attach(&mut self, api: &Api, shader: Object<Shader>) -> GlResult {
        let is_attached = self.attached.iter().any(|it| Rc::ptr_eq(it, &shader));
        require!(!is_attached, GL_INVALID_OPERATION, "shader {} is already attached", shader.borrow().name());
        let stage = shader.borrow().stage();
        let is_second = api.has(Feature::Es) && self.attached.iter().any(|it| it.borrow().stage() == stage);
        require!(!is_second, GL_INVALID_OPERATION, "program {} already has a {stage} shader", self.name);
        self.attached.push(shader);
        Ok(())
    }

    pub fn detach(&mut self, shader: &Object<Shader>) -> GlResult {
        let detached = self.attached.extract_if(.., |it| Rc::ptr_eq(it, shader)).count();
        require!(detached > 0, GL_INVALID_OPERATION, "shader {} is not attached", shader.borrow().name());
        Ok(())
    }

    pub fn link(&mut self, api: &Api) {
        self.set_outcome(self.build(api.has(Feature::EmptyPrograms)));
    }

    /// Links one shader as a separable program, and takes on its log.
    pub fn link_alone(&mut self, shader: &Object<Shader>) {
        if shader.borrow().compiled().is_some() {
            self.settings.separable = true;
            self.attached.push(shader.clone());
            self.set_outcome(self.build(false));
            self.attached.clear();
        }
        self.log.push_str(shader.borrow().log());
    }

    /// Callers fall back to source when the link status is false, so an unknown format clears it too.
    pub fn load_binary(&mut self, format: u32, binary: &[u8]) -> GlResult {
        require_room_to_compile(binary.len())?;
        let outcome =
            if format == FORMAT { load(binary) } else { Err("error: the binary format is not tilegl's\n".to_owned()) };
        if let Ok(executable) = &outcome {
            self.settings.separable = executable.is_separable();
        }
        self.set_outcome(outcome);
        one_of("binaryFormat", format, &[FORMAT]).map(drop)
    }

    pub fn bind_attribute(&mut self, name: String, location: u32) {
        self.settings.attribute_locations.insert(name, location);
    }

    pub fn bind_output(&mut self, name: String, color: u32, index: u32) {
        self.settings.output_locations.insert(name, (color, index));
    }

    pub fn set_feedback_varyings(&mut self, varyings: Vec<String>, separate: bool) {
        (self.settings.feedback_varyings, self.settings.feedback_separate) = (varyings, separate);
    }

    pub fn set_parameter(&mut self, pname: u32, value: i32) -> GlResult {
        let flag = match pname {
            GL_PROGRAM_SEPARABLE => &mut self.settings.separable,
            GL_PROGRAM_BINARY_RETRIEVABLE_HINT => &mut self.binary_will_be_wanted,
            _ => return Err(GlError::bad_enum("pname", pname)),
        };
        *flag = below("value", value as u32, 2)? == 1;
        Ok(())
    }

    pub fn validate(&mut self) {
        if self.is_linked {
            let outcome = check_together(&Stage::ALL.map(|stage| self.supplying(stage)));
            (self.is_valid, self.log) = (outcome.is_ok(), outcome.err().unwrap_or_default());
        }
    }
}
