//! The sizes and types that arrays can have (GL 4.6 table 10.3).

use std::ops::RangeInclusive;

use tilegl_interface::attribute;
use tilegl_raster::state::{Component, Conversion, VertexFormat};

use super::INDEX_ARRAY;
use crate::gl::api::Api;
use crate::gl::api::features::Feature;
use crate::gl::base::prelude::*;
use crate::gl::base::table::name_in;

const TYPES: [(u32, Component); 16] = [
    (GL_BYTE, Component::I8),
    (GL_UNSIGNED_BYTE, Component::U8),
    (GL_SHORT, Component::I16),
    (GL_UNSIGNED_SHORT, Component::U16),
    (GL_INT, Component::I32),
    (GL_UNSIGNED_INT, Component::U32),
    (GL_HALF_FLOAT, Component::F16),
    (GL_HALF_FLOAT_OES, Component::F16),
    (GL_FLOAT, Component::F32),
    (GL_DOUBLE, Component::F64),
    (GL_INT64_ARB, Component::F64),
    (GL_UNSIGNED_INT64_ARB, Component::F64),
    (GL_FIXED, Component::Fixed),
    (GL_INT_2_10_10_10_REV, Component::I10),
    (GL_UNSIGNED_INT_2_10_10_10_REV, Component::U10),
    (GL_UNSIGNED_INT_10F_11F_11F_REV, Component::F11),
];

getters!(ArrayFormat { layout: VertexFormat, ty: u32 });

/// What one command accepts.
pub struct Allowed {
    pub sizes: RangeInclusive<i32>,
    pub bgra: bool,
    pub accepts: fn(Component) -> bool,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct ArrayFormat {
    layout: VertexFormat,
    /// As the program named it.
    ty: u32,
}

fn has_type(api: &Api, ty: u32, conversion: Conversion) -> bool {
    match ty {
        // These pass for doubles, whose bits reach the shader as they are.
        GL_INT64_ARB | GL_UNSIGNED_INT64_ARB => conversion == Conversion::Double,
        GL_DOUBLE | GL_UNSIGNED_INT_10F_11F_11F_REV => api.has(Feature::Desktop),
        GL_HALF_FLOAT_OES => api.has(Feature::Es2),
        _ => true,
    }
}

impl ArrayFormat {
    pub fn initial(array: usize) -> ArrayFormat {
        let layout = match array as u32 {
            attribute::NORMAL | attribute::SECONDARY_COLOR => VertexFormat::floats(3),
            attribute::EDGE_FLAG => VertexFormat { component: Component::U8, ..VertexFormat::floats(1) },
            _ if array == INDEX_ARRAY || array == attribute::FOG_COORD as usize => VertexFormat::floats(1),
            _ => VertexFormat::floats(4),
        };
        ArrayFormat { layout, ty: name_in(&TYPES, layout.component) }
    }

    pub fn new(api: &Api, allowed: &Allowed, size: i32, ty: u32, conversion: Conversion) -> GlResult<ArrayFormat> {
        let row = TYPES.iter().find(|row| row.0 == ty && (allowed.accepts)(row.1) && has_type(api, ty, conversion));
        let &(_, component) = row.ok_or_else(|| GlError::bad_enum("type", ty))?;
        let (bgra, packed) = (
            allowed.bgra && api.has(Feature::Desktop) && size == GL_BGRA as i32,
            matches!(component, Component::I10 | Component::U10),
        );
        require!(
            bgra || allowed.sizes.contains(&size),
            GL_INVALID_VALUE,
            "size is {size}, and must be in {:?}",
            allowed.sizes
        );
        if bgra {
            require!(
                packed || component == Component::U8,
                GL_INVALID_OPERATION,
                "GL_BGRA needs unsigned bytes or a packed type"
            );
            require!(conversion == Conversion::Normalized, GL_INVALID_OPERATION, "GL_BGRA must be normalized");
        }
        require!(component != Component::F11 || size == 3, GL_INVALID_OPERATION, "packed floats need a size of 3");
        // Normals have no size to give.
        let is_whole = bgra || size == 4 || allowed.sizes == (3..=3);
        require!(!packed || is_whole, GL_INVALID_OPERATION, "a packed type needs a size of 4 or GL_BGRA");
        Ok(ArrayFormat {
            layout: VertexFormat { component, size: if bgra { 4 } else { size as u8 }, conversion, bgra },
            ty,
        })
    }

    pub fn size(self) -> u32 {
        if self.layout.bgra { GL_BGRA } else { self.layout.size.into() }
    }
}
