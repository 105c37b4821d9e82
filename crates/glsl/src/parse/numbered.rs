//! The numbered blocks of translated shaders.

use super::Parser;
use crate::error::{Result, fail};
use crate::preprocess::parse_integer;
use crate::tree::Statement;

impl Parser<'_> {
    fn block_number(&mut self) -> Result<u32> {
        let number = parse_integer(self.advance().trim_end_matches('u'));
        number.map(|number| number as u32).ok_or_else(|| self.unexpected("a block's number"))
    }

    pub(super) fn numbered_block(&mut self, out: &mut Vec<Statement>) -> Result<()> {
        let (number, mut statements) = (self.block_number()?, Vec::new());
        self.expect(":")?;
        self.definition().numbered.push((number, false));
        self.branch(|parser| parser.scoped(|parser| parser.braces(&mut statements)))?;
        let is_left = self.definition().numbered.pop().is_some_and(|(_, is_left)| is_left);
        let body = self.add_block(statements);
        out.push(Statement::Numbered(is_left.then_some(number), body));
        Ok(())
    }

    /// From `goto`.
    pub(super) fn leave(&mut self, out: &mut Vec<Statement>) -> Result<()> {
        self.advance();
        let number = self.block_number()?;
        match self.definition().numbered.iter_mut().rfind(|open| open.0 == number) {
            Some((_, is_left)) => *is_left = true,
            None => fail!(self, "no open block has the number {number}"),
        }
        out.push(Statement::Leave(number));
        self.expect(";")
    }
}
