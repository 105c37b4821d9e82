//! What the attribute stacks keep of textures, pixels and the choice of buffers.

use super::Store;
use super::clamp::Clamps;
use super::transfer::Transfer;
use crate::gl::buffer::Buffer;
use crate::gl::framebuffer::SavedSelection;
use crate::gl::names::Object;
use crate::gl::prelude::*;
use crate::gl::texture::SavedTextures;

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
    /// `groups` is the mask of `glPushAttrib`.
    pub fn save_pixels(&self, groups: u32) -> SavedPixels {
        SavedPixels {
            groups,
            transfer: self.pixels.transfer,
            clamps: self.pixels.clamps,
            accumulation_clear: self.framebuffers.accumulation.clear,
            selection: self.save_selection(),
            textures: (groups & GL_TEXTURE_BIT != 0).then(|| self.save_textures()),
        }
    }

    pub fn restore_pixels(&mut self, saved: SavedPixels) {
        let SavedPixels { groups, transfer, clamps, accumulation_clear, selection, textures } = saved;
        if groups & GL_PIXEL_MODE_BIT != 0 {
            self.pixels.transfer = transfer;
        }
        if groups & (GL_COLOR_BUFFER_BIT | GL_ENABLE_BIT) != 0 {
            (self.pixels.clamps.fragment, self.pixels.clamps.read) = (clamps.fragment, clamps.read);
        }
        if groups & (GL_LIGHTING_BIT | GL_ENABLE_BIT) != 0 {
            self.pixels.clamps.vertex = clamps.vertex;
        }
        if groups & GL_ACCUM_BUFFER_BIT != 0 {
            self.framebuffers.accumulation.clear = accumulation_clear;
        }
        self.restore_selection(selection, groups);
        if let Some(textures) = textures {
            self.restore_textures(textures);
        }
    }

    pub fn save_client_pixels(&self) -> SavedClientPixels {
        let (pixels, buffers) = (&self.pixels, &self.buffers);
        SavedClientPixels([(pixels.pack, buffers.pixel_pack.clone()), (pixels.unpack, buffers.pixel_unpack.clone())])
    }

    pub fn restore_client_pixels(&mut self, saved: SavedClientPixels) {
        let is_alive = |buffer: &Object<Buffer>| self.shared.buffers.holds(buffer.borrow().name, buffer);
        let [pack, unpack] = saved.0.map(|(store, buffer)| (store, buffer.filter(is_alive)));
        (self.pixels.pack, self.buffers.pixel_pack) = pack;
        (self.pixels.unpack, self.buffers.pixel_unpack) = unpack;
    }
}
