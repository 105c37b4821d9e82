//! The commands that take a texture's name (ARB_direct_state_access and ARB_get_texture_sub_image).
//!
//! To them a cube map is a 3D image, with a layer for each face.

use super::storage::{check_samples, takes_storage};
use crate::gl::base::prelude::*;
use crate::gl::context::Context;
use crate::gl::objects::cell::Object;
use crate::gl::objects::sampler::{Border, SamplerState};
use crate::gl::objects::texture::Texture;
use crate::gl::objects::texture::description::Place;
use crate::gl::objects::texture::target::{ImageTarget, Target};

fn has_texels(target: Target) -> bool {
    !target.is_multisample() && target != Target::Buffer
}

impl Context {
    /// A texture and its target, if that `suits` the command.
    pub(super) fn named_texture(
        &self,
        name: u32,
        suits: impl Fn(Target) -> bool,
    ) -> GlResult<(Object<Texture>, Target)> {
        let texture = self.shared.textures.existing(name, "texture")?;
        let target = texture.borrow().target();
        require!(suits(target), GL_INVALID_OPERATION, "this command cannot take a {}", Named(target.name()));
        Ok((texture, target))
    }

    /// For a command that moves texels, in so many dimensions if that is given.
    fn named_image(&self, name: u32, level: i32, dimensions: Option<usize>) -> GlResult<(Object<Texture>, Place)> {
        let own = |target: Target| if target == Target::Cube { 3 } else { target.dimensions() };
        let (texture, target) =
            self.named_texture(name, |it| has_texels(it) && dimensions.is_none_or(|count| count == own(it)))?;
        Ok((texture, Place::whole(target, level)?))
    }

    #[doc(alias = "glCreateTextures")]
    pub fn create_textures(&mut self, target: u32, count: i32, names: Out<u32>) -> GlResult {
        let target = Target::from_gl(self.api, target)?;
        self.shared.textures.create(count, names, |name| Ok(Texture::new(self.api, name, target)))
    }

    #[doc(alias = "glBindTextureUnit")]
    pub fn bind_texture_unit(&mut self, unit: u32, name: u32) -> GlResult {
        let unit = below("unit", unit, limits::TEXTURE_UNITS)?;
        let texture = (name != 0).then(|| self.shared.textures.existing(name, "texture")).transpose()?;
        self.state.textures.bind_whole(unit, texture);
        Ok(())
    }

    #[doc(alias = "glTextureStorage{1,2,3}D")]
    pub fn texture_storage(&mut self, name: u32, levels: i32, internal: u32, sides: &[i32]) -> GlResult {
        let (texture, target) = self.named_texture(name, |target| takes_storage(target, sides, false))?;
        texture.borrow_mut().set_storage(self.describe_storage(target, levels, internal, sides)?, levels as usize)
    }

    #[doc(alias = "glTextureStorage{2,3}DMultisample")]
    pub fn texture_storage_multisample(
        &mut self,
        name: u32,
        samples: i32,
        internal: u32,
        sides: &[i32],
        fixed: bool,
    ) -> GlResult {
        let (texture, target) = self.named_texture(name, |target| takes_storage(target, sides, true))?;
        let description = self.describe_sample_storage(target, samples, internal, sides, fixed)?;
        check_samples(&description).and_then(|()| texture.borrow_mut().set_storage(description, 1))
    }

    #[doc(alias = "glTextureBuffer")]
    pub fn texture_buffer(&mut self, name: u32, internal: u32, buffer: u32) -> GlResult {
        self.set_texel_buffer(&self.named_texture(name, |it| it == Target::Buffer)?.0, internal, buffer, None)
    }

    #[doc(alias = "glTextureBufferRange")]
    pub fn texture_buffer_range(&mut self, name: u32, internal: u32, buffer: u32, span: In<isize>) -> GlResult {
        self.set_texel_buffer(
            &self.named_texture(name, |it| it == Target::Buffer)?.0,
            internal,
            buffer,
            Some(span.array()?),
        )
    }

    #[doc(alias = "glTextureSubImage{1,2,3}D")]
    pub fn texture_sub_image(
        &mut self,
        name: u32,
        level: i32,
        region: &[i32],
        format: u32,
        ty: u32,
        data: In<u8>,
    ) -> GlResult {
        let (texture, place) = self.named_image(name, level, Some(region.len() / 2))?;
        self.write_pixels(&texture, place, region, [format, ty], data)
    }

    #[doc(alias = "glCompressedTextureSubImage{1,2,3}D")]
    pub fn compressed_texture_sub_image(
        &mut self,
        name: u32,
        level: i32,
        region: &[i32],
        format: u32,
        len: i32,
        data: In<u8>,
    ) -> GlResult {
        let (texture, place) = self.named_image(name, level, Some(region.len() / 2))?;
        self.write_blocks(&texture, place, region, format, len, data)
    }

    #[doc(alias = "glCopyTextureSubImage{1,2,3}D")]
    pub fn copy_texture_sub_image(&mut self, shape: Shape, name: u32, level: i32, region: &[i32]) -> GlResult {
        let (texture, mut place) = self.named_image(name, level, Some(shape.size))?;
        let (mut offsets, area) = region.split_at(shape.size);
        // It needs only the one face.
        if std::mem::take(&mut place.has_all_faces) {
            (place.image.face, offsets) = (below("zoffset", offsets[2] as u32, 6)?, &offsets[..2]);
        }
        self.copy_into(&texture, place, (offsets, area))
    }

    #[doc(alias = "glGenerateTextureMipmap")]
    pub fn generate_texture_mipmap(&mut self, name: u32) -> GlResult {
        self.named_texture(name, Target::has_mipmaps)?.0.borrow_mut().generate_mipmap(self.api, &mut self.renderer)
    }

    fn set_named_parameter<T: Number>(&self, name: u32, pname: u32, values: In<T>, border: Border) -> GlResult {
        let is_for_samplers = SamplerState::default().values(pname).is_ok();
        let suits = |target: Target| target != Target::Buffer && !(target.is_multisample() && is_for_samplers);
        self.named_texture(name, suits)?.0.borrow_mut().set_parameter(self.api, pname, values, border)
    }

    #[doc(alias = "glTextureParameter{i,f}{,v}")]
    pub fn texture_parameter<T: Number>(&mut self, name: u32, pname: u32, values: In<T>) -> GlResult {
        self.set_named_parameter(name, pname, values, Border::Normalized)
    }

    #[doc(alias = "glTextureParameterI{i,ui}v")]
    pub fn texture_parameter_integer<T: Number>(&mut self, name: u32, pname: u32, values: In<T>) -> GlResult {
        self.set_named_parameter(name, pname, values, Border::Integer)
    }

    fn write_named_parameter<T: Number>(&self, name: u32, pname: u32, border: Border, out: Out<T>) -> GlResult {
        let (texture, _) = self.named_texture(name, |target| target != Target::Buffer)?;
        self.write_tex_parameter(&texture.borrow(), pname, border, out)
    }

    #[doc(alias = "glGetTextureParameter{i,f}v")]
    pub fn get_texture_parameter<T: Number>(&mut self, name: u32, pname: u32, out: Out<T>) -> GlResult {
        self.write_named_parameter(name, pname, Border::Normalized, out)
    }

    #[doc(alias = "glGetTextureParameterI{i,ui}v")]
    pub fn get_texture_parameter_integer<T: Number>(&mut self, name: u32, pname: u32, out: Out<T>) -> GlResult {
        self.write_named_parameter(name, pname, Border::Integer, out)
    }

    #[doc(alias = "glGetTextureLevelParameter{i,f}v")]
    pub fn get_texture_level_parameter<T: Number>(
        &mut self,
        name: u32,
        level: i32,
        pname: u32,
        out: Out<T>,
    ) -> GlResult {
        let (texture, target) = self.named_texture(name, |_| true)?;
        let image = ImageTarget { target, face: 0, is_proxy: false };
        self.level_parameter(&texture, image, level, pname).map(|values| values.write(out))
    }

    #[doc(alias = "glGetTextureImage")]
    pub fn get_texture_image(
        &mut self,
        name: u32,
        level: i32,
        format: u32,
        ty: u32,
        capacity: i32,
        data: Out<u8>,
    ) -> GlResult {
        let (texture, place) = self.named_image(name, level, None)?;
        self.read_texels((&texture, place), None, [format, ty], Some(capacity), data)
    }

    #[doc(alias = "glGetCompressedTextureImage")]
    pub fn get_compressed_texture_image(&mut self, name: u32, level: i32, capacity: i32, data: Out<u8>) -> GlResult {
        let (texture, place) = self.named_image(name, level, None)?;
        self.read_blocks((&texture, place), None, capacity, data)
    }

    #[doc(alias = "glGetTextureSubImage")]
    #[expect(clippy::too_many_arguments, reason = "the command has them")]
    pub fn get_texture_sub_image(
        &mut self,
        name: u32,
        level: i32,
        area: &[i32],
        format: u32,
        ty: u32,
        capacity: i32,
        data: Out<u8>,
    ) -> GlResult {
        let (texture, place) = self.named_image(name, level, None)?;
        self.read_texels((&texture, place), Some(area), [format, ty], Some(capacity), data)
    }

    #[doc(alias = "glGetCompressedTextureSubImage")]
    pub fn get_compressed_texture_sub_image(
        &mut self,
        name: u32,
        level: i32,
        area: &[i32],
        capacity: i32,
        data: Out<u8>,
    ) -> GlResult {
        let (texture, place) = self.named_image(name, level, None)?;
        self.read_blocks((&texture, place), Some(area), capacity, data)
    }
}
