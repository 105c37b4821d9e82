//! Inputs and outputs: their types, their locations, and where transform feedback puts them.

use tilegl_interface::Interpolation;

use super::Parser;
use super::layout::Layout;
use crate::decoration::Decoration;
use crate::error::{Result, ensure, fail};
use crate::language::{Stage, feature};
use crate::limits;
use crate::packing::round_up;
use crate::tree::Storage;
use crate::types::{Base, Member, Type};

impl Parser<'_> {
    /// For a variable or a block.
    pub(super) fn interface_layout(
        &mut self,
        layout: &mut Layout,
        storage: Storage,
        decoration: &mut Decoration,
    ) -> Result<()> {
        let needs = if self.is_varying(storage) { feature::VARYING_LOCATION } else { feature::ATTRIB_LOCATION };
        // The linker checks the range, as it does for locations that come through the API.
        decoration.location = self.layout_value(layout, "location", needs, u32::MAX)?;
        if storage == Storage::Out {
            self.output_layout(layout, decoration)?;
            if self.language.stage == Stage::Fragment
                && decoration.location.is_some()
                && self.language.has(feature::OUTPUT_INDEX)
            {
                decoration.index = self.layout_value(layout, "index", needs, 2)?;
            }
        }
        Ok(())
    }

    /// What even a built-in output may have.
    pub(super) fn output_layout(&mut self, layout: &mut Layout, decoration: &mut Decoration) -> Result<()> {
        decoration.stream = self.layout_stream(layout, self.defaults.stream)?;
        self.capture_layout(layout, self.defaults.xfb_buffer, decoration)
    }

    pub(super) fn layout_stream(&mut self, layout: &mut Layout, default: u32) -> Result<u32> {
        if self.language.stage != Stage::Geometry {
            return Ok(0);
        }
        Ok(self.layout_value(layout, "stream", feature::STREAMS, limits::VERTEX_STREAMS)?.unwrap_or(default))
    }

    /// Takes out `xfb_buffer`, and the stride of that buffer.
    pub(super) fn capture_buffer(&mut self, layout: &mut Layout, default: u32) -> Result<u32> {
        let given = self.layout_value(layout, "xfb_buffer", feature::ENHANCED_LAYOUTS, limits::FEEDBACK_BUFFERS)?;
        let (buffer, limit) = (given.unwrap_or(default), 4 * limits::FEEDBACK_INTERLEAVED_COMPONENTS + 1);
        let stride = self.layout_value(layout, "xfb_stride", feature::ENHANCED_LAYOUTS, limit)?;
        ensure!(self, stride.is_none_or(|stride| stride % 4 == 0), "`xfb_stride` must be a multiple of 4");
        let earlier = self.unit.layout.xfb_strides[buffer as usize];
        self.unit.layout.xfb_strides[buffer as usize] = self.agree(earlier, Vec::from_iter(stride), "`xfb_stride`")?;
        self.unit.layout.captures |= given.or(stride).is_some();
        Ok(buffer)
    }

    pub(super) fn capture_layout(
        &mut self,
        layout: &mut Layout,
        buffer: u32,
        decoration: &mut Decoration,
    ) -> Result<()> {
        if self.is_varying(Storage::Out) {
            decoration.xfb_buffer = self.capture_buffer(layout, buffer)?;
            decoration.xfb_offset = self.layout_value(layout, "xfb_offset", feature::ENHANCED_LAYOUTS, u32::MAX)?;
            self.unit.layout.captures |= decoration.xfb_offset.is_some();
        }
        Ok(())
    }

    /// `ty` is what one vertex has.
    pub(super) fn check_capture(&self, ty: &Type, decoration: &Decoration) -> Result<()> {
        let Some(offset) = decoration.xfb_offset else { return Ok(()) };
        let alignment = ty.capture_alignment();
        ensure!(self, offset % alignment == 0, "the `xfb_offset` of {ty} must be a multiple of {alignment}");
        ensure!(self, !ty.is_unsized(), "an array with an `xfb_offset` needs a size");
        Ok(())
    }

    /// Hands a block's `xfb_offset` on to its members.
    pub(super) fn capture_members(&self, block: &mut Decoration, members: &mut [Member]) -> Result<()> {
        let mut next = block.xfb_offset.take();
        let alignment = members.iter().map(|member| member.ty.capture_alignment()).max().unwrap_or(4);
        ensure!(
            self,
            next.is_none_or(|next| next % alignment == 0),
            "the block's `xfb_offset` must be a multiple of {alignment}"
        );
        for Member { ty, decoration, .. } in members {
            decoration.xfb_offset = decoration.xfb_offset.or(next.map(|next| round_up(next, ty.capture_alignment())));
            self.check_capture(ty, decoration)?;
            next = next.and(decoration.xfb_offset).map(|offset| offset.saturating_add(ty.capture_size()));
        }
        Ok(())
    }

    /// `has_location` may come from the block around it.
    pub(super) fn layout_component(&self, layout: &mut Layout, ty: &Type, has_location: bool) -> Result<Option<u32>> {
        let Some(first) = self.layout_value(layout, "component", feature::ENHANCED_LAYOUTS, 4)? else {
            return Ok(None);
        };
        ensure!(self, has_location, "`component` needs a `location`");
        let Some(vector) = ty.innermost().as_numeric().filter(|numeric| !numeric.is_matrix()) else {
            fail!(self, "{ty} cannot have a `component`")
        };
        let fits = first + vector.words() <= 4 && first % vector.base.words() == 0;
        ensure!(self, fits, "{ty} cannot start at component {first}");
        Ok(Some(first))
    }

    pub(super) fn check_interface_type(
        &self,
        storage: Storage,
        ty: &Type,
        decoration: &Decoration,
        name: &str,
    ) -> Result<()> {
        let contents = ty.contents();
        let has_integers = contents.has(Base::Int) || contents.has(Base::Uint);
        ensure!(self, !contents.has(Base::Bool), "the input or output `{name}` cannot hold booleans");

        if has_integers {
            self.require(feature::UNSIGNED, "an integer input or output")?;
        }
        match (self.language.stage, storage) {
            (Stage::Vertex, Storage::In) => {
                ensure!(self, !contents.has_struct(), "the vertex input `{name}` cannot be a structure");
                if ty.is_array() {
                    self.require(feature::ARRAY_ATTRIBUTES, "an array as a vertex input")?;
                }
                if contents.has(Base::Double) {
                    self.require(feature::DOUBLE_ATTRIBUTES, "a double as a vertex input")?;
                }
            }
            (Stage::Fragment, Storage::Out) => {
                let is_color = ty.innermost().as_numeric().is_some_and(|it| !it.is_matrix() && it.base.words() == 1);
                ensure!(self, is_color, "the fragment output `{name}` cannot be of type {ty}");
            }
            (stage, _) => {
                if contents.has_struct() {
                    self.require(feature::STRUCT_VARYINGS, "a structure as an input or output")?;
                }
                let is_interpolated = stage == Stage::Fragment || self.language.has(feature::FLAT_INTEGER_OUTPUTS);
                let must_be_flat = is_interpolated && (has_integers || contents.has_64_bits());
                let is_flat = decoration.interpolation == Some(Interpolation::Flat);
                ensure!(self, is_flat || !must_be_flat, "`{name}` holds integers or doubles, so it must be `flat`");
            }
        }
        Ok(())
    }

    /// Outside blocks, ES passes only simple shapes between stages.
    pub(super) fn check_es_nesting(
        &self,
        storage: Storage,
        ty: &Type,
        decoration: &Decoration,
        name: &str,
    ) -> Result<()> {
        let ty = match (self.language.stage, storage) {
            (stage, Storage::In) if stage.reads_primitives() => return Ok(()),
            (Stage::TessControl, _) if !decoration.patch => ty.element(),
            _ => ty,
        };
        let is_flat = |member: &Member| member.ty.as_numeric().is_some();
        let is_simple =
            ty.element().as_numeric().is_some() || ty.as_struct().is_some_and(|it| it.members.iter().all(is_flat));
        ensure!(self, is_simple || !self.language.is_es(), "the input or output `{name}` nests arrays or structures");
        Ok(())
    }
}
