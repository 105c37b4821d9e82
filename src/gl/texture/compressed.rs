//! Commands that take or give compressed blocks (GL 4.6 §8.7).

use smallvec::SmallVec;

use super::image::{Place, is_proxy};
use crate::gl::Command;
use crate::gl::format::InternalFormat;
use crate::gl::pixel::checked_size;
use crate::gl::prelude::*;

fn require_len(given: i32, needed: usize) -> GlResult {
    require!(usize::try_from(given) == Ok(needed), GL_INVALID_VALUE, "imageSize is {given}, and must be {needed}");
    Ok(())
}

impl Context {
    fn compressed_format(&self, name: u32) -> GlResult<&'static InternalFormat> {
        let format = self.internal_format(name).filter(|format| format.compression.is_some());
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
        data: Address,
    ) -> GlResult {
        let place = Place::new(target, level, Some(sides.len()), true)?;
        let description = self.describe(place, self.compressed_format(format)?, sides, border)?;
        if !self.admits_image(place, description)? {
            return Ok(());
        }
        require_len(len, description.compressed_len(description.size))?;
        let source = self.unpack_source(data, len as usize, 1)?;
        self.define_image(place, description, |c, level| {
            source.inspect(|source| level.set_blocks(&mut c.renderer, description.whole(), source.bytes()));
        })
    }

    #[doc(alias = "record:glCompressedTexImage{1,2,3}D")]
    #[expect(clippy::too_many_arguments, reason = "the command has them")]
    pub fn record_compressed_tex_image(
        &mut self,
        target: u32,
        level: i32,
        format: u32,
        sides: &[i32],
        border: i32,
        len: i32,
        data: Address,
    ) -> GlResult {
        static COMMAND: Command = Command::listed("glCompressedTexImage");
        let kept = SmallVec::<[i32; 3]>::from_slice(sides);
        let run = move |c: &mut Context, data| c.compressed_tex_image(target, level, format, &kept, border, len, data);
        if is_proxy(target) { run(self, data) } else { self.record_bytes(&COMMAND, len.max(0) as usize, data, run) }
    }

    #[doc(alias = "glCompressedTexSubImage{1,2,3}D")]
    pub fn compressed_tex_sub_image(
        &mut self,
        target: u32,
        level: i32,
        region: &[i32],
        format: u32,
        len: i32,
        data: Address,
    ) -> GlResult {
        let (offsets, sides) = region.split_at(region.len() / 2);
        let place = Place::new(target, level, Some(sides.len()), false)?;
        let (format, size) = (self.compressed_format(format)?, checked_size(sides)?);
        self.update_image(place, |c, level| {
            let own = level.description.format;
            require!(own == format, GL_INVALID_OPERATION, "the image's format is {}", Named(own.name));
            require_len(len, level.description.compressed_len(size))?;
            let region = level.description.region(offsets, size)?;
            c.unpack_source(data, len as usize, 1)?
                .inspect(|source| level.set_blocks(&mut c.renderer, region, source.bytes()));
            Ok(())
        })
    }

    #[doc(alias = "record:glCompressedTexSubImage{1,2,3}D")]
    pub fn record_compressed_tex_sub_image(
        &mut self,
        target: u32,
        level: i32,
        region: &[i32],
        format: u32,
        len: i32,
        data: Address,
    ) -> GlResult {
        static COMMAND: Command = Command::listed("glCompressedTexSubImage");
        let kept = SmallVec::<[i32; 6]>::from_slice(region);
        let run = move |c: &mut Context, data| c.compressed_tex_sub_image(target, level, &kept, format, len, data);
        self.record_bytes(&COMMAND, len.max(0) as usize, data, run)
    }

    #[doc(alias = "glGetCompressedTexImage")]
    pub fn get_compressed_tex_image(&mut self, target: u32, level: i32, data: Address) -> GlResult {
        self.get_sized_compressed_tex_image(target, level, i32::MAX, data)
    }

    #[doc(alias = "glGetnCompressedTexImage{,ARB}")]
    pub fn get_sized_compressed_tex_image(
        &mut self,
        target: u32,
        level: i32,
        capacity: i32,
        data: Address,
    ) -> GlResult {
        let place = Place::new(target, level, None, false)?;
        let texture = self.bound_texture(place.image.target);
        let texture = texture.borrow();
        let level = texture.level(place.level, place.image.face);
        let level = level.filter(|level| level.description.format.compression.is_some());
        let blocks = &level.ok_or_else(|| error!(GL_INVALID_OPERATION, "the image is not compressed"))?.blocks;
        if let Some(destination) = self.pack_destination(data, blocks.len(), 1, Some(capacity))? {
            destination.fill(|bytes| bytes.copy_from_slice(blocks));
        }
        Ok(())
    }
}
