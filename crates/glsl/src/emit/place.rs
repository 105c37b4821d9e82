//! Where values are kept, and reading and writing parts of them.

use std::rc::Rc;

use smallvec::SmallVec;
use tilegl_interface::Position;
use tilegl_shader::{Array, Bool, Builder, Int, Var};

use super::Emitter;
use super::memory::Address;
use crate::error::{Linking, Result, ensure};
use crate::eval::Words;
use crate::limits;
use crate::link::Global;
use crate::tree::{Storage, Swizzle, Variable};
use crate::types::Type;

/// Up to this many words, choosing among registers is quicker than addressing memory.
pub const SELECTABLE_WORDS: u32 = 16;
/// A local array of this many words is kept where a callee can reach it, even if only the callee has dynamic subscripts.
const WORTH_LENDING: u32 = 64;

#[derive(Clone)]
pub enum Cell<'b, 'm> {
    Table(&'m [u32]),
    /// Words that never change.
    Value(Rc<[Int<'b>]>),
    Variables(Rc<[Var<'b, Int<'b>>]>),
    Array(Array<'b>),
    /// One of [`Emitter::outputs`].
    Output(usize),
    /// Something that the pipeline holds.
    Interface(&'m Global),
    /// A storage block or a shared variable. Its address takes the place of `offset` and `steps`.
    Memory(Address<'b>),
}

/// A subscript that is not constant.
#[derive(Clone, Copy)]
pub struct Step<'b> {
    /// Below `count`.
    pub index: Int<'b>,
    pub stride: u32,
    pub count: u32,
}

/// The first subscript of an array of vertices, or all those of an array of blocks in buffers. They choose no words, but
/// where the words come from.
#[derive(Clone, Copy)]
pub enum Outer<'b> {
    Absent,
    Awaited,
    Given(Int<'b>),
}

#[derive(Clone)]
pub struct Place<'b, 'm> {
    pub cell: Cell<'b, 'm>,
    pub ty: Type,
    pub offset: u32,
    pub steps: Vec<Step<'b>>,
    pub outer: Outer<'b>,
    /// The subscripts that `outer` has still to take.
    outer_levels: usize,
    /// The components of the vector at `offset`, if not all of them in order.
    pub picks: Option<Swizzle>,
}

impl<'b, 'm> Place<'b, 'm> {
    pub fn new(cell: Cell<'b, 'm>, ty: &Type) -> Self {
        Place { cell, ty: ty.clone(), offset: 0, steps: Vec::new(), outer: Outer::Absent, outer_levels: 0, picks: None }
    }

    pub fn with_outer(self, outer_levels: usize) -> Self {
        Place { outer: if outer_levels > 0 { Outer::Awaited } else { Outer::Absent }, outer_levels, ..self }
    }

    /// Which of an array of blocks it is in.
    pub fn block(&self, b: &'b Builder) -> Int<'b> {
        if let Outer::Given(index) = self.outer { index } else { b.int(0) }
    }

    /// Reads from its block, by reading from each of the `count` that it could be in.
    pub fn choose_block<const N: usize>(
        &self,
        b: &'b Builder,
        count: u32,
        read: impl Fn(u32) -> [Int<'b>; N],
    ) -> [Int<'b>; N] {
        let index = self.block(b);
        let choose = |chosen: [Int<'b>; N], element: u32| {
            let words = read(element);
            std::array::from_fn(|word| index.eq(element).select(words[word], chosen[word]))
        };
        index.constant().map_or_else(|| (1..count).fold(read(0), choose), &read)
    }

    pub fn value(words: &[Int<'b>], ty: &Type) -> Self {
        Place::new(Cell::Value(words.into()), ty)
    }

    pub fn never_changes(&self) -> bool {
        match self.cell {
            Cell::Table(_) | Cell::Value(_) => true,
            Cell::Interface(global) => global.variable.read_only,
            _ => false,
        }
    }

    pub fn narrow_to_member(&mut self, index: usize) {
        let fields = self.ty.as_struct().expect("only structures have members");
        match &mut self.cell {
            Cell::Memory(address) => address.narrow_to_member(fields, index),
            _ => self.offset += fields.offset_of(index),
        }
        self.ty = fields.members[index].ty.clone();
    }

    pub fn swizzle(&mut self, picks: &Swizzle, ty: &Type) {
        let composed =
            self.picks.as_ref().map(|earlier| picks.iter().map(|&pick| earlier[usize::from(pick)]).collect());
        self.picks = composed.or_else(|| Some(picks.clone()));
        self.ty = ty.clone();
    }

    /// A subscript out of range stands for the last element, except in memory, where it stands for nothing.
    pub fn subscript(&mut self, b: &'b Builder, mut index: Int<'b>) {
        let (element, mut count) = self.ty.subscripted().expect("the subscript was checked");
        let stride = element.words();
        let whole = std::mem::replace(&mut self.ty, element);
        if !matches!(self.cell, Cell::Memory(_)) || self.outer_levels > 0 || self.picks.is_some() {
            index = index.umin(count - 1);
        }
        if self.outer_levels > 0 {
            (self.outer, self.outer_levels) = (Outer::Given(self.block(b) * count + index), self.outer_levels - 1);
            return;
        }
        if let Some(picks) = self.picks.take() {
            index =
                (b.uint(picks.iter().rev().fold(0, |packed, &pick| packed << 2 | u32::from(pick))) >> (index << 1)) & 3;
            count = picks.iter().max().map_or(1, |&pick| u32::from(pick) + 1);
        }
        if let Cell::Memory(address) = &mut self.cell {
            return address.subscript(&whole, index, count);
        }
        match index.constant() {
            Some(index) => self.offset += index * stride,
            None if count > 1 => self.steps.push(Step { index, stride, count }),
            None => {}
        }
    }

    /// The position in the cell of each word, with every dynamic subscript at zero.
    fn words(&self) -> SmallVec<[u32; 16]> {
        let size = self.ty.as_numeric().map_or(1, |numeric| numeric.base.words());
        match &self.picks {
            Some(picks) => picks
                .iter()
                .flat_map(|&pick| (0..size).map(move |half| self.offset + u32::from(pick) * size + half))
                .collect(),
            None => (self.offset..self.offset + self.ty.words()).collect(),
        }
    }

    /// What the dynamic subscripts add, where `scale` turns a stride in words into the caller's unit.
    pub fn displacement(&self, b: &'b Builder, scale: impl Fn(u32) -> u32) -> Int<'b> {
        self.steps.iter().fold(b.int(0), |sum, step| sum + step.index * scale(step.stride))
    }

    /// Every number of words that the dynamic subscripts can add, in order.
    pub fn displacements(&self) -> Vec<u32> {
        let spread = |known: Vec<u32>, step: &Step| {
            known.iter().flat_map(|start| (0..step.count).map(move |index| start + index * step.stride)).collect()
        };
        self.steps.iter().fold(vec![0], spread)
    }

    /// The position of the dynamic subscripts' choice among [`Place::displacements`].
    pub fn choice(&self, b: &'b Builder) -> Int<'b> {
        self.steps.iter().fold(b.int(0), |choice, step| choice * step.count + step.index)
    }

    fn cases(&self, b: &'b Builder) -> impl Iterator<Item = (u32, Bool<'b>)> {
        let choice = self.choice(b);
        self.displacements().into_iter().zip(0u32..).map(move |(displacement, index)| (displacement, choice.eq(index)))
    }

    /// Reads a word of something that has no addresses, by reading every word that it could be.
    pub fn select(&self, b: &'b Builder, word: u32, mut read: impl FnMut(u32) -> Int<'b>) -> Int<'b> {
        let first = read(word);
        if self.steps.is_empty() {
            return first;
        }
        self.cases(b)
            .skip(1)
            .fold(first, |chosen, (displacement, is_it)| is_it.select(read(word + displacement), chosen))
    }

    /// Calls `write` for every word that a store could reach, with the lanes where it does.
    pub fn scatter(&self, b: &'b Builder, word: u32, mut write: impl FnMut(u32, Bool<'b>)) {
        if self.steps.is_empty() {
            return write(word, b.bool(true));
        }
        self.cases(b).for_each(|(displacement, is_it)| write(word + displacement, is_it));
    }
}

pub fn update<'b>(variable: Var<'b, Int<'b>>, lanes: Bool<'b>, value: Int<'b>) {
    variable.set(if lanes.constant() == Some(true) { value } else { lanes.select(value, variable.get()) });
}

impl<'b, 'm> Emitter<'b, 'm> {
    /// A new variable. `None` starts it at zero.
    pub(super) fn allocate(&mut self, variable: &'m Variable, initial: Option<Words<'b>>) -> Result<Place<'b, 'm>> {
        let (b, ty, count) = (self.b, &variable.ty, variable.ty.words());
        let may_be_lent = variable.storage == Storage::Local
            && variable.wide_uses > 0
            && variable.writes > 0
            && (WORTH_LENDING..(limits::VARIABLE_WORDS / 2).saturating_sub(self.array_words)).contains(&count);
        let is_addressed = (variable.indexed && count > SELECTABLE_WORDS) || may_be_lent;
        self.spend(count as usize)?;
        if is_addressed {
            self.array_words += count;
            let limit = limits::VARIABLE_WORDS;
            ensure!(
                Linking,
                self.array_words <= limit,
                "the {} shader's array size in all is past the limit of {limit} words",
                self.module.stage
            );
            let array = b.array(count);
            initial.into_iter().flatten().zip(0..).for_each(|(word, index)| array.set(b.uint(index), word));
            return Ok(Place::new(Cell::Array(array), ty));
        }
        let words = initial.unwrap_or_else(|| self.zeros(count));
        Ok(match variable.writes {
            0 => Place::value(&words, ty),
            _ => Place::new(Cell::Variables(words.iter().map(|&word| b.var(word)).collect()), ty),
        })
    }

    /// A new variable with the contents of `source`. It is `source` itself if neither can change.
    pub(super) fn allocate_copy(&mut self, variable: &'m Variable, source: Place<'b, 'm>) -> Result<Place<'b, 'm>> {
        let is_selected =
            matches!(source.cell, Cell::Value(_)) && variable.indexed && variable.ty.words() > SELECTABLE_WORDS;
        if variable.writes == 0
            && source.never_changes()
            && !is_selected
            && (source.steps.is_empty() || variable.indexed)
        {
            return Ok(source);
        }
        let words = self.load(&source)?;
        self.allocate(variable, Some(words))
    }

    pub(super) fn load(&mut self, place: &Place<'b, 'm>) -> Result<Words<'b>> {
        self.load_at(place, None)
    }

    /// `at` says where to interpolate a fragment's input.
    pub(super) fn load_at(&mut self, place: &Place<'b, 'm>, at: Option<Position<Int<'b>>>) -> Result<Words<'b>> {
        self.spend(place.ty.words() as usize)?;
        if let Cell::Memory(address) = &place.cell {
            return Ok(address.load(self.b, place));
        }
        let (b, positions) = (self.b, place.words());
        let address = |word: u32| place.displacement(b, |stride| stride) + word;
        let read = |word| match &place.cell {
            Cell::Table(table) if !place.steps.is_empty() && table.len() > 4 => b.lookup(table, address(word)),
            Cell::Table(table) => place.select(b, word, |word| b.uint(table[word as usize])),
            Cell::Value(words) => place.select(b, word, |word| words[word as usize]),
            Cell::Variables(variables) => place.select(b, word, |word| variables[word as usize].get()),
            Cell::Array(array) => array.get(address(word)),
            Cell::Output(index) => place.select(b, word, |word| self.outputs[*index].variables[word as usize].get()),
            Cell::Interface(global) => self.read_interface(global, place, word, at),
            Cell::Memory(_) => unreachable!("memory is read in runs"),
        };
        Ok(positions.into_iter().map(read).collect())
    }

    pub(super) fn store(&mut self, place: &Place<'b, 'm>, values: &[Int<'b>]) {
        let b = self.b;
        if let Cell::Memory(address) = &place.cell {
            return address.store(b, place, values);
        }
        for (word, &value) in place.words().into_iter().zip(values) {
            match &place.cell {
                Cell::Variables(variables) => {
                    place.scatter(b, word, |word, lanes| update(variables[word as usize], lanes, value))
                }
                Cell::Array(array) => array.set(place.displacement(b, |stride| stride) + word, value),
                Cell::Output(index) => {
                    place.scatter(b, word, |word, lanes| self.write_output(*index, word, lanes, value))
                }
                Cell::Interface(global) => self.write_patch(global, place, word, value),
                Cell::Table(_) | Cell::Value(_) | Cell::Memory(_) => {
                    unreachable!("a variable that is written has storage")
                }
            }
        }
    }
}
