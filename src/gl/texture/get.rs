//! `glGetTexImage` and `glGetTexLevelParameter` (GL 4.6 §8.11).

use super::image::Place;
use super::storage::MAX_BUFFER_TEXELS;
use super::{Description, ImageTarget, Target};
use crate::gl::buffer::name_of;
use crate::gl::format::{Contents, component_type};
use crate::gl::pixel::Reading;
use crate::gl::prelude::*;

/// A component, the query for its size and that for its type.
const COMPONENTS: [(u32, u32, Option<u32>); 8] = [
    (GL_RED, GL_TEXTURE_RED_SIZE, Some(GL_TEXTURE_RED_TYPE)),
    (GL_GREEN, GL_TEXTURE_GREEN_SIZE, Some(GL_TEXTURE_GREEN_TYPE)),
    (GL_BLUE, GL_TEXTURE_BLUE_SIZE, Some(GL_TEXTURE_BLUE_TYPE)),
    (GL_ALPHA, GL_TEXTURE_ALPHA_SIZE, Some(GL_TEXTURE_ALPHA_TYPE)),
    (GL_DEPTH_COMPONENT, GL_TEXTURE_DEPTH_SIZE, Some(GL_TEXTURE_DEPTH_TYPE)),
    (GL_STENCIL_INDEX, GL_TEXTURE_STENCIL_SIZE, None),
    (GL_LUMINANCE, GL_TEXTURE_LUMINANCE_SIZE, Some(GL_TEXTURE_LUMINANCE_TYPE)),
    (GL_INTENSITY, GL_TEXTURE_INTENSITY_SIZE, Some(GL_TEXTURE_INTENSITY_TYPE)),
];
const CORE_COMPONENTS: usize = 6;

impl Context {
    #[doc(alias = "glGetTexImage")]
    pub fn get_tex_image(&mut self, target: u32, level: i32, format: u32, ty: u32, data: Address) -> GlResult {
        self.read_tex_image(Place::new(target, level, None, false)?, format, ty, None, data)
    }

    #[doc(alias = "glGetnTexImage{,ARB}")]
    pub fn get_sized_tex_image(
        &mut self,
        target: u32,
        level: i32,
        format: u32,
        ty: u32,
        capacity: i32,
        data: Address,
    ) -> GlResult {
        self.read_tex_image(Place::new(target, level, None, false)?, format, ty, Some(capacity), data)
    }

    fn read_tex_image(&mut self, place: Place, name: u32, ty: u32, capacity: Option<i32>, data: Address) -> GlResult {
        let (format, target) = (self.client_format(name, ty)?, place.image.target);
        if matches!(format.contents, Contents::Index | Contents::Stencil) {
            return Err(GlError::bad_enum("format", name));
        }
        let texture = self.bound_texture(target);
        let texture = texture.borrow();
        let Some(level) = texture.level(place.level, place.image.face) else { return Ok(()) };
        format.require_match(level.description.format)?;
        let sources = format.aspects().iter().map(|&aspect| Some((level.plane(aspect, 0)?, Vec::new())));
        let reading = Reading {
            format,
            sources: sources
                .collect::<Option<_>>()
                .ok_or_else(|| error!(GL_INVALID_OPERATION, "the image has no stencil"))?,
            origin: [0, 0],
            size: level.description.size,
            dimensions: target.dimensions(),
            rows_are_layers: target == Target::OneArray,
            readable: level.image.rect(),
        };
        self.pack(reading, data, capacity)
    }

    fn level_description(&self, image: ImageTarget, level: usize) -> Option<Description> {
        if image.is_proxy {
            return *self.textures.proxies[image.target as usize].get(level)?;
        }
        let texture = self.bound_texture(image.target);
        let texture = texture.borrow();
        if let Some((buffer, format)) = texture.buffer.as_ref().zip(texture.buffer_format) {
            let texels = (buffer.borrow().size() / usize::from(format.stored.bytes)).min(MAX_BUFFER_TEXELS);
            return Some(Description::new(image.target, format, [texels as u32, 1, 1]));
        }
        texture.level(level, image.face).map(|level| level.description)
    }

    #[doc(alias = "glGetTexLevelParameter{i,f}v")]
    pub fn get_tex_level_parameter<T: Number>(&mut self, target: u32, level: i32, pname: u32, out: Out<T>) -> GlResult {
        let image = ImageTarget::from_gl(target)?;
        let description = self.level_description(image, image.target.checked_level(level)?);
        let (format, texture) = (description.map(|known| known.format), self.bound_texture(image.target));
        let number = |get: &dyn Fn(Description) -> u32| Values::from(description.map_or(0, get));
        let is_compressed = format.is_some_and(|format| format.compression.is_some());
        let values = match pname {
            GL_TEXTURE_WIDTH => number(&|known| known.size[0]),
            GL_TEXTURE_HEIGHT => number(&|known| known.size[1]),
            GL_TEXTURE_DEPTH => number(&|known| known.size[2]),
            GL_TEXTURE_BORDER if self.is_compatibility() => number(&|known| known.border),
            GL_TEXTURE_SAMPLES => number(&|known| known.samples),
            GL_TEXTURE_FIXED_SAMPLE_LOCATIONS => description.is_none_or(|known| known.fixed_sample_locations).into(),
            GL_TEXTURE_INTERNAL_FORMAT if image.target == Target::Buffer => {
                self.buffer_format_name(&texture.borrow()).into()
            }
            GL_TEXTURE_INTERNAL_FORMAT => format.map_or(GL_RGBA, |format| format.reported_name()).into(),
            GL_TEXTURE_SHARED_SIZE => number(&|known| if known.format.name == GL_RGB9_E5 { 5 } else { 0 }),
            GL_TEXTURE_COMPRESSED => is_compressed.into(),
            GL_TEXTURE_COMPRESSED_IMAGE_SIZE => {
                require!(is_compressed && !image.is_proxy, GL_INVALID_OPERATION, "there is no compressed image");
                number(&|known| known.compressed_len(known.size) as u32)
            }
            GL_TEXTURE_BUFFER_DATA_STORE_BINDING => name_of(&texture.borrow().buffer).into(),
            _ => {
                let known = &COMPONENTS[..if self.is_compatibility() { COMPONENTS.len() } else { CORE_COMPONENTS }];
                let row = known.iter().find(|row| row.1 == pname || row.2 == Some(pname));
                let &(component, size_name, _) = row.ok_or_else(|| GlError::bad_enum("pname", pname))?;
                number(&|known| match known.format.bits(component) {
                    bits if bits == 0 || pname == size_name => bits.into(),
                    _ => component_type(known.format.stored),
                })
            }
        };
        values.write(out);
        Ok(())
    }
}
