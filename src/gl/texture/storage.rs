//! Textures that are given storage and no texels: immutable, multisample and buffer textures.

use super::image::Place;
use super::{Description, ImageTarget, Level, Target, Texture, rounded_samples};
use crate::gl::pixel::checked_size;
use crate::gl::prelude::*;

pub const MAX_BUFFER_TEXELS: usize = 1 << 27;

impl Context {
    #[doc(alias = "glTexStorage{1,2,3}D")]
    pub fn tex_storage(&mut self, name: u32, levels: i32, internal: u32, sides: &[i32]) -> GlResult {
        let ImageTarget { target, is_proxy, .. } = ImageTarget::whole(name)?;
        if target.dimensions() != sides.len() || target.is_multisample() || target == Target::Buffer {
            return Err(GlError::bad_enum("target", name));
        }
        let format =
            self.internal_format(internal).filter(|format| format.is_sized() && format.base != GL_STENCIL_INDEX);
        let format = format.ok_or_else(|| GlError::bad_enum("internalformat", internal))?;
        let is_positive = levels > 0 && sides.iter().all(|&side| side > 0);
        require!(is_positive, GL_INVALID_VALUE, "the levels and the sizes must be at least 1");
        let (description, count) = (Description::new(target, format, checked_size(sides)?), levels as usize);
        description.check()?;
        let most = target.halvings(description.size, 0) + 1;
        require!(count <= most, GL_INVALID_OPERATION, "levels is {levels}, and this size has only {most}");
        let fits = description.check_limits(0);
        if is_proxy {
            for level in 0..target.level_count() {
                self.textures.set_proxy(
                    target,
                    level,
                    (fits.is_ok() && level < count).then(|| description.shrunk(level)),
                );
            }
            return Ok(());
        }
        let texture = self.bound_texture(target);
        let texture = &mut texture.borrow_mut();
        require!(texture.name != 0, GL_INVALID_OPERATION, "a default texture cannot be made immutable");
        texture.require_mutable().and(fits)?;
        let images = (0..count).map(|level| Level::new(description.shrunk(level))).collect::<GlResult<Vec<_>>>()?;
        texture.levels.clear();
        for (level, image) in images.into_iter().enumerate() {
            for face in 0..target.faces() {
                texture.set_level(level, face, image.clone());
            }
        }
        texture.immutable_levels = Some(count);
        Ok(())
    }

    #[doc(alias = "glTexImage{2,3}DMultisample")]
    pub fn tex_image_multisample(
        &mut self,
        name: u32,
        samples: i32,
        internal: u32,
        sides: &[i32],
        fixed: bool,
    ) -> GlResult {
        let image = ImageTarget::whole(name)?;
        if !image.target.is_multisample() || image.target.dimensions() != sides.len() {
            return Err(GlError::bad_enum("target", name));
        }
        require!(samples > 0, GL_INVALID_VALUE, "samples is {samples}, and must be at least 1");
        let description = Description {
            samples: rounded_samples(samples as u32),
            fixed_sample_locations: fixed,
            ..Description::new(image.target, self.renderable_format(internal)?, checked_size(sides)?)
        };
        if samples as usize > limits::SAMPLES {
            require!(
                image.is_proxy,
                GL_INVALID_OPERATION,
                "samples is {samples}, and the limit is {}",
                limits::SAMPLES
            );
            self.textures.set_proxy(image.target, 0, None);
            return Ok(());
        }
        let place = Place { image, level: 0 };
        if self.admits_image(place, description)? { self.define_image(place, description, |_, _| {}) } else { Ok(()) }
    }

    #[doc(alias = "glTexBuffer")]
    pub fn tex_buffer(&mut self, target: u32, internal: u32, name: u32) -> GlResult {
        one_of("target", target, &[GL_TEXTURE_BUFFER])?;
        let format = self.internal_format(internal).filter(|format| format.suits_buffers());
        let format = format.ok_or_else(|| GlError::bad_enum("internalformat", internal))?;
        let buffer = self.shared.buffers.get(name);
        require!(name == 0 || buffer.is_some(), GL_INVALID_OPERATION, "{name} is not a buffer");
        let texture = self.bound_texture(Target::Buffer);
        let texture = &mut *texture.borrow_mut();
        (texture.buffer, texture.buffer_format) = (buffer, Some(format));
        texture.view.get_mut().clear();
        Ok(())
    }

    pub(super) fn buffer_format_name(&self, texture: &Texture) -> u32 {
        texture.buffer_format.map_or(if self.is_compatibility() { GL_LUMINANCE8 } else { GL_R8 }, |format| format.name)
    }

    #[doc(alias = "glGetInternalformativ")]
    pub fn get_internal_format(
        &mut self,
        target: u32,
        internal: u32,
        pname: u32,
        capacity: i32,
        out: Out<i32>,
    ) -> GlResult {
        one_of("target", target, &[GL_RENDERBUFFER, GL_TEXTURE_2D_MULTISAMPLE, GL_TEXTURE_2D_MULTISAMPLE_ARRAY])?;
        self.renderable_format(internal)?;
        let counts = [limits::SAMPLES as i32, rounded_samples(1) as i32];
        let values = match one_of("pname", pname, &[GL_SAMPLES, GL_NUM_SAMPLE_COUNTS])? {
            GL_SAMPLES => &counts[..],
            _ => &[counts.len() as i32],
        };
        out.write(values.iter().copied().take(non_negative("bufSize", capacity)?));
        Ok(())
    }
}
