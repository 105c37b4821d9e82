//! Materials (GL 4.6 §12.2.2 and §12.2.3).
//!
//! They can change between vertices, so they are kept as current vertex attributes. A property's index is twice its
//! place among ambient, diffuse, specular, emission and shininess, plus one for the back.

use std::ops::Range;

use tilegl_interface::attribute;

use super::lighting::MAX_EXPONENT;
use super::matrix::Vector;
use super::{bounded, color};
use crate::gl::api::features::Feature;
use crate::gl::base::prelude::*;
use crate::gl::base::table::sides;
use crate::gl::context::Context;
use crate::gl::legacy::Reading;
use crate::gl::objects::vertex_array::LOCATIONS;
use crate::gl::state::current::CurrentValue;
use crate::gl::state::group::Changes;

/// Their attribute locations.
pub const MATERIALS: Range<usize> = attribute::MATERIAL as usize..LOCATIONS;
pub const SHININESS: usize = 4;
const PROPERTIES: [u32; 5] = [GL_AMBIENT, GL_DIFFUSE, GL_SPECULAR, GL_EMISSION, GL_SHININESS];

#[derive(Clone, Copy)]
pub struct ColorMaterial {
    pub(super) face: u32,
    pub(super) mode: u32,
}

/// A bit for the index of each property that the two enums name.
fn properties(face: u32, pname: u32) -> GlResult<u16> {
    let front_bits = match PROPERTIES.iter().position(|&known| known == pname) {
        Some(place) => 1 << (2 * place),
        None if pname == GL_AMBIENT_AND_DIFFUSE => 0b0101,
        None => return Err(GlError::bad_enum("pname", pname)),
    };
    Ok(sides(face)?.map(|side| front_bits << side).sum())
}

fn locations(properties: u16) -> impl Iterator<Item = usize> {
    MATERIALS.filter(move |location| properties >> (location - MATERIALS.start) & 1 != 0)
}

impl Reading<'_> {
    /// A bit for each property that follows the current colour.
    pub fn tracked_materials(&self) -> u16 {
        let ColorMaterial { face, mode } = self.legacy.fixed.lighting.color_material;
        if self.state.enabled.has(GL_COLOR_MATERIAL) { properties(face, mode).unwrap_or(0) } else { 0 }
    }

    pub fn material_value(&self, place: usize, side: usize) -> Vector {
        let index = 2 * place + side;
        let is_tracked = self.tracked_materials() >> index & 1 != 0;
        self.state.current[if is_tracked { attribute::COLOR as usize } else { MATERIALS.start + index }].floats()
    }
}

impl Context {
    /// Properties that follow the colour are not stored as it changes, so this must run before they stop following it.
    pub(in crate::gl::legacy) fn store_tracked_materials(&mut self) {
        for location in locations(self.reading().tracked_materials()) {
            self.state.current[location] = self.state.current[attribute::COLOR as usize];
        }
    }

    #[doc(alias = "glColorMaterial")]
    pub fn color_material(&mut self, face: u32, mode: u32) -> GlResult {
        one_of("mode", mode, &[GL_AMBIENT, GL_DIFFUSE, GL_SPECULAR, GL_EMISSION, GL_AMBIENT_AND_DIFFUSE])?;
        sides(face)?;
        self.store_tracked_materials();
        self.legacy.fixed.reshape().lighting.color_material = ColorMaterial { face, mode };
        Ok(())
    }

    #[doc(alias = "glMaterial{f,i}{,v}")]
    pub fn material<T: Number>(&mut self, face: u32, pname: u32, values: In<T>) -> GlResult {
        if self.api.has(Feature::Es1) {
            one_of("face", face, &[GL_FRONT_AND_BACK])?;
        }
        if self.api.known("pname", pname)? == GL_COLOR_INDEXES {
            self.legacy.fixed.reshape().lighting.color_indexes[sides(face)?].fill(values.array()?.map(T::to_f32));
            return Ok(());
        }
        let properties = properties(face, pname)? & !self.reading().tracked_materials();
        let value = CurrentValue::from_floats(match pname {
            GL_SHININESS => [bounded(pname, values, 0.0..=MAX_EXPONENT)?, 0.0, 0.0, 1.0],
            _ => color(values)?,
        });
        if locations(properties).all(|location| self.state.current[location] == value) {
            return Ok(());
        }
        if self.legacy.immediate.is_inside_begin() {
            self.legacy.immediate.materials_at_begin.get_or_insert_with(|| self.state.current[MATERIALS].into());
        } else {
            self.draw_waiting_vertices();
        }
        self.legacy.fixed.mark(Changes::FIXED_VALUES);
        locations(properties).try_for_each(|location| self.vertices().set_attribute(location, value))
    }

    #[doc(alias = "glGetMaterial{f,i}v")]
    pub fn get_material<T: Number>(&mut self, face: u32, pname: u32, out: Out<T>) -> GlResult {
        let side = usize::from(one_of("face", face, &[GL_FRONT, GL_BACK])? == GL_BACK);
        let values: Values = match PROPERTIES.iter().position(|&known| known == pname) {
            Some(SHININESS) => self.reading().material_value(SHININESS, side)[0].into(),
            Some(place) => Values::normalized(self.reading().material_value(place, side)),
            None if pname == GL_COLOR_INDEXES => self.legacy.fixed.lighting.color_indexes[side].into(),
            None => return Err(GlError::bad_enum("pname", pname)),
        };
        values.write(out);
        Ok(())
    }
}
