//! A program's interfaces, each a list of active resources (GL 4.6 §7.3.1).

use tilegl_glsl::Stage;
use tilegl_glsl::program::{Resource, Subroutines, UniformHome};

use super::executable::Executable;
use super::{listed_name, longest};
use crate::gl::api::Api;
use crate::gl::api::features::Feature;
use crate::gl::base::prelude::*;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Interface {
    Uniform,
    UniformBlock,
    CounterBuffer,
    Input,
    Output,
    Subroutine(Stage),
    SubroutineUniform(Stage),
    FeedbackVarying,
    FeedbackBuffer,
    BufferVariable,
    StorageBlock,
}

impl Interface {
    pub fn named(api: &Api, name: u32) -> GlResult<Interface> {
        let stage_after = |first: u32| Stage::ALL[(name - first) as usize];
        Ok(match name {
            GL_VERTEX_SUBROUTINE..=GL_COMPUTE_SUBROUTINE_UNIFORM | GL_TRANSFORM_FEEDBACK_BUFFER
                if !api.has(Feature::Desktop) =>
            {
                return Err(GlError::bad_enum("programInterface", name));
            }
            GL_UNIFORM => Interface::Uniform,
            GL_UNIFORM_BLOCK => Interface::UniformBlock,
            GL_ATOMIC_COUNTER_BUFFER => Interface::CounterBuffer,
            GL_PROGRAM_INPUT => Interface::Input,
            GL_PROGRAM_OUTPUT => Interface::Output,
            GL_VERTEX_SUBROUTINE..=GL_COMPUTE_SUBROUTINE => Interface::Subroutine(stage_after(GL_VERTEX_SUBROUTINE)),
            GL_VERTEX_SUBROUTINE_UNIFORM..=GL_COMPUTE_SUBROUTINE_UNIFORM => {
                Interface::SubroutineUniform(stage_after(GL_VERTEX_SUBROUTINE_UNIFORM))
            }
            GL_TRANSFORM_FEEDBACK_VARYING => Interface::FeedbackVarying,
            GL_TRANSFORM_FEEDBACK_BUFFER => Interface::FeedbackBuffer,
            GL_BUFFER_VARIABLE => Interface::BufferVariable,
            GL_SHADER_STORAGE_BLOCK => Interface::StorageBlock,
            _ => return Err(GlError::bad_enum("programInterface", name)),
        })
    }

    pub fn has_names(self) -> bool {
        !matches!(self, Interface::CounterBuffer | Interface::FeedbackBuffer)
    }

    /// Whether each of its resources is a buffer with variables in it.
    pub(super) fn is_of_buffers(self) -> bool {
        !self.has_names() || matches!(self, Interface::UniformBlock | Interface::StorageBlock)
    }

    pub fn has_locations(self) -> bool {
        matches!(self, Interface::Uniform | Interface::Input | Interface::Output | Interface::SubroutineUniform(_))
    }
}

static NO_SUBROUTINES: Subroutines = Subroutines::NONE;

impl Executable {
    pub fn subroutines(&self, stage: Stage) -> &Subroutines {
        self.linked(stage).map_or(&NO_SUBROUTINES, |linked| &linked.subroutines)
    }

    /// The binding points that something is captured into.
    pub(super) fn feedback_buffers(&self) -> Vec<u32> {
        let words = || self.program.capture.iter().flat_map(|capture| &capture.words);
        (0..limits::FEEDBACK_BUFFERS as u32).filter(|&buffer| words().any(|word| word.buffer == buffer)).collect()
    }

    fn resource_count(&self, interface: Interface) -> usize {
        let program = &self.program;
        match interface {
            Interface::Uniform => program.uniforms.len(),
            Interface::UniformBlock => program.blocks.len(),
            Interface::CounterBuffer => program.counter_buffers.len(),
            Interface::Input => program.inputs.len(),
            Interface::Output => program.outputs.len(),
            Interface::Subroutine(stage) => self.subroutines(stage).functions.len(),
            Interface::SubroutineUniform(stage) => self.subroutines(stage).uniforms.len(),
            Interface::FeedbackVarying => program.feedback_varyings.len(),
            Interface::FeedbackBuffer => self.feedback_buffers().len(),
            Interface::BufferVariable => program.buffer_variables.len(),
            Interface::StorageBlock => program.storage_blocks.len(),
        }
    }

    /// They count from zero, except that a shader may choose its subroutines' indices.
    fn indices(&self, interface: Interface) -> Vec<usize> {
        match interface {
            Interface::Subroutine(stage) => self.subroutines(stage).functions.keys().map(|&it| it as usize).collect(),
            _ => (0..self.resource_count(interface)).collect(),
        }
    }

    pub(super) fn checked_index(&self, interface: Interface, index: u32) -> GlResult<usize> {
        let Interface::Subroutine(stage) = interface else {
            return below("index", index, self.resource_count(interface));
        };
        let exists = self.subroutines(stage).functions.contains_key(&index);
        require!(exists, GL_INVALID_VALUE, "no subroutine has the index {index}");
        Ok(index as usize)
    }

    /// `None` for an interface that does not list variables.
    pub(super) fn variable(&self, interface: Interface, index: usize) -> Option<&Resource> {
        let program = &self.program;
        Some(match interface {
            Interface::Uniform => &program.uniforms[index].resource,
            Interface::Input => &program.inputs[index].resource,
            Interface::Output => &program.outputs[index].resource,
            Interface::SubroutineUniform(stage) => &self.subroutines(stage).uniforms[index].resource,
            Interface::FeedbackVarying => &program.feedback_varyings[index].resource,
            Interface::BufferVariable => &program.buffer_variables[index].resource,
            _ => return None,
        })
    }

    pub(super) fn name(&self, interface: Interface, index: usize) -> String {
        match interface {
            Interface::UniformBlock => self.program.blocks[index].name.clone(),
            Interface::StorageBlock => self.program.storage_blocks[index].name.clone(),
            Interface::Subroutine(stage) => self.subroutines(stage).functions[&(index as u32)].clone(),
            Interface::FeedbackVarying => self.program.feedback_varyings[index].resource.name.clone(),
            _ => self.variable(interface, index).map(listed_name).unwrap_or_default(),
        }
    }

    pub fn resource_name(&self, interface: Interface, index: u32) -> GlResult<String> {
        self.checked_index(interface, index).map(|index| self.name(interface, index))
    }

    pub fn resource_index(&self, interface: Interface, wanted: &str) -> u32 {
        let is_named = |&index: &usize| match (interface, self.variable(interface, index)) {
            (Interface::FeedbackVarying, Some(varying)) => varying.name == wanted && !varying.is_gap(),
            (_, Some(variable)) => variable.is_named(wanted),
            _ => matches!(self.name(interface, index).strip_prefix(wanted), Some("" | "[0]")),
        };
        self.indices(interface)
            .into_iter()
            .filter(|_| !wanted.is_empty() && wanted != "[0]")
            .find(is_named)
            .map_or(GL_INVALID_INDEX, |index| index as u32)
    }

    pub fn resource_location(&self, interface: Interface, name: &str) -> i32 {
        let program = &self.program;
        let location = match interface {
            Interface::Uniform => program.uniforms.iter().find_map(|uniform| match uniform.home {
                UniformHome::Default { location, .. } => {
                    Some(location + uniform.resource.element_named(name).filter(|&at| at < uniform.active_elements)?)
                }
                _ => None,
            }),
            Interface::Input => program.inputs.iter().find_map(|input| input.location_of(name)),
            Interface::Output => program.outputs.iter().find_map(|output| output.location_of(name)),
            Interface::SubroutineUniform(stage) => self
                .subroutines(stage)
                .uniforms
                .iter()
                .find_map(|it| Some(it.location + it.resource.element_named(name)?)),
            _ => None,
        };
        location.map_or(-1, |location| location as i32)
    }

    /// A fragment output's index for dual-source blending.
    pub fn output_index(&self, name: &str) -> i32 {
        let output = self.program.outputs.iter().find(|output| output.resource.element_named(name).is_some());
        output.and_then(|output| output.index).map_or(-1, |index| index as i32)
    }

    pub fn interface_state(&self, interface: Interface, pname: u32) -> GlResult<usize> {
        let indices = || self.indices(interface).into_iter();
        let most = |property| {
            indices().try_fold(0, |most, index| Ok(self.property(interface, index as u32, property)?.len().max(most)))
        };
        match (pname, interface) {
            (GL_ACTIVE_RESOURCES, _) => Ok(self.resource_count(interface)),
            (GL_MAX_NAME_LENGTH, _) if interface.has_names() => {
                Ok(longest(indices().map(|it| self.name(interface, it))))
            }
            (GL_MAX_NUM_ACTIVE_VARIABLES, _) if interface.is_of_buffers() => most(GL_ACTIVE_VARIABLES),
            (GL_MAX_NUM_COMPATIBLE_SUBROUTINES, Interface::SubroutineUniform(_)) => most(GL_COMPATIBLE_SUBROUTINES),
            (GL_MAX_NAME_LENGTH | GL_MAX_NUM_ACTIVE_VARIABLES | GL_MAX_NUM_COMPATIBLE_SUBROUTINES, _) => {
                Err(error!(GL_INVALID_OPERATION, "pname {pname:#x} does not apply to that interface"))
            }
            _ => Err(GlError::bad_enum("pname", pname)),
        }
    }
}
