//! `glGetTexImage` and `glGetTexLevelParameter` (GL 4.6 §8.11).

use crate::gl::api::features::Feature;
use crate::gl::api::format::client::{ClientFormat, Contents};
use crate::gl::api::format::component_type;
use crate::gl::base::prelude::*;
use crate::gl::base::table::checked_size;
use crate::gl::context::Context;
use crate::gl::objects::cell::Object;
use crate::gl::objects::texture::Texture;
use crate::gl::objects::texture::description::{Description, Place};
use crate::gl::objects::texture::target::{ImageTarget, Target};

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

/// The sizes after three offsets. Each that the image lacks must be 1.
pub fn checked_area(description: Description, area: &[i32]) -> GlResult<[u32; 3]> {
    let size = checked_size(&area[3..])?;
    let is_flat = size[description.target.dimensions()..].iter().all(|&side| side == 1);
    require!(is_flat, GL_INVALID_VALUE, "a size that the texture lacks must be 1");
    Ok(size)
}

impl Context {
    #[doc(alias = "glGetTexImage")]
    pub fn get_tex_image(&mut self, target: u32, level: i32, format: u32, ty: u32, data: Out<u8>) -> GlResult {
        self.read_tex_image(Place::new(self.api, target, level, None, false)?, format, ty, None, data)
    }

    #[doc(alias = "glGetnTexImage{,ARB}")]
    pub fn get_sized_tex_image(
        &mut self,
        target: u32,
        level: i32,
        format: u32,
        ty: u32,
        capacity: i32,
        data: Out<u8>,
    ) -> GlResult {
        self.read_tex_image(Place::new(self.api, target, level, None, false)?, format, ty, Some(capacity), data)
    }

    fn read_tex_image(&mut self, place: Place, format: u32, ty: u32, capacity: Option<i32>, data: Out<u8>) -> GlResult {
        self.read_texels((&self.state.bound_texture(place.image.target), place), None, [format, ty], capacity, data)
    }

    /// `area` is three offsets and three sizes. An image that is missing counts as empty.
    pub(super) fn read_texels(
        &mut self,
        (texture, place): (&Object<Texture>, Place),
        area: Option<&[i32]>,
        [name, ty]: [u32; 2],
        capacity: Option<i32>,
        data: Out<u8>,
    ) -> GlResult {
        let format = ClientFormat::parse(self.api, name, ty)?;
        if format.contents == Contents::Index || format.is_bitmap {
            return Err(GlError::bad_enum("format", name));
        }
        let level = match texture.borrow().image(place) {
            Err(_) if !place.has_all_faces => {
                let is_empty = area.is_none_or(|area| area[..3] == [0; 3] && area[3..].contains(&0));
                require!(is_empty, GL_INVALID_VALUE, "the level has no image");
                return Ok(());
            }
            level => level?,
        };
        let description = level.description();
        let (region, size) = match area {
            Some(area) => checked_area(description, area)
                .and_then(|size| Ok((description.any_region(&area[..3], size)?, size)))?,
            None => (description.whole(), description.size),
        };
        self.pack(level.reading(region, size, format)?, data, capacity)
    }

    #[doc(alias = "glGetTexLevelParameter{i,f}v")]
    pub fn get_tex_level_parameter<T: Number>(&mut self, target: u32, level: i32, pname: u32, out: Out<T>) -> GlResult {
        let image = ImageTarget::from_gl(self.api, target)?;
        require!(image.target != Target::External, GL_INVALID_ENUM, "an external texture has no levels to ask about");
        self.level_parameter(&self.state.bound_texture(image.target), image, level, pname)
            .map(|values| values.write(out))
    }

    pub(super) fn level_parameter(
        &self,
        texture: &Object<Texture>,
        image: ImageTarget,
        level: i32,
        pname: u32,
    ) -> GlResult<Values> {
        let level = image.target.checked_level(level)?;
        let description = if image.is_proxy {
            self.state.textures.proxy(image.target, level)
        } else {
            texture.borrow().description(level, image.face)
        };
        let format = description.map(|known| known.format);
        let number = |get: &dyn Fn(Description) -> u32| Values::from(description.map_or(0, get));
        let is_compressed = format.is_some_and(|format| format.compression.is_some());
        Ok(match pname {
            GL_TEXTURE_WIDTH => number(&|known| known.size[0]),
            GL_TEXTURE_HEIGHT => number(&|known| known.size[1]),
            GL_TEXTURE_DEPTH => number(&|known| known.size[2]),
            GL_TEXTURE_BORDER if self.api.has(Feature::Borders) => number(&|known| known.border),
            GL_TEXTURE_SAMPLES => number(&|known| known.samples),
            GL_TEXTURE_FIXED_SAMPLE_LOCATIONS => description.is_none_or(|known| known.fixed_sample_locations).into(),
            GL_TEXTURE_INTERNAL_FORMAT if image.target == Target::Buffer => {
                texture.borrow().buffer_format_name(self.api).into()
            }
            GL_TEXTURE_INTERNAL_FORMAT => format.map_or(GL_RGBA, |format| format.reported_name()).into(),
            GL_TEXTURE_SHARED_SIZE => number(&|known| if known.format.name == GL_RGB9_E5 { 5 } else { 0 }),
            GL_TEXTURE_COMPRESSED => is_compressed.into(),
            GL_TEXTURE_COMPRESSED_IMAGE_SIZE => {
                require!(is_compressed && !image.is_proxy, GL_INVALID_OPERATION, "there is no compressed image");
                number(&|known| known.compressed_len(known.size) as u32)
            }
            GL_TEXTURE_BUFFER_OFFSET => texture.borrow().buffer_span()[0].into(),
            GL_TEXTURE_BUFFER_SIZE => texture.borrow().buffer_span()[1].into(),
            GL_TEXTURE_BUFFER_DATA_STORE_BINDING => texture.borrow().buffer_name().into(),
            _ => {
                let known = &COMPONENTS
                    [..if self.api.has(Feature::LegacyFormats) { COMPONENTS.len() } else { CORE_COMPONENTS }];
                let row = known.iter().find(|row| row.1 == pname || row.2 == Some(pname));
                let &(component, size_name, _) = row.ok_or_else(|| GlError::bad_enum("pname", pname))?;
                number(&|known| match known.format.bits(component) {
                    bits if bits == 0 || pname == size_name => bits.into(),
                    _ => component_type(known.format.stored),
                })
            }
        })
    }
}
