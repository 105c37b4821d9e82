//! Uniform blocks and storage blocks.

use std::ops::Range;
use std::sync::Arc;

use rustc_hash::FxHashMap;
use tilegl_interface::{Buffer, BufferKind};
use tilegl_system::room;

use super::flatten::{is_leaf, subscripts};
use super::module::{Binding, Global, Module};
use crate::decoration::Packing;
use crate::error::{Linking, Result, ensure};
use crate::limits;
use crate::packing::{Placed, Rules};
use crate::program::{Block, BufferVariable, MemberLayout, Program, Referenced, Resource, Uniform, UniformHome};
use crate::tree::{Storage, Variable};
use crate::types::{Struct, Type};

/// A block that is in the program's lists.
struct Listed {
    first: usize,
    /// The uniforms or buffer variables that each member became.
    members: Vec<Range<usize>>,
    /// Of each word of a uniform block.
    offsets: Arc<[u32]>,
}

#[derive(Default)]
pub struct Blocks(FxHashMap<(Storage, Arc<str>), Listed>);

impl Blocks {
    /// Does nothing for a global that is not an active block.
    pub fn assign(&mut self, module: &mut Module, index: usize, program: &mut Program) -> Result<()> {
        let (Global { variable, binding }, stage) = (&mut module.globals[index], module.stage);
        let is_active = variable.used || variable.decoration.packing != Packing::Packed;
        let Some(contents) = variable.ty.as_block().filter(|_| is_active) else { return Ok(()) };
        let (is_storage, count) = (variable.storage == Storage::Buffer, variable.ty.instances() as usize);
        let (first, limit, kind) = match is_storage {
            true => (module.buffers.len(), limits::STORAGE_BLOCKS, "storage"),
            false => (module.blocks.len(), limits::UNIFORM_BLOCKS, "uniform"),
        };
        ensure!(
            Linking,
            first + count <= limit as usize,
            "the {stage} shader is past the limit of {limit} {kind} blocks"
        );
        let key = (variable.storage, contents.name.clone());
        if !self.0.contains_key(&key) {
            self.0.insert(key.clone(), list(variable, contents, program)?);
        }
        let (listed, first) = (&self.0[&key], first as u32);
        let blocks = listed.first..listed.first + if variable.used { count } else { 0 };
        let reached = blocks.clone().filter(|block| variable.used_instances >> (block - listed.first) & 1 != 0);
        let used = listed.members.iter().enumerate().filter(|(index, _)| variable.uses_member(*index));
        let used = used.flat_map(|(_, leaves)| leaves.clone());
        if is_storage {
            used.for_each(|leaf| program.buffer_variables[leaf].referenced_by[stage as usize] = true);
            reached.for_each(|block| program.storage_blocks[block].referenced_by[stage as usize] = true);
            let coherence =
                contents.members.iter().map(|it| it.decoration.memory.coherence()).max().unwrap_or_default();
            module.buffers.extend(blocks.map(|block| (block, Buffer { kind: BufferKind::Storage, coherence })));
            *binding = Binding::Storage { first };
        } else {
            used.for_each(|leaf| program.uniforms[leaf].referenced_by[stage as usize] = true);
            reached.for_each(|block| program.blocks[block].referenced_by[stage as usize] = true);
            module.blocks.extend(blocks);
            *binding = Binding::Block { first, offsets: listed.offsets.clone() };
        }
        Ok(())
    }
}

fn list(variable: &Variable, contents: &Struct, program: &mut Program) -> Result<Listed> {
    let (name, rules, is_storage) =
        (&contents.name, Rules::of_block(&variable.decoration), variable.storage == Storage::Buffer);
    let size = rules.measure(variable.ty.innermost()).size;
    let limit = if is_storage { limits::STORAGE_BLOCK_SIZE } else { limits::UNIFORM_BLOCK_SIZE };
    ensure!(Linking, size <= limit, "the size of the block `{name}` is past the limit of {limit} bytes");
    let (first, start) = match is_storage {
        true => (program.storage_blocks.len(), program.buffer_variables.len()),
        false => (program.blocks.len(), program.uniforms.len()),
    };
    let (mut members, mut end, mut offsets) = (Vec::new(), start, Vec::new());
    for placed in rules.place(&contents.members, true) {
        let own = &placed.member.name;
        let full_name = if variable.name.is_empty() { own.to_string() } else { format!("{name}.{own}") };
        let mut leaves = Leaves { found: Vec::new(), room: limits::BUFFER_VARIABLES - (end - start) };
        if is_storage {
            leaves.list_buffer_variables(&full_name, placed, first, &mut program.buffer_variables)?;
        } else {
            leaves.list_uniforms(&full_name, placed, first, &mut program.uniforms)?;
        }
        members.push(end..if is_storage { program.buffer_variables.len() } else { program.uniforms.len() });
        end = members[members.len() - 1].end;
    }
    if !is_storage {
        rules.word_offsets(variable.ty.innermost(), 0, &mut offsets);
    }
    let blocks = if is_storage { &mut program.storage_blocks } else { &mut program.blocks };
    reserve(blocks, variable.ty.instances() as usize);
    blocks.extend((0..variable.ty.instances()).map(|instance| Block {
        name: format!("{name}{}", subscripts(&variable.ty, instance)),
        size,
        binding: variable.decoration.binding.map_or(0, |first| first + instance),
        members: start..end,
        referenced_by: Referenced::default(),
    }));
    Ok(Listed { first, members, offsets: offsets.into() })
}

fn reserve<T>(list: &mut Vec<T>, more: usize) {
    if list.try_reserve(more).is_err() {
        room::give_up();
    }
}

struct Leaves {
    found: Vec<(Resource, MemberLayout)>,
    /// The most that there may be.
    room: usize,
}

impl Leaves {
    fn list_uniforms(&mut self, name: &str, placed: Placed, block: usize, uniforms: &mut Vec<Uniform>) -> Result<()> {
        self.add(name, &placed.member.ty, placed.offset, placed.rules)?;
        reserve(uniforms, self.found.len());
        uniforms.extend(
            self.found.drain(..).map(|(resource, layout)| Uniform::new(resource, UniformHome::Block { block, layout })),
        );
        Ok(())
    }

    fn list_buffer_variables(
        &mut self,
        name: &str,
        placed: Placed,
        block: usize,
        variables: &mut Vec<BufferVariable>,
    ) -> Result<()> {
        let Placed { member, offset, rules } = placed;
        let (top_level_len, top_level_stride) = match member.ty {
            Type::Array(ref element, len) if !is_leaf(&member.ty) => {
                self.add(&format!("{name}[0]"), element, offset, rules)?;
                (len, rules.array_stride(element))
            }
            _ => self.add(name, &member.ty, offset, rules).map(|()| (1, 0))?,
        };
        reserve(variables, self.found.len());
        variables.extend(self.found.drain(..).map(|(resource, layout)| BufferVariable {
            resource,
            block,
            layout,
            top_level_len,
            top_level_stride,
            referenced_by: Referenced::default(),
        }));
        Ok(())
    }

    fn add(&mut self, name: &str, ty: &Type, offset: u32, rules: Rules) -> Result<()> {
        match ty {
            Type::Struct(fields) => rules.place(&fields.members, false).try_for_each(|placed| {
                self.add(
                    &format!("{name}.{}", placed.member.name),
                    &placed.member.ty,
                    offset + placed.offset,
                    placed.rules,
                )
            }),
            Type::Array(element, len) if !is_leaf(ty) => (0..*len).try_for_each(|index| {
                self.add(&format!("{name}[{index}]"), element, offset + index * rules.array_stride(element), rules)
            }),
            _ => {
                let limit = limits::BUFFER_VARIABLES;
                ensure!(Linking, self.found.len() < self.room, "a block is past the limit of {limit} variables");
                room::check();
                reserve(&mut self.found, 1);
                let matrix = ty.element().as_numeric().filter(|numeric| numeric.is_matrix());
                let layout = MemberLayout {
                    offset,
                    array_stride: if ty.is_array() { rules.array_stride(ty.element()) } else { 0 },
                    matrix_stride: matrix.map_or(0, |matrix| rules.matrix_stride(matrix)),
                    row_major: matrix.is_some() && rules.row_major,
                };
                self.found.push((Resource::new(name, ty), layout));
                Ok(())
            }
        }
    }
}
