//! `glCompressedTexImage2D` with a palette (ES 1.1 §3.7.4).

use crate::gl::api::format::InternalFormat;
use crate::gl::api::format::palette::Palette;
use crate::gl::base::prelude::*;
use crate::gl::base::table::zeroed;
use crate::gl::context::Context;
use crate::gl::objects::pixels::store::Store;
use crate::gl::objects::pixels::unpack::{PixelSource, Unpacked};
use crate::gl::objects::texture::description::{Description, Place};
use crate::gl::objects::texture::texels::Texels;

impl Context {
    /// `level` is minus the last of the levels that the data holds.
    pub(super) fn paletted_tex_image(
        &mut self,
        palette: Palette,
        (target, level): (u32, i32),
        (sides, border): (&[i32], i32),
        len: i32,
        data: In<u8>,
    ) -> GlResult {
        let (place, entry) = (Place::new(self.api, target, 0, Some(sides.len()), false)?, palette.entry);
        let format = entry.stored_as(self.api, InternalFormat::parse(self.api, entry.names()[0], |_| true)?)?;
        let first = Description::parse(self.api, place.image.target, format, sides, border)?;
        let (last, most) = (level.unsigned_abs() as usize, first.target.halvings(first.size, 0));
        require!(level <= 0 && last <= most, GL_INVALID_VALUE, "level is {level}, and must be from -{most} to 0");
        self.admits_image(place, first)?;
        let levels = || (0..=last).map(|step| if step == 0 { first } else { first.shrunk(step) });
        let needed = palette.table_bytes() + levels().map(|it| palette.index_bytes(it.size)).sum::<usize>();
        require!(usize::try_from(len) == Ok(needed), GL_INVALID_VALUE, "imageSize is {len}, and must be {needed}");
        let bytes = (!data.is_null()).then(|| data.bytes(needed)).transpose()?;
        let (texture, transfer, mut start) =
            (self.state.bound_texture(first.target), self.legacy.transfer(), palette.table_bytes());
        for (level, description) in levels().enumerate() {
            let (layout, mut texels) = (Store::TIGHT.layout(entry, description.size, 2), Texels::Undefined);
            if let Some(bytes) = bytes.filter(|_| layout.end > 0) {
                let mut pixels = zeroed(layout.end)?;
                palette.expand(bytes, &bytes[start..], &mut pixels);
                texels =
                    Texels::Pixels(Unpacked::new(PixelSource::Owned(pixels), &Store::TIGHT, layout, entry)?, &transfer);
            }
            start += palette.index_bytes(description.size);
            texture.borrow_mut().define(&mut self.renderer, Place { level, ..place }, description, texels)?;
        }
        Ok(())
    }
}
