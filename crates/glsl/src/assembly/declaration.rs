//! Naming things: `ATTRIB`, `PARAM`, `TEMP`, `ADDRESS`, `OUTPUT` and `ALIAS`.

use std::cell::OnceCell;
use std::rc::Rc;

use super::binding::{Input, Output};
use super::lexer::is_word_byte;
use super::{Assembler, Result};
use crate::error::{ensure, fail};
use crate::limits::ASSEMBLY_PARAMETERS;
use crate::state_var::StateVar;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Parameter {
    /// The bits of four floats.
    Constant([u32; 4]),
    State(StateVar),
}

pub struct ParameterArray {
    pub items: Vec<Parameter>,
    /// Where its items lie side by side in the state, once a relative address needs that.
    pub offset: OnceCell<u32>,
}

#[derive(Clone)]
pub enum Symbol {
    Input(Input),
    Output(Output),
    Parameter(Parameter),
    Array(Rc<ParameterArray>),
    Temporary(usize),
    Address,
}

impl<'s> Assembler<'s, '_> {
    fn is_reserved(&self, word: &str) -> bool {
        let own: &[&str] = if self.is_vertex() { &["ADDRESS", "vertex"] } else { &["fragment", "texture"] };
        let shared = ["ALIAS", "ATTRIB", "END", "OPTION", "OUTPUT", "PARAM", "TEMP", "program", "result", "state"];
        own.contains(&word) || shared.contains(&word) || self.opcode(word).is_some()
    }

    fn new_name(&mut self) -> Result<&'s str> {
        let name = self.tokens.advance();
        let is_name = name.bytes().next().is_some_and(|first| is_word_byte(first) && !first.is_ascii_digit());
        ensure!(self, is_name && !self.is_reserved(name), "`{}` cannot be a name", name.escape_debug());
        ensure!(self, !self.symbols.contains_key(name), "`{name}` is already declared");
        Ok(name)
    }

    pub(super) fn symbol(&mut self) -> Result<Symbol> {
        let name = self.tokens.advance();
        self.symbols
            .get(name)
            .cloned()
            .ok_or_else(|| self.error(format_args!("`{}` is not declared", name.escape_debug())))
    }

    /// Says whether there was one.
    pub(super) fn declaration(&mut self) -> Result<bool> {
        let keyword = self.tokens.peek();
        if !matches!(keyword, "ATTRIB" | "PARAM" | "TEMP" | "ADDRESS" | "OUTPUT" | "ALIAS") {
            return Ok(false);
        }
        self.tokens.advance();
        loop {
            let name = self.new_name()?;
            let symbol = self.declared(keyword)?;
            self.symbols.insert(name, symbol);
            if !(matches!(keyword, "TEMP" | "ADDRESS") && self.tokens.eat(",")) {
                return Ok(true);
            }
        }
    }

    fn declared(&mut self, keyword: &str) -> Result<Symbol> {
        match keyword {
            "TEMP" => {
                self.temporaries.push([self.b.float(0.0); 4]);
                return Ok(Symbol::Temporary(self.temporaries.len() - 1));
            }
            "ADDRESS" => {
                self.usage.address_registers += 1;
                return Ok(Symbol::Address);
            }
            "PARAM" if self.tokens.eat("[") => return self.parameter_array(),
            _ => self.tokens.expect("=")?,
        }
        match keyword {
            "ATTRIB" => self.input_binding().map(Symbol::Input),
            "OUTPUT" => self.output_binding().map(Symbol::Output),
            "PARAM" => Ok(Symbol::Parameter(self.parameters(false)?[0])),
            _ => self.symbol(),
        }
    }

    fn parameter_array(&mut self) -> Result<Symbol> {
        let size =
            if self.tokens.peek() == "]" { None } else { Some(self.tokens.integer_below(ASSEMBLY_PARAMETERS + 1)?) };
        ["]", "=", "{"].into_iter().try_for_each(|token| self.tokens.expect(token))?;
        let mut items = Vec::new();
        while items.is_empty() || self.tokens.eat(",") {
            items.extend(self.parameters(true)?);
            ensure!(
                self,
                items.len() <= ASSEMBLY_PARAMETERS as usize,
                "the array is past the limit of {ASSEMBLY_PARAMETERS} parameters"
            );
        }
        self.tokens.expect("}")?;
        ensure!(
            self,
            size.is_none_or(|size| size as usize == items.len()),
            "the array's size is not the number of its items"
        );
        Ok(Symbol::Array(Rc::new(ParameterArray { items, offset: OnceCell::new() })))
    }

    /// One binding or constant. Only with `may_be_many` can it be a range or a whole matrix.
    pub(super) fn parameters(&mut self, may_be_many: bool) -> Result<Vec<Parameter>> {
        let items: Vec<_> = if self.tokens.eat("state") {
            self.state_binding(may_be_many)?.into_iter().map(Parameter::State).collect()
        } else if self.tokens.eat("program") {
            self.program_binding(may_be_many)?.into_iter().map(Parameter::State).collect()
        } else {
            vec![Parameter::Constant(self.constant()?.map(f32::to_bits))]
        };
        self.spent += items.len();
        ensure!(
            self,
            self.spent <= crate::limits::CONSTANT_WORDS / 4,
            "the bindings are past the limit of {} words",
            crate::limits::CONSTANT_WORDS
        );
        self.parameters.extend(&items);
        Ok(items)
    }

    fn constant(&mut self) -> Result<[f32; 4]> {
        if !self.tokens.eat("{") {
            return Ok([self.tokens.signed_number()?; 4]);
        }
        let mut vector = [0.0, 0.0, 0.0, 1.0];
        for component in &mut vector {
            *component = self.tokens.signed_number()?;
            if self.tokens.eat("}") {
                return Ok(vector);
            }
            self.tokens.expect(",")?;
        }
        fail!(self, "a constant has at most four components")
    }
}
