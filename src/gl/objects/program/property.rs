//! The properties of active resources (GL 4.6 table 7.2). The older queries are other names for these.

use tilegl_glsl::Stage;
use tilegl_glsl::program::{MemberLayout, Referenced, StageVariable, UniformHome};

use super::executable::Executable;
use super::interface::Interface;
use super::type_enum::type_enum;
use crate::gl::base::prelude::*;

/// What a property is when it does not apply to a resource.
const ABSENT: u32 = u32::MAX;

impl Interface {
    pub fn check_property(self, property: u32) -> GlResult {
        use Interface::*;
        let applies = match property {
            GL_ACTIVE_VARIABLES | GL_BUFFER_BINDING | GL_NUM_ACTIVE_VARIABLES => self.is_of_buffers(),
            GL_BUFFER_DATA_SIZE => self.is_of_buffers() && self != FeedbackBuffer,
            GL_ARRAY_SIZE => self.has_locations() || matches!(self, BufferVariable | FeedbackVarying),
            GL_TYPE => matches!(self, BufferVariable | Input | Output | FeedbackVarying | Uniform),
            GL_ARRAY_STRIDE | GL_BLOCK_INDEX | GL_IS_ROW_MAJOR | GL_MATRIX_STRIDE => {
                matches!(self, BufferVariable | Uniform)
            }
            GL_OFFSET => matches!(self, BufferVariable | FeedbackVarying | Uniform),
            GL_ATOMIC_COUNTER_BUFFER_INDEX => self == Uniform,
            GL_NUM_COMPATIBLE_SUBROUTINES | GL_COMPATIBLE_SUBROUTINES => matches!(self, SubroutineUniform(_)),
            GL_IS_PER_PATCH | GL_LOCATION_COMPONENT => matches!(self, Input | Output),
            GL_LOCATION => self.has_locations(),
            GL_LOCATION_INDEX => self == Output,
            GL_NAME_LENGTH => self.has_names(),
            GL_REFERENCED_BY_VERTEX_SHADER..=GL_REFERENCED_BY_COMPUTE_SHADER => {
                !matches!(self, Subroutine(_) | SubroutineUniform(_) | FeedbackVarying | FeedbackBuffer)
            }
            GL_TRANSFORM_FEEDBACK_BUFFER_INDEX => self == FeedbackVarying,
            GL_TRANSFORM_FEEDBACK_BUFFER_STRIDE => self == FeedbackBuffer,
            GL_TOP_LEVEL_ARRAY_SIZE | GL_TOP_LEVEL_ARRAY_STRIDE => self == BufferVariable,
            _ => return Err(GlError::bad_enum("props", property)),
        };
        require!(applies, GL_INVALID_OPERATION, "the property {property:#x} does not apply to that interface");
        Ok(())
    }
}

fn of_member(block: u32, layout: MemberLayout, property: u32) -> u32 {
    match property {
        GL_BLOCK_INDEX => block,
        GL_OFFSET => layout.offset,
        GL_ARRAY_STRIDE => layout.array_stride,
        GL_MATRIX_STRIDE => layout.matrix_stride,
        GL_IS_ROW_MAJOR => layout.row_major.into(),
        _ => ABSENT,
    }
}

fn of_stage_variable(variable: &StageVariable, property: u32) -> u32 {
    match property {
        GL_LOCATION => variable.location.unwrap_or(ABSENT),
        GL_LOCATION_COMPONENT => variable.component,
        GL_LOCATION_INDEX => variable.index.unwrap_or(ABSENT),
        _ => variable.patch.into(),
    }
}

impl Executable {
    pub fn property(&self, interface: Interface, index: u32, property: u32) -> GlResult<Vec<i32>> {
        interface.check_property(property)?;
        let index = self.checked_index(interface, index)?;
        Ok(match property {
            GL_ACTIVE_VARIABLES | GL_COMPATIBLE_SUBROUTINES => self.members(interface, index),
            _ => vec![self.scalar_property(interface, index, property) as i32],
        })
    }

    /// The variables in a buffer, or the subroutines that suit a uniform.
    fn members(&self, interface: Interface, index: usize) -> Vec<i32> {
        let program = &self.program;
        let members: Vec<usize> = match interface {
            Interface::UniformBlock => program.blocks[index].members.clone().collect(),
            Interface::StorageBlock => program.storage_blocks[index].members.clone().collect(),
            Interface::CounterBuffer => program.counter_buffers[index].uniforms.clone(),
            Interface::SubroutineUniform(stage) => {
                self.subroutines(stage).uniforms[index].compatible.iter().map(|&it| it as usize).collect()
            }
            _ => {
                let (buffer, varyings) = (self.feedback_buffers()[index], &program.feedback_varyings);
                (0..varyings.len())
                    .filter(|&it| varyings[it].buffer == buffer && !varyings[it].resource.is_gap())
                    .collect()
            }
        };
        members.into_iter().map(|member| member as i32).collect()
    }

    fn referenced_by(&self, interface: Interface, index: usize) -> Referenced {
        let program = &self.program;
        match interface {
            Interface::Uniform => program.uniforms[index].referenced_by,
            Interface::UniformBlock => program.blocks[index].referenced_by,
            Interface::CounterBuffer => program.counter_buffers[index].referenced_by,
            Interface::BufferVariable => program.buffer_variables[index].referenced_by,
            Interface::StorageBlock => program.storage_blocks[index].referenced_by,
            Interface::Input => Stage::ALL.map(|stage| stage == program.inputs[index].stage),
            _ => Stage::ALL.map(|stage| stage == program.outputs[index].stage),
        }
    }

    fn scalar_property(&self, interface: Interface, index: usize, property: u32) -> u32 {
        let (program, variable) = (&self.program, self.variable(interface, index));
        match (property, interface) {
            (GL_NAME_LENGTH, _) => self.name(interface, index).len() as u32 + 1,
            (GL_TYPE, _) => variable.map_or(GL_NONE, |it| type_enum(&it.ty)),
            (GL_ARRAY_SIZE, Interface::Uniform) => program.uniforms[index].active_elements,
            (GL_ARRAY_SIZE, _) => variable.map_or(1, |it| it.elements()),
            (GL_NUM_ACTIVE_VARIABLES | GL_NUM_COMPATIBLE_SUBROUTINES, _) => self.members(interface, index).len() as u32,
            (GL_REFERENCED_BY_VERTEX_SHADER..=GL_REFERENCED_BY_COMPUTE_SHADER, _) => {
                self.referenced_by(interface, index)[(property - GL_REFERENCED_BY_VERTEX_SHADER) as usize].into()
            }
            (GL_BUFFER_BINDING, Interface::UniformBlock) => self.block_binding(index),
            (GL_BUFFER_BINDING, Interface::StorageBlock) => self.storage_binding(index),
            (GL_BUFFER_BINDING, Interface::CounterBuffer) => program.counter_buffers[index].binding,
            (GL_BUFFER_BINDING, _) => self.feedback_buffers()[index],
            (GL_TOP_LEVEL_ARRAY_SIZE, _) => program.buffer_variables[index].top_level_len,
            (GL_TOP_LEVEL_ARRAY_STRIDE, _) => program.buffer_variables[index].top_level_stride,
            // Each interface below has one property left, or a function for those that it has.
            (_, Interface::UniformBlock) => program.blocks[index].size,
            (_, Interface::StorageBlock) => program.storage_blocks[index].size,
            (_, Interface::CounterBuffer) => program.counter_buffers[index].size,
            (_, Interface::FeedbackBuffer) => {
                program.capture.as_ref().map_or(0, |it| 4 * it.strides[self.feedback_buffers()[index] as usize])
            }
            (_, Interface::Subroutine(stage) | Interface::SubroutineUniform(stage)) => {
                self.subroutines(stage).uniforms[index].location
            }
            (_, Interface::Input) => of_stage_variable(&program.inputs[index], property),
            (_, Interface::Output) => of_stage_variable(&program.outputs[index], property),
            (_, Interface::Uniform) => self.uniform_property(index, property),
            (_, Interface::FeedbackVarying) => self.feedback_property(index, property),
            (_, Interface::BufferVariable) => {
                let variable = &program.buffer_variables[index];
                of_member(variable.block as u32, variable.layout, property)
            }
        }
    }

    fn uniform_property(&self, index: usize, property: u32) -> u32 {
        let uniform = &self.program.uniforms[index];
        match (uniform.home, property) {
            (UniformHome::Block { block, layout }, _) => of_member(block as u32, layout, property),
            (UniformHome::Counter { buffer, .. }, GL_ATOMIC_COUNTER_BUFFER_INDEX) => buffer as u32,
            (UniformHome::Counter { offset, .. }, _) => {
                let array_stride = if uniform.resource.array_len.is_some() { 4 } else { 0 };
                of_member(ABSENT, MemberLayout { offset, array_stride, matrix_stride: 0, row_major: false }, property)
            }
            (UniformHome::Default { location, .. }, GL_LOCATION) => location,
            (_, GL_IS_ROW_MAJOR) => 0,
            _ => ABSENT,
        }
    }

    fn feedback_property(&self, index: usize, property: u32) -> u32 {
        let varying = &self.program.feedback_varyings[index];
        match property {
            _ if varying.resource.is_gap() => ABSENT,
            GL_OFFSET => varying.offset,
            _ => self.feedback_buffers().iter().position(|&it| it == varying.buffer).map_or(ABSENT, |it| it as u32),
        }
    }
}
