//! The program objects of ARB_vertex_program and ARB_fragment_program.

use std::ffi::CString;

use tilegl_glsl::assembly::{Target, Usage, assemble};
use tilegl_glsl::limits::ASSEMBLY_PARAMETERS;
use tilegl_glsl::state_var::StateVar;

use crate::gl::api::features::Feature;
use crate::gl::base::prelude::*;
use crate::gl::base::table::from_gl;
use crate::gl::context::Context;
use crate::gl::context::command::Command;
use crate::gl::context::query::Row;
use crate::gl::objects::cell::{Tracked, Watch};
use crate::gl::objects::program::shader::require_room_to_compile;
use crate::gl::objects::stage::{Stage, Stages};
use crate::gl::state::bound::Bound;
use crate::gl::state::capability::Capabilities;
use crate::gl::state::group::Changes;

const TARGETS: [(u32, Target); 2] =
    [(GL_VERTEX_PROGRAM_ARB, Target::Vertex), (GL_FRAGMENT_PROGRAM_ARB, Target::Fragment)];

static PROGRAM_STRING: Command = Command::listed("glProgramStringARB");

type Count = fn(Usage) -> u32;

impl Assembly {
    pub fn take_changes(&mut self) -> Changes {
        self.bindings[0].program.take_changes() | self.bindings[1].program.take_changes()
    }

    pub fn add_stages(
        &self,
        enabled: &Capabilities,
        [vertex, .., fragment]: &mut Stages,
        watch: &mut Watch,
    ) -> GlResult {
        for ((capability, _), (stage, binding)) in
            TARGETS.into_iter().zip([vertex, fragment].into_iter().zip(&self.bindings))
        {
            if stage.is_none() && enabled.has(capability) {
                *stage = watch.read(binding.program.bound()).stage.clone();
                require!(
                    stage.is_some(),
                    GL_INVALID_OPERATION,
                    "{} is enabled, and its program is not valid",
                    Named(capability)
                );
            }
        }
        Ok(())
    }

    /// `program.env[i]` or `program.local[i]` of the assembly program for a stage, if `var` is either.
    #[inline]
    pub fn parameter(&self, stage: usize, var: StateVar, watch: &mut Watch) -> Option<[f32; 4]> {
        let binding = &self.bindings[usize::from(stage != 0)];
        match var {
            StateVar::ProgramEnv(index) => Some(watch.read(&binding.environment).get(index.into())),
            StateVar::ProgramLocal(index) => {
                Some(watch.read(&binding.program.bound().borrow().locals).get(index.into()))
            }
            _ => None,
        }
    }
}

/// It grows as it is written, and the rest is zero.
#[derive(Default)]
struct Parameters(Vec<[f32; 4]>);

impl Parameters {
    fn get(&self, index: usize) -> [f32; 4] {
        self.0.get(index).copied().unwrap_or_default()
    }

    fn set<T: Number>(&mut self, first: u32, count: i32, values: In<T>) -> GlResult {
        let (first, count) = (first as usize, non_negative("count", count)?);
        let end = first + count;
        require!(
            end <= ASSEMBLY_PARAMETERS as usize,
            GL_INVALID_VALUE,
            "there are only {ASSEMBLY_PARAMETERS} parameters"
        );
        let values = values.get(4 * count)?;
        self.0.resize(self.0.len().max(end), [0.0; 4]);
        self.0[first..end].as_flattened_mut().iter_mut().zip(&*values).for_each(|(to, from)| *to = from.to_f32());
        Ok(())
    }

    fn read<T: Number>(&self, index: u32, out: Out<T>) -> GlResult {
        Values::from(self.get(below("index", index, ASSEMBLY_PARAMETERS as usize)?)).write(out);
        Ok(())
    }
}

pub struct AssemblyProgram {
    name: u32,
    target: Target,
    text: Vec<u8>,
    stage: Option<Stage>,
    usage: Usage,
    locals: Tracked<Parameters>,
}

impl AssemblyProgram {
    fn new(name: u32, target: Target) -> AssemblyProgram {
        AssemblyProgram {
            name,
            target,
            text: Vec::new(),
            stage: None,
            usage: Usage::default(),
            locals: Tracked::default(),
        }
    }
}

struct Binding {
    program: Bound<AssemblyProgram>,
    environment: Tracked<Parameters>,
}

pub struct Assembly {
    /// By target.
    bindings: [Binding; 2],
    error_position: Option<usize>,
    pub error_string: CString,
}

impl Default for Assembly {
    fn default() -> Assembly {
        let bindings = TARGETS.map(|(_, target)| Binding {
            program: Bound::new(AssemblyProgram::new(0, target), Changes::PROGRAMS),
            environment: Tracked::default(),
        });
        Assembly { bindings, error_position: None, error_string: CString::default() }
    }
}

/// The count that a query names, and whether it asks for the limit. Native counts are the same as the others.
fn usage_query(pname: u32, target: Target) -> Option<(Count, bool)> {
    if (GL_PROGRAM_INSTRUCTIONS_ARB..=GL_MAX_PROGRAM_NATIVE_ADDRESS_REGISTERS_ARB).contains(&pname) {
        let counts: [Count; 5] = [
            |it| it.instructions,
            |it| it.temporaries,
            |it| it.parameters,
            |it| it.attributes,
            |it| it.address_registers,
        ];
        let position = (pname - GL_PROGRAM_INSTRUCTIONS_ARB) as usize;
        return Some((counts[position / 4], position % 2 == 1));
    }
    let counts: [fn(Usage) -> u32; 3] =
        [|it| it.instructions - it.texture_instructions, |it| it.texture_instructions, |it| it.indirections];
    let is_known = (GL_PROGRAM_ALU_INSTRUCTIONS_ARB..=GL_MAX_PROGRAM_NATIVE_TEX_INDIRECTIONS_ARB).contains(&pname);
    let position =
        (is_known && target == Target::Fragment).then(|| (pname - GL_PROGRAM_ALU_INSTRUCTIONS_ARB) as usize)?;
    Some(if position < 6 { (counts[position % 3], false) } else { (|it| it.instructions, true) })
}

impl Context {
    fn assembly_target(&self, target: u32) -> GlResult<Target> {
        require!(
            self.api.has(Feature::AssemblyPrograms),
            GL_INVALID_OPERATION,
            "a core context has no assembly programs"
        );
        from_gl(&TARGETS, "target", target)
    }

    fn assembly_binding(&mut self, target: u32) -> GlResult<&mut Binding> {
        let target = self.assembly_target(target)?;
        Ok(&mut self.legacy.assembly.bindings[target as usize])
    }

    #[doc(alias = "glGenProgramsARB")]
    pub fn generate_assembly_programs(&mut self, count: i32, names: Out<u32>) -> GlResult {
        self.shared.legacy.assembly.generate(count, names)
    }

    #[doc(alias = "glDeleteProgramsARB")]
    pub fn delete_assembly_programs(&mut self, count: i32, names: In<u32>) -> GlResult {
        for program in
            names.get(non_negative("n", count)?)?.iter().filter_map(|&name| self.shared.legacy.assembly.remove(name))
        {
            let binding = &mut self.legacy.assembly.bindings[program.borrow().target as usize];
            binding.program.release(&program);
        }
        Ok(())
    }

    #[doc(alias = "glIsProgramARB")]
    pub fn is_assembly_program(&mut self, name: u32) -> bool {
        self.shared.legacy.assembly.get(name).is_some()
    }

    #[doc(alias = "glBindProgramARB")]
    pub fn bind_assembly_program(&mut self, target: u32, name: u32) -> GlResult {
        let target = self.assembly_target(target)?;
        let binding = &mut self.legacy.assembly.bindings[target as usize];
        let program = match name {
            0 => binding.program.default_object().clone(),
            _ => self.shared.legacy.assembly.get_or_create(name, || AssemblyProgram::new(name, target)),
        };
        require!(program.borrow().target == target, GL_INVALID_OPERATION, "program {name} belongs to the other target");
        binding.program.bind(Some(program));
        Ok(())
    }

    /// The selector of EXT_direct_state_access for programs.
    pub fn with_assembly_program<T>(
        &mut self,
        name: u32,
        target: u32,
        body: impl FnOnce(&mut Context, u32) -> GlResult<T>,
    ) -> GlResult<T> {
        let before = self.assembly_binding(target)?.program.bound().clone();
        self.bind_assembly_program(target, name)?;
        let result = body(self, target);
        self.assembly_binding(target)?.program.bind(Some(before));
        result
    }

    fn load_assembly(&mut self, target: u32, format: u32, text: &[u8]) -> GlResult {
        let program = self.assembly_binding(target)?.program.bound().clone();
        one_of("format", format, &[GL_PROGRAM_FORMAT_ASCII_ARB])?;
        let (program, state) = (&mut *program.borrow_mut(), &mut self.legacy.assembly);
        require_room_to_compile(text.len())?;
        let outcome = assemble(program.target, text);
        state.error_position = outcome.as_ref().err().map(|error| error.position);
        state.error_string = outcome
            .as_ref()
            .err()
            .and_then(|error| CString::new(error.message.replace('\0', "")).ok())
            .unwrap_or_default();
        let assembled = outcome.map_err(|error| GlError::new(GL_INVALID_OPERATION, error.message))?;
        (program.text, program.usage) = (text.to_vec(), assembled.usage);
        let (state, units) = (assembled.state.vars().into(), assembled.units.into());
        program.stage = Some(Stage { units, ..Stage::new(assembled.shader, state) });
        Ok(())
    }

    #[doc(alias = "glProgramStringARB")]
    pub fn program_string(&mut self, target: u32, format: u32, length: i32, text: In<u8>) -> GlResult {
        self.load_assembly(target, format, text.bytes(non_negative("len", length)?)?)
    }

    #[doc(alias = "record:glProgramStringARB")]
    pub fn record_program_string(&mut self, target: u32, format: u32, length: i32, text: In<u8>) -> GlResult {
        let text = In::from(text.bytes(non_negative("len", length)?)?);
        let text = text.copy(length as usize)?;
        self.record(&PROGRAM_STRING, Box::new(move |context| context.load_assembly(target, format, &text)));
        Ok(())
    }

    #[doc(alias = "glGetProgramStringARB")]
    pub fn get_program_string(&mut self, target: u32, pname: u32, out: Out<u8>) -> GlResult {
        let program = self.assembly_binding(target)?.program.bound().borrow();
        one_of("pname", pname, &[GL_PROGRAM_STRING_ARB])?;
        out.into_bytes(program.text.len())?.copy_from_slice(&program.text);
        Ok(())
    }

    #[doc(alias = "glGetProgramivARB")]
    pub fn get_assembly_program(&mut self, target: u32, pname: u32, out: Out<i32>) -> GlResult {
        let program = self.assembly_binding(target)?.program.bound().borrow();
        let value = match (pname, usage_query(pname, program.target)) {
            (GL_PROGRAM_LENGTH_ARB, _) => program.text.len() as u32,
            (GL_PROGRAM_FORMAT_ARB, _) => GL_PROGRAM_FORMAT_ASCII_ARB,
            (GL_PROGRAM_BINDING_ARB, _) => program.name,
            (GL_PROGRAM_UNDER_NATIVE_LIMITS_ARB, _) => 1,
            (GL_MAX_PROGRAM_LOCAL_PARAMETERS_ARB | GL_MAX_PROGRAM_ENV_PARAMETERS_ARB, _) => ASSEMBLY_PARAMETERS,
            (_, Some((count, is_limit))) => count(if is_limit { Usage::limit(program.target) } else { program.usage }),
            _ => return Err(GlError::bad_enum("pname", pname)),
        };
        out.set(value as i32);
        Ok(())
    }

    #[doc(alias = "glProgramEnvParameter4{f,d}{,v}ARB")]
    pub fn set_environment_parameter<T: Number>(&mut self, target: u32, index: u32, values: In<T>) -> GlResult {
        self.set_environment_parameters(target, index, 1, values)
    }

    #[doc(alias = "glProgramEnvParameters4fvEXT")]
    pub fn set_environment_parameters<T: Number>(
        &mut self,
        target: u32,
        first: u32,
        count: i32,
        values: In<T>,
    ) -> GlResult {
        self.assembly_binding(target)?.environment.borrow_mut().set(first, count, values)
    }

    #[doc(alias = "glProgramLocalParameter4{f,d}{,v}ARB")]
    pub fn set_local_parameter<T: Number>(&mut self, target: u32, index: u32, values: In<T>) -> GlResult {
        self.set_local_parameters(target, index, 1, values)
    }

    #[doc(alias = "glProgramLocalParameters4fvEXT")]
    pub fn set_local_parameters<T: Number>(&mut self, target: u32, first: u32, count: i32, values: In<T>) -> GlResult {
        self.assembly_binding(target)?.program.bound().borrow().locals.borrow_mut().set(first, count, values)
    }

    #[doc(alias = "glGetProgramEnvParameter{f,d}vARB")]
    pub fn get_environment_parameter<T: Number>(&mut self, target: u32, index: u32, out: Out<T>) -> GlResult {
        self.assembly_binding(target)?.environment.borrow().read(index, out)
    }

    #[doc(alias = "glGetProgramLocalParameter{f,d}vARB")]
    pub fn get_local_parameter<T: Number>(&mut self, target: u32, index: u32, out: Out<T>) -> GlResult {
        self.assembly_binding(target)?.program.bound().borrow().locals.borrow().read(index, out)
    }
}

pub const QUERIES: &[Row] = &[Row::new(GL_PROGRAM_ERROR_POSITION_ARB, |c| {
    c.legacy.assembly.error_position.map_or(-1, |position| position as i64).into()
})];
