//! Calls of texture functions.

use std::collections::BTreeMap;

use tilegl_interface::{Ask, Lod, TextureOp, TextureRequest};
use tilegl_shader::Int;

use super::place::{Cell, Place};
use super::{Emitter, position_in};
use crate::builtin::{Offsets, TextureFunction, TextureKind};
use crate::error::Result;
use crate::eval::Words;
use crate::link::{Binding, Global};
use crate::tree::{ExprId, Storage};
use crate::types::Type;

impl<'b, 'm> Emitter<'b, 'm> {
    #[inline(never)]
    pub(super) fn texture(
        &mut self,
        function: &TextureFunction,
        arguments: &[ExprId],
        result: &Type,
    ) -> Result<Words<'b>> {
        let place = self.place(arguments[0])?;
        let mut values = vec![self.load(&place)?];
        for &argument in &arguments[1..] {
            values.push(self.value(argument)?);
        }
        let (b, selector, request) = (self.b, values[0][0], self.request(function, &values));
        let cases = self.candidates(&place, selector, &self.opaques.samplers, |sampler| *sampler == function.sampler);
        self.dispatch(selector, cases, result.words(), |emitter, word| {
            let request = TextureRequest { sampler: position_in(&mut emitter.sampler_words, word), ..request };
            if request.reference.is_some() && result.words() == 1 {
                emitter.scalar_shadow_words.insert(word);
            }
            if function.offsets != Offsets::Four {
                return Ok(b.texture(request)[..result.words() as usize].into());
            }
            // The last of a gather's texels is the one at its offset.
            let offsets = values[function.trailing_positions().1 - 1].chunks(2);
            Ok(offsets
                .map(|offset| b.texture(TextureRequest { offset: Some(emitter.padded(offset)), ..request })[3])
                .collect())
        })
    }

    /// The words of `table` that a place could hold, where `selector` is its value.
    pub(super) fn candidates<T>(
        &self,
        place: &Place<'b, 'm>,
        selector: Int<'b>,
        table: &BTreeMap<u32, T>,
        suits: impl Fn(&T) -> bool,
    ) -> Vec<(u32, u32)> {
        let words: Vec<_> = match (selector.constant(), &place.cell) {
            (Some(word), _) => vec![word],
            (_, Cell::Interface(Global { binding: Binding::Uniform { word }, .. })) => {
                place.displacements().into_iter().map(|displacement| word + place.offset + displacement).collect()
            }
            _ => {
                let ranges = self.module.stored(Storage::Uniform).filter_map(|global| match global.binding {
                    Binding::Uniform { word } if global.variable.builtin.is_none() => {
                        Some(word..word + global.variable.ty.words())
                    }
                    _ => None,
                });
                ranges.flat_map(|range| table.range(range)).map(|(&word, _)| word).collect()
            }
        };
        words.into_iter().filter(|word| table.get(word).is_some_and(&suits)).map(|word| (word, word)).collect()
    }

    pub(super) fn padded<const N: usize>(&self, words: &[Int<'b>]) -> [Int<'b>; N] {
        std::array::from_fn(|index| words.get(index).copied().unwrap_or(self.b.int(0)))
    }

    fn request(&self, function: &TextureFunction, values: &[Words<'b>]) -> TextureRequest<Int<'b>> {
        let zero = self.b.int(0);
        let scalar = |position: usize| values.get(position).map(|words| words[0]);
        let query = match function.kind {
            TextureKind::Size => Some(TextureOp::Size(scalar(1).unwrap_or(zero))),
            TextureKind::Levels => Some(TextureOp::Levels),
            TextureKind::Samples => Some(TextureOp::Samples),
            _ => None,
        };
        if let Some(op) = query {
            return TextureRequest { sampler: 0, op, coordinates: [zero; 4], reference: None, offset: None };
        }
        let mut point = values[1].clone();
        if function.projects {
            let scale = 1.0 / point[point.len() - 1].as_float();
            point.iter_mut().for_each(|word| *word = (word.as_float() * scale).as_int());
        }
        let separate = scalar(2).filter(|_| function.has_separate_reference());
        let (next, (offsets, optional)) = (2 + usize::from(separate.is_some()), function.trailing_positions());
        let op = match function.kind {
            TextureKind::Implicit => TextureOp::Sample(scalar(optional).map_or(Lod::Implicit, Lod::Bias)),
            TextureKind::Lod => TextureOp::Sample(Lod::Explicit(values[next][0])),
            TextureKind::Gradients => {
                TextureOp::Sample(Lod::Gradients { x: self.padded(&values[next]), y: self.padded(&values[next + 1]) })
            }
            TextureKind::Fetch => TextureOp::Fetch(scalar(next).filter(|_| function.has_fetch_index()).unwrap_or(zero)),
            TextureKind::Gather => TextureOp::Gather(scalar(optional).and_then(Int::constant).unwrap_or(0) as u8),
            _ => TextureOp::QueryLod,
        };
        TextureRequest {
            sampler: 0,
            op,
            coordinates: self.padded(&point[..function.coordinates().min(point.len())]),
            reference: separate.or(function.packed_reference().map(|position| point[position])),
            offset: offsets.map(|position| self.padded(&values[position])),
        }
    }
}
