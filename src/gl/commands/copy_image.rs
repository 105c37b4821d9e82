//! `glCopyImageSubData` (GL 4.6 §18.3.2).

use crate::gl::api::format::InternalFormat;
use crate::gl::base::prelude::*;
use crate::gl::base::table::checked_size;
use crate::gl::context::{Context, Shared};
use crate::gl::objects::texture::description::{Description, Place, Region};
use crate::gl::objects::texture::level::Level;
use crate::gl::objects::texture::target::Target;

/// The layers of a 1D array are named along z here, and along y in other commands.
fn region_in(description: Description, mut offsets: [i32; 3], mut size: [u32; 3]) -> GlResult<Region> {
    if description.target == Target::OneArray {
        offsets.swap(1, 2);
        size.swap(1, 2);
    }
    description.region(&offsets, size, GL_INVALID_VALUE)
}

impl Context {
    fn image_to_copy(&self, name: u32, target: u32, level: i32) -> GlResult<Level> {
        // A name that was generated and never bound is an object with no image.
        let unknown = |is_reserved| {
            error!(
                if is_reserved { GL_INVALID_OPERATION } else { GL_INVALID_VALUE },
                "{name} is not a {}",
                Named(target)
            )
        };
        let Shared { textures, renderbuffers, .. } = &*self.shared;
        if target == GL_RENDERBUFFER {
            let renderbuffer = renderbuffers.get(name).ok_or_else(|| unknown(renderbuffers.is_reserved(name)))?;
            require!(level == 0, GL_INVALID_VALUE, "a renderbuffer has only level 0");
            let image = renderbuffer.borrow().level().cloned();
            return image.ok_or_else(|| error!(GL_INVALID_OPERATION, "renderbuffer {name} has no storage"));
        }
        let wanted = Some(Target::from_gl(self.api, target)?).filter(|target| target.has_own_images());
        let wanted = wanted.ok_or_else(|| GlError::bad_enum("the target", target))?;
        let texture = textures.get(name).ok_or_else(|| unknown(textures.is_reserved(name)))?;
        let texture = texture.borrow();
        require!(texture.target() == wanted, GL_INVALID_ENUM, "texture {name} is not a {}", Named(target));
        let place = Place::whole(wanted, level)?;
        require!(texture.has_its_levels(), GL_INVALID_OPERATION, "texture {name} is not complete");
        texture.image(place).map_err(|_| error!(GL_INVALID_VALUE, "texture {name} has no level {level}"))
    }

    #[doc(alias = "glCopyImageSubData")]
    pub fn copy_image(&mut self, arguments: In<i32>) -> GlResult {
        self.copy_bits(arguments.array()?, InternalFormat::can_be_copied_to)
    }

    #[doc(alias = "glCopyImageSubDataNV")]
    pub fn copy_like_image(&mut self, arguments: In<i32>) -> GlResult {
        self.copy_bits(arguments.array()?, InternalFormat::eq)
    }

    /// Each image has a name, a target, a level and three offsets. Then comes the size, in the source's texels.
    fn copy_bits(
        &mut self,
        arguments: [i32; 15],
        go_together: fn(&InternalFormat, &InternalFormat) -> bool,
    ) -> GlResult {
        let [_, _, _, x, y, z, _, _, _, to_x, to_y, to_z, sides @ ..] = arguments;
        let image = |at: usize| self.image_to_copy(arguments[at] as u32, arguments[at + 1] as u32, arguments[at + 2]);
        let (source, mut destination) = (image(0)?, image(6)?);
        let (from, to, size) = (source.description(), destination.description(), checked_size(&sides)?);
        let read = region_in(from, [x, y, z], size)?;
        require!(go_together(from.format, to.format), GL_INVALID_OPERATION, "the formats do not go together");
        require!(from.samples == to.samples, GL_INVALID_OPERATION, "the sample counts differ");
        let scaled = |axis: usize, offset: i32| {
            let (units, side) = (size[axis].div_ceil(from.format.block_size()[axis]), to.format.block_size()[axis]);
            let left = to.size[axis].saturating_sub(offset as u32);
            // The last block may reach past the edge.
            if left.div_ceil(side) == units { left } else { units.saturating_mul(side) }
        };
        let written = region_in(to, [to_x, to_y, to_z], [scaled(0, to_x), scaled(1, to_y), size[2]])?;
        destination.copy_bits(&mut self.renderer, written, (&source, read))
    }
}
