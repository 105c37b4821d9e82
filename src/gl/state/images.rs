//! Image units.

use super::group::Changes;
use crate::gl::api::format::table::FORMATS;
use crate::gl::base::prelude::*;
use crate::gl::objects::buffer::Access;
use crate::gl::objects::cell::{Object, is_same};
use crate::gl::objects::texture::Texture;
use crate::gl::objects::texture::image::ImageChoice;

#[derive(Clone)]
pub struct ImageUnit {
    pub texture: Option<Object<Texture>>,
    pub choice: ImageChoice,
    /// It is only reported, since GL leaves any other access undefined.
    pub access: Access,
}

impl Default for ImageUnit {
    fn default() -> ImageUnit {
        let format = FORMATS.iter().find(|format| format.name == GL_R8).expect("the table has it");
        let choice = ImageChoice { level: 0, is_layered: false, layer: 0, format };
        ImageUnit { texture: None, choice, access: Access::Read }
    }
}

#[derive(Default)]
pub struct ImageUnits {
    /// As far as any was bound to.
    units: Vec<ImageUnit>,
    unbound: ImageUnit,
    changes: Changes,
}

tracks_changes!(ImageUnits);

impl ImageUnits {
    pub fn unit(&self, index: usize) -> &ImageUnit {
        self.units.get(index).unwrap_or(&self.unbound)
    }

    pub fn bind(&mut self, index: usize, unit: ImageUnit) {
        self.units.resize(self.units.len().max(index + 1), self.unbound.clone());
        let old = &mut self.units[index];
        self.changes.mark_if(Changes::TEXTURES, !is_same(&old.texture, &unit.texture) || old.choice != unit.choice);
        *old = unit;
    }

    /// A deleted texture leaves its units as if zero had been bound to them.
    pub fn release(&mut self, texture: &Object<Texture>) {
        let deleted = Some(texture.clone());
        for unit in self.units.iter_mut().filter(|unit| is_same(&unit.texture, &deleted)) {
            *unit = self.unbound.clone();
            self.changes |= Changes::TEXTURES;
        }
    }
}
