//! EXT_direct_state_access. A selector is state that says what later commands act on, such as the matrix mode.
//!
//! The extension defines each of its commands as an older one, run with a selector changed and then put back. The methods
//! here do the changing, and `abi/generator/twins.rs` says which commands each is for. They hand on the target to use.

use crate::gl::base::prelude::*;
use crate::gl::commands::texture::image::is_proxy;
use crate::gl::context::Context;
use crate::gl::objects::framebuffer::Side;
use crate::gl::objects::pixels::store::Store;
use crate::gl::objects::texture::target::Target;
use crate::gl::objects::vertex_array::VertexArray;
use crate::gl::state::buffers::BufferTarget;

/// The state of texture units that has no indexed query of its own.
pub const UNIT_STATE: [u32; 9] = [
    GL_TEXTURE_MATRIX,
    GL_TRANSPOSE_TEXTURE_MATRIX,
    GL_TEXTURE_STACK_DEPTH,
    GL_CURRENT_TEXTURE_COORDS,
    GL_CURRENT_RASTER_TEXTURE_COORDS,
    GL_TEXTURE_COORD_ARRAY_SIZE,
    GL_TEXTURE_COORD_ARRAY_TYPE,
    GL_TEXTURE_COORD_ARRAY_STRIDE,
    GL_TEXTURE_COORD_ARRAY_BUFFER_BINDING,
];

fn is_coordinate_unit(name: u32) -> bool {
    (name.wrapping_sub(GL_TEXTURE0) as usize) < limits::TEXTURE_COORDS
}

impl Context {
    pub fn with_matrix_mode<T>(
        &mut self,
        mode: u32,
        body: impl FnOnce(&mut Context, u32) -> GlResult<T>,
    ) -> GlResult<T> {
        if (GL_TEXTURE0..=GL_TEXTURE31).contains(&mode) {
            return self.with_texture_unit(mode, |context, _| context.with_mode(GL_TEXTURE, body));
        }
        self.with_mode(mode, body)
    }

    fn with_mode<T>(&mut self, mode: u32, body: impl FnOnce(&mut Context, u32) -> GlResult<T>) -> GlResult<T> {
        let before = self.legacy.fixed.transform.mode();
        self.matrix_mode(mode)?;
        let result = body(self, mode);
        self.matrix_mode(before).and(result)
    }

    pub fn with_texture_unit<T>(
        &mut self,
        unit: u32,
        body: impl FnOnce(&mut Context, u32) -> GlResult<T>,
    ) -> GlResult<T> {
        let before = self.state.textures.active();
        self.set_active_texture(unit)?;
        let result = body(self, unit);
        self.state.textures.set_active(before);
        result
    }

    pub fn with_client_unit<T>(
        &mut self,
        unit: u32,
        body: impl FnOnce(&mut Context, u32) -> GlResult<T>,
    ) -> GlResult<T> {
        let before = self.legacy.client.active_texture;
        self.client_active_texture(unit)?;
        let result = body(self, unit);
        self.legacy.client.active_texture = before;
        result
    }

    pub fn with_texture<T>(
        &mut self,
        name: u32,
        target: u32,
        body: impl FnOnce(&mut Context, u32) -> GlResult<T>,
    ) -> GlResult<T> {
        let is_face = (GL_TEXTURE_CUBE_MAP_POSITIVE_X..=GL_TEXTURE_CUBE_MAP_NEGATIVE_Z).contains(&target);
        let whole = if is_face { GL_TEXTURE_CUBE_MAP } else { target };
        let Some(kind) = Target::all().into_iter().find(|kind| kind.name() == whole) else {
            let code = if is_proxy(target) { GL_INVALID_OPERATION } else { GL_INVALID_ENUM };
            require!(name == 0, code, "texture {name} cannot be a {}", Named(target));
            return body(self, target);
        };
        let before = Some(self.state.bound_texture(kind)).filter(|texture| texture.borrow().name() != 0);
        self.bind_texture(whole, name)?;
        let result = body(self, target);
        self.state.textures.bind(self.state.textures.active(), kind, before);
        result
    }

    fn with_bound_buffer<T>(
        &mut self,
        target: BufferTarget,
        name: u32,
        body: impl FnOnce(&mut Context, u32) -> GlResult<T>,
    ) -> GlResult<T> {
        let (before, buffer) = (self.state.buffer(target), self.buffer_to_bind(name)?);
        self.state.bind_buffer(target, buffer);
        let result = body(self, target.into());
        self.state.bind_buffer(target, before);
        result
    }

    pub fn with_buffer<T>(&mut self, name: u32, body: impl FnOnce(&mut Context, u32) -> GlResult<T>) -> GlResult<T> {
        self.with_bound_buffer(BufferTarget::CopyWrite, name, body)
    }

    pub fn with_renderbuffer<T>(
        &mut self,
        name: u32,
        body: impl FnOnce(&mut Context, u32) -> GlResult<T>,
    ) -> GlResult<T> {
        let before = self.state.framebuffers.renderbuffer().cloned();
        self.bind_renderbuffer(GL_RENDERBUFFER, name)?;
        let result = body(self, GL_RENDERBUFFER);
        self.state.framebuffers.bind_renderbuffer(before);
        result
    }

    pub fn with_framebuffer<T>(
        &mut self,
        name: u32,
        body: impl FnOnce(&mut Context, u32) -> GlResult<T>,
    ) -> GlResult<T> {
        let before = [Side::Draw, Side::Read].map(|side| (side, self.state.framebuffer(side).clone()));
        self.bind_any_framebuffer(GL_FRAMEBUFFER, name)?;
        let result = body(self, GL_FRAMEBUFFER);
        before.into_iter().for_each(|(side, framebuffer)| self.state.framebuffers.bind(side, Some(framebuffer)));
        result
    }

    pub fn with_vertex_array<T>(
        &mut self,
        name: u32,
        body: impl FnOnce(&mut Context, u32) -> GlResult<T>,
    ) -> GlResult<T> {
        let before = self.state.arrays.bound().clone();
        require!(name != 0, GL_INVALID_OPERATION, "0 is not a vertex array's name");
        self.bind_vertex_array(name)?;
        let result = body(self, name);
        self.state.arrays.bind(Some(before));
        result
    }

    /// A vertex array object cannot point to client memory, so the command's offset is never taken for an address.
    pub fn with_array_buffer<T>(
        &mut self,
        array: u32,
        buffer: u32,
        body: impl FnOnce(&mut Context, u32) -> GlResult<T>,
    ) -> GlResult<T> {
        self.with_vertex_array(array, |context, _| context.with_bound_buffer(BufferTarget::Array, buffer, body))
    }

    pub fn with_array_buffer_and_unit<T>(
        &mut self,
        array: u32,
        buffer: u32,
        unit: u32,
        body: impl FnOnce(&mut Context, u32) -> GlResult<T>,
    ) -> GlResult<T> {
        self.with_array_buffer(array, buffer, |context, _| context.with_client_unit(unit, body))
    }

    #[doc(alias = "glNamedCopyBufferSubDataEXT")]
    pub fn copy_selected_buffers(&mut self, read: u32, write: u32, from: isize, to: isize, size: isize) -> GlResult {
        self.with_bound_buffer(BufferTarget::CopyRead, read, |context, read| {
            context.with_buffer(write, |context, write| context.copy_buffer_sub_data(read, write, from, to, size))
        })
    }

    #[doc(alias = "glGetNamedProgramivEXT")]
    pub fn get_selected_program(&mut self, name: u32, target: u32, pname: u32, out: Out<i32>) -> GlResult {
        if pname == GL_PROGRAM_BINDING_ARB {
            return self.get_assembly_program(target, pname, out);
        }
        self.with_assembly_program(name, target, |context, _| context.get_assembly_program(target, pname, out))
    }

    #[doc(alias = "glGetFramebufferParameterivEXT")]
    pub fn get_selected_buffers(&mut self, name: u32, pname: u32, out: Out<i32>) -> GlResult {
        if !(GL_DRAW_BUFFER0..=GL_DRAW_BUFFER15).contains(&pname) {
            one_of("pname", pname, &[GL_DRAW_BUFFER, GL_READ_BUFFER])?;
        }
        self.with_framebuffer(name, |context, _| context.get(pname, out))
    }

    fn with_coordinate_array<T>(
        &mut self,
        [array, expected]: [u32; 2],
        unit: u32,
        body: impl FnOnce(&mut Context, u32) -> GlResult<T>,
    ) -> GlResult<T> {
        one_of("array", array, &[expected])?;
        self.with_client_unit(GL_TEXTURE0 + below("index", unit, limits::TEXTURE_COORDS)? as u32, body)
    }

    #[doc(alias = "glEnableClientState{i,Indexed}EXT")]
    pub fn enable_unit_array(&mut self, array: u32, unit: u32) -> GlResult {
        self.with_coordinate_array([array, GL_TEXTURE_COORD_ARRAY], unit, |c, _| c.set_client_state(array, true))
    }

    #[doc(alias = "glDisableClientState{i,Indexed}EXT")]
    pub fn disable_unit_array(&mut self, array: u32, unit: u32) -> GlResult {
        self.with_coordinate_array([array, GL_TEXTURE_COORD_ARRAY], unit, |c, _| c.set_client_state(array, false))
    }

    #[doc(alias = "glGetPointer{i_,Indexed}vEXT")]
    pub fn get_unit_pointer(&mut self, pname: u32, unit: u32, out: Out<Address>) -> GlResult {
        self.with_coordinate_array([pname, GL_TEXTURE_COORD_ARRAY_POINTER], unit, |c, _| c.get_pointer(pname, out))
    }

    /// A texture unit stands for its array of coordinates.
    fn set_array_state(&mut self, name: u32, array: u32, on: bool) -> GlResult {
        self.with_vertex_array(name, |context, _| match is_coordinate_unit(array) {
            true => context.with_client_unit(array, |context, _| context.set_client_state(GL_TEXTURE_COORD_ARRAY, on)),
            false => context.set_client_state(array, on),
        })
    }

    #[doc(alias = "glEnableVertexArrayEXT")]
    pub fn enable_selected_array(&mut self, name: u32, array: u32) -> GlResult {
        self.set_array_state(name, array, true)
    }

    #[doc(alias = "glDisableVertexArrayEXT")]
    pub fn disable_selected_array(&mut self, name: u32, array: u32) -> GlResult {
        self.set_array_state(name, array, false)
    }

    #[doc(alias = "glGetVertexArrayIntegervEXT")]
    pub fn get_selected_array(&mut self, name: u32, pname: u32, out: Out<i32>) -> GlResult {
        self.with_vertex_array(name, |context, _| match context.array_pointer(pname) {
            Some(pointer) => Ok(pointer.0.into()),
            None if context.client_state(pname).is_some() || is_array_state(pname) => context.queried(pname),
            None => Err(GlError::bad_enum("pname", pname)),
        })
        .map(|values| values.write(out))
    }

    #[doc(alias = "glGetVertexArrayPointervEXT")]
    pub fn get_selected_pointer(&mut self, name: u32, pname: u32, out: Out<Address>) -> GlResult {
        let pointer = self.with_vertex_array(name, |context, _| Ok(context.array_pointer(pname)))?;
        pointer.map(|pointer| out.set(pointer)).ok_or_else(|| GlError::bad_enum("pname", pname))
    }

    #[doc(alias = "glGetVertexArrayIntegeri_vEXT")]
    pub fn get_selected_attribute(&mut self, name: u32, index: u32, pname: u32, out: Out<i32>) -> GlResult {
        self.with_vertex_array(name, |context, _| match pname {
            GL_TEXTURE_COORD_ARRAY
            | GL_TEXTURE_COORD_ARRAY_SIZE..=GL_TEXTURE_COORD_ARRAY_STRIDE
            | GL_TEXTURE_COORD_ARRAY_BUFFER_BINDING => {
                context.with_coordinate_array([pname; 2], index, |context, _| context.get(pname, out))
            }
            _ => context.get_attribute(index, pname, out),
        })
    }

    #[doc(alias = "glGetVertexArrayPointeri_vEXT")]
    pub fn get_selected_attribute_pointer(&mut self, name: u32, index: u32, pname: u32, out: Out<Address>) -> GlResult {
        self.with_vertex_array(name, |context, _| match pname {
            GL_VERTEX_ATTRIB_ARRAY_POINTER => context.get_attribute_pointer(index, pname, out),
            _ => context.get_unit_pointer(pname, index, out),
        })
    }

    #[doc(alias = "glClientAttribDefaultEXT")]
    pub fn reset_client_attributes(&mut self, groups: u32) -> GlResult {
        if groups & GL_CLIENT_PIXEL_STORE_BIT != 0 {
            (self.state.pack, self.state.unpack) = (Store::default(), Store::default());
            self.state.bind_buffer(BufferTarget::PixelPack, None);
            self.state.bind_buffer(BufferTarget::PixelUnpack, None);
        }
        if groups & GL_CLIENT_VERTEX_ARRAY_BIT != 0 {
            let name = self.state.arrays.bound().borrow().name();
            *self.state.arrays.bound().borrow_mut() = VertexArray::new(name);
            self.state.bind_buffer(BufferTarget::Array, None);
            self.legacy.client.active_texture = 0;
            self.primitive_restart_index(0);
            self.set_client_state(GL_PRIMITIVE_RESTART_NV, false)?;
        }
        Ok(())
    }

    #[doc(alias = "glPushClientAttribDefaultEXT")]
    pub fn push_and_reset_client_attributes(&mut self, groups: u32) -> GlResult {
        self.push_client_attributes(groups)?;
        self.reset_client_attributes(groups)
    }
}

fn is_array_state(pname: u32) -> bool {
    let bindings = [GL_ARRAY_BUFFER_BINDING, GL_ELEMENT_ARRAY_BUFFER_BINDING];
    bindings.contains(&pname) || super::arrays::QUERIES.iter().any(|row| row.name == pname)
}
