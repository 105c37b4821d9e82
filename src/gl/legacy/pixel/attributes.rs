//! What the attribute stacks keep of textures, pixels and the choice of buffers.

use super::transfer::Transfer;
use crate::gl::base::prelude::*;
use crate::gl::context::Context;
use crate::gl::objects::buffer::Buffer;
use crate::gl::objects::cell::Object;
use crate::gl::objects::framebuffer::select::Selection;
use crate::gl::objects::framebuffer::{Framebuffer, Side};
use crate::gl::objects::pixels::store::Store;
use crate::gl::state::buffers::BufferTarget;
use crate::gl::state::color::Clamps;
use crate::gl::state::units::SavedTextures;

/// Each side's framebuffer, and what it had selected.
pub struct SavedSelection([(Object<Framebuffer>, Selection); 2]);

pub struct SavedPixels {
    groups: u32,
    transfer: Transfer,
    clamps: Clamps,
    accumulation_clear: [f32; 4],
    selection: SavedSelection,
    textures: Option<SavedTextures>,
}

/// `GL_CLIENT_PIXEL_STORE_BIT`: packing, then unpacking.
pub struct SavedClientPixels([(Store, Option<Object<Buffer>>); 2]);

impl Context {
    fn save_selection(&self) -> SavedSelection {
        SavedSelection(
            [Side::Draw, Side::Read]
                .map(|side| self.state.framebuffer(side))
                .map(|bound| (bound.clone(), bound.borrow().selection())),
        )
    }

    /// The choices go back to the framebuffers that they came from, whichever are bound now.
    fn restore_selection(&mut self, SavedSelection([draw, read]): SavedSelection, groups: u32) {
        if groups & GL_COLOR_BUFFER_BIT != 0 {
            draw.0.borrow_mut().restore_selection(Side::Draw, draw.1);
        }
        if groups & GL_PIXEL_MODE_BIT != 0 {
            read.0.borrow_mut().restore_selection(Side::Read, read.1);
        }
    }

    /// `groups` is the mask of `glPushAttrib`.
    pub(in crate::gl::legacy) fn save_pixels(&self, groups: u32) -> SavedPixels {
        SavedPixels {
            groups,
            transfer: self.legacy.pixels.transfer,
            clamps: self.state.clamps,
            accumulation_clear: self.legacy.accumulation.clear,
            selection: self.save_selection(),
            textures: (groups & GL_TEXTURE_BIT != 0).then(|| self.state.textures.save()),
        }
    }

    pub(in crate::gl::legacy) fn restore_pixels(&mut self, saved: SavedPixels) {
        let SavedPixels { groups, transfer, clamps, accumulation_clear, selection, textures } = saved;
        if groups & GL_PIXEL_MODE_BIT != 0 {
            self.legacy.pixels.transfer = transfer;
        }
        if groups & (GL_COLOR_BUFFER_BIT | GL_ENABLE_BIT) != 0 {
            self.state.clamps.set_fragment(clamps.fragment());
            self.state.clamps.set_read(clamps.read());
        }
        if groups & (GL_LIGHTING_BIT | GL_ENABLE_BIT) != 0 {
            self.state.clamps.set_vertex(clamps.vertex());
        }
        if groups & GL_ACCUM_BUFFER_BIT != 0 {
            self.legacy.accumulation.clear = accumulation_clear;
        }
        self.restore_selection(selection, groups);
        if let Some(textures) = textures {
            self.state.textures.restore(textures, &self.shared.textures, &self.shared.samplers);
        }
    }

    pub(in crate::gl::legacy) fn save_client_pixels(&self) -> SavedClientPixels {
        let state = &self.state;
        SavedClientPixels([
            (state.pack, state.buffer(BufferTarget::PixelPack)),
            (state.unpack, state.buffer(BufferTarget::PixelUnpack)),
        ])
    }

    pub(in crate::gl::legacy) fn restore_client_pixels(&mut self, saved: SavedClientPixels) {
        let is_alive = |buffer: &Object<Buffer>| self.shared.buffers.holds(buffer.borrow().name(), buffer);
        let [pack, unpack] = saved.0.map(|(store, buffer)| (store, buffer.filter(is_alive)));
        (self.state.pack, self.state.unpack) = (pack.0, unpack.0);
        self.state.bind_buffer(BufferTarget::PixelPack, pack.1);
        self.state.bind_buffer(BufferTarget::PixelUnpack, unpack.1);
    }
}
