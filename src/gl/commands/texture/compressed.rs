//! Commands that take or give compressed blocks (GL 4.6 §8.7).

use super::get::checked_area;
use crate::gl::api::features::Feature;
use crate::gl::api::format::InternalFormat;
use crate::gl::api::format::palette::Palette;
use crate::gl::base::prelude::*;
use crate::gl::base::table::checked_size;
use crate::gl::context::Context;
use crate::gl::context::query::Row;
use crate::gl::objects::cell::Object;
use crate::gl::objects::pixels::unpack::PixelSource;
use crate::gl::objects::texture::Texture;
use crate::gl::objects::texture::description::{Description, Place};
use crate::gl::objects::texture::texels::Texels;

impl Context {
    pub(super) fn write_blocks(
        &mut self,
        texture: &Object<Texture>,
        place: Place,
        region: &[i32],
        format: u32,
        len: i32,
        data: In<u8>,
    ) -> GlResult {
        let is_paletted = Palette::find(self.api, format).is_some();
        require!(!is_paletted, GL_INVALID_OPERATION, "a paletted texture is given whole");
        let is_plain = InternalFormat::find(self.api, format).is_some_and(|known| known.compression.is_none());
        require!(!is_plain || self.api.has(Feature::Desktop), GL_INVALID_OPERATION, "format is not compressed");
        let (offsets, sides) = region.split_at(region.len() / 2);
        let (format, size, description) =
            (self.compressed_format(format)?, checked_size(sides)?, texture.borrow().existing(place)?);
        require!(
            description.format == format,
            GL_INVALID_OPERATION,
            "the image's format is {}",
            Named(description.format.name)
        );
        let blocks = self.unpack_blocks(format.name, sides, len, data)?;
        let region = description.region(offsets, size, GL_INVALID_OPERATION)?;
        let texels = blocks.map_or(Texels::Undefined, Texels::Blocks);
        texture.borrow_mut().update(&mut self.renderer, place, region, texels)
    }

    fn compressed_format(&self, name: u32) -> GlResult<&'static InternalFormat> {
        let format = InternalFormat::find(self.api, name).filter(|format| format.compression.is_some());
        format.ok_or_else(|| GlError::bad_enum("the compressed format", name))
    }

    #[doc(alias = "glCompressedTexImage{1,2,3}D glCompressedTexImage3DOES")]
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
        if let Some(palette) = Palette::find(self.api, format) {
            return self.paletted_tex_image(palette, (target, level), (sides, border), len, data);
        }
        let place = Place::new(self.api, target, level, Some(sides.len()), true)?;
        let description =
            Description::parse(self.api, place.image.target, self.compressed_format(format)?, sides, border)?;
        if !self.admits_image(place, description)? {
            return Ok(());
        }
        let texels = self.unpack_blocks(format, sides, len, data)?.map_or(Texels::Undefined, Texels::Blocks);
        self.state.bound_texture(description.target).borrow_mut().define(&mut self.renderer, place, description, texels)
    }

    #[doc(alias = "glCompressedTexSubImage{1,2,3}D glCompressedTexSubImage3DOES")]
    pub fn compressed_tex_sub_image(
        &mut self,
        target: u32,
        level: i32,
        region: &[i32],
        format: u32,
        len: i32,
        data: In<u8>,
    ) -> GlResult {
        let place = Place::new(self.api, target, level, Some(region.len() / 2), false)?;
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
        let place = Place::new(self.api, target, level, None, false)?;
        self.read_blocks((&self.state.bound_texture(place.image.target), place), None, capacity, data)
    }

    /// `area` is three offsets and three sizes.
    pub(super) fn read_blocks(
        &mut self,
        (texture, place): (&Object<Texture>, Place),
        area: Option<&[i32]>,
        capacity: i32,
        data: Out<u8>,
    ) -> GlResult {
        let level = texture.borrow().image(place)?;
        let description = level.description();
        let compression = description
            .format
            .compression
            .ok_or_else(|| error!(GL_INVALID_OPERATION, "the image is not compressed"))?;
        let size = area.map_or(Ok(description.size), |area| checked_area(description, area))?;
        let region = description.region(area.map_or(&[], |area| &area[..3]), size, GL_INVALID_VALUE)?;
        let layout = self.state.pack.layout_of_blocks(compression, size, description.target.dimensions())?;
        self.pack_bytes(data, [layout.end, 1], capacity, |renderer, bytes| {
            let mut rows = layout.rows();
            level.each_row_of_blocks(renderer, region, |row| {
                rows.next().into_iter().for_each(|to| bytes[to].copy_from_slice(row))
            });
        })
    }

    /// The `len` bytes of a box of blocks with no gaps between them, or `None` for a null pointer.
    pub(in crate::gl) fn unpack_blocks<'call>(
        &mut self,
        format: u32,
        sides: &[i32],
        len: i32,
        data: In<'call, u8>,
    ) -> GlResult<Option<PixelSource<'call>>> {
        let compression = self.compressed_format(format)?.compression.expect("the format is compressed");
        let (store, size) = (self.state.unpack, checked_size(sides)?);
        let needed = compression.bytes_of(size);
        require!(usize::try_from(len) == Ok(needed), GL_INVALID_VALUE, "imageSize is {len}, and must be {needed}");
        let layout = store.layout_of_blocks(compression, size, sides.len())?;
        match self.unpack_source(data, layout.end, 1)? {
            Some(source) if store.block()[3] > 0 => Ok(Some(PixelSource::Owned(store.compact(&source, layout)?.0))),
            source => Ok(source),
        }
    }
}

pub const QUERIES: &[Row] = &[
    Row::new(GL_NUM_COMPRESSED_TEXTURE_FORMATS, |c| InternalFormat::listed_compressed(c.api).len().into()),
    Row::new(GL_COMPRESSED_TEXTURE_FORMATS, |c| InternalFormat::listed_compressed(c.api)[..].into()),
];
