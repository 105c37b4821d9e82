//! Image units.

use super::group::Changes;
use crate::gl::api::Api;
use crate::gl::api::features::Feature;
use crate::gl::api::format::InternalFormat;
use crate::gl::api::format::table::FORMATS;
use crate::gl::base::prelude::*;
use crate::gl::objects::buffer::Access;
use crate::gl::objects::cell::{Object, is_same};
use crate::gl::objects::texture::Texture;
use crate::gl::objects::texture::image::ImageChoice;
use crate::gl::objects::texture::target::Target;

#[derive(Clone)]
pub struct ImageUnit {
    pub texture: Option<Object<Texture>>,
    pub choice: ImageChoice,
    /// It is only reported, since GL leaves any other access undefined.
    pub access: Access,
}

impl ImageUnit {
    pub fn unbound(api: &Api) -> ImageUnit {
        let name = if api.has(Feature::Es) { GL_R32UI } else { GL_R8 };
        let format = FORMATS.iter().find(|format| format.name == name).expect("the table has it");
        let choice = ImageChoice { level: 0, is_layered: false, layer: 0, format };
        ImageUnit { texture: None, choice, access: Access::Read }
    }

    /// Every layer of the first level, in its own format.
    pub fn whole(texture: Object<Texture>) -> GlResult<ImageUnit> {
        let first = texture.borrow().description(0, 0).filter(|it| !it.is_empty() || it.target == Target::Buffer);
        let suiting =
            |own: &InternalFormat| FORMATS.iter().find(|it| it.suits_image_units() && it.stored == own.stored);
        let format = first.filter(|first| first.format.can_be_image()).and_then(|first| suiting(first.format));
        let format = format
            .ok_or_else(|| error!(GL_INVALID_OPERATION, "level 0 is empty, or its format does not suit images"))?;
        let choice = ImageChoice { level: 0, is_layered: true, layer: 0, format };
        Ok(ImageUnit { texture: Some(texture), choice, access: Access::ReadWrite })
    }
}

pub struct ImageUnits {
    /// As far as any was bound to.
    units: Vec<ImageUnit>,
    unbound: ImageUnit,
    changes: Changes,
}

tracks_changes!(ImageUnits);

impl ImageUnits {
    pub fn new(api: &Api) -> ImageUnits {
        ImageUnits { units: Vec::new(), unbound: ImageUnit::unbound(api), changes: Changes::NONE }
    }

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
