//! Texture priorities and residence.

use crate::gl::base::prelude::*;
use crate::gl::context::Context;

impl Context {
    /// All textures are in the one memory that there is.
    #[doc(alias = "glAreTexturesResident{,EXT}")]
    pub fn are_textures_resident(&mut self, count: i32, names: In<u32>, _residences: Out<Boolean>) -> GlResult<bool> {
        for &name in names.get(non_negative("n", count)?)?.iter() {
            require!(self.is_texture(name), GL_INVALID_VALUE, "{name} is not a texture");
        }
        Ok(true)
    }

    #[doc(alias = "glPrioritizeTextures")]
    pub fn prioritize_textures(&mut self, count: i32, names: In<u32>, priorities: In<f32>) -> GlResult {
        let count = non_negative("n", count)?;
        for (&name, priority) in names.get(count)?.iter().zip(priorities.get(count)?.iter()) {
            if let Some(texture) = self.shared.textures.get(name) {
                texture.borrow_mut().set_priority(*priority);
            }
        }
        Ok(())
    }
}
