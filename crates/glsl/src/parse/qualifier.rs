//! Reading qualifiers. What each may be applied to is checked where it is applied.

use std::sync::Arc;

use tilegl_interface::{Interpolation, Sampling};

use super::layout::Layout;
use super::scope::Symbol;
use super::{Parser, keywords};
use crate::decoration::{Decoration, MemoryQualifiers, Precision};
use crate::error::{Result, ensure, fail};
use crate::language::{Stage, feature};
use crate::types::Type;

/// Kinds of qualifier, as bits, in the order that they must come in without `ARB_shading_language_420pack`.
pub mod kind {
    pub const PRECISE: u32 = 1;
    pub const INVARIANT: u32 = 1 << 1;
    pub const INTERPOLATION: u32 = 1 << 2;
    pub const LAYOUT: u32 = 1 << 3;
    pub const SUBROUTINE: u32 = 1 << 4;
    pub const AUXILIARY: u32 = 1 << 5;
    pub const CONST: u32 = 1 << 6;
    pub const STORAGE: u32 = 1 << 7;
    pub const PRECISION: u32 = 1 << 8;
    /// These may stand anywhere.
    pub const MEMORY: u32 = 1 << 9;
}

#[derive(Default)]
pub struct Qualifiers<'s> {
    /// The [`kind`]s that are present.
    pub kinds: u32,
    words: Vec<(u32, &'s str)>,
    /// `in`, `uniform` and so on, or empty.
    pub storage: &'s str,
    pub decoration: Decoration,
    pub layout: Layout<'s>,
    pub subroutine_types: Vec<Arc<str>>,
}

impl Qualifiers<'_> {
    pub fn has(&self, kinds: u32) -> bool {
        self.kinds & kinds != 0
    }
}

pub fn precision(word: &str) -> Option<Precision> {
    match word {
        "lowp" => Some(Precision::Low),
        "mediump" => Some(Precision::Medium),
        "highp" => Some(Precision::High),
        _ => None,
    }
}

impl<'s> Parser<'s> {
    pub(super) fn qualifiers(&mut self) -> Result<Qualifiers<'s>> {
        let mut all = Qualifiers::default();
        while keywords::is_qualifier(&self.language, self.peek()) {
            let word = self.advance();
            let kind = self.qualifier(word, &mut all)?;
            let any_order = self.language.has(feature::FREE_QUALIFIERS);
            let may_repeat = (any_order && kind == kind::LAYOUT) || kind == kind::MEMORY;
            ensure!(self, !all.has(kind) || may_repeat, "`{word}` follows another qualifier of its kind");
            let is_in_order =
                all.kinds & !(kind::LAYOUT | kind::MEMORY) < kind || (kind == kind::PRECISE && all.kinds & 0b111 == 0);
            ensure!(self, any_order || is_in_order, "the qualifier `{word}` is out of order");
            all.kinds |= kind;
            all.words.push((kind, word));
        }
        Ok(all)
    }

    fn qualifier(&mut self, word: &'s str, all: &mut Qualifiers<'s>) -> Result<u32> {
        let decoration = &mut all.decoration;
        Ok(match word {
            "precise" => {
                self.unit.layout.precise = true;
                kind::PRECISE
            }
            "invariant" => {
                decoration.invariant = true;
                kind::INVARIANT
            }
            "flat" | "smooth" | "noperspective" => {
                decoration.interpolation = Some(match word {
                    "flat" => Interpolation::Flat,
                    "smooth" => Interpolation::Smooth,
                    _ => Interpolation::NoPerspective,
                });
                kind::INTERPOLATION
            }
            "centroid" | "sample" => {
                decoration.sampling = if word == "sample" { Sampling::Sample } else { Sampling::Centroid };
                kind::AUXILIARY
            }
            "patch" => {
                decoration.patch = true;
                kind::AUXILIARY
            }
            "layout" => {
                self.layout(&mut all.layout)?;
                kind::LAYOUT
            }
            "subroutine" => {
                if self.eat("(") {
                    all.subroutine_types = self.subroutine_type_list()?;
                }
                kind::SUBROUTINE
            }
            "const" => kind::CONST,
            "lowp" | "mediump" | "highp" => {
                decoration.precision = precision(word);
                kind::PRECISION
            }
            "coherent" | "volatile" | "restrict" | "readonly" | "writeonly" => {
                decoration.memory = decoration.memory | MemoryQualifiers::named(word).unwrap_or_default();
                kind::MEMORY
            }
            "varying"
                if self.language.has(feature::SHADER4) && self.language.stage == Stage::Fragment && self.eat("out") =>
            {
                all.storage = "out";
                kind::STORAGE
            }
            _ => {
                all.storage = word;
                kind::STORAGE
            }
        })
    }

    fn subroutine_type_list(&mut self) -> Result<Vec<Arc<str>>> {
        let mut types = Vec::new();
        loop {
            let name = self.identifier()?;
            let Some(Symbol::Type(Type::Subroutine(ty))) = self.lookup(name) else {
                fail!(self, "`{name}` is not a subroutine type")
            };
            types.push(ty);
            if !self.eat(",") {
                return self.expect(")").map(|()| types);
            }
        }
    }

    /// Refuses every qualifier that is not of one of these kinds.
    pub(super) fn allow_only(&self, qualifiers: &Qualifiers, kinds: u32, target: &str) -> Result<()> {
        match qualifiers.words.iter().find(|(kind, _)| kind & kinds == 0) {
            Some((_, word)) => fail!(self, "`{word}` cannot qualify {target}"),
            None => Ok(()),
        }
    }
}
