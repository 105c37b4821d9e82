//! The arrays of fixed function.

use tilegl_interface::attribute;
use tilegl_raster::state::{Component, Conversion};

use crate::gl::api::capabilities::Capability;
use crate::gl::api::features::Feature;
use crate::gl::base::prelude::*;
use crate::gl::context::Context;
use crate::gl::context::query::Row;
use crate::gl::objects::vertex_array::format::{Allowed, ArrayFormat};
use crate::gl::objects::vertex_array::{Attribute, INDEX_ARRAY, VERTEX_ARRAY};
use crate::gl::state::group::Changes;

const NORMAL: usize = attribute::NORMAL as usize;
const COLOR: usize = attribute::COLOR as usize;
const SECONDARY: usize = attribute::SECONDARY_COLOR as usize;
const FOG: usize = attribute::FOG_COORD as usize;
/// OpenGL ES has no fog coordinates, and its point sizes take their place.
pub const POINT_SIZE: usize = FOG;
const EDGE_FLAG: usize = attribute::EDGE_FLAG as usize;
/// Stands for the client's active texture unit.
const TEX_COORD: usize = attribute::TEX_COORD as usize;

/// Each array with its capability and the name of its pointer.
const ARRAYS: [(usize, u32, u32); 9] = [
    (VERTEX_ARRAY, GL_VERTEX_ARRAY, GL_VERTEX_ARRAY_POINTER),
    (NORMAL, GL_NORMAL_ARRAY, GL_NORMAL_ARRAY_POINTER),
    (COLOR, GL_COLOR_ARRAY, GL_COLOR_ARRAY_POINTER),
    (SECONDARY, GL_SECONDARY_COLOR_ARRAY, GL_SECONDARY_COLOR_ARRAY_POINTER),
    (FOG, GL_FOG_COORD_ARRAY, GL_FOG_COORD_ARRAY_POINTER),
    (POINT_SIZE, GL_POINT_SIZE_ARRAY_OES, GL_POINT_SIZE_ARRAY_POINTER_OES),
    (EDGE_FLAG, GL_EDGE_FLAG_ARRAY, GL_EDGE_FLAG_ARRAY_POINTER),
    (TEX_COORD, GL_TEXTURE_COORD_ARRAY, GL_TEXTURE_COORD_ARRAY_POINTER),
    (INDEX_ARRAY, GL_INDEX_ARRAY, GL_INDEX_ARRAY_POINTER),
];

/// The sizes of texture coordinates, colour, normal and position in each interleaved format, from `GL_V2F` on.
/// A colour of size 1 is four bytes.
const INTERLEAVED: [[i32; 4]; 14] = [
    [0, 0, 0, 2],
    [0, 0, 0, 3],
    [0, 1, 0, 2],
    [0, 1, 0, 3],
    [0, 3, 0, 3],
    [0, 0, 3, 3],
    [0, 4, 3, 3],
    [2, 0, 0, 3],
    [4, 0, 0, 4],
    [2, 1, 0, 3],
    [2, 3, 0, 3],
    [2, 0, 3, 3],
    [2, 4, 3, 3],
    [4, 4, 3, 4],
];

#[derive(Default)]
pub struct ClientArrays {
    pub active_texture: usize,
    /// EXT_compiled_vertex_array's first and count.
    locked: Option<[usize; 2]>,
}

fn allowed(array: usize) -> Allowed {
    use Component::*;
    let coordinate = |component| matches!(component, I16 | I32 | F16 | F32 | F64 | I10 | U10);
    let (sizes, accepts): (_, fn(Component) -> bool) = match array {
        VERTEX_ARRAY => (2..=4, coordinate),
        NORMAL => (3..=3, |component| !matches!(component, U8 | U16 | U32 | Fixed | F11)),
        COLOR | SECONDARY => (3..=4, |component| !matches!(component, Fixed | F11)),
        FOG => (1..=1, |component| matches!(component, F16 | F32 | F64)),
        EDGE_FLAG | INDEX_ARRAY => (1..=1, |component| matches!(component, U8 | I16 | I32 | F32 | F64)),
        _ => (1..=4, coordinate),
    };
    Allowed { sizes, bgra: matches!(array, COLOR | SECONDARY), accepts }
}

/// ES 1.1 table 2.4.
fn allowed_in_es(array: usize) -> Allowed {
    use Component::*;
    let coordinate = |component| matches!(component, I8 | I16 | Fixed | F32);
    let (sizes, accepts): (_, fn(Component) -> bool) = match array {
        NORMAL => (3..=3, coordinate),
        COLOR => (4..=4, |component| matches!(component, U8 | Fixed | F32)),
        POINT_SIZE => (1..=1, |component| matches!(component, Fixed | F32)),
        _ => (2..=4, coordinate),
    };
    Allowed { sizes, bgra: false, accepts }
}

impl Context {
    fn active_array(&self, array: usize) -> usize {
        if array == TEX_COORD { array + self.legacy.client.active_texture } else { array }
    }

    pub(super) fn legacy_attribute(&self, array: usize) -> Attribute {
        self.state.arrays.bound().borrow().attribute(self.active_array(array)).clone()
    }

    pub(super) fn legacy_buffer(&self, array: usize) -> Values {
        self.state.arrays.bound().borrow().buffer_name(self.active_array(array)).into()
    }

    fn legacy_pointer(&mut self, array: usize, size: i32, ty: u32, stride: i32, pointer: Kept) -> GlResult {
        let allowed = if self.api.has(Feature::Es1) { allowed_in_es(array) } else { allowed(array) };
        let conversion =
            if matches!(array, NORMAL | COLOR | SECONDARY) { Conversion::Normalized } else { Conversion::Float };
        self.set_pointer(
            self.active_array(array),
            ArrayFormat::new(self.api, &allowed, size, ty, conversion)?,
            stride,
            pointer,
        )
    }

    #[doc(alias = "glVertexPointer")]
    pub fn vertex_pointer(&mut self, size: i32, ty: u32, stride: i32, pointer: Kept) -> GlResult {
        self.legacy_pointer(VERTEX_ARRAY, size, ty, stride, pointer)
    }

    #[doc(alias = "glNormalPointer")]
    pub fn normal_pointer(&mut self, ty: u32, stride: i32, pointer: Kept) -> GlResult {
        self.legacy_pointer(NORMAL, 3, ty, stride, pointer)
    }

    #[doc(alias = "glColorPointer")]
    pub fn color_pointer(&mut self, size: i32, ty: u32, stride: i32, pointer: Kept) -> GlResult {
        self.legacy_pointer(COLOR, size, ty, stride, pointer)
    }

    #[doc(alias = "glSecondaryColorPointer")]
    pub fn secondary_color_pointer(&mut self, size: i32, ty: u32, stride: i32, pointer: Kept) -> GlResult {
        self.legacy_pointer(SECONDARY, size, ty, stride, pointer)
    }

    #[doc(alias = "glFogCoordPointer")]
    pub fn fog_coord_pointer(&mut self, ty: u32, stride: i32, pointer: Kept) -> GlResult {
        self.legacy_pointer(FOG, 1, ty, stride, pointer)
    }

    #[doc(alias = "glPointSizePointerOES")]
    pub fn point_size_pointer(&mut self, ty: u32, stride: i32, pointer: Kept) -> GlResult {
        self.legacy_pointer(POINT_SIZE, 1, ty, stride, pointer)
    }

    #[doc(alias = "glTexCoordPointer")]
    pub fn tex_coord_pointer(&mut self, size: i32, ty: u32, stride: i32, pointer: Kept) -> GlResult {
        self.legacy_pointer(TEX_COORD, size, ty, stride, pointer)
    }

    #[doc(alias = "glIndexPointer")]
    pub fn index_pointer(&mut self, ty: u32, stride: i32, pointer: Kept) -> GlResult {
        self.legacy_pointer(INDEX_ARRAY, 1, ty, stride, pointer)
    }

    #[doc(alias = "glEdgeFlagPointer")]
    pub fn edge_flag_pointer(&mut self, stride: i32, pointer: Kept) -> GlResult {
        self.legacy_pointer(EDGE_FLAG, 1, GL_UNSIGNED_BYTE, stride, pointer)
    }

    /// For EXT_vertex_array's commands, which also take a count.
    fn counted(&mut self, array: usize, count: i32, set: impl FnOnce(&mut Context) -> GlResult) -> GlResult {
        let count = non_negative("count", count)?;
        set(self).map(|()| self.state.arrays.bound().borrow_mut().set_count(self.active_array(array), count))
    }

    #[doc(alias = "glVertexPointerEXT")]
    pub fn counted_vertex_pointer(&mut self, size: i32, ty: u32, stride: i32, count: i32, at: Kept) -> GlResult {
        self.counted(VERTEX_ARRAY, count, |c| c.vertex_pointer(size, ty, stride, at))
    }

    #[doc(alias = "glNormalPointerEXT")]
    pub fn counted_normal_pointer(&mut self, ty: u32, stride: i32, count: i32, at: Kept) -> GlResult {
        self.counted(NORMAL, count, |c| c.normal_pointer(ty, stride, at))
    }

    #[doc(alias = "glColorPointerEXT")]
    pub fn counted_color_pointer(&mut self, size: i32, ty: u32, stride: i32, count: i32, at: Kept) -> GlResult {
        self.counted(COLOR, count, |c| c.color_pointer(size, ty, stride, at))
    }

    #[doc(alias = "glTexCoordPointerEXT")]
    pub fn counted_tex_coord_pointer(&mut self, size: i32, ty: u32, stride: i32, count: i32, at: Kept) -> GlResult {
        self.counted(TEX_COORD, count, |c| c.tex_coord_pointer(size, ty, stride, at))
    }

    #[doc(alias = "glIndexPointerEXT")]
    pub fn counted_index_pointer(&mut self, ty: u32, stride: i32, count: i32, at: Kept) -> GlResult {
        self.counted(INDEX_ARRAY, count, |c| c.index_pointer(ty, stride, at))
    }

    #[doc(alias = "glEdgeFlagPointerEXT")]
    pub fn counted_edge_flag_pointer(&mut self, stride: i32, count: i32, flags: Kept) -> GlResult {
        self.counted(EDGE_FLAG, count, |c| c.edge_flag_pointer(stride, flags))
    }

    #[doc(alias = "glInterleavedArrays")]
    pub fn interleaved_arrays(&mut self, format: u32, stride: i32, mut pointer: Kept) -> GlResult {
        let sizes =
            INTERLEAVED.get(format.wrapping_sub(GL_V2F) as usize).ok_or_else(|| GlError::bad_enum("format", format))?;
        let stride = if non_negative("stride", stride)? == 0 { 4 * sizes.iter().sum::<i32>() } else { stride };
        for (array, &size) in [TEX_COORD, COLOR, NORMAL, VERTEX_ARRAY].into_iter().zip(sizes) {
            match size {
                0 => {}
                1 => self.legacy_pointer(array, 4, GL_UNSIGNED_BYTE, stride, pointer)?,
                _ => self.legacy_pointer(array, size, GL_FLOAT, stride, pointer)?,
            }
            self.state.arrays.bound().borrow_mut().set_enabled(self.active_array(array), size != 0);
            pointer = pointer.offset(4 * size as usize);
        }
        for array in [EDGE_FLAG, INDEX_ARRAY, SECONDARY, FOG] {
            self.state.arrays.bound().borrow_mut().set_enabled(array, false);
        }
        Ok(())
    }

    fn known_arrays(&self) -> impl Iterator<Item = &(usize, u32, u32)> {
        let is_known = |name| self.api.knows(name) && (name != GL_POINT_SIZE_ARRAY_OES || self.api.has(Feature::Es1));
        ARRAYS.iter().filter(move |row| is_known(row.1))
    }

    fn array_with_capability(&self, capability: u32) -> Option<usize> {
        self.known_arrays().find(|row| row.1 == capability).map(|row| self.active_array(row.0))
    }

    /// `None` if it is not client state.
    pub(in crate::gl::legacy) fn client_state(&self, capability: u32) -> Option<bool> {
        if capability == GL_PRIMITIVE_RESTART_NV && self.api.knows(capability) {
            return Some(self.state.enabled.has(GL_PRIMITIVE_RESTART));
        }
        self.array_with_capability(capability).map(|array| self.state.arrays.bound().borrow().is_enabled(array))
    }

    pub(in crate::gl::legacy) fn set_client_state(&mut self, capability: u32, on: bool) -> GlResult {
        if capability == GL_POINT_SIZE_ARRAY_OES {
            self.legacy.fixed.mark(Changes::FIXED_CODE);
        }
        match self.array_with_capability(capability) {
            Some(array) => self.state.arrays.bound().borrow_mut().set_enabled(array, on),
            None if capability == GL_PRIMITIVE_RESTART_NV && self.api.knows(capability) => {
                self.state.enabled.set(Capability::PRIMITIVE_RESTART, on)
            }
            None => return Err(GlError::bad_enum("array", capability)),
        }
        Ok(())
    }

    #[doc(alias = "glEnableClientState")]
    pub fn enable_client_state(&mut self, capability: u32) -> GlResult {
        self.set_client_state(capability, true)
    }

    #[doc(alias = "glDisableClientState")]
    pub fn disable_client_state(&mut self, capability: u32) -> GlResult {
        self.set_client_state(capability, false)
    }

    #[doc(alias = "glClientActiveTexture")]
    pub fn client_active_texture(&mut self, texture: u32) -> GlResult {
        let unit = Some(texture.wrapping_sub(GL_TEXTURE0) as usize).filter(|&unit| unit < limits::TEXTURE_COORDS);
        self.legacy.client.active_texture = unit.ok_or_else(|| GlError::bad_enum("texture", texture))?;
        Ok(())
    }

    /// `glGetPointerv`'s answer, if `pname` names an array.
    pub(in crate::gl::legacy) fn array_pointer(&self, pname: u32) -> Option<Address> {
        self.known_arrays().find(|row| row.2 == pname).map(|row| self.legacy_attribute(row.0).pointer())
    }

    /// Locking is a promise that the arrays stay as they are. Draws copy what they need either way.
    #[doc(alias = "glLockArraysEXT")]
    pub fn lock_arrays(&mut self, first: i32, count: i32) -> GlResult {
        require!(count > 0, GL_INVALID_VALUE, "count is {count}, and must be positive");
        require!(self.legacy.client.locked.is_none(), GL_INVALID_OPERATION, "the arrays are locked already");
        self.legacy.client.locked = Some([non_negative("first", first)?, count as usize]);
        Ok(())
    }

    #[doc(alias = "glUnlockArraysEXT")]
    pub fn unlock_arrays(&mut self) -> GlResult {
        require!(self.legacy.client.locked.take().is_some(), GL_INVALID_OPERATION, "the arrays are not locked");
        Ok(())
    }
}

macro_rules! rows {
    ($($array:ident: $(size $size:ident,)? $(type $ty:ident,)? $(count $count:ident,)? stride $stride:ident, $buffer:ident;)*) => {
        &[
            $($(Row::new($size, |c| c.legacy_attribute($array).format().size().into()),)?
            $(Row::new($ty, |c| c.legacy_attribute($array).format().ty().into()),)?
            $(Row::new($count, |c| c.legacy_attribute($array).count().into()),)?
            Row::new($stride, |c| c.legacy_attribute($array).stride().into()),
            Row::new($buffer, |c| c.legacy_buffer($array)),)*
            Row::new(GL_CLIENT_ACTIVE_TEXTURE, |c| (GL_TEXTURE0 + c.legacy.client.active_texture as u32).into()),
            Row::new(GL_ARRAY_ELEMENT_LOCK_FIRST_EXT, |c| c.legacy.client.locked.unwrap_or_default()[0].into()),
            Row::new(GL_ARRAY_ELEMENT_LOCK_COUNT_EXT, |c| c.legacy.client.locked.unwrap_or_default()[1].into()),
        ]
    };
}

pub const QUERIES: &[Row] = rows! {
    VERTEX_ARRAY: size GL_VERTEX_ARRAY_SIZE, type GL_VERTEX_ARRAY_TYPE, count GL_VERTEX_ARRAY_COUNT_EXT,
        stride GL_VERTEX_ARRAY_STRIDE, GL_VERTEX_ARRAY_BUFFER_BINDING;
    NORMAL: type GL_NORMAL_ARRAY_TYPE, count GL_NORMAL_ARRAY_COUNT_EXT,
        stride GL_NORMAL_ARRAY_STRIDE, GL_NORMAL_ARRAY_BUFFER_BINDING;
    COLOR: size GL_COLOR_ARRAY_SIZE, type GL_COLOR_ARRAY_TYPE, count GL_COLOR_ARRAY_COUNT_EXT,
        stride GL_COLOR_ARRAY_STRIDE, GL_COLOR_ARRAY_BUFFER_BINDING;
    SECONDARY: size GL_SECONDARY_COLOR_ARRAY_SIZE, type GL_SECONDARY_COLOR_ARRAY_TYPE,
        stride GL_SECONDARY_COLOR_ARRAY_STRIDE, GL_SECONDARY_COLOR_ARRAY_BUFFER_BINDING;
    FOG: type GL_FOG_COORD_ARRAY_TYPE, stride GL_FOG_COORD_ARRAY_STRIDE, GL_FOG_COORD_ARRAY_BUFFER_BINDING;
    EDGE_FLAG: count GL_EDGE_FLAG_ARRAY_COUNT_EXT, stride GL_EDGE_FLAG_ARRAY_STRIDE, GL_EDGE_FLAG_ARRAY_BUFFER_BINDING;
    TEX_COORD: size GL_TEXTURE_COORD_ARRAY_SIZE, type GL_TEXTURE_COORD_ARRAY_TYPE, count GL_TEXTURE_COORD_ARRAY_COUNT_EXT,
        stride GL_TEXTURE_COORD_ARRAY_STRIDE, GL_TEXTURE_COORD_ARRAY_BUFFER_BINDING;
    INDEX_ARRAY: type GL_INDEX_ARRAY_TYPE, count GL_INDEX_ARRAY_COUNT_EXT,
        stride GL_INDEX_ARRAY_STRIDE, GL_INDEX_ARRAY_BUFFER_BINDING;
};
