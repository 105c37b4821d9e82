//! Places in storage blocks and shared memory, which have byte addresses.

use tilegl_interface::{Ask, Memory, MemoryOp};
use tilegl_shader::{Bool, Builder, Int};

use super::place::Place;
use crate::eval::Words;
use crate::limits;
use crate::packing::Rules;
use crate::tree::Variable;
use crate::types::{Struct, Type};

/// Past the end of every buffer, with room for four words.
const NOWHERE: u32 = u32::MAX - 15;

#[derive(Clone, Copy)]
pub struct Address<'b> {
    /// The first of `blocks` buffers, or `None` for shared memory.
    first: Option<u32>,
    pub blocks: u32,
    /// The bytes that subscripts add, and those that members add.
    moved: Int<'b>,
    pub fixed: u32,
    /// Whether every subscript is in range. The sum of the others could wrap round into the memory.
    inside: Bool<'b>,
    pub rules: Rules,
    /// From one component to the next, if this is a column of a matrix.
    row_step: Option<u32>,
}

impl<'b> Address<'b> {
    pub fn shared(b: &'b Builder, fixed: u32) -> Self {
        Address {
            first: None,
            blocks: 1,
            moved: b.int(0),
            fixed,
            inside: b.bool(true),
            rules: Rules::STD430,
            row_step: None,
        }
    }

    pub fn in_block(b: &'b Builder, first: u32, variable: &Variable) -> Self {
        let rules = Rules::of_block(&variable.decoration);
        Address { first: Some(first), blocks: variable.ty.instances(), rules, ..Address::shared(b, 0) }
    }

    pub fn memory(&self, block: u32) -> Memory {
        self.first.map_or(Memory::Shared, |first| Memory::Buffer(first + block))
    }

    pub fn offset(&self, within: u32) -> Int<'b> {
        self.inside.select(self.moved + (self.fixed + within), NOWHERE)
    }

    pub fn narrow_to_member(&mut self, fields: &Struct, index: usize) {
        let placed = self.rules.place(&fields.members, fields.is_block).nth(index).expect("the member was checked");
        (self.fixed, self.rules) = (self.fixed + placed.offset, placed.rules);
    }

    /// A `count` of zero is the buffer's to decide.
    pub fn subscript(&mut self, whole: &Type, index: Int<'b>, count: u32) {
        let stride = match whole.as_numeric() {
            Some(matrix) if matrix.is_matrix() => {
                let (column_step, row_step) = self.rules.steps(matrix);
                self.row_step = Some(row_step);
                column_step
            }
            Some(vector) => self.row_step.unwrap_or(4 * vector.base.words()),
            None => self.rules.array_stride(whole.element()),
        };
        let count = if count > 0 { count } else { (NOWHERE - limits::STORAGE_BLOCK_SIZE) / stride };
        (self.moved, self.inside) = (self.moved + index * stride, self.inside & index.ult(count));
    }

    /// The offset of each word of a place, from its start.
    pub fn word_offsets(&self, place: &Place) -> Vec<u32> {
        let mut offsets = Vec::new();
        match place.ty.as_numeric().filter(|numeric| !numeric.is_matrix()) {
            Some(vector) => {
                let step = self.row_step.unwrap_or(4 * vector.base.words());
                for component in place.picks.clone().unwrap_or_else(|| (0..vector.rows).collect()) {
                    offsets.extend((0..vector.base.words()).map(|half| u32::from(component) * step + 4 * half));
                }
            }
            None => self.rules.word_offsets(&place.ty, 0, &mut offsets),
        }
        offsets
    }

    /// The start and the length of each run of up to four consecutive words.
    fn runs(&self, place: &Place) -> Vec<(u32, usize)> {
        let offsets = self.word_offsets(place);
        offsets.chunk_by(|a, b| a + 4 == *b).flat_map(|run| run.chunks(4)).map(|run| (run[0], run.len())).collect()
    }

    pub fn load(&self, b: &'b Builder, place: &Place<'b, '_>) -> Words<'b> {
        let load = |(start, count): (u32, usize)| {
            let read = |block| b.memory(self.memory(block), self.offset(start), MemoryOp::Load(count as u8));
            place.choose_block(b, self.blocks, read).into_iter().take(count)
        };
        self.runs(place).into_iter().flat_map(load).collect()
    }

    pub fn store(&self, b: &'b Builder, place: &Place<'b, '_>, values: &[Int<'b>]) {
        let (index, runs) = (place.block(b), self.runs(place));
        let write = |block: u32| {
            let mut values = values.iter().copied();
            for &(start, count) in &runs {
                let words =
                    std::array::from_fn(|word| if word < count { values.next() } else { None }.unwrap_or(b.int(0)));
                b.memory(self.memory(block), self.offset(start), MemoryOp::Store { words, count: count as u8 });
            }
        };
        match index.constant() {
            Some(block) => write(block),
            None => (0..self.blocks).for_each(|block| b.when(index.eq(block), || write(block))),
        }
    }
}
