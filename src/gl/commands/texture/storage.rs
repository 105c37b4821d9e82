//! Textures that are given storage and no texels: immutable, multisample and buffer textures, and views.

use crate::gl::api::Api;
use crate::gl::api::format::InternalFormat;
use crate::gl::base::prelude::*;
use crate::gl::base::table::checked_size;
use crate::gl::context::Context;
use crate::gl::objects::buffer::BufferRange;
use crate::gl::objects::cell::Object;
use crate::gl::objects::texture::Texture;
use crate::gl::objects::texture::description::{Description, Place, rounded_samples};
use crate::gl::objects::texture::storage::BUFFER_ALIGNMENT;
use crate::gl::objects::texture::target::{ImageTarget, Target};
use crate::gl::objects::texture::texels::Texels;

/// Whether a command for so many sizes, and for samples or not, can give storage to the target.
pub fn takes_storage(target: Target, sides: &[i32], has_samples: bool) -> bool {
    target.dimensions() == sides.len() && target.is_multisample() == has_samples && target.has_own_images()
}

fn storage_target(api: &Api, name: u32, sides: &[i32], has_samples: bool) -> GlResult<ImageTarget> {
    let image = Some(ImageTarget::whole(api, name)?).filter(|image| takes_storage(image.target, sides, has_samples));
    image.ok_or_else(|| GlError::bad_enum("target", name))
}

pub fn check_samples(description: &Description) -> GlResult {
    require!(
        description.samples as usize <= limits::SAMPLES,
        GL_INVALID_OPERATION,
        "samples is more than {}",
        limits::SAMPLES
    );
    Ok(())
}

impl Context {
    /// The first level of immutable storage.
    pub(super) fn describe_storage(
        &self,
        target: Target,
        levels: i32,
        internal: u32,
        sides: &[i32],
    ) -> GlResult<Description> {
        let format = InternalFormat::parse(self.api, internal, InternalFormat::is_sized)?;
        let is_positive = levels > 0 && sides.iter().all(|&side| side > 0);
        require!(is_positive, GL_INVALID_VALUE, "the levels and the sizes must be at least 1");
        let description = Description::new(target, format, checked_size(sides)?);
        description.check()?;
        let most = target.halvings(description.size, 0) + 1;
        require!(levels as usize <= most, GL_INVALID_OPERATION, "levels is {levels}, and this size has only {most}");
        Ok(description)
    }

    fn describe_samples(
        &self,
        target: Target,
        samples: i32,
        internal: u32,
        sides: &[i32],
        fixed: bool,
    ) -> GlResult<Description> {
        require!(samples > 0, GL_INVALID_VALUE, "samples is {samples}, and must be at least 1");
        Ok(Description {
            samples: rounded_samples(samples as u32),
            fixed_sample_locations: fixed,
            ..Description::new(target, self.renderable_format(internal)?, checked_size(sides)?)
        })
    }

    pub(super) fn describe_sample_storage(
        &self,
        target: Target,
        samples: i32,
        internal: u32,
        sides: &[i32],
        fixed: bool,
    ) -> GlResult<Description> {
        let description = self.describe_samples(target, samples, internal, sides, fixed)?;
        self.describe_storage(target, 1, internal, sides).map(|_| description)
    }

    fn give_storage(&mut self, image: ImageTarget, description: Description, count: usize) -> GlResult {
        if !image.is_proxy {
            check_samples(&description)?;
            return self.state.bound_texture(image.target).borrow_mut().set_storage(description, count);
        }
        let fits = check_samples(&description).and_then(|()| description.check_limits(0)).is_ok();
        for level in 0..image.target.level_count() {
            self.state.textures.set_proxy(
                image.target,
                level,
                (fits && level < count).then(|| description.shrunk(level)),
            );
        }
        Ok(())
    }

    #[doc(alias = "glTexStorage{1,2,3}D")]
    pub fn tex_storage(&mut self, name: u32, levels: i32, internal: u32, sides: &[i32]) -> GlResult {
        let image = storage_target(self.api, name, sides, false)?;
        self.give_storage(image, self.describe_storage(image.target, levels, internal, sides)?, levels as usize)
    }

    #[doc(alias = "glTexStorage{2,3}DMultisample")]
    pub fn tex_storage_multisample(
        &mut self,
        name: u32,
        samples: i32,
        internal: u32,
        sides: &[i32],
        fixed: bool,
    ) -> GlResult {
        let image = storage_target(self.api, name, sides, true)?;
        self.give_storage(image, self.describe_sample_storage(image.target, samples, internal, sides, fixed)?, 1)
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
        let image = storage_target(self.api, name, sides, true)?;
        let description = self.describe_samples(image.target, samples, internal, sides, fixed)?;
        if image.is_proxy {
            return self.give_storage(image, description, 1);
        }
        let place = Place::whole(image.target, 0)?;
        check_samples(&description)?;
        self.admits_image(place, description)?;
        self.state.bound_texture(image.target).borrow_mut().define(
            &mut self.renderer,
            place,
            description,
            Texels::Undefined,
        )
    }

    /// `span` is an offset and a size, or `None` for all of the buffer.
    pub(super) fn set_texel_buffer(
        &self,
        texture: &Object<Texture>,
        internal: u32,
        name: u32,
        span: Option<[isize; 2]>,
    ) -> GlResult {
        let format = InternalFormat::parse(self.api, internal, InternalFormat::suits_buffers)?;
        let mut texels = BufferRange { buffer: self.optional_buffer(name)?, offset: 0, size: 0 };
        if let Some((buffer, [offset, size])) = texels.buffer.as_ref().zip(span) {
            (texels.offset, texels.size) = (non_negative("offset", offset)?, non_negative("size", size)?);
            let fits = size > 0 && texels.offset + texels.size <= buffer.borrow().size();
            require!(fits, GL_INVALID_VALUE, "the range is empty, or not inside the buffer");
            let is_aligned = texels.offset.is_multiple_of(BUFFER_ALIGNMENT);
            require!(is_aligned, GL_INVALID_VALUE, "offset is {offset}, and must be a multiple of {BUFFER_ALIGNMENT}");
        }
        texture.borrow_mut().set_buffer(texels, format);
        Ok(())
    }

    #[doc(alias = "glTexBuffer")]
    pub fn tex_buffer(&mut self, target: u32, internal: u32, name: u32) -> GlResult {
        one_of("target", target, &[GL_TEXTURE_BUFFER])?;
        self.set_texel_buffer(&self.state.bound_texture(Target::Buffer), internal, name, None)
    }

    #[doc(alias = "glTexBufferRange")]
    pub fn tex_buffer_range(&mut self, target: u32, internal: u32, name: u32, offset: isize, size: isize) -> GlResult {
        one_of("target", target, &[GL_TEXTURE_BUFFER])?;
        self.set_texel_buffer(&self.state.bound_texture(Target::Buffer), internal, name, Some([offset, size]))
    }

    /// `ranges` are the first level and their count, and the same for layers.
    #[doc(alias = "glTextureView")]
    pub fn texture_view(&mut self, name: u32, target: u32, original: u32, internal: u32, ranges: In<u32>) -> GlResult {
        let (names, [first_level, levels, first_layer, layers]) = (&self.shared.textures, ranges.array()?);
        let original = names.get(original).ok_or_else(|| error!(GL_INVALID_VALUE, "{original} is not a texture"))?;
        require!(name != 0, GL_INVALID_VALUE, "texture is zero");
        let is_new = names.is_reserved(name) && names.get(name).is_none();
        require!(is_new, GL_INVALID_OPERATION, "texture must be a generated name that was never bound");
        // Storage that came from an EGL image may have an unsized format.
        let is_original =
            |format: &InternalFormat| original.borrow().description(0, 0).is_some_and(|it| it.format == format);
        let kind = Target::from_gl(self.api, target)
            .ok()
            .zip(InternalFormat::find(self.api, internal).filter(|it| it.is_sized() || is_original(it)));
        let (target, format) =
            kind.ok_or_else(|| error!(GL_INVALID_OPERATION, "the target or the format is unknown"))?;
        let mut view = Texture::new(self.api, name, target);
        view.alias(&mut self.renderer, &original.borrow(), format, [first_level, levels], [first_layer, layers])?;
        names.get_or_create(name, || view);
        Ok(())
    }
}
