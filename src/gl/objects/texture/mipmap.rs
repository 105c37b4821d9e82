//! Making the smaller levels from the base (GL 4.6 §8.14.4).

use std::ops::Range;

use tilegl_raster::Renderer;

use super::Texture;
use super::target::Target;
use crate::gl::api::Api;
use crate::gl::api::features::Feature;
use crate::gl::base::prelude::*;

impl Texture {
    pub fn generate_mipmaps(&mut self, renderer: &mut Renderer, faces: Range<usize>) -> GlResult {
        let ([base, max], target) = (self.level_range(), self.target);
        let first = self.level(base, faces.start).map(|level| level.description);
        let Some(first) =
            first.filter(|first| !first.is_empty() && !first.format.stored.is_integer() && first.format.takes_texels())
        else {
            return Ok(());
        };
        let aspect = first.format.aspects()[0];
        let steps = 1..=target.halvings(first.size, first.border).min(max.saturating_sub(base));
        for step in steps.clone() {
            let (level, description) = (base + step, first.shrunk(step));
            // Views share immutable storage, so that is never replaced.
            for face in faces.clone() {
                if self.immutable_levels.is_none() {
                    self.define_level(level, face, description, renderer)?;
                }
            }
            for face in faces.clone() {
                let source = self.existing_level(level - 1, face)?.plane(aspect, 0);
                let decodes = self.parameters.sampler.decodes_srgb;
                let smaller = self.existing_level(level, face)?;
                if let Some((mut source, mut plane)) = source.zip(smaller.plane(aspect, 0)) {
                    if !decodes {
                        (source.format, plane.format) = (source.format.linear(), plane.format.linear());
                    }
                    renderer.shrink(&source, &plane, description.whole().layers, first.border as usize * target.axes());
                }
            }
        }
        // Only now, so that no level inherits the losses of the one before.
        for (step, face) in steps.flat_map(|step| faces.clone().map(move |face| (step, face))) {
            self.existing_level(base + step, face)?.compress(renderer, first.shrunk(step).whole());
        }
        Ok(())
    }

    pub fn generate_mipmap(&mut self, api: &Api, renderer: &mut Renderer) -> GlResult {
        let target = self.target;
        let base = self.whole_level(self.level_range()[0]).map(|level| level.description);
        let is_whole = target != Target::Cube || base.is_some_and(|base| !base.is_empty());
        require!(is_whole, GL_INVALID_OPERATION, "the faces of the cube map do not agree");
        require!(base.is_some() || api.has(Feature::Desktop), GL_INVALID_OPERATION, "the base level has no image");
        if let Some(format) = base.map(|base| base.format) {
            require!(
                format.makes_mipmaps(api),
                GL_INVALID_OPERATION,
                "mipmaps cannot be made of {}",
                Named(format.name)
            );
        }
        self.generate_mipmaps(renderer, 0..target.faces())
    }
}
