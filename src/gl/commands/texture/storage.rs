//! Textures that are given storage and no texels: immutable, multisample and buffer textures.

use crate::gl::api::format::InternalFormat;
use crate::gl::base::prelude::*;
use crate::gl::base::table::checked_size;
use crate::gl::context::Context;
use crate::gl::objects::texture::description::{Description, Place, rounded_samples};
use crate::gl::objects::texture::target::{ImageTarget, Target};
use crate::gl::objects::texture::texels::Texels;

impl Context {
    #[doc(alias = "glTexStorage{1,2,3}D")]
    pub fn tex_storage(&mut self, name: u32, levels: i32, internal: u32, sides: &[i32]) -> GlResult {
        let ImageTarget { target, is_proxy, .. } = ImageTarget::whole(name)?;
        if target.dimensions() != sides.len() || target.is_multisample() || target == Target::Buffer {
            return Err(GlError::bad_enum("target", name));
        }
        let format = InternalFormat::find(self.api, internal)
            .filter(|format| format.is_sized() && format.base != GL_STENCIL_INDEX);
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
                self.state.textures.set_proxy(
                    target,
                    level,
                    (fits.is_ok() && level < count).then(|| description.shrunk(level)),
                );
            }
            return Ok(());
        }
        self.state.bound_texture(target).borrow_mut().set_storage(description, count)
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
            self.state.textures.set_proxy(image.target, 0, None);
            return Ok(());
        }
        let place = Place { image, level: 0 };
        if !self.admits_image(place, description)? {
            return Ok(());
        }
        self.state.bound_texture(image.target).borrow_mut().define(
            &mut self.renderer,
            place,
            description,
            Texels::Undefined,
        )
    }

    #[doc(alias = "glTexBuffer")]
    pub fn tex_buffer(&mut self, target: u32, internal: u32, name: u32) -> GlResult {
        one_of("target", target, &[GL_TEXTURE_BUFFER])?;
        let format = InternalFormat::find(self.api, internal).filter(|format| format.suits_buffers());
        let format = format.ok_or_else(|| GlError::bad_enum("internalformat", internal))?;
        let buffer = self.shared.buffers.get(name);
        require!(name == 0 || buffer.is_some(), GL_INVALID_OPERATION, "{name} is not a buffer");
        self.state.bound_texture(Target::Buffer).borrow_mut().set_buffer(buffer, format);
        Ok(())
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
