//! Locations of vertex attributes and fragment outputs.

use std::collections::BTreeMap;

use tilegl_interface::{attribute, slot};

use super::module::{Binding, Global, Module};
use crate::builtin::Source;
use crate::error::{Linking, Result, ensure, fail};
use crate::limits;
use crate::program::{Attribute, FragmentOutput, LinkSettings, Resource};
use crate::tree::{Storage, Variable};

fn count(variable: &Variable) -> u32 {
    variable.ty.array_len().unwrap_or(1)
        * variable.ty.innermost().as_numeric().map_or(1, |numeric| numeric.columns.into())
}

fn bound<T: Copy>(table: &BTreeMap<String, T>, variable: &Variable) -> Option<T> {
    let as_element = || table.get(&format!("{}[0]", variable.name)).filter(|_| variable.ty.is_array());
    table.get(&*variable.name).or_else(as_element).copied()
}

/// A bit for each location that is taken.
struct Locations {
    taken: u64,
    limit: u32,
    what: &'static str,
}

impl Locations {
    /// Takes `wanted`, or else the first run that is free. Also says whether it was all free.
    fn take(&mut self, variable: &Variable, wanted: Option<u32>) -> Result<(u32, bool)> {
        let (count, Locations { taken, limit, what }) = (count(variable), self);
        let bits = |first: u32| (first.saturating_add(count) <= *limit).then(|| ((1u64 << count) - 1) << first);
        let first = wanted.or_else(|| (0..*limit).find(|&first| bits(first).is_some_and(|bits| bits & *taken == 0)));
        let Some((first, bits)) = first.zip(first.and_then(bits)) else {
            fail!(Linking, "`{}` does not fit within the limit of {limit} {what}", variable.name)
        };
        let was_free = *taken & bits == 0;
        *taken |= bits;
        Ok((first, was_free))
    }
}

pub fn assign_attributes(module: &mut Module, settings: &LinkSettings) -> Result<Vec<Attribute>> {
    let is_es = module.units[0].language.is_es();
    let mut locations = Locations { taken: 0, limit: limits::VERTEX_ATTRIBS, what: "vertex attributes" };
    let wanted =
        |variable: &Variable| variable.decoration.location.or_else(|| bound(&settings.attribute_locations, variable));
    let mut active: Vec<_> = module.stored_mut(Storage::In).filter(|global| global.variable.used).collect();
    let mut order: Vec<_> = (0..active.len()).collect();
    order.sort_by_key(|&index| {
        let variable = &active[index].variable;
        (variable.builtin.is_none(), wanted(variable).is_none(), std::cmp::Reverse(count(variable)))
    });
    for index in order {
        let Global { variable, binding } = &mut active[index];
        match variable.builtin {
            Some(source) => locations.taken |= u64::from(source == Source::Attribute(attribute::POSITION)),
            None => {
                // Desktop GL lets attributes share a location.
                let (location, was_free) = locations.take(variable, wanted(variable))?;
                ensure!(
                    Linking,
                    was_free || !is_es,
                    "the location of `{}` overlaps that of another attribute",
                    variable.name
                );
                *binding = Binding::Attribute { location };
            }
        }
    }
    let describe = |Global { variable, binding }: &mut Global| Attribute {
        resource: Resource::new(&variable.name, &variable.ty),
        location: if let Binding::Attribute { location } = *binding { Some(location) } else { None },
    };
    Ok(active.into_iter().map(describe).collect())
}

pub fn assign_outputs(module: &mut Module, settings: &LinkSettings) -> Result<Vec<FragmentOutput>> {
    let mut by_index =
        [(limits::DRAW_BUFFERS, "draw buffers"), (limits::DUAL_SOURCE_DRAW_BUFFERS, "dual-source draw buffers")]
            .map(|(limit, what)| Locations { taken: 0, limit, what });
    let wanted = |variable: &Variable| match variable.decoration.location {
        Some(location) => Some((location, variable.decoration.index.unwrap_or(0))),
        None => bound(&settings.output_locations, variable),
    };
    let mut own: Vec<_> = module.stored_mut(Storage::Out).filter(|global| global.variable.builtin.is_none()).collect();
    own.retain(|global| global.variable.used || wanted(&global.variable).is_some());
    own.sort_by_key(|global| wanted(&global.variable).is_none());
    let mut outputs = Vec::new();
    for Global { variable, binding } in own {
        let index = wanted(variable).map_or(0, |(_, index)| index.min(1));
        let (location, was_free) =
            by_index[index as usize].take(variable, wanted(variable).map(|(location, _)| location))?;
        ensure!(Linking, was_free, "the location of `{}` overlaps that of another output", variable.name);
        let first = if index == 0 { slot::fragment::COLOR } else { slot::fragment::SECOND_COLOR } + 4 * location;
        let size = variable.ty.innermost().words();
        *binding =
            Binding::Slots((0..variable.ty.words()).map(|word| first + 4 * (word / size) + word % size).collect());
        outputs.push(FragmentOutput { resource: Resource::new(&variable.name, &variable.ty), location, index });
    }
    Ok(outputs)
}
