//! The members of interface blocks.

use super::Parser;
use super::layout::Layout;
use super::qualifier::{Qualifiers, kind};
use crate::decoration::{Decoration, Packing};
use crate::error::{Result, ensure};
use crate::language::feature;
use crate::packing::Rules;
use crate::tree::Storage;
use crate::types::{Member, Type};

impl Parser<'_> {
    pub(super) fn check_uniform_packing(&self, decoration: &Decoration) -> Result<()> {
        ensure!(self, decoration.packing != Packing::Std430, "`std430` is only for storage blocks");
        Ok(())
    }

    /// Takes out `offset` or `align`.
    fn layout_bytes(&self, layout: &mut Layout, name: &str, block: &Decoration) -> Result<Option<u32>> {
        let value = self.layout_value(layout, name, feature::ENHANCED_LAYOUTS, u32::MAX)?;
        let is_standard = matches!(block.packing, Packing::Std140 | Packing::Std430);
        ensure!(self, value.is_none() || is_standard, "`{name}` needs a `std140` or `std430` block");
        Ok(value)
    }

    pub(super) fn layout_align(&self, layout: &mut Layout, block: &Decoration) -> Result<Option<u32>> {
        let align = self.layout_bytes(layout, "align", block)?;
        ensure!(self, align.is_none_or(u32::is_power_of_two), "`align` must be a power of two");
        Ok(align.or(block.align))
    }

    /// Takes out the offset and the strides that a translated shader gives a member.
    pub(super) fn explicit_layout(&self, layout: &mut Layout, decoration: &mut Decoration) -> Result<()> {
        if !self.language.is_translated() {
            return Ok(());
        }
        let [offset, matrix, arrays] = ["offset", "matrix_stride", "array_stride"].map(|name| layout.values(name));
        let is_aligned = offset.iter().chain(&matrix).chain(&arrays).all(|bytes| bytes % 4 == 0);
        ensure!(self, is_aligned, "offsets and strides must be multiples of 4");
        let limit = decoration.strides.arrays.len();
        ensure!(self, arrays.len() <= limit, "an array in a buffer is past the limit of {limit} dimensions");
        (decoration.offset, decoration.strides.matrix) =
            (offset.first().copied(), matrix.first().copied().unwrap_or(0));
        decoration.strides.arrays.iter_mut().zip(arrays.iter().rev()).for_each(|(stride, &given)| *stride = given);
        layout.apply_matrix_order(decoration);
        Ok(())
    }

    pub(super) fn qualify_member(
        &mut self,
        member: &mut Qualifiers,
        ty: &Type,
        storage: Storage,
        block: &Decoration,
    ) -> Result<()> {
        self.allow_only(member, !kind::SUBROUTINE, "a member of a block")?;
        self.check_qualifiers(member, storage)?;
        if storage != Storage::Buffer {
            self.check_memory_qualifiers(member, ty)?;
        }
        let Qualifiers { layout, decoration, .. } = member;
        (decoration.row_major, decoration.stream) = (block.row_major, block.stream);
        (decoration.patch, decoration.memory) = (block.patch || decoration.patch, block.memory | decoration.memory);
        if matches!(storage, Storage::Uniform | Storage::Buffer) {
            layout.apply_matrix_order(decoration);
            self.explicit_layout(layout, decoration)?;
            decoration.offset = decoration.offset.or(self.layout_bytes(layout, "offset", block)?);
            decoration.align = self.layout_align(layout, block)?;
        } else {
            decoration.location = self.layout_value(layout, "location", feature::MEMBER_LOCATIONS, u32::MAX)?;
            decoration.component =
                self.layout_component(layout, ty, decoration.location.or(block.location).is_some())?;
        }
        if storage == Storage::Out {
            let stream = self.layout_stream(layout, block.stream)?;
            ensure!(self, stream == block.stream, "a member's stream must be that of its block");
            self.capture_layout(layout, block.xfb_buffer, decoration)?;
            ensure!(
                self,
                decoration.xfb_buffer == block.xfb_buffer,
                "a member's `xfb_buffer` must be that of its block"
            );
        }
        self.finish_layout(layout, "a member of this block")
    }

    pub(super) fn check_members(&self, members: &mut [Member], storage: Storage, block: &mut Decoration) -> Result<()> {
        for Member { name, ty, .. } in &*members {
            ensure!(self, !ty.contents().has_opaque(), "a block cannot hold `{name}` of type {ty}");
        }
        if matches!(storage, Storage::Uniform | Storage::Buffer) {
            return self.check_buffer_members(members, storage, block);
        }
        members.iter().try_for_each(|it| self.check_interface_type(storage, &it.ty, &it.decoration, &it.name))?;
        let located = members.iter().filter(|member| member.decoration.location.is_some()).count();
        let is_settled = block.location.is_some() || located == 0 || located == members.len();
        ensure!(self, is_settled, "in a block with no location, all the members must have one, or none");
        self.capture_members(block, members)
    }

    fn check_buffer_members(&self, members: &[Member], storage: Storage, block: &Decoration) -> Result<()> {
        let mut end = 0;
        for (index, placed) in Rules::of_block(block).place(members, true).enumerate() {
            let Member { name, ty, decoration } = placed.member;
            let may_be_unsized = (storage == Storage::Buffer && index + 1 == members.len())
                || self.language.has(feature::IMPLICIT_SIZES);
            ensure!(self, may_be_unsized || !ty.is_unsized(), "the member `{name}` needs an array size");
            if let Some(offset) = decoration.offset.filter(|_| !self.language.is_translated()) {
                let alignment = placed.rules.measure(ty).alignment;
                ensure!(self, offset % alignment == 0, "the offset of `{name}` must be a multiple of {alignment}");
                ensure!(self, offset >= end, "the offset of `{name}` is before the end of the member before it");
            }
            end = placed.end();
        }
        Ok(())
    }
}
