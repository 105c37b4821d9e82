//! Commands that take or give compressed blocks (GL 4.6 §8.7).

use crate::gl::api::format::{InternalFormat, LISTED_COMPRESSED};
use crate::gl::base::prelude::*;
use crate::gl::base::table::checked_size;
use crate::gl::context::Context;
use crate::gl::context::query::Row;
use crate::gl::objects::cell::Object;
use crate::gl::objects::texture::Texture;
use crate::gl::objects::texture::description::{Description, Place};
use crate::gl::objects::texture::texels::Texels;

fn require_len(given: i32, needed: usize) -> GlResult {
    require!(usize::try_from(given) == Ok(needed), GL_INVALID_VALUE, "imageSize is {given}, and must be {needed}");
    Ok(())
}

impl Context {
    fn write_blocks(
        &mut self,
        texture: &Object<Texture>,
        place: Place,
        region: &[i32],
        format: u32,
        len: i32,
        data: In<u8>,
    ) -> GlResult {
        let (offsets, sides) = region.split_at(region.len() / 2);
        let (format, size, description) =
            (self.compressed_format(format)?, checked_size(sides)?, texture.borrow().existing(place)?);
        require!(
            description.format == format,
            GL_INVALID_OPERATION,
            "the image's format is {}",
            Named(description.format.name)
        );
        require_len(len, description.compressed_len(size))?;
        let region = description.region(offsets, size)?;
        let texels = self.unpack_source(data, len as usize, 1)?.map_or(Texels::Undefined, Texels::Blocks);
        texture.borrow_mut().update(&mut self.renderer, place, region, texels)
    }

    fn compressed_format(&self, name: u32) -> GlResult<&'static InternalFormat> {
        let format = InternalFormat::find(self.api, name).filter(|format| format.compression.is_some());
        format.ok_or_else(|| GlError::bad_enum("the compressed format", name))
    }

    #[doc(alias = "glCompressedTexImage{1,2,3}D")]
    #[expect(clippy::too_many_arguments, reason = "the command has them")]
    pub fn compressed_tex_image(
        &mut self,
        target: u32,
        level: i32,
        format: u32,
        sides: &[i32],
        border: i32,
        len: i32,
        data: In<u8>,
    ) -> GlResult {
        let place = Place::new(target, level, Some(sides.len()), true)?;
        let description =
            Description::parse(self.api, place.image.target, self.compressed_format(format)?, sides, border)?;
        if !self.admits_image(place, description)? {
            return Ok(());
        }
        require_len(len, description.compressed_len(description.size))?;
        let texels = self.unpack_source(data, len as usize, 1)?.map_or(Texels::Undefined, Texels::Blocks);
        self.state.bound_texture(description.target).borrow_mut().define(&mut self.renderer, place, description, texels)
    }

    #[doc(alias = "glCompressedTexSubImage{1,2,3}D")]
    pub fn compressed_tex_sub_image(
        &mut self,
        target: u32,
        level: i32,
        region: &[i32],
        format: u32,
        len: i32,
        data: In<u8>,
    ) -> GlResult {
        let place = Place::new(target, level, Some(region.len() / 2), false)?;
        self.write_blocks(&self.state.bound_texture(place.image.target), place, region, format, len, data)
    }

    #[doc(alias = "glGetCompressedTexImage")]
    pub fn get_compressed_tex_image(&mut self, target: u32, level: i32, data: Out<u8>) -> GlResult {
        self.get_sized_compressed_tex_image(target, level, i32::MAX, data)
    }

    #[doc(alias = "glGetnCompressedTexImage{,ARB}")]
    pub fn get_sized_compressed_tex_image(
        &mut self,
        target: u32,
        level: i32,
        capacity: i32,
        data: Out<u8>,
    ) -> GlResult {
        let place = Place::new(target, level, None, false)?;
        let texture = self.state.bound_texture(place.image.target);
        let texture = texture.borrow();
        let level = texture.compressed_level(place)?;
        let len = level.description().compressed_len(level.description().size);
        self.pack_bytes(data, [len, 1], capacity, |renderer, bytes| {
            level.with_blocks(renderer, |blocks| bytes.copy_from_slice(blocks));
        })
    }
}

pub const QUERIES: &[Row] = &[
    Row::new(GL_NUM_COMPRESSED_TEXTURE_FORMATS, |_| LISTED_COMPRESSED.len().into()),
    Row::new(GL_COMPRESSED_TEXTURE_FORMATS, |_| LISTED_COMPRESSED.into()),
];
