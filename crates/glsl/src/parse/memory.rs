//! What memory qualifiers forbid, and the rules of the functions on memory.

use super::Parser;
use super::qualifier::{Qualifiers, kind};
use crate::builtin::{Access, ImageFunction};
use crate::decoration::MemoryQualifiers;
use crate::error::{Result, ensure, fail};
use crate::tree::{ExprId, ExprKind, Parameter, Storage};
use crate::types::Type;

impl Parser<'_> {
    /// For everything but storage blocks and their members.
    pub(super) fn check_memory_qualifiers(&self, qualifiers: &Qualifiers, ty: &Type) -> Result<()> {
        if matches!(ty.innermost(), Type::Image(_)) {
            return Ok(());
        }
        self.allow_only(qualifiers, !kind::MEMORY, "anything but an image or a storage block")
    }

    /// The qualifiers that a new expression gets from what it is a part of.
    pub(super) fn memory_of(&self, kind: &ExprKind) -> MemoryQualifiers {
        match *kind {
            ExprKind::Variable(id) => self.unit[id].decoration.memory,
            ExprKind::Index(base, _) | ExprKind::Swizzle(base, _) => self.unit[base].memory,
            ExprKind::Member(base, index) => {
                self.unit[base].ty.as_struct().map_or(MemoryQualifiers::NONE, |it| it.members[index].decoration.memory)
                    | self.unit[base].memory
            }
            _ => MemoryQualifiers::NONE,
        }
    }

    /// An image's qualifiers are about its texels, so the image itself can always be read.
    pub(super) fn check_readable(&self, id: ExprId) -> Result<()> {
        let is_hidden =
            self.unit[id].memory.has(MemoryQualifiers::WRITE_ONLY) && !self.unit[id].ty.contents().has_opaque();
        ensure!(self, !is_hidden, "a `writeonly` variable cannot be read");
        Ok(())
    }

    pub(super) fn check_passed_image(&self, argument: ExprId, parameter: &Parameter) -> Result<()> {
        let dropped = self.unit[argument].memory.dropped_by(parameter.memory | MemoryQualifiers::RESTRICT);
        match dropped.filter(|_| matches!(parameter.ty.innermost(), Type::Image(_)) && !self.language.is_translated()) {
            Some(word) => fail!(self, "a `{word}` image cannot go to a parameter that is not"),
            None => Ok(()),
        }
    }

    pub(super) fn storage_of(&self, id: ExprId) -> Option<Storage> {
        self.unit.root_variable(id).map(|variable| self.unit[variable].storage)
    }

    /// Whether it takes its length from its buffer.
    pub(super) fn is_runtime_array(&self, id: ExprId) -> bool {
        let ExprKind::Member(block, index) = self.unit[id].kind else { return false };
        let is_last = self.unit[block].ty.as_block().is_some_and(|block| index + 1 == block.members.len());
        is_last && self.unit[id].ty.is_unsized() && self.storage_of(id) == Some(Storage::Buffer)
    }

    pub(super) fn check_access(&self, access: Access, target: ExprId) -> Result<()> {
        let memory = self.unit[target].memory;
        ensure!(
            self,
            !access.reads() || !memory.has(MemoryQualifiers::WRITE_ONLY),
            "what is `writeonly` cannot be read"
        );
        ensure!(
            self,
            !access.writes() || !memory.has(MemoryQualifiers::READ_ONLY),
            "what is `readonly` cannot be written"
        );
        match access {
            Access::Atomic(_) => {
                let is_memory = matches!(self.storage_of(target), Some(Storage::Buffer | Storage::Shared));
                ensure!(self, is_memory, "an atomic function needs a buffer variable or a shared one");
            }
            Access::Image(_, ImageFunction::Atomic(_)) => {
                let format = self.unit.root_variable(target).and_then(|id| self.unit[id].decoration.format);
                ensure!(
                    self,
                    format.is_none_or(|it| it.is_one_word()),
                    "an atomic function needs an image of one 32-bit channel"
                );
            }
            _ => {}
        }
        Ok(())
    }
}
