//! The layouts of uniforms outside blocks: locations, units, image formats and the places of counters.

use tilegl_interface::{Channels, Encoding, ImageFormat};

use super::Parser;
use super::layout::Layout;
use crate::decoration::{Decoration, MemoryQualifiers};
use crate::error::{Result, ensure, fail};
use crate::language::feature;
use crate::limits;
use crate::types::Type;

/// Reads a name such as `rg16_snorm`.
fn format_named(name: &str) -> Option<ImageFormat> {
    let name = name.to_ascii_lowercase();
    let (channels, encoding) = match &name[..] {
        "r11f_g11f_b10f" => (Channels::Rg11B10, Encoding::Float),
        "rgb10_a2" => (Channels::Rgb10A2, Encoding::Unorm),
        "rgb10_a2ui" => (Channels::Rgb10A2, Encoding::Uint),
        _ => {
            let (count, rest) = ["rgba", "rg", "r"].iter().find_map(|it| Some((it.len(), name.strip_prefix(it)?)))?;
            let sizes = [("8", 8), ("16", 16), ("32", 32)];
            let (bits, suffix) = sizes.iter().find_map(|&(digits, bits)| Some((bits, rest.strip_prefix(digits)?)))?;
            let encoding = match (suffix, bits) {
                ("f", 16 | 32) => Encoding::Float,
                ("", 8 | 16) => Encoding::Unorm,
                ("_snorm", 8 | 16) => Encoding::Snorm,
                ("i", _) => Encoding::Int,
                ("ui", _) => Encoding::Uint,
                _ => return None,
            };
            (Channels::Even { count: count as u8, bits }, encoding)
        }
    };
    Some(ImageFormat { channels, encoding })
}

fn is_in_es(format: ImageFormat) -> bool {
    match format.channels {
        Channels::Even { count: 4, bits: 16 } => !matches!(format.encoding, Encoding::Unorm | Encoding::Snorm),
        Channels::Even { count, .. } => count == 4 || format.is_one_word(),
        _ => false,
    }
}

impl Parser<'_> {
    pub(super) fn uniform_layout(
        &mut self,
        layout: &mut Layout,
        name: &str,
        ty: &Type,
        decoration: &mut Decoration,
    ) -> Result<()> {
        self.check_reported_length(name, ty)?;
        let after_first = ty.instances().saturating_sub(1);
        let (locations, units) = match ty.innermost() {
            Type::Counter => return self.place_counter(layout, ty, decoration),
            Type::Subroutine(_) => (limits::SUBROUTINE_UNIFORM_LOCATIONS, None),
            Type::Sampler(_) => (limits::UNIFORM_LOCATIONS, Some(limits::COMBINED_TEXTURE_IMAGE_UNITS)),
            Type::Image(_) => (limits::UNIFORM_LOCATIONS, Some(limits::IMAGE_UNITS)),
            _ => (limits::UNIFORM_LOCATIONS, None),
        };
        decoration.location =
            self.layout_value(layout, "location", feature::UNIFORM_LOCATION, locations.saturating_sub(after_first))?;
        if decoration.location.is_some() {
            self.require(feature::ATTRIB_LOCATION, "a uniform's location")?;
        }
        if let Some(units) = units {
            decoration.binding =
                self.layout_value(layout, "binding", feature::BINDINGS, units.saturating_sub(after_first))?;
        }
        self.image_format(layout, ty, decoration)
    }

    /// Other types are left alone.
    pub(super) fn image_format(&self, layout: &mut Layout, ty: &Type, decoration: &mut Decoration) -> Result<()> {
        let Type::Image(shape) = *ty.innermost() else { return Ok(()) };
        decoration.format = self.agree(None, layout.flags_read_by(format_named), "image format")?;
        let (memory, is_es) = (decoration.memory, self.language.is_es());
        let Some(format) = decoration.format else {
            let may_lack_one =
                (memory.has(MemoryQualifiers::WRITE_ONLY) && !is_es) || self.language.has(feature::FORMATLESS_LOADS);
            ensure!(self, may_lack_one, "this image needs a format in its layout");
            return Ok(());
        };
        ensure!(self, format.texel() == shape.texel, "the format does not suit {ty}");
        if !is_in_es(format) {
            self.require(feature::ALL_IMAGE_FORMATS, "this image format")?;
        }
        let is_one_way = memory.has(MemoryQualifiers::READ_ONLY | MemoryQualifiers::WRITE_ONLY);
        ensure!(
            self,
            !is_es || is_one_way || format.is_one_word(),
            "an image of this format must be `readonly` or `writeonly`"
        );
        Ok(())
    }

    /// The binding and the offset that a layout gives or implies.
    fn counter_layout(&self, layout: &mut Layout) -> Result<(u32, u32)> {
        let Some(binding) = self.layout_value(layout, "binding", feature::COUNTERS, limits::COUNTER_BUFFER_BINDINGS)?
        else {
            fail!(self, "an atomic counter needs a `binding`")
        };
        let given = self.layout_value(layout, "offset", feature::COUNTERS, limits::COUNTER_BUFFER_SIZE)?;
        let offset = given.or(self.defaults.counter_offsets.get(&binding).copied()).unwrap_or(0);
        ensure!(self, offset % 4 == 0, "an atomic counter's offset must be a multiple of 4");
        Ok((binding, offset))
    }

    fn place_counter(&mut self, layout: &mut Layout, ty: &Type, decoration: &mut Decoration) -> Result<()> {
        ensure!(self, !ty.lacks_a_size(), "an array of atomic counters needs a size");
        let (binding, offset) = self.counter_layout(layout)?;
        let (end, limit) = (offset + 4 * ty.words(), limits::COUNTER_BUFFER_SIZE);
        ensure!(self, end <= limit, "the atomic counter is past the limit of {limit} bytes");
        self.defaults.counter_offsets.insert(binding, end);
        (decoration.binding, decoration.offset) = (Some(binding), Some(offset));
        Ok(())
    }

    /// `layout(…) uniform atomic_uint;`.
    pub(super) fn default_counter_offset(&mut self, mut layout: Layout) -> Result<()> {
        let (binding, offset) = self.counter_layout(&mut layout)?;
        self.defaults.counter_offsets.insert(binding, offset);
        self.finish_layout(&layout, "an atomic counter")
    }
}
