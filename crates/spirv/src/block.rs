//! Uniform blocks and storage blocks, with the offsets and strides that the module gives them.

use std::rc::Rc;

use spirv::{Decoration, StorageClass};

use crate::Result;
use crate::module::{Id, Target};
use crate::translator::Translator;
use crate::types::{Kind, Type, digest};

/// `readonly` and `restrict` change nothing that a valid shader can see.
pub const COHERENCE: &[(Decoration, &str)] = &[(Decoration::Coherent, "coherent"), (Decoration::Volatile, "volatile")];

impl Translator<'_> {
    /// The qualifiers that place a member in a buffer.
    pub fn buffer_layout(&self, member: Target, mut ty: &Rc<Type>) -> String {
        let mut text =
            self.module.layout(member, &[(Decoration::Offset, "offset"), (Decoration::MatrixStride, "matrix_stride")]);
        text += &self.module.qualifiers(member, &[(Decoration::RowMajor, "layout(row_major)")]);
        while let Kind::Array(element, _) = &ty.kind {
            text += &self.module.layout((ty.id, None), &[(Decoration::ArrayStride, "array_stride")]);
            ty = element;
        }
        text
    }

    /// Gives its instance name.
    pub fn declare_block(&mut self, id: Id, class: StorageClass, ty: &Rc<Type>) -> Result<String> {
        let (module, block) = (self.module, ty.innermost());
        let is_storage = class == StorageClass::StorageBuffer || module.has((block.id, None), Decoration::BufferBlock);
        let coherence = |target| if is_storage { module.qualifiers(target, COHERENCE) } else { String::new() };
        let contents = self.member_list(block.id, block.members(), |it, index, ty| {
            it.buffer_layout((block.id, Some(index)), ty) + &coherence((block.id, Some(index)))
        })?;
        let storage = if is_storage { "layout(std430) buffer" } else { "layout(std140) uniform" };
        let head = module.layout((id, None), &[(Decoration::Binding, "binding")]) + &coherence((id, None)) + storage;
        let name = self.fresh_name(format!("b{}", digest(&format!("{head}{contents}{}", ty.dimensions))), id);
        self.declare(&format!("{head} B{name} {contents} {name}{};", ty.dimensions)).map(|()| name)
    }

    /// The name, unless another variable has it.
    pub fn fresh_name(&mut self, name: String, id: Id) -> String {
        if self.names.insert(name.clone()) { name } else { format!("{name}_{id}") }
    }
}
