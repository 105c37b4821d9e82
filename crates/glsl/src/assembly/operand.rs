//! The sources and destinations of instructions.

use tilegl_interface::{Ask, Space};
use tilegl_shader::{Float, Int};

use super::binding::Output;
use super::declaration::{Parameter, ParameterArray, Symbol};
use super::{Assembler, Result, Vec4};
use crate::error::{ensure, fail};
use crate::limits::ASSEMBLY_PARAMETERS;
use crate::state_var::StateVar;

pub enum Register {
    Temporary(usize),
    Output(Output),
}

pub struct Destination {
    pub register: Register,
    mask: [bool; 4],
}

impl<'b> Assembler<'_, 'b> {
    /// The components that letters name. One operand cannot mix the two alphabets.
    fn components(&self, letters: &str) -> Option<Vec<usize>> {
        let alphabets = &["xyzw", "rgba"][..if self.is_vertex() { 1 } else { 2 }];
        alphabets.iter().find_map(|alphabet| letters.chars().map(|letter| alphabet.find(letter)).collect())
    }

    pub(super) fn destination(&mut self) -> Result<Destination> {
        let register = match if self.tokens.peek() == "result" {
            Symbol::Output(self.output_binding()?)
        } else {
            self.symbol()?
        } {
            Symbol::Temporary(index) => Register::Temporary(index),
            Symbol::Output(slots) => Register::Output(slots),
            _ => fail!(self, "only a temporary or a result can be written"),
        };
        if !self.tokens.eat(".") {
            return Ok(Destination { register, mask: [true; 4] });
        }
        let letters = self.tokens.advance();
        let Some(picks) =
            self.components(letters).filter(|picks| !picks.is_empty() && picks.is_sorted_by(|a, b| a < b))
        else {
            fail!(self, "`{}` is not a write mask", letters.escape_debug())
        };
        Ok(Destination { register, mask: [0, 1, 2, 3].map(|component| picks.contains(&component)) })
    }

    pub(super) fn write(&mut self, Destination { register, mask }: Destination, value: Vec4<'b>) {
        for component in (0..4).filter(|&component| mask[component]) {
            match register {
                Register::Temporary(index) => {
                    self.temporaries[index][component] = value[component];
                    self.fresh.insert(index);
                }
                Register::Output(slots) => self.outputs.extend(slots[component].map(|slot| (slot, value[component]))),
            }
        }
    }

    /// `name.x`, for an address register.
    pub(super) fn address_register(&mut self) -> Result<()> {
        ensure!(self, matches!(self.symbol()?, Symbol::Address), "expected an address register");
        self.tokens.expect(".").and_then(|()| self.tokens.expect("x"))
    }

    /// Whether the next operand is a temporary that has been written since the last texture indirection.
    pub(super) fn reads_fresh_temporary(&self) -> bool {
        let name = if matches!(self.tokens.peek(), "-" | "+") { self.tokens.peek_second() } else { self.tokens.peek() };
        matches!(self.symbols.get(name), Some(Symbol::Temporary(index)) if self.fresh.contains(index))
    }

    /// `is_scalar` makes a one-letter swizzle compulsory.
    pub(super) fn source(&mut self, is_scalar: bool) -> Result<Vec4<'b>> {
        let is_negated = self.tokens.sign();
        let value = self.register()?;
        let letters = if self.tokens.eat(".") { self.tokens.advance() } else { "xyzw" };
        let picks = match self.components(letters).as_deref() {
            Some(&[only]) => [only; 4],
            Some(&[x, y, z, w]) if !is_scalar => [x, y, z, w],
            _ if is_scalar => fail!(self, "a scalar operand needs a swizzle of one component"),
            _ => fail!(self, "`{}` is not a swizzle", letters.escape_debug()),
        };
        Ok(picks.map(|pick| if is_negated { -value[pick] } else { value[pick] }))
    }

    /// The operands of `SWZ`.
    pub(super) fn extended_swizzle(&mut self) -> Result<Vec4<'b>> {
        let value = self.register()?;
        let (mut result, mut letters) = (value, String::new());
        for component in &mut result {
            self.tokens.expect(",")?;
            let (is_negated, choice) = (self.tokens.sign(), self.tokens.advance());
            let chosen = match choice {
                "0" => self.b.float(0.0),
                "1" => self.b.float(1.0),
                _ => {
                    letters += choice;
                    let pick =
                        self.components(&letters).and_then(|picks| picks.last().copied()).filter(|_| choice.len() == 1);
                    let Some(pick) = pick else { fail!(self, "`{}` cannot be in this swizzle", choice.escape_debug()) };
                    value[pick]
                }
            };
            *component = if is_negated { -chosen } else { chosen };
        }
        Ok(result)
    }

    fn register(&mut self) -> Result<Vec4<'b>> {
        let symbol = match self.tokens.peek() {
            word if word == self.input_keyword() => Symbol::Input(self.input_binding()?),
            word if self.tokens.at_number() || matches!(word, "state" | "program" | "{") => {
                Symbol::Parameter(self.parameters(false)?[0])
            }
            _ => self.symbol()?,
        };
        match symbol {
            Symbol::Input(input) => Ok(self.read_input(input)),
            Symbol::Temporary(index) => Ok(self.temporaries[index]),
            Symbol::Parameter(parameter) => Ok(self.read_parameter(parameter)),
            Symbol::Array(array) => self.element(&array),
            Symbol::Output(_) | Symbol::Address => fail!(self, "a result or an address register cannot be read"),
        }
    }

    fn read_parameter(&mut self, parameter: Parameter) -> Vec4<'b> {
        match parameter {
            Parameter::Constant(words) => words.map(|word| self.b.uint(word).as_float()),
            Parameter::State(var) => self.state.load(self.b, var),
        }
    }

    fn element(&mut self, array: &ParameterArray) -> Result<Vec4<'b>> {
        if self.tokens.peek_second().starts_with(|first: char| first.is_ascii_digit()) {
            let index = self.tokens.subscript(array.items.len() as u32)?;
            return Ok(self.read_parameter(array.items[index as usize]));
        }
        self.tokens.expect("[")?;
        self.address_register()?;
        let index = match self.tokens.peek() {
            "]" => self.address,
            "+" | "-" if self.tokens.advance() == "-" => {
                self.address - self.tokens.integer_below(ASSEMBLY_PARAMETERS + 1)?
            }
            _ => self.address + self.tokens.integer_below(ASSEMBLY_PARAMETERS)?,
        };
        self.tokens.expect("]")?;
        let offset = match array.offset.get() {
            Some(&offset) => offset,
            None => self.lay_out(array)?,
        };
        Ok([0, 1, 2, 3].map(|word| self.addressed_word(array, offset, index.umin(array.items.len() as u32 - 1), word)))
    }

    fn lay_out(&mut self, array: &ParameterArray) -> Result<u32> {
        let is_unique =
            array.items.iter().all(|&item| matches!(item, Parameter::Constant(_)) || self.addressed.insert(item));
        ensure!(self, is_unique, "state is bound twice in arrays with relative addresses");
        ensure!(
            self,
            self.state.vars().len() + array.items.len() <= 2 * ASSEMBLY_PARAMETERS as usize,
            "arrays with relative addresses are past the limit of {ASSEMBLY_PARAMETERS} parameters"
        );
        // A constant's place holds state that is never read.
        let var = |item: &Parameter| if let Parameter::State(var) = *item { var } else { StateVar::DepthRange };
        Ok(*array.offset.get_or_init(|| self.state.append(array.items.iter().map(var))))
    }

    fn addressed_word(&self, array: &ParameterArray, offset: u32, index: Int<'b>, word: u32) -> Float<'b> {
        let b = self.b;
        let constant =
            |item: &Parameter| if let Parameter::Constant(words) = item { Some(words[word as usize]) } else { None };
        let table = |pick: fn(Option<u32>) -> u32| {
            b.lookup(&array.items.iter().map(constant).map(pick).collect::<Vec<_>>(), index)
        };
        let from_state = || b.uniform(Space::State, index * 16 + (offset + 4 * word));
        let from_table = || table(Option::unwrap_or_default);
        match array.items.iter().filter_map(constant).count() {
            0 => from_state(),
            count if count == array.items.len() => from_table(),
            _ => table(|constant| constant.is_some().into()).ne(0).select(from_table(), from_state()),
        }
        .as_float()
    }
}
