//! The sizes of arrays.

use super::Parser;
use crate::error::{Result, ensure, fail};
use crate::language::feature;
use crate::limits;
use crate::types::Type;

impl Parser<'_> {
    /// Reads each `[size]` or `[]` that is there.
    pub(super) fn array_suffix(&mut self, element: Type) -> Result<Type> {
        let ty = self.array_suffix_of_any_size(element)?;
        self.check_array_size(&ty).map(|()| ty)
    }

    pub(super) fn check_array_size(&self, ty: &Type) -> Result<()> {
        self.check_size(ty.dimensions().fold(ty.innermost().words(), |words, len| words.saturating_mul(len.max(1))))
    }

    pub(super) fn array_suffix_of_any_size(&mut self, element: Type) -> Result<Type> {
        let (mut lengths, limit) = (Vec::new(), limits::ARRAY_DIMENSIONS);
        while self.eat("[") {
            ensure!(self, element != Type::Void, "there are no arrays of void");
            let dimensions = lengths.len() + element.dimensions().count();
            if dimensions > 0 {
                self.require(feature::ARRAYS_OF_ARRAYS, "an array of arrays")?;
            }
            ensure!(self, dimensions < limit, "an array's dimensions are past the limit of {limit}");
            let is_unsized = self.peek() == "]" && self.language.has(feature::UNSIZED_ARRAYS);
            lengths.push(if is_unsized { 0 } else { self.array_size()? });
            self.expect("]")?;
        }
        Ok(lengths.into_iter().rfold(element, Type::array))
    }

    fn array_size(&mut self) -> Result<u32> {
        let sequences = self.sequences;
        let size = self.nested(Self::conditional)?;
        ensure!(
            self,
            self.sequences == sequences || self.language.is_es(),
            "an array size cannot have a comma operator"
        );
        let (Some(&[len]), true) = (self.constant(size), self.unit[size].ty.is_integer_scalar()) else {
            fail!(self, "an array size must be a constant integer")
        };
        ensure!(self, len as i32 > 0, "an array size must be greater than zero");
        Ok(len)
    }

    pub(super) fn check_size(&self, words: u32) -> Result<()> {
        let limit = self.word_limit;
        ensure!(self, words <= limit, "the array or structure size is past the limit of {limit} words");
        Ok(())
    }

    /// Only an initializer can give the size of an inner dimension.
    pub(super) fn check_inner_sizes(&self, ty: &Type) -> Result<()> {
        ensure!(self, !ty.element().lacks_a_size(), "only the first dimension of {ty} may lack a size");
        Ok(())
    }
}
