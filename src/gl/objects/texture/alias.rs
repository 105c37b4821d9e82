//! Texture views: textures on a part of another's storage (GL 4.6 §8.18).

use std::ops::Range;

use tilegl_raster::Renderer;

use super::Texture;
use super::description::Description;
use super::target::Target;
use crate::gl::api::format::InternalFormat;
use crate::gl::base::prelude::*;

/// Where a texture is in the immutable storage that it has or shares.
#[derive(Clone, Copy, Default)]
pub struct Origin {
    pub(super) first_level: usize,
    pub(super) first_layer: u32,
    /// Of the whole storage.
    pub(super) levels: usize,
}

fn can_view(original: Target, view: Target) -> bool {
    use Target::*;
    match original {
        One | OneArray => matches!(view, One | OneArray),
        Two => matches!(view, Two | TwoArray),
        Cube | TwoArray | CubeArray => matches!(view, Two | TwoArray | Cube | CubeArray),
        Multisample | MultisampleArray => view.is_multisample(),
        Three | Rectangle => view == original,
        Buffer | External => false,
    }
}

/// What there is of `count` items from `first`.
fn part(argument: &str, [first, count]: [u32; 2], available: usize) -> GlResult<Range<usize>> {
    let first = below(argument, first, available)?;
    Ok(first..available.min(first + count as usize))
}

impl Texture {
    /// The layers or faces of immutable storage. A 3D texture has one.
    pub(super) fn immutable_layers(&self) -> u32 {
        let first = self.immutable_levels.and(self.level(0, 0));
        first.map_or(0, |first| if self.target == Target::Three { 1 } else { first.description.extent().layers })
    }

    /// Makes this new texture a view. `levels` and `layers` are each a first and a count.
    pub fn alias(
        &mut self,
        renderer: &mut Renderer,
        original: &Texture,
        format: &'static InternalFormat,
        levels: [u32; 2],
        layers: [u32; 2],
    ) -> GlResult {
        let target = self.target;
        let storage = original.immutable_levels.zip(original.level(0, 0));
        let (count, first) = storage.ok_or_else(|| error!(GL_INVALID_OPERATION, "origtexture is not immutable"))?;
        let own = first.description.format;
        require!(
            can_view(original.target, target),
            GL_INVALID_OPERATION,
            "origtexture cannot be a {}",
            Named(target.name())
        );
        require!(own.can_be_viewed_as(format), GL_INVALID_OPERATION, "the formats are not of one class");
        let is_single = !target.is_array() && target != Target::Cube;
        require!(!is_single || layers[1] == 1, GL_INVALID_VALUE, "numlayers is {}, and must be 1", layers[1]);
        let (levels, layers) =
            (part("minlevel", levels, count)?, part("minlayer", layers, original.immutable_layers() as usize)?);
        require!(!levels.is_empty() && !layers.is_empty(), GL_INVALID_VALUE, "the view would be empty");
        let has_cubes = match target {
            Target::Cube => layers.len() == 6,
            Target::CubeArray => layers.len().is_multiple_of(6),
            _ => true,
        };
        require!(has_cubes, GL_INVALID_VALUE, "{} layers are not whole cubes", layers.len());
        let [width, height, _] = first.description.size;
        let is_cube = matches!(target, Target::Cube | Target::CubeArray);
        require!(!is_cube || width == height, GL_INVALID_OPERATION, "the faces of a cube map must be square");
        for (level, source) in levels.clone().filter_map(|level| original.level(level, 0)).enumerate() {
            let mut size = source.description.size;
            size[target.axes()..].fill(1);
            if target.is_array() {
                size[target.axes()] = layers.len() as u32;
            }
            let image = source.aliased(Description { target, format, size, ..source.description }, layers.start as u32);
            image.decode_with_own_sign(renderer)?;
            (0..target.faces()).for_each(|face| _ = self.set_level(level, face, image.clone()));
        }
        let Origin { first_level, first_layer, levels: all } = original.origin;
        self.origin = Origin {
            first_level: first_level + levels.start,
            first_layer: first_layer + layers.start as u32,
            levels: all,
        };
        self.immutable_levels = Some(levels.len());
        Ok(())
    }
}
