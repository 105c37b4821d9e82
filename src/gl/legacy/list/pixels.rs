//! Recording the commands that take pixels, each with its own copy of them.

use smallvec::SmallVec;

use crate::gl::api::format::client::ClientFormat;
use crate::gl::base::prelude::*;
use crate::gl::base::table::checked_size;
use crate::gl::commands::texture::image::is_proxy;
use crate::gl::context::Context;
use crate::gl::context::command::Command;
use crate::gl::objects::pixels::store::Store;
use crate::gl::state::buffers::BufferTarget;

impl Context {
    /// A proxy is not recorded (GL 4.6 §21.4.1).
    #[doc(alias = "record:glTexImage{1,2,3}D")]
    #[expect(clippy::too_many_arguments, reason = "the command has them")]
    pub fn record_tex_image(
        &mut self,
        target: u32,
        level: i32,
        internal: u32,
        sides: &[i32],
        border: i32,
        format: u32,
        ty: u32,
        data: In<u8>,
    ) -> GlResult {
        static COMMAND: Command = Command::listed("glTexImage");
        let kept = SmallVec::<[i32; 3]>::from_slice(sides);
        let run =
            move |c: &mut Context, data: In<u8>| c.tex_image(target, level, internal, &kept, border, format, ty, data);
        if is_proxy(target) {
            return run(self, data);
        }
        self.record_pixels(&COMMAND, ClientFormat::parse(self.api, format, ty), sides, data, run)
    }

    #[doc(alias = "record:glTexSubImage{1,2,3}D")]
    pub fn record_tex_sub_image(
        &mut self,
        target: u32,
        level: i32,
        region: &[i32],
        format: u32,
        ty: u32,
        data: In<u8>,
    ) -> GlResult {
        static COMMAND: Command = Command::listed("glTexSubImage");
        let kept = SmallVec::<[i32; 6]>::from_slice(region);
        let run = move |c: &mut Context, data: In<u8>| c.tex_sub_image(target, level, &kept, format, ty, data);
        self.record_pixels(&COMMAND, ClientFormat::parse(self.api, format, ty), &region[region.len() / 2..], data, run)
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
        data: In<u8>,
    ) -> GlResult {
        static COMMAND: Command = Command::listed("glCompressedTexImage");
        let kept = SmallVec::<[i32; 3]>::from_slice(sides);
        let run = move |c: &mut Context, data: In<u8>| {
            c.compressed_tex_image(target, level, format, &kept, border, len, data)
        };
        if is_proxy(target) { run(self, data) } else { self.record_blocks(&COMMAND, (format, sides, len), data, run) }
    }

    #[doc(alias = "record:glCompressedTexSubImage{1,2,3}D")]
    pub fn record_compressed_tex_sub_image(
        &mut self,
        target: u32,
        level: i32,
        region: &[i32],
        format: u32,
        len: i32,
        data: In<u8>,
    ) -> GlResult {
        static COMMAND: Command = Command::listed("glCompressedTexSubImage");
        let kept = SmallVec::<[i32; 6]>::from_slice(region);
        let run =
            move |c: &mut Context, data: In<u8>| c.compressed_tex_sub_image(target, level, &kept, format, len, data);
        self.record_blocks(&COMMAND, (format, &region[region.len() / 2..], len), data, run)
    }

    #[doc(alias = "record:glTextureSubImage{1,2,3}D")]
    pub fn record_texture_sub_image(
        &mut self,
        name: u32,
        level: i32,
        region: &[i32],
        format: u32,
        ty: u32,
        data: In<u8>,
    ) -> GlResult {
        static COMMAND: Command = Command::listed("glTextureSubImage");
        let kept = SmallVec::<[i32; 6]>::from_slice(region);
        let run = move |c: &mut Context, data: In<u8>| c.texture_sub_image(name, level, &kept, format, ty, data);
        self.record_pixels(&COMMAND, ClientFormat::parse(self.api, format, ty), &region[region.len() / 2..], data, run)
    }

    #[doc(alias = "record:glCompressedTextureSubImage{1,2,3}D")]
    pub fn record_compressed_texture_sub_image(
        &mut self,
        name: u32,
        level: i32,
        region: &[i32],
        format: u32,
        len: i32,
        data: In<u8>,
    ) -> GlResult {
        static COMMAND: Command = Command::listed("glCompressedTextureSubImage");
        let kept = SmallVec::<[i32; 6]>::from_slice(region);
        let run =
            move |c: &mut Context, data: In<u8>| c.compressed_texture_sub_image(name, level, &kept, format, len, data);
        self.record_blocks(&COMMAND, (format, &region[region.len() / 2..], len), data, run)
    }

    #[doc(alias = "record:glClearTexImage")]
    pub fn record_clear_tex_image(&mut self, name: u32, level: i32, format: u32, ty: u32, data: In<u8>) -> GlResult {
        self.record_clear_tex_sub_image(name, level, &[], format, ty, data)
    }

    #[doc(alias = "record:glClearTexSubImage")]
    pub fn record_clear_tex_sub_image(
        &mut self,
        name: u32,
        level: i32,
        area: &[i32],
        format: u32,
        ty: u32,
        data: In<u8>,
    ) -> GlResult {
        static COMMAND: Command = Command::listed("glClearTexSubImage");
        let len = ClientFormat::parse(self.api, format, ty).ok().filter(|_| !data.is_null()).map(ClientFormat::bytes);
        let (kept, pixel) = (SmallVec::<[i32; 6]>::from_slice(area), len.map(|len| data.copy(len)).transpose()?);
        let run = move |c: &mut Context, data: In<u8>| c.clear_tex_sub_image(name, level, &kept, format, ty, data);
        self.record_copy(&COMMAND, pixel.map(|pixel| (pixel, Store::TIGHT)), run);
        Ok(())
    }

    /// Records a command that takes compressed blocks, given their format, sizes and bytes. Bad ones are not kept.
    fn record_blocks(
        &mut self,
        command: &'static Command,
        (format, sides, len): (u32, &[i32], i32),
        data: In<u8>,
        replay: impl Fn(&mut Context, In<u8>) -> GlResult + Send + 'static,
    ) -> GlResult {
        let source = match self.unpack_blocks(format, sides, len, data) {
            Err(error) if matches!(error.code(), GL_INVALID_ENUM | GL_INVALID_VALUE) => None,
            source => source?,
        };
        let bytes = source.map(|source| In::from(source.bytes()).copy(source.bytes().len())).transpose()?;
        self.record_copy(command, bytes.map(|bytes| (bytes, Store::TIGHT)), replay);
        Ok(())
    }

    /// Records a command that takes pixels, with a copy of them. Bad arguments are reported when the list runs.
    pub(in crate::gl::legacy) fn record_pixels(
        &mut self,
        command: &'static Command,
        format: GlResult<ClientFormat>,
        sides: &[i32],
        data: In<u8>,
        replay: impl Fn(&mut Context, In<u8>) -> GlResult + Send + 'static,
    ) -> GlResult {
        let mut copy = None;
        if let (Ok(format), Ok(size)) = (format, checked_size(sides))
            && size.iter().all(|&side| side <= 4 * limits::MAX_SIZE)
        {
            let (store, layout) = (self.state.unpack, self.state.unpack.layout(format, size, sides.len()));
            if let Some(source) = self.unpack_source(data, layout.end, format.element)? {
                copy = Some(store.compact(&source, layout)?);
            }
        }
        self.record_copy(command, copy, replay);
        Ok(())
    }

    /// The same for `len` bytes that pixel storage does not apply to.
    pub(in crate::gl::legacy) fn record_bytes(
        &mut self,
        command: &'static Command,
        len: usize,
        data: In<u8>,
        replay: impl Fn(&mut Context, In<u8>) -> GlResult + Send + 'static,
    ) -> GlResult {
        let source = self.unpack_source(data, len, 1)?;
        let bytes = source.map(|source| In::from(source.bytes()).copy(len)).transpose()?;
        self.record_copy(command, bytes.map(|bytes| (bytes, Store::TIGHT)), replay);
        Ok(())
    }

    fn record_copy(
        &mut self,
        command: &'static Command,
        copy: Option<(Vec<u8>, Store)>,
        replay: impl Fn(&mut Context, In<u8>) -> GlResult + Send + 'static,
    ) {
        let run = move |c: &mut Context| {
            let (data, store) =
                copy.as_ref().map_or((In::null(), Store::TIGHT), |(bytes, store)| (bytes[..].into(), *store));
            let (own, buffer) =
                (std::mem::replace(&mut c.state.unpack, store), c.state.buffer(BufferTarget::PixelUnpack));
            c.state.bind_buffer(BufferTarget::PixelUnpack, None);
            let result = replay(c, data);
            c.state.unpack = own;
            c.state.bind_buffer(BufferTarget::PixelUnpack, buffer);
            result
        };
        self.record(command, Box::new(run));
    }
}
