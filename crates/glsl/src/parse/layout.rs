//! Reading layout qualifiers, and taking values out of them.

use super::Parser;
use crate::decoration::{Decoration, Packing};
use crate::error::{Result, ensure, fail};
use crate::language::{Feature, feature};
use crate::preprocess::{Kind, parse_integer};

/// Identifiers with their values, in order. Whatever applies one takes it out, and any left over is an error.
#[derive(Clone, Default)]
pub struct Layout<'s>(Vec<(&'s str, Option<u32>)>);

impl Layout<'_> {
    fn take(&mut self, has_value: bool, names: &[&str]) -> Vec<(usize, u32)> {
        let mut found = Vec::new();
        self.0.retain(|&(name, value)| {
            let position =
                names.iter().position(|known| known.eq_ignore_ascii_case(name) && value.is_some() == has_value);
            found.extend(position.map(|position| (position, value.unwrap_or(0))));
            position.is_none()
        });
        found
    }

    /// The last of `choices` that is present.
    pub fn choice<T: Copy>(&mut self, choices: &[(&str, T)]) -> Option<T> {
        self.choices(choices).pop()
    }

    pub fn choices<T: Copy>(&mut self, choices: &[(&str, T)]) -> Vec<T> {
        let names: Vec<_> = choices.iter().map(|choice| choice.0).collect();
        self.take(false, &names).into_iter().map(|(position, _)| choices[position].1).collect()
    }

    /// Takes out the identifiers that `read` knows.
    pub fn flags_read_by<T>(&mut self, read: fn(&str) -> Option<T>) -> Vec<T> {
        let taken = self.0.extract_if(.., |(name, value)| value.is_none() && read(name).is_some());
        taken.filter_map(|(name, _)| read(name)).collect()
    }

    pub fn has(&self, name: &str) -> bool {
        self.0.iter().any(|given| given.0.eq_ignore_ascii_case(name))
    }

    pub fn flag(&mut self, name: &str) -> bool {
        !self.take(false, &[name]).is_empty()
    }

    pub fn values(&mut self, name: &str) -> Vec<u32> {
        self.take(true, &[name]).into_iter().map(|(_, value)| value).collect()
    }

    pub fn apply_matrix_order(&mut self, decoration: &mut Decoration) {
        decoration.row_major =
            self.choice(&[("row_major", true), ("column_major", false)]).unwrap_or(decoration.row_major);
    }

    pub fn apply_block_layout(&mut self, decoration: &mut Decoration) {
        let packings = [
            ("shared", Packing::Shared),
            ("packed", Packing::Packed),
            ("std140", Packing::Std140),
            ("std430", Packing::Std430),
        ];
        decoration.packing = self.choice(&packings).unwrap_or(decoration.packing);
        self.apply_matrix_order(decoration);
    }
}

impl<'s> Parser<'s> {
    pub(super) fn layout(&mut self, layout: &mut Layout<'s>) -> Result<()> {
        self.expect("(")?;
        loop {
            if self.token(0).kind != Kind::Word {
                return Err(self.unexpected("a layout qualifier"));
            }
            let name = self.advance();
            let has_capitals = name.bytes().any(|byte| byte.is_ascii_uppercase());
            ensure!(self, !has_capitals || !self.language.is_es(), "`{name}` is not a layout qualifier");
            let value = if self.eat("=") { Some(self.layout_integer()?) } else { None };
            layout.0.push((name, value));
            if !self.eat(",") {
                return self.expect(")");
            }
        }
    }

    fn layout_integer(&mut self) -> Result<u32> {
        if self.language.has(feature::ENHANCED_LAYOUTS) {
            let value = self.nested(Self::conditional)?;
            return match self.constant(value) {
                Some(&[word]) if self.unit[value].ty.is_integer_scalar() && word as i32 >= 0 => Ok(word),
                _ => fail!(self, "a layout qualifier takes a constant integer that is not negative"),
            };
        } else if self.eat("(") {
            let value = self.nested(Self::layout_integer)?;
            return self.expect(")").map(|()| value);
        }
        let value = parse_integer(self.peek().trim_end_matches(['u', 'U'])).and_then(|value| i32::try_from(value).ok());
        let value = value.ok_or_else(|| self.unexpected("an integer literal that is not negative"))?;
        self.advance();
        Ok(value as u32)
    }

    /// Takes out a value, which needs `feature` and must be below `limit`.
    pub(super) fn layout_value(
        &self,
        layout: &mut Layout,
        name: &str,
        feature: Feature,
        limit: u32,
    ) -> Result<Option<u32>> {
        let Some(value) = self.agree(None, layout.values(name), name)? else { return Ok(None) };
        self.require(feature, &format!("`{name}` here"))?;
        ensure!(self, value < limit, "`{name} = {value}` is past the limit of {}", limit.saturating_sub(1));
        Ok(Some(value))
    }

    pub(super) fn finish_layout(&self, layout: &Layout, target: &str) -> Result<()> {
        match layout.0.first() {
            Some((name, _)) => fail!(self, "`{name}` is not a layout qualifier for {target}"),
            None => Ok(()),
        }
    }

    pub(super) fn agree<T: Copy + PartialEq>(
        &self,
        earlier: Option<T>,
        mut given: Vec<T>,
        what: &str,
    ) -> Result<Option<T>> {
        if self.language.has(feature::REPEATED_LAYOUTS) {
            given.drain(..given.len().saturating_sub(1));
        }
        let value = earlier.or(given.first().copied());
        ensure!(self, given.iter().all(|&other| Some(other) == value), "the layout contradicts an earlier {what}");
        Ok(value)
    }
}
