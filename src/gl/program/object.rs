//! Program objects (GL 4.6 §7.3).

use std::cell::RefCell;
use std::rc::Rc;

use tilegl_glsl::{LinkSettings, Stage};
use tilegl_interface::{Domain, GeometryLayout, Layout, Primitive, Spacing, TessLayout};

use super::binary::Recipe;
use super::executable::{self, Executable};
use super::registry::Either;
use super::resource::{listed_name, longest};
use super::shader::Shader;
use super::{length_with_nul, write_text};
use crate::gl::names::Object;
use crate::gl::prelude::*;

#[derive(Default)]
pub struct Program {
    pub name: u32,
    attached: Vec<Object<Shader>>,
    /// For the next link.
    pub settings: LinkSettings,
    /// `GL_PROGRAM_BINARY_RETRIEVABLE_HINT` for the next link, and as it was at the last.
    binary_will_be_wanted: bool,
    binary_is_wanted: bool,
    /// From the last link that succeeded. Draws go on using it after one that fails.
    executable: Option<Rc<Executable>>,
    is_linked: bool,
    is_valid: bool,
    log: String,
}

pub fn name_of(program: &Option<Object<Program>>) -> u32 {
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

    pub fn set_outcome(&mut self, outcome: Result<Executable, String>) {
        (self.is_linked, self.is_valid) = (outcome.is_ok(), false);
        self.binary_is_wanted = self.binary_will_be_wanted;
        match outcome {
            Ok(executable) => (self.executable, self.log) = (Some(Rc::new(executable)), String::new()),
            Err(log) => self.log = log,
        }
    }

    fn link(&self, may_be_empty: bool) -> Result<Executable, String> {
        if self.attached.is_empty() && !may_be_empty {
            return Err("error: no shaders are attached\n".to_owned());
        }
        let shaders: Vec<_> = self.attached.iter().map(|shader| shader.borrow()).collect();
        let (mut sources, mut units) = (Vec::new(), Vec::new());
        for shader in &shaders {
            let (source, unit) =
                shader.compiled.as_ref().ok_or_else(|| format!("error: shader {} is not compiled\n", shader.name))?;
            sources.push(source.clone());
            units.push(unit);
        }
        Executable::link(&units, Recipe { sources, settings: self.settings.clone() })
    }

    fn layout(&self, stage: Stage) -> GlResult<Layout> {
        let layout = self.linked()?.linked(stage).map(|linked| linked.shader.layout.clone());
        layout.ok_or_else(|| error!(GL_INVALID_OPERATION, "program {} has no {stage} shader", self.name))
    }

    fn layout_state(&self, pname: u32) -> GlResult<u32> {
        let stage = match pname {
            GL_TESS_CONTROL_OUTPUT_VERTICES => Stage::TessControl,
            GL_TESS_GEN_MODE..=GL_TESS_GEN_POINT_MODE => Stage::TessEvaluation,
            GL_GEOMETRY_VERTICES_OUT..=GL_GEOMETRY_OUTPUT_TYPE | GL_GEOMETRY_SHADER_INVOCATIONS => Stage::Geometry,
            _ => return Err(GlError::bad_enum("pname", pname)),
        };
        Ok(match self.layout(stage)? {
            Layout::TessControl { output_vertices } => output_vertices,
            Layout::TessEvaluation(layout) => tessellation_state(layout, pname),
            Layout::Geometry(layout) => geometry_state(layout, pname),
            Layout::Vertex | Layout::Fragment(_) | Layout::Compute(_) => GL_NONE,
        })
    }
}

fn tessellation_state(layout: TessLayout, pname: u32) -> u32 {
    match (pname, layout.domain, layout.spacing) {
        (GL_TESS_GEN_MODE, Domain::Isolines, _) => GL_ISOLINES,
        (GL_TESS_GEN_MODE, Domain::Triangles, _) => GL_TRIANGLES,
        (GL_TESS_GEN_MODE, Domain::Quads, _) => GL_QUADS,
        (GL_TESS_GEN_SPACING, _, Spacing::Equal) => GL_EQUAL,
        (GL_TESS_GEN_SPACING, _, Spacing::FractionalEven) => GL_FRACTIONAL_EVEN,
        (GL_TESS_GEN_SPACING, _, Spacing::FractionalOdd) => GL_FRACTIONAL_ODD,
        (GL_TESS_GEN_VERTEX_ORDER, ..) if layout.clockwise => GL_CW,
        (GL_TESS_GEN_VERTEX_ORDER, ..) => GL_CCW,
        _ => layout.point_mode.into(),
    }
}

fn geometry_state(layout: GeometryLayout, pname: u32) -> u32 {
    match (pname, layout.input_vertices, layout.output) {
        (GL_GEOMETRY_VERTICES_OUT, ..) => layout.max_vertices,
        (GL_GEOMETRY_INPUT_TYPE, 1, _) | (GL_GEOMETRY_OUTPUT_TYPE, _, Primitive::Point) => GL_POINTS,
        (GL_GEOMETRY_INPUT_TYPE, 2, _) => GL_LINES,
        (GL_GEOMETRY_INPUT_TYPE, 3, _) => GL_TRIANGLES,
        (GL_GEOMETRY_INPUT_TYPE, 4, _) => GL_LINES_ADJACENCY,
        (GL_GEOMETRY_INPUT_TYPE, ..) => GL_TRIANGLES_ADJACENCY,
        (GL_GEOMETRY_OUTPUT_TYPE, _, Primitive::Line) => GL_LINE_STRIP,
        (GL_GEOMETRY_OUTPUT_TYPE, _, Primitive::Triangle) => GL_TRIANGLE_STRIP,
        _ => layout.invocations,
    }
}

impl Context {
    #[doc(alias = "glCreateProgram")]
    pub fn create_program(&mut self) -> u32 {
        self.shared
            .programs
            .create(|name| Either::Program(Rc::new(RefCell::new(Program { name, ..Program::default() }))))
    }

    #[doc(alias = "glDeleteProgram")]
    pub fn delete_program(&mut self, name: u32) -> GlResult {
        if name != 0 {
            self.shared.programs.program(name)?;
            self.shared.programs.delete(name);
        }
        Ok(())
    }

    #[doc(alias = "glIsProgram")]
    pub fn is_program(&mut self, name: u32) -> bool {
        self.shared.programs.program(name).is_ok()
    }

    #[doc(alias = "glAttachShader")]
    pub fn attach_shader(&mut self, program: u32, name: u32) -> GlResult {
        let (program, shader) = (self.shared.programs.program(program)?, self.shared.programs.shader(name)?);
        let attached = &mut program.borrow_mut().attached;
        require!(
            !attached.iter().any(|it| Rc::ptr_eq(it, &shader)),
            GL_INVALID_OPERATION,
            "shader {name} is already attached"
        );
        attached.push(shader);
        Ok(())
    }

    #[doc(alias = "glDetachShader")]
    pub fn detach_shader(&mut self, program: u32, name: u32) -> GlResult {
        let (program, shader) = (self.shared.programs.program(program)?, self.shared.programs.shader(name)?);
        let detached = program.borrow_mut().attached.extract_if(.., |it| Rc::ptr_eq(it, &shader)).count();
        require!(detached > 0, GL_INVALID_OPERATION, "shader {name} is not attached");
        Ok(())
    }

    #[doc(alias = "glGetAttachedShaders glGetAttachedObjectsARB")]
    pub fn get_attached_shaders(&mut self, name: u32, capacity: i32, count: Out<i32>, shaders: Out<u32>) -> GlResult {
        let (capacity, program) = (non_negative("maxCount", capacity)?, self.shared.programs.program(name)?);
        let attached = &program.borrow().attached;
        shaders.write(attached.iter().take(capacity).map(|shader| shader.borrow().name));
        count.set(attached.len().min(capacity) as i32);
        Ok(())
    }

    /// A program that is about to get a new executable.
    pub(super) fn relinkable(&self, name: u32) -> GlResult<Object<Program>> {
        let program = self.shared.programs.program(name)?;
        let own = program.borrow().executable.as_ref().and_then(|executable| executable.program.capture.clone());
        require!(
            !own.is_some_and(|own| self.feedback_uses(&own)),
            GL_INVALID_OPERATION,
            "transform feedback is using program {name}"
        );
        Ok(program)
    }

    #[doc(alias = "glLinkProgram")]
    pub fn link_program(&mut self, name: u32) -> GlResult {
        let program = self.relinkable(name)?;
        let outcome = program.borrow().link(self.is_compatibility());
        program.borrow_mut().set_outcome(outcome);
        Ok(())
    }

    #[doc(alias = "glCreateShaderProgramv")]
    pub fn create_shader_program(&mut self, ty: u32, count: i32, strings: In<Address>) -> GlResult<u32> {
        let shader_name = self.create_shader(ty)?;
        let shader = self.shared.programs.shader(shader_name)?;
        self.shared.programs.delete(shader_name);
        let lengths = vec![-1; strings.get(non_negative("count", count)?)?.len()];
        self.shader_source(shader_name, count, strings, lengths[..].into())?;
        self.compile_shader(shader_name)?;
        let name = self.create_program();
        let program = self.shared.programs.program(name)?;
        let program = &mut *program.borrow_mut();
        if shader.borrow().compiled.is_some() {
            program.settings.separable = true;
            program.attached.push(shader.clone());
            program.set_outcome(program.link(false));
            program.attached.clear();
        }
        program.log.push_str(&shader.borrow().log);
        Ok(name)
    }

    #[doc(alias = "glProgramParameteri")]
    pub fn set_program_parameter(&mut self, name: u32, pname: u32, value: i32) -> GlResult {
        let program = self.shared.programs.program(name)?;
        let program = &mut *program.borrow_mut();
        let flag = match pname {
            GL_PROGRAM_SEPARABLE => &mut program.settings.separable,
            GL_PROGRAM_BINARY_RETRIEVABLE_HINT => &mut program.binary_will_be_wanted,
            _ => return Err(GlError::bad_enum("pname", pname)),
        };
        *flag = below("value", value as u32, 2)? == 1;
        Ok(())
    }

    #[doc(alias = "glValidateProgram")]
    pub fn validate_program(&mut self, name: u32) -> GlResult {
        let program = self.shared.programs.program(name)?;
        let program = &mut *program.borrow_mut();
        if program.is_linked {
            let outcome = executable::check_samplers(&Stage::ALL.map(|stage| program.supplying(stage)));
            (program.is_valid, program.log) = (outcome.is_ok(), outcome.err().unwrap_or_default());
        }
        Ok(())
    }

    pub(super) fn program_state(&self, name: u32, pname: u32) -> GlResult<Values> {
        let program = self.shared.programs.program(name)?;
        let (program, nothing) = (program.borrow(), tilegl_glsl::Program::default());
        let linked = program.executable().map_or(&nothing, |executable| &executable.program);
        let settings = program.executable().map_or(&program.settings, |executable| &executable.recipe.settings);
        Ok(match pname {
            GL_DELETE_STATUS => self.shared.programs.is_deleted(name).into(),
            GL_LINK_STATUS => program.is_linked.into(),
            GL_VALIDATE_STATUS => program.is_valid.into(),
            GL_INFO_LOG_LENGTH => length_with_nul(&program.log).into(),
            GL_ATTACHED_SHADERS => program.attached.len().into(),
            GL_ACTIVE_ATTRIBUTES => linked.attributes.len().into(),
            GL_ACTIVE_ATTRIBUTE_MAX_LENGTH => longest(linked.attributes.iter().map(|it| &it.resource.name)).into(),
            GL_ACTIVE_UNIFORMS => linked.uniforms.len().into(),
            GL_ACTIVE_UNIFORM_MAX_LENGTH => longest(linked.uniforms.iter().map(|it| listed_name(&it.resource))).into(),
            GL_ACTIVE_UNIFORM_BLOCKS => linked.blocks.len().into(),
            GL_ACTIVE_UNIFORM_BLOCK_MAX_NAME_LENGTH => longest(linked.blocks.iter().map(|it| &it.name)).into(),
            GL_TRANSFORM_FEEDBACK_VARYINGS => linked.feedback_varyings.len().into(),
            GL_TRANSFORM_FEEDBACK_VARYING_MAX_LENGTH => {
                longest(linked.feedback_varyings.iter().map(|it| &it.name)).into()
            }
            GL_TRANSFORM_FEEDBACK_BUFFER_MODE if settings.feedback_separate => GL_SEPARATE_ATTRIBS.into(),
            GL_TRANSFORM_FEEDBACK_BUFFER_MODE => GL_INTERLEAVED_ATTRIBS.into(),
            GL_PROGRAM_SEPARABLE => program.settings.separable.into(),
            GL_PROGRAM_BINARY_RETRIEVABLE_HINT => program.binary_is_wanted.into(),
            GL_PROGRAM_BINARY_LENGTH => program.executable().map_or(0, |it| it.recipe.encode().len()).into(),
            _ => program.layout_state(pname)?.into(),
        })
    }

    #[doc(alias = "glGetProgramiv")]
    pub fn get_program(&mut self, name: u32, pname: u32, out: Out<i32>) -> GlResult {
        self.program_state(name, pname).map(|values| values.write(out))
    }

    #[doc(alias = "glGetProgramInfoLog")]
    pub fn get_program_log(&mut self, name: u32, capacity: i32, length: Out<i32>, out: Out<u8>) -> GlResult {
        write_text(&self.shared.programs.program(name)?.borrow().log, capacity, length, out)
    }

    pub(super) fn linked(&self, name: u32) -> GlResult<Rc<Executable>> {
        self.shared.programs.program(name)?.borrow().linked()
    }

    /// For queries by index. A program that is not linked has nothing active.
    pub(super) fn reflect(&self, name: u32) -> GlResult<Rc<Executable>> {
        Ok(self.shared.programs.program(name)?.borrow().executable().cloned().unwrap_or_default())
    }
}
