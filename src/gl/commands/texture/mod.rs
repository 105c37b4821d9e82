//! The names of textures, and the units that they are bound to (GL 4.6 chapter 8).

pub mod clear;
pub mod compressed;
pub mod copy;
mod external;
pub mod get;
pub mod image;
pub mod named;
mod paletted;
pub mod parameter;
pub mod storage;
pub mod surface;

use tilegl_raster::sample::{MAX_ANISOTROPY, MAX_LOD_BIAS};

use crate::gl::api::features::Feature;
use crate::gl::base::prelude::*;
use crate::gl::context::Context;
use crate::gl::context::query::Row;
use crate::gl::objects::framebuffer::attached::{Attached, Part};
use crate::gl::objects::texture::Texture;
use crate::gl::objects::texture::storage::{BUFFER_ALIGNMENT, MAX_BUFFER_TEXELS};
use crate::gl::objects::texture::target::{MAX_3D_SIZE, MAX_LAYERS, Target};

impl Context {
    #[doc(alias = "glGenTextures{,EXT}")]
    pub fn gen_textures(&mut self, count: i32, names: Out<u32>) -> GlResult {
        self.shared.textures.generate(count, names)
    }

    #[doc(alias = "glIsTexture{,EXT}")]
    pub fn is_texture(&mut self, name: u32) -> bool {
        self.shared.textures.get(name).is_some()
    }

    #[doc(alias = "glDeleteTextures{,EXT}")]
    pub fn delete_textures(&mut self, count: i32, names: In<u32>) -> GlResult {
        for &name in names.get(non_negative("n", count)?)?.iter() {
            if let Some(texture) = self.shared.textures.remove(name) {
                self.state.textures.release(&texture);
                self.state.images.release(&texture);
                self.state.framebuffers.detach(&Attached::Texture(texture, Part::default()));
            }
        }
        Ok(())
    }

    /// Invalidation is only a hint, so these two check their arguments and keep the texels.
    #[doc(alias = "glInvalidateTexImage")]
    pub fn invalidate_tex_image(&mut self, name: u32, level: i32) -> GlResult {
        self.invalidate_tex_sub_image(name, level, &[0; 6])
    }

    #[doc(alias = "glActiveTexture")]
    pub fn set_active_texture(&mut self, unit: u32) -> GlResult {
        let index = unit.wrapping_sub(GL_TEXTURE0) as usize;
        require!(index < limits::TEXTURE_UNITS, GL_INVALID_ENUM, "{unit:#x} is not a texture unit");
        self.state.textures.set_active(index);
        Ok(())
    }

    fn texture_binding<const TARGET: usize>(&self, unit: usize) -> Values {
        self.state.textures.texture(unit, Target::all()[TARGET]).borrow().name().into()
    }

    fn sampler_binding(&self, unit: usize) -> Values {
        self.state.textures.sampler(unit).map_or(0, |bound| bound.borrow().name()).into()
    }

    #[doc(alias = "glBindTexture")]
    pub fn bind_texture(&mut self, target: u32, name: u32) -> GlResult {
        let (target, names) = (Target::from_gl(self.api, target)?, &self.shared.textures);
        names.require_bindable(self.api, name, "texture")?;
        let texture = (name != 0).then(|| names.get_or_create(name, || Texture::new(self.api, name, target)));
        let first = texture.as_ref().map_or(target, |texture| texture.borrow().target());
        require!(first == target, GL_INVALID_OPERATION, "texture {name} is a {}", Named(first.name()));
        self.state.textures.bind(self.state.textures.active(), target, texture);
        Ok(())
    }

    #[doc(alias = "glInvalidateTexSubImage")]
    pub fn invalidate_tex_sub_image(&mut self, name: u32, level: i32, region: &[i32]) -> GlResult {
        let texture =
            self.shared.textures.get(name).ok_or_else(|| error!(GL_INVALID_VALUE, "{name} is not a texture"))?;
        texture.borrow().invalidate(level, region)
    }

    #[doc(alias = "glGenerateMipmap{,OES}")]
    pub fn generate_mipmap(&mut self, name: u32) -> GlResult {
        let target = Target::from_gl(self.api, name)?;
        require!(target.has_mipmaps(), GL_INVALID_ENUM, "a {} has no mipmaps", Named(name));
        self.state.bound_texture(target).borrow_mut().generate_mipmap(self.api, &mut self.renderer)
    }
}

/// With no index it is that of the active unit.
const fn binding<const TARGET: usize>(name: u32) -> Row {
    Row::indexed(name, limits::TEXTURE_UNITS, Context::texture_binding::<TARGET>)
        .without_index(|c| c.texture_binding::<TARGET>(c.state.textures.active()))
        .needs(Target::feature(TARGET))
}

pub const QUERIES: &[Row] = &[
    Row::new(GL_ACTIVE_TEXTURE, |c| (GL_TEXTURE0 + c.state.textures.active() as u32).into()),
    binding::<{ Target::One as usize }>(GL_TEXTURE_BINDING_1D),
    binding::<{ Target::Two as usize }>(GL_TEXTURE_BINDING_2D),
    binding::<{ Target::Three as usize }>(GL_TEXTURE_BINDING_3D),
    binding::<{ Target::Cube as usize }>(GL_TEXTURE_BINDING_CUBE_MAP),
    binding::<{ Target::Rectangle as usize }>(GL_TEXTURE_BINDING_RECTANGLE),
    binding::<{ Target::OneArray as usize }>(GL_TEXTURE_BINDING_1D_ARRAY),
    binding::<{ Target::TwoArray as usize }>(GL_TEXTURE_BINDING_2D_ARRAY),
    binding::<{ Target::CubeArray as usize }>(GL_TEXTURE_BINDING_CUBE_MAP_ARRAY),
    binding::<{ Target::Buffer as usize }>(GL_TEXTURE_BINDING_BUFFER),
    binding::<{ Target::Multisample as usize }>(GL_TEXTURE_BINDING_2D_MULTISAMPLE),
    binding::<{ Target::MultisampleArray as usize }>(GL_TEXTURE_BINDING_2D_MULTISAMPLE_ARRAY),
    binding::<{ Target::External as usize }>(GL_TEXTURE_BINDING_EXTERNAL_OES),
    Row::indexed(GL_SAMPLER_BINDING, limits::TEXTURE_UNITS, Context::sampler_binding)
        .needs(Feature::Shaders)
        .without_index(|c| c.sampler_binding(c.state.textures.active())),
    Row::new(GL_TEXTURE_BUFFER_DATA_STORE_BINDING, |c| {
        c.state.bound_texture(Target::Buffer).borrow().buffer_name().into()
    })
    .needs(Feature::Shaders),
    Row::new(GL_TEXTURE_BUFFER_FORMAT_ARB, |c| {
        c.state.bound_texture(Target::Buffer).borrow().buffer_format_name(c.api).into()
    })
    .needs(Feature::Desktop),
    Row::new(GL_MAX_TEXTURE_SIZE, |_| limits::MAX_SIZE.into()),
    Row::new(GL_MAX_CUBE_MAP_TEXTURE_SIZE, |_| limits::MAX_SIZE.into()),
    Row::new(GL_MAX_RECTANGLE_TEXTURE_SIZE, |_| limits::MAX_SIZE.into()).needs(Feature::Desktop),
    Row::new(GL_MAX_3D_TEXTURE_SIZE, |_| MAX_3D_SIZE.into()).needs(Feature::Shaders),
    Row::new(GL_MAX_ARRAY_TEXTURE_LAYERS, |_| MAX_LAYERS.into()).needs(Feature::Shaders),
    Row::new(GL_MAX_TEXTURE_BUFFER_SIZE, |_| MAX_BUFFER_TEXELS.into()).needs(Feature::Shaders),
    Row::new(GL_TEXTURE_BUFFER_OFFSET_ALIGNMENT, |_| BUFFER_ALIGNMENT.into()).needs(Feature::Shaders),
    Row::new(GL_MAX_TEXTURE_LOD_BIAS, |_| MAX_LOD_BIAS.into()),
    Row::new(GL_MAX_TEXTURE_MAX_ANISOTROPY, |_| MAX_ANISOTROPY.into()),
    Row::new(GL_MAX_COLOR_TEXTURE_SAMPLES, |_| limits::SAMPLES.into()).needs(Feature::Shaders),
    Row::new(GL_MAX_DEPTH_TEXTURE_SAMPLES, |_| limits::SAMPLES.into()).needs(Feature::Shaders),
    Row::new(GL_MAX_INTEGER_SAMPLES, |_| limits::SAMPLES.into()).needs(Feature::Shaders),
];
