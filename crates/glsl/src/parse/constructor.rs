//! Constructors.

use super::Parser;
use crate::error::{Result, ensure, fail};
use crate::eval::Operation;
use crate::language::feature;
use crate::tree::{Arguments, ExprId};
use crate::types::{Numeric, Type};

impl Parser<'_> {
    pub(super) fn construct(&mut self, mut ty: Type, mut arguments: Arguments) -> Result<ExprId> {
        ensure!(self, !arguments.is_empty(), "the constructor of {ty} needs arguments");
        if ty.lacks_a_size() {
            let (element, first) = (ty.element(), &self.unit[arguments[0]].ty);
            let len = ty.array_len().filter(|&len| len > 0).unwrap_or(arguments.len() as u32);
            ty = if element.is_sized_by(first) { first } else { element }.clone().array(len);
            self.check_size(ty.words())?;
        }
        ensure!(self, ty.is_plain_value(), "{ty} has no constructor");
        match &ty {
            Type::Numeric(numeric) => self.check_components(*numeric, &arguments)?,
            Type::Struct(fields) => {
                let count = fields.members.len();
                ensure!(self, arguments.len() == count, "the constructor of {ty} takes {count} arguments");
                for (argument, member) in arguments.iter_mut().zip(&fields.members) {
                    *argument = self.convert(*argument, &member.ty, "the constructor's argument")?;
                }
            }
            _ => {
                self.require(feature::ARRAY_VALUES, "an array constructor")?;
                ensure!(
                    self,
                    ty.array_len() == Some(arguments.len() as u32),
                    "{ty} needs one argument for each element"
                );
                for argument in &mut arguments {
                    *argument = self.convert(*argument, ty.element(), "the constructor's argument")?;
                }
            }
        }
        self.apply(Operation::Construct, arguments, ty)
    }

    fn check_components(&self, wanted: Numeric, arguments: &[ExprId]) -> Result<()> {
        let (ty, mut given) = (Type::from(wanted), 0);
        for &argument in arguments {
            let from = &self.unit[argument].ty;
            let Some(numeric) = from.as_numeric() else { fail!(self, "{ty} cannot be constructed from {from}") };
            if wanted.is_matrix() && numeric.is_matrix() {
                ensure!(
                    self,
                    self.language.has(feature::MATRIX_FROM_MATRIX),
                    "constructing a matrix from a matrix needs #version 120"
                );
                ensure!(self, arguments.len() == 1, "a matrix must be the only argument of a matrix constructor");
                return Ok(());
            }
            ensure!(self, given < wanted.components(), "the constructor of {ty} has too many arguments");
            given += numeric.components();
        }
        ensure!(self, given == 1 || given >= wanted.components(), "the constructor of {ty} has too few components");
        Ok(())
    }
}
