//! Asking about any active resource (GL 4.6 §7.3.1).

use super::write_text;
use crate::gl::api::Api;
use crate::gl::api::features::Feature;
use crate::gl::base::prelude::*;
use crate::gl::context::Context;
use crate::gl::objects::program::interface::Interface;

/// The properties that OpenGL ES lacks.
const DESKTOP_PROPERTIES: [u32; 5] = [
    GL_NUM_COMPATIBLE_SUBROUTINES,
    GL_COMPATIBLE_SUBROUTINES,
    GL_LOCATION_COMPONENT,
    GL_TRANSFORM_FEEDBACK_BUFFER_INDEX,
    GL_TRANSFORM_FEEDBACK_BUFFER_STRIDE,
];

fn interface_that(api: &Api, suits: fn(Interface) -> bool, name: u32) -> GlResult<Interface> {
    Some(Interface::named(api, name)?)
        .filter(|&it| suits(it))
        .ok_or_else(|| GlError::bad_enum("programInterface", name))
}

impl Context {
    #[doc(alias = "glGetProgramInterfaceiv")]
    pub fn get_interface(&mut self, program: u32, interface: u32, pname: u32, out: Out<i32>) -> GlResult {
        if self.api.has(Feature::Es) && pname == GL_MAX_NUM_COMPATIBLE_SUBROUTINES {
            return Err(GlError::bad_enum("pname", pname));
        }
        self.reflect(program)?
            .interface_state(Interface::named(self.api, interface)?, pname)
            .map(|value| out.set(value as i32))
    }

    #[doc(alias = "glGetProgramResourceIndex")]
    pub fn get_resource_index(&mut self, program: u32, interface: u32, name: In<u8>) -> GlResult<u32> {
        let (executable, interface) =
            (self.reflect(program)?, interface_that(self.api, Interface::has_names, interface)?);
        Ok(if name.is_null() { GL_INVALID_INDEX } else { executable.resource_index(interface, &name.name()?) })
    }

    #[doc(alias = "glGetProgramResourceName")]
    pub fn get_resource_name(
        &mut self,
        program: u32,
        interface: u32,
        index: u32,
        capacity: i32,
        length: Out<i32>,
        out: Out<u8>,
    ) -> GlResult {
        let name =
            self.reflect(program)?.resource_name(interface_that(self.api, Interface::has_names, interface)?, index)?;
        write_text(name, capacity, length, out)
    }

    #[doc(alias = "glGetProgramResourceiv")]
    #[expect(clippy::too_many_arguments, reason = "they are the command's")]
    pub fn get_resource(
        &mut self,
        program: u32,
        interface: u32,
        index: u32,
        count: i32,
        properties: In<u32>,
        capacity: i32,
        length: Out<i32>,
        out: Out<i32>,
    ) -> GlResult {
        let (executable, interface) = (self.reflect(program)?, Interface::named(self.api, interface)?);
        require!(count > 0, GL_INVALID_VALUE, "propCount is {count}");
        let (capacity, mut values) = (non_negative("count", capacity)?, Vec::new());
        for &property in &*properties.get(count as usize)? {
            if self.api.has(Feature::Es) && DESKTOP_PROPERTIES.contains(&property) {
                return Err(GlError::bad_enum("props", property));
            }
            values.extend(executable.property(interface, index, property)?);
            values.truncate(capacity);
        }
        length.set(values.len() as i32);
        out.write(values);
        Ok(())
    }

    #[doc(alias = "glGetProgramResourceLocation")]
    pub fn get_resource_location(&mut self, program: u32, interface: u32, name: In<u8>) -> GlResult<i32> {
        let (executable, interface) =
            (self.linked(program)?, interface_that(self.api, Interface::has_locations, interface)?);
        Ok(if name.is_null() { -1 } else { executable.resource_location(interface, &name.name()?) })
    }

    #[doc(alias = "glGetProgramResourceLocationIndex")]
    pub fn get_resource_location_index(&mut self, program: u32, interface: u32, name: In<u8>) -> GlResult<i32> {
        let executable = self.linked(program)?;
        one_of("programInterface", interface, &[GL_PROGRAM_OUTPUT])?;
        Ok(if name.is_null() { -1 } else { executable.output_index(&name.name()?) })
    }
}
