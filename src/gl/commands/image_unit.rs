//! Binding textures for shaders to load from and store to (GL 4.6 §8.26).

use crate::gl::api::features::Feature;
use crate::gl::api::format::InternalFormat;
use crate::gl::base::prelude::*;
use crate::gl::context::Context;
use crate::gl::context::query::Row;
use crate::gl::objects::texture::image::ImageChoice;
use crate::gl::state::images::ImageUnit;

impl Context {
    /// `how` is the access and the format.
    #[doc(alias = "glBindImageTexture")]
    pub fn bind_image_texture(
        &mut self,
        unit: u32,
        name: u32,
        level: i32,
        is_layered: bool,
        layer: i32,
        how: In<u32>,
    ) -> GlResult {
        let (unit, [access, format]) = (below("unit", unit, limits::IMAGE_UNITS)?, how.array()?);
        let (level, layer) = (non_negative("level", level)?, non_negative("layer", layer)? as u32);
        let access =
            self.api.parse("access", access).map_err(|_| error!(GL_INVALID_VALUE, "access is {}", Named(access)))?;
        let format = InternalFormat::find(self.api, format)
            .filter(|format| format.suits_image_units())
            .ok_or_else(|| error!(GL_INVALID_VALUE, "format is {}, which images cannot have", Named(format)))?;
        let (texture, choice) = (self.shared.textures.get(name), ImageChoice { level, is_layered, layer, format });
        require!(name == 0 || texture.is_some(), GL_INVALID_VALUE, "{name} is not the name of a texture");
        let is_fixed = texture.as_ref().is_none_or(|texture| texture.borrow().has_fixed_storage());
        require!(is_fixed || self.api.has(Feature::Desktop), GL_INVALID_OPERATION, "texture {name} is not immutable");
        self.state.images.bind(unit, ImageUnit { texture, choice, access });
        Ok(())
    }
}

const fn row(name: u32, get: fn(&Context, usize) -> Values) -> Row {
    Row::indexed(name, limits::IMAGE_UNITS, get).index_required().needs(Feature::ShaderImages)
}

pub const QUERIES: &[Row] = &[
    row(GL_IMAGE_BINDING_NAME, |c, i| {
        c.state.images.unit(i).texture.as_ref().map_or(0, |it| it.borrow().name()).into()
    }),
    row(GL_IMAGE_BINDING_LEVEL, |c, i| c.state.images.unit(i).choice.level.into()),
    row(GL_IMAGE_BINDING_LAYERED, |c, i| c.state.images.unit(i).choice.is_layered.into()),
    row(GL_IMAGE_BINDING_LAYER, |c, i| c.state.images.unit(i).choice.layer.into()),
    row(GL_IMAGE_BINDING_ACCESS, |c, i| c.state.images.unit(i).access.into()),
    row(GL_IMAGE_BINDING_FORMAT, |c, i| c.state.images.unit(i).choice.format.name.into()),
    Row::new(GL_MAX_IMAGE_UNITS, |_| limits::IMAGE_UNITS.into()).needs(Feature::ShaderImages),
    Row::new(GL_MAX_IMAGE_SAMPLES, |_| limits::SAMPLES.into()).needs(Feature::Desktop),
];
